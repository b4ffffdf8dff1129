from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema

from exercises.learning.checking import check_answers
from exercises.marking.mistakes import Mistake
from exercises.marking.verdicts import Verdict
from fits.api.encoding import Number, Typed, as_typed
from fits.iso286 import notation
from fits.models import get_tables

router = Router(tags=["Marking"])


class Working(Schema):
    task: str = Field(description="A size or a fit, as the calculator reads it", examples=["45 H7/f7"])
    answers: dict[str, Typed] = Field(
        description="Any of the task's parts, as typed",
        examples=[{"shaft_lower_um": "−50", "shaft_min_mm": "44,950", "kind": "clearance"}],
    )


class MarkedPart(Schema):
    verdict: Verdict
    mistake: Mistake | None
    feedback: str
    credit: Number = Field(description="What the part earns, from 0 to 1")


class MarkedWorking(Schema):
    read_as: str
    warnings: list[str]
    parts: dict[str, MarkedPart]


@router.post("/check", response=MarkedWorking, summary="Mark someone's own working")
def check(request: HttpRequest, working: Working) -> dict[str, Any]:
    """Parts: `hole_` and `shaft_` with `upper_um`, `lower_um`, `max_mm`, `min_mm` and `tolerance_um`; `kind`; and
    `max_clearance_um`, `min_clearance_um`, `max_interference_um`, `min_interference_um`.
    """
    reading = notation.read(get_tables(), working.task)
    answers = {name: as_typed(f"answers.{name}", sent) for name, sent in working.answers.items()}
    marks = check_answers(get_tables(), reading.subject, answers)
    return {"read_as": reading.read_as, "warnings": reading.warnings, "parts": marks}
