"""One size with written deviations: its limits, its tolerance and the grade that the tolerance falls in."""

from decimal import Decimal
from itertools import chain
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_size, store_size
from exercises.kinds.common.choosing import choose_size_mm, first_new
from exercises.kinds.common.written import round_size, round_step_um, sensible
from exercises.marking.grade_part import GradeQuestion
from exercises.marking.size_parts import LIMITS, TOLERANCE, SizeQuestions
from exercises.marking.task import Group, Solution, Task
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286.callout import designation
from fits.iso286.fit import Size
from fits.iso286.grades import grade_of, grades_at, match_grade
from fits.iso286.tables import Tables
from fits.solutions.size import size_steps

BETWEEN_GRADES = 2
COMMON_GRADES = tuple(map(str, range(6, 13)))


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    def draw() -> Size | None:
        nominal_mm = choose_size_mm(tables, settings, rng)
        step_um = round_step_um(tables, nominal_mm, rng)
        if settings.level == BETWEEN_GRADES:
            size = round_size(nominal_mm, step_um, rng)
            match = match_grade(tables, nominal_mm, size.tolerance_um) if size else None
            return size if match and match.grade and not match.exact else None
        widths_um = [grade.cell.value_um for grade in grades_at(tables, nominal_mm) if grade.name in COMMON_GRADES]
        width_um, edge_um = rng.choice(widths_um), Decimal(step_um * rng.randint(-2, 2))
        lower_um = rng.choice((edge_um, edge_um - width_um))
        return sensible(Size(nominal_mm, lower_um + width_um, lower_um))

    sizes: list[Size] = []
    for _index in range(settings.count):
        sizes.append(first_new(draw, sizes))
    return {"sizes": [store_size(size) | {"grade": grade_of(tables, size)} for size in sizes]}


def _group(tables: Tables, stored: Data, prefix: str) -> Group:
    size = load_size(stored)
    questions = SizeQuestions(tables, size, prefix)
    grade = GradeQuestion(questions, stored["grade"])
    return Group(
        designation(size),
        [*questions.parts((*LIMITS, *TOLERANCE)), grade.part()],
        lambda: Solution(size_steps(tables, size), zero_line_diagram(size)),
        lambda own_values: chain(questions.slips(own_values), grade.slips(own_values)),
    )


def task(tables: Tables, data: Data) -> Task:
    return Task(
        _("The deviations are written in mm. Give the limits of size, the tolerance in µm and the tolerance grade."),
        [_group(tables, stored, f"size{index}_") for index, stored in enumerate(data["sizes"], 1)],
        _(
            "Add each deviation, with its sign, to the nominal size. The tolerance is the difference of the limits. "
            "In the row of the size, find the finest grade whose IT is not smaller than it."
        ),
        lookups=[load_size(stored) for stored in data["sizes"]],
    )


KIND = Kind(
    "size_written",
    _("A size with written deviations"),
    _("Limits, tolerance and grade of a size whose deviations are given in figures."),
    "sizes",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm"),
    Settings(count=2),
    {1: _("The tolerance equals a grade"), BETWEEN_GRADES: _("The tolerance lies between grades")},
)
