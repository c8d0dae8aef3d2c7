"""What a learning platform says of a file, in the name that it gives it."""

import re
from datetime import datetime
from typing import NamedTuple

import pandas as pd

CANVAS = "Canvas"
BLACKBOARD = "Blackboard"

# What each platform puts before the student's own name for a file. `account` is the platform's own
# number for the sender, which is on no class list. Blackboard's `id` starts with the item's title.
_PATTERNS = {
    "Moodle": r"(?P<name>[^/]+?)_(?P<account>\d+)_assignsubmission_[a-z]+[_/]*",
    BLACKBOARD: r"(?P<id>[^/]+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})_?",
    "Brightspace": (
        r"(?P<account>\d+)-\d+ - (?P<name>[^/]+?) ?- (?P<time>[^/-]*\d{4},?\s\d[^/-]*?)(?:/| - )"
    ),
    CANVAS: r"[^/_ ]*_(?P<late>LATE_|late_)?(?P<id>\d+)_\d+_(?=[^/]*(?:$|\.(?i:zip)/))",
    "Teams": (
        r"(?:(?:Submitted|Working) files/|(?=[^/]+/[^/]+/Version \d+/))"
        r"(?P<name>[^/]+)/(?P<item>[^/]+)/(?:Version (?P<attempt>\d+)/)?"
    ),
}
# Moodle's word for everyone, when the marking is anonymous.
_ANONYMOUS = re.compile(r"Participante?|Partecipante|Teilnehmer(?:.?in)?|Deelnemer")
_CLOCK = re.compile(
    r"(?i)(?P<date>.*[a-z]{3}.*\d{4}),?\s"
    r"(?P<hour>\d\d?)\D?(?P<minute>\d\d)\s*(?P<half>[ap]\.?m\.?)?"
)


class Origin(NamedTuple):
    """All but `path` is empty where no platform has named the file."""

    path: str  # The student's own name for it, with any folders.
    platform: str = ""
    name: str = ""
    id: str = ""
    account: str = ""
    item: str = ""
    time: datetime | None = None
    attempt: str = ""  # A later attempt sorts after an earlier one.
    is_late: bool = False

    @property
    def sender(self) -> tuple[str, str, str]:
        """It is the same for all that one person hands in to one place."""
        return self.platform, self.id or self.account or self.name, self.item

    @property
    def is_receipt(self) -> bool:
        return self.platform == BLACKBOARD and self.path == ".txt"


def _time(platform: str, text: str) -> datetime | None:
    try:
        if platform == BLACKBOARD:
            return datetime.strptime(text, "%Y-%m-%d-%H-%M-%S")
        # Brightspace does not pad its hours, so the minutes are the last two digits.
        parts = _CLOCK.fullmatch(text.strip())
        if parts:
            half = (parts["half"] or "").replace(".", "")
            written = f"{parts['date']} {parts['hour']}:{parts['minute']} {half}"
            return pd.Timestamp(written).to_pydatetime()
    except ValueError:  # Such as a month in another language.
        pass
    return None


def origin_of(file_name: str) -> Origin:
    """The outermost name counts, since a student chooses those within it."""
    found = {}
    for platform, pattern in _PATTERNS.items():
        match = re.search(f"(?:^|/){pattern}", file_name)
        if match:
            found[platform] = match
    if not found:
        return Origin(file_name)

    platform = min(found, key=lambda platform: found[platform].start())
    parts = found[platform].groupdict("")
    name = parts.get("name", "")
    time = _time(platform, parts.get("time", ""))
    number = parts["attempt"].zfill(6) if "attempt" in parts else ""
    return Origin(
        path=file_name[found[platform].end() :],
        platform=platform,
        name="" if _ANONYMOUS.fullmatch(name) else name,
        id=parts.get("id", ""),
        account=parts.get("account", ""),
        item=parts.get("item", ""),
        time=time,
        attempt=time.isoformat() if time else number,
        is_late=bool(parts.get("late")),
    )
