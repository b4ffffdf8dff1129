"""The whole journey in a real browser and with a real server, on two different sites."""

from playwright.sync_api import expect

from exercises.models.accounts import User
from exercises.tests.coursework import sign_in_page, submit
from exercises.tests.lti.platform import posting_page
from exercises.tests.lti.visits import administrator, background_round, key_of


def refuse_cookies_in_frames(page):
    controls = {"enableThirdPartyCookieRestriction": True}
    controls |= {"disableThirdPartyCookieMetadata": True, "disableThirdPartyCookieHeuristics": True}
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.setCookieControls", controls)
    return page


def in_new_window(page, address):
    page.goto(address)
    with page.context.expect_page() as opened:
        page.frame_locator("iframe").locator("#in-window").click()
    return opened.value


def test_from_the_link_to_the_mark(tables, open_page, live_server, new_platform, assert_usable):
    moodle = new_platform()
    moodle.enrol("t1", role="Instructor")
    moodle.enrol("s1", "s2")
    admin = sign_in_page(open_page("en"), administrator(), live_server)
    admin.goto("/teach/server/")
    admin.get_by_role("button", name="Make a link for Moodle").click()
    link = admin.locator(".long-link").inner_text()
    assert_usable(admin)
    admin.goto(f"{moodle.url}/manage?link={link}")
    admin.frame_locator("iframe").get_by_role("button", name="Done").click()
    expect(admin).to_have_title("org.imsglobal.lti.close")

    teacher = refuse_cookies_in_frames(open_page("cs"))
    teacher.goto(moodle.page_for(moodle.claims("t1", link=None)))
    teacher.frame_locator("iframe").locator("[value^=library]").first.click()
    expect(teacher.frame_locator("iframe").get_by_text("Content selected")).to_be_visible()
    key = key_of(moodle.items[0])

    student = in_new_window(refuse_cookies_in_frames(open_page("cs")), moodle.page_for(moodle.claims("s1", key=key)))
    expect(student.get_by_role("heading", level=1)).to_contain_text(moodle.items[0]["title"])
    user = User.objects.get(identities__subject="s1")
    assignment = user.classes.get().assignments.get()
    submit(assignment, user)
    background_round()
    assert moodle.grade("s1") == (moodle.items[0]["lineItem"]["scoreMaximum"],) * 2

    window = in_new_window(teacher, moodle.page_for(moodle.claims("t1", key=key)))
    expect(window.locator("[name=go_on]")).to_be_visible()
    assert_usable(window)
    window.click("[name=go_on]")
    window.goto(f"{live_server.url}/teach/classes/{assignment.classroom_id}/platform/")
    expect(window.locator(".needs")).to_contain_text(": 1")
    assert_usable(window)
    assert len(assignment.classroom.register()) == 2


def test_a_refusal_shows_in_the_platforms_frame_and_a_stranger_cannot_frame_it(open_page, live_server, new_platform):
    moodle, stranger = new_platform(), new_platform()
    page = sign_in_page(open_page("en"), administrator(), live_server)
    page.goto("/teach/server/platforms/")
    page.click("[name=make_link]")
    page.goto(f"{moodle.url}/manage?link={page.locator('.long-link').inner_text()}")
    expect(page.frame_locator("iframe").get_by_text("Moodle is connected")).to_be_visible()
    page.goto(moodle.page_for(moodle.claims("s1", link=None)))
    expect(page.frame_locator("iframe").get_by_role("alert")).to_contain_text("Only a teacher")
    fields = moodle.login_fields(moodle.claims("s1"))
    stranger.trouble["activity"] = 200, posting_page(moodle.tool["initiate_login_uri"], fields, "tool")
    with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
        page.goto(f"{stranger.url}/activity")
    expect(page.frame_locator("iframe").locator("#in-window")).to_have_count(0)
    page.errors.clear()
