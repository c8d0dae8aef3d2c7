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

SERIAL_ORIGIN = "1899-12-30"  # A spreadsheet counts its days from here.
SERIALS = 30_000, 60_000  # Its years 1982 to 2064.
EPOCH_SECONDS = 3e8, 3e9  # Unix's years 1979 to 2065.
NO_YEAR = 1900  # A date that is written without a year gets this one.
_CLOCK = re.compile(
    r"(?i)(?:(?P<days>\d+) days?,? )?(?P<hours>\d{1,4})[:h](?P<minutes>\d\d)"
    r"(?::(?P<seconds>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)?"
)
_COMPACT_DATE = r"(19|20)\d{6}(\d{4}|\d{6})?"  # 20250421, perhaps with a time of day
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
    if not isinstance(cell, str | time):
        return None
    found = _CLOCK.fullmatch(str(cell))
    if not found:
        return None

    parts = found.group("days", "hours", "minutes", "seconds")
    days, hours, minutes, seconds = (float(part or 0) for part in parts)
    if found["half"]:
        hours %= 12
        if found["half"].lower() == "pm":
            hours += 12
    return 24 * days + hours + minutes / 60 + seconds / 3600


def _year_and_day_format(numbers: pd.Series) -> str:
    """As crop models write 2022300 or 22300 for the 300th day of 2022."""
    years, days = divmod(numbers, 1000)
    are_days = days.between(1, 366) & (days % 1 == 0)
    if not are_days.all() or years.max() - years.min() > 5:
        return ""
    if years.between(1900, 2099).all():
        return "%Y%j"
    return "%y%j" if years.between(10, 99).all() else ""


def _numbered_dates(numbers: pd.Series, options: Options, notes: list[str]) -> pd.Series | None:
    """20250421 is plainly a date. Counts of days or seconds are dates if dates are expected."""
    texts = numbers.map(as_text)
    name = str(numbers.name)
    is_dated = _is_dated(options.start)
    if texts.str.fullmatch(_COMPACT_DATE).all():
        dates = read_dates(texts, dayfirst=None).universal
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
        example = repr(by_year_and_day) if by_year_and_day else ""
        raise LnbError(
            f"Line {numbers.index[0]} has {texts.iloc[0]} for {name}, which is no date that can be "
            f"read one way only. Write it as 2024-03-31, or give time_format={example}."
        )

    advice = _advice_if_dates(numbers, texts, by_year_and_day)
    if advice and not (options.unit or unit_named(name) in ("hours", "minutes", "seconds")):
        notes.append(f"The times in {name} are taken as they are. If they are {advice}.")
    return None


def _advice_if_dates(numbers: pd.Series, texts: pd.Series, by_year_and_day: str) -> str:
    """What dates these numbers may be, and how to have them read so. It follows "If they are"."""
    if numbers.between(*SERIALS).all():
        return "a spreadsheet's dates, give a date as start=, and they become hours"
    if by_year_and_day:
        return f"a year and its day, give time_format={by_year_and_day!r}"
    if texts.str.fullmatch(r"\d\d?\.\d\d|\d{6}").all():
        for form in _DATES_AS_NUMBERS:
            if by_format(texts, form).notna().all():
                return f"dates, give time_format={form!r} or the like"
    return ""


def _is_dated(start: Any) -> bool:
    if number(start, ".") is None:
        return True
    return bool(re.fullmatch(_COMPACT_DATE, as_text(start)))


def start_date(start: Any, dayfirst: bool | None) -> pd.Timestamp:
    given = pd.Series([start], index=["start="], dtype=object)
    value = number(start, ".")
    if value is not None:
        numbers = pd.Series([value], name="date")
        dates = _numbered_dates(numbers, Options(decimal="."), notes=[])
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

    number_in = {}
    unit_in = {}
    for cell in distinct:
        amount, unit = worded(cell) or (cell, "")
        number_in[cell] = number(amount, options.decimal)
        unit_in[cell] = unit
    values = cells.map(number_in).astype(float)
    if clocks.count() > values.count():
        return clocks, "hours"

    units = cells.map(unit_in)
    named = set(units) - {""}
    if len(named) > 1:
        hours = values * units.map(HOURS).astype(float)
        return hours.mask(values == 0, 0), "hours"  # Among several units, only 0 needs none.
    if named:
        return values, named.pop()
    return values, options.unit or unit_named(cells.name)


def _as_dates(
    cells: pd.Series, values: pd.Series, options: Options, notes: list[str]
) -> tuple[pd.Series | None, bool | None]:
    """The cells as dates, if they are such, and whether the day comes first in them.

    `values` has the same cells as elapsed times.
    """
    if options.format is not None:
        is_typed = cells.map(lambda cell: not isinstance(cell, datetime))
        texts = cells.map(partial(as_text, format=options.format))
        return by_format(texts.where(is_typed, cells), options.format), options.dayfirst
    if values.count() <= len(cells) / 2:
        written = read_dates(cells, options.dayfirst)
        return written.universal, written.dayfirst

    numbers = (number(cell, options.decimal) for cell in set(cells))
    if values.notna().all() and None not in numbers:
        return _numbered_dates(values, options, notes), options.dayfirst
    return None, options.dayfirst


def _origin(dates: pd.Series, start: Any, dayfirst: bool | None, name: object) -> pd.Timestamp:
    earliest: pd.Timestamp = dates.min()
    origin = earliest if start is None else start_date(start, dayfirst)
    if pd.notna(earliest) and (origin.year == NO_YEAR) != (earliest.year == NO_YEAR):
        raise LnbError(f"Only one of start and {name} has a year. Write them alike.")
    return origin


def _require_all_read(cells: pd.Series, values: pd.Series) -> None:
    if values.isna().any():
        place = int(values.isna().argmax())
        raise LnbError(
            f"Line {cells.index[place]} has the time {cells.iloc[place]!r}, which is neither a "
            "number nor a date like the rest. For another form of date, give time_format=."
        )


def _require_no_dates_expected(name: object, clock: pd.Series | None, start: Any) -> None:
    but = f"but the times in {name} are plain numbers, not dates."
    if clock is not None:
        raise LnbError(f"{clock.name} is a time of day, {but}")
    if _is_dated(start):
        raise LnbError(f"start={start!r} is a date, {but}")


def times(column: pd.Series, clock: pd.Series | None, options: Options, notes: list[str]) -> Times:
    """Numbers less `start`; or dates, at their time of day in `clock`, as hours from `start`.

    Without `start`, hours count from the earliest date.
    """
    present = ~column.map(is_missing).to_numpy(bool)
    cells = column[present]
    if cells.empty:
        raise LnbError(f"The column {column.name} has no times.")
    values, unit = _elapsed(cells, options)
    dates, dayfirst = _as_dates(cells, values, options, notes)

    if dates is None:
        origin = None
        _require_all_read(cells, values)
        _require_no_dates_expected(column.name, clock, options.start)
        if options.start is not None:
            values -= number(options.start, ".") or 0
    else:
        if clock is not None:
            since_midnight = pd.to_timedelta(clock[present].map(_time_of_day))
            dates = dates.dt.normalize() + since_midnight
        origin = _origin(dates, options.start, dayfirst, column.name)
        values = (dates - origin).dt.total_seconds() / 3600
        unit = "hours"
        _require_all_read(cells, values)

    if options.unit not in ("", unit):
        values = values * HOURS[unit] / HOURS[options.unit]
        unit = options.unit
    whole = pd.Series(np.nan, column.index, name=column.name)
    whole[present] = values.to_numpy(float)
    return Times(whole, unit, origin)


def _time_of_day(cell: Any) -> pd.Timedelta:
    hours = clock_hours(cell)
    if hours is None and isinstance(cell, Real) and 0 <= float(cell) < 1:
        hours = 24 * float(cell)  # A spreadsheet keeps it as a share of a day.
    if hours is None:
        shown = "an empty cell" if is_missing(cell) else repr(cell)
        raise LnbError(f"Each date needs its time of day, such as 14:30; got {shown}.")
    return pd.Timedelta(hours=hours)
