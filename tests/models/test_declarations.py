"""Each parameter says what it affects. Results must follow it that far, and no further."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lnb
from lnb.building import Integer, Model, result
from lnb.models.base import data, declarations, history
from lnb.models.catalogue import MODELS

CPFG = "Lsystem: 1\nderivation length: 1\n#include <k.h>\nAxiom: +F(K)?P(0,0)\nendlsystem"
FRACTINT = "One {\nAngle 6\nAxiom F\nF=FF\n}\nTwo {\nAngle 4\nAxiom F\nF=F+F\n}\n"
OWN_RULES = "#define K 1+1\n#define N 2\nfunction g(x) = x\nAxiom: F(2*K) F(N) F(g(1)) F(ran(1))"
# Small plants, in which every parameter has something to act on.
PLANTS = {
    "Arabidopsis": {"time": 520, "flowers": 6},
    "Aster": {"switch": 24, "time": 36, "variation": 0.1, "flower_threshold": 2},
    "Branching": {"time": 10},
    "Cotton": {"time": 100, "cutout_load": 5},
    "LSystem": {"rules": OWN_RULES, "time": 1},
    "Meristem": {"time": 60, "last_ring": 9},
    "Phyllotaxis": {"time": 700, "noise": 0.01},
}
# The new value, where a step along the slider will not do, and any other settings that it needs.
CHANGES = {
    "Arabidopsis": {
        "leaf_outline": [(1.2 * along, across) for along, across in lnb.Arabidopsis().leaf_outline],
        "growth": [("m5", "leaf", 20, 0.02, 300)],
        "angles": [("m5", 30)],
        "plastochrons": [("m5", 60)],
        "laterals": [(8, -1, 0)],
        "defines": {"FITTED_SIZES": 0},
        "functions": {"eased": "0.5"},
        "rules": lnb.Arabidopsis().rules.replace("/ 24)", "/ 240)"),
    },
    "Aster": {
        "rules": lnb.Aster().rules.replace("0.15", "0.1"),
        "defines": (
            {"X": 0.1},
            {"rules": "#define X 0.15\n" + lnb.Aster().rules.replace("0.15", "X")},
        ),
        "functions": {"grown": "1.5 * L"},
        "fruit_threshold": 2,
    },
    "Branching": {"rules": "0.0.0.11.0.1[1].1.0"},
    "Cotton": {
        "defoliation": [(52, 10, 0)],
        "functions": {"Fshed": "0"},
        "rules": lnb.Cotton().rules.replace("LEAF_COST 0.004", "LEAF_COST 0.005"),
        "weather": [25] * 100,
        "warmest": 25,
        "heat_limit": 24,
        "carrying_days": 10,
        "seed": (1, {"physiology": False}),
        "cutout_load": 1,
        "threshold": 5,
        "treated_node": 40,
        "defines": {"LEAF_COST": 0.005},
        "heat_damage": (False, {"heat_limit": 24}),
        "boll_limit": (False, {"carrying_days": 10}),
        "leaf_limit": (False, {"carrying_days": 10}),
        "free_internodes": (False, {"carrying_days": 10, "photosynthesis": 0.0004}),
        "cut_day": (60, {"treatment": "ms"}),
    },
    "LSystem": {
        "rules": "Axiom: F+F",
        "defines": {"N": 3},
        "functions": {"g": "2*x"},
        "view": ("angle increment: 30", {"rules": CPFG, "files": {"k.h": "#define K 1"}}),
        "files": ({"k.h": "#define K 2"}, {"rules": CPFG, "files": {"k.h": "#define K 1"}}),
        "entry": ("Two", {"rules": FRACTINT}),
    },
    "Meristem": {},
    "Phyllotaxis": {
        "inserted": [(0, 2, 5)],
        "removed": [(300, 5, 10)],
        "leaf_levels": [(2, 1, 90)],
        "schedule": [("leaf_level", 300, 400, 20)],
        "erase": (True, {"inserted": [], "noise": 0}),
        "initial_rows": 9,
    },
}


def another_value(parameter, value):
    if hasattr(parameter, "options"):
        return next(option for option in parameter.options if option != value)
    if isinstance(value, bool):
        return not value
    low, high = parameter.slider
    other = (value + (high if high - value > value - low else low)) / 2
    return round(other) if isinstance(value, int) else other


def results(model, stage):
    members = ((name, getattr(type(model), name)) for name in dir(type(model)))
    return {name: each for name, each in members if type(each) is stage}


def of_the_picture(model):
    """An aster's organs have heights, and only its drawing gives it any."""
    return ["appearance", "organs"] if isinstance(model, lnb.Aster) else ["appearance"]


def stages(model):
    """All that the model gives, as comparable text: how it grew, its tables, and its picture."""
    if isinstance(model, lnb.Meristem):
        grown = model.run.angles
    else:
        grown = model.field if isinstance(model, lnb.Phyllotaxis) else model.word.numbers
    angles = model.plan.angle if isinstance(model, lnb.Arabidopsis) else np.empty(0)
    names = {*results(model, result), *results(model, data)} - {*of_the_picture(model)}
    tables = [model.main_table, *(getattr(model, name) for name in sorted(names))]
    mesh = model.appearance.mesh(5000)
    return {
        "growth": (grown.tobytes(), str(getattr(model, "word", "")), angles.tobytes()),
        "tables": [table.to_csv() for table in tables if isinstance(table, pd.DataFrame)],
        "picture": (mesh.vertices.tobytes(), mesh.colors.tobytes()),
    }


@pytest.mark.parametrize(
    ("kind", "name"),
    [(kind, name) for kind in MODELS for name in declarations(MODELS[kind]) if name != "time"],
)
def test_a_parameter_recomputes_what_it_must_and_no_more(kind, name):
    parameter, change = declarations(MODELS[kind])[name], CHANGES[kind].get(name)
    value, needs = change if isinstance(change, tuple) else (change, {})
    model = MODELS[kind](**PLANTS[kind] | needs)
    before, kept = stages(model), model._results | model._history
    setattr(model, name, another_value(parameter, getattr(model, name)) if value is None else value)
    after = stages(model)

    assert after == stages(model.with_changes()), "A result is stale."
    assert kind != "Aster" or model.organs.equals(model.with_changes().organs)
    first_changed = next((stage for stage in after if after[stage] != before[stage]), "nothing")
    assert parameter.affects == first_changed
    untouched = {"growth": [], "tables": [history], "picture": [history, data]}
    for stage in untouched[parameter.affects]:
        for member in results(model, stage).values():
            assert (model._results | model._history).get(member.compute) is kept.get(member.compute)
    if parameter.affects == "picture":
        assert list(results(model, result)) == of_the_picture(model)


def test_a_users_own_result_follows_a_parameter_that_only_draws():
    class Measured(lnb.Aster):
        width = result(lambda self: self.appearance.frame[1, 0])

    narrow = (plant := Measured(time=15, first_angle=5)).width
    plant.first_angle = 80
    assert plant.width > narrow


def test_a_twin_at_another_time_grows_the_history_for_both():
    cotton = lnb.Cotton(time=20)
    assert cotton.at(30).derivation is cotton.derivation


def test_a_misspelt_stage_is_refused():
    with pytest.raises(lnb.LnbError, match="Did you mean 'picture'"):
        Integer(1, 0, 2, help="", affects="pictures")


def test_two_results_with_one_name_keep_their_own_values():
    class Counts(Model):
        time = Integer(3, 0, 9, help="")
        double, square = result(lambda self: 2 * self.time), result(lambda self: self.time**2)

    assert ((counts := Counts()).double, counts.square) == (6, 9)


@pytest.mark.parametrize("kind", [kind for kind in MODELS if kind != "Meristem"])
def test_every_member_that_0_2_0_had_is_still_there(kind):
    members = json.loads(Path(__file__).parents[1].joinpath("released_members.json").read_bytes())
    model = MODELS[kind](**PLANTS[kind])
    assert [name for name in members[kind].split() if not hasattr(model, name)] == []
    assert not hasattr(model, "wrod")


def test_a_member_that_has_moved_works_as_before():
    plant = lnb.Arabidopsis()
    hours, widths = plant.growth_course("m5", "leaf", 4)
    assert plant.at(hours[2]).size_of("m5", "leaf") == widths[2] > 0
    assert len(plant.flower_mesh("m12").faces) > 0
    assert lnb.Aster(first_angle=10).look.angles == (10, 30, 20)


@pytest.mark.parametrize("saved_by_0_1_0", [False, True])
def test_the_stages_of_cottons_fruits_follow_an_edit_of_its_rules(saved_by_0_1_0):
    saved = Path(__file__).parents[1] / "io" / "saved_v1" / "Cotton.json"
    plant = lnb.load(saved).with_changes(time=140, functions={}) if saved_by_0_1_0 else lnb.Cotton()
    for period in ("569", "700", "2000"):
        edited = plant.with_changes(rules=plant.rules.replace("569", period))
        drawn_open = edited.derivation.image(140)[0].count("~o")
        assert (edited.fruits["stage"] == "open boll").sum() == drawn_open
        assert (drawn_open > 0) == (period != "2000")
