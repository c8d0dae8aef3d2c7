from pathlib import Path

import numpy as np
import pytest

import lnb

SAVED = Path(__file__).parents[1] / "io" / "saved_v1" / "Cotton.json"


@pytest.fixture
def explorer():
    explorer = lnb.explore(lnb.Cotton.preset("ms"))
    yield explorer
    explorer.close()


def test_a_later_cut_costs_fewer_nodes_and_says_when_it_costs_none(explorer):
    counts = []
    for day in range(52, 100, 4):
        explorer.day.slider.value = day
        counts.append(explorer.model.branch(10)["nodes"])
    assert counts == sorted(counts)
    assert (counts[0], counts[-1]) == (2, 4)
    assert "costs no node" in explorer.message.value


def test_the_share_cuts_what_defoliate_does_and_follows_the_day(explorer):
    before = explorer.model.defoliation
    for percent in (20, 50):
        explorer.share.slider.value = percent
    explorer.day.slider.value = 85
    plant = lnb.Cotton()
    plant.defoliate(0.5, day=85)
    assert explorer.model.defoliation == plant.defoliation
    explorer.undo.click()
    assert explorer.model.defoliation == before
    assert explorer.share.slider.value == 0


def test_a_click_cuts_a_leaf_of_a_side_branch(explorer):
    plant = explorer.model
    plant.time = 80
    on_a_side = np.flatnonzero(plant.word.parameters("L")[:, 5])[0]
    _, node, position, _, _, side = plant.word.parameters("L")[on_a_side]
    leaves = plant.word.count("L")
    explorer.scene._on_pick(int(plant.word.positions("L")[on_a_side]))
    assert plant.defoliation[-1] == (80, node, position, side)
    assert plant.word.count("L") == leaves - 1
    assert "side branch" in explorer.selection.value


def test_a_version_1_plant_can_be_explored():
    explorer = lnb.explore(lnb.load(SAVED))
    explorer.share.slider.value = 50
    assert explorer.model.harvest < explorer.control.harvest
    assert "lnb-error" not in explorer.message.value
    explorer.close()


def test_a_stand_says_that_it_is_growing_and_waits_for_a_slider_to_be_let_go():
    explorer, said = lnb.explore(lnb.Cotton(time=30)), []
    explorer.message.observe(lambda change: said.append(change["new"]), "value")
    density, time = (explorer.controls[name].slider for name in ("density", "time"))
    assert (density.continuous_update, explorer.day.slider.continuous_update) == (False, True)
    density.value = 4
    time.value = 31
    assert ["Growing the stand" in text for text in said] == [True, False]
    assert (time.continuous_update, explorer.day.slider.continuous_update) == (True, False)
    density.value = 0
    assert explorer.day.slider.continuous_update
    explorer.close()


def test_a_control_that_must_regrow_waits_for_the_slider_and_says_so():
    explorer = lnb.explore(cotton := lnb.Cotton.preset("ms"))
    explorer.controls["branch_share"].slider.value = 0.5
    treated, control = (
        f"{cotton.with_changes(**changes).harvest:.1f} g" for changes in ({}, {"defoliation": ()})
    )
    assert f"{treated} treated. The pale control follows" in explorer.headline.value
    explorer.finish()
    assert f"{control} on the control (left), {treated} treated" in explorer.headline.value


@pytest.mark.parametrize("density", [0, 6])
def test_a_plant_that_shares_its_start_with_the_control_grows_as_it_would_alone(density):
    explorer = lnb.explore(cotton := lnb.Cotton.preset("ms", density=density, time=100))
    for slider, value in ((explorer.day, 70), (explorer.share, 50), (explorer.day, 61)):
        slider.slider.value = value
        assert cotton.derivation.stage(30).word is explorer.control.derivation.stage(30).word
        alone = cotton.with_changes()
        assert cotton.word.numbers.tolist() == alone.word.numbers.tolist()
        assert cotton.carbon.equals(alone.carbon)
