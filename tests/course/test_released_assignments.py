"""The model answers of every release, with the calls that its notebooks make."""

import json

import pytest

import lnb
from tests.course.courses import HERE

ANSWERS = {
    f"{name} of {path.stem.removeprefix('answers-')}": cells
    for path in sorted(HERE.glob("released/answers-*.json"))
    for name, cells in json.loads(path.read_bytes()).items()
}
SIX = [(node, 1) for node in range(9, 15)]


@pytest.mark.parametrize("assignment", ANSWERS)
def test_a_released_model_answer_still_passes(assignment, capsys):
    names = {"STUDENT": "s1234"}
    for cell in ANSWERS[assignment]:
        exec(cell, names)
    assert capsys.readouterr().out.count("is right") == 3


def test_six_leaves_can_cost_five_percent_of_todays_plant_on_the_last_day():
    leaves = [(node, position) for node in (15, 16) for position in range(3)]
    eaten = lnb.Cotton(defoliation=[(91, *leaf) for leaf in leaves])
    assert eaten.harvest <= 0.95 * lnb.Cotton().harvest


def test_in_grading_six_leaves_count_only_where_the_notebook_allows_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    task, notebook = lnb.assignment("cotton", "s1234"), tmp_path / "cotton.ipynb"
    notebook.write_text("An insect lands on day `DAY`, and eats two leaves")
    with pytest.raises(AssertionError, match="Give 1 to 2 pairs"):
        task.check(3, SIX)
    notebook.write_text("An insect eats up to six leaves on day `DAY`.")
    task.check(3, SIX)
    with pytest.raises(AssertionError, match="of the yield, not 5%"):
        task.check(3, [(1, 0), (2, 0), (3, 0)])
