import pickle
from dataclasses import dataclass, field

import numpy as np
import pytest

import lnb
from lnb.building import Surroundings
from lnb.lsystem.machine import derivation

TWO_LEAVES = """module Leaf(light, neighbour, water)
{}
Axiom: f(1) [&(90) Leaf(9, 9, 9)] f(2) [&(90) Leaf(9, 9, 9)] ?E(9)
homomorphism
Leaf(l, n, w) --> ~l(3)
"""


def height(positions, headings, parameters):
    return positions[:, 1]


def sensed(lines, **functions):
    plant = lnb.LSystem(TWO_LEAVES.format(lines), functions=functions, time=1)
    return plant.organs, plant.word.parameters("?E").item(), plant.notes


@pytest.mark.parametrize(
    "lines", ["sense: light\nsense: water\nsense: neighbour", "sense: light, water, neighbour"]
)
def test_each_sense_fills_the_parameter_of_its_name(lines):
    leaves, _, _ = sensed(lines, water=height)
    assert leaves["light"].tolist() == sensed("sense: light")[0]["light"].tolist()
    assert leaves["light"][0] < leaves["light"][1] <= 1
    assert leaves["neighbour"].tolist() == sensed("sense: neighbour")[0]["neighbour"].tolist()
    assert leaves["water"].tolist() == [1, 3]


def test_a_function_for_the_sensor_leaves_the_light_on():
    leaves, sensor, _ = sensed("sense: light", **{"?E": height})
    assert (leaves["light"].max() <= 1, sensor) == (True, 3)


def test_a_sense_that_nothing_hears_is_noted():
    plant = lnb.LSystem("sense: light\nsense: neighbour\nAxiom: F ?E(0)")
    assert any("No module hears the sense light" in note for note in plant.notes)


@pytest.mark.parametrize(
    ("lines", "functions", "message"),
    [
        ("sense: water", {}, 'functions={"water"'),
        ("", {"water": height}, "add the line sense: water"),
        ("sense: water", {"water": "2 * x"}, "takes a Python function"),
        ("sense: water", {"water": Surroundings()}, "need a method called answer"),
    ],
)
def test_a_sense_that_is_half_set_up_is_explained(lines, functions, message):
    with pytest.raises(lnb.LnbError, match=message):
        sensed(lines, **functions)


@dataclass
class Column(Surroundings):
    """Each tip drinks half of what is in its own layer."""

    layers: np.ndarray = field(default_factory=lambda: np.ones(50))

    def answer(self, positions, headings, parameters):
        taken = []
        for layer in (positions[:, 1] // 3).astype(int):
            self.layers[layer] /= 2
            taken.append(self.layers[layer])
        return taken


DRINKER = """module Tip(water)
sense: water
Start: { drunk = 0; }
Axiom: Tip(0)
Tip(w) : step < 12 { drunk += w; } --> F(1) Tip(0)
Tip(w) : * { drunk += w; } --> *
"""


@pytest.mark.parametrize("history", [48_000_000, 20_000])
def test_a_soil_starts_afresh_and_follows_time(history, monkeypatch):
    monkeypatch.setattr(derivation, "HISTORY_BYTES", history)
    soil = Column()
    first, second = (lnb.LSystem(DRINKER, functions={"water": soil}, time=40) for _ in range(2))
    assert first.variables["drunk"] == second.variables["drunk"] == 4 * 7 / 8
    assert soil.layers.sum() == 50
    soil.layers[:] = 0
    for time in (4, 0, 40, 1):
        first.time = time
        in_hand = first.word.parameters("Tip").sum()
        left = first.surroundings["water"].layers
        assert left.sum() + in_hand + first.variables["drunk"] == 50
        left[:] = 0
    assert first.surroundings["water"].layers[0] == 1 / 4
    assert pickle.loads(pickle.dumps(first)).word == first.with_changes().word == first.word


def test_a_soil_goes_to_a_sweep_s_workers_and_saving_gives_no_false_advice(tmp_path):
    plant = lnb.LSystem(DRINKER, functions={"water": Column()})
    runs = lnb.sweep(plant, lambda run: run.variables["drunk"], time=[3, 3, 6], progress=False)
    assert runs["value"].tolist() == [7 / 8, 7 / 8, 14 / 8]
    for model in (plant, lnb.LSystem("Axiom: ?E(0)", functions={"?E": height})):
        with pytest.raises(lnb.LnbError, match="Keep the notebook") as refusal:
            lnb.save(model, tmp_path / "plant.json")
        assert "expression" not in str(refusal.value)
