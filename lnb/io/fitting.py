"""Growth curves, allometries and plastochrons from a user's measurements."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import logit

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats
from lnb.io import cells
from lnb.io.curves import CURVES, fit_curve, fit_power
from lnb.io.tables import Source, Table, read_table
from lnb.models.arabidopsis.values import V
from lnb.models.parameters import Choice, Real, checked

Names = str | Sequence[str] | None


def _listed(names: Names) -> list[Any]:
    return [] if names is None else list(names) if isinstance(names, list | tuple) else [names]


def _label(cell: Any) -> Any:
    """A spreadsheet's 4.0 and a CSV's "4" are the same leaf."""
    whole = isinstance(cell, float) and cell.is_integer()
    return "(no name)" if cell is None or cell != cell else str(int(cell) if whole else cell)


def _series(
    table: Table, sizes: list[Any], groups: list[Any], wide: bool
) -> Iterator[tuple[dict[Any, str], pd.Series]]:
    """Each series with its labels. Labels that differ only in letter case are one."""
    labels = table.cells[groups].map(_label)
    keys = [labels[group].str.casefold() for group in groups] or [np.zeros(len(labels))]
    for _, part in table.cells.groupby(keys, sort=False):
        names = labels.loc[part.index[0]].to_dict()
        for size in sizes:
            yield (names | {"series": str(size)} if wide or not groups else names), part[size]


def _fit_all(
    series: Iterator[tuple[dict[Any, str], pd.Series]],
    x: pd.Series,
    decimal: str,
    fit: Callable[[Floats, Floats], dict[str, float]],
    columns: Sequence[str],
) -> pd.DataFrame:
    rows = []
    for labels, column in series:
        numbers = [cells.number(cell, decimal) for cell in column]
        pairs = np.array([x[column.index], numbers], float)
        pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
        fitted, problem = dict.fromkeys(columns, np.nan), ""
        try:
            if None in numbers:
                line = column.index[numbers.index(None)]
                raise LnbError(f"line {line} has {column[line]!r}, which is not a number.")
            with np.errstate(all="ignore"):
                fitted = fit(*pairs)
        except LnbError as error:
            problem = str(error)
        rows.append(
            (
                {f"{k}_" if k in (*columns, "n", "problem") else k: v for k, v in labels.items()}
                | fitted
                | {"n": pairs.shape[1], "problem": problem},
                labels,
            )
        )
    if not rows:
        raise LnbError("There are no measurements to fit.")
    failed = [
        f"{' '.join(labels.values())}: {row['problem']}" for row, labels in rows if row["problem"]
    ]
    if failed:
        warnings.warn(
            f"{len(failed)} of {len(rows)} series could not be fitted. " + " ".join(failed[:10]),
            stacklevel=3,
        )
    return pd.DataFrame([row for row, _ in rows])


def fit_growth(
    source: Source,
    time: str,
    size: Names = None,
    by: Names = None,
    *,
    curve: str = "boltzmann",
    start: Any = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Fit a curve to each series in a DataFrame, CSV or xlsx file.

    In long form, `size` names one column and `by` the columns that tell the series apart. In wide
    form, `size` lists a column per series, or is left out for all of them. Dates become hours from
    `start`. A row has the parameters, their `_se`, `r2`, `n`, and the `problem` if there is no fit.
    """
    chosen = CURVES[checked("curve", Choice("", CURVES, help=""), curve)]
    table = read_table(source, [time, *_listed(size), *_listed(by)], sheet)
    clock, groups = table.column(time), [table.column(name) for name in _listed(by)]
    others = [column for column in table.cells if column not in (clock, *groups)]
    sizes = [table.column(name) for name in _listed(size) or others]
    mark = cells.decimal_mark(table, [clock, *sizes], decimal)
    hours, origin = cells.times(table.cells[clock], mark, dayfirst, start)
    columns = [*chosen.names, *(f"{name}_se" for name in chosen.names), "r2"]
    series = _series(table, sizes, groups, wide=not isinstance(size, str))
    fits = _fit_all(series, hours, mark, partial(fit_curve, chosen), columns)
    fits = fits.rename(columns=dict(zip(groups, _listed(by), strict=True)))
    fits.attrs["start"] = origin
    return fits


def fit_allometry(
    source: Source,
    x: str,
    y: str,
    by: Names = None,
    *,
    decimal: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Fit y = coefficient · x^slope to each series. The sources are those of `fit_growth`."""
    table = read_table(source, [x, y, *_listed(by)], sheet)
    first, second = table.column(x), table.column(y)
    mark = cells.decimal_mark(table, [first, second], decimal)
    along = pd.Series(
        [cells.number(cell, mark) for cell in table.cells[first]], table.cells.index, object
    )
    for line in along.index[[value is None for value in along]]:
        raise LnbError(
            f"Line {line} has {table.cells[first][line]!r} for {x}, which is not a number."
        )
    groups = {table.column(name): name for name in _listed(by)}
    series = _series(table, [second], list(groups), wide=False)
    fits = _fit_all(series, along, mark, fit_power, ["slope", "coefficient", "slope_se", "r2"])
    return fits.rename(columns=groups)


def plastochrons(fits: pd.DataFrame, size: float = V["staging_width"]) -> pd.DataFrame:
    """When each fitted organ reaches `size`, and the time since the row before did.

    This is the method of Mündermann et al. (2005), and the default is their leaf width in mm.
    """
    size = checked("size", Real(1, 1e-12, 1e12, help=""), size)
    if not isinstance(fits, pd.DataFrame) or "k" not in fits or not {"t_m", "t_1"} & set(fits):
        raise LnbError("plastochrons takes the table from lnb.fit_growth.")
    if "t_1" in fits:
        when = fits["t_1"] + np.log(size) / fits["k"]
    else:
        when = fits["t_m"] + logit(size / fits["A"]) / fits["k"]
    if "t_switch" in fits:
        at_switch = fits["A"] / (1 + np.exp(fits["k"] * (fits["t_m"] - fits["t_switch"])))
        when = when.where(
            size >= at_switch, fits["t_switch"] + np.log(size / at_switch) / fits["k_early"]
        )
    labels = fits.iloc[:, : list(fits).index("A" if "A" in fits else "k")]
    return labels.assign(time=when, plastochron=when.diff())
