"""JSON with exact decimals: 45.025 goes in and comes out as 45.025."""

import json
from decimal import Decimal
from typing import Annotated, Any

from django.http import HttpRequest
from django.utils.functional import Promise
from ninja.parser import Parser
from ninja.renderers import BaseRenderer
from pydantic import WithJsonSchema

# For schemas: a `Decimal` that the API docs show as the JSON number it is sent as.
Number = Annotated[Decimal, WithJsonSchema({"type": "number"})]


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
        return json.loads(request.body, parse_float=Decimal)
