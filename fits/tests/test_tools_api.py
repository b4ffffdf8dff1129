import pytest

from fits.api.tools.choosing import Selection
from fits.tests.course_examples import SELECTIONS, SET_OF_EIGHT

pytestmark = pytest.mark.usefixtures("tables")

LINKS = [{"name": "B", "size": "20 ±0.1", "direction": 1}, {"name": "A", "size": "23 f9", "direction": -1}]
UNKNOWN = {"links": LINKS, "unknown": {"name": "X", "direction": 1}, "closing": {"min_mm": 0, "max_mm": 0.5}}


@pytest.fixture
def get(client):
    def get(path, **query):
        response = client.get(f"/api/v1/{path}", query)
        assert response.status_code == 200, response.text
        return response.json()

    return get


def post_chain(client, body):
    return client.post("/api/v1/chain", body, content_type="application/json")


def figures(row):
    return row["fit"], row["min_clearance_um"], row["max_clearance_um"]


@pytest.mark.parametrize(("size", "low", "high", "name", "gives_low", "gives_high"), SELECTIONS)
def test_select(get, size, low, high, name, gives_low, gives_high):
    best = get("select", size=size, min=low, max=high, basis="hole")["fits"][0]
    assert figures(best) == (name, gives_low, gives_high)
    assert best["recommended"] is (name in ("H8/f8", "H8/f7"))


def test_select_among_fewer(get):
    assert get("select", size=10, min=12, max="0,063 mm", basis="shaft")["fits"][0]["fit"] == "F8/h8"
    assert get("select", size=10, min=-37, max=-4, recommended=True)["fits"][0]["fit"] == "H7/r6"
    answer = get("select", size=45, min=0, max=30, fits="H7 with f7 h6")
    assert (answer["fits"], answer["nearest"][0]["fit"]) == ([], "H7/h6")
    assert "41 µm" in answer["reason"]
    assert Selection.model_validate(answer).model_dump() == answer


def test_the_published_schema_lists_the_tools(get):
    assert {"/api/v1/select", "/api/v1/chain", "/api/v1/heat"} <= set(get("openapi.json")["paths"])


def test_compare_the_set_of_eight(get):
    rows = get("compare", size=45, fits=", ".join(row[0] for row in SET_OF_EIGHT))["fits"]
    assert [(row["fit"], row["kind"], *figures(row)[1:]) for row in rows] == SET_OF_EIGHT
    assert (rows[3]["counterpart"]["fit"], rows[3]["counterpart"]["same_extremes"]) == ("G7/h6", True)


@pytest.mark.parametrize(("size", "kind"), [(3, "transition"), ("3.001", "interference")])
def test_the_kind_of_a_recommended_fit_comes_from_the_numbers(get, size, kind):
    kinds = {row["fit"]: row["kind"] for row in get("recommended", size=size)["hole_basis"]}
    assert kinds["H7/p6"] == kind
    assert "H7/t6" not in kinds


def test_tables(get):
    assert {"grade": "9", "over_mm": 18, "up_to_mm": 30, "tolerance_um": 52} in get("tables/grades", size=28)["grades"]
    assert len(get("tables/grades")["grades"]) == 13 * 20 + 8 * 18
    cell = {"class": "K7", "over_mm": 30, "up_to_mm": 50, "upper_um": 7, "lower_um": -18}
    assert cell | {"fundamental_um": 7, "delta_um": 9} in get("tables/limits", classes="K7")["limits"]
    general = get("tables/general", size=45, **{"class": "f"})
    assert (general["plus_minus_mm"], general["min_mm"], general["max_mm"]) == (0.15, 44.85, 45.15)


def test_letters(get):
    answer = get("letters", size=90, grade="IT7", feature="hole")
    assert {zone["class"]: (zone["upper_um"], zone["lower_um"]) for zone in answer["zones"]}["F7"] == (71, 36)
    assert list(answer["missing"]) == ["CD7", "EF7", "FG7"]


def test_chain(client):
    unknown = post_chain(client, UNKNOWN).json()["unknown"]
    assert (unknown["min_mm"], unknown["max_mm"], unknown["read_as"]) == (3.08, 3.328, "3 +0.328/+0.080")
    answer = post_chain(client, {"links": [*LINKS, {"size": unknown["read_as"], "direction": 1}]}).json()
    assert (answer["closing"]["min_mm"], answer["closing"]["max_mm"]) == (0, 0.5)
    assert answer["rss"] == {"mean_mm": 0.25, "plus_minus_mm": 0.161406}
    assert [(link["name"], link["share_percent"]) for link in answer["links"]] == [("B", 40), ("A", 10.4), ("C", 49.6)]


@pytest.mark.parametrize(
    "changes",
    [
        {"closing": {"min_mm": "0", "max_mm": "0,5 mm"}},
        {"closing": {"min_mm": 0.1 + 0.2 - 0.3, "max_mm": 0.7 - 0.2}},
        {"unknown": {"name": None, "direction": "1"}},
        {"links": [LINKS[0] | {"name": None}, LINKS[1] | {"direction": "-1"}]},
    ],
)
def test_a_chain_as_a_script_may_send_it(client, changes):
    unknown = post_chain(client, UNKNOWN | changes).json()["unknown"]
    assert (unknown["name"], unknown["min_mm"], unknown["max_mm"]) == ("X", 3.08, 3.328)


@pytest.mark.parametrize("exact", ["30", "30 mm", "30 ±0", "30 0/0"])
def test_a_link_may_be_exact(client, exact):
    links = [{"size": exact, "direction": 1}, {"size": "20 ±0.1", "direction": -1}]
    answer = post_chain(client, {"links": links}).json()
    assert (answer["closing"]["min_mm"], answer["closing"]["max_mm"]) == (9.9, 10.1)
    assert "exactly 30 mm" in answer["warnings"][0]
    assert post_chain(client, {"links": [{"size": answer["links"][0]["read_as"], "direction": 1}]}).status_code == 200


def test_fifty_links(client):
    answer = post_chain(client, {"links": [{"size": "1 ±0.01", "direction": 1}] * 50}).json()
    assert answer["closing"]["read_as"] == "50 ±0.5"


@pytest.mark.parametrize(
    ("body", "code", "field"),
    [
        ({"links": []}, "empty", "links"),
        ({"links": [{"size": "1 ±0.01", "direction": 1}] * 51}, "too_many_links", "links"),
        ({"links": [LINKS[0], {"size": "23 H7/f7", "direction": 1}]}, "not_a_size", "links.1.size"),
        ({"links": [LINKS[0], LINKS[0]]}, "duplicate_name", "links.1.name"),
        ({"links": [LINKS[0] | {"name": "n" * 13}]}, "too_long", "links.0.name"),
        ({"links": [LINKS[0] | {"direction": 2}]}, "invalid_request", "links.0.direction"),
        (UNKNOWN | {"closing": None}, "invalid_request", "closing"),
        (UNKNOWN | {"closing": {"min_mm": 0, "max_mm": 0.1}}, "tolerance_used_up", "closing.max_mm"),
        (UNKNOWN | {"closing": {"min_mm": 0, "max_mm": 1e300}}, "too_large", "closing.max_mm"),
    ],
)
def test_chain_refusals(client, body, code, field):
    response = post_chain(client, body)
    assert (response.status_code, response.json()["error"]["code"], response.json()["error"]["field"]) == (
        422,
        code,
        field,
    )


def test_materials(get):
    alphas = {each["code"]: each["alpha_ppm_per_k"] for each in get("materials")["materials"]}
    assert list(alphas.values()) == [12, 10.5, 18, 18.5, 23, 17, 17]


def test_heat(get):
    # 23 · 45 · 60 and 12 · 45 · 60 nm, on −42 to −1 µm
    answer = get("heat", q="45 H7/p6", hole_material="aluminium", hole_temperature=80, shaft_temperature="80 °C")
    assert (answer["hole_growth_um"], answer["shaft_growth_um"], answer["kind_changes"]) == (62.1, 32.4, True)
    assert answer["at_work"] == {"kind": "transition", "min_clearance_um": -12.3, "max_clearance_um": 28.7}
    assert get("heat", q="100 H7/f7", shaft_alpha="10,5", shaft_temperature="−20")["shaft_growth_um"] == -42


@pytest.mark.parametrize(
    ("query", "needed", "hub", "shaft", "warnings"),
    [
        ({"q": "45 H7/s7"}, 68, 146, -106, 0),  # 68 / 0.54 = 125.93 K
        ({"q": "45 H7/s7", "clearance": 13, "hole_material": "bronze"}, 81, 120, -130, 0),
        ({"q": "10 H7/u6"}, 37, 328.4, None, 2),
        ({"q": "45 H7/h6"}, 0, None, None, 0),
    ],
)
def test_assembly(get, query, needed, hub, shaft, warnings):
    answer = get("assembly", **query)
    assert (answer["needed_um"], answer["heat_hub_to_c"], answer["cool_shaft_to_c"]) == (needed, hub, shaft)
    assert len(answer["warnings"]) == warnings


@pytest.mark.parametrize(("sigmas", "interference", "clearance"), [(3, 62.8, 37.2), (2, 58.6, 41.4)])
def test_scatter(get, sigmas, interference, clearance):
    answer = get("scatter", q="55 H8/m7", sigmas=sigmas)
    assert (answer["interference_percent"], answer["clearance_percent"]) == (interference, clearance)


@pytest.mark.parametrize(
    ("q", "measured", "outcome", "excess"),
    [
        ("64 f7", "63.970", "good", 0),
        ("64 f7", "63,94", "good", 0),
        ("64 f7", "63.9701", "rework", 0.1),
        ("64 f7", "63.939", "scrap", -1),
        ("36 F6", "36.024", "rework", -1),
        ("36 F6", "36.042", "scrap", 1),
        ("shaft 30 ±0.1", "29.89", "scrap", -10),
        ("hole 30 ±0.1", "29.89", "rework", -10),
    ],
)
def test_inspect(get, q, measured, outcome, excess):
    answer = get("inspect", q=q, measured=measured)
    assert (answer["outcome"], answer["excess_um"]) == (outcome, excess)


@pytest.mark.parametrize(
    ("address", "code", "field"),
    [
        ("select?size=10&min=63&max=12", "min_above_max", "min"),
        ("select?size=3150.001&min=1&max=12", "size_out_of_range", "size"),
        ("select?size=0&min=1&max=12", "size_out_of_range", "size"),
        ("select?size=10&min=NaN&max=12", "not_a_number", "min"),
        ("select?size=10&min=1", "invalid_request", "max"),
        ("compare?size=10&fits=H7/t6", "class_not_defined", "fits"),
        ("compare?size=10&fits=" + ",".join(f"H{a}/h{b}" for a in "56789" for b in "56789"), "too_many_fits", "fits"),
        ("letters?size=10&grade=19", "unknown_grade", "grade"),
        ("letters?size=600&grade=01", "class_not_defined", "grade"),
        ("tables/limits?classes=", "empty", "classes"),
        ("tables/general?size=10&class=x", "unknown_class", "class"),
        ("tables/general?size=4000.1", "size_out_of_range", "size"),
        ("heat?q=45+H7", "not_a_fit", "q"),
        ("heat?q=45+H7/f7&hole_material=wood", "unknown_material", "hole_material"),
        ("heat?q=45+H7/f7&hole_temperature=-273.16", "out_of_range", "hole_temperature"),
        ("heat?q=45+H7/f7&shaft_temperature=1500.1", "out_of_range", "shaft_temperature"),
        ("heat?q=45+H7/f7&shaft_alpha=0.09", "out_of_range", "shaft_alpha"),
        ("assembly?q=45+H7/s7&hole_alpha=300.1", "out_of_range", "hole_alpha"),
        ("assembly?q=45+H7/s7&clearance=-1", "out_of_range", "clearance"),
        ("assembly?q=45+H7/s7&clearance=10001", "out_of_range", "clearance"),
        ("scatter?q=45+H7/k6&sigmas=4", "invalid_request", "sigmas"),
        ("inspect?q=30+±0.1&measured=30", "missing_feature", "feature"),
        ("inspect?q=30+H7&measured=30&feature=shaft", "feature_conflict", "feature"),
        ("inspect?q=30+H7&measured=0", "size_out_of_range", "measured"),
    ],
)
def test_refusals_name_their_parameter(client, address, code, field):
    response = client.get(f"/api/v1/{address}")
    error = response.json()["error"]
    assert (response.status_code, error["code"], error["field"]) == (422, code, field)
