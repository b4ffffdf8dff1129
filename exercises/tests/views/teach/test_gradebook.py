import pytest

from exercises.kinds.base import Settings
from exercises.tests.coursework import TWO_FITS, new_assignment, submit
from exercises.tests.marked_class import UNNAMED_SLIP, marked_class, rows_of, text_of


@pytest.fixture
def marked(tables):
    """Closed, and followed by a draft and an open assignment of 6 points on fits and 12 on sizes."""
    marked = marked_class()
    marked.close()
    new_assignment(marked.classroom, title="Draft", published=False)
    later = new_assignment(marked.classroom, [TWO_FITS, ("size_by_class", Settings(), 12)], title="Later")
    submit(later, marked.cech)
    submit(later, marked.horak)
    submit(later, marked.cibulka, **UNNAMED_SLIP)
    return marked


def test_the_gradebook_has_percentages_and_grades_and_not_handed_in_is_not_a_5(marked):
    assert rows_of(marked.get("gradebook")) == [
        "Student Overall Weighted mean Fits Weight 1 Later Weight 1",
        "Cibulka Matěj 96 % 1 1.00 100 % 1 94 % 1",  # 23 of 24 points
        "Čech Jiří 92 % 1 2.00 67 % 3 100 % 1",
        "Horák Filip 100 % 1 1.00 Not handed in 100 % 1",
        "Chalupa Adam 50 % 4 4.00 50 % 4 Not started",
        "Mean 85 % 2.00 72 % 98 %",
    ]


def test_the_links_that_are_put_together_for_speed_lead_to_their_pages(marked):
    sheet, progress = (f'href="{marked.url(name, marked.cech)}"' for name in ("student_sheet", "student_progress"))
    assert marked.get("results").text.count(sheet) == 3  # handed in, a mistake and the grid
    assert sheet in marked.get("gradebook").text
    assert all(progress in marked.get(name).text for name in ("gradebook", "gradebook_topics"))


def test_grades_follow_the_class_s_bounds_and_the_percentage_as_shown(marked):
    marked.classroom.grade_bounds = [95, 67, 60, 51]
    marked.classroom.save()
    rows = rows_of(marked.get("gradebook"))
    assert rows[2] == "Čech Jiří 92 % 2 1.50 67 % 2 100 % 1"  # 66.7 is shown as 67
    assert rows[4].startswith("Chalupa Adam 50 % 5")


def test_progress_by_topic(marked):
    assert rows_of(marked.get("gradebook_topics"))[:5] == [
        "Student Limits of one size Working out a fit",
        "Cibulka Matěj 100 % 92 % ↓",
        "Čech Jiří 100 % 83 % ↑",
        "Horák Filip 100 % 100 %",
        "Chalupa Adam – 50 %",
    ]
    text = text_of(marked.get("student_progress", marked.cech))
    assert "Working out a fit 67 % → 100 % 83 %" in text
    assert "Wrong pair of limits in 1 assignment" in text


def test_the_lists_to_retype_have_only_names_and_grades(marked):
    names = ["Cibulka Matěj", "Čech Jiří", "Horák Filip", "Chalupa Adam"]
    with_means = ["1 1.00", "1 2.00", "1 1.00", "4 4.00"]
    for page, grades in [("results_list", "13–4"), ("gradebook_list", with_means)]:
        assert rows_of(marked.get(page))[1:] == [" ".join(row) for row in zip(names, grades, strict=True)]
