"""A worker's threads, for tests in which requests really overlap."""

import time
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

PATIENCE = 60  # Seconds after which a test that hangs fails. No test that passes waits for it.


class Worker(ThreadPoolExecutor):
    """Four threads, as `serve` gives each worker."""

    def __init__(self):
        super().__init__(4)

    def submit(self, work, *arguments, **options):
        def then_disconnect():
            try:
                return work(*arguments, **options)
            finally:
                connection.close()

        return super().submit(then_disconnect)

    def answer(self, work, *arguments, **options):
        return self.submit(work, *arguments, **options).result(PATIENCE)


def until(is_so):
    deadline = time.monotonic() + PATIENCE
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.01)
