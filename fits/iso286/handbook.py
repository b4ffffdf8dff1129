"""The tables laid out as a handbook prints them, for the screen and for paper (template `fits/tables/table.html`).

Every value comes from `limits.derive`, so the tables cannot disagree with the calculator.
"""

from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.classes import GRADE_RANK, GRADES, HANDBOOK_HOLES, HANDBOOK_SHAFTS, LETTERS, Feature, ToleranceClass
from fits.iso286.general import ACCURACIES
from fits.iso286.limits import CLEARANCE_LETTERS, Derivation, Rule, derive
from fits.iso286.numbers import number, signed
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

BLANK = "–"
_OPEN_END = Decimal("Infinity")  # of a last row that has no upper bound


class Heading(NamedTuple):
    name: str
    detail: str = ""
    feature: str = ""
    classes: Collection[str] = ()  # those that are looked up in this column


class Row(NamedTuple):
    over_mm: Decimal | int
    up_to_mm: Decimal | int
    cells: Sequence[str]  # a line break parts the upper deviation from the lower

    @property
    def sizes(self) -> str:
        if self.up_to_mm == _OPEN_END:
            return f"> {number(self.over_mm)}"
        return f"{number(self.over_mm)} – {number(self.up_to_mm)}"


class Table(NamedTuple):
    title: str
    headings: Sequence[Heading]
    rows: Sequence[Row]
    notes: Sequence[str] = ()

    def excerpt(self, smallest_mm: Decimal | int, largest_mm: Decimal | int) -> "Table":
        """Only the rows that hold these sizes and those between."""
        return self._replace(
            rows=[row for row in self.rows if row.up_to_mm >= smallest_mm and row.over_mm < largest_mm]
        )


class _Column(NamedTuple):
    heading: Heading
    text: Callable[[int], str]  # of the range that ends at this size


def grade_table(tables: Tables, grades: Sequence[str] = GRADES) -> Table:
    columns = [
        _Column(
            Heading(f"IT{grade}", classes=_names((*LETTERS, *map(str.upper, LETTERS)), [grade])),
            _derived(tables, ToleranceClass("H", grade), lambda found: number(found.tolerance.value_um)),
        )
        for grade in grades
    ]
    notes = [_("IT14 to IT18 are not used for sizes up to and including 1 mm.")]
    return _table(tables, _("Standard tolerances, µm"), columns, notes if GRADE_RANK[grades[-1]] >= 14 else [])


def limit_table(tables: Tables, classes: Sequence[ToleranceClass]) -> Table:
    columns = [
        _Column(Heading(str(each), "", each.feature, {str(each)}), _derived(tables, each, _limits)) for each in classes
    ]
    notes = [_("The upper limit deviation stands above the lower one.")]
    if any(each.letter.lower() == "js" and 7 <= GRADE_RANK[each.grade] <= 11 for each in classes):
        notes.append(_("js and JS are exact here. In grades 7 to 11, school handbooks round them down to whole µm."))
    if any(_derived(tables, each, _limits)(1) != _derived(tables, each, _limits)(3) for each in classes):
        notes.append(_("a, b, A, B, IT14 to IT18, and N above IT8 are not used up to and including 1 mm."))
    return _table(tables, _("Limit deviations, µm"), columns, notes)


def fundamental_table(tables: Tables, feature: Feature, letters: Collection[str] = LETTERS) -> Table:
    """`letters` are in small letters for holes too."""
    columns = [
        _fundamental_column(tables, feature, letter, grades)
        for letter in LETTERS
        if letter in letters and letter != "js"
        for grades in _grade_groups(feature, letter)
    ]
    if feature is Feature.SHAFT:
        notes = [_("For a to h, ei = es − IT. For j to zc, es = ei + IT. js is ±IT/2.")]
        title = _("Fundamental deviations of shafts, µm")
    else:
        notes = [_("For A to H, ES = EI + IT. For J to ZC, EI = ES − IT. JS is ±IT/2.")]
        title = _("Fundamental deviations of holes, µm")
        if set(letters) - CLEARANCE_LETTERS - {"js", "j"}:
            columns += [_delta_column(tables, grade) for grade in GRADES if grade in tables.deltas]
            notes.append(_("For P to ZC up to IT7, add the Δ of the grade. M6 over 250 to 315 mm has ES = −9."))
    if {"a", "b", "n"} & set(letters):
        notes.append(_("a, b, A, B, IT14 to IT18, and N above IT8 are not used up to and including 1 mm."))
    return _table(tables, title, columns, notes)


def general_table(tables: Tables) -> Table:
    values = {(row.over_mm, row.up_to_mm, row.accuracy): row.plus_minus_mm for row in tables.general_tolerances}
    rows = [
        Row(
            *bounds,
            [f"±{number(values[*bounds, name])}" if (*bounds, name) in values else BLANK for name in ACCURACIES],
        )
        for bounds in dict.fromkeys(key[:2] for key in values)
    ]
    return Table(_("General tolerances of lengths (ISO 2768-1), mm"), _accuracies(), rows, [_first_row_note(rows)])


def edge_table(tables: Tables) -> Table:
    rows = _edge_or_angle_rows(tables, "edge", number)
    notes = [_("For outside radii and the heights of chamfers."), _first_row_note(rows)]
    return Table(_("General tolerances of broken edges (ISO 2768-1), mm"), _accuracies(), rows, notes)


def angle_table(tables: Tables) -> Table:
    rows = _edge_or_angle_rows(tables, "angle", _angle)
    note = _("The row goes by the length of the shorter leg, and not by the angle.")
    return Table(_("General tolerances of angles (ISO 2768-1)"), _accuracies(), rows, [note])


def bearing_table(tables: Tables, ring: str) -> Table:
    """`ring` is inner or outer."""
    rows = [
        Row(row.over_mm, row.up_to_mm, [signed(row.upper_um), signed(row.lower_um)])
        for row in tables.bearing_rings
        if row.ring == ring
    ]
    if ring == "inner":
        title = _("Bore of a bearing’s inner ring (ISO 492), µm")
        headings = [Heading(symbol, feature=Feature.HOLE) for symbol in ("ES", "EI")]
    else:
        title = _("Outside diameter of a bearing’s outer ring (ISO 492), µm")
        headings = [Heading(symbol, feature=Feature.SHAFT) for symbol in ("es", "ei")]
    return Table(title, headings, rows, [_("Radial bearings of the Normal class."), _first_row_note(rows)])


def key_table(tables: Tables) -> Table:
    rows = []
    for key in tables.parallel_keys:
        section = f"{number(key.width_mm)} × {number(key.height_mm)}"
        in_shaft = f"{number(key.shaft_depth_mm)} {signed(key.shaft_depth_upper_mm)}"
        in_hub = f"{number(key.hub_depth_mm)} {signed(key.hub_depth_upper_mm)}"
        rows.append(Row(key.over_mm, key.up_to_mm, [section, in_shaft, in_hub]))
    headings = [Heading("b × h"), Heading("t₁ (DIN)", _("in the shaft")), Heading("t₂ (DIN)", _("in the hub"))]
    notes = [
        _("The row goes by the shaft’s diameter. Both depths have the lower deviation 0."),
        _("These depths are those of DIN 6885-1. Czech handbooks may give others."),
    ]
    return Table(_("Parallel keys and keyways, mm"), headings, rows, notes)


def _accuracies() -> list[Heading]:
    return [Heading(name, str(word), classes={name}) for name, word in ACCURACIES.items()]


def _first_row_note(rows: Sequence[Row]) -> str:
    return _("The first row includes %(size)s mm itself.") % {"size": number(rows[0].over_mm)}


def _edge_or_angle_rows(tables: Tables, subject: str, text: Callable[[Decimal], str]) -> list[Row]:
    by_range: dict[tuple[Decimal, Decimal], dict[str, str]] = {}
    for row in tables.edges_and_angles:
        if row.subject == subject:
            cells = by_range.setdefault((row.over_mm, row.up_to_mm or _OPEN_END), {})
            cells[row.accuracy] = "±" + text(row.plus_minus)
    return [Row(*bounds, [cells[name] for name in ACCURACIES]) for bounds, cells in by_range.items()]


def _angle(minutes: Decimal) -> str:
    return f"{number(minutes // 60)}°{number(minutes % 60)}′".replace("°0′", "°")


def derivations(tables: Tables, tolerance_class: ToleranceClass) -> dict[tuple[int, int], Derivation]:
    """A class's column as numbers, by the bounds of each range in which it is defined."""
    rows = limit_table(tables, [tolerance_class]).rows
    return {
        (int(row.over_mm), int(row.up_to_mm)): derive(tables, Decimal(row.up_to_mm), tolerance_class) for row in rows
    }


def printed_classes(feature: Feature, others: Collection[ToleranceClass] = ()) -> list[ToleranceClass]:
    """Those of a student's handbook, after any `others` of this feature that it lacks."""
    printed = HANDBOOK_HOLES if feature is Feature.HOLE else HANDBOOK_SHAFTS
    return [*(each for each in others if each.feature is feature and each not in printed), *printed]


def printed_range(tables: Tables, tolerance_class: ToleranceClass, nominal_mm: Decimal) -> tuple[int, int]:
    """The row that holds this size, in the table where a student finds this class."""
    classes = tuple(printed_classes(tolerance_class.feature, [tolerance_class]))
    return next(bounds for bounds in _ranges(tables, classes) if nominal_mm <= bounds[1])


@lru_cache(maxsize=64)
def _ranges(tables: Tables, classes: tuple[ToleranceClass, ...]) -> list[tuple[int, int]]:
    return [(int(row.over_mm), int(row.up_to_mm)) for row in limit_table(tables, classes).rows]


def _table(tables: Tables, title: str, columns: Sequence[_Column], notes: Sequence[str]) -> Table:
    """A main range is split into its subranges only where a column needs it, and empty rows are left out."""
    ranges = zip((0, *tables.bounds_mm), tables.bounds_mm, strict=False)
    finest = [Row(over_mm, up_to_mm, [column.text(up_to_mm) for column in columns]) for over_mm, up_to_mm in ranges]
    rows: list[Row] = []
    for _main, group in groupby(finest, lambda row: tables.tolerances["7"][tables.row(row.up_to_mm)]):
        first, *others = group
        if others and all(row.cells == first.cells for row in others):
            first, others = first._replace(up_to_mm=others[-1].up_to_mm), []
        rows += [row for row in (first, *others) if set(row.cells) != {BLANK}]
    return Table(title, [column.heading for column in columns], rows, notes)


def _derived(
    tables: Tables, tolerance_class: ToleranceClass, text: Callable[[Derivation], str]
) -> Callable[[int], str]:
    def cell(up_to_mm: int) -> str:
        try:
            return text(derive(tables, Decimal(up_to_mm), tolerance_class))
        except Refusal:
            return BLANK

    return cell


def _limits(found: Derivation) -> str:
    return f"{signed(found.upper_um)}\n{signed(found.lower_um)}"


def _names(letters: Sequence[str], grades: Sequence[str]) -> frozenset[str]:
    return frozenset(letter + grade for letter in letters for grade in grades)


def _grade_groups(feature: Feature, letter: str) -> list[Sequence[str]]:
    """The grades of each column of a letter."""
    if letter == "j":
        return [("5", "6"), ("7",), ("8",)] if feature is Feature.SHAFT else [("6",), ("7",), ("8",)]
    if feature is Feature.SHAFT and letter == "k":
        middle = ("4", "5", "6", "7")
        return [middle, [grade for grade in GRADES if grade not in middle]]
    if feature is Feature.HOLE and letter in ("k", "m", "n"):
        return [GRADES[: GRADES.index("9")], GRADES[GRADES.index("9") :]]
    return [GRADES]


def _fundamental_column(tables: Tables, feature: Feature, letter: str, grades: Sequence[str]) -> _Column:
    # The coarsest grade of a column exists at every size, and has Δ only where the whole column has it.
    sample = ToleranceClass(letter, grades[-1]).for_feature(feature)
    symbol = "es" if (feature is Feature.SHAFT) == (letter in CLEARANCE_LETTERS) else "ei"
    adds_delta = feature is Feature.HOLE and LETTERS.index(letter) >= LETTERS.index("p")
    condition = "≤IT7: +Δ" if adds_delta else _grades_name(grades)
    detail = f"{symbol.upper() if feature is Feature.HOLE else symbol}\n{condition}".strip()
    heading = Heading(sample.letter, detail, feature, _names([sample.letter], grades))
    return _Column(heading, _derived(tables, sample, _fundamental))


def _grades_name(grades: Sequence[str]) -> str:
    if len(grades) == len(GRADES):
        return ""
    if (grades[0], grades[-1]) == (GRADES[0], GRADES[-1]):
        return _("other IT")
    return f"IT{grades[0]}" if len(grades) == 1 else f"IT{grades[0]}–{grades[-1]}"


def _fundamental(found: Derivation) -> str:
    return signed(found.fundamental_um - found.delta_um) + ("+Δ" if found.rule is Rule.MIRROR_PLUS_DELTA else "")


def _delta_column(tables: Tables, grade: str) -> _Column:
    letters = LETTERS[LETTERS.index("k") : LETTERS.index("p") if grade == "8" else None]
    heading = Heading("Δ", f"IT{grade}", classes=_names([letter.upper() for letter in letters], [grade]))
    return _Column(heading, partial(_delta, tables, grade))


def _delta(tables: Tables, grade: str, up_to_mm: int) -> str:
    cell = tables.deltas[grade][tables.row(up_to_mm)]
    return number(cell.value_um) if cell else BLANK
