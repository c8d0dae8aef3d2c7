"""Class lists, as registrars and platforms export them."""

import openpyxl
import pytest

import lnb
from lnb.course.grading.class_lists import read_class_list
from lnb.course.grading.folder import Course
from lnb.course.grading.roster import enrolled
from tests.course.courses import new_course, set_up
from tests.course.exports import BLACKBOARD, BRIGHTSPACE, CANVAS, CANVAS_SPLIT, GOOGLE, MOODLE

UNKNOWN = """\
Matric,Known as,Family,Email
A0017,Ann,Oak,ann@example.org
A0018,Bo,Elm,bo@example.org
"""


def names_in(folder):
    course = Course(folder)
    with course.gradebook() as book:
        return {id: student.name for id, student in enrolled(course, book).items()}


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        (CANVAS, ["7001", "7002", "7003"]),
        (CANVAS_SPLIT, ["7001", "7002", "7003"]),
        (MOODLE, ["ann@example.org", "B101", "B102"]),
        (BLACKBOARD, ["aoak", "belm", "cash"]),
        (BRIGHTSPACE, ["00100", "belm", "00102"]),
        (GOOGLE, ["ann@example.org", "bo@example.org", "cy@example.org"]),
        ("First Name,Last Name,SID,Email\nAnn,Oak,7001,a@example.org\n", ["7001"]),
        ("identifier,github_username,github_id,name\ns1,aoak,5512,Ann Oak\n", ["s1"]),
        ("Vorname;Nachname;ID-Nummer;E-Mail-Adresse\nAnn;Oak;71;a@example.org\n", ["71"]),
        ("Prénom,Nom,Numéro d’identification\nAnn,Oak,71\n", ["71"]),
        (GOOGLE.replace("Date", "Fecha"), ["ann@example.org", "bo@example.org", "cy@example.org"]),
        ("id,name,tiny\n,,Week 1\n,Points,5\ns1,Ann Oak,\n", ["s1"]),
    ],
)
def test_a_list_gives_its_students_and_nobody_else(tmp_path, text, ids):
    (tmp_path / "class.csv").write_text(text, encoding="utf-8")
    students = read_class_list(tmp_path / "class.csv").students
    assert [student.id for student in students] == ids
    assert [student.name for student in students] == ["Ann Oak", "Bo Elm", "Cy Ash"][: len(ids)]


def test_an_unknown_column_of_ids_is_asked_about_and_then_used(tmp_path, capsys):
    assert set_up(tmp_path / "new", UNKNOWN) == 2
    assert "'Matric', 'Known as', 'Family', 'Email'. Name the one" in capsys.readouterr().err
    assert not (tmp_path / "new").exists()
    options = "--id", "matric", "--name", "Known as", "--name", "Family"
    course = new_course(tmp_path / "course", UNKNOWN, options)
    assert "IDs are under 'Matric'" in capsys.readouterr().out
    assert names_in(course) == {"A0017": "Ann Oak", "A0018": "Bo Elm"}
    # The lecturer need not say so again for a late joiner.
    assert set_up(course, UNKNOWN + "A0019,Cy,Ash,cy@example.org\n") == 0
    assert names_in(course)["A0019"] == "Cy Ash"


def test_a_registrars_list_and_then_canvas_give_each_student_once(tmp_path):
    course = new_course(tmp_path / "course", "id\nB100\nB101\n")
    set_up(course, CANVAS)
    assert names_in(course) == {"B100": "Ann Oak", "B101": "Bo Elm", "7003": "Cy Ash"}


def test_a_student_is_known_again_under_another_id(tmp_path):
    course = new_course(tmp_path / "course", "username\naoak\n")
    set_up(course, CANVAS)
    # This student's Canvas ID is Bo's SIS ID, but the ID column tells them apart.
    set_up(course, 'Student,ID,SIS User ID,SIS Login ID,Section\n"Fir, Cy",B101,B109,cfir,\n')
    assert names_in(course) == {
        "aoak": "Ann Oak",
        "7002": "Bo Elm",
        "7003": "Cy Ash",
        "B101": "Cy Fir",
    }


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
        ("s1\ns2\n", "Its columns are 's1'. Name the one that holds the IDs with --id"),
        ("id,name\n,Ann Oak\ns2,Bo Elm\n", "Line 2 .* has no ID"),
        ("id,first name,last name,group\n,Ann,Oak,A\ns2,Bo,Elm,B\n", "Line 2 .* has no ID"),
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
