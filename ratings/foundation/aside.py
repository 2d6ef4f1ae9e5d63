"""Heavy work in a process of its own. A worker's threads share one interpreter, so there it would slow every page.

The process ends with the work, which also gives its memory back.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from typing import Any

import django
from django.conf import settings
from django.db import connection
from django.utils import translation

from ratings.foundation import this_site

_MOST_SECONDS = 600
_LOW_PRIORITY = 10


def aside(make: Callable[..., bytes], *arguments: Any, is_urgent: bool = False) -> bytes:
    """What a module's function returns, in the caller's language. It sees only what the database has committed."""
    setting = (this_site.current(), translation.get_language(), connection.settings_dict["NAME"])
    return subprocess.check_output(  # noqa: S603
        [sys.executable, "-P", "-m", __name__, str(0 if is_urgent else _LOW_PRIORITY)],
        input=pickle.dumps((setting, make, arguments)),
        env=os.environ | {"PYTHONPATH": str(settings.BASE_DIR)},
        timeout=_MOST_SECONDS,
    )


def _main() -> None:
    os.nice(int(sys.argv[1]))
    django.setup()
    (site, language, database), make, arguments = pickle.load(sys.stdin.buffer)  # noqa: S301  From `aside` alone.
    connection.settings_dict["NAME"] = database
    this_site.adopt(site)
    with translation.override(language):
        sys.stdout.buffer.write(make(*arguments))


if __name__ == "__main__":
    _main()
