"""The tools that show many zones or fits of one size."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.comparison import comparison_diagram
from fits.diagrams.letters import letters_diagram
from fits.forms.base import TYPED, ReadField, ToolForm, nominal_field
from fits.iso286 import callout, terms
from fits.iso286.classes import GRADES, Feature
from fits.iso286.fit import Basis, Size
from fits.iso286.fit_list import read_fit_list
from fits.iso286.letters import letter_map
from fits.iso286.reading import at_field
from fits.iso286.recommended import RECOMMENDED, compared_fits, defined_fits, families, fit_name
from fits.iso286.tables import Tables
from fits.solutions.fit import extreme_line
from fits.solutions.letters import letter_steps
from fits.solutions.listing import listed
from fits.solutions.steps import Step

COURSE_SET = "H11/d11 H8/e8 H7/f7 H7/g6 H7/h6 H7/k6 H7/p6 H7/s7"
FAMILIES = families(Basis.HOLE) | families(Basis.SHAFT)


class RecommendedForm(ToolForm):
    example = {"size": "45", "family": "H7"}
    refusal_fields = {"fits": "size"}

    size = nominal_field()
    family = forms.ChoiceField(choices={name: name for name in FAMILIES}, label=_("Draw the fits of"))

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        rows = {fit_name(fit): listed(fit) for fit in defined_fits(tables, values["size"], RECOMMENDED[Basis.BOTH])}
        systems = [
            (terms.BASES[basis], [(basic, [(name, rows.get(name)) for name in names]) for basic, names in groups])
            for basis in (Basis.HOLE, Basis.SHAFT)
            for groups in [families(basis).items()]
        ]
        drawn = [(fit_name(fit), fit) for fit in compared_fits(tables, values["size"], FAMILIES[values["family"]])[0]]
        return {"nominal_mm": values["size"], "systems": systems, "diagram": comparison_diagram(drawn)}


class ComparisonForm(ToolForm):
    example = {"size": "45", "fits": COURSE_SET}

    size = nominal_field()
    fits = ReadField(read_fit_list, widget=forms.Textarea(TYPED | {"rows": "3"}), label=_("Fits to compare"))

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        fits, missing = compared_fits(tables, values["size"], values["fits"])
        return {
            "warnings": _left_out(missing),
            "rows": [listed(fit) for fit in fits],
            "diagram": comparison_diagram([(fit_name(fit), fit) for fit in fits]),
            "steps": [Step(fit_name(fit), [extreme_line(fit, name) for name, _um in fit.extremes]) for fit in fits],
        }


class LettersForm(ToolForm):
    example = {"size": "45", "grade": "7", "feature": "shaft"}

    size = nominal_field()
    grade = forms.ChoiceField(choices={grade: f"IT{grade}" for grade in GRADES}, label=_("Tolerance grade"))
    feature = forms.ChoiceField(
        choices={Feature.HOLE: _("Holes A–ZC"), Feature.SHAFT: _("Shafts a–zc")},
        widget=forms.RadioSelect,
        label=_("Hole or shaft"),
    )

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        with at_field("grade"):
            found = letter_map(tables, values["size"], values["grade"], Feature(values["feature"]))
        return {
            "basic": found.basic,
            "symbols": terms.symbols(found.basic.feature and found.basic.feature.other),
            "rows": [(size, terms.FIT_KINDS[found.fit(size).kind]) for size in found.sizes],
            "missing": _left_out(found.missing),
            "diagram": letters_diagram(found.sizes, _calculator_address),
            "steps": letter_steps(tables, found),
        }


def _calculator_address(size: Size) -> str:
    return "/?" + urlencode({"q": callout.designation(size)})


def _left_out(missing: dict[str, str]) -> list[str]:
    message = gettext("%(name)s is left out. %(reason)s")
    return [message % {"name": name, "reason": reason} for name, reason in missing.items()]
