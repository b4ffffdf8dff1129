from fits.iso286.fit import Fit
from fits.iso286.notation import read


def figures(subject):
    """Nominal mm, then upper and lower µm, the hole first."""
    sizes = [subject.hole, subject.shaft] if isinstance(subject, Fit) else [subject]
    return [subject.nominal_mm, *(edge for size in sizes for edge in (size.upper_um, size.lower_um))]


def read_figures(tables, text):
    reading = read(tables, text)
    return figures(reading.subject), reading.warnings
