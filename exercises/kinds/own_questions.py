"""Questions outside the kinds: a number, a choice and a written answer. The task's own text asks them.

`Settings.question` holds the key, and is stored as the variant's data:
- number: `answer` and `tolerance` as text, and `unit`
- choice: `options`, and the index of the `right` one
- each of the three: `explanation`, which for a written answer is the model answer
"""

from collections.abc import Callable
from decimal import Decimal
from random import Random
from string import ascii_lowercase

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exercises.kinds.base import Data, Kind, Settings
from exercises.marking.formats import WRITTEN_PART, Choice, Quantity, Text, Writing
from exercises.marking.task import Group, Part, Solution, Task
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.steps import Step

TOPIC = "own"
_ANSWER = pgettext_lazy("field of a question", "answer")


def _generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    if settings.question is None:
        raise Refusal("no_variant", str(_("The question has no key yet.")))
    return dict(settings.question)


def _task(prompt: Text, part: Part, explanation: str = "") -> Task:
    steps = [Step(str(_("Explanation")), explanation=explanation)] if explanation else []
    return Task(prompt, [Group("", [part], lambda: Solution(steps))])


def _number_task(tables: Tables, data: Data) -> Task:
    answer, tolerance, unit = Decimal(data["answer"]), Decimal(data["tolerance"]), data["unit"]
    prompt: Text = ""
    if tolerance:
        within = f"{number(tolerance)}\u00a0{unit}".strip()
        prompt = _("An answer within %(tolerance)s of the exact one is right.") % {"tolerance": within}
    part = Part("number", _ANSWER, Quantity(unit, tolerance=tolerance), answer)
    return _task(prompt, part, data["explanation"])


def _choice_task(tables: Tables, data: Data) -> Task:
    # No option can be typed like another's code, as "b" in the first place could be.
    options = {f"option_{letter}": text for letter, text in zip(ascii_lowercase, data["options"], strict=False)}
    part = Part("choice", _("choose one"), Choice(options), list(options)[data["right"]])
    return _task("", part, data["explanation"])


def _written_task(tables: Tables, data: Data) -> Task:
    part = Part(WRITTEN_PART, _ANSWER, Writing(), data["explanation"])
    return _task(_("Answer in your own words. Your teacher marks this answer."), part)


def _kind(slug: str, title: Text, summary: Text, task: Callable[[Tables, Data], Task]) -> Kind:
    return Kind(slug, title, summary, TOPIC, _generate, task, setting_names=())


NUMBER = _kind("number", _("Numerical answer"), _("Your own question, with a unit and a tolerance."), _number_task)
CHOICE = _kind("choice", _("Multiple choice"), _("Your own question, with one right option."), _choice_task)
WRITTEN = _kind("written", _("Written answer"), _("Your own question, which you mark yourself."), _written_task)
