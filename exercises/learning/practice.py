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
from exercises.kinds import fit_table, size_by_class
from exercises.kinds.base import Data, Kind, Settings
from exercises.kinds.fit_table import LIKE_THE_45_MM_SET, THE_45_MM_SET
from exercises.kinds.registry import KINDS
from exercises.marking.mistakes import Mistake
from fits.iso286.refusal import Refusal

MAX_SEED_LENGTH = 20
# Settings with a short name, `?set=45`, by kind.
SETS = {"fit_table": {"45": THE_45_MM_SET, "like45": LIKE_THE_45_MM_SET}}
# The kind that exercises a mistake best, with the settings that it needs for that.
FOCUS: dict[str, tuple[Kind, Data]] = dict.fromkeys(Mistake, (size_by_class.KIND, {})) | {
    Mistake.WRONG_PAIR: (fit_table.KIND, {"count": 3}),
    Mistake.MISSING_DELTA: (size_by_class.KIND, {"level": size_by_class.FROM_BASE_TABLES}),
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


def practice_address(mistake: Mistake | str) -> str:
    """Where to get a new task that exercises just this mistake."""
    kind, _needed = FOCUS[mistake]
    return Practice(kind, _focused(kind, str(mistake)), "").address


def _focused(kind: Kind, focus: str) -> Settings:
    best, needed = FOCUS.get(focus, (None, {}))
    return kind.defaults.updated({"focus": focus} | (needed if kind is best else {}))
