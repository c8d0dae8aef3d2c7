"""`lnb.read_weather`, and the Series that it gives."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from lnb.errors import LnbError, ParameterError, listing
from lnb.io.tables import Source, Upload
from lnb.io.weather.daily import Forms, daily_means
from lnb.io.weather.finding import Found, find_table
from lnb.io.weather.headings import MAXIMUM, MEAN, MINIMUM, chosen_parts
from lnb.io.weather.report import Report, UnsettledError
from lnb.io.weather.season import LONGEST_FILL, LONGEST_SEASON, likely_start, season
from lnb.io.weather.temperatures import UNITS
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.cotton.weather import on_emergence
from lnb.models.parameters import Choice, Integer, checked, is_list

_SPELLINGS = {"°c": "C", "celsius": "C", "°f": "F", "fahrenheit": "F", "kelvin": "K"}


class DailyMeans(pd.Series):
    """It is shown with how it was read. Parts of it are shown bare."""

    _reading = ""

    @property
    def _constructor(self) -> type["DailyMeans"]:
        return DailyMeans

    def with_report(self, report: Report) -> "DailyMeans":
        self._reading = "\n".join([*report.lines, *report.doubts])
        self.attrs = {"reading": self._reading, "doubts": tuple(report.doubts)}
        return self

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n\n{self._reading}".rstrip()


def call_text(source: Source, options: Mapping[str, Any]) -> str:
    """`...` stands for what only the user can know."""
    if isinstance(source, pd.DataFrame):
        arguments = ["table"]
    elif isinstance(source, Upload):
        arguments = [repr(source.name)]
    else:
        arguments = [repr(str(source))]
    for key, value in options.items():
        shown = "..." if value is ... else repr(value)
        arguments.append(f"{key}={shown}")
    return f"lnb.read_weather({', '.join(arguments)})"


def _date_columns(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if is_list(given) else [given]


def _unit(given: Any) -> str:
    if given is None:
        return ""
    spellings = _SPELLINGS | {unit.lower(): unit for unit in UNITS}
    name = spellings.get(str(given).lower(), given)
    return str(checked("unit", Choice("C", UNITS, help=""), name))


def read_weather(
    source: Source,
    start: Any = None,
    *,
    days: int | None = None,
    date: str | Sequence[str] | None = None,
    mean: str | None = None,
    minimum: str | None = None,
    maximum: str | None = None,
    unit: str | None = None,
    fill: int = 0,
    dayfirst: bool | None = None,
    time_format: str | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
) -> pd.Series:
    """Read daily mean temperatures from a file of weather, as it was downloaded.

    The result is shown with a few lines on how the file was read. What is doubtful is also given as
    a warning. Whatever you leave out is guessed from the headings.

    Parameters
    ----------
    source : DataFrame, str or path
        A table, a text file whose columns are set apart in any usual way, or an xlsx file.
    start : date, optional
        The first day, which for a crop is that of emergence. By default the whole file is read.
    days : int, optional
        The length of the season. With `start` it is 180, unless the file ends sooner.
    date : str or list of str, optional
        The column of the dates; or those of the year and its day; or of the year, month and day.
    mean : str, optional
        The column of the daily means, or of a logger's readings.
    minimum, maximum : str, optional
        The columns of the extremes. Their middle serves where there is no mean.
    unit : str, optional
        "C", "F", "K", or "tenths" of a degree Celsius.
    fill : int
        Gaps of up to this many days are filled by a straight line, and so are the days of a dead
        sensor. Any other gap in a season is refused.
    dayfirst, time_format, decimal, sheet
        As for `fit_growth`.

    Returns
    -------
    Series
        The mean of each day in °C, by date. `attrs["reading"]` says how it was read.

    Examples
    --------
    >>> import lnb
    >>> import pandas as pd
    >>> table = pd.DataFrame({"year": 2023, "doy": [130, 131, 132], "Temp (°F)": [68, 77, 86]})
    >>> lnb.read_weather(table, start="2023-05-11").tolist()
    [25.0, 30.0]
    """
    named = {MEAN: mean, MINIMUM: minimum, MAXIMUM: maximum}
    given = {
        "start": start,
        "days": days,
        "date": date,
        "unit": unit,
        "fill": fill or None,
        **named,
        "dayfirst": dayfirst,
        "time_format": time_format,
        "decimal": decimal,
        "sheet": sheet,
    }

    forms = Forms(_unit(unit), decimal, dayfirst, time_format or "")
    fill = checked("fill", Integer(0, 0, LONGEST_FILL, help=""), fill)
    if days is not None:
        days = checked("days", Integer(1, 1, 10**6, help=""), days)
    dates = _date_columns(date)

    found = find_table(source, sheet)
    report = Report()
    try:
        parts = chosen_parts(found, dates, _without_none(named))
        every_day = daily_means(found, parts, forms, report)
        means = season(every_day, start, days, fill, dayfirst, report)
    except UnsettledError as error:
        call = call_text(source, _without_none(given) | error.options)
        raise LnbError(f"{error}\n{_on_columns(found)}\nTry {call}") from None
    for doubt in report.doubts:
        warnings.warn(doubt, stacklevel=2)
    return DailyMeans(means, name="mean").with_report(report)


def for_a_crop(source: Source) -> tuple[pd.Series, list[str]]:
    """All of a file as one season, with notes on the day that is thus taken for emergence."""
    means = read_weather(source)
    call = call_text(source, {"start": likely_start(means)})
    if len(means) > LAST_DAY:
        raise ParameterError(
            f"weather: it spans {len(means):,} days. Give one season, from the day of emergence, "
            f"as in weather={call}."
        )
    emergence = on_emergence(means.index[0])
    if len(means) > LONGEST_SEASON:
        emergence += f" For another day, give weather={call} or the like."
        warnings.warn(emergence, stacklevel=2)
    return means, [emergence, *means.attrs["doubts"]]


def _without_none(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _on_columns(found: Found) -> str:
    columns = [repr(column) for column in found.table.cells]
    return f"The columns of {found.name} are {listing(columns, 40)}."
