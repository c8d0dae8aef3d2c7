"""`lnb.assignment` with a lecturer's own numbers and checks."""

import re
import shlex
from pathlib import Path

import nbformat
import numpy as np
import pytest

import lnb
from lnb.cli import main
from lnb.course import aster
from lnb.course.grading.releases import label
from scripts.update_docs import DOCS
from tests.course.courses import graded, hand_in, set_up


def own(student="s1", given=None, check=None):
    return lnb.assignment("pipe", student, given or {"K": range(2, 9)}, [check] if check else [])


def test_each_student_has_numbers_of_their_own_which_a_later_name_leaves_alone():
    assert {own(student).given["K"] for student in range(60)} == set(range(2, 9))
    longer = own(given={"K": range(2, 9), "R": np.linspace(0.5, 0.9, 5)})
    assert longer.given["K"] == own(" S1").given["K"]
    assert type(longer.given["R"]) is float
    assert f"K = {longer.given['K']}" in repr(longer)


def test_a_value_can_be_built_from_picks_and_hidden_from_the_student():
    seen = {}
    given = {"rolls": lambda pick: [pick(range(1000)) for _ in range(3)], "_secret": [7]}
    task = own(given=given, check=lambda answer, given: seen.update(given))
    task.check(1, 0)
    assert len(set(task.given["rolls"])) == 3
    assert list(task.given) == ["rolls"]
    assert seen == task.given | {"_secret": 7}


def test_one_of_ours_is_made_of_the_same_parts():
    rebuilt = lnb.assignment("aster", "s1234", aster.GIVEN, aster.CHECKS)
    assert rebuilt.given["BRANCHES"] == 150  # as in every release
    rebuilt.check(1, lambda branches, main_k: (len(branches) + 0.75) / main_k)


def asserts(answer, given):
    assert answer == 3, "Count again."


@pytest.mark.parametrize(
    ("check", "hint"),
    [
        (asserts, "Count again"),
        (lambda answer, given: answer == 3, "not the right answer"),
        (lambda answer, given: np.isclose([3, answer], 3), "not the right answer"),
        (lambda answer, given: None if answer == 3 else "Too many.", "Too many"),
    ],
)
def test_a_check_passes_only_the_right_answer_however_it_says_no(check, hint):
    own(check=check).check(1, 3)
    with pytest.raises(AssertionError, match=hint) as raised:
        own(check=check).check(1, 4)
    assert raised.value._render_traceback_()[0].startswith("Not yet: ")


def test_in_grading_a_friends_signature_fails(tmp_path, monkeypatch):
    (folder := tmp_path / "autograded" / "ann" / "pipe").mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    own("Ann", check=asserts).check(1, 3)
    with pytest.raises(AssertionError, match="it says 'bo', and was handed in by 'ann'"):
        own("bo", check=asserts).check(1, 3)


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        ({}, "add given= and checks="),
        ({"given": {"K": 5}}, r"given\['K'\] must be a list of choices"),
        ({"given": {"K": "abc"}}, "must be a list of choices"),
        ({"given": {"K": []}}, "must be a list of choices"),
        ({"given": {"K": {"a", "b"}}}, "is a set"),
        ({"given": [1, 2]}, "given must be a dict"),
        ({"checks": asserts}, "list of functions"),
        ({"checks": [True]}, "list of functions"),
    ],
)
def test_a_slip_of_the_lecturers_is_named(arguments, problem):
    with pytest.raises(lnb.LnbError, match=problem):
        lnb.assignment("pipe", "s1", **arguments)


def blocks(kind):
    page = (DOCS / "own-assignment.md").read_text(encoding="utf-8")
    return re.findall(rf"(?s)```{kind}\n(.*?)```", page)


def edit(path, **sources):
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        cell.source = sources.get(label(cell), cell.source)
    nbformat.write(notebook, path)


def run(line):
    program, *words = shlex.split(line)
    assert (program, main(words)) == ("lnb", 0)


def test_the_manuals_page_leads_from_a_new_source_to_a_mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    new, setup, grade = blocks("sh")
    class_list, marks = blocks("text")
    _, edited, answer = blocks("python")[:3]
    run(new)
    edit("mine/pipe/pipe.ipynb", setup=edited)
    Path("class.csv").write_text(class_list)
    run(setup)
    handout = Path("trial/handouts/ann/pipe.ipynb")
    assert not re.search("SOLUTION|Model answer", handout.read_text())
    edit(handout, answer1=answer)
    run(grade)
    assert Path("trial/marks.csv").read_text() == marks

    # The model answers earn all that is checked, but not under a friend's name.
    source = Path("mine/pipe/pipe.ipynb").read_text()
    for student in ("ann", "bo"):
        hand_in(Path("trial"), student, source.replace("guest", "ann").encode(), "pipe.ipynb")
    assert graded(Path("trial"))["score"].tolist() == ["7.0", "0.0"]


def test_setup_follows_a_lecturers_sources_and_their_data(tmp_path, capsys):
    mine = tmp_path / "mine"
    course = tmp_path / "course"
    assert main(["course", "new", "pipe-2", str(mine)]) == 0
    (mine / "pipe-2" / "trunks.csv").write_text("1")
    assert set_up(course, "id\nann\n", mine) == 0
    edit(mine / "pipe-2" / "pipe-2.ipynb", check1="task.check(1, width)  # edited")
    (mine / "pipe-2" / "trunks.csv").write_text("2")
    (course / "source" / "pipe-2" / "trunks.csv").write_text("3")
    assert set_up(course, "id\nann\n", mine) == 0
    assert "trunks.csv, which differs" in capsys.readouterr().out
    # A late joiner gets the course's assignments, and none of lnb's.
    (tmp_path / "late.csv").write_text("id\nbo\n")
    assert main(["course", "setup", str(tmp_path / "late.csv"), str(course)]) == 0
    handouts = {path.name: path.read_text() for path in course.glob("handouts/bo/*")}
    assert handouts.keys() == {"pipe-2.ipynb", "trunks.csv"}
    assert ("# edited" in handouts["pipe-2.ipynb"], handouts["trunks.csv"]) == (True, "3")


def test_new_copies_one_of_ours_and_replaces_nothing(tmp_path, capsys):
    assert main(["course", "new", "aster", str(tmp_path)]) == 0
    assert "dating the switch" in (tmp_path / "aster" / "aster.ipynb").read_text("utf-8")
    for name, problem in (("aster", "already there"), ("../up", "has letters"), ('a"b', "letters")):
        assert main(["course", "new", name, str(tmp_path)]) == 2
        assert problem in capsys.readouterr().err
