"""Times from cells, with their unit. One form must fit the whole column."""

import re
from datetime import datetime, time, timedelta
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.io.cells import number
from lnb.io.dates import as_text, by_format, read_dates
from lnb.io.tables import is_missing
from lnb.io.units import HOURS, unit_named, worded

# A spreadsheet counts days from 1899. These are its years 1982 to 2064.
SERIAL_ORIGIN, SERIALS = "1899-12-30", (30_000, 60_000)
EPOCH_SECONDS = 3e8, 3e9
_CLOCK = re.compile(r"(?i)(?:(\d+) days?,? )?(\d{1,4})[:h](\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?")
_NAMES_DATE = re.compile(r"(?i)(?<![a-z])(date|datum|fecha|data)")
_NAMES_MINUTES_AND_SECONDS = re.compile(r"(?i)(?<![a-z:])(mm?|mins?):(ss?|secs?)(?![a-z])")
_DATES_AS_NUMBERS = "%m.%d", "%d.%m", "%y%m%d", "%d%m%y", "%m%d%y"


class Options(NamedTuple):
    decimal: str
    dayfirst: bool | None = None
    start: Any = None
    format: str | None = None
    unit: str = ""


class Times(NamedTuple):
    values: pd.Series
    unit: str  # empty if nothing names one
    origin: pd.Timestamp | None  # if they were dates


def clock_hours(cell: Any) -> float | None:
    """The hours in a time of day or a duration, such as 14:30."""
    if isinstance(cell, datetime) and cell.year == 1900:  # As a workbook has 36:00.
        cell = cell - datetime(1899, 12, 31)
    if isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    if not (found := isinstance(cell, str | time) and _CLOCK.fullmatch(str(cell))):
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[:4])
    if found[5]:
        hours = hours % 12 + 12 * (found[5].lower() == "pm")
    return 24 * days + hours + minutes / 60 + seconds / 3600


def _year_and_day_format(numbers: pd.Series) -> str:
    """As crop models write 2022300 or 22300 for the 300th day of 2022."""
    years, days = divmod(numbers, 1000)
    if not (days.between(1, 366) & (days % 1 == 0)).all() or years.max() - years.min() > 5:
        return ""
    if years.between(1900, 2099).all():
        return "%Y%j"
    return "%y%j" if years.between(10, 99).all() else ""


def _numbered_dates(numbers: pd.Series, options: Options, notes: list[str]) -> pd.Series | None:
    """20250421 is plainly a date. Counts of days or seconds are dates if dates are expected."""
    texts, name, is_dated = numbers.map(as_text), str(numbers.name), _is_dated(options.start)
    if texts.str.fullmatch(r"(19|20)\d{6}(\d{4}|\d{6})?").all():
        dates = read_dates(texts, None).universal
        if dates.notna().all():
            return dates
    expected = is_dated or bool(_NAMES_DATE.search(name))
    if expected and numbers.between(*SERIALS).all():
        return pd.to_datetime(numbers, unit="D", origin=SERIAL_ORIGIN, utc=True).dt.round("s")
    if numbers.between(*EPOCH_SECONDS).all():
        return pd.to_datetime(numbers, unit="s", utc=True) if is_dated else None
    by_year_and_day = _year_and_day_format(numbers)
    if expected and by_year_and_day == "%Y%j":
        return by_format(texts, by_year_and_day)
    if expected and numbers.between(10_000, 1e8).all():
        raise LnbError(
            f"Line {numbers.index[0]} has {texts.iloc[0]} for {name}, which is no date that can be "
            "read one way only. Write it as 2024-03-31, or give "
            f"time_format={repr(by_year_and_day) if by_year_and_day else ''}."
        )
    advice = ""
    if numbers.between(*SERIALS).all():
        advice = "a spreadsheet's dates, give a date as start=, and they become hours"
    elif by_year_and_day:
        advice = f"a year and its day, give time_format={by_year_and_day!r}"
    elif texts.str.fullmatch(r"\d\d?\.\d\d|\d{6}").all():
        forms = (x for x in _DATES_AS_NUMBERS if by_format(texts, x).notna().all())
        advice = next((f"dates, give time_format={x!r} or the like" for x in forms), "")
    if advice and not (options.unit or unit_named(name) in ("hours", "minutes", "seconds")):
        notes.append(f"The times in {name} are taken as they are. If they are {advice}.")
    return None


def _is_dated(start: Any) -> bool:
    return number(start, ".") is None or bool(
        re.fullmatch(r"(19|20)\d{6}(\d{4}|\d{6})?", as_text(start))
    )


def start_date(start: Any, dayfirst: bool | None) -> pd.Timestamp:
    given = pd.Series([start], ["start="], object)
    if (value := number(start, ".")) is not None:
        dates = _numbered_dates(pd.Series([value], name="date"), Options("."), [])
    else:
        try:
            dates = read_dates(given, dayfirst).universal
        except LnbError:
            raise LnbError(
                f"start={start!r} may be day/month or month/day. Write 2024-03-31."
            ) from None
    if dates is None or dates.isna().any():
        raise LnbError(f"start must be a date, such as '2024-03-31'; got {start!r}.")
    first: pd.Timestamp = dates.iloc[0]
    return first


def _elapsed(cells: pd.Series, options: Options) -> tuple[pd.Series, str]:
    """Clocks, numbers, or numbers with units: whichever most cells are. Any other cell is NaN."""
    distinct = cells.drop_duplicates()
    clocks = cells.map({cell: clock_hours(cell) for cell in distinct}).astype(float)
    if _NAMES_MINUTES_AND_SECONDS.search(str(cells.name)):
        has_two_parts = cells.map(lambda cell: isinstance(cell, str) and cell.count(":") == 1)
        clocks = clocks.mask(has_two_parts, clocks / 60)
    parts = {cell: worded(cell) or (cell, "") for cell in distinct}
    numbers = {cell: number(parts[cell][0], options.decimal) for cell in parts}
    values = cells.map(numbers).astype(float)
    if clocks.count() > values.count():
        return clocks, "hours"
    units = cells.map({cell: parts[cell][1] for cell in parts})
    if len(named := set(units) - {""}) > 1:  # Among several units, only 0 needs none.
        return (values * units.map(HOURS).astype(float)).mask(values == 0, 0), "hours"
    return values, next(iter(named), options.unit or unit_named(cells.name))


def times(column: pd.Series, clock: pd.Series | None, options: Options, notes: list[str]) -> Times:
    """Numbers less `start`; or dates, at their time of day in `clock`, as hours from `start`.

    Without `start`, hours count from the earliest date.
    """
    present = ~column.map(is_missing).to_numpy(bool)
    if not len(cells := column[present]):
        raise LnbError(f"The column {column.name} has no times.")
    values, unit = _elapsed(cells, options)
    dayfirst = options.dayfirst
    dates = None
    origin = None
    if options.format is not None:
        is_typed = cells.map(lambda cell: not isinstance(cell, datetime))
        texts = cells.map(partial(as_text, format=options.format))
        dates = by_format(texts.where(is_typed, cells), options.format)
    elif values.count() <= len(cells) / 2:
        written = read_dates(cells, dayfirst)
        dates = written.universal
        dayfirst = written.dayfirst
    elif values.notna().all() and all(number(x, options.decimal) is not None for x in set(cells)):
        dates = _numbered_dates(values, options, notes)
    if dates is not None:
        if clock is not None:
            dates = dates.dt.normalize() + pd.to_timedelta(clock[present].map(_time_of_day))
        origin = dates.min() if options.start is None else start_date(options.start, dayfirst)
        if dates.min() is not pd.NaT and (origin.year == 1900) != (dates.min().year == 1900):
            raise LnbError(f"Only one of start and {column.name} has a year. Write them alike.")
        values, unit = (dates - origin).dt.total_seconds() / 3600, "hours"
    if values.isna().any():
        place = int(values.isna().argmax())
        raise LnbError(
            f"Line {cells.index[place]} has the time {cells.iloc[place]!r}, which is neither a "
            "number nor a date like the rest. For another form of date, give time_format=."
        )
    if dates is None and (clock is not None or _is_dated(options.start)):
        given = (
            f"start={options.start!r} is a date"
            if clock is None
            else f"{clock.name} is a time of day"
        )
        raise LnbError(f"{given}, but the times in {column.name} are plain numbers, not dates.")
    if dates is None and options.start is not None:
        values -= number(options.start, ".") or 0
    if options.unit not in ("", unit):
        values, unit = values * HOURS[unit] / HOURS[options.unit], options.unit
    whole = pd.Series(np.nan, column.index, name=column.name)
    whole[present] = values.to_numpy(float)
    return Times(whole, unit, origin)


def _time_of_day(cell: Any) -> pd.Timedelta:
    hours = clock_hours(cell)
    is_share_of_a_day = hours is None and isinstance(cell, Real) and 0 <= float(cell) < 1
    if (hours := 24 * float(cell) if is_share_of_a_day else hours) is None:
        shown = "an empty cell" if is_missing(cell) else repr(cell)
        raise LnbError(f"Each date needs its time of day, such as 14:30; got {shown}.")
    return pd.Timedelta(hours=hours)
