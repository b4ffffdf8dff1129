"""What a browser does between a platform and Zeroline, without a browser."""

import re
from datetime import timedelta
from html import unescape
from urllib.parse import parse_qsl, urlsplit

from django.contrib.auth import get_user
from django.test import Client
from django.utils import timezone

from exercises.lti.background import work_once
from exercises.models.platforms import CourseLink, Delivery
from exercises.tests.coursework import client_of, new_assignment
from exercises.tests.people import make_teacher


def administrator():
    teacher = make_teacher()
    teacher.is_administrator = True
    teacher.save()
    return teacher


def new_link(client=None, address="/teach/server/platforms/"):
    page = (client or client_of(administrator())).post(address, {"make_link": ""})
    return unescape(re.search(r'class="long-link">http://testserver([^<]+)', page.text)[1])


def register(platform, link):
    return Client().get(f"{link}&openid_configuration={platform.url}/configuration&registration_token=once")


def connect(platform):
    assert register(platform, new_link()).status_code == 200
    return platform


def begin(platform, client, claims):
    """The state and the nonce that Zeroline sends to the platform."""
    sent = client.post("/lti/login/", platform.login_fields(claims))
    query = dict(parse_qsl(urlsplit(sent.url).query))
    return query["state"], query["nonce"]


def launch(platform, who, client=None, **described):
    """The last page, with its `client`, its `user` and its `path`."""
    client, claims = client or Client(), platform.claims(who, **described)
    state, nonce = begin(platform, client, claims)
    page = client.post(
        "/lti/launch/", {"state": state, "id_token": platform.sign({"nonce": nonce} | claims)}, follow=True
    )
    page.user, page.path = get_user(client), page.request["PATH_INFO"]
    return page


def field_in(page, name):
    return unescape(re.search(rf'name="{name}" value="([^"]*)"', page.text)[1])


def choose(platform, choice, who="t1", **described):
    """By deep linking. Gives the item that the platform got."""
    page = launch(platform, who, link=None, **described)
    chosen = Client().post("/lti/choose/", {"ticket": field_in(page, "ticket"), "choice": choice})
    return platform.take_choice(field_in(chosen, "JWT"))


def key_of(item):
    return item["custom"]["zeroline_activity"]


def linked_assignment(platform, course="7", **policy):
    """In the course's class, with its activity's `key`."""
    launch(platform, "t1", link=None, course=course)
    link = CourseLink.objects.get(context_id=course, platform__issuer=platform.url)
    assignment = new_assignment(link.classroom, **policy)
    assignment.key = key_of(choose(platform, f"assignment:{assignment.pk}", course=course))
    return assignment


def background_round(waits_are_over=False):
    """One round in which every course's marks are due."""
    CourseLink.objects.update(marks_due_at=timezone.now())
    if waits_are_over:
        Delivery.objects.exclude(due_at=None).update(due_at=timezone.now() - timedelta(seconds=1))
        Delivery.objects.update(held_until=timezone.now())
    work_once()
