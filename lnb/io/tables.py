"""Tables of measurements, as people and spreadsheets save them."""

import csv
import re
import warnings
from collections.abc import Iterable, Sequence
from datetime import date
from io import BytesIO, StringIO
from numbers import Integral
from os import PathLike
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError, unknown
from lnb.support.text_files import as_path, decode, encoding_notes, read_bytes

# In place of a number or a date. As a label, each is a name like any other.
_MISSING = {
    "na", "n/a", "n.a.", "#n/a", "nan", "nat", "null", "none", "nd", "n.d.",
    "-", "–", "—", ".", "?",
}  # fmt: skip
HEADER_WITHIN = 60  # lines from the top
_REMARK = ["#"]  # This very list stands for each line of comment.
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}(\D.*)?|\d{4}([-/.])\d{1,2}\3\d(\D.*)?"
    r"|.*\b[A-Za-z]{3,9}\b.*\b\d{2,4}\b.*"
)


class Upload(NamedTuple):
    name: str
    data: bytes


class Table(NamedTuple):
    """Cells are text, numbers, dates or None. The index is the line or row that each came from."""

    cells: pd.DataFrame
    delimiter: str = ""
    notes: tuple[str, ...] = ()
    passed_over: tuple[int, ...] = ()  # The lines with something in them that are no row of cells.

    def like(self, name: object) -> list[Any]:
        """The columns with exactly this name, or else with it in another case or spacing."""
        alike = [column for column in self.cells.columns if _key(column) == _key(name)]
        exact = [column for column in alike if str(column) == str(name)]
        return exact or alike

    def column(self, name: object) -> Any:
        found = self.like(name)
        if len(found) > 1:
            raise LnbError(f"Several columns are called {name!r}. Rename all but one.")
        if not found:
            raise LnbError(unknown("column", name, map(str, self.cells.columns)))
        return found[0]


Source = pd.DataFrame | str | PathLike[str] | Upload | Table


def distinct_names(headings: Iterable[Any]) -> list[str]:
    names: list[str] = []
    for number, heading in enumerate(headings, start=1):
        name = f"column {number}" if heading is None else str(heading)
        names.append(f"{name} (column {number})" if name in names else name)
    return names


def padded(row: Sequence[Any], width: int) -> list[Any]:
    """The row, cut to this width or filled up to it with None."""
    cells = list(row[:width])
    return cells + [None] * (width - len(cells))


def _key(name: object) -> str:
    return " ".join(str(name).split()).casefold()


def clean(cell: Any) -> Any:
    if isinstance(cell, str):
        text = " ".join(re.sub("[\u200b\ufeff]", "", cell).split())
        if len(text) > 1 and text[0] == text[-1] == '"':
            text = text[1:-1].strip()
        return text or None
    return None if pd.api.types.is_scalar(cell) and pd.isna(cell) else cell


def is_missing(cell: Any) -> bool:
    if isinstance(cell, str):
        return cell.casefold() in _MISSING
    return cell is None or cell != cell


def _is_title(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[^\W\d]", cell))


class _Header(NamedTuple):
    """A row that may be the header."""

    place: int
    wanted: int  # How many of the wanted names it has.
    width: int  # Its filled cells, or 0 if neither of the first two is a title.

    @property
    def merit(self) -> tuple[int, int]:
        return self.wanted, self.width


def _likeliest_header(rows: Sequence[Sequence[Any]], wanted: Iterable[object]) -> _Header:
    """Of rows with equal merit, it is the first."""
    wanted_keys = set(map(_key, wanted))
    best = _Header(place=0, wanted=0, width=0)
    for place, row in enumerate(rows[:HEADER_WITHIN]):
        found = wanted_keys.intersection(map(_key, row))
        has_title = any(map(_is_title, row[:2]))
        width = sum(cell is not None for cell in row) if has_title else 0
        header = _Header(place, len(found), width)
        if header.merit > best.merit:
            best = header
    return best


def _csv_row(row: list[str]) -> list[Any]:
    if row and row[0].startswith(("# ", "```")):
        return _REMARK
    return list(map(clean, row))


def _delimited(text: str, name: str) -> dict[str, list[list[Any]]]:
    """The rows that each possible delimiter would give."""
    if "\0" in text:
        raise LnbError(f"{name} is not a text table. Save it as CSV or xlsx.")
    stated = re.match(r"sep=(.)\n", text)
    delimiters = stated[1] if stated else "\t;,|"
    readings = {}
    for delimiter in delimiters:
        skips_spaces = delimiter != " "
        try:
            rows = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=skips_spaces)
            readings[delimiter] = list(map(_csv_row, rows))
        except (csv.Error, ValueError) as error:
            raise LnbError(f"{name} cannot be read as CSV: {error}.") from None
    return readings


def _shown(cell: Any) -> Any:
    """A whole number under a format such as 000000 or "S"00-000, as the sheet shows it."""
    pattern = (cell.number_format or "").partition(";")[0]
    parts = re.findall(r'"[^"]*"|\\.|.', pattern)
    plain = all(len(part) > 1 or part in "0- " for part in parts)
    is_count = type(cell.value) is int and cell.value >= 0
    if not (is_count and plain and "0" in parts):
        return cell.value

    zeros = parts.count("0")
    digits = str(cell.value).zfill(zeros)
    first = len(digits) - zeros + 1  # The first place takes any digits too many.
    places = iter([digits[:first], *digits[first:]])
    shown = [next(places) if part == "0" else part.strip('"\\') for part in parts]
    return "".join(shown)


def _sheet_rows(sheet: Any, as_shown: bool) -> list[list[Any]]:
    rows = []
    for row in sheet.iter_rows(values_only=not as_shown):
        values = map(_shown, row) if as_shown else row
        rows.append(list(map(clean, values)))
    return rows


def _sheets(data: bytes, name: str, as_shown: bool) -> dict[str, list[list[Any]]]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(BytesIO(data), read_only=True, data_only=True)
            for sheet in book:
                sheet.reset_dimensions()  # Some programs state too few rows.
            return {sheet.title: _sheet_rows(sheet, as_shown) for sheet in book}
    except Exception as error:  # A damaged workbook can fail in any of several libraries.
        raise LnbError(f"{name} cannot be read as xlsx: {error}.") from None


def as_upload(source: object, usage: str) -> Upload:
    if isinstance(source, Upload):
        return source
    if not isinstance(source, str | PathLike):
        raise LnbError(
            f"Give a DataFrame or the path of a CSV or xlsx file; got {type(source).__name__}."
        )
    return Upload(str(source), read_bytes(as_path(source, usage)))


def is_workbook(name: str, data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise LnbError(f"{name} is in Excel's old format. Save it as xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


def chosen_sheets(
    data: bytes, name: str, sheet: str | int | None, as_shown: bool = False
) -> dict[str, list[list[Any]]]:
    """The rows of that sheet, by its title or its place; or with None, of every sheet."""
    sheets = _sheets(data, name, as_shown)
    if sheet is None:
        return sheets
    title = str(sheet)
    if isinstance(sheet, Integral) and title not in sheets and 0 <= int(sheet) < len(sheets):
        title = list(sheets)[int(sheet)]
    if title not in sheets:
        raise LnbError(unknown("sheet", title, sheets))
    return {title: sheets[title]}


def _from_frame(frame: pd.DataFrame) -> Table:
    """A named index becomes a column, unless a column has that name already."""
    index_names = set(frame.index.names)
    if any(index_names) and index_names.isdisjoint(frame.columns):
        frame = frame.reset_index()
    cells = frame.astype(object).map(clean)
    numbered = cells.set_axis(range(1, len(cells) + 1))
    return Table(numbered.dropna(how="all"))


def _passed_over(rows: list[list[Any]], header_line: int, used: pd.Index) -> tuple[int, ...]:
    lines = []
    for line, row in enumerate(rows, start=1):
        if line == header_line or line in used:
            continue
        if not all(map(is_missing, row)):
            lines.append(line)
    return tuple(lines)


def read_table(
    source: Source, wanted: Sequence[object], sheet: str | int | None = None, as_shown: bool = False
) -> Table:
    """The header is the row that has most of the wanted names, so titles above it are passed."""
    if isinstance(source, Table):
        return source
    if isinstance(source, pd.DataFrame):
        return _from_frame(source)

    # A workbook has a reading for each sheet, and a text one for each delimiter.
    name, data = as_upload(source, 'lnb.fit_growth("a.csv", "hours")')
    workbook = is_workbook(name, data)
    if workbook:
        readings = chosen_sheets(data, name, sheet, as_shown)
    else:
        readings = _delimited(decode(data), name)

    headers = {key: _likeliest_header(rows, wanted) for key, rows in readings.items()}
    best = max(headers, key=lambda key: headers[key].merit)
    header = headers[best]
    rivals = [key for key in headers if headers[key].wanted == header.wanted]
    if workbook and header.wanted and len(rivals) > 1:
        raise LnbError(f"The sheets {', '.join(rivals)} of {name} all fit. Choose one with sheet=.")
    if not header.width:
        raise LnbError(f"{name} has no row of column names.")

    rows = readings[best]
    cells, notes = _under_header(rows, header.place, name, ragged=workbook)
    passed = _passed_over(rows, header.place + 1, cells.index)
    if workbook:
        return Table(cells, "", notes, passed)
    return Table(cells, best, notes + encoding_notes(data, name), passed)


def _under_header(
    rows: list[list[Any]], place: int, name: str, ragged: bool
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    # A workbook's rows end at their last cell, so a column may have no place in the header.
    width = max(map(len, rows[place:])) if ragged else len(rows[place])
    header = padded(rows[place], width)
    body = {}
    notes: tuple[str, ...] = ()
    for line, row in enumerate(rows[place + 1 :], start=place + 2):
        if not all(map(is_missing, row[width:])):
            raise LnbError(
                f"Line {line} of {name} has more cells than the header. If commas are both its "
                "separator and its decimal mark, save it with semicolons."
            )
        cells = padded(row, width)
        if cells == header:
            notes += (f"The header comes again on line {line}. The blocks are read as one table.",)
        elif not all(map(is_missing, cells)) and row is not _REMARK:
            body[line] = cells
    if not body:
        raise LnbError(f"{name} has no rows under its header.")

    columns = []
    for number, title in enumerate(header, start=1):
        columns.append(f"column {number}" if title is None else title)
    table = pd.DataFrame.from_dict(body, orient="index", dtype=object, columns=columns)
    has_title = [title is not None for title in header]
    has_cells = table.notna().any().to_numpy()
    return table.loc[:, has_cells | has_title], notes[:3]


def is_date(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_DATE.fullmatch(cell[:60]))
    return isinstance(cell, date)
