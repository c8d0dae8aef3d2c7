import ipywidgets as w
import numpy as np
import pytest

import lnb
from lnb.widgets.lighting import OVERCAST
from tests.widgets.driving import download, sliders, stops


def post(height):
    return lnb.LSystem(f"#define H {height}\nAxiom: A(H)\nA(h) --> F(h)A(h)", time=2)


def captions(explorer):
    return [label[0] for label in explorer.scene._viewport.labels if label[3] == "lnb-caption"]


def tops(explorer):
    """Of the one on the left, and of the explored one."""
    mesh = explorer.scene.mesh
    sides = mesh.owners < -1, mesh.owners >= 0
    return [round(mesh.vertices[mesh.faces[side], 1].max()) for side in sides]


def test_one_scale_and_one_time(explore):
    short, tall = post(1), post(3)
    explorer = explore([short, tall])
    assert (captions(explorer), tops(explorer)) == (["H = 1", "H = 3"], [2, 6])
    explorer.timebar.slider.value = 4
    assert (short.time, tall.time, tops(explorer)) == (4, 4, [4, 12])
    explorer.toolbar.undo.click()
    assert (short.time, tall.time) == (2, 2)
    short.time = 3
    assert (tall.time, explorer.timebar.slider.value) == (3, 3)


def test_labels_follow_sliders_and_code_and_a_closed_explorer_lets_go(explore):
    short, tall = post(1), post(3)
    by_list = explore([short, tall])
    by_name = explore({"<short>": short, "tall": tall})
    by_list.defines["H"].slider.value = 2
    assert captions(by_list) == ["H = 1", "H = 2"]
    assert captions(by_name) == ["<short>", "tall (changed)"]
    assert "&lt;short&gt;" in by_name.roll.value
    short.update(H=5)
    assert tops(by_list) == [10, 4]
    by_list.close()
    by_name.close()
    short.time = 1
    assert tall.time == 2


def test_different_times_are_noted_and_left_until_the_slider_moves(explore):
    young = post(1).with_changes(time=1)
    explorer = explore([young, post(3)])
    assert "All are shown at 2" in explorer.message.value
    assert (young.time, tops(explorer)[0]) == (1, 2)


def test_charts_are_overlaid_with_room_for_the_larger(explore):
    large, small = (lnb.Aster(switch=switch, time=40) for switch in (35, 22))
    chart = explore([large, small]).parts["lengths"]
    assert chart.overlay.marks[0].y.tolist() == large.branches["length"].tolist()
    assert chart.marks[0].y.tolist() == small.branches["length"].tolist()
    assert chart.figure.axes[0].scale.max > len(large.branches)


def test_cotton_s_control_is_company_too_and_gives_way_to_the_user_s(explore):
    cut = lnb.Cotton.preset("ms")
    other = lnb.Cotton(photosynthesis=0.001)
    for models, beside in ((cut, lnb.Cotton()), ([other, cut], other)):
        explorer = explore(models)
        assert explorer.parts["pool"].overlay.marks[0].y.tolist() == list(beside.branch_pool(10))
        assert f"harvest {beside.harvest:.1f} g" in explorer.roll.value
    assert "control" not in explorer.heading.widget.value


def test_a_click_names_the_plant_and_its_own_organ(explore):
    explorer = explore([post(1), post(2), post(3)])
    answers = set()
    for owner in np.unique(explorer.scene.mesh.owners[explorer.scene.mesh.owners < -1]):
        explorer.scene._on_pick(int(owner))
        answers.add(explorer.selection.value.split(">")[1].split("<")[0])
    assert answers == {"H = 1: F(1)", "H = 2: F(2)"}


def test_a_column_colours_all_on_one_scale(explore):
    explorer = explore([post(3), post(1)])
    explorer.lighting.menu.value = "Colour by y"
    assert explorer.lighting.legend.value.endswith(" 6</div>")


@pytest.mark.parametrize("as_dict", [False, True])
def test_show_as_code_makes_them_all(explore, as_dict):
    plants = [lnb.Aster(switch=9, time=12), lnb.Aster(time=12)]
    explorer = explore(dict(zip(['a"', "b"], plants, strict=True)) if as_dict else plants)
    again = eval(explorer.save_buttons.as_code())
    assert (captions(again), again.roll.value) == (captions(explorer), explorer.roll.value)
    again.close()
    download(explorer)
    assert "right-hand plant" in explorer.selection.value


PAIRS = {
    "Arabidopsis": lambda: [lnb.Arabidopsis(leaf_number=14), lnb.Arabidopsis(leaf_number=7)],
    "Branching": lambda: [lnb.Branching.preset("fig6b"), lnb.Branching()],
    "Cotton": lambda: [lnb.Cotton(weather=[25] * 60, time=60), lnb.Cotton.preset("ms", time=55)],
    "Meristem": lambda: [lnb.Meristem(last_ring=5), lnb.Meristem(last_ring=9, time=60)],
    "Phyllotaxis": lambda: [lnb.Phyllotaxis(leaf_level=150), lnb.Phyllotaxis()],
    "the same twice": lambda: [post(1)] * 2,
}


@pytest.mark.parametrize("name", PAIRS)
def test_every_kind_plays_in_company_and_leaves_no_widget_behind(name):
    before = len(w.widget._instances)
    explorer = lnb.explore(PAIRS[name]())
    slider = sliders(explorer)["time"]
    for time in stops(slider, 4):
        slider.value = time
        assert (explorer.message.errors, len(captions(explorer))) == ([], 2)
    explorer.lighting.menu.value = OVERCAST
    assert explorer.message.errors == []
    explorer.close()
    assert len(w.widget._instances) == before


@pytest.mark.parametrize(
    ("models", "message"),
    [
        ([], "at least one"),
        ([lnb.Aster()] * 6, "room for 5"),
        ([lnb.Cotton(), lnb.Arabidopsis()], "in days and in hours"),
        ([lnb.Cotton(weather=[25] * 60, time=60), lnb.Cotton()], "time of the last. The weather"),
        ([lnb.Aster(), "tree"], "model"),
    ],
)
def test_what_cannot_stand_together_is_explained(models, message):
    with pytest.raises(lnb.LnbError, match=message):
        lnb.explore(models)
