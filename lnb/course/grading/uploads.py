"""The files for the learning platform, where an empty cell would erase a mark."""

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
ROUNDING = 0.0051  # A platform exports marks to two decimals.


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


def _change(before: str | None, mark: float) -> str:
    """What a mark does to the cell that the export had."""
    if before is None:
        return "not in the export"
    number = as_number(before)
    if number is not None and abs(number - mark) < ROUNDING:
        return "the same"
    return "replaced" if before else "new"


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
            twin = next((other for other in self.targets if other.title == target.title), None)
            if twin:
                target = target._replace(problem=f"{twin.assignment} goes to the same column.")
            scores = map(target.scaled, map(float, theirs["score"]))
            self.marks[target.assignment] = dict(zip(theirs["id"], scores, strict=True))
            if target.problem:
                self.held_back.append(target)
            else:
                self.targets.append(target)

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
        id_titles = []
        for key in IDS:
            id_titles += [title for title in cells if folded(title) == key]

        has_usual_id = any(cells[title] for title in id_titles)
        has_chosen_id = row.get(CHOSEN_ID) in cells.values()
        if not (has_usual_id or has_chosen_id):
            student_titles = [title for title in cells if folded(title) == "student"]
            titles = id_titles or student_titles or list(cells)
            cells[titles[0]] = id
        return cells

    def _cell(self, target: Target, id: str) -> float | str | None:
        """lnb's mark, or else the one that is already there."""
        if id in self.marks[target.assignment]:
            return self.marks[target.assignment][id]
        before = target.before(id)
        if before and before.startswith("-"):  # As text, it would be escaped like a formula.
            return as_number(before)
        return before

    def _marked(self, targets: Sequence[Target]) -> list[str]:
        """The students for whom lnb has a mark in any of these columns."""
        marked: set[str] = set()
        for target in targets:
            marked.update(self.marks[target.assignment])
        return [id for id in self.students if id in marked]

    def _unknown(self, targets: Sequence[Target]) -> list[str]:
        """The students whose row would need a mark that lnb has never seen."""
        marked = self._marked(targets)
        return [id for id in marked if any(self._cell(each, id) is None for each in targets)]

    def _sent(self, targets: Sequence[Target]) -> list[str]:
        """The students who get a row."""
        unknown = self._unknown(targets)
        return [id for id in self._marked(targets) if id not in unknown]

    def table(self, targets: Sequence[Target]) -> pd.DataFrame:
        titles = self.record.get("titles", [])
        keys = self._keys()
        ending = {LINE_END: "#"} if LINE_END in titles else {}

        rows: list[dict[str, Any]] = []
        if is_canvas(titles):
            scales = {target.title: target.out_of for target in targets}
            rows.append({keys[0]: "Points Possible"} | scales)
        for id in self._sent(targets):
            marks = {target.title: self._cell(target, id) for target in targets}
            rows.append(self._names(id) | marks | ending)

        mark_titles = [target.title for target in targets]
        return pd.DataFrame(rows, columns=[*keys, *mark_titles, *ending])

    def changes(self) -> pd.DataFrame:
        rows = []
        for target in self.targets:
            for id, mark in self.marks[target.assignment].items():
                before = target.before(id)
                change = _change(before, mark)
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
        tally = Counter(changes["change"])
        counts = ", ".join(f"{count} {kind}" for kind, count in tally.items())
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

        sent = self._sent(self.targets)
        gaps = 0
        for target in self.targets:
            if target.item:
                gaps += sum(id not in self.marks[target.assignment] for id in sent)
        if gaps:
            lines.append(
                f"Its cells for which lnb has no mark ({gaps}) repeat your export. If you have "
                "changed marks on the platform since, use the files in upload/, which have none."
            )
        unknown = self._unknown(self.targets)
        if unknown:
            lines.append(
                f"It leaves out {listing(unknown, 5)}, whose other marks lnb has not seen and "
                "would erase. The files in upload/ have them."
            )
        lines += [f"It leaves out {each.assignment}: {each.problem}" for each in self.held_back]
        return lines
