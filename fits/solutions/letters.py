"""How the map of letters comes about: one width for all, and one zone worked out on each side."""

from django.utils.translation import gettext as _

from fits.iso286.letters import LetterMap
from fits.iso286.numbers import number
from fits.iso286.tables import Tables
from fits.solutions.size import deviation_step
from fits.solutions.steps import Line, Step

EXAMPLE_LETTERS = ("f", "p")


def letter_steps(tables: Tables, found: LetterMap) -> list[Step]:
    width = Line("IT", f"{number(found.basic.tolerance_um)} µm")
    explanation = _("The letter only moves the zone: it fixes one edge, the fundamental deviation.")
    examples = [
        deviation_step(tables, size)
        for size in found.sizes
        if size.tolerance_class and size.tolerance_class.letter.lower() in EXAMPLE_LETTERS
    ]
    return [Step(_("The grade makes every zone equally wide"), [width], explanation), *examples]
