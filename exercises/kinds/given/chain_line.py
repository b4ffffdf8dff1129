"""A chain on one line, `v = B + X − A; A = 23 f9; B = 20 ±0.1; v = 0 … 0.5`, and the body of `chain` that it means."""

import re
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from exercises.kinds.base import Data
from exercises.kinds.given.problems import Notation, check_names, text_in, unusable
from fits.iso286.chain import NARROWS, WIDENS, check_link_count, checked_name, spare_names
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.typed import NUMBER, read_quantity
from fits.solutions.chain import closing_symbol

_NOT_IN_A_NAME = r"\s=+;,?-"
_NAME = rf"[^{_NOT_IN_A_NAME}]+"
EQUATION = re.compile(rf"({_NAME}) ?= ?([+-]? ?{_NAME}(?: ?[+-] ?{_NAME})*) ?(?=[;,]|\Z)")
# A size may hold a comma or a semicolon of its own, so only one before "name =" ends a statement.
_STATEMENT = re.compile(rf"[;,] ?({_NAME}) ?= ?")
_LENGTH = rf"[+-]? ?(?:{NUMBER})(?: ?mm)?"
_RANGE = re.compile(rf"({_LENGTH}) ?(?:…|\.\.\.?|÷|-|až|az|to) ?({_LENGTH})")


def _query_of(line: str) -> Data:
    first, *pieces = _STATEMENT.split(line.rstrip(" ;."))
    equation = EQUATION.fullmatch(first.strip())
    if not equation:
        raise Refusal("no_equation", _("Begin with the equation of the chain, as in g = B + X − A."))
    gap, directions = checked_name(equation[1], ()), _directions(equation[2], equation[1])
    sizes: dict[str, str] = {}
    for name, text in zip(pieces[::2], pieces[1::2], strict=True):
        if name != gap and name not in directions:
            raise Refusal("unknown_link", _("%(name)s is not in the equation.") % {"name": name[:40]})
        sizes[checked_name(name, sizes)] = text.strip()
    sizes = {name: text for name, text in sizes.items() if text != "?"}
    links = [{"name": name, "size": sizes[name], "direction": way} for name, way in directions.items() if name in sizes]
    unknown = [name for name in directions if name not in sizes]
    query: Data = {"links": links, "closing_name": gap}
    if len(unknown) > 1:
        message = _("Only one link can be unknown, and these have no size: %(names)s.")
        raise Refusal("several_unknown", message % {"names": ", ".join(unknown)})
    if unknown and gap not in sizes:
        message = _("To find %(name)s, give the limits of the gap, as in %(gap)s = 0 … 0.5.")
        raise Refusal("missing_gap", message % {"name": unknown[0], "gap": gap})
    if gap in sizes and not unknown:
        raise Refusal("nothing_unknown", _("Every size is given, so nothing is left to find. Leave one out."))
    if unknown:
        query |= {"unknown": {"name": unknown[0], "direction": directions[unknown[0]]}, "closing": _limits(sizes[gap])}
    return query


def _directions(terms: str, gap: str) -> dict[str, int]:
    found = re.findall(rf"([+-]?) ?({_NAME})", terms)
    directions: dict[str, int] = {}
    for sign, name in found:
        directions[checked_name(name, [gap, *directions])] = NARROWS if sign == "-" else WIDENS
    return directions


def _limits(text: str) -> dict[str, Decimal]:
    """
    >>> _limits("0,1 až 0,5 mm") == _limits("0.3 ±0.2") == _limits("0 +0.5/+0.1")
    True
    """
    if match := _RANGE.fullmatch(text):
        low_mm, high_mm = (read_quantity(end, "mm") for end in match.groups())
    elif match := re.fullmatch(rf"({_LENGTH}) ?(?:±|\+/?-) ?({_LENGTH})", text):
        middle_mm, reach_mm = (read_quantity(figure, "mm") for figure in match.groups())
        low_mm, high_mm = middle_mm - reach_mm, middle_mm + reach_mm
    elif match := re.fullmatch(rf"({_LENGTH}) ({_LENGTH}) ?/ ?({_LENGTH})", text):
        nominal_mm, *deviations_mm = (read_quantity(figure, "mm") for figure in match.groups())
        low_mm, high_mm = nominal_mm + min(deviations_mm), nominal_mm + max(deviations_mm)
    else:
        message = _("“%(text)s” was not understood. Give the limits of the gap as 0 … 0.5, or as 0.3 ±0.2.")
        raise Refusal("not_a_range", message % {"text": text[:40]})
    return {"min_mm": low_mm, "max_mm": high_mm}


def _line_of(tables: Tables, query: Data) -> str:
    check_names(query, ("links", "unknown", "closing", "closing_name"))
    if not isinstance(query.get("links"), list):
        raise unusable("links")
    check_link_count(len(query["links"]))
    known = [_object(link, "links", ("name", "size", "direction")) for link in query["links"]]
    unknown = []
    if query.get("unknown") is not None or query.get("closing") is not None:
        link = _object(query.get("unknown"), "unknown", ("name", "direction"))
        unknown.append(link | {"name": text_in(link, "name", "X")})
    typed = [_as_name(text_in(link, "name", "")) for link in (*known, *unknown)]
    spare = spare_names(typed)
    names = [name or next(spare) for name in typed]
    gap = _as_name(text_in(query, "closing_name", closing_symbol()))
    while gap in names:
        gap += "′"
    terms = [f"{_sign(link)} {name}" for name, link in zip(names, (*known, *unknown), strict=True)]
    terms.sort(key=lambda term: not term.startswith("+"))
    statements = [f"{gap} = {' '.join(terms).removeprefix('+ ')}"]
    statements += [f"{name} = {text_in(link, 'size')}" for name, link in zip(names, known, strict=False)]
    if unknown:
        closing = _object(query.get("closing"), "closing", ("min_mm", "max_mm"))
        low, high = (number(read_quantity(text_in(closing, end), "mm")) for end in ("min_mm", "max_mm"))
        statements.append(f"{gap} = {low} … {high}")
    return "; ".join(statements)


def _object(value: Any, name: str, known: tuple[str, ...]) -> Data:
    if not isinstance(value, dict):
        raise unusable(name)
    check_names(value, known)
    return value


def _as_name(text: str) -> str:
    return re.sub(f"[{_NOT_IN_A_NAME}]", "_", text)


def _sign(link: Data) -> str:
    signs = {"1": "+", "+1": "+", "-1": "−"}
    direction = text_in(link, "direction")
    if direction not in signs:
        raise unusable("direction")
    return signs[direction]


CHAIN = Notation(_query_of, _line_of)
