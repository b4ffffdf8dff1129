"""Dimension chains: the closing link from the others, or one unknown link from the closing link."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import chain, count
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.fit import Size
from fits.iso286.numbers import ZERO, limit, mm_to_um, number, trim, um_to_mm
from fits.iso286.refusal import Refusal
from fits.iso286.typed import MAX_DECIMALS

MAX_LINKS = 50
MAX_NAME_LENGTH = 12
WIDENS, NARROWS = 1, -1


class Link(NamedTuple):
    name: str
    size: Size  # as it stands on the drawing
    direction: int  # WIDENS or NARROWS the gap


class Rss(NamedTuple):
    mean_mm: Decimal
    plus_minus_mm: Decimal


class Share(NamedTuple):
    """A link's part of the closing tolerance, in per cent."""

    worst_case: Decimal
    rss: Decimal


def checked_name(name: str, taken: Collection[str]) -> str:
    if len(name) > MAX_NAME_LENGTH:
        raise Refusal(
            "too_long", _("A link’s name can have at most %(limit)d characters.") % {"limit": MAX_NAME_LENGTH}
        )
    if name in taken:
        raise Refusal("duplicate_name", _("Another link is named %(name)s already.") % {"name": name})
    return name


def spare_names(taken: Collection[str]) -> Iterator[str]:
    """For links left unnamed: A to W, then L1, L2 and on."""
    names = chain("ABCDEFGHJKLMNPQRSUVW", (f"L{index}" for index in count(1)))
    return (name for name in names if name not in taken)


def check_link_count(links: int) -> None:
    if not links:
        raise Refusal("empty", _("Type at least one link, such as 20 ±0.1."), "links")
    if links > MAX_LINKS:
        raise Refusal("too_many_links", _("A chain can have at most %(limit)d links.") % {"limit": MAX_LINKS}, "links")


def closing_link(links: Sequence[Link]) -> Size:
    """By worst case: the gap is largest when every widening link is largest and every narrowing one smallest."""
    nominal_mm = upper_um = lower_um = ZERO
    for _name, size, direction in links:
        nominal_mm += direction * size.nominal_mm
        upper_um += size.upper_um if direction == WIDENS else -size.lower_um
        lower_um += size.lower_um if direction == WIDENS else -size.upper_um
    return Size(nominal_mm, upper_um, lower_um)


def rss(links: Sequence[Link]) -> Rss:
    """The root of the sum of squares of the half tolerances, about the middles of the zones: √Σ(T/2)²."""
    worst = closing_link(links)
    plus_minus_um = sum((link.size.tolerance_um**2 for link in links), ZERO).sqrt() / 2
    return Rss(trim(worst.nominal_mm + um_to_mm(worst.middle_um)), trim(round(um_to_mm(plus_minus_um), MAX_DECIMALS)))


def shares(links: Sequence[Link]) -> list[Share]:
    tolerances_um = [link.size.tolerance_um for link in links]
    total, squares = sum(tolerances_um), sum(value**2 for value in tolerances_um)
    if not total:  # every link is exact
        return [Share(ZERO, ZERO) for _link in links]
    return [Share(round(100 * value / total, 1), round(100 * value**2 / squares, 1)) for value in tolerances_um]


def solve_unknown(links: Sequence[Link], direction: int, min_mm: Decimal, max_mm: Decimal) -> Size:
    """The widest limits of one more link that keep the closing link within `min_mm` to `max_mm` at worst."""
    if min_mm > max_mm:
        raise Refusal("min_above_max", _("The minimum is above the maximum."), "closing.min_mm")
    known = closing_link(links)
    _check_tolerance_left(um_to_mm(known.tolerance_um), max_mm - min_mm)
    low_mm, high_mm = sorted((direction * (min_mm - known.min_mm), direction * (max_mm - known.max_mm)))
    if low_mm <= 0:
        message = _(
            "The unknown link would have to be %(low)s to %(high)s mm, and a length must be above zero. "
            "Check which links widen the gap and which narrow it."
        )
        raise Refusal(
            "limit_not_positive", message % {"low": limit(low_mm), "high": limit(high_mm)}, "unknown.direction"
        )
    nominal_mm = direction * (closing_nominal_mm(min_mm, max_mm) - known.nominal_mm)
    if nominal_mm <= 0:
        nominal_mm = _roundest(low_mm, high_mm)
    return Size(trim(nominal_mm), mm_to_um(high_mm - nominal_mm), mm_to_um(low_mm - nominal_mm))


def closing_nominal_mm(min_mm: Decimal, max_mm: Decimal) -> Decimal:
    """Zero for a gap, which starts within a millimetre of it; else the roundest size within the limits."""
    return ZERO if min_mm < 1 and max_mm > -1 else _roundest(min_mm, max_mm)


def _roundest(low_mm: Decimal, high_mm: Decimal) -> Decimal:
    rounded = (round((low_mm + high_mm) / 2, places) for places in range(MAX_DECIMALS + 1))
    return trim(next((value for value in rounded if low_mm <= value <= high_mm), low_mm))


def _check_tolerance_left(used_mm: Decimal, allowed_mm: Decimal) -> None:
    if used_mm < allowed_mm:
        return
    if used_mm == allowed_mm:
        message = _(
            "The known links use up all %(allowed)s mm of the closing tolerance, which leaves nothing for the "
            "unknown link. Tighten them or allow a wider gap."
        )
    else:
        message = _(
            "The tolerances of the known links add up to %(used)s mm, which is %(excess)s mm more than the closing "
            "tolerance of %(allowed)s mm. Tighten them or allow a wider gap."
        )
    values = {"used": number(used_mm), "allowed": number(allowed_mm), "excess": number(used_mm - allowed_mm)}
    raise Refusal("tolerance_used_up", message % values, "closing.max_mm")
