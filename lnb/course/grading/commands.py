"""`lnb course setup` and `lnb course grade`."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import pandas as pd

from lnb.course.grading.class_lists import Chosen, ClassList, advice_on_columns, read_class_list
from lnb.course.grading.downloads import unpack
from lnb.course.grading.folder import Course, quoted, say
from lnb.course.grading.marking import Marking
from lnb.course.grading.releases import current_releases, hand_out, handed_out_data
from lnb.course.grading.roster import enrol, enrolled
from lnb.course.grading.sources import add_sources
from lnb.course.grading.uploads import target_for
from lnb.course.grading.workers import Workers
from lnb.errors import LnbError, listing


def _read(course: Course, path: Path, chosen: Chosen) -> ClassList:
    earlier = Chosen(*course.read("class").get("chosen", ()))
    listed = read_class_list(path, chosen, earlier)
    # A student keeps their first ID, so this is asked only of a new course.
    if listed.likelier_ids and not course.database.exists():
        raise LnbError(
            f"In {path}, the IDs may be under {listed.id_titles[0]!r} or "
            f"{listed.likelier_ids[0]!r}. {advice_on_columns(listed.titles)}"
        )
    return listed


def set_up(
    class_list: Path,
    folder: Path,
    sources: Path | None,
    id_column: str = "",
    name_columns: Sequence[str] = (),
) -> None:
    """Run again, it adds new students and takes up edited sources. It replaces no one's work."""
    course = Course(folder)
    listed = _read(course, class_list, Chosen(id_column, name_columns))
    with course.locked():
        add_sources(course, sources)
        with course.gradebook() as book:
            enrol(course, book, listed)
            dropped = course.read("decisions").get("dropped", [])
            students = [id for id in enrolled(course, book) if id not in dropped]
        releases = current_releases(course)
        data = handed_out_data(course, releases)
        for student in students:
            (folder / "submitted" / student).mkdir(parents=True, exist_ok=True)
            hand_out(course, releases, data, student)

    say(f"Students: {len(students)}. Their notebooks are in {folder / 'handouts'}.")
    say(f"The list's IDs are under {' or '.join(map(repr, listed.id_titles))}.")
    has_names = any(student.name for student in listed.students)
    if not has_names and listed.columns:
        titles = listing([repr(column.title) for column in listed.columns], 10)
        say(f"No names were found. If they are among {titles}, add --name COLUMN.")
    if data:
        say(f"Each student also gets {listing(list(data), 5)}.")
    for name, release in releases.items():
        problem = target_for(course, name, release.points).problem
        if problem:
            say(f"Before the marks for {name} can be uploaded: {problem}")
    say(f"When they have handed in, run: lnb course grade {quoted(folder)} DOWNLOAD")


def _problems(marking: Marking, marks: pd.DataFrame) -> list[str]:
    """What was handed in, and is not graded."""
    lines = []
    for pair, note in zip(marking.standings, marks["note"], strict=True):
        is_open = pair in marking.failures or not marking.standings[pair].settled
        if is_open and marking.own_mark(pair) is None:
            student, assignment = pair
            lines.append(f"{student}, {assignment}: {note}")
    for stray in marking.strays:
        if stray.is_work:
            lines.append(f"Not graded: {stray.note} It is at {stray.path}")
    for entry in marking.book.assignments:
        if entry.submissions and entry.name not in marking.releases:
            lines.append(f"{entry.name} has marks, which are left out until it is back in source/.")
    return lines


def _on_strays(marking: Marking) -> list[str]:
    unused = [stray for stray in marking.strays if not stray.is_work]
    lines = [f"Not used: {stray.note} It is at {stray.path}" for stray in unused]
    if marking.strays:
        lines.append(
            "Move each such file to its student's folder in submitted/, or out of the course."
        )
    if any("not on the list" in stray.match.doubt for stray in marking.strays):
        lines.append(
            "If the list lacks a student, or their name or ID on the platform, export the grade "
            "book and run setup with that. The next grade then takes their files."
        )
    return lines


def _on_marks(marking: Marking, marks: pd.DataFrame) -> list[str]:
    entries = [marking.submitted(pair) for pair in marking.finished]
    is_noted = marks["score"].notna() & (marks["note"] != "")
    lines = [f"Graded: {len(entries)}. With a note to read in marks.csv: {is_noted.sum()}."]

    submissions = [entry.assignment for entry in entries]
    undated = sum(1 for each in submissions if each.assignment.duedate and not each.timestamp)
    if undated:
        lines.append(f"Without a time of handing in, and so not held to the due date: {undated}.")

    open_pairs = [pair for pair in marking.finished if marking.own_mark(pair) is None]
    unmarked = sum(marking.submitted(pair).needs_manual_grade for pair in open_pairs)
    if unmarked:
        lines.append(
            f"Marks that are not final until you have marked them in Formgrader: {unmarked}."
        )
    return lines


def grade(folder: Path, downloads: Sequence[Path] = (), again: bool = False) -> bool:
    """Grade what is new, write the marks, and say whether everything was graded."""
    course = Course(folder)
    with course.opened() as book, closing(Workers()) as workers:
        for download in downloads:
            unpack(course, download)
        marking = Marking(course, book, again)
        marking.write_marks()  # If we are killed, no replaced notebook shows its old mark.
        try:
            marking.run_notebooks(workers)
            marking.write_feedback(workers)
        finally:
            marks, upload = marking.write_marks()

        problems = _problems(marking, marks)
        remarks = _on_strays(marking) + _on_marks(marking, marks)
        for line in problems + remarks + upload.summary():
            say(line)
        say(f"These files and feedback/ are in {course.folder}.")
        return not problems
