import os
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest

import lnb
from lnb.course import ASSIGNMENTS
from scripts.make_assignments import FOLDER, SOURCES, without_solutions

each_source = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
TRIVIAL = [
    None,
    ...,
    0,
    1,
    True,
    "",
    "A",
    "Axiom: A",
    [],
    (1, 2),
    {},
    float("nan"),
    lambda *_: 0,
    lambda *_: True,
]


def test_each_assignment_has_a_source():
    assert {path.stem for path in SOURCES} == set(ASSIGNMENTS)


@each_source
def test_the_handout_is_current_and_has_a_picture_but_no_solution(source):
    path = FOLDER / source.name
    stored, fresh = nbformat.read(path, 4), without_solutions(source)
    assert [cell.source for cell in stored.cells] == [cell.source for cell in fresh.cells]
    text = path.read_text(encoding="utf-8")
    assert "SOLUTION" not in text
    assert "image/png" in text
    assert len(text) < 1_500_000


@each_source
@pytest.mark.parametrize("student", ["Zoë", 20260117])
def test_the_solutions_pass_for_other_students(source, student, capsys):
    names = {"STUDENT": student}
    for cell in nbformat.read(source, 4).cells:
        if cell.cell_type == "code" and "nbgrader" in cell.metadata:
            exec(cell.source, names)
    assert capsys.readouterr().out.count("is right") == 3


@pytest.mark.parametrize("name", ASSIGNMENTS)
@pytest.mark.parametrize("task", [1, 2, 3])
def test_a_trivial_answer_gets_a_hint(name, task):
    variant = lnb.assignment(name, "guest")
    for answer in TRIVIAL:
        with pytest.raises(AssertionError) as hint:
            variant.check(task, answer)
        assert isinstance(hint.value, lnb.LnbError)


def test_a_variant_depends_on_the_name_but_not_on_how_it_is_typed():
    def given(student):
        return lnb.assignment("lsystems", student).given

    assert given(" zoe\u0308  B") == given("Zoë b")
    assert given(17) == given("17")
    assert len({str(given(number)) for number in range(30)}) > 20
    # Work that is handed out under one release may be graded under the next.
    assert given("guest") == {"K": 7, "M": 3, "PACE": 5}


def test_an_answer_unlike_the_solution_passes(capsys):
    variant = lnb.assignment("lsystems", "guest")
    row = "F" * variant.given["K"]
    variant.check(
        1,
        "Axiom: A(0)\nA(n) --> R(2*n + 1) A(n + 1)\ndecomposition\nR(n) "
        f": n > 0 --> {row} R(n - 1)",
    )
    assert "right" in capsys.readouterr().out


def test_nbgrader_gives_the_solutions_full_marks_and_the_handouts_none(tmp_path, monkeypatch):
    from nbgrader.api import Gradebook

    # nbgrader runs alembic by name.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path / "config"))
    shutil.copytree(FOLDER / "source", tmp_path / "source")
    (tmp_path / "nbgrader_config.py").write_text('c.CourseDirectory.course_id = "plants"\n')
    for source in SOURCES:
        for student, notebook in (("solved", source), ("blank", FOLDER / source.name)):
            folder = tmp_path / "submitted" / student / source.stem
            folder.mkdir(parents=True)
            shutil.copy(notebook, folder)
    for command in ("generate_assignment", "autograde"):
        subprocess.run([sys.executable, "-m", "nbgrader", command, "*"], cwd=tmp_path, check=True)
    with Gradebook(f"sqlite:///{tmp_path}/gradebook.db", "plants") as book:
        for name in ASSIGNMENTS:
            solved, blank = (book.find_submission(name, who) for who in ("solved", "blank"))
            assert (solved.score, solved.max_score, blank.score) == (10, 10, 0)
