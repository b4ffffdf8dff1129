from random import Random

import pytest
from django.utils import translation

from exercises.forms.settings import SettingsForm
from exercises.kinds import fit_steps, fit_table, size_by_class
from exercises.kinds.base import Settings
from exercises.kinds.registry import KINDS
from exercises.marking.marks import mark, score

pytestmark = pytest.mark.usefixtures("tables")
TABLE, SIZE = fit_table.KIND, size_by_class.KIND


def as_sent(form):
    return {field.html_name: str(field.value()) for field in form}


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_the_form_as_offered_gives_the_defaults(kind):
    offered = SettingsForm(kind, prefix="t1")
    assert list(offered.fields) == list(kind.setting_names)
    form = SettingsForm(kind, as_sent(offered), prefix="t1")
    assert form.is_valid(), form.errors
    assert form.settings() == kind.defaults
    assert not form.has_changed()


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize("sizes_mm", [("6.35",), ("12.5", "6.35", "1000")])
def test_stored_settings_come_back_unchanged(language, sizes_mm):
    stored = Settings(count=2, sizes_mm=sizes_mm, fits=("H7/f7", "K7/h6", "H7/s6"), basis="any", models=1)
    with translation.override(language):
        form = SettingsForm(TABLE, as_sent(SettingsForm(TABLE, settings=stored)))
        assert form.is_valid(), form.errors
    assert form.settings() == stored


@pytest.mark.parametrize(
    ("kind", "name", "text", "expected"),
    [
        (SIZE, "sizes_mm", "Ø25 mm, 12,5 a ⌀40", ("25", "12.5", "40")),
        (SIZE, "sizes_mm", "25,45,80,45", ("25", "45", "80")),
        (SIZE, "sizes_mm", "25, 45,80", None),
        (SIZE, "sizes_mm", "1 3150", ("1", "3150")),
        (SIZE, "classes", "H 7,f7;Js6  g6", ("H7", "f7", "JS6", "g6")),
        (TABLE, "fits", "H7 with f7 g6; H8-h7", ("H7/f7", "H7/g6", "H8/h7")),
        (TABLE, "fits", "  ", ()),
    ],
)
def test_lists_are_read_as_people_type_them(kind, name, text, expected):
    form = SettingsForm(kind, {name: text})
    assert form.is_valid() == (expected is not None), form.errors
    assert form.cleaned_data.get(name) == expected


@pytest.mark.parametrize(
    ("kind", "data", "field", "reason"),
    [
        (TABLE, {"count": "13"}, "count", "12"),
        (TABLE, {"count": "0"}, "count", "1"),
        (fit_steps.KIND, {"count": "7"}, "count", "6"),
        (TABLE, {"count": "3", "models": "3"}, "models", "at least one"),
        (TABLE, {"min_size_mm": "0"}, "min_size_mm", "1"),
        (TABLE, {"max_size_mm": "3151"}, "max_size_mm", "3150"),
        (TABLE, {"min_size_mm": "50", "max_size_mm": "49"}, "max_size_mm", "ends before"),
        (TABLE, {"basis": "both"}, "basis", "valid choice"),
        (SIZE, {"level": "3"}, "level", "valid choice"),
        (SIZE, {"sizes_mm": "25,45"}, "sizes_mm", "one size or two"),
        (SIZE, {"sizes_mm": "3150.5"}, "sizes_mm", "1 to 3150"),
        (SIZE, {"sizes_mm": "0.9"}, "sizes_mm", "1 to 3150"),
        (SIZE, {"sizes_mm": "5.0001"}, "sizes_mm", "3 decimal"),
        (SIZE, {"sizes_mm": "20-50"}, "sizes_mm", "“20-50” is not a number"),
        (SIZE, {"sizes_mm": " ".join(map(str, range(1, 62)))}, "sizes_mm", "at most 60"),
        (SIZE, {"classes": "H7" * 300 + "H"}, "classes", "at most 600"),
        (SIZE, {"classes": "H7, Q7"}, "classes", "no letter “Q”"),
        (SIZE, {"classes": "H7 t6", "max_size_mm": "24"}, "classes", "t is defined over 24 mm"),
        (SIZE, {"classes": "H7", "sizes_mm": "45"}, "count", "too few"),
        (TABLE, {"fits": "H7/f7 H7/t6", "sizes_mm": "10 45"}, "sizes_mm", "10 mm: No task"),
        (TABLE, {"fits": "H7/t6 H7/j8", "min_size_mm": "1"}, "__all__", "No task can be made"),
    ],
)
def test_impossible_settings_are_refused_with_the_reason(kind, data, field, reason):
    form = SettingsForm(kind, data)
    assert list(form.errors) == [field]
    assert reason in form.errors[field][0]
    assert all(form[name].value() == text for name, text in data.items())


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_kind_takes_its_largest_count_and_no_more(kind):
    for level in kind.levels or [1]:
        assert SettingsForm(kind, {"level": level, "count": kind.max_count}).errors == {}
    errors = SettingsForm(kind, {"count": kind.max_count + 1}).errors
    assert list(errors) == ["count"]
    assert str(kind.max_count) in errors["count"][0]


UNUSUAL = {
    "range": [
        {},
        *({"min_size_mm": low, "max_size_mm": high} for low, high in ((1, 1), (1, 3), (3150, 3150), (4, 3150))),
    ],
    "sizes_mm": ["", "", "1", "1.001", "6.35 3150", "500 501"],
    "classes": ["", "H01 h01", "ZC7 a18", "J7 j6 M6", "JS18", "t6 cd7"],
    "fits": ["", "H01/h01", "ZC7/a11 H18/zc18", "JS7/js7", "K9/k9", "H7/t6 A11/h11"],
    "basis": ["hole", "shaft", "any"],
}


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_unusual_settings_are_refused_or_give_every_student_a_sound_task(tables, kind):
    rng, accepted = Random(kind.slug), 0
    for seed in range(20):
        data = {name: rng.choice(values) for name, values in UNUSUAL.items()}
        data |= data.pop("range") | {
            "level": rng.choice([*kind.levels] or [1]),
            "count": rng.choice((1, kind.max_count)),
        }
        form = SettingsForm(kind, data)
        if form.is_valid():
            accepted += 1
            task = kind.task(tables, kind.variant(tables, f"student {seed}", form.settings())["data"])
            assert score(mark(task, task.printed_key()).values()) == 1, data
            assert task.groups[0].solution().steps
    assert accepted
