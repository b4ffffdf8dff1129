import re
from html import unescape
from random import Random
from urllib.parse import urlsplit

import pytest
from django.http import QueryDict
from pytest_django.asserts import assertContains, assertNotContains

from exercises.kinds import fit_table
from exercises.kinds.base import Settings
from exercises.kinds.registry import KINDS
from exercises.learning.practice import Practice, practice_address, read_practice
from exercises.marking.mistakes import Mistake
from exercises.tests.every_kind import for_every_kind
from exercises.tests.slips import slipped
from fits.iso286.limits import derive
from fits.iso286.refusal import Refusal

pytestmark = pytest.mark.usefixtures("tables")
THE_SET = "/practice/fit_table/?set=45&seed=1"
THIRD_FIT = "&a-fit3_kind=clearance&a-fit3_extreme_1=75&a-fit3_extreme_2="


def read_address(address):
    parts = urlsplit(address)
    return read_practice(parts.path.split("/")[2], QueryDict(parts.query))


def test_every_link_of_the_start_page_opens_a_task(client, django_assert_num_queries, monkeypatch):
    monkeypatch.setattr("exercises.access.middleware.closure_for", lambda student: None)
    with django_assert_num_queries(0):
        page = client.get("/practice/").text
        links = set(map(unescape, re.findall(r'href="(/practice/\w+/[^"]*)"', page)))
        assert {THE_SET, "/practice/fit_table/?set=like45", *(f"/practice/{slug}/" for slug in KINDS)} <= links
        for link in links:
            assertContains(client.get(link, follow=True), 'id="answers"')


def test_an_address_without_a_seed_leads_to_one_that_can_be_shared(client):
    address = client.get("/practice/fit_table/?count=2&min_size_mm=4&fits=H7-f7,+H7/k6").url
    assert re.fullmatch(r"/practice/fit_table/\?count=2&fits=H7/f7\+H7/k6&seed=\d+", address)
    assert client.get(address).text == client.get(address).text


@pytest.mark.parametrize(
    "settings",
    [
        fit_table.THE_45_MM_SET,
        Settings(count=2, sizes_mm=("6.35", "20"), fits=("F7/h6", "H7/s6"), basis="any", models=1),
        Settings(count=6, focus="wrong_pair"),
    ],
)
def test_an_address_holds_the_whole_task(settings):
    practice = Practice(fit_table.KIND, settings, "7")
    assert read_address(practice.address) == practice


def test_only_a_fit_that_was_tried_shows_its_working(client):
    response = client.get(THE_SET + THIRD_FIT + "25&show=marks")
    assertContains(response, "Worked solution", count=1)
    assertContains(response, "data-zero-line", count=1 + 3)  # with those of the models
    assertContains(response, "45.025 − 44.950")
    assertContains(response, "Still to answer: 21.")


def test_a_wrong_value_gets_its_hint_and_a_task_for_it_but_not_the_key(client):
    response = client.get(THE_SET + THIRD_FIT + "0,025&show=marks", headers={"HX-Request": "true"})
    assertContains(response, "a thousand micrometres")
    assertContains(response, "/practice/fit_table/?focus=wrong_unit")
    assertNotContains(response, "Right answer")
    assertNotContains(response, "<html")


def test_an_unreadable_value_reveals_nothing_and_stays_as_typed(client):
    response = client.get(THE_SET + "&a-fit3_extreme_1=<b>7&show=marks")
    assertContains(response, 'value="&lt;b&gt;7"')
    assertContains(response, "“&lt;b&gt;7” is not a number.")
    assertNotContains(response, "Worked solution")


def test_the_solution_on_request(client):
    response = client.get(THE_SET + "&show=solution", headers={"Accept-Language": "cs"})
    assertContains(response, "<strong>vmax = 400 µm</strong>")
    assertContains(response, "data-zero-line", count=8 + 3)


def test_the_same_task_can_be_printed(client):
    link = re.search(r'href="(/practice/fit_table/paper/[^"]*)"', client.get(THE_SET).text)[1]
    assertContains(client.get(unescape(link)), "H11/d11")


@pytest.mark.parametrize(("public_url", "codes"), [("https://fits.example", 1), ("http://localhost:8000", 0)])
def test_the_projector_shows_a_qr_code_that_phones_can_reach(client, settings, public_url, codes):
    settings.PUBLIC_URL = public_url
    response = client.get("/practice/fit_table/code/?set=45&seed=1")
    assertContains(response, "/practice/fit_table/?set=45&amp;seed=1</code>")
    assertContains(response, 'class="qr-code"', count=codes)
    assert client.get("/practice/fit_table/code/?count=0").url == "/practice/fit_table/?count=0"


def test_a_finished_drawing_is_laid_over_the_right_one_even_when_wrong(client):
    def grid(query):
        page = client.get(f"/practice/draw_fit/?seed=1&a-fit1_kind=clearance&{query}").text
        return re.search(r'<div class="figure">.*?</svg>', page, re.DOTALL)[0]

    edges = [f"a-fit1_{side}_{edge}" for side in ("hole", "shaft") for edge in ("upper_um=3", "lower_um=1")]
    whole, partial = "&".join(edges), "&".join(edges[1:])
    assert grid(whole + "&show=marks") == grid(whole + "&show=solution") != grid(whole)
    assert grid(partial + "&show=marks") == grid(partial)


def test_after_the_45_mm_set_comes_another_diameter(client):
    assertContains(client.get(THE_SET), 'href="/practice/fit_table/?set=like45"')


@pytest.mark.parametrize(
    ("query", "reason"),
    [("count=13", "less than or equal to 12"), ("seed=" + "1" * 21, "at most 20"), ("seed=a+b", "at most 20")],
)
def test_bad_settings_are_told(client, query, reason):
    assertContains(client.get("/practice/fit_table/?" + query), reason)
    with pytest.raises(Refusal, match=reason):
        read_practice("fit_table", QueryDict(query))


@pytest.mark.parametrize("address", ["nothing/", "fit_table/?focus=nothing", "fit_table/?set=46", "fit_steps/?set=45"])
def test_what_does_not_exist_is_not_found(client, address):
    assert client.get("/practice/" + address).status_code == 404


def with_delta(tables, size):
    return derive(tables, size.nominal_mm, size.tolerance_class).delta_um > 0


INVITES = {
    "wrong_row": lambda tables, sizes: {size.nominal_mm for size in sizes} <= {6, 10, 18, 30, 50, 80, 120, 180, 250},
    "wrong_grade": lambda tables, sizes: len({(size.nominal_mm, size.tolerance_class.letter) for size in sizes}) == 1,
    "wrong_unit": lambda tables, sizes: all(
        any(edge and not 10 <= abs(edge) < 100 for edge in (size.upper_um, size.lower_um)) for size in sizes
    ),
    "wrong_sign": lambda tables, sizes: all(size.lower_um < 0 for size in sizes),
    "swapped_limits": lambda tables, sizes: all(size.upper_um < 0 for size in sizes),
    "swapped_feature": lambda tables, sizes: str(sizes[0].tolerance_class).swapcase() == str(sizes[1].tolerance_class),
    "wrong_pair": lambda tables, sizes: len(sizes) == 6,
    "missing_delta": lambda tables, sizes: all(with_delta(tables, size) for size in sizes),
    "delta_subtracted": lambda tables, sizes: all(with_delta(tables, size) for size in sizes),
    "wrong_side": lambda tables, sizes: all(size.upper_um and size.lower_um for size in sizes),
    "symmetric_zone": lambda tables, sizes: {size.tolerance_class.letter.lower() for size in sizes} == {"h", "js"},
    "zero_clearance": lambda tables, sizes: any(size.tolerance_class.letter == "h" for size in sizes),
}


@pytest.mark.parametrize("mistake", INVITES)
def test_each_mistake_has_a_task_that_invites_it(tables, mistake):
    kind, settings, _seed = read_address(practice_address(mistake) + "&seed=1")
    for seed in range(30):
        assert INVITES[mistake](tables, kind.task(tables, kind.variant(tables, seed, settings)["data"]).lookups)


@pytest.mark.parametrize("mistake", Mistake)
def test_each_mistake_can_be_made_in_its_task(tables, mistake):
    kind, settings, _seed = read_address(practice_address(mistake) + "&seed=1")
    made = set()
    for seed in range(12):
        data = kind.variant(tables, seed, settings)["data"]
        made |= {name for name, _answers in slipped(tables, kind, data, kind.task(tables, data), Random(seed))}
    assert mistake in made


@for_every_kind()
def test_a_mistake_is_practised_in_the_kind_and_at_the_level_where_it_was_made(tables, kind, chosen):
    for mistake in Mistake:
        found, settings, _seed = read_address(practice_address(mistake, kind.slug, chosen.level) + "&seed=1")
        assert (found, settings.level, settings.focus) == (kind, chosen.level, mistake)
        assert kind.task(tables, kind.variant(tables, 1, settings)["data"]).groups


def test_practice_rounds_its_percentage_as_assignments_do(client):
    answers = "&a-fit1_kind=clearance&a-fit1_extreme_1=75&a-fit1_extreme_2=888&show=marks"
    assertContains(client.get("/practice/fit_table/?count=1&sizes_mm=45&fits=H7/f7&seed=1" + answers), "67&nbsp;%")
