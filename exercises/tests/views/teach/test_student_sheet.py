from datetime import UTC, datetime
from decimal import Decimal

import pytest

from exercises.models.corrections import Comment, Override
from exercises.tests.coursework import client_of, key_answers, save, submit
from exercises.tests.marked_class import marked_class, rows_of, text_of


@pytest.fixture
def marked(tables):
    return marked_class(max_attempts=2)


def post(marked, student, data, part=""):
    query = f"?part={marked.task.pk}-{part}" if part else ""
    return marked.client.post(marked.url("student_sheet", student) + query, data)


def set_part(marked, percent, why="Agreed in class", part="fit1_extreme_1"):
    return post(marked, marked.cech, {"override_part": "", "part-percent": percent, "part-why": why}, part)


def set_total(marked, student, points, why="Oral exam"):
    return post(marked, student, {"override_total": "", "total-points": points, "total-why": why})


def has_row(page, start):
    return any(row.startswith(start) for row in rows_of(page))


def test_raw_answers_stand_beside_the_key(marked):
    submit(marked.assignment, marked.horak, fit1_extreme_1="0,075 mm", fit1_extreme_2="", fit2_kind="clearance")
    page = marked.get("student_sheet", marked.horak)
    assert has_row(page, "Maximum clearance cmax ✓ 0,075 mm 75 µm 100 %")
    assert has_row(page, "Minimum clearance cmin – Not answered 25 µm 0 %")
    assert has_row(page, "Kind of fit ✗ clearance fit Wrong sign interference fit 0 %")
    assert "imax = 42 µm" in text_of(page)
    assert has_row(marked.get("student_sheet", marked.cech), "Maximum clearance cmax ✗ 50 Wrong pair of limits 75 µm")


def test_unfinished_work_shows_its_text_as_text_and_has_no_marks(marked):
    work = marked.standing(marked.horak).work
    save(work, key_answers(work, fit1_extreme_1="<b>7"))
    page = marked.get("student_sheet", marked.horak)
    assert "Maximum clearance cmax <b>7 75 µm" in rows_of(page)
    assert post(marked, marked.horak, {"restore_part": ""}, "fit1_extreme_1").status_code == 404


def test_the_history_opens_each_attempt_and_says_which_counts(marked):
    standing = submit(marked.assignment, marked.cech)
    summer = datetime(2026, 7, 1, 8, 0, tzinfo=UTC)
    standing.work.attempts.update(started_at=summer, handed_in_at=summer.replace(minute=20))
    page = marked.get("student_sheet", marked.cech)
    assert rows_of(page)[:2] == [
        "Attempt no. 1: handed in 1 Jul 10:00 – 1 Jul 10:20 67 %",
        "Attempt no. 2: handed in counts 1 Jul 10:00 – 1 Jul 10:20 100 %",
    ]
    assert has_row(page, "Maximum clearance cmax ✓ 75")
    assert has_row(marked.get("student_sheet", marked.cech, attempt=1), "Maximum clearance cmax ✗ 50")


def test_previous_and_next_follow_the_register(marked):
    assert "← Čech 3 / 4 Chalupa →" in text_of(marked.get("student_sheet", marked.horak))
    assert 'rel="prev"' not in marked.get("student_sheet", marked.cibulka).text
    assert 'rel="next"' not in marked.get("student_sheet", marked.chalupa).text


def test_an_override_of_a_part_is_logged_with_who_when_old_new_and_why(marked):
    for _double_click in range(2):
        assert set_part(marked, "50 %").status_code == 302
    assert marked.standing(marked.cech).score.points == Decimal("4.5")
    Override.objects.update(at=datetime(2026, 1, 5, 9, 30, tzinfo=UTC))
    [entry] = text_of(marked.get("student_sheet", marked.cech)).split("Log of overrides ")[1:]
    assert entry == (
        "1. 45 H7/f7: Maximum clearance cmax: 0 % → 50 % Mon 5 Jan 2026, 10:30 · Věra Králová · Agreed in class"
    )


def test_taking_an_override_back_adds_to_the_log(marked):
    set_part(marked, "100")
    post(marked, marked.cech, {"restore_part": ""}, "fit1_extreme_1")
    set_total(marked, marked.cech, "5,25")
    assert marked.standing(marked.cech).score.points == Decimal("5.25")
    post(marked, marked.cech, {"restore_total": ""})
    assert marked.standing(marked.cech).score.points == 4
    assert list(Override.objects.values_list("old", "new")) == [(0, 1), (1, None), (4, 5.25), (5.25, None)]
    assert "Total: 5.25 → taken back" in text_of(marked.get("student_sheet", marked.cech))


@pytest.mark.parametrize(("typed", "grade"), [("0", 5), (" 4,5 ", 2), ("6", 1)])
def test_a_total_can_be_given_for_work_that_was_not_handed_in(marked, typed, grade):
    set_total(marked, marked.horak, typed)
    assert f"Grade {grade} Per cent" in text_of(marked.get("student_sheet", marked.horak))


def test_bad_input_is_named_at_its_field_and_changes_nothing(marked):
    for response, typed, message in [
        (set_part(marked, "101"), "101", "Type a number from 0 to 100."),
        (set_part(marked, "0,5"), "0,5", "Type a whole number of per cent."),
        (set_part(marked, "half"), "half", "“half” is not a number."),
        (set_part(marked, "70", why=" "), "70", "This field is required."),
        (set_part(marked, "70", why="x" * 501), "70", "at most 500 characters"),
        (set_total(marked, marked.cech, "6,01"), "6,01", "Type a number from 0 to 6."),
        (set_total(marked, marked.cech, "−1"), "−1", "Type a number from 0 to 6."),
        (set_total(marked, marked.cech, "1.234"), "1.234", "at most 2 decimal places"),
    ]:
        assert message in text_of(response)
        assert f'value="{typed}"' in response.text
    assert set_part(marked, "100", part="no_such_part").status_code == 404
    assert not Override.objects.exists()


def test_the_student_sees_the_comment_and_the_overridden_score(marked):
    marked.change(max_attempts=1)
    post(marked, marked.cech, {"comment": "", "text": "Sketch it first."})
    set_total(marked, marked.cech, "5,25")
    text = text_of(client_of(marked.cech).get(f"/learn/assignments/{marked.assignment.pk}/", follow=True))
    assert "Sketch it first." in text
    assert "88 %" in text


def test_a_comment_is_saved_changed_and_removed(marked):
    longest = "<i>\r\n" + "x" * 1996
    post(marked, marked.cech, {"comment": "", "text": longest})
    assert "&lt;i&gt;\nxxx" in marked.get("student_sheet", marked.cech).text
    assert "at most 2000 characters" in post(marked, marked.cech, {"comment": "", "text": longest + "x"}).text
    post(marked, marked.cech, {"comment": "", "text": "Better."})
    assert list(Comment.objects.values_list("text", "by")) == [("Better.", marked.teacher.pk)]
    post(marked, marked.cech, {"comment": "", "text": " "})
    assert not Comment.objects.exists()
