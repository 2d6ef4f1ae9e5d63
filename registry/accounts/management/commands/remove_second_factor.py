from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django_otp.plugins.otp_totp.models import TOTPDevice


class Command(BaseCommand):
    help = "Remove the second factor of someone who has lost their phone, so that they can set up another."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("login")

    def handle(self, *args: Any, login: str, **options: Any) -> None:
        if not TOTPDevice.objects.filter(user__username=login).delete()[0]:
            raise CommandError(f"There is no login {login} with a second factor.")
        self.stdout.write("Removed.")
