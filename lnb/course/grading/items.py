"""The items of a platform's grade book, as its last export showed them."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple
from unicodedata import normalize

from lnb.course.grading.class_lists import ClassList, is_canvas
from lnb.course.variants import folded

LINE_END = "End-of-Line Indicator"  # Brightspace ends each row with this column.
# What Blackboard, Brightspace, Canvas and Moodle add to an item's name, in that order.
_TITLES = (
    r"(?P<name>.+?) \[Total Pts: (?:up to )?(?P<points>[\d.,]*) ?(?P<kind>[^\]]*)\].*",
    r"(?P<name>.+?) ?\|\d+",
    r"(?P<name>.+) Points Grade(?: <(?P<kind>\w+) MaxPoints:(?P<points>[\d.,]+).*>)?",
    r"(?P<name>.+) \(\d+\)",
    r"(?:[^:]+: )?(?P<name>.+) \((?P<kind>\D+)\)",
    r"[^:]+: (?P<name>.+)",
)
_SAID_TO_BE_POINTS = "score", "numeric", "real", "punkte", "brut", "echt"
_IN_POINTS = "", *_SAID_TO_BE_POINTS
_NOT_IN_POINTS = "percentage", "letter", "feedback", "text", "complete/incomplete", "passfail"


class Item(NamedTuple):
    title: str
    out_of: float | None
    marks: dict[str, str]  # By the students' IDs. A student who was not exported is left out.

    @property
    def name(self) -> str:
        return folded(_parts(self.title).get("name", self.title))

    @property
    def kind(self) -> str:
        return folded(_parts(self.title).get("kind", ""))

    @property
    def is_on_a_platform(self) -> bool:
        return bool(_parts(self.title))

    @property
    def takes_points(self) -> bool:
        has_percentages = any(mark.endswith("%") for mark in self.marks.values())
        return self.kind not in _NOT_IN_POINTS and not has_percentages


def _parts(title: str) -> dict[str, str]:
    """The name, points and kind that a platform's title holds. Any other title has no parts."""
    title = normalize("NFKC", title)
    for pattern in _TITLES:
        match = re.fullmatch(pattern, title)
        if match:
            return match.groupdict("")
    return {}


def as_number(text: str) -> float | None:
    """An export may have a decimal comma, and a mark for thousands as well."""
    text = normalize("NFKC", text)
    if re.fullmatch(r"-?\d[\d.,]*([eE][-+]?\d\d?)?", text):
        with_last_mark = re.sub(r"[.,](?=.*[.,])", "", text)
        with suppress(ValueError):
            return float(with_last_mark.replace(",", "."))
    return None


def _item(title: str, points: str, marks: dict[str, str]) -> Item:
    points = _parts(title).get("points") or points
    out_of = as_number(re.sub(r",(?=\d{3}$)", "", points))
    return Item(title, out_of or None, marks)


def has_items(class_list: ClassList) -> bool:
    """Whether it is an export of a platform's grade book."""
    items = [_item(column.title, column.points, {}) for column in class_list.columns]
    has_scales = any(item.out_of or item.kind in _SAID_TO_BE_POINTS for item in items)
    return has_scales or is_canvas(class_list.titles) or LINE_END in class_list.titles


def merged_items(before: Sequence[Any], class_list: ClassList, ids: Sequence[str]) -> list[Item]:
    """An export of only some items or some students leaves the rest as they were."""
    old_items = [Item(*fields) for fields in before]
    old = {item.title: item for item in old_items}
    new = []
    for title, points, cells in class_list.columns:
        marks = old[title].marks if title in old else {}
        cells = ["" if cell == "-" else cell for cell in cells]  # Moodle's sign for no mark
        exported = dict(zip(ids, cells, strict=True))
        new.append(_item(title, points, marks | exported))
    renewed = {item.name for item in new}
    return new + [item for item in old.values() if item.name not in renewed]


def exported_items(record: Mapping[str, Any]) -> list[Item]:
    """A course from 0.3.0 has only their titles."""
    if "items" in record:
        return [Item(*each) for each in record["items"]]
    return [_item(title, "", {}) for title in record.get("titles", [])]


def items_called(name: str, items: Sequence[Item]) -> list[Item]:
    """By its whole title, or else by its name. Moodle may export one item in several forms."""
    titled = [item for item in items if folded(item.title) == folded(name)]
    named = [item for item in items if item.name == folded(name)]
    is_platforms_title = bool(titled) and titled[0].is_on_a_platform
    found = titled if is_platforms_title else (named or titled)

    maybe_points = [item for item in found if item.takes_points]
    surely_points = [item for item in maybe_points if item.kind in _IN_POINTS]
    return surely_points or maybe_points or found
