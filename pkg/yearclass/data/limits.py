"""The largest inputs that are accepted: well above real use, and refused quickly past that."""

MAX_FILE_BYTES = 200_000_000
"""One input file, and what a workbook unpacks to."""

MAX_CELLS = 20_000_000
"""Rows times columns of one table."""

MAX_YEARS = 500
MAX_AGE = 300
MAX_BINS = 1_000
MAX_INCLUDE_DEPTH = 20

MAX_TITLE_ROWS = 100
"""Rows that may stand above a table's header."""
