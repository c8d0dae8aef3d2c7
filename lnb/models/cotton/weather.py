"""A season's daily mean temperatures, as a parameter."""

import warnings
from os import PathLike
from typing import Any, cast

import numpy as np
import pandas as pd

from lnb.errors import ParameterError
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.parameters import Parameter, is_list

COLDEST, HOTTEST = -30, 50  # Means beyond these are in another unit, or stand for "no value".
HOTTEST_SEASON, HOTTEST_IN_FAHRENHEIT = 45, 115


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
        is_plain = isinstance(value, tuple) and len(value) <= LAST_DAY
        if is_plain and all(type(x) is float and COLDEST <= x <= HOTTEST for x in value):
            return cast(tuple[float, ...], value)  # Each slider's move passes the weather on.
        notes: list[str] = []
        if isinstance(value, str | PathLike | pd.DataFrame):
            from lnb.io.weather import for_a_crop  # Readers of files stand above the models.

            value, notes = for_a_crop(value)
        if not is_list(value):
            self.refuse(value)
        try:
            means = pd.Series(value if isinstance(value, pd.Series) else list(value)).astype(float)
        except (TypeError, ValueError, OverflowError):
            self.refuse(value)
        if is_dated := means.index.inferred_type in ("datetime64", "datetime", "date"):
            local = [pd.Timestamp(day).tz_localize(None) for day in means.index]
            means = means.set_axis(pd.DatetimeIndex(local))
        day_by_day = _day_by_day(means)
        if problem := _problem(day_by_day):
            raise ParameterError(f"weather: {problem}")
        if not is_dated:
            return tuple(day_by_day.tolist())
        days = Days(day_by_day.tolist())
        days.notes = tuple(notes or [on_emergence(means.index.min())])
        return days


def on_emergence(first: pd.Timestamp) -> str:
    day = f"{first.day} {first:%B %Y}".removesuffix(" 1900")
    return f"The plant emerges on {day}, the first day of its weather."


def _check_order(means: pd.Series) -> None:
    """Sorting a table leaves its rows' labels as they were, and to follow them would undo it."""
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
    """Labelled as a message names the days. A day that the labels pass over has no value."""
    if isinstance(means.index, pd.DatetimeIndex):
        dates = means.index.normalize()
        days, span = dates.strftime("%Y-%m-%d"), (dates.max() - dates.min()).days + 1
        every = pd.date_range(dates.min(), periods=min(span, LAST_DAY)).strftime("%Y-%m-%d")
    elif pd.api.types.is_integer_dtype(means.index):
        _check_order(means)
        first = int(min(means.index, default=1))
        numbers, span = means.index + (first == 0), max(means.index, default=0) - first + 1
        days = "day " + numbers.astype(str)
        every = pd.Index([f"day {(first or 1) + k}" for k in range(min(span, LAST_DAY))])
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
    return means.set_axis(days).reindex(every)


def _problem(means: pd.Series) -> str:
    if means.count() and (usual := means.median()) > HOTTEST_SEASON:
        advice = "From Fahrenheit, use (F - 32) / 1.8."
        if usual > HOTTEST_IN_FAHRENHEIT:
            advice = "From kelvin, subtract 273.15. From tenths of a degree, divide by 10."
        return f"a mean of {usual:g} is too hot for °C. {advice}"
    if len(gaps := means.index[~means.between(COLDEST, HOTTEST)]):
        value, others = means[gaps[0]], f", and so for {len(gaps) - 1} more" * (len(gaps) > 1)
        found = "no temperature" if np.isnan(value) else f"{value:g}, which is no mean in °C"
        return f"{gaps[0]} has {found}{others}. Fill each gap, as with pandas' interpolate()."
    return ""
