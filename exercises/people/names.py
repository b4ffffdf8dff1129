"""People's names: tidied, compared, sorted the Czech way and made into usernames."""

import functools
import re
import unicodedata

MAX_NAME_LENGTH = 100
# ČSN 97 6030: these are letters of their own, and any other accent only breaks a tie.
_OWN_LETTERS = {"č": ("c", 1), "ch": ("h", 1), "ř": ("r", 1), "š": ("s", 1), "ž": ("z", 1)}
# Unicode does not split these into a letter and an accent.
_STROKED = str.maketrans({"ł": "l", "đ": "d", "ø": "o", "ı": "i"})

SortKey = tuple[tuple[tuple[str, int], ...], str]


def tidy(text: str) -> str:
    """Composed accents, single spaces and no invisible characters."""
    if not text.isprintable():
        text = "".join(c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
    return " ".join(unicodedata.normalize("NFC", text).split())


def fold(text: str) -> str:
    """Small letters without accents.

    >>> fold(" Šťastná  Žofie")
    'stastna zofie'
    """
    split = unicodedata.normalize("NFKD", tidy(text)).casefold().translate(_STROKED)
    if split.isascii():
        return split
    return "".join(c for c in split if not unicodedata.combining(c))


@functools.lru_cache(maxsize=1024)
def _letter_key(letter: str) -> tuple[str, int]:
    return _OWN_LETTERS.get(letter) or (fold(letter), 0)


def czech_key(text: str) -> SortKey:
    """A sort key that needs no locale, so the order is the same on every system and database.

    >>> sorted(["Chalupa", "Čech", "Ilek", "Cibulka", "Hora"], key=czech_key)
    ['Cibulka', 'Čech', 'Hora', 'Chalupa', 'Ilek']
    """
    small = tidy(text).lower().replace("-", " ")
    letters = re.findall(r"ch|[\w ]", small)
    return tuple(map(_letter_key, letters)), small


def register_key(family_name: str, given_name: str) -> tuple[SortKey, SortKey]:
    return czech_key(family_name), czech_key(given_name)


def username_stem(given_name: str, family_name: str) -> str:
    """
    >>> username_stem("Anna Marie", "Nováková-Černá")
    'anna.novakova'
    """
    first_words = (re.search(r"[a-z0-9]+", re.sub(r"['’]", "", fold(name))) for name in (given_name, family_name))
    return ".".join(word[0][:20] for word in first_words if word) or "student"


def same_name_key(given_name: str, family_name: str) -> tuple[str, ...]:
    """The same for a student who joined without accents, or with the two names the other way round."""
    return tuple(sorted(fold(f"{given_name} {family_name}").split()))
