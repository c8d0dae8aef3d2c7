"""Which columns of a user's table hold the times, and which the sizes."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lnb.analysis.fit_reports import MOST_LEFT_OUT
from lnb.errors import LnbError, listing
from lnb.io import cells, series
from lnb.io.tables import Table


def of_times(table: Table, names: Sequence[Any], notes: list[str]) -> tuple[Any, Any]:
    """The column of the times, and that of the time of day if there is one."""
    columns = [table.column(name) for name in names]
    if len(columns) == 1:
        return series.clock_beside(table, columns[0], notes)
    if len(columns) != 2:
        raise LnbError("time must name one column, or two: the date and the time of day.")
    day, clock = columns
    return day, clock


def of_sizes(table: Table, taken: Sequence[Any], notes: list[str]) -> list[Any]:
    """If the user names none, they are all that are not taken, except row numbers and totals."""
    others = [table.column(column) for column in table.cells if column not in taken]
    if len(others) > 1:
        counters = [column for column in others if _counts_rows(table, column)]
        for column in counters:
            others.remove(column)
            if not re.fullmatch(r"column \d+|Unnamed: \d+", str(column)):
                notes.append(
                    f"Left out, as it only counts the rows: {column}. To fit it, give size=."
                )

    totals = [column for column in others if series.is_summary(column)]
    if not totals or len(totals) == len(others):
        return others
    notes.append(f"Left out as a total or an average: the column {', '.join(totals)}.")
    return [column for column in others if column not in totals]


def _counts_rows(table: Table, column: Any) -> bool:
    """R and pandas write the row numbers first, without a name, and with gaps for dropped rows."""
    numbers = pd.to_numeric(table.cells[column], errors="coerce")
    is_first = column == table.cells.columns[0]
    if not is_first or not (numbers % 1 == 0).all():
        return False
    if re.match("column |Unnamed: ", str(column)):
        return bool(numbers.is_unique)
    steps = numbers.diff().iloc[1:]
    return bool((steps == 1).all())


def without_a_time(table: Table, unused: Sequence[Any], mark: str) -> list[str]:
    """Where the headings are times, an unused column of numbers may have a mistyped one."""
    numeric = [column for column in unused if _holds_numbers(table.cells[[column]], mark)]
    if not numeric:
        return []
    return [f"Left out, as its heading is no time: the column {listing(numeric, MOST_LEFT_OUT)}."]


def _holds_numbers(column: pd.DataFrame, mark: str) -> bool:
    numbers = (cells.number(cell, mark) for cell in column.to_numpy().ravel())
    return any(number is not None and np.isfinite(number) for number in numbers)
