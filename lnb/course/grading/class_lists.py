"""Class lists, as a registrar or a learning platform exports them."""

import re
import sys
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lnb.course.variants import folded
from lnb.errors import LnbError, listing
from lnb.io.tables import Table, read_table

CHOSEN_ID = "--id"  # In a student's row, this holds the column that the lecturer has chosen.
EMAILS = (
    "email address", "email", "e-mail", "e-mail-adresse", "e-mailadres",
    "adresse de courriel", "dirección de correo",
)  # fmt: skip
# A student's ID is in the first of these columns that is filled in.
IDS = (
    CHOSEN_ID, "id", "student id", "student_id", "student number", "id number", "orgdefinedid",
    "org defined id", "sis user id", "username", "sis login id", "login id",
    "sid", "identifier", "id-nummer", "matrikelnummer", "numéro d'identification",
    "numéro d’identification", "número de id", "anmeldename", "github_username", *EMAILS,
)  # fmt: skip
FIRST_NAMES = (
    "first name", "first_name", "firstname", "given name",
    "vorname", "voornaam", "prénom", "nombre",
)  # fmt: skip
LAST_NAMES = (
    "last name", "last_name", "lastname", "surname", "family name",
    "nachname", "achternaam", "nom de famille", "nom", "apellido(s)", "apellidos",
)  # fmt: skip
FULL_NAMES = "name", "full name", "student name", "student"
# What an upload repeats from the list. Canvas insists on the last three.
KEYS = (*IDS, *FIRST_NAMES, *LAST_NAMES, *FULL_NAMES, "integration id", "root account", "section")
# The labels of rows that are about the assignments. The first few say what each is out of.
POINTS = "points possible", "points", "punkte", "puntos"
ABOUT_WORK = (*POINTS, "date", "due date", "class average", "average")

Row = dict[str, str]  # A student's cells, by their columns' titles in lower case.


def is_canvas(titles: Iterable[str]) -> bool:
    return {"id", "sis login id"} <= set(map(folded, titles))


def ids_in(row: Row) -> Row:
    """Brightspace puts # before each, to stop a spreadsheet from dropping leading zeros."""
    ids = {title: row.get(title, "").removeprefix("#") for title in IDS}
    return {title: id for title, id in ids.items() if id}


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
        return [self.id, *ids_in(self.row).values()]

    @property
    def canvas_id(self) -> str:
        return self.row["id"] if is_canvas(self.row) else ""


class Column(NamedTuple):
    """A column that does not name the students, and so may hold marks."""

    title: str
    points: str  # What a row above the students says that it is out of.
    cells: list[str]  # One for each student.


class Chosen(NamedTuple):
    """The columns that the lecturer has named."""

    id: str = ""
    names: Sequence[str] = ()

    @property
    def titles(self) -> list[str]:
        return list(filter(None, [self.id, *self.names]))


NO_CHOICE = Chosen()


class ClassList(NamedTuple):
    students: list[Student]
    titles: list[str]
    keys: list[str]  # The titles of the columns that name the students.
    id_titles: list[str]  # Those from which an ID was taken.
    columns: list[Column]
    chosen: Chosen

    @property
    def likelier_ids(self) -> list[str]:
        """If e-mail addresses were taken as IDs, the unknown columns that look more like IDs."""
        if self.chosen.id or any(folded(title) not in EMAILS for title in self.id_titles):
            return []
        return [column.title for column in self.columns if _look_like_ids(column.cells)]


def is_usable_id(id: str) -> bool:
    """An ID becomes a folder's name, and part of one of nbgrader's patterns."""
    return bool(re.fullmatch(r"\w([\w .@+'-]{0,98}\w)?", id))


def _look_like_ids(cells: list[str]) -> bool:
    codes = [cell for cell in cells if re.fullmatch(r"(?=.*\d)\w[\w/-]{3,}", cell)]
    are_distinct = len(set(codes)) == len(codes)
    return are_distinct and len(codes) > max(1, len(cells) / 2)


def as_text(cell: Any) -> str:
    """A spreadsheet may have turned the ID 7001 into 7001.0."""
    text = "" if cell is None else unicodedata.normalize("NFC", str(cell))
    return re.sub(r"^(\d+)\.0$", r"\1", text)


def advice_on_columns(titles: Sequence[str]) -> str:
    shown = listing([repr(title) for title in titles], 15)
    return f"Its columns are {shown}. Name the one that holds the IDs with --id COLUMN."


def _first(row: Row, titles: Collection[str]) -> str:
    return next((row[title] for title in titles if row.get(title)), "")


def _student(row: Row, name_keys: Sequence[str]) -> Student:
    if name_keys:
        *given, last = (row[key] for key in name_keys)
        first = " ".join(given)
    else:
        first = _first(row, FIRST_NAMES)
        last = _first(row, LAST_NAMES) or _first(row, FULL_NAMES)
    if name_keys or not _first(row, LAST_NAMES):
        last, _, after_comma = last.partition(", ")
        first = first or after_comma
    id = _first(ids_in(row), IDS)
    return Student(id, first, last, row)


def _is_pretend(student: Student, canvas: bool) -> bool:
    """Canvas has a test student, and Blackboard a preview user."""
    row = student.row
    name = row.get("student") or f"{row.get('firstname')} {row.get('lastname')}"
    has_test_name = name in ("Student, Test", "Test Student")
    is_test = canvas and has_test_name and not row.get("sis user id")
    return is_test or row.get("username", "").endswith("_previewuser")


def _may_be_a_heading(student: Student, cells: list[str]) -> bool:
    """It has at most a label where the names are, and something in the other columns."""
    has_two_names = bool(student.row.keys() & set(FIRST_NAMES))
    is_label = has_two_names and not (student.first_name and student.last_name)
    has_more = any(cell and cell not in student.row.values() for cell in cells)
    return has_more and (is_label or not student.name)


def _problem(id: str, seen: set[str]) -> str:
    if not id:
        return "has no ID"
    if not is_usable_id(id):
        return f"has the ID {id!r}. Use only letters, digits, spaces and . @ + ' - _"
    if folded(id) == "guest":
        return "has the ID 'guest', which is the name in an unsigned notebook"
    if folded(id) in seen:
        return f"repeats the ID {id!r}"
    return ""


def _key_columns(table: Table, chosen: Chosen) -> dict[str, Any]:
    """The columns that name the students, by their keys in a row."""
    columns = {key: table.column(key) for key in KEYS if table.like(key)}
    for title in chosen.titles:
        columns[folded(title)] = table.column(title)
    if chosen.id:
        columns[CHOSEN_ID] = table.column(chosen.id)
    if not columns.keys() & set(IDS) and "student" in columns:
        columns["id"] = columns.pop("student")
    return columns


def _read_rows(
    path: Path, table: Table, places: dict[str, int], chosen: Chosen
) -> tuple[list[Student], list[list[str]], list[str]]:
    """The students, the cells of each, and what a row above them says each column is out of."""
    titles = list(map(str, table.cells.columns))
    name_keys = list(map(folded, chosen.names))
    canvas = is_canvas(titles)

    students: list[Student] = []
    lines: list[list[str]] = []
    points = [""] * len(titles)
    seen: set[str] = set()
    for number, *values in table.cells.itertuples(name=None):
        cells = list(map(as_text, values))
        row = {key: cells[place] for key, place in places.items()}
        student = _student(row, name_keys)

        if not student.id and canvas and students:
            continue
        if not student.id and not students:  # Rows about the assignments stand above the students.
            labels = {folded(cell) for cell in (cells[0], *row.values())}
            if labels & set(POINTS):
                points = cells
            if labels & set(ABOUT_WORK) or canvas:
                continue
            if _may_be_a_heading(student, cells):
                note = f"Line {number} has no ID or whole name, and is left out."
                print(f"lnb: {note}", file=sys.stderr)
                continue
        if _is_pretend(student, canvas):
            continue

        problem = _problem(student.id, seen)
        if problem:
            raise LnbError(f"Line {number} of {path} {problem}. {advice_on_columns(titles)}")
        seen.add(folded(student.id))
        students.append(student)
        lines.append(cells)
    return students, lines, points


def read_class_list(
    path: Path, chosen: Chosen = NO_CHOICE, earlier: Chosen = NO_CHOICE
) -> ClassList:
    """What was chosen for an `earlier` list holds for this one too, if it has those columns."""
    table = read_table(path, [*KEYS, *chosen.titles, *earlier.titles], as_shown=True)
    if all(map(table.like, earlier.titles)):
        chosen = Chosen(chosen.id or earlier.id, chosen.names or earlier.names)
    for note in table.notes:
        print(f"lnb: {note}", file=sys.stderr)

    titles = list(map(str, table.cells.columns))
    columns = _key_columns(table, chosen)
    if not columns.keys() & set(IDS):
        raise LnbError(f"{path} has no column called 'id'. {advice_on_columns(titles)}")
    places = {key: titles.index(str(column)) for key, column in columns.items()}
    students, lines, points = _read_rows(path, table, places, chosen)

    keys = []
    other_columns = []
    for place, title in enumerate(titles):
        if place in places.values():
            keys.append(title)
        else:
            cells = [line[place] for line in lines]
            other_columns.append(Column(title, points[place], cells))

    id_keys = [next(iter(ids_in(student.row))) for student in students]
    id_titles = dict.fromkeys(titles[places[key]] for key in id_keys)
    return ClassList(
        students,
        titles,
        keys=keys,
        id_titles=list(id_titles),
        columns=other_columns,
        chosen=chosen,
    )
