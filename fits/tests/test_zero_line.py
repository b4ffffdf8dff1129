import random
import re
from xml.etree import ElementTree

import pytest
from django.utils import translation

from fits.diagrams.comparison import comparison_diagram
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286.classes import GRADES, LETTERS
from fits.iso286.fit import Fit
from fits.iso286.notation import read
from fits.iso286.refusal import Refusal

AWKWARD = [
    *["45 H7/a11", "3 H01/h01", "45 H7/h6", "3000 H7/u6", "3150 D18/u18", "500 ZC7/a1", "45 JS7/js7", "5 H7/p6"],
    *["45 h01", "45 +25/0", "99999.123456 ±0.000001", "100 +0.05/-0.20 | ±0.1", "45 +0.000001 µm | 45 -10"],
]


@pytest.fixture(scope="module")
def subjects(tables):
    rng = random.Random(286)
    found = [read(tables, text).subject for text in AWKWARD]
    while len(found) < 400:
        hole, shaft = (rng.choice(LETTERS) + rng.choice(GRADES) for _ in range(2))
        classes = rng.choice([f"{hole.upper()}/{shaft}"] * 3 + [f"H7/{shaft}", f"{hole.upper()}/h6", shaft])
        try:
            found.append(read(tables, f"{10 ** rng.uniform(0, 3.5):.{rng.choice([0, 0, 2])}f} {classes}").subject)
        except Refusal:
            continue
    return found


@pytest.mark.parametrize("language", ["cs", "en"])
def test_no_label_overlaps_or_is_cut_off(subjects, label_faults, language):
    with translation.override(language):
        assert label_faults([zero_line_diagram(subject) for subject in subjects]) == []


def test_the_browser_check_sees_an_overlap(label_faults):
    labels = '<text x="5" y="20">one</text><text x="9" y="22">two</text><text x="95" y="45">three</text>'
    faults = label_faults([f'<svg width="100" height="50"><title>t</title>{labels}</svg>'])
    assert faults == ['t: "one" overlaps "two"', 't: "three" is cut off']


def test_both_zones_share_one_true_scale(subjects):
    for fit in (subject for subject in subjects if isinstance(subject, Fit)):
        svg = ElementTree.fromstring(zero_line_diagram(fit))
        zero_y = float(svg.find(".//*[@data-zero-line]").get("y1"))
        edges = []
        for size in (fit.hole, fit.shaft):
            zone = svg.find(f".//*[@data-zone='{size.feature}']")
            above = zero_y - float(zone.get("y"))
            edges += [(float(size.upper_um), above), (float(size.lower_um), above - float(zone.get("height")))]
        farthest_um, farthest_px = max(edges, key=lambda edge: abs(edge[0]))
        assert farthest_px / farthest_um > 0
        assert [px for _, px in edges] == pytest.approx([um * farthest_px / farthest_um for um, _ in edges], abs=0.01)


def test_a_deviation_is_written_on_its_own_side_of_the_zero_line(subjects):
    fits = [("", subject) for subject in subjects if isinstance(subject, Fit)]
    drawings = [*map(zero_line_diagram, subjects), *(comparison_diagram(fits[at : at + 8]) for at in range(0, 80, 8))]
    for svg in map(ElementTree.fromstring, drawings):
        zero_y = float(svg.find(".//*[@data-zero-line]").get("y1"))
        labels = [text for text in svg.iterfind("{*}text[@text-anchor='middle']") if re.search("[+−]", text.text or "")]
        edges = [text for text in labels if text.get("font-size") == "13" and not text.get("font-weight")]
        assert edges
        for text in edges:
            y = float(text.get("y"))
            assert y < zero_y if "+" in text.text else y - 10 > zero_y, (svg[0].text, text.text)


def test_a_screen_reader_hears_the_result(tables):
    svg = ElementTree.fromstring(zero_line_diagram(read(tables, "45 H7/k6").subject))
    assert svg[0].text == "Tolerance zones of 45 H7/k6"
    assert svg[1].text == (
        "Hole H7: ES = +25 µm, EI = 0 µm. Shaft k6: es = +18 µm, ei = +2 µm. Transition fit. "
        "Maximum clearance cmax = 23 µm. Maximum interference imax = 18 µm."
    )
