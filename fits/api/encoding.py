"""JSON with exact decimals: 45.025 goes in and comes out as 45.025."""

import json
from decimal import Decimal
from typing import Annotated, Any

from django.http import HttpRequest
from django.utils.functional import Promise
from ninja.parser import Parser
from ninja.renderers import BaseRenderer
from pydantic import WithJsonSchema

from fits.api.refusals import unusable
from fits.iso286.numbers import trim
from fits.iso286.typed import MAX_DECIMALS, MAX_QUANTITY_LENGTH

FLOAT_NOISE = Decimal("1e-8")  # far below the finest figure that can be typed

# For schemas: a `Decimal` that the API docs show as the JSON number it is sent as.
Number = Annotated[Decimal, WithJsonSchema({"type": "number"})]
# For requests: a number, or text that is read as a typed number is. `as_typed` checks it.
Typed = Annotated[Any, WithJsonSchema({"anyOf": [{"type": "string"}, {"type": "number"}, {"type": "null"}]})]


def _encode(value: object) -> int | float | str:
    if isinstance(value, Decimal):
        # A float prints back the same digits as long as there are at most 15, which the input limits ensure.
        return int(value) if value == value.to_integral_value() else float(value)
    if isinstance(value, Promise):
        return str(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")


to_json = json.JSONEncoder(default=_encode, ensure_ascii=False).encode


class DecimalRenderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        # A refusal may quote half of a surrogate pair, which has only an escaped form.
        return to_json(data).encode(errors="backslashreplace")


class ExactParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, parse_float=_without_float_noise)


def _without_float_noise(digits: str) -> Decimal:
    """A script that adds floats sends 44.949999999999996, and means 44.95.

    >>> _without_float_noise("44.949999999999996"), _without_float_noise("44.9500001")
    (Decimal('44.95'), Decimal('44.9500001'))
    """
    value = Decimal(digits)
    if value.adjusted() >= 9:
        return value  # too large for any field
    rounded = round(value, MAX_DECIMALS)
    return trim(rounded) if abs(value - rounded) < FLOAT_NOISE else value


def as_typed(field: str, sent: object) -> str:
    """A JSON number, text or null as the text of a form's field."""
    if sent is None or isinstance(sent, str):
        return sent or ""
    if isinstance(sent, bool) or not isinstance(sent, int | Decimal):
        raise unusable(field)
    value = Decimal(sent)
    # 1e999999 must not be written out.
    return f"{value:f}" if abs(value.adjusted()) < MAX_QUANTITY_LENGTH else str(value)
