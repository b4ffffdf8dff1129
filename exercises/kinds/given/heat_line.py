"""A problem of heat on one line, `45 H7/p6; hole aluminium; shaft steel; 80 °C`, and the query that it means.

The query is that of `heat`, or with `clearance` that of `assembly`. For one length, `q` is a bare size and the rest
is named as for a hole.
"""

import re

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from exercises.kinds.base import Data
from exercises.kinds.given.problems import Notation, check_names, text_in
from exercises.people.names import fold
from fits.iso286 import terms, thermal
from fits.iso286.classes import Feature
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.typed import NUMBER

TEMPERATURE = re.compile(rf"(?:\b(?:at|při|pri|na|to) |\bt ?= ?)?([+-]? ?(?:{NUMBER})) ?(?:[°º˚] ?[Cc]?|℃|C\b)")
CLEARANCE = re.compile(rf"(?i)(?:(?:assembly |montážní |montazni )?(?:clearance|v[ůu]le)) ?=? ?({NUMBER}) ?(mm|[µu]m)?")
_ALPHA = re.compile(rf"(?i)(?:α|alpha|alfa) ?=? ?({NUMBER})")
_SIDES = {Feature.HOLE: r"\b(?:hole|hub|bush|dira|naboj|pouzdro)\b", Feature.SHAFT: r"\b(?:shaft|pin|hridel|cep)\b"}
# Without accents. The pure reader of a line has no tables, so each material's names stand here.
MATERIAL_WORDS = {
    "steel": "steel|carbon steel|ocel|uhlikova ocel",
    "cast_iron": "(?:gr[ae]y )?cast[ _]iron|(?:seda )?litina",
    "bronze": "bronze?",
    "brass": "brass|mosaz",
    "aluminium": "alumini?um(?: alloy)?|hlinik|slitina hliniku|hlinikova slitina|dural",
    "stainless_steel": "(?:austenitic(?:ka)? )?(?:stainless(?:[ _]steel)?|nerez|(?:korozivzdorna|nerezova) ocel)",
    "copper": "copper|med",
}
_QUANTITIES = ("material", "alpha", "temperature")


def _query_of(line: str) -> Data:
    subject, *pieces = re.split(r"; ?|, |: ", line.rstrip(" ;."))
    if not pieces:
        message = _("Add the material and the temperature after semicolons, as in 100 mm; steel; 80 °C.")
        raise Refusal("missing_temperature", message)
    query: Data = {"q": subject.strip()}
    unplaced: dict[str, list[object]] = {name: [] for name in _QUANTITIES}
    for piece in pieces:
        if clearance := CLEARANCE.fullmatch(piece.strip()):
            _put(query, "clearance", thermal.read_assembly_clearance(clearance[1] + (clearance[2] or "")))
            continue
        side, values = _read_piece(piece)
        for name, value in values.items():
            if side:
                _put(query, f"{side}_{name}", value)
            else:
                unplaced[name].append(value)
    for name, found in unplaced.items():
        _place(query, name, found)
    return query


def _read_piece(piece: str) -> tuple[Feature | None, Data]:
    values: Data = {}
    if temperature := TEMPERATURE.search(piece):
        values["temperature"] = thermal.read_temperature(temperature[1])
    rest = TEMPERATURE.sub(" ", piece, count=1)
    if alpha := _ALPHA.search(rest):
        values["alpha"] = thermal.read_alpha(alpha[1])
    words = fold(_ALPHA.sub(" ", rest, count=1))
    side = next((feature for feature, pattern in _SIDES.items() if re.search(pattern, words)), None)
    words = fold(re.sub(_SIDES[side], " ", words)) if side else words
    if words:
        values["material"] = _material_code(words, piece)
    return side, values


def _material_code(words: str, piece: str) -> str:
    for code, pattern in MATERIAL_WORDS.items():
        if re.fullmatch(pattern, words):
            return code
    message = _(
        "“%(text)s” was not understood. Write a temperature with °C, and a material as steel, cast iron, bronze, "
        "brass, aluminium, stainless steel, copper, or α 12."
    )
    raise Refusal("not_understood", message % {"text": piece.strip()[:40]})


def _put(query: Data, name: str, value: object) -> None:
    if name in query:
        raise _given_twice()
    query[name] = value


def _place(query: Data, name: str, values: list[object]) -> None:
    """One value with no word beside it holds for every part that has none. Of two, the hole's comes first."""
    if not values:
        return
    # A part that has its material needs no α, and the other way round.
    instead = ("temperature",) if name == "temperature" else ("material", "alpha")
    free = [side for side in Feature if not any(f"{side}_{other}" in query for other in instead)]
    if len(values) > len(free):
        raise _given_twice()
    for side, value in zip(free, values * 2, strict=False):
        query[f"{side}_{name}"] = value


def _given_twice() -> Refusal:
    message = _("A part has two materials or temperatures. Say which is which, as in hole bronze; shaft α 12.")
    return Refusal("given_twice", message)


def _line_of(tables: Tables, query: Data) -> str:
    check_names(query, ("q", "clearance", *(f"{side}_{name}" for side in Feature for name in _QUANTITIES)))
    pieces = [text_in(query, "q")]
    for side in Feature:
        words = []
        if alpha := text_in(query, f"{side}_alpha", ""):
            words.append(f"α {number(thermal.read_alpha(alpha))}")
        elif code := text_in(query, f"{side}_material", "steel"):
            words.append(thermal.find_material(tables, code).name)
        if temperature := text_in(query, f"{side}_temperature", ""):
            words.append(f"{number(thermal.read_temperature(temperature))} °C")
        pieces.append(" ".join([str(terms.FEATURES[side]), *words]))
    if is_one_length(pieces[0]):
        pieces = [pieces[0], pieces[1].removeprefix(f"{terms.FEATURES[Feature.HOLE]} ")]
    if clearance := text_in(query, "clearance", ""):
        word = pgettext("typed in a problem", "clearance")
        pieces.append(f"{word} {number(thermal.read_assembly_clearance(clearance))} µm")
    return "; ".join(pieces)


def is_one_length(subject: str) -> bool:
    return bool(re.fullmatch(rf"[Øø⌀∅]? ?(?:{NUMBER}) ?(?:mm)?", subject))


HEAT = Notation(_query_of, _line_of)
