"""Values out of a platform's JSON, which can be anything."""

import re
from typing import Any

from exercises.models.platforms import MAX_ID_LENGTH
from exercises.people.names import MAX_NAME_LENGTH, tidy
from exercises.services.platform_people import Person

_OF_THE_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"


def object_in(holder: dict[str, Any], name: str) -> dict[str, Any]:
    value = holder.get(name)
    return value if isinstance(value, dict) else {}


def id_in(holder: dict[str, Any], name: str, longest: int = MAX_ID_LENGTH) -> str:
    """Exactly as it was sent, or else empty. Moodle sends some ids as numbers."""
    value = holder.get(name)
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    return value if isinstance(value, str) and value.isprintable() and len(value) <= longest else ""


def words_in(holder: dict[str, Any], name: str) -> str:
    value = holder.get(name)
    return tidy(value[:1000])[:MAX_NAME_LENGTH] if isinstance(value, str) else ""


def person_in(holder: dict[str, Any], id_name: str) -> Person:
    """
    >>> person_in({"sub": "7", "name": "Anna Marie Nová"}, "sub")
    Person(subject='7', given_name='Anna Marie', family_name='Nová')
    """
    given, family = words_in(holder, "given_name"), words_in(holder, "family_name")
    if not given:
        given, _space, family = (words_in(holder, "name") or family).rpartition(" ")
    return Person(id_in(holder, id_name), *((given, family) if given else (family, "")))


def role_in(holder: dict[str, Any], name: str) -> str:
    """`student`, `teacher` or nothing. Only roles in the course count, and a learner is never also a teacher.

    >>> role_in({"roles": ["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"]}, "roles")
    ''
    """
    listed = holder.get(name)
    roles = set()
    for role in listed if isinstance(listed, list) else ():
        # A role is whole, bare, or a sub-role such as membership/Instructor#TeachingAssistant.
        if match := re.fullmatch(rf"(?:{re.escape(_OF_THE_COURSE)}[#/])?(\w+)(?:#\w+)?", str(role)):
            roles.add(match[1])
    if "Learner" in roles:
        return "student"
    return "teacher" if "Instructor" in roles else ""
