"""The rating rules, in plain Python: `RULES["tvf"].rate({"type": "boeier", "LOA": 9.0, ...})`."""

from ratings.rules.rule import Rule
from ratings.rules.tvf.rule import TvfRule

RULES: dict[str, Rule] = {rule.id: rule for rule in (TvfRule(),)}
