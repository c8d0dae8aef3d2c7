"""Dates, read only by an order of day, month and year that fits every one of them."""

import re
from numbers import Real
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError
from lnb.io.clocks import without_clocks

# With a space for any mark between the parts. A month's name is cut to three letters.
_ORDERS = [
    "%Y %m %d", "%Y%m%d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d",
    "%Y %b %d", "%d %b %Y", "%b %d %Y", "%d %b %y", "%b %d %y", "%d %b", "%b %d", "%b %Y",
]  # fmt: skip
_SHORT_YEAR_FIRST = "%y %m %d"
# Times of day that have no colon to mark them.
_CLOCKS = "", " %H %M", " %H %M %S", " %H %M %S %f", " %I %M %p", " %I %M %S %p", " %I %p"
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# Weekdays, small words and the letters after a number say nothing of the date.
_IDLE = (
    r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\b(?:utc|gmt|at|of|on)\b"
    r"|(?<=\d)(?:st|nd|rd|th|t|h|z)(?![a-z])"
)
# For each value of `dayfirst`, how the orders begin that it rules out.
_SHUNNED = {None: (), True: ("%m %d", "%y"), False: ("%d %m", "%y")}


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
    """Only the numbers and words that matter, with one space between each two."""
    text = re.sub(_IDLE, " ", text[:80].lower())
    text = re.sub(_MONTH, r" \1 ", text)
    text = re.sub(r"^(\d{8})\D?(\d\d)(\d\d)(\d\d)?\s*$", r"\1 \2 \3 \4", text)
    return " ".join(re.findall(r"\d+|[^\W\d_]+|\+", text))


def _no_dates(index: pd.Index) -> pd.Series:
    return pd.Series(pd.NaT, index, dtype="datetime64[us, UTC]")


def _in_order(texts: pd.Series, order: str) -> pd.Series:
    """The time of day may be left out in some cells, as spreadsheets do at midnight."""
    dates = _no_dates(texts.index)
    spaces = {text.count(" ") for text in texts}
    for clock in _CLOCKS:
        form = order + clock
        if form.count(" ") in spaces:
            dates = dates.fillna(by_format(texts, form))
    if order == "%Y%m%d":
        return dates.where(texts.str.match(r"(19|20)\d{6}\b"))
    return dates


def _has_year(order: str) -> bool:
    return "%y" in order.lower()


def _fitting_orders(texts: pd.Series, readings: dict[str, pd.Series], daily: bool) -> list[str]:
    """The orders that read most of the texts, less those that are plainly not meant."""
    most = max(dates.count() for dates in readings.values())
    orders = [order for order, dates in readings.items() if dates.count() == most]
    is_dotted = re.match(r"\d\d?\.\d\d?\.", texts.iloc[0])
    if is_dotted and any(order.startswith("%d") for order in orders):
        # With dots, the day comes first wherever it can.
        orders = [order for order in orders if not order.startswith("%m")]

    spans = {order: readings[order].max() - readings[order].min() for order in orders}
    if daily:
        shortest = min(spans.values())
        return [order for order in orders if spans[order] == shortest]
    if _SHORT_YEAR_FIRST in orders and len(orders) > 1:
        # Read with the year first, ordinary dates are years apart.
        its_span = spans.pop(_SHORT_YEAR_FIRST)
        if its_span >= min(spans.values()):
            orders.remove(_SHORT_YEAR_FIRST)
    return orders


def _option_for(order: str, text: str) -> str:
    """The option by which a user can ask for this order."""
    if not order.startswith("%y"):
        return "dayfirst="
    mark = re.search(r"\D", text)
    form = order.replace(" ", mark[0] if mark else "")
    return f"time_format={form!r} or the like"


def _likeliest(
    texts: pd.Series, readings: dict[str, pd.Series], daily: bool, lines: pd.Series
) -> str:
    """The order that fits most of these. Two that fit as many, and differ, are refused."""
    best, *rivals = _fitting_orders(texts, readings, daily)
    for order in rivals:
        both = pd.DataFrame({"one": readings[best], "other": readings[order]}).dropna()
        differing = both[both["one"] != both["other"]]
        if differing.empty:
            continue
        place = differing.index[0]
        one, other = differing.iloc[0]
        option = _option_for(order, texts[place])
        raise LnbError(
            f"Line {lines[place]} has {texts[place].strip()}, which may be {one:%d %B %Y} or "
            f"{other:%d %B %Y}. Say which with {option}, or write 2024-03-31."
        )
    return best


def _readings(texts: pd.Series, orders: list[str]) -> dict[str, pd.Series]:
    """The texts as dates, in each order that fits the first of them."""
    first = texts[:1]
    fitting = [order for order in orders if _in_order(first, order).notna().all()]
    return {order: _in_order(texts, order) for order in fitting}


def read_dates(cells: pd.Series, dayfirst: bool | None, daily: bool = False) -> Dates:
    """Several forms may share a column, if they agree on whether the day comes first.

    Dates that are `daily` are read by the order that puts them closest together.
    """
    whole_texts = cells.map(as_text).reset_index(drop=True)
    written, clocks, ahead = without_clocks(whole_texts)
    texts = written.drop_duplicates()
    lines = pd.Series(cells.index)
    plain = texts.map(_plain)
    dates = _no_dates(texts.index)
    orders = [order for order in _ORDERS if not order.startswith(_SHUNNED[dayfirst])]

    while dates.isna().any():
        left = plain[dates.isna()]
        readings = _readings(left, orders)
        if not readings:
            break
        best = _likeliest(texts[left.index], readings, daily, lines)
        dates = dates.fillna(readings[best])
        if best.startswith("%d %m"):
            dayfirst = True
        elif best.startswith("%m %d"):
            dayfirst = False
        orders = [
            order
            for order in orders
            if not order.startswith(_SHUNNED[dayfirst]) and _has_year(order) == _has_year(best)
        ]

    by_text = dates.dt.tz_localize(None).set_axis(texts)
    days = by_text.reindex(written).set_axis(cells.index)
    return Dates(days + clocks.to_numpy(), ahead.set_axis(cells.index), dayfirst)
