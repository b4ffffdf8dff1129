"""The rows of an export that are no students: teachers, a row of points, a test account."""

import re

from exercises.people.names import fold

_TEACHER = re.compile(
    r"teacher|instructor|trainer|tutor|manager|organi[sz]|\bhost\b|\bta\b|designer|observer|owner|"
    r"ucitel|vyucujici|lektor|spravce|manazer|vlastnik|lehrer|lehrkraft|dozent|nauczyciel|prowadzacy"
)
_STUDENT = re.compile(r"student|\bzak|ziak|schuler|teilnehmer|uczen")
# The words of each, in alphabetical order.
_MADE_BY_THE_SYSTEM = ("points possible", "student test", "student testovaci", "body mozne", "manual posting")


def is_teacher(position: str) -> bool:
    """
    >>> [is_teacher(text) for text in ("Trainer/in", "Učitel bez práva upravovat", "Presenter", "Student, Tutor")]
    [True, True, False, False]
    """
    folded = fold(position)
    return bool(_TEACHER.search(folded)) and not _STUDENT.search(folded)


def is_no_student(name: str) -> bool:
    """Canvas's „Points Possible“ and „Student, Test“, and the host as Zoom marks them."""
    folded = fold(name)
    return " ".join(sorted(re.findall(r"\w+", folded))) in _MADE_BY_THE_SYSTEM or folded.endswith("(host)")
