"""What a cell holds, and which of its words are the family name."""

import re
from pathlib import Path

from exercises.people.names import fold, tidy

MAX_CELL_LENGTH = 400  # a name and an e-mail at their longest; a longer cell is still too long when cut here
# Common Czech and Slovak given names, without accents. They only tell which way round a list is written.
_GIVEN_NAMES = frozenset(Path(__file__).with_name("given_names.txt").read_text(encoding="ascii").split())
_FAMILY_ENDINGS = ("ová", "á", "ý", "ova", "ský", "sky", "ska", "enko", "ák", "ek", "ík")
_PARTICLES = frozenset({"van", "von", "de", "der", "den", "di", "da", "del", "la", "le", "al"})
_EMAIL = re.compile(r"""<?(?:mailto:)?(?<![^\s<>(),;:"])([^\s<>(),;:"]+@[^\s<>(),;:"]+)>?""")
_LONG_NUMBER = re.compile(r"\+?\d(?:[ ./-]{0,3}\d){5,}")  # a birth number, a date or a telephone
_NUMBERING = re.compile(r"^(?:\d{1,4}(?:[.)] ?| )|[-–•*] )(?=[^\W\d]{2})")
_DEGREE = re.compile(
    r"(?:, ?)?(?<![\w.-])(?:"
    r"(?:(?i:bca?|ing|in[zż]|arch|mg[ra]|doc|prof|dis|csc|drsc|dipl\.-ing|mrs?|ms|ph\.? ?d|th\.d|[bm]\.?sc|artd"
    r"|(?:mu|mv|md|ju|ph|rn|rs|th|paed|pharm)?dr)\.)+|(?:et|Bc|Mgr|mgr|MBA|DiS|Ph\.?D|[BM]Sc)(?![\w-]))"
)
_CAPTION = re.compile(r"^#|:( |$)|\b(seznam|zoznam|celkem|spolu|pocet|total|zaku|ziakov|studentu|students|tridni)\b")
# These are family names too, so they make a caption only in a longer text.
_MAYBE_CAPTION = re.compile(r"\b(trida|trieda|class|list|skola|skolni|school|skupina|group|strana|page|sps|sos|sou)\b")


def scrub(cell: str) -> str:
    """The cell without what is never needed: its numbering, degrees, and any long number outside an e-mail address.

    >>> scrub("12. Novák Jan 080101/1234")
    'Novák Jan'
    """
    if not cell:
        return ""
    text = tidy(cell[:MAX_CELL_LENGTH])
    if text[:1] == text[-1:] and text[:1] in "\"'":
        text = text[1:-1]
    emails = _EMAIL.findall(text)
    rest = _NUMBERING.sub("", _LONG_NUMBER.sub(" ", _EMAIL.sub(" ", text)))
    without_degrees = _DEGREE.sub(" ", rest)
    if without_degrees != rest:
        rest = without_degrees.strip(" ,")
    return " ".join([*rest.split(), *emails])


def email_in(cell: str) -> str:
    found = _EMAIL.search(cell)
    return found[1] if found else ""


def name_in(cell: str) -> str:
    text = _EMAIL.sub("", cell).strip(" ,;")
    return text if any(map(str.isalpha, text)) else ""


def words_in(cell: str) -> list[str]:
    """The words of a merged name, without a note in brackets or a class such as 2.A."""
    words = re.sub(r" \(.*?\)", " ", name_in(cell)).replace(",", " ").split()
    return [word for word in words if not word[0].isdigit() and any(map(str.isalpha, word))]


def is_caption(cells: list[str]) -> bool:
    """A title or a footer, such as „Seznam žáků“ or „Celkem: 28“, in the cells where a name should be."""
    cell = " ".join(map(name_in, cells))
    text = fold(cell)
    longer = len(text.split()) > max(2, len(cells) + 1) or any(map(str.isdigit, text))
    words = words_in(cell)
    # „Technická dokumentace“: written as a sentence is, and with no known given name in it.
    phrase = (
        len(words) > len(cells) and words[0].istitle() and words[-1].islower() and _GIVEN_NAMES.isdisjoint(text.split())
    )
    return bool(phrase or _CAPTION.search(text) or (longer and _MAYBE_CAPTION.search(text)))


def _continues_family_name(word: str) -> bool:
    return word in _PARTICLES or word.lower().endswith(("á", "ý"))


def split_name(cell: str, family_first: bool) -> tuple[str, str]:
    """The given and the family name. The given name is empty if there is only one word.

    >>> split_name("Nováková Černá Anna Marie", family_first=True)
    ('Anna Marie', 'Nováková Černá')
    >>> split_name("Jan van der Berg", family_first=False)
    ('Jan', 'van der Berg')
    """
    before, comma, after = name_in(cell).partition(",")
    if comma and words_in(before) and words_in(after):
        one, other = " ".join(words_in(before)), " ".join(words_in(after))
        return (other, one) if family_first else (one, other)
    words = words_in(cell)
    size = 1
    if family_first:
        while size < len(words) - 1 and (words[size - 1] in _PARTICLES or _continues_family_name(words[size])):
            size += 1
        return " ".join(words[size:]), " ".join(words[:size])
    while size < len(words) - 1 and _continues_family_name(words[-size - 1]):
        size += 1
    return " ".join(words[:-size]), " ".join(words[-size:])


def plausibility(given: str, family: str) -> int:
    """How many signs there are that this is the right way round."""
    known = fold(given).partition(" ")[0] in _GIVEN_NAMES
    ending = family.lower().endswith(_FAMILY_ENDINGS) and fold(family) not in _GIVEN_NAMES
    capitals = len(family) > 2 and family.isupper() and not given.isupper()
    return 2 * known + ending + capitals
