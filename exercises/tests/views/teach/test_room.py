"""The view of a running test, and what the home page says of it."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from exercises.services.dealing import work_of
from exercises.services.standing import standing_of
from exercises.tests.coursework import client_of, clock_at, key_answers, new_assignment, new_class, save, submit
from exercises.tests.marked_class import text_of

MINUTE = timedelta(minutes=1)


class Room:
    """The first student has handed in, the second is writing, and the third has not started."""

    def __init__(self):
        self.due_at = timezone.now() + 45 * MINUTE
        policy = {"mode": "test", "due_at": self.due_at, "time_limit_minutes": 30, "show_score": "released"}
        self.test = new_assignment(new_class(3), **policy)
        self.students = self.test.classroom.register()
        self.client = client_of(self.test.classroom.teachers.get())
        submit(self.test, self.students[0])
        work = work_of(self.test, self.students[1].pk)
        self.attempt = save(work, key_answers(work, fit1_extreme_1="7654", fit2_kind=""))

    def press(self, name="room", **button):
        return text_of(self.client.post(reverse(name, args=[self.test.pk]), button, follow=True))

    def page(self):
        return text_of(self.client.get(reverse("room", args=[self.test.pk])))

    def standing(self, place):
        return standing_of(work_of(self.test, self.students[place].pk))


@pytest.fixture
def room(tables):
    return Room()


def test_it_shows_progress_and_lost_connections_but_no_answer_or_score(room):
    page = room.page()
    assert "Not started 1 Working 1 No connection 0 Handed in 1 / 3" in page
    assert "5/6 · 30 min" in page
    assert not any(secret in page for secret in ("7654", "%", "H7"))
    with clock_at(timezone.now() + 3 * MINUTE):
        assert "No connection 3 min" in room.page()


def test_time_is_added_for_one_or_for_all(room):
    room.press(add=room.students[1].pk)
    assert room.standing(1).open_attempt.ends_at == room.attempt.ends_at + 5 * MINUTE
    assert room.standing(2).work.closes_at == room.due_at
    room.press(add_all="")
    assert room.standing(1).open_attempt.ends_at == room.attempt.ends_at + 10 * MINUTE
    assert (room.standing(2).work.time_limit_minutes, room.standing(0).open_attempt) == (35, None)


def test_ending_hands_in_what_was_saved_and_one_sheet_can_be_reopened(room):
    room.press(add=room.students[1].pk)
    room.press("room_end")
    assert (room.standing(1).score.points, room.standing(2).can_start) == (4, False)
    with clock_at(room.due_at + 60 * MINUTE):
        room.press(reopen=room.students[1].pk)
        reopened = room.standing(1).open_attempt
        assert (reopened.pk, reopened.answers) == (room.attempt.pk, room.attempt.answers)
        assert 5 * MINUTE <= reopened.ends_at - timezone.now() < 6 * MINUTE
        assert not room.standing(2).can_start


def test_the_home_page_goes_from_watching_to_releasing_and_who_is_missing(room):
    assert "Writing: 1. Handed in: 1 / 3. Watch the test" in text_of(room.client.get("/teach/"))
    room.press("room_end")
    home = text_of(room.client.get("/teach/"))
    assert ("Watch the test" in home, "Release" in home) == (False, True)
    assert [student.register_name in home for student in room.students] == [False, False, True]
    room.press("assignment_release")
    assert "Release" not in text_of(room.client.get("/teach/"))
