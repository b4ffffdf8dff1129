"""The workshop's JSON against the published examples."""

import re

import pytest

pytestmark = pytest.mark.usefixtures("tables")

JOINT = "length=50&hub_outer=80"
PRESS = f"press?q=40+H7/s6&{JOINT}"
LOAD = f"press/fits?size=40&{JOINT}&smoothing=4&torque=200&slip_safety=1.5"
CHAIN = {"links": [{"nominal_mm": size} for size in (20, 40, 60)], "closing_tolerance_um": 300}


def answer(response):
    assert response.status_code == 200, response.text
    assert not re.search(r"\.\d{7}", response.text)
    return response.json()


@pytest.fixture
def get(client):
    return lambda address: answer(client.get(f"/api/v1/{address}"))


@pytest.fixture
def allocate(client):
    return lambda **changes: client.post("/api/v1/allocate", CHAIN | changes, content_type="application/json")


def clearances(found):
    return found["min_clearance_um"], found["max_clearance_um"]


@pytest.mark.parametrize(
    "more",
    [
        "smoothing=4&friction=0.1&hub_e=210000&hub_nu=0.3&shaft_e=210+GPa&shaft_nu=0,3&shaft_bore=0",
        "hub_rz=6&shaft_rz=4&hub_material=steel&shaft_bore=&friction=",
    ],
)
def test_the_published_press_fit(get, more):
    found = get(f"{PRESS}&{more}")
    assert found["pressure_mpa"] == pytest.approx({"min": 27.6, "max": 108.3}, abs=0.05)
    assert (found["torque_nm"], found["hub_hoop_mpa"]) == (pytest.approx(346, abs=0.5), pytest.approx(180.5, abs=0.05))
    assert (found["axial_force_n"], found["press_in_force_n"]) == pytest.approx((17_300, 68_000), abs=50)
    assert (found["smoothing_um"], found["at_work"]) == (4, None)


def test_yielding_is_judged_only_where_the_strength_is_known(get):
    assert get(PRESS)["hub_limit_mpa"] == pytest.approx(153.7, abs=0.05)
    assert [get(PRESS + more)["hub_yields"] for more in ("", "&yield_safety=2", "&hub_e=70000")] == [False, True, None]


def test_a_warm_hub_holds_less(get):
    found = get(f"{PRESS}&smoothing=4&hub_temperature=70")  # its bore grows by 12 · 40 · 50 nm
    assert clearances(found["at_work"]) == (-59 + 24, -18 + 24)
    assert (found["at_work"]["torque_nm"], round(found["torque_nm"])) == (0, 346)
    assert found["warnings"][0].startswith("At working temperature: The loosest pair")


def test_the_fits_for_the_published_load(get):
    found = get(LOAD + "&clearance=13")
    assert found["pressure_mpa"] == pytest.approx({"min": 23.9, "max": 153.7}, abs=0.05)
    assert found["interference_um"]["min"] == pytest.approx(16.1, abs=0.05)
    best = found["fits"][0]
    assert (best["fit"], best["heat_hub_to_c"]) == ("H7/s6", 170)  # 72 µm / (12 · 40) = 150 K
    assert [fit["fit"] for fit in found["fits"]] == ["H7/s6", "H7/t6", "H7/u6"]
    assert all(fit["torque_nm"] >= 300 and not fit["hub_yields"] for fit in get(LOAD + "&recommended=false")["fits"])
    assert get(LOAD + "&basis=shaft")["fits"][0]["fit"] == "S7/h6"


def test_bearing_seats(get):
    found = get("bearing?bore=35&shaft=k6&outer=80&housing=H7")
    assert (clearances(found["inner"]), clearances(found["outer"])) == ((-30, -2), (0, 30 + 13))
    assert (found["inner"]["hole"]["lower_um"], found["inner"]["usual"]) == (-12, ["k5", "k6"])
    found = get("bearing?outer=80&housing=N7&load=outer&light=true")
    assert (found["inner"], found["outer"]["usual"]) == (None, ["M7"])


def test_the_published_key(get):
    found = get("key?diameter=45&joint=normal")
    assert [found[f"{name}_mm"] for name in ("width", "height", "shaft_depth", "hub_depth")] == [14, 9, 5.5, 3.8]
    keyway = found["in_shaft"]["hole"]
    assert (keyway["class"], keyway["min_mm"], keyway["max_mm"]) == ("N9", 13.957, 14)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("q=25+H7", [25, 25.021, None]),
        ("q=25+g6&go_passes=false&no_go_passes=false", [24.993, 24.98, "rework"]),
        ("q=30+±0.1&feature=hole&go_passes=true&no_go_passes=true", [29.9, 30.1, "scrap"]),
    ],
)
def test_gauges(get, query, expected):
    found = get(f"gauge?{query}")
    assert [found["go_mm"], found["no_go_mm"], found["outcome"]] == expected


def test_a_hole_for_a_bought_pin(get):
    found = get("mate?q=8+m6&min=10&max=41")  # the pin is +15/+6, and E8 is +47/+25
    assert (found["feature"], found["min_mm"], found["max_mm"], found["classes"][0]) == ("hole", 8.025, 8.047, "E8")


@pytest.mark.parametrize("query", ["groups=3", "min=42&max=64"])
def test_the_published_sorting(get, query):
    groups = get(f"groups?q=30+H8/f8&{query}")["groups"]
    assert list(map(clearances, groups)) == [(42, 64)] * 3
    assert [group["hole"]["max_mm"] for group in groups] == [30.011, 30.022, 30.033]


def test_the_published_sharing(allocate):
    assert answer(allocate(method="equal_tolerance"))["tolerance_um"] == 100
    assert round(answer(allocate(method="equal_tolerance", statistical=True))["tolerance_um"]) == 173
    for statistical, expected in ((False, (63.5, "9", 188)), (True, (108.9, "11", 280))):
        found = answer(allocate(method="equal_grade", statistical=statistical))
        assert (round(found["units"], 1), found["grade"], round(found["total_um"])) == expected
    assert [(link["name"], link["unit_um"]) for link in found["links"]] == [("A", 1.307), ("B", 1.561), ("C", 1.856)]


def test_a_bought_link_keeps_its_tolerance(allocate):
    links = [{"name": "ring", "nominal_mm": "17,5", "bought_um": 120}, {"nominal_mm": 0.1 + 0.2}]
    assert [link["tolerance_um"] for link in answer(allocate(links=links))["links"]] == [120, 180]


def test_general_tolerances(get):
    edge, angle = get("general?subject=edge&size=2&class=m"), get("general?subject=angle&size=40&class=m")
    assert (edge["plus_minus_mm"], edge["min_mm"], edge["max_mm"], angle["plus_minus_arcmin"]) == (0.2, 1.8, 2.2, 30)
    assert get("general?subject=angle&size=401")["up_to_mm"] is None
    assert get("general?size=45&class=c")["plus_minus_mm"] == 0.8


def refusal(response):
    error = response.json()["error"]
    assert response.status_code == 422
    return error["code"], error["field"]


@pytest.mark.parametrize(
    ("address", "code", "field"),
    [
        ("press?q=40+H7/s6&hub_outer=80", "invalid_request", "length"),
        ("press?q=40+H7/s6&hub_outer=80&length=", "empty", "length"),
        ("press?q=40+H7/s6&length=50&hub_outer=40", "impossible_geometry", "hub_outer"),
        (f"press?q=40+H7/f7&{JOINT}", "no_interference", "q"),
        (f"{PRESS}&shaft_bore=40", "impossible_geometry", "shaft_bore"),
        (f"{PRESS}&hub_nu=0.51", "out_of_range", "hub_nu"),
        (f"{PRESS}&shaft_material=wood", "unknown_material", "shaft_material"),
        (f"{PRESS}&hub_temperature=1501", "out_of_range", "hub_temperature"),
        (f"press/fits?size=40&{JOINT}", "no_load", "torque"),
        (f"press/fits?size=40&{JOINT}&torque=5+kNm", "no_usable_interference", "torque"),
        (f"{LOAD}&hub_e=70000", "missing_strength", "hub_yield"),
        ("bearing", "empty", "bore"),
        ("bearing?bore=40", "empty", "shaft"),
        ("bearing?housing=H7", "empty", "outer"),
        ("bearing?bore=501&shaft=k6", "size_out_of_range", "bore"),
        ("bearing?bore=40&shaft=k6&outer=40&housing=H7", "impossible_geometry", "outer"),
        ("key?diameter=6", "size_out_of_range", "diameter"),
        ("key?diameter=45&joint=tight", "invalid_request", "joint"),
        ("gauge?q=45+H7/f7", "not_a_size", "q"),
        ("gauge?q=30+±0.1", "missing_feature", "feature"),
        ("gauge?q=45+H7&go_passes=true", "invalid_request", "no_go_passes"),
        ("mate?q=8+m6&min=2&max=11", "tolerance_used_up", "max"),
        ("mate?q=8+m6&min=2&max=1000001", "out_of_range", "max"),
        ("groups?q=30+H8/f8", "invalid_request", "groups"),
        ("groups?q=30+H8/f8&groups=21", "out_of_range", "groups"),
        ("groups?q=30+H8/f8&min=42", "invalid_request", "max"),
        ("groups?q=30+H8/f8&min=42&max=64&groups=3", "invalid_request", "groups"),
        ("general?subject=edge&size=0.4", "size_out_of_range", "size"),
        ("general?subject=angle&size=40&class=x", "unknown_class", "class"),
    ],
)
def test_refusals_name_their_parameter(client, address, code, field):
    assert refusal(client.get(f"/api/v1/{address}")) == (code, field)


@pytest.mark.parametrize(
    ("changes", "code", "field"),
    [
        ({"links": []}, "empty", "links"),
        ({"links": [{"nominal_mm": 20}] * 51}, "too_many_links", "links"),
        ({"links": [{"nominal_mm": 20}, {"nominal_mm": 3151}]}, "size_out_of_range", "links.1.nominal_mm"),
        ({"links": [{"nominal_mm": 20, "bought_um": True}]}, "invalid_request", "links.0.bought_um"),
        ({"links": [{"name": "A", "nominal_mm": 20}] * 2}, "duplicate_name", "links.1.name"),
        ({"closing_tolerance_um": 0}, "out_of_range", "closing_tolerance_um"),
        ({"closing_tolerance_um": 20, "method": "equal_grade"}, "tolerance_used_up", "closing_tolerance_um"),
    ],
)
def test_a_chain_that_cannot_be_shared_out(allocate, changes, code, field):
    assert refusal(allocate(**changes)) == (code, field)
