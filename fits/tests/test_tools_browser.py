from io import BytesIO

import pytest
from django.utils import translation
from playwright.sync_api import expect
from pypdf import PdfReader

from config.tests.plugin import LAPTOP
from fits.tests.course_examples import SET_OF_EIGHT
from fits.views.tools import TOOLS

pytestmark = pytest.mark.usefixtures("tables")

LONG_CHAIN = {f"size{row}": f"{row * row} +0.328/+0.08" for row in range(1, 51)} | {"name1": "W" * 12}
HARD_PICTURES = {
    "select": [
        {},
        {"min": "-31", "max": "18", "size": "10"},
        {"min": "-99999", "max": "-99998.123456", "size": "3000"},
        {"min": "0", "max": "1", "size": "3"},
    ],
    "compare": [
        {"fits": " ".join(row[0] for row in SET_OF_EIGHT)},
        {"fits": "H7/a11 H01/h01 JS7/js7 ZC18/zc18"},
        {"size": "3000", "fits": "H7/u6"},
    ],
    "letters": [{}, {"grade": "01", "size": "500"}, {"feature": "hole", "grade": "18"}, {"feature": "hole"}],
    "chain": [{}, {"find": "unknown"}, {"size1": "1 h7", "direction1": "-1"}, LONG_CHAIN],
    "service": [
        {},
        {"q": "3000 H7/u6", "hole_temperature": "1500", "shaft_temperature": "-273.15"},
        {"q": "3 H01/h01", "topic": "assembly", "clearance": "1"},
        {"topic": "scatter"},
        {"topic": "scatter", "q": "3000 H18/d18"},
    ],
    "inspect": [
        *({"q": "45 H7", "measured": measured} for measured in ("45", "44.999", "45.025", "45.001", "4500")),
        {"q": "3000 u6", "measured": "3003.123456"},
    ],
}


@pytest.mark.parametrize("language", ["cs", "en"])
def test_no_label_overlaps_or_leaves_its_frame(label_faults, language):
    svgs = []
    with translation.override(language):
        for name, queries in HARD_PICTURES.items():
            for query in queries:
                form = TOOLS[name].form(query)
                assert form.is_valid(), form.errors
                svgs.append(form.result["diagram"])
    assert label_faults(svgs) == []


def test_every_kind_of_page_is_usable_on_a_phone(open_page, assert_usable):
    page = open_page()
    pages = ["tools/", *(f"{name}/" for name in TOOLS), "chain/?find=unknown&max=0.2", "guide/designation/"]
    for address in [*pages, "tables/?table=general&size=45", "tables/?embed=1&table=chosen&classes=H7"]:
        page.goto(f"/{address}")
        assert_usable(page)


def test_choosing_a_fit_as_one_types(open_page):
    page = open_page()
    page.goto("/select/")
    page.get_by_label("Rozměr, mm").fill("10")
    page.get_by_label("S přesahem").check()
    expect(page.get_by_label("Největší vůle")).to_be_hidden()
    smallest = page.get_by_label("Nejmenší přesah")
    page.get_by_label("Největší přesah").fill("37")
    smallest.fill("40")
    expect(smallest).to_have_accessible_description("Minimum je větší než maximum.")
    expect(smallest).to_have_attribute("aria-invalid", "true")
    expect(smallest).to_be_focused()
    smallest.fill("4")
    expect(page.locator("#result-status")).to_contain_text("10 H7/r7")
    expect(page.locator(".errorlist")).to_have_count(0)
    page.reload()
    expect(page.get_by_role("heading", name="10 H7/r7")).to_be_visible()


def test_a_chain_grows_a_row_at_a_time(open_page):
    page = open_page("en", LAPTOP)
    page.goto("/chain/?size1=20+±0.1")
    page.get_by_label("Name of link 1").fill("B")
    page.get_by_label("Size of link 2").fill("23 f9")
    page.get_by_label("Effect of link 2").select_option("-1")
    expect(page.get_by_label("Size of link 3")).to_be_visible()
    expect(page.get_by_label("Name of link 2")).to_have_attribute("placeholder", "A")
    page.get_by_label("Find an unknown link").check()
    page.get_by_label("Its effect on the gap").select_option("1")
    page.get_by_role("textbox", name="Smallest gap").fill("0")
    page.get_by_role("textbox", name="Largest gap").fill("0,5")
    expect(page.get_by_role("heading", name="X = 3 +0.328/+0.080")).to_be_visible()
    expect(page.locator("#links .chain-link")).to_have_count(3)


def test_a_tool_works_without_javascript(open_page):
    page = open_page("en", java_script_enabled=False)
    page.goto("/service/")
    page.get_by_label("Scatter", exact=True).check()
    page.get_by_label("Fit", exact=True).fill("55 H8/m7")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".figures")).to_contain_text("62.8 %")


def test_a_letter_opens_in_the_calculator(open_page):
    page = open_page("en")
    page.goto("/letters/?size=64")
    page.get_by_role("link", name="f7: −30/−60 µm").click()
    expect(page.locator("#q")).to_have_value("64 f7")


def test_the_marked_cell_comes_into_view_with_its_headers_and_the_table_prints_whole(open_page):
    page = open_page("en")
    page.goto("/tables/?table=hole_letters")
    page.get_by_label("Find a size").fill("450")
    page.get_by_label("Classes").fill("ZC9")
    expect(page.locator("mark")).to_have_text("−2400")
    for place in ("mark", "thead .marked", "tr.marked th"):
        expect(page.locator(place)).to_be_in_viewport(ratio=0.99)
    printed = " ".join(sheet.extract_text() for sheet in PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages)
    assert all(text in printed for text in ("+270", "−2600", "3150", "IT3"))
