"""The words by which a heading or a cell names its unit."""

import re
from typing import Any

HOURS = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1, "days": 24, "weeks": 168}
_WORDS = {
    "seconds": "s|secs?|seconds?",
    "minutes": "mins?|minutes?",
    "hours": "h|hrs?|hours?|hfs|stunden?|heures?|horas?",
    "days": "d|days?|da[epst]|doy|tage?|jours?|d[ií]as?",
    "weeks": "w|wks?|weeks?|wochen?|semaines?|semanas?",
}
_AMBIGUOUS = {"s", "h", "d", "w", "min", "second", "tag", "dia"}  # They have other meanings too.
_NOT_THE_UNIT = re.compile(
    r"(?ix) ['’]s\b | \bw/o?\b"
    r"| \b(time|hour)\ of\ (the\ )?day\b | \b(per|long|short)[\ -]days?\b"
    r"| \b(since|after|from|at|on|under)\ (\d+[\ -]?[a-z]+ | [a-z]+\ ?\d+)"
)
_LENGTHS = {
    "µm": "[µμu]m|microns?|micromet(er|re)s?",
    "mm": "mm|millimet(er|re)s?",
    "cm": "cm|centimet(er|re)s?",
    "m": "m|met(er|re)s?",
    "inches": "in|inch(es)?",
}
_LENGTH = re.compile(r"[(\[]\s*([^\W\d_]+)\.?\s*[)\]]|(?:^|[\W_])([^\W\d_]{2,})\W*$")
_WORDED = re.compile(r"([^\W\d_]*)[ _=]*(\d+(?:[.,]\d+)?) ?([^\W\d_]*)")
_NO_UNIT = "", "t", "time", "x"  # Such words beside a number say only that it is a time.


def unit_named(text: object) -> str:
    """The unit of time in a heading. It is empty unless the words name just one."""
    heading = _NOT_THE_UNIT.sub(" ", str(text).replace("_", " "))
    named = set()
    for found in re.finditer(r"[^\W\d]+", heading):
        word = found[0].lower()
        if word in _AMBIGUOUS and not _stands_as_a_unit(found):
            continue
        named |= {unit for unit, pattern in _WORDS.items() if re.fullmatch(pattern, word)}
    return named.pop() if len(named) == 1 else ""


def _stands_as_a_unit(word: re.Match[str]) -> bool:
    """As in "time (s)", "age d" and "d after sowing", but not in "line S" or "second run"."""
    before = word.string[: word.start()]
    after = word.string[word.end() :]
    is_a_label = len(word[0]) == 1 and word[0].isupper()
    if is_a_label and not re.search(r"(?i)(^|[(\[/]|\b(time|age|t|in))\W*$", before):
        return False
    return bool(re.match(r"(?i)\.?\s*($|[()\[\],;]|after|since|from|post|nach|elapsed)", after))


def length_named(text: object) -> str:
    """The unit that ends a heading, or stands in its brackets. Empty if there is none."""
    found = _LENGTH.search(str(text))
    if not found:
        return ""
    word = (found[1] or found[2]).lower()
    for unit, pattern in _LENGTHS.items():
        if re.fullmatch(pattern, word):
            return unit
    return ""


def worded(cell: Any) -> tuple[str, str] | None:
    """The number and the unit in "day 3", "48 h", "t=20" or R's "X20"."""
    found = _WORDED.fullmatch(cell[:40]) if isinstance(cell, str) else None
    if not found:
        return None
    before, amount, after = found.groups()
    words = [word for word in (before, after) if word.lower() not in _NO_UNIT]
    if not words:
        return amount, ""
    unit = unit_named(" ".join(words))
    if unit and all(map(unit_named, words)):
        return amount, unit
    return None
