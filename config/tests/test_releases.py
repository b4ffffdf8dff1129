import json
import sqlite3
from contextlib import closing

import pytest

from config import __version__
from config.tests.installation import Visitor
from config.tests.releases.contents import FOLDER, TEACHER, pages, scores
from exercises.tests.people import PASSWORD


@pytest.mark.parametrize("release", sorted({__version__, *(dump.stem for dump in FOLDER.glob("*.sql"))}))
def test_the_data_of_each_release_opens_and_gives_the_same_marks(sqlite_site, release):
    sqlite_site.folder.mkdir()
    with closing(sqlite3.connect(sqlite_site.database)) as database:
        database.executescript((FOLDER / f"{release}.sql").read_text("utf-8"))
    expected = json.loads((FOLDER / f"{release}.json").read_text("utf-8"))

    teacher = Visitor(sqlite_site.serve().port).sign_in(TEACHER, PASSWORD)
    assert [teacher.send(page).status for page in sqlite_site.call(pages)] == [200] * len(expected)
    assert sqlite_site.call(scores) == expected
    assert sqlite_site.call(scores, True) == expected
