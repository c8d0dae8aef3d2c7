"""Growth curves, allometries and plastochrons from a user's measurements."""

import json
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.analysis import fit_columns, fit_reports
from lnb.analysis.curves import CURVES, curve_of, time_at
from lnb.analysis.fit_series import fit_all, points_key
from lnb.errors import LnbError
from lnb.geometry.mesh import Floats
from lnb.io import cells, series
from lnb.io.tables import Source, Table, read_table
from lnb.io.times import Options, Times, times
from lnb.io.units import HOURS, length_named
from lnb.models.arabidopsis.fits import counting_column, label_columns, size_units
from lnb.models.arabidopsis.values import V
from lnb.models.parameters import Choice, Real, checked, is_list

Names = str | Iterable[str] | None
# The last number in a label counts along the axis: m7-2 follows m7-1, and not m7.
_NUMBERED = re.compile(r"(?P<before>.*?)(?<!\d)(?P<number>\d+)(?:\.0)?(?P<after>\D*)")


def _listed(names: Names) -> list[Any]:
    if names is None:
        return []
    return list(names) if is_list(names) else [names]


def measured_points(fits: pd.DataFrame) -> list[Floats]:
    """For each row of a table from `fit_growth`, its times and its sizes."""
    points = json.loads(fits.attrs.get("points", "{}"))
    labels = fits[label_columns(fits)].to_numpy().tolist()
    keys = [points_key(row) for row in labels]
    if not keys or not set(keys) <= set(points):
        raise LnbError(
            "This table has lost its measurements. Give it as lnb.fit_growth did, or rows of it."
        )
    return [np.array(points[key]) for key in keys]


def _curve_name(curve: str) -> str:
    name = curve.lower() if isinstance(curve, str) else curve
    name = checked("curve", Choice("", [*CURVES, "logistic"], help=""), name)
    return "boltzmann" if name == "logistic" else name


def _time_unit(unit: str | None) -> str:
    if unit is None:
        return ""
    return checked("time_unit", Choice("", HOURS, help=""), unit)


def _note_units(
    fits: pd.DataFrame, day: Any, when: Times, sizes: Sequence[Any], parts: Sequence[series.Series]
) -> None:
    """Keep with the fits what a plot or a model needs to know of their times and sizes."""
    fits.attrs |= {
        "start": when.origin,
        "time": str(day),
        "size": str(sizes[0]).strip() if len(sizes) == 1 else "size",
        "unit": when.unit,
        "hours": HOURS.get(when.unit),
    }
    if "A" in fits:
        units = [length_named(part.column) for part in parts]
        fits.attrs["size_units"] = size_units(fits["A"], units)


def fit_growth(
    source: Source,
    time: str | Sequence[str],
    size: Names = None,
    by: Names = None,
    *,
    curve: str = "boltzmann",
    start: Any = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    sheet: str | int | None = None,
    progress: bool = True,
    time_format: str | None = None,
    time_unit: str | None = None,
) -> pd.DataFrame:
    """Fit a growth curve to each series of measurements.

    The result is shown with a few lines on how the table was read. What is doubtful is also given
    as a warning.

    Parameters
    ----------
    source : DataFrame, str or path
        A table, or a CSV or xlsx file.
    time : str or list of str
        The column of times or dates, or two columns: the date and the time of day. If the times are
        the headings of the columns, any name that is not a column's.
    size : str or list of str, optional
        The column of sizes, or a column for each series; by default all the others.
    by : str or list of str, optional
        The columns whose labels tell the series apart.
    curve : str
        "boltzmann", "baseline", "gompertz", "richards", "exponential" or "two-phase".
    start : date or float, optional
        When time is 0. Dates become hours from it, by default from the earliest.
    decimal : str, optional
        The decimal mark, where 1,234 could be read two ways.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February.
    sheet : str or int, optional
        A workbook's sheet.
    progress : bool
        Whether many series get a bar.
    time_format : str, optional
        The form of the dates, in the codes of `strftime`, such as "%y-%m-%d".
    time_unit : str, optional
        "seconds", "minutes", "hours", "days" or "weeks". Plain numbers are taken to be in it, and
        other times are converted to it.

    Returns
    -------
    DataFrame
        A row per series: its labels, the curve's parameters and their standard errors (`_se`),
        `r2`, the number of points `n`, and the `problem` if there is no fit. `A` is in the unit of
        the sizes, `t_m` in that of the times, and `k` per unit of time.

    Examples
    --------
    >>> import lnb
    >>> import pandas as pd
    >>> table = pd.DataFrame({"day": [0, 2, 4, 6, 8], "mm": [0.2, 1.2, 5, 8.8, 9.8]})
    >>> lnb.fit_growth(table, "day", "mm")[["A", "k", "t_m"]].round(1).to_numpy().tolist()
    [[10.0, 1.0, 4.0]]
    """
    curve = _curve_name(curve)
    by = _listed(by)
    is_wide = size is None or is_list(size)
    if is_list(size):
        size = _listed(size)
    unit = _time_unit(time_unit)

    as_read = read_table(source, [*_listed(time), *_listed(size), *by], sheet)
    table = as_read
    notes = list(table.notes)
    layout = "a column for each series" if is_wide else "a row for each measurement"
    is_across = not is_list(time) and bool(series.times_across(table, time))
    if is_across:
        # The headings are times, so the table is turned to have a row for each measurement.
        layout = "a column for each time"
        size = " size"
        is_wide = False
        by = by or list(table.cells.columns[:1])
        table = series.times_down(table, time, size, notes)

    day, clock = fit_columns.of_times(table, _listed(time), notes)
    time_columns = [day] if clock is None else [day, clock]
    groups = [table.column(label) for label in by]
    label_and_time_columns = [day, clock, *groups]
    if size is None:
        sizes = fit_columns.of_sizes(table, label_and_time_columns, notes)
    else:
        sizes = [table.column(name) for name in _listed(size)]

    table = series.without_summaries(table, day, notes)
    table = series.filled_down(table, time_columns, groups, notes)
    mark = cells.decimal_mark(table, [day, *sizes], decimal)
    typed_times = table.cells[day]
    typed_clock = None if clock is None else table.cells[clock]
    options = Options(mark, dayfirst, start, time_format, unit)
    when = times(typed_times, typed_clock, options, notes)

    in_use = [*label_and_time_columns, *sizes]
    unused = [column for column in table.cells if column not in in_use]
    notes += series.pooled(table, when.values, groups, unused)
    if is_across:
        notes += fit_columns.without_a_time(table, unused, mark)

    parts = list(series.split(table, when.values, sizes, groups, wide=is_wide, notes=notes))
    fits, used = fit_all(table, parts, when.values, mark, notes, CURVES[curve], progress=progress)
    fits = fits.rename(columns=dict(zip(groups, by, strict=True)))
    if curve in ("gompertz", "richards", "baseline"):  # They would pass for a Boltzmann curve.
        fits["curve"] = curve
    _note_units(fits, day, when, sizes, parts)

    for note in notes:
        warnings.warn(note, stacklevel=2)
    lines = table.cells.index
    if is_across:
        headings = typed_times.to_numpy()
        places = {(lines[row], headings[row]) for row, _ in used}
    else:
        places = {(lines[row], column) for row, column in used}
    return fits.with_reading(
        [
            f"Read with {layout}: {len(used):,} sizes.",
            fit_reports.on_times(typed_times, when),
            fit_reports.on_series(parts),
            *fit_reports.left_out(as_read, label_and_time_columns, places),
        ]
    )


def _numbers(table: Table, column: Any, name: str, mark: str) -> pd.Series:
    """Read a column that must hold only numbers. `name` is what the user called it."""
    typed = table.cells[column]
    numbers = [cells.number(cell, mark) for cell in typed]
    if None in numbers:
        line = typed.index[numbers.index(None)]
        raise LnbError(f"Line {line} has {typed[line]!r} for {name}, which is not a number.")
    return pd.Series(numbers, index=typed.index, dtype=float, name=column)


def fit_allometry(
    source: Source,
    x: str,
    y: str,
    by: Names = None,
    *,
    decimal: str | None = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Fit y = coefficient · x^slope to each series, as a straight line through the logarithms.

    Parameters
    ----------
    source : DataFrame, str or path
        A table, or a CSV or xlsx file.
    x, y : str
        The columns of the two sizes.
    by, decimal, sheet
        As for `fit_growth`.

    Returns
    -------
    DataFrame
        A row per series: its labels, `slope`, `coefficient` (y where x is 1), `slope_se`, `r2`, `n`
        and `problem`.

    Examples
    --------
    >>> import lnb
    >>> import pandas as pd
    >>> table = pd.DataFrame({"length": [1, 4, 9, 16], "width": [2, 4, 6, 8]})
    >>> round(lnb.fit_allometry(table, "length", "width")["slope"].item(), 3)
    0.5
    """
    by = _listed(by)
    as_read = read_table(source, [x, y, *by], sheet)
    x_column = as_read.column(x)
    y_column = as_read.column(y)
    groups = [as_read.column(name) for name in by]
    notes = list(as_read.notes)

    totals = series.summary_rows(as_read.cells)
    table = series.without_rows(as_read, totals, notes)
    table = series.filled_down(table, [], groups, notes)
    mark = cells.decimal_mark(table, [x_column, y_column], decimal)
    x_values = _numbers(table, x_column, x, mark)

    parts = list(series.split(table, x_values, [y_column], groups, wide=False, notes=notes))
    fits, used = fit_all(table, parts, x_values, mark, notes, curve=None, progress=True)
    fits = fits.rename(columns=dict(zip(groups, by, strict=True)))

    for note in notes:
        warnings.warn(note, stacklevel=2)
    places = {(table.cells.index[row], column) for row, column in used}
    pairs = f"{len(used):,} pairs of {x_column} and {y_column}"
    return fits.with_reading(
        [
            f"Read with a row for each measurement: {pairs}.",
            fit_reports.on_series(parts),
            *fit_reports.left_out(as_read, [x_column, *groups], places),
        ]
    )


class _Axis(NamedTuple):
    """What the organs along one axis have in common."""

    labels: tuple[Any, ...]  # Those of the plant or the treatment.
    stem: tuple[str, str] | None  # The text before and after their numbers, if they have any.


def _along_axes(
    table: pd.DataFrame, counting: Any, others: Sequence[Any]
) -> dict[_Axis, list[tuple[int, int]]]:
    """For each axis, the rank and the row of each organ. One without a number ranks by its row."""
    axes: dict[_Axis, list[tuple[int, int]]] = {}
    for row, labels in enumerate(table.to_dict("records")):
        found = _NUMBERED.fullmatch(str(labels.get(counting, "")))
        if found:
            stem = found["before"].casefold(), found["after"].casefold()
            rank = int(found["number"])
        else:
            stem = None
            rank = row
        axis = _Axis(tuple(labels[name] for name in others), stem)
        axes.setdefault(axis, []).append((rank, row))
    return axes


def plastochrons(fits: pd.DataFrame, size: float = V["staging_width"]) -> pd.DataFrame:
    """Time the organs by when each reaches one size, as Mündermann et al. (2005) do.

    Organs are put in the order of their numbers, within each plant or treatment. Across a missing
    organ, the interval is shared out.

    Parameters
    ----------
    fits : DataFrame
        The table from `fit_growth`.
    size : float
        In the unit of the measurements. The default is the paper's leaf width, in mm.

    Returns
    -------
    DataFrame
        Each organ's labels, the `time` at which it reaches that size, and the `plastochron` since
        the organ before, both in the unit of the fits' times.

    Examples
    --------
    >>> import lnb
    >>> record = lnb.Arabidopsis().measure(range(100, 600, 40))
    >>> leaves = record.query("metamer in ['m9', 'm10'] and organ == 'leaf'")
    >>> fits = lnb.fit_growth(leaves, "time", "width_mm", "metamer")
    >>> lnb.plastochrons(fits)["plastochron"].round(1).tolist()
    [nan, 27.9]
    """
    size = checked("size", Real(1, 1e-12, 1e12, help=""), size)
    if not curve_of(fits):
        raise LnbError("plastochrons takes the table from lnb.fit_growth.")

    labels = label_columns(fits)
    table = fits[labels].assign(time=time_at(size, fits), plastochron=np.nan)
    table.attrs = {name: fits.attrs.get(name) for name in ("start", "unit")}
    counting = counting_column(fits)
    others = [name for name in labels if name != counting]
    if counting is None and others:
        return table

    reached = table["time"].to_numpy()
    order = []
    intervals = []
    for axis, organs in _along_axes(table, counting, others).items():
        ranks, rows = np.array(sorted(organs)).T
        apart = np.diff(ranks) if axis.stem else np.ones(len(ranks) - 1)
        apart = np.where(apart > 0, apart, np.nan)  # Organs of one number have no interval.
        steps = np.diff(reached[rows]) / apart
        order += rows.tolist()
        intervals += [np.nan, *steps]
    return table.iloc[order].assign(plastochron=intervals).set_axis(table.index)
