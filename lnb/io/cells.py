"""Numbers and dates from cells. What could be read two ways is refused, with the option to give."""

import re
from collections.abc import Iterable
from datetime import timedelta
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.io.tables import Table, is_date

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


def _bare(cell: str) -> str:
    return re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", cell.replace("−", "-").removeprefix("'"))


def decimal_mark(table: Table, columns: Iterable[Any], given: str | None) -> str:
    if given is not None:
        if given not in (".", ","):
            raise LnbError(f"decimal must be '.' or ','; got {given!r}.")
        return given
    sure: dict[str, tuple[Any, str]] = {}
    unsure: dict[str, tuple[Any, str]] = {}
    for column in columns:
        for line, cell in table.cells[column].items():
            text = _bare(cell) if isinstance(cell, str) else ""
            if re.fullmatch(r"[-+]?[\d.,]*[.,]\d+([eE][-+]?\d+)?", text) and not is_date(text):
                mark = re.findall("[.,]", text)[-1]
                if text.count(mark) == 1:
                    (unsure if _GROUPED.fullmatch(text) else sure).setdefault(mark, (line, cell))
    if len(sure) == 2:
        (first, a), (second, b) = sure.values()
        raise LnbError(
            f"Line {first} has {a} and line {second} has {b}. Use one decimal mark throughout."
        )
    # The separator tells which convention saved the file.
    usual = {";": ","}.get(table.delimiter, ".")
    if not sure and (doubt := unsure.get("," if usual == "." else ".")):
        raise LnbError(
            f"Line {doubt[0]} has {doubt[1]}, whose mark may be decimal or for "
            "thousands. Say which is decimal, with decimal=."
        )
    return next(iter(sure), usual)


def number(cell: Any, decimal: str) -> float | None:
    """NaN for an empty cell, and None for one that is no number."""
    if cell is None or cell != cell:
        return np.nan
    if isinstance(cell, str):
        text, thousands = _bare(cell), "," if decimal == "." else "."
        whole = text.partition(decimal)[0]
        if "_" in text or (
            thousands in text and not re.fullmatch(rf"[-+]?\d{{1,3}}(\{thousands}\d{{3}})+", whole)
        ):
            return None
        try:
            cell = float(text.replace(thousands, "").replace(decimal, "."))
        except ValueError:
            return None
    return float(cell) if isinstance(cell, Real) and isfinite(cell) else None


def _day_comes_first(cells: pd.Series, given: bool | None) -> bool:
    parts = cells.astype(str).str.extract(r"^(\d{1,2})([-/.])(\d{1,2})\2\d{2,4}").dropna()
    first, second = parts[0].astype(int), parts[2].astype(int)
    if given is not None or (first == second).all():
        return bool(given)
    if (first > 12).any() and (second > 12).any():
        raise LnbError("Some dates put the day first and some the month. Write them as 2024-03-31.")
    if (first > 12).any() or (second > 12).any() or (parts[1] == ".").all():
        return not (second > 12).any()
    line = parts.index[first != second][0]
    raise LnbError(
        f"Line {line} has {cells[line]}, which may be day/month or month/day. "
        "Say which with dayfirst=, or write 2024-03-31."
    )


def times(
    cells: pd.Series, decimal: str, dayfirst: bool | None, start: Any
) -> tuple[pd.Series, Any]:
    """Numbers as they are, or dates as hours from `start`, which by default is the earliest."""
    present = cells.dropna()
    if len(present) and all(isinstance(cell, timedelta) for cell in present):
        return pd.to_timedelta(cells) / pd.Timedelta(hours=1), None
    if present.map(is_date).sum() <= len(present) / 2:
        values, origin = cells.map(lambda cell: number(cell, decimal)).astype(float), None
    else:
        first = _day_comes_first(present, dayfirst)

        def moment(cell: Any) -> Any:
            year_first = bool(re.match(r"\d{4}", str(cell)))
            return pd.to_datetime(
                cell, dayfirst=first and not year_first, utc=True, errors="coerce", format="mixed"
            )

        moments = pd.to_datetime(
            cells.map({cell: moment(cell) for cell in set(present) if is_date(cell)}), utc=True
        )
        origin = moments.min() if start is None else moment(start)
        if pd.isna(origin):
            raise LnbError(f"start must be a date, such as '2024-03-31'; got {start!r}.")
        values = (moments - origin) / pd.Timedelta(hours=1)
    for line in present.index[values[present.index].isna()]:
        raise LnbError(
            f"Line {line} has the time {cells[line]!r}, which is neither "
            "a number nor a date like the rest."
        )
    return values, origin
