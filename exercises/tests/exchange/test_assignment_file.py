import json
from base64 import b64encode
from contextlib import suppress
from random import Random

import pytest
from django.utils import translation

from exercises.exchange.assignment_file import write_file
from exercises.forms.plans import read_plan
from exercises.services.course import course
from exercises.services.dealing import sample_task
from exercises.tests.own_tasks import drawing
from fits.iso286.refusal import Refusal

CHAIN = {
    "links": [{"name": "B", "size": "20 ±0.1", "direction": 1}, {"name": "A", "size": "23 f9", "direction": -1}],
    "unknown": {"name": "X", "direction": 1},
    "closing": {"min_mm": 0, "max_mm": 0.5},
}
HEAT = {"q": "45 H7/f7", "hole_material": "bronze", "hole_temperature": 70}
TASKS = [
    {"kind": "fit_table", "points": 8, "settings": {"count": 4, "sizes_mm": [45, "12.5"]}},
    {"kind": "fit_steps", "points": 4, "given": ["50 +0.10/+0.05 | 50 0/-0.2"], "left_out": ["kind"]},
    {"kind": "choose_fit", "points": 4, "given": [{"size": 10, "min": 12, "max": 63}, "size=10&min=-37&max=-4"]},
    {"kind": "chain", "points": 4, "given": [CHAIN]},
    {"kind": "inspection", "points": 2.5, "given": [{"q": "30 ±0.1", "measured": 30.12, "feature": "shaft"}]},
    {"kind": "heat", "points": 4, "given": [HEAT]},
    {"kind": "choice", "points": 1, "text": "Which?\nŘekni.", "question": {"options": ["a", "b"], "right": 2}},
    {"kind": "number", "points": 1, "text": "How far?", "question": {"answer": 0.025, "unit": "mm"}},
]
FILE = {"format": 1, "title": "Lícování 1", "mode": "test", "time_limit_minutes": None, "tasks": TASKS}


def read(content, encoding="utf-8"):
    return read_plan(json.dumps(content, ensure_ascii=False).encode(encoding))


def keys(plan):
    return [list(sample_task(setup).printed_key().values()) for setup in plan.tasks]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_problem_is_taken_as_its_tool_takes_it(tables, encoding):
    plan, warnings = read(FILE, encoding)
    table, steps, *others = keys(plan)
    assert (plan.title, warnings, len(table), steps[-2:]) == ("Lícování 1", [], 12, ["300", "50"])
    assert others == [
        ["H8/f8", "H7/r7"],
        ["3.328", "3.080", "+0.328", "+0.080", "0.248"],
        ["30.100", "29.900", "rework"],
        ["+40.5", "0", "clearance fit", "115.5", "65.5"],
        ["b"],
        ["0.025"],
    ]


@pytest.mark.parametrize("language", ["cs", "en"])
def test_what_is_written_is_read_back(tables, language):
    pictured = TASKS[0] | {"picture": b64encode(drawing()).decode(), "picture_description": "A shaft"}
    with translation.override(language):
        for plan in (read(FILE | {"tasks": [pictured, *TASKS]}).plan, *course().values()):
            again, warnings = read_plan(write_file(plan).encode())
            assert (again.policy, keys(again), warnings) == (plan.policy, keys(plan), [])
            assert again.title.split() == plan.title.split()  # a no-break space becomes a plain one
            for name in ("text", "points", "picture_description", "has_picture"):
                assert [getattr(setup, name) for setup in again.tasks] == [getattr(setup, name) for setup in plan.tasks]


def test_a_written_file_holds_queries_and_not_lines(tables):
    written = json.loads(write_file(read(FILE).plan))["tasks"]
    assert written[2]["given"][0] == {"size": 10, "min": 12, "max": 63}
    assert written[3]["given"] == [CHAIN | {"closing_name": "g"}]


def one_task(**task):
    return json.dumps({"format": 1, "title": "T", "tasks": [{"kind": "fit_table", "points": 1} | task]}).encode()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"PK\3\4", "not an assignment file"),
        (b"[1]", "not an assignment file"),
        (b'{"title": "T"}', "not an assignment file"),
        (b'{"format": true}', "not an assignment file"),
        (b'{"a":' * 100_000, "not an assignment file"),
        (b'{"format": 1, "title": "\\ud800"}', "not an assignment file"),
        (b'{"format": 1e99999999999999999999}', "not an assignment file"),
        (one_task()[:-9], "damaged or incomplete, at line 1"),
        (b'{"format": 2, "things": []}', "newer Zeroline"),
        (b"{" + b" " * 10 * 1024 * 1024, "at most 10 MB"),
        (json.dumps(FILE | {"tasks": []}).encode(), "no tasks"),
        (json.dumps(FILE | {"tasks": TASKS * 3}).encode(), "at most 20 tasks"),
        (json.dumps(FILE | {"max_attempts": 0}).encode(), "max_attempts"),
        (one_task(kind="gears"), "Task 1: .* no kind of task “gears”"),
        (one_task(points=-1), "Task 1: “points”"),
        (one_task(setings={}), "“setings” is not known"),
        (one_task(settings={"count": 10**6}), "How many"),
        (one_task(given=["45 H7/f7", "45 H7/q7"]), "Task 1: Line 2"),
        (one_task(given=[]), "at least one problem"),
        (one_task(given=["45 H7/f7"] * 31), "at most 30"),
        (one_task(kind="terms", given=["45 H7"]), "takes no given"),
        (one_task(kind="choose_fit", given=[{"size": 10, "min": 12}]), "“max” is missing"),
        (one_task(left_out=["kind", "extreme"]), "at least one field"),
        (one_task(left_out=["colour"]), "“colour” is not known"),
        (one_task(picture=b64encode(b"<svg/>").decode()), "not a PNG or JPEG"),
        (one_task(kind="written"), "Type the question"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(tables, data, cause):
    with pytest.raises(Refusal, match=cause):
        read_plan(data)


def test_what_is_set_aside_is_named(tables):
    plan, warnings = read(FILE | {"students": ["Jan Novák"]})
    assert "students" in warnings[0]
    assert "Novák" not in write_file(plan)


def places(value):
    for name in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, name
        yield from places(value[name])


def test_no_value_anywhere_is_a_crash(tables):
    rng, accepted = Random(1), 0
    odd = [None, True, -1, 0, 1e308, 0.1234567, "", "x", "\0", "-", [], [[]], [None], {}, {"a": 1}, "9" * 5000]
    for _try in range(1200):
        content = json.loads(json.dumps(FILE | {"tasks": [rng.choice(TASKS)]}))
        holder, name = rng.choice(list(places(content)))
        holder[name] = rng.choice(odd)
        with suppress(Refusal):
            plan = read(content).plan
            assert "\\u0000" not in write_file(plan), content
            accepted += bool(keys(plan))
    assert accepted > 20
