"""The address of a practice task. It holds the kind, the settings and the seed, so nothing is stored."""

import re
import secrets
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import NamedTuple
from urllib.parse import urlencode

from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext as _

from exercises.forms.settings import SettingsForm
from exercises.kinds import chain, convert_basis, fit_table, heat, inspection, size_by_class
from exercises.kinds.base import Data, Kind, Settings
from exercises.kinds.fit_table import LIKE_THE_45_MM_SET, THE_45_MM_SET
from exercises.kinds.registry import KINDS
from exercises.kinds.workshop import bearing, common, gauge, general, key, mate, press, sharing, sorting
from exercises.marking.mistakes import Mistake
from fits.iso286.refusal import Refusal

MAX_SEED_LENGTH = 20
# Settings with a short name, `?set=45`, by kind.
SETS = {"fit_table": {"45": THE_45_MM_SET, "like45": LIKE_THE_45_MM_SET}}
# The kind that exercises a mistake best, with the settings that it needs for that.
FOCUS: dict[str, tuple[Kind, Data]] = dict.fromkeys(Mistake, (size_by_class.KIND, {})) | {
    Mistake.WRONG_PAIR: (fit_table.KIND, {"count": 3}),
    Mistake.MISSING_DELTA: (size_by_class.KIND, {"level": size_by_class.FROM_BASE_TABLES}),
    Mistake.DELTA_SUBTRACTED: (size_by_class.KIND, {"level": size_by_class.FROM_BASE_TABLES}),
    Mistake.WRONG_SIDE: (size_by_class.KIND, {"level": size_by_class.FROM_BASE_TABLES}),
    Mistake.SPAN_FOR_EXTREME: (fit_table.KIND, {"count": 3}),
    Mistake.ZERO_CLEARANCE: (fit_table.KIND, {"count": 3, "fits": ("H7/h6", "H7/k6", "H8/h7", "H7/js6")}),
    Mistake.REVERSED_DIRECTION: (chain.KIND, {}),
    Mistake.IGNORED_TOLERANCE: (chain.KIND, {}),
    Mistake.WRONG_TEMPERATURE: (heat.KIND, {}),
    Mistake.RADIUS_FOR_DIAMETER: (heat.KIND, {}),
    Mistake.MISSING_CLEARANCE: (heat.KIND, {"level": 3}),
    Mistake.LIMIT_EXCLUDED: (inspection.KIND, {}),
    Mistake.MISSING_SMOOTHING: (press.KIND, {}),
    Mistake.WRONG_LEVER: (press.KIND, {}),
    Mistake.WRONG_PREFIX: (press.KIND, {}),
    Mistake.MISSING_SAFETY: (press.KIND, {"level": 3}),
    Mistake.RING_AS_CLASS: (bearing.KIND, {}),
    Mistake.DIAMETER_FOR_WIDTH: (key.KIND, {}),
    Mistake.SWAPPED_GAUGE: (gauge.KIND, {}),
    Mistake.NOMINAL_MATE: (mate.KIND, {}),
    Mistake.WRONG_GROUP: (sorting.KIND, {}),
    Mistake.WRONG_SUM: (sharing.KIND, {}),
    Mistake.SIZE_FOR_MEAN: (sharing.KIND, {"level": 2, "count": 1}),
    Mistake.WRONG_TABLE: (general.KIND, {"level": 2}),
    Mistake.LONGER_LEG: (general.KIND, {"level": 2}),
}
# In any other kind, the fits or classes in which a mistake can be made at all.
_WITH_DELTA: Data = {"fits": ("K7/h6", "N7/h6", "P7/h6"), "classes": ("K7", "N7", "P7")}
_NEEDS: dict[str, Data] = {
    Mistake.MISSING_DELTA: _WITH_DELTA,
    Mistake.DELTA_SUBTRACTED: _WITH_DELTA,
    Mistake.WRONG_SIDE: {"fits": ("H7/f7", "H7/g6", "H7/k6", "H7/p6"), "classes": ("f7", "g6", "F8", "p6")},
    Mistake.ZERO_CLEARANCE: {"fits": ("H7/h6", "H8/h7", "H7/k6")},
}


class Practice(NamedTuple):
    kind: Kind
    settings: Settings
    seed: str

    @property
    def query(self) -> dict[str, str]:
        """The shortest query that `read_practice` reads back as this."""
        seed = {"seed": self.seed} if self.seed else {}
        for name, settings in SETS.get(self.kind.slug, {}).items():
            if settings == self.settings:
                return {"set": name} | seed
        base = replace(_focused(self.kind, self.settings.focus), focus="")
        chosen = {setting.name: getattr(self.settings, setting.name) for setting in fields(Settings)}
        return {
            name: " ".join(value) if isinstance(value, tuple) else str(value)
            for name, value in chosen.items()
            if value != getattr(base, name)
        } | seed

    @property
    def address(self) -> str:
        query = urlencode(self.query, safe="/")
        return reverse("practice_task", args=[self.kind.slug]) + ("?" + query if query else "")

    def another(self) -> "Practice":
        """The same again with no seed, so that each visit draws a new one."""
        return Practice(self.kind, LIKE_THE_45_MM_SET if self.settings == THE_45_MM_SET else self.settings, "")


def read_practice(slug: str, query: Mapping[str, str]) -> Practice:
    """The task that an address names, with a fresh seed if it has none. Bad settings raise a `Refusal`."""
    form = settings_form(slug, query)
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        label = f"{form.fields[name].label}: " if name in form.fields else ""
        raise Refusal("bad_settings", f"{label}{errors[0]}")
    return Practice(form.kind, form.settings(), read_seed(query))


def settings_form(slug: str, query: Mapping[str, str]) -> SettingsForm:
    if slug not in KINDS:
        raise Http404
    kind, focus, set_name = KINDS[slug], query.get("focus", ""), query.get("set")
    if (focus and focus not in FOCUS) or (set_name and set_name not in SETS.get(slug, {})):
        raise Http404
    return SettingsForm(kind, query, settings=SETS[slug][set_name] if set_name else _focused(kind, focus))


def read_seed(query: Mapping[str, str]) -> str:
    seed = query.get("seed") or str(1000 + secrets.randbelow(99_000))  # short enough to copy from a projector
    if len(seed) > MAX_SEED_LENGTH or not re.fullmatch(r"[A-Za-z0-9_-]+", seed):
        raise Refusal(
            "bad_seed", _("The number of a task has at most %(limit)d digits or letters.") % {"limit": MAX_SEED_LENGTH}
        )
    return seed


def practice_address(mistake: Mistake | str, kind: str = "", level: int | None = None) -> str:
    """Where to get a new task that exercises this mistake: of the kind and level where it was made, if it has one."""
    chosen = KINDS.get(kind) or FOCUS[mistake][0]
    settings = _focused(chosen, str(mistake))
    if level in chosen.levels:
        settings = settings.updated({"level": level})
    return Practice(chosen, settings, "").address


def inviting_settings(kind: Kind, settings: Settings, mistake: str) -> Settings:
    """These settings with the fits or classes in which the mistake can be made."""
    return replace(_focused(kind, mistake), level=settings.level, count=settings.count)


def _focused(kind: Kind, focus: str) -> Settings:
    best, needed = FOCUS.get(focus, (None, {}))
    if kind is not best:
        needed = {name: value for name, value in _NEEDS.get(focus, {}).items() if name in kind.setting_names}
    if kind is convert_basis.KIND and focus == Mistake.ZERO_CLEARANCE:
        needed = {}  # H/h has no counterpart
    if kind is not best and kind.topic == common.TOPIC:
        needed = {}  # a press fit of H7/f7 would hold nothing
    return kind.defaults.updated({"focus": focus} | needed)
