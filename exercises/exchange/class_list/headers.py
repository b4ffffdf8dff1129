"""What a column holds, going by its header."""

import re
from enum import StrEnum

from exercises.people.names import fold


class Role(StrEnum):
    UNUSED = "unused"
    FAMILY = "family"
    GIVEN = "given"
    FAMILY_GIVEN = "family_given"
    GIVEN_FAMILY = "given_family"
    EMAIL = "email"
    GROUP = "group"


MERGED = (Role.FAMILY_GIVEN, Role.GIVEN_FAMILY)
NAMES = (Role.FAMILY, Role.GIVEN, *MERGED)
SWAPPED = dict(zip(NAMES, (Role.GIVEN, Role.FAMILY, Role.GIVEN_FAMILY, Role.FAMILY_GIVEN), strict=True))

_FAMILY = ("prijmeni", "priezvisko", "lastname", "surname", "familyname", "last", "nachname")
# A given name's header stands for the whole name where there is no column of family names.
_GIVEN = (
    "jmeno", "krestnijmeno", "krestni", "meno", "krstnemeno", "firstname", "givenname", "first", "forename",
    "vorname", "name", "celejmeno", "celemeno", "fullname", "displayname", "jmena", "names",
)  # fmt: skip
_EMAIL = ("email", "mail", "emailaddress", "emailovaadresa", "emailadresa", "skolniemail", "skolskyemail")
_GROUP = ("trida", "trieda", "class")
_ROLES = {
    **{family + given: Role.FAMILY_GIVEN for family in _FAMILY for given in _GIVEN},
    **{given + family: Role.GIVEN_FAMILY for family in _FAMILY for given in _GIVEN},
    # After the pairs, so that "last name" is one header and not "last" with "name".
    **dict.fromkeys(_FAMILY, Role.FAMILY),
    **dict.fromkeys(_GIVEN, Role.GIVEN),
    **dict.fromkeys(_EMAIL, Role.EMAIL),
    **dict.fromkeys(_GROUP, Role.GROUP),
}
_PUPIL = frozenset({"zak", "zakyne", "ziak", "ziacka", "student", "studentka", "pupil"})
_FILLERS = _PUPIL | {"zaka", "ziaka", "studenta", "zaku", "a", "and", "s", "of"}


def _words(header: str) -> list[str]:
    return re.findall(r"[a-z]+", fold(re.sub(r"\((s|e|a|ka|yně)\)", "", header[:60])))


def role_of(header: str) -> Role:
    """The whole header must be known, so that a parent's name or e-mail is not taken for the student's.

    >>> [role_of(header).value for header in ("E-MAIL", "Příjmení a jméno žáka", "Jméno otce", "Rodné příjmení")]
    ['email', 'family_given', 'unused', 'unused']
    """
    if "@" in header:
        return Role.UNUSED
    return _ROLES.get("".join(word for word in _words(header) if word not in _FILLERS), Role.UNUSED)


def says_pupil(header: str) -> bool:
    """„Žák“ may head a column of whole names, but it is also a family name."""
    words = _words(header)
    return bool(words) and _PUPIL.issuperset(words)
