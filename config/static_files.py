"""Scripts and styles under an address that changes with them, so that a phone keeps them and never asks again."""

from hashlib import sha256
from pathlib import Path
from typing import Any

from django.conf import settings
from whitenoise.middleware import WhiteNoiseMiddleware

_PLAIN_URL = "/static/"


def static_url(folder: Path, release: str) -> str:
    """The whole folder gets one name, because its scripts import each other by relative addresses.

    The release stands for the libraries' files, which lie elsewhere.
    """
    digest = sha256(release.encode())
    for path in sorted(folder.rglob("*.*")):
        digest.update(path.read_bytes())
    return f"{_PLAIN_URL}{digest.hexdigest()[:10]}/"


class StaticFilesMiddleware(WhiteNoiseMiddleware):  # type: ignore[misc]  # WhiteNoise has no types
    """Each file also stays at its plain address, where a browser keeps it for a minute."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.static_prefix = _PLAIN_URL
        self.add_files_from_finders()

    def immutable_file_test(self, path: str, url: str) -> bool:
        return url.startswith(settings.STATIC_URL)
