import json
from typing import Any

from django.core.management import CommandParser
from django.utils.translation import gettext as _

from config.command import ZerolineCommand
from exercises.demo.sample_class import add_sample_class
from exercises.models.accounts import User
from exercises.people.passwords import new_password


class Command(ZerolineCommand):
    help = "Add a made-up class with marked work, and print how to sign in to it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", dest="as_json", help="print JSON only")

    def handle(self, *args: Any, as_json: bool, **options: Any) -> None:
        sample = add_sample_class()
        teacher, student = _sign_in_details(sample.teacher), _sign_in_details(sample.student)
        if as_json:
            self.stdout.write(json.dumps({"teacher": teacher, "student": student}))
            return
        self.stdout.write(_("Added “%(name)s”. Start “zeroline serve” and sign in:") % {"name": sample.classroom})
        self.stdout.write("  " + _("as the teacher: %(username)s, password %(password)s") % teacher)
        self.stdout.write("  " + _("as a student: %(username)s, password %(password)s") % student)


def _sign_in_details(user: User) -> dict[str, str]:
    password = new_password()
    user.set_password(password)
    user.save(update_fields=["password"])
    return {"username": user.username, "password": password}
