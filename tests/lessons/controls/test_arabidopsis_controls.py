"""Each reason that the Arabidopsis lesson and its assignment give, with its cause taken away."""

import numpy as np
import pandas as pd
import pytest

import lnb
from tests.lessons.reader import Lesson, assignment

LESSON, ANSWERS = Lesson("06_arabidopsis.ipynb"), assignment("arabidopsis")


def first_flower(**values):
    return lnb.Arabidopsis(**values).plan.OPENING


def test_the_stem_owes_nothing_to_the_leaves():
    LESSON.says("with tiny leaves, its stem is just as tall", "internodes never lengthen")
    plant = lnb.Arabidopsis()
    tiny = plant.with_changes(growth=[(f"m{n}", "leaf", 0.01, 0.03, 100) for n in range(11)])
    assert tiny.stem_length == pytest.approx(plant.stem_length)
    assert not plant.plan.internode[0, :9, 0].any()


@pytest.mark.parametrize("plastochron", [20, 27.9, 40])
def test_each_further_leaf_costs_one_plastochron_whatever_that_is(plastochron):
    LESSON.says("or four plastochrons", "only if the plastochron is the same")
    ANSWERS.says("each further leaf costs one plastochron")
    usual, late = (first_flower(leaf_number=n, plastochron=plastochron) for n in (11, 15))
    assert late - usual == pytest.approx(4 * plastochron)


def test_the_first_flower_waits_only_for_the_leaves():
    ANSWERS.says("since it waits only for the leaves")
    assert first_flower(flower_plastochron=6) == first_flower() != first_flower(plastochron=20)


def test_the_large_leaf_goes_on_doubling_for_longer():
    LESSON.says("For longer", "this fit only gets back what went in")
    leaves = lnb.Arabidopsis().measure(range(100, 400, 10)).query("organ == 'leaf'")
    doubling = leaves.query("width_mm > 1 and metamer in ['m2', 'm8']")
    half_grown = doubling["metamer"].map({"m2": 4, "m8": 11.5})
    hours = 10 * doubling[doubling["width_mm"] < half_grown].groupby("metamer").size()
    assert hours["m8"] - hours["m2"] == pytest.approx(np.log(22 / 7) / 0.03, abs=10)


def early_fits(every, noise, seeds):
    """Fits of two leaves of the lesson's file, measured afresh up to 300 hours."""
    record = lnb.Arabidopsis(plastochron=24).measure(range(120, 301, every))
    record = record.query("organ == 'leaf' and metamer in ['m2', 'm7'] and width_mm > 0.625")
    table = pd.concat(record.assign(seed=seed) for seed in range(seeds))
    table["width_mm"] *= np.random.default_rng(0).normal(1, noise, len(table))
    fits = lnb.fit_growth(table, "time", "width_mm", ["metamer", "seed"])
    final = fits["metamer"].map({"m2": 8, "m7": 20})
    error = (fits["A"] - final).abs()
    return fits.assign(error=error / final, covered=error < 2 * fits["A_se"]).groupby("metamer")


@pytest.mark.filterwarnings("ignore:.*could not be fitted")
def test_noise_hides_the_final_width_of_a_young_leaf():
    LESSON.says("a little noise hides it", "With so few points, even the error is a poor guess")
    assert early_fits(every=24, noise=0, seeds=1)["error"].max().max() < 0.001
    few, many = (early_fits(every, noise=0.03, seeds=40) for every in (24, 4))
    errors = few["error"].median()
    assert errors["m2"] < 0.04
    assert errors["m7"] > 0.15
    # Two standard errors should cover the truth 95% of the time.
    assert few["covered"].mean()["m7"] < 0.7 < many["covered"].mean()["m7"]


def test_cottons_nodes_follow_from_its_carbon():
    ANSWERS.says("it emerges from carbon")
    plants = (lnb.Cotton(photosynthesis=each) for each in (0.0013, 0.00165, 0.0025))
    assert [plant.branch(10)["nodes"] for plant in plants] == [3, 4, 5]
