"""From a table, however it is laid out, to its series of measurements.

Whatever is left out or taken for granted on the way is added to `notes`.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.errors import LnbError, on_lines
from lnb.geometry.mesh import Ints
from lnb.io.cells import number
from lnb.io.tables import Table, is_date, is_missing
from lnb.io.times import clock_hours
from lnb.io.units import worded

NO_NAME = "(no name)"
FEWEST_POINTS = 4  # to which a curve is fitted
MOST_LINES = 6  # that a note lists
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
    has_summary = [any(map(is_summary, row)) for row in cells.to_numpy(object)]
    return np.array(has_summary, dtype=bool)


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
    is_time = {cell: _is_time(cell) for cell in set(cells[time].dropna())}
    timeless = np.array([not is_time.get(cell) for cell in cells[time]], dtype=bool)
    summaries = np.zeros(len(cells), dtype=bool)
    summaries[timeless] = summary_rows(cells[timeless])
    return without_rows(table, summaries, notes)


def times_across(table: Table, time: Any) -> list[Any]:
    """The headings that are times, if the table has a column for each time."""
    times = [heading for heading in table.cells if _is_time(heading)]
    if table.like(time) or len(times) < FEWEST_POINTS - 1:
        return []
    return times


def times_down(table: Table, time: Any, size: Any, notes: list[str]) -> Table:
    """Turn a table with a column for each time into one with a row for each measurement."""
    timed = np.array([_is_time(heading) for heading in table.cells])
    table = without_rows(table, summary_rows(table.cells.loc[:, ~timed]), notes)
    sizes = table.cells.loc[:, timed]
    labels = table.cells.loc[:, ~timed].copy()
    for place in range(labels.shape[1]):
        column = labels.iloc[:, place]
        if _written_once(column):
            labels.iloc[:, place] = _from_above(column)

    once_for_each_time = np.repeat(np.arange(len(labels)), sizes.shape[1])
    rows = labels.iloc[once_for_each_time].copy()
    rows[time] = pd.array(list(sizes) * len(sizes), object)
    rows[size] = sizes.to_numpy().ravel()
    return table._replace(cells=rows)


def _is_clock(cell: Any) -> bool:
    hours = clock_hours(cell)
    return hours is not None and hours <= 24


def _is_day(cell: Any) -> bool:
    text = str(cell).removesuffix("00:00:00")
    if is_date(cell) and ":" not in text:
        return True
    return bool(re.fullmatch(r"(19|20)\d{6}", text))


def _holds_only(column: pd.Series, is_of_kind: Callable[[Any], bool]) -> bool:
    cells = [cell for cell in column.head(50) if not is_missing(cell)]
    return bool(cells) and all(map(is_of_kind, cells))


def clock_beside(table: Table, named: Any, notes: list[str]) -> tuple[Any, Any]:
    """The columns of the date and of the time of day, if the one that was named has the other."""
    columns = [column for column in table.cells if len(table.like(column)) == 1]
    days = [column for column in columns if _holds_only(table.cells[column], _is_day)]
    clocks = [column for column in columns if _holds_only(table.cells[column], _is_clock)]
    if not (days and clocks and named in days + clocks):
        return named, None

    if named in days:
        days = [named]
    if named in clocks:
        clocks = [named]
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
    follows_a_value = ~blank[1:] & ~blank[:-1]
    repeats = follows_a_value & (values[1:] == values[:-1])
    if not len(blank) or blank[0]:
        return False
    return bool(blank.mean() >= 1 / 3 and not repeats.any())


def _from_above(column: pd.Series) -> Any:
    """Its values, with each gap filled by the last value above it."""
    own_rows = np.where(column.isna(), 0, range(len(column)))
    last_filled_rows = np.maximum.accumulate(own_rows)
    return column.to_numpy()[last_filled_rows]


def filled_down(
    table: Table, keys: Sequence[Any], labels: Sequence[Any], notes: list[str]
) -> Table:
    """A cell that is written once serves the rows below it.

    The `keys` and `labels` together tell one measurement from another. A lone gap among the labels
    is filled too, unless that would give a series two sizes at one time.
    """
    cells = table.cells.copy()
    columns = list(dict.fromkeys([*labels, *keys]))
    from_above = {column: _from_above(cells[column]) for column in columns}
    filled = pd.DataFrame(from_above, cells.index, dtype=object)
    clashes = np.zeros(len(cells), dtype=bool)
    if keys:
        clashes = filled.duplicated(keep=False).to_numpy()

    for column in columns:
        is_label = column in labels
        gaps = cells[column].isna().to_numpy() & filled[column].notna().to_numpy()
        safe_gaps = gaps & ~clashes
        if _written_once(cells[column]) and (is_label or not clashes[gaps].any()):
            cells[column] = filled[column]
        elif is_label and safe_gaps.any():
            cells[column] = np.where(safe_gaps, filled[column], cells[column])
            lines = _lines(cells.index[safe_gaps])
            notes.append(f"With no {column}, that of the row above is used: {lines}.")
    return table._replace(cells=cells)


def _label(cell: Any) -> str:
    """A spreadsheet's 4.0 and a CSV's "4" are the same leaf."""
    if cell is None or cell != cell:
        return NO_NAME
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def _spelt_alike(labels: pd.Series, x: pd.Series, notes: list[str]) -> pd.Series:
    """TT, Tt and tt are three names. But a stray M2 that fills a gap in m2 is a slip."""
    spellings: dict[str, list[str]] = {}
    for name in labels.value_counts(sort=True).index:
        spellings.setdefault(name.casefold(), []).append(name)
    for usual, *others in spellings.values():
        for other in others:
            own = x[(labels == other).to_numpy()]
            theirs = x[(labels == usual).to_numpy()]
            if own.isin(theirs).any():  # Both were measured at one time, so they are two series.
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
    is_empty = cells[list(sizes)].map(is_missing).astype(bool)
    measured = ~is_empty.all(axis=1).to_numpy()
    timeless = measured & x.isna().to_numpy()
    if timeless.any():
        notes.append(f"Left out for having no {x.name}: {_lines(cells.index[timeless])}.")

    labels = []
    for group in groups:
        as_written = cells[group].map(_label)
        labels.append(_spelt_alike(as_written, x, notes).to_numpy())
    members: dict[tuple[str, ...], list[int]] = {}
    for row in range(len(cells)):
        key = tuple(column[row] for column in labels)
        if measured[row] or NO_NAME not in key:
            members.setdefault(key, []).append(row)

    nameless = []
    for key, rows in members.items():
        if NO_NAME in key:
            nameless += rows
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
    distinct = len(keys.drop_duplicates())
    if distinct == len(keys):
        return []

    telling = []
    for column in others:
        values = cells.loc[:, [column]].iloc[:, 0]  # Several columns may have this name.
        is_label = values.nunique() <= len(values) / 3
        if not is_label:
            continue
        with_column = keys.assign(other=values.to_numpy())
        if len(with_column.drop_duplicates()) > distinct:
            telling.append(str(column))
    if not telling:
        return []
    return [
        f"Rows that differ in {' and '.join(telling)} are fitted as one curve. "
        f"To keep them apart, give by={[*map(str, groups), *telling]}."
    ]
