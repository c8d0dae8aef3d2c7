import ipywidgets as w
import pytest
from ipywidgets.widgets.widget import _instances

import lnb
from lnb.models.base import declarations
from lnb.models.catalogue import MODELS
from lnb.models.parameters import Choice, Flag, Number, Text
from lnb.widgets.markup import descendants


def shown(explorer, kind):
    return [each for each in descendants(explorer) if isinstance(each, kind)]


def test_it_has_only_what_was_asked_for_and_drives_the_model():
    explorer = lnb.explore(apex := lnb.Phyllotaxis.preset("matched"), controls=["leaf_level"])
    (box,) = shown(explorer, w.Text)
    box.value = "200"
    assert apex.leaf_level == 200
    assert "12 leaves" in explorer.heading.widget.value
    assert explorer.scene.widget in descendants(explorer)
    assert "map" not in explorer.parts
    explorer.close()


def test_a_chart_alone_needs_no_3d_view_and_still_has_a_still():
    explorer = lnb.explore(lnb.Aster(), "boost", view="stages")
    assert explorer.scene is None
    assert explorer.parts["stages"].marks[0].y.max() > 4
    assert explorer._repr_mimebundle_()["image/png"].startswith(b"\x89PNG")
    explorer.close()


@pytest.mark.parametrize("name", MODELS)
def test_each_control_and_each_view_works_on_its_own_and_leaks_nothing(name):
    model, before = MODELS[name](), len(_instances)
    full = lnb.explore(model)
    kinds = Number | Flag | Choice | Text
    controls = [key for key, kind in declarations(MODELS[name]).items() if isinstance(kind, kinds)]
    controls += [*full.own_controls(), "light", "preset"]
    views = [*full.own_views(), "from above"]
    full.close()
    for choice in [{"controls": controls}, *({"view": view} for view in views)]:
        explorer = lnb.explore(model, **choice)
        model.time -= 1
        assert "lnb-error" not in explorer.message.value, choice
        explorer.close()
    assert len(_instances) == before


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ({"controls": ["leaf level"]}, "Did you mean 'leaf_level'"),
        ({"controls": ["inserted"]}, "Choose from: .*decay"),
        ({"controls": [3]}, "controls must be a list of names"),
        ({"view": "chart"}, "Choose from: plant, from above, map"),
        ({"view": ["plant", "from above"]}, "Choose one"),
        ({"sky": "sunny"}, "sky must be"),
    ],
)
def test_a_wrong_choice_says_what_there_is_and_leaves_nothing_behind(choice, words):
    apex, before = lnb.Phyllotaxis(), len(_instances)
    with pytest.raises(lnb.LnbError, match=words):
        lnb.explore(apex, **choice)
    assert len(_instances) == before
    apex.time = 5


def test_a_define_has_its_own_slider_which_reaches_its_last_digit():
    explorer = lnb.explore(head := lnb.LSystem.preset("sunflower"), ["ANGLE"])
    (slider,) = shown(explorer, w.FloatSlider)
    assert slider.step == pytest.approx(0.1)
    assert slider.max - slider.min <= 25
    slider.value += slider.step
    assert "#define ANGLE 137.6\n" in head.rules
    explorer.close()
