"""The course's assignments: from their sources to the grade book and to each student."""

import logging
from collections.abc import Mapping
from copy import deepcopy
from typing import Any, NamedTuple

import nbformat
from nbformat import NotebookNode
from nbgrader import api, utils
from nbgrader.converters import GenerateAssignment
from nbgrader.coursedir import CourseDirectory
from nbgrader.nbgraderformat import MetadataValidator

from lnb.course.grading.folder import CONFIG, Course, digest, files_in, say, store
from lnb.errors import LnbError


class Release(NamedTuple):
    """One version of an assignment."""

    name: str
    version: str
    points: float
    notebook: NotebookNode  # as it is handed out
    locked: dict[str, str]  # The text of each locked cell, with its hidden tests, by its label.


def label(cell: Any) -> str:
    """nbgrader's name for a cell that is an answer, a check or locked, or else nothing."""
    about = cell["metadata"].get("nbgrader")
    roles = "grade", "solution", "locked", "task"
    has_role = isinstance(about, dict) and any(about.get(role) for role in roles)
    return str(about.get("grade_id", "")) if has_role else ""


def _delete_cell(book: Any, assignment: str, cell: Any) -> None:
    """Delete it with its grades and comments, unless the lecturer has entered any of those."""
    grades = getattr(cell, "grades", [])
    comments = getattr(cell, "comments", [])
    if any(map(is_by_hand, grades)) or any(each.manual_comment for each in comments):
        raise LnbError(
            f"The source of {assignment} has lost the cell {cell.name}, which you have marked. "
            "Put it back, with 0 points if it should not count."
        )
    for row in (*grades, *comments, cell):
        book.db.delete(row)


def _match_cells(book: Any, name: str, source: NotebookNode) -> None:
    """Add and remove cells in the grade book, which nbgrader will not do once it has marks."""
    try:
        notebook = book.find_notebook(name, name)
    except api.MissingEntry:
        return
    graded = {"max_score": 0, "cell_type": "code"}  # nbgrader then sets the real values.
    for kind, present, belongs, values in (
        (api.GradeCell, notebook.grade_cells, utils.is_grade, graded),
        (api.TaskCell, notebook.task_cells, utils.is_task, graded),
        (api.SolutionCell, notebook.solution_cells, utils.is_solution, {}),
        (api.SourceCell, list(notebook.source_cells), label, {"cell_type": "code"}),
    ):
        wanted = {label(cell) for cell in source.cells if belongs(cell)}
        for new in wanted - {cell.name for cell in present}:
            book.db.add(kind(name=new, notebook=notebook, **values))
        for cell in present:
            if cell.name not in wanted:
                _delete_cell(book, name, cell)
    book.db.commit()


def is_by_hand(grade: Any) -> bool:
    return grade.manual_score is not None or bool(grade.extra_credit)


def _generate(course: Course, name: str) -> None:
    source = course.notebook("source", "", name)
    config = course.config()
    try:
        notebook = nbformat.read(source, as_version=4)
        MetadataValidator().validate_nb(notebook)
    except Exception as error:  # nbformat raises many kinds.
        reason = str(error).partition("\n")[0]
        raise LnbError(f"{source} is not a sound assignment: {reason}") from None
    with course.gradebook() as book:
        _match_cells(book, name, notebook)

    folders = CourseDirectory(config=config, assignment_id=name)
    converter = GenerateAssignment(folders, config=config, force=True)
    converter.log = logging.Logger("nbgrader")  # The usual one is silent outside nbgrader's apps.
    outcome = utils.capture_log(converter)
    if not outcome["success"]:
        log = course.folder / "nbgrader.log"
        report = outcome["log"] + outcome["error"]
        store(log, report.encode())
        raise LnbError(f"nbgrader cannot make an assignment of {source}. See {log}.")


def current_releases(course: Course) -> dict[str, Release]:
    """Each assignment as source/ has it now. One that was edited is released again."""
    made = course.read("releases")
    course.config()  # This writes the settings if they are missing. They are part of each version.
    releases = {}
    for folder in sorted((course.folder / "source").glob("*")):
        name = folder.name
        files = files_in(folder)
        if f"{name}.ipynb" not in files:
            continue

        paths = [course.folder / CONFIG, *files.values()]
        contents = [path.read_bytes() for path in paths]
        version = digest(list(files), *contents)
        released = course.notebook("release", "", name)
        if made.get(name) != version or not released.exists():
            course.write("releases", made | {name: "unfinished"})
            _generate(course, name)
            made[name] = version
            course.write("releases", made)

        with course.gradebook() as book:
            cells = book.find_notebook(name, name).source_cells
            locked = {cell.name: cell.source for cell in cells if cell.locked}
            points = book.find_assignment(name).max_score
        notebook = nbformat.read(released, as_version=4)
        releases[name] = Release(name, version, points, notebook, locked)
    return releases


def handed_out_data(course: Course, releases: Mapping[str, Release]) -> dict[str, bytes]:
    """The files beside the assignments' sources. A student has them all in one folder."""
    found: dict[str, set[bytes]] = {}
    for assignment in releases:
        for name, path in files_in(course.folder / "release" / assignment).items():
            if path.suffix != ".ipynb":
                found.setdefault(name, set()).add(path.read_bytes())

    data = {}
    for name, contents in found.items():
        if len(contents) == 1:
            data[name] = contents.pop()
        else:
            say(f"Two assignments have different files called {name}, so neither is handed out.")
    return data


def hand_out(
    course: Course, releases: Mapping[str, Release], data: Mapping[str, bytes], student: str
) -> None:
    folder = course.folder / "handouts" / student
    for release in releases.values():
        notebook = deepcopy(release.notebook)
        for cell in notebook.cells:
            cell.source = cell.source.replace('STUDENT = "guest"', f'STUDENT = "{student}"')
        store(folder / f"{release.name}.ipynb", nbformat.writes(notebook).encode())
    for name, contents in data.items():
        store(folder / name, contents)
