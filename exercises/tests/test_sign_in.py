import pytest

from exercises.tests.people import PASSWORD, make_class, make_students, make_teacher

pytestmark = pytest.mark.django_db


def test_a_teacher_signs_in_to_their_classes(client):
    teacher = make_teacher()
    classroom = make_class(teacher)
    make_students(classroom, 3)
    page = client.post("/accounts/login/", {"username": "Vera. Králová ", "password": PASSWORD}, follow=True)
    assert "3 students" in page.text
    assert "Gradebook" in client.get(f"/teach/classes/{classroom.pk}/").text
