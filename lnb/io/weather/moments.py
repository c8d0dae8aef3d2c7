"""When each row was measured, by the local clock, since that tells which day it belongs to."""

from typing import Any

import numpy as np
import pandas as pd

from lnb.io.cells import number
from lnb.io.dates import as_text, by_format, read_dates
from lnb.io.times import EPOCH_SECONDS, SERIAL_ORIGIN, SERIALS, clock_hours
from lnb.io.weather.finding import Found
from lnb.io.weather.headings import DATE, DAY, DAY_OF_YEAR, HOUR, MONTH, YEAR, Parts

LAST_SHORT_YEAR = 40  # Two digits up to this are a year from 2000 on.
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"


def _each(cells: pd.Series, read: Any) -> pd.Series:
    """Each distinct cell is read once, as a long file repeats most of them."""
    values = {cell: read(cell) for cell in cells.dropna().unique()}
    return cells.map(values).astype(float)


def _numbers(cells: pd.Series) -> pd.Series:
    def with_either_mark(cell: Any) -> float | None:
        return number(str(cell).replace(",", "."), ".")

    return _each(cells, with_either_mark)


def _month(cell: Any) -> float | None:
    name = str(cell).lower()[:3]
    return _MONTHS.index(name) + 1 if name in _MONTHS else number(cell, ".")


def _from_parts(years: pd.Series, months: Any, days: Any) -> pd.Series:
    centuries = np.where(years <= LAST_SHORT_YEAR, 2000, 1900)
    years = years.mask(years < 100, years + centuries)
    codes = 10_000 * years + 100 * months + days
    codes = codes.where(years.between(1700, 2250))
    dates: pd.Series = by_format(codes.map(as_text), "%Y%m%d").dt.tz_localize(None)
    return dates


def _from_day_of_year(years: pd.Series, days: pd.Series) -> pd.Series:
    new_year = _from_parts(years, months=1, days=1)
    days_passed = days.where(days.between(1, 367)) - 1
    moments = new_year + pd.to_timedelta(days_passed, unit="D")
    return moments.where(moments.dt.year == new_year.dt.year)


def _from_numbers(numbers: pd.Series, is_year_and_day: bool) -> pd.Series | None:
    """None for the likes of 20230510, which are read as text is."""
    usual = numbers.median()
    if 19e8 < usual < 21e8 and (numbers.dropna() % 100 <= 24).all():  # such as 2023051014
        years = numbers // 1e6
        months = numbers // 1e4 % 100
        days = _from_parts(years, months, numbers // 100 % 100)
        return days + pd.to_timedelta(numbers % 100, unit="h")
    if EPOCH_SECONDS[0] < usual < EPOCH_SECONDS[1]:
        return pd.to_datetime(numbers.where(numbers.between(*EPOCH_SECONDS)), unit="s")
    if SERIALS[0] < usual < SERIALS[1] and not is_year_and_day:
        days = numbers.where(numbers.between(1, 2 * SERIALS[1]))
        return pd.to_datetime(days, unit="D", origin=SERIAL_ORIGIN).dt.round("s")
    if usual < 1e5 or 19e5 < usual < 21e5:  # such as 23130 or 2023130
        return _from_day_of_year(numbers // 1000, numbers % 1000)
    return None


def _from_one_column(found: Found, column: Any, dayfirst: bool | None, format: str) -> Any:
    cells = found.table.cells[column]
    if format:
        texts = cells.map(lambda cell: as_text(cell, format))
        if "%z" in format:  # The local clock is kept.
            texts = texts.str.replace(r"(Z|[-+]\d\d:?\d\d)$", "+0000", regex=True)
        return by_format(texts, format).dt.tz_localize(None)

    sample = cells.head(20)
    if _numbers(sample).count() > len(sample) / 2:
        is_year_and_day = found.is_dssat or "doy" in str(column).lower()
        moments = _from_numbers(_numbers(cells), is_year_and_day)
        if moments is not None:
            return moments
    return read_dates(cells, dayfirst, daily=True).local


def _hours(cells: pd.Series) -> Any:
    """From 14:30, 14 or 1430. If a day ends at 24:00, each reading is of the time before it."""
    numbers = _numbers(cells)
    if numbers.max() > 24:
        numbers = numbers // 100 + numbers % 100 / 60
    hours = _each(cells, clock_hours).fillna(numbers).fillna(0)
    if hours.max() == 24:
        hours = hours - 1 / 60
    return hours.clip(0, 23.99)


def moments(found: Found, parts: Parts, dayfirst: bool | None, format: str) -> pd.Series:
    """NaT for a row that has no date."""
    cells: dict[str, Any] = {part: found.table.cells[column] for part, column in parts.items()}
    if DATE in parts:
        dates: pd.Series = _from_one_column(found, parts[DATE], dayfirst, format)
    elif MONTH in parts and DAY in parts:
        months = _each(cells[MONTH], _month)
        dates = _from_parts(_numbers(cells[YEAR]), months, _numbers(cells[DAY]))
    else:
        dates = _from_day_of_year(_numbers(cells[YEAR]), _numbers(cells[DAY_OF_YEAR]))
    if HOUR in parts:
        since_midnight = _hours(cells[HOUR]) * pd.Timedelta(hours=1)
        dates = dates.dt.normalize() + since_midnight
    return dates
