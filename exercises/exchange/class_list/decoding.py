"""The text of a file that does not say how it is encoded."""

import codecs
import re

LETTERS = frozenset("áäčďéěíĺľňóôöŕřšťúůüýž")
_POLISH = frozenset("ąćęłńóśźż")
_WESTERN = frozenset("äöüßáàâãåæçéèêëíîïñóôõøúû")
# The longer marks first: UTF-32's begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What Windows, Unix, MS-DOS and Mac programs have written, with the letters expected there. The first wins a tie.
_CODE_PAGES = {
    "windows-1250": (LETTERS, _POLISH),
    "iso-8859-2": (LETTERS, _POLISH),
    "windows-1252": (_WESTERN,),
    "cp852": (LETTERS,),
    "mac-latin2": (LETTERS,),
}
_SAMPLE = 50_000


def _likeness(text: str, letters: frozenset[str]) -> int:
    """How well the accented characters suit an alphabet. A capital after a small letter does not."""
    accented = [character for character in text if not character.isascii() and character not in "\xa0–„“"]
    capitals_inside = sum(character.isupper() for character in re.findall(r"(?<=[a-z])[^\x00-\x7f]", text))
    return sum(1 if character.lower() in letters else -1 for character in accented) - 2 * capitals_inside


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    as_utf8 = data.decode(errors="replace")
    # A few broken bytes in UTF-8 spoil a few letters, which is reported; a code page would spoil them all.
    accented = len(as_utf8) - len(as_utf8.encode("ascii", "ignore"))
    if as_utf8.count("\ufffd") * 2 <= accented:
        return "utf-8"

    def likeness(page: str) -> int:
        text = sample.decode(page, "replace")
        return max(_likeness(text, letters) for letters in _CODE_PAGES[page])

    return max(_CODE_PAGES, key=likeness)


def guessed_code_page(data: bytes) -> str:
    """Empty for Unicode, which cannot be mistaken."""
    encoding = _encoding(data)
    return encoding if encoding in _CODE_PAGES else ""


def decode(data: bytes) -> str:
    """
    >>> {decode("Šťastná Žofie".encode(name)) for name in ("utf-8", "utf-16", "cp1250", "iso8859-2")}
    {'Šťastná Žofie'}
    """
    return data.decode(_encoding(data), "replace")
