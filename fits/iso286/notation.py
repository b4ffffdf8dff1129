"""Read a size or a fit as people type it. Nothing is dropped or guessed silently.

text → `pasted` → `look_alikes` → `asides` → `tokens` → `phrases`, held to the `grammar` → the tables
"""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286 import asides, callout, look_alikes
from fits.iso286.classes import CLASSES, Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.grammar import check_grammar
from fits.iso286.limits import check_nominal, class_size
from fits.iso286.numbers import number
from fits.iso286.pasted import without_markup
from fits.iso286.phrase_sizes import ask_about_unit, check_magnitude, deviations_um, size_of
from fits.iso286.phrases import Phrase, missing_size, split_phrases
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.tokens import Kind, Token, cleaned, cut_into_tokens
from fits.iso286.written_limits import Limits, assume_nominal_mm, join_limits

MAX_LENGTH = 200

_NOMINAL = r"[Øø⌀]?([1-9][0-9]{0,3}(?:[.,][0-9]?[1-9])?)"
_CLASS = r"(?![xX])[A-Za-z]{1,2}(?:[6-9]|1[0-8])"  # with an x or a finer grade, it may be something else
_DEVIATIONS = r"(?:±|(?:[+−-]0[.,][0-9]+|0)/[+−-]?)0(?:[.,][0-9]+)?"
_CLEAN_SIZE = re.compile(rf"{_NOMINAL} ?(?:mm )?({_CLASS})")
_CLEAN_FIT = re.compile(rf"{_NOMINAL} ?(?:mm )?([A-Z]{{1,2}}[0-9]{{1,2}}) ?[/–-] ?([a-z]{{1,2}}[0-9]{{1,2}})")
_CLEAN_DEVIATIONS = re.compile(rf"{_NOMINAL} (?:{_DEVIATIONS}|{_CLASS} \({_DEVIATIONS}\))")
_MAYBE_THOUSANDS = re.compile(r"[1-3][.,][0-9]{3}")


class Reading(NamedTuple):
    subject: Size | Fit
    warnings: tuple[str, ...] = ()

    @property
    def read_as(self) -> str:
        return callout.designation(self.subject)


def read(tables: Tables, text: str) -> Reading:
    """A size or a fit, or a `Refusal` that names the cause."""
    # Most input is a clean fit or size, which needs none of the work below.
    clean = _CLEAN_FIT.fullmatch(text)
    if clean and clean[2] in CLASSES and clean[3] in CLASSES:
        nominal_mm = Decimal(clean[1].replace(",", "."))
        hole, shaft = CLASSES[clean[2]], CLASSES[clean[3]]
        return Reading(Fit(class_size(tables, nominal_mm, hole), class_size(tables, nominal_mm, shaft)))
    clean = _CLEAN_SIZE.fullmatch(text)
    if clean and clean[2] in CLASSES:
        return Reading(class_size(tables, Decimal(clean[1].replace(",", ".")), CLASSES[clean[2]]))

    tokens, warnings = _tokens(text)
    phrases = split_phrases(tokens)
    nominal_mm = _nominal_mm(tables, phrases, warnings)
    phrases = _parts(phrases, warnings)
    check_grammar(tokens)
    _warn_about_units(phrases, warnings)
    features = _features(phrases)
    _check_letter_case(phrases, features, tokens, warnings)
    sizes = [size_of(tables, nominal_mm, *part, warnings) for part in zip(phrases, features, strict=True)]
    if len(sizes) == 1:
        return Reading(sizes[0], tuple(warnings))
    if phrases[1].envelope and not phrases[1].nominal and not phrases[1].label:
        # After `45 H7/f7` the mark belongs to the whole fit.
        sizes[0] = replace(sizes[0], envelope=True)
    if features[0] is Feature.SHAFT:
        sizes.reverse()
    return Reading(Fit(*sizes), tuple(dict.fromkeys(warnings)))


def _tokens(typed: str) -> tuple[list[Token], list[str]]:
    """Those of the size itself, and what there is to say about the rest of the text."""
    if len(typed) > MAX_LENGTH:
        raise Refusal("too_long", _("The text can have at most %(limit)d characters.") % {"limit": MAX_LENGTH})
    if _CLEAN_DEVIATIONS.fullmatch(typed):
        return cut_into_tokens(typed.replace("−", "-")), []
    text = without_markup(typed)
    look_alikes.refuse_soviet_class(text)
    text = cleaned(text)
    if not text:
        raise Refusal("empty", _("Type a size or a fit, such as 45 H7/f7."))
    look_alikes.refuse_look_alike(text)
    size, notes = asides.take_off(text)
    if size != text:
        look_alikes.refuse_look_alike(size)  # as in `6x M5 THRU`
    look_alikes.refuse_several_dimensions(size)
    return join_limits(cut_into_tokens(size)), notes + look_alikes.doubts_about(size)


def _nominal_mm(tables: Tables, phrases: list[Phrase], warnings: list[str]) -> Decimal:
    written = [phrase.nominal for phrase in phrases if phrase.nominal]
    if not written:
        return _assumed_nominal_mm(tables, phrases, warnings)
    nominal_mm = written[0].value
    for other in written:
        if other.value != nominal_mm:
            message = _("There are two nominal sizes, %(first)s and %(second)s mm. A hole and its shaft share one.")
            raise Refusal("two_sizes", message % {"first": number(nominal_mm), "second": number(other.value)})
    check_nominal(nominal_mm)
    check_magnitude(nominal_mm)
    if _MAYBE_THOUSANDS.fullmatch(written[0].text):
        message = _("“%(text)s” was read as %(size)s mm. If you meant %(thousands)s mm, type it that way.")
        values = {"text": written[0].text, "size": number(nominal_mm), "thousands": number(nominal_mm * 1000)}
        warnings.append(message % values)
    return nominal_mm


def _assumed_nominal_mm(tables: Tables, phrases: list[Phrase], warnings: list[str]) -> Decimal:
    limits = [Limits.of(phrase.figures) for phrase in phrases if phrase.figures and phrase.figures.kind is Kind.LIMITS]
    if not limits:
        raise missing_size()
    check_magnitude(max(part.max_mm for part in limits))
    nominal_mm = assume_nominal_mm(tables, limits)
    message = _("These were read as limits of size, and the nominal size was taken to be %(size)s mm.")
    warnings.append(message % {"size": number(nominal_mm)})
    return nominal_mm


def _parts(phrases: list[Phrase], warnings: list[str]) -> list[Phrase]:
    """One phrase for a size or two for a fit, each with a tolerance."""
    *others, last = phrases
    last_is_bare = not last.has_tolerance and not last.label
    if others and last_is_bare and not any(phrase.nominal for phrase in others):
        phrases = others  # `H7/f7, 45`: the size stands apart, and has been taken already
    if not all(phrase.has_tolerance for phrase in phrases):
        message = _("The tolerance is missing. Add a class such as H7, or deviations such as +0.1/−0.2.")
        raise Refusal("missing_tolerance", message)
    if len(phrases) > 2:
        raise Refusal("too_many_parts", _("A fit has two parts, one hole and one shaft, and here are more."))
    if len(phrases) == 2 and all(map(_is_lone_deviation, phrases)) and not (phrases[1].nominal or phrases[1].label):
        # `45 +0,1; −0,1`: with decimal commas, a semicolon also stands between two deviations.
        deviations = phrases[0].deviations + phrases[1].deviations
        if not all(deviation.value for deviation in deviations):
            return [replace(phrases[0], deviations=deviations, envelope=phrases[1].envelope)]
        warnings.append(_("This was read as a hole and a shaft. For one size, put / between its two deviations."))
    return phrases


def _is_lone_deviation(phrase: Phrase) -> bool:
    return len(phrase.deviations) == 1 and not phrase.tolerance_class


def _warn_about_units(phrases: list[Phrase], warnings: list[str]) -> None:
    """A µm typed once holds for the two deviations of its part, and for no others. Say so where it may surprise."""
    written = [phrase.deviations for phrase in phrases if not phrase.tolerance_class]
    if not any(deviation.unit is Kind.UM for deviations in written for deviation in deviations):
        return
    for deviations in written:
        if not any(deviation.unit for deviation in deviations):
            warnings.append(ask_about_unit())
        elif any(0 < abs(value_um) < 1 for value_um in deviations_um(deviations, Kind.MM)):
            warnings.append(_("A deviation under 1 µm was read. If you meant mm, put that unit after it."))


def _features(phrases: list[Phrase]) -> list[Feature | None]:
    """Which part is which: by the words, else by the case of the letters, else the hole comes first."""
    by_word = [phrase.label for phrase in phrases]
    by_case = [_feature_by_case(phrase) for phrase in phrases]
    if len(phrases) == 1:
        return [by_word[0] or by_case[0]]
    if by_word[0] and by_word[0] is by_word[1]:
        raise Refusal("same_feature", _("A fit needs one hole and one shaft, and both parts are named the same."))
    for first, second in (by_word, by_case):
        if first is second:
            continue  # neither is known, or both classes are in one case
        if first:
            return [first, first.other]
        if second:
            return [second.other, second]
    return [Feature.HOLE, Feature.SHAFT]


def _feature_by_case(phrase: Phrase) -> Feature | None:
    return phrase.tolerance_class.feature if phrase.tolerance_class else None


def _check_letter_case(
    phrases: list[Phrase], features: list[Feature | None], tokens: list[Token], warnings: list[str]
) -> None:
    """A class in the wrong case, as in `45 h7/f7`, is mended with a warning, unless the case looks deliberate."""
    words = "".join(token.text for token in tokens if token.kind in (Kind.CLASS, Kind.HOLE, Kind.SHAFT))
    classes_in_one_case = len(phrases) == 2 and _feature_by_case(phrases[0]) is _feature_by_case(phrases[1])
    case_says_nothing = words.islower() or words.isupper() or classes_in_one_case
    for phrase, feature in zip(phrases, features, strict=True):
        typed = phrase.tolerance_class
        if not typed or not feature or typed.feature is feature:
            continue
        names = {"typed": typed, "meant": typed.for_feature(feature)}
        if not case_says_nothing:
            message = _(
                "Holes have capitals and shafts small letters, so %(typed)s contradicts the word beside it. "
                "Did you mean %(meant)s?"
            )
            raise Refusal("feature_conflict", message % names)
        if any(other.label for other in phrases):
            message = _("%(typed)s was read as %(meant)s: holes have capitals and shafts small letters.")
        else:
            message = _(
                "Both classes are in one case, so the first was taken as the hole and %(typed)s read as %(meant)s."
            )
        warnings.append(message % names)
