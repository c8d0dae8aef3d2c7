import json
import re

import nbformat
import pytest
from matplotlib import pyplot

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
    assert not re.search("SOLUTION|Model answer|Rubric", text)
    assert "image/png" in text
    assert len(text) < 1_500_000


def solve(source, student):
    """Run a source's solutions and their checks."""
    names = {"STUDENT": student}
    for cell in nbformat.read(source, 4).cells:
        if cell.cell_type == "code" and "nbgrader" in cell.metadata:
            exec(cell.source, names)
    return names


@each_source
def test_the_solutions_pass_and_the_model_experiment_runs(source, capsys):
    names = solve(source, "Zoë" if len(source.stem) % 2 else 20260117)
    assert capsys.readouterr().out.count("is right") == 3
    assert set(names["runs"]["error"]) == {""}
    assert pyplot.gca().has_data()
    pyplot.close("all")


@each_source
def test_each_written_answer_has_points_and_a_rubric_that_adds_up_to_them(source):
    marked = {
        cell.metadata.nbgrader.grade_id: cell
        for cell in nbformat.read(source, 4).cells
        if cell.metadata.get("nbgrader", {}).get("grade")
    }
    assert sum(cell.metadata.nbgrader.points for cell in marked.values()) == 20
    for id in ("predict", "experiment", "argument", "explain"):
        rubric = re.findall(r"(?m)^[-#] (\d) points?:", marked[id].source)
        assert sum(map(int, rubric)) == marked[id].metadata.nbgrader.points > 0


def test_the_model_predictions_are_what_the_models_give():
    wide = lnb.Phyllotaxis.preset("matched", width=54).pattern
    assert (wide.family, round(wide.divergence)) == ("(3,5)", 140)
    before, first = (lnb.Aster(shrink=0.75, time=t).branches.query("stage >= 4") for t in (37, 38))
    assert (len(before), first.set_index("branch")["stage"].idxmax()) == (0, 8)
    assert lnb.Branching(time=30).symbols == 3638
    cotton = lnb.Cotton(branch_share=0.45)
    assert (cotton.branch(10)["nodes"], round(cotton.harvest)) == (3, 140)
    yields = [density * lnb.Cotton(density=density).harvest for density in (4, 12)]
    assert yields == pytest.approx([475, 700], rel=0.04)
    assert len(lnb.Arabidopsis(flower_plastochron=6).open_flowers) == 9


PREDICTED = {
    "arabidopsis": ({"flower_plastochron": 6}, "439 hours.*8 flowers opened, 1 starting"),
    "aster": ({"shrink": 0.75, "time": 38}, "first flower ringed on branch 8"),
    "branching": ({"time": 30}, "3,638 symbols"),
    "cotton": ({"branch_share": 0.45}, "3 nodes.*harvest 139.6 g"),
    "light": ({"density": 12}, "harvest 60.1 g.*721 g/m²"),
    "lsystems": ({"time": 4}, "81 modules"),
    "phyllotaxis": ({"width": 54}, r"\(3,5\) spiral, 140"),
}


@each_source
def test_the_explorer_under_a_prediction_has_its_controls_and_shows_the_result(source):
    cells = nbformat.read(source, 4).cells
    at = next(at for at, cell in enumerate(cells) if cell.source.startswith("## Predict"))
    *setup, last = cells[at + 1].source.splitlines()
    changes, heading = PREDICTED[source.stem]
    assert f"controls={json.dumps(list(changes))}" in last
    names = {"lnb": lnb}
    exec("\n".join(setup), names)
    explorer = eval(last, names)
    explorer.change(**changes)
    assert re.search(heading, str(explorer.words()))
    explorer.close()


def test_no_guess_dates_the_asters_switch(capsys):
    variant = lnb.assignment("aster", "guest")
    guesses = [lambda *_, switch=switch: switch for switch in range(14, 48, 3)]
    for guess in [*guesses, lambda branches, main_k: 2 * len(branches)]:
        with pytest.raises(AssertionError, match=r"is too (early|late)"):
            variant.check(1, guess)
    # A copy of the earlier notebook gives the mystery's switch as a number.
    mystery = variant.given["mystery"]
    variant.check(
        1, next(s for s in range(46) if lnb.Aster(switch=s, time=46).branches.equals(mystery))
    )
    assert "right" in capsys.readouterr().out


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
