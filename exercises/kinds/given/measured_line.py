"""A size and its measured parts on one line, `45 f7: 44.982; 44.95`, and the query of `inspect` that they mean."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from exercises.kinds.base import Data
from exercises.kinds.given.problems import Notation, check_names, text_in, unusable
from fits.iso286 import callout, terms
from fits.iso286.classes import Feature
from fits.iso286.numbers import limit
from fits.iso286.reading import read_length, read_size, with_feature
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

MAX_MEASURED = 12
MEASURED = re.compile(r"(?P<size>.*[0-9].*):(?P<values>(?:[0-9 .,;Øø⌀]|mm)+)")


def _query_of(line: str) -> Data:
    match = MEASURED.fullmatch(line)
    words = _words(match["values"]) if match else []
    if not match or not words:
        raise Refusal("no_measured", _("Type the size, a colon and the measured sizes, as in 45 f7: 44.982; 44.95."))
    _check_count(len(words))
    measured = [read_length(word) for word in words]
    return {"q": match["size"].strip(), "measured": measured[0] if len(measured) == 1 else measured}


def _words(values: str) -> list[str]:
    """
    >>> _words("44,982, 44,95; 45 mm"), _words("44.982,44.95.")
    (['44,982', '44,95', '45'], ['44.982', '44.95'])
    """
    words: list[str] = []
    for word in re.split(r"[; ]|mm", values):
        word = word.rstrip(",.")
        words += word.split(",") if "." in word else [word]
    return [word for word in words if word]


def _check_count(count: int) -> None:
    if count > MAX_MEASURED:
        raise Refusal("too_many", _("A size can have at most %(limit)d measured parts.") % {"limit": MAX_MEASURED})


def size_text(tables: Tables, query: Data) -> str:
    """The query's `q`, with “hole” or “shaft” before written deviations."""
    feature = text_in(query, "feature", "")
    if feature not in ("", *Feature):
        raise unusable("feature")
    size = with_feature(read_size(tables, text_in(query, "q"))[0], Feature(feature) if feature else None)
    word = f"{terms.FEATURES[size.feature]} " if size.feature and not size.tolerance_class else ""
    return word + callout.designation(replace(size, envelope=False))


def _line_of(tables: Tables, query: Data) -> str:
    check_names(query, ("q", "measured", "feature"))
    size = size_text(tables, query)
    values = query["measured"] if isinstance(query.get("measured"), list) else [query.get("measured")]
    _check_count(len(values))
    measured = [limit(read_length(text_in({"measured": value}, "measured"))) for value in values]
    return f"{size}: {'; '.join(measured)}"


MEASURED_PARTS = Notation(_query_of, _line_of)
