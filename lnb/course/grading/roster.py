"""Class lists, as a registrar or a learning platform exports them, and the marks to send back."""

import re
import sys
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from lnb.course.grading.folder import Course
from lnb.course.variants import folded
from lnb.errors import LnbError
from lnb.io.tables import read_table

USERNAMES = "username", "sis login id", "login id"
# A student's ID is in the first of these columns that is filled in.
IDS = (
    *("id", "student id", "student_id", "student number", "id number", "orgdefinedid"),
    *("org defined id", "sis user id", *USERNAMES, "email address", "email", "e-mail"),
)
FIRST_NAMES = "first name", "first_name", "firstname", "given name"
LAST_NAMES = "last name", "last_name", "lastname", "surname", "family name"
FULL_NAMES = "name", "full name", "student name", "student"
LINE_END = "End-of-Line Indicator"  # Brightspace ends each row with this column.
# What an upload repeats from the list. Canvas insists on the last three.
KEYS = (*IDS, *FIRST_NAMES, *LAST_NAMES, *FULL_NAMES, "integration id", "root account", "section")

Row = dict[str, str]  # A student's cells, by their columns' titles in lower case.


class Student(NamedTuple):
    id: str
    first_name: str
    last_name: str
    row: Row

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    @property
    def ids(self) -> list[str]:
        """The ID in this course, and then each other one that the class lists give."""
        return [self.id, *_ids(self.row).values()]


class ClassList(NamedTuple):
    students: list[Student]
    titles: list[str]


def is_usable_id(id: str) -> bool:
    """An ID becomes a folder's name, and part of one of nbgrader's patterns."""
    return bool(re.fullmatch(r"\w([\w .@+'-]{0,98}\w)?", id))


def _text(cell: Any) -> str:
    """A spreadsheet may have turned the ID 7001 into 7001.0."""
    text = "" if cell is None else unicodedata.normalize("NFC", str(cell))
    return re.sub(r"^(\d+)\.0$", r"\1", text)


def _ids(row: Row) -> Row:
    """Brightspace puts # before each, to stop a spreadsheet from dropping leading zeros."""
    return {title: id for title in IDS if (id := row.get(title, "").removeprefix("#"))}


def _first(row: Row, titles: tuple[str, ...]) -> str:
    return next((row[title] for title in titles if row.get(title)), "")


def _is_canvas(titles: list[str]) -> bool:
    return {"id", "sis login id"} <= set(map(folded, titles))


def _is_nobody(row: Row, canvas: bool) -> bool:
    """Canvas has rows about its assignments, and it and Blackboard have a pretend student."""
    pretend = canvas and row.get("student") in ("Student, Test", "Test Student")
    return (
        (canvas and not _ids(row))
        or (pretend and not row.get("sis user id"))
        or row.get("username", "").endswith("_previewuser")
    )


def _student(row: Row) -> Student:
    first, last = _first(row, FIRST_NAMES), _first(row, LAST_NAMES)
    if not last:
        last, _, given = _first(row, FULL_NAMES).partition(", ")
        first = first or given
    return Student(next(iter(_ids(row).values()), ""), first, last, row)


def _problem(id: str, seen: set[str]) -> str:
    if not id:
        return "has no ID"
    if not is_usable_id(id):
        return f"has the ID {id!r}. Use only letters, digits, spaces and . @ + ' - _"
    if folded(id) == "guest":
        return "has the ID 'guest', which is the name in an unsigned notebook"
    return f"repeats the ID {id!r}" if folded(id) in seen else ""


def read_class_list(path: Path) -> ClassList:
    table = read_table(path, KEYS, as_shown=True)
    for note in table.notes:
        print(f"lnb: {note}", file=sys.stderr)
    titles = list(map(str, table.cells.columns))
    columns = {key: table.column(key) for key in KEYS if table.like(key)}
    if not columns.keys() & set(IDS):
        if "student" not in columns:
            raise LnbError(f"{path} needs a column called 'id', with each student's ID under it.")
        columns["id"] = columns.pop("student")
    students, seen, canvas = [], set[str](), _is_canvas(titles)
    for line, cells in table.cells[list(columns.values())].to_dict("index").items():
        row = {key: _text(cells[column]) for key, column in columns.items()}
        if _is_nobody(row, canvas):
            continue
        students.append(student := _student(row))
        if problem := _problem(student.id, seen):
            raise LnbError(f"Line {line} of {path} {problem}.")
        seen.add(folded(student.id))
    return ClassList(students, titles)


def enrolled(course: Course, book: Any) -> dict[str, Student]:
    """The students in the grade book, in the order of the class lists."""
    rows = course.read("class").get("rows", {})
    students = {
        s.id: Student(s.id, s.first_name or "", s.last_name or "", rows.get(s.id, {}))
        for s in book.students
    }
    return {id: students[id] for id in (*rows, *sorted(students)) if id in students}


def _are_one_person(new: Student, old: Student) -> bool:
    """They share an ID, perhaps without its leading zeros, and no column tells them apart."""

    def bare(id: str) -> str:
        return folded(_text(id)).lstrip("0")

    ours, theirs = _ids(new.row), _ids(old.row)
    agree = all(bare(ours[title]) == bare(theirs[title]) for title in ours.keys() & theirs.keys())
    return agree and bool(set(map(bare, new.ids)) & set(map(bare, old.ids)))


def enrol(course: Course, book: Any, class_list: ClassList) -> None:
    """Add the students of a list. What a later list leaves out stays as it was."""
    record, before = course.read("class"), enrolled(course, book)
    by_id = {folded(id): old for id, old in before.items()}
    listed = {folded(new.id) for new in class_list.students}
    unlisted = [old for id, old in by_id.items() if id not in listed]
    rows = record.setdefault("rows", {})
    for new in class_list.students:
        old = by_id.get(folded(new.id))
        if not old and (old := next((s for s in unlisted if _are_one_person(new, s)), None)):
            unlisted.remove(old)
            print(f"{new.id} is already in the course, and keeps the ID {old.id}.")
        id = (old or new).id
        names = {"first_name": new.first_name, "last_name": new.last_name}
        book.update_or_create_student(id, **(names if new.name else {}))
        rows[id] = rows.get(id, {}) | {title: cell for title, cell in new.row.items() if cell}
    if len(_key_titles(class_list.titles)) >= len(_key_titles(record.get("titles", []))):
        record["titles"] = class_list.titles
    course.write("class", record)


def _key_titles(titles: list[str]) -> list[str]:
    return [title for title in titles if folded(title) in KEYS]


def _title_for(assignment: str, titles: list[str]) -> str:
    """The platform's own column for an assignment, if the class list had one. It holds a code."""
    codes = r" \(\d+\)| \[Total Pts.*| ?\|\d+| Points Grade.*"
    own = [t for t in titles if re.fullmatch(f"(?i){re.escape(assignment)}({codes})", t)]
    if len(own) == 1:
        return own[0]
    return f"{assignment} Points Grade" if LINE_END in titles else assignment


def upload_table(
    course: Course, students: Mapping[str, Student], marks: pd.DataFrame
) -> pd.DataFrame:
    """The marks with a column for each assignment, keyed as the class list was."""
    titles = course.read("class").get("titles", ["id"])
    keys = _key_titles(titles)
    id_title = next(title for key in (*IDS, "student") for title in keys if folded(title) == key)
    if LINE_END in titles:  # Brightspace takes IDs and marks, and nothing else.
        keys = [title for title in keys if folded(title) in IDS and "mail" not in folded(title)]
    rows = {}
    for id, student in students.items():
        rows[id] = row = {title: student.row.get(folded(title), "") for title in keys}
        if not any(cell for title, cell in row.items() if folded(title) in IDS):
            row[id_title] = id
    table = pd.DataFrame.from_dict(rows, orient="index", columns=keys)
    points = {keys[0]: "Points Possible"}
    for assignment, theirs in marks.groupby("assignment", sort=False):
        title = _title_for(str(assignment), titles)
        table[title], points[title] = theirs.set_index("id")["score"], theirs["out_of"].max()
    if LINE_END in titles:
        table[LINE_END] = "#"
    above = [points] if _is_canvas(titles) else []
    return pd.DataFrame([*above, *table.to_dict("records")], columns=table.columns)
