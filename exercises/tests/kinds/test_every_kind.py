"""What must hold for every registered kind, at every level, in both languages."""

import json
import re
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from functools import cache
from html import unescape
from pathlib import Path
from random import Random

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from exercises.kinds.registry import KINDS, TOPICS, task_of
from exercises.marking.formats import Choice
from exercises.marking.marks import mark, score, unreadable
from exercises.tests.marking_helpers import variant_of
from exercises.views.sheet import build_sheet

pytestmark = pytest.mark.slow
SEEDS = range(200)
MALFORMED = ("?", "1,2,3", "--5", "12 34", "1e999", "NaN", "<b>7</b>", "7\x00", "\ud800", "9" * 41, "=1+1", "%(x)s")
ODD_NUMBERS = ("0", "-1", "1", "0.000001", "999999999", "-999999999", "45", "")

every_kind = pytest.mark.parametrize("slug", KINDS)


@pytest.fixture(params=["cs", "en"])
def language(request):
    with translation.override(request.param):
        yield request.param


def level_of(slug, seed):
    levels = list(KINDS[slug].levels) or [1]
    return levels[seed % len(levels)]


def fresh_variant(tables, slug, seed):
    return variant_of(tables, KINDS[slug], seed, level=level_of(slug, seed))


@cache
def stored_variants(tables, slug):
    """Made in English, and through JSON, as the database holds them."""
    with translation.override("en"):
        return [json.loads(json.dumps(fresh_variant(tables, slug, seed))) for seed in SEEDS]


def tasks(tables, slug):
    return [task_of(tables, variant) for variant in stored_variants(tables, slug)]


def page(task, answers=None, **shown):
    return render_to_string("exercises/sheet.html", {"sheet": build_sheet(task, answers or {}, **shown)})


@every_kind
def test_the_same_seed_gives_the_same_variant_in_any_language(tables, slug):
    with translation.override("cs"):
        assert [fresh_variant(tables, slug, seed) for seed in SEEDS] == stored_variants(tables, slug)


@every_kind
def test_variants_differ_in_their_answers_and_not_in_their_parts(tables, slug):
    made = tasks(tables, slug)
    assert len({task.fingerprint() for task in made}) >= 40
    ids = defaultdict(set)
    for seed, task in zip(SEEDS, made, strict=True):
        shown = [part.id for group in task.groups for part in group.shown_parts()]
        assert sorted(shown) == sorted({part.id for part in task.parts})
        ids[level_of(slug, seed)].add(tuple(shown))
    assert all(len(orders) == 1 for orders in ids.values())
    assert KINDS[slug].topic in TOPICS


@every_kind
def test_the_key_scores_all_a_blank_nothing_and_malformed_text_is_unreadable(tables, slug, language):
    for seed, task in zip(SEEDS, tasks(tables, slug), strict=True):
        for answers in (task.printed_key(), task.key_answers()):
            marks = mark(task, answers).values()
            assert (score(marks), {found.verdict for found in marks}) == (1, {"correct"}), seed
        marks = mark(task, {}).values()
        assert (score(marks), {found.verdict for found in marks}) == (0, {"blank"}), seed
        rng = Random(seed)
        malformed = {part.id: rng.choice(MALFORMED) for part in task.parts}
        assert {found.verdict for found in mark(task, malformed).values()} == {"unreadable"}, seed
        assert unreadable(task, malformed).keys() == malformed.keys()


@every_kind
def test_no_answer_breaks_marking_or_the_solved_page(tables, slug, language):
    for seed, variant in enumerate(stored_variants(tables, slug)[:70]):
        task, rng = task_of(tables, variant), Random(f"{language} {seed}")
        answers = {
            part.id: rng.choice([*part.format.options, ""] if isinstance(part.format, Choice) else ODD_NUMBERS)
            for part in task.parts
        }
        marks = mark(task, answers)
        assert 0 <= score(marks.values()) <= 1
        if seed % 11 == 0:
            assert all(group.solution().steps for group in task.groups)
            solved = page(task, answers, marks=marks, problems=unreadable(task, answers), solved=True)
            assert solved.count('<ol class="steps">') == len(task.groups) + len(task.models)


def with_other_keys(task):
    def other(part):
        if isinstance(part.format, Choice):
            return replace(part, key=next(code for code in part.format.options if code != part.key))
        cases = {code: other(case) for code, case in part.cases.items()}
        return replace(part, key=part.key + (7 if isinstance(part.key, Decimal) else "7"), cases=cases, also_right=())

    return replace(
        task, groups=[replace(group, parts=list(map(other, group.parts)), solution=None) for group in task.groups]
    )


def words_of(html):
    """All that can be read, also by a screen reader or in the source, but for the numbers of a picture's geometry."""
    attributes = re.findall(r' (?:value|placeholder|title|alt|aria-label|data-[\w-]+)="([^"]*)"', html)
    text = unescape(" ".join([re.sub(r"<[^>]*>", " ", html), *attributes]))
    return set(re.findall(r"[+−]?\w+(?:[.,/]\w+)*", text))


@every_kind
def test_no_key_is_in_the_unanswered_page(tables, slug, language):
    asked, seen = Counter(), Counter()
    for seed, task in zip(SEEDS, tasks(tables, slug), strict=True):
        html = page(task)
        assert " checked" not in html
        if seed % 11 == 0:
            assert html == page(with_other_keys(task)), seed
        words = words_of(html + str(task.hint))
        for part in task.parts:
            if not isinstance(part.format, Choice) and part.key:
                asked[level_of(slug, seed), part.id] += 1
                seen[level_of(slug, seed), part.id] += part.printed_key in words
    # A key can equal a given by chance; one that is given away is there every time.
    assert {part: seen[part] / asked[part] for part in asked if seen[part] > asked[part] * 0.6} == {}


@every_kind
def test_variants_stored_by_earlier_releases_keep_their_keys(tables, slug):
    """Lines are added to the file and never changed."""
    lines = (Path(__file__).parents[1] / "stored_variants.jsonl").read_text(encoding="utf-8").splitlines()
    stored = [record for record in map(json.loads, lines) if record["variant"]["kind"] == slug]
    for record in stored:
        assert task_of(tables, record["variant"]).key_answers() == record["key"]
    covered = {(record["variant"]["version"], record["level"]) for record in stored}
    for level in KINDS[slug].levels or [1]:
        variant = variant_of(tables, KINDS[slug], level=level)
        line = json.dumps({"level": level, "variant": variant, "key": task_of(tables, variant).key_answers()})
        assert (variant["version"], level) in covered, f"Add this line: {line}"
