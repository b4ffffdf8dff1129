"""The working for one size: deviations from the tables, limits, tolerance and grade."""

from django.utils.translation import gettext as _

from fits.iso286 import callout, terms
from fits.iso286.classes import Feature, ToleranceClass
from fits.iso286.fit import Size
from fits.iso286.grades import Grade, match_grade
from fits.iso286.handbook import printed_range
from fits.iso286.limits import Derivation, Rule, derive, handbook_rounded
from fits.iso286.numbers import limit, number, signed, term, um_to_mm
from fits.iso286.tables import Cell, Tables
from fits.solutions.steps import Line, Step


def size_steps(tables: Tables, size: Size, looked_up: bool = False) -> list[Step]:
    """With `looked_up` the deviations are read from their table, and not derived from IT."""
    steps = [
        (lookup_step if looked_up else deviation_step)(tables, size),
        Step(_("Limits of size"), limit_lines(size)),
        Step(_("Tolerance"), [tolerance_line(size)]),
    ]
    return steps if size.tolerance_class else [*steps, grade_step(tables, size)]


def row_name(cell: Cell) -> str:
    if not cell.over_mm:
        return _("up to %(up_to)d mm") % {"up_to": cell.up_to_mm}
    return _("over %(over)d to %(up_to)d mm") % {"over": cell.over_mm, "up_to": cell.up_to_mm}


def _deviations_title(size: Size) -> str:
    if size.feature is Feature.HOLE:
        title = _("Deviations of the hole %(name)s")
    elif size.feature is Feature.SHAFT:
        title = _("Deviations of the shaft %(name)s")
    else:
        title = _("Deviations of the size %(name)s")
    return title % {"name": callout.designation(size)}


def lookup_step(tables: Tables, size: Size) -> Step:
    """Both deviations as the table of limit deviations gives them. Written ones need no table."""
    if not size.tolerance_class:
        return deviation_step(tables, size)
    feature, symbols = size.tolerance_class.feature, terms.symbols(size.feature)
    if feature is Feature.HOLE:
        source = _("table of holes, column %(name)s, row %(row)s")
    else:
        source = _("table of shafts, column %(name)s, row %(row)s")
    over_mm, up_to_mm = printed_range(tables, size.tolerance_class, size.nominal_mm)
    note = source % {"name": size.tolerance_class, "row": row_name(Cell(over_mm, up_to_mm, size.upper_um))}
    lines = [
        Line(symbols.upper, f"{signed(size.upper_um)} µm"),
        Line(symbols.lower, f"{signed(size.lower_um)} µm", note=note),
    ]
    return Step(_deviations_title(size), lines, rounding_explanation(size))


def deviation_step(tables: Tables, size: Size) -> Step:
    title, symbols = _deviations_title(size), terms.symbols(size.feature)
    if not size.tolerance_class:
        lines = [
            Line(symbol, f"{signed(value_um)} µm", numbers=f"{signed(um_to_mm(value_um))} mm" if value_um else "")
            for symbol, value_um in ((symbols.upper, size.upper_um), (symbols.lower, size.lower_um))
        ]
        return Step(title, lines)

    found = derive(tables, size.nominal_mm, size.tolerance_class)
    grade, width = f"IT{size.tolerance_class.grade}", number(found.tolerance.value_um)
    source = _("standard tolerances, row %(row)s") % {"row": row_name(found.tolerance)}
    lines = [Line(grade, f"{width} µm", note=source)]
    upper, lower = f"{signed(found.upper_um)} µm", f"{signed(found.lower_um)} µm"
    if not found.deviation:
        lines.append(Line(symbols.upper, upper, f"+{grade} / 2", f"+{width} / 2"))
        lines.append(Line(symbols.lower, lower, f"−{grade} / 2", f"−{width} / 2"))
        return Step(title, lines, rounding_explanation(size))
    lines += _fundamental_lines(size.tolerance_class, found, found.deviation)
    start = number(found.fundamental_um)
    if found.fundamental_is_upper:
        lines.append(Line(symbols.lower, lower, f"{symbols.upper} − {grade}", f"{start} − {width}"))
    else:
        lines.append(Line(symbols.upper, upper, f"{symbols.lower} + {grade}", f"{start} + {width}"))
    return Step(title, lines)


def _fundamental_lines(tolerance_class: ToleranceClass, found: Derivation, printed: Cell) -> list[Line]:
    letter, symbols = tolerance_class.letter, terms.symbols(tolerance_class.feature)
    symbol = symbols.upper if found.fundamental_is_upper else symbols.lower
    value = f"{signed(found.fundamental_um)} µm"
    source = _("fundamental deviation of %(letter)s, row %(row)s")
    if found.rule is Rule.TABLE or letter == "H":
        return [Line(symbol, value, note=source % {"letter": letter, "row": row_name(printed)})]
    if found.rule is Rule.FIXED:
        note = _("the standard sets this value for %(name)s outright, row %(row)s")
        return [Line(symbol, value, note=note % {"name": tolerance_class, "row": row_name(printed)})]

    mirrored = "ei" if found.fundamental_is_upper else "es"
    column = "k (IT4–IT7)" if letter == "K" else letter.lower()
    of_shaft = f"{mirrored}({letter.lower()})"
    lines = [
        Line(of_shaft, f"{signed(printed.value_um)} µm", note=source % {"letter": column, "row": row_name(printed)})
    ]
    if found.rule is Rule.MIRROR:
        note = _("no Δ at this grade and size") if found.fundamental_is_upper else ""
        numbers = f"−({signed(printed.value_um)})" if printed.value_um else ""
        return [*lines, Line(symbol, value, f"−{of_shaft}", numbers, note)]
    note = _("Δ for IT%(grade)s, row %(row)s") % {"grade": tolerance_class.grade, "row": row_name(found.tolerance)}
    return [
        *lines,
        Line("Δ", f"{number(found.delta_um)} µm", note=note),
        Line(symbol, value, f"−{of_shaft} + Δ", f"{number(-printed.value_um)} + {number(found.delta_um)}"),
    ]


def rounding_explanation(size: Size) -> str:
    rounded = handbook_rounded(size)
    if not rounded:
        return ""
    message = _("School handbooks round %(name)s down to ±%(rounded)s µm; the standard’s exact value is ±%(exact)s µm.")
    values = {"name": size.tolerance_class, "rounded": number(rounded.upper_um), "exact": number(size.upper_um)}
    return message % values


def limit_lines(size: Size) -> list[Line]:
    symbols, nominal = terms.symbols(size.feature), number(size.nominal_mm)
    return [
        Line(
            symbol,
            f"{limit(value_mm)} mm",
            f"{symbols.nominal} + {deviation}",
            f"{nominal} + {term(um_to_mm(deviation_um), 3 if deviation_um else 0)}",
        )
        for symbol, value_mm, deviation, deviation_um in (
            (symbols.max, size.max_mm, symbols.upper, size.upper_um),
            (symbols.min, size.min_mm, symbols.lower, size.lower_um),
        )
    ]


def tolerance_line(size: Size) -> Line:
    symbols = terms.symbols(size.feature)
    return Line(
        symbols.tolerance,
        f"{number(size.tolerance_um)} µm",
        f"{symbols.max} − {symbols.min}",
        f"{limit(size.max_mm)} − {limit(size.min_mm)} = {limit(um_to_mm(size.tolerance_um))} mm",
    )


def grade_step(tables: Tables, size: Size) -> Step:
    """The grade of written deviations, with the grades on both sides when the match is not exact."""
    grade, finer, exact = match_grade(tables, size.nominal_mm, size.tolerance_um)
    values = {"tolerance": number(size.tolerance_um), "grade": grade.name if grade else ""}
    if exact:
        explanation = _("The tolerance %(tolerance)s µm is exactly IT%(grade)s.") % values
    elif grade:
        explanation = (
            _("%(tolerance)s µm matches no grade exactly. The finest one that is not smaller is IT%(grade)s.") % values
        )
    elif finer:
        explanation = _("%(tolerance)s µm is wider than every grade for this size.") % values
    else:
        explanation = _("The standard has no grades for a size this large.")
    lines = [_grade_line(found) for found in (None if exact else finer, grade) if found]
    return Step(_("Grade of %(name)s") % {"name": callout.designation(size)}, lines, explanation)


def _grade_line(grade: Grade) -> Line:
    source = _("standard tolerances, row %(row)s") % {"row": row_name(grade.cell)}
    return Line(f"IT{grade.name}", f"{number(grade.cell.value_um)} µm", note=source)
