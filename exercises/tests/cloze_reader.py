"""A small reader of Moodle XML with embedded answers, to the rules of Moodle's importer and question types."""

import re
from base64 import b64decode
from dataclasses import dataclass
from html import unescape
from xml.etree.ElementTree import fromstring

FIELD = re.compile(r"\{([0-9]+):(NUMERICAL|MULTICHOICE|SHORTANSWER_C):(.+?)(?<!\\)\}", re.DOTALL)
ALTERNATIVE = re.compile(r"(=|%[0-9]+%)(.+?)(?:(?<![\\&])#(.*))?", re.DOTALL)
NUMERICAL = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?):([0-9]+(?:\.[0-9]+)?)")
LEADING_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
# The importer gets escaped text in pieces, cut at entities and before letters beyond ASCII, and drops the blank ones.
CDATA_OR_LOST_SPACE = re.compile(r"(<!\[CDATA\[.*?\]\]>)|(&[a-z]+;) +(?=&|[^\x00-\x7f])", re.DOTALL)


@dataclass
class Alternative:
    share: float
    text: str
    feedback: str


@dataclass
class Field:
    weight: int
    kind: str
    alternatives: list[Alternative]

    def mark(self, typed, interface="en"):
        """The share earned and the feedback. The first alternative that matches wins.

        `interface` is the language of Moodle's own pages, whatever that of the question.
        """
        found = next((one for one in self.alternatives if self._matches(one.text, typed, interface)), None)
        return (found.share, found.feedback) if found else (0, "")

    def _matches(self, text, typed, interface):
        if self.kind != "NUMERICAL":
            return text == typed.strip()
        number = _typed_number(typed, interface)
        value, tolerance = map(float, NUMERICAL.fullmatch(text).groups())
        return number is not None and abs(number - value) <= tolerance + 1e-14 * max(1, abs(value))


def _typed_number(typed, interface):
    """In English a comma only sets thousands apart, so 12,5 is 125. Whatever follows the number is ignored."""
    is_decimal_comma = interface == "cs" and typed.count(",") == 1 and "." not in typed
    found = LEADING_NUMBER.match(typed.replace(" ", "").replace(",", "." if is_decimal_comma else ""))
    return float(found[0]) if found else None


@dataclass
class Question:
    category: list[str]
    name: str
    idnumber: str
    text: str  # with a placeholder for each field
    fields: list[Field]
    solution: str
    files: dict[str, str]
    solution_files: dict[str, str]


def read_questions(xml):
    questions, category = [], None
    for element in fromstring(CDATA_OR_LOST_SPACE.sub(lambda found: found[1] or found[2], xml.decode())):
        if element.get("type") == "category":
            names = re.split("(?<!/)/(?!/)", element.findtext("category/text"))
            category = [name.replace("//", "/").strip() for name in names]
            continue
        assert element.get("type") == "cloze"
        asked, solved = element.find("questiontext"), element.find("generalfeedback")
        text = asked.findtext("text")
        fields = [read_field(match[0]) for match in FIELD.finditer(text)]
        names = element.findtext("name/text"), element.findtext("idnumber")
        shown = FIELD.sub("[field]", text)
        questions.append(
            Question(category, *names, shown, fields, solved.findtext("text"), _files(asked), _files(solved))
        )
    return questions


def read_field(text):
    """Fails on whatever the importer would refuse."""
    weight, kind, body = FIELD.fullmatch(text).groups()
    alternatives = []
    for written in body.split("~"):
        share, answer, feedback = ALTERNATIVE.fullmatch(written).groups("")
        assert kind != "NUMERICAL" or NUMERICAL.fullmatch(answer), answer
        alternatives.append(
            Alternative(1 if share == "=" else int(share[1:-1]) / 100, _shown(answer), _shown(feedback))
        )
    assert any(one.share == 1 for one in alternatives)
    assert kind != "MULTICHOICE" or len(alternatives) >= 2
    return Field(int(weight), kind, alternatives)


def _shown(text):
    """Decoded once on import, and once more by the browser."""
    html = unescape(text).replace("\\}", "}").replace("\\#", "#")
    assert "<" not in html
    return unescape(html)


def _files(element):
    return {file.get("name"): b64decode(file.text).decode() for file in element.findall("file")}
