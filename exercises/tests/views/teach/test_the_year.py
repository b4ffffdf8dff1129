"""Groups, illness, retakes, comings and goings, weights and half-years, all through the teacher's forms."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from exercises.models.attempts import Work
from exercises.models.classes import Classroom
from exercises.models.gradebooks import KeptColumn
from exercises.reports.gradebook import Gradebook
from exercises.reports.home import needs_of
from exercises.services.dealing import work_of
from exercises.services.overriding import override
from exercises.services.standing import Status, standing_of
from exercises.tests.coursework import OWN_FITS, client_of, clock_at, key_answers, new_assignment, save, submit
from exercises.tests.marked_class import UNNAMED_SLIP, marked_class, rows_of, text_of
from exercises.tests.people import make_class, make_teacher

HOUR = timedelta(hours=1)


@pytest.fixture
def marked(tables):
    return marked_class()


def post(marked, route, *args, **data):
    ids = [getattr(arg, "pk", arg) for arg in args]
    response = client_of(marked.teacher).post(reverse(route, args=ids), data, follow=True)
    assert response.status_code == 200
    return response


def typed(moment, classroom):
    return f"{moment.astimezone(classroom.zone):%Y-%m-%dT%H:%M}"


def new_group(marked, name, *students):
    post(marked, "class_groups", marked.classroom, name=name, students=[each.pk for each in students])
    return marked.classroom.groups.get(name=name)


def sees(student, assignment):
    client = client_of(student)
    listed = assignment.title in client.get("/learn/").text
    assert client.get(reverse("learn_assignment", args=[assignment.pk])).status_code == (200 if listed else 404)
    return listed


def line_of(classroom, student, half_year=None):
    return Gradebook(classroom, student, half_year).records[0]


def test_each_group_has_its_own_times_and_the_others_neither_see_it_nor_miss_it(marked):
    now, classroom = timezone.now(), marked.classroom
    first, second = new_group(marked, "First", marked.cech), new_group(marked, "Second", marked.horak)
    test = new_assignment(classroom, title="Only some", due_at=now + HOUR)
    later = {
        f"opens{second.pk}": typed(now + 24 * HOUR, classroom),
        f"due{second.pk}": typed(now + 25 * HOUR, classroom),
    }
    post(
        marked,
        "assignment_students",
        test,
        to="groups",
        **{f"group{first.pk}": "on", f"group{second.pk}": "on"},
        **later,
    )
    students = (marked.cech, marked.horak, marked.chalupa)
    assert [sees(each, test) for each in students] == [True, True, False]
    assert [standing_of(work_of(test, each.pk)).can_start for each in students[:2]] == [True, False]
    with clock_at(now + 24.5 * HOUR):
        assert [standing_of(work_of(test, each.pk)).can_start for each in students[:2]] == [False, True]
        assert [line_of(classroom, each).missed for each in students] == [1, 0, 0]
    with clock_at(now + 26 * HOUR):
        assert [line_of(classroom, each).missed for each in students] == [1, 1, 0]
        assert [student for student, _count in needs_of([classroom]).missing[0].students] == list(students[:2])


def test_who_has_begun_keeps_an_assignment_that_now_goes_to_others(marked):
    page = post(marked, "assignment_students", marked.assignment, to="students", students=[marked.cech.pk])
    assert "These have begun, so they keep it" in page.text
    assert [sees(each, marked.assignment) for each in marked.classroom.register()] == [True, True, False, True]


def test_a_change_of_group_moves_only_the_work_that_is_ahead(marked):
    group, now = new_group(marked, "Workshop", marked.cech), timezone.now()
    past, ahead = (new_assignment(marked.classroom, title=title, due_at=now + HOUR) for title in ("Past", "Ahead"))
    for assignment in (past, ahead):
        post(marked, "assignment_students", assignment, to="groups", **{f"group{group.pk}": "on"})
    past.due_at = now
    past.save(update_fields=["due_at"])
    post(marked, "class_group", marked.classroom, group, name="Workshop", students=[marked.horak.pk])
    expected = [[True, False], [False, True]]
    assert [[sees(student, each) for each in (past, ahead)] for student in (marked.cech, marked.horak)] == expected
    post(marked, "delete_group", marked.classroom, group)
    assert [[sees(student, each) for each in (past, ahead)] for student in (marked.cech, marked.horak)] == expected


def test_an_excused_student_is_not_missing_and_their_work_counts_again_afterwards(marked):
    marked.close()
    for student in (marked.horak, marked.chalupa):
        post(marked, "change_work", marked.assignment, student, excuse="")
    assert rows_of(marked.get("gradebook"))[3:] == [
        "Horák Filip – – Excused",
        "Chalupa Adam – – Excused",
        "Mean 84 % 2.00 84 %",
    ]
    assert needs_of([marked.classroom]).missing == []
    post(marked, "change_work", marked.assignment, marked.chalupa, expect="")
    assert marked.standing(marked.chalupa).score.points == 3


def test_one_who_left_is_out_of_lists_and_means_with_their_marks_kept(marked):
    post(marked, "class_student", marked.classroom, marked.chalupa, left="")
    for name in ("gradebook", "results", "gradebook_csv", "results_csv", "paper_print"):
        assert "Chalupa" not in marked.get(name).text
    assert rows_of(marked.get("gradebook"))[-1] == "Mean 84 % 2.00 84 %"
    assert "50 %" in text_of(marked.get("student_progress", marked.chalupa))
    post(marked, "class_student", marked.classroom, marked.chalupa, back="")
    assert rows_of(marked.get("gradebook"))[-1] == "Mean 72 % 2.67 72 %"


def test_a_retake_has_its_own_time_and_variant_and_the_teacher_says_which_counts(marked):
    now, student = timezone.now(), marked.cech
    test = new_assignment(marked.classroom, [OWN_FITS], mode="test", due_at=now + HOUR)
    first = submit(test, student)
    first_answers = key_answers(first.work)
    times = {"opens": typed(now + 48 * HOUR, marked.classroom), "due": typed(now + 49 * HOUR, marked.classroom)}
    post(marked, "retake", test, students=[student.pk], counts="retake", **times)
    assert (standing_of(first.work).can_start, standing_of(first.work).score.percent) == (False, 100)
    with clock_at(now + 48.5 * HOUR):
        assert not standing_of(work_of(test, marked.horak.pk)).can_start
        assert key_answers(work_of(test, student.pk)) != first_answers
        assert submit(test, student, fit1_kind="", fit2_kind="").score.percent == 67
        for counts, percent in [("better", 100), ("retake", 67), ("earlier", 100)]:
            post(marked, "change_work", test, student, counts=counts)
            assert line_of(marked.classroom, student).cells[1].percent == percent
        for page in (
            post(marked, "change_work", test, student, counts="retake", sheet=""),
            client_of(student).get(reverse("learn_assignment", args=[test.pk])),
        ):
            assert all(words in text_of(page) for words in ("100 %", "67 %", "Retake"))
        assert "has been sat" in post(marked, "change_work", test, student, no_retake="").text


def test_a_retake_that_is_cancelled_leaves_the_first_sitting_as_it_was(marked):
    marked.close()
    before = key_answers(marked.standing(marked.horak).work)
    post(marked, "retake", marked.assignment, students=[marked.horak.pk], counts="better")
    assert marked.standing(marked.horak).can_start
    post(marked, "change_work", marked.assignment, marked.horak, no_retake="")
    standing = marked.standing(marked.horak)
    assert (standing.status, standing.can_start, key_answers(standing.work)) == (Status.MISSED, False, before)


def test_marks_move_with_a_student_and_are_not_counted_twice_on_the_way_back(marked):
    marked.change(weight=3)
    other = make_class(marked.teacher, "2.B")
    new_assignment(other, title="Before they came", due_at=timezone.now())
    post(marked, "move_student", marked.classroom, marked.cech, target=other.pk)
    submit(new_assignment(other), marked.cech)
    line = line_of(other, marked.cech)
    assert (line.percent, line.weighted_mean, line.missed) == (83, Decimal("2.5"), 0)  # (3 × 3 + 1) / 4
    assert marked.cech not in marked.classroom.register()
    post(marked, "move_student", other, marked.cech, target=marked.classroom.pk)
    line = line_of(marked.classroom, marked.cech)
    assert (line.percent, line.weighted_mean) == (83, Decimal("2.5"))
    foreign = {"target": make_class(make_teacher()).pk}
    assert marked.client.post(reverse("move_student", args=[other.pk, marked.cech.pk]), foreign).status_code == 404


def test_next_year_takes_students_with_groups_and_assignments_as_drafts(marked):
    new_group(marked, "Workshop", marked.cech, marked.horak)
    marked.change(weight=4, due_at=timezone.now())
    chosen = {"students": [marked.cech.pk, marked.chalupa.pk], "assignments": [marked.assignment.pk]}
    for _double_click in range(2):
        post(marked, "next_year", marked.classroom, name="3.A", archive="on", **chosen)
    new = Classroom.objects.get(name="3.A")
    draft = new.assignments.get()
    assert (draft.is_published, draft.due_at, draft.weight) == (False, None, 4)
    assert (new.register(), new.groups.get().members.get().student) == ([marked.cech, marked.chalupa], marked.cech)
    assert Classroom.objects.get(pk=marked.classroom.pk).archived
    assert marked.standing(marked.cech).score.points == 4


def test_weights_and_half_years_on_the_page_and_in_the_export(marked):
    spring = new_assignment(marked.classroom, title="Spring", weight=3)
    submit(spring, marked.cech)
    # The last minute of January and the first of February, in Prague.
    marked.change(due_at=datetime(2100, 1, 31, 22, 59, tzinfo=UTC))
    spring.due_at = datetime(2100, 1, 31, 23, 0, tzinfo=UTC)
    spring.save(update_fields=["due_at"])
    exported = [marked.get("gradebook_csv", half=half).text.splitlines()[2] for half in ("", "1", "2")]
    assert exported == ["Čech,Jiří,,67,3,100,1,83,2,0,1.5", "Čech,Jiří,,67,3,67,3,0,3", "Čech,Jiří,,100,1,100,1,0,1"]
    assert rows_of(marked.get("gradebook", half="1"))[2] == "Čech Jiří 67 % 3 3.00 67 % 3"
    marked.change(half_year=2)
    assert line_of(marked.classroom, marked.cech, 2).weighted_mean == Decimal("1.5")


def test_the_kept_results_follow_every_change_and_the_clock(marked):
    def shown():
        lines = Gradebook(marked.classroom).records
        assert KeptColumn.objects.exists()
        return [line.cells[0].percent or line.cells[0].status for line in lines]

    due_at = timezone.now() + HOUR
    marked.change(due_at=due_at)
    assert shown() == [100, 67, "not_started", 50]
    override(marked.standing(marked.cech).work, None, Decimal(3), marked.teacher, "Copied")
    assert shown() == [100, 50, "not_started", 50]
    Work.objects.filter(membership__student=marked.cibulka).update(excused=True)
    work = work_of(marked.assignment, marked.horak.pk)
    save(work, key_answers(work, **UNNAMED_SLIP))
    assert shown() == ["excused", 50, "working", 50]
    with clock_at(due_at):
        assert shown() == ["excused", 50, 83, 50]


def test_a_paper_in_groups_is_marked_by_the_group_that_was_written(marked):
    paper = new_assignment(marked.classroom, [OWN_FITS], mode="paper")
    post(marked, "paper_groups", paper, groups="3")
    printed = marked.client.get(reverse("paper_print", args=[paper.pk])).context["papers"]
    assert [each.name for each in printed] == ["Group A", "Group B", "Group C"]
    prefix = paper.tasks.get().prefix
    answers = {prefix + part_id: text for part_id, text in printed[1].tasks[0].task.key_answers().items()}
    for student, letter in [(marked.cech, "B"), (marked.horak, "C")]:
        address = reverse("paper_entry", args=[paper.pk, student.pk])
        marked.client.post(f"{address}?type=answers&group={letter}", answers)
    assert line_of(marked.classroom, marked.cech).cells[1].percent == 100
    assert line_of(marked.classroom, marked.horak).cells[1].percent < 100
    assert "can no longer change" in post(marked, "paper_groups", paper, groups="2").text
    marked.client.post(reverse("paper_entry", args=[paper.pk, marked.chalupa.pk]) + "?type=answers&group=B", answers)
    assert "will share one" not in marked.client.get(reverse("assignment", args=[paper.pk])).text


def test_points_are_not_saved_while_the_list_shows_another_student(marked):
    address = reverse("paper_entry", args=[marked.assignment.pk, marked.horak.pk]) + "?type=points"
    response = marked.client.post(address, {f"points{marked.task.pk}": "5", "student": marked.cech.pk})
    assert "Nothing was saved" in response.text
    assert (marked.standing(marked.horak).score, marked.standing(marked.cech).score.points) == (None, 4)
