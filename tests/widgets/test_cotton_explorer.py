from pathlib import Path

import numpy as np
import pytest

import lnb
from tests.widgets.driving import download, upload

SAVED = Path(__file__).parents[1] / "io" / "saved_v1" / "Cotton.json"


@pytest.fixture
def explorer():
    explorer = lnb.explore(lnb.Cotton.preset("ms"))
    yield explorer
    explorer.close()


def test_a_later_cut_costs_fewer_nodes_and_says_when_it_costs_none(explorer):
    counts = []
    for day in range(52, 100, 4):
        explorer.controls["cut_day"].slider.value = day
        counts.append(explorer.model.branch(10)["nodes"])
    assert counts == sorted(counts)
    assert (counts[0], counts[-1]) == (2, 4)
    assert "costs no node" in explorer.message.value


def type_in(explorer, **texts):
    for name, text in texts.items():
        explorer.controls[name].readout.value = text


def cuts(explorer):
    return explorer.parts["cuts"].widget.items


def chosen(explorer):
    buttons = explorer.parts["treatment"].widget.children
    return [each.description for each in buttons if "lnb-on" in each._dom_classes]


def click_stem_leaf(explorer, wanted):
    word = explorer.model.word
    _, origin, node, *_ = word.parameters("L").T
    explorer.scene._on_pick(int(word.positions("L")[(origin == 0) & (node == wanted)][0]))


def rings(explorer):
    return [label[3] for label in explorer.scene._viewport.labels].count("lnb-ring")


@pytest.mark.parametrize("then", ["undo", "click", "upload"])
def test_the_share_and_its_day_stay_true_and_in_use(then):
    explorer = lnb.explore(plant := lnb.Cotton())
    type_in(explorer, cut_day="60", leaf_area_removed="50")
    expected = lnb.Cotton()
    if then == "undo":
        type_in(explorer, leaf_area_removed="80")
        explorer.toolbar.undo.click()
    elif then == "click":
        click_stem_leaf(explorer, 22)
        expected.defoliation = plant.defoliation
    else:
        files = download(explorer)
        explorer.toolbar.reset.click()
        upload(explorer, files)
    assert explorer.controls["leaf_area_removed"].readout.value == "50"
    type_in(explorer, cut_day="85")
    expected.defoliate(0.5, day=85)
    assert plant.harvest == expected.harvest
    assert f"harvest {expected.harvest:.1f} g" in explorer.heading.widget.value
    explorer.close()


def test_each_cut_is_listed_and_ringed_and_can_be_taken_back_alone(explorer):
    assert (chosen(explorer), cuts(explorer)) == (["MS"], ["day 52: MS at node 10"])
    explorer.model.time = 90
    type_in(explorer, cut_day="70")
    for node in (12, 13, 14, 15):
        click_stem_leaf(explorer, node)
    assert cuts(explorer)[1:] == [f"day 70: stem leaf {node}" for node in (12, 13, 14, 15)]
    assert (chosen(explorer), rings(explorer)) == (["MS"], 5)
    for item in ("day 70: stem leaf 13", "day 70: MS at node 10"):
        explorer.parts["cuts"].widget._handle_custom_msg({"item": item}, [])
    assert explorer.model.all_cuts == ((70, 12, 0), (70, 14, 0), (70, 15, 0))
    assert (chosen(explorer), rings(explorer)) == ([], 3)
    explorer.parts["treatment"].widget.children[0].click()
    assert (chosen(explorer), cuts(explorer), explorer.model.all_cuts) == (["control"], [], ())


def test_a_treatment_that_is_given_as_a_list_shows_its_day_and_follows_the_node():
    explorer = lnb.explore(plant := lnb.Cotton(defoliation=[(60, 10, 0), (60, 10, 1)]))
    assert (chosen(explorer), explorer.controls["cut_day"].slider.value) == (["MS + branch"], 60)
    type_in(explorer, treated_node="12")
    day = 60 + plant.appears((12, 0)) - plant.appears((10, 0))
    assert plant.all_cuts == ((day, 12, 0), (day, 12, 1))
    explorer.close()


@pytest.mark.parametrize("way", ["button", "preset"])
def test_a_field_crop_grows_in_the_weather_that_was_uploaded(way):
    explorer = lnb.explore(plant := lnb.Cotton())
    offer = explorer.parts["field"].widget
    assert offer.layout.display == "none"
    days = "".join(f"2024-05-{day:02},25\n" for day in range(1, 32))
    button = explorer.parts["season"].widget.children[1]
    upload(explorer, {"a.csv": f"date,tmean\n{days}".encode()}, button)
    explorer.upload_panel.confirm.click()
    assert offer.layout.display is None
    if way == "button":
        offer.click()
    else:
        explorer.presets.widget.value = "A field crop"
    assert plant.parameters == lnb.Cotton.preset("field", weather=[25] * 31).parameters
    assert offer.layout.display == "none"
    explorer.close()


def test_a_click_cuts_a_leaf_of_a_side_branch(explorer):
    plant = explorer.model
    plant.time = 80
    type_in(explorer, cut_day="80")
    on_a_side = plant.word.parameters("L")[:, 5] > 0
    youngest = np.where(on_a_side, plant.word.parameters("L")[:, 0] - 30, np.inf)
    chosen = np.abs(youngest).argmin()
    _, node, position, _, _, side = plant.word.parameters("L")[chosen]
    leaves = plant.word.count("L")
    explorer.scene._on_pick(int(plant.word.positions("L")[chosen]))
    assert plant.defoliation[-1] == (80, node, position, side)
    assert plant.word.count("L") == leaves - 1
    assert "side branch" in explorer.selection.value


def test_a_leaf_that_comes_after_the_day_is_cut_at_once_and_play_shows_the_cut():
    explorer = lnb.explore(plant := lnb.Cotton())
    click_stem_leaf(explorer, 17)
    ((day, *leaf),) = plant.defoliation
    assert (leaf, day) == ([17, 0], plant.appears((17, 0)) + 1)
    assert plant.branch(17)["nodes"] < lnb.Cotton().branch(17)["nodes"]
    assert day - 8 < explorer.timebar.time_of(explorer.timebar.play.start) < day
    for time in (140, day - 1):
        plant.time = time
        *_, (name, *_), (_, (x, _, _), _, ring) = explorer.scene._viewport.labels
        assert (name, ring, x > 0) == (f"cut on day {day}", "lnb-ring", True)
    assert explorer.timebar.play.start is None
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
    explorer.controls["leaf_area_removed"].slider.value = 50
    assert explorer.model.harvest < explorer.untreated.harvest
    assert "lnb-error" not in explorer.message.value
    explorer.close()


def test_a_stand_waits_for_a_slider_to_be_let_go():
    explorer = lnb.explore(lnb.Cotton(time=30))
    density, time = (explorer.controls[name].slider for name in ("density", "time"))
    assert (density.continuous_update, explorer.controls["cut_day"].slider.continuous_update) == (
        False,
        True,
    )
    density.value = 4
    time.value = 31
    assert (time.continuous_update, explorer.controls["cut_day"].slider.continuous_update) == (
        True,
        False,
    )
    density.value = 0
    assert explorer.controls["cut_day"].slider.continuous_update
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
    for slider, value in (
        (explorer.controls["cut_day"], 70),
        (explorer.controls["leaf_area_removed"], 50),
        (explorer.controls["cut_day"], 61),
    ):
        slider.slider.value = value
        assert cotton.derivation.stage(30).word is explorer.untreated.derivation.stage(30).word
        alone = cotton.with_changes()
        assert cotton.word.numbers.tolist() == alone.word.numbers.tolist()
        assert cotton.carbon.equals(alone.carbon)


def test_a_real_season_or_an_uploaded_one_is_grown_and_plotted():
    explorer = lnb.explore(lnb.Cotton.preset("field"))
    menu, button = explorer.parts["season"].widget.children
    explorer.parts.tabs.show("Crop")
    assert menu.value == "Georgia 2004"
    menu.value = "Arizona 1989"
    ours, real = explorer.parts["bolls"].marks
    assert (explorer.model.density, explorer.timebar.limits) == (9.8, (0, 148))
    assert (real.x[-1], real.y[-1], ours.y[-1]) == (148, 645, explorer.model.crop["bolls"][148])

    def send(rows):
        upload(explorer, {"a.csv": ("date,tmin,tmax\n" + "".join(rows)).encode()}, button)

    days = [f"2024-05-{day:02},20,30\n" for day in range(1, 32)]
    send(days[:9] + days[10:])
    assert "no temperature for 10 May 2024" in explorer.upload_panel.report.value
    send(days)
    explorer.upload_panel.confirm.click()
    assert (menu.value, explorer.model.weather, len(real.x)) == ("Your weather", (25,) * 31, 0)
    menu.value = "One temperature"
    assert explorer.model.weather == ()
    explorer.toolbar.undo.click()
    assert menu.value == "Your weather"
    explorer.close()


@pytest.mark.parametrize(("temperature", "least", "most"), [(31.5, 0.95, 1.05), (35, 0, 0.7)])
def test_the_note_on_heat_holds_for_a_little_and_for_much(explorer, temperature, least, most):
    assert "sterilises" not in explorer.message.value
    explorer.change(temperature=temperature)
    assert "Losing a few costs little, and many a lot" in explorer.message.value
    immune = explorer.model.with_changes(heat_limit=45)
    assert least < explorer.model.harvest / immune.harvest < most
