"""How much a file may ask for. Each limit is far above any real song, and is checked before the work it guards."""

from aavartham.model.errors import AavarthamError

TEXT_BYTES = 2_000_000
DOCUMENT_BYTES = 30_000_000
UNZIPPED_BYTES = 20_000_000
TAGS = 600_000
PAGES = 100
SCANNED_PAGES = 30
PIXELS = 40_000_000
COLOUR_PIXELS = 25_000_000
SHEETS = 100
COLUMNS = 512
CELLS = 150_000
PDF_CHARACTERS = 200_000
PDF_PATHS = 5_000
LINES = 150_000
UNITS = 150_000
BEATS = 60_000
NESTING = 32
COMMANDS = 2_000
FRONT_MATTER = 20_000
ALIASES = 20
DIAGNOSTICS = 500
# What repeats and returns may add to a song as written. In a varnam they add about 30 lines.
REPEATED_LINES = 1_000
REPEATED_SWARAS = 15_000
REPEATED_BEATS = 10_000


def check(amount: float, limit: int, what: str, line: int = 0) -> None:
    if amount > limit:
        where = f"line {line}: " if line else ""
        raise AavarthamError(f"{where}too large: more than the limit of {limit:,} {what}")


def check_units(count: int, line: int = 0) -> None:
    check(count, UNITS, "notes, holds and rests", line)


def check_nesting(depth: int, line: int) -> None:
    check(depth, NESTING, "levels of nesting", line)
