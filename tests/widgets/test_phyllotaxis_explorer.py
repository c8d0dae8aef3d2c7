from html import unescape

import ipywidgets
import numpy as np
import pytest

import lnb
from lnb.models.phyllotaxis.look import spirals
from lnb.widgets.markup import block
from tests.widgets.driving import sliders


@pytest.fixture
def explorer():
    explorer = lnb.explore(lnb.Phyllotaxis())
    yield explorer
    explorer.close()


def test_a_slider_drives_the_model_and_every_view(explorer):
    image, mesh = explorer.parts["map"].image.mark.image.value, explorer.scene.mesh
    explorer.controls["leaf_level"].slider.value = 150.0001
    assert explorer.model.leaf_level == 150
    assert "(1,2) spiral" in explorer.heading.widget.value
    assert explorer.parts["map"].image.mark.image.value != image
    assert explorer.scene.mesh is not mesh
    assert explorer.model.diffusion == 1 / 9


def test_code_drives_the_controls(explorer):
    explorer.model.update(threshold=50, time=9000)
    assert explorer.controls["threshold"].readout.value == "50"
    assert explorer.timebar.slider.value == 9000
    assert (explorer.model.threshold, explorer.model.time) == (50, 9000)
    assert explorer.presets.widget.value == "Your own settings"


@pytest.mark.parametrize("name", lnb.Phyllotaxis.presets())
def test_a_preset_arrives_exactly_and_reset_returns_to_it(explorer, name):
    expected = lnb.Phyllotaxis.preset(name).parameters
    explorer.presets.widget.value = lnb.Phyllotaxis.presets()[name]
    assert explorer.model.parameters == expected
    explorer.controls["decay"].slider.value = 0.2
    explorer.toolbar.reset.click()
    assert explorer.model.parameters == expected
    assert "lnb-error" not in explorer.message.value


def test_the_browsers_rounding_of_a_slider_is_not_a_change(explorer):
    explorer.controls["diffusion"].slider.value = 0.111
    assert explorer.model.diffusion == 1 / 9
    explorer.controls["diffusion"].slider.value = 0.112
    assert explorer.model.diffusion == 0.112


def test_a_refused_value_shows_as_text_and_snaps_back(explorer):
    box = explorer.controls["diffusion"].readout
    box.value = "<b>"
    assert "got &#x27;&lt;b&gt;" in explorer.message.value
    assert box.value == "1/9"
    assert "(2,3) spiral" in explorer.heading.widget.value
    box.value = "1/18"
    assert explorer.model.diffusion == 1 / 18
    assert "lnb-error" not in explorer.message.value
    assert "$x$" not in block("$x$")


def test_a_failed_run_keeps_the_last_picture(explorer, monkeypatch):
    mesh = explorer.scene.mesh
    monkeypatch.setattr("lnb.models.phyllotaxis.look._shoot", lambda *_: 1 / 0)
    explorer.controls["threshold"].slider.value = 1
    assert "ZeroDivisionError" in explorer.message.value
    assert explorer.scene.mesh is mesh


def test_clicks_insert_and_remove_leaves(explorer):
    model, click = explorer.model, explorer.parts["map"]._on_click
    click(30, 17)
    assert model.leaves.query("row == 30 and column == 17")["inserted"].item()
    click(30, 17)
    assert repr(model) == "Phyllotaxis()"
    click(8, 19)
    assert len(model.leaves) == 16


def test_inserted_leaves_follow_w_and_g_there_and_back(explorer):
    explorer.presets.widget.value = "Fig. 12: unclassified"
    start = explorer.model.parameters
    for name, values in (("width", (8, 80, 25)), ("growth_interval", (200, 5, 25))):
        for value in values:
            explorer.controls[name].slider.value = value
            assert getattr(explorer.model, name) == value
    assert explorer.model.parameters == start


def test_no_control_fails_at_its_ends_or_leaks_and_only_reset_moves_the_camera(explorer):
    explorer.scene.camera.position = (1, 2, 3)
    explorer.controls["time"].slider.value = 7
    explorer.finish()
    assert explorer.scene.camera.position == (1, 2, 3)
    widgets = len(ipywidgets.widgets.widget._instances)
    for name, slider in sliders(explorer).items():
        declared = explorer.controls[name].parameter.slider
        for end in explorer.timebar.limits if name == "time" else declared:
            slider.value = end
            assert getattr(explorer.model, name) == pytest.approx(end)
            assert "lnb-error" not in explorer.message.value
        explorer.toolbar.reset.click()
    assert len(ipywidgets.widgets.widget._instances) == widgets
    assert explorer.scene.camera.position != (1, 2, 3)


def test_the_output_carries_a_still(explorer):
    bundle = explorer._repr_mimebundle_()
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in bundle


def test_an_irregular_run_offers_a_cure_that_works(explorer):
    assert explorer.cure.layout.display == "none"
    explorer.controls["leaf_level"].slider.value = 12
    assert "irregular" in explorer.heading.widget.value
    assert explorer.model.advice.reason in unescape(explorer.message.value)
    explorer.cure.click()
    assert explorer.model.pattern.regular
    assert explorer.model.leaf_level == 12
    assert explorer.cure.layout.display == "none"


@pytest.mark.parametrize(
    ("m", "n", "diameter"), [(1, 2, 3), (3, 5, 1.1), (3, 4, 1.3), (8, 13, 0.42)]
)
def test_a_click_on_the_diagram_grows_that_packing(explorer, m, n, diameter):
    explorer.parts["packings"].click(lnb.lattice.divergence(m, n, diameter), diameter)
    assert f"({m},{n}) spiral" in explorer.heading.widget.value


def test_the_menu_of_patterns_does_so_too(explorer):
    explorer.parts["design"].widget.label = "2(1,1)"
    assert "decussate" in explorer.heading.widget.value
    assert explorer.parts["design"].widget.index == 0


def test_a_click_edits_a_matched_start_and_a_second_restores_it(explorer):
    explorer.load(start := lnb.Phyllotaxis.preset("matched").parameters)
    model, before = explorer.model, explorer.model.leaves
    free = next(
        c for c in range(1, 9) if (30, c) not in zip(before.row, before.column, strict=True)
    )
    explorer.parts["map"]._on_click(30, free)
    assert model.leaves["inserted"].sum() == before["inserted"].sum() + 1
    put_in = model.leaves.query("inserted")["step"].max()
    assert model.leaves[model.leaves.step < put_in].equals(before[before.step < put_in])
    explorer.parts["map"]._on_click(30, free)
    assert model.parameters == start


def test_the_wires_on_the_shoot_run_from_leaf_to_leaf_both_ways(explorer):
    model, shoot = explorer.model, explorer.model.appearance.mesh()
    turns = 2 * np.pi * model.leaf_cells[1] / model.width
    slopes = []
    for path in model.parastichies.values():
        x, y, z = spirals(model.state, shoot, path, 0.5).vertices.reshape(-1, 7, 5, 3).mean(2).T
        angles = np.unwrap(np.arctan2(x, z), axis=0)
        assert np.cos(angles[[0, -1], :, None] - turns).max(axis=-1).min() > 0.999
        slopes.append(set(np.sign((angles[-1] - angles[0]) * (y[-1] - y[0]))))
    assert {-1} in slopes
    assert {1} in slopes
    assert len(explorer.scene.mesh.faces) > len(shoot.faces)
