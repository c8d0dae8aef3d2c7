"""What an explorer says, where a student could otherwise only guess."""

import numpy as np

import lnb


def test_a_decimal_comma_is_named_and_the_value_kept(explore):
    explorer = explore(lnb.Phyllotaxis(), ["threshold"])
    explorer.controls["threshold"].readout.value = "0,46"
    assert "no comma" in explorer.message.value
    assert "as in 0.46" in explorer.message.value
    assert explorer.model.threshold == 0.4


def test_a_seedling_s_heading_grows_with_it(explore):
    explorer = explore(lnb.Arabidopsis(), ["time"])
    widths = []
    for hour in (100, 180, 260):
        explorer.model.time = hour
        widths.append(float(explorer.heading.words.title.split(", ")[1].split(" mm across")[0]))
    assert 0 < widths[0] < widths[1] < widths[2]


def test_the_first_aster_flower_is_shown_close_up(explore):
    explorer = explore(lnb.Aster(time=35), ["time"], view=["plant", "flower"])
    label = explorer.parts["flower"].widget.children[0]
    assert "No flower" in label.value
    explorer.model.time = 39
    assert "close up" in label.value


def test_a_faint_last_result_is_labelled_and_is_of_the_same_season(explore):
    explorer = explore(lnb.Cotton.preset("field", time=80), ["season"], view=["bolls"])
    chart = explorer.parts["bolls"]
    ((line, faint),) = chart.compared
    before = line.y
    explorer.change(boll_mass=3)
    assert np.array_equal(faint.y, before)
    assert chart._before.visible
    explorer.parts["season"].widget.children[0].value = "Arizona 1989"
    assert (len(faint.y), chart._before.visible) == (0, False)
