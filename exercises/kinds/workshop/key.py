"""A parallel key and the width of its keyway. The depths are never asked: DIN and Czech handbooks differ on them."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import choose_size_mm
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.workshop.common import SIZE_SETTINGS, TOPIC, drawn, gathered, joined, numbered
from exercises.kinds.workshop.lines import KEY, KEYWAYS
from exercises.marking.fit_parts import FitQuestions
from exercises.marking.formats import Quantity
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import DEVIATIONS, LIMITS, SizeQuestions
from exercises.marking.task import Group, OwnValues, Part, Slip, Solution, Task, Values
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286.fit import Size
from fits.iso286.limits import class_size, handbook_rounded
from fits.iso286.numbers import number, um_to_mm
from fits.iso286.reading import read_length
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.fit import kind_step
from fits.solutions.size import limit_lines
from fits.solutions.steps import Step
from fits.solutions.workshop.parts import extremes_step, key_size_step, key_width_step, keyway_step
from fits.workshop.keys import KEY_CLASS, KeyJoint, Tightness, key_joint, key_row

_WHOLE_MM = Quantity("mm")
_QUESTIONS = {1: "limits", 2: "fit"}
_LEVELS = {1: _("A key and its keyway"), 2: _("The fit of a key")}
_PROMPTS = {
    "limits": _("Choose the key for the shaft, and find the limits of the keyway’s width."),
    "fit": _("Choose the key for the shaft, and find its fit in the keyway."),
}
_TEXTS = {
    "shaft": _("The keyway in the shaft is %(keyway)s wide, and the key %(key)s."),
    "hub": _("The keyway in the hub is %(keyway)s wide, and the key %(key)s."),
}


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    def draw(index: int) -> Data:
        joint = key_joint(tables, choose_size_mm(tables, settings, rng), rng.choice(list(Tightness)))
        return _stored(joint, [rng.choice(list(KEYWAYS))], _QUESTIONS.get(settings.level, "limits"))

    return drawn(settings, draw)


def _stored(joint: KeyJoint, places: list[str], question: str) -> Data:
    shared = {"question": question, "diameter_mm": f"{joint.diameter_mm:f}", "joint": joint.tightness.value}
    shared["height_mm"] = f"{joint.row.height_mm:f}"
    fits = {"shaft": joint.in_shaft, "hub": joint.in_hub}
    return {"keyways": [shared | {"place": place, "fit": store_fit(fits[place])} for place in places]}


def _looked_up_at(tables: Tables, size: Size, nominal_mm: Decimal) -> Size | None:
    with suppress(Refusal):
        return class_size(tables, nominal_mm, size.tolerance_class) if size.tolerance_class else None
    return None


def _following_the_width(tables: Tables, questions: SizeQuestions, names: tuple[str, ...], width: Part) -> list[Part]:
    """After a wrong key, its width is the nominal size of all the rest."""

    def for_own_width(name: str, as_printed: bool, values: Values) -> Decimal | None:
        own_mm = Decimal(values[width.id])
        if own_mm == width.key or not any(row.width_mm == own_mm for row in tables.parallel_keys):
            return None
        if name in LIMITS:
            return own_mm + um_to_mm(Decimal(values[questions.prefix + DEVIATIONS[LIMITS.index(name)]]))
        size = _looked_up_at(tables, questions.size, own_mm)
        value_um: Decimal | None = getattr((as_printed and size and handbook_rounded(size)) or size, name, None)
        return value_um

    parts = questions.parts(names)
    for part in parts:
        name = part.id.removeprefix(questions.prefix)
        part.rules = [*part.rules, partial(for_own_width, name, False), partial(for_own_width, name, True)]
    return parts


def _group(tables: Tables, stored: Data, prefix: str) -> Group:
    fit, diameter_mm = load_fit(stored["fit"]), Decimal(stored["diameter_mm"])
    questions, asks_fit = FitQuestions(tables, fit, prefix), stored["question"] == "fit"
    width = Part(prefix + "width_mm", _("width of the key"), _WHOLE_MM, fit.nominal_mm, "b")
    height = Part(prefix + "height_mm", _("height of the key"), _WHOLE_MM, Decimal(stored["height_mm"]), "h")
    if asks_fit:
        keyway = _following_the_width(tables, questions.hole, DEVIATIONS, width)
        key = _following_the_width(tables, questions.shaft, DEVIATIONS, width)
        of_fit = questions.parts()
        parts = [width, *keyway, *key, *of_fit]
        shown = [width.id, *questions.hole.ids(DEVIATIONS), *questions.shaft.ids(DEVIATIONS)]
        shown += [part.id for part in of_fit]
        headings = {shown[1]: _("keyway"), shown[3]: _("key")}
    else:
        parts = [width, height, *_following_the_width(tables, questions.hole, (*DEVIATIONS, *LIMITS), width)]
        shown = [width.id, height.id, *questions.hole.ids((*DEVIATIONS, *LIMITS))]
        headings = {shown[2]: _("keyway")}

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        index = tables.parallel_keys.index(key_row(tables, diameter_mm))
        for row in (*tables.parallel_keys[index + 1 : index + 2], *tables.parallel_keys[max(index - 1, 0) : index]):
            yield Slip(Mistake.WRONG_ROW, {width.id: row.width_mm, height.id: row.height_mm}, costs_once=True)
        yield from questions.slips(own_values) if asks_fit else questions.hole.slips(own_values)
        for as_printed in (False, True):
            values: dict[str, Decimal] = {}
            for asked in (questions.hole, questions.shaft):
                if size := _looked_up_at(tables, asked.size, diameter_mm):
                    size = (as_printed and handbook_rounded(size)) or size
                    values |= {asked.prefix + name: getattr(size, name) for name in DEVIATIONS}
            yield Slip(Mistake.DIAMETER_FOR_WIDTH, values, separately=True, costs_once=True)

    def solution() -> Solution:
        joint = key_joint(tables, diameter_mm, Tightness(stored["joint"]))
        steps = [key_size_step(joint), keyway_step(tables, fit, stored["place"] == "hub")]
        keyway, key = _("keyway"), _("key")
        zones = [f"{keyway} {fit.hole.tolerance_class}", f"{key} {fit.shaft.tolerance_class}"]
        if not asks_fit:
            steps.append(Step(str(_("Limits of size")), limit_lines(fit.hole)))
            return Solution(steps, zero_line_diagram(fit.hole, headings=zones[:1]))
        steps += [key_width_step(tables, fit), kind_step(fit), extremes_step(str(_("Extremes")), fit)]
        return Solution(steps, zero_line_diagram(fit, headings=zones))

    return Group(
        _("A key for a shaft of Ø%(size)s mm") % {"size": number(diameter_mm)},
        parts,
        solution,
        slips,
        _TEXTS[stored["place"]] % {"keyway": fit.hole.tolerance_class, "key": KEY_CLASS},
        shown_order=shown,
        headings=headings,
    )


def task(tables: Tables, data: Data) -> Task:
    keyways = [one for problem in data["problems"] for one in problem["keyways"]]
    lookups = []
    for stored in keyways:
        fit = load_fit(stored["fit"])
        lookups += [fit.hole, fit.shaft] if stored["question"] == "fit" else [fit.hole]
    return Task(
        joined(_PROMPTS[stored["question"]] for stored in keyways),
        [_group(tables, stored, prefix) for prefix, stored in numbered(keyways)],
        _("The shaft’s diameter only chooses the key. The keyway is a hole and the key a shaft, both of the size b."),
        lookups=lookups,
        other_tables={"keys": [Decimal(stored["diameter_mm"]) for stored in keyways]},
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    joint = key_joint(tables, read_length(query["diameter"]), Tightness(query.get("joint", Tightness.NORMAL)))
    places = [query["keyway"]] if "keyway" in query else list(KEYWAYS)
    warnings = () if "joint" in query else (str(_("No kind of joint is given, so a normal one is taken.")),)
    return Problem(_stored(joint, places, _QUESTIONS.get(settings.level, "limits")), warnings)


def _vary(variation: Variation, problem: Data) -> Data:
    tables, first = variation.tables, problem["keyways"][0]

    def draw() -> Data | None:
        diameter_mm = choose_size_mm(tables, variation.settings, variation.rng)
        joint = key_joint(tables, diameter_mm, Tightness(first["joint"]))
        if joint.in_shaft.shaft.tolerance_um == load_fit(first["fit"]).shaft.tolerance_um:
            return None
        return _stored(joint, [one["place"] for one in problem["keyways"]], first["question"])

    return variation.until(draw)


KIND = Kind(
    "parallel_key",
    _("Keys"),
    _("The key for a shaft, and the tolerance and the fit of its keyway."),
    TOPIC,
    generate,
    task,
    SIZE_SETTINGS,
    Settings(min_size_mm=7, max_size_mm=160),
    _LEVELS,
    max_count=4,
    givens=Givens(
        _read_given,
        _vary,
        gathered,
        _("key: 45; normal; shaft\nkey: 28; free; hub\nkey: 110; hub"),
        KEY.notation,
        ("level",),
    ),
)
