"""The students of a course, who are known again in each later class list."""

from typing import Any

from lnb.course.grading.class_lists import (
    CHOSEN_ID,
    KEYS,
    ClassList,
    Row,
    Student,
    as_text,
    ids_in,
    is_canvas,
)
from lnb.course.grading.folder import Course, say
from lnb.course.grading.items import has_items, merged_items
from lnb.course.variants import folded


def enrolled(course: Course, book: Any) -> dict[str, Student]:
    """The students in the grade book, in the order of the class lists."""
    rows = course.read("class").get("rows", {})
    students = {}
    for entry in book.students:
        row = rows.get(entry.id, {})
        students[entry.id] = Student(entry.id, entry.first_name or "", entry.last_name or "", row)
    order = [*rows, *sorted(students)]
    return {id: students[id] for id in order if id in students}


def _comparable_ids(row: Row) -> Row:
    """Canvas's column ID has a number of its own, and is not the `id` of any other list."""
    ids = ids_in(row)
    ids.pop(CHOSEN_ID, None)
    if is_canvas(row) and "id" in ids:
        ids["canvas"] = ids.pop("id")
    return ids


def _are_one_person(new: Student, old: Student) -> bool:
    """They share an ID, perhaps without its leading zeros, and no column tells them apart."""

    def bare(id: str) -> str:
        return folded(as_text(id)).lstrip("0")

    ours = _comparable_ids(new.row)
    theirs = _comparable_ids(old.row)
    in_both = ours.keys() & theirs.keys()
    if any(bare(ours[title]) != bare(theirs[title]) for title in in_both):
        return False
    new_ids = set(map(bare, new.ids))
    return any(bare(id) in new_ids for id in old.ids)


def key_titles(record: dict[str, Any]) -> list[str]:
    """The columns by which an upload names the students."""
    if record.get("keys"):
        return list(record["keys"])
    titles = record.get("titles", ["id"])
    return [title for title in titles if folded(title) in KEYS]


def _take_same_person(new: Student, unlisted: list[Student]) -> Student | None:
    """Find a student who was enrolled under another ID, and remove them from `unlisted`."""
    for old in unlisted:
        if _are_one_person(new, old):
            unlisted.remove(old)
            say(f"{new.id} is already in the course, and keeps the ID {old.id}.")
            return old
    return None


def _updated_row(old: Row, new: Row) -> Row:
    cells = {title: cell for title, cell in new.items() if cell}
    if is_canvas(old) and not is_canvas(new):
        cells.pop("id", None)  # An upload needs Canvas's number there.
    return old | cells


def enrol(course: Course, book: Any, class_list: ClassList) -> None:
    """Add the students of a list. What a later list leaves out stays as it was."""
    record = course.read("class")
    by_id = {folded(id): old for id, old in enrolled(course, book).items()}
    listed = {folded(new.id) for new in class_list.students}
    unlisted = [old for id, old in by_id.items() if id not in listed]

    rows = record.setdefault("rows", {})
    ids = []
    for new in class_list.students:
        old = by_id.get(folded(new.id)) or _take_same_person(new, unlisted)
        id = old.id if old else new.id
        names = {"first_name": new.first_name, "last_name": new.last_name} if new.name else {}
        book.update_or_create_student(id, **names)
        rows[id] = _updated_row(rows.get(id, {}), new.row)
        ids.append(id)

    if class_list.chosen.titles:
        record["chosen"] = class_list.chosen
    # An export of the grade book outranks any other list, and a fuller list a barer one.
    was_export = bool(record.get("is_export"))
    is_export = has_items(class_list)
    is_fuller = "titles" not in record or len(class_list.keys) >= len(key_titles(record))
    if is_export or (is_fuller and not was_export):
        record["items"] = merged_items(record.get("items", []), class_list, ids)
        record |= {"titles": class_list.titles, "keys": class_list.keys, "is_export": is_export}
    course.write("class", record)
