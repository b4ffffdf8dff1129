"""A program written against any release keeps working. The lists in releases/ are never edited."""

import ast
import dataclasses
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pkgutil import resolve_name

import pytest
from django.contrib.auth.hashers import make_password

from config import __version__, moved
from config.tests.releases.contents import FOLDER
from config.tests.releases.interface import ROOT, find, interface, parameters, read_python_line, source_files
from exercises.marking.size_parts import SizeQuestions
from exercises.marking.task import OwnValues
from exercises.marking.verdicts import Mark, Verdict
from exercises.reports.answers import Line
from fits.iso286.notation import read
from fits.solutions.steps import Step

RELEASES = sorted({__version__, *(path.stem for path in FOLDER.glob("*.txt"))})


def released(release):
    return (FOLDER / f"{release}.txt").read_text("utf-8").splitlines()


def renamed_parameters(found):
    module, name = getattr(found, "__module__", ""), getattr(found, "__qualname__", "")
    functions = moved.PARAMETERS.get(module, {})
    return functions.get(name) or functions.get(f"{name}.__init__") or moved.FIELDS.get(module, {}).get(name, {})


def breaks_a_call(then, now):
    """Whether some call that suited the parameters `then` fails with those of `now`."""
    for position, old in enumerate(then):
        if old == "*":
            continue
        allowed = {old, old + "="}
        if any(name.startswith("*") for name in then[:position]) or old.startswith("**"):
            if allowed.isdisjoint(now):
                return True
        elif position >= len(now) or now[position] not in allowed:
            return True
    return any(not name.startswith("*") and not name.endswith("=") and name not in then for name in now)


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        ("a b= * c=", False),
        ("a= b= d= * e= c=", False),
        ("a b * c=", True),
        ("a d= b= * c=", True),
        ("a b=", True),
        ("x b= * c=", True),
        ("a b= * c= d", True),
    ],
)
def test_the_check_tells_an_added_parameter_from_a_broken_call(now, breaks):
    assert breaks_a_call(["a", "b=", "*", "c="], now.split()) is breaks


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_name_and_parameter_is_still_there(release):
    lost = []
    for line in released(release):
        if not line.startswith("python "):
            continue
        path, then = read_python_line(line)
        try:
            found = find(path)
        except (ImportError, AttributeError):
            lost.append(line)
            continue
        if then is not None:
            renames = renamed_parameters(found).items()
            then = [reduce(lambda name, pair: name.replace(*pair), renames, name) for name in then]
            if breaks_a_call(then, parameters(found)):
                lost.append(line)
    assert lost == []


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_route_flag_and_json_field_is_still_there(release):
    today = set(interface())
    assert [line for line in released(release) if not line.startswith("python ") and line not in today] == []


def test_old_paths_give_the_very_same_objects():
    for old, new in moved.MODULES.items():
        parent, _, name = old.rpartition(".")
        assert import_module(old) is import_module(new) is getattr(import_module(parent), name)
        assert import_module(old).__name__ == new
    for module, names in moved.NAMES.items():
        for old, new in names.items():
            assert getattr(import_module(module), old) is resolve_name(new)


def test_a_schools_own_settings_may_name_old_paths(settings):
    settings.PASSWORD_HASHERS = ["exercises.passwords.Argon2idHasher"]
    assert make_password("a password").startswith("argon2$argon2id$v=19$m=19456,t=2,p=1$")


def test_an_old_path_can_be_a_programs_first_import():
    program = "from exercises.names import fold; from fits.solutions.size import rounding_remark; print(fold('Č'))"
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True).stdout.strip() == b"c"


def test_old_fields_and_keywords_work(tables):
    step = Step("Title", remark="old")
    assert (step.explanation, step.remark, step._replace(remark="new").explanation) == ("old", "old", "new")
    assert Mark(None, Verdict.WRONG, remark="old").feedback == "old"
    required = {field.name: "" for field in dataclasses.fields(Line) if field.default is dataclasses.MISSING}
    assert dataclasses.replace(Line(**required), remark="old").explanation == "old"
    questions, values = SizeQuestions(tables, read(tables, "45 H7").subject), {"max_mm": 45}
    assert questions.answered(work=OwnValues(values, values)) == ("max_mm", "min_mm")


def test_the_project_itself_imports_only_new_names():
    old = {*moved.MODULES, *(f"{module}.{name}" for module, names in moved.NAMES.items() for name in names)}
    used = set()
    for path in [*source_files(), *ROOT.glob("benchmarks/*.py"), *ROOT.glob("*/tests/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                used |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
            elif isinstance(node, ast.Import):
                used |= {alias.name for alias in node.names}
    assert used & old == set()
