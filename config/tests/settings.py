"""Settings for tests and checks: a throwaway data folder, never the user's own."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

_folder = Path(tempfile.mkdtemp(prefix="zeroline-test-"))
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["ZEROLINE_DATA_DIR"] = str(_folder)
os.environ["ZEROLINE_SECRET_KEY"] = "for tests only"
os.environ.pop("ZEROLINE_URL", None)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that the live server's threads lock it as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": str(_folder / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
