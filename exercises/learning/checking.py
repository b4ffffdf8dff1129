"""Someone's own size or fit as a task, marked through the same parts as an assignment."""

from collections.abc import Container
from dataclasses import replace
from itertools import chain

from django.utils.translation import gettext as _

from exercises.kinds.fit_steps import fit_group
from exercises.marking.fit_parts import FitQuestions
from exercises.marking.formats import AMOUNT_UM
from exercises.marking.grade_part import GradeQuestion
from exercises.marking.marks import mark
from exercises.marking.size_parts import DEVIATIONS, LIMITS, TOLERANCE, SizeQuestions
from exercises.marking.task import Answers, Group, Solution, Task
from exercises.marking.verdicts import ONE, Mark, Verdict
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286.callout import designation
from fits.iso286.classes import Feature
from fits.iso286.fit import EXTREME_NAMES, Fit, FitKind, Size
from fits.iso286.grades import grade_of
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.size import size_steps

SIZE_PARTS = (*DEVIATIONS, *LIMITS, *TOLERANCE)
NAMED_EXTREMES = {f"{name}_um": name for names in EXTREME_NAMES.values() for name in names}


def own_task(tables: Tables, subject: Size | Fit) -> Task:
    """For the page, where the extremes are labelled from the kind that the student names."""
    prompt = _("Fill in the values that you worked out. Any that you leave empty are skipped.")
    if isinstance(subject, Fit):
        return Task(prompt, [fit_group(FitQuestions(tables, subject), SIZE_PARTS)])
    return Task(prompt, [_size_group(tables, subject)])


def check_answers(tables: Tables, subject: Size | Fit, answers: Answers) -> dict[str, Mark]:
    """A mark for each answer, under the name that it came with. Here the extremes go by their own names."""
    if isinstance(subject, Fit):
        marks = _check_fit(FitQuestions(tables, subject), answers)
        return {name: marks[name] for name in answers}
    group = _size_group(tables, subject)
    prefixes = [f"{feature}_" for feature in Feature if subject.feature in (None, feature)] + ["size_", ""]
    ids = {prefix + part.id: part.id for prefix in prefixes for part in group.parts}
    _refuse_unknown(answers, ids, [prefixes[0] + part_id for part_id in group.shown_order])
    by_id = {ids[name]: text for name, text in answers.items()}
    if len(by_id) < len(answers):
        raise Refusal("repeated_part", _("One value was sent under two names."), "answers")
    marks = mark(Task("", [group]), by_id)
    return {name: marks[ids[name]] for name in answers}


def _size_group(tables: Tables, size: Size) -> Group:
    questions = SizeQuestions(tables, size)
    grade = None if size.tolerance_class else grade_of(tables, size)
    grades = [GradeQuestion(questions, grade)] if grade else []
    return Group(
        designation(size),
        [*questions.parts(), *(question.part() for question in grades)],
        lambda: Solution(size_steps(tables, size), zero_line_diagram(size)),
        lambda own_values: chain(questions.slips(own_values), *(question.slips(own_values) for question in grades)),
        shown_order=[*SIZE_PARTS, *(question.part_id for question in grades)],
    )


def _check_fit(questions: FitQuestions, answers: Answers) -> dict[str, Mark]:
    on_the_page = fit_group(questions, SIZE_PARTS)
    parts = [part for part in on_the_page.parts if not part.cases]
    extremes = {part_id: name for part_id, name in NAMED_EXTREMES.items() if part_id in answers}
    names = [*(part.id for part in parts), *NAMED_EXTREMES]
    _refuse_unknown(answers, names, names)
    parts += [questions.extreme_part(part_id, name) for part_id, name in extremes.items()]
    group = replace(on_the_page, parts=parts, slips=lambda own_values: questions.slips(own_values, extremes))
    marks = mark(Task("", [group]), answers)
    kind = marks["kind"]
    named = kind.part.format.read(answers["kind"]) if kind.verdict not in (Verdict.BLANK, Verdict.UNREADABLE) else None
    for part_id, name in extremes.items():
        found = marks[part_id]
        asked = named and name in EXTREME_NAMES[FitKind(str(named))]
        if found.part.only_follows and not asked and found.verdict is Verdict.FOLLOW_THROUGH:
            marks[part_id] = _unasked(found, answers[part_id])
    return marks


def _unasked(found: Mark, text: str) -> Mark:
    """An extreme that neither the fit nor the kind named for it has."""
    part = found.part
    if not part.format.same(part.format.read(text), part.key):
        return found  # it follows from the sender's own limits
    if part.format == AMOUNT_UM:
        return Mark(part, Verdict.CORRECT, ONE)  # a signed clearance, as the calculator's JSON gives it
    return Mark(part, Verdict.WRONG, explanation=_("This kind of fit does not have this extreme."))


def _refuse_unknown(answers: Answers, known: Container[str], usual: list[str]) -> None:
    for name in answers:
        if name not in known:
            message = _("This task has no part “%(name)s”. Its parts are: %(parts)s.")
            raise Refusal("unknown_part", message % {"name": name[:40], "parts": ", ".join(usual)}, "answers")
