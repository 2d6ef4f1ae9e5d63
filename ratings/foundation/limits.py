"""How large a file may be. All are far above real use; docs/data.md states them."""

LARGEST_FILE_MB = 50
LARGEST_UNPACKED_MB = 100
MOST_ROWS = 250_000
MOST_COLUMNS = 500
MOST_CELLS = 10_000_000
MOST_RACES, MOST_SCORES = 400, 100_000  # In a Sailwave file.
