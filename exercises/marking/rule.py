"""The rules by which an assignment can be marked."""

from enum import StrEnum


class MarkingRule(StrEnum):
    BELIEVABLE = "believable"  # a value carried forward earns only from a named mistake or a slip of the pen
    LENIENT = "lenient"  # anything carried forward earns
    # Lenient, and with the very marks that release 1 gave: for assignments that were published under it.
    RELEASE_1 = "release_1"
