"""A reply that the browser saves as a file."""

import re
from pathlib import PurePosixPath

from django.http import HttpResponse
from django.utils.http import content_disposition_header

MAX_STEM_LENGTH = 80


def download(content: bytes | str, content_type: str, filename: str) -> HttpResponse:
    """`filename` may hold a teacher's own words: whatever a file system could refuse is left out."""
    name = PurePosixPath(re.sub(r"[^\w.]+", "-", filename))
    stem = name.stem[:MAX_STEM_LENGTH].strip("-.") or "zeroline"
    disposition = content_disposition_header(True, stem + name.suffix) or ""
    return HttpResponse(
        content, content_type, headers={"Content-Disposition": disposition, "Cache-Control": "no-store"}
    )
