from typing import Any

from django.core.management import BaseCommand, CommandError

from config.demo import database_is_empty, load_demo


class Command(BaseCommand):
    help = "Load a fictional example fleet into an empty database, and print a login for each role."

    def handle(self, *args: Any, **options: Any) -> None:
        if not database_is_empty():
            raise CommandError("The database is in use. The example fleet is only loaded into an empty one.")
        self.stdout.write("Loading the fictional example fleet and rendering its certificates...")
        self.stdout.flush()
        logins = load_demo()
        self.stdout.write(f"\n{'Role':16}{'Login':12}Password (shown only now)")
        for login in logins:
            self.stdout.write(f"{login.role:16}{login.username:12}{login.password}")
        self.stdout.write("\n")
