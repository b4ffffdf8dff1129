"""The part of the tables that a printed task needs, with enough around it that the right cell must still be found."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate, groupby, product
from math import ceil
from random import Random

from django.utils.translation import get_language

from exercises.marking.derivation_parts import LOOKED_UP
from exercises.marking.formats import Name
from exercises.marking.task import Task
from fits.iso286.classes import CLASSES, GRADE_RANK, GRADES, LETTERS, Feature, ToleranceClass
from fits.iso286.grades import grade_of
from fits.iso286.handbook import BLANK, Table, fundamental_table, grade_table, limit_table
from fits.iso286.tables import Tables
from fits.workshop.handbook import OTHER_TABLES

LINE_LENGTH = 90  # characters across A4 beside the sizes, with room for an uneven split
PADDING = 1.8
ROWS = 4
FEW_CLASSES = 4  # up to so many get a neighbour on both sides
USUAL_LETTERS = frozenset("cdefghkmnprsu") | {"js"}
USUAL_GRADES = GRADES[GRADES.index("4") : GRADES.index("15")]


def excerpts(tables: Tables, task: Task) -> list[Table]:
    """The same for the same task. Where a class or a grade is the answer, the columns do not single it out."""
    return [*other_excerpts(tables, task), *_iso_excerpts(tables, task)]


def other_excerpts(tables: Tables, task: Task) -> list[Table]:
    """Of the tables beyond ISO 286, which a student's handbook may lack."""
    found = []
    for name, sizes_mm in task.other_tables.items():
        table = OTHER_TABLES[name].build(tables)
        found.append(_rows(table, sizes_mm, Random(str(sorted(sizes_mm)))) if sizes_mm else table)
    return found


def _iso_excerpts(tables: Tables, task: Task) -> list[Table]:
    sizes_mm = {size.nominal_mm for size in task.lookups}
    rng = Random(str(sorted(sizes_mm)))
    given = [size.tolerance_class for size in task.lookups if size.tolerance_class]
    asked = _asked_classes(task)
    derived = any(part.id.endswith(LOOKED_UP) for part in task.parts)
    if given and not derived:
        cut = [_rows(table, [size_mm], rng) for size_mm, table in _limit_tables(tables, task, bool(asked))]
    elif sizes_mm:
        grades = [grade_of(tables, size) for size in task.lookups if size.tolerance_um]
        whole = _base_tables(tables, given, asked, [grade for grade in grades if grade])
        cut = [_rows(table, sizes_mm, rng) for table in whole]
    else:
        return []
    return [piece for table in cut for piece in _pieces(table)]


def handout(tables: Tables, tasks: Sequence[Task]) -> list[Table]:
    """One set for all these variants, with every row between their sizes. It can be collected and used again."""
    sizes_mm = [size.nominal_mm for task in tasks for size in task.lookups]
    looked_up: set[ToleranceClass] = set()
    derived: list[ToleranceClass] = []
    asked: list[ToleranceClass] = []
    grades: list[str] = []
    needs_base_tables = False
    for task in tasks:
        given = [size.tolerance_class for size in task.lookups if size.tolerance_class]
        if given and not any(part.id.endswith(LOOKED_UP) for part in task.parts) and not _asked_classes(task):
            looked_up.update(given)
        elif task.lookups:
            derived += given
            asked += _asked_classes(task)
            needs_base_tables = True
            grades += filter(None, (grade_of(tables, size) for size in task.lookups if size.tolerance_um))
    whole = []
    for feature in Feature:
        if classes := sorted((each for each in looked_up if each.feature is feature), key=_handbook_order):
            whole.append(limit_table(tables, classes))
    if needs_base_tables:
        whole += _base_tables(tables, derived, asked, grades)
    pieces = [piece for table in whole for piece in _pieces(table.excerpt(min(sizes_mm), max(sizes_mm)))]
    others = dict.fromkeys(name for task in tasks for name in task.other_tables)
    return [*pieces, *(OTHER_TABLES[name].build(tables) for name in others)]


def _asked_classes(task: Task) -> list[ToleranceClass]:
    names = (str(part.key).split("/") for part in task.parts if isinstance(part.format, Name))
    return [CLASSES[name] for both in names for name in both if name in CLASSES]


def _limit_tables(tables: Tables, task: Task, both_features: bool) -> Iterator[tuple[Decimal, Table]]:
    """One for each size: its classes, each with a neighbouring grade."""
    by_size: dict[Decimal, set[ToleranceClass]] = defaultdict(set)
    for size in task.lookups:
        if size.tolerance_class:
            by_size[size.nominal_mm].add(size.tolerance_class)
    for size_mm, given in by_size.items():
        if both_features:
            classes = {
                ToleranceClass(one.letter, other.grade).for_feature(feature)
                for one in given
                for other in given
                for feature in Feature
            }
        else:
            classes = set(given)
        steps = (-1, 1) if len(given) <= FEW_CLASSES else (1,)
        for one, grade in product(given, GRADES):
            if GRADE_RANK[grade] - GRADE_RANK[one.grade] in steps:
                classes.add(ToleranceClass(one.letter, grade))
        yield size_mm, limit_table(tables, sorted(classes, key=_handbook_order))


def _handbook_order(found: ToleranceClass) -> tuple[str, int, int]:
    return found.feature, LETTERS.index(found.letter.lower()), GRADE_RANK[found.grade]


def _base_tables(
    tables: Tables, given: Sequence[ToleranceClass], asked: Sequence[ToleranceClass], grades: Sequence[str]
) -> Iterator[Table]:
    classes = [*given, *asked]
    usual_grades = set(grades).union(found.grade for found in classes) <= set(USUAL_GRADES)
    usual_letters = {found.letter.lower() for found in classes} <= USUAL_LETTERS
    yield _base_table(tables, None, usual_grades, get_language())
    for feature in Feature:
        if asked or any(found.feature is feature for found in given):
            yield _base_table(tables, feature, usual_letters, get_language())


@lru_cache(maxsize=12)
def _base_table(tables: Tables, feature: Feature | None, usual: bool, _language: str) -> Table:
    """A feature's fundamental deviations, or the standard tolerances. Every student of a class gets rows of these."""
    if feature:
        return fundamental_table(tables, feature, USUAL_LETTERS if usual else LETTERS)
    return grade_table(tables, USUAL_GRADES if usual else GRADES)


def _rows(table: Table, sizes_mm: Iterable[Decimal], rng: Random) -> Table:
    """One or two rows above and below each size, so that its own row is not simply the middle one."""
    kept: set[int] = set()
    for size_mm in sorted(sizes_mm):
        index = sum(row.up_to_mm < size_mm for row in table.rows)
        first = max(0, min(index - rng.choice((1, 2)), len(table.rows) - ROWS))
        kept.update(range(first, first + ROWS))
    return table._replace(rows=[row for index, row in enumerate(table.rows) if index in kept])


def _pieces(table: Table) -> Iterator[Table]:
    """Without empty columns, and split evenly where it is too wide."""
    columns = [index for index in range(len(table.headings)) if any(row.cells[index] != BLANK for row in table.rows)]
    *starts, total = accumulate((_width(table, index) for index in columns), initial=0.0)
    length = total / ceil(total / LINE_LENGTH)
    for _piece, placed in groupby(zip(columns, starts, strict=True), lambda column: column[1] // length):
        chosen = [index for index, _start in placed]
        rows = [row._replace(cells=[row.cells[index] for index in chosen]) for row in table.rows]
        yield table._replace(headings=[table.headings[index] for index in chosen], rows=rows)


def _width(table: Table, index: int) -> float:
    heading = table.headings[index]
    texts = [heading.name, heading.detail, *(row.cells[index] for row in table.rows)]
    return max(len(line) for text in texts for line in text.split("\n")) + PADDING
