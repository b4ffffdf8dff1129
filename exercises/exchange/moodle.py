"""Variants of tasks as Moodle XML: one category a task, one question with embedded answers a variant."""

import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from hashlib import sha256
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from exercises.exchange import cloze, layout
from exercises.marking.task import Group, Task

NOT_EXPORTED = ("draw_fit",)  # kinds that are answered by drawing
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


class Category(NamedTuple):
    name: str
    variants: Sequence[Task]


class Pictures:
    """The files that one text of a question embeds."""

    def __init__(self) -> None:
        self.files: dict[str, str] = {}

    def embed(self, svg: str | None) -> str:
        if not svg:
            return ""
        name = f"picture-{len(self.files) + 1}.svg"
        self.files[name] = svg
        # An image hides its own title and description from screen readers. Both are escaped already.
        described = SafeString(" – ".join(re.findall(r"<(?:title|desc)>([^<]+)</", svg)[:2]))
        return format_html('<p><img src="@@PLUGINFILE@@/{}" alt="{}" class="img-fluid"></p>', name, described)


def moodle_xml(title: str, categories: Iterable[Category]) -> bytes:
    quiz = Element("quiz")
    for category in categories:
        path = "/".join(_category_name(name) for name in (title, category.name))
        _text(SubElement(quiz, "question", type="category"), "category", f"$course$/top/{path}")
        for number, task in enumerate(category.variants, 1):
            quiz.append(_question(_("%(task)s, variant %(number)d") % {"task": category.name, "number": number}, task))
    indent(quiz)
    xml: bytes = tostring(quiz, "utf-8", xml_declaration=True)
    return xml


def _category_name(name: str) -> str:
    """A slash is doubled. One at either end gets a space, which Moodle trims, to keep it off the separator."""
    return re.sub(r"^(?=/)|(?<=/)$", " ", name).replace("/", "//")


def _question(name: str, task: Task) -> Element:
    question = Element("question", type="cloze")
    _text(question, "name", name)
    asked, solved = Pictures(), Pictures()
    context = {
        "task": task,
        "columns": layout.columns(task),
        "cases": layout.cases(task),
        "has_numbers": any(part.format.unit for part in task.parts),
        "models": [_solved(group, asked) for group in task.models],
        "groups": [_asked(group, asked) for group in task.groups],
    }
    text = render_to_string("teach/moodle/question.html", context)
    _html(question, "questiontext", text, asked)
    solutions = [_solved(group, solved) for group in task.groups]
    _html(
        question, "generalfeedback", render_to_string("teach/moodle/solutions.html", {"solutions": solutions}), solved
    )
    SubElement(question, "idnumber").text = "zeroline-" + sha256((name + text).encode()).hexdigest()[:16]
    return question


def _asked(group: Group, pictures: Pictures) -> dict[str, Any]:
    fields = {part.id: SafeString(cloze.field(group, part)) for part in group.resolved({})}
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
    for name, svg in pictures.files.items():
        SubElement(element, "file", name=name, path="/", encoding="base64").text = b64encode(svg.encode()).decode()
