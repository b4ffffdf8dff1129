import pytest
from hypothesis import given
from hypothesis import strategies as st

from fits.iso286.classes import GRADES, LETTERS
from fits.iso286.fit_list import MAX_FITS, MAX_LENGTH, read_fit_list
from fits.iso286.refusal import Refusal

ALL = [f"H7/{letter}{grade}" for letter in LETTERS for grade in GRADES]


@pytest.mark.parametrize(
    "text",
    [
        "H7/f7, H7-g6",
        "H7/f7 H7/g6 H7/f7",
        "H7 with f7 g6",
        "H7 s f7 a g6.",
        "H7 with f7 and g6",
        "H7: f7, g6",
        "H7\tf7\r\nH7\tg6\r\n",
        "H7:\nf7\ng6",
        "H7f7;H7g6",
        "- H 7 / f 7\n- H7 – g6",
        "H7/F7, h7/g6",
        "f7/H7, g6/H7",
        "H7/f7/g6",
        "\ufeffH7/f7,\u00a0H7/g6",
    ],
)
def test_ways_of_writing_one_list(text):
    assert read_fit_list(text) == ("H7/f7", "H7/g6")


def test_a_firms_list():
    names = read_fit_list(
        "H7 with e8 f7 g6 h6 js6 k6 m6 n6 p6 r6 s6;\nH8 with f7 h7 js7 k7 n7 e8 h8 d9 h9; H11 s a11 h11"
    )
    assert (len(names), names[10], names[-2]) == (22, "H7/s6", "H11/a11")


@pytest.mark.parametrize("text", ["H7 s6, h6 with F7 Js7", "H7\ts6\nh6\tF7 JS7", "H7 s s6 F7/h6 JS7/h6"])
def test_both_systems_in_one_list(text):
    assert read_fit_list(text) == ("H7/s6", "F7/h6", "JS7/h6")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (" \n", "empty"),
        ("H7", "incomplete"),
        ("H7/f7, H8", "incomplete"),
        ("F7 G7 h6", "incomplete"),
        ("45 H7/f7", "not_understood"),
        ("H7/f", "not_understood"),
        ("H7/q6", "unknown_letter"),
        ("H7/f19", "unknown_grade"),
        ("H7/f7".ljust(MAX_LENGTH + 1), "too_long"),
        (" ".join(ALL[: MAX_FITS + 1]), "too_many_fits"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, code):
    with pytest.raises(Refusal) as refusal:
        read_fit_list(text)
    assert refusal.value.code == code


@given(st.lists(st.sampled_from(ALL), min_size=1, unique=True), st.sampled_from([" ", ",", "; ", "\n"]))
def test_clean_names_come_back(names, separator):
    assert read_fit_list(separator.join(names)) == tuple(names)


@given(st.text("H7fg6s/-:, \nwith", max_size=20))
def test_any_text_is_read_or_refused(text):
    try:
        names = read_fit_list(text)
    except Refusal:
        return
    assert read_fit_list(" ".join(names)) == names
