"""The table within a file, found by what it holds: a long run of rows with numbers."""

import re
from collections.abc import Iterable, Sequence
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
    padded,
    read_table,
)
from lnb.io.weather.rows import (
    SEARCHED_LINES,
    Row,
    filled_width,
    header_places,
    holds_values,
    longest_run,
    names_a_date,
)
from lnb.io.weather.splitting import text_rows
from lnb.support.text_files import decode

# DSSAT may flag a value by a letter, which stands in the space before the next value.
_DSSAT_FLAG = re.compile(r"(?m)(?<=\.\d)[A-Za-z](?=[ \d-]|$)")


class Found(NamedTuple):
    name: str
    table: Table
    about: dict[Any, str]  # What the file says of a column, under its heading or above the table.
    is_dssat: bool = False  # Its dates are years and days, such as 23130.


def _refuse_decimal_commas(rows: Sequence[Row], first: int, header: Row, name: str) -> None:
    """Where commas also separate the cells, they give a row of data more cells than the header."""
    for line, row in enumerate(rows[first:], start=first + 1):
        if len(row) <= len(header):
            continue
        cells = list(map(clean, row))
        if filled_width(cells) > len(header) and holds_values(cells):
            raise LnbError(
                f"Line {line} of {name} has more cells than the header. If commas are both "
                "its separator and its decimal mark, save it with semicolons."
            )


def _body(rows: Sequence[Row], first: int, header: Row) -> pd.DataFrame:
    """The rows from the first one of data, by their line numbers and under their headings."""
    width = max(len(header), filled_width(rows[first]))
    # pandas needs rows of equal length. Most rows have it already, and need no copy.
    even_rows = [row if len(row) == width else padded(row, width) for row in rows[first:]]
    body = pd.DataFrame(
        even_rows,
        index=range(first + 1, len(rows) + 1),
        columns=distinct_names(padded(header, width)),
        dtype=object,
    )
    return body.apply(_cleaned_column).dropna(how="all")


def _about(columns: Iterable[Any], units: Sequence[Row], above: Sequence[Row]) -> dict[Any, str]:
    """What is said of each column, in the lines of `units` and in those `above` the header."""
    lines = [" ".join(str(cell) for cell in row if cell is not None) for row in above]
    about = {}
    for place, column in enumerate(columns):
        under = [row[place] for row in units if place < len(row)]
        said = [str(cell) for cell in under if cell]
        explains = re.compile(rf"[#\d\s.-]*{re.escape(str(column))}\b\s*[:=]?\s")
        said += [line for line in lines if explains.match(line)]
        about[column] = " ".join(said)
    return about


def _in_rows(rows: Sequence[Row], name: str, separator: str) -> Found:
    run = longest_run(rows[:SEARCHED_LINES])
    if not run:
        raise LnbError(f"{name} has no rows with a date and a temperature.")
    first = run[0]
    places = header_places(rows, first)
    header = rows[places[0]] if places else []
    units = [rows[place] for place in places[1:]]
    top = places[0] if places else first

    if separator == "," and header:
        _refuse_decimal_commas(rows, first, header, name)
    cells = _body(rows, first, header)
    about = _about(cells.columns, units, above=rows[:top])
    return Found(name, Table(cells, separator), about)


def _cleaned_column(column: pd.Series) -> pd.Series:
    """Each distinct cell is cleaned once, as a long file repeats most of them."""
    codes, distinct = pd.factorize(column)
    cells = pd.Series([*map(clean, distinct), None], dtype=object)
    return pd.Series(cells.to_numpy()[codes], column.index, object)


def _in_frame(frame: pd.DataFrame) -> Found:
    has_nameless_dates = isinstance(frame.index, pd.DatetimeIndex) and frame.index.name is None
    if has_nameless_dates and "date" not in frame:
        frame = frame.rename_axis("date")
    table = read_table(frame, wanted=())
    cells = table.cells.set_axis(distinct_names(table.cells.columns), axis=1)
    return Found("the table", table._replace(cells=cells), about={})


def _in_workbook(data: bytes, name: str, sheet: str | int | None) -> Found:
    sheets = chosen_sheets(data, name, sheet)
    tops = {title: rows[:SEARCHED_LINES] for title, rows in sheets.items()}
    with_data = [title for title in sheets if longest_run(tops[title])]
    with_weather = [title for title in with_data if any(map(_names_a_temperature, tops[title]))]
    if len(with_weather) > 1:
        titles = ", ".join(with_weather)
        raise LnbError(f"The sheets {titles} of {name} all fit. Choose with sheet=.")
    title = next(iter(with_weather or with_data or sheets))
    return _in_rows(sheets[title], name, separator="")


def find_table(source: Source, sheet: str | int | None = None) -> Found:
    if isinstance(source, pd.DataFrame):
        return _in_frame(source)
    name, data = as_upload(source, 'lnb.read_weather("station.csv")')
    if is_workbook(name, data):
        return _in_workbook(data, name, sheet)

    text = decode(data).rstrip("\0\x1a")
    is_dssat = bool(re.search(r"(?m)^@ *DATE", text))
    if is_dssat:
        text = _DSSAT_FLAG.sub(" ", text)
    rows, separator = text_rows(text, name)
    return _in_rows(rows, name, separator)._replace(is_dssat=is_dssat)


def _names_a_temperature(row: Row) -> bool:
    pattern = r"(?i)temp|mean|max|avg|t2m"
    return names_a_date(row) and any(re.search(pattern, str(cell)) for cell in row)
