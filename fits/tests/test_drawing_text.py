"""Callouts as drawings, CAD programs and exam papers write them, and what only looks like a size."""

import random
from decimal import Decimal

import pytest

from fits.iso286.notation import read
from fits.iso286.refusal import Refusal
from fits.tests.figures import figures

# From the printed tables: the nominal size, then the hole and the shaft with their deviations in µm.
PRINTED = [
    (8, ("H7", 15, 0), ("m6", 15, 6)),
    (16, ("H8", 27, 0), ("f7", -16, -34)),
    (25, ("H7", 21, 0), ("g6", -7, -20)),
    (45, ("H7", 25, 0), ("f7", -25, -50)),
    (70, ("H7", 30, 0), ("k6", 21, 2)),
    (110, ("H7", 35, 0), ("p6", 59, 37)),
]
NAMES = [
    ("hole", "shaft"), ("Hole =", "and shaft ="), ("díra", "hřídel"), ("diera", "hriadeľ"), ("Bohrung", "Welle"),
    ("otwór", "wałek"), ("отверстие", "вал"), ("alésage", "arbre"),
]  # fmt: skip
BEFORE = ["", "", "4x ", "2× ", "6X ", "3 holes ", "(2x) "]
AFTER = ["", "", " THRU", " thru all", " x 12 mm", " ↧ 15", " 20 deep", " Ra 0,8", " Rz16", " (4x)", " hl. 10"]
SIGNS = ["Ø", "⌀", "%%c", "Æ", "<MOD-DIAM>", "dia "]


def millimetres(micrometres):
    return f"{Decimal(micrometres) / 1000:+}" if micrometres else "0"


def limits(nominal, part, between="/"):
    return between.join(f"{nominal + Decimal(edge) / 1000:.3f}" for edge in part[1:])


def toleranced(rng, nominal, part):
    name, upper, lower = part[0], millimetres(part[1]), millimetres(part[2])
    return rng.choice(
        [
            f"{nominal} {name}",
            f"{nominal}{name}",
            f"{nominal} {upper}/{lower}",
            f"{nominal} {name} ({upper}/{lower})",
            f"{nominal} {name} ({limits(nominal, part)})",
            limits(nominal, part, rng.choice(["/", " / ", " - ", "–", " to ", "…"])),
        ]
    )


def test_a_callout_gives_its_size_and_shows_the_rest(tables):
    rng = random.Random(13)
    for _ in range(3000):
        nominal, *parts = rng.choice(PRINTED)
        part, before, after = rng.choice(parts), rng.choice(BEFORE), rng.choice(AFTER)
        size = toleranced(rng, nominal, part)
        text = before + rng.choice(SIGNS) + (size.replace(".", ",") if rng.random() < 0.5 else size) + after
        subject, warnings = read(tables, text)
        assert figures(subject) == [nominal, *part[1:]], text
        assert all(aside.strip() in " ".join(warnings) for aside in (before, after)), text


def test_named_parts_in_any_notation_are_a_fit(tables):
    rng = random.Random(14)
    for _ in range(1500):
        nominal, hole, shaft = rng.choice(PRINTED)
        hole_word, shaft_word = rng.choice(NAMES)
        parts = [f"{hole_word} {toleranced(rng, nominal, hole)}", f"{shaft_word} {toleranced(rng, nominal, shaft)}"]
        if "=" not in hole_word:
            rng.shuffle(parts)
        text = (" " if "=" in hole_word else rng.choice([", ", "; ", " "])).join(parts)
        assert figures(read(tables, text).subject) == [nominal, *hole[1:], *shaft[1:]], text


def near_miss(rng):
    size, small, day = rng.randint(3, 64), rng.randint(1, 12), rng.randint(1, 28)
    pitch, year = rng.choice(["0.75", "1", "1,5", "2"]), rng.randint(1990, 2030)
    inches = rng.choice(["1/8", "1/4", "3/8", "1/2", "3/4", "1 1/2"])
    return rng.choice(
        [
            f"M{size}", f"M{size}x{pitch}", f"M{size} × {pitch}-6H", f"M{size}-6g", f"{small}x M{size} THRU",
            f"M{size}x{size + 9}", f"G{inches}", f"G {inches} A", f"Rp{inches}", f"{inches} NPT", f"Tr{size}x{small}",
            f"{inches}-20 UNC", f"{year}-{small:02}-{day:02}", f"{day}.{small}.{year}", f"{day}. {small}. {year}",
            f"{day}/{small}/{year}", f"{day:02}-{small:02}-{year}", f"{year}-{size}", f"{size}-{year}-{small}",
            f"A{size}-{year}", f"{year}/{size}", f"{small}x45°", f"{size}° ±0,5°", f"{size}x{small}",
            f"{size} x {size + 9} x {small}", f"{size}×{small}", f"6x{size}x{size + 3}x6", f"{size}А3", f"{size}Пр2",
            f"{size} Ш", f"{size} +0,1/+0,2/+0,3", f'{size}" ±0.01"', f"ISO {year}", f"S{size}5JR",
        ]
    )  # fmt: skip


def test_a_near_miss_is_never_read_in_silence(tables):
    rng = random.Random(15)
    refused = 0
    for _ in range(4000):
        text = near_miss(rng)
        try:
            assert read(tables, text).warnings, text
        except Refusal:
            refused += 1
    assert refused > 3000


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("G1/2", "thread"),
        ("4x M6 THRU", "thread"),
        ("M20x1,5-6g", "thread"),
        ("2031-04-17", "date"),
        ("2x30°", "angle"),
        ("d-8x32H7/f7x36H12/a11x6D9/h9", "spline"),
        ("40А3", "soviet_class"),
        ("60x40x5", "several_dimensions"),
        ("20 +0,1/+0,3/+0,5", "too_many_deviations"),
        ("<> H7", "missing_size"),
        ("25 H7 (25.033/25.000)", "class_conflict"),
    ],
)
def test_a_refusal_names_what_it_looks_like(tables, text, code):
    with pytest.raises(Refusal) as refusal:
        read(tables, text)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("text", "expected", "said"),
    [
        ("25.021/25.000", "25 21 0", "25.021/25.000 is 25 H7"),
        ("24,987/25,000", "25 0 -13", "is 25 h6"),
        ("44.975 - 44.950", "45 -25 -50", "is 45 f7"),
        ("25.021/25.000 24.993/24.980", "25 21 0 -7 -20", "taken to be 25 mm"),
        ("30.17/29.94", "30 170 -60", "taken to be 30 mm"),
        ("Ø16 H8 x 25", "16 27 0", "“x 25”"),
        ("5x8 H7", "8 15 0", "“5x”"),
        ("D25 g6", "25 -7 -20", "“D”"),
        ("R12 ±0,2", "12 200 -200", "“R”"),
        ("45 H7 x6", "45 25 0 113 97", "read as the shaft x6"),
    ],
)
def test_says_what_it_took_the_text_for(tables, text, expected, said):
    subject, warnings = read(tables, text)
    assert figures(subject) == [Decimal(figure) for figure in expected.split()]
    assert said in " ".join(warnings)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\A1;%%c25{\H0.5x;\S+0.021^ 0;}", "25 21 0"),
        (r"$\varnothing 45\,\mathrm{H7/f7}$", "45 25 0 -25 -50"),
        (r"45^{-0.025}_{-0.050}", "45 -25 -50"),
        ("<MOD-DIAM>20<MOD-PM>0.1", "20 100 -100"),
        ("45 H7x6", "45 25 0 113 97"),
        ("45 H8 / 45 x8", "45 39 0 136 97"),
        ("45 (+0,1; -0,1) / +0,1/-0,2", "45 100 -100 100 -200"),
        ("45 +0.2 hole Ⓔ", "45 200 0"),
        ("D9 h6, dia 30", "30 117 65 0 -13"),
        ("50 ISO 2768-m", "50 300 -300"),
        ("50 ISO 2768-fH", "50 150 -150"),
        ("100 ±IT14/2", "100 435 -435"),
    ],
)
def test_reads_markup_general_tolerances_and_rare_orders(tables, text, expected):
    assert figures(read(tables, text).subject) == [Decimal(figure) for figure in expected.split()]
