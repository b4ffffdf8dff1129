from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import connection
from django.utils.translation import gettext as _

from config.command import ZerolineCommand
from config.sqlite_files import database_path, write_copy


class Command(ZerolineCommand):
    help = "Copy all data into one file, also while the site is being used."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="write over the file if it exists")

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        if connection.vendor != "sqlite":
            raise CommandError(_("The data is in PostgreSQL. Back it up with pg_dump."))
        if file.exists() and file.samefile(database_path()):
            raise CommandError(_("%(file)s is the database itself. Choose another name.") % {"file": file})
        if file.exists() and not replace:
            raise CommandError(_("%(file)s exists. Choose another name, or add --replace.") % {"file": file})
        try:
            write_copy(database_path(), file)
        except OSError as error:
            message = _("%(file)s cannot be written: %(cause)s")
            raise CommandError(message % {"file": file, "cause": error.strerror}) from error
        self.stdout.write(_("The backup is in %(file)s. It holds students’ data, so keep it safe.") % {"file": file})
