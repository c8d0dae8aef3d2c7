"""Dates, read only by an order of day, month and year that fits every one of them."""

import re
from numbers import Real
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError
from lnb.io.clocks import without_clocks

# With a space for any mark between the parts. A month's name is cut to three letters.
_ORDERS = [
    *("%Y %m %d", "%Y%m%d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d"),
    *("%Y %b %d", "%d %b %Y", "%b %d %Y", "%d %b %y", "%b %d %y", "%d %b", "%b %d", "%b %Y"),
]
# Times of day that have no colon to mark them.
_CLOCKS = "", " %H %M", " %H %M %S", " %H %M %S %f", " %I %M %p", " %I %M %S %p", " %I %p"
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_IDLE = (
    r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\b(?:utc|gmt|at|of|on)\b"
    r"|(?<=\d)(?:st|nd|rd|th|t|h|z)(?![a-z])"
)
_SHUNNED = {None: (), True: ("%m %d", "%y"), False: ("%d %m", "%y")}  # By `dayfirst`.


class Dates(NamedTuple):
    local: pd.Series  # As written, and NaT where a cell is no date.
    ahead: pd.Series  # Of Greenwich, where a zone is written.
    dayfirst: bool | None

    @property
    def universal(self) -> pd.Series:
        moments: pd.Series = (self.local - self.ahead).dt.tz_localize("UTC")
        return moments


def as_text(cell: Any, format: str = "") -> str:
    """A number gets back the zeros that a spreadsheet took from 05.30 and 030525."""
    if not isinstance(cell, Real):
        return str(cell)
    text = f"{cell:.0f}" if float(cell).is_integer() else f"{cell:.2f}"
    if format == "%y%j":
        return text.zfill(5)
    return text.zfill(6) if len(text) == 5 and text.isdigit() else text


def by_format(texts: pd.Series, format: str) -> pd.Series:
    try:
        dates = pd.to_datetime(texts, format=format, errors="coerce", utc=True)
    except (ValueError, re.error) as error:
        raise LnbError(f"time_format={format!r} is no format such as '%d.%m.%Y': {error}") from None
    return dates.dt.as_unit("us")


def _plain(text: str) -> str:
    text = re.sub(_MONTH, r" \1 ", re.sub(_IDLE, " ", text[:80].lower()))
    text = re.sub(r"^(\d{8})\D?(\d\d)(\d\d)(\d\d)?\s*$", r"\1 \2 \3 \4", text)
    return " ".join(re.findall(r"\d+|[^\W\d_]+|\+", text))


def _in_order(texts: pd.Series, order: str) -> pd.Series:
    """The time of day may be left out in some cells, as spreadsheets do at midnight."""
    dates = pd.Series(pd.NaT, texts.index, "datetime64[us, UTC]")
    spaces = {text.count(" ") for text in texts}
    for form in (order + clock for clock in _CLOCKS if (order + clock).count(" ") in spaces):
        dates = dates.fillna(by_format(texts, form))
    return dates if order != "%Y%m%d" else dates.where(texts.str.match(r"(19|20)\d{6}\b"))


def _has_year(order: str) -> bool:
    return "%y" in order.lower()


def _likeliest(
    texts: pd.Series, readings: dict[str, pd.Series], daily: bool, lines: pd.Series
) -> str:
    """The order that fits most of these. Two that fit as many, and differ, are refused."""
    most = max(dates.count() for dates in readings.values())
    fitting = {order: dates for order, dates in readings.items() if dates.count() == most}
    is_dotted = re.match(r"\d\d?\.\d\d?\.", texts.iloc[0])
    if is_dotted and any(order.startswith("%d") for order in fitting):
        # With dots, the day comes first wherever it can.
        fitting = {order: fitting[order] for order in fitting if not order.startswith("%m")}

    spans = {order: dates.max() - dates.min() for order, dates in fitting.items()}
    if daily:
        fitting = {order: fitting[order] for order in spans if spans[order] == min(spans.values())}
    elif "%y %m %d" in spans and len(spans) > 1 and spans.pop("%y %m %d") >= min(spans.values()):
        del fitting["%y %m %d"]  # Read with the year first, ordinary dates are years apart.

    best, *rivals = fitting
    for order in rivals:
        both = pd.DataFrame({"one": fitting[best], "other": fitting[order]}).dropna()
        differing = both[both["one"] != both["other"]]
        if differing.empty:
            continue
        place = differing.index[0]
        one, other = differing.iloc[0]
        mark = re.search(r"\D|$", texts[place])[0]  # type: ignore[index]
        option = "dayfirst="
        if order.startswith("%y"):
            option = f"time_format={order.replace(' ', mark)!r} or the like"
        raise LnbError(
            f"Line {lines[place]} has {texts[place].strip()}, which may be {one:%d %B %Y} or "
            f"{other:%d %B %Y}. Say which with {option}, or write 2024-03-31."
        )
    return best


def read_dates(cells: pd.Series, dayfirst: bool | None, daily: bool = False) -> Dates:
    """Several forms may share a column, if they agree on whether the day comes first.

    Dates that are `daily` are read by the order that puts them closest together.
    """
    written, clocks, ahead = without_clocks(cells.map(as_text).reset_index(drop=True))
    texts = written.drop_duplicates()
    lines = pd.Series(cells.index)
    plain = texts.map(_plain)
    dates = pd.Series(pd.NaT, texts.index, "datetime64[us, UTC]")
    orders = [order for order in _ORDERS if not order.startswith(_SHUNNED[dayfirst])]

    while dates.isna().any():
        left = plain[dates.isna()]
        readings = {x: _in_order(left, x) for x in orders if _in_order(left[:1], x).notna().all()}
        if not readings:
            break
        best = _likeliest(texts[left.index], readings, daily, lines)
        dates = dates.fillna(readings[best])
        dayfirst = {"%d %m": True, "%m %d": False}.get(best[:5], dayfirst)
        orders = [
            order
            for order in orders
            if not order.startswith(_SHUNNED[dayfirst]) and _has_year(order) == _has_year(best)
        ]

    days = dates.dt.tz_localize(None).set_axis(texts).reindex(written).set_axis(cells.index)
    return Dates(days + clocks.to_numpy(), ahead.set_axis(cells.index), dayfirst)
