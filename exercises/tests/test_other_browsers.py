"""A student's journeys in Firefox and WebKit, and in a Chromium that is made to lack what older browsers lack."""

import pytest
from playwright.sync_api import expect

from config.tests.other_browsers import firefox, webkit
from exercises.kinds.base import Settings
from exercises.models.attempts import Attempt
from exercises.services.attempting import start
from exercises.tests.coursework import first_work, new_assignment, new_class, sign_in_page
from exercises.tests.people import PASSWORD

TASKS = [
    ("fit_table", Settings(sizes_mm=("45",), fits=("H7/k6",)), 3),
    ("draw_fit", Settings(level=2, sizes_mm=("45",), fits=("H7/f7",)), 5),
]


@pytest.mark.browser
@pytest.mark.parametrize("engine", [firefox, webkit])
def test_calculate_join_answer_draw_and_hand_in(tables, live_server, tmp_path, engine):
    assignment = new_assignment(new_class(0), TASKS)
    table, drawing = (f"[name={setup.prefix}fit1_" for setup in assignment.tasks.all())
    with engine(tmp_path) as student:
        student.open(live_server.url + "/language/en/")
        student.find("#q").clear()
        student.type("#q", "25 H7/s6")
        student.sees("48 µm", "#result")

        student.open(f"{live_server.url}/join/{assignment.classroom.join_code}/")
        for name, text in (("given_name", "Jan"), ("family_name", "Novak")):
            student.type(f"[name={name}]", text)
        for name in ("password", "password_again"):
            student.type(f"[name={name}]", PASSWORD)
        student.click("main button.primary")
        student.click(".work-entry a")
        student.sees("Attempts left")
        student.click("main button.primary")

        student.click(table + "kind][value=transition]")
        student.sees("Maximum interference", "#answers")
        student.type(table + "extreme_1]", "23")
        student.type(table + "extreme_2]", "18")
        student.sees("Saved", "#save-status")
        assert sorted(Attempt.objects.get().answers.values()) == ["18", "23", "transition"]

        student.run("document.querySelector('#question-strip').lastChild.click()")  # a narrow window needs it
        student.drag("[data-grip=shaft-lower] .own-tab", 40)
        assert student.run(f"return document.querySelector('{drawing}shaft_lower_um]').value").startswith("−")
        for name, text in {"hole_upper": "25", "hole_lower": "0", "shaft_upper": "-25", "shaft_lower": "-50"}.items():
            student.find(f"{drawing}{name}_um]").clear()
            student.type(f"{drawing}{name}_um]", text)
        student.click(drawing + "kind][value=clearance]")
        student.click("button[value=complete]")
        student.sees("8 / 8", ".figures")
        assert student.run("return document.documentElement.scrollWidth <= window.innerWidth")


AS_AN_OLD_BROWSER = """
for (const owner of [Document, Element]) {
  for (const name of ["querySelector", "querySelectorAll"]) {
    const real = owner.prototype[name];
    owner.prototype[name] = function (selector) { return real.call(this, selector.replace(":has(", ":unknown(")); };
  }
}
CSS.supports = () => false;
delete SubmitEvent.prototype.submitter;
"""


def test_the_sheet_works_without_has_dvh_or_a_submitter(tables, live_server, open_page):
    attempt = start(first_work(new_assignment(tasks=TASKS)))
    page = sign_in_page(open_page("en"), attempt.student, live_server)
    page.add_init_script(AS_AN_OLD_BROWSER)

    def without_them(route):
        css = route.fetch().text().replace(":has(", ":unknown(").replace("dvh", "unknown")
        route.fulfill(body=css, content_type="text/css")

    page.route("**/zeroline.css", without_them)
    page.goto(f"/learn/attempts/{attempt.pk}/")
    label = page.locator("label[for$=extreme_2]")
    expect(label).to_have_text("Second extreme (µm)", use_inner_text=True)
    page.locator("[value=transition]").first.check()
    expect(label).to_have_text("Maximum interference imax (µm)", use_inner_text=True)
    page.get_by_role("button", name="Next question").click()
    page.get_by_role("button", name="Up by 1 µm").click()
    expect(page.locator("[name$=hole_upper_um]")).not_to_have_value("")
    page.get_by_role("button", name="Hand in", exact=True).click()
    page.get_by_role("button", name="Hand in anyway").click()
    expect(page.locator(".figures")).to_be_visible()
    page.errors[:] = [error for error in page.errors if "422" not in error]
