"""What the reader has to say: how it read a file, what it doubts, and what it cannot settle."""

from dataclasses import dataclass, field

import pandas as pd

from lnb.errors import LnbError, listing

MOST_NAMED = 6


class UnsettledError(LnbError):
    """The file can be read once the user has given these options, or others like them."""

    def __init__(self, problem: str, **options: object) -> None:
        super().__init__(problem)
        self.options = options


@dataclass
class Report:
    lines: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def written(day: pd.Timestamp) -> str:
    """Dates that were given without a year are held in 1900."""
    return f"{day.day} {day:%B %Y}".removesuffix(" 1900")


def stretches(days: pd.Index) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
    """The first and last day of each unbroken run."""
    dates = days.to_series()
    starts_run = dates.diff() != pd.Timedelta(days=1)
    runs = starts_run.cumsum()
    ends = dates.groupby(runs).agg(["min", "max"])
    return list(zip(ends["min"], ends["max"], strict=True))


def on_days(days: pd.Index, most: int = MOST_NAMED) -> str:
    texts = [
        written(first) if first == last else f"{written(first)} to {written(last)}"
        for first, last in stretches(days)
    ]
    return listing(texts, most)
