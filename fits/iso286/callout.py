"""Sizes and fits written out as on a drawing. `notation.read` reads all of it back."""

from django.utils.translation import pgettext

from fits.iso286.fit import Fit, Size
from fits.iso286.numbers import number, signed, um_to_mm


def deviations(size: Size) -> str:
    """In mm, both to the same number of places: +0.328/+0.080, 0/−0.2 or ±0.1."""
    upper_mm, lower_mm = um_to_mm(size.upper_um), um_to_mm(size.lower_um)
    if upper_mm == -lower_mm:
        return "±" + number(upper_mm)
    places = max(len(f"{value:f}".partition(".")[2].rstrip("0")) for value in (upper_mm, lower_mm))
    if size.tolerance_class:
        places = max(places, 3)
    return f"{signed(upper_mm, places)}/{signed(lower_mm, places)}"


def tolerance(size: Size) -> str:
    """What follows the nominal size: the class, or else the deviations."""
    return str(size.tolerance_class or deviations(size)) + _envelope(size)


def designation(subject: Size | Fit) -> str:
    """45 H7, 45 H7/f7, 50 +0.1/0, or 45 H7 | 45 0/−0.012."""
    nominal = number(subject.nominal_mm)
    if isinstance(subject, Size):
        return f"{nominal} {tolerance(subject)}"
    hole, shaft = subject.hole, subject.shaft
    if hole.tolerance_class and shaft.tolerance_class and hole.envelope == shaft.envelope:
        return f"{nominal} {hole.tolerance_class}/{tolerance(shaft)}"
    return f"{designation(hole)} | {designation(shaft)}"


def as_diameter(subject: Size | Fit) -> str:
    """The designation as a task's heading, which in Czech has Ø before each size."""
    pattern = pgettext("a diameter with its tolerance", "%(size)s")
    return " | ".join(pattern % {"size": part} for part in designation(subject).split(" | "))


def equivalent_callouts(size: Size) -> list[str]:
    nominal, written, name = number(size.nominal_mm), deviations(size), size.tolerance_class
    forms = [str(name), written, f"{name} ({written})", f"{written} ({name})"] if name else [written]
    return [f"{nominal} {form}{_envelope(size)}" for form in forms]


def _envelope(size: Size) -> str:
    return " Ⓔ" if size.envelope else ""
