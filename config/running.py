"""Find the server that already runs on this data folder."""

from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from django.conf import settings
from django.utils.crypto import salted_hmac

INSTANCE_HEADER = "Zeroline-Instance"


def instance_name() -> str:
    """`/healthz` sends it, so that another program on the port, or another school's Zeroline, is not taken for ours."""
    return salted_hmac("zeroline.instance", str(settings.DATA_DIR), algorithm="sha256").hexdigest()[:16]


def _port_file() -> Path:
    return Path(settings.DATA_DIR) / "port"


def note_port(port: int) -> None:
    _port_file().write_text(str(port))


def running_port() -> int | None:
    try:
        port = int(_port_file().read_text())
        with closing(HTTPConnection("127.0.0.1", port, timeout=5)) as server:
            server.request("GET", "/healthz")
            answered = server.getresponse().getheader(INSTANCE_HEADER)
    except (OSError, ValueError, OverflowError, HTTPException):
        return None
    return port if answered == instance_name() else None
