"""What the teacher is told on a student's sheet: late answers, a total that hides work, a classmate's answers."""

from datetime import timedelta
from decimal import Decimal

import pytest

from exercises.kinds.registry import KINDS
from exercises.models.attempts import LateAnswers
from exercises.services.attempting import start
from exercises.services.deadlines import extend
from exercises.services.dealing import work_of
from exercises.services.overriding import override
from exercises.services.standing import standing_of
from exercises.tests.coursework import (
    client_of,
    clock_at,
    first_work,
    key_answers,
    new_assignment,
    new_class,
    save,
    submit,
)
from exercises.tests.marked_class import text_of

pytestmark = pytest.mark.usefixtures("tables")
MINUTE = timedelta(minutes=1)


class Desk:
    def __init__(self, assignment):
        self.work, self.teacher = first_work(assignment), assignment.classroom.teachers.get()
        self.prefix, self.client = assignment.tasks.get().prefix, client_of(self.teacher)
        self.results = f"/teach/assignments/{assignment.pk}/results/"
        self.sheet = f"{self.results}students/{self.work.student.pk}/"

    def send(self, attempt_id, **answers):
        fields = {self.prefix + name: text for name, text in answers.items()}
        address = f"/learn/attempts/{attempt_id}/save/"
        return client_of(self.work.student).post(address, fields | {"base": 1, "revision": 9, "tab": "phone"})

    def sees(self, address):
        return text_of(self.client.get(address))

    @property
    def points(self):
        return standing_of(self.work).score.points


@pytest.fixture
def timed_out():
    """A student who had saved one right answer when the time ran out."""
    desk = Desk(new_assignment(new_class(1), time_limit_minutes=10))
    desk.attempt = save(desk.work, {desk.prefix + "fit1_kind": "clearance"})
    with clock_at(desk.attempt.ends_at + MINUTE):
        yield desk


def test_late_answers_count_after_one_click_and_can_be_taken_back(timed_out):
    desk = timed_out
    reply = desk.send(desk.attempt.pk, fit1_kind="clearance", fit1_extreme_1="75", made_up="1")
    assert (reply.status_code, reply.json()["kept_late"], desk.points) == (409, True, 1)
    late = LateAnswers.objects.get()
    assert (late.answers, late.after_solution) == ({desk.prefix + "fit1_extreme_1": "75"}, False)
    assert "some answers arrived after the end" in desk.sees(desk.results)
    assert "Maximum clearance cmax – 75 Points 1 / 6 2 / 6" in desk.sees(desk.sheet)

    for _click in range(2):
        desk.client.post(desk.sheet, {"accept_late": late.stamp})
    assert (desk.points, "arrived after the end" in desk.sees(desk.results)) == (2, False)
    assert "Points 1 / 6 2 / 6 ✓ Accepted: Věra Králová" in desk.sees(desk.sheet)
    desk.client.post(desk.sheet, {"take_back_late": late.stamp})
    assert (desk.points, LateAnswers.objects.get().accepted_at) == (1, None)


def test_the_teacher_accepts_only_what_they_saw_and_is_told_of_a_shown_solution(timed_out):
    desk = timed_out
    desk.send(desk.attempt.pk, fit1_extreme_1="<b>7")
    seen = LateAnswers.objects.get().stamp
    assert "<b>7" not in desk.client.get(desk.sheet).text
    with clock_at(desk.attempt.ends_at + 2 * MINUTE):
        client_of(desk.work.student).get(f"/learn/assignments/{desk.work.assignment_id}/")
        desk.send(desk.attempt.pk, fit1_extreme_1="<b>7")
        assert LateAnswers.objects.get().stamp == seen
        desk.send(desk.attempt.pk, fit1_extreme_2="25")
        page = text_of(desk.client.post(desk.sheet, {"accept_late": seen}, follow=True))
        assert ("have changed" in page, "The solution had been shown by then" in page, desk.points) == (True, True, 1)
        assert len(LateAnswers.objects.get().answers) == 2


def test_more_time_takes_late_answers_into_the_attempt(timed_out):
    desk = timed_out
    desk.send(desk.attempt.pk, fit1_extreme_1="75")
    extend(desk.work, desk.teacher, extra_minutes=5)
    attempt = standing_of(desk.work).open_attempt
    assert (sorted(attempt.answers.values()), attempt.revision) == (["75", "clearance"], 2)
    assert not LateAnswers.objects.exists()


def test_corrections_typed_offline_are_kept_though_their_attempt_was_withdrawn():
    desk = Desk(new_assignment(time_limit_minutes=10, max_attempts=2))
    submit(desk.work.assignment, desk.work.student, fit1_extreme_1="777")
    second = start(desk.work)
    with clock_at(second.ends_at):
        assert len(standing_of(desk.work).attempts) == 1
        assert desk.send(second.pk, fit1_extreme_1="75").json()["kept_late"]
        desk.client.post(desk.sheet, {"accept_late": LateAnswers.objects.get().stamp})
        assert desk.points == 6


def test_nothing_is_kept_after_the_students_own_hand_in():
    desk = Desk(new_assignment())
    attempt = submit(desk.work.assignment, desk.work.student, fit1_extreme_1="777").counted
    assert not desk.send(attempt.pk, fit1_extreme_1="75").json()["kept_late"]
    assert not LateAnswers.objects.exists()


def test_a_form_without_the_script_is_kept_too():
    desk = Desk(new_assignment(time_limit_minutes=10))
    attempt, student = start(desk.work), client_of(desk.work.student)
    address = f"/learn/attempts/{attempt.pk}/"
    form = {"token": student.get(address).context["token"], "base": 0, desk.prefix + "fit1_extreme_1": "75"}
    with clock_at(attempt.ends_at):
        assert 'id="kept-late" role="status">' in student.post(address, form, follow=True).text
        desk.client.post(desk.sheet, {"accept_late": LateAnswers.objects.get().stamp})
        assert (desk.points, standing_of(desk.work).score.late) == (1, False)


def test_a_zero_for_missing_work_that_hides_a_later_sitting_is_pointed_out():
    desk = Desk(new_assignment())
    override(desk.work, None, Decimal(0), desk.teacher, "Missing")
    assert "hides" not in desk.sees(desk.results)
    extension = f"/teach/assignments/{desk.work.assignment_id}/extension/{desk.work.student.pk}/"
    assert "It wins over any new work" in desk.sees(extension)
    submit(desk.work.assignment, desk.work.student)
    assert "hides later work" in desk.sees(desk.results)
    assert "which earns 6 / 6" in desk.sees(desk.sheet)
    desk.client.post(desk.sheet, {"restore_total": ""})
    assert (desk.points, "hides" in desk.sees(desk.results)) == (6, False)


def test_a_total_set_for_work_that_the_teacher_saw_hides_only_what_comes_after():
    desk = Desk(new_assignment(max_attempts=2))
    submit(desk.work.assignment, desk.work.student, fit1_extreme_1="777")
    override(desk.work, None, Decimal(3), desk.teacher, "Copied")
    assert not standing_of(desk.work).total_hides_later_work
    assert submit(desk.work.assignment, desk.work.student).total_hides_later_work


def test_a_classmates_answers_are_pointed_out_to_the_teacher_alone():
    assignment = new_assignment(tasks=[("fit_steps", KINDS["fit_steps"].defaults.updated({"count": 3}), 11)])
    desk, neighbour = Desk(assignment), work_of(assignment, assignment.classroom.register()[1].pk)
    submit(assignment, desk.work.student, key_answers(neighbour))
    submit(assignment, neighbour.student)
    assert f"the right ones for the variant of: {neighbour.student}" in desk.sees(desk.sheet)
    assert "the right ones" not in desk.sees(f"{desk.results}students/{neighbour.student.pk}/")
    assert (
        neighbour.student.family_name
        not in client_of(desk.work.student).get(f"/learn/assignments/{assignment.pk}/").text
    )


def test_changing_the_rule_shows_whose_grade_changes_first():
    settings = KINDS["size_by_class"].defaults.updated({"count": 1, "sizes_mm": ["45"], "classes": ["f7"]})
    desk = Desk(new_assignment(tasks=[("size_by_class", settings, 5)], marking_rule="release_1"))
    made_up = {"upper_um": "1", "lower_um": "-24", "max_mm": "45.001", "min_mm": "44.976", "tolerance_um": "25"}
    submit(
        desk.work.assignment, desk.work.student, {f"{desk.prefix}size1_{name}": text for name, text in made_up.items()}
    )
    assert (desk.points, "keeps the lenient rule" in desk.sees(desk.results)) == (4, True)
    address, form = desk.results + "mark-again/", {f"points_{desk.work.assignment.tasks.get().pk}": 5}
    assert "Nobody's score changes" in text_of(desk.client.post(address, form))
    preview = desk.client.post(address, form | {"marking_rule": "believable"})
    assert ("4 → 1 80 % → 20 % 2 → 5" in text_of(preview), desk.points) == (True, 4)
    desk.client.post(address, form | {"marking_rule": "believable", "confirm": preview.context["preview"]["stamp"]})
    assert (desk.points, "keeps the lenient rule" in desk.sees(desk.results)) == (1, False)
    assert "now earns: Only after a believable slip" in desk.sees(address)
