"""The part that each column plays, and its unit. A guess fills in what the user has not said."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from lnb.errors import LnbError
from lnb.io.cells import number
from lnb.io.tables import is_date, is_missing
from lnb.io.times import clock_hours
from lnb.io.weather.finding import Found
from lnb.io.weather.report import UnsettledError

Parts = dict[str, Any]  # The column of each part.
DATE = "date"
YEAR = "year"
MONTH = "month"
DAY = "day"
DAY_OF_YEAR = "day of year"
HOUR = "hour"
MEAN = "mean"
MINIMUM = "minimum"
MAXIMUM = "maximum"
OF_DATES = DATE, YEAR, MONTH, DAY, DAY_OF_YEAR, HOUR
OF_TEMPERATURES = MEAN, MINIMUM, MAXIMUM

_DATE_HEADINGS = {
    YEAR: "year|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o|localyear",
    MONTH: "month|mon?|mm|monat|mois|mes|localmonth",
    DAY: "day|dy|dd|dayofmonth|tag|jour|d[ií]a|localday",
    DAY_OF_YEAR: "doy|yday|jday|jul|julian(day|date)?|dayof(the)?year",
    HOUR: "hours?|hr|hh|hhmm|hourofday|time(ofday)?|stunde|heure|hora",
}
_NAMES_DATE = re.compile(r"(?i)date|datum|fecha|yrdoy|time|yyyymm|aaaamm|^(day|dt)$")

# A plain heading says all that it holds: "mean humidity" and "max soil temperature" are not plain.
_PLAIN = r"(?:air|daily|temperatures?|temp|t2m|t|deg|degrees?|c|f|celsius|fahrenheit|2m)"
_KINDS = {MEAN: "mean|average|avg|ave", MINIMUM: "min(?:imum)?|low", MAXIMUM: "max(?:imum)?|high"}
_SHORT = {
    MEAN: "tg|tm|tmk|tt|tttu|ta|tas",
    MINIMUM: "tn|tnk|tmn|tasmin",
    MAXIMUM: "tx|txk|tmx|tasmax",
}
_OF_OTHER_THINGS = re.compile(
    r"(?i)dew|soil|ground|grass|water|wet|apparent|feel|chill|index|surface|skin|leaf|panel|range"
    r"|flag|attrib|qual|days|time|\bstd|\bsd\b|%|\((mm|m/s|hpa|kpa|mph|in)\)"
)
_DEGREES = r"(?:[°º*�]|\bo|\bdeg(?:rees?)?\.?|\()\s*"
_UNITS = {
    "tenths": r"(?i)tenths|\b0[.,]1\s*(°|deg|&#176;|c\b|graden)|1/10",
    "F": rf"(?i){_DEGREES}f\b|fahrenheit|\sf$",
    "K": rf"(?i){_DEGREES}k\b|kelvin|\sk$",
    "C": rf"(?i){_DEGREES}c\b|celsius|℃|\sc$",
}


def unit_of(found: Found, column: Any) -> str:
    """Empty if the file does not say."""
    for text in (str(column), found.about.get(column, "")):
        for unit, pattern in _UNITS.items():
            if re.search(pattern, text.replace("_", " ")):
                return unit
    return ""


def _letters(heading: Any) -> str:
    """Without what stands in brackets or after a comma, such as a unit or a serial number."""
    without_brackets = re.sub(r"\(.*\)|\[.*\]", "", str(heading))
    bare = without_brackets.split(", ")[0] or str(heading)
    return re.sub(r"[\W_]", "", bare.lower())[:40]


def _first_cells(found: Found, column: Any) -> list[Any]:
    cells = found.table.cells[column].dropna().head(20)
    return [cell for cell in cells if not is_missing(cell)]


def _may_be_a_date(cell: Any, heading: Any) -> bool:
    value = number(cell, ".") or number(cell, ",")
    if value is None:
        return is_date(cell) or bool(re.fullmatch(r"(?i)\d\d?[ -][a-z]{3,9}", str(cell)))
    if 19e6 < value < 21e6:  # such as 20230510
        return True
    # Up to 2400, it could be a year or a time of day.
    return value > 2400 and bool(_NAMES_DATE.search(str(heading)))


def _holds_dates(found: Found, column: Any) -> bool:
    cells = _first_cells(found, column)
    if found.is_dssat and _letters(column) == "date":
        return True
    dates = sum(_may_be_a_date(cell, column) for cell in cells)
    return dates > len(cells) / 2


def _starts_with_a_clock(found: Found, column: Any) -> bool:
    cells = _first_cells(found, column)
    return bool(cells) and clock_hours(cells[0]) is not None


def _date_parts(found: Found, columns: Sequence[Any]) -> Parts:
    dated = [column for column in columns if _holds_dates(found, column)]
    undated = [column for column in columns if column not in dated]
    parts = {}
    for part, pattern in _DATE_HEADINGS.items():
        named = [column for column in undated if re.fullmatch(pattern, _letters(column))]
        if part == HOUR:
            named += [column for column in undated if _starts_with_a_clock(found, column)]
        if named:
            parts[part] = named[0]
    hour = {HOUR: parts[HOUR]} if HOUR in parts else {}

    if {YEAR, MONTH, DAY} <= parts.keys():
        return {part: parts[part] for part in (YEAR, MONTH, DAY)} | hour
    if dated:
        called_date = [column for column in dated if "date" in str(column).lower()]
        likeliest = called_date or dated
        return {DATE: likeliest[0]} | hour
    day = parts.get(DAY_OF_YEAR, parts.get(DAY))
    if YEAR in parts and day is not None:
        return {YEAR: parts[YEAR], DAY_OF_YEAR: day} | hour
    return {}


def _named_date_parts(found: Found, columns: Sequence[Any]) -> Parts:
    """Headings may tell the parts in any order. If not, they go from the year down."""
    guessed = _date_parts(found, columns)
    if len(guessed) == len(columns):
        return guessed
    by_count = {
        1: [DATE],
        2: [DATE, HOUR] if _holds_dates(found, columns[0]) else [YEAR, DAY_OF_YEAR],
        3: [YEAR, MONTH, DAY],
        4: [YEAR, MONTH, DAY, HOUR],
    }
    if len(columns) not in by_count:
        raise LnbError(
            "date must name one column; or the year and its day; or year, month and day."
        )
    return dict(zip(by_count[len(columns)], columns, strict=True))


def _candidates(found: Found, part: str) -> list[Any]:
    """The columns with a plain heading or, failing those, with one that speaks of temperature."""
    kind = _KINDS[part]
    word = f"(?:{kind})?" if part == MEAN else f"(?:{kind})"  # "Temperature" alone is a mean.
    plain = f"{_PLAIN}*{word}{_PLAIN}*|{_SHORT[part]}"
    extreme = f"{_KINDS[MINIMUM]}|{_KINDS[MAXIMUM]}"

    def is_plain(column: Any) -> bool:
        letters = _letters(column)
        if re.search(extreme, str(column).lower()) and not re.search(extreme, letters):
            return False  # As in "Temperature (max)".
        return bool(letters and re.fullmatch(plain, letters))

    def is_likely(column: Any) -> bool:
        text = str(column).lower()
        is_of_kind = not re.search(extreme, text) if part == MEAN else re.search(kind, text)
        return bool(is_of_kind and re.search(r"(?<!p)temp|t_?air|air_?t|[°º] ?[cf]\b", text))

    columns = [column for column in found.table.cells if not _OF_OTHER_THINGS.search(str(column))]
    filled = [column for column in columns if _first_cells(found, column)]
    return list(filter(is_plain, filled)) or list(filter(is_likely, filled))


def guessed_parts(found: Found) -> Parts:
    """For a form to start from. Of several columns that could play a part, it takes the first."""
    parts = _date_parts(found, list(found.table.cells))
    for part in OF_TEMPERATURES:
        columns = [column for column in _candidates(found, part) if column not in parts.values()]
        if columns:
            parts[part] = columns[0]
    return parts


def chosen_parts(found: Found, date: Sequence[Any], named: Mapping[str, Any]) -> Parts:
    """`date` and `named` are the columns that the user gave."""
    table = found.table
    columns = [table.column(name) for name in date]
    parts = _named_date_parts(found, columns) if date else _date_parts(found, list(table.cells))
    parts |= {part: table.column(name) for part, name in named.items()}
    if MEAN in named:
        return parts

    to_guess = (MINIMUM, MAXIMUM) if named else OF_TEMPERATURES
    for part in to_guess:
        if part in parts:
            continue
        columns = [column for column in _candidates(found, part) if column not in parts.values()]
        if len(columns) > 1:
            problem = f"Both {columns[0]} and {columns[1]} could be the {part}."
            raise UnsettledError(problem, **{part: columns[0]})
        if columns:
            parts[part] = columns[0]
    return parts


def require_enough(parts: Parts) -> None:
    ways = {DATE}, {YEAR, MONTH, DAY}, {YEAR, DAY_OF_YEAR}
    if not any(way <= parts.keys() for way in ways):
        raise UnsettledError(
            "No date was found. It may be one column, a year with its day, or year, month and day.",
            date=...,
        )
    has_extremes = MINIMUM in parts and MAXIMUM in parts
    if MEAN not in parts and not has_extremes:
        raise UnsettledError(
            "No temperature was found. It may be a mean, or a minimum with a maximum.", mean=...
        )
