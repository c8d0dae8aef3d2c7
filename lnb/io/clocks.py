"""The time of day and the zone that are written with a date."""

import re
from collections import defaultdict

import pandas as pd

_HOURS = r"(?<![\d:])(?P<hours>[01]?\d|2[0-4])"
_MINUTES = r"(?P<minutes>[0-5]\d)"
_SECONDS = r"(?P<seconds>[0-6]\d(?:[.,]\d+)?)"
_HALF = r"\s*(?P<half>[ap])\.?m(?![a-y])\.?"
_ZONE = (
    r"(?:\s*(?P<zone>z|utc|gmt|[a-z]{1,2}[sde]t)\b)?"
    r"(?:\s*(?P<sign>[-+])(?P<zone_hours>[01]?\d):?(?P<zone_minutes>[0-5]\d)?(?![-/.]?\d)"
    r"(?:\s*\([a-z ]+\))?)?"
)
_FORMS = [
    rf"{_HOURS}:{_MINUTES}(?::{_SECONDS})?(?![:\d])(?:{_HALF})?{_ZONE}",  # 9:30:15 pm
    rf"{_HOURS}h(?:{_MINUTES}(?:m(?:{_SECONDS}s?)?)?)?(?![:\d]){_ZONE}",  # 21h30
    rf"(?<!\d[-.]){_HOURS}{_HALF}{_ZONE}",  # 9 pm
    rf"(?<=\d )(?P<hours>[01]\d|2[0-3]){_MINUTES}{_SECONDS}?{_ZONE}$",  # 2130
]
_CLOCKS = [re.compile(form, re.IGNORECASE) for form in _FORMS]
_JOINING_COLON = re.compile(r"(?<=\d):(?=\d\d:\d\d:\d\d(?![:\d]))")  # As in 08MAR24:09:00:00.
_DATE_PART = re.compile(r"(?i)\d{4}(?=\d{4})|\d+|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")
_SUMMER_TIME = re.compile(r"(?i).*dt|[cew]est|bst")


def _seconds_since_midnight(part: dict[str, str]) -> float:
    hours = int(part["hours"])
    if part["half"]:
        hours %= 12
        if part["half"].lower() == "p":
            hours += 12
    minutes = 60 * hours + int(part["minutes"] or 0)
    seconds = float(part["seconds"].replace(",", ".") or 0)
    return 60 * minutes + seconds


def _seconds_ahead(part: dict[str, str]) -> int:
    # A name such as CST stands for several zones, so only the summer's hour counts.
    if not part["sign"] and _SUMMER_TIME.fullmatch(part["zone"]):
        return 3600
    hours = int(part["zone_hours"] or 0)
    minutes = int(part["zone_minutes"] or 0)
    ahead = 3600 * hours + 60 * minutes
    return -ahead if part["sign"] == "-" else ahead


def _parts(text: str) -> tuple[str, float, float]:
    """The rest of the text, the seconds since midnight, and the seconds ahead of Greenwich."""
    text = _JOINING_COLON.sub(" ", text[:80])
    matches = filter(None, (clock.search(text) for clock in _CLOCKS))
    found = min(matches, key=re.Match.start, default=None)  # A later one is the zone.
    if not found:
        return text, 0, 0
    rest = f"{text[: found.start()]} {text[found.end() :]}".strip()
    if found.re is _CLOCKS[-1] and len(_DATE_PART.findall(rest)) < 3:
        return text, 0, 0  # Those four digits are the year.

    part = defaultdict(str, found.groupdict(""))
    return rest, _seconds_since_midnight(part), _seconds_ahead(part)


def without_clocks(texts: pd.Series) -> tuple[pd.Series, pd.Series, pd.Series]:
    """Each text's date, its time of day, and how far its zone is ahead of Greenwich."""
    rows = [_parts(text) for text in texts]
    parts = pd.DataFrame(rows, index=texts.index, columns=["date", "clock", "ahead"])
    clocks = pd.to_timedelta(parts["clock"].astype(float), unit="s").dt.round("us")
    ahead = pd.to_timedelta(parts["ahead"].astype(float), unit="s")
    return parts["date"].astype(object), clocks.dt.as_unit("us"), ahead.dt.as_unit("us")
