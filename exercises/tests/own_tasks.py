"""Quick ways to given problems, questions outside the kinds, and pictures."""

import io
from dataclasses import replace

from PIL import Image, ImageDraw

from exercises.kinds.base import Settings
from exercises.kinds.registry import KINDS, task_of

CHAIN = "v = B + X − A; A = 23 f9; B = 20 ±0.1; v = 0 … 0.5"
NUMBER = (
    "number",
    Settings(question={"answer": "62.8", "tolerance": "0.5", "unit": "MPa", "explanation": "p = F/S"}),
    2,
)
CHOICE = ("choice", Settings(question={"options": ["6", "7", "8"], "right": 1, "explanation": ""}), 2)
WRITTEN = ("written", Settings(question={"explanation": "Holes are harder to make."}), 4)


def given(slug, *lines, **changes):
    return replace(KINDS[slug].defaults, given=lines, **changes)


def given_task(tables, slug, *lines, seed=0, **changes):
    return task_of(tables, KINDS[slug].variant(tables, seed, given(slug, *lines, **changes)))


def drawing(form="PNG", size=(600, 300), mode="RGB", **options):
    """A made-up drawing of a stepped shaft, whose top left corner is black."""
    image = Image.new("RGB", size, "white")
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 0, size[0] // 10, size[1] // 10), fill="black")
    for left, right, half in ((0.15, 0.45, 0.3), (0.45, 0.9, 0.18)):
        box = (left * size[0], (0.5 - half) * size[1], right * size[0], (0.5 + half) * size[1])
        pen.rectangle(box, outline="black", width=3)
    file = io.BytesIO()
    image.convert(mode).save(file, form, **options)
    return file.getvalue()
