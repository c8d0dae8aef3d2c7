"""A text as rows of cells, by whichever separator suits it best."""

import csv
import re
from collections.abc import Iterable, Sequence
from statistics import mode
from typing import NamedTuple

from lnb.errors import LnbError
from lnb.io.tables import clean
from lnb.io.weather.rows import SEARCHED_LINES, Row, header_places, longest_run

SPACES = " "  # Any run of them.
SEPARATORS = "\t", ";", "|", ",", SPACES
_MARK = re.compile(r"^[#@!%*]\s*(?=\w)")  # As KNMI and DSSAT begin the header.


def _split(lines: Iterable[str], separator: str) -> list[list[str]]:
    if separator == SPACES:
        return [line.split() for line in lines]
    return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))


def _cleaned(rows: Iterable[Row]) -> list[Row]:
    return [list(map(clean, row)) for row in rows]


class _Fit(NamedTuple):
    """How well a separator suits a text."""

    has_header: bool  # that is as wide as the rows
    rows: int


def _fit(lines: Sequence[str], separator: str) -> _Fit:
    rows = _cleaned(_split(lines, separator))
    run = longest_run(rows)
    if not run:
        return _Fit(has_header=False, rows=0)
    places = header_places(rows, run[0])
    header = rows[places[0]] if places else []
    usual_width = mode(len(rows[place]) for place in run)
    has_header = bool(header) and len(header) >= usual_width - 1
    return _Fit(has_header, len(run))


def _best_separator(lines: Sequence[str]) -> str:
    fits = {separator: _fit(lines, separator) for separator in SEPARATORS}
    most = max(fit.rows for fit in fits.values())
    usable = [separator for separator, fit in fits.items() if fit.rows >= 0.8 * most]
    if usable[0] != "\t" and len(usable) > 1:  # Only tabs are mixed with spaces.
        usable = [separator for separator in usable if separator != SPACES]
    with_header = [separator for separator in usable if fits[separator].has_header]
    return with_header[0] if with_header else usable[0]


def _under_headings(line: str, header: str) -> list[str]:
    """In columns of fixed width a value ends where its heading does, and a gap is left blank."""
    ends = [word.end() for word in re.finditer(r"\S+", header)]
    values = {word.end(): word[0] for word in re.finditer(r"\S+", line)}
    if values.keys() <= set(ends):
        return [values.get(end, "") for end in ends]
    return line.split()[: len(ends)]


def _mend_spaced(rows: list[Row], lines: Sequence[str]) -> None:
    """Spaces also stand within headings, and for values that are missing."""
    run = longest_run(rows[:SEARCHED_LINES])
    places = header_places(rows, run[0]) if run else []
    if not places:
        return

    header_place = places[0]
    header = lines[header_place]
    whole_headings = re.split(r"\s\s+|\t", header.strip())
    width = len(rows[run[0]])
    if len(rows[header_place]) != width and len(whole_headings) == width:
        rows[header_place] = whole_headings
        return
    for place in range(run[0], len(rows)):
        if len(rows[place]) != len(rows[header_place]):
            cells = _under_headings(lines[place], header)
            rows[place] = list(map(clean, cells))


def _without_mark(line: str) -> str:
    """The mark gives way to spaces, which keeps headings over their values."""
    return _MARK.sub(lambda mark: " " * len(mark[0]), line)


def text_rows(text: str, name: str) -> tuple[list[Row], str]:
    if text.count("\0") > len(text) / 500:  # Old programs leave a few.
        raise LnbError(f"{name} is not a text table. Save it as CSV or xlsx.")
    lines = text.replace("\0", " ").split("\n")
    top = [_without_mark(line) for line in lines[:SEARCHED_LINES]]
    rest = lines[SEARCHED_LINES:]
    try:
        best = _best_separator(top)
        rows = [*_cleaned(_split(top, best)), *_split(rest, best)]
    except csv.Error as error:
        raise LnbError(f"{name} cannot be read as CSV: {error}.") from None
    if best == SPACES:
        _mend_spaced(rows, top + rest)
    return rows, best
