"""From the rows of a table to a mean for each day."""

import re
from typing import NamedTuple

import pandas as pd

from lnb.errors import LnbError, listing, on_lines
from lnb.io.weather.finding import Found
from lnb.io.weather.headings import DATE, OF_DATES, YEAR, Parts, require_enough
from lnb.io.weather.moments import moments
from lnb.io.weather.report import Report, UnsettledError
from lnb.io.weather.temperatures import DEAD, row_means

ENOUGH_HOURS = 0.75  # Of the usual number of hours with a reading.
STUCK_DAYS = 7  # So many days of one value are suspect, if the weather is otherwise lively.
LIVELY = 0.5  # °C of change from one day to the next
MOST_YEARS = 300
PARTIAL = "Only part of the day has readings"
STUCK = "The temperature never changes, as if the sensor were stuck"
SUSPECT = DEAD, PARTIAL, STUCK  # Such a day has a mean, which may well be wrong.
_NAMES_PLACE = re.compile(r"(?i)station|stn|site|locat|place|city|name|sensor|logger|\bid\b")


class Forms(NamedTuple):
    """How the cells are written, where the user has said."""

    unit: str = ""
    decimal: str | None = None
    dayfirst: bool | None = None
    time_format: str = ""


def _require_one_place(found: Found, parts: Parts, when: pd.Series) -> None:
    if not when.duplicated().any():
        return
    for column in found.table.cells:
        places = found.table.cells[column][when.index].dropna().unique()
        is_label = 1 < len(places) <= len(when) / 2 and column not in parts.values()
        if is_label and _NAMES_PLACE.search(str(column)):
            raise LnbError(
                f"It holds the weather of several places, as {column} has "
                f"{listing(list(places), 3)}. Keep the rows of one."
            )


def _mark_stuck(days: pd.DataFrame) -> None:
    steps = days["mean"].diff().abs()
    runs = (steps != 0).cumsum()
    lengths = steps.groupby(runs).transform("size")
    is_stuck = lengths >= STUCK_DAYS
    if is_stuck.mean() < 0.5 and steps[~is_stuck].median() >= LIVELY:
        days.loc[is_stuck & (days["remark"] == ""), "remark"] = STUCK


def _of_one_row_each(rows: pd.DataFrame) -> pd.DataFrame:
    days = rows[~rows.index.duplicated()].copy()
    repeated = rows["mean"][rows.index.duplicated(keep=False)]
    different_means = repeated.groupby(level=0).nunique()
    twice = different_means.index
    days.loc[twice, "remark"] = "The date comes twice"
    days.loc[twice[different_means > 1], "mean"] = float("nan")
    return days


def _of_several_readings(rows: pd.DataFrame, when: pd.Series, report: Report) -> pd.DataFrame:
    dates = when.dt.normalize()
    is_read = rows["mean"].notna()
    # Each hour counts once, however often the logger wrote in it.
    hour_of_reading = when[is_read].dt.floor("h")
    hourly = rows["mean"][is_read].groupby(hour_of_reading).mean()
    by_day = hourly.groupby(pd.DatetimeIndex(hourly.index).normalize())
    days = pd.DataFrame({"mean": by_day.mean()}).reindex(dates.unique())

    has_remark = rows["remark"] != ""
    days["remark"] = rows["remark"][has_remark].groupby(dates[has_remark]).first()
    hours = by_day.size().reindex(days.index)
    days.loc[hours < ENOUGH_HOURS * hours.quantile(0.75), "remark"] = PARTIAL

    usual = int(dates[is_read].value_counts().median()) if is_read.any() else 0
    report.lines.append(
        f"Each day is the mean of its readings, of which there are usually {usual}."
    )
    clock = when[is_read].dt.hour
    if clock.nunique() > 1 and clock.min() >= 6 and clock.max() <= 19:
        report.doubts.append("There are no readings at night, so these means will be too high.")
    return days


def _require_dates(found: Found, parts: Parts, when: pd.Series) -> None:
    """More than half of the rows must have one."""
    if when.count() > len(when) / 2:
        return
    column = parts.get(DATE, parts.get(YEAR))
    line = when.index[when.isna()][0]
    cell = found.table.cells.loc[line, column]
    problem = f"Line {line} has no date that can be read: {column} is {cell!r}."
    if DATE in parts:
        raise UnsettledError(problem, time_format=...)
    raise UnsettledError(problem, date=...)


def daily_means(found: Found, parts: Parts, forms: Forms, report: Report) -> pd.DataFrame:
    """For every date from the first to the last: the `mean` or NaN, and a `remark` or ""."""
    require_enough(parts)
    when = moments(found, parts, forms.dayfirst, forms.time_format)
    _require_dates(found, parts, when)

    dates_first = sorted(parts, key=lambda part: part not in OF_DATES)
    named = ", ".join(f"{part} from {parts[part]}" for part in dates_first)
    report.lines.append(f"Read from {found.name}: the {named}.")
    undated = when.index[when.isna()].tolist()
    if undated:
        report.lines.append(f"Left out for having no date: {on_lines(undated, 6)}.")

    when = when.dropna().sort_values(kind="stable")
    dates = when.dt.normalize()
    first = dates.iloc[0]
    last = dates.iloc[-1]
    if last.year - first.year > MOST_YEARS:
        raise LnbError(f"The dates run from {first.year} to {last.year}.")
    _require_one_place(found, parts, when)

    rows = row_means(found, parts, when.index, forms.unit, forms.decimal, report)
    if dates.duplicated(keep=False).mean() > 0.5:
        days = _of_several_readings(rows, when, report)
    else:
        days = _of_one_row_each(rows.set_axis(pd.DatetimeIndex(dates)))

    days = days.reindex(pd.date_range(first, last, name="date"))
    days["remark"] = days["remark"].astype(object).where(days["remark"].notna(), "")
    _mark_stuck(days)
    return days
