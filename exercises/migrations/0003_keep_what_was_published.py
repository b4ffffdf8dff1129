"""Published assignments keep their rule of marking, and a key that a student could open counts as seen."""

from datetime import datetime, timedelta
from typing import Any

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps
from django.utils import timezone


def keep_rule(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    assignments = apps.get_model("exercises", "Assignment").objects.using(schema_editor.connection.alias)
    assignments.filter(published_at__isnull=False).update(marking_rule="release_1")


def _closes_at(assignment: Any, extension: Any) -> datetime | None:
    if assignment.due_at is None:
        return None
    times: list[datetime | None] = [assignment.due_at, assignment.late_until, extension and extension.due_at]
    return max(filter(None, times)) + timedelta(minutes=extension.extra_minutes if extension else 0)


def _could_see_solution(work: Any, now: datetime) -> bool:
    """By the rules of release 1, which did not record who had looked."""
    assignment, extension, attempts = work.assignment, getattr(work, "extension", None), list(work.attempts.all())
    if assignment.opens_at and assignment.opens_at > now:
        return False
    if any(attempt.ending == "open" and (attempt.ends_at is None or attempt.ends_at > now) for attempt in attempts):
        return False
    closes_at = _closes_at(assignment, extension)
    is_closed = closes_at is not None and closes_at <= now
    on_paper = assignment.mode == "paper"
    has_paper = any(attempt.ending in ("paper", "points") for attempt in attempts)
    used_up = len(attempts) >= assignment.max_attempts + (extension.extra_attempts if extension else 0)
    if not (is_closed or on_paper or has_paper or used_up or work.waived or assignment.classroom.archived):
        return False  # they could still start
    if not attempts and (on_paper or not is_closed):
        return False
    if assignment.released:
        return True
    if is_closed:
        return bool(assignment.show_solution != "released")
    answered = any(text.strip() for attempt in attempts for text in attempt.answers.values())
    handed_in = answered or any(attempt.ending not in ("open", "time_up") for attempt in attempts)
    return handed_in and assignment.show_solution == "hand_in"


def note_shown_keys(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    works = apps.get_model("exercises", "Work").objects.using(schema_editor.connection.alias)
    published = works.filter(assignment__published_at__isnull=False)
    loaded = published.select_related("assignment__classroom", "extension").prefetch_related("attempts")
    now = timezone.now()
    for work in loaded.iterator(chunk_size=500):
        if _could_see_solution(work, now):
            work.variants.update(key_shown=True)


class Migration(migrations.Migration):
    dependencies = [("exercises", "0002_sittings_and_marking_rules")]

    operations = [
        migrations.RunPython(keep_rule, migrations.RunPython.noop),
        migrations.RunPython(note_shown_keys, migrations.RunPython.noop),
    ]
