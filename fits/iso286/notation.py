"""Read a size or a fit as people type it. Nothing is dropped or guessed silently."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286 import callout
from fits.iso286.classes import CLASSES, Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.limits import check_nominal, class_size, handbook_rounded
from fits.iso286.numbers import ZERO, limit, mm_to_um, number
from fits.iso286.phrases import Deviation, Phrase, limits_without_nominal, missing_size, split_phrases
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.tokens import Kind, Token, tokenize

MAX_LENGTH = 200
MAX_SIZE_MM = 100_000

_CLEAN_FIT = re.compile(r"([1-9][0-9]{0,3}) ?([A-Z]{1,2}[0-9]{1,2})/([a-z]{1,2}[0-9]{1,2})")
_MAYBE_THOUSANDS = re.compile(r"[1-3][.,][0-9]{3}")


class Reading(NamedTuple):
    subject: Size | Fit
    warnings: tuple[str, ...] = ()

    @property
    def read_as(self) -> str:
        return callout.designation(self.subject)


def read(tables: Tables, text: str) -> Reading:
    """A size or a fit, or a `Refusal` that names the cause."""
    # Most input is a clean fit, which needs none of the work below.
    clean = _CLEAN_FIT.fullmatch(text)
    if clean and clean[2] in CLASSES and clean[3] in CLASSES:
        nominal_mm = Decimal(clean[1])
        hole, shaft = CLASSES[clean[2]], CLASSES[clean[3]]
        return Reading(Fit(class_size(tables, nominal_mm, hole), class_size(tables, nominal_mm, shaft)))

    if len(text) > MAX_LENGTH:
        raise Refusal("too_long", _("The text can have at most %(limit)d characters.") % {"limit": MAX_LENGTH})
    tokens = tokenize(text)
    if not tokens:
        raise Refusal("empty", _("Type a size or a fit, such as 45 H7/f7."))
    warnings: list[str] = []
    phrases = split_phrases(tokens)
    nominal_mm = _nominal_mm(phrases, warnings)
    phrases = _parts(phrases, warnings)
    _warn_about_units(phrases, warnings)
    features = _features(phrases)
    _check_letter_case(phrases, features, tokens, warnings)
    sizes = [_size(tables, nominal_mm, *part, warnings) for part in zip(phrases, features, strict=True)]
    if len(sizes) == 1:
        return Reading(sizes[0], tuple(warnings))
    if phrases[1].envelope and not phrases[1].nominal and not phrases[1].label:
        # After `45 H7/f7` the mark belongs to the whole fit.
        sizes[0] = replace(sizes[0], envelope=True)
    if features[0] is Feature.SHAFT:
        sizes.reverse()
    return Reading(Fit(*sizes), tuple(dict.fromkeys(warnings)))


def _nominal_mm(phrases: list[Phrase], warnings: list[str]) -> Decimal:
    written = [phrase.nominal for phrase in phrases if phrase.nominal]
    if not written:
        raise missing_size()
    nominal_mm = written[0].value
    for other in written:
        if other.value != nominal_mm:
            message = _("There are two nominal sizes, %(first)s and %(second)s mm. A hole and its shaft share one.")
            raise Refusal("two_sizes", message % {"first": number(nominal_mm), "second": number(other.value)})
    check_nominal(nominal_mm)
    _check_magnitude(nominal_mm)
    if _MAYBE_THOUSANDS.fullmatch(written[0].text):
        message = _("“%(text)s” was read as %(size)s mm. If you meant %(thousands)s mm, type it that way.")
        values = {"text": written[0].text, "size": number(nominal_mm), "thousands": number(nominal_mm * 1000)}
        warnings.append(message % values)
    return nominal_mm


def _check_magnitude(length_mm: Decimal) -> None:
    if length_mm > MAX_SIZE_MM:
        raise Refusal("size_out_of_range", _("Sizes end at %(limit)d mm.") % {"limit": MAX_SIZE_MM})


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
            warnings.append(_ask_about_unit())
        elif any(0 < abs(value_um) < 1 for value_um in _deviations_um(deviations, Kind.MM)):
            warnings.append(_("A deviation under 1 µm was read. If you meant mm, put that unit after it."))


def _ask_about_unit() -> str:
    return _("Deviations are read in mm. If you meant µm, add the unit, as in 45 +25/0 µm.")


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


def _size(tables: Tables, nominal_mm: Decimal, phrase: Phrase, feature: Feature | None, warnings: list[str]) -> Size:
    if phrase.tolerance_class and feature:
        size = class_size(tables, nominal_mm, phrase.tolerance_class.for_feature(feature))
        if phrase.deviations:
            _check_agreement(size, phrase, warnings)
    else:
        size = Size(nominal_mm, *_deviations_um(phrase.deviations, Kind.MM), feature)
        _check_written(tables, size, phrase, warnings)
    return replace(size, envelope=True) if phrase.envelope else size


def _deviations_um(deviations: list[Deviation], default_unit: Kind) -> tuple[Decimal, Decimal]:
    """Upper and lower. A unit typed once holds for both, and a missing deviation is zero."""
    typed_units = [deviation.unit for deviation in deviations if deviation.unit]
    shared_unit = typed_units[0] if typed_units else default_unit
    values = []
    for deviation in deviations:
        unit = deviation.unit or shared_unit
        values.append(deviation.value if unit is Kind.UM else mm_to_um(deviation.value))
    if len(values) == 1:
        values.append(ZERO)
    return max(values), min(values)


def _check_agreement(size: Size, phrase: Phrase, warnings: list[str]) -> None:
    written = _deviations_um(phrase.deviations, Kind.MM)
    exact = (size.upper_um, size.lower_um)
    rounded = handbook_rounded(size)
    names = {
        "name": callout.designation(size),
        "standard": callout.deviations(size),
        "written": callout.deviations(Size(size.nominal_mm, *written)),
    }
    if written == exact:
        return
    as_um = _deviations_um(phrase.deviations, Kind.UM)
    if rounded and (rounded.upper_um, rounded.lower_um) in (written, as_um):
        names["written"] = callout.deviations(rounded)
        warnings.append(_("%(written)s is the handbook’s rounded value; the exact %(standard)s is used.") % names)
    elif as_um == exact:
        warnings.append(
            _("The deviations agree with the class as µm. On a drawing they are in mm: %(standard)s.") % names
        )
    else:
        message = _("The class and the deviations disagree: %(name)s is %(standard)s, but %(written)s is written.")
        raise Refusal("class_conflict", message % names)


def _check_written(tables: Tables, size: Size, phrase: Phrase, warnings: list[str]) -> None:
    if not size.tolerance_um:
        raise Refusal("zero_tolerance", _("The two deviations are equal, which leaves no tolerance."))
    unit_typed = any(deviation.unit for deviation in phrase.deviations)
    if len(phrase.deviations) == 1 and not unit_typed and abs(size.min_mm) * 10 <= size.nominal_mm:
        raise limits_without_nominal()  # 25.000-24.987
    if size.min_mm <= 0:
        message = _("The smallest size would be %(limit)s mm.") % {"limit": limit(size.min_mm)}
        raise Refusal("limit_not_positive", message if unit_typed else f"{message} {_ask_about_unit()}")
    _check_magnitude(size.max_mm - size.nominal_mm)
    widest = tables.tolerances["18"][min(tables.row(size.nominal_mm), len(tables.bounds_mm) - 1)]
    if widest and size.tolerance_um > widest.value_um:
        message = _("The tolerance is wider than IT18, the coarsest grade.")
    elif widest and min(abs(size.upper_um), abs(size.lower_um)) > widest.value_um:
        message = _("The zone lies unusually far from the nominal size.")
    else:
        return
    warnings.append(message if unit_typed else f"{message} {_ask_about_unit()}")
