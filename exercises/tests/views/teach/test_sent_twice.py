"""Each form that makes an assignment or a task, sent twice as a double click or a reload does."""

import re

import pytest

from exercises.tests.coursework import client_of, new_assignment

pytestmark = pytest.mark.usefixtures("tables")
SKILLS = "skills=terms-1&title=Soon&due_at=2099-01-10T08:00"


@pytest.mark.parametrize(
    ("address", "form"),
    [
        ("/teach/library/chains-homework/", "class{room}=on"),
        ("/teach/library/chains-homework/", "class{room}=on&publish="),
        ("/teach/classes/{room}/assignments/skills/", SKILLS),
        ("/teach/classes/{room}/assignments/skills/", SKILLS + "&draft="),
        ("/teach/classes/{room}/assignments/", "start_from=set45"),
        ("/teach/assignments/{first}/copy/", "classroom={room}"),
        ("/teach/set-as-task/calculator/?q=45+H7", "into=class{room}"),
    ],
)
def test_the_second_sending_leads_to_the_assignment_of_the_first(address, form):
    first = new_assignment(published=False)
    classroom, teacher = first.classroom, client_of(first.classroom.owner)
    address, form = (text.format(room=classroom.pk, first=first.pk) for text in (address, form))

    def form_of_a_new_page():
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', teacher.get("/teach/").text)[1]
        return f"csrfmiddlewaretoken={token}&{form}"

    def send(body):
        return teacher.post(address, body, content_type="application/x-www-form-urlencoded")

    body = form_of_a_new_page()
    led_to = send(body).url
    made = classroom.assignments.last()
    tasks = list(made.tasks.all())
    assert (send(body).url, classroom.assignments.count(), list(made.tasks.all())) == (led_to, 2, tasks)
    send(form_of_a_new_page())
    assert classroom.assignments.count() == (2 if made.is_published else 3)


@pytest.mark.parametrize(
    ("address", "form"),
    [
        ("/teach/assignments/{draft}/tasks/new/", {"handout": "45 H7/f7"}),
        ("/teach/assignments/{draft}/tasks/new/?kind=written", {"text": "Why?", "points": "2"}),
        ("/teach/set-as-task/calculator/?q=45+H7", {}),
    ],
)
def test_a_task_is_added_once_for_each_time_that_its_page_was_opened(address, form):
    draft = new_assignment(published=False)
    teacher, address = client_of(draft.classroom.owner), address.format(draft=draft.pk)
    for tasks in (2, 3):
        newest = re.search(r'name="newest_task" value="(\d+)"', teacher.get(address).text)[1]
        sent = form | {"newest_task": newest, "into": f"draft{draft.pk}"}
        assert [teacher.post(address, sent).status_code for _click in range(2)] == [302, 302]
        assert draft.tasks.count() == tasks
