"""The files for the learning platform. An empty cell there erases a mark, so none is sent idly."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lnb.course.grading.class_lists import CHOSEN_ID, EMAILS, IDS, Student, is_canvas
from lnb.course.grading.folder import Course, quoted, store
from lnb.course.grading.items import LINE_END, Item, as_number, exported_items, items_called
from lnb.course.grading.roster import key_titles
from lnb.course.variants import folded
from lnb.errors import listing
from lnb.io.spreadsheets import csv_bytes
from lnb.io.writing import write_atomically

MOST_LISTED = 10


class Target(NamedTuple):
    """The column to which an assignment's marks go."""

    assignment: str
    points: float  # What lnb's marks are out of.
    title: str
    out_of: float
    item: Item | None  # None if the export did not have it.
    problem: str = ""  # Why the marks cannot go there yet.

    def scaled(self, score: float) -> float:
        if self.out_of == self.points or not self.points:
            return score
        return round(score * self.out_of / self.points, 2)

    def before(self, student: str) -> str | None:
        """The student's mark in the export, or None if that is not known."""
        return self.item.marks.get(student) if self.item else ""


def target_for(course: Course, assignment: str, points: float) -> Target:
    record = course.read("class")
    chosen = course.read("decisions").get("columns", {}).get(assignment, {})
    name = chosen.get("title", assignment)
    items = items_called(name, exported_items(record))
    if not items:
        title = f"{name} Points Grade" if LINE_END in record.get("titles", []) else name
        return Target(assignment, points, title, chosen.get("out_of", points), None)

    item = items[0]
    out_of = item.out_of or chosen.get("out_of")
    command = f"lnb course column {quoted(course.folder)} {quoted(assignment)}"
    problem = ""
    if len(items) > 1:
        titles = " and ".join(repr(each.title) for each in items)
        problem = f"{titles} all fit it. Choose one with: {command} TITLE"
    elif not item.takes_points:
        problem = f"{item.title!r} does not show points. Export it as points, and run setup again."
    elif not out_of and item.is_on_a_platform:
        problem = (
            f"lnb does not know what {item.title!r} is out of. Look that up on the platform, "
            f"and run: {command} --out-of POINTS"
        )
        if "items" not in record:
            problem = f"lnb has kept too little of {item.title!r}. Run setup with a new export."
    return Target(assignment, points, item.title, out_of or points, item, problem)


class Upload:
    """The marks that lnb gave, by assignment and student, on their way to the platform."""

    def __init__(self, course: Course, students: Mapping[str, Student], marks: pd.DataFrame):
        self.course = course
        self.students = students
        self.record = course.read("class")
        self.assignments = list(dict.fromkeys(marks["assignment"]))
        self.marks: dict[str, dict[str, float]] = {}
        self.targets: list[Target] = []
        self.held_back: list[Target] = []
        for name, theirs in marks.dropna(subset="score").groupby("assignment", sort=False):
            target = target_for(course, str(name), float(theirs["out_of"].max()))
            if twin := next((t for t in self.targets if t.title == target.title), None):
                target = target._replace(problem=f"{twin.assignment} goes to the same column.")
            scores = map(target.scaled, map(float, theirs["score"]))
            self.marks[target.assignment] = dict(zip(theirs["id"], scores, strict=True))
            (self.held_back if target.problem else self.targets).append(target)

    def _keys(self) -> list[str]:
        keys = key_titles(self.record)
        if LINE_END not in self.record.get("titles", []):
            return keys
        # Brightspace takes IDs and marks, and nothing else.
        ids = [title for title in keys if folded(title) in set(IDS) - set(EMAILS)]
        return ids or keys

    def _names(self, id: str) -> dict[str, Any]:
        """The cells that name a student. One whom the list did not have gets their ID put in."""
        row = self.students[id].row
        cells = {title: row.get(folded(title), "") for title in self._keys()}
        id_titles = [title for key in IDS for title in cells if folded(title) == key]
        chosen = row.get(CHOSEN_ID)
        if not any(cells[title] for title in id_titles) and chosen not in cells.values():
            fallback = [title for title in cells if folded(title) == "student"]
            cells[[*id_titles, *fallback, *cells][0]] = id
        return cells

    def _cell(self, target: Target, id: str) -> float | str | None:
        """lnb's mark, or else the one that is already there."""
        if id in self.marks[target.assignment]:
            return self.marks[target.assignment][id]
        before = target.before(id)
        is_negative = before is not None and before.startswith("-")
        return as_number(before) if before and is_negative else before

    def _marked(self, targets: Sequence[Target]) -> list[str]:
        return [id for id in self.students if any(id in self.marks[t.assignment] for t in targets)]

    def _unknown(self, targets: Sequence[Target]) -> list[str]:
        """The students whose row would need a mark that lnb has never seen."""
        marked = self._marked(targets)
        return [id for id in marked if any(self._cell(each, id) is None for each in targets)]

    def table(self, targets: Sequence[Target]) -> pd.DataFrame:
        titles = self.record.get("titles", [])
        keys = self._keys()
        ending = {LINE_END: "#"} if LINE_END in titles else {}
        unknown = self._unknown(targets)
        rows = [
            self._names(id) | {each.title: self._cell(each, id) for each in targets} | ending
            for id in self._marked(targets)
            if id not in unknown
        ]
        if is_canvas(titles):
            rows.insert(0, {keys[0]: "Points Possible"} | {t.title: t.out_of for t in targets})
        return pd.DataFrame(rows, columns=[*keys, *(each.title for each in targets), *ending])

    def changes(self) -> pd.DataFrame:
        rows = []
        for target in self.targets:
            for id, mark in self.marks[target.assignment].items():
                before = target.before(id)
                number = as_number(before or "")
                if before is None:
                    change = "not in the export"
                elif number is not None and abs(number - mark) < 0.0051:
                    change = "the same"
                else:
                    change = "replaced" if before else "new"
                rows.append([id, self.students[id].name, target.title, before, mark, change])
        return pd.DataFrame(rows, columns=["id", "name", "column", "before", "after", "change"])

    def write(self) -> None:
        folder = self.course.folder
        write_atomically(folder / "upload.csv", csv_bytes(self.table(self.targets)))
        write_atomically(folder / "changes.csv", csv_bytes(self.changes()))
        files = {f"{target.assignment}.csv": target for target in self.targets}
        for stale in {f"{name}.csv" for name in self.assignments} - files.keys():
            (folder / "upload" / stale).unlink(missing_ok=True)
        for name, target in files.items():
            store(folder / "upload" / name, csv_bytes(self.table([target])))

    def _lines_on(self, target: Target, changes: pd.DataFrame) -> list[str]:
        counts = ", ".join(f"{n} {kind}" for kind, n in Counter(changes["change"]).items())
        scale = f"out of {target.out_of:g}"
        if target.out_of != target.points:
            scale = f"scaled from {target.points:g} to {target.out_of:g} points"
        lines = [f"  {target.title!r}, {scale}: {counts}."]
        replaced = changes[changes["change"] == "replaced"].head(MOST_LISTED)
        for row in replaced.to_dict("records"):
            lines.append(f"    {row['id']} {row['name']}: {row['before']} becomes {row['after']:g}")
        if not target.item:
            lines.append(
                "    The class list has no such column. If your platform has the item, first "
                "export its grade book and run setup with that."
            )
        return lines

    def summary(self) -> list[str]:
        """What an upload will change, for the lecturer to read first."""
        changes = self.changes()
        lines = ["upload.csv has no marks."]
        if self.targets:
            lines = ["upload.csv sets these marks, which changes.csv compares with your export:"]
        for target in self.targets:
            lines += self._lines_on(target, changes[changes["column"] == target.title])
        unknown = self._unknown(self.targets)
        sent = [id for id in self._marked(self.targets) if id not in unknown]
        exported = [target for target in self.targets if target.item]
        if gaps := sum(id not in self.marks[t.assignment] for t in exported for id in sent):
            lines.append(
                f"Its cells for which lnb has no mark ({gaps}) repeat your export. If you have "
                "changed marks on the platform since, use the files in upload/, which have none."
            )
        if unknown:
            lines.append(
                f"It leaves out {listing(unknown, 5)}, whose other marks lnb has not seen and "
                "would erase. The files in upload/ have them."
            )
        lines += [f"It leaves out {each.assignment}: {each.problem}" for each in self.held_back]
        return lines
