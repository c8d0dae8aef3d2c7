"""Which rows of a file hold data, and which are the header above them."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import groupby
from numbers import Real
from typing import Any

Row = Sequence[Any]
SEARCHED_LINES = 400
HEADER_LINES = 3  # A logger writes names, units and kinds of average, each on a line.
_VALUE = re.compile(
    r"(?i)[-+−']?[.,]?\d[\d.,:/ +TZ-]*([ap]m|utc)?|.*\b[a-z]{3,9}\b.*\b\d{4}\b.{,15}"
)
_DAY_AND_MONTH = re.compile(r"(?i)\d\d?[ -][a-z]{3,9}([ -]\d\d)?|[a-z]{3,9}\.? \d\d?")


def _is_value(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, Real | date)
    return len(cell) < 50 and bool(_VALUE.fullmatch(cell) or _DAY_AND_MONTH.fullmatch(cell))


def holds_values(row: Row) -> bool:
    """A row of data may have a date alone, but a line that was not split is no row."""
    cells = [cell for cell in row if cell is not None]
    if any(re.match(r"(?i)(date|year)\b", str(cell)) for cell in cells):
        return False  # Other headings may be numbers, such as those of sensors.
    if len(row) < 2:
        return False
    values = sum(map(_is_value, cells))
    if values == 1:
        return _is_value(row[0]) and len(row) < 9
    return values >= 2 and values >= len(cells) / 4


def longest_run(rows: Sequence[Row]) -> list[int]:
    """The places of the most rows of data that follow each other, empty rows aside."""
    filled = [place for place, row in enumerate(rows) if filled_width(row)]
    groups = groupby(filled, lambda place: holds_values(rows[place]))
    runs = [list(run) for is_data, run in groups if is_data]
    if not runs:
        return []
    longest = max(runs, key=len)

    # A remark within the table breaks it into runs. A block about the site is short, or narrower.
    earlier_runs = runs[: runs.index(longest)]
    for run in reversed(earlier_runs):
        end = run[-1]
        start = longest[0]
        between = [place for place in filled if end < place < start]
        width = filled_width(rows[start])
        is_alike = len(run) > 2 and filled_width(rows[end]) == width
        is_brief = all(filled_width(rows[place]) < width for place in between)
        if len(between) > HEADER_LINES or not (is_alike or is_brief):
            break
        longest = run + longest
    return longest


def filled_width(row: Row) -> int:
    """Its length up to the last cell that holds anything."""
    width = len(row)
    while width and row[width - 1] is None:
        width -= 1
    return width


def header_places(rows: Sequence[Row], first: int) -> list[int]:
    """The line of names, and any lines of units under it."""
    above = [place for place in range(first) if filled_width(rows[place])]
    values = sum(cell is not None for cell in rows[first])
    fewest_cells = max(2, min(values, len(rows[first]) - 1, 4))
    places: list[int] = []
    for place in reversed(above[-HEADER_LINES - 1 :]):
        row = rows[place]
        if all(re.fullmatch(r"[-=#+ ]*", str(cell or "")) for cell in row):
            continue  # A rule under the headings.
        if len(row) < fewest_cells:
            break
        places.insert(0, place)
        if names_a_date(row):
            return places
    return places[-1:]


def names_a_date(row: Row) -> bool:
    pattern = r"(?i)date|datum|fecha|year|time|yyyy|aaaa|(?<![a-z])(day|doy|jahr)"
    return any(isinstance(cell, str) and re.search(pattern, cell) for cell in row)
