import pytest
from django.utils import translation

from exercises.kinds.base import Settings
from exercises.kinds.registry import KINDS, task_of
from exercises.kinds.skills import SKILLS
from exercises.learning.hints import hints_of, part_of_the_working


def task_for(tables, slug, **settings):
    return task_of(tables, KINDS[slug].variant(tables, 1, Settings(**settings)))


def lines_of(task, part_id):
    return [" | ".join(map(str, hint.lines)) for hint in hints_of(task, task.groups[0])[part_id][1:]]


def test_hints_go_from_the_table_through_the_formula_to_the_answer(tables):
    size = task_for(tables, "size_by_class", sizes_mm=("64",), classes=("f7",))
    assert lines_of(size, "size1_upper_um") == ["table of shafts, column f7, row over 50 to 65 mm", "es = −30 µm"]
    assert lines_of(size, "size1_min_mm") == ["dmin = D + ei = 64 + (−0.060) = ?", "dmin = 63.940 mm"]
    fit = task_for(tables, "fit_table", sizes_mm=("45",), fits=("H7/f7",))
    assert lines_of(fit, "fit1_extreme_1") == [
        "table of holes, column H7, row over 30 to 50 mm | table of shafts, column f7, row over 40 to 50 mm",
        "cmax = Dmax − dmin = 45.025 − 44.950 = ?",
        "cmax = 75 µm",
    ]


def test_each_level_is_solved_by_its_own_method(tables):
    def first_step(level):
        task = task_for(tables, "size_by_class", level=level, sizes_mm=("90",), classes=("f7",))
        return [f"{line.lead} = {line.value}" for line in task.groups[0].solution().steps[0].lines]

    assert first_step(1) == ["es = −36 µm", "ei = −71 µm"]
    assert first_step(2) == ["IT7 = 35 µm", "es = −36 µm", "ei = es − IT7 = −36 − 35 = −71 µm"]


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize("slug", SKILLS)
def test_every_field_has_hints_and_a_guided_task_leaves_something_to_do(tables, slug, language):
    skill = SKILLS[slug]
    with translation.override(language):
        for seed in range(12):
            task = task_of(tables, skill.kind.variant(tables, seed, skill.settings))
            for group in task.groups:
                hints = hints_of(task, group)
                for part in group.resolved({}):
                    labels = [str(hint.label) for hint in hints[part.id]]
                    assert part.printed_key in str(hints[part.id][-1].lines[0])
                    is_worked_out = part.format.widget == "quantity" and part.key != 0
                    assert len(labels) >= (3 if is_worked_out else 2), (seed, part.id, labels)
            working, given = part_of_the_working(task.groups[0])
            assert working
            assert len(given) < len(task.groups[0].parts)
