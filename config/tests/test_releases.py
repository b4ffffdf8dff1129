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

every_release = pytest.mark.parametrize("release", sorted({__version__, *(dump.stem for dump in FOLDER.glob("*.sql"))}))


def load(site, release):
    site.folder.mkdir()
    with closing(sqlite3.connect(site.database)) as database:
        database.executescript((FOLDER / f"{release}.sql").read_text("utf-8"))


def both_marks():
    """As stored, and when every answer is marked again."""
    return scores(), scores(mark_again=True)


def assert_same_marks(site, release):
    expected = json.loads((FOLDER / f"{release}.json").read_text("utf-8"))
    teacher = Visitor(site.serve().port).sign_in(TEACHER, PASSWORD)
    assert [teacher.send(page).status for page in site.call(pages)] == [200] * len(expected)
    assert site.call(both_marks) == [expected, expected]


@every_release
def test_the_data_of_each_release_opens_and_gives_the_same_marks(new_sqlite_site, release):
    load(new_sqlite_site, release)
    assert_same_marks(new_sqlite_site, release)


@pytest.mark.postgres
@every_release
def test_so_it_does_after_the_move_to_postgres(new_sqlite_site, new_site, tmp_path, release):
    load(new_sqlite_site, release)
    new_sqlite_site.run("backup", backup := tmp_path / "school.backup")
    new_site.run("move-to-postgres", backup)
    assert_same_marks(new_site, release)


def rules_and_shown_keys():
    shown = {
        (standing.work.variants.first().key_shown, standing.solution_is_due and standing.is_done)
        for standing in standings(Assignment.objects.published())
    }
    return sorted(set(Assignment.objects.published().values_list("marking_rule", flat=True))), sorted(shown)


def administrators():
    return list(User.objects.filter(is_administrator=True).values_list("username", flat=True))


def test_release_1_gets_an_administrator_keeps_its_rule_and_has_its_open_keys_noted(new_sqlite_site):
    load(new_sqlite_site, "1.0.0")
    assert new_sqlite_site.call(administrators) == [TEACHER]  # the demo's teacher is older
    assert new_sqlite_site.call(rules_and_shown_keys) == [["release_1"], [[False, False], [True, True]]]
