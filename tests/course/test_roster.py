"""Class lists as each platform exports them, and the file that goes back."""

import openpyxl
import pandas as pd
import pytest

import lnb
from lnb.course.grading.folder import Course
from lnb.course.grading.roster import enrolled, read_class_list, upload_table
from lnb.io.spreadsheets import csv_bytes
from tests.course.courses import new_course, set_up

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Essay (11),Tiny (12)
,,,,,Manual Posting,
    Points Possible,,,,,20.00,9.00
"Oak, Ann",7001,B100,aoak,Botany,,
"Elm, Bo",7002,B101,belm,Botany,,
"Student, Test",7999,,5c1f09,Botany,,
"""
MOODLE = """\
First name,Last name,ID number,Institution,Department,Email address,Course total (Real)
Ann,Oak,,,,ann@example.org,-
Bo,Elm,B101,,,bo@example.org,-
"""
BLACKBOARD = """\
"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"tiny [Total Pts: 9 Score] |66"
"Oak"\t"Ann"\t"aoak"\t""\t""\t""
"Elm"\t"Bo"\t"belm"\t""\t""\t""
"Ash_PreviewUser"\t"Jo"\t"jash_previewuser"\t""\t""\t""
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator
#00100,#aoak,Oak,Ann,ann@example.org,#
#,#belm,Elm,Bo,bo@example.org,#
"""


def uploaded(folder, scores):
    course = Course(folder)
    with course.gradebook() as book:
        students = enrolled(course, book)
    marks = pd.DataFrame({"id": scores.keys(), "score": scores.values()})
    table = upload_table(course, students, marks.assign(assignment="tiny", out_of=9.0))
    return {id: s.name for id, s in students.items()}, csv_bytes(table).decode("utf-8-sig")


@pytest.mark.parametrize(
    ("class_list", "ids", "upload"),
    [
        (
            CANVAS,
            ["7001", "7002"],
            "Student,ID,SIS User ID,SIS Login ID,Section,Tiny (12)\nPoints Possible,,,,,9.0\n"
            '"Oak, Ann",7001,B100,aoak,Botany,5.0\n"Elm, Bo",7002,B101,belm,Botany,\n',
        ),
        (
            MOODLE,
            ["ann@example.org", "B101"],
            "First name,Last name,ID number,Email address,tiny\n"
            "Ann,Oak,,ann@example.org,5.0\nBo,Elm,B101,bo@example.org,\n",
        ),
        (
            BLACKBOARD,
            ["aoak", "belm"],
            "Last Name,First Name,Username,Student ID,tiny [Total Pts: 9 Score] |66\n"
            "Oak,Ann,aoak,,5.0\nElm,Bo,belm,,\n",
        ),
        (
            BRIGHTSPACE,
            ["00100", "belm"],
            "OrgDefinedId,Username,tiny Points Grade,End-of-Line Indicator\n"
            "#00100,#aoak,5.0,#\n#,#belm,,#\n",
        ),
    ],
    ids=["Canvas", "Moodle", "Blackboard", "Brightspace"],
)
def test_a_platforms_list_goes_in_and_comes_back_with_marks(tmp_path, class_list, ids, upload):
    course = new_course(tmp_path / "course", class_list)
    # A second list with IDs alone changes neither the names nor the upload.
    assert set_up(course, "id\n" + "\n".join(ids)) == 0
    names, text = uploaded(course, {ids[0]: 5.0, ids[1]: None})
    assert names == {ids[0]: "Ann Oak", ids[1]: "Bo Elm"}
    assert text.splitlines() == upload.splitlines()


def test_a_student_is_known_again_under_another_id(tmp_path):
    course = new_course(tmp_path / "course", "username\naoak\n")
    set_up(course, CANVAS)
    # This student's Canvas ID is Bo's SIS ID, but the ID column tells them apart.
    set_up(course, 'Student,ID,SIS User ID,SIS Login ID,Section\n"Fir, Cy",B101,B102,cfir,\n')
    names, text = uploaded(course, {"aoak": 5.0})
    assert names == {"aoak": "Ann Oak", "7002": "Bo Elm", "B101": "Cy Fir"}
    assert '"Oak, Ann",7001,B100,aoak,Botany,5.0' in text


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (4217, "000000", "004217"),
        (1234567, "000000", "1234567"),
        (4217, '"S"00\\-0000', "S00-4217"),
        (20260117.0, "General", "20260117"),
        (20260117, "#,##0", "20260117"),
        ("007", "@", "007"),
        ("7001.0", "@", "7001"),
    ],
)
def test_an_id_is_read_as_its_cell_shows_it(tmp_path, value, number_format, shown):
    book = openpyxl.Workbook()
    book.active.append(["Name", "Notes", "ID number"])
    book.active.append(["A B", None, value])
    book.active["C2"].number_format = number_format
    book.save(tmp_path / "class.xlsx")
    (student,) = read_class_list(tmp_path / "class.xlsx").students
    assert (student.id, student.name) == (shown, "A B")


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("s1\ns2\n", "needs a column called 'id'"),
        ("id\ns1\nS1\n", "Line 3 .* repeats the ID 'S1'"),
        ("id,name\ns1,A\n,B\n", "Line 3 .* has no ID"),
        ("id\n../s1\n", "Use only letters"),
        ('id\ns"1\n', "Use only letters"),
        ("id\nGuest\n", "unsigned notebook"),
    ],
)
def test_a_bad_class_list_is_refused(tmp_path, text, problem):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(lnb.LnbError, match=problem):
        read_class_list(tmp_path / "class.csv")
