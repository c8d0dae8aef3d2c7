"""Tables as CSV and xlsx, in which text stays text."""

import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from io import BytesIO
from math import isfinite
from typing import Any

import numpy as np
import pandas as pd

from lnb.errors import LnbError

# The limits of a worksheet.
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
LONGEST_TEXT = 32_767
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if not isinstance(value, str):
        return value
    risky = value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    return f"'{value}" if risky else value


def _with_labels(table: pd.DataFrame) -> pd.DataFrame:
    """An index that is more than a count of rows becomes a column."""
    labelled = table.index.name is not None or not pd.api.types.is_integer_dtype(table.index)
    if labelled:
        table = table.reset_index(allow_duplicates=True)
    return table.astype(object)


def csv_bytes(table: pd.DataFrame) -> bytes:
    table = _with_labels(table).map(inert)
    header = [str(inert(name)) for name in table.columns]
    text = table.to_csv(index=False, header=header)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs that mark.


def _escaped(control: re.Match[str]) -> str:
    return f"_x{ord(control[0]):04X}_"


def _for_a_sheet(value: Any) -> Any:
    """A worksheet has no infinity, no time zones and no control characters."""
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, datetime | time) and value.tzinfo:
        return value.isoformat()
    if isinstance(value, int | date | time | timedelta):
        return value
    if isinstance(value, float) and isfinite(value):
        return value

    text = _CONTROL.sub(_escaped, str(value))
    if len(text) > LONGEST_TEXT:
        raise LnbError(f"A cell of a workbook holds {LONGEST_TEXT:,} characters at most. Use .csv.")
    return text


def xlsx_bytes(table: pd.DataFrame, more: Mapping[str, pd.DataFrame] | None = None) -> bytes:
    """Each of `more` gets a further sheet, of that name."""
    from openpyxl import Workbook

    # Any refusal must come first, since a workbook that is left half made gives warnings.
    sheets = {"Sheet": table, **(more or {})}
    rows_of = {name: _rows(each) for name, each in sheets.items()}

    book = Workbook(write_only=True)
    for name, rows in rows_of.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
    packed = BytesIO()
    book.save(packed)
    return packed.getvalue()


def _rows(table: pd.DataFrame) -> list[list[Any]]:
    if len(table) >= MOST_ROWS or table.shape[1] >= MOST_COLUMNS:
        raise LnbError(
            f"A worksheet holds {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns. Use .csv."
        )
    table = _with_labels(table)
    rows = [list(table.columns), *table.to_numpy().tolist()]
    return [list(map(_for_a_sheet, row)) for row in rows]


def _cell(sheet: Any, value: Any) -> Any:
    if not isinstance(value, str):
        return value
    from openpyxl.cell import WriteOnlyCell

    text = WriteOnlyCell(sheet, value)
    text.data_type = "s"  # openpyxl would make "=1+1" a formula, and "#N/A" an error.
    return text
