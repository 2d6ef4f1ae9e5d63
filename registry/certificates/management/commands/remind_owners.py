from datetime import timedelta
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import IntegrityError, transaction
from django.utils import timezone

from registry.accounts.mail import compose
from registry.certificates.models import Certificate, ExpiryReminder
from registry.certificates.validity import validity_on


class Command(BaseCommand):
    help = "Mail each owner whose certificate runs out soon. Each certificate gets one mail, however often this runs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--days", type=int, default=90, help="how far to look ahead (90)")

    def handle(self, *args: Any, days: int, **options: Any) -> None:
        if not 0 <= days <= 3660:
            raise CommandError(f"--days must be from 0 to 3660, not {days}.")
        today, sent, failed = timezone.localdate(), 0, 0
        due = Certificate.objects.latest_per_boat().filter(
            expires_on__range=(today, today + timedelta(days)), reminder=None
        )
        for certificate in due.with_validity().select_related("owner").order_by("expires_on"):
            if not validity_on(certificate, today).is_in_force:
                continue
            if not certificate.owner.email:
                self.stderr.write(f"{certificate.number}: her owner has no email address.")
                continue
            try:
                sent += _remind(certificate)
            except (OSError, ValueError) as error:
                failed += 1
                self.stderr.write(f"{certificate.number}: the mail was not sent ({error}).")
        self.stdout.write(f"Reminders sent: {sent}.")
        if failed:
            raise CommandError(f"{failed} could not be sent. The next run tries them again.")


def _remind(certificate: Certificate) -> bool:
    """Claimed first, so that two runs at once send one mail; and given up again if the mail fails."""
    try:
        with transaction.atomic():
            claim = ExpiryReminder.objects.create(certificate=certificate)
    except IntegrityError:
        return False
    try:
        compose(certificate.owner.email, "expiry", {"certificate": certificate}).send()
    except BaseException:
        claim.delete()
        raise
    return True
