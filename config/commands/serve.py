from typing import Any

from django.core.management import CommandParser
from django.db import connections
from granian import Granian
from granian.constants import Interfaces

from config.command import ZerolineCommand
from exercises.first_run import first_teacher_path


class Command(ZerolineCommand):
    help = "Prepare the data folder and serve the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=2)

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        print(f"http://{host}:{port}{first_teacher_path() or '/'}", flush=True)
        connections.close_all()
        Granian(
            "config.wsgi:application",
            address=host,
            port=port,
            interface=Interfaces.WSGI,
            workers=workers,
            blocking_threads=4,
        ).serve()
