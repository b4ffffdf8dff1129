import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from config.tests.installation import Visitor
from exercises.models.accounts import User


def add_teacher(username):
    teacher = User(username=username, given_name="Made", family_name="Up", is_teacher=True)
    teacher.set_password("a long password")
    teacher.save()


def query(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return [row[0] for row in database.execute(statement)]


def usernames(path):
    return query(path, "SELECT username FROM exercises_user ORDER BY username")


@pytest.fixture
def backup(sqlite_site, tmp_path):
    sqlite_site.call(add_teacher, "first")
    sqlite_site.run("backup", tmp_path / "school.backup")
    return tmp_path / "school.backup"


def test_a_backup_taken_while_serving_restores_into_an_empty_folder(sqlite_site, tmp_path):
    sqlite_site.serve()
    sqlite_site.call(add_teacher, "first")
    with closing(sqlite3.connect(sqlite_site.database)) as writer:
        writer.execute("UPDATE exercises_user SET username = 'half written'")
        sqlite_site.run("backup", backup := tmp_path / "school.backup")
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600

    elsewhere = {"ZEROLINE_DATA_DIR": str(tmp_path / "new")}
    sqlite_site.run("restore", backup, **elsewhere)
    teacher = Visitor(sqlite_site.serve(**elsewhere).port).sign_in("first", "a long password")
    assert "Made Up" in teacher.send("/teach/").text


def test_nothing_is_overwritten_unasked(sqlite_site, backup):
    sqlite_site.call(add_teacher, "second")
    assert "--replace" in sqlite_site.run("backup", backup, status=1).stderr
    assert "itself" in sqlite_site.run("backup", sqlite_site.database, "--replace", status=1).stderr
    assert "--replace" in sqlite_site.run("restore", backup, status=1).stderr
    assert usernames(sqlite_site.database) == ["first", "second"]

    sqlite_site.run("restore", backup, "--replace")
    assert usernames(sqlite_site.database) == ["first"]
    (kept,) = (sqlite_site.folder / "backups").iterdir()
    assert usernames(kept) == ["first", "second"]


def test_a_damaged_backup_is_refused_and_a_damaged_database_replaced(sqlite_site, backup, tmp_path):
    (cut := tmp_path / "cut.backup").write_bytes(backup.read_bytes()[:20_000])
    assert "damaged" in sqlite_site.run("restore", cut, "--replace", status=1).stderr
    assert usernames(sqlite_site.database) == ["first"]

    sqlite_site.database.write_bytes(b"not a database" * 1000)
    assert "The database cannot be used" in sqlite_site.run("calc", "45 H7", status=1).stderr
    sqlite_site.run("restore", backup, "--replace")
    assert usernames(sqlite_site.database) == ["first"]


def test_an_upgrade_copies_the_data_before_it_migrates(sqlite_site):
    sqlite_site.call(add_teacher, "first")
    sqlite_site.run("migrate", "sessions", "zero")
    sqlite_site.run("calc", "45 H7")
    (copy,) = (sqlite_site.folder / "backups").iterdir()
    applied = "SELECT name FROM django_migrations WHERE app = 'sessions'"
    assert (usernames(copy), query(copy, applied)) == (["first"], [])
    assert query(sqlite_site.database, applied) == ["0001_initial"]


@pytest.mark.parametrize("mark", ["'exercises', '9999_future'", "'zeroline', '999.0.0'"])
def test_data_from_a_newer_release_is_refused(sqlite_site, backup, mark):
    for path in (sqlite_site.database, backup):
        query(path, f"INSERT INTO django_migrations (app, name, applied) VALUES ({mark}, '2030-01-01')")
    assert "newer release" in sqlite_site.run("calc", "45 H7", status=1).stderr
    assert "newer release" in sqlite_site.run("restore", backup, "--replace", status=1).stderr


def test_first_starts_at_once_do_not_collide(site):
    with ThreadPoolExecutor() as pool:
        printed = list(pool.map(lambda _: site.run("calc", "45 H7", "--json").stdout, range(3)))
    assert all('"max_mm": 45.025' in text for text in printed)


@pytest.mark.postgres
def test_postgres_is_pointed_to_its_own_tools(site, tmp_path):
    assert "pg_dump" in site.run("backup", tmp_path / "file", status=1).stderr
    assert "pg_restore" in site.run("restore", tmp_path / "file", status=1).stderr
