"""Read a list of fits without sizes, as a firm or a school writes its own."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.classes import Feature, ToleranceClass, read_class
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain

MAX_LENGTH = 4000
MAX_FITS = 200
MAX_CLASSES = 40

# The words are "with" and "and" in both languages; "s" and "a" are letters only where a grade follows.
_TOKEN = re.compile(
    r"(?P<name>[a-z]+ ?[0-9]+) *(?P<joint>[/\\:-]|(?:with|se?)\b(?! ?[0-9]))?"
    r"|[ ,.|()•*-]+|\b(?:and|a)\b|(?P<other>[^ ,]+)",
    re.IGNORECASE,
)


class _Entry(NamedTuple):
    tolerance_class: ToleranceClass
    joint: str  # what ties it to the next class, if anything


def read_fit_list(text: str) -> tuple[str, ...]:
    """Clean names in the order typed, each once. A class pairs with those of the other part that follow it.

    >>> read_fit_list("H7 with e8 f7; H8-h7, F7/h6")
    ('H7/e8', 'H7/f7', 'H8/h7', 'F7/h6')
    """
    _check_length(text)
    groups: list[list[ToleranceClass]] = []
    for line in text.replace(";", "\n").splitlines():
        _add_line(groups, _entries(line))
    if not groups:
        raise Refusal("empty", _("Type at least one fit, such as H7/f7."))
    names: dict[str, None] = {}
    for lead, *partners in groups:
        if not partners:
            message = _("%(name)s has no partner. Write a hole in capitals and a shaft in small letters, as in H7/f7.")
            raise Refusal("incomplete", message % {"name": lead})
        for partner in partners:
            names[f"{lead}/{partner}" if lead.feature is Feature.HOLE else f"{partner}/{lead}"] = None
    if len(names) > MAX_FITS:
        raise Refusal("too_many_fits", _("The list can have at most %(limit)d fits.") % {"limit": MAX_FITS})
    return tuple(names)


def _entries(line: str, of_fits: bool = True) -> list[_Entry]:
    entries = []
    for match in _TOKEN.finditer(plain(line)):
        if match["other"] and of_fits:
            message = _("“%(text)s” was not understood. List fits without sizes: H7/f7, H7/g6, or H7 with f7 g6.")
            raise Refusal("not_understood", message % {"text": match["other"]})
        if name := match["name"] or match["other"]:
            entries.append(_Entry(read_class(name.replace(" ", "")), match["joint"] or ""))
    return entries


def _add_line(groups: list[list[ToleranceClass]], entries: list[_Entry]) -> None:
    # A line of one part's classes alone carries on from the line above.
    begins_anew = len({entry.tolerance_class.feature for entry in entries}) == 2
    joint_before = ""
    for index, (found, joint) in enumerate(entries):
        lead = groups[-1][0] if groups else None
        if lead and lead.feature is found.feature and joint_before in ("/", "\\", "-") and len(groups[-1]) == 1:
            # Both in one case, as in H7/F7: the hole comes first, as the calculator reads it.
            groups[-1] = [lead.for_feature(Feature.HOLE), found.for_feature(Feature.SHAFT)]
        elif not lead or lead.feature is found.feature or (joint and not joint_before) or (begins_anew and not index):
            groups.append([found])
        else:
            groups[-1].append(found)
        joint_before = joint


def read_class_list(text: str) -> tuple[ToleranceClass, ...]:
    """Classes in the order typed, each once: `H7 f7, g6` or `H7/f7`."""
    _check_length(text)
    classes = tuple(dict.fromkeys(entry.tolerance_class for entry in _entries(text.replace(";", " "), of_fits=False)))
    if len(classes) > MAX_CLASSES:
        raise Refusal("too_many_classes", _("A table can have at most %(limit)d classes.") % {"limit": MAX_CLASSES})
    return classes


def _check_length(text: str) -> None:
    if len(text.replace("\r\n", "\n")) > MAX_LENGTH:  # a browser counts a line break as one, and sends two
        raise Refusal("too_long", _("The text can have at most %(limit)d characters.") % {"limit": MAX_LENGTH})
