"""What a lecturer decides: due dates, marks, who has left, and where marks go.

Each is only recorded here, and can be taken back. The next `lnb course grade` applies it.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from pathlib import Path
from typing import Any

from lnb.course.grading.folder import Course, quoted, say
from lnb.course.grading.items import Item, as_number, exported_items, items_called
from lnb.course.grading.lateness import in_utc, shown
from lnb.course.grading.roster import enrolled
from lnb.course.grading.senders import Senders
from lnb.course.grading.uploads import target_for
from lnb.errors import LnbError, unknown

NONE = "none"  # It takes a decision back.


class Decisions:
    """Dates and marks are kept by "STUDENT/ASSIGNMENT"."""

    def __init__(self, course: Course, book: Any) -> None:
        self.course = course
        self.book = book
        self.record = course.read("decisions")
        self.due: dict[str, str] = self.record.setdefault("due", {})
        self.marks: dict[str, float] = self.record.setdefault("marks", {})
        self.dropped: list[str] = self.record.setdefault("dropped", [])
        self.columns: dict[str, dict[str, Any]] = self.record.setdefault("columns", {})

    def save(self) -> None:
        self.course.write("decisions", self.record)

    def student(self, given: str) -> str:
        students = enrolled(self.course, self.book)
        senders = Senders(students, assignments=())
        found = senders.with_id(given) or senders.with_name(given)
        if len(found) > 1:
            raise LnbError(f"{given!r} may be {' or '.join(sorted(found))}. Give one of those IDs.")
        if not found:
            raise LnbError(
                f"No student has the ID {given!r}. The IDs are the folders in handouts/."
            )
        return min(found)

    def assignment(self, name: str) -> Any:
        assignments = {each.name: each for each in self.book.assignments}
        if name not in assignments:
            raise LnbError(unknown("assignment", name, assignments))
        return assignments[name]


@contextmanager
def _deciding(folder: Path) -> Iterator[Decisions]:
    course = Course(folder)
    with course.opened() as book:
        decisions = Decisions(course, book)
        yield decisions
        decisions.save()
        book.db.commit()
    print(f"To apply it, run: lnb course grade {quoted(folder)}")


def _due_time(text: str) -> datetime | None:
    """A day without a time of day lasts until its end."""
    if text == NONE:
        return None
    try:
        if not re.match(r"\d{4}-\d\d-\d\d", text):
            raise ValueError(text)
        with_padded_hour = re.sub(r" (\d:)", r" 0\1", text)
        due = datetime.fromisoformat(with_padded_hour)
        if len(text) == len("2027-03-01"):
            due = datetime.combine(due, time(23, 59, 59))
        return in_utc(due)
    except (ValueError, OverflowError, OSError):
        examples = '2027-03-01, "2027-03-01 17:00" or none'
        raise LnbError(f"Write the due date as {examples}; got {text!r}.") from None


def set_due(folder: Path, assignment: str, when: str, student: str | None) -> None:
    due = _due_time(when)
    with _deciding(folder) as decisions:
        entry = decisions.assignment(assignment)
        if student is None:
            entry.duedate = due
            if due:
                say(f"{assignment} is due at {shown(due)}.")
            else:
                say(f"{assignment} has no due date.")
            return

        id = decisions.student(student)
        if due:
            decisions.due[f"{id}/{assignment}"] = due.isoformat()
            say(f"For {id}, {assignment} is due at {shown(due)}.")
        else:
            decisions.due.pop(f"{id}/{assignment}", None)
            say(f"For {id}, {assignment} is due when it is for the class.")


def set_mark(folder: Path, assignment: str, student: str, score: str) -> None:
    with _deciding(folder) as decisions:
        points = decisions.assignment(assignment).max_score
        id = decisions.student(student)
        if score == NONE:
            decisions.marks.pop(f"{id}/{assignment}", None)
            say(f"For {assignment}, {id} gets what their notebook earns.")
            return
        number = as_number(score)
        if number is None or not 0 <= number <= points:
            raise LnbError(
                f"A mark for {assignment} is from 0 to {points:g}, or none; got {score}."
            )
        decisions.marks[f"{id}/{assignment}"] = number
        say(f"For {assignment}, {id} gets {number:g} of {points:g}.")


def drop(folder: Path, student: str, undo: bool) -> None:
    with _deciding(folder) as decisions:
        id = decisions.student(student)
        decisions.dropped[:] = [other for other in decisions.dropped if other != id]
        if undo:
            say(f"{id} is in the course.")
        else:
            decisions.dropped.append(id)
            say(f"{id} is left out of the marks. Their work is kept, and --undo brings them back.")


def _require_exported_scale(item: Item, out_of: float) -> None:
    if item.out_of and item.out_of != out_of:
        raise LnbError(
            f"Your export says that {item.title!r} is out of {item.out_of:g}. If that has "
            "changed, export the grade book again and run setup with it."
        )


def set_column(folder: Path, assignment: str, title: str | None, out_of: float | None) -> None:
    """With neither a title nor a scale, the column is found by the assignment's name again."""
    if out_of is not None and not 0 < out_of < 1e6:
        raise LnbError(f"--out-of must be a number of points above 0; got {out_of:g}.")
    with _deciding(folder) as decisions:
        points = decisions.assignment(assignment).max_score
        items = exported_items(decisions.course.read("class"))
        if title and not items_called(title, items):
            advice = "If it is new, export the grade book and run setup with that."
            titles = [item.title for item in items]
            raise LnbError(f"{unknown('column', title, titles)} {advice}")

        chosen: dict[str, Any] = {}
        if title:
            chosen["title"] = title
        elif out_of:
            chosen |= decisions.columns.get(assignment, {})
        if out_of:
            fitting = items_called(chosen.get("title", assignment), items)
            if fitting:
                _require_exported_scale(fitting[0], out_of)
            chosen["out_of"] = out_of
        decisions.columns[assignment] = chosen
        decisions.save()

        target = target_for(decisions.course, assignment, points)
        say(target.problem or f"{assignment} goes to {target.title!r}, out of {target.out_of:g}.")
