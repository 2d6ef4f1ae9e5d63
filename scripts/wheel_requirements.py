"""Gives the wheel the pins of requirements.txt, without the test runner and what only it needs."""

from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface

_NOT_INSTALLED = ("#", "pytest", "iniconfig", "pluggy", "Pygments")


class Requirements(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        lines = Path(self.root, "requirements.txt").read_text().splitlines()
        metadata["dependencies"] = [line for line in lines if line and not line.startswith(_NOT_INSTALLED)]
