import pytest
from django.template.loader import render_to_string
from django.utils import translation

from fits.iso286.fit import Fit
from fits.iso286.notation import read
from fits.solutions.fit import fit_steps
from fits.solutions.size import size_steps
from fits.solutions.steps import Line, Step


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (
            "45 H7/f7",
            [
                "IT7 = 25 µm tabulka základních tolerancí, řádek přes 30 do 50 mm",
                "es = −25 µm základní úchylka f, řádek přes 30 do 50 mm",
                "dmr = JR + ei = 45 + (−0,050) = 44,950 mm",
                "vmax = HMR − dmr = 45,025 − 44,950 = 0,075 mm = 75 µm",
                "vmin = DMR − hmr = 45,000 − 44,975 = 0,025 mm = 25 µm",
            ],
        ),
        ("45 H7/s7", ["pmax = hmr − DMR = 45,068 − 45,000 = 0,068 mm = 68 µm", "pmin = dmr − HMR = 45,043 − 45,025"]),
        ("45 d11", ["ei = es − IT11 = −80 − 160 = −240 µm"]),
        ("45 a11", ["es = −320 µm základní úchylka a, řádek přes 40 do 50 mm"]),
        ("90 F7", ["EI = −es(f) = −(−36) = +36 µm", "ES = EI + IT7 = 36 + 35 = +71 µm"]),
        ("20 K7", ["Δ = 8 µm", "ES = −ei(k) + Δ = −2 + 8 = +6 µm", "EI = ES − IT7 = 6 − 21 = −15 µm"]),
        ("28 P9", ["ES = −ei(p) = −(+22) = −22 µm u tohoto stupně a rozměru se Δ nepřičítá"]),
        ("300 M6", ["ES = −9 µm tuto hodnotu norma pro M6 stanoví přímo"]),
        ("45 js7", ["es = +IT7 / 2 = +25 / 2 = +12,5 µm", "dolů na ±12 µm"]),
        ("10 +0,10/+0,02", ["IT10 = 58 µm", "IT11 = 90 µm", "80 µm neodpovídá přesně žádnému stupni"]),
    ],
)
def test_the_working_is_the_courses(tables, text, lines):
    subject = read(tables, text).subject
    with translation.override("cs"):
        steps = fit_steps(tables, subject) if isinstance(subject, Fit) else size_steps(tables, subject)
    printed = [f"{line.lead} = {line.value} {line.note}" for step in steps for line in step.lines]
    working = "\n".join(printed + [step.explanation for step in steps]).replace("\xa0", " ")
    assert [line for line in lines if line not in working] == []


def test_steps_print_a_users_text_as_text():
    tag = "<b>"
    html = render_to_string("fits/steps.html", {"steps": [Step(tag, [Line(tag, tag, tag, tag, tag)], tag)]})
    assert (html.count("&lt;b&gt;"), html.count(tag)) == (7, 0)
