import json
import sqlite3
from contextlib import closing

import pytest

from config import __version__
from config.tests.installation import Visitor
from config.tests.releases.contents import FOLDER, TEACHER, pages, scores
from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.services.standing import standings
from exercises.tests.people import PASSWORD


def load(site, release):
    site.folder.mkdir()
    with closing(sqlite3.connect(site.database)) as database:
        database.executescript((FOLDER / f"{release}.sql").read_text("utf-8"))


@pytest.mark.parametrize("release", sorted({__version__, *(dump.stem for dump in FOLDER.glob("*.sql"))}))
def test_the_data_of_each_release_opens_and_gives_the_same_marks(sqlite_site, release):
    load(sqlite_site, release)
    expected = json.loads((FOLDER / f"{release}.json").read_text("utf-8"))

    teacher = Visitor(sqlite_site.serve().port).sign_in(TEACHER, PASSWORD)
    assert [teacher.send(page).status for page in sqlite_site.call(pages)] == [200] * len(expected)
    assert sqlite_site.call(scores) == expected
    assert sqlite_site.call(scores, True) == expected


def rules_and_shown_keys():
    shown = {
        (standing.work.variants.first().key_shown, standing.solution_is_due and standing.is_done)
        for standing in standings(Assignment.objects.published())
    }
    return sorted(set(Assignment.objects.published().values_list("marking_rule", flat=True))), sorted(shown)


def administrators():
    return list(User.objects.filter(is_administrator=True).values_list("username", flat=True))


def test_release_1_gets_an_administrator_keeps_its_rule_and_has_its_open_keys_noted(sqlite_site):
    load(sqlite_site, "1.0.0")
    assert sqlite_site.call(administrators) == [TEACHER]  # the demo's teacher is older
    assert sqlite_site.call(rules_and_shown_keys) == [["release_1"], [[False, False], [True, True]]]
