import re
from html import unescape
from random import Random

import pytest
from django.template.loader import render_to_string
from django.utils.html import strip_tags

from fits.forms.base import ReadField
from fits.iso286 import notation, terms
from fits.views.guide import PAGES
from fits.views.related import related_context
from fits.views.tools import TOOLS

pytestmark = pytest.mark.usefixtures("tables")

CHAIN = "/chain/?name1=B&size1=20+±0.1&name2=A&size2=23+f9&direction2=-1&find=unknown&unknown_direction=1&min=0"


def plain_text(html):
    return " ".join(unescape(strip_tags(html)).split())


def words(response):
    assert response.status_code == 200
    return plain_text(response.text)


def related(tables, text):
    return render_to_string("fits/related.html", related_context(tables, notation.read(tables, text).subject))


@pytest.mark.parametrize(
    ("address", "answer"),
    [
        ("/select/", "The best choice: 40 H8/f7"),
        ("/select/?size=10&vmin=0,012&vmax=0,063&unit=mm", "The best choice: 10 H8/f8"),
        ("/select/?size=10&vmin=12+µm&vmax=63um&unit=mm", "The best choice: 10 H8/f8"),
        ("/select/?size=10&pmin=4&pmax=37", "The best choice: 10 H7/r7"),
        ("/select/?size=10&kind=transition&vmin=rubbish&vmax=18&pmax=31&fits=rubbish", "The best choice: 10 H8/m8"),
        ("/select/?size=10&min=-37&max=-4&basis=hole", "The best choice: 10 H7/r7"),
        ("/select/?size=45&vmin=0&vmax=30&among=list&fits=H7/h6", "It reaches 11 µm outside"),
        ("/select/?among=list&fits=F7/h6", "of the other basis system: F7/h6. Choose “either basis”"),
        ("/select/?size=10&among=list&fits=H7/t6", "not defined at this size: H7/t6."),
        ("/select/?vmin=0.024&vmax=0.092", "If you typed millimetres"),
        ("/recommended/?size=10", "H7/t6not defined at this size"),
        ("/compare/?size=10&fits=H7+with+s6+t6", "H7/t6 is left out. t is defined over 24 mm."),
        ("/letters/?size=64", "f7−30−60clearance fit"),
        (CHAIN + "&max=0,5", "X = 3 +0.328/+0.080"),
        ("/chain/", "6.920 … 7.272 mm"),
        ("/chain/?size1=5+h9&size7=5+H9&direction7=-1", "At worst the gap is negative"),
        ("/chain/?size1=30&size2=20.1/19.9&direction2=-1", "9.900 … 10.100 mm"),
        ("/chain/?size1=30&size2=20+±0&direction2=-1", "it was taken as exactly 30 mm"),
        ("/chain/?size1=30&find=unknown&unknown_direction=-1&min=0.1&max=0.3", "X = 30 −0.1/−0.3"),
        ("/inspect/?q=hole+25.021/25.000&measured=25.03", "The hole is 0.009 mm too large"),
        ("/service/", "The kind of fit changes: interference fit at 20 °C, transition fit at work."),
        ("/service/?topic=assembly&q=45+H7/s7&hole_temperature=rubbish", "heat the hub to at least146 °C"),
        ("/service/?topic=assembly&q=45+H7/f7", "No heating is needed"),
        ("/service/?topic=scatter", "with interference62.8 %"),
        ("/inspect/", "The shaft is 0.007 mm too large"),
        ("/inspect/?q=45+H7", "Type the size that you measured"),
        ("/inspect/?q=45+H7&measured=0.012", "not its deviation"),
    ],
)
def test_answers(client, address, answer):
    assert answer in words(client.get(address))


@pytest.mark.parametrize(
    ("address", "field", "message"),
    [
        ("/select/?vmin=63&vmax=12", "vmin", "above the maximum"),
        ("/select/?among=list&fits=H7/q6", "fits", "no letter"),
        ("/recommended/?size=0.001&family=h5", "size", "smallest size"),
        ("/letters/?size=1&grade=14", "grade", "not used for sizes"),
        ("/service/?shaft_material=wood", "shaft_material", "no material “wood”"),
        ("/inspect/?q=30+±0.1&measured=30", "feature", "hole or a shaft"),
        (CHAIN + "&max=0.2", "max", "0.052 mm more"),
        (CHAIN + "&max=0.5&size3=5+q7", "size3", "no letter"),
        (CHAIN + "&max=0.5&unknown=A", "unknown", "named A already"),
        (CHAIN + "&max=0.5&name3=C", "size3", "clear its name"),
        ("/chain/?" + "&".join(f"size{row}=1+h7" for row in range(1, 52)), "size1", "at most 50 links"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_is_at_its_field_and_the_typing_stays(client, address, field, message):
    response = client.get(address)
    [(name, [fault])] = response.context["form"].errors.items()
    assert name == field
    assert message in fault
    assert f'id="id_{field}_error"' in response.text
    assert response.wsgi_request.GET.get(field, "") in str(response.context["form"][field])


AWKWARD = ["", "0", "-1", "0.000001", "0.5", "3150", "999999999", "\0", "1 h01", "0.01 H01/h01", "99999 ±9", "H7/f7"]


@pytest.mark.parametrize("name", TOOLS)
def test_any_mix_of_choices_and_awkward_text_gives_a_result_or_a_fault(name):
    random, opened = Random(name), TOOLS[name].form({})
    for _ in range(60):
        query = dict(opened.data)
        for key, field in opened.fields.items():
            if not isinstance(field, ReadField):
                query[key] = str(random.choice(field.choices)[0])
        query[random.choice(list(opened.fields))] = random.choice(AWKWARD)
        form = TOOLS[name].form(query)
        assert form.is_valid() == bool(form.result), query
        assert not form.non_field_errors(), query


@pytest.mark.parametrize("address", ["/select/", "/service/?topic=assembly", "/service/?topic=scatter", "/inspect/"])
def test_the_czech_working_has_no_english_in_it(client, address):
    text = words(client.get(address, headers={"Accept-Language": "cs"}))
    assert "µm" in text
    assert not re.findall(r"\b(met|mean|size|clearance|interference)\b", text)


def test_a_links_name_stays_text(client):
    page = client.get("/chain/", {"name1": "<b>&", "size1": "5 h9"}).text
    assert "<b>" not in page
    assert "&lt;b&gt;&amp; = 5 h9</text>" in page


@pytest.mark.parametrize("text", ["45 H7/k6", "45,5 S7", "45 H7 | 45 +0.05/+0.03", "30 ±0.1", "600 js7 Ⓔ"])
def test_a_result_leads_on_to_pages_that_answer(client, tables, text):
    section = related(tables, text)
    nominal = f"{notation.read(tables, text).subject.nominal_mm}"
    for address in map(unescape, re.findall(r'href="([^"]+)"', section)):
        page = client.get(address).text
        assert nominal in page
        assert "errorlist" not in page, address
        assert ("<mark>" in page) == address.startswith("/tables/"), address


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("45 H7/g6", "Recommended by ISO 286-1. Close running"),
        ("45 H7/g6", "G7/h6. Its extremes are the same."),
        ("45 H7/f7", "Common in handbooks, but not in the 2010 list"),
        ("45 H9/k9", "Not among the recommended fits"),
        ("45 H7/s7", "S7/h7. Its extremes differ: imax = 59 µm, imin = 9 µm."),
        ("45 H9/k9", "K9/h9, is not defined"),
    ],
)
def test_a_result_says_where_its_fit_stands(tables, text, sentence):
    assert sentence in plain_text(related(tables, text))


def test_the_guide_explains_every_term(client):
    ids = re.findall(r'<dt id="(\w+)"', client.get("/guide/terms/").text)
    assert {*terms.QUANTITIES, "grade", "fundamental", "zero_line"} <= set(ids)


@pytest.mark.parametrize("slug", PAGES)
def test_each_page_of_the_guide_is_listed_and_drawn(client, slug):
    assert f'href="/guide/{slug}/"' in client.get("/guide/").text
    assert "<svg" in client.get(f"/guide/{slug}/").text


def test_the_guides_examples(client):
    assert "<mark>35</mark>" in client.get("/guide/designation/").text
    heat = words(client.get("/guide/heat/"))
    assert all(value in heat for value in ("+48.6 µm", "+32.4 µm", "91.2 µm", "220 °C"))  # 108 µm / (12 · 45) = 200 K
    assert "shaft30.1 mm29.9 mm" in words(client.get("/guide/material/"))
    address = re.search(r'href="(/chain/\?[^"]+)"', client.get("/guide/chains/").text)[1]
    assert "X = 3 +0,328/+0,080" in words(client.get(unescape(address), headers={"Accept-Language": "cs"}))
    assert client.get("/guide/nothing/").status_code == 404
