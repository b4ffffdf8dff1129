"""A row's id as a form or an address gives it."""

_MOST_DIGITS = 18  # a longer number may be too large for the database


def read_id(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) <= _MOST_DIGITS else None
