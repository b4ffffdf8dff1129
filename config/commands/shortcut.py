import sys
from pathlib import Path
from typing import Any

import platformdirs
from django.conf import settings
from django.core.management import CommandError
from django.utils.translation import gettext as _

from config.command import ZerolineCommand
from config.launchers import launcher_files


class Command(ZerolineCommand):
    help = "Put a launcher for `zeroline open` on the desktop."

    def handle(self, *args: Any, **options: Any) -> None:
        desktop, icon = platformdirs.user_desktop_path(), settings.ASSETS_DIR / "static" / "icon.svg"
        files = launcher_files(sys.platform, sys.executable, str(settings.DATA_DIR), str(icon))
        try:
            for name, content in files.items():
                (desktop / name).parent.mkdir(parents=True, exist_ok=True)
                (desktop / name).write_bytes(content)
                (desktop / name).chmod(0o755)
        except OSError as error:
            message = _("%(file)s cannot be written: %(cause)s")
            raise CommandError(message % {"file": desktop, "cause": error.strerror}) from error
        launcher = desktop / Path(next(iter(files))).parts[0]
        self.stdout.write(_("The launcher is on the desktop: %(file)s") % {"file": launcher})
