"""What one worker process of `serve` loads."""

import multiprocessing
import os
import threading

from django.conf import settings
from django.db import connection

from config.front import Front
from config.wsgi import application as site
from exercises.lti.background import work_for_good
from exercises.services.computer import checkpoint


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, and they would go on holding the port."""
    parent = multiprocessing.parent_process()
    if parent is None:
        return
    parent.join()
    try:
        checkpoint()
    finally:
        os._exit(0)


# While one request waits for PostgreSQL, another can run.
application = Front(site, take_turns=connection.vendor == "sqlite")
threading.Thread(target=_end_with_parent, name="watching the parent", daemon=True).start()
if settings.LISTENING_PORT:  # only `serve` sets it, so a program that just imports this calls no platform
    threading.Thread(target=work_for_good, name="talking to platforms", daemon=True).start()
