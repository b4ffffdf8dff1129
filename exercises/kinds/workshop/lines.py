"""How a teacher types each workshop problem on one line. The queries are those of the tools."""

import re
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from exercises.kinds.base import Data
from exercises.kinds.given import wanted_line
from exercises.kinds.given.heat_line import MATERIAL_WORDS
from exercises.kinds.given.measured_line import MEASURED_PARTS, size_text
from exercises.kinds.given.named_values import Heading, NamedValues, Word, not_understood, one_of, value_after
from exercises.kinds.given.problems import Notation, check_names, text_in, unusable
from exercises.marking.formats import Text
from exercises.people.names import fold
from fits.iso286 import terms
from fits.iso286.chain import check_link_count, checked_name, spare_names
from fits.iso286.numbers import number
from fits.iso286.reading import read_length
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.iso286.typed import read_quantity
from fits.workshop.keys import TIGHTNESSES, Tightness
from fits.workshop.measures import read_within
from fits.workshop.press_input import READERS
from fits.workshop.sharing import Method, read_tolerance
from fits.workshop.sorting import read_group_count

# By the slug of each kind.
HEADINGS = {
    "press_fit": Heading(pgettext_lazy("typed in a problem", "press fit"), "press(?: fit)?|(?:na)?lisovany spoj"),
    "bearing_seat": Heading(pgettext_lazy("typed in a problem", "bearing"), "bearing|lozisko"),
    "parallel_key": Heading(pgettext_lazy("typed in a problem", "key"), "key|(?:tesne )?pero"),
    "limit_gauge": Heading(pgettext_lazy("typed in a problem", "gauge"), "gauge|kalibr"),
    "mating_part": Heading(pgettext_lazy("typed in a problem", "mating part"), "mate|mating part|protikus"),
    "selective_assembly": Heading(pgettext_lazy("typed in a problem", "sorting"), "sorting|trideni|vyberova montaz"),
    "sharing_out": Heading(pgettext_lazy("typed in a problem", "sharing out"), "sharing(?: out)?|rozdeleni"),
    "general_tolerance": Heading("ISO 2768", "iso ?2768|general tolerance|vseobecna tolerance"),
}


def _read_material(text: str) -> str:
    for code, pattern in MATERIAL_WORDS.items():
        if text == code or re.fullmatch(pattern, fold(text)):
            return code
    message = _("Write the material as steel, cast iron, bronze, brass, aluminium, stainless steel or copper.")
    raise Refusal("unknown_material", message)


def _of_press(name: str, label: Text, pattern: str, unit: str = "") -> tuple[str, Word]:
    return name, Word(label, pattern, _read_material if name.endswith("material") else READERS[name], unit)


# "hub" alone comes after the words that begin with it.
_PRESS_WORDS = [
    _of_press("length", pgettext_lazy("typed in a problem", "length"), "length|delka|l", "mm"),
    _of_press("hub_material", pgettext_lazy("typed in a problem", "hub material"), "hub material|material naboje"),
    _of_press("hub_e", pgettext_lazy("typed in a problem", "hub E"), "hub e|e naboje|ea", "MPa"),
    _of_press("hub_nu", pgettext_lazy("typed in a problem", "hub Poisson"), "hub poisson|poisson naboje"),
    _of_press("hub_rz", pgettext_lazy("typed in a problem", "hub Rz"), "hub rz|rz naboje", "µm"),
    _of_press("hub_outer", pgettext_lazy("typed in a problem", "hub"), "hub|naboj|da", "mm"),
    _of_press("shaft_bore", pgettext_lazy("typed in a problem", "shaft bore"), "shaft bore|dutina(?: hridele)?", "mm"),
    _of_press(
        "shaft_material", pgettext_lazy("typed in a problem", "shaft material"), "shaft material|material hridele"
    ),
    _of_press("shaft_e", pgettext_lazy("typed in a problem", "shaft E"), "shaft e|e hridele", "MPa"),
    _of_press("shaft_nu", pgettext_lazy("typed in a problem", "shaft Poisson"), "shaft poisson|poisson hridele"),
    _of_press("shaft_rz", pgettext_lazy("typed in a problem", "shaft Rz"), "shaft rz|rz hridele", "µm"),
    _of_press("friction", pgettext_lazy("typed in a problem", "friction"), "friction|(?:soucinitel )?treni|f|[µμ]"),
    _of_press(
        "smoothing", pgettext_lazy("typed in a problem", "smoothing"), "smoothing|vyhlazeni|ztrata presahu|g", "µm"
    ),
    _of_press("torque", pgettext_lazy("typed in a problem", "torque"), "torque|(?:kroutici )?moment|mk", "N·m"),
    _of_press("axial", pgettext_lazy("typed in a problem", "axial force"), "axial(?: force)?|osova sila|fa", "N"),
    _of_press("slip_safety", pgettext_lazy("typed in a problem", "safety"), "safety|bezpecnost|s"),
]
PRESS_FIT = NamedValues(
    HEADINGS["press_fit"],
    dict(_PRESS_WORDS),
    "q",
    ("length", "hub_outer"),
    lambda tables, name, code: tables.materials[code].name,
)

BEARING = NamedValues(
    HEADINGS["bearing_seat"],
    {
        "bore": Word(pgettext_lazy("typed in a problem", "bore"), "bore|dira|vnitrni prumer", read_length, "mm"),
        "shaft": Word(pgettext_lazy("typed in a problem", "shaft"), "shaft|hridel|cep"),
        "outer": Word(
            pgettext_lazy("typed in a problem", "outside"), "outside|outer|vnejsi(?: prumer)?", read_length, "mm"
        ),
        "housing": Word(pgettext_lazy("typed in a problem", "housing"), "housing|teleso|skrin"),
    },
)

KEYWAYS: dict[str, Text] = {
    "shaft": pgettext_lazy("where a keyway is", "shaft"),
    "hub": pgettext_lazy("where a keyway is", "hub"),
}
_TIGHTNESS_WORDS = {"free": "voln[ey]", "normal": "normalni|bezn[ey]", "close": "(?:tesn|pevn)[ey]"}
KEY = NamedValues(
    HEADINGS["parallel_key"],
    {
        "joint": Word(
            pgettext_lazy("typed in a problem", "joint"),
            "joint|spojeni|spoj|ulozeni",
            one_of(_TIGHTNESS_WORDS, TIGHTNESSES),
            stands_alone=True,
        ),
        "keyway": Word(
            pgettext_lazy("typed in a problem", "keyway in"),
            "keyway(?: in(?: the)?)?|drazka(?: v)?",
            one_of({"shaft": "shaft|hridel[ei]?", "hub": "hub|naboj[ei]?"}, KEYWAYS),
            stands_alone=True,
        ),
    },
    "diameter",
    shown=lambda tables, name, code: TIGHTNESSES[Tightness(code)] if name == "joint" else KEYWAYS[code],
)

_DEGREES = partial(read_within, unit="", least=1, greatest=359)
GENERAL = NamedValues(
    HEADINGS["general_tolerance"],
    {
        "length": Word(pgettext_lazy("typed in a problem", "length"), "length|delka", read_length, "mm"),
        "edge": Word(
            pgettext_lazy("typed in a problem", "chamfer"),
            "chamfer|radius|edge|zkoseni|srazeni|zaobleni|polomer",
            read_length,
            "mm",
        ),
        "angle": Word(
            pgettext_lazy("typed in a problem", "angle"), "angle|uhel", lambda text: _DEGREES(text.rstrip(" °")), "°"
        ),
        "other_leg": Word(
            pgettext_lazy("typed in a problem", "other leg"), "other leg|druhe rameno", read_length, "mm"
        ),
        "leg": Word(pgettext_lazy("typed in a problem", "leg"), "leg|rameno", read_length, "mm"),
    },
    "class",
)


def _gauge_query(line: str) -> Data:
    rest = line.partition(":")[2].strip() if HEADINGS["limit_gauge"].opens(line) else line
    query: Data = MEASURED_PARTS.query_of(rest) if ":" in rest else {"q": rest}
    return query


def _gauge_line(tables: Tables, query: Data) -> str:
    check_names(query, ("q", "feature", "measured"))
    text = MEASURED_PARTS.line_of(tables, query) if query.get("measured") else size_text(tables, query)
    return f"{HEADINGS['limit_gauge'].label}: {text}"


GAUGE = Notation(_gauge_query, _gauge_line)


def _wanted_query(pieces: list[str]) -> Data:
    """The subject, and the two limits as `choose_fit` takes them."""
    subject, *limits = pieces or [""]
    text = "; ".join(limits)
    left = wanted_line.BOUND.sub("", text).strip(" ;")
    if left:
        raise not_understood(left, [terms.extreme_symbol(name) for name in terms.QUANTITIES if "_" in name])
    wanted = wanted_line.wanted_in(text)
    return {"q": subject, "min": wanted.min_clearance_um, "max": wanted.max_clearance_um}


def _wanted_text(query: Data) -> str:
    return "; ".join(
        wanted_line.bounds_of(Wanted(*(read_quantity(text_in(query, end), "µm") for end in ("min", "max"))))
    )


def _mate_line(tables: Tables, query: Data) -> str:
    check_names(query, ("q", "feature", "min", "max"))
    return f"{HEADINGS['mating_part'].label}: {size_text(tables, query)}; {_wanted_text(query)}"


MATE = Notation(lambda line: _wanted_query(HEADINGS["mating_part"].pieces(line)), _mate_line)

_GROUPS = NamedValues(
    HEADINGS["selective_assembly"],
    {
        "groups": Word(pgettext_lazy("typed in a problem", "groups"), "groups|(?:pocet )?skupiny?|n", read_group_count),
        "group": Word(pgettext_lazy("typed in a problem", "group"), "group|skupina", read_group_count),
    },
    "q",
    ("groups",),
).notation


def _sorting_query(line: str) -> Data:
    if wanted_line.BOUND.search(line):
        return _wanted_query(HEADINGS["selective_assembly"].pieces(line))
    query: Data = _GROUPS.query_of(line)
    return query


def _sorting_line(tables: Tables, query: Data) -> str:
    if "groups" in query:
        return _GROUPS.line_of(tables, query)
    check_names(query, ("q", "min", "max"))
    return f"{HEADINGS['selective_assembly'].label}: {text_in(query, 'q')}; {_wanted_text(query)}"


SORTING = Notation(_sorting_query, _sorting_line)

_METHOD_WORDS = {
    Method.EQUAL_TOLERANCE: Word(
        pgettext_lazy("typed in a problem", "equal tolerances"), "equal tolerances?|stejne tolerance"
    ),
    Method.EQUAL_GRADE: Word(
        pgettext_lazy("typed in a problem", "equal grade"), "equal grade|stejny (?:tolerancni )?stupen(?: presnosti)?"
    ),
}
_STATISTICAL = Word(pgettext_lazy("typed in a problem", "statistical"), "statistical|rss|statisticky")
_WORST_CASE = "worst case|nejhorsi pripad"
_BOUGHT = Word(pgettext_lazy("typed in a problem", "bought"), "bought|nakupovany|koupeny")
_LINK = re.compile(r"(?P<name>[^\W\d]\w*) ?= ?(?P<size>[^()]+?) ?(?:\((?P<bought>[^()]*)\))?")


def _sharing_query(line: str) -> Data:
    closing, *pieces = HEADINGS["sharing_out"].pieces(line) or [""]
    query: Data = {"closing_tolerance_um": read_tolerance(re.sub(r"\AT ?= ?", "", closing)), "links": []}
    for piece in pieces:
        words = fold(piece)
        method = next((method for method, word in _METHOD_WORDS.items() if re.fullmatch(word.pattern, words)), None)
        if method:
            query["method"] = method.value
        elif re.fullmatch(f"{_STATISTICAL.pattern}|{_WORST_CASE}", words):
            query["statistical"] = not re.fullmatch(_WORST_CASE, words)
        else:
            query["links"].append(_link(piece, [link["name"] for link in query["links"]]))
    check_link_count(len(query["links"]))
    if "method" not in query:
        words = " / ".join(str(word.label) for word in _METHOD_WORDS.values())
        raise Refusal("missing", _("“%(name)s” is missing.") % {"name": words})
    return query


def _link(piece: str, taken: list[str]) -> Data:
    match = _LINK.fullmatch(piece)
    bought = value_after(_BOUGHT, match["bought"]) if match and match["bought"] else None
    if not match or (match["bought"] is not None and bought is None):
        examples = ["A = 20", f"B = 18 ({_BOUGHT.label} 120 µm)", *(word.label for word in _METHOD_WORDS.values())]
        raise not_understood(piece, [*examples, _STATISTICAL.label])
    link: Data = {"name": checked_name(match["name"], taken), "nominal_mm": read_length(match["size"])}
    return link | {"bought_um": read_tolerance(bought)} if bought else link


def _sharing_line(tables: Tables, query: Data) -> str:
    check_names(query, ("closing_tolerance_um", "links", "method", "statistical"))
    links: Any = query.get("links")
    if not isinstance(links, list) or not all(isinstance(link, dict) for link in links):
        raise unusable("links")
    method = text_in(query, "method", Method.EQUAL_TOLERANCE)
    if method not in list(Method):
        raise unusable("method")
    pieces = [f"{_figure(query, 'closing_tolerance_um', 'µm')} µm"]
    spare = spare_names([link.get("name") for link in links])
    for link in links:
        check_names(link, ("name", "nominal_mm", "bought_um"))
        bought = f" ({_BOUGHT.label} {_figure(link, 'bought_um', 'µm')} µm)" if link.get("bought_um") else ""
        pieces.append(f"{text_in(link, 'name', '') or next(spare)} = {_figure(link, 'nominal_mm', 'mm')}{bought}")
    pieces.append(str(_METHOD_WORDS[Method(method)].label))
    if query.get("statistical") in (True, "true"):
        pieces.append(str(_STATISTICAL.label))
    return f"{HEADINGS['sharing_out'].label}: {'; '.join(pieces)}"


def _figure(query: Data, name: str, unit: str) -> str:
    value: Decimal = read_quantity(text_in(query, name), unit)
    return number(value)


SHARING = Notation(_sharing_query, _sharing_line)
