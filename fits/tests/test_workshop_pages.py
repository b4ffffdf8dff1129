"""The workshop's pages against the published examples."""

import re
from html import unescape
from random import Random

import pytest

from fits.forms.base import ReadField
from fits.tests.test_tools_pages import AWKWARD, related, words
from fits.views.workshop import WORKSHOP

pytestmark = pytest.mark.usefixtures("tables")

PRESS = "press/?q=40+H7/s6&length=50&hub_outer=80&smoothing=4"


def link(html, label):
    return unescape(re.search(rf'href="([^"]+)">{label}', html)[1])


@pytest.mark.parametrize(
    ("address", "answer"),
    [
        ("press/", "It carries 346.4 N·m or an axial force of17.32 kN press-in force68.0"),
        (PRESS, "Both parts stay elastic"),
        (PRESS + "&hub_material=copper", "overloads the hub"),
        (PRESS + "&hub_temperature=70", "At work it carries 0 N·m"),
        (PRESS + "&hub_temperature=70", "press-in force68.0"),
        (PRESS + "&hub_temperature=-40", "At working temperature: The tightest pair overloads the hub"),
        (PRESS + "&torque=rubbish", "It carries 346.4 N·m"),
        ("press/?find=fit", "The best choice: 40 H7/s6 usable interference16.1"),
        ("press/?find=fit&clearance=13", "heat the hub to at least170 °C"),
        ("press/?size=40&length=50&hub_outer=80&torque=1500", "No fit stays inside the range"),
        ("bearing/", "Inner ring: interference fit maximum interferenceimax = 30 µm"),
        ("bearing/?bore=35&shaft=k6&load=outer", "Usual for this load: g6, h6. k6 is not among them."),
        ("bearing/", "Housing H7: ES = +30 µm, EI = 0 µm. Outer ring: es = 0"),
        ("bearing/?bore=10&shaft=j5&light=true", "name no class"),
        ("key/", "Key 14 × 9"),
        ("key/", "DIN 6885-1. Czech handbooks may give others"),
        ("key/?diameter=45", "14.00013.957"),
        ("gauge/", "Plug gauge 25 H7 GO side25.000 mm NO-GO side25.021 mm Good"),
        ("gauge/?q=25+g6&go_passes=false&no_go_passes=false", "GO side24.993 mm NO-GO side24.980 mm Rework"),
        ("gauge/?q=25+g6", "no verified table of gauge-makers’ tolerances"),
        ("mate/", "Hole 8 +0.051/+0.025"),
        ("mate/?q=45+%2B0.025/0&feature=hole&min=25&max=75", "44.950 … 44.975 mm best classf7"),
        ("mate/?min=2&max=11.1", "No class lies inside"),
        ("groups/", "when sorted42 … 64 µm unsorted20 … 86 µm"),
        ("groups/?q=30+H8/f8&min=42&max=64", "30 H8/f8 in 3 groups"),
        ("allocate/", "Make the links to IT9"),
        ("allocate/?statistical=true", "Make the links to IT11"),
        ("allocate/?method=equal_tolerance&size1=20&size2=40&size3=17&bought3=120", "Make the links to 90 µm"),
        ("general/?subject=edge&size=2", "±0.2 mm limits of size1.8 … 2.2 mm"),
        ("general/?subject=angle", "permitted deviation±0°30′"),
    ],
)
def test_answers(client, address, answer):
    assert answer in words(client.get(f"/workshop/{address}"))


@pytest.mark.parametrize(
    ("address", "field", "message"),
    [
        ("press/?hub_outer=40", "hub_outer", "must be larger"),
        ("press/?shaft_bore=40", "shaft_bore", "must be smaller"),
        ("press/?q=40+H7/f7", "q", "never has an interference"),
        ("press/?hub_material=wood", "hub_material", "no material “wood”"),
        ("press/?find=fit&torque=5000", "torque", "parts bear only"),
        ("bearing/?bore=501&shaft=k6", "bore", "0.6 to 500 mm"),
        ("bearing/?bore=40&shaft=k6&outer=30&housing=H7", "outer", "larger than the bore"),
        ("key/?diameter=5", "diameter", "over 6 to 500 mm"),
        ("gauge/?q=30+±0.1", "feature", "hole or a shaft"),
        ("mate/?max=11", "max", "Nothing is left"),
        ("groups/?groups=2.5", "groups", "whole number"),
        ("groups/?min=60&max=70", "min", "No number of groups"),
        ("allocate/?closing_tolerance_um=20", "closing_tolerance_um", "less than IT5"),
        ("allocate/?size1=20&size2=&bought2=50", "size2", "size of this bought part"),
        ("allocate/?size1=", "size1", "at least one link"),
        ("general/?subject=edge&size=0.4", "size", "starts at 0.5 mm"),
    ],
)
def test_a_fault_is_at_its_field(client, address, field, message):
    response = client.get(f"/workshop/{address}")
    [(name, [fault])] = response.context["form"].errors.items()
    assert name == field
    assert message in fault
    assert f'id="id_{field}_error"' in response.text


def test_a_fault_among_the_further_inputs_unfolds_them(client):
    assert "<details open>" not in client.get("/workshop/press/?hub_outer=1").text
    assert "<details open>" in client.get("/workshop/press/?friction=2").text


@pytest.mark.parametrize("name", WORKSHOP)
def test_any_mix_of_choices_and_awkward_text_gives_a_result_or_a_fault(name):
    random, opened = Random(name), WORKSHOP[name].form({})
    for _ in range(150):
        query = dict(opened.data)
        for key, field in opened.fields.items():
            if not isinstance(field, ReadField):
                query[key] = str(random.choice(list(field.choices))[0])
        for key in random.sample(list(opened.fields), random.choice([1, 2])):
            query[key] = random.choice([*AWKWARD, "40.000001", "39.999999", "1500", "10000", "3150 H18/u18"])
        form = WORKSHOP[name].form(query)
        assert form.is_valid() == ("found" in form.result), query
        assert not form.non_field_errors(), query


@pytest.mark.parametrize("tool", WORKSHOP.values(), ids=WORKSHOP)
def test_each_tool_is_listed_drawn_worked_and_explained(client, tool):
    address = f"/workshop/{tool.passage}/"
    assert f'href="{address}"' in client.get("/workshop/").text
    page = client.get(address).text
    for part in ("<svg", 'class="steps"', "Where the method stops", f'href="/guide/workshop/#{tool.passage}"'):
        assert part in page
    assert '<a href="/tools/" aria-current="page">' in page


def test_a_links_name_stays_text(client):
    page = client.get("/workshop/allocate/", {"name1": "<b>&", "size1": "5"}).text
    assert "<b>" not in page
    assert "&lt;b&gt;&amp; (5 mm)" in page


def test_a_chosen_fit_leads_to_what_it_carries_in_the_same_joint(client):
    query = link(client.get("/workshop/press/?find=fit").text, "H7/s6<")
    assert "It carries 346.4 N·m" in words(client.get("/workshop/press/" + query))


@pytest.mark.parametrize(
    ("text", "offered"),
    [("40 H7/s6", ["press", "groups"]), ("40 H7/k6", ["groups"]), ("8 m6", ["gauge", "mate"]), ("30 ±0.1", [])],
)
def test_the_calculator_offers_the_tools_that_suit_its_result(client, tables, text, offered):
    addresses = re.findall(r'href="(/workshop/(\w+)/[^"]*)"', related(tables, text))
    assert [name for _address, name in addresses] == offered
    assert all("found" in client.get(unescape(address)).context for address, _name in addresses)


def test_a_list_of_fits_for_a_bought_pin_leads_to_its_mating_part(client):
    response = client.get("/select/?size=8&vmin=10&vmax=41&among=list&fits=F7/m6+G7/m6+E8/m6")
    assert "neither an H hole nor an h shaft: F7/m6, G7/m6, E8/m6" in words(response)
    assert "No fit stays inside" not in response.text
    assert "best classE8" in words(client.get(link(response.text, "Find the mating part for 8 m6")))


@pytest.mark.parametrize(
    ("table", "size", "rows"),
    [
        ("general", "2", ["0.5 – 3 ±0.05 ±0.1 ±0.2 –", "0.5 – 3 ±0.2 ±0.2 ±0.4 ±0.4", "0 – 10 ±1° ±1° ±1°30′ ±3°"]),
        ("general", "401", ["400 – 1000 ±0.3 ±0.8 ±2 ±4", "> 6 ±1 ±1 ±2 ±2", "> 400 ±0°5′ ±0°5′ ±0°10′ ±0°20′"]),
        ("bearings", "35", ["30 – 50 0 −12", "30 – 50 0 −11"]),
        ("keys", "45", ["44 – 50 14 × 9 5.5 +0.2 3.8 +0.2"]),
        ("keys", "6", []),
    ],
)
def test_the_printed_tables_mark_the_row_of_a_size(client, table, size, rows):
    page = client.get("/tables/", {"table": table, "size": size}).text
    marked = re.findall(r'<tr class="marked">(.*?)</tr>', page, re.DOTALL)
    assert [" ".join(unescape(re.sub("<.*?>", " ", row)).split()) for row in marked] == rows
