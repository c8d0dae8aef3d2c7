"""Tables of measurements, as people and spreadsheets save them."""

import csv
import re
import warnings
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from io import BytesIO, StringIO
from numbers import Integral
from os import PathLike
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError, unknown
from lnb.support.text_files import as_path, decode, encoding_notes, read_bytes

# In place of a number or a date. As a label, each is a name like any other.
_MISSING = {"na", "n/a", "n.a.", "#n/a", "nan", "nat", "null", "none", "nd", "n.d.", *"-–—.?"}
HEADER_WITHIN, _REMARK = 60, ["#"]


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
        """The columns of just this name, or else of it in another letter case and spacing."""
        alike = [column for column in self.cells.columns if _key(column) == _key(name)]
        return [column for column in alike if str(column) == str(name)] or alike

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


def _key(name: object) -> str:
    return " ".join(str(name).split()).casefold()


def clean(cell: Any) -> Any:
    if isinstance(cell, str):
        text = " ".join(re.sub("[\u200b\ufeff]", "", cell).split())
        text = text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] == '"' else text
        return text or None
    return None if pd.api.types.is_scalar(cell) and pd.isna(cell) else cell


def is_missing(cell: Any) -> bool:
    return cell.casefold() in _MISSING if isinstance(cell, str) else cell is None or cell != cell


def _is_title(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[^\W\d]", cell))


def _score(rows: Sequence[Sequence[Any]], wanted: Iterable[object]) -> tuple[int, int, int]:
    """Of the likeliest header: its count of wanted names, its width, and minus its place."""
    keys = set(map(_key, wanted))
    scores = (
        (
            len(keys & set(map(_key, row))),
            sum(cell is not None for cell in row) * any(map(_is_title, row[:2])),
            -place,
        )
        for place, row in enumerate(rows[:HEADER_WITHIN])
    )
    return max(scores, default=(0, 0, 0))


def _delimited(text: str, name: str) -> dict[str, list[list[Any]]]:
    if "\0" in text:
        raise LnbError(f"{name} is not a text table. Save it as CSV or xlsx.")
    stated = re.match(r"sep=(.)\n", text)
    readings = {}
    for delimiter in [stated[1]] if stated else "\t;,|":
        try:
            rows = csv.reader(
                StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " "
            )
            readings[delimiter] = [
                _REMARK if row and row[0].startswith(("# ", "```")) else list(map(clean, row))
                for row in rows
            ]
        except (csv.Error, ValueError) as error:
            raise LnbError(f"{name} cannot be read as CSV: {error}.") from None
    return readings


def _shown(cell: Any) -> Any:
    """A whole number under a format such as 000000 or "S"00-000, as the sheet shows it."""
    pattern = (cell.number_format or "").partition(";")[0]
    parts = re.findall(r'"[^"]*"|\\.|.', pattern)
    plain = all(len(part) > 1 or part in "0- " for part in parts)
    if type(cell.value) is not int or cell.value < 0 or not plain or "0" not in parts:
        return cell.value
    digits = str(cell.value).zfill(parts.count("0"))
    extra = len(digits) - parts.count("0") + 1  # The first place takes any digits too many.
    places = iter([digits[:extra], *digits[extra:]])
    return "".join(next(places) if part == "0" else part.strip('"\\') for part in parts)


def _sheets(data: bytes, name: str, as_shown: bool) -> dict[str, list[list[Any]]]:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(BytesIO(data), read_only=True, data_only=True)
            for sheet in book:
                sheet.reset_dimensions()  # Some programs state too few rows.
            return {
                sheet.title: [
                    [clean(_shown(cell) if as_shown else cell) for cell in row]
                    for row in sheet.iter_rows(values_only=not as_shown)
                ]
                for sheet in book
            }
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


def read_table(
    source: Source, wanted: Sequence[object], sheet: str | int | None = None, as_shown: bool = False
) -> Table:
    """The header is the row that has most of the wanted names, so titles above it are passed."""
    if isinstance(source, Table):
        return source
    if isinstance(source, pd.DataFrame):
        frame = (
            source.reset_index()
            if any(source.index.names) and not {*source.index.names} & {*source}
            else source
        )
        return Table(
            frame.astype(object).map(clean).set_axis(range(1, len(frame) + 1)).dropna(how="all")
        )
    name, data = as_upload(source, 'lnb.fit_growth("a.csv", "hours")')
    workbook = is_workbook(name, data)
    if workbook:
        readings = chosen_sheets(data, name, sheet, as_shown)
    else:
        readings = _delimited(decode(data), name)
    scores = {key: _score(rows, wanted) for key, rows in readings.items()}
    best = max(scores, key=lambda key: scores[key][:2])
    rivals = [key for key in scores if scores[key][0] == scores[best][0] > 0]
    if workbook and len(rivals) > 1:
        raise LnbError(f"The sheets {', '.join(rivals)} of {name} all fit. Choose one with sheet=.")
    if not scores[best][1]:
        raise LnbError(f"{name} has no row of column names.")
    rows, place = readings[best], -scores[best][2]
    cells, notes = _under_header(rows, place, name, workbook)
    others = (n for n, row in enumerate(rows, start=1) if n != place + 1 and n not in cells.index)
    passed = tuple(n for n in others if not all(map(is_missing, rows[n - 1])))
    notes += () if workbook else encoding_notes(data, name)
    return Table(cells, "" if workbook else best, notes, passed)


def _under_header(
    rows: list[list[Any]], place: int, name: str, ragged: bool
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    # A workbook's rows end at their last cell, so a column may have no place in the header.
    width = max(map(len, rows[place:])) if ragged else len(rows[place])
    header, body = [*rows[place], *[None] * width][:width], {}
    notes: tuple[str, ...] = ()
    for line, row in enumerate(rows[place + 1 :], start=place + 2):
        if not all(map(is_missing, row[width:])):
            raise LnbError(
                f"Line {line} of {name} has more cells than the header. If commas are both its "
                "separator and its decimal mark, save it with semicolons."
            )
        cells = [*row, *[None] * width][:width]
        if cells == header:
            notes += (f"The header comes again on line {line}. The blocks are read as one table.",)
        elif not all(map(is_missing, cells)) and row is not _REMARK:
            body[line] = cells
    if not body:
        raise LnbError(f"{name} has no rows under its header.")
    columns = [f"column {k + 1}" if title is None else title for k, title in enumerate(header)]
    table = pd.DataFrame.from_dict(body, orient="index", dtype=object, columns=columns)
    kept = [title is not None or table.iloc[:, k].notna().any() for k, title in enumerate(header)]
    return table.loc[:, kept], notes[:3]


def is_date(cell: Any) -> bool:
    patterns = (
        r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}(\D.*)?|\d{4}([-/.])\d{1,2}\3\d(\D.*)?"
        r"|.*\b[A-Za-z]{3,9}\b.*\b\d{2,4}\b.*"
    )
    return isinstance(cell, date | datetime) or (
        isinstance(cell, str) and bool(re.fullmatch(patterns, cell[:60]))
    )
