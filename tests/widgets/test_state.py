"""The state by itself, and what an explorer makes of it."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import lnb
from lnb.widgets.lighting import NO_LIGHT, SUN
from lnb.widgets.state import State
from lnb.widgets.view_settings import first_view
from tests.widgets.driving import download, readings, upload

RULES = "n = 2\nAxiom: F\nF --> F+F"


@pytest.fixture
def state():
    view = first_view(None, above=False)
    return State(lnb.LSystem(RULES), view, dict, lambda span: (0, span + 2))


def test_it_needs_no_widgets():
    code = "import sys, lnb.widgets.state; assert 'ipywidgets' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_undo_goes_back_through_every_kind_of_change_and_redo_forward(state):
    seen = [state.settings]
    for act in (
        lambda: state.change({"time": 3}),
        lambda: state.look({"light": "sun", "azimuth": 10}),
        lambda: state.offer_text({"rules": RULES + "["}),
        lambda: state.model.update(seed=4, time=1),
        lambda: state.start_from(lnb.LSystem.preset("koch").parameters),
        lambda: state.offer_text({"rules": RULES}),
        state.reset,
    ):
        act()
        seen.append(state.settings)
    assert len(state.past) == len(seen) - 1
    for move, expected in ((state.undo, seen[-2::-1]), (state.redo, seen[1:])):
        for settings in expected:
            move()
            assert (state.settings, state.model.parameters) == (settings, settings.values)


def test_one_drag_is_one_step_and_another_control_starts_the_next(state):
    for name, value in (("seed", 1), ("seed", 2), ("time", 3), ("time", 4)):
        state.change({name: value}, step=name)
    state.undo()
    assert (state.model.seed, state.model.time) == (2, 2)
    state.undo()
    assert (state.model.seed, len(state.past)) == (0, 0)


def test_refused_text_stays_until_other_text_replaces_it(state):
    state.offer_text({"rules": RULES + "["})
    state.change({"seed": 1})
    assert (state.settings.typed, state.model.rules) == ({"rules": RULES + "["}, RULES)
    state.model.rules = RULES + "F"
    assert not state.settings.typed
    state.undo()
    assert "has no partner" in state.refusals["rules"]


def test_the_time_slider_keeps_its_ends_while_time_moves_between_them(state):
    ends = []
    for time in (4, 0, 9, 11, 3):
        state.change({"time": time})
        ends.append(state.time_limits[1])
    assert ends == [4, 4, 11, 11, 11]


def test_an_undo_that_an_observer_refuses_can_be_tried_again(state):
    def refuse(_):
        raise ValueError("not now")

    state.change({"seed": 1})
    state.model.observe(refuse, "seed")
    with pytest.raises(ValueError, match="not now"):
        state.undo()
    state.model.unobserve(refuse, "seed")
    state.undo()
    assert state.model.seed == 0


def test_reset_download_and_code_all_know_the_sun():
    explorer = lnb.explore(lnb.LSystem(RULES))
    explorer.lighting.menu.value = SUN
    explorer.lighting.sliders["elevation"].readout.value = "20"
    assert explorer.save_buttons.as_code().endswith("time=2), sky=(-40.0, 20.0))")
    files = download(explorer)
    explorer.toolbar.reset.click()
    assert (explorer.lighting.menu.value, explorer.lighting.legend.value) == (NO_LIGHT, "")
    upload(explorer, files)
    assert explorer.lighting.sky == (-40, 20)
    explorer.close()


def test_a_download_keeps_typing_that_holds_an_error_and_opens_as_the_plant_shown(tmp_path):
    first, second = lnb.explore(lnb.LSystem(RULES)), lnb.explore(lnb.LSystem())
    first.controls["rules"].widget.value = RULES + "["
    files = download(first)
    upload(second, files)
    assert second.controls["rules"].widget.value == RULES + "["
    assert "has no partner" in second.message.value
    (tmp_path / "kept.json").write_bytes(files["lsystem.json"])
    assert lnb.load(tmp_path / "kept.json").rules == RULES
    first.close()
    second.close()


@pytest.mark.parametrize(
    "damage",
    [
        [],
        {"view": 3},
        {"view": {"elevation": -5}},
        {"view": {"zoom": 1}},
        {"view": {"span": 1e17}},
        {"view": {"charted": {"totals": 1}}},
        {"typed": {"seed": "x"}},
        {"typed": {"rules": None}},
    ],
)
def test_a_damaged_download_is_refused_and_changes_nothing(damage):
    explorer = lnb.explore(lnb.LSystem(RULES))
    saved = json.loads(download(explorer)["lsystem.json"]) | {"explorer": damage}
    explorer.change(time=3)
    before = readings(explorer)
    upload(explorer, {"a.json": json.dumps(saved).encode()})
    assert len(explorer.message.errors) == 1
    assert "itself failed" not in explorer.message.value
    assert readings(explorer) == before
    explorer.close()


def test_an_error_in_the_text_outlasts_a_slider_and_hides_how_earlier_text_was_understood():
    explorer = lnb.explore(lnb.LSystem("Start: F\nF = F+F"))
    assert explorer.offer.layout.display is None
    explorer.controls["rules"].widget.value += "["
    explorer.timebar.slider.value = 2
    explorer.finish()
    assert "has no partner" in explorer.message.value
    assert explorer.offer.layout.display == "none"
    explorer.close()


def test_undo_works_where_time_is_the_only_control():
    explorer = lnb.explore(aster := lnb.Aster(time=9), controls=["time"])
    explorer.timebar.steps[0].click()
    assert not explorer.toolbar.undo.disabled
    explorer.toolbar.undo.click()
    assert (aster.time, explorer.timebar.readout.value) == (9, "9")
    explorer.close()


def test_reset_goes_back_to_the_start_after_a_pattern_is_grown():
    explorer = lnb.explore(apex := lnb.Phyllotaxis(decay=0.02))
    explorer.parts["design"].widget.label = "2(1,1)"
    explorer.toolbar.reset.click()
    assert repr(apex) == "Phyllotaxis(decay=0.02)"
    explorer.close()


def test_the_mark_on_a_phase_diagram_is_on_the_run_that_is_shown():
    apex = lnb.Phyllotaxis(time=100)
    grid = {"leaf_level": [30, 60], "decay": [0.1, 0.2]}
    with ThreadPoolExecutor(1) as pool:
        runs = lnb.sweep(apex, lambda run: len(run.leaves), pool, progress=False, **grid)
    diagram = lnb.phase_diagram(apex, runs)
    for place in ((1, 2), (2, 1)):
        diagram._load(*place)
    diagram.explorer.toolbar.undo.click()
    assert (*diagram._mark.x, *diagram._mark.y) == (1, 2)
    apex.decay = 0.15
    assert not len(diagram._mark.x)
    diagram.close()
