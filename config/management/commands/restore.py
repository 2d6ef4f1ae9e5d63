from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from config.exchange.backup import BackupError, restore_backup


class Command(BaseCommand):
    help = "Load a backup into an empty SQLite or PostgreSQL database, and migrate it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            rows = restore_backup(file)
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.") from error
        except BackupError as error:
            raise CommandError(str(error)) from error
        self.stdout.write(f"{rows} rows are restored.")
