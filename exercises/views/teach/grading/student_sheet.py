"""One student's sheet: the answers beside the key, the attempts, a comment and overrides."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from exercises.access.classes import get_teacher
from exercises.access.grading import get_taught_standing
from exercises.forms.corrections import CommentForm, PartOverrideForm, TotalOverrideForm
from exercises.marking.likeness import Likeness
from exercises.marking.scoring import Score, compute_score
from exercises.models.accounts import User
from exercises.models.attempts import Attempt, RetakeCounts
from exercises.models.corrections import Comment
from exercises.reports.answers import AnsweredTask, Line, answered_tasks
from exercises.reports.late_answers import LateReport, late_reports
from exercises.reports.likenesses import likenesses
from exercises.reports.logs import OverrideEntry, override_log
from exercises.reports.results import Result
from exercises.services import late_answers
from exercises.services.overriding import override
from exercises.services.papers import assigned_students
from exercises.services.standing import Standing
from exercises.views.posting import posted
from fits.iso286.refusal import Refusal


@dataclass(frozen=True)
class Page:
    """`?attempt=2` chooses the attempt, and `?part=…` opens the override of one answer."""

    request: HttpRequest
    standing: Standing

    retake_choices = RetakeCounts.choices

    @cached_property
    def result(self) -> Result:
        return Result(self.standing)

    @cached_property
    def attempt(self) -> Attempt | None:
        by_number = {str(attempt.number): attempt for attempt in self.standing.attempts}
        latest = self.standing.attempts[-1] if by_number else None
        return by_number.get(self.request.GET.get("attempt", "")) or self.standing.counted or latest

    @property
    def history(self) -> list[tuple[Attempt, Score | None]]:
        standing = self.standing
        return [(each, standing.score_of(each) if each.is_submission else None) for each in standing.attempts]

    @cached_property
    def tasks(self) -> list[AnsweredTask]:
        return answered_tasks(self.standing, self.attempt)

    @cached_property
    def likenesses(self) -> dict[int, Likeness[User]]:
        return likenesses(self.attempt) if self.attempt else {}

    @cached_property
    def late(self) -> list[LateReport]:
        return late_reports(self.standing)

    @cached_property
    def score_without_total(self) -> Score | None:
        """What the student would have if the override of their total were taken back."""
        log = [entry for entry in self.standing.override_log if entry.task_id]
        return replace(self.standing, overrides=replace(self.standing.overrides, total=None), override_log=log).score

    @cached_property
    def log(self) -> list[OverrideEntry]:
        return override_log(self.standing.work, self.tasks)

    @cached_property
    def neighbours(self) -> dict[str, User | int | None]:
        register = assigned_students(self.standing.assignment)
        if self.standing.student not in register:  # they have left
            return {}
        place = register.index(self.standing.student) + 1
        padded = [None, *register, None]
        return {"previous": padded[place - 1], "next": padded[place + 1], "place": place, "count": len(register)}

    @cached_property
    def edited(self) -> Line | None:
        lines = (line for task in self.tasks for question in task.questions for line in question.lines)
        return next((line for line in lines if line.stored and line.name == self.request.GET.get("part")), None)

    @cached_property
    def part_form(self) -> PartOverrideForm:
        form = PartOverrideForm(posted(self.request, "override_part"))
        form.initial["percent"] = 0 if self.edited and self.edited.percent == 100 else 100
        return form

    @cached_property
    def total_form(self) -> TotalOverrideForm:
        score = self.standing.score
        out_of = (score or compute_score({}, self.standing.rules)).out_of
        return TotalOverrideForm(posted(self.request, "override_total"), out_of, score.points if score else None)

    @cached_property
    def comment_form(self) -> CommentForm:
        comment = Comment.objects.filter(work=self.standing.work).first()
        return CommentForm(posted(self.request, "comment"), initial={"text": comment and comment.text})


@login_required
@never_cache
def student_sheet(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    page = Page(request, get_taught_standing(request, assignment_id, student_id))
    if request.method == "POST":
        done = _change_part(page) or _change_total(page) or _decide_on_late(page) or _comment(page)
        if done:
            return done
    return render(request, "teach/grading/sheet.html", {"page": page, "assignment": page.standing.assignment})


def _change_part(page: Page) -> HttpResponse | None:
    if not {"override_part", "restore_part"} & set(page.request.POST):
        return None
    if not page.edited:
        raise Http404
    share: Decimal | None = None
    why = ""
    if page.part_form.is_bound:
        if not page.part_form.is_valid():
            return None
        share, why = page.part_form.cleaned_data["percent"] / 100, page.part_form.cleaned_data["why"]
    sitting = page.attempt.sitting if page.attempt else None
    override(page.standing.work, page.edited.key, share, get_teacher(page.request), why, sitting)
    return _back(page, f"#answer-{page.edited.name}")


def _change_total(page: Page) -> HttpResponse | None:
    if not page.total_form.is_valid() and "restore_total" not in page.request.POST:
        return None
    data = page.total_form.cleaned_data if page.total_form.is_valid() else {}
    override(page.standing.work, None, data.get("points"), get_teacher(page.request), data.get("why", ""))
    messages.success(page.request, _("The total was changed."))
    return _back(page)


def _decide_on_late(page: Page) -> HttpResponse | None:
    """Each button sends the stamp of the answers that it stands under."""
    stamp = page.request.POST.get("accept_late") or page.request.POST.get("take_back_late")
    if not stamp:
        return None
    by_id = {str(report.record.pk): report.record for report in page.late}
    record = by_id.get(stamp.partition("-")[0])
    try:
        if record is None:
            messages.error(page.request, _("These answers have changed since you opened the page. Look at them again."))
        elif "accept_late" in page.request.POST:
            late_answers.accept(record, stamp, get_teacher(page.request))
            messages.success(page.request, _("The answers are accepted and marked."))
        else:
            late_answers.take_back(record)
            messages.success(page.request, _("The late answers no longer count."))
    except Refusal as refusal:
        messages.error(page.request, refusal.message)
    return _back(page)


def _comment(page: Page) -> HttpResponse | None:
    if not page.comment_form.is_valid():
        return None
    work = page.standing.work
    if text := page.comment_form.cleaned_data["text"]:
        Comment.objects.update_or_create(work=work, defaults={"text": text, "by": get_teacher(page.request)})
    else:
        Comment.objects.filter(work=work).delete()
    messages.success(page.request, _("The comment was saved."))
    return _back(page)


def _back(page: Page, anchor: str = "") -> HttpResponse:
    query = f"?attempt={page.attempt.number}" if page.attempt and len(page.standing.attempts) > 1 else ""
    return redirect(page.request.path + query + anchor)
