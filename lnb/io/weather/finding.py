"""The table within a file, found by what it holds: a long run of rows with numbers."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby
from numbers import Real
from statistics import mode
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError
from lnb.io.tables import (
    Source,
    Table,
    as_upload,
    chosen_sheets,
    clean,
    distinct_names,
    is_workbook,
    read_table,
)
from lnb.support.text_files import decode

Row = Sequence[Any]
SPACES = " "  # Any run of them.
SEPARATORS = "\t", ";", "|", ",", SPACES
SEARCHED_LINES = 400
HEADER_LINES = 3  # A logger writes names, units and kinds of average, each on a line.
_VALUE = re.compile(
    r"(?i)[-+−']?[.,]?\d[\d.,:/ +TZ-]*([ap]m|utc)?|.*\b[a-z]{3,9}\b.*\b\d{4}\b.{,15}"
)
_DAY_AND_MONTH = re.compile(r"(?i)\d\d?[ -][a-z]{3,9}([ -]\d\d)?|[a-z]{3,9}\.? \d\d?")
_MARK = re.compile(r"^[#@!%*]\s*(?=\w)")  # As KNMI and DSSAT begin the header.
_DSSAT_FLAG = re.compile(
    r"(?m)(?<=\.\d)[A-Za-z](?=[ \d-]|$)"
)  # It stands in the space between values.


class Found(NamedTuple):
    name: str
    table: Table
    about: dict[Any, str]  # What the file says of a column, under its heading or above the table.
    is_dssat: bool = False  # Its dates are years and days, such as 23130.


def _is_value(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, Real | date)
    return len(cell) < 50 and bool(_VALUE.fullmatch(cell) or _DAY_AND_MONTH.fullmatch(cell))


def _holds_values(row: Row) -> bool:
    """A row of data may have a date alone, but a line that was not split is no row."""
    cells = [cell for cell in row if cell is not None]
    if any(re.match(r"(?i)(date|year)\b", str(cell)) for cell in cells):
        return False  # Other headings may be numbers, such as those of sensors.
    values = sum(map(_is_value, cells))
    has_enough = values >= 2 and values >= len(cells) / 4
    return len(row) > 1 and (has_enough or (values == 1 and _is_value(row[0]) and len(row) < 9))


def _longest_run(rows: Sequence[Row]) -> list[int]:
    """The places of the most rows of data that follow each other, empty rows aside."""
    filled = [place for place, row in enumerate(rows) if any(cell is not None for cell in row)]
    runs = groupby(filled, lambda place: _holds_values(rows[place]))
    runs_of_data = [list(run) for is_data, run in runs if is_data]
    longest = max(runs_of_data, key=len, default=[])
    # A remark within the table breaks it into runs. A block about the site is short, or narrower.
    for run in reversed(runs_of_data[: runs_of_data.index(longest)] if longest else []):
        between = filled[filled.index(run[-1]) + 1 : filled.index(longest[0])]
        is_alike = len(run) > 2 and _width(rows[run[-1]]) == _width(rows[longest[0]])
        is_brief = all(_width(rows[place]) < _width(rows[longest[0]]) for place in between)
        if len(between) > HEADER_LINES or not (is_alike or is_brief):
            break
        longest = run + longest
    return longest


def _width(row: Row) -> int:
    return max((place + 1 for place, cell in enumerate(row) if cell is not None), default=0)


def _split(lines: Iterable[str], separator: str) -> list[list[str]]:
    if separator == SPACES:
        return [line.split() for line in lines]
    return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))


def _cleaned(rows: Iterable[Row]) -> list[Row]:
    return [list(map(clean, row)) for row in rows]


def _header_places(rows: Sequence[Row], first: int) -> list[int]:
    """The line of names, and any lines of units under it."""
    above = [place for place in range(first) if _width(rows[place])]
    width = sum(cell is not None for cell in rows[first])
    places: list[int] = []
    for place in reversed(above[-HEADER_LINES - 1 :]):
        row = rows[place]
        if all(re.fullmatch(r"[-=#+ ]*", str(cell or "")) for cell in row):
            continue  # A rule under the headings.
        if len(row) < min(width, len(rows[first]) - 1, 4) or len(row) < 2:
            break
        places.insert(0, place)
        if _names_a_date(row):
            return places
    return places[-1:]


def _names_a_date(row: Row) -> bool:
    pattern = r"(?i)date|datum|fecha|year|time|yyyy|aaaa|(?<![a-z])(day|doy|jahr)"
    return any(isinstance(cell, str) and re.search(pattern, cell) for cell in row)


def _fit(rows: Sequence[Row]) -> tuple[bool, int]:
    """How well a separator suits: whether a header is as wide as the rows, and their count."""
    run = _longest_run(rows)
    if not run:
        return False, 0
    places = _header_places(rows, run[0])
    usual_width = mode(len(rows[place]) for place in run)
    return bool(places) and len(rows[places[0]]) >= usual_width - 1, len(run)


def _under_headings(line: str, header: str) -> list[str]:
    """In columns of fixed width a value ends where its heading does, and a gap is left blank."""
    ends = [word.end() for word in re.finditer(r"\S+", header)]
    values = {word.end(): word[0] for word in re.finditer(r"\S+", line)}
    if values.keys() <= set(ends):
        return [values.get(end, "") for end in ends]
    return line.split()[: len(ends)]


def _mend_spaced(rows: list[Row], lines: Sequence[str]) -> None:
    """Spaces also stand within headings, and for values that are missing."""
    run = _longest_run(rows[:SEARCHED_LINES])
    places = _header_places(rows, run[0]) if run else []
    if not places:
        return
    header = lines[places[0]]
    whole_headings = re.split(r"\s\s+|\t", header.strip())
    if len(rows[places[0]]) != len(rows[run[0]]) == len(whole_headings):
        rows[places[0]] = whole_headings
        return
    for place in range(run[0], len(rows)):
        if len(rows[place]) != len(rows[places[0]]):
            rows[place] = _cleaned([_under_headings(lines[place], header)])[0]


def _text_rows(text: str, name: str) -> tuple[list[Row], str]:
    if text.count("\0") > len(text) / 500:  # Old programs leave a few.
        raise LnbError(f"{name} is not a text table. Save it as CSV or xlsx.")
    lines = text.replace("\0", " ").split("\n")
    # The mark gives way to spaces, which keeps headings over their values.
    top = [_MARK.sub(lambda mark: " " * len(mark[0]), line) for line in lines[:SEARCHED_LINES]]
    rest = lines[SEARCHED_LINES:]
    try:
        fits = {separator: _fit(_cleaned(_split(top, separator))) for separator in SEPARATORS}
        most = max(count for _, count in fits.values())
        usable = [separator for separator in SEPARATORS if fits[separator][1] >= 0.8 * most]
        if usable[0] != "\t" and len(usable) > 1:  # Only tabs are mixed with spaces.
            usable = [separator for separator in usable if separator != SPACES]
        best = next((separator for separator in usable if fits[separator][0]), usable[0])
        rows = [*_cleaned(_split(top, best)), *_split(rest, best)]
    except csv.Error as error:
        raise LnbError(f"{name} cannot be read as CSV: {error}.") from None
    if best == SPACES:
        _mend_spaced(rows, top + rest)
    return rows, best


def _in_rows(rows: Sequence[Row], name: str, separator: str) -> Found:
    run = _longest_run(rows[:SEARCHED_LINES])
    if not run:
        raise LnbError(f"{name} has no rows with a date and a temperature.")
    first = run[0]
    places = _header_places(rows, first)
    header, *units = [rows[place] for place in places] or [[]]
    body = pd.DataFrame(rows[first:], index=range(first + 1, len(rows) + 1), dtype=object)
    if separator == "," and header and body.shape[1] > len(header):
        extra = body.iloc[:, len(header) :].map(clean).dropna(how="all")
        if crowded := [
            line for line in extra.index if _holds_values(_cleaned([rows[line - 1]])[0])
        ]:
            raise LnbError(
                f"Line {crowded[0]} of {name} has more cells than the header. If commas are both "
                "its separator and its decimal mark, save it with semicolons."
            )

    body = body.reindex(columns=range(max(len(header), _width(rows[first]))))
    body.columns = pd.Index(distinct_names([*header, *[None] * body.shape[1]][: body.shape[1]]))
    cells = body.apply(_cleaned_column).dropna(how="all")
    above = [" ".join(str(cell) for cell in row if cell is not None) for row in rows[:first]]
    about = {}
    for place, column in enumerate(cells):
        said = [str(row[place]) for row in units if place < len(row) and row[place]]
        explains = re.compile(rf"[#\d\s.-]*{re.escape(str(column))}\b\s*[:=]?\s")
        said += [line for line in above[: (places or [first])[0]] if explains.match(line)]
        about[column] = " ".join(said)
    return Found(name, Table(cells, separator), about)


def _cleaned_column(column: pd.Series) -> pd.Series:
    """Each distinct cell is cleaned once, as a long file repeats most of them."""
    codes, distinct = pd.factorize(column)
    cells = pd.Series([*map(clean, distinct), None], dtype=object)
    return pd.Series(cells.to_numpy()[codes], column.index, object)


def find_table(source: Source, sheet: str | int | None = None) -> Found:
    if isinstance(source, pd.DataFrame):
        if isinstance(source.index, pd.DatetimeIndex) and source.index.name is None:
            source = source.rename_axis("date") if "date" not in source else source
        table = read_table(source, ())
        cells = table.cells.set_axis(distinct_names(list(table.cells)), axis=1)
        return Found("the table", table._replace(cells=cells), {})

    name, data = as_upload(source, 'lnb.read_weather("station.csv")')
    if is_workbook(name, data):
        sheets = chosen_sheets(data, name, sheet)
        fitting = [title for title in sheets if _longest_run(sheets[title][:SEARCHED_LINES])]
        dated = [x for x in fitting if any(map(_names_a_temperature, sheets[x][:SEARCHED_LINES]))]
        if len(dated) > 1:
            raise LnbError(f"The sheets {', '.join(dated)} of {name} all fit. Choose with sheet=.")
        return _in_rows(sheets[next(iter(dated or fitting or sheets))], name, "")

    text = decode(data).rstrip("\0\x1a")
    is_dssat = bool(re.search(r"(?m)^@ *DATE", text))
    if is_dssat:
        text = _DSSAT_FLAG.sub(" ", text)
    rows, separator = _text_rows(text, name)
    return _in_rows(rows, name, separator)._replace(is_dssat=is_dssat)


def _names_a_temperature(row: Row) -> bool:
    pattern = r"(?i)temp|mean|max|avg|t2m"
    return _names_a_date(row) and any(re.search(pattern, str(cell)) for cell in row)
