"""A teacher's choice of content. It is made in a frame with no cookies, so a signed ticket stands for the session."""

import secrets
from datetime import timedelta
from hashlib import sha256
from typing import Any, NamedTuple

from django.core import signing
from django.utils.translation import gettext as _

from exercises.lti import names
from exercises.lti.keys import signed
from exercises.lti.launches import Choosing
from exercises.models.accounts import User
from exercises.models.platforms import Activity, CourseLink
from fits.iso286.refusal import Refusal

_LIFETIME = timedelta(hours=1)
_SALT = "zeroline.lti.choosing"
_MOST_POINTS = 100  # Moodle takes a whole maximum, and by default no larger one


class Ticket(NamedTuple):
    teacher: User
    course: CourseLink
    nonce: str
    asked: Choosing | None  # by deep linking
    activity_id: int | None  # or else for this link, which has no content yet

    def key_for(self, choice: str) -> str:
        """The same after a double click, which therefore makes one activity."""
        return sha256(f"{self.nonce} {choice}".encode(errors="replace")).hexdigest()[:32]


def new_ticket(teacher: User, course: CourseLink, asked: Choosing | None, activity_id: int | None = None) -> str:
    return signing.dumps([teacher.pk, course.pk, secrets.token_hex(16), asked, activity_id], salt=_SALT)


def read_ticket(text: str) -> Ticket:
    try:
        teacher_id, course_id, nonce, asked, activity_id = signing.loads(text, salt=_SALT, max_age=_LIFETIME)
        teacher = User.objects.get(pk=teacher_id, is_active=True)
        course = CourseLink.objects.get(pk=course_id, classroom__teachers=teacher, platform__is_active=True)
    except (signing.BadSignature, User.DoesNotExist, CourseLink.DoesNotExist):
        raise Refusal("bad_ticket", _("This visit is out of date. Open the activity in your course again.")) from None
    return Ticket(teacher, course, nonce, Choosing(*asked) if asked else None, activity_id)


def answer(activity: Activity, asked: Choosing, launch_url: str) -> str:
    """The token that the browser takes back to the platform."""
    platform, assignment = activity.course.platform, activity.assignment
    item: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": assignment.title if assignment else _("Learning path"),
        "url": launch_url,
        "custom": {names.KEY: activity.key},
        "window": {"targetName": "_blank"},
    }
    if assignment:
        points = sum(setup.points for setup in assignment.tasks.all())
        maximum = int(points) if points == int(points) and 0 < points <= _MOST_POINTS else _MOST_POINTS
        item["lineItem"] = {"scoreMaximum": maximum, "resourceId": activity.key, "label": assignment.title}
    claims: dict[str, Any] = {
        "iss": platform.client_id,
        "aud": platform.issuer,
        "nonce": secrets.token_hex(16),
        names.CLAIM + "deployment_id": activity.course.deployment_id,
        names.CLAIM + "version": names.VERSION,
        names.CLAIM + "message_type": "LtiDeepLinkingResponse",
        names.DEEP_LINKING + "content_items": [item],
    }
    if asked.data is not None:
        claims[names.DEEP_LINKING + "data"] = asked.data
    return signed(claims)
