"""The size that one phrase stands for, from the tables or its own figures, and whether the two agree."""

import re
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286 import callout
from fits.iso286.classes import Feature, ToleranceClass, read_class
from fits.iso286.fit import Size
from fits.iso286.general import general_size
from fits.iso286.limits import class_size, handbook_rounded
from fits.iso286.numbers import ZERO, limit, mm_to_um, number
from fits.iso286.phrases import Deviation, Phrase, limits_without_nominal
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.tokens import Kind, Token
from fits.iso286.written_limits import Limits, classes_of

MAX_SIZE_MM = 100_000


def check_magnitude(length_mm: Decimal) -> None:
    if length_mm > MAX_SIZE_MM:
        raise Refusal("size_out_of_range", _("Sizes end at %(limit)d mm.") % {"limit": MAX_SIZE_MM})


def ask_about_unit() -> str:
    return _("Deviations are read in mm. If you meant µm, add the unit, as in 45 +25/0 µm.")


def size_of(tables: Tables, nominal_mm: Decimal, phrase: Phrase, feature: Feature | None, warnings: list[str]) -> Size:
    if phrase.figures:
        size = _from_figures(tables, nominal_mm, phrase.figures, feature, phrase.tolerance_class is None, warnings)
        if phrase.tolerance_class and feature:
            size = _as_class(tables, size, phrase.tolerance_class.for_feature(feature))
    elif phrase.tolerance_class and feature:
        size = class_size(tables, nominal_mm, phrase.tolerance_class.for_feature(feature))
        if phrase.deviations:
            _check_agreement(size, phrase, warnings)
    else:
        size = Size(nominal_mm, *deviations_um(phrase.deviations, Kind.MM), feature)
        _check_written(tables, size, phrase, warnings)
    return replace(size, envelope=True) if phrase.envelope else size


def _from_figures(
    tables: Tables, nominal_mm: Decimal, figures: Token, feature: Feature | None, name_class: bool, warnings: list[str]
) -> Size:
    """From limits, a general tolerance or ±IT/2. None of these says whether it is a hole or a shaft."""
    if figures.kind is Kind.GENERAL:
        accuracy = re.split("[- ]", figures.text)[-1][0].lower()
        return replace(general_size(tables, nominal_mm, accuracy), feature=feature)
    if figures.kind is Kind.HALF_GRADE:
        grade = re.findall("[0-9]+", figures.text)[0]
        return replace(class_size(tables, nominal_mm, read_class("js" + grade)), feature=feature, tolerance_class=None)
    limits = Limits.of(figures)
    if abs(limits.max_mm - nominal_mm) * 5 > nominal_mm:
        message = _("The limits %(limits)s do not belong to the nominal size %(size)s mm.")
        raise Refusal("two_sizes", message % {"limits": limits, "size": number(nominal_mm)})
    size = replace(limits.around(nominal_mm), feature=feature)
    names = [f"{number(nominal_mm)} {one}" for one in classes_of(tables, size, feature)] if name_class else []
    if names:
        warnings.append(_("%(limits)s is %(names)s.") % {"limits": limits, "names": _(" or ").join(names)})
    return size


def _as_class(tables: Tables, written: Size, tolerance_class: ToleranceClass) -> Size:
    size = class_size(tables, written.nominal_mm, tolerance_class)
    for right in filter(None, (size, handbook_rounded(size))):
        if (right.upper_um, right.lower_um) == (written.upper_um, written.lower_um):
            return size
    message = _("The class and the limits disagree: %(name)s is %(standard)s, but %(written)s is written.")
    standard, typed = Limits(size.max_mm, size.min_mm), Limits(written.max_mm, written.min_mm)
    raise Refusal(
        "class_conflict", message % {"name": callout.designation(size), "standard": standard, "written": typed}
    )


def deviations_um(deviations: list[Deviation], default_unit: Kind) -> tuple[Decimal, Decimal]:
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
    written = deviations_um(phrase.deviations, Kind.MM)
    exact = (size.upper_um, size.lower_um)
    rounded = handbook_rounded(size)
    names = {
        "name": callout.designation(size),
        "standard": callout.deviations(size),
        "written": callout.deviations(Size(size.nominal_mm, *written)),
    }
    if written == exact:
        return
    as_um = deviations_um(phrase.deviations, Kind.UM)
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
        raise Refusal("limit_not_positive", message if unit_typed else f"{message} {ask_about_unit()}")
    check_magnitude(size.max_mm - size.nominal_mm)
    widest = tables.tolerances["18"][min(tables.row(size.nominal_mm), len(tables.bounds_mm) - 1)]
    if widest and size.tolerance_um > widest.value_um:
        message = _("The tolerance is wider than IT18, the coarsest grade.")
    elif widest and min(abs(size.upper_um), abs(size.lower_um)) > widest.value_um:
        message = _("The zone lies unusually far from the nominal size.")
    else:
        return
    warnings.append(message if unit_typed else f"{message} {ask_about_unit()}")
