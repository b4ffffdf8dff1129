"""Registration, the keys, and what Zeroline will call."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from exercises.lti import calls
from exercises.lti.calls import Failure, call, is_usable
from exercises.models.platforms import CourseLink, Platform
from exercises.tests.coursework import client_of, clock_at
from exercises.tests.lti.visits import administrator, choose, launch, new_link, register

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_link_registers_one_platform_once(new_platform):
    first, second, link = new_platform(), new_platform(), new_link()
    assert "not for opening" in Client().get(link).text
    page = register(first, link)
    assert f"frame-ancestors {first.url};" in page["Content-Security-Policy"] + ";"
    assert (register(second, link).status_code, second.requests) == (403, [])
    stored = Platform.objects.get()
    assert (stored.name, stored.client_id, stored.deployment_ids) == ("Moodle", first.client_id, ["3"])
    assert first.tool["jwks_uri"] == "http://testserver/lti/jwks/"


def test_nobody_registers_without_a_present_link(new_platform):
    platform, replaced, link = new_platform(), new_link(), new_link()
    statuses = [register(platform, each).status_code for each in ("/lti/register/?token=guess", replaced)]
    with clock_at(timezone.now() + timedelta(days=8)):
        statuses.append(register(platform, link).status_code)
    assert (statuses, platform.requests, Platform.objects.count()) == ([403] * 3, [], 0)


@pytest.mark.parametrize("field", ["issuer", "registration_endpoint", "jwks_uri", "token_endpoint"])
def test_a_platform_that_names_another_site_is_refused_and_the_link_stays_good(new_platform, field):
    platform, other, link = new_platform(), new_platform(), new_link()
    platform.configuration = {field: f"{other.url}/register"}
    assert "not all on one site" in register(platform, link).text
    assert (other.requests, Platform.objects.count()) == ([], 0)
    platform.configuration = {}
    assert register(platform, link).status_code == 200


def test_connecting_again_keeps_the_classes_and_the_people(moodle):
    teacher = launch(moodle, "t1").user
    link = new_link(address=f"/teach/server/platforms/{Platform.objects.get().pk}/")
    moodle.client_id = "after-deleting-the-tool"
    register(moodle, link)
    assert (launch(moodle, "t1").user, CourseLink.objects.count(), Platform.objects.count()) == (teacher, 1, 1)


def test_details_typed_by_hand(tables, new_platform):
    platform, client = new_platform(), client_of(administrator())
    platform.tool = {"https://purl.imsglobal.org/spec/lti-tool-configuration": {"target_link_uri": "/lti/launch/"}}
    typed = {"save": "", "name": "Ours", "issuer": platform.url, "client_id": platform.client_id, "deployments": "1, 3"}
    typed |= {"site_url": platform.url, "login_url": f"{platform.url}/auth", "token_url": f"{platform.url}/token"}
    refused = client.post("/teach/server/platforms/new/", typed | {"keys_url": "http://lms.example/certs"})
    assert "must begin with https://" in refused.text
    client.post("/teach/server/platforms/new/", typed | {"keys_url": f"{platform.url}/certs"})
    assert launch(platform, "t1").user.is_teacher
    assert "connected already" in client.post("/teach/server/platforms/new/", typed).text


def test_the_page_says_that_a_public_address_is_needed(settings):
    client = client_of(administrator())
    assert "this server has none" in client.get("/teach/server/platforms/").text
    settings.PUBLIC_URL = "https://fits.example"
    assert "this server has none" not in client.get("/teach/server/platforms/").text


def test_a_new_key_signs_at_once_and_the_old_one_stays_published_for_a_day(moodle):
    [old] = moodle.tool_keys()["keys"]
    client_of(administrator()).post("/teach/server/platforms/", {"new_key": ""})
    new, still = moodle.tool_keys()["keys"]
    assert (still, set(new)) == (old, {"kty", "alg", "use", "kid", "n", "e"})
    moodle.tool_keys = lambda: {"keys": [new]}
    assert choose(moodle, "path")["title"] == "Learning path"
    with clock_at(timezone.now() + timedelta(days=2)):
        assert Client().get("/lti/jwks/").json() == {"keys": [new]}


@pytest.mark.parametrize(
    "url",
    [
        "http://lms.example/",
        "https://lms.example@other.example/",
        "https://lms.example\\@other.example/",
        "https://lms.example;script-src/",
        "https://lms.example:99999/",
        "https://127.0.0.1/",
        "ftp://lms.example/",
        "https://",
    ],
)
def test_a_public_server_takes_only_plain_https_addresses(settings, url):
    settings.PUBLIC_URL = "https://fits.example"
    assert (is_usable(url), is_usable("https://lms.example:8443/moodle?a=1")) == (False, True)


def test_no_call_goes_elsewhere_follows_a_redirect_or_takes_a_huge_answer(new_platform):
    platform, other = new_platform(), new_platform()

    def problem(url):
        with pytest.raises(Failure) as failure:
            call([platform.url], "GET", url, {})
        return failure.value.problem

    assert problem(f"{other.url}/certs") == "foreign"
    platform.trouble["certs"] = 302, "", {"Location": f"{other.url}/certs"}
    assert problem(f"{platform.url}/certs") == "unreadable"
    platform.trouble["certs"] = 200, "x" * (calls.MAX_BYTES + 1)
    assert (problem(f"{platform.url}/certs"), other.requests) == ("unreadable", [])
