import codecs
import sys
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from config.command import ZerolineCommand
from fits.api.encoding import to_json
from fits.iso286 import notation
from fits.iso286.fit import Fit
from fits.iso286.refusal import Refusal
from fits.iso286.report import report
from fits.models import get_tables
from fits.solutions.fit import fit_steps
from fits.solutions.size import size_steps

MAX_INPUT_MB = 50


class Command(ZerolineCommand):
    help = "Work out a size or a fit, such as 45 H7/f7."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("text", nargs="+", help="a designation, or - to read one a line from standard input")
        parser.add_argument("--json", action="store_true", help="print one JSON object a line")

    def handle(self, *args: Any, text: list[str], json: bool, **options: Any) -> None:
        self.as_json = json
        try:
            lines = read_lines() if text == ["-"] else [" ".join(text)]
        except Refusal as refusal:
            self.refuse(refusal)
            sys.exit(1)
        refused, tables = False, get_tables()
        for line in lines:
            try:
                reading = notation.read(tables, line)
            except Refusal as refusal:
                refused = True
                self.refuse(refusal, line)
            else:
                self.stdout.write(to_json(report(tables, reading)) if json else working(reading))
        if refused:
            sys.exit(1)

    def refuse(self, refusal: Refusal, line: str = "") -> None:
        if self.as_json:
            self.stdout.write(to_json(refusal.as_json()))
        else:
            self.stderr.write(f"{line[: notation.MAX_LENGTH]}: {refusal.message}" if line else refusal.message)


def read_lines() -> list[str]:
    """Standard input, in UTF-8 or, as PowerShell and Notepad write it, in UTF-16. Empty lines hold no designation."""
    data = sys.stdin.buffer.read(MAX_INPUT_MB * 2**20 + 1)
    if len(data) > MAX_INPUT_MB * 2**20:
        raise Refusal("too_large", _("The input can have at most %(limit)d MB.") % {"limit": MAX_INPUT_MB})
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    # A byte that cannot be decoded spoils only its own line, which the reader then refuses.
    return [line for line in data.decode(encoding, errors="replace").splitlines() if line.strip()]


def working(reading: notation.Reading) -> str:
    subject = reading.subject
    steps = fit_steps(get_tables(), subject) if isinstance(subject, Fit) else size_steps(get_tables(), subject)
    printed = [_("Read as") + " " + reading.read_as, *reading.warnings]
    for step in steps:
        printed += ["", step.title]
        printed += [f"  {line.lead} = {line.value}" + (f"  ({line.note})" if line.note else "") for line in step.lines]
        printed += [f"  {step.explanation}"] if step.explanation else []
    return "\n".join(printed) + "\n\n"
