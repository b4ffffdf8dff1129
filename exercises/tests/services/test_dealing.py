from dataclasses import replace
from decimal import Decimal
from functools import partial
from unittest.mock import patch

import pytest

from exercises.kinds.base import Settings
from exercises.kinds.registry import KINDS
from exercises.models.attempts import Attempt, StoredVariant, Work
from exercises.models.classes import Membership
from exercises.services import composing, dealing
from exercises.tests.coursework import (
    OWN_FITS,
    TWO_FITS,
    at_once,
    client_of,
    first_work,
    new_assignment,
    new_class,
    submit,
)
from exercises.tests.people import make_student
from fits.iso286.refusal import Refusal

pytestmark = pytest.mark.usefixtures("tables")


def variants(assignment):
    return list(
        StoredVariant.objects.filter(work__assignment=assignment).order_by("pk").values_list("variant", flat=True)
    )


def keys(assignment):
    return [tuple(work.given_tasks()[0].task.printed_key().values()) for work in assignment.works.all()]


def test_publishing_stores_each_students_whole_variant_with_its_version():
    assignment = new_assignment(new_class(3), [OWN_FITS])
    assert [(each["kind"], each["version"]) for each in variants(assignment)] == [("fit_table", 1)] * 3
    assert {"nominal_mm", "upper_um", "lower_um"} <= set(variants(assignment)[0]["data"]["fits"][0]["hole"])


def test_neither_editing_nor_an_upgrade_changes_a_published_variant():
    assignment = new_assignment(tasks=[OWN_FITS])
    before, keys_before = variants(assignment), keys(assignment)
    composing.change_policy(assignment, {"title": "Other", "max_attempts": 5})
    with pytest.raises(Refusal, match="cannot be changed"):
        composing.save_task(assignment.tasks.get(), Settings(count=4), Decimal(1))
    with patch.dict(KINDS, fit_table=replace(KINDS["fit_table"], version=2, generate=None)):
        dealing.publish(assignment)
        assert (variants(assignment), keys(assignment)) == (before, keys_before)


def test_variants_differ_in_their_answers_and_are_equally_hard():
    assignment = new_assignment(new_class(30), [("fit_table", Settings(count=3), 9)])
    assert len(set(keys(assignment))) == 30
    kinds = {tuple(sorted(key[::3])) for key in keys(assignment)}
    assert len(kinds) == 1
    assert len(set(*kinds)) == 3
    assert composing.scarce_variants(assignment, 30) == {}


def test_sizes_of_one_table_row_are_one_variant_and_too_few_are_shared_evenly_and_reported():
    settings = Settings(count=1, fits=("H7/f7",), sizes_mm=("42", "45", "60"))
    assignment = new_assignment(new_class(6), [("fit_table", settings, 3)])
    assert sorted(key[1:] for key in keys(assignment)) == [("75", "25")] * 3 + [("90", "30")] * 3
    page = client_of(assignment.classroom.teachers.get()).get(f"/teach/assignments/{assignment.pk}/")
    assert "Variants with different answers: only 2" in page.text


def test_a_newcomer_is_dealt_an_unused_variant_on_joining(django_capture_on_commit_callbacks):
    settings = Settings(count=1, fits=("H7/f7",), sizes_mm=("20", "45", "60"))
    assignment = new_assignment(new_class(2), [("fit_table", settings, 3)])
    draft = new_assignment(assignment.classroom, published=False)
    with django_capture_on_commit_callbacks(execute=True):
        make_student(assignment.classroom)
    assert len(set(keys(assignment))) == 3
    assert variants(draft) == []


def test_someone_whose_joining_dealt_nothing_is_dealt_on_first_opening():
    assignment, student = new_assignment(), make_student()
    Membership.objects.bulk_create([Membership(classroom=assignment.classroom, student=student)])
    assert "Fits" in client_of(student).get("/learn/").text
    assert len(variants(assignment)) == 3


def meanwhile(happen):
    """Let something happen once, between the drawing and the storing."""
    real, pending = dealing.draw, [happen]

    def draw(*args):
        drawn = real(*args)
        if pending:
            pending.pop()()
        return drawn

    return patch.object(dealing, "draw", draw)


def test_joining_in_the_middle_of_publishing_misses_nothing():
    assignment = new_assignment(published=False)
    with meanwhile(lambda: make_student(assignment.classroom)):
        dealing.publish(assignment)
    assert len(variants(assignment)) == 3


@pytest.mark.django_db(transaction=True)
def test_publishing_while_students_join_on_other_connections():
    assignment = new_assignment(tasks=[OWN_FITS], published=False)
    joiners = [make_student() for _ in range(3)]
    actions = [partial(Membership.objects.create, classroom=assignment.classroom, student=each) for each in joiners]
    actions.append(partial(dealing.publish, assignment))
    at_once(lambda: actions.pop()())
    assert len(set(keys(assignment))) == 5


def test_dealing_twice_at_once_deals_once():
    assignment = new_assignment(tasks=[OWN_FITS, TWO_FITS], published=False)
    with meanwhile(lambda: dealing.deal(assignment)):
        dealing.publish(assignment)
    assert len(variants(assignment)) == 4


def test_a_task_that_is_edited_during_the_dealing_is_dealt_as_edited():
    assignment = new_assignment(published=False)
    with meanwhile(lambda: composing.save_task(assignment.tasks.get(), Settings(count=5), Decimal(5))):
        dealing.publish(assignment)
    assert [len(each["data"]["fits"]) for each in variants(assignment)] == [5, 5]


def test_dealing_costs_one_query_when_nothing_is_lacking(django_assert_num_queries):
    assignment = new_assignment()
    with django_assert_num_queries(1):
        dealing.deal(assignment)


def test_leaving_a_class_deletes_the_work_in_it_and_no_other():
    assignment, elsewhere = new_assignment(), new_assignment(new_class(0))
    student = first_work(assignment).student
    Membership.objects.create(classroom=elsewhere.classroom, student=student)
    submit(assignment, student)
    kept = submit(elsewhere, student)
    student.memberships.filter(classroom=assignment.classroom).delete()
    assert list(Work.objects.filter(membership__student=student)) == [kept.work]
    assert list(Attempt.objects.all()) == kept.attempts
    assert len(variants(assignment)) == 1


def test_only_new_settings_deal_a_draft_again(tables):
    assignment = new_assignment(tasks=[OWN_FITS], published=False)
    setup = assignment.tasks.get()
    dealing.deal(assignment)
    previewed = set(setup.variants.values_list("pk", flat=True))
    composing.save_task(setup, setup.chosen_settings, Decimal(7))
    assert set(setup.variants.values_list("pk", flat=True)) == previewed != set()
    composing.save_task(setup, replace(setup.chosen_settings, count=3), Decimal(7))
    assert not setup.variants.exists()
