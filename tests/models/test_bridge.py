"""What a project student does to a paper's model: a constant, a parameter, a hormone."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import lnb
from lnb.building import Flag, Grown, Real, Text
from lnb.models.catalogue import MODELS
from lnb.models.columns import declared_tables

# For each: what to multiply in its rules, the parameter that does the same, and a result.
EDITS = {
    lnb.Aster: ("k*BOOST", "boost", lambda plant: plant.branches["length"].tolist()),
    lnb.Cotton: ("= PHOTOSYNTHESIS", None, lambda plant: plant.harvest),
    lnb.Arabidopsis: ("{ length = OWN(internode)", None, lambda plant: plant.stem_length),
}


def times(kind, factor):
    place = EDITS[kind][0]
    assert place in kind().rules
    return kind().rules.replace(place, f"{place} * {factor}")


@pytest.mark.parametrize("kind", EDITS)
def test_a_define_is_set_swept_saved_and_dragged(kind, tmp_path):
    measure = EDITS[kind][2]
    written_out = measure(kind(rules=times(kind, 0.5)))
    assert written_out != measure(kind())
    plant = kind(rules="#define DOM 1.0\n" + times(kind, "DOM"))
    assert measure(plant) == measure(kind())
    assert measure(plant.with_changes(DOM=0.5)) == written_out
    assert lnb.sweep(plant, measure, DOM=[0.5], progress=False)["value"][0] == written_out

    lnb.save(plant.with_changes(DOM=0.5), tmp_path / "plant.json")
    assert measure(lnb.load(tmp_path / "plant.json")) == written_out

    for options in ({}, {"controls": ["DOM"]}):
        explorer = lnb.explore(twin := plant.with_changes(), **options)
        assert list(explorer.defines) == ["DOM"]
        explorer.defines["DOM"].slider.value = 0.5
        assert measure(twin) == written_out
        explorer.close()


@pytest.mark.parametrize("kind", EDITS)
def test_a_subclass_s_parameter_reaches_the_rules(kind, tmp_path):
    class Mutant(kind):
        vigour = Real(1, 0, 2, help="A factor.")
        rules = Text(times(kind, "VIGOUR"), help="The rules.")

    measure = EDITS[kind][2]
    written_out = measure(kind(rules=times(kind, 0.5)))
    explorer = lnb.explore(plant := Mutant())
    explorer.controls["vigour"].slider.value = 0.5
    assert (measure(plant), explorer.message.errors) == (written_out, [])
    explorer.close()
    assert lnb.sweep(Mutant(), measure, vigour=[0.5], progress=False)["value"][0] == written_out
    lnb.save(plant, tmp_path / "plant.json")
    assert measure(lnb.load(tmp_path / "plant.json")) == written_out


def test_deleting_a_define_in_the_editor_drops_its_value_and_its_slider():
    plant = lnb.Aster(rules="#define DOM 1\n" + times(lnb.Aster, "DOM"), DOM=0.5)
    explorer = lnb.explore(plant)
    explorer.controls["rules"].widget.value = lnb.Aster().rules
    assert (plant.defines, dict(explorer.defines), explorer.message.errors) == ({}, {}, [])
    explorer.close()


def test_results_follow_a_define_of_our_own_as_they_follow_the_text():
    by_name = lnb.Cotton(BOLL_PERIOD=900)
    by_text = lnb.Cotton(rules=by_name.rules.replace("BOLL_PERIOD 569", "BOLL_PERIOD 900"))
    assert by_name.fruits.equals(by_text.fruits)
    assert not by_name.fruits.equals(lnb.Cotton().fruits)
    by_name = lnb.Arabidopsis(FITTED_SIZES=0)
    by_text = lnb.Arabidopsis(rules=by_name.rules.replace("FITTED_SIZES 1", "FITTED_SIZES 0"))
    assert by_name.organs.equals(by_text.organs)
    with pytest.raises(lnb.LnbError, match="CUTS"):
        lnb.Cotton(CUTS=1)


def test_a_define_that_hides_a_parameter_is_noted():
    plant = lnb.Aster(rules="#define BOOST 2\n" + lnb.Aster().rules, boost=1.5)
    assert plant.branch_counts == lnb.Aster().branch_counts
    assert plant.notes == ["boost has no effect on the rules, as they #define BOOST."]


class Shoot(Grown):
    length = Real(2, 0, 9, help="Of an internode.")
    decay = Real(1, 0.1, 9, help="Of a leaf's signal.")
    is_thick = Flag(False, help="How it is drawn.", affects="picture")
    rules = Text(
        """module Bud, Stem(length), Leaf(age)
Start: { signal = 0; }
StartEach: { signal = sum(exp(-Leaf.age / DECAY)); }
Axiom: Bud
Bud --> Stem(LENGTH) [Leaf(0)] Bud
Leaf(a) --> Leaf(a + 1)
homomorphism
Stem(l) --> !(IS_THICK ? 1 : 0.1) F(l)""",
        help="The rules.",
    )


def test_a_user_s_rules_become_a_model():
    shoot = Shoot(length=3, decay=2, time=3)
    assert shoot.organs.query("name == 'Bud'")["y"].item() == pytest.approx(9)
    assert shoot.variables["signal"] == pytest.approx(1 + np.exp(-1 / 2))
    derivation, thin = shoot.derivation, np.ptp(shoot.appearance.frame[:, 0])
    shoot.is_thick = True
    assert np.ptp(shoot.appearance.frame[:, 0]) == pytest.approx(10 * thin, rel=0.05)
    assert shoot.derivation is derivation
    explorer = lnb.explore(shoot)
    assert {"length", "decay", "is_thick", "rules"} <= set(explorer.controls)
    explorer.close()


def with_hormone(rules, module, place, declared=""):
    """Give each `module` one more parameter: h left of an arrow, and 7 elsewhere."""

    def one_more(found):
        values = re.split(r",(?![^(]*\))", found[2])
        before = rules[: found.start()].rpartition("\n")[2]
        is_pattern = all(value.strip().isidentifier() for value in values) and (
            before.startswith("module") or (not before.startswith(" ") and "-->" not in before)
        )
        name = "hormone" if before.startswith("module") else f"h{found.start()}"
        values.insert(len(values) if place is None else place, name if is_pattern else "7")
        return f"{found[1]}({','.join(values)})"

    call = rf"(?<![\w~?@])({module})\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)"
    return declared + re.sub(call, one_more, rules)


@pytest.mark.parametrize("place", [0, 3, None])
@pytest.mark.parametrize("module", ["L", "I", "R"])
def test_a_hormone_anywhere_in_a_cotton_module_changes_no_result(module, place):
    usual = lnb.Cotton.preset("ms", density=4 * (place == 3), time=80)
    plant = usual.with_changes(rules=with_hormone(usual.rules, module, place))
    for table in ("branches", "fruits", "crop"):
        assert getattr(plant, table).equals(getattr(usual, table))
    assert plant.organs.drop(columns="hormone").equals(usual.organs)
    assert set(plant.organs.query("name == @module")["hormone"]) == {7}
    first = int(plant.word.positions(module)[0])
    assert plant.appearance.describe(first) == usual.appearance.describe(first)


def test_aster_and_arabidopsis_take_a_parameter_at_the_end_or_by_name():
    aster = lnb.Aster()
    at_the_end = aster.with_changes(rules=with_hormone(aster.rules, "U", None))
    assert at_the_end.units.equals(aster.units)
    assert set(at_the_end.organs["parameter_7"]) == {7}
    line = "module U(TYPE, hormone, FORS, LONG, BULK, A, K)\n"
    by_name = aster.with_changes(rules=with_hormone(aster.rules, "U", 1, line))
    assert by_name.organs.drop(columns="hormone").equals(aster.organs)
    with pytest.raises(lnb.LnbError, match="keep those names"):
        aster.rules = by_name.rules.replace("TYPE, hormone, FORS", "T, hormone, F")

    cress = lnb.Arabidopsis()
    line = "module L(hormone, o, n, i, width, final)\n"
    for rules in (with_hormone(cress.rules, "L", None), with_hormone(cress.rules, "L", 0, line)):
        assert cress.with_changes(rules=rules).organs.equals(cress.organs)


@pytest.mark.parametrize("plant", [lnb.Cotton(time=90), lnb.Cotton(time=5), lnb.Aster()])
def test_organs_take_all_of_the_light(plant):
    light = lnb.light(plant)
    assert len(plant.organs.merge(light, on=["module", "name"])) == len(light) > 0


def test_cotton_s_heights_are_those_of_its_internodes():
    stem = lnb.Cotton().organs.query("organ == 'internode' and position == 0")
    middles = stem["length_cm"].cumsum() - stem["length_cm"] / 2
    assert stem["height_cm"].tolist() == pytest.approx(middles.tolist(), abs=0.5)


@pytest.mark.parametrize("kind", MODELS.values())
def test_a_table_has_the_columns_that_are_declared(kind):
    plant = kind()
    for name, columns in declared_tables(kind).items():
        table = getattr(plant, name)
        assert isinstance(table, pd.DataFrame)
        assert list(table.columns) == list(columns)
        assert all(f"`{column}`" in getattr(kind, name).__doc__ for column in columns)


def test_a_file_with_two_senses_from_an_earlier_release_grows_as_it_did(tmp_path):
    rules = (
        "module Bud(light, neighbour)\nsense: light(0, 90)\n/* sense: light */\nsense: neighbour\n"
        "Axiom: [+F Bud(5, 5)] F Bud(5, 5)"
    )
    lnb.save(lnb.LSystem(rules, time=1), path := tmp_path / "plant.json")
    assert lnb.load(path).organs["light"].max() <= 1
    path.write_text(json.dumps(json.loads(path.read_text()) | {"release": "0.3.0"}))
    organs = lnb.load(path).organs
    assert (set(organs["light"]), organs["neighbour"].max() < 1) == ({5}, True)
