"""What every `zeroline` subcommand shares: the user's language and a ready data folder."""

import locale
import os
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser
from django.utils import translation

from config.prepare import prepare_database


def system_language() -> str:
    name = os.environ.get("LC_ALL") or os.environ.get("LANG") or locale.getlocale()[0] or ""
    return "cs" if name.lower().startswith(("cs", "czech")) else "en"


class ZerolineCommand(BaseCommand):
    requires_system_checks = []
    prepares_database = True

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        parser.add_argument(
            "--language", choices=[code for code, _ in settings.LANGUAGES], help="by default the system's"
        )
        return parser

    def execute(self, *args: Any, **options: Any) -> str | None:
        with translation.override(options.get("language") or system_language()):
            if self.prepares_database:
                prepare_database()
            return super().execute(*args, **options)
