"""What lets several instances on one PostgreSQL database be one site."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connection

from config.models import SharedKey

_START_UP_LOCK = 0x4D656574  # Any number that no other program on this database uses.


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Instances that start together must not migrate together."""
    try:
        if connection.vendor == "postgresql":
            connection.cursor().execute("SELECT pg_advisory_lock(%s)", [_START_UP_LOCK])
        yield
    finally:
        connection.close()  # Which gives up the lock.


def shared_secret_key() -> str:
    """That of the instance that started first. With keys of their own, each would refuse the others' sessions."""
    return SharedKey.objects.get_or_create(pk=1, defaults={"value": settings.SECRET_KEY})[0].value
