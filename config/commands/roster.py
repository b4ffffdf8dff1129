import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from config.command import ZerolineCommand
from exercises.exchange.class_list.cells import MAX_BYTES
from exercises.exchange.class_list.reader import read_students, read_table
from fits.iso286.refusal import Refusal


def read_file(name: str, most_bytes: int = MAX_BYTES) -> bytes:
    """One byte past the limit is enough to refuse a file."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(most_bytes + 1)
    except OSError as error:
        message = _("The file %(name)s cannot be opened: %(cause)s.") % {"name": name, "cause": error.strerror}
        raise Refusal("unreadable_file", message) from error


class Command(ZerolineCommand):
    help = "Show how a class list is read. Nothing is stored."
    prepares_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="XLSX, XLS, ODS, CSV or plain text; - for standard input")
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(self, *args: Any, file: str, as_json: bool, **options: Any) -> None:
        try:
            table, warnings = read_table(read_file(file))
        except Refusal as refusal:
            self.stop_with(refusal, as_json)
        found = read_students(table)
        warnings += found.warnings
        if as_json:
            students = [asdict(student) for student in found.students]
            self.stdout.write(json.dumps({"students": students, "warnings": warnings}, ensure_ascii=False))
            return
        lines = [(_("Family name"), _("Given name"), _("E-mail"))]
        lines += [(student.family_name, student.given_name, student.email) for student in found.students]
        widths = [max(len(line[column]) for line in lines) for column in (0, 1)]
        for family_name, given_name, email in lines:
            self.stdout.write(f"{family_name:{widths[0]}}  {given_name:{widths[1]}}  {email}".rstrip())
        for warning in warnings:
            self.stderr.write(warning)
