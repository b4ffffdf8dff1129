"""The ready-made course in the Library: a homework and a test for each block, in the language of the page.

A homework sets the course's own worked problems. A test gives each student other numbers.
"""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from exercises.kinds.fit_table import SET_FITS
from exercises.kinds.registry import kind_named
from exercises.models.assignments import AssignmentTask, Mode, SetUp
from exercises.services.composing import Plan


def course() -> dict[str, Plan]:
    """In teaching order, by the name that each has in its address."""
    blocks = {
        "sizes": (_("Terms and the limits of one size"), _sizes_homework(), _sizes_test()),
        "written": (_("Written deviations and inspection"), _written_homework(), _written_test()),
        "fits": (_("Working out fits"), _fits_homework(), _fits_test()),
        "choosing": (_("Choosing a fit, and fits in service"), _choosing_homework(), _choosing_test()),
        "chains": (_("Dimension chains"), _chains_homework(), _chains_test()),
    }
    plans = {}
    for number, (name, (topic, homework, test)) in enumerate(blocks.items(), 1):
        named = {"number": number, "topic": topic}
        plans[f"{name}-homework"] = Plan(_("Homework %(number)d: %(topic)s") % named, {"mode": Mode.HOMEWORK}, homework)
        plans[f"{name}-test"] = Plan(_("Test %(number)d: %(topic)s") % named, {"mode": Mode.TEST}, test)
    return plans


def _task(kind: str, points: int, text: str = "", **settings: Any) -> SetUp:
    chosen = kind_named(kind).defaults.updated(settings)
    return AssignmentTask(kind=kind, settings=chosen.as_json(), points=Decimal(points), text=text)


def _given(kind: str, points: int, lines: str, **settings: Any) -> SetUp:
    return _task(kind, points, given=lines.split("\n"), **settings)


def _choice(text: str, options: list[str], right: int, explanation: str) -> SetUp:
    return _task("choice", 1, text, question={"options": options, "right": right, "explanation": explanation})


def _number(text: str, answer: str, tolerance: str, unit: str, explanation: str) -> SetUp:
    key = {"answer": answer, "tolerance": tolerance, "unit": unit, "explanation": explanation}
    return _task("number", 2, text, question=key)


def _sizes_homework() -> list[SetUp]:
    return [
        _task("terms", 5),
        _given("size_by_class", 6, "36 F6\n64 f7"),
        _given("size_by_class", 9, "90 F7\n90 f7\n28 P9", level=2),
        _choice(
            _("Three of these callouts describe the same hole. Which one does not?"),
            ["32 H7", _("32 +0.025/0"), _("32 0/−0.025"), _("32 H7 (+0.025/0)")],
            2,
            _("H7 lies above the zero line, from 0 to +25 µm at this size. The zone below the line is that of h7."),
        ),
    ]


def _sizes_test() -> list[SetUp]:
    return [
        _task("terms", 5),
        _given("size_by_class", 8, "36 F6\n64 f7", vary=True),
        _given("size_by_class", 7, "90 f7\n28 P9", vary=True, level=2),
    ]


def _written_homework() -> list[SetUp]:
    return [
        _given("size_written", 8, _("10 +0.10/+0.02\n500 0/-0.8")),
        _given("inspection", 8, _("shaft 30 ±0.1: 29.9; 30.12; 29.85\nhole 30 ±0.1: 30.1; 30.12; 29.85")),
        _given("size_by_class", 2, "45 js7", left_out=["max_mm", "min_mm", "tolerance_um"]),
        _number(
            _("A length of 85 mm has no tolerance of its own, and the drawing says ISO 2768-m. How long may it be?"),
            "85.3",
            "0",
            "mm",
            _("Class m allows ±0.3 mm over 30 up to 120 mm."),
        ),
    ]


def _written_test() -> list[SetUp]:
    return [
        _given("size_written", 10, _("10 +0.10/+0.02\n120 0/-0.3"), vary=True),
        _task("inspection", 10, level=2),
    ]


def _fits_homework() -> list[SetUp]:
    written = _(
        "10 0/-0.003 | 10 +0.10/+0.05\n50 +0.10/+0.05 | 50 0/-0.2\n100 +0.05/-0.20 | 100 ±0.1\n"
        "50 +0.20/+0.15 | 50 +0.1/0"
    )
    deviations = [f"{side}_{edge}_um" for side in ("hole", "shaft") for edge in ("upper", "lower")]
    return [
        _given("fit_steps", 4, "45 H7/f7"),
        _given("fit_table", 14, "\n".join(f"45 {name}" for name in SET_FITS if name != "H7/f7")),
        _given("draw_fit", 6, "45 H7/f7\n45 H7/k6\n45 H7/s7", level=2),
        _given("fit_steps", 12, written, left_out=deviations),
        _given("fit_table", 2, "3 H7/p6"),
    ]


def _fits_test() -> list[SetUp]:
    return [
        _task("fit_steps", 8),
        _task("fit_table", 9, count=3),
        _task("read_diagram", 3),
    ]


def _choosing_homework() -> list[SetUp]:
    wanted = _("10 mm; cmin 12; cmax 63\n10 mm; imin 4; imax 37\n10 mm; cmax 18; imax 31\n40 mm; cmin 24; cmax 92")
    return [
        _given("choose_fit", 12, wanted),
        _task("convert_basis", 3, count=1),
        _given("heat", 3, _("100 mm; steel; 80 °C")),
        _number(
            _(
                "Parts for the fit 55 H8/m7 scatter normally about the middles of their zones, with the limits at "
                "±3σ. What share of the assemblies has an interference?"
            ),
            "62.8",
            "0.5",
            "%",
            _(
                "The middles lie at +23 and +26 µm, so the mean interference is 3 µm. The two scatters add up to "
                "σ = √(46² + 30²) / 6 = 9.15 µm. Then z = 3 / 9.15 = 0.33, which gives 62.8 per cent."
            ),
        ),
    ]


def _choosing_test() -> list[SetUp]:
    return [
        _task("choose_fit", 12, count=3),
        _given("heat", 8, _("45 H7/s6; steel; clearance 20 µm"), vary=True),
    ]


def _worked_chain() -> str:
    return _("g = B + X − A; A = 23 f9; B = 20 ±0.1; g = 0 … 0.5")


def _chains_homework() -> list[SetUp]:
    return [_task("chain", 6), _given("chain", 8, _worked_chain()), _task("chain", 6, level=3)]


def _chains_test() -> list[SetUp]:
    return [_task("chain", 10, level=2), _given("chain", 10, _worked_chain(), vary=True)]
