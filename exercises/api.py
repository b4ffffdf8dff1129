from decimal import Decimal
from typing import Annotated, Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from pydantic import WithJsonSchema

from exercises.checking import check_answers
from exercises.marking.formats import MAX_ANSWER_LENGTH
from exercises.marking.marks import Verdict
from exercises.marking.mistakes import Mistake
from fits.iso286 import notation
from fits.iso286.refusal import Refusal
from fits.models import get_tables

router = Router(tags=["Marking"])
Answer = Annotated[Any, WithJsonSchema({"anyOf": [{"type": "string"}, {"type": "number"}, {"type": "null"}]})]


class Working(Schema):
    task: str = Field(description="A size or a fit, as the calculator reads it", examples=["45 H7/f7"])
    answers: dict[str, Answer] = Field(
        description="Any of the task's parts, as typed",
        examples=[{"shaft_lower_um": "−50", "shaft_min_mm": "44,950", "kind": "clearance"}],
    )


class MarkedPart(Schema):
    verdict: Verdict
    mistake: Mistake | None
    feedback: str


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
    marks = check_answers(
        get_tables(), reading.subject, {name: _text(name, sent) for name, sent in working.answers.items()}
    )
    return {"read_as": reading.read_as, "warnings": reading.warnings, "parts": marks}


def _text(name: str, sent: object) -> str:
    if sent is None or isinstance(sent, str):
        return sent or ""
    if isinstance(sent, bool) or not isinstance(sent, int | Decimal):
        message = _("“%(field)s” has a value that cannot be used.") % {"field": name[:MAX_ANSWER_LENGTH]}
        raise Refusal("invalid_request", message, "answers")
    value = Decimal(sent)
    # 1e999999 must not be written out.
    return f"{value:f}" if abs(value.adjusted()) < MAX_ANSWER_LENGTH else str(value)
