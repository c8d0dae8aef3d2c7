"""The steps of `lnb course`. Each imports what it needs, so that --help answers at once."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from lnb.errors import LnbError


def add_steps(course: ArgumentParser, path: Callable[[str], Path]) -> None:
    steps = course.add_subparsers(dest="step", required=True)

    new = steps.add_parser("new", help="write a small assignment, for you to edit")
    new.add_argument("name", metavar="NAME", help="such as pipe; with aster, a copy of lnb's own")
    new.add_argument("folder", type=path, metavar="FOLDER", help="it gets NAME/NAME.ipynb")

    setup = steps.add_parser("setup", help="make a course folder, with each student's notebooks")
    setup.add_argument(
        "students", type=path, metavar="CLASS_LIST", help="CSV or xlsx, with an ID for each"
    )
    setup.add_argument("folder", type=path, metavar="FOLDER")
    setup.add_argument(
        "--sources", type=path, metavar="DIR", help="the assignments with their solutions"
    )
    setup.add_argument("--id", default="", metavar="COLUMN", help="the list's column of IDs")
    setup.add_argument(
        "--name",
        action="append",
        default=[],
        metavar="COLUMN",
        help="its column of names; give it twice for first and last names",
    )

    def step(name: str, help: str) -> ArgumentParser:
        parser = steps.add_parser(name, help=help, description=help)
        parser.add_argument("folder", type=path, metavar="FOLDER", help="the course")
        return parser

    grade = step("grade", "run what was handed in, and write marks.csv")
    grade.add_argument(
        "downloads", nargs="*", type=path, metavar="DOWNLOAD", help="a zip or a folder of notebooks"
    )
    grade.add_argument("--again", action="store_true", help="also run what is already graded")

    due = step("due", "set an assignment's due date, or give a student an extension")
    due.add_argument("assignment", metavar="ASSIGNMENT")
    due.add_argument("when", metavar="WHEN", help='such as "2027-03-01 17:00", or none')
    due.add_argument("--student", metavar="ID", help="for this student alone")

    mark = step("mark", "put a mark of your own in place of a notebook's")
    mark.add_argument("assignment", metavar="ASSIGNMENT")
    mark.add_argument("student", metavar="ID")
    mark.add_argument("score", metavar="SCORE", help="in the assignment's points, or none")

    drop = step("drop", "leave a student out of the marks, and keep their work")
    drop.add_argument("student", metavar="ID")
    drop.add_argument("--undo", action="store_true", help="bring them back")

    column = step("column", "say where an assignment's marks go on the learning platform")
    column.add_argument("assignment", metavar="ASSIGNMENT")
    column.add_argument("title", nargs="?", metavar="TITLE", help="the item's name there")
    column.add_argument("--out-of", type=float, metavar="POINTS", help="the item's full marks")


def run(args: Namespace) -> int:
    if not find_spec("nbgrader"):
        raise LnbError(f"This needs nbgrader. Run: {sys.executable} -m pip install nbgrader")
    from lnb.course.grading import commands, decisions, sources

    match args.step:
        case "new":
            sources.new_source(args.name, args.folder)
        case "setup":
            commands.set_up(args.students, args.folder, args.sources, args.id, args.name)
        case "grade":
            return 0 if commands.grade(args.folder, args.downloads, args.again) else 1
        case "due":
            decisions.set_due(args.folder, args.assignment, args.when, args.student)
        case "mark":
            decisions.set_mark(args.folder, args.assignment, args.student, args.score)
        case "drop":
            decisions.drop(args.folder, args.student, args.undo)
        case "column":
            decisions.set_column(args.folder, args.assignment, args.title, args.out_of)
    return 0
