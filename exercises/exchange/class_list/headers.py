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

_FAMILY = (
    "prijmeni", "priezvisko", "lastname", "surname", "familyname", "last", "nachname", "familienname", "nazwisko",
    "nomdefamille", "apellido", "apellidos",
)  # fmt: skip
_ONLY_GIVEN = (
    "krestnijmeno", "krestni", "krstnemeno", "firstname", "givenname", "first", "forename", "vorname", "imie", "imiona",
    "prenom",
)  # fmt: skip
# These stand for the whole name where there is no column of family names.
_GIVEN_OR_WHOLE = ("jmeno", "meno", "name", "jmena", "names", "nom", "nombre")
_WHOLE = ("celejmeno", "celemeno", "fullname", "displayname", "zobrazovanejmeno", "zobrazovanynazev", "anzeigename")
_GIVEN = (*_ONLY_GIVEN, *_GIVEN_OR_WHOLE, *_WHOLE)
_EMAIL = (
    "email", "mail", "emailaddress", "emailovaadresa", "emailadresa", "skolniemail", "skolskyemail", "emailis",
    "emailadresse", "mailadresse", "adresemail", "adresseemail", "courriel", "useremail", "primaryemail", "schoolemail",
)  # fmt: skip
_GROUP = ("trida", "trieda", "class", "klasse", "klasa")
_POSITION = ("role", "roles", "rolle", "rollen", "rola", "roly", "usertype", "enrollmenttype")
_ROLES = {
    **{family + given: Role.FAMILY_GIVEN for family in _FAMILY for given in _GIVEN},
    **{given + family: Role.GIVEN_FAMILY for family in _FAMILY for given in _GIVEN},
    # One thing in two languages.
    **{one + other: Role.FAMILY for one in _FAMILY for other in _FAMILY},
    **{one + other: Role.GIVEN for one in _GIVEN for other in _GIVEN},
    **{"name" + given: Role.FAMILY_GIVEN for given in ("vorname", "prenom")},
    # After the pairs, so that "last name" is one header and not "last" with "name".
    **dict.fromkeys(_FAMILY, Role.FAMILY),
    **dict.fromkeys(_GIVEN, Role.GIVEN),
    **dict.fromkeys(_EMAIL, Role.EMAIL),
    **dict.fromkeys(_GROUP, Role.GROUP),
}
_PUPIL = frozenset({"zak", "zakyne", "ziak", "ziacka", "student", "studentka", "pupil", "schuler", "uczen"})
_FILLERS = _PUPIL | {
    "zaka",
    "ziaka",
    "studenta",
    "zaku",
    "ucznia",
    "a",
    "and",
    "und",
    "i",
    "s",
    "of",
    "titulmi",
    "tituly",
}
_REMARK = re.compile(r"\[[^\]]*\]|\((?:s|e|a|ka|yně|original name|required|optional|povinné)\)", re.IGNORECASE)
# No name has one of these words, so a line with one is a header, whatever else it says.
_HEADER_WORDS = frozenset({*_FAMILY, *_GIVEN, "email", "required", "username"}) - {"first", "last", "nom", "meno"}


def _words(header: str) -> list[str]:
    return re.findall(r"[a-z]+", fold(_REMARK.sub("", header[:80])))


def role_of(header: str) -> Role:
    """The whole header must be known, so that a parent's name or e-mail is not taken for the student's.

    >>> [role_of(header).value for header in ("E-MAIL", "Příjmení a jméno žáka", "Jméno otce", "Rodné příjmení")]
    ['email', 'family_given', 'unused', 'unused']
    """
    if "@" in header:
        return Role.UNUSED
    return _ROLES.get(_known_as(header), Role.UNUSED)


def _joined(header: str) -> str:
    return "".join(word for word in _words(header) if word not in _FILLERS)


def _known_as(header: str) -> str:
    """The header as one word. Of two words for one thing, as in „Preferred/First Name“, the first that is known."""
    whole = _joined(header)
    if whole in _ROLES or not re.search("[/(]", header):
        return whole
    if "(" in header:
        # What stands in brackets may say whose name it is, so it must be known too.
        parts = [_joined(part) for part in header.split("(")]
        return parts[0] if all(part in _ROLES for part in parts) else whole
    return next((part for part in map(_joined, header.split("/")) if part in _ROLES), whole)


def vagueness(header: str) -> int:
    """Of several columns that could hold given names, the least vague is taken: „First name“ before „Display name“."""
    known = _known_as(header)
    return 2 if known in _WHOLE else int(known in _GIVEN_OR_WHOLE)


def is_given_name_first(header: str) -> bool:
    """Under an English header a whole name is written that way; a Czech register puts the family name first."""
    return _known_as(header) in ("fullname", "displayname", "name", "names")


def says_full_name(header: str) -> bool:
    return _known_as(header) == "fullname"


def says_position(header: str) -> bool:
    """It heads the column that tells teachers from students."""
    return any(_joined(part) in _POSITION for part in header.split("/"))


def has_header_word(text: str) -> bool:
    return not _HEADER_WORDS.isdisjoint(re.findall(r"[a-z]+", fold(text).replace("e-mail", "email")))


def says_pupil(header: str) -> bool:
    """„Žák“ may head a column of whole names, but it is also a family name."""
    words = _words(header)
    return bool(words) and _PUPIL.issuperset(words)
