"""What pages outside the path say of its skills."""

from django import template

from exercises.kinds.skills import SKILLS, Skill

register = template.Library()


@register.filter
def skills_of_chapter(slug: str) -> list[Skill]:
    return [skill for skill in SKILLS.values() if skill.chapter == slug]


@register.filter
def lacking(skill: Skill, waiting: set[str]) -> list[Skill]:
    """What the skill needs first, among the slugs that are not passed yet."""
    return [SKILLS[slug] for slug in skill.needs if slug in waiting]
