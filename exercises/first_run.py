"""The one-time link that makes the first teacher."""


def first_teacher_path() -> str | None:
    """The path of the link, or None once a teacher exists."""
    return None
