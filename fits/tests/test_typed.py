from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from fits.iso286.numbers import limit, number, signed
from fits.iso286.refusal import Refusal
from fits.iso286.typed import read_quantity


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("45025 µm", "mm", "45.025"),
        ("1\u00a0250,5", "mm", "1250.5"),
        ("— 18 UM", "µm", "-18"),
        ("-40 ℃", "°C", "-40"),
        ("60 °C", "K", "60"),
        ("999999999", "", "999999999"),
        ("0.000001", "", "0.000001"),
        ("5".rjust(40, "0"), "", "5"),
    ],
)
def test_reads(text, unit, expected):
    assert read_quantity(text, unit) == Decimal(expected)


@pytest.mark.parametrize(
    ("text", "unit", "code"),
    [
        ("1e3", "mm", "not_a_number"),
        ("1.000,5", "mm", "not_a_number"),
        ("NaN", "mm", "not_a_number"),
        ("300 K", "°C", "wrong_unit"),
        ("1000000000", "", "too_large"),
        ("0.0000001", "", "too_precise"),
        ("0." + "0" * 30 + "1", "µm", "too_precise"),
        ("1." + "0" * 30 + "1 mm", "µm", "too_precise"),
        ("5".rjust(41, "0"), "", "too_long"),
    ],
)
def test_refuses(text, unit, code):
    with pytest.raises(Refusal) as refusal:
        read_quantity(text, unit)
    assert refusal.value.code == code


@given(st.decimals(-(10**6), 10**6, places=4), st.sampled_from(["cs", "en"]), st.sampled_from([number, signed, limit]))
def test_what_is_printed_is_read_back(value, language, show):
    with translation.override(language):
        assert read_quantity(show(value), "mm") == value
