"""A treatment, its day and a share of the leaf area are parameters like any other."""

import ipywidgets as w
import pytest

import lnb


def assert_same_plant(ours, theirs):
    assert ours.word.numbers.tolist() == theirs.word.numbers.tolist()
    assert ours.carbon.equals(theirs.carbon)


@pytest.mark.parametrize("name", ["control", "ms", "ms+branch"])
def test_a_treatment_grows_the_plant_of_its_preset(name):
    assert_same_plant(lnb.Cotton(treatment=name), lnb.Cotton.preset(name))


@pytest.mark.parametrize(("percent", "day"), [(50, 60), (100, 25), (13, 111)])
@pytest.mark.parametrize("others", [[], [(40, 8, 0), (60, 10, 0), (100, 12, 1)]])
def test_a_share_cuts_what_defoliate_does(percent, day, others):
    by_call = lnb.Cotton(defoliation=others)
    by_call.defoliate(percent / 100, day=day)
    plant = lnb.Cotton(defoliation=others, leaf_area_removed=percent, cut_day=day)
    assert plant.all_cuts == by_call.defoliation
    assert plant.defoliation == tuple(others)
    assert_same_plant(plant, by_call)


def test_a_share_follows_the_plant_when_that_changes():
    plant = lnb.Cotton(leaf_area_removed=100, cut_day=60, time=60)
    warm = len(plant.all_cuts)
    plant.temperature = 22
    assert len(plant.all_cuts) == plant.with_changes(leaf_area_removed=0, time=59).word.count("L")
    assert len(plant.all_cuts) < warm


def test_a_linked_slider_moves_the_cut_and_an_observer_sees_the_result():
    plant = lnb.Cotton(treatment="ms")
    slider = w.IntSlider(max=140)
    nodes = []
    w.link((plant, "cut_day"), (slider, "value"))
    plant.observe(lambda _: nodes.append(plant.branch(10)["nodes"]), "cut_day")
    for day in (65, 70, 52):
        slider.value = day
    assert nodes == [3, 4, 2]


def test_the_treatment_follows_the_node():
    plant = lnb.Cotton(treatment="ms", cut_day=60)
    assert plant.harvest
    plant.treated_node = 12
    assert_same_plant(plant, lnb.Cotton(defoliation=[(60, 12, 0)]))


def test_choices_that_cut_nothing_do_not_grow_the_plant_again():
    plant = lnb.Cotton()
    before = plant.derivation
    plant.update(cut_day=70, treated_node=12)
    assert plant.derivation is before


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"leaf_area_removed": 0.5}, "0.5% of the leaf area is less than half a leaf"),
        ({"leaf_area_removed": 100, "cut_day": 1}, "so it cuts none"),
        ({"treatment": "ms", "cut_day": 20}, "can be cut from day 33"),
        ({"defoliation": [(52, 10, 0)], "cut_day": 70}, "have their own days"),
    ],
)
def test_a_choice_that_does_nothing_says_so(values, words):
    (note,) = lnb.Cotton(**values).notes
    assert words in note


def test_a_plant_is_written_with_a_time_that_its_weather_would_change():
    plant = lnb.Cotton(weather=[26] * 150, time=140)
    assert eval(f"lnb.{plant!r}").time == 140
