"""What "Continue" leads to."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.kinds.skills import SKILLS, THE_SET, Skill, all_needs
from exercises.learning.mastery import Progress
from exercises.marking.formats import Text

REVIEWS_A_DAY = 3  # before anything new, so that a student who was away for a month is not buried in them
_A_DAY = timedelta(hours=16)
_WITHIN_REACH = 50  # per cent of a task


class Reason(StrEnum):
    NEW = "new"
    GO_ON = "go_on"
    MISTAKE = "mistake"
    SET = "set"
    REVIEW = "review"

    @property
    def label(self) -> Text:
        return _LABELS[self]


_LABELS: dict[Reason, Text] = {
    Reason.NEW: _("A new skill"),
    Reason.GO_ON: _("You are working on"),
    Reason.MISTAKE: _("A task against your mistake"),
    Reason.SET: _("Set by your teacher"),
    Reason.REVIEW: _("Time for a review"),
}


class NextStep(NamedTuple):
    skill: Skill
    reason: Reason
    opens_with_lesson: bool = False


def next_step(progress: Mapping[str, Progress], now: datetime, goals: Sequence[str] = ()) -> NextStep | None:
    """None when all is mastered and no review is due. `goals` are what a teacher waits for, soonest first."""
    present = _in_hand(progress)
    if goals:
        wanted = {*goals, *all_needs(SKILLS[goals[0]])}
        if not present or present.skill.slug not in wanted:
            return _towards(progress, goals[0])
    if present:
        return _step(present)
    due = [each for each in progress.values() if each.review_at and each.review_at <= now]
    due.sort(key=lambda each: each.review_at or now)
    reviewed_today = sum(bool(each.reviewed_at and now - each.reviewed_at < _A_DAY) for each in progress.values())
    ahead = [each for each in progress.values() if not each.is_passed]
    if due and (reviewed_today < REVIEWS_A_DAY or not ahead):
        return NextStep(due[0].skill, Reason.REVIEW)
    return _step(ahead[0]) if ahead else None


def _in_hand(progress: Mapping[str, Progress]) -> Progress | None:
    """The skill of the latest try, unless it is mastered, or the student skipped ahead to it and fell far short."""
    tries = [each.latest for each in progress.values() if each.latest]
    if not tries:
        return None
    latest = max(tries, key=lambda one: one.at)
    present = progress[latest.skill]
    is_ready = all(progress[slug].is_passed for slug in present.skill.needs)
    return present if not present.is_mastered and (is_ready or (latest.percent or 0) >= _WITHIN_REACH) else None


def _towards(progress: Mapping[str, Progress], goal: str) -> NextStep:
    """The first thing that the goal needs, or else the goal itself."""
    needs = all_needs(SKILLS[goal])
    for slug, each in progress.items():
        if slug in needs and not each.is_passed:
            return _step(each)
    return _step(progress[goal])._replace(reason=Reason.SET)


def _step(progress: Progress) -> NextStep:
    if progress.latest is None:
        return NextStep(progress.skill, Reason.NEW, opens_with_lesson=True)
    aims_at_mistake = progress.mistakes and progress.skill.slug != THE_SET
    return NextStep(progress.skill, Reason.MISTAKE if aims_at_mistake else Reason.GO_ON)
