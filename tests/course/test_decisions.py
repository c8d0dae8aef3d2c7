"""Due dates, extensions, marks of the lecturer's own and dropped students, each at the next run."""

import errno
import os
import re
import time

import pytest

from lnb.course.grading import gradebook
from lnb.course.grading.folder import Course
from scripts.update_docs import DOCS
from tests.course.courses import (
    answered,
    command,
    graded,
    hand_in,
    mark_by_hand,
    new_course,
    set_up,
    zipped,
)

CLASS = "id,name\n71,Ann Oak\n72,Bo Elm\n73,Cy Ash\n"


@pytest.fixture
def in_new_york():
    if not hasattr(time, "tzset"):
        pytest.skip("A process cannot change its time zone here.")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "EST5")
        time.tzset()
        yield
    time.tzset()


def page(course, student):
    return (course / "feedback" / student / "tiny" / "tiny.html").read_text(encoding="utf-8")


@pytest.mark.usefixtures("in_new_york")
def test_lateness_follows_the_dates_without_running_a_notebook_again(tmp_path, capsys):
    course = new_course(tmp_path / "course", CLASS)
    (penalty,) = re.findall(r"(?s)```py\n(.*?)```", (DOCS / "grading.md").read_text("utf-8"))
    with (course / "nbgrader_config.py").open("a") as settings:
        settings.write(penalty)  # a tenth of the score for each day begun
    files = {
        "1-9 - Ann Oak - Mar 1, 2027 455 PM/tiny.ipynb": answered(),
        "2-9 - Bo Elm - Mar 2, 2027 615 PM/tiny.ipynb": answered(written="I counted."),
        "ashcy_LATE_73_5_tiny.ipynb": answered(),
    }
    marks = graded(course, zipped(tmp_path / "all.zip", files))
    assert marks["score"].tolist() == ["5.0"] * 3
    assert marks["note"]["73"] == "Canvas marks it as late."
    capsys.readouterr()

    assert command("due", course, "tiny", "2027-03-01 17:00") == 0
    mark_by_hand(course, "72", 3)
    marks = graded(course)
    assert marks["score"].tolist() == ["5.0", "6.4", "5.0"]
    assert "came at 2027-03-02 18:15 EST, 1 d 1 h 15 min late" in marks["note"]["72"]
    assert "Score: 6.4 /" in page(course, "72")

    with Course(course).gradebook() as book:
        book.grant_extension("tiny", "72", days=1)
    assert graded(course)["score"]["72"] == "7.2"
    assert command("due", course, "tiny", "2027-03-02", "--student", "Bo Elm") == 0
    assert graded(course).loc["72", ["score", "note"]].tolist() == ["8.0", ""]
    assert command("due", course, "tiny", "none", "--student", 72) == 0
    assert graded(course)["score"]["72"] == "7.2"
    printed = capsys.readouterr()
    assert "Grading" not in printed.err
    assert "not held to the due date: 1" in printed.out

    # The lecturer's correction of a late notebook is as late as that was.
    hand_in(course, "72", answered("72", written="I counted."))
    assert graded(course)["score"]["72"] == "7.2"
    hand_in(course, "72", b"2027-03-01 21:59:00 UTC", "tiny/timestamp.txt")
    assert graded(course)["score"]["72"] == "8.0"


def test_a_mark_can_be_set_and_a_student_dropped_and_both_taken_back(tmp_path):
    course = new_course(tmp_path / "course", CLASS)
    for student in ("71", "73"):
        hand_in(course, student, answered())
    before = graded(course)
    assert command("mark", course, "tiny", 71, "7,5") == 0
    assert command("mark", course, "tiny", 72, 0) == 0
    assert command("drop", course, 73) == 0
    assert set_up(course, CLASS) == 0
    marks = graded(course, zipped(tmp_path / "all.zip", {"ashcy_73_5_essay.ipynb": b"cut"}))
    assert marks["score"].to_dict() == {"71": "7.5", "72": "0.0"}
    assert marks["note"]["71"] == "You set this mark, in place of 5."
    assert "Score: 7.5 /" in page(course, "71")
    assert (course / "upload.csv").read_text().splitlines()[1:] == [
        "71,Ann Oak,7.5",
        "72,Bo Elm,0.0",
    ]

    next(course.glob("unmatched/*")).unlink()
    for student in (71, 72):
        assert command("mark", course, "tiny", student, "none") == 0
    assert command("drop", course, 73, "--undo") == 0
    assert graded(course).equals(before)
    assert "Score: 5.0 /" in page(course, "71")


@pytest.mark.parametrize(
    ("words", "problem"),
    [
        (("due", "tiny", "01/03/2027"), "Write the due date as 2027-03-01"),
        (("due", "tiny", "2027-02-30"), "Write the due date"),
        (("due", "tini", "2027-03-01"), "Did you mean 'tiny'"),
        (("mark", "tiny", "7", "5"), "No student has the ID '7'"),
        (("mark", "tiny", "71", "50"), "from 0 to 9"),
        (("mark", "tiny", "71", "nan"), "from 0 to 9"),
        (("drop", "Ann"), "No student"),
        (("column", "tiny", "--out-of", "0"), "above 0"),
    ],
)
def test_a_slip_decides_nothing(tmp_path, capsys, words, problem):
    course = new_course(tmp_path / "course", CLASS)
    assert command(words[0], course, *words[1:]) == 2
    assert problem in capsys.readouterr().err
    assert Course(course).read("decisions") == {}


def test_a_full_disk_gets_a_plain_message_and_costs_no_mark(tmp_path, monkeypatch, capsys):
    course = new_course(tmp_path / "course", CLASS)
    hand_in(course, "71", answered())
    no_room = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    hand_in(course, "72", answered(code=f"raise {no_room!r}\nleaves = 8"))

    def with_a_full_book(course, book, *run):
        book.db.connection().exec_driver_sql("PRAGMA max_page_count = 1")
        book.db.connection().exec_driver_sql("CREATE TABLE filler AS SELECT zeroblob(100000)")

    with monkeypatch.context() as patch:
        patch.setattr(gradebook, "record", with_a_full_book)
        assert graded(course, status=2)["score"].tolist() == [""] * 3
    assert "lnb: The disk is full" in capsys.readouterr().err
    marks = graded(course, status=1)
    assert marks["score"].tolist() == ["5.0", "", ""]
    assert "the disk was full" in marks["note"]["72"]
