"""A teacher's own problems in every kind. The keys are the syllabus's."""

import json
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from random import Random
from statistics import mean

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from exercises.exchange.moodle import NOT_EXPORTED, Category, moodle_xml
from exercises.kinds.asking import fields_of
from exercises.kinds.given.handout import kind_of_line
from exercises.kinds.given.problems import unnumbered
from exercises.kinds.registry import KINDS, task_of
from exercises.marking.marks import mark, score
from exercises.tests.every_kind import for_every_kind
from exercises.tests.own_tasks import CHAIN, given, given_task
from exercises.views.sheet import build_sheet
from fits.api.encoding import to_json
from fits.iso286.refusal import Refusal

WITH_GIVENS = [slug for slug in KINDS if slug != "terms"]


def key_of(task):
    return "; ".join(part.printed_key for group in task.groups for part in group.shown_parts())


def examples(slug):
    return str(KINDS[slug].givens.example).splitlines()


@pytest.mark.parametrize(
    ("slug", "line", "key"),
    [
        ("size_by_class", "3. Ø36 F6", "+41; +25; 36.041; 36.025; 16"),
        ("size_written", "10 +0,10/+0,02", "10.100; 10.020; 80; IT11"),
        ("size_written", "500 0/−0.8", "500.000; 499.200; 800; IT13"),
        ("size_written", "32.025/32.000", "32.025; 32.000; 25; IT7"),
        ("fit_table", "10 0/−0.003 | 10 +0.10/+0.05", "interference fit; 103; 50"),
        ("fit_table", "100 +0.05/−0.20 | 100 ±0.1", "transition fit; 150; 300"),
        ("convert_basis", "45 H7/f7", "F7/h7; clearance fit; 75; 25"),
        ("draw_fit", "45 H7/k6", "+25; 0; +18; +2; transition fit"),
        ("read_diagram", "45 H7/s7", "hole-basis system; interference fit; 68; 18"),
        ("choose_fit", "Ø10: vmin ≥ 12, vmax ≤ 63", "H8/f8"),
        ("choose_fit", "10 mm pmin 0,004 pmax 0,037 mm", "H7/r7"),
        ("choose_fit", "10; cmax=18 µm; imax=-31 µm; hole basis", "H8/m8"),
        ("choose_fit", "40 vmax 92 a vmin 24, jednotný hřídel", "F8/h7"),
        ("choose_fit", "40 vmin 24 vmax 92; H7/f7 H7/g6", "H7/f7"),
        ("chain", CHAIN, "3.328; 3.080; +0.328; +0.080; 0.248"),
        ("chain", "U=-A+B+Y, A=23f9, B=20+-0,1, Y=?, U=0 až 0,5 mm", "3.328; 3.080; +0.328; +0.080; 0.248"),
        ("chain", "v = B + X − A; A = 23 f9; B = 20 ±0.1; X = 3 +0.328/+0.080", "0.500; 0.000; 0.500"),
        ("inspection", "hřídel 30 ±0,1: 29,9; 30,12, 29,85", "30.100; 29.900; good; rework; scrap"),
        ("inspection", "hole 30 ±0.1: 30.1 30.12", "29.900; 30.100; good; scrap"),
        # 12 · 10⁻⁶ · 100 · 60 = 0.072 mm
        ("heat", "100 mm, ocel, 80 °C", "+60; +72; 100.072"),
        ("heat", "100; α 12 at 80°C", "+60; +72; 100.072"),
        # The hole grows by 18 · 45 · 50 = 40.5 µm and the shaft not at all, from 75 and 25.
        ("heat", "45 H7/f7; pouzdro bronz 70 °C; hřídel ocel", "+40.5; 0; clearance fit; 115.5; 65.5"),
        # 68 + 13 = 81 µm, and 81 / (12 · 0.045) = 150 K
        ("heat", "45 H7/s7; steel; vůle 13 µm", "0; +68; 68; 81; 150; 170"),
    ],
)
def test_a_problem_has_the_key_of_the_syllabus(tables, slug, line, key):
    assert key_of(given_task(tables, slug, line)) == key
    if slug in ("choose_fit", "chain", "inspection", "heat", "size_by_class", "size_written"):
        assert kind_of_line(tables, line) == slug


@pytest.mark.parametrize(
    ("slug", "line", "cause"),
    [
        ("size_by_class", "45 ±0.1", "no class"),
        ("size_by_class", "45 H7/f7", "fit of two parts"),
        ("size_written", "10 ±4", "no grade"),
        ("fit_steps", "45 H7", "one size"),
        ("convert_basis", "45 H7/h6", "either H or h"),
        ("choose_fit", "10 cmin 12 cmax 12.5", "No fit stays inside"),
        ("choose_fit", "10 cmin 63 cmax 12", "minimum is above"),
        ("choose_fit", "10 cmin 0.012 cmax 0.063", "mm or in µm"),
        ("choose_fit", "10 cmin 12 imin 4", "two limits of one kind"),
        ("choose_fit", "10 cmin 12 cmax 63 please", "please"),
        ("chain", CHAIN.replace("0.5", "0.2"), "0.052 mm more than"),
        ("chain", CHAIN.replace("B + X", "B − X"), "above zero"),
        ("chain", "v = B + X − A; A = 23 f9; v = 0 … 0.5", "no size: B, X"),
        ("chain", "v = B + X − A; A = 23 f9; B = 20", "limits of the gap"),
        ("chain", "v = A − A; A = 23 f9", "named A already"),
        ("chain", "v = A; A = 23 f9; C = 4", "C is not in the equation"),
        ("chain", "v = A; A = 23 q9", "^A: "),
        ("inspection", "30 ±0.1: 30.05", "hole” or “shaft"),
        ("inspection", "30 h7: 0.05", "far from the nominal"),
        ("inspection", "30 h7", "a colon"),
        ("heat", "45 H7/f7; steel; clearance 20", "needs a fit with interference"),
        ("heat", "45 H7/f7; steel; 20 °C", "Nothing changes"),
        ("heat", "45 H7/f7; hole bronze; 80 °C", "material of each part"),
        ("heat", "45 H7/f7; bronze; α 12; 80 °C", "two materials"),
        ("heat", "100; wood; 80 °C", "“wood” was not understood"),
        ("heat", "100; steel; bronze; 80 °C", "one material"),
    ],
)
def test_a_problem_without_an_answer_is_refused_with_its_cause(tables, slug, line, cause):
    with pytest.raises(Refusal, match=cause):
        given_task(tables, slug, line)


def test_slips_are_named_and_follow_through(tables):
    # ei of the shaft is read as −20 for −200.
    task = given_task(tables, "fit_steps", "50 +0.10/+0.05 | 50 0/-0.2")
    slipped = {"fit1_shaft_lower_um": "-20", "fit1_shaft_min_mm": "49.98", "fit1_extreme_1": "120"}
    marks = mark(task, task.key_answers() | slipped)
    assert [(marks[name].verdict, marks[name].credit) for name in slipped] == [
        ("wrong", 0),
        *[("follow_through", 1)] * 2,
    ]
    assert marks["fit1_shaft_lower_um"].mistake == "wrong_unit"
    # B is taken as exactly 20.
    marks = mark(given_task(tables, "chain", CHAIN), {"chain1_max_mm": "3.428", "chain1_min_mm": "2.98"})
    assert marks["chain1_max_mm"].mistake == "ignored_tolerance"


def test_a_chain_shows_its_equation_or_asks_for_it(tables):
    shown, hidden = (given_task(tables, "chain", CHAIN, from_drawing=flag).groups[0] for flag in (False, True))
    assert "v = B + X − A" in shown.text
    assert "+ X" not in hidden.text
    assert [part.key for part in hidden.parts[:3]] == ["narrows", "widens", "widens"]


def test_a_chain_of_fifty_links(tables):
    names = [f"č{number}" for number in range(50)]
    line = f"Δ = {' + '.join(names)}; " + "; ".join(f"{name} = 10 ±0.01" for name in names)
    assert key_of(given_task(tables, "chain", line)) == "500.500; 499.500; 1.000"


def test_either_system_is_right_where_the_teacher_says_so(tables):
    def credit(line):
        return mark(given_task(tables, "choose_fit", line), {"fit1": "F8/h7"})["fit1"].credit

    assert (credit("40 cmin 24 cmax 92"), credit("40 cmin 24 cmax 92; either basis")) == (0, 1)


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize("slug", WITH_GIVENS)
def test_the_examples_work_on_screen_and_in_moodle_and_survive_a_file(tables, slug, language):
    with translation.override(language):
        lines, notation = examples(slug), KINDS[slug].givens.notation
        for level in KINDS[slug].levels or [1]:
            task = given_task(tables, slug, *lines, level=level)
            assert score(mark(task, task.printed_key()).values()) == 1
            page = render_to_string("exercises/sheet.html", {"sheet": build_sheet(task, {}, solved=True)})
            assert page.count('<ol class="steps">') == len(lines)
        if slug not in NOT_EXPORTED:
            assert moodle_xml("T", [Category("1", [task])]).count(b"{") == len(list(task.parts))
        queries = json.loads(to_json([notation.query_of(unnumbered(line)) for line in lines]), parse_float=Decimal)
        again = [query if isinstance(query, str) else notation.line_of(tables, query) for query in queries]
        assert given_task(tables, slug, *again, level=level).printed_key() == task.printed_key()


@pytest.mark.parametrize("slug", WITH_GIVENS)
def test_a_mangled_line_is_read_or_refused_and_never_a_crash(tables, slug):
    rng, read = Random(slug), 0
    for _try in range(400):
        letters = list(rng.choice(examples(slug)))
        for _change in range(rng.randint(1, 3)):
            place = rng.randrange(len(letters))
            letters[place : place + rng.randint(0, 2)] = rng.choice([*"0019;:,.=+-?/ X", "", "99999", "°C", "mm"])
            letters = letters or ["0"]
        with suppress(Refusal):
            task = given_task(tables, slug, "".join(letters))
            assert score(mark(task, task.key_answers()).values()) == 1, "".join(letters)
            assert task.groups[0].solution().steps
            read += 1
    assert read > 10


@pytest.mark.parametrize("slug", WITH_GIVENS)
def test_varied_problems_have_other_answers_and_the_same_fields(tables, slug):
    original = given_task(tables, slug, *examples(slug))
    varied = [given_task(tables, slug, *examples(slug), vary=True, seed=seed) for seed in range(60)]
    assert original.fingerprint() not in {task.fingerprint() for task in varied}
    assert len({task.fingerprint() for task in varied}) >= 7  # one fit has no more rows to differ in
    for task in varied:
        assert task.printed_key().keys() == original.printed_key().keys()
        assert score(mark(task, task.printed_key()).values()) == 1
    copied = [score(mark(task, original.key_answers()).values()) for task in varied]
    assert mean(copied) < 0.7  # the shape stays, such as the kind of fit and the name of its counterpart


def test_varying_keeps_the_shape(tables):
    for seed in range(60):
        table = given_task(
            tables, "fit_table", "45 H7/p6", "45 H7/k6", "50 +0.2/+0.15 | 50 +0.1/0", vary=True, seed=seed
        )
        first, second, written = (group.title.split() for group in table.groups)
        assert (first[0], first[1], second[1]) == (second[0], "H7/p6", "H7/k6")
        assert written[-1].endswith("/0")
        assert [group.parts[0].key for group in table.groups] == ["interference", "transition", "clearance"]
        chain = given_task(tables, "chain", CHAIN, vary=True, seed=seed).groups[0].text.splitlines()
        assert (chain[0], chain[1][-2:], "±" in chain[2]) == ("v = B + X − A", "f9", True)
        wanted = given_task(tables, "choose_fit", "10 pmin 4 pmax 37", vary=True, seed=seed).groups[0].text
        assert "minimum interference" in wanted
        assert "hole-basis" in wanted


def test_a_pool_gives_each_student_some_in_the_order_of_the_handout(tables):
    lines = ("10 H7", "20 H7", "40 H7", "60 H7")
    tasks = [given_task(tables, "size_by_class", *lines, drawn=2, seed=seed) for seed in range(60)]
    draws = {tuple(group.title for group in task.groups) for task in tasks}
    assert draws == {(first, second) for first in lines for second in lines if first < second}


@for_every_kind()
def test_any_field_can_be_left_out(tables, kind, chosen):
    whole = task_of(tables, kind.variant(tables, 1, chosen))
    names = list(fields_of(whole))
    for name in names if len(names) > 1 else ():
        if name not in kind.always_asked:
            task = task_of(tables, kind.variant(tables, 1, replace(chosen, left_out=(name,))))
            assert list(fields_of(task)) == [other for other in names if other != name]
            marks = mark(task, whole.key_answers())
            assert (score(marks.values()), marks.keys()) == (1, task.printed_key().keys())
            page = render_to_string("exercises/sheet.html", {"sheet": build_sheet(task, {}, solved=True)})
            assert page.count("data-part=") == len(marks)


def test_a_slip_in_working_that_is_not_asked_is_still_named(tables):
    hidden = [f"{side}_{name}" for side in ("hole", "shaft") for name in ("upper_um", "lower_um", "max_mm", "min_mm")]
    task = given_task(tables, "fit_steps", "25 H7/s6", left_out=(*hidden, "kind"))
    assert [part.label for part in task.parts] == ["maximum interference", "minimum interference"]
    assert task.groups[0].headings == {}
    # An answer sent for a field that is not asked changes nothing.
    marks = mark(task, {"fit1_extreme_1": "35", "fit1_extreme_2": "14", "fit1_shaft_upper_um": "35"})
    assert (marks["fit1_extreme_1"].mistake, marks["fit1_extreme_1"].credit) == ("wrong_pair", 0)


def test_the_settings_of_given_problems_survive_the_database():
    chosen = given("chain", CHAIN, vary=True, left_out=("tolerance_mm",))
    assert KINDS["chain"].defaults.updated(json.loads(json.dumps(chosen.as_json()))) == chosen
