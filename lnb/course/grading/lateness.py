"""When a submission came, when it was due, and what that costs. Each run judges it afresh.

nbgrader keeps times in UTC. Those that a person or a platform writes are in this computer's zone.
"""

from datetime import UTC, datetime, timedelta
from math import ceil
from typing import Any

from nbgrader.preprocessors import AssignLatePenalties
from nbgrader.utils import parse_utc
from traitlets.config import Config

from lnb.course.grading.extras import TIMESTAMP
from lnb.course.grading.folder import CONFIG, Course
from lnb.course.grading.origins import Origin
from lnb.errors import LnbError
from lnb.support.text_files import decode


def in_utc(time: datetime) -> datetime:
    return time.astimezone(UTC).replace(tzinfo=None)


def shown(utc: datetime) -> str:
    return utc.replace(tzinfo=UTC).astimezone().strftime("%Y-%m-%d %H:%M %Z")


def _span(delay: timedelta) -> str:
    hours, minutes = divmod(ceil(delay.total_seconds() / 60), 60)
    days, hours = divmod(hours, 24)
    parts = (days, "d"), (hours, "h"), (minutes, "min")
    return " ".join(f"{count} {unit}" for count, unit in parts if count)


def _time_of(course: Course, submission: Any, origin: Origin) -> datetime | None:
    notebook = course.notebook("submitted", submission.student.id, submission.name)
    stamp = notebook.with_name(TIMESTAMP)
    text = decode(stamp.read_bytes()).strip() if stamp.is_file() else ""
    if not text:
        return in_utc(origin.time) if origin.time else None
    try:
        time: datetime = parse_utc(text)
    except (ValueError, OverflowError):
        raise LnbError(f"{stamp} must hold a time, such as 2027-03-01 16:45:00 UTC.") from None
    return time


def _deadline(submission: Any, own: str | None) -> datetime | None:
    """A student may have a date of their own, or an extension in nbgrader. The later counts."""
    due: datetime | None = submission.assignment.duedate
    extended = []
    if own:
        extended.append(datetime.fromisoformat(own))
    if due and submission.extension:
        extended.append(due + submission.extension)
    return max(extended, default=due)


def _penalty(config: Config, submitted: Any, delay: timedelta) -> float:
    """It follows nbgrader's own settings, which by default take nothing off."""
    try:
        plugin = AssignLatePenalties(config=config).plugin_class(config=config)
        seconds = delay.total_seconds()
        penalty = plugin.late_submission_penalty(submitted.student.id, submitted.score, seconds)
        penalty = max(penalty or 0, 0)
        return float(min(penalty, submitted.score))
    except Exception as error:  # It may be the lecturer's own code.
        raise LnbError(f"The penalty for lateness in {CONFIG} failed: {error!r}.") from None


def judge(course: Course, config: Config, submitted: Any, origin: Origin, own: str | None) -> str:
    """Set the time and the penalty in the grade book, and give a note if it was late."""
    submission = submitted.assignment
    time = _time_of(course, submission, origin)
    deadline = _deadline(submission, own)
    if time or submission.timestamp:  # Otherwise any penalty is one that the lecturer entered.
        submitted.late_submission_penalty = None
    submission.timestamp = time

    if time and deadline and time > deadline:
        delay = time - deadline
        submitted.late_submission_penalty = _penalty(config, submitted, delay) or None
        return f"It came at {shown(time)}, {_span(delay)} late."
    if origin.is_late and not time:
        return f"{origin.platform} marks it as late."
    return ""
