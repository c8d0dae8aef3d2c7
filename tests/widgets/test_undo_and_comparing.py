"""Nothing is lost to one click, and the last result stays in view."""

import re

import numpy as np
import pytest

import lnb
from lnb.models.catalogue import MODELS
from lnb.widgets.heading import earlier
from tests.widgets.driving import sliders, stops


def said(explorer):
    return re.sub("<[^>]*>", "", explorer.heading.widget.value)


@pytest.mark.parametrize("name", MODELS)
def test_a_drag_a_preset_and_reset_are_one_step_each(name):
    explorer = lnb.explore(model := MODELS[name]())
    states = [model.parameters]
    slider = next(each for key, each in sliders(explorer).items() if key != "time")
    for value in stops(slider, 6)[2:4]:
        slider.value = value
    explorer.finish()
    states.append(model.parameters)
    explorer.presets.widget.value = list(model.presets().values())[2]
    states.append(model.parameters)
    explorer.toolbar.reset.click()  # It changes nothing, so it is no step.
    for state in states[-2::-1]:
        explorer.toolbar.undo.click()
        assert model.parameters == state
    assert explorer.toolbar.undo.disabled
    for state in states[1:]:
        explorer.toolbar.redo.click()
        assert model.parameters == state
    explorer.close()


@pytest.mark.parametrize("name", ["LSystem", "Aster", "Cotton", "Arabidopsis"])
@pytest.mark.parametrize("ending", ["/* mine */", "Q --> ["], ids=["accepted", "refused"])
def test_typed_rules_come_back_after_reset_and_after_a_preset(name, ending):
    explorer = lnb.explore(model := MODELS[name]())
    editor = explorer.controls["rules"].widget
    editor.value = typed = f"{model.rules}\n{ending}"
    explorer.toolbar.reset.click()
    assert editor.value != typed
    explorer.toolbar.undo.click()
    assert editor.value == typed
    explorer.presets.widget.value = list(model.presets().values())[1]
    explorer.toolbar.undo.click()
    assert editor.value == typed
    assert ("lnb-error" in explorer.message.value) == ending.endswith("[")
    explorer.close()


def test_the_heading_and_the_charts_keep_the_result_from_before_a_drag():
    explorer = lnb.explore(lnb.Phyllotaxis.preset("matched"))
    ((angles, faint),) = explorer.parts["angles"].compared
    first = angles.y.tolist()
    assert ", was" not in said(explorer)
    for level in (100, 200):
        explorer.controls["leaf_level"].slider.value = level
    explorer.finish()
    assert "12 leaves, was 20 " in said(explorer)
    assert faint.y.tolist() == first
    assert explorer.parts["angles"].widget.axes[0].scale.max > 20
    explorer.toolbar.reset.click()
    assert (", was" in said(explorer), len(faint.y)) == (False, 0)
    explorer.close()


@pytest.mark.parametrize(
    ("now", "before", "expected"),
    [
        ("12 leaves", "20 leaves", "20"),
        ("1 leaf", "1 leaf", ""),
        ("Branch 10: 2 nodes, 64 cm", "Branch 10: 4 nodes, 112 cm", "4 nodes, 112 cm"),
        ("Branch 9: 4 nodes", "Branch 10: 4 nodes", "Branch 10: 4 nodes"),
        ("by order: 17, 97, 85", "by order: 17, 106, 128, 4", "17, 106, 128, 4"),
        ("by order: 17, 97", "by order: 17, 106", "17, 106"),
        ("Branch 1: 4 nodes, 9 cm", "Branch 1: 4 nodes, 8 cm", "4 nodes, 8 cm"),
        ("first flower on the main apex", "first flower on branch 9", "branch 9"),
    ],
)
def test_what_a_result_was(now, before, expected):
    assert earlier(now, before) == expected


def test_the_ring_stays_on_the_first_flower_when_another_overtakes_it():
    explorer = lnb.explore(aster := lnb.Aster(time=38))
    assert explorer.scene._viewport.labels == []
    first = lnb.Aster(time=39).apices.query("state == 'flower'")["branch"].item()
    aster.time = 45
    assert aster.apices.nlargest(1, "stage")["branch"].item() != first
    assert f"first flower ringed on branch {first}" in said(explorer)
    (ring,) = explorer.picture().marks
    apex = aster.units.query(f"TYPE == 1 and order == 1 and branch == {first}").index.item()
    mesh = explorer.scene.mesh
    nearest = np.linalg.norm(mesh.vertices[mesh.faces[:, 0]] - ring.place, axis=1).argmin()
    assert mesh.owners[nearest] == apex
    assert set(explorer.parts["stages"].marks[1].y) == {4}
    explorer.close()


def test_a_flower_is_not_called_open_while_it_is_a_bud():
    plant = lnb.Arabidopsis()
    plant.time = plant.plan.OPENING + 1
    explorer = lnb.explore(plant)
    assert "opened" not in said(explorer)
    assert "1 starting to open" in said(explorer)
    assert "11 leaves over 1 mm on the main stem" in said(explorer)
    explorer.close()
