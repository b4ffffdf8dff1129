"""The working for a dimension chain: the equation, the limits of each link, then the two worst cases."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from fits.iso286 import callout
from fits.iso286.chain import WIDENS, Link, Rss, closing_link, rss
from fits.iso286.fit import Size
from fits.iso286.numbers import limit, number, signed, um_to_mm
from fits.solutions.steps import Line, Step

Term = tuple[int, str, Decimal]  # sign, symbol, mm


def closing_symbol() -> str:
    return pgettext("symbol of the closing link", "g")


def shown_rss(links: Sequence[Link]) -> Rss:
    """To 0.1 µm, which is all that a page or a student writes."""
    found = rss(links)
    return found._replace(plus_minus_mm=round(found.plus_minus_mm, 4))


def closing_steps(links: Sequence[Link], gap: str = "") -> list[Step]:
    """`gap` names the closing link, where it is not to have the usual symbol."""
    gap, closing = gap or closing_symbol(), closing_link(links)
    tolerance = _sum_line("T", [(1, f"T({link.name})", um_to_mm(link.size.tolerance_um)) for link in links])
    worst = [_sum_line(_end(gap, largest), _terms(links, largest)) for largest in (True, False)]
    explanation = _("The gap is largest when the widening links are largest and the narrowing ones smallest.")
    return [
        _equation_step(links, gap),
        _limits_step(links),
        Step(_("Worst case"), worst, explanation),
        Step(
            _("Tolerance of the closing link"),
            [tolerance, Line(gap, f"{callout.designation(closing)} mm")],
            _("Tolerances always add up, whatever the direction of the link."),
        ),
    ]


def rss_step(links: Sequence[Link]) -> Step:
    found = shown_rss(links)
    middles = [(link.direction, link.name, (link.size.min_mm + link.size.max_mm) / 2) for link in links]
    squares = " + ".join(f"{number(um_to_mm(link.size.tolerance_um) / 2)}²" for link in links)
    lines = [
        _sum_line(_("mean"), middles)._replace(note=_("each link at the middle of its zone")),
        Line("±", f"{number(found.plus_minus_mm)} mm", "√Σ(T / 2)²", f"√({squares})"),
    ]
    explanation = _(
        "All links are seldom at their worst at once. If each scatters normally and independently, with its limits "
        "at ±3σ, then 99.73 percent of assemblies lie within this narrower range."
    )
    return Step(_("Root sum of squares (RSS)"), lines, explanation)


def unknown_steps(links: Sequence[Link], unknown: Link, min_mm: Decimal, max_mm: Decimal, gap: str = "") -> list[Step]:
    """`links` are the known ones, and `unknown` has the size that `solve_unknown` gave."""
    gap, way = gap or closing_symbol(), unknown.direction
    left = [(1, f"T({gap})", max_mm - min_mm)]
    left += [(-1, f"T({link.name})", um_to_mm(link.size.tolerance_um)) for link in links]
    limits = []
    for largest in (True, False):
        gap_largest = largest == (way == WIDENS)
        terms = [(way, _end(gap, gap_largest), max_mm if gap_largest else min_mm)]
        terms += [(-way * sign, symbol, value_mm) for sign, symbol, value_mm in _terms(links, gap_largest)]
        limits.append(_sum_line(_end(unknown.name, largest), terms))
    return [
        _equation_step([*links, unknown], gap),
        _limits_step(links),
        Step(_("Tolerance left for %(name)s") % {"name": unknown.name}, [_sum_line(f"T({unknown.name})", left)]),
        Step(
            _("Limits of %(name)s") % {"name": unknown.name},
            limits,
            _("Write the equation for the largest and for the smallest gap, and solve each for the unknown link."),
        ),
        _callout_step(unknown.name, unknown.size),
    ]


def _end(name: str, largest: bool) -> str:
    return f"{name}{'' if len(name) == 1 else ' '}{'max' if largest else 'min'}"


def _terms(links: Sequence[Link], largest_gap: bool) -> list[Term]:
    ends = [(link, largest_gap == (link.direction == WIDENS)) for link in links]
    return [(link.direction, _end(link.name, top), link.size.max_mm if top else link.size.min_mm) for link, top in ends]


def _joined(parts: Sequence[tuple[int, str]]) -> str:
    """Positive terms first, so that the sum does not open with a minus."""
    text = " ".join(f"{'+' if sign > 0 else '−'} {part}" for sign, part in sorted(parts, key=lambda part: -part[0]))
    return text[2:] if text[0] == "+" else "−" + text[2:]


def _sum_line(symbol: str, terms: Sequence[Term]) -> Line:
    total_mm = sum((sign * value_mm for sign, _symbol, value_mm in terms), Decimal(0))
    numbers = [(sign, f"({limit(value)})" if value < 0 else limit(value)) for sign, _symbol, value in terms]
    return Line(symbol, f"{limit(total_mm)} mm", _joined([term[:2] for term in terms]), _joined(numbers))


def signed_sum(links: Sequence[Link]) -> str:
    """B + X − A"""
    return _joined([(link.direction, link.name) for link in links])


def _equation_step(links: Sequence[Link], gap: str) -> Step:
    line = Line(gap, signed_sum(links))
    return Step(
        _("Equation of the chain"), [line], _("A link that widens the gap is added; one that narrows it is subtracted.")
    )


def _limits_step(links: Sequence[Link]) -> Step:
    lines = [
        Line(name, f"{limit(size.min_mm)} … {limit(size.max_mm)} mm", callout.designation(size))
        for name, size, _direction in links
    ]
    return Step(_("Limits of the links"), lines)


def _callout_step(name: str, size: Size) -> Step:
    nominal = number(size.nominal_mm)
    lines = [
        Line(label, f"{signed(value_mm - size.nominal_mm, 3)} mm", numbers=f"{limit(value_mm)} − {nominal}")
        for label, value_mm in ((_("upper limit deviation"), size.max_mm), (_("lower limit deviation"), size.min_mm))
    ]
    return Step(_("As on a drawing"), [*lines, Line(name, f"{callout.designation(size)} mm")])
