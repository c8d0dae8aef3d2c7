"""Each reason that the lesson on one's own plant gives, with its cause taken away."""

import re

import numpy as np
import pytest

from lnb import LSystem
from tests.lessons.reader import Lesson

LESSON = Lesson("09_your_own_plant.ipynb")
RULES = LESSON.rules()


def test_each_stage_is_short_sound_and_agrees_with_its_sum_by_hand():
    assert len(RULES) == 5
    for rules in RULES.values():
        assert len(rules.splitlines()) < 25
        assert LSystem(rules).notes == []
    checks = re.findall(r"(?:By hand|The model|Spent and saved|Made): ([\d.]+)", LESSON.printed)
    assert len(checks) == 12
    assert checks[::2] == checks[1::2]


def test_the_shoot_levels_off_only_because_it_fades():
    LESSON.says("The total length is 20", "With `FADE` at 1 it would be 120")
    lengths = [LSystem(RULES["shoot"], time=60, FADE=x).organs["length"].sum() for x in (0.9, 1)]
    assert lengths == pytest.approx([20, 120], abs=0.05)


def test_at_every_fork_the_cross_sections_add_up():
    stems = LSystem(RULES["tree"]).organs.query("name == 'Internode'")
    above = (stems["width"] ** 2).groupby(stems["parent"]).sum().drop(-1)
    assert len(above) == 16
    assert above.tolist() == pytest.approx((stems["width"][above.index] ** 2).tolist())


def test_better_leaves_compound_and_shade_holds_them_back():
    def leaves(old="", new=""):
        rules = RULES["fed"].replace(old, new)
        return [LSystem(rules, YIELD=x).word.count("Leaf") for x in (0.1, 0.2)]

    LESSON.says("has 15 leaves", "It has 90 leaves", "from 5 leaves to 10", "there would be 301")
    assert leaves() == [15, 90]
    assert leaves("sum(Leaf.area * Leaf.light)", "3") == [5, 10]
    assert leaves("sense: light")[1] == 301


def test_the_check_of_the_sugar_holds_where_leaves_have_fallen():
    left, made = map(int, re.search(r"(\d+) leaves are left of (\d+)", LESSON.printed).groups())
    assert 0 < left < made


@pytest.mark.parametrize(("time", "best", "seeds"), [(30, 0.5, 5), (10, 1, 20)])
def test_keeping_some_sugar_pays_only_in_a_long_season(time, best, seeds):
    LESSON.says("Half does", "With only ten steps to grow in", "giving everything is best")
    for seed in range(seeds):
        plants = [LSystem(RULES["rooted"], time=time, seed=seed, BELOW=x) for x in (0.2, 0.5, 1)]
        lengths = [plant.word.parameters("Root").sum() for plant in plants]
        assert (0.2, 0.5, 1)[np.argmax(lengths)] == best
        assert plants[-1].word.count("Leaf") == 1


def test_the_errors_of_the_fit_have_a_pattern():
    LESSON.says("too few nodes early, and too many late", "It is closer than the mean")
    ours, guess = (np.array(x.split(), float) for x in re.findall(r": \[(.*?)\]", LESSON.printed))
    assert ours[0] < 0 < ours[-1]
    assert np.abs(ours).mean() < np.abs(guess).mean()
