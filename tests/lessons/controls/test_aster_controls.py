"""Each reason that the Aster lesson and its assignment give, with its cause taken away."""

import numpy as np
import pytest

import lnb
from tests.lessons.reader import Lesson, assignment

LESSON, ANSWERS = Lesson("03_aster.ipynb"), assignment("aster")
RULES = lnb.Aster().rules
ONE_PACE = RULES.replace("k*BOOST*B/a", "k")


def leader(**values):
    """The first-order branch that is nearest to flowering, soon after the switch."""
    plant = lnb.Aster(**values)
    return plant.at(plant.switch + 2).branches.set_index("branch")["stage"].idxmax()


def test_without_either_gradient_flowering_starts_at_an_end():
    LESSON.says("two gradients that run opposite ways")
    ageless = RULES.replace("F*K/10", "K")
    assert [leader(switch=20, rules=each) for each in (ONE_PACE, RULES, ageless)] == [1, 6, 9]
    assert len(lnb.Aster(switch=20).branches) == 9


def test_flowering_from_the_middle_survives_random_variation():
    LESSON.says("The garden plant also began in the middle")
    assert all(6 <= leader(variation=0.08, seed=seed) <= 12 for seed in range(20))


def test_an_early_autumn_costs_flowers_however_long_it_lasts():
    LESSON.says("No bud sprouts after the switch", "it costs seed")
    early, usual = lnb.Aster(switch=25, time=120), lnb.Aster(time=60)
    assert early.branch_counts == early.at(25).branch_counts
    assert len(early.apices) < (usual.apices["stage"] >= 4).sum()


def test_a_branch_must_outrun_its_mother_by_far_to_flower_first():
    LESSON.says("now no branch is faster", "Even at a boost of 1.5, the main apex is first")
    even, faster = (lnb.Aster(boost=boost, time=40) for boost in (1, 1.5))
    assert even.branches["K"].max() < even.main_k < faster.branches["K"].max()
    assert faster.apices.query("stage >= 4")["branch"].tolist() == [0]


def test_a_stem_that_never_lengthens_does_not_stop_the_lowest_branch():
    LESSON.says("a tiny stem that has since grown far longer")
    rigid = RULES.replace("L + L*(t - 0.15*t^2)", "L")
    paces = [lnb.Aster(rules=each, time=20).branches["K"].iloc[0] for each in (RULES, rigid)]
    assert paces[0] < 0.01
    assert paces[1] > 0.5


def test_taper_acts_on_flowering_only_through_the_pace():
    ANSWERS.says("Branches are held back less")
    usual, tapered = (lnb.Aster(shrink=each, time=35).branches["K"] for each in (0.9, 0.75))
    assert (tapered > usual).all()
    usual, tapered = (
        lnb.Aster(shrink=each, rules=ONE_PACE, switch=20, time=24).branches["stage"]
        for each in (0.9, 0.75)
    )
    assert tapered.tolist() == pytest.approx(usual.tolist())


def test_the_leader_drifts_down_only_because_pace_levels_off():
    ANSWERS.says("from 0.58 of the way up", "to 0.45 at 45", "Pace levels off along the stem")
    assert (leader(switch=25) / 12, leader(switch=45) / 22) == pytest.approx((0.58, 0.45), abs=0.01)
    for count in (12, 22):
        paces = np.arange(1, count + 1)  # These rise up the stem without levelling off.
        ages = paces * (count - paces)
        assert paces[np.argmax(ages * paces)] / count == pytest.approx(2 / 3, abs=0.02)


def test_a_faster_plant_seems_to_have_switched_later():
    ANSWERS.says("a plant that grew faster would seem to have switched later")
    fast, late = lnb.Aster(main_k=0.5, switch=20), lnb.Aster(main_k=0.25, switch=40)
    assert len(fast.branches) == len(late.branches)
