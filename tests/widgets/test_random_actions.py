"""Every explorer, driven at random and held to a new one that is made from its Download."""

import os
import random

import ipywidgets as w
import numpy as np
import pytest
from ipywidgets.widgets.widget import _instances

import lnb
from lnb.models.catalogue import MODELS
from lnb.widgets.browser_scripts import Removables, RuleText
from lnb.widgets.markup import descendants
from tests.widgets.driving import download, readings, upload

ACTIONS = int(os.environ.get("LNB_ACTIONS", "40"))
SEED = int(os.environ.get("LNB_SEED", "1"))
TYPED = ["", "x", "nan", "-1e9", "1/0", "3", "0.5", "50"]
ENDINGS = ["\n/* mine */", "\nQ --> ["]
KINDS = (
    *(w.IntSlider, w.FloatSlider, w.FloatLogSlider, w.Dropdown, w.Checkbox, w.Text),
    *(w.Button, w.ToggleButton, RuleText, Removables),
)


def act(explorer, chance):
    targets = [each for each in descendants(explorer) if isinstance(each, KINDS)]
    often = [explorer.toolbar.undo] * 4 + [explorer.toolbar.redo, explorer.scene] * 2
    target = chance.choice([*targets, *often, explorer.parts.get("map"), None])
    if target is None:
        explorer.finish()
    elif target is explorer.scene:
        explorer.scene._on_pick(int(chance.choice([*explorer.scene.mesh.owners[::50], 0])))
    elif target is explorer.parts.get("map"):
        target._on_click(chance.randint(1, 40), chance.randint(1, 25))
    elif isinstance(target, RuleText):
        target.value = target.value.removesuffix(ENDINGS[1]) + chance.choice(ENDINGS)
    elif isinstance(target, Removables):
        target._handle_custom_msg({"item": chance.choice(target.items or ["gone"])}, [])
    elif isinstance(target, w.Button):
        target.click()
    elif isinstance(target, w.Checkbox | w.ToggleButton):
        target.value = not target.value
    elif isinstance(target, w.Dropdown):
        target.index = chance.randrange(len(target.options)) if target.options else None
    elif isinstance(target, w.Text):
        target.value = chance.choice(TYPED)
    else:
        slide(target, chance.random())


def slide(slider, share):
    position = slider.min + share * (slider.max - slider.min)
    slider.value = 10**position if isinstance(slider, w.FloatLogSlider) else position


def assert_true_to_its_state(explorer):
    explorer.finish()
    assert "itself failed" not in explorer.message.value
    fresh = lnb.explore(type(explorer.model)(time=1))
    if explorer.parts.tabs:
        fresh.parts.tabs.show(explorer.parts.tabs.shown)
    upload(fresh, download(explorer))
    assert readings(fresh) == readings(explorer)
    assert fresh.is_drawn == explorer.is_drawn
    if explorer.is_drawn:
        if explorer.inspector:  # What was clicked is lit up.
            explorer.inspector.choose_rule(None)
        explorer.redraw()  # The message may be about the last number that was typed.
        assert fresh.message.said == explorer.message.said
        assert fresh.heading.words == explorer.heading.words
        np.testing.assert_array_equal(fresh.scene.mesh.vertices, explorer.scene.mesh.vertices)
        np.testing.assert_array_equal(fresh.scene.mesh.colors, explorer.scene.mesh.colors)
    fresh.close()
    assert_its_code_makes_the_plant(explorer)


def assert_its_code_makes_the_plant(explorer):
    made = eval(explorer.save_buttons.as_code())
    if explorer.lighting.sky:
        assert made.lighting.sky == explorer.lighting.sky
        made.close()
        made = made.model
    assert made.parameters == explorer.model.parameters


@pytest.mark.parametrize("name", MODELS)
def test_random_actions_break_and_leak_nothing(name, caplog):
    before = len(_instances)
    explorer, chance = lnb.explore(MODELS[name]()), random.Random(SEED)
    first_preset, alive = explorer.presets.widget.options[0], len(_instances)
    for control in explorer.controls.values():
        for end in (0, 1) if hasattr(control, "slider") else ():
            slide(control.slider, end)
            assert_true_to_its_state(explorer)
        explorer.toolbar.reset.click()
    for turn in range(ACTIONS):
        act(explorer, chance)
        assert "itself failed" not in explorer.message.value
        if turn % 8 == 7:
            assert_true_to_its_state(explorer)
    explorer.load(explorer.presets.parameters(first_preset))
    assert len(_instances) == alive
    explorer.close()
    assert len(_instances) == before
    # ipywidgets logs what a callback raises, and goes on.
    assert [record.message for record in caplog.records if record.exc_info] == []
