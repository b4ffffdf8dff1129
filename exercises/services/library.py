"""Putting assignments into a teacher's Library."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.library import LibraryItem
from exercises.services.composing import Plan, fields_to_copy
from fits.iso286.refusal import Refusal

MAX_ITEMS = 500


def plan_of_item(item: LibraryItem) -> Plan:
    return Plan(item.title, item.policy, list(item.tasks.all()))


@transaction.atomic
def keep(plan: Plan, owner: User, source: Assignment | None = None) -> LibraryItem:
    """An assignment that is kept again replaces what its teacher kept of it before, and stays shared if that was."""
    list(User.objects.select_for_update(no_key=True).filter(pk=owner.pk))  # a double click makes one item
    if not plan.tasks:
        raise Refusal("no_tasks", _("Add at least one task first."))
    item = owner.library_items.filter(source=source).first() if source else None
    if item is None:
        if owner.library_items.count() >= MAX_ITEMS:
            message = _("Your Library can hold at most %(limit)d assignments. Remove some first.")
            raise Refusal("too_many", message % {"limit": MAX_ITEMS})
        item = LibraryItem(owner=owner, source=source)
    item.title, item.policy, item.saved_at = plan.title, dict(plan.policy), timezone.now()
    item.save()
    earlier = list(item.tasks.values_list("pk", flat=True))
    for position, setup in enumerate(plan.tasks):
        item.tasks.create(position=position, **fields_to_copy(setup))
    item.tasks.filter(pk__in=earlier).delete()
    return item
