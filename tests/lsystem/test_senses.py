"""Open L-systems: ?E is answered between steps."""

import numpy as np
import pytest

import lnb
from lnb import LSystem

ROOF = "\nhomomorphism\nS(x) --> [&(90) f(-x/2) +(90) f(-x/2) {f(x) -(90) f(x) -(90) f(x)}]"


def answers(rules, time=0, **values):
    return LSystem(rules, time=time, **values).word.parameters("?E")


def test_a_sensor_reads_the_leaf_after_it():
    found = answers("sense: light(0, 90)\nAxiom: ?E(0) S(2) f ?E(0) S(1)" + ROOF)
    assert found.ravel() == pytest.approx([0.75, 1], abs=0.01)


def test_a_bare_sensor_reads_the_light_at_its_place():
    found = answers("sense: light\nAxiom: ?E(0) f S(2) f ?E(0)" + ROOF)
    # A square roof, as wide as twice its height, hides 62% of the standard overcast sky.
    assert found.ravel() == pytest.approx([0.38, 1], abs=0.05)


def test_a_stem_does_not_shade_the_sensor_at_its_tip():
    assert answers("sense: light\nAxiom: !(1) F(3) ?E(0)").item() == pytest.approx(1)


def test_the_brightest_direction_leads_out_from_under_a_roof():
    (found,) = answers("sense: light\nAxiom: ?E(0,0,0,0) @M(-2,1,0) S(4)" + ROOF)
    assert found[1] > 0.4
    assert np.linalg.norm(found[1:]) == pytest.approx(1)


def test_the_nearest_neighbour():
    found = answers("sense: neighbour\nAxiom: ?E(0,0,0,0) f(3) ?E(0) -(90) f(4) ?E(0,0,0,0,7)")
    assert np.nan_to_num(found).round(6).tolist() == [
        [3, 0, 1, 0, 0],
        [3, 0, 0, 0, 0],
        [4, -1, 0, 0, 7],
    ]
    assert answers("sense: neighbour\nAxiom: ?E(0)").item() == 1e9


def test_two_tips_stop_before_they_meet():
    rules = """
    sense: neighbour
    Axiom: [-(90) ?E(0)] [@M(10,0,0) +(90) ?E(0)]
    ?E(gap) : gap > 3 --> F ?E(0)
    """
    assert LSystem(rules, time=20).word.count("F") == 8


def test_a_python_function_gets_arrays_even_where_the_drawing_replaces_the_sensor():
    seen = []

    def wind(positions, headings, parameters):
        seen.append((positions.round(6).tolist(), headings.round(6).tolist(), parameters.tolist()))
        return parameters[:, 0] + positions[:, 1]

    rules = "Axiom: I ?E(1, 5) -(90) I ?E(2, 6)\nhomomorphism\nI --> F(2)\n?E(x, y) --> @O(x)"
    assert answers(rules, 1, functions={"?E": wind}).tolist() == [[5, 5], [6, 6]]
    assert seen[0] == ([[0, 2, 0], [2, 2, 0]], [[0, 1, 0], [1, 0, 0]], [[1, 5], [2, 6]])


@pytest.mark.parametrize(
    ("function", "problem"),
    [
        (lambda *_: [1, 2, 3], r"shape \(2,\) or \(2, 1\).* It gave the shape \(3,\)"),
        (lambda *_: np.ones((2, 2)), r"It gave the shape \(2, 2\)"),
        (lambda *_: 1, r"It gave the shape \(\)"),
        (lambda *_: None, "It gave None"),
        (lambda *_: [[1], [1, 2]], "It gave"),
        (lambda *_: [1, np.nan], "not a number"),
        (lambda positions: 0, "positions, headings and parameters raised TypeError"),
        ("2 * x", "takes a Python function"),
    ],
)
def test_a_wrong_function(function, problem):
    with pytest.raises(lnb.LnbError, match=problem):
        answers("Axiom: ?E(0) F ?E(0)", functions={"?E": function})


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("sense: smell", "light or neighbour"),
        ("sense: light(0, -10)", "above the horizon"),
        ("sense: light(45)", "an azimuth and an elevation"),
    ],
)
def test_a_wrong_sense(line, problem):
    with pytest.raises(lnb.LnbError, match=problem):
        LSystem(f"{line}\nAxiom: ?E(0)")


def test_half_of_an_open_system_gets_a_note():
    assert "Nothing answers ?E" in LSystem("Axiom: F ?E(0)").notes[0]
    assert "No module hears" in LSystem("sense: light\nAxiom: F").notes[0]


def test_a_built_in_sense_is_saved_and_a_function_is_refused(tmp_path):
    tree = LSystem.preset("shade", time=8)
    lnb.save(tree, tmp_path / "tree.json")
    assert lnb.load(tmp_path / "tree.json").word == tree.word
    with pytest.raises(lnb.LnbError, match="cannot be saved"):
        lnb.save(tree.with_changes(functions={"?E": lambda *_: 0}), tmp_path / "own.json")


def test_the_shaded_tree_sheds_its_darkest_tips():
    def tips(**defines):
        return LSystem.preset("shade", time=11, defines=defines).word.parameters("?E")[:, 0]

    shedding, keeping = tips(), tips(DIES=0)
    assert len(shedding) < 0.9 * len(keeping)
    assert (shedding < 0.2).mean() < (keeping < 0.2).mean()


def test_two_trees_grow_apart():
    def middles(apart):
        trees = LSystem.preset("neighbours", time=10, defines={"APART": apart})
        mesh, tips = trees.appearance.mesh(), trees.word.positions("A")
        colours, across = trees.word.parameters("A")[:, 1], mesh.vertices[mesh.faces[:, 0], 0]
        left, right = (across[np.isin(mesh.owners, tips[colours == c])].mean() for c in (1, 5))
        return right - left - apart

    assert middles(5) > middles(60) + 1


def test_sensors_in_one_place_are_each_others_neighbours():
    plant = lnb.LSystem("sense: neighbour\nAxiom: ?E(9) ?E(9) ?E(9) f(2) ?E(9) f(5) ?E(9)", time=0)
    assert plant.word.parameters("?E")[:, 0].tolist() == pytest.approx([0, 0, 0, 2, 5])
