import os
import socket
import sys
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser, call_command
from django.db import connections
from django.utils.translation import gettext as _
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from config.addresses import EVERY_ADDRESS, network_hosts, url
from config.command import ZerolineCommand
from exercises.access.first_run import first_teacher_path

MAX_WORKERS = 64
THREADS = 4  # a thread that waits for the disk or hashes a password lets the others run
CONNECTIONS = 4096  # a worker's; every open page keeps one between its requests


class Command(ZerolineCommand):
    help = "Prepare the data folder and serve the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets in phones on the same network")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=1 if sys.platform == "win32" else 2, help="one a core")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        if not 1 <= workers <= MAX_WORKERS:
            raise CommandError(_("--workers must be from 1 to %(limit)d.") % {"limit": MAX_WORKERS})
        host = "127.0.0.1" if host == "localhost" else host
        check_address(host, port)
        call_command("clearsessions")
        self.announce(host, port)
        connections.close_all()  # a connection must not be inherited by the workers
        allow_many_connections()
        Granian(
            "config.wsgi:application",
            address=host,
            port=port,
            interface=Interfaces.WSGI,
            workers=workers,
            blocking_threads=THREADS,
            backlog=CONNECTIONS,
            backpressure=CONNECTIONS,
            websockets=False,
            respawn_failed_workers=True,
            workers_kill_timeout=5,
            log_level=LogLevels.error,
        ).serve()

    def announce(self, host: str, port: int) -> None:
        address = settings.PUBLIC_URL or url("127.0.0.1" if host in EVERY_ADDRESS else host, port)
        lines = [_("Zeroline is at %(address)s/ (Ctrl+C stops it).") % {"address": address}]
        if not settings.PUBLIC_URL:
            for_phones = [url(found, port) for found in network_hosts(host)]
            lines += [_("Phones on the same network open %(address)s/") % {"address": found} for found in for_phones]
            if for_phones:
                # Workers are forked on some systems and started afresh on others.
                settings.LAN_URL = os.environ["ZEROLINE_LAN_URL"] = for_phones[0]
            elif host in EVERY_ADDRESS:
                lines.append(_("This computer is on no network, so phones cannot reach it."))
            else:
                lines.append(_("Only this computer can open it. To let phones in: zeroline serve --host 0.0.0.0"))
        lines.append(_("Data folder: %(folder)s") % {"folder": settings.DATA_DIR})
        if path := first_teacher_path():
            lines += ["", _("To create the first teacher’s account, open this one-time link:"), address + path]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def check_address(host: str, port: int) -> None:
    """Granian would share a taken port with whatever holds it, and half the requests would go there."""
    if not 1 <= port <= 65535:
        raise CommandError(_("--port must be from 1 to 65535."))
    try:
        family = socket.AF_INET6 if ip_address(host).version == 6 else socket.AF_INET
    except ValueError:
        raise CommandError(_("--host must be an address of this computer, such as 127.0.0.1 or 0.0.0.0.")) from None
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        message = _(
            "%(address)s cannot be used: %(cause)s. If Zeroline is not running there already, try another --port."
        )
        raise CommandError(message % {"address": url(host, port), "cause": os.strerror(error.errno or 0)}) from error


def allow_many_connections() -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 2 * CONNECTIONS if hard == resource.RLIM_INFINITY else min(2 * CONNECTIONS, hard)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
