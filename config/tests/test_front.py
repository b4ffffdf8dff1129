import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from django.templatetags.static import static

from config import front
from config.static_files import static_url


def serve_all(view, paths, **options):
    """Ask for the paths at once, in this order. `view` gets each path, in the thread that answers."""

    def site(environ, start_response):
        view(environ["PATH_INFO"])
        start_response("200 OK", [])
        return (piece for piece in [b""])

    async def send(_message):
        pass

    async def ask():
        application = front.Front(site, **options)
        scope = {"method": "GET", "headers": [], "query_string": b"", "http_version": "1.1", "scheme": "http"}
        scope |= dict.fromkeys(("server", "client"), ("127.0.0.1", 80))
        await asyncio.gather(*(application(scope | {"raw_path": path.encode()}, None, send) for path in paths))

    with ThreadPoolExecutor() as pool:  # Playwright may have an event loop running in this thread
        pool.submit(asyncio.run, ask()).result()


def test_quick_requests_run_in_order_in_one_thread(monkeypatch):
    monkeypatch.setattr(front, "TURN_SECONDS", 60)
    paths, seen = [f"/{number}" for number in range(20)], []
    serve_all(lambda path: seen.append((path, threading.get_ident())), paths)
    assert seen == [(path, seen[0][1]) for path in paths]


def test_slow_requests_hold_up_no_other():
    done, in_time = threading.Event(), []
    serve_all(lambda path: in_time.append(done.wait(30)) if path == "/slow" else done.set(), [*["/slow"] * 3, "/quick"])
    assert in_time == [True] * 3


def test_without_turns_requests_run_side_by_side(monkeypatch):
    monkeypatch.setattr(front, "TURN_SECONDS", 60)
    all_began, places = threading.Barrier(front.THREADS, timeout=20), []
    serve_all(lambda path: places.append(all_began.wait()), ["/"] * front.THREADS, take_turns=False)
    assert sorted(places) == [0, 1, 2, 3]


def test_only_the_address_that_changes_with_the_files_is_kept_for_good(client, tmp_path):
    assert static("js/sheet.js") == settings.STATIC_URL + "js/sheet.js"
    assert "immutable" in client.get(static("js/sheet.js"))["Cache-Control"]
    assert client.get("/static/js/sheet.js")["Cache-Control"] == "max-age=60, public"
    (tmp_path / "a.js").write_text("1")
    before = static_url(tmp_path, "1.0.0")
    assert static_url(tmp_path, "1.0.1") != before
    (tmp_path / "a.js").write_text("2")
    assert static_url(tmp_path, "1.0.0") != before
