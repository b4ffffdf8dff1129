import io
import json

import pytest
from django.core.management import call_command

from config.cli import load_command

FILE = {"format": 1, "title": "Fits", "tasks": [{"kind": "fit_table", "points": 3, "given": ["45 H7/f7"]}]}


@pytest.fixture
def key(tables, tmp_path):
    def key(content, *flags):
        (tmp_path / "fits.json").write_text(json.dumps(content))
        command = load_command("key")
        command.prepares_database = False
        call_command(command, tmp_path / "fits.json", "--language", "en", *flags, stdout=key.printed)
        return key.printed.getvalue()

    key.printed = io.StringIO()
    return key


def test_the_key_as_json(key):
    parts = {"fit1_kind": "clearance fit", "fit1_extreme_1": "75", "fit1_extreme_2": "25"}
    assert json.loads(key(FILE, "--json"))["tasks"] == [{"kind": "fit_table", "parts": parts}]


def test_the_key_as_text(key):
    assert "45 H7/f7: clearance fit; cmax 75 µm; cmin 25 µm" in key(FILE).replace("\u00a0", " ")


def test_a_refusal_exits_with_1(key):
    with pytest.raises(SystemExit, match="1"):
        key(FILE | {"format": 2}, "--json")
    assert json.loads(key.printed.getvalue())["error"]["code"] == "newer_format"
