import numpy as np
import pytest

import lnb
from lnb import Aster


@pytest.mark.parametrize(
    ("k", "time", "units", "counts", "flowers"),
    [
        (0.5, 5, 8, (2,), 0),
        (0.5, 15, 39, (7, 4), 0),
        (0.5, 25, 173, (12, 35, 4), 0),
        (0.5, 35, 863, (17, 106, 128, 4), 0),
        (0.5, 40, 1401, (17, 106, 128, 4), 8),
        (0.5, 45, 1669, (17, 106, 128, 4), 40),
        (1, 45, 9986, (34, 334, 947, 351), 295),
    ],
)
def test_the_counts_of_an_independent_program(k, time, units, counts, flowers):
    aster = Aster(main_k=k, time=time)
    assert (len(aster.units), aster.branch_counts) == (units, counts)
    assert (aster.apices["stage"] >= 4).sum() == flowers


def test_the_main_apex_at_ten_is_not_made_a_fruit_by_rounding():
    main = Aster().apices.iloc[-1]
    assert (main["stage"], main["state"]) == (pytest.approx(10), "flower")


def test_a_grown_internode_follows_the_growth_formula():
    factors = [1 + t - 0.15 * t**2 for t in range(7)]
    assert Aster().units["LONG"].iloc[0] == pytest.approx(0.9 * np.prod(factors))


def test_variation_is_seeded_and_a_bare_stretch_only_adds_height():
    one, same, other = (Aster(variation=0.1, seed=seed).word for seed in (1, 1, 2))
    assert one == same != other
    plain, bare = Aster(style="diagram"), Aster(style="diagram", bare_internodes=15)
    assert bare.word == plain.word
    assert bare.appearance.frame[1, 1] - plain.appearance.frame[1, 1] == pytest.approx(600, abs=1)


def test_edited_rules_take_effect():
    by_age = Aster(rules=Aster().rules.replace("F*K/10", "20*K/10"), time=40)
    assert by_age.branches["stage"].idxmax() == 16
    with pytest.raises(lnb.LnbError, match="must always have the same number of parameters"):
        Aster(rules="Axiom: U(1)")


def test_a_very_late_switch_gets_a_message():
    with pytest.raises(lnb.LnbError, match="plant_modules"):
        len(Aster(switch=200, time=200).word)
