"""Small courses for the tests of grading. The assignment `tiny` has 2 + 3 automatic points."""

import json
import shutil
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
import pandas as pd

from lnb.cli import main
from lnb.course.grading import commands
from lnb.course.grading.collecting import collect
from lnb.course.grading.downloads import unpack
from lnb.course.grading.folder import Course
from lnb.course.grading.matching import Matcher
from lnb.course.grading.releases import current_releases
from lnb.course.grading.roster import enrolled
from lnb.course.grading.versions import Versions
from lnb.course.grading.workers import Workers

HERE = Path(__file__).parent
STUDENT, ANSWER, CHECK1, CHECK2, QUESTION, WRITTEN = range(6)  # the cells of tiny
_scratch = TemporaryDirectory()


def set_up(course, class_list, sources=None, options=()):
    path = course.with_suffix(".csv")
    path.write_text(class_list, encoding="utf-8")
    sources = sources or course / "source"
    return main(["course", "setup", str(path), str(course), "--sources", str(sources), *options])


@cache
def _template():
    source = Path(_scratch.name, "sources", "tiny", "tiny.ipynb")
    source.parent.mkdir(parents=True)
    shutil.copy(HERE / "tiny.json", source)
    course = Path(_scratch.name, "course")
    assert set_up(course, "id\nann\n", source.parents[1]) == 0
    return course


def new_course(folder, class_list, options=()):
    """A copy of one course, since making a grade book takes seconds."""
    shutil.copytree(_template(), folder)
    with Course(folder).gradebook() as book:
        book.remove_student("ann")
    (folder / "records" / "class.json").unlink()
    assert set_up(folder, class_list, options=options) == 0
    return folder


def answered(student="guest", code="leaves = 8", written=None):
    notebook = nbformat.read(_template() / "release" / "tiny" / "tiny.ipynb", 4)
    notebook.cells[STUDENT].source = f'STUDENT = "{student}"'
    notebook.cells[ANSWER].source = code
    if written:
        notebook.cells[WRITTEN].source = written
    return notebook


def as_bytes(notebook):
    return notebook if isinstance(notebook, bytes) else json.dumps(notebook).encode()


def hand_in(course, student, notebook, name="tiny.ipynb"):
    path = course / "submitted" / student / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_bytes(notebook))
    return path


def zipped(path, files):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, as_bytes(contents))
    return path


def collected(folder, *downloads):
    """The record of what was handed in, and the files left over. No notebook is run."""
    course = Course(folder)
    for download in downloads:
        unpack(course, download)
    with course.gradebook() as book:
        matcher = Matcher(enrolled(course, book), current_releases(course))
    versions = Versions(course)
    strays = collect(versions, matcher)
    versions.place_for_nbgrader()
    return versions, strays


def command(step, course, *words):
    return main(["course", step, str(course), *map(str, words)])


def read_marks(course):
    return pd.read_csv(course / "marks.csv", dtype=str, keep_default_na=False).set_index("id")


@cache
class _KeptWorkers(Workers):
    """Starting them takes longer than grading a tiny class, so one set serves all the tests."""

    def close(self):
        pass


def graded(course, *arguments, status=0):
    with patch.object(commands, "Workers", _KeptWorkers):
        assert main(["course", "grade", str(course), *map(str, arguments)]) == status
    return read_marks(course)


def mark_by_hand(course, student, score, cell="explain"):
    """As Formgrader does it."""
    with Course(course).gradebook() as book:
        grade = book.find_grade(cell, "tiny", "tiny", student)
        grade.manual_score, grade.needs_manual_grade = score, False
        book.db.commit()


@contextmanager
def editing_source(course):
    path = course / "source" / "tiny" / "tiny.ipynb"
    notebook = nbformat.read(path, 4)
    yield notebook.cells
    nbformat.write(notebook, path)
