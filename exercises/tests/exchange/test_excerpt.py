from decimal import Decimal

import pytest

from exercises.exchange.excerpt import excerpts, handout
from exercises.kinds.registry import task_of
from exercises.tests.every_kind import for_every_kind, task_for


def cells(found, size_mm):
    """The texts in the row of this size, by heading."""
    return {
        heading.name: cell
        for table in found
        for row in table.rows
        if row.over_mm < size_mm <= row.up_to_mm
        for heading, cell in zip(table.headings, row.cells, strict=True)
    }


def test_a_class_stands_among_its_neighbours(tables):
    found = excerpts(tables, task_for(tables, "size_by_class", count=1, sizes_mm=("45",), classes=("f7",)))
    assert cells(found, 45) == {"f6": "−25\n−41", "f7": "−25\n−50", "f8": "−25\n−64"}
    assert (cells(found, 30)["f7"], cells(found, 51)["f7"]) == ("−20\n−41", "−30\n−60")


def test_the_right_row_is_not_always_in_one_place(tables):
    places = set()
    for size in ("20", "30", "45", "50", "64", "80", "90"):
        [table] = excerpts(tables, task_for(tables, "size_by_class", count=1, sizes_mm=(size,), classes=("H7",)))
        places.add(sum(row.up_to_mm < Decimal(size) for row in table.rows))
    assert places == {1, 2}


@pytest.mark.parametrize(("size", "tolerance"), [("1", "+10"), ("3150", "+210")])
def test_the_ends_of_the_tables(tables, size, tolerance):
    found = excerpts(tables, task_for(tables, "size_by_class", count=1, sizes_mm=(size,), classes=("H7",)))
    assert len(found[0].rows) == 4
    assert cells(found, Decimal(size))["H7"] == f"{tolerance}\n0"


def test_a_class_to_derive_gets_only_the_base_tables(tables):
    row = cells(
        excerpts(tables, task_for(tables, "size_by_class", level=2, count=1, sizes_mm=("28",), classes=("P9",))), 28
    )
    assert (row["IT9"], row["P"]) == ("52", "−22")
    assert "P9" not in row


@pytest.mark.parametrize(("slug", "level"), [("choose_fit", 1), ("read_diagram", 2)])
def test_the_columns_do_not_tell_a_class_that_is_asked(tables, slug, level):
    one, other = (
        excerpts(tables, task_for(tables, slug, level=level, count=1, sizes_mm=("45",), fits=(name,)))
        for name in ("H8/f7", "H7/s6")
    )
    assert one == other
    assert {"IT7", "f", "s", "H"} <= cells(one, 45).keys()


def test_a_converted_fit_can_be_looked_up(tables):
    task = task_for(tables, "convert_basis", count=1, sizes_mm=("45",), fits=("H7/g6",))
    assert {"H7", "g6", "G7", "h6", "G6", "h7"} <= cells(excerpts(tables, task), 45).keys()


@for_every_kind()
def test_every_size_to_look_up_has_its_cell(tables, kind, chosen):
    for seed in range(3):
        task = task_of(tables, kind.variant(tables, seed, chosen))
        found = excerpts(tables, task)[len(task.other_tables) :]
        assert bool(found) == bool(task.lookups)
        assert all(len(table.rows) >= 4 and len(table.headings) >= 3 for table in found)
        for size in task.lookups:
            row, named = cells(found, size.nominal_mm), size.tolerance_class
            assert str(named) in row or ("IT" + (named.grade if named else "7")) in row


def test_the_workshops_own_tables_go_on_paper_and_on_the_handout(tables):
    key = task_for(tables, "parallel_key", sizes_mm=("45",))
    for found in (excerpts(tables, key), handout(tables, [key])):
        assert (cells(found[:1] + found[-1:], 45)["b × h"], cells(found, 44)["b × h"]) == ("14 × 9", "12 × 8")
    lengths, edges, angles = excerpts(tables, task_for(tables, "general_tolerance", level=2))
    assert [cells([table], 500)["m"] for table in (lengths, edges, angles)] == ["±0.8", "±1", "±0°5′"]
