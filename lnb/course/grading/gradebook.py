"""Finished runs in nbgrader's grade book, and the feedback pages made from it."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader import api, utils
from nbgrader.converters import GenerateFeedback
from nbgrader.coursedir import CourseDirectory

from lnb.course.grading.cell_repair import Cell, answers_digest, read_notebook
from lnb.course.grading.folder import Course, digest, store
from lnb.course.grading.releases import is_by_hand, label
from lnb.errors import LnbError


class LastRun:
    """The notebook in autograded/. If it is missing or damaged, it has no cells."""

    def __init__(self, course: Course, student: str, assignment: str) -> None:
        self.path = course.notebook("autograded", student, assignment)
        self.cells: list[Cell] = []
        # The `key` of what was run to its end, the digest of its `answers`, and its `notes`.
        self.about: dict[str, Any] = {}
        with suppress(OSError, LnbError, ValueError, LookupError, TypeError):
            self.whole, self.cells = read_notebook(self.path.read_bytes())
            self.about = dict(self.whole["metadata"]["lnb"])

    def withdraw(self) -> None:
        """Without its key it gives no mark, but still tells which answers were marked by hand."""
        if "key" in self.about:
            del self.whole["metadata"]["lnb"]["key"]
            store(self.path, json.dumps(self.whole).encode())


def _row(book: Any, kind: Any, submitted: Any, cell: Any) -> Any:
    """The grade or comment of a cell, which is new if the source has gained that cell."""
    row = book.db.query(kind).filter_by(notebook_id=submitted.id, cell_id=cell.id).one_or_none()
    if row is None:
        row = kind(cell_id=cell.id, notebook=submitted)
        book.db.add(row)
    return row


def _resources(course: Course, student: str, assignment: str) -> dict[str, Any]:
    about = {"student": student, "assignment": assignment, "notebook": assignment}
    return {"nbgrader": about | {"db_url": f"sqlite:///{course.database}"}}


def _points(cells: list[Cell]) -> dict[str, Any]:
    """What each cell is out of, by its label."""
    labelled = filter(label, cells)
    return {label(cell): cell.metadata.nbgrader.get("points") for cell in labelled}


def _scores(cells: list[Cell]) -> dict[str, float | None]:
    """What each graded cell has earned, by its label. It is None if a person must mark it."""
    by_label = {label(cell): cell for cell in cells}
    scores = {}
    for name, cell in by_label.items():
        if utils.is_grade(cell):
            score, _ = utils.determine_grade(cell)
            scores[name] = score
    return scores


def record(course: Course, book: Any, student: str, name: str, run: NotebookNode) -> None:
    """Enter a run's scores. Its notebook is written last, and only then does the mark exist."""
    previous = LastRun(course, student, name)
    # A notebook that nbgrader's own command graded has no digest, but has the student's cells.
    answers = previous.about.get("answers") or answers_digest(previous.cells)
    answers_changed = answers != run.metadata.lnb.answers
    points = _points(previous.cells)
    scores = _scores(run.cells)
    previous.withdraw()  # From here until the end, the grade book holds neither run whole.

    with book.db.no_autoflush:  # Without this, SQLAlchemy warns about nbgrader's half-made rows.
        book.update_or_create_submission(name, student)
    submitted = book.find_submission_notebook(name, name, student)
    assigned = submitted.notebook
    for cell in (*assigned.grade_cells, *assigned.task_cells):
        grade = _row(book, api.Grade, submitted, cell)
        grade.auto_score = scores.get(cell.name)
        if not is_by_hand(grade):
            grade.needs_manual_grade = grade.auto_score is None
        elif answers_changed or points.get(cell.name) != cell.max_score:
            grade.needs_manual_grade = True
    for cell in (*assigned.solution_cells, *assigned.task_cells):
        comment = _row(book, api.Comment, submitted, cell)
        comment.auto_comment = "No response." if scores.get(cell.name) == 0 else None
    book.db.commit()
    store(previous.path, nbformat.writes(run).encode())


def mark(submitted: Any) -> tuple[float, list[str]]:
    """A submission's score in the grade book, and what the lecturer has still to do."""
    waiting = [grade for grade in submitted.grades if grade.needs_manual_grade]
    notes = []
    penalty = submitted.late_submission_penalty or 0
    if penalty:
        notes.append(f"Being late cost {penalty:g} points.")
    stale = sorted(grade.name for grade in waiting if is_by_hand(grade))
    if stale:
        changed = "The answers or the points have changed since you marked"
        notes.append(f"{changed} {', '.join(stale)}. Look again.")
    if not all(map(is_by_hand, waiting)):
        notes.append("Written answers are still to be marked.")
    return round(submitted.score - penalty, 6), notes


def feedback_path(course: Course, student: str, assignment: str) -> Path:
    return course.notebook("feedback", student, assignment).with_suffix(".html")


def feedback_stamp(submitted: Any, key: str, own_mark: float | None) -> bytes:
    """The last line of a feedback page, which changes when anything on that page does."""
    scores = sorted((grade.cell_id, grade.score) for grade in submitted.grades)
    comments = sorted((comment.cell_id, comment.comment) for comment in submitted.comments)
    shown = key, scores, comments, submitted.late_submission_penalty, own_mark
    return f"<!-- {digest(*shown)} -->\n".encode()


def _with_own_mark(notebook: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
    """A page shows the mark that counts, also where the lecturer has set it."""
    if resources["own_mark"] is not None:
        resources["nbgrader"].update(score=resources["own_mark"], late_penalty=0)
    return notebook, resources


_exporters: dict[Path, Any] = {}  # A worker keeps its own, since templates are slow to load.


def _new_exporter(course: Course) -> Any:
    config = course.config()
    converter = GenerateFeedback(CourseDirectory(config=config), config=config)
    exporter = converter.exporter_class(parent=converter, config=converter.config)
    for step in converter.preprocessors:
        exporter.register_preprocessor(step)
    exporter.register_preprocessor(_with_own_mark, enabled=True)
    return exporter


def feedback_page(job: tuple[Course, str, str, float | None]) -> bytes:
    course, student, assignment, own_mark = job
    if course.folder not in _exporters:
        _exporters[course.folder] = _new_exporter(course)
    graded = course.notebook("autograded", student, assignment)
    resources = _resources(course, student, assignment) | {"own_mark": own_mark}
    page, _ = _exporters[course.folder].from_filename(str(graded), resources=resources)
    return str(page).encode(errors="replace")
