"""What an upload does to the grade book that was exported."""

import csv
import json
import shutil

import pandas as pd
import pytest

from lnb.course.grading.folder import Course
from lnb.course.grading.roster import enrolled
from lnb.course.grading.uploads import Upload
from tests.course.courses import answered, command, graded, hand_in, new_course, set_up
from tests.course.exports import BLACKBOARD, BRIGHTSPACE, CANVAS, CANVAS_SPLIT, GOOGLE, MOODLE

# Each export, and the column by which its platform finds a student.
PLATFORMS = {
    "Canvas": (CANVAS, "ID"),
    "Canvas with split names": (CANVAS_SPLIT, "ID"),
    "Moodle": (MOODLE, "Email address"),
    "Blackboard": (BLACKBOARD, "Username"),
    "Brightspace": (BRIGHTSPACE, "Username"),
    "Google Classroom": (GOOGLE, "Email Address"),
}


def cells(text, key):
    """By student and column. A number is the same however it is written, and "-" is no mark."""
    table = {}
    for row in csv.DictReader(text.splitlines(), delimiter="\t" if "\t" in text else ","):
        for title, cell in row.items() if row[key] else ():
            is_number = cell.lstrip("-").replace(".", "", 1).isdigit()
            table[row[key], title] = float(cell) if is_number else "" if cell == "-" else cell
    return table


def changed_by(upload, export, key):
    """As the platforms do it: every cell is taken as it stands, and an empty one erases a mark."""
    before = cells(export, key)
    sent = cells(upload.read_text(encoding="utf-8-sig"), key)
    assert sent.keys() <= before.keys(), "It would make a new item, or name an unknown student."
    return sorted(cell for place, cell in sent.items() if cell != before[place])


def upload(folder, **scores):
    """Each assignment is out of 9, and has a score for each of the first students."""
    course = Course(folder)
    with course.gradebook() as book:
        students = enrolled(course, book)
    rows = [
        {"id": id, "assignment": name, "score": score, "out_of": 9.0}
        for name, theirs in scores.items()
        for id, score in zip(students, theirs, strict=False)
    ]
    made = Upload(course, students, pd.DataFrame(rows))
    made.write()
    return "\n".join(made.summary())


@pytest.mark.parametrize("platform", PLATFORMS)
def test_an_upload_changes_only_lnbs_marks_and_on_the_platforms_scale(tmp_path, platform):
    export, key = PLATFORMS[platform]
    course = new_course(tmp_path / "course", export)
    if platform == "Moodle":  # Its export does not say what an item is out of.
        scales = {"columns": {"tiny": {"out_of": 90}, "essay": {"out_of": 20}}}
        Course(course).write("decisions", scales)
    # A later list that has nothing but IDs changes none of this.
    assert (
        set_up(course, "\n".join(["id", *sorted(p.name for p in course.glob("handouts/*"))])) == 0
    )

    summary = upload(course, tiny=[5, 2, None], essay=[None] * 3, other=[None] * 3)
    assert changed_by(course / "upload.csv", export, key) == [20, 50]
    assert "scaled from 9 to 90 points: 1 new, 1 replaced" in summary
    assert "Bo Elm: 30" in summary

    # Now each row lacks one of lnb's two marks, where the grade book has one of its own.
    summary = upload(course, tiny=[None, 2, 9], essay=[4.5, None, None])
    assert changed_by(course / "upload.csv", export, key) == [10, 20, 90]
    assert "no mark (3) repeat your export" in summary
    # The file of one assignment is also safe for a grade book that has changed since.
    since = export.replace(",15", ",16").replace("81", "82")
    assert changed_by(course / "upload" / "tiny.csv", since, key) == [20, 90]


def test_canvas_gets_its_own_header_and_row_of_points(tmp_path):
    course = new_course(tmp_path / "course", CANVAS)
    summary = upload(course, tiny=[5], fresh=[3])
    assert (course / "upload.csv").read_text().splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Tiny (12),fresh",
        "Points Possible,,,,,90.0,9.0",
        '"Oak, Ann",7001,B100,aoak,Botany,50.0,3.0',
    ]
    assert "The class list has no such column" in summary


def test_a_mark_is_held_back_until_its_scale_is_known(tmp_path, capsys):
    course = new_course(tmp_path / "course", MOODLE)
    assert "does not know what 'Assignment: tiny (Real)' is out of" in capsys.readouterr().out
    hand_in(course, "B101", answered())
    graded(course)
    assert "It leaves out tiny" in capsys.readouterr().out
    assert changed_by(course / "upload.csv", MOODLE, "Email address") == []

    assert command("column", course, "tiny", "--out-of", 90) == 0
    graded(course)
    assert changed_by(course / "upload.csv", MOODLE, "Email address") == [50]
    assert "B101 Bo Elm: 30.00 becomes 50" in capsys.readouterr().out
    assert (
        "Bo Elm,Assignment: tiny (Real),30.00,50.0,replaced" in (course / "changes.csv").read_text()
    )


def test_an_item_of_another_name_can_be_chosen(tmp_path, capsys):
    course = new_course(tmp_path / "course", CANVAS)
    assert command("column", course, "tiny", "Esay") == 2
    assert command("column", course, "tiny", "essay", "--out-of", 7) == 2
    assert "'Essay (11)' is out of 20" in capsys.readouterr().err
    assert command("column", course, "tiny", "essay") == 0
    upload(course, tiny=[9])
    assert cells((course / "upload.csv").read_text(), "ID")["7001", "Essay (11)"] == 20


@pytest.mark.parametrize(
    ("export", "problem"),
    [
        (CANVAS.replace("Essay (11)", "tiny (11)"), "all fit it"),
        (BLACKBOARD.replace("90 Score", "90 Letter"), "does not show points"),
    ],
)
def test_a_doubtful_column_gets_no_marks(tmp_path, export, problem):
    course = new_course(tmp_path / "course", export)
    assert problem in upload(course, tiny=[5])
    assert "tiny" not in (course / "upload.csv").read_text().lower()


def test_a_course_that_kept_only_the_titles_erases_nothing(tmp_path):
    course = new_course(tmp_path / "course", BLACKBOARD)
    record = json.loads((path := course / "records" / "class.json").read_bytes())
    path.write_text(json.dumps({"rows": record["rows"], "titles": record["titles"]}))
    assert "It leaves out belm" in upload(course, tiny=[5, 2], essay=[9, None])
    assert changed_by(course / "upload.csv", BLACKBOARD, "Username") == [20, 50]
    shutil.rmtree(course / "upload")
    assert set_up(course, BLACKBOARD) == 0
    upload(course, tiny=[5, 2], essay=[9, None])
    assert changed_by(course / "upload.csv", BLACKBOARD, "Username") == [20, 20, 50]
