"""Marks, from notebooks that are really run."""

import json
import os
import re
import sqlite3
from contextlib import closing
from multiprocessing import active_children
from unittest.mock import create_autospec

import nbformat
import pytest
from nbconvert.filters import markdown2html
from nbformat.v4 import new_code_cell, new_markdown_cell

import lnb
from lnb.cli import main
from lnb.course.grading import gradebook, releases, sources
from lnb.course.grading.folder import Course
from lnb.course.grading.plain_text import as_text
from scripts.make_assignments import FOLDER
from tests.course.courses import (
    ANSWER,
    CHECK1,
    CHECK2,
    HERE,
    WRITTEN,
    answered,
    editing_source,
    graded,
    hand_in,
    mark_by_hand,
    new_course,
    read_marks,
    set_up,
    zipped,
)

TO_MARK = "Written answers are still to be marked."


def edited(edit, code="leaves = 8", written=None):
    notebook = answered(code=code, written=written)
    edit(notebook.cells)
    return notebook


def strip_labels(cells):
    for number, cell in enumerate(cells):
        cell.update(metadata={}, id=str(number))


def before_the_answer(code):
    return edited(lambda cells: cells.insert(ANSWER, new_code_cell(code)))


# For each mishap: the notebook, its score, and what its note must say.
MISHAPS = {
    "right": (answered(), 5, ""),
    "wrong": (answered(code="leaves = 7"), 2, ""),
    "blank": (answered(code="raise NotImplementedError()"), 0, ""),
    "copied answer": (edited(lambda c: c.insert(ANSWER, c[ANSWER])), 5, "answer was copied"),
    "copied check": (edited(lambda c: c.insert(0, c[CHECK2])), 5, "check2 was copied"),
    "deleted check": (edited(lambda c: c.pop(CHECK2)), 5, "check2 was missing"),
    "moved check": (edited(lambda c: c.insert(0, c.pop(CHECK1))), 5, "check1 was changed or moved"),
    "eased check": (
        edited(lambda c: c[CHECK2].update(source="pass"), "leaves = 7"),
        2,
        "check2 was changed",
    ),
    "skipped check": (
        edited(lambda c: c[CHECK2].metadata.update(tags=["skip-execution"]), "leaves = 7"),
        2,
        "",
    ),
    "answer as text": (edited(lambda c: c[ANSWER].update(cell_type="raw")), 5, ""),
    "deleted answer": (edited(lambda c: c.pop(ANSWER)), 0, "answer was missing"),
    "no labels": (edited(strip_labels, written="I counted."), 5, f"by its label. {TO_MARK}"),
    "written below": (edited(lambda c: c.append(new_markdown_cell("I counted."))), 5, TO_MARK),
    "warns": (
        answered(
            code="import warnings\nclass N(int):\n"
            " def __gt__(self, other): warnings.warn('careful'); return True\nleaves = N(8)"
        ),
        5,
        "",
    ),
    "imports": (answered(code="import absent\nleaves = 8"), 0, "No module named 'absent'"),
    "exits": (before_the_answer("exit()"), 5, ""),
    "crashes": (answered(code="import os; os._exit(1)"), 0, "answer crashed or froze"),
    "loops": (answered(code="leaves = 7\nwhile True: print(1)"), 2, "stopped after 4 seconds"),
    "tidies up": (
        before_the_answer("import shutil; shutil.rmtree('../../../autograded', True)"),
        5,
        "",
    ),
    "interacts": (before_the_answer("import ipywidgets; ipywidgets.interact(abs, x=4)"), 5, ""),
    "prints into a widget": (
        answered(
            code="from ipywidgets import Output\nout = Output()\n"
            "with out: out.clear_output(); print('counting'); leaves = 8"
        ),
        5,
        "",
    ),
    "signed by a friend": (answered("right"), 0, "says 'right', and was handed in by 'signed by"),
    "signed by a stranger": (answered("zed"), 0, "it says 'zed'"),
    "links": (
        answered(written="See [this](javascript:mine()), or [that](https://a.example)."),
        5,
        TO_MARK,
    ),
    "writes HTML": (
        edited(
            lambda c: c.append(new_code_cell("%%html\n<script>mine()</script>")),
            written="If a<b then <script>mine()</script>",
        ),
        5,
        TO_MARK,
    ),
}


@pytest.fixture(scope="module")
def untidy_class(tmp_path_factory):
    course = new_course(tmp_path_factory.mktemp("a") / "my course", "\n".join(["id", *MISHAPS]))
    with (course / "nbgrader_config.py").open("a") as settings:
        settings.write("c.Execute.timeout = 4\n")
    for student, (notebook, _, _) in MISHAPS.items():
        hand_in(course, student, notebook)
    return course, graded(course)


@pytest.mark.parametrize("student", MISHAPS)
def test_a_mishap_costs_nothing_or_has_its_reason_in_the_note(untidy_class, student):
    row, (_, score, note) = untidy_class[1].loc[student], MISHAPS[student]
    assert float(row["score"]) == score
    assert note in row["note"] if note else row["note"] == ""


def test_a_feedback_page_has_the_score_and_shows_a_students_text_as_text(untidy_class):
    page = (untidy_class[0] / "feedback/writes HTML/tiny/tiny.html").read_text(encoding="utf-8")
    assert "Score: 5.0 / 9.0" in page
    assert "<script>mine" not in page
    assert "If a&lt;b then &lt;script&gt;" in page.replace("\u2060", "")


def test_only_a_link_to_the_web_is_a_link(untidy_class):
    page = (untidy_class[0] / "feedback/links/tiny/tiny.html").read_text(encoding="utf-8")
    assert 'href="https://a.example"' in page
    assert "[this](javascript:mine())" in page.replace("\u2060", "")


@pytest.mark.parametrize(
    "text",
    [
        "[a](javascript:mine())",
        "[a]( JavaScript:mine() 'title')",
        "[a](<javascript:mine()>)",
        "[a](&#106;avascript:mine())",
        "[a](\njavascript:mine())",
        "[a][b]\n\n[b]: javascript:mine()",
        "[a]\n\n> [a]:\n> javascript:mine()",
        "<javascript:mine()>",
        "![a](data:text/html,mine)",
        "[![a](#top)](vbscript:mine())",
        r"$\href{javascript:mine()}{a}$",
    ],
)
def test_no_way_of_writing_a_link_runs_a_script(text):
    def addresses(markdown):
        return re.findall(r'(?:href|src)="([^"#]+)"|\\href', markdown2html(markdown))

    assert addresses(text)
    assert not addresses(as_text(text))


def test_marks_follow_the_answers_and_the_assignment(tmp_path, capsys):
    course = new_course(tmp_path / "course", "id\nann\nbo\n")
    for student in ("ann", "bo"):
        hand_in(course, student, answered(student, "leaves = 7", "I counted."))
    assert graded(course)["note"].tolist() == [TO_MARK] * 2
    for student in ("ann", "bo"):
        mark_by_hand(course, student, 3)

    # Ann corrects her answer. Bo only saves the same one again.
    os.utime(hand_in(course, "ann", answered("ann", "leaves = 8", "I counted twice.")), (0, 0))
    hand_in(course, "bo", nbformat.writes(answered("bo", "leaves = 7", "I counted.")).encode())
    marks = graded(course).sort_index()
    assert marks["score"].tolist() == ["8.0", "5.0"]
    assert ["explain. Look again" in note for note in marks["note"]] == [True, False]
    assert "Score: 5.0 /" in (course / "feedback/bo/tiny/tiny.html").read_text(encoding="utf-8")

    mark_by_hand(course, "ann", 4)
    with editing_source(course) as cells:
        cells[CHECK2].metadata.nbgrader.points = 10
        cells[CHECK1].update(id="even", source="assert leaves % 2 == 0")
        cells[CHECK1].metadata.nbgrader.update(grade_id="even", points=1)
    marks = graded(course).sort_index()
    assert marks[["score", "out_of"]].to_numpy().tolist() == [["15.0", "15.0"], ["3.0", "15.0"]]
    assert "Look again" not in marks["note"].sum()

    capsys.readouterr()
    assert graded(course).sort_index().equals(marks)
    assert "Grading" not in capsys.readouterr().err

    (course / "source").rename(tmp_path / "away")
    graded(course, status=1)
    assert "tiny has marks, which are left out" in capsys.readouterr().out
    (tmp_path / "away").rename(course / "source")

    with editing_source(course) as cells:
        written = cells.pop(WRITTEN)
    graded(course, status=2)
    assert "explain, which you have marked" in capsys.readouterr().err
    with editing_source(course) as cells:
        cells += [written, new_code_cell(metadata=cells[CHECK2].metadata)]
    graded(course, status=2)
    assert "Duplicate grade id: check2" in capsys.readouterr().err


def test_a_run_that_was_half_entered_withdraws_the_one_before(tmp_path, monkeypatch):
    course = new_course(tmp_path / "course", "id\nann\n")
    first = answered("ann", "leaves = 7", "I counted.")
    hand_in(course, "ann", first)
    graded(course)
    mark_by_hand(course, "ann", 3)
    # Another program may save the notebook with other spacing.
    path = course / "autograded/ann/tiny/tiny.ipynb"
    before = json.loads(path.read_bytes())
    path.write_text(json.dumps(before, separators=(",", ":")))

    hand_in(course, "ann", answered("ann", "leaves = 8", "I counted."))
    with monkeypatch.context() as failing:
        failing.setattr(gradebook.nbformat, "writes", None)  # The scores are in the book by then.
        assert graded(course, status=1)["score"].tolist() == [""]
    del before["metadata"]["lnb"]["key"]
    assert json.loads(path.read_bytes()) == before

    hand_in(course, "ann", first)
    assert graded(course)["score"].tolist() == ["5.0"]


def test_the_command_leaves_no_worker_behind(tmp_path):
    """The other tests keep their workers, so this one calls the command as it stands."""
    course, before = new_course(tmp_path / "course", "id\nann\n"), set(active_children())
    hand_in(course, "ann", answered("ann"))
    assert main(["course", "grade", str(course)]) == 0
    assert read_marks(course)["score"].tolist() == ["5.0"]
    assert set(active_children()) <= before


def test_the_settings_are_not_read_again_for_each_notebook(tmp_path, monkeypatch):
    course = new_course(tmp_path / "course", "id\nann\n")
    config = create_autospec(Course.config, side_effect=Course.config)
    monkeypatch.setattr(Course, "config", config)
    graded(course)
    with_none = config.call_count
    hand_in(course, "ann", answered("ann"))
    graded(course)
    assert config.call_count == 2 * with_none


def saved_by(release, tmp_path):
    """A course folder as that release really left it."""
    saved = json.loads((HERE / "released" / f"course-{release}.json").read_bytes())
    course = tmp_path / "course"
    for name, text in saved["files"].items():
        (path := course / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        path.chmod(0o444 if name.startswith("autograded") else 0o644)
    with closing(sqlite3.connect(course / "gradebook.db")) as database:
        database.executescript("\n".join(saved["gradebook"]))
    return course


def test_a_course_made_by_0_3_0_keeps_its_marks_and_has_the_wrong_ones_put_right(tmp_path, capsys):
    course = saved_by("0.3.0", tmp_path)
    # 102's attempts were put in the wrong order, 104 copied 101, and 107 got a namesake's file.
    assert read_marks(course)["score"].tolist() == ["8.0", "2.0", "5.0", "0.0"]
    marks = graded(course)
    assert marks["score"].tolist() == ["8.0", "5.0", "0.0", "0.0"]
    assert re.findall(r"Grading: .*? \d/(\d)", capsys.readouterr().err)[-1] == "2"
    (course / re.search(r"may not be theirs. If not, move (\S+)", marks["note"]["107"])[1]).unlink()
    assert graded(course).loc["107", ["score", "note"]].tolist() == ["5.0", ""]


def test_a_course_made_by_0_2_0_carries_on_with_its_hand_marks(tmp_path):
    course = saved_by("0.2.0", tmp_path)
    # That release left an unrun copy when it was interrupted, and read 004217 as 4217.
    (unrun := course / "autograded/bo/tiny/tiny.ipynb").chmod(0o644)
    unrun.write_bytes((course / "release/tiny/tiny.ipynb").read_bytes())
    assert set_up(course, "id\n004217\n") == 0
    hand_in(course, "cy", answered("cy", "leaves = 8", "I counted them."))

    marks = graded(course).sort_index()
    assert marks["score"].to_dict() == {"4217": "", "ann": "8.0", "bo": "5.0", "cy": "8.0"}
    assert marks["name"].tolist() == ["Di Yew", "Ann Oak", "Bo Elm", "Cy Fir"]
    assert marks["note"][["ann", "bo"]].tolist() == ["", TO_MARK]
    assert "Look again" in marks["note"]["cy"]
    assert len(list(course.glob("versions/cy/tiny/*"))) == 2
    assert "Say how." in (course / "feedback/ann/tiny/tiny.html").read_text(encoding="utf-8")


def solved(course, student, signed):
    notebook = nbformat.read(course / "handouts" / student / "lsystems.ipynb", 4)
    source = nbformat.read(FOLDER / "source" / "lsystems" / "lsystems.ipynb", 4)
    for cell, model in zip(notebook.cells, source.cells, strict=True):
        if releases.label(cell).startswith("answer"):
            cell.source = model.source
        cell.source = cell.source.replace(f'STUDENT = "{student}"', f'STUDENT = "{signed}"')
    return notebook


def test_from_an_install_without_solutions_to_the_upload(tmp_path, monkeypatch, capsys):
    shipped = tmp_path / "lnb" / "notebooks" / "assignments"
    shipped.mkdir(parents=True)
    (shipped / "lsystems.ipynb").write_bytes((FOLDER / "lsystems.ipynb").read_bytes())
    monkeypatch.setattr(sources, "_PACKAGE", tmp_path / "lnb")
    monkeypatch.chdir(tmp_path)
    course, class_list = tmp_path / "course", tmp_path / "class.csv"
    class_list.write_text(
        "Student ID;Username;First name;Surname\n007;zoe;Zoë;Adeyemi\n8;bo;=1+1;\n9;cy;;\n",
        encoding="utf-8",
    )
    assert main(["course", "setup", "class.csv", "course"]) == 0
    handout, wanted = (
        [cell.source for cell in nbformat.read(path, 4).cells]
        for path in (course / "handouts/007/lsystems.ipynb", shipped / "lsystems.ipynb")
    )
    assert handout == [text.replace('"guest"', '"007"') for text in wanted]

    name = "Week 2_{}_attempt_2026-01-05-10-00-00_{}.ipynb".format
    files = {
        name("zoe", "lsystems (1)"): solved(course, "007", signed="ZOE"),
        name("bo", "lsystems"): solved(course, "007", signed="007"),
        name("cy", "lsystems"): (FOLDER / "aster.ipynb").read_bytes(),
    }
    marks = graded(course, zipped(tmp_path / "week 2.zip", files), status=1)
    assert marks["score"].to_dict() == {"007": "10.0", "8": "0.0", "9": ""}
    assert "it says '007', and was handed in by '8'" in marks["note"]["8"]
    assert "holds the assignment aster, and not lsystems" in marks["note"]["9"]
    assert "9, lsystems: Week 2_cy" in capsys.readouterr().out
    upload = (course / "upload.csv").read_text(encoding="utf-8-sig").splitlines()
    assert upload[1:] == ["007,zoe,Zoë,Adeyemi,10.0", "8,bo,'=1+1,,0.0"]

    sources.add_sources(Course(course), FOLDER / "source")
    assert "Rubric" in (course / "source/lsystems/lsystems.ipynb").read_text(encoding="utf-8")


def test_in_grading_the_variant_is_the_submissions(tmp_path, monkeypatch):
    own = lnb.assignment("lsystems", "s1234").given
    (tmp_path / "autograded" / "s1234" / "lsystems").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "autograded" / "s1234" / "lsystems")
    assert lnb.assignment("lsystems", "guest").given != own
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert lnb.assignment("lsystems", "guest").given == own


def test_in_grading_an_explorer_is_made_only_if_code_uses_it(monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    explorer = lnb.explore(aster := lnb.Aster(time=3))
    assert explorer.children == ()
    assert explorer.model is aster


def test_grading_needs_a_course_to_itself(tmp_path, capsys):
    assert main(["course", "grade", str(tmp_path)]) == 2
    assert "is not a course" in capsys.readouterr().err
    course = new_course(tmp_path / "course", "id\nann\n")
    with Course(course).locked():
        assert main(["course", "grade", str(course)]) == 2
    assert "Another `lnb course` is at work" in capsys.readouterr().err
