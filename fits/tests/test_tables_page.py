import re

import pytest

pytestmark = pytest.mark.usefixtures("tables")


def marked(client, query):
    return re.findall(r"<mark>(.*?)</mark>", client.get("/tables/", query).text, re.DOTALL)


@pytest.mark.parametrize(
    ("table", "size", "classes", "cells"),
    [
        ("holes", "36", "F6", ["+41\n+25"]),
        ("shafts", "64", "f7", ["−30\n−60"]),
        ("chosen", "90", "F7/f7", ["+71\n+36", "−36\n−71"]),
        ("grades", "28", "P9", ["52"]),
        ("grades", "30", "H7", ["21"]),
        ("grades", "Ø30,001 mm", "H7", ["25"]),
        ("hole_letters", "28", "P9", ["−22"]),
        ("hole_letters", "45", "K7", ["−2+Δ", "9"]),
        ("hole_letters", "45", "P7", ["−26", "9"]),
        ("shaft_letters", "45", "k6", ["+2"]),
        ("shaft_letters", "45", "k8", ["0"]),
    ],
)
def test_the_cell_of_a_size_and_class_is_marked(client, table, size, classes, cells):
    assert marked(client, {"table": table, "size": size, "classes": classes}) == cells


@pytest.mark.parametrize(
    ("size", "accuracy", "cell"), [("0.5", "f", "±0.05"), ("30", "m", "±0.2"), ("4000", "v", "±8")]
)
def test_general_tolerances_are_looked_up(client, size, accuracy, cell):
    assert marked(client, {"table": "general", "size": size, "accuracy": accuracy}) == [cell]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"size": "3150.1"}, "end at 3150 mm"),
        ({"classes": "H7 Q7"}, "no letter “Q”"),
        ({"table": "general", "size": "3", "accuracy": "v"}, "over 3 to 4000 mm"),
        ({"table": "general", "size": "0.49"}, "from 0.5 to 4000 mm"),
        (
            {"classes": " ".join(f"{letter}{grade}" for letter in "defgh" for grade in range(1, 9)) + " k6"},
            "at most 40",
        ),
    ],
)
def test_a_fault_is_named_and_the_table_stays(client, query, message):
    page = client.get("/tables/", query).text
    assert message in page
    assert 'class="handbook"' in page


@pytest.mark.parametrize("table", ["holes", "chosen", "general", "hole_letters"])
def test_beside_a_task_it_gives_nothing_away(client, table):
    response = client.get("/tables/", {"embed": 1, "table": table, "size": 45, "classes": "H7"})
    addresses = re.findall(r'<a [^>]*href="([^"]*)"', response.text)
    assert len(addresses) == 9
    assert all(address.startswith("?") and "embed=1" in address for address in addresses)
    assert "marked" not in response.text
    assert response["X-Frame-Options"] == "SAMEORIGIN"
    assert "frame-ancestors 'self'" in response["Content-Security-Policy"]


def test_the_full_page_cannot_be_framed(client):
    response = client.get("/tables/")
    assert response["X-Frame-Options"] == "DENY"
    assert "frame-ancestors 'none'" in response["Content-Security-Policy"]
