"""The folder that holds the SQLite database and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def prepare(folder: Path) -> Path:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made ({error.strerror}). Name another in MEETBRIEF_DATA."
        ) from error
    return folder.resolve()


def secret_key(folder: Path) -> str:
    """The kept key, made on first use."""
    path = folder / "secret_key"
    if not path.exists():
        # Linking a finished file means that processes which start together all read one whole key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
