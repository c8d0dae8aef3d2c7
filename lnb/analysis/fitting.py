"""Growth curves, allometries and plastochrons from a user's measurements."""

import json
import re
import warnings
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from lnb.analysis import fit_reports
from lnb.analysis.curves import CURVES, Curve, curve_of, fit_curve, fit_power, time_at
from lnb.errors import LnbError, listing
from lnb.geometry.mesh import Floats
from lnb.io import cells, series
from lnb.io.tables import Source, Table, read_table
from lnb.io.times import Options, times
from lnb.io.units import HOURS, length_named
from lnb.models.arabidopsis.fits import counting_column, label_columns, size_units
from lnb.models.arabidopsis.values import V
from lnb.models.parameters import Choice, Real, checked, is_list

Names = str | Iterable[str] | None
MANY_SERIES, MOST_NAMED = 40, 10
POWER = ["slope", "coefficient", "slope_se", "r2"]


def _listed(names: Names) -> list[Any]:
    if names is None:
        return []
    return list(names) if is_list(names) else [names]


def _fit_all(
    table: Table,
    parts: Sequence[series.Series],
    x: pd.Series,
    decimal: str,
    curve: Curve | None,
    progress: bool,
    notes: list[str],
) -> tuple[fit_reports.Fits, list[tuple[Any, Any]]]:
    """Without a curve, a power law. Also gives the row and the column of each size that is used."""
    if not parts:
        raise LnbError("There are no measurements to fit.")
    fit, columns = (partial(fit_curve, curve), curve.columns) if curve else (fit_power, POWER)
    written = {name: table.cells[name].to_numpy() for name in {part.column for part in parts}}
    along, rows, points, failed, doubts, used = x.to_numpy(float), [], {}, [], [], []
    quiet = not progress or len(parts) < MANY_SERIES
    for part in tqdm(parts, unit="series", disable=quiet, leave=False):
        numbers = [cells.number(cell, decimal) for cell in written[part.column][part.rows]]
        pairs = np.array([along[part.rows], numbers], float)
        whole, name = np.isfinite(pairs).all(axis=0), " ".join(part.labels.values())
        (t, y), lines = pairs[:, whole], table.cells.index[part.rows[whole]]
        used += [(row, part.column) for row in part.rows[whole]]
        fitted, problem = dict.fromkeys(columns, np.nan), ""
        doubted: list[str] = []
        try:
            if None in numbers:
                row = part.rows[numbers.index(None)]
                line, cell = table.cells.index[row], written[part.column][row]
                raise LnbError(f"line {line} has {cell!r}, which is not a number.")
            with np.errstate(all="ignore"):
                fitted = fit(t, y)
                expected = curve.function(t, *map(fitted.get, curve.names)) if curve else y
            doubted += fit_reports.doubts_of_fit(t, y, expected, fitted)
        except LnbError as error:
            problem = str(error)
            failed.append(f"{name}: {problem}")
        if curve:
            doubted[:0] = fit_reports.doubts(lines, t, y, fitted["r2"])
        doubts += [(name, doubt) for doubt in doubted]
        taken = (*columns, "n", "problem", "curve")
        labels = {f"{name}_" if name in taken else name: v for name, v in part.labels.items()}
        rows.append(labels | fitted | {"n": len(t), "problem": problem})
        points["\t".join(part.labels.values())] = [t.tolist(), y.tolist()]
    if failed:
        count = f"{len(failed)} of {len(rows)} series could not be fitted."
        notes.append(" ".join([count, *failed[:MOST_NAMED]]))
    notes += fit_reports.grouped(doubts)
    fits = fit_reports.Fits(rows)
    fits.attrs["points"] = json.dumps(points)  # As text, since pandas copies and compares attrs.
    return fits, used


def measured_points(fits: pd.DataFrame) -> list[Floats]:
    """For each row of a table from `fit_growth`, its times and its sizes."""
    points = json.loads(fits.attrs.get("points", "{}"))
    keys = ["\t".join(map(str, row)) for row in fits[label_columns(fits)].to_numpy().tolist()]
    if not keys or not set(keys) <= set(points):
        raise LnbError(
            "This table has lost its measurements. Give it as lnb.fit_growth did, or rows of it."
        )
    return [np.array(points[key]) for key in keys]


def _time_columns(table: Table, time: Names, notes: list[str]) -> tuple[Any, Any]:
    """The column of the times, and that of the time of day if there is one."""
    named = [table.column(name) for name in _listed(time)]
    if len(named) not in (1, 2):
        raise LnbError("time must name one column, or two: the date and the time of day.")
    return (named[0], named[1]) if len(named) == 2 else series.clock_beside(table, named[0], notes)


def _size_columns(table: Table, size: Names, used: Sequence[Any], notes: list[str]) -> list[Any]:
    if size is not None:
        return [table.column(name) for name in _listed(size)]
    others = [table.column(column) for column in table.cells if column not in used]
    for column in [column for column in others if len(others) > 1 and _counts_rows(table, column)]:
        others.remove(column)
        if not re.fullmatch(r"column \d+|Unnamed: \d+", str(column)):
            notes.append(f"Left out, as it only counts the rows: {column}. To fit it, give size=.")
    totals = [column for column in others if series.is_summary(column)]
    if not totals or len(totals) == len(others):
        return others
    notes.append(f"Left out as a total or an average: the column {', '.join(totals)}.")
    return [column for column in others if column not in totals]


def _counts_rows(table: Table, column: Any) -> bool:
    """As the first column that R and pandas write does, with gaps if rows were dropped."""
    numbers = pd.to_numeric(table.cells[column], errors="coerce")
    steps, has_name = numbers.diff().iloc[1:], not re.match("column |Unnamed: ", str(column))
    is_first = column == table.cells.columns[0] and (numbers % 1 == 0).all()
    return bool(is_first and ((steps == 1).all() if has_name else numbers.is_unique))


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
    name = curve.lower() if isinstance(curve, str) else curve
    name = checked("curve", Choice("", [*CURVES, "logistic"], help=""), name)
    chosen, notes = CURVES.get(name, CURVES["boltzmann"]), list[str]()
    wide, by = size is None or is_list(size), _listed(by)
    size = _listed(size) if is_list(size) else size
    unit = "" if time_unit is None else checked("time_unit", Choice("", HOURS, help=""), time_unit)
    table = as_read = read_table(source, [*_listed(time), *_listed(size), *by], sheet)
    notes += table.notes
    layout = "a column for each series" if wide else "a row for each measurement"
    if is_across := not is_list(time) and bool(series.times_across(table, time)):
        size, wide, by = " size", False, by or list(table.cells.columns[:1])
        table, layout = series.times_down(table, time, size, notes), "a column for each time"

    day, clock = _time_columns(table, time, notes)
    groups = [table.column(label) for label in by]
    sizes = _size_columns(table, size, [day, clock, *groups], notes)
    table = series.without_summaries(table, day, notes)
    table = series.filled_down(table, [day] if clock is None else [day, clock], groups, notes)
    mark = cells.decimal_mark(table, [day, *sizes], decimal)
    typed, options = table.cells[day], Options(mark, dayfirst, start, time_format, unit)
    when = times(typed, None if clock is None else table.cells[clock], options, notes)
    unused = [column for column in table.cells if column not in (day, clock, *groups, *sizes)]
    notes += series.pooled(table, when.values, groups, unused)
    if is_across and (numeric := [x for x in unused if _holds_numbers(table.cells[[x]], mark)]):
        notes.append(f"Left out, as its heading is no time: the column {listing(numeric, 50)}.")

    parts = list(series.split(table, when.values, sizes, groups, wide, notes))
    fits, used = _fit_all(table, parts, when.values, mark, chosen, progress, notes)
    fits = fits.rename(columns=dict(zip(groups, by, strict=True)))
    if name in ("gompertz", "richards", "baseline"):  # They would pass for a Boltzmann curve.
        fits["curve"] = name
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
    for note in notes:
        warnings.warn(note, stacklevel=2)
    lines, headings = table.cells.index, typed.to_numpy()
    places = {(lines[row], headings[row] if is_across else column) for row, column in used}
    return fits.with_reading(
        [
            f"Read with {layout}: {len(used):,} sizes.",
            fit_reports.on_times(typed, when),
            fit_reports.on_series(parts),
            *fit_reports.left_out(as_read, [day, clock, *groups], places),
        ]
    )


def _holds_numbers(column: pd.DataFrame, mark: str) -> bool:
    numbers = (cells.number(cell, mark) for cell in column.to_numpy().ravel())
    return any(each is not None and np.isfinite(each) for each in numbers)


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
    by, notes = _listed(by), list[str]()
    table = as_read = read_table(source, [x, y, *by], sheet)
    first, second, groups = table.column(x), table.column(y), [table.column(name) for name in by]
    notes += table.notes
    totals = series.summary_rows(table.cells)
    table = series.without_rows(table, totals, notes)
    table = series.filled_down(table, [], groups, notes)
    mark = cells.decimal_mark(table, [first, second], decimal)
    numbers = [cells.number(cell, mark) for cell in table.cells[first]]
    if None in numbers:
        line = table.cells.index[numbers.index(None)]
        raise LnbError(
            f"Line {line} has {table.cells[first][line]!r} for {x}, which is not a number."
        )
    along = pd.Series(numbers, table.cells.index, float, name=first)
    parts = list(series.split(table, along, [second], groups, False, notes))
    fits, used = _fit_all(table, parts, along, mark, None, True, notes)
    fits = fits.rename(columns=dict(zip(groups, by, strict=True)))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    places = {(table.cells.index[row], column) for row, column in used}
    left_out = fit_reports.left_out(as_read, [first, *groups], places)
    layout = f"Read with a row for each measurement: {len(used):,} pairs of {first} and {second}."
    return fits.with_reading([layout, fit_reports.on_series(parts), *left_out])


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
    table = fits[label_columns(fits)].assign(time=time_at(size, fits), plastochron=np.nan)
    table.attrs = {name: fits.attrs.get(name) for name in ("start", "unit")}
    column = counting_column(fits)
    others = [name for name in label_columns(fits) if name != column]
    if column is None and others:
        return table
    axes: dict[tuple[Any, ...], list[tuple[int, int]]] = {}
    for row, labels in enumerate(table.to_dict("records")):
        # The last number counts along the axis: m7-2 follows m7-1, and not m7.
        found = re.fullmatch(r"(.*?)(?<!\d)(\d+)(?:\.0)?(\D*)", str(labels.get(column, "")))
        stem = (found[1].casefold(), found[3].casefold()) if found else None
        key = (*(labels[name] for name in others), stem)
        axes.setdefault(key, []).append((int(found[2]) if found else row, row))
    order, intervals = [], []
    for key, members in axes.items():
        ranks, rows = np.array(sorted(members)).T
        apart = np.diff(ranks) if key[-1] else np.ones(len(ranks) - 1)
        order += rows.tolist()
        steps = np.diff(table["time"].to_numpy()[rows]) / np.where(apart > 0, apart, np.nan)
        intervals += [np.nan, *steps]
    return table.iloc[order].assign(plastochron=intervals).set_axis(table.index)
