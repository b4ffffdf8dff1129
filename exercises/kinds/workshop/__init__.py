"""The kinds of the workshop: one module for each of its tools. `lines.py` reads a teacher's own problems of them."""
