import logging

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import path

from config import urls
from config.logs import DiscreetFormatter

pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]
CZECH = {"Accept-Language": "cs"}


def fail(request, token):
    raise RuntimeError(f"no use for {request.POST['password']} or {token}")


def deny(request):
    raise PermissionDenied


urlpatterns = [path("fail/<token>/", fail), path("deny/", deny), *urls.urlpatterns]
handler400, handler403, handler404, handler500 = urls.handler400, urls.handler403, urls.handler404, urls.handler500


@pytest.mark.parametrize(
    ("address", "status", "heading"),
    [("/deny/", 403, "nemáte přístup"), ("/nothing/", 404, "Taková stránka neexistuje")],
)
def test_error_pages_are_translated_and_lead_on(client, address, status, heading):
    response = client.get(address, headers=CZECH)
    assert response.status_code == status
    assert heading in response.text
    assert "Na kalkulačku" in response.text


def test_a_stale_form_says_what_to_do():
    response = Client(enforce_csrf_checks=True).post("/accounts/login/", headers=CZECH)
    assert response.status_code == 403
    assert "Formulář už neplatí" in response.text


@pytest.mark.parametrize("past", [0, 1])
@pytest.mark.parametrize("limit", ["size", "fields"])
def test_too_much_at_once_is_named(client, limit, past):
    body = "a=".ljust(10 * 2**20 + past, "x") if limit == "size" else "&".join(["a=1"] * (5000 + past))
    response = client.post("/accounts/login/", body, "application/x-www-form-urlencoded")
    assert (response.status_code, "too much to send" in response.text) == ((400, True) if past else (200, False))


def test_the_api_fails_in_json(client):
    assert client.get("/api/v1/nothing").json()["error"]["code"] == "not_found"


def test_a_crash_is_logged_without_passwords_or_tokens(caplog, django_assert_max_num_queries):
    caplog.handler.setFormatter(DiscreetFormatter())
    # The one query asks whether a test closes the page. The error page itself makes none.
    with caplog.at_level(logging.ERROR), django_assert_max_num_queries(1):
        client = Client(raise_request_exception=False)
        response = client.post("/fail/one-time-link/", {"password": "tajné heslo"}, headers=CZECH)
    assert response.status_code == 500
    assert "Na serveru se něco pokazilo" in response.text
    assert "Internal Server Error: /fail/[hidden]/" in caplog.text
    assert "RuntimeError: no use for [hidden] or [hidden]" in caplog.text


def test_the_language_switch_returns_only_to_this_site(client):
    here = "http://testserver/?q=45+H7"
    assert client.get("/language/cs/", headers={"Referer": here}).url == here
    assert client.get("/language/cs/", headers={"Referer": "https://other.example/"}).url == "/"
    assert 'lang="cs"' in client.get("/", headers={"Accept-Language": "en"}).text[:60]
