"""The part that asks for the grade of a size with written deviations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import Name
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import SizeQuestions
from exercises.marking.task import OwnValues, Part, Slip, Values
from fits.iso286.classes import GRADES
from fits.iso286.grades import GradeMatch, match_grade
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain

FINER_HINT = _("This grade is too fine for the tolerance. Take the finest grade whose IT is not smaller than it.")
COARSER_HINT = _(
    "A finer grade is still wide enough. Take the finest grade whose IT is not smaller than the tolerance."
)


def read_grade(text: str) -> str:
    """
    >>> read_grade("it 7"), read_grade("11"), read_grade("IT01")
    ('IT7', 'IT11', 'IT01')
    """
    grade = re.sub(r"(?i)\AIT[ -]?", "", plain(text))
    if grade not in GRADES:
        raise Refusal("unknown_grade", str(_("Type a grade from IT01 to IT18.")))
    return "IT" + grade


GRADE = Name(read_grade)


@dataclass(frozen=True)
class GradeQuestion:
    """The part's id is the size's prefix and `grade`. It follows from the student's own tolerance."""

    questions: SizeQuestions
    grade: str

    @property
    def part_id(self) -> str:
        return self.questions.prefix + "grade"

    def part(self) -> Part:
        return Part(self.part_id, _("tolerance grade"), GRADE, "IT" + self.grade, "IT", rules=[self._follow])

    def slips(self, own_values: OwnValues) -> Iterator[Slip]:
        tables, nominal_mm = self.questions.tables, self.questions.size.nominal_mm
        grade, finer, _exact = self._match(own_values.filled, nominal_mm)
        if not grade:
            return
        wrong_grades = []
        if finer:
            wrong_grades.append(Slip(Mistake.WRONG_GRADE, {self.part_id: "IT" + finer.name}, hint=FINER_HINT))
        if grade.name != GRADES[-1]:
            coarser = GRADES[GRADES.index(grade.name) + 1]
            wrong_grades.append(Slip(Mistake.WRONG_GRADE, {self.part_id: "IT" + coarser}, hint=COARSER_HINT))
        wrong_rows = []
        for read_mm in (grade.cell.up_to_mm + 1, grade.cell.over_mm):
            if 0 < read_mm <= tables.bounds_mm[-1]:
                read = self._match(own_values.filled, Decimal(read_mm)).grade
                if read:
                    wrong_rows.append(Slip(Mistake.WRONG_ROW, {self.part_id: "IT" + read.name}))
        # The next row mostly gives the next grade. Only a size on the boundary makes the row the likelier cause.
        if nominal_mm == grade.cell.up_to_mm:
            yield from [*wrong_rows[:1], *wrong_grades, *wrong_rows[1:]]
        else:
            yield from [*wrong_grades, *wrong_rows]

    def _match(self, values: Values, nominal_mm: Decimal) -> GradeMatch:
        tolerance_um = Decimal(values.get(self.questions.prefix + "tolerance_um", self.questions.size.tolerance_um))
        if not tolerance_um:
            return GradeMatch(None, None, False)
        return match_grade(self.questions.tables, nominal_mm, abs(tolerance_um))

    def _follow(self, values: Values) -> str | None:
        grade = self._match(values, self.questions.size.nominal_mm).grade
        return "IT" + grade.name if grade else None
