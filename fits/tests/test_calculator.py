from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.usefixtures("tables")


def test_a_warm_calculation_makes_no_query(client, django_assert_num_queries):
    client.get("/", {"q": "10 H7/g6"})
    with django_assert_num_queries(0):
        assert "75 µm" in client.get("/", {"q": "45 H7/f7"}).text
        assert client.get("/api/v1/calc", {"q": "45 H7/f7"}).status_code == 200


def test_htmx_gets_the_result_and_the_back_button_the_page(client):
    live = client.get("/", {"q": "45 H7/f7"}, headers={"HX-Request": "true"})
    back = client.get("/", {"q": "45 H7/f7"}, headers={"HX-Request": "true", "HX-History-Restore-Request": "true"})
    assert "<html" not in live.text
    assert "<html" in back.text
    assert "HX-Request" in live["Vary"]


def test_refused_text_stays_in_the_box_as_text(client):
    page = client.get("/", {"q": '45 H7 "><b>'}).text
    assert 'value="45 H7 &quot;&gt;&lt;b&gt;"' in page
    assert "was not understood" in page
    assert "<b>" not in page


@pytest.mark.parametrize(
    ("picked", "address"),
    [
        ({"hole_letter": "H", "hole_grade": "7", "shaft_letter": "g", "shaft_grade": "6"}, "/?q=20+H7%2Fg6"),
        ({"hole_letter": "", "hole_grade": "7", "shaft_letter": "g", "shaft_grade": "6"}, "/?q=20+g6"),
        ({"hole_letter": "H", "hole_grade": "8", "fit": "H7/k6"}, "/?q=20+H7%2Fk6"),
    ],
)
def test_the_lists_work_without_javascript(client, picked, address):
    assert client.get("/", {"size": "20", **picked}).url == address


def test_the_diagram_downloads_as_a_file_of_its_own(client):
    response = client.get("/diagram.svg", {"q": "45 H7/f7"})
    assert response["Content-Type"].startswith("image/svg+xml")
    assert 'filename="45-H7-f7.svg"' in response["Content-Disposition"]
    zones = ElementTree.fromstring(response.content).findall(".//*[@data-zone]")
    assert len({zone.get("stroke") for zone in zones}) == 2
    assert client.get("/diagram.svg", {"q": "20 t6"}).status_code == 422


def test_json_of_a_fit(client):
    assert client.get("/api/v1/calc", {"q": "45 H7/f7"}).json() == {
        "read_as": "45 H7/f7", "nominal_mm": 45, "warnings": [],
        "hole": {"class": "H7", "upper_um": 25, "lower_um": 0, "max_mm": 45.025, "min_mm": 45, "tolerance_um": 25,
                 "grade": "7"},
        "shaft": {"class": "f7", "upper_um": -25, "lower_um": -50, "max_mm": 44.975, "min_mm": 44.95,
                  "tolerance_um": 25, "grade": "7"},
        "fit": {"kind": "clearance", "max_clearance_um": 75, "min_clearance_um": 25, "tolerance_um": 50,
                "basis": "hole"},
    }  # fmt: skip


def test_json_of_written_deviations(client):
    assert client.get("/api/v1/calc", {"q": "10 +0.10/+0.02"}).json()["size"] == {
        "class": None, "upper_um": 100, "lower_um": 20, "max_mm": 10.1, "min_mm": 10.02, "tolerance_um": 80,
        "grade": "11", "feature": None,
    }  # fmt: skip


@pytest.mark.parametrize(("fit", "basis"), [("F7/h6", "shaft"), ("H7/h6", "both"), ("F7/k6", None)])
def test_json_names_the_basis(client, fit, basis):
    assert client.get("/api/v1/calc", {"q": f"45 {fit}"}).json()["fit"]["basis"] == basis


def test_json_refuses_in_the_users_language(client):
    response = client.get("/api/v1/calc", {"q": "20 t6"}, headers={"Accept-Language": "cs"})
    assert response.status_code == 422
    assert response.json() == {
        "error": {"code": "class_not_defined", "message": "t je definováno pro rozměry přes 24 mm."}
    }


def test_typing_on_a_phone(open_page, assert_usable):
    page = open_page()
    page.goto("/")
    assert_usable(page)
    page.get_by_label("Rozměr nebo uložení").press_sequentially("45 H7/f7")
    expect(page.locator(".figures")).to_contain_text("vmax = 75 µm")
    expect(page.get_by_role("status")).to_have_text("Přečteno jako 45 H7/f7")
    expect(page.locator("#result .diagram")).to_be_in_viewport(ratio=0.9)
    assert_usable(page)

    page.get_by_text("Vybrat písmeno a stupeň").click()
    page.get_by_label("Písmeno hřídele").select_option("s")
    expect(page.locator(".figures")).to_contain_text("pmax = 68 µm")
    page.get_by_label("Rozměr nebo uložení").fill("20 t6")
    expect(page.get_by_role("status")).to_contain_text("přes 24 mm")
    expect(page.locator("#result .diagram")).to_have_count(0)
    assert_usable(page)

    page.get_by_role("button", name="H7/k6").click()
    expect(page.locator(".figures")).to_contain_text("pmax = 18 µm")
    page.get_by_role("link", name="English").click()
    expect(page.get_by_label("Size or fit")).to_have_value("45 H7/k6")
    expect(page.locator(".figures")).to_contain_text("maximum interference")


def test_without_javascript(open_page):
    page = open_page("en", java_script_enabled=False)
    page.goto("/")
    page.get_by_label("Size or fit").fill("28 P9")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".figures")).to_contain_text("27.978 mm")


def test_a_callout_is_copied_in_the_dark_too(open_page, assert_usable):
    page = open_page(color_scheme="dark", permissions=["clipboard-read", "clipboard-write"])
    page.goto("/?q=32+H7")
    page.get_by_role("button", name="Kopírovat").nth(2).click()
    expect(page.get_by_role("button", name="Zkopírováno")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == "32 H7 (+0,025/0)"
    assert_usable(page)


def test_the_api_docs_come_from_this_server(open_page, live_server):
    page = open_page("en")
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/api/v1/docs")
    page.get_by_text("One size or fit").click()
    expect(page.get_by_role("button", name="Try it out")).to_be_visible()
    assert [url for url in requested if not url.startswith((live_server.url, "data:"))] == []
