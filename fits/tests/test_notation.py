import random
from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from fits.iso286 import callout
from fits.iso286.classes import CLASSES, Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.notation import read
from fits.iso286.refusal import Refusal
from fits.tests.figures import figures

H7_F7 = "45 25 0 -25 -50"
# Nominal mm, then upper and lower µm, the hole first.
READINGS = {
    H7_F7: [
        "45 H7/f7", "45H7/f7", "Ø45 H7 / f7", "⌀ 45 mm H7-f7", "45H7f7", "45 H7 f 7", "45 f7/H7", "H7/f7 45",
        "%%c45H7/f7", "dia. 45 H7–f7", "φ45mmH7/f7", "Ф45 Н7/f7", "H7/f7, Ø45", "H7/f7 ø 45 mm", "45 H7, f7",
        "45H7/45f7", "Ø45 H7 | Ø45 f7", "\ufeff45\u00a0H7/f7\r\n", "４５ Ｈ７／ｆ７", "45 (H7/f7)", "45,0 H7/f7",
        "45 H7(+0.025/0)/f7(-0.025/-0.050)", "45 +0,025/0 (H7) / −0,025/−0,05 (f7)", "45 H7/f7 mm",
        "45 (+0,025; 0)/(-0,025; -0,05)", "hřídel 45 f7, díra 45 H7", "45 díra H7 hřídel f7", "45 f7 shaft; 45 H7 hole",
        "shaft: 45 -25/-50 um hole: 45 +25/0 um", "45 f7; 45 +0.025/0", "45 -0.025/-0.05 | H7", "45 H7 / -0,025/-0,050",
        "45 +0.025/0 / f7", "naboj 45 H7 hridel 45 f7", "hr\u030ci\u0301del 45 f7 di\u0301ra 45 H7", "45 H7/f7 Ⓔ",
        '"45 H7/f7"', "„45 H7/f7“.", "45 H7/f7;;", "45 H7/f7.", "Uložení: Ø45 H7/f7", "fit 45 H7/f7", "fí 45 H7/f7",
        "prům. 45 H7/f7", "D = 45 mm, H7/f7", "JR=45 H7/f7", "Ø45: H7/f7", "45 𝐻7/𝑓7", "45 H₇/f₇", "45 H7 and f7",
        "díra 45 H7 a hřídel 45 f7", "Ø45 H7 a Ø45 f7", "45 H7 hřídel f7", "45 f7 díra 45 H7", "45 H7 hole 45 f7",
        "45 H7 shaft -0.025/-0.05", "45 +0.025/0 hřídel 45 -0.025/-0.05", "45 -0.025/-0.05 shaft 45 +0.025/0 hole",
        "45 (+0.025/0) (-0.025/-0.05)", "45 -0.025/-0.05 (shaft) 45 +0.025/0",
    ],
    "45 100 0 0 -100": ["45 +0.1 hřídel -0.1", "45 +0.1 hřídel 45 -0.1", "45 +0.1; 45 -0.1", "45 +0.1; 0/-0.1"],
    "45 100 -200": ["45⁺⁰˙¹₋₀.₂", "45 ⁺⁰,¹ ₋₀,₂", "45 +100/-200 µ", "45 +100/-200 mikronů"],
    "45 0 -100": ["45⁰₋₀,₁", "45 0; -0,1", "45 -0,1; 0"],
    "45 25 0 -320 -480": ["45 H7 a11", "45 H7 a 11"],
    "45 25 0 -50 -89": ["45 Н7/е8"],
    "45 25 0 25 9": ["45 mm H7/m6", "45H7m6"],
    "50 200 150 100 0": ["díra Ø50 +0,20/+0,15, hřídel Ø50 +0,1/0", "50 +0,2 +0,15; +0,1"],
    "100 50 -200 100 -100": ["100 +0,05/-0,20 | 100 ±0,1", "100 +0,05/-0,20,100 +-0,1"],
    "45 25 0 0 -12": ["45 H7; 45 0/-0,012", "45 H7/0/-0,012"],
    "45 -50 -89": ["45e8", "e8 45"],
    "45 25 9": ["45m6", "45 mm m6", "45mmm6"],
    "10 40 25": ["10E7"],
    "12.5 18 0": ["12,5 H7", "12.5H7"],
    "0.5 10 0": [",5 H7", "Ø.5 H7"],
    "1000 90 0": ["1 000 H7", "H7 1\u202f000"],
    "30 21 0": ["30 H7"],
    "30.001 25 0": ["30,001 H7"],
    "45 12.5 -12.5": ["45 Js7", "45 js7 (±0.0125)"],
    "45 0 -0.6": ["45 h01"],
    "32 25 0": ["32 H7 Ⓔ", "32 H7 (E)", "32H7 (+0,025/0)", "32 +0,025/0 (H7)", "32 H7 +0.025 0", "+0.025/0 32"],
    "160 300 -300": ["160 ± 0,3", "160 +/-0.3", "160+-0,3", "160%%p0.3", "160 ±300 µm"],
    "10 100 20": ["10+0,10/+0,02"],
    "500 0 -800": ["500 0/–0,8", "500 +0/—0.8", "500 -0,8/0"],
    "40 200 0": ["40 +0,2", "40 +,2"],
    "40 0 -200": ["40 - 0,2 mm"],
    "20 20 -10": ["20 +0.02 -0.01", "20 -0,01/+0,02", "20 +0.02, -0.01", "20 +20 µm/-0.01 mm"],
    "45 25 0": ["45 +25/0 µm", "45 +25um/0", "45 mm (+25/0) μm"],
    "5000 1000 -1000": ["5000 ±1"],
}  # fmt: skip
WARNED = {
    "45 h7/f7": (H7_F7, "first was taken as the hole"),
    "45 H7/F7": (H7_F7, "first was taken as the hole"),
    "shaft 45 f7, hole 45 h7": (H7_F7, "h7 was read as H7"),
    "45 +25/0": ("45 25000 0", "If you meant µm"),
    "45 +26/+25": ("45 26000 25000", "If you meant µm"),
    "1,000 H7": ("1 10 0", "If you meant 1000 mm"),
    "1.250 H7": ("1.25 10 0", "If you meant 1250 mm"),
    "45 +0,1; -0,1": ("45 100 0 0 -100", "For one size"),
    "450 +2/0 | -1/-3 um": ("450 2000 0 -1 -3", "If you meant µm"),
    "45 +25um/-0.01": ("45 25 -0.01", "If you meant mm"),
    "45 +0,025/0 µm": ("45 0.025 0", "If you meant mm"),
    "45 js7 ±12": ("45 12.5 -12.5", "±0.012 is the handbook’s rounded"),
    "32 H7 (+25/0)": ("32 25 0", "as µm"),
    "45 js7 (±0.012)": ("45 12.5 -12.5", "rounded"),
}
REFUSED = {
    "class_conflict": ["32 H7 (+0,021/0)", "45 H7/f7 (+0.025/0)"],
    "two_sizes": ["40 H7 | 45 f7", "45 H7/f7 3", "45 H7,5"],
    "limits_without_nominal": ["24/25", "25 24"],
    "missing_size": ["H7/f7", "+0.1/0", "Ø H7", "-45 H7", "+0,025/0,01"],
    "missing_tolerance": ["45", "Ø45 mm", "45 H7 | 45", "hole 45 H7, shaft"],
    "missing_sign": ["32 0,025/0", "32 +0.025/0.01", "32 H7 (0.025/0)", "45² H7"],
    "unclear_part": ["45 -0.1 díra 45 +0.1"],
    "unknown_letter": ["45 I7", "45 H7/w6", "45 hh7"],
    "unknown_grade": ["45 H19", "45 H07"],
    "missing_grade": ["45 H", "45 H7/f"],
    "missing_letter": ["45 IT7"],
    "mixed_case": ["45 jS7"],
    "class_not_defined": ["20 t6", "600 a11", "1 a11"],
    "limit_not_positive": ["1,5 a18", "45 0/-50"],
    "size_out_of_range": ["0 H7", "3151 H7", "3151 H7/f7", "100001 ±1"],
    "not_understood": [
        "45 H7/f7 xyz",
        '2 ±0.005"',
        "H7 2''",
        "45 H7//f7",
        "45 H7)",
        "450/-0,012",
        "45 H7 <b>",
        "4.5.5 H7",
        "٤٥ H7",
    ],
    "incomplete": ["45 H7/", "45 H7 (+0.025/0"],
    "too_many_parts": ["45 H7/f7/g6"],
    "too_many_deviations": ["45 +0.1 0 -0.1", "45 +0.1 ±0.2"],
    "zero_tolerance": ["45 ±0", "45 +0.1/+0.1"],
    "feature_conflict": ["hřídel 45 H7", "hole 45 f7, shaft 45 H7"],
    "same_feature": ["hole 45 H7, hole 45 F7"],
    "wrong_unit": ["45 µm H7"],
    "too_precise": ["45.0000001 H7"],
    "too_long": ["45 H7".ljust(201)],
    "empty": ["", " \u200b"],
}


@pytest.mark.parametrize(("text", "expected"), [(text, key) for key, texts in READINGS.items() for text in texts])
def test_reads(tables, text, expected):
    reading = read(tables, text)
    assert figures(reading.subject) == [Decimal(figure) for figure in expected.split()]
    assert reading.warnings == ()


@pytest.mark.parametrize("text", WARNED)
def test_says_what_it_assumed(tables, text):
    expected, words = WARNED[text]
    reading = read(tables, text)
    assert figures(reading.subject) == [Decimal(figure) for figure in expected.split()]
    assert words in " ".join(reading.warnings)


@pytest.mark.parametrize(("text", "code"), [(text, code) for code, texts in REFUSED.items() for text in texts])
def test_refuses_with_the_cause(tables, text, code):
    with pytest.raises(Refusal) as refusal:
        read(tables, text)
    assert refusal.value.code == code


def test_a_conflict_gives_both_readings(tables):
    with pytest.raises(Refusal, match=r"32 H7 is \+0.025/0, but \+0.021/0"):
        read(tables, "32 H7 (+0,021/0)")


def test_200_characters_are_read(tables):
    assert read(tables, "45 H7".ljust(200)).read_as == "45 H7"


def test_spellings_combine(tables):
    rng = random.Random(286)
    for _ in range(2000):
        gap = rng.choice(["", " ", "\u00a0", "  "])
        size = rng.choice(["", "Ø", "⌀", "∅", "Φ", "%%c", "dia "]) + gap + rng.choice(["45", "45,0", "45.00"])
        size += rng.choice(["", f"{gap}mm"])
        classes = [rng.choice(["H7", "Н7", "H 7"]), rng.choice(["e8", "е8", "e 8"])]
        rng.shuffle(classes)
        pair = (gap + rng.choice(["/", "-", "–", "", "|", ";"]) + gap).join(classes)
        text = rng.choice([f"{size}{gap}{pair}", f"{pair} {size}"]) + rng.choice(["", " Ⓔ", " (E)"])
        assert figures(read(tables, text).subject) == [45, 25, 0, -50, -89], text


@pytest.mark.parametrize("language", ["cs", "en"])
def test_every_callout_is_read_back(tables, language):
    rng = random.Random(1)
    read_back = 0
    for _ in range(600):
        nominal = Decimal(rng.randint(40, 5000)) / 10
        try:
            size = read(tables, f"{nominal} {rng.choice(list(CLASSES))}{rng.choice(['', ' Ⓔ'])}").subject
        except Refusal:
            continue
        other = Size(nominal, Decimal(rng.randint(0, 90)), Decimal(rng.randint(-90, -1)), size.feature.other)
        fit = Fit(size, other) if size.feature is Feature.HOLE else Fit(other, size)
        with translation.override(language):
            assert read(tables, callout.designation(fit)).subject == fit
            for text in callout.equivalent_callouts(size):
                assert figures(read(tables, text).subject) == figures(size), text
        read_back += 1
    assert read_back > 300


PIECES = [
    "45",
    "0",
    ",",
    ".",
    "5",
    " ",
    "H7",
    "f",
    "/",
    "|",
    "+",
    "-",
    "±",
    "(",
    ")",
    "mm",
    "µm",
    "Ø",
    "Ⓔ",
    "díra",
    "shaft",
]


@given(
    st.lists(st.one_of(st.text(max_size=8), st.lists(st.sampled_from(PIECES), max_size=12).map("".join)), min_size=20)
)
def test_any_text_is_read_or_refused(tables, texts):
    for text in texts:
        try:
            reading = read(tables, text)
        except Refusal:
            continue
        assert figures(read(tables, reading.read_as).subject) == figures(reading.subject)
