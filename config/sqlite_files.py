"""Whole copies of an SQLite database, consistent even while it is being written to."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext as _


def database_path() -> Path:
    return Path(connection.settings_dict["NAME"])


def open_read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)


def write_copy(source: Path, target: Path) -> None:
    """One self-contained file that only its owner can read. It appears whole or not at all."""
    handle, draft = tempfile.mkstemp(dir=target.parent, prefix=".zeroline-")
    os.close(handle)
    try:
        with closing(open_read_only(source)) as original, closing(sqlite3.connect(draft)) as copy:
            original.backup(copy)
            copy.execute("PRAGMA journal_mode=DELETE")
        Path(draft).replace(target)
    finally:
        Path(draft).unlink(missing_ok=True)


def spare_path(occasion: str) -> Path:
    folder: Path = settings.DATA_DIR / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"{occasion}-{timezone.localtime():%Y-%m-%d-%H%M%S-%f}.sqlite3"


def backup_history(path: Path) -> set[tuple[str, str]]:
    """The migrations and releases that a backup has been through; refuses a file that is no sound backup."""
    if not path.is_file():
        raise CommandError(_("There is no file %(file)s.") % {"file": path})
    try:
        with closing(open_read_only(path)) as backup:
            sound = backup.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            history = set(backup.execute("SELECT app, name FROM django_migrations"))
    except sqlite3.Error:
        sound, history = False, set()
    if not sound or not any(app == "exercises" for app, _name in history):
        raise CommandError(_("%(file)s is not a Zeroline backup, or it is damaged.") % {"file": path})
    return history
