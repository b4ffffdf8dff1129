import shutil

import pytest

from fits import models
from fits.loading import refresh_tables


@pytest.fixture
def newer_fixtures(db, settings, tmp_path):
    settings.FIXTURE_DIRS = [shutil.copytree(settings.FIXTURE_DIRS[0], tmp_path / "fixtures")]
    yield tmp_path / "fixtures"
    models.get_tables.cache_clear()


def test_an_upgrade_refreshes_the_tables(newer_fixtures):
    materials = newer_fixtures / "materials.jsonl"
    materials.write_text(materials.read_text("utf-8").splitlines()[0].replace('"12"', '"11.5"'), "utf-8")
    refresh_tables()
    assert [(found.code, found.alpha_ppm_per_k) for found in models.get_tables().materials.values()] == [
        ("steel", 11.5)
    ]


def test_current_tables_are_left_alone(db, django_assert_num_queries):
    with django_assert_num_queries(1):
        refresh_tables()
