"""Fitting each series of a table, so that one which fails does not stop the others."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from lnb.analysis import fit_reports
from lnb.analysis.curves import Curve, fit_curve, fit_power
from lnb.errors import LnbError
from lnb.geometry.mesh import Floats
from lnb.io import cells
from lnb.io.series import Series
from lnb.io.tables import Table

MANY_SERIES = 40  # So many get a progress bar.
MOST_NAMED = 10
POWER = ["slope", "coefficient", "slope_se", "r2"]


class _Points(NamedTuple):
    """The measurements of one series that have both an x and a y."""

    x: Floats
    y: Floats
    rows: Any  # Their positions in the table.
    lines: Any  # Their lines in the user's file.
    problem: str  # It names the first cell that is not a number, if there is one.


class _Fit(NamedTuple):
    values: dict[str, float]
    problem: str
    doubts: list[str]


def points_key(labels: Iterable[Any]) -> str:
    """The key under which a table of fits keeps the points of the series with these labels."""
    return "\t".join(map(str, labels))


def _read(part: Series, x: Floats, typed: Any, lines: Any, decimal: str) -> _Points:
    """`x`, the `typed` sizes and their `lines` each have an item for every row of the table."""
    numbers = [cells.number(cell, decimal) for cell in typed[part.rows]]
    problem = ""
    if None in numbers:
        row = part.rows[numbers.index(None)]
        problem = f"line {lines[row]} has {typed[row]!r}, which is not a number."

    pairs = np.array([x[part.rows], numbers], float)
    is_complete = np.isfinite(pairs).all(axis=0)
    x, y = pairs[:, is_complete]
    rows = part.rows[is_complete]
    return _Points(x, y, rows, lines[rows], problem)


def _fit(points: _Points, curve: Curve | None) -> _Fit:
    """A series that cannot be fitted gets NaN for each value, and a `problem` that says why."""
    x, y = points.x, points.y
    blank = dict.fromkeys(curve.columns if curve else POWER, np.nan)
    if points.problem:
        return _Fit(blank, points.problem, [])

    try:
        with np.errstate(all="ignore"):
            if curve:
                values = fit_curve(curve, x, y)
                parameters = [values[name] for name in curve.names]
                expected = curve.function(x, *parameters)
            else:
                values = fit_power(x, y)
                expected = y
    except LnbError as error:
        return _Fit(blank, str(error), [])
    return _Fit(values, "", list(fit_reports.doubts_of_fit(x, y, expected, values)))


def _row(part: Series, fit: _Fit, count: int) -> dict[str, Any]:
    """A label that has the name of one of the results gets an underscore."""
    results = {**fit.values, "n": count, "problem": fit.problem}
    labels = {}
    for name, label in part.labels.items():
        is_taken = name in results or name == "curve"
        labels[f"{name}_" if is_taken else name] = label
    return labels | results


def fit_all(
    table: Table,
    parts: Sequence[Series],
    x: pd.Series,
    decimal: str,
    notes: list[str],
    curve: Curve | None,
    *,
    progress: bool,
) -> tuple[fit_reports.Fits, list[tuple[Any, Any]]]:
    """Fit the curve, or else a power law. Also give the row and the column of each size used."""
    if not parts:
        raise LnbError("There are no measurements to fit.")
    columns = {part.column for part in parts}
    typed = {column: table.cells[column].to_numpy() for column in columns}
    x_values = x.to_numpy(float)

    rows = []
    used = []
    failures = []
    doubts = []
    points_by_key = {}
    is_quiet = not progress or len(parts) < MANY_SERIES
    for part in tqdm(parts, unit="series", disable=is_quiet, leave=False):
        points = _read(part, x_values, typed[part.column], table.cells.index, decimal)
        fit = _fit(points, curve)
        rows.append(_row(part, fit, len(points.x)))
        used += [(row, part.column) for row in points.rows]
        key = points_key(part.labels.values())
        points_by_key[key] = [points.x.tolist(), points.y.tolist()]

        name = " ".join(part.labels.values())
        if fit.problem:
            failures.append(f"{name}: {fit.problem}")
        if curve:
            of_points = fit_reports.doubts(points.lines, points.x, points.y, fit.values["r2"])
            doubts += [(name, doubt) for doubt in of_points]
        doubts += [(name, doubt) for doubt in fit.doubts]

    if failures:
        count = f"{len(failures)} of {len(rows)} series could not be fitted."
        notes.append(" ".join([count, *failures[:MOST_NAMED]]))
    notes += fit_reports.grouped(doubts)

    fits = fit_reports.Fits(rows)
    # The points are kept as text, since pandas copies and compares attrs.
    fits.attrs["points"] = json.dumps(points_by_key)
    return fits, used
