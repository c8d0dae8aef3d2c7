"""A user's weather, for the cotton explorer."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.io.tables import Upload
from lnb.io.weather.daily import Forms, daily_means
from lnb.io.weather.finding import find_table
from lnb.io.weather.headings import OF_DATES, OF_TEMPERATURES, guessed_parts
from lnb.io.weather.report import Report, UnsettledError, written
from lnb.io.weather.season import LONGEST_FILL, LONGEST_SEASON, SEASON_DAYS, likely_start, season
from lnb.io.weather.temperatures import UNITS
from lnb.models.cotton import Cotton
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.parameters import Frozen
from lnb.widgets.forms import HOW_WRITTEN, Field, Form, Parts, Reading, Values

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

UNIT_CHOICES = {text: unit for unit, text in UNITS.items()}


class WeatherForm(Form):
    confirm = "Use this weather"
    parts = (*OF_DATES, *OF_TEMPERATURES)
    fields = Frozen(
        start=Field("emerged on", example="2024-05-31"),
        days=Field("days of season", example=f"up to {SEASON_DAYS}"),
        unit=Field("unit", {"as in the file": "", **UNIT_CHOICES}),
        fill=Field("days to fill", example="longest gap, if any"),
        **HOW_WRITTEN,
    )

    def __init__(self, explorer: "Explorer[Cotton]") -> None:
        self._explorer = explorer

    def table(self, file: Upload, sheet: str | None) -> pd.DataFrame:
        self._found = find_table(file, sheet)
        return self._found.table.cells

    def guess(self) -> tuple[Parts, Values]:
        """Only a file that is as short as a season is taken to begin at emergence."""
        parts = guessed_parts(self._found)
        values: Values = {}
        try:
            try:
                days = daily_means(self._found, parts, Forms(), Report())
            except UnsettledError as error:
                values["unit"] = error.options.get("unit", "")
                days = daily_means(self._found, parts, Forms(values["unit"]), Report())
            if len(days) <= LONGEST_SEASON:
                means = season(
                    days, start=None, length=None, fill=LONGEST_FILL, dayfirst=None, report=Report()
                )
                values["start"] = f"{means.index[0]:%Y-%m-%d}"
                values["days"] = len(means) if len(means) > SEASON_DAYS else None
        except LnbError:
            pass  # `read` meets it again, and says what is wrong.
        return {column: part for part, column in parts.items()}, values

    def read(self, parts: Parts, values: Values) -> Reading:
        report = Report()
        forms = Forms(values["unit"], values["decimal"], values["dayfirst"], values["time_format"])
        columns = {part: column for column, part in parts.items()}
        try:
            days = daily_means(self._found, columns, forms, report)
        except UnsettledError as error:
            return Reading(_with_advice(error))
        del report.lines[0]  # The menus show which column is which.

        means = days["mean"]
        problem = ""
        try:
            if values["start"] is None:
                raise UnsettledError("When did the plants emerge?", start=likely_start(means))
            length = self._whole_number("days", values, 1, LAST_DAY)
            fill = self._whole_number("fill", values, 0, LONGEST_FILL) or 0
            means = season(days, values["start"], length, fill, values["dayfirst"], report)
            Cotton.weather.convert(means)  # It raises if the model would refuse this weather.
        except LnbError as error:
            problem = _with_advice(error)
        if problem:
            first = written(days.index[0])
            last = written(days.index[-1])
            report.lines.append(f"It runs from {first} to {last}.")

        return Reading(
            problem,
            report.doubts,
            report.lines,
            labels=(f"days from {written(means.index[0])}", "daily mean (°C)"),
            curves=[(np.arange(len(means)), means.to_numpy())],
            use=partial(self._explorer.change, weather=means),
        )

    def _whole_number(self, name: str, values: Values, low: int, high: int) -> int | None:
        text = values[name]
        if text is None:
            return None
        is_number = text.isdecimal() and len(text) <= 9  # int() refuses very long text.
        if not (is_number and low <= int(text) <= high):
            raise LnbError(f"{name}= must be a whole number from {low} to {high}.")
        return int(text)


def _with_advice(error: LnbError) -> str:
    text = str(error).removeprefix("weather: ").replace("start must be", "start= must be")
    options = error.options if isinstance(error, UnsettledError) else {}
    if options.keys() - WeatherForm.fields.keys():
        return f"{text} Choose the columns in the menus above."
    for name, value in options.items():
        if value is ...:
            text += f" Give {name}=."
        else:
            text += f" For example, give {name}={value!r}."
    return text
