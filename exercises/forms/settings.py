"""The settings of one kind of exercise, as a teacher fills them in."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from exercises.forms.lists import MAX_SIZE_MM, MIN_SIZE_MM, ListField, read_classes, read_sizes, show_size
from exercises.kinds.base import Kind, Settings
from fits.iso286 import terms
from fits.iso286.classes import read_class
from fits.iso286.fit import Basis
from fits.iso286.fit_list import read_fit_list
from fits.iso286.limits import class_fit, class_size
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.models import get_tables

TRIAL_SEEDS = range(3)


class SettingsForm(forms.Form):
    """A field for each of `kind.setting_names`. One that `data` leaves out keeps its value in `settings`."""

    def __init__(
        self,
        kind: Kind,
        data: Mapping[str, Any] | None = None,
        *,
        settings: Settings | None = None,
        prefix: str | None = None,
    ) -> None:
        self.kind, self._base = kind, settings or kind.defaults
        initial = {name: getattr(self._base, name) for name in kind.setting_names}
        super().__init__(data, initial=initial, prefix=prefix)
        known = setting_fields(kind)
        self.fields = {name: known[name] for name in kind.setting_names}
        if data is not None:
            self.data = {self.add_prefix(name): data.get(self.add_prefix(name), initial[name]) for name in initial}

    def settings(self) -> Settings:
        """What was chosen, once the form is valid."""
        return self._base.updated(self.cleaned_data)

    def clean(self) -> None:
        if not self.errors:
            try:
                _try_out(get_tables(), self.kind, self.settings())
            except Refusal as refusal:
                self.add_error(refusal.field if refusal.field in self.fields else None, refusal.message)


def setting_fields(kind: Kind) -> dict[str, forms.Field]:
    bases = [("hole", terms.BASES[Basis.HOLE]), ("shaft", terms.BASES[Basis.SHAFT]), ("any", _("either system"))]
    size_limits: dict[str, Any] = {"min_value": MIN_SIZE_MM, "max_value": MAX_SIZE_MM}
    return {
        "level": forms.TypedChoiceField(
            label=pgettext("setting", "Level"), choices=list(kind.levels.items()), coerce=int
        ),
        "count": forms.IntegerField(label=pgettext("setting", "How many"), min_value=1, max_value=kind.max_count),
        "min_size_mm": forms.IntegerField(label=_("Sizes from (mm)"), **size_limits),
        "max_size_mm": forms.IntegerField(label=_("Sizes up to (mm)"), **size_limits),
        "sizes_mm": ListField(
            read_sizes,
            show_size,
            label=_("Only these sizes (mm)"),
            help_text=_("Such as 25; 45; 80. Empty means any size in the range."),
        ),
        "classes": ListField(
            read_classes,
            label=_("Only these tolerance classes"),
            help_text=_("Such as H7, f7, k6. Empty means those in a student’s handbook."),
        ),
        "fits": ListField(
            read_fit_list,
            label=_("Only these fits"),
            help_text=_("Such as H7/f7, H7/k6. Empty means common fits of the chosen system."),
        ),
        "basis": forms.ChoiceField(label=pgettext("setting", "System of fits"), choices=bases),
        "models": forms.IntegerField(label=_("Of these, solved as models"), min_value=0, max_value=kind.max_count - 1),
    }


def _try_out(tables: Tables, kind: Kind, settings: Settings) -> None:
    """Refuse settings that give no task, and any typed size, class or fit that would silently never come up."""
    if settings.min_size_mm > settings.max_size_mm:
        raise Refusal("empty_range", _("The range of sizes ends before it begins."), "max_size_mm")
    if settings.models >= settings.count:
        raise Refusal("all_models", _("Leave at least one for the student to solve."), "models")
    inner_bounds_mm = (bound for bound in tables.bounds_mm if settings.min_size_mm <= bound < settings.max_size_mm)
    sizes_mm = [*map(Decimal, settings.sizes_mm)] or [*map(Decimal, (*inner_bounds_mm, settings.max_size_mm))]
    for name in settings.classes:
        _defined_somewhere(name, sizes_mm, lambda size, name: class_size(tables, size, read_class(name)), "classes")
    for name in settings.fits:
        _defined_somewhere(name, sizes_mm, lambda size, name: class_fit(tables, size, name), "fits")
    for seed in TRIAL_SEEDS:
        kind.variant(tables, seed, settings)
    for size_mm in settings.sizes_mm:
        try:
            kind.variant(tables, 0, replace(settings, sizes_mm=(size_mm,), count=1, models=0))
        except Refusal as refusal:
            raise Refusal(refusal.code, f"{show_size(size_mm)} mm: {refusal.message}", "sizes_mm") from None


def _defined_somewhere(
    name: str, sizes_mm: list[Decimal], look_up: Callable[[Decimal, str], object], field: str
) -> None:
    reason = ""
    for size_mm in sizes_mm:
        try:
            look_up(size_mm, name)
        except Refusal as refusal:
            reason = refusal.message
        else:
            return
    message = _("%(name)s does not exist at any of the chosen sizes.") % {"name": name}
    raise Refusal("class_not_defined", f"{message} {reason}", field)
