"""Terms and symbols: find each dimension on a picture, then match meanings to terms."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import cycle, islice
from random import Random
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings
from exercises.kinds.pictures.lettered import BASE, ZERO, Arrow, Zones, lettered_diagram
from exercises.kinds.terms.glossary import FIT_FAMILIES, SIZE_FAMILIES, TERMS
from exercises.marking.formats import Choice
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Part, Slip, Solution, Task
from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.fit import EXTREME_NAMES, is_loosest, kind_of
from fits.iso286.tables import Tables
from fits.solutions.steps import Step

LETTERS = "klmnpqrs"  # none of them is a symbol, as D and T are
OPTIONS = "abcd"
# In px above the zero line. No edge lies on that line or level with another, so that every arrow has a length.
SIZE_ZONES = ((70, 28), (-28, -70), (44, -28), (28, -44))
FIT_ZONES = (
    ((70, 26), (-26, -60)),
    ((110, 78), (52, 26)),
    ((-26, -60), (66, 26)),
    ((56, 26), (116, 84)),
    ((56, -28), (86, 28)),
    ((28, -56), (-28, -88)),
)
SWAPS = {
    Mistake.SWAPPED_LIMITS: (("upper", "lower"), ("max", "min")),
    Mistake.SWAPPED_FEATURE: (("hole", "shaft"),),
}
SWAP_HINTS = {
    Mistake.SWAPPED_LIMITS: _(
        "These two changed places. Upper means higher up in the picture, even below the zero line."
    ),
    Mistake.SWAPPED_FEATURE: _(
        "These two changed places. Capital symbols belong to the hole, small ones to the shaft."
    ),
}


class Dimension(NamedTuple):
    term: str  # a key of `TERMS`
    symbol: str
    first: str  # the level at each end of its arrow
    second: str


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    zones: Zones
    if settings.level == 1:
        zones, families = {rng.choice(list(Feature)): rng.choice(SIZE_ZONES)}, SIZE_FAMILIES
    else:
        zones, families = dict(zip(Feature, rng.choice(FIT_ZONES), strict=True)), FIT_FAMILIES
    names = list(_dimensions(zones))
    # The families take turns, so that a term is asked twice only when all have been.
    shuffled = [rng.sample(family, len(family)) for family in rng.sample(families, len(families))]
    turns = [(family[turn], family) for turn in range(len(families[0])) for family in shuffled]
    return {
        "zones": {feature.value: list(edges) for feature, edges in zones.items()},
        "arrows": rng.sample(names, len(names)),
        "questions": [
            {"term": term, "options": rng.sample(family, len(family))}
            for term, family in islice(cycle(turns), settings.count)
        ],
    }


def _dimensions(zones: Zones) -> dict[str, Dimension]:
    found: dict[str, Dimension] = {}
    for feature in zones:
        symbols, upper, lower = terms.symbols(feature), f"{feature}_upper", f"{feature}_lower"
        ends = {"upper": (ZERO, upper), "lower": (ZERO, lower), "tolerance": (lower, upper)}
        if len(zones) == 1:
            ends = {"nominal": (BASE, ZERO), "max": (BASE, upper), "min": (BASE, lower)} | ends
        found |= {f"{feature}_{term}": Dimension(term, getattr(symbols, term), *ends[term]) for term in ends}
    if len(zones) == 2:
        hole, shaft = zones[Feature.HOLE], zones[Feature.SHAFT]
        for name in EXTREME_NAMES[kind_of(Decimal(hole[0] - shaft[1]), Decimal(hole[1] - shaft[0]))]:
            loosest = is_loosest(name)
            edges = ("hole_upper", "shaft_lower") if loosest else ("hole_lower", "shaft_upper")
            found[name] = Dimension(name, terms.extreme_symbol(name), *edges)
    return found


def _swap_slips(part_ids: Mapping[str, str], keys: Mapping[str, str]) -> Iterator[Slip]:
    """Two dimensions, each given the other's letter."""
    for mistake, swaps in SWAPS.items():
        for word, opposite in swaps:
            for name in keys:
                other = name.replace(word, opposite)
                if other != name and other in keys:
                    yield Slip(
                        mistake, {part_ids[name]: keys[other], part_ids[other]: keys[name]}, hint=SWAP_HINTS[mistake]
                    )


def _picture_group(zones: Zones, order: Sequence[str]) -> Group:
    dimensions = _dimensions(zones)
    keys = dict(zip(order, LETTERS, strict=False))
    part_ids = {name: f"dimension{index}" for index, name in enumerate(dimensions, 1)}
    letters = Choice({letter: letter.upper() for letter in keys.values()})
    # With one size the names are given and teach the symbols; with a fit the symbols have to be known.
    labels = {name: TERMS[one.term].name if len(zones) == 1 else _("dimension") for name, one in dimensions.items()}
    parts = [
        Part(part_ids[name], f"{labels[name]} {one.symbol}", letters, keys[name]) for name, one in dimensions.items()
    ]
    arrows = [Arrow(keys[name].upper(), dimensions[name].first, dimensions[name].second) for name in order]

    def solution() -> Solution:
        steps = [
            Step(f"{keys[name].upper()}: {TERMS[one.term].name} {one.symbol}", explanation=str(TERMS[one.term].meaning))
            for name, one in dimensions.items()
        ]
        named = [arrow._replace(label=dimensions[name].symbol) for name, arrow in zip(order, arrows, strict=True)]
        return Solution(steps, lettered_diagram(zones, named))

    return Group(
        _("Dimensions in the picture"),
        parts,
        solution,
        lambda own_values: _swap_slips(part_ids, keys),
        picture=lambda: lettered_diagram(zones, arrows),
    )


def _meanings_group(questions: Sequence[Data]) -> Group:
    parts = [
        Part(
            f"term{index}",
            TERMS[question["term"]].meaning,
            Choice({letter: TERMS[code].name for letter, code in zip(OPTIONS, question["options"], strict=True)}),
            OPTIONS[question["options"].index(question["term"])],
        )
        for index, question in enumerate(questions, 1)
    ]

    def solution() -> Solution:
        return Solution([Step(part.printed_key.capitalize(), explanation=str(part.label)) for part in parts])

    return Group(_("Which term is described?"), parts, solution)


def task(tables: Tables, data: Data) -> Task:
    # A database may store the keys of JSON in another order, and the hole must come first.
    zones = {feature: data["zones"][feature] for feature in Feature if feature in data["zones"]}
    return Task(
        _("Find each dimension in the picture, then choose the term for each description."),
        [_picture_group(zones, data["arrows"]), _meanings_group(data["questions"])],
        _(
            "See where each arrow starts and ends. A deviation starts on the zero line, and a tolerance spans one "
            "zone. Capital symbols belong to the hole, small ones to the shaft."
        ),
        template="exercises/terms.html",
    )


KIND = Kind(
    "terms",
    _("Terms and symbols"),
    _("Name the dimensions in a picture, and match terms to their meanings."),
    "terms",
    generate,
    task,
    ("level", "count"),
    Settings(count=4),
    {1: _("One size"), 2: _("A fit, by its symbols")},
    max_count=16,
    always_asked=("dimension",),
)
