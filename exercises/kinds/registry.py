"""Every kind of exercise, in the order of the course."""

from django.utils.translation import gettext_lazy as _

from exercises.kinds import fit_steps, fit_table, size_by_class, size_written
from exercises.kinds.base import Kind, Variant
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
}
KINDS: dict[str, Kind] = {
    kind.slug: kind
    for kind in [
        size_by_class.KIND,
        size_written.KIND,
        fit_steps.KIND,
        fit_table.KIND,
    ]
}


def task_of(tables: Tables, variant: Variant) -> Task:
    return KINDS[variant["kind"]].task(tables, variant["data"])
