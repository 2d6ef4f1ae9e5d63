"""For a `JSONField` of megabytes. The standard library takes as long to write a season's results as scoring it does."""

import json
from typing import Any

import orjson


class QuickEncoder(json.JSONEncoder):
    """What orjson refuses, such as a key that is a number, is left to the standard library."""

    def encode(self, o: Any) -> str:
        try:
            return orjson.dumps(o).decode()
        except orjson.JSONEncodeError:
            return super().encode(o)


class QuickDecoder(json.JSONDecoder):
    def decode(self, s: str, *args: Any) -> Any:
        try:
            return orjson.loads(s)
        except orjson.JSONDecodeError:
            return super().decode(s, *args)
