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
    explorer.undo.back.click()
    assert explorer.model.defoliation == before
    assert explorer.share.slider.value == 0


def test_a_click_cuts_a_leaf_of_a_side_branch(explorer):
    plant = explorer.model
    plant.time = 80
    on_a_side = plant.word.parameters("L")[:, 5] > 0
    youngest = np.where(on_a_side, plant.word.parameters("L")[:, 0] - 30, np.inf)
    chosen = np.abs(youngest).argmin()
    _, node, position, _, _, side = plant.word.parameters("L")[chosen]
    leaves = plant.word.count("L")
    explorer.scene._on_pick(int(plant.word.positions("L")[chosen]))
    assert plant.defoliation[-1] == (80, node, position, side)
    assert plant.word.count("L") == leaves - 1
    assert "side branch" in explorer.selection.value


def test_a_click_on_an_old_leaf_cuts_it_when_that_matters_and_play_shows_the_cut():
    explorer = lnb.explore(plant := lnb.Cotton())
    _, origin, node, *_ = plant.word.parameters("L").T
    explorer.scene._on_pick(int(plant.word.positions("L")[(origin == 0) & (node == 17)][0]))
    ((day, *leaf),) = plant.defoliation
    assert leaf == [17, 0]
    assert plant.branch(17)["nodes"] < lnb.Cotton().branch(17)["nodes"]
    assert day - 8 < explorer.timebar._time_of(explorer.motion.start) < day
    for time in (140, day - 1):
        plant.time = time
        *_, (name, *_), (_, (x, _, _), _, ring) = explorer.scene._viewport.labels
        assert (name, ring, x > 0) == (f"cut on day {day}", "lnb-ring", True)
    assert explorer.motion.start is None
    explorer.close()


def test_a_slider_that_changes_both_plants_says_so():
    explorer = lnb.explore(cotton := lnb.Cotton())
    explorer.controls["branch_share"].readout.value = "0.5"
    assert f"harvest {cotton.harvest:.1f} g" in explorer.heading.widget.value
    assert ", was 196.0" in explorer.heading.widget.value
    assert "a slider changes both" in explorer.heading.widget.value
    explorer.close()


def test_a_version_1_plant_can_be_explored():
    explorer = lnb.explore(lnb.load(SAVED))
    explorer.share.slider.value = 50
    assert explorer.model.harvest < explorer.untreated.harvest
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
    assert f"harvest {treated}" in explorer.heading.widget.value
    assert "changes the pale control too, when you let go" in explorer.heading.widget.value
    explorer.finish()
    assert explorer.heading.words.results["share"].endswith(f"of the control's {control}")


@pytest.mark.parametrize("density", [0, 6])
def test_a_plant_that_shares_its_start_with_the_control_grows_as_it_would_alone(density):
    explorer = lnb.explore(cotton := lnb.Cotton.preset("ms", density=density, time=100))
    for slider, value in ((explorer.day, 70), (explorer.share, 50), (explorer.day, 61)):
        slider.slider.value = value
        assert cotton.derivation.stage(30).word is explorer.untreated.derivation.stage(30).word
        alone = cotton.with_changes()
        assert cotton.word.numbers.tolist() == alone.word.numbers.tolist()
        assert cotton.carbon.equals(alone.carbon)


def test_a_real_season_or_an_uploaded_one_is_grown_and_plotted():
    explorer = lnb.explore(lnb.Cotton.preset("field"))
    menu, upload = explorer.parts["season"].widget.children
    explorer.tabs.show("Crop")
    assert menu.value == "Georgia 2004"
    menu.value = "Arizona 1989"
    ours, real = explorer.parts["bolls"].marks
    assert (explorer.model.density, explorer.timebar.limits) == (9.8, (0, 148))
    assert (real.x[-1], real.y[-1], ours.y[-1]) == (148, 645, explorer.model.crop["bolls"][148])

    def send(rows):
        data = ("date,tmin,tmax\n" + "".join(rows)).encode()
        upload._handle_custom_msg({"names": ["a.csv"], "size": len(data)}, [memoryview(data)])

    days = [f"2024-05-{day:02},20,30\n" for day in range(1, 32)]
    send(days[:9] + days[10:])
    assert "2024-05-10 has no temperature" in explorer.message.value
    send(days)
    assert (menu.value, explorer.model.weather, len(real.x)) == ("Your weather", (25,) * 31, 0)
    menu.value = "One temperature"
    assert explorer.model.weather == ()
    explorer.undo.back.click()
    assert menu.value == "Your weather"
    explorer.close()


@pytest.mark.parametrize(("temperature", "least", "most"), [(31.5, 0.95, 1.05), (35, 0, 0.7)])
def test_the_note_on_heat_holds_for_a_little_and_for_much(explorer, temperature, least, most):
    assert "sterilises" not in explorer.message.value
    explorer.change(temperature=temperature)
    assert "Losing a few costs little, and many a lot" in explorer.message.value
    immune = explorer.model.with_changes(heat_limit=45)
    assert least < explorer.model.harvest / immune.harvest < most
