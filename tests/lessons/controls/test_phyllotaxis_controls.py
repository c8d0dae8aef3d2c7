"""Each explanation of the first lesson, against the control that would show it wrong."""

import numpy as np
import pytest

import lnb
from tests.lessons.reader import Lesson

LESSON = Lesson("01_phyllotaxis.ipynb")
MATCHED = lnb.Phyllotaxis.preset("matched")


def test_the_cylinders_fibonacci_numbers_are_planted():
    LESSON.says("The five orange squares", "The inhibitor only keeps that up")
    planted = [MATCHED.with_changes(leaf_level=level).leaves["inserted"].sum() for level in (3, 45)]
    assert planted == [3 + 5, 2 + 3]
    alone = MATCHED.with_changes(leaf_level=3, start="given", inserted=[(0, 2, 1)], noise=0.002)
    families = [alone.with_changes(seed=seed).pattern for seed in range(20)]
    assert sum(each.regular and each.family == "(3,5)" for each in families) < 3


def test_it_is_the_ratio_of_level_to_threshold_that_sets_the_reach():
    LESSON.says("it is their ratio that sets a leaf's reach")
    changes = [{}, {"leaf_level": 90, "threshold": 0.46}, {"leaf_level": 90}, {"threshold": 0.46}]
    usual, both, level, threshold = (MATCHED.with_changes(**c).pattern.radius for c in changes)
    assert threshold < usual == both < level


def test_growth_leaves_the_pattern_alone_only_while_it_is_slow():
    LESSON.says("at an interval of 10, the pattern does change")
    families = [MATCHED.with_changes(growth_interval=g).pattern.family for g in (140, 70, 10)]
    assert families[0] == families[1] != families[2]


def test_packing_alone_does_not_give_the_golden_angle():
    LESSON.says("the angle settles at 99.5°")
    assert lnb.lattice.triple_point(47, 76)[0] == pytest.approx(99.5, abs=0.05)


def test_a_new_family_of_spirals_is_the_diagonal_of_the_two_old_ones():
    LESSON.says("runs along the diagonal of the two old ones, so its number is their sum")
    head = lnb.Meristem()

    def passed_over(time):
        """How many leaves older a young leaf's two neighbours are."""
        young = np.arange(time - 30, time)
        return sorted(round(np.mean(young - side.older[young])) for side in head.run.links)

    (fewer, more), later = passed_over(500), passed_over(1200)
    assert later == [more, fewer + more]
