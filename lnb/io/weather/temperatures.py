"""The mean of each row in °C, checked against its extremes and its neighbours."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from lnb.io.cells import decimal_mark, number
from lnb.io.tables import is_missing
from lnb.io.weather.finding import Found
from lnb.io.weather.headings import MAXIMUM, MEAN, MINIMUM, OF_TEMPERATURES, Parts, unit_of
from lnb.io.weather.report import Report, UnsettledError

UNITS = {"C": "°C", "F": "°F", "K": "kelvin", "tenths": "tenths of a °C"}
_TO_CELSIUS: dict[str, Callable[[pd.Series], pd.Series]] = {
    "C": lambda values: values,
    "F": lambda values: (values - 32) / 1.8,
    "K": lambda values: values - 273.15,
    "tenths": lambda values: values / 10,
}
ON_EARTH = -90, 60
HOTTEST_MEAN = 45
HOTTEST_MEAN_IN_F = 115
WIDEST_RANGE = 45  # Between a day's extremes.
LEAP = 15  # A value that may be a code is taken for one when it is this far from its neighbours.
ROUNDING = 0.6  # Whole degrees Fahrenheit can put a mean this far beyond an extreme.
_MAY_BE_CODES = -9, -9.9, -9.99, -99, -99.9
DEAD = "The sensor reads 0, as if it were dead"


def likely_unit(values: pd.DataFrame) -> str:
    """By the size of the numbers alone."""
    may_be_code = (values.abs() > 900) | values.isin([*_MAY_BE_CODES, 99, 99.9])
    values = values.mask(may_be_code)
    middle = ((values[MINIMUM] + values[MAXIMUM]) / 2).dropna()
    means = middle if len(middle) else values[MEAN].dropna()
    warm = means.quantile(0.9)
    if not warm > HOTTEST_MEAN:
        return "C"
    if warm < HOTTEST_MEAN_IN_F:
        return "F"

    is_whole = (values.fillna(0) % 1 == 0).all(axis=None)
    is_narrow = (values[MAXIMUM] - values[MINIMUM]).median() < 30
    suits_kelvin = means.between(220, 325).mean() > 0.9
    return "K" if suits_kelvin and (is_narrow or not is_whole) else "tenths"


def _units(found: Found, parts: Parts, raw: pd.DataFrame, given: str, report: Report) -> Parts:
    stated = {part: given or unit_of(found, parts[part]) for part in raw if part in parts}
    common = next(filter(None, stated.values()), "")
    likely = likely_unit(raw)
    named = set(stated.values()) - {""}
    if likely != "C" and named <= {"C"}:
        raise UnsettledError(
            f"The temperatures are too high for °C. They look like {UNITS[likely]}.", unit=likely
        )

    converted = sorted(UNITS[unit] for unit in named - {"C"})
    if not common:
        report.lines.append("The file names no unit, so it is taken to be °C.")
    elif converted:
        report.lines.append(f"The temperatures were in {' and '.join(converted)}, and are now °C.")
    return {part: unit or common or "C" for part, unit in stated.items()}


def _far_from_neighbours(degrees: pd.Series, is_doubted: pd.Series) -> pd.Series:
    expected = degrees.mask(is_doubted).interpolate(limit_direction="both")
    return is_doubted & ((degrees - expected).abs() > LEAP)


def _is_a_mean(degrees: pd.DataFrame) -> bool:
    """A morning's reading lies between the extremes too, but not near their middle."""
    share = (degrees[MEAN] - degrees[MINIMUM]) / (degrees[MAXIMUM] - degrees[MINIMUM])
    share = share[np.isfinite(share)]
    if share.empty:
        return True
    is_midway = 0.3 <= share.median() <= 0.7
    is_mostly_between = share.between(0, 1).mean() > 0.7
    return bool(is_midway and is_mostly_between)


def _numbers(cells: pd.Series, mark: str, remarks: pd.Series) -> pd.Series:
    """A cell that is no number becomes NaN, and adds to `remarks`."""
    numbers = {cell: number(cell, mark) for cell in cells.dropna().unique()}
    words = [cell for cell in numbers if numbers[cell] is None and not is_missing(cell)]
    if words:
        remark = f"{cells.name} has {words[0]!r} or the like, which is no number"
        remarks[cells.isin(words)] = remark
    return cells.map(numbers).astype(float)


def _in_celsius(raw: pd.Series, unit: str, column: Any, remarks: pd.Series) -> pd.Series:
    """A code such as -99 becomes NaN. It adds to `remarks`, and so does a dead sensor's 0."""
    values = _TO_CELSIUS[unit](raw)
    is_code = values.notna() & ~values.between(*ON_EARTH)
    is_code |= _far_from_neighbours(values.mask(is_code), raw.isin(_MAY_BE_CODES))
    for code in raw[is_code].unique()[:5]:
        remarks[raw == code] = f"{column} has {code:g}, which stands for no value"
    degrees = values.mask(is_code)
    remarks[_far_from_neighbours(degrees, raw == 0)] = DEAD
    return degrees


def row_means(
    found: Found, parts: Parts, rows: pd.Index, unit: str, decimal: str | None, report: Report
) -> pd.DataFrame:
    """For these rows, in order of time: the `mean`, and a `remark` on whatever was amiss."""
    table = found.table._replace(cells=found.table.cells.loc[rows])
    columns = {part: parts[part] for part in OF_TEMPERATURES if part in parts}
    mark = decimal_mark(table, columns.values(), decimal)
    raw = pd.DataFrame(np.nan, index=rows, columns=list(OF_TEMPERATURES))
    remarks = pd.Series("", index=rows, dtype=object)
    for part, column in columns.items():
        raw[part] = _numbers(table.cells[column], mark, remarks)

    degrees = raw.copy()
    for part, own_unit in _units(found, parts, raw, unit, report).items():
        degrees[part] = _in_celsius(raw[part], own_unit, columns[part], remarks)

    if MEAN in columns and not _is_a_mean(degrees):
        degrees[MEAN] = np.nan
        report.doubts.append(
            f"{columns[MEAN]} does not lie midway between {columns[MINIMUM]} and "
            f"{columns[MAXIMUM]}, so it is no daily mean. Their middle is used."
        )
    return pd.DataFrame({"mean": _checked_means(degrees, remarks, columns), "remark": remarks})


def _checked_means(degrees: pd.DataFrame, remarks: pd.Series, columns: Parts) -> pd.Series:
    """A row with no sound mean gets the middle of its extremes. It adds to `remarks`."""
    low = degrees[MINIMUM]
    high = degrees[MAXIMUM]
    if (low > high).mean() > 0.5:
        problem = f"The minimum, {columns[MINIMUM]}, is above the maximum, {columns[MAXIMUM]}."
        raise UnsettledError(problem, minimum=columns[MAXIMUM], maximum=columns[MINIMUM])

    spread = high - low
    is_sound = spread.between(0, WIDEST_RANGE)
    remarks[spread.notna() & ~is_sound] = "The minimum and the maximum cannot both be right"

    mean = degrees[MEAN]
    is_below = mean < low - ROUNDING
    is_above = mean > high + ROUNDING
    is_outside = is_sound & (is_below | is_above)
    remarks[is_outside] = "The mean lies outside the extremes, so their middle is used"
    middle = (low + high) / 2
    return mean.mask(is_outside).fillna(middle.where(is_sound))
