"""From a table, however it is laid out, to its series of measurements.

Whatever is left out or taken for granted on the way is added to `notes`.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.errors import LnbError, on_lines
from lnb.geometry.mesh import Ints
from lnb.io.cells import number
from lnb.io.tables import Table, is_date, is_missing
from lnb.io.times import clock_hours
from lnb.io.units import worded

NO_NAME, FEWEST_POINTS, MOST_LINES = "(no name)", 4, 6
_SUMMARY = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|summe|somme|gesamt|mean|average|avg|median|min|max|count"
    r"|sd|se|sem|st\.? ?dev|std)\b(\W*|[^\w(]*\(.*\))"
)


class Series(NamedTuple):
    labels: dict[Any, str]
    rows: Ints  # positions in the table
    column: Any


def _lines(index: pd.Index) -> str:
    return on_lines(index.unique().tolist(), MOST_LINES)


def is_summary(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_SUMMARY.fullmatch(cell))


def summary_rows(cells: pd.DataFrame) -> Any:
    return np.array([any(map(is_summary, row)) for row in cells.to_numpy(object)], bool)


def _is_time(cell: Any) -> bool:
    if is_missing(cell) or is_summary(cell):
        return False
    is_number = any(number(cell, mark) is not None for mark in ".,")
    return is_number or is_date(cell) or bool(worded(cell)) or clock_hours(cell) is not None


def without_rows(table: Table, summaries: Any, notes: list[str]) -> Table:
    if summaries.any():
        notes.append(f"Left out as a total or an average: {_lines(table.cells.index[summaries])}.")
    return table._replace(cells=table.cells[~summaries])


def without_summaries(table: Table, time: Any, notes: list[str]) -> Table:
    """A row such as "Total" is known by that word, and by having no time of its own."""
    cells = table.cells
    known = {cell: _is_time(cell) for cell in set(cells[time].dropna())}
    summaries = np.array([not known.get(cell) for cell in cells[time]], bool)
    summaries[summaries] = summary_rows(cells[summaries])
    return without_rows(table, summaries, notes)


def times_across(table: Table, time: Any) -> list[Any]:
    """The headings that are times, if the table has a column for each time."""
    times = [heading for heading in table.cells if _is_time(heading)]
    return times if not table.like(time) and len(times) >= FEWEST_POINTS - 1 else []


def times_down(table: Table, time: Any, size: Any, notes: list[str]) -> Table:
    """Turn a table with a column for each time into one with a row for each measurement."""
    timed = np.array([_is_time(heading) for heading in table.cells])
    table = without_rows(table, summary_rows(table.cells.loc[:, ~timed]), notes)
    sizes, labels = table.cells.loc[:, timed], table.cells.loc[:, ~timed].copy()
    for place in range(labels.shape[1]):
        if _written_once(labels.iloc[:, place]):
            labels.iloc[:, place] = _from_above(labels.iloc[:, place])
    rows = labels.iloc[np.repeat(np.arange(len(labels)), sizes.shape[1])].copy()
    rows[time] = pd.array(list(sizes) * len(sizes), object)
    rows[size] = sizes.to_numpy().ravel()
    return table._replace(cells=rows)


def clock_beside(table: Table, named: Any, notes: list[str]) -> tuple[Any, Any]:
    """The columns of the date and of the time of day, if the one that was named has the other."""

    def holds(column: Any, kind: Any) -> bool:
        cells = [cell for cell in table.cells[column].head(50) if not is_missing(cell)]
        return bool(cells) and all(map(kind, cells))

    def is_clock(cell: Any) -> bool:
        return (hours := clock_hours(cell)) is not None and hours <= 24

    def is_day(cell: Any) -> bool:
        text = str(cell).removesuffix("00:00:00")
        return (is_date(cell) and ":" not in text) or bool(re.fullmatch(r"(19|20)\d{6}", text))

    columns = [column for column in table.cells if len(table.like(column)) == 1]
    days, clocks = ([c for c in columns if holds(c, kind)] for kind in (is_day, is_clock))
    if not (days and clocks and named in days + clocks):
        return named, None
    days, clocks = ([named] if named in some else some for some in (days, clocks))
    if len(days) + len(clocks) > 2:
        raise LnbError(
            "Several columns hold dates or times of day. "
            f"Name the two that go together, as in time={[days[0], clocks[0]]}."
        )
    notes.append(f"The times are the dates in {days[0]}, at the hours in {clocks[0]}.")
    return days[0], clocks[0]


def _written_once(column: pd.Series) -> bool:
    """Whether each value stands only where it changes, as merged cells do."""
    blank = column.isna().to_numpy()
    values = column.to_numpy()
    repeats = ~blank[1:] & ~blank[:-1] & (values[1:] == values[:-1])
    return bool(len(blank) and not blank[0] and blank.mean() >= 1 / 3 and not repeats.any())


def _from_above(column: pd.Series) -> Any:
    return column.to_numpy()[np.maximum.accumulate(np.where(column.isna(), 0, range(len(column))))]


def filled_down(
    table: Table, keys: Sequence[Any], labels: Sequence[Any], notes: list[str]
) -> Table:
    """A cell that is written once serves the rows below it.

    The `keys` and `labels` together tell one measurement from another. A lone gap among the labels
    is filled too, unless that would give a series two sizes at one time.
    """
    cells, columns = table.cells.copy(), list(dict.fromkeys([*labels, *keys]))
    filled = pd.DataFrame(
        {column: _from_above(cells[column]) for column in columns}, cells.index, dtype=object
    )
    clashes = filled.duplicated(keep=False).to_numpy() if keys else np.zeros(len(cells), bool)
    for column in columns:
        gaps = cells[column].isna().to_numpy() & filled[column].notna().to_numpy()
        if _written_once(cells[column]) and (column in labels or not clashes[gaps].any()):
            cells[column] = filled[column]
        elif column in labels and (gaps := gaps & ~clashes).any():
            cells[column] = np.where(gaps, filled[column], cells[column])
            notes.append(
                f"With no {column}, that of the row above is used: {_lines(cells.index[gaps])}."
            )
    return table._replace(cells=cells)


def _label(cell: Any) -> str:
    """A spreadsheet's 4.0 and a CSV's "4" are the same leaf."""
    whole = isinstance(cell, float) and cell.is_integer()
    return NO_NAME if cell is None or cell != cell else str(int(cell) if whole else cell)


def _spelt_alike(labels: pd.Series, x: pd.Series, notes: list[str]) -> pd.Series:
    """TT, Tt and tt are three names. But a stray M2 that fills a gap in m2 is a slip."""
    spellings: dict[str, list[str]] = {}
    for name in labels.value_counts(sort=True).index:
        spellings.setdefault(name.casefold(), []).append(name)
    for usual, *others in spellings.values():
        for other in others:
            own, theirs = (x[(labels == name).to_numpy()] for name in (other, usual))
            if own.isin(theirs).any():
                continue
            if len(own) < FEWEST_POINTS:
                notes.append(f"{other!r} is read as {usual!r}: {_lines(own.index)}.")
                labels = labels.replace(other, usual)
            else:
                notes.append(f"{usual!r} and {other!r} differ only in case, and are kept apart.")
    return labels


def split(
    table: Table,
    x: pd.Series,
    sizes: Sequence[Any],
    groups: Sequence[Any],
    wide: bool,
    notes: list[str],
) -> Iterator[Series]:
    """`x` has the time of each row. A `wide` table names a series by its column too."""
    cells = table.cells
    measured = ~cells[list(sizes)].map(is_missing).astype(bool).all(axis=1).to_numpy()
    if (timeless := measured & x.isna().to_numpy()).any():
        notes.append(f"Left out for having no {x.name}: {_lines(cells.index[timeless])}.")
    labels = [_spelt_alike(cells[group].map(_label), x, notes).to_numpy() for group in groups]
    members: dict[tuple[str, ...], list[int]] = {}
    for row in range(len(cells)):
        key = tuple(column[row] for column in labels)
        if measured[row] or NO_NAME not in key:
            members.setdefault(key, []).append(row)
    nameless = [row for key, rows in members.items() if NO_NAME in key for row in rows]
    if nameless:
        notes.append(f"Fitted as {NO_NAME}, for lack of a label: {_lines(cells.index[nameless])}.")
    for key, rows in members.items():
        names = dict(zip(groups, key, strict=True))
        for size in sizes:
            extra = {"series": str(size)} if wide or not groups else {}
            yield Series(names | extra, np.array(rows), size)


def pooled(table: Table, x: pd.Series, groups: Sequence[Any], others: Sequence[Any]) -> list[str]:
    """A note on the unused columns whose different values were fitted together."""
    cells = table.cells[x.notna().to_numpy()]
    keys = pd.DataFrame({"x": x.dropna().to_numpy()})
    for place, group in enumerate(groups):
        keys[place] = cells[group].to_numpy()
    distinct, telling = len(keys.drop_duplicates()), []
    for column in others if distinct < len(keys) else ():
        values = cells.loc[:, [column]].iloc[:, 0]
        is_label = values.nunique() <= len(values) / 3
        if is_label and len(keys.assign(other=values.to_numpy()).drop_duplicates()) > distinct:
            telling.append(str(column))
    if not telling:
        return []
    return [
        f"Rows that differ in {' and '.join(telling)} are fitted as one curve. "
        f"To keep them apart, give by={[*map(str, groups), *telling]}."
    ]
