"""Wanted limits on one line, `10 mm; vmin 12; vmax 63`, and the query of `select` that they mean."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from exercises.kinds.base import Data
from exercises.kinds.given.problems import Notation, check_names, text_in, unusable
from exercises.people.names import fold
from fits.iso286 import terms
from fits.iso286.fit import EXTREME_NAMES, Basis
from fits.iso286.fit_list import read_fit_list
from fits.iso286.numbers import mm_to_um, number
from fits.iso286.reading import read_length
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted, wanted_from_extremes
from fits.iso286.tables import Tables
from fits.iso286.typed import NUMBER, read_quantity

BOUND = re.compile(rf"\b([vpci])[ _]?(min|max) ?(?:[≥≤=:]|[<>]=?)? ?([+-]?(?:{NUMBER})) ?(mm|[µu]m)?", re.IGNORECASE)
# Without accents. Czech says "jednotná díra" or "soustava jednotné díry".
_WORDS = {
    Basis.HOLE: r"hole[ -]basis(?: system)?|(?:soustava )?jednotn\w+ dir\w+",
    Basis.SHAFT: r"shaft[ -]basis(?: system)?|(?:soustava )?jednotn\w+ hridel\w*",
    Basis.BOTH: r"either (?:basis|system)|libovolna soustava|obe soustavy",
}
_RECOMMENDED = r"recommended(?: fits)?|doporucen\w+(?: ulozeni)?"


def _query_of(line: str) -> Data:
    bounds = _two_bounds(line)
    size = line[: bounds[0].start()].strip(" ;:,")
    if not size:
        raise Refusal("missing_size", _("Begin with the nominal size, as in 10 mm; cmin 12; cmax 63."))
    wanted = _wanted(bounds)
    query: Data = {"size": read_length(size), "min": wanted.min_clearance_um, "max": wanted.max_clearance_um}
    listed = []
    for piece in re.split(r"[;,]", BOUND.sub(";", line[bounds[0].start() :])):
        words = fold(piece).strip(" .")
        basis = next((basis for basis, pattern in _WORDS.items() if re.fullmatch(pattern, words)), None)
        if basis:
            query["basis"] = basis.value
        elif re.fullmatch(_RECOMMENDED, words):
            query["recommended"] = True
        elif words not in ("", "a", "and"):
            listed.append(piece)
    if listed:
        query["fits"] = " ".join(read_fit_list(",".join(listed)))
    return query


def _two_bounds(text: str) -> list[re.Match[str]]:
    bounds = list(BOUND.finditer(text))
    if len(bounds) != 2:
        raise _not_two_limits()
    return bounds


def wanted_in(text: str) -> Wanted:
    return _wanted(_two_bounds(text))


def bounds_of(wanted: Wanted) -> list[str]:
    """As `wanted_in` reads them, the smaller first."""
    extremes = wanted.extremes[::-1] if wanted.extremes[1].name.startswith("min") else wanted.extremes
    return [f"{terms.extreme_symbol(name)} {number(value_um)} µm" for name, value_um in extremes]


def _not_two_limits() -> Refusal:
    message = _("Give the two limits of one kind of fit: cmin and cmax, cmax and imax, or imin and imax.")
    return Refusal("not_two_limits", message)


def _wanted(bounds: list[re.Match[str]]) -> Wanted:
    """A unit typed once holds for both limits. With none they are in µm."""
    shared_unit = next((bound[4] for bound in bounds if bound[4]), "")
    values_um: dict[str, Decimal] = {}
    for bound in bounds:
        symbol, end, digits, unit = bound.groups()
        value = read_quantity(digits)
        if not shared_unit and 0 < abs(value) < 1:
            raise Refusal(
                "missing_unit", _("Is %(value)s in mm or in µm? Write the unit after it.") % {"value": digits}
            )
        quantity = "clearance" if symbol.lower() in "vc" else "interference"
        values_um[f"{end.lower()}_{quantity}"] = mm_to_um(value) if (unit or shared_unit).lower() == "mm" else value
    for kind, names in EXTREME_NAMES.items():
        if set(names) == set(values_um):
            return wanted_from_extremes(kind, *(values_um[name] for name in names))
    raise _not_two_limits()


def _line_of(tables: Tables, query: Data) -> str:
    check_names(query, ("size", "min", "max", "basis", "recommended", "fits"))
    wanted = Wanted(*(read_quantity(text_in(query, name), "µm") for name in ("min", "max")))
    pieces = [f"{number(read_length(text_in(query, 'size')))} mm", *bounds_of(wanted)]
    basis = text_in(query, "basis", Basis.HOLE)
    if basis not in list(Basis):
        raise unusable("basis")
    if basis == Basis.SHAFT:
        pieces.append(pgettext("typed in a problem", "shaft basis"))
    elif basis == Basis.BOTH:
        pieces.append(pgettext("typed in a problem", "either basis"))
    if query.get("recommended") in (True, "true"):
        pieces.append(pgettext("typed in a problem", "recommended"))
    if fits := text_in(query, "fits", ""):
        pieces.append(" ".join(read_fit_list(fits)))
    return "; ".join(pieces)


WANTED_LIMITS = Notation(_query_of, _line_of)
