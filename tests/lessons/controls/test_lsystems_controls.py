"""Each reason that the L-systems lesson and its assignment give, with its cause taken away."""

import numpy as np
import pytest

import lnb
from tests.lessons.reader import Lesson, assignment

LESSON, ANSWERS = Lesson("02_lsystems.ipynb"), assignment("lsystems")
SIGNAL = lnb.LSystem.preset("signal").rules


def flowers(rules=SIGNAL, time=80, **defines):
    return lnb.LSystem(rules, defines=defines, time=time).word.count("K")


def test_a_tree_doubles_only_while_each_apex_makes_two():
    LESSON.says("The rule turns one apex into two")
    tree = lnb.LSystem.preset("tree")
    unbranched = tree.with_changes(rules=tree.rules.replace("A(SIDE*l, 0.55*w)", ""))
    added = [np.diff([len(plant.at(t).word) for t in (8, 9, 10)]) for plant in (tree, unbranched)]
    assert [last / first for first, last in added] == [2, 1]


def test_the_crown_spreads_by_longer_side_branches_and_not_by_equal_ones():
    LESSON.says("so the height stays", "with both at 0.68, the tree is small, and taller than")

    def size(**defines):
        mesh = lnb.LSystem.preset("tree", defines=defines).appearance.mesh()
        across, up, deep = np.ptp(mesh.vertices, axis=0)
        return max(across, deep), up

    assert size(SIDE=0.86)[1] == pytest.approx(size()[1])
    width, height = size(SIDE=0.68, ONWARD=0.68)
    assert width < height < size()[1]


def test_an_apex_escapes_whenever_it_is_as_fast_as_the_signal():
    LESSON.says("moves away as fast as the signal follows, so it is never caught")
    slow = SIGNAL.replace("r > s -->", "r > s && step % 2 == 0 -->")
    assert flowers(PLASTOCHRON=1) == flowers(slow, PLASTOCHRON=2) == 0
    assert flowers(slow, PLASTOCHRON=4) > 0


def test_each_word_is_the_last_two_only_if_a_young_cell_waits_one_step():
    LESSON.says("its `B` two steps late. So each word is the last two, joined")

    def joins(rules):
        words = [str(lnb.LSystem(f"Axiom: A\nA --> AB\n{rules}", time=t).word) for t in range(8)]
        return all(words[t] == words[t - 1] + words[t - 2] for t in range(2, 8))

    assert joins("B --> A")
    assert not joins("B --> C\nC --> A")


def test_without_its_fork_the_signal_takes_five_steps():
    LESSON.says("It takes 3 steps, not five")
    stem = lnb.LSystem("Axiom: SIIIII\nS < I --> S")
    assert [stem.at(time).word.count("I") for time in (3, 4, 5)] == [2, 1, 0]


def test_flowers_rise_exponentially_once_side_branches_branch():
    ANSWERS.says("because side branches do not branch again", "It ends at 14 flowers")
    assert [flowers(RELEASE=step) for step in (1, 3, 5, 13, 15, 21)] == [1, 3, 5, 13, 14, 14]
    branching = SIGNAL.replace("v > 0.6", "v > 0")
    assert [flowers(branching, time=20, RELEASE=step) for step in (1, 3, 5)] == [1, 4, 16]


def test_a_signal_that_sees_the_new_word_crosses_the_plant_at_once():
    ANSWERS.says("The signal would run to every tip in a single step")
    assert str(lnb.LSystem("Axiom: SI[II]II\nS << I --> S", time=1).word) == "SS[SS]SS"
