"""An entry of the Library: the teacher's own, a colleague's shared one, or part of the course. Others are 404."""

from typing import NamedTuple

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from exercises.access.classes import get_teacher
from exercises.models.accounts import User
from exercises.models.ids import read_id
from exercises.models.library import LibraryItem
from exercises.services.composing import Plan
from exercises.services.course import course
from exercises.services.library import plan_of_item


class Entry(NamedTuple):
    name: str  # in its address
    plan: Plan
    item: LibraryItem | None = None  # None in the course


def entries_for(teacher: User) -> list[Entry]:
    items = LibraryItem.objects.open_to(teacher).select_related("owner").prefetch_related("tasks")
    kept = [Entry(str(item.pk), plan_of_item(item), item) for item in items]
    return [*kept, *(Entry(name, plan) for name, plan in course().items())]


def get_entry(request: HttpRequest, name: str) -> Entry:
    teacher = get_teacher(request)
    if (item_id := read_id(name)) is not None:
        item = get_object_or_404(LibraryItem.objects.open_to(teacher), pk=item_id)
        return Entry(name, plan_of_item(item), item)
    plans = course()
    if name not in plans:
        raise Http404
    return Entry(name, plans[name])


def get_own_item(request: HttpRequest, item_id: int) -> LibraryItem:
    return get_object_or_404(get_teacher(request).library_items, pk=item_id)
