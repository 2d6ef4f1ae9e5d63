import os
import socket
import sys
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import OperationalError, connection

from config import workers as worker_hooks
from config.demo import database_is_empty
from config.instances import one_at_a_time, shared_secret_key
from ratings.foundation.documents import forget_documents
from registry.accounts.models import User

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Migrate the database and serve the site on 127.0.0.1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--demo", action="store_true", help="load the example fleet if the database is empty")
        parser.add_argument("--workers", type=int, default=2, choices=range(1, 33), metavar="N", help="processes")
        parser.add_argument(
            "--committee-port", type=int, metavar="PORT", help="a second port, with one more process for it alone"
        )

    def handle(
        self, *args: Any, port: int, demo: bool, workers: int = 2, committee_port: int | None = None, **options: Any
    ) -> None:
        _check_port(port, "--port or PORT")
        if committee_port == port:
            raise CommandError("The committees need another port than the rest of the site.")
        if committee_port is not None:
            _check_port(committee_port, "--committee-port")
        if not os.environ.get("MEETBRIEF_URL"):
            os.environ["MEETBRIEF_URL"] = settings.SITE_URL = f"http://{HOST}:{port}"
        os.environ.setdefault("PYTHONUNBUFFERED", "1")  # Mail that goes to the console should show at once.
        try:
            with one_at_a_time():
                self._prepare(port, demo)
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {error}") from error
        self.stdout.write(f"Data folder: {settings.DATA_DIR}")
        self.stdout.write(f"Meetbrief is at http://{HOST}:{port}/ (Ctrl-C stops it)")
        self.stdout.flush()
        # A fresh process, since forking one that has loaded Pango is unsafe on macOS.
        gunicorn = [sys.executable, "-m", "gunicorn", "config.wsgi", "--bind", f"{HOST}:{port}"]
        if committee_port:
            gunicorn += ["--bind", f"{HOST}:{committee_port}", "--config", worker_hooks.__file__]
            workers += 1
        gunicorn += ["--pythonpath", str(settings.BASE_DIR), "--workers", str(workers), "--threads", "4"]
        gunicorn += ["--log-level", "warning", "--graceful-timeout", "5", "--no-control-socket"]
        gunicorn += ["--limit-request-line", "8190"]  # A calculator's address holds a whole form.
        os.execv(sys.executable, gunicorn)  # noqa: S606

    def _prepare(self, port: int, demo: bool) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        forget_documents()  # Another release, or a new font, may draw them otherwise.
        if connection.vendor == "postgresql" and not os.environ.get("MEETBRIEF_SECRET_KEY"):
            os.environ["MEETBRIEF_SECRET_KEY"] = settings.SECRET_KEY = shared_secret_key()
        command = "meetbrief" if settings.IS_INSTALLED else ".venv/bin/python manage.py"
        if demo and database_is_empty():
            call_command("load_demo")
        elif User.objects.exists():
            self.stdout.write(f"Lost a password? Set a new one: {command} changepassword LOGIN")
        elif settings.IS_BEHIND_PROXY:
            self.stdout.write(f"The site is empty. Create its first administrator: {command} createsuperuser")
        else:
            self.stdout.write(f"The site is empty. Create its first administrator at http://{HOST}:{port}/setup/")


def _check_port(port: int, option: str) -> None:
    if not 1 <= port <= 65535:
        raise CommandError(f"The port must be from 1 to 65535, not {port}.")
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            raise CommandError(
                f"Port {port} cannot be used ({error.strerror}). Choose another with {option}."
            ) from error
