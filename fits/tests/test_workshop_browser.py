import pytest
from django.utils import translation
from playwright.sync_api import expect

from fits.views.workshop import WORKSHOP

pytestmark = pytest.mark.usefixtures("tables")

LONG_CHAIN = {f"size{row}": f"{row * row}.123456" for row in range(1, 51)} | {"name1": "W" * 12, "bought1": "0.123456"}
HARD_PICTURES = {
    "press": [
        {},
        {"find": "fit"},
        {"find": "fit", "torque": "1500", "slip_safety": "1"},
        {"hub_outer": "40.000001", "shaft_bore": "39.999999"},
        {"q": "3000 H7/u6", "hub_outer": "9999.123456", "shaft_bore": "0.000001", "hub_e": "1000000"},
        {"shaft_bore": "25", "shaft_temperature": "1500"},
        {"smoothing": "500"},
    ],
    "bearing": [{}, {"bore": "0.6", "shaft": "h01", "outer": "500", "housing": "A18"}],
    "key": [{"diameter": "6.000001", "joint": "free"}, {"diameter": "499.123456", "joint": "close"}, {}],
    "gauge": [{"q": q} for q in ("25 H7", "25 g6", "3000 u6", "3 h01", "45 JS7", "45 K7", "2999.123456 D18")],
    "mate": [{}, {"q": "3000 u6", "min": "-999999.123456", "max": "1000000"}, {"min": "2", "max": "11.1"}],
    "groups": [
        {"q": q, "groups": groups}
        for q in ("30 H8/f8", "45 H7/a11", "3 H01/h01", "45 K7/k6", "3000 H7/u6")
        for groups in ("1", "7", "20")
    ],
    "allocate": [{}, {"statistical": "true"}, LONG_CHAIN | {"closing_tolerance_um": "999999.123456"}],
    "general": [
        {"subject": subject, "size": size, "class": "c"}
        for subject in ("length", "edge", "angle")
        for size in ("0.5", "3999.123456")
    ],
}


@pytest.mark.parametrize("language", ["cs", "en"])
def test_no_label_overlaps_or_leaves_its_frame(label_faults, language):
    svgs = []
    with translation.override(language):
        for name, queries in HARD_PICTURES.items():
            for query in queries:
                form = WORKSHOP[f"workshop_{name}"].form(query)
                assert form.is_valid(), form.errors
                svgs += [form.result[key] for key in ("diagram", "zones") if key in form.result]
                svgs += [seat.diagram for seat in form.result.get("seats", ())]
    assert label_faults(svgs) == []


def test_every_page_is_usable_on_a_phone(open_page, assert_usable):
    page = open_page()
    tools = [f"workshop/{tool.passage}/" for tool in WORKSHOP.values()]
    for address in ["workshop/", *tools, "workshop/press/?find=fit", "tables/?table=bearings", "tables/?table=keys"]:
        page.goto(f"/{address}")
        assert_usable(page)


def test_from_a_fit_to_its_torque_and_back_as_one_types(open_page):
    page = open_page("en")
    page.goto("/?q=40+H7/s6")
    page.get_by_role("link", name="What torque does it carry?").click()
    page.get_by_label("Joint’s length").fill("50")
    page.get_by_text("Materials, friction, safety and more").click()
    page.get_by_label("Own smoothing").fill("4")
    expect(page.get_by_role("heading", name="It carries 346.4 N·m")).to_be_visible()
    page.get_by_label("A fit for a load").check()
    expect(page.get_by_label("Torque, N·m")).to_have_accessible_description("Give a torque or an axial force.")
    page.get_by_label("Torque, N·m").fill("300")
    expect(page.locator("#result-status")).to_contain_text("40 H7/s6")
    page.reload()
    expect(page.get_by_role("heading", name="The best choice: 40 H7/s6")).to_be_visible()


def test_sharing_out_grows_a_row_at_a_time_and_works_without_javascript(open_page):
    page = open_page("en")
    page.goto("/workshop/allocate/")
    page.get_by_label("Size of link 4").fill("17")
    expect(page.get_by_label("Size of link 5")).to_be_visible()
    page = open_page("en", java_script_enabled=False)
    page.goto("/workshop/allocate/")
    page.get_by_label("Equal tolerances").check()
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_role("heading", name="Make the links to 100 µm")).to_be_visible()
