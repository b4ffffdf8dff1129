"""Every kind of exercise, in the order of the course."""

from django.utils.translation import gettext_lazy as _

from exercises.kinds import (
    chain,
    choose_fit,
    convert_basis,
    draw_fit,
    fit_steps,
    fit_table,
    heat,
    inspection,
    own_questions,
    read_diagram,
    size_by_class,
    size_written,
    skills,
    terms,
)
from exercises.kinds.asking import without_fields
from exercises.kinds.base import Kind, Variant
from exercises.kinds.workshop import bearing, common, gauge, general, key, mate, press, sharing, sorting
from exercises.marking.formats import Text
from exercises.marking.task import Task
from fits.iso286.tables import Tables

TOPICS: dict[str, Text] = {
    "terms": _("Terms and symbols"),
    "sizes": _("Limits of one size"),
    "fits": _("Working out a fit"),
    "diagrams": _("Tolerance diagrams"),
    "selection": _("Choosing a fit"),
    "chains": _("Dimension chains"),
    "inspection": _("Inspection"),
    "heat": _("Heat"),
    common.TOPIC: _("The workshop"),
    own_questions.TOPIC: _("Other questions"),
    skills.GOAL_TOPIC: _("Learning path"),
}
KINDS: dict[str, Kind] = {
    kind.slug: kind
    for kind in [
        terms.KIND,
        size_by_class.KIND,
        size_written.KIND,
        fit_steps.KIND,
        fit_table.KIND,
        convert_basis.KIND,
        draw_fit.KIND,
        read_diagram.KIND,
        choose_fit.KIND,
        chain.KIND,
        inspection.KIND,
        heat.KIND,
        general.KIND,
        gauge.KIND,
        mate.KIND,
        key.KIND,
        bearing.KIND,
        sorting.KIND,
        sharing.KIND,
        press.KIND,
    ]
}
# These generate nothing, so Practice does not offer them.
OWN_QUESTIONS = {kind.slug: kind for kind in [own_questions.NUMBER, own_questions.CHOICE, own_questions.WRITTEN]}


def kind_named(slug: str) -> Kind:
    if slug == skills.GOAL.slug:
        return skills.GOAL
    return KINDS.get(slug) or OWN_QUESTIONS[slug]


def task_of(tables: Tables, variant: Variant) -> Task:
    task = kind_named(variant["kind"]).task(tables, variant["data"])
    return without_fields(task, variant["left_out"]) if "left_out" in variant else task
