from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils.translation import gettext as _

from config.command import ZerolineCommand
from exercises.models.accounts import User
from exercises.people.passwords import new_password
from exercises.services.staff import set_password


class Command(ZerolineCommand):
    help = "Give a teacher a new password, and lift their lock."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", default="", help="without it, the teachers are listed")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        teachers = User.objects.filter(is_teacher=True).order_by("username")
        if not teachers:
            raise CommandError(_("There is no teacher yet. Run “zeroline serve” and open the link that it prints."))
        listed = "".join(f"\n  zeroline reset-password {teacher.username}    ({teacher})" for teacher in teachers)
        if not username:
            self.stdout.write(_("Choose the teacher:") + listed)
            return
        teacher = teachers.filter(username=User.normalize_username(username)).first()
        if not teacher:
            raise CommandError(_("No teacher has this username.") + listed)
        password = new_password()
        set_password(teacher, password)
        self.stdout.write(_("Username") + f": {teacher.username}")
        self.stdout.write(_("New password") + f": {password}")
