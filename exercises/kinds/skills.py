"""The skills of the learning path in teaching order, and the task by which a teacher sets one."""

from dataclasses import replace
from random import Random
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exercises.kinds import (
    chain,
    choose_fit,
    convert_basis,
    draw_fit,
    fit_steps,
    fit_table,
    heat,
    inspection,
    read_diagram,
    size_by_class,
    size_written,
    terms,
)
from exercises.kinds.base import Data, Kind, Settings
from exercises.kinds.workshop import bearing, gauge, general, key, mate, press, sharing, sorting
from exercises.marking.formats import Choice, Text
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Part, Solution, Task
from fits.iso286.tables import Tables

THE_SET = "set45"
GOAL_TOPIC = "path"
GOAL_PART = "mastered"
_EVERYDAY: dict[str, Data] = {
    "size_by_class-1": {"classes": ("F8", "f7", "g6", "e8")},
    "size_by_class-2": {"classes": ("K7", "N7", "P7")},
    "fit_steps-1": {"fits": ("H7/f7", "H7/g6", "H8/e8")},
    "fit_table-1": {"fits": ("H7/k6", "H7/p6", "H7/s6")},
}


class Skill(NamedTuple):
    """A kind at a level. Stored tries name it by its slug."""

    slug: str
    title: Text
    kind: Kind
    settings: Settings
    needs: tuple[str, ...]  # the slugs of what comes first
    reading: tuple[str, ...]  # passages of the guide, as chapter#passage
    traps: tuple[Mistake, ...] = ()  # few tasks invite these, so mastery waits until each was met and avoided

    @property
    def chapter(self) -> str:
        return self.reading[0].partition("#")[0]

    @property
    def first_settings(self) -> Settings:
        """For the solved model and the guided task, where a special case such as js would only distract."""
        return self.settings.updated(_EVERYDAY.get(self.slug, {}))


def _skill(title: Text, kind: Kind, level: int, count: int, needs: str, reading: str, *traps: Mistake) -> Skill:
    settings = replace(kind.defaults, level=level, count=count)
    return Skill(f"{kind.slug}-{level}", title, kind, settings, tuple(needs.split()), tuple(reading.split()), traps)


def _advanced(kind: Kind, level: int, count: int, needs: str, passage: str, *traps: Mistake) -> Skill:
    return _skill(kind.levels[level], kind, level, count, needs, f"workshop#{passage}", *traps)


_ZERO = Mistake.ZERO_CLEARANCE
STAGES: dict[Text, list[Skill]] = {
    _("From a tolerance to the 45 mm set"): [
        _skill(_("What a tolerance is"), terms.KIND, 1, 4, "", "terms#one_size"),
        _skill(
            _("Reading the table of deviations"),
            size_by_class.KIND,
            1,
            2,
            "terms-1",
            "designation#parts designation#limit_table",
            Mistake.SYMMETRIC_ZONE,
        ),
        _skill(
            _("A fit step by step"),
            fit_steps.KIND,
            1,
            1,
            "size_by_class-1",
            "fits#pairs fits#kinds terms#two_sizes",
            _ZERO,
        ),
        _skill(_("Table of fits"), fit_table.KIND, 1, 3, "fit_steps-1", "fits#apart", _ZERO),
        Skill(THE_SET, _("The 45 mm set"), fit_table.KIND, fit_table.THE_45_MM_SET, ("fit_table-1",), ("fits#pairs",)),
    ],
    _("Diagrams, written deviations and the base tables"): [
        _skill(_("Drawing the zones"), draw_fit.KIND, 1, 1, "fit_steps-1", "fits#drawing", _ZERO),
        _skill(_("Drawing a fit from its classes"), draw_fit.KIND, 2, 1, "draw_fit-1", "fits#drawing"),
        _skill(_("Written deviations"), size_written.KIND, 1, 2, "size_by_class-1", "designation#written"),
        _skill(_("A tolerance between two grades"), size_written.KIND, 2, 2, "size_written-1", "designation#written"),
        _skill(_("A fit with written deviations"), fit_steps.KIND, 2, 1, "fit_steps-1 size_written-1", "fits#apart"),
        _skill(
            _("Deviations from IT and Δ"),
            size_by_class.KIND,
            2,
            2,
            "size_by_class-1",
            "designation#letter designation#base_tables",
            Mistake.MISSING_DELTA,
        ),
    ],
    _("Systems, choosing and inspection"): [
        _skill(_("From one system to the other"), convert_basis.KIND, 1, 1, "fit_table-1", "basis#systems basis#swap"),
        _skill(_("The other system with its deviations"), convert_basis.KIND, 2, 1, "convert_basis-1", "basis#swap"),
        _skill(_("Reading a diagram"), read_diagram.KIND, 1, 1, "draw_fit-1 convert_basis-1", "fits#reading", _ZERO),
        _skill(_("Classes from a diagram"), read_diagram.KIND, 2, 1, "read_diagram-1 size_by_class-2", "fits#reading"),
        _skill(_("Choosing a fit"), choose_fit.KIND, 1, 3, "convert_basis-1 size_by_class-2", "basis#choosing"),
        _skill(_("Choosing within tight limits"), choose_fit.KIND, 2, 3, "choose_fit-1", "basis#choosing"),
        _skill(_("Good, rework or scrap"), inspection.KIND, 1, 1, "size_written-1", "material#limits"),
        _skill(_("Inspection by the class"), inspection.KIND, 2, 1, "inspection-1", "material#limits"),
        _skill(
            _("The terms of a fit"),
            terms.KIND,
            2,
            4,
            "convert_basis-1 inspection-1",
            "terms#two_sizes material#envelope",
        ),
    ],
    _("Chains and heat"): [
        _skill(_("The gap of a chain"), chain.KIND, 1, 1, "size_written-1", "chains#gap"),
        _skill(_("A longer chain"), chain.KIND, 2, 1, "chain-1", "chains#gap"),
        _skill(_("An unknown link"), chain.KIND, 3, 1, "chain-1", "chains#unknown"),
        _skill(_("An unknown link of four"), chain.KIND, 4, 1, "chain-2 chain-3", "chains#unknown"),
        _skill(_("How a size grows with heat"), heat.KIND, 1, 2, "terms-1", "heat#growth"),
        _skill(_("A fit at its working temperature"), heat.KIND, 2, 1, "heat-1 fit_table-1", "heat#at_work"),
        _skill(_("Heating a hub for assembly"), heat.KIND, 3, 1, "heat-1 fit_table-1", "heat#assembly"),
    ],
    _("Advanced: from the table to the workshop"): [
        _advanced(general.KIND, 1, 3, "size_written-1", "general"),
        _advanced(general.KIND, 2, 4, "general_tolerance-1", "general", Mistake.LONGER_LEG),
        _advanced(gauge.KIND, 1, 1, "inspection-1", "gauge"),
        _advanced(gauge.KIND, 2, 1, "limit_gauge-1 inspection-2", "gauge"),
        _advanced(mate.KIND, 1, 1, "fit_steps-2", "mate"),
        _advanced(mate.KIND, 2, 1, "mating_part-1 choose_fit-1", "mate"),
        _advanced(key.KIND, 1, 1, "size_by_class-1", "key"),
        _advanced(key.KIND, 2, 1, "parallel_key-1 fit_table-1", "key"),
        _advanced(bearing.KIND, 1, 1, "fit_steps-2", "bearing"),
        _advanced(bearing.KIND, 2, 1, "bearing_seat-1", "bearing"),
        _advanced(sorting.KIND, 1, 1, "fit_steps-2", "groups"),
        _advanced(sorting.KIND, 2, 1, "selective_assembly-1", "groups"),
        _advanced(sharing.KIND, 1, 2, "chain-1", "allocate"),
        _advanced(sharing.KIND, 2, 1, "sharing_out-1 size_written-2", "equal_grade"),
        _advanced(sharing.KIND, 3, 1, "sharing_out-2", "equal_grade"),
        _advanced(press.KIND, 1, 1, "fit_table-1", "press"),
        _advanced(press.KIND, 2, 1, "press_fit-1", "press"),
        _advanced(press.KIND, 3, 1, "press_fit-1", "press"),
    ],
}
SKILLS = {skill.slug: skill for stage in STAGES.values() for skill in stage}


def skill_of(kind: str, level: int) -> Skill | None:
    return SKILLS.get(f"{kind}-{level}")


def all_needs(skill: Skill) -> set[str]:
    """What it needs, and what those need in turn."""
    found = set(skill.needs)
    for slug in skill.needs:
        found |= all_needs(SKILLS[slug])
    return found


def goal_settings(skill: Skill) -> Settings:
    return Settings(question={"skill": skill.slug})


def _generate_goal(tables: Tables, settings: Settings, rng: Random) -> Data:
    return dict(settings.question or {})


def _goal_task(tables: Tables, data: Data) -> Task:
    options = Choice({GOAL_PART: pgettext_lazy("skill", "Mastered")})
    part = Part(GOAL_PART, _("On the learning path"), options, GOAL_PART)
    return Task("", [Group(SKILLS[data["skill"]].title, [part], lambda: Solution([]))])


# Its one field is filled in by `services.goals`, and never by the student.
GOAL = Kind("skill", _("A skill to master"), "", GOAL_TOPIC, _generate_goal, _goal_task, setting_names=())
