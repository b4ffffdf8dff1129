"""Variants of tasks as Moodle XML: one category a task, one question with embedded answers a variant."""

import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from decimal import Decimal
from hashlib import sha256
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from xml.sax.saxutils import unescape

from django.template.defaultfilters import linebreaksbr
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from exercises.exchange import cloze, layout
from exercises.exchange.excerpt import other_excerpts
from exercises.marking.formats import Minutes, Name, PlusMinus, Quantity, Writing
from exercises.marking.task import Group, Task
from exercises.models.assignments import SetUp
from fits.models import get_tables

NOT_EXPORTED = ("draw_fit",)  # kinds that are answered by drawing
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")
_TEXT_ELEMENT = re.compile("<text>([^<]+)</text>")
_IMAGE = '<p><img src="@@PLUGINFILE@@/{}" alt="{}" class="img-fluid"></p>'
# Any other brace is the teacher's text, which Moodle must not take for a field. No text can hold a NUL.
_FIELD_OPENS = "\0"


class Category(NamedTuple):
    name: str
    variants: Sequence[Task]
    setup: SetUp | None = None  # for the teacher's own words and picture


class Pictures:
    """The files that one text of a question embeds."""

    def __init__(self) -> None:
        self.files: dict[str, str | bytes] = {}

    def embed(self, svg: str | None) -> str:
        if not svg:
            return ""
        name = f"picture-{len(self.files) + 1}.svg"
        self.files[name] = svg
        # An image hides its own title and description from screen readers. Both are escaped already.
        described = SafeString(" – ".join(re.findall(r"<(?:title|desc)>([^<]+)</", svg)[:2]))
        return format_html(_IMAGE, name, described)

    def embed_own(self, setup: SetUp | None) -> str:
        if not setup or not setup.picture:
            return ""
        name = "drawing." + setup.picture.content_type.removeprefix("image/")
        self.files[name] = bytes(setup.picture.content)
        described = setup.picture_description or _("Drawing for this task")
        return format_html(_IMAGE, name, described)


def moodle_xml(title: str, categories: Iterable[Category]) -> bytes:
    quiz = Element("quiz")
    for category in categories:
        path = "/".join(_category_name(name) for name in (title, category.name))
        _text(SubElement(quiz, "question", type="category"), "category", f"$course$/top/{path}")
        for number, task in enumerate(category.variants, 1):
            padded = sortable_number(number, len(category.variants))
            name = _("%(task)s, variant %(number)s") % {"task": category.name, "number": padded}
            quiz.append(_question(name, task, category.setup))
    indent(quiz)
    xml = _TEXT_ELEMENT.sub(_as_cdata, tostring(quiz, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}'.encode()


def sortable_number(number: int, last: int) -> str:
    """With as many digits as the last one, because Moodle sorts names as text.

    >>> sortable_number(2, 9), sortable_number(2, 10)
    ('2', '02')
    """
    return str(number).zfill(len(str(last)))


def _as_cdata(element: re.Match[str]) -> str:
    """Moodle's importer drops some spaces from escaped text, and none from CDATA, which ElementTree cannot write."""
    text = unescape(element[1]).replace("]]>", "]]]]><![CDATA[>")
    return f"<text><![CDATA[{text}]]></text>"


def _category_name(name: str) -> str:
    """A slash is doubled. One at either end gets a space, which Moodle trims, to keep it off the separator."""
    return re.sub(r"^(?=/)|(?<=/)$", " ", name).replace("/", "//")


def _question(name: str, task: Task, setup: SetUp | None) -> Element:
    """A written answer becomes an essay, which the teacher marks in Moodle."""
    written = next((part for part in task.parts if isinstance(part.format, Writing)), None)
    question = Element("question", type="essay" if written else "cloze")
    _text(question, "name", name)
    asked, solved = Pictures(), Pictures()
    sizes_mm = sorted({size.nominal_mm for size in task.lookups})
    context = {
        "task": task,
        "own_text": setup.text if setup else "",
        "own_picture": asked.embed_own(setup),
        "columns": layout.columns(task),
        "cases": layout.cases(task),
        "other_tables": other_excerpts(get_tables(), task),
        "typing_rules": _typing_rules(task),
        "models": [_solved(group, asked) for group in task.models],
        "groups": [] if written else [_asked(group, sizes_mm, asked) for group in task.groups],
    }
    text = render_to_string("teach/moodle/question.html", context)
    _html(question, "questiontext", text.replace("{", "&#123;").replace(_FIELD_OPENS, "{"), asked)
    if written:
        _add_essay_options(question, written.printed_key)
    solutions = [_solved(group, solved) for group in task.groups]
    _html(
        question, "generalfeedback", render_to_string("teach/moodle/solutions.html", {"solutions": solutions}), solved
    )
    SubElement(question, "idnumber").text = "zeroline-" + sha256((name + text).encode()).hexdigest()[:16]
    return question


def _typing_rules(task: Task) -> list[str]:
    """What Moodle reads less freely than Zeroline. Every case counts, so that the rules give no choice away."""
    formats = [part.format for part in task.parts]
    for case in layout.cases(task):
        formats += [part.format for part in case.parts]
    rules = []
    if any(isinstance(one, Quantity) for one in formats):
        # An English Moodle reads 12,5 as 125. Accepting 125 too would reward a slip of the unit.
        rules.append(
            _("Type numbers with a decimal point, not a comma, without a unit, and with a hyphen for a minus.")
        )
    if any(isinstance(one, PlusMinus | Minutes) for one in formats):
        rules.append(_("Leave out the sign ±."))
    if any(isinstance(one, Minutes) for one in formats):
        rules.append(_("Type an angle in minutes alone: 135 for 2°15′."))
    if any(isinstance(part.format, Name) and "/" in str(part.key) for part in task.parts):
        rules.append(_("Type a fit without its size: the hole in capitals, a slash and the shaft in small letters."))
    return rules


def _add_essay_options(question: Element, model_answer: str) -> None:
    options = {"defaultgrade": 1, "responseformat": "plain", "responserequired": 1, "responsefieldlines": 10}
    for tag, value in (options | {"attachments": 0, "attachmentsrequired": 0}).items():
        SubElement(question, tag).text = str(value)
    _html(question, "graderinfo", linebreaksbr(model_answer), Pictures())


def _asked(group: Group, sizes_mm: Sequence[Decimal], pictures: Pictures) -> dict[str, Any]:
    fields = {}
    for part in group.resolved({}):
        fields[part.id] = SafeString(_FIELD_OPENS + cloze.field(group, part, sizes_mm)[1:])
    return {
        "title": group.title,
        "text": group.text,
        "picture": pictures.embed(group.picture() if group.picture else None),
        "fields": [(heading, part, fields[part.id]) for heading, part in layout.with_headings(group)],
    }


def _solved(group: Group, pictures: Pictures) -> dict[str, Any]:
    solution = group.solution()
    return {"title": group.title, "steps": solution.steps, "picture": pictures.embed(solution.picture)}


def _text(parent: Element, tag: str, text: str) -> Element:
    element = SubElement(parent, tag)
    SubElement(element, "text").text = _NOT_IN_XML.sub(" ", text)
    return element


def _html(question: Element, tag: str, html: str, pictures: Pictures) -> None:
    element = _text(question, tag, re.sub(r"\s*\n\s*", " ", html).strip())
    element.set("format", "html")
    for name, content in pictures.files.items():
        encoded = b64encode(content.encode() if isinstance(content, str) else content).decode()
        SubElement(element, "file", name=name, path="/", encoding="base64").text = encoded
