"""`make bench`, or `make bench ONLY=slips`. Prints its figures; docs/ holds them with their method."""

import importlib
import os
import sys

import django

BENCHMARKS = ["slips", "scaling", "issuing", "scoring", "races", "waiting", "importing"]
BENCHMARKS += ["serving", "slow_work", "regatta_day"]

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
for name in sys.argv[1:] or BENCHMARKS:
    if name not in BENCHMARKS:
        sys.exit(f"Choose from: {', '.join(BENCHMARKS)}.")
    print(f"\n## {name}\n", flush=True)
    importlib.import_module(f"tests.benchmarks.{name}").main()
