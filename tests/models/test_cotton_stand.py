"""Cotton among neighbours."""

from functools import cache

import pytest

import lnb
from lnb import Cotton


@cache
def stand(density):
    return Cotton(density=density)


def vegetative_length(plant):
    return plant.branches.query("kind == 'vegetative'")["length_cm"].sum()


def test_distant_neighbours_change_nothing():
    assert "?E" not in str(stand(0).word)
    assert stand(0.001).harvest == stand(0).harvest


def test_denser_stands_give_less_to_a_plant_and_level_off():
    densities = 1, 4, 10, 20
    harvests = [stand(density).harvest for density in densities]
    lengths = [vegetative_length(stand(density)) for density in densities]
    assert harvests == sorted(harvests, reverse=True)
    assert lengths == sorted(lengths, reverse=True)
    assert lengths[2] < 0.5 * vegetative_length(stand(0))
    sparse, middling, dense, densest = (d * h for d, h in zip(densities, harvests, strict=True))
    assert 2 * sparse < middling < dense
    assert densest == pytest.approx(dense, rel=0.15)


def test_carbon_is_still_conserved():
    carbon = stand(10).carbon
    assert (carbon["produced"] - carbon[["used", "stored", "lost"]].sum(axis=1)).abs().max() < 1e-9


def test_the_tables_and_a_cut_work_in_a_stand():
    plant = Cotton(density=4, time=70)
    assert plant.appears((10, 0)) == Cotton().appears((10, 0))
    leaves = plant.word.count("L")
    plant.cut(10, day=70)
    assert plant.word.count("L") == leaves - 1


def test_rules_without_a_sensor_say_so():
    rules = Cotton().rules.replace("?E", "Q")
    assert Cotton(rules=rules, time=30).word == Cotton(time=30).word
    with pytest.raises(lnb.LnbError, match=r"density: these rules have no \?E"):
        Cotton(rules=rules, density=5)


def test_the_quick_light_gives_the_yield_of_the_full_one_which_saved_stands_keep():
    rules = Cotton().rules.replace("#define QUICK_LIGHT_UP_TO 14", "")
    full = Cotton(density=8, rules=rules)
    assert full.at(110).harvest == pytest.approx(44.73234960366422, rel=1e-6)  # from lnb 0.2.0
    assert stand(8).harvest == pytest.approx(full.harvest, rel=0.02)
    assert stand(8).harvest != full.harvest
