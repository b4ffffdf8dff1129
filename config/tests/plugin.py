"""Fixtures for every test: the tables, and a real browser that fails a test on any console error."""

import gc
import os
import shutil

import pytest
from hypothesis import settings as hypothesis_settings

from config.tests.installation import Installation

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")

PHONE = {"width": 360, "height": 740}
LAPTOP = {"width": 1280, "height": 800}


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    if not os.environ.get("DATABASE_URL"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("postgres")])
        items[:] = [item for item in items if not item.get_closest_marker("postgres")]
    for item in items:
        fixtures = getattr(item, "fixturenames", ())
        if "browser" in fixtures:
            item.add_marker(pytest.mark.browser)
        if item.get_closest_marker("browser") or {"site", "new_site", "new_sqlite_site"}.intersection(fixtures):
            item.add_marker(pytest.mark.slow)
        if "tables" in fixtures and not item.get_closest_marker("django_db"):
            item.add_marker(pytest.mark.django_db(transaction="live_server" in fixtures))
    return (yield)


def pytest_collection_finish():
    """As in a worker: what is loaded by now stays, and the garbage collector need not go through it."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"No test may be skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _tables_outlast_a_flush():
    """After a test with transactions Django would also empty the standard's tables and its own, and fill them again."""
    from django.apps import apps
    from django.core.management.color import no_style
    from django.db import connection
    from django.test import TransactionTestCase

    def flush(_case):
        models = apps.get_models(include_auto_created=True)
        names = [each._meta.db_table for each in models if each._meta.app_label not in ("fits", "auth", "contenttypes")]
        connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), names))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", flush)
        yield


@pytest.fixture(scope="session", autouse=True)
def _static_files_are_read_once():
    """Each test client builds the middleware anew, which would look at every static file again."""
    from config.static_files import StaticFilesMiddleware

    read, known = StaticFilesMiddleware.get_static_file, {}

    def get_static_file(middleware, path, url, **options):
        if url not in known:
            known[url] = read(middleware, path, url, **options)
        return known[url]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(StaticFilesMiddleware, "get_static_file", get_static_file)
        yield


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active; the next test must not inherit it."""
    from django.utils import translation

    translation.activate("en")


@pytest.fixture(scope="session")
def tables(django_db_setup, django_db_blocker):
    from fits.models import get_tables

    with django_db_blocker.unblock():
        return get_tables()


@pytest.fixture
def same_tasks(monkeypatch):
    """The path deals the same tasks in every run, whatever the server's key and the visitor's cookie."""
    monkeypatch.setattr("exercises.learning.notebooks._secret", lambda owner: owner.split()[0])


@pytest.fixture
def new_site(tmp_path):
    """For real `zeroline` processes, on the database that this run uses. Nothing has ever run in it."""
    with Installation(tmp_path / "data", os.environ.get("DATABASE_URL")) as installation:
        yield installation


@pytest.fixture
def new_sqlite_site(tmp_path):
    with Installation(tmp_path / "sqlite") as installation:
        yield installation


@pytest.fixture(scope="session")
def _migrated(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("migrated") / "data")
    installation.run("calc", "45 H7")
    return installation.database


@pytest.fixture
def sqlite_site(new_sqlite_site, _migrated):
    """Also with no data, but spared the migrations, which take longer than most tests."""
    new_sqlite_site.folder.mkdir(mode=0o700)
    shutil.copy(_migrated, new_sqlite_site.database)
    return new_sqlite_site


@pytest.fixture
def site(request):
    return request.getfixturevalue("new_site" if os.environ.get("DATABASE_URL") else "sqlite_site")


def find_chromium():
    """The headless shell is the same engine without a browser's windows, and much lighter."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, (os.environ.get("ZEROLINE_CHROMIUM", ""), *names))), None)


def launch_chromium(playwright):
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    return playwright.chromium.launch(executable_path=find_chromium(), args=[*quiet, "--disable-gpu"])


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        pytest.skip("Browser tests need Chromium: install it, or name it in ZEROLINE_CHROMIUM.")
    from playwright.sync_api import expect, sync_playwright

    # Playwright runs an event loop in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture
def open_page(browser, live_server):
    """`open_page(language="cs", viewport=PHONE, **context_options)` gives a page with its own cookies.

    A test that provokes errors on purpose checks and clears `page.errors`.
    """
    pages = []

    def open_page(language="cs", viewport=PHONE, **options):
        context = browser.new_context(base_url=live_server.url, locale=language, viewport=viewport, **options)
        page = context.new_page()
        page.errors = []
        page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.context.close()
    assert [error for page in pages for error in page.errors] == []


@pytest.fixture(scope="session")
def assert_usable():
    """`assert_usable(page)`: no axe violation, and nothing wider than the window."""
    from axe_playwright_python.sync_playwright import Axe

    axe = Axe()
    options = {"rules": {"target-size": {"enabled": True}}, "reporter": "no-passes", "preload": False}

    def assert_usable(page):
        results = axe.run(page, options=options)
        assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"
        overflow = page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
        assert overflow <= 0, f"{page.url} is {overflow} px wider than the window"

    return assert_usable


LABEL_FAULTS = """svgs => svgs.flatMap(svg => {
  const frame = svg.getBoundingClientRect();
  const name = svg.querySelector("title").textContent;
  const labels = [...svg.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
  const faults = [];
  labels.forEach(([text, a], index) => {
    if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom)
      faults.push(`${name}: "${text}" is cut off`);
    for (const [other, b] of labels.slice(index + 1))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        faults.push(`${name}: "${text}" overlaps "${other}"`);
  });
  return faults;
})"""


@pytest.fixture
def label_faults(browser):
    """`label_faults(svgs)` lists the labels that overlap or leave their frame, as Chromium lays them out."""
    page = browser.new_page()

    def label_faults(svgs):
        page.set_content("".join(f"<div>{svg}</div>" for svg in svgs))
        assert page.locator("svg").count() == len(svgs)
        return page.eval_on_selector_all("svg", LABEL_FAULTS)

    yield label_faults
    page.close()
