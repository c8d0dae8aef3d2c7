"""A season's daily mean temperatures, as a parameter."""

import warnings
from os import PathLike
from typing import Any, cast

import numpy as np
import pandas as pd

from lnb.errors import ParameterError
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.parameters import Parameter, is_list

# A day's mean beyond these is in another unit, or stands for "no value".
COLDEST = -30
HOTTEST = 50
# A season's median above the first is not in °C, and above the second not in °F either.
HOTTEST_SEASON = 45
HOTTEST_IN_FAHRENHEIT = 115


class Days(tuple[float, ...]):
    """Daily means that came with dates. The notes are for the reader, and are not saved."""

    notes: tuple[str, ...] = ()


class Weather(Parameter[tuple[float, ...]]):
    python_type = tuple

    def __init__(self, **about: str) -> None:
        super().__init__((), **about)

    @property
    def allowed(self) -> str:
        return "a list or Series of daily means, or a file with dates and temperatures"

    def convert(self, value: Any) -> tuple[float, ...]:
        if _is_converted(value):  # Each move of a slider passes the weather on, so be quick.
            return cast(tuple[float, ...], value)

        notes: list[str] = []
        if isinstance(value, str | PathLike | pd.DataFrame):
            from lnb.io.weather import for_a_crop  # Readers of files stand above the models.

            value, notes = for_a_crop(value)

        means = self._as_series(value)
        is_dated = means.index.inferred_type in ("datetime64", "datetime", "date")
        if is_dated:
            local = [pd.Timestamp(day).tz_localize(None) for day in means.index]
            means = means.set_axis(pd.DatetimeIndex(local))

        day_by_day = _day_by_day(means)
        _check_unit(day_by_day)
        _check_gaps(day_by_day)
        if not is_dated:
            return tuple(day_by_day.tolist())
        days = Days(day_by_day.tolist())
        days.notes = tuple(notes or [on_emergence(means.index.min())])
        return days

    def _as_series(self, value: Any) -> pd.Series:
        if not is_list(value):
            self.refuse(value)
        try:
            means = value if isinstance(value, pd.Series) else list(value)
            return pd.Series(means).astype(float)
        except (TypeError, ValueError, OverflowError):
            self.refuse(value)


def _is_converted(value: Any) -> bool:
    if not isinstance(value, tuple) or len(value) > LAST_DAY:
        return False
    return all(type(mean) is float and COLDEST <= mean <= HOTTEST for mean in value)


def on_emergence(first: pd.Timestamp) -> str:
    day = f"{first.day} {first:%B %Y}".removesuffix(" 1900")
    return f"The plant emerges on {day}, the first day of its weather."


def _check_order(means: pd.Series) -> None:
    """A sorted table keeps its old row labels. Taking those for days would undo the sorting."""
    if means.index.name or means.index.is_monotonic_increasing:
        return
    text = (
        "weather: the labels of this Series are out of order, and are taken for numbers of days. "
        "For the order in which the values stand, give .tolist(); for the labels', .sort_index()."
    )
    if means.index.min() == 0:
        raise ParameterError(text)
    warnings.warn(text, stacklevel=2)


def _day_by_day(means: pd.Series) -> pd.Series:
    """A value for every day, labelled as messages name it. A day that is skipped gets NaN."""
    if isinstance(means.index, pd.DatetimeIndex):
        dates = means.index.normalize()
        span = (dates.max() - dates.min()).days + 1
        days = dates.strftime("%Y-%m-%d")
        every_date = pd.date_range(dates.min(), periods=min(span, LAST_DAY))
        every_day = every_date.strftime("%Y-%m-%d")
    elif pd.api.types.is_integer_dtype(means.index):
        _check_order(means)
        first = int(min(means.index, default=1))
        span = max(means.index, default=0) - first + 1
        shift = 1 if first == 0 else 0  # Labels may count from 0, but days count from 1.
        days = "day " + (means.index + shift).astype(str)
        offsets = range(min(span, LAST_DAY))
        every_day = pd.Index([f"day {first + shift + offset}" for offset in offsets])
    else:
        raise ParameterError("weather: a Series must be indexed by dates, or by numbers of days.")

    if days.has_duplicates:
        twice = days[days.duplicated()][0]
        raise ParameterError(f"weather: {twice} comes twice. Give one mean for each day.")
    if span > LAST_DAY:
        raise ParameterError(
            f"weather: it spans {span:,} days. "
            "Give one season, from emergence, as lnb.read_weather does with start=."
        )
    return means.set_axis(days).reindex(every_day)


def _check_unit(means: pd.Series) -> None:
    if not means.count():
        return
    usual = means.median()
    if usual > HOTTEST_SEASON:
        advice = "From Fahrenheit, use (F - 32) / 1.8."
        if usual > HOTTEST_IN_FAHRENHEIT:
            advice = "From kelvin, subtract 273.15. From tenths of a degree, divide by 10."
        raise ParameterError(f"weather: a mean of {usual:g} is too hot for °C. {advice}")


def _check_gaps(means: pd.Series) -> None:
    gaps = means.index[~means.between(COLDEST, HOTTEST)]
    if not len(gaps):
        return
    value = means[gaps[0]]
    found = "no temperature" if np.isnan(value) else f"{value:g}, which is no mean in °C"
    others = f", and so for {len(gaps) - 1} more" if len(gaps) > 1 else ""
    raise ParameterError(
        f"weather: {gaps[0]} has {found}{others}. Fill each gap, as with pandas' interpolate()."
    )
