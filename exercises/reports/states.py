"""Where an assignment stands as a whole."""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import pgettext_lazy

from exercises.marking.formats import Text
from exercises.models.assignments import Assignment, Mode, Shown
from exercises.models.classes import Membership
from exercises.reports.columns import Cell, Phase, columns_of
from exercises.services.standing import Standing, Status


class State(StrEnum):
    DRAFT = "draft"
    SCHEDULED = "scheduled"
    OPEN = "open"
    RUNNING = "running"
    CLOSED = "closed"
    RELEASED = "released"

    @property
    def label(self) -> Text:
        return _STATES[self][0]

    @property
    def sign(self) -> str:
        """So that no state is told by colour alone."""
        return _STATES[self][1]


_STATES: dict[State, tuple[Text, str]] = {
    State.DRAFT: (pgettext_lazy("assignment", "Draft"), "✎"),
    State.SCHEDULED: (pgettext_lazy("state of an assignment", "Scheduled"), "◷"),
    State.OPEN: (pgettext_lazy("state of an assignment", "Open"), "○"),
    State.RUNNING: (pgettext_lazy("state of an assignment", "Running"), "●"),
    State.CLOSED: (pgettext_lazy("state of an assignment", "Closed"), "■"),
    State.RELEASED: (pgettext_lazy("state of an assignment", "Released"), "✓"),
}


class Overview(NamedTuple):
    assignment: Assignment
    cells: Sequence[Cell]  # of the students who are in the class and expected to do it

    @property
    def phases(self) -> Counter[str]:
        return Counter(cell.phase for cell in self.cells)

    @property
    def state(self) -> State:
        assignment, phases = self.assignment, self.phases
        if not assignment.is_published:
            return State.DRAFT
        if phases[Phase.WRITING] and assignment.mode == Mode.TEST:
            return State.RUNNING
        if assignment.released:
            return State.RELEASED
        if not self.cells and not assignment.deadline_has_passed and not assignment.classroom.archived:
            return State.SCHEDULED if assignment.opens_at and assignment.opens_at > timezone.now() else State.OPEN
        if phases[Phase.WRITING] or phases[Phase.OPEN]:
            return State.OPEN
        return State.SCHEDULED if phases[Phase.COMING] else State.CLOSED

    @property
    def is_open(self) -> bool:
        """Whether somebody is working on it or could start, also after its results were released."""
        return self.state is State.OPEN or bool(self.writing or self.phases[Phase.OPEN])

    @property
    def writing(self) -> int:
        return self.phases[Phase.WRITING]

    @property
    def handed_in(self) -> int:
        return sum(cell.has_score for cell in self.cells)

    @property
    def unmarked(self) -> int:
        """The students who have a written answer waiting."""
        return sum(cell.waits for cell in self.cells)

    @property
    def may_be_writing(self) -> bool:
        return not self.assignment.on_paper and any(cell.phase != Phase.DONE for cell in self.cells)

    @property
    def waits_for_release(self) -> bool:
        assignment = self.assignment
        shown = (assignment.show_score, assignment.show_feedback, assignment.show_solution)
        is_over = self.state is State.CLOSED
        return is_over and Shown.RELEASED in shown and self.handed_in > 0 and not self.unmarked


def overviews(assignments: Iterable[Assignment], keep: bool = True) -> list[Overview]:
    listed = list(assignments)
    columns = columns_of([assignment for assignment in listed if assignment.is_published], keep)
    gone = Membership.objects.filter(classroom__in={each.classroom_id for each in listed}, left_at__isnull=False)
    left = set(gone.values_list("classroom_id", "student_id"))
    found = []
    for assignment in listed:
        cells = columns.get(assignment.pk, {}).values()
        present = [cell for cell in cells if (assignment.classroom_id, cell.student_id) not in left]
        found.append(Overview(assignment, [cell for cell in present if cell.status != Status.EXCUSED]))
    return found


def state_of(assignment: Assignment, standings: Sequence[Standing]) -> State:
    """For a page that has read the class's standings. While a test runs they tell it without another query."""
    if assignment.mode == Mode.TEST and any(standing.status is Status.WORKING for standing in standings):
        return State.RUNNING
    return overviews([assignment], keep=False)[0].state
