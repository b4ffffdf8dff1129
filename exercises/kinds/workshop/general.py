"""General tolerances after ISO 2768-1: of a length, a chamfer and an angle."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.workshop.common import TOPIC, drawn, follows, gathered, numbered
from exercises.kinds.workshop.lines import GENERAL
from exercises.marking.formats import Minutes, PlusMinus, Quantity, Text
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, OwnValues, Part, Slip, Solution, Task
from fits.diagrams.workshop.general import general_diagram
from fits.iso286 import terms
from fits.iso286.general import ACCURACIES
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.workshop.general import general_steps
from fits.workshop.general import General, Subject, general_for

# Sizes from every row, with some on its upper bound.
_SIZES_MM = {
    Subject.LENGTH: "2 3 5 6 12 25 30 45 80 120 160 250 400 450 630 1000 1200 1600 2500",
    Subject.EDGE: "1 1.6 2 3 4 5 6 8 10 12",
    Subject.ANGLE: "8 10 16 25 40 50 63 80 120 160 250 400 450 500 600",
}
_ANGLES = (15, 20, 30, 45, 60, 75, 90, 120, 135)
_LOOK_UP_WEIGHT = 4  # the limits follow from any value at all
_LIMIT = Quantity("mm", places=1)
_TABLES = {Subject.LENGTH: "general", Subject.EDGE: "edges", Subject.ANGLE: "angles"}
_CLASS_HINT = _("This comes from another class. The class is the small letter after ISO 2768.")


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    def draw(index: int) -> Data:
        subject = Subject.LENGTH if settings.level != 2 else (Subject.EDGE, Subject.ANGLE)[index % 2]
        return _drawn(tables, subject, rng.choice(list(ACCURACIES)), rng)

    return drawn(settings, draw)


def _drawn(tables: Tables, subject: Subject, accuracy: str, rng: Random) -> Data:
    size_mm = Decimal(rng.choice(_SIZES_MM[subject].split()))
    problem = _stored(general_for(tables, subject, size_mm, accuracy))
    if subject is not Subject.ANGLE:
        return problem
    legs_mm = rng.sample([size_mm, size_mm * rng.choice((3, 4, 5))], 2)
    return problem | {"angle": str(rng.choice(_ANGLES)), "legs_mm": [f"{leg_mm:f}" for leg_mm in legs_mm]}


def _stored(found: General) -> Data:
    figures = {"size_mm": f"{found.size_mm:f}", "plus_minus": f"{found.plus_minus:f}"}
    return {"subject": found.subject.value, "class": found.accuracy} | figures


def _loaded(tables: Tables, problem: Data) -> General:
    found = general_for(tables, Subject(problem["subject"]), Decimal(problem["size_mm"]), problem["class"])
    return found._replace(plus_minus=Decimal(problem["plus_minus"]))


def _misread(tables: Tables, found: General, problem: Data) -> Iterator[tuple[Mistake, Decimal, Text]]:
    """Each slip with the value that it finds, and its own hint if it needs one."""
    subject, size_mm, accuracy = found.subject, found.size_mm, found.accuracy
    lookups = []
    if subject is Subject.EDGE:
        lookups.append((Mistake.WRONG_TABLE, Subject.LENGTH, size_mm, accuracy))
    if subject is Subject.ANGLE:
        lookups.append((Mistake.LONGER_LEG, subject, max(map(Decimal, problem["legs_mm"])), accuracy))
    if found.up_to_mm:
        lookups.append((Mistake.WRONG_ROW, subject, found.up_to_mm + 1, accuracy))
    lookups.append((Mistake.WRONG_ROW, subject, found.over_mm, accuracy))
    classes = list(ACCURACIES)
    for other in classes:
        if abs(classes.index(other) - classes.index(accuracy)) == 1:
            lookups.append((Mistake.WRONG_GRADE, subject, size_mm, other))
    for mistake, table, read_mm, column in lookups:
        with suppress(Refusal):
            hint = _CLASS_HINT if mistake is Mistake.WRONG_GRADE else ""
            yield mistake, general_for(tables, table, read_mm, column).plus_minus, hint


def _title(found: General, problem: Data) -> str:
    values = {"size": number(found.size_mm), "name": found.accuracy}
    if found.subject is Subject.LENGTH:
        return _("A length of %(size)s mm, ISO 2768-%(name)s") % values
    if found.subject is Subject.EDGE:
        return _("A chamfer or radius of %(size)s mm, ISO 2768-%(name)s") % values
    legs = " / ".join(number(Decimal(leg_mm)) for leg_mm in problem["legs_mm"])
    values |= {"angle": number(Decimal(problem["angle"])), "legs": legs}
    return _("An angle of %(angle)s° with legs of %(legs)s mm, ISO 2768-%(name)s") % values


def _group(tables: Tables, problem: Data, prefix: str) -> Group:
    found = _loaded(tables, problem)
    size_mm, is_angle = found.size_mm, found.subject is Subject.ANGLE
    if is_angle:
        deviation = Part(prefix + "minutes", _("permitted deviation ±, in minutes"), Minutes("′"), found.plus_minus)
    else:
        deviation = Part(prefix + "plus_minus_mm", _("permitted deviation ±"), PlusMinus("mm", 1), found.plus_minus)
    deviation.weight = _LOOK_UP_WEIGHT

    def limit_part(name: str, sign: int) -> Part:
        rules = follows(lambda own_mm: size_mm + sign * abs(own_mm), deviation)
        key_mm = size_mm + sign * found.plus_minus
        return Part(f"{prefix}general_{name}_mm", terms.QUANTITIES[name], _LIMIT, key_mm, rules=rules, origin=size_mm)

    limits = [] if is_angle else [limit_part("max", 1), limit_part("min", -1)]

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        for mistake, value, hint in _misread(tables, found, problem):
            yield Slip(mistake, {deviation.id: value}, hint=hint)
        if limits:
            yield Slip(Mistake.SWAPPED_LIMITS, {limits[0].id: limits[1].key, limits[1].id: limits[0].key})

    return Group(
        _title(found, problem),
        [deviation, *limits],
        lambda: Solution(general_steps(found), general_diagram(found)),
        slips,
    )


def task(tables: Tables, data: Data) -> Task:
    problems = data["problems"]
    # Lengths are always among them, so that choosing the table is a part of the task.
    needed = dict.fromkeys([Subject.LENGTH, *(Subject(problem["subject"]) for problem in problems)])
    return Task(
        _("The drawing gives no tolerance at these sizes. Find what its general tolerance allows."),
        [_group(tables, problem, prefix) for prefix, problem in numbered(problems)],
        _("Lengths, broken edges and angles each have a table. An angle’s row goes by its shorter leg."),
        other_tables={_TABLES[subject]: () for subject in needed},
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    accuracy = re.sub(r"(?i)\A(?:(?:[čc]sn )?iso ?2768 ?-? ?)?([fmcv])[hkl]?\Z", r"\1", query["class"]).lower()
    subjects = [subject for subject in Subject if subject in query]
    if len(subjects) != 1 or (Subject.ANGLE not in subjects and {"leg", "other_leg"} & query.keys()):
        raise Refusal("not_understood", str(_("Give one length, one chamfer, or one angle with its leg.")))
    if subjects[0] is not Subject.ANGLE:
        found = general_for(tables, subjects[0], query[subjects[0]], accuracy)
        if found.plus_minus >= found.size_mm:
            raise Refusal("no_answer", str(_("The deviation would be as large as the size. Choose a finer class.")))
        return Problem(_stored(found))
    GENERAL.require(query, "leg")
    legs_mm = [query[name] for name in ("leg", "other_leg") if name in query]
    problem = _stored(general_for(tables, Subject.ANGLE, min(legs_mm), accuracy))
    return Problem(problem | {"angle": f"{query['angle']:f}", "legs_mm": [f"{leg_mm:f}" for leg_mm in legs_mm]})


def _vary(variation: Variation, problem: Data) -> Data:
    """The class stays, and the size comes from a row with another value."""

    def draw() -> Data | None:
        new = _drawn(variation.tables, Subject(problem["subject"]), problem["class"], variation.rng)
        return new if new["plus_minus"] != problem["plus_minus"] else None

    return variation.until(draw)


KIND = Kind(
    "general_tolerance",
    _("General tolerances"),
    _("What ISO 2768-1 allows a length, a chamfer or an angle that has no tolerance of its own."),
    TOPIC,
    generate,
    task,
    ("level", "count"),
    Settings(count=4),
    {1: _("General tolerances of lengths"), 2: _("General tolerances of edges and angles")},
    max_count=8,
    givens=Givens(
        _read_given,
        _vary,
        gathered,
        _("ISO 2768: m; length 120\nISO 2768: m; chamfer 2\nISO 2768: c; angle 30; leg 40; other leg 150"),
        GENERAL.notation,
    ),
)
