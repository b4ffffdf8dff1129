"""Write this release's database, marks and interface. Those of a release that is out are never written again."""

import json
import os
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import django

from config import __version__
from config.tests.installation import Installation

os.environ["DJANGO_SETTINGS_MODULE"] = "config.tests.settings"
django.setup()

from config.tests.releases.contents import FOLDER, fill, scores  # noqa: E402
from config.tests.releases.interface import interface  # noqa: E402

dump = FOLDER / f"{__version__}.sql"
if dump.exists():
    sys.exit(f"{dump} exists. Raise the version first.")
with tempfile.TemporaryDirectory() as folder, Installation(Path(folder) / "data") as site:
    site.call(fill)
    dump.with_suffix(".json").write_text(json.dumps(site.call(scores), indent=2, ensure_ascii=False) + "\n", "utf-8")
    with closing(sqlite3.connect(site.database)) as database:
        # The standard's tables come from the fixtures at every start.
        kept = [line for line in database.iterdump() if not line.startswith('INSERT INTO "fits_')]
    dump.write_text("\n".join(kept) + "\n", "utf-8")
dump.with_suffix(".txt").write_text("\n".join(interface()) + "\n", "utf-8")
