"""Import each model from its own module; this file only registers them, and their signals, with Django."""

from exercises.models import accounts, assignments, attempts, classes, corrections, dealing

__all__ = ["accounts", "assignments", "attempts", "classes", "corrections", "dealing"]
