"""What belongs to this computer and not to the school's data: its administrator's choices, and the database's file."""

import json
import os
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings
from django.db import connection


class Choices(NamedTuple):
    phones: bool = False  # other devices on the network are let in
    backup_folder: str = ""  # a second place for the automatic backups


def _file() -> Path:
    return Path(settings.DATA_DIR) / "computer.json"


def read_choices() -> Choices:
    """Without the file, or with a damaged one, phones are kept out."""
    try:
        stored = json.loads(_file().read_text("utf-8"))
        return Choices(stored.get("phones") is True, str(stored.get("backup_folder", "")))
    except (OSError, ValueError, AttributeError):
        return Choices()


def change_choices(**changes: Any) -> None:
    """Every worker reads the file, so it is replaced whole."""
    handle, draft = tempfile.mkstemp(dir=_file().parent, prefix=".zeroline-")
    with os.fdopen(handle, "w", encoding="utf-8") as file:
        json.dump(read_choices()._replace(**changes)._asdict(), file)
    Path(draft).replace(_file())


def checkpoint() -> None:
    """Move all that is in SQLite's `-wal` file into the database file and empty it. Call it outside a transaction."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
