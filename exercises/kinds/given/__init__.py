"""A teacher's own problems: how each sort is typed on one line, and how its numbers are varied."""
