"""Assignments that a teacher can start from. Each becomes an ordinary draft."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Settings
from exercises.kinds.fit_table import THE_45_MM_SET
from exercises.kinds.registry import KINDS
from exercises.marking.formats import Text
from exercises.models.assignments import Mode

# One from each table row up to 500 mm in which the set has other answers than at 45 mm.
DIAMETERS_MM = "5 8 16 25 60 70 90 110 125 150 170 190 210 240 260 300 340 380 420 480"


class ReadyMade(NamedTuple):
    title: Text
    summary: Text
    mode: Mode
    tasks: Sequence[tuple[str, Settings, Decimal]]


def _task(kind: str, points: int, **settings: Any) -> tuple[str, Settings, Decimal]:
    return kind, KINDS[kind].defaults.updated(settings), Decimal(points)


READY_MADE = {
    "like45": ReadyMade(
        _("The 45 mm set with a diameter for each student"),
        _("Eight fits from H11/d11 to H7/s7: the kind and both extremes. The first choice for marks."),
        Mode.HOMEWORK,
        [("fit_table", THE_45_MM_SET.updated({"sizes_mm": DIAMETERS_MM.split()}), Decimal(24))],
    ),
    "set45": ReadyMade(
        _("The 45 mm set"),
        _("The same eight fits at 45 mm for everyone. Good for practice, but the answers can be passed on."),
        Mode.HOMEWORK,
        [("fit_table", THE_45_MM_SET, Decimal(24))],
    ),
    "sizes": ReadyMade(
        _("Deviations and limits of size"),
        _("Sizes to look up by their class, and sizes with the deviations written out."),
        Mode.HOMEWORK,
        [_task("size_by_class", 10, count=2), _task("size_written", 10, count=2)],
    ),
    "fit_test": ReadyMade(
        _("Test: working out fits"),
        _("One fit step by step, then a table of three."),
        Mode.TEST,
        [_task("fit_steps", 11), _task("fit_table", 9, count=3)],
    ),
    "choosing_test": ReadyMade(
        _("Test: choosing fits and a chain"),
        _("A clearance, a transition and an interference fit to choose, and the unknown link of a chain."),
        Mode.TEST,
        [_task("choose_fit", 12, count=3), _task("chain", 8, level=3)],
    ),
    "empty": ReadyMade(
        _("My own assignment"),
        _("Paste your own problems, or compose it from any kinds of exercise."),
        Mode.HOMEWORK,
        [],
    ),
}
