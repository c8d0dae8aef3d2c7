"""What every explorer does while time runs or a slider moves."""

import subprocess
import sys
from functools import partial

import bqplot as bq
import numpy as np
import pytest

import lnb
from lnb.geometry.camera import camera_axes
from lnb.models.catalogue import MODELS
from lnb.widgets.charts import round_ticks
from lnb.widgets.markup import descendants
from tests.widgets.driving import sliders, stops


@pytest.fixture(params=MODELS)
def explorer(request):
    explorer = lnb.explore(MODELS[request.param]())
    yield explorer
    explorer.close()


def on_stage(scene):
    """The plant's vertices as the browser has them."""
    plant = scene._stage.children[0]
    return plant.geometry.attributes["position"].array[:-2] * plant.scale[0]


def sent_bytes(scene):
    geometries = [part.geometry for part in scene._stage.children if part.castShadow]
    arrays = [*geometries[0].attributes.values(), *(each.index for each in geometries)]
    return sum(attribute.array.nbytes for attribute in arrays)


def axes(explorer):
    charts = (each for each in descendants(explorer) if isinstance(each, bq.Figure))
    return [(axis.scale.min, axis.scale.max) for chart in charts for axis in chart.axes]


def on_screen(scene):
    """The plant's longer side as the camera sees it, as a share of the view's height."""
    camera = np.array(scene.camera.position)
    axes = camera_axes(*scene._aimed.viewpoint)
    points = on_stage(scene)
    if (scene.mesh.owners < -1).any():  # Of two cottons, the one on the right.
        points = points[points[:, 0] > points[:, 0].mean()]
    across, up, back = axes @ (points - camera).T
    return max(np.ptp(across / back), np.ptp(up / back)) * np.linalg.norm(camera) / 2


PLAYED = dict(MODELS) | {
    name: partial(lnb.LSystem.preset, name) for name in ("koch", "weed", "dragon", "signal", "fern")
}


@pytest.mark.parametrize("name", PLAYED)
def test_a_growing_plant_is_never_a_speck_and_only_gets_larger(name):
    explorer = lnb.explore(PLAYED[name]())
    scene, slider, held, shares = explorer.scene, explorer.timebar.slider, axes(explorer), []
    for time in stops(slider, 14):
        slider.value = time
        if len(shares) % 2:
            explorer.finish()
        if len(scene.mesh.faces):
            shares.append(on_screen(scene))
            assert np.abs(on_stage(scene)[:, 1]).max() < 1.05
        assert axes(explorer) == held
    assert min(shares) > 0.25
    assert np.diff(shares).min() > -0.03
    assert shares[-1] > max(1.4 * shares[0], 0.7)
    explorer.close()


def test_fit_fills_the_view_and_holds_it_and_home_goes_back():
    explorer = lnb.explore(lnb.Aster(time=5))
    scene, camera = explorer.scene, explorer.scene.camera.position
    small = np.ptp(on_stage(scene)[:, 1])
    scene.camera.position = (9, 0, 0)
    scene.fit()
    assert small < 0.9
    assert np.ptp(on_stage(scene)[:, 1]) > 1.6
    assert scene.camera.position[0] == pytest.approx(np.linalg.norm(camera))
    explorer.model.time = 10
    assert np.ptp(on_stage(scene)[:, 1]) > 3
    explorer.model.time = 5
    scene.home()
    assert np.ptp(on_stage(scene)[:, 1]) == pytest.approx(small)
    assert scene.camera.position == camera
    explorer.close()


def test_from_above_all_of_the_plant_is_in_front_of_the_camera(explorer):
    explorer.scene.above.value = True
    x, height, z = explorer.scene.camera.position
    assert np.hypot(x, z) < 0.01 * height
    assert on_stage(explorer.scene)[:, 1].max() < height / 2
    assert 0.25 < on_screen(explorer.scene) < 1.3


def test_a_sketch_is_light_at_every_end_of_every_slider_and_is_then_finished(explorer):
    for name in sliders(explorer):
        for end in (0, 1):
            slider = sliders(explorer)[name]
            before, slider.value = explorer.model.parameters, stops(slider, 2)[end]
            if explorer.model.parameters != before and len(explorer.scene.mesh.faces):
                assert sent_bytes(explorer.scene) < 545_000
        explorer.toolbar.reset.click()
    full = sent_bytes(explorer.scene)
    explorer.timebar.slider.value -= 1
    explorer.timebar.slider.value += 1
    explorer.finish()
    assert sent_bytes(explorer.scene) == full


def test_nothing_in_sight_is_touched_before_the_one_swap(explorer):
    stage, touched = explorer.scene._stage, []
    *parts, ground = stage.children
    for part in parts:
        for widget in (part, part.geometry.index, *part.geometry.attributes.values()):
            widget.observe(touched.append)
    ground.observe(touched.append)
    stage.observe(lambda _: touched.append("swap"), "children")
    explorer.model.time //= 2
    assert touched == ["swap"]


@pytest.mark.parametrize("high", [1e-4, 0.4, 1.5, 1.7, 2, 9.99, 47, 1234, 250_000])
def test_ticks_are_few_round_and_within_the_axis(high):
    ticks = round_ticks(0, high, whole=False)
    assert 3 <= len(ticks) <= 5
    assert ticks[-1] <= high
    assert all(float(f"{tick:.2g}") == pytest.approx(tick) for tick in ticks)


def test_the_menu_names_a_preset_only_at_its_own_time():
    explorer = lnb.explore(lnb.Aster())
    for time, title in ((40, "Fig. 6"), (41, "A preset, at another time"), (45, "Fig. 7")):
        explorer.model.time = time
        assert explorer.presets.widget.value.startswith(title)
    explorer.close()


def test_the_switch_button_never_takes_flowers_away():
    explorer = lnb.explore(aster := lnb.Aster())
    explorer.parts["switch_now"].widget.click()
    assert explorer.parts["switch_now"].widget.disabled
    assert "36 flowers" in explorer.heading.widget.value
    aster.time = 22
    explorer.parts["switch_now"].widget.click()
    assert (aster.switch, explorer.timebar.play.playing) == (22, True)
    explorer.close()


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda: lnb.Aster(switch=50), "No flowers yet"),
        (lambda: lnb.Aster(main_k=0.2), "No apex has reached stage 4"),
        (lambda: lnb.Aster(switch=0), "No bud sprouted"),
        (lambda: lnb.Branching(rules="0.11.1.0.0.1[1].0.1"), "stuck"),
    ],
)
def test_a_dull_result_says_why(model, words):
    explorer = lnb.explore(model())
    assert words in explorer.message.value
    explorer.close()


def test_an_explorer_and_its_still_need_neither_matplotlib_nor_other_explorers():
    code = (
        "import sys, lnb\n"
        "lnb.explore(lnb.Arabidopsis())._repr_mimebundle_()['image/png']\n"
        "assert 'lnb.widgets.models.aster.explorer' not in sys.modules\n"
        f"for name in {list(MODELS)}: lnb.explore(getattr(lnb, name)())._repr_mimebundle_()\n"
        "assert not {'matplotlib', 'scipy.optimize', 'scipy.interpolate'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_growth_curve_is_always_of_an_organ_that_the_plant_has():
    explorer = lnb.explore(plant := lnb.Arabidopsis())
    explorer.clicked(plant.organs_by_module.query("metamer == 'm9' and organ == 'leaf'").index[0])
    assert explorer.chosen == ("m9", "leaf")
    plant.leaf_number = 6
    assert explorer.chosen == ("m3", "leaf")
    assert explorer.parts["curve"].marks[0].y.max() > 5
    explorer.close()
