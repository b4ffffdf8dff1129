"""How a typed answer is read."""

from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from exercises.learning.checking import own_task
from exercises.marking.fit_parts import KIND
from exercises.marking.formats import AMOUNT_UM, DEVIATION_UM, LIMIT_MM, Choice, Quantity
from exercises.marking.grade_part import GRADE
from exercises.marking.marks import unreadable
from exercises.tests.marking_helpers import marked, outcomes
from fits.iso286.notation import read
from fits.iso286.refusal import Refusal


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize(
    "text", ["25", "+25", "25,0", "25 µm", "25um", "0,025 mm", ",025 mm", "0.025mm", "\u00a025\u202fμm ", "ES = +25 µm"]
)
def test_one_answer_has_many_spellings(tables, text, language):
    with translation.override(language):
        assert outcomes(marked(tables, "45 H7", upper_um=text)) == ["correct"]


@pytest.mark.parametrize("minus", ["-", "−", "–", "—", "‐", "‑", "－", "- ", "−\u2009"])
def test_every_minus_is_a_minus(tables, minus):
    assert outcomes(marked(tables, "45 f7", upper_um=minus + "25")) == ["correct"]


def test_the_fields_unit_holds_unless_one_is_typed(tables):
    assert outcomes(marked(tables, "45 H7", upper_um="0,025")) == ["wrong wrong_unit"]
    assert outcomes(marked(tables, "45 H7", max_mm="45 025 µm")) == ["correct"]


@pytest.mark.parametrize("text", ["25.2", "25.02", "25.0211", "25.021001"])
def test_values_are_compared_exactly(tables, text):
    assert marked(tables, "25 H7", max_mm=text)["max_mm"].verdict == "wrong"


def test_a_tolerance_holds_up_to_its_edge():
    rounded = Quantity("µm", tolerance=Decimal("0.5"))
    assert rounded.same(Decimal("12.8"), Decimal("12.3"))
    assert not rounded.same(Decimal("12.81"), Decimal("12.3"))


@given(
    value=st.decimals(-(10**6), 10**6, places=4),
    form=st.sampled_from([AMOUNT_UM, DEVIATION_UM, LIMIT_MM]),
    printed_in=st.sampled_from(["cs", "en"]),
)
def test_whatever_is_printed_is_read_back(value, form, printed_in):
    with translation.override(printed_in):
        printed = form.show(value)
    assert form.read(printed) == form.read(f"vmax = {printed} {form.unit}") == value


@given(text=st.text() | st.text("0123456789+-−., µumIT=e"), form=st.sampled_from([AMOUNT_UM, LIMIT_MM, KIND, GRADE]))
def test_any_text_is_read_or_refused_with_a_reason(text, form):
    try:
        value = form.read(text)
    except Refusal as refusal:
        assert refusal.message  # noqa: PT017
    else:
        assert form.read(form.show(value)) == value


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize("text", ["clearance", "Clearance fit", "uložení s vůlí", "ULOZENI S VULI", " s vůlí", "hybné"])
def test_a_choice_is_read_the_same_in_any_language(text, language):
    with translation.override(language):
        assert KIND.read(text) == "clearance"


def test_choices_that_differ_only_in_case_stay_apart():
    symbols = Choice({"hole": "ES", "shaft": "es"})
    assert (symbols.read("ES"), symbols.read("es")) == ("hole", "shaft")
    with pytest.raises(Refusal):
        symbols.read("Es")


@pytest.mark.parametrize("text", ["25 or 26", "2x", "25 °C", "1e1", "±", "−", "ES =", "2" * 41])
def test_unreadable_is_not_wrong(tables, text):
    found = marked(tables, "45 H7", upper_um=text)["upper_um"]
    assert (found.verdict, found.mistake) == ("unreadable", None)


def test_pointing_out_the_unreadable_reveals_nothing(tables):
    answers = {"kind": "interference", "extreme_1": "seventy", "extreme_2": "25"}
    told = [unreadable(own_task(tables, read(tables, text).subject), answers) for text in ("45 H7/f7", "45 H7/s7")]
    assert told[0] == told[1] == {"extreme_1": "“seventy” is not a number."}


@pytest.mark.parametrize("text", ["", "  ", "\u200b"])
def test_nothing_typed_is_blank(tables, text):
    assert outcomes(marked(tables, "45 H7", upper_um=text)) == ["blank"]


@pytest.mark.parametrize("text", ["18", "−18"])
def test_interference_has_either_sign(tables, text):
    assert outcomes(marked(tables, "45 H7/k6", kind="transition", extreme_2=text)) == ["correct"] * 2


def test_clearance_has_one_sign(tables):
    assert outcomes(marked(tables, "45 H7/f7", kind="clearance", extreme_1="−75")) == ["correct", "wrong wrong_sign"]


@pytest.mark.parametrize(
    "values", [("12", "−12", "44.988", "24", "51", "12"), ("12.5", "−12.5", "44.9875", "25", "51.5", "12.5")]
)
def test_js_is_right_rounded_or_exact_with_all_that_follows(tables, values):
    ids = ("shaft_upper_um", "shaft_lower_um", "shaft_min_mm", "shaft_tolerance_um", "extreme_1", "extreme_2")
    assert set(outcomes(marked(tables, "45 H8/js7", **dict(zip(ids, values, strict=True))))) == {"correct"}


def test_js_is_not_rounded_where_the_handbook_does_not(tables):
    assert marked(tables, "45 js5", upper_um="5")["upper_um"].verdict == "wrong"
