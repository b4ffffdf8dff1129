import json
from datetime import timedelta
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from exercises.marking.scoring import WHOLE_TASK
from exercises.models.assignments import Mode
from exercises.models.corrections import VoidedPart
from exercises.reports.gradebook import Gradebook
from exercises.reports.results import Result
from exercises.services.attempting import start
from exercises.services.remarking import Remarking
from exercises.services.standing import standing_of
from exercises.tests.coursework import TWO_FITS, client_of, first_work, new_assignment, new_class, submit
from exercises.tests.own_tasks import WRITTEN

pytestmark = pytest.mark.usefixtures("tables")


def set_up(students=2, tasks=(TWO_FITS, WRITTEN), **policy):
    assignment = new_assignment(new_class(students), tasks, **policy)
    return assignment, client_of(assignment.classroom.teachers.get()), assignment.classroom.register()


def queue(assignment):
    return reverse("written_queue", args=[assignment.pk])


def mark_next(teacher, assignment, points, comment=""):
    page = teacher.get(queue(assignment)).context
    return teacher.post(page["place"].address, {"points": points, "comment": comment, "revision": page["revision"]})


def result(assignment):
    return Result(standing_of(first_work(assignment)))


def exported(teacher, assignment):
    """The first student's line in each export."""
    files = [
        ("results_csv", assignment.pk),
        ("results_moodle", assignment.pk),
        ("gradebook_csv", assignment.classroom_id),
    ]
    return [teacher.get(reverse(name, args=[pk])).text.splitlines()[1].split("example.org,")[1] for name, pk in files]


def test_there_is_no_grade_until_the_answer_is_marked():
    assignment, teacher, (student, _other) = set_up()
    student.email = "a@example.org"
    student.save()
    submit(assignment, student, written="Because.")
    own_page = reverse("learn_assignment", args=[assignment.pk])
    page = client_of(student).get(own_page)
    assert (page.context["grade"], page.context["score"].points, "not final" in page.text) == (None, 6, True)
    results, moodle, gradebook = exported(teacher, assignment)
    assert (results.startswith("Handed in,6,10,,,not final,6,,"), moodle, gradebook) == (True, "-", ",,,,0,")
    assert "Written answers to mark: 1." in teacher.get(reverse("results", args=[assignment.pk])).text

    assert mark_next(teacher, assignment, "2,5", "Say <why>.").url == reverse("results", args=[assignment.pk])
    page = client_of(student).get(own_page)
    assert (page.context["grade"], page.context["score"].points, "not final" in page.text) == (2, Decimal("8.5"), False)
    assert "Say &lt;why&gt;." in page.text
    assert exported(teacher, assignment)[1:] == ["85", "85,2,85,2,0,2"]
    data = json.loads(teacher.get(reverse("student_export", args=[assignment.classroom_id, student.pk])).text)
    assert data["assignments"][0]["written_marks"][0]["comment"] == "Say <why>."


def test_the_overall_grade_waits_too():
    assignment, _teacher, (student,) = set_up(1)
    submit(new_assignment(assignment.classroom), student)
    submit(assignment, student, written="Because.")
    record = Gradebook(assignment.classroom).records[0]
    assert (record.percent, record.grade) == (100, None)


def test_a_blank_or_voided_answer_needs_no_marking():
    assignment, _teacher, (first, second) = set_up()
    assert Result(submit(assignment, first, written="")).grade == 3
    submit(assignment, second, written="Because.")
    VoidedPart.objects.create(task=assignment.tasks.last(), part_id=WHOLE_TASK)
    assert [record.grade for record in Gradebook(assignment.classroom).records] == [1, 1]


def test_the_queue_takes_a_question_at_a_time_and_offers_comments_again():
    assignment, teacher, students = set_up(tasks=[WRITTEN, WRITTEN])
    for student in students:
        submit(assignment, student, written=f"By {student.pk}")
    seen = []
    for points in ("1", "2", "3", "4"):
        page = teacher.get(queue(assignment)).context
        seen.append((page["place"].number, page["place"].answer.standing.student, page["comments"]))
        mark_next(teacher, assignment, points, "Too short")
    assert [place[:2] for place in seen] == [(1, students[0]), (1, students[1]), (2, students[0]), (2, students[1])]
    assert seen[1][2] == [("Too short", 1)]


def test_a_mark_stays_with_the_words_that_it_was_given_for():
    assignment, teacher, (student,) = set_up(1, max_attempts=3)
    submit(assignment, student, written="Because.", fit1_extreme_1="1")
    mark_next(teacher, assignment, "4")
    submit(assignment, student, written=" Because.\n")
    assert result(assignment).percent == 100
    submit(assignment, student, written="Nonsense", fit1_extreme_1="1")
    assert result(assignment).waits
    mark_next(teacher, assignment, "0")
    assert result(assignment).percent == 100


def test_a_mark_survives_marking_again_follows_the_points_and_bears_the_late_penalty():
    now = timezone.now()
    late = {"due_at": now - timedelta(hours=1), "late_until": now + timedelta(hours=1), "late_penalty_percent": 50}
    assignment, teacher, (student,) = set_up(1, [WRITTEN], **late)
    submit(assignment, student, written="Because.")
    mark_next(teacher, assignment, "3")
    Remarking(assignment, {assignment.tasks.get().pk: Decimal(8)}, set()).apply(assignment.classroom.teachers.get(), "")
    assert result(assignment).score.points == 3


def test_a_second_tab_does_not_overwrite_and_too_many_points_are_refused():
    assignment, teacher, (student,) = set_up(1)
    submit(assignment, student, written="Because.")
    old = teacher.get(queue(assignment)).context
    assert "from 0 to 4" in mark_next(teacher, assignment, "5", "Kept").text
    mark_next(teacher, assignment, "4")
    assert teacher.post(old["place"].address, {"points": "1", "revision": old["revision"]}).status_code == 409
    assert result(assignment).percent == 100


def test_a_written_answer_has_its_own_limit():
    assignment, _teacher, (student,) = set_up(1)
    attempt, (fits, written) = start(first_work(assignment)), assignment.tasks.all()

    def save(name, text):
        form = {"base": 0, "revision": 1, "tab": "a", name: text}
        return client_of(student).post(reverse("attempt_save", args=[attempt.pk]), form).status_code

    assert save(fits.prefix + "fit1_extreme_1", "1" * 41) == save(written.prefix + "written", "ž" * 2001) == 422
    assert save(written.prefix + "written", "ž\r\n" * 1000) == 200


def test_on_paper_the_teacher_types_the_points_of_a_written_answer():
    assignment, teacher, (student,) = set_up(1, mode=Mode.PAPER)
    (fits, written), address = assignment.tasks.all(), reverse("paper_entry", args=[assignment.pk, student.pk])
    teacher.post(address, {fits.prefix + "fit1_kind": "clearance", f"points{written.pk}": "3"})
    assert (result(assignment).score.points, result(assignment).waits) == (4, False)
    assert f'name="points{written.pk}" value="3"' in teacher.get(address).text
