import re
from dataclasses import replace
from decimal import Decimal
from xml.etree.ElementTree import fromstring

import pytest
from django.urls import reverse
from django.utils import translation

from exercises.exchange import cloze
from exercises.exchange.moodle import NOT_EXPORTED, Category, moodle_xml
from exercises.kinds.base import Settings
from exercises.kinds.common.names import class_format
from exercises.kinds.registry import KINDS, task_of
from exercises.marking.formats import Choice, Minutes, PlusMinus, Quantity
from exercises.marking.grade_part import GRADE
from exercises.marking.marks import mark
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Judgement, Part, Solution, Task
from exercises.tests.cloze_reader import read_field, read_questions
from exercises.tests.coursework import OWN_FITS, TWO_FITS, client_of, new_assignment
from exercises.tests.every_kind import SETUPS, for_every_kind, task_for
from exercises.tests.people import make_teacher

DRAWING = ("draw_fit", KINDS["draw_fit"].defaults, 2)


def question_of(task):
    [question] = read_questions(moodle_xml("Test", [Category("Task", [task])]))
    return question


def fields_of(task):
    """By part id."""
    parts = [part for group in task.groups for part in group.shown_parts()]
    return dict(zip((part.id for part in parts), question_of(task).fields, strict=True))


def fit_fields(tables, size, name):
    return list(fields_of(task_for(tables, "fit_table", count=1, sizes_mm=(size,), fits=(name,))).values())


@for_every_kind(without=NOT_EXPORTED)
def test_moodle_marks_every_listed_answer_as_zeroline_does(tables, kind, chosen):
    with translation.override("cs"):
        task = task_of(tables, kind.variant(tables, 7, replace(chosen, count=min(chosen.count, 2))))
        fields = fields_of(task)
        for part in (part for group in task.groups for part in group.resolved({})):
            field = fields[part.id]
            assert field.weight == part.weight
            assert field.mark(part.printed_key.replace("−", "-"), "cs")[0] == 1
            if isinstance(part.format, Quantity):
                as_told = part.printed_key.replace("−", "-").replace(",", ".")
                assert field.mark(as_told, "en")[0] == field.mark(as_told, "cs")[0] == 1
            for alternative in field.alternatives:
                typed = alternative.text.split(":")[0] if isinstance(part.format, Quantity) else alternative.text
                own = mark(task, {part.id: typed})[part.id]
                share, feedback = field.mark(typed)
                assert share == own.credit, (part.id, typed)
                assert feedback == (own.feedback if own.mistake or own.explanation else ""), (part.id, typed)


@for_every_kind(without=NOT_EXPORTED)
def test_every_picture_is_embedded_and_every_question_solved(tables, kind, chosen):
    task = task_of(tables, kind.variant(tables, 1, replace(chosen, count=1)))
    question = question_of(task)
    assert list(question.files.values()) == [group.picture() for group in task.groups if group.picture]
    for text, files in ((question.text, question.files), (question.solution, question.solution_files)):
        assert re.findall(r'src="@@PLUGINFILE@@/([^"]+)" alt="[^"]', text) == list(files)
        assert all(fromstring(svg).tag.endswith("svg") for svg in files.values())
        assert not set("{}") & set(text)
    assert question.solution.count("<li>") == sum(len(group.solution().steps) for group in task.groups) > 0


def test_only_kinds_answered_by_drawing_are_left_out(tables):
    drawn = {kind.slug for kind, one in SETUPS if task_of(tables, kind.variant(tables, 1, one)).groups[0].drawn}
    assert drawn == set(NOT_EXPORTED)


def test_an_interference_is_right_with_either_sign_and_a_clearance_is_not(tables):
    kind, clearance, interference = fit_fields(tables, "45", "H7/k6")
    assert [kind.mark(name)[0] for name in ("clearance fit", "transition fit", "interference fit")] == [0, 1, 0]
    assert interference.mark("18") == interference.mark("-18") == clearance.mark("+23") == (1, "")
    assert clearance.mark("-23") == (0, Mistake.WRONG_SIGN.hint)
    assert clearance.mark("999") == (0, "")


def test_the_handbooks_rounded_js_is_right_too(tables):
    fields = fields_of(task_for(tables, "size_by_class", count=1, sizes_mm=("45",), classes=("js7",)))
    assert [fields["size1_upper_um"].mark(typed)[0] for typed in ("12.5", "12", "13")] == [1, 1, 0]
    assert [fields["size1_min_mm"].mark(typed)[0] for typed in ("44.9875", "44.988", "44.987")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("size", "name", "part", "typed", "mistake"),
    [
        ("30", "H7", "upper_um", "25", Mistake.WRONG_ROW),
        ("20", "h7", "lower_um", "-13", Mistake.WRONG_GRADE),
        ("45", "H7", "max_mm", "45.25", Mistake.WRONG_UNIT),
        ("45", "H7", "upper_um", "0.025", Mistake.WRONG_UNIT),
        ("45", "g6", "upper_um", "9", Mistake.WRONG_SIGN),
        ("45", "f7", "upper_um", "-50", Mistake.SWAPPED_LIMITS),
        ("45", "f7", "upper_um", "50", Mistake.SWAPPED_FEATURE),
        ("20", "K7", "upper_um", "-2", Mistake.MISSING_DELTA),
    ],
)
def test_a_named_mistake_becomes_feedback(tables, size, name, part, typed, mistake):
    fields = fields_of(task_for(tables, "size_by_class", count=1, sizes_mm=(size,), classes=(name,)))
    assert fields[f"size1_{part}"].mark(typed) == (0, mistake.hint)


def test_the_wrong_pair_of_limits_becomes_feedback(tables):
    assert fit_fields(tables, "25", "H7/s6")[2].mark("27") == (0, Mistake.WRONG_PAIR.hint)


def test_the_question_reads_the_same_for_every_kind_of_fit(tables):
    texts = {
        question_of(task_for(tables, "fit_table", count=1, sizes_mm=("45",), fits=(name,))).text.replace(name, "")
        for name in ("H7/f7", "H7/k6", "H7/s7")
    }
    [text] = texts
    assert "transition fit – <b>cmax</b>, <b>imax</b>" in text


def test_a_chosen_fit_earns_half_when_needlessly_fine(tables):
    task = task_for(tables, "choose_fit", count=1, sizes_mm=("40",), fits=("H8/f7",))
    [field] = fields_of(task).values()
    assert "Type a fit without its size" in question_of(task).text
    shares = [field.mark(typed)[0] for typed in ("H8/f7", "H8 / f7", "H7/f7", "H6/f6", "H6f6", "F8/h7", "H9/f8")]
    assert shares == [1, 1, 1, 0.5, 0.5, 0, 0]


def test_a_fit_is_right_in_the_spellings_that_zeroline_reads(tables):
    task = task_for(tables, "convert_basis", count=1, sizes_mm=("80",), fits=("H7/p6",))
    [field] = [one for one in fields_of(task).values() if one.kind == "SHORTANSWER_C"]
    for typed in ("P7/h6", "P7h6", "P7 h6", "P7-h6", "P7/ h6", "p7/h6", "P7/H6", "p7h6", "80 P7/h6", "Ø80P7/h6"):
        assert field.mark(typed)[0] == 1, typed
    for typed in ("H7/p6", "h6/p7", "P7", "P7/h66", "50 P7/h6", "P7/h6 H7/p6"):
        assert field.mark(typed)[0] == 0, typed


def test_a_class_keeps_its_case_and_may_have_its_size_before_it(tables):
    part = Part("hole", "", class_format(tables, Decimal("12.5")), "JS7")
    field = read_field(cloze.field(Group("", [part], None), part, [Decimal("12.5"), Decimal(40)]))
    shares = [field.mark(typed)[0] for typed in ("JS7", "Js7", "12,5 JS7", "Ø12.5JS7", "js7", "40 JS7")]
    assert shares == [1, 1, 1, 1, 0, 0]


def test_a_grade_is_right_with_or_without_its_letters():
    part = Part("grade", "", GRADE, "IT7")
    field = read_field(cloze.field(Group("", [part], None), part))
    assert [field.mark(typed)[0] for typed in ("IT7", "7", "it 7", "It7", "IT-7", "IT8")] == [1, 1, 1, 1, 1, 0]


def test_a_decimal_comma_needs_a_czech_moodle_and_a_point_works_in_both(tables):
    field = fields_of(task_for(tables, "size_by_class", count=1, sizes_mm=("45",), classes=("H7",)))["size1_max_mm"]
    assert [field.mark("45,025", interface)[0] for interface in ("cs", "en")] == [1, 0]
    assert [field.mark("45.025", interface)[0] for interface in ("cs", "en")] == [1, 1]
    assert field.mark("45025")[0] == 0


@for_every_kind(without=NOT_EXPORTED)
def test_a_question_with_a_number_asks_for_a_decimal_point(tables, kind, chosen):
    question = question_of(task_of(tables, kind.variant(tables, 1, replace(chosen, count=1))))
    has_numbers = any(field.kind == "NUMERICAL" for field in question.fields)
    assert ("with a decimal point, not a comma" in question.text) == has_numbers


@pytest.mark.parametrize(
    ("form", "told"),
    [
        (Quantity(""), ["decimal point"]),
        (PlusMinus("mm"), ["decimal point", "sign ±"]),
        (Minutes("′"), ["decimal point", "sign ±", "minutes alone"]),
    ],
)
def test_a_question_says_how_to_type_what_moodle_would_misread(tables, form, told):
    group = Group("", [Part("value", "", form, Decimal(90))], lambda: Solution([]))
    text = question_of(Task("", [group])).text
    assert [words for words in ("decimal point", "sign ±", "minutes alone") if words in text] == told


def test_spaces_survive_the_import(tables):
    task = replace(task_for(tables, "size_by_class", count=1), prompt="Vůle < čep & díra")
    [question] = read_questions(moodle_xml("Test", [Category("Díra & čep", [task])]))
    assert (question.category[-1], question.name) == ("Díra & čep", "Díra & čep, variant 1")
    assert "Vůle &lt; čep &amp; díra" in question.text
    assert "</strong> <small>" in question.solution


@pytest.mark.browser
@pytest.mark.parametrize("slug", ["fit_table", "general_tolerance", "parallel_key"])
def test_a_question_is_no_wider_than_a_phone(tables, browser, slug):
    text = question_of(task_for(tables, slug)).text.replace("<details>", "<details open>")
    page = browser.new_page(viewport={"width": 280, "height": 740})  # what Moodle's margins leave of 360 px
    page.set_content(text.replace("[field]", '<input size="10">'))
    width = page.evaluate("document.documentElement.scrollWidth")
    page.close()
    assert width == 280


def test_a_rounded_answer_is_right_within_the_tasks_tolerance(tables):
    part = Part("growth", "", Quantity("µm", tolerance=Decimal(1)), Decimal("109.2"))
    field = read_field(cloze.field(Group("", [part], None), part))
    assert [field.mark(typed)[0] for typed in ("108.1", "108.2", "109", "110.2", "110.3")] == [0, 1, 1, 1, 0]


def test_text_stays_text_inside_a_field():
    awkward = "a < b & c # d } e &#38; =%50%"
    judge = {"a": Judgement(Decimal(1), awkward), "b": Judgement(Decimal(0), "x ~ y \\")}.get
    part = Part("choice", "", Choice({"a": awkward, "b": "other"}), "a", judge=judge)
    field = read_field(cloze.field(Group("", [part], None), part))
    assert field.mark(awkward) == (1, awkward)
    assert field.mark("other") == (0, "x ∼ y ∖")


@pytest.mark.parametrize("title", ["H7/g6 & <b>", "/both ends/", "Vůle ]]> {1:SA:=x}"])
def test_a_title_stays_one_category(tables, title):
    task = task_for(tables, "size_by_class", count=1)
    [question] = read_questions(moodle_xml(title + "\x0b", [Category(title, [task])]))
    assert question.category == ["$course$", "top", title, title]


def export(assignment, **query):
    return client_of(assignment.classroom.teachers.get()).get(reverse("moodle", args=[assignment.pk]), query)


def test_the_file_has_a_category_a_task_with_different_variants(tables):
    response = export(new_assignment(tasks=[OWN_FITS, DRAWING, TWO_FITS], published=False), variants=3)
    assert response["Content-Disposition"] == 'attachment; filename="Fits-moodle.xml"'
    questions = read_questions(response.content)
    assert [question.category[-1] for question in questions[:4]] == [*["1. Table of fits"] * 3, "3. Table of fits"]
    assert len({question.idnumber for question in questions}) == len(questions)
    assert len({str(question.fields) for question in questions[:3]}) == 3


def test_ten_tasks_and_ten_variants_sort_in_their_order(tables):
    one_fit = ("fit_table", Settings(count=1), 1)
    tasks = read_questions(export(new_assignment(tasks=[one_fit] * 10, published=False), variants=1).content)
    categories = [question.category[-1] for question in tasks]
    assert categories == sorted(categories)
    assert (categories[0], categories[-1]) == ("01. Table of fits", "10. Table of fits")
    variants = read_questions(export(new_assignment(tasks=[one_fit], published=False), variants=10).content)
    names = [question.name for question in variants]
    assert names == sorted(names)
    assert names[-1] == "1. Table of fits, variant 10"


def test_the_page_says_what_is_lost(tables):
    response = export(new_assignment(tasks=[DRAWING]), variants=3)
    for words in (
        "left out: Draw the fit",
        "Follow-through is lost",
        "becomes an essay",
        "doubles",
        "no task to export",
    ):
        assert words in response.text


@pytest.mark.parametrize(("tasks", "variants", "most"), [(1, "51", 50), (5, "41", 40), (1, "0", 50), (1, "many", 50)])
def test_the_number_of_variants_has_a_limit(tables, tasks, variants, most):
    response = export(new_assignment(tasks=[TWO_FITS] * tasks, published=False), variants=variants)
    assert response.context["form"].errors.keys() == {"variants"}
    assert f"From 1 to {most}." in response.text
    assert f'value="{variants}"' in response.text


def test_impossible_settings_are_explained(tables):
    impossible = ("fit_table", Settings(sizes_mm=("5",), fits=("H7/t6",)), 1)
    assert "No task can be made" in export(new_assignment(tasks=[impossible], published=False), variants=1).text


def test_only_the_classs_teachers_export(tables, client):
    assignment = new_assignment()
    address = reverse("moodle", args=[assignment.pk]) + "?variants=1"
    assert client.get(address).url.startswith("/accounts/login/")
    for outsider in (make_teacher(), assignment.classroom.register()[0]):
        assert client_of(outsider).get(address).status_code == 404
