import warnings
from io import BytesIO

import numpy as np
import pandas as pd

import lnb
from lnb.io.tables import Upload
from tests.benchmarks.measure import Result, median_ms


def trial():
    """40 plants of 12 leaves, at 20 dates. The last leaves are still growing at the end."""
    chance, hours = np.random.default_rng(0), np.arange(0, 480, 24)
    dates = pd.Timestamp("2025-04-21") + pd.to_timedelta(hours, "h")
    parts = []
    for plant, leaf in np.ndindex(40, 12):
        width = (5 + leaf) / (1 + np.exp(0.03 * (150 + 30 * leaf - hours)))
        noisy = width * chance.normal(1, 0.05, len(hours))
        parts.append(pd.DataFrame({"plant": plant, "leaf": leaf, "date": dates, "width": noisy}))
    pd.concat(parts).to_excel(book := BytesIO(), index=False)
    return Upload("trial.xlsx", book.getvalue())


def weather_files():
    chance = np.random.default_rng(0)
    days = pd.date_range("1994-01-01", "2023-12-31")
    noise = chance.normal(0, 2, (len(days), 12)).round(2)
    daily = pd.DataFrame(noise, days.strftime("%Y-%m-%d").rename("date"))
    daily = daily.assign(tmin=15 + noise[:, 0], tmax=31 + noise[:, 1])
    hours = pd.date_range("2019-01-01", "2023-12-31", freq="h")
    noise = chance.normal(0, 2, (len(hours), 4)).round(3)
    hourly = pd.DataFrame(noise, hours.strftime("%m/%d/%y %I:%M:%S %p").rename("Date Time"))
    hourly["Temp, °F"] = (70 + 3 * noise[:, 0]).round(3)
    return {
        "30 years of daily weather": Upload("daily.csv", daily.to_csv().encode()),
        "5 years of hourly weather": Upload("hourly.csv", hourly.to_csv().encode()),
    }


def results():
    warnings.filterwarnings("ignore", r"\d+ of 480 series")  # The leaves that are still growing.
    book = trial()
    for curve in ("boltzmann", "gompertz", "richards"):
        taken = median_ms(
            lambda name: lnb.fit_growth(
                book, "date", "width", ["plant", "leaf"], curve=name, progress=False
            ),
            [curve] * 3,
        )
        yield Result(
            f"480 {curve.capitalize()} curves from a workbook", taken / 1000, "s", at_most=5
        )
    for title, file in weather_files().items():
        taken = median_ms(lambda each: lnb.read_weather(each, start="2021-05-10"), [file] * 3)
        yield Result(f"A season from {title}", taken / 1000, "s", at_most=2)
