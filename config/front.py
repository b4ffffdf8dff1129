"""The site as `serve` runs it. A request gets one of the few threads only once its whole body has arrived.

A WSGI server reads the body inside the thread and has no time-out for it, so a few phones that leave the Wi-Fi in the
middle of a request would stop it for good. Waiting in an event loop costs nothing.
"""

import asyncio
import io
import sys
import time
from collections.abc import Awaitable, Callable, MutableMapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote_to_bytes

from django.conf import settings

from exercises.views.teach.grading.polling import WAITED_SECONDS

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Reply = tuple[int, list[tuple[bytes, bytes]], bytes]

THREADS = 4  # a thread that waits for the disk or hashes a password lets the others run
TURN_SECONDS = 0.05  # for so long a request has its worker to itself
PATIENCE_SECONDS = 20  # for the next piece of a body, and for all of a small one
SLOWEST_BYTES_A_SECOND = 10_000  # a large upload gets the time that it needs at this rate
SMALL_BYTES = 64 * 1024
ROOM_FOR_LARGE_BYTES = 48 * 1024 * 1024  # in memory at once; small bodies never wait for room
DISCARD_SECONDS = 1


class _Dropped(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


@dataclass
class _Body:
    length: int  # as declared, or else as received
    pieces: list[bytes] = field(default_factory=list)
    held: int = 0


class Front:
    """An ASGI application around a WSGI one."""

    def __init__(self, wsgi: Callable[..., Any], take_turns: bool = True) -> None:
        self._wsgi = wsgi
        self._turn_seconds = TURN_SECONDS if take_turns else 0
        self._first_thread = ThreadPoolExecutor(1, thread_name_prefix="request")
        self._spare_threads = ThreadPoolExecutor(THREADS - 1, thread_name_prefix="spare")
        self._in_first_thread: asyncio.Future[Reply] | None = None
        self._turn = asyncio.Lock()
        self._held = 0

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        declared = dict(scope["headers"]).get(b"content-length", b"")
        body = _Body(int(declared) if declared.isdigit() else 0)
        try:
            if scope["method"] not in ("GET", "HEAD") or body.length:
                await self._read(receive, body)
            status, headers, content = await self._reply(_environ(scope, body))
        except _Dropped as dropped:
            status, headers, content = dropped.status, [], b""
            body.length = -1
        finally:
            self._held -= body.held
        if body.length != body.held:  # the rest of it is still on its way
            headers.append((b"connection", b"close"))
        await send({"type": "http.response.start", "status": status, "headers": headers})
        await send({"type": "http.response.body", "body": content})

    async def _reply(self, environ: dict[str, Any]) -> Reply:
        """Quick requests run one after another, and a slow one lets the next begin beside it.

        Side by side they only take the interpreter from each other, even from the one that holds SQLite's write lock.
        """
        loop, queued_at = asyncio.get_running_loop(), time.monotonic()
        async with self._turn:
            if self._in_first_thread is None or self._in_first_thread.done():
                reply = loop.run_in_executor(self._first_thread, self._answer, environ, queued_at)
                self._in_first_thread = reply
            else:
                reply = loop.run_in_executor(self._spare_threads, self._answer, environ, queued_at)
            await asyncio.wait([reply], timeout=self._turn_seconds)
        return await reply

    async def _read(self, receive: Receive, body: _Body) -> None:
        loop = asyncio.get_running_loop()
        started = loop.time()
        while body.length <= settings.MAX_REQUEST_BYTES:
            allowed_until = started + PATIENCE_SECONDS + body.held / SLOWEST_BYTES_A_SECOND
            try:
                async with asyncio.timeout_at(min(allowed_until, loop.time() + PATIENCE_SECONDS)):
                    message = await receive()
            except TimeoutError:
                raise _Dropped(408) from None
            if message["type"] != "http.request":
                raise _Dropped(400)
            self._keep(body, message.get("body", b""))
            if not message.get("more_body"):
                if body.held < body.length:
                    raise _Dropped(400)  # half a form must not be taken for the whole
                return
        # Too large. The site says so from the length alone.
        body.pieces.clear()
        await _discard(receive)

    def _keep(self, body: _Body, piece: bytes) -> None:
        if body.held + len(piece) > SMALL_BYTES and self._held + len(piece) > ROOM_FOR_LARGE_BYTES:
            raise _Dropped(503)
        body.pieces.append(piece)
        body.held += len(piece)
        body.length = max(body.length, body.held)
        self._held += len(piece)

    def _answer(self, environ: dict[str, Any], queued_at: float) -> Reply:
        environ[WAITED_SECONDS] = time.monotonic() - queued_at
        started: list[Any] = []

        def start_response(status: str, headers: list[tuple[str, str]], exc_info: object = None) -> None:
            started[:] = status, headers

        with closing(self._wsgi(environ, start_response)) as response:
            content = b"".join(response)
        status, headers = started
        encoded = [(name.encode("latin-1"), value.strip().encode("latin-1")) for name, value in headers]
        return int(status[:3]), encoded, content


async def _discard(receive: Receive) -> None:
    """For a moment, because a browser shows no reply while it is still sending."""
    try:
        async with asyncio.timeout(DISCARD_SECONDS):
            while (await receive()).get("more_body"):
                pass
    except TimeoutError:
        pass


def _environ(scope: Message, body: _Body) -> dict[str, Any]:
    environ: dict[str, Any] = {}
    for raw_name, raw_value in scope["headers"]:
        if b"_" in raw_name:
            continue  # X_Forwarded_Proto must not pass for the proxy's X-Forwarded-Proto
        name, value = "HTTP_" + raw_name.decode("latin-1").upper().replace("-", "_"), raw_value.decode("latin-1")
        if name in environ:
            value = environ[name] + ("; " if name == "HTTP_COOKIE" else ",") + value
        environ[name] = value
    environ.pop("HTTP_CONTENT_LENGTH", None)
    return environ | {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "CONTENT_TYPE": environ.pop("HTTP_CONTENT_TYPE", ""),
        "CONTENT_LENGTH": str(body.length),
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": io.BytesIO(b"".join(body.pieces)),
        "wsgi.errors": sys.stderr,
    }
