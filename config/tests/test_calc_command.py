import io
import json
import sys

import pytest
from django.core.management import call_command

from config.commands import calc


@pytest.fixture
def run_calc(tables, monkeypatch, capsys):
    def run_calc(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            call_command(calc.Command(), "--language=en", *arguments)
        except SystemExit as stop:
            return stop.code, capsys.readouterr()
        return 0, capsys.readouterr()

    return run_calc


def test_prepares_an_empty_folder_and_prints_json_only(new_site, client, tables):
    done = new_site.run("calc", "45 H7/f7", "--json")
    assert json.loads(done.stdout) == client.get("/api/v1/calc", {"q": "45 H7/f7"}).json()


def test_prints_the_working_in_the_language_asked(run_calc):
    status, printed = run_calc("45", "H7/f7", "--language=cs")
    assert status == 0
    assert "vmax = HMR − dmr = 45,025 − 44,950 = 0,075 mm = 75 µm" in printed.out


def test_a_refusal_exits_with_1(run_calc):
    status, printed = run_calc("20 t6")
    assert (status, printed.out, printed.err) == (1, "", "20 t6: t is defined over 24 mm.\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_one_object_for_each_line(run_calc, encoding):
    status, printed = run_calc("-", "--json", stdin="Ø45 H7\r\n45 I7\r\n30 ±0,1\r\n".encode(encoding))
    first, second, third = map(json.loads, printed.out.splitlines())
    assert (status, first["read_as"], second["error"]["code"], third["read_as"]) == (
        1,
        "45 H7",
        "unknown_letter",
        "30 ±0.1",
    )


def test_another_encoding_is_named_as_the_cause(run_calc):
    status, printed = run_calc("-", stdin="30 ±0,1".encode("cp1250"))
    assert status == 1
    assert "UTF-8" in printed.err


def test_input_has_a_limit(run_calc):
    status, printed = run_calc("-", "--json", stdin=b" " * (calc.MAX_INPUT_MB * 2**20 + 1))
    assert (status, json.loads(printed.out)["error"]["code"]) == (1, "too_large")
