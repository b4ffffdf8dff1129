import pytest
from pytest_django.asserts import assertContains, assertNotContains

pytestmark = pytest.mark.usefixtures("tables")


def test_asks_for_a_task_first(client):
    response = client.get("/check/")
    assertContains(response, "from your textbook")
    assertNotContains(response, "a-upper_um")


def test_shows_how_the_task_was_read_and_no_key(client):
    response = client.get("/check/", {"q": "45h7/F7 "})
    assertContains(response, "<strong>45 F7/h7</strong>")
    assertNotContains(response, "45.050")


def test_marks_only_what_is_filled_in(client):
    response = client.get("/check/", {"q": "20 K7", "a-upper_um": "−2", "a-lower_um": "−23", "show": "marks"})
    assertContains(response, "Δ is missing", count=1)
    assertContains(response, 'class="verdict', count=2)
    assertContains(response, "focus=missing_delta")


def test_a_refusal_keeps_the_text_as_text(client):
    response = client.get("/check/", {"q": '"><b>45'})
    assertContains(response, 'value="&quot;&gt;&lt;b&gt;45"')
    assertContains(response, 'aria-invalid="true"')
