"""Numbers from cells. What could be read two ways is refused, with the option to give."""

import re
from collections.abc import Iterable
from math import isfinite
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from lnb.errors import LnbError
from lnb.io.tables import Table, is_date, is_missing

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")


class _Example(NamedTuple):
    line: Any
    cell: str


def _bare(cell: str) -> str:
    """In ASCII, without a spreadsheet's leading apostrophe or the gaps between thousands."""
    text = cell.translate(_FULL_WIDTH).replace("−", "-").removeprefix("'")
    return re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", text)


def _other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def _last_mark(text: str) -> str:
    """The point or comma in a number that may be decimal, or else nothing."""
    if not re.fullmatch(r"[-+]?[\d.,]*[.,]\d+([eE][-+]?\d+)?", text) or is_date(text):
        return ""
    mark: str = re.findall("[.,]", text)[-1]
    return mark if text.count(mark) == 1 else ""


def decimal_mark(table: Table, columns: Iterable[Any], given: str | None) -> str:
    if given is not None:
        if given not in (".", ","):
            raise LnbError(f"decimal must be '.' or ','; got {given!r}.")
        return given

    # The first example of each mark. One such as 1,250 may also be for thousands.
    sure: dict[str, _Example] = {}
    unsure: dict[str, _Example] = {}
    for column in columns:
        for line, cell in table.cells[column].drop_duplicates().items():
            text = _bare(cell) if isinstance(cell, str) else ""
            mark = _last_mark(text)
            if mark:
                examples = unsure if _GROUPED.fullmatch(text) else sure
                if mark not in examples:
                    examples[mark] = _Example(line, cell)

    if len(sure) == 2:
        one, other = sure.values()
        raise LnbError(
            f"Line {one.line} has {one.cell} and line {other.line} has {other.cell}. "
            "Use one decimal mark throughout."
        )
    if sure:
        return next(iter(sure))

    # The separator tells which convention saved the file.
    usual = "," if table.delimiter == ";" else "."
    doubt = unsure.get(_other_mark(usual))
    if doubt:
        raise LnbError(
            f"Line {doubt.line} has {doubt.cell}, whose mark may be decimal or for "
            "thousands. Say which is decimal, with decimal=."
        )
    return usual


def _parsed(text: str, decimal: str) -> float | None:
    if "_" in text:  # Python would take it as a mark for thousands.
        return None
    thousands = _other_mark(decimal)
    if thousands in text:
        whole = text.partition(decimal)[0]
        if not re.fullmatch(rf"[-+]?\d{{1,3}}(\{thousands}\d{{3}})+", whole):
            return None
    try:
        return float(text.replace(thousands, "").replace(decimal, "."))
    except ValueError:
        return None


def number(cell: Any, decimal: str) -> float | None:
    """NaN for an empty cell, and None for one that is no number."""
    if is_missing(cell):
        return np.nan
    if isinstance(cell, str):
        cell = _parsed(_bare(cell), decimal)
    return float(cell) if isinstance(cell, Real) and isfinite(cell) else None
