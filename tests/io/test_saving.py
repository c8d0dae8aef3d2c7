import hashlib
import json
from pathlib import Path

import pytest

import lnb
from lnb.models.catalogue import MODELS
from lnb.models.cotton import old_rules

SAVED = Path(__file__).parent / "saved_v1"


@pytest.mark.parametrize("name", MODELS)
def test_a_version_1_file_opens_whole(name, tmp_path):
    model = lnb.load(SAVED / f"{name}.json")
    stored = json.loads((SAVED / f"{name}.json").read_text())["parameters"]
    assert type(model).__name__ == name
    if name == "Cotton":
        stored["rules"] = old_rules.upgraded(stored["rules"])
    assert {key: json.loads(json.dumps(model.parameters[key])) for key in stored} == stored
    lnb.save(model, tmp_path / "again.json")
    again = lnb.load(tmp_path / "again.json")
    assert again.parameters == model.parameters
    assert len(model.main_table) > 0
    assert again.main_table.equals(model.main_table)
    assert eval(f"lnb.{model!r}").parameters == model.parameters


@pytest.mark.parametrize("name", MODELS)
def test_a_file_of_0_3_0_grows_the_plant_that_it_grew_then(name):
    """That release wrote the files, and gave the sum of each column of the main table."""
    folder = SAVED.with_name("saved_by_0.3.0")
    then = json.loads((folder / "sums.json").read_text())[name]
    table = lnb.load(folder / f"{name}.json").main_table
    assert len(table) == then.pop("rows")
    assert table[list(then)].sum().to_dict() == pytest.approx(then, abs=1e-5)


# As lnb 0.1.0 grew them: a digest of the word, the cm of all branches, and the grams of bolls.
@pytest.mark.parametrize(
    ("changes", "digest", "length", "grams"),
    [
        ({}, "a5d469da50af", 1292.13412, 49.54205),
        (
            {"functions": {}, "defoliation": [(58, 10, 0), (58, 10, 1), (90, 12, 2)]},
            "de27b1c2541f",
            1199.66045,
            47.33513,
        ),
        (
            {"functions": {}, "physiology": False, "primordia": True, "seed": 3, "time": 120},
            "6e4dd1e3cde5",
            1259.87939,
            75.48139,
        ),
    ],
)
def test_a_version_1_cotton_grows_the_same_plant(changes, digest, length, grams):
    plant = lnb.load(SAVED / "Cotton.json")
    plant.update(**changes)
    assert hashlib.sha256(str(plant.word).encode()).hexdigest().startswith(digest)
    totals = plant.branches[["length_cm", "boll_mass_g"]].sum()
    assert totals.tolist() == pytest.approx([length, grams])


def old_cotton(tmp_path, release, old="", new=""):
    saved = json.loads((SAVED / "Cotton.json").read_text())
    saved["parameters"]["time"] = 140
    saved["parameters"]["rules"] = saved["parameters"]["rules"].replace(old, new)
    if release:
        saved["release"] = release
    path = tmp_path / "old.json"
    path.write_text(json.dumps(saved))
    return lnb.load(path), saved["parameters"]


@pytest.mark.parametrize("release", [None, "0.3.0"])
def test_old_cotton_rules_get_their_own_numbers_as_constants_once(tmp_path, release):
    plant, _ = old_cotton(tmp_path, release, "569", "700")
    assert "#define BOLL_PERIOD 700\n" in plant.rules
    lnb.save(plant, tmp_path / "again.json")
    assert lnb.load(tmp_path / "again.json").rules == plant.rules
    unedited, _ = old_cotton(tmp_path, release)
    assert plant.with_changes(BOLL_PERIOD=569).fruits.equals(unedited.fruits)
    assert not plant.fruits.equals(unedited.fruits)


def test_a_program_that_holds_old_cotton_rules_grows_the_saved_plant(tmp_path):
    loaded, parameters = old_cotton(tmp_path, None)
    cuts = [(90, 10, 1), (58, 10, 1)]
    given = lnb.Cotton(**parameters).with_changes(defoliation=cuts)
    assert given.rules == parameters["rules"]
    assert given.fruits.equals(loaded.with_changes(defoliation=cuts).fruits)
    assert str(given.word) == str(loaded.with_changes(defoliation=cuts[1:]).word)
    assert str(given.word) != str(loaded.with_changes(defoliation=[]).word)


def test_a_python_function_is_named_and_the_old_file_kept(tmp_path):
    (path := tmp_path / "run.json").write_text("old")
    with pytest.raises(lnb.LnbError, match="Fshed is one"):
        lnb.save(lnb.Cotton(functions={"Fshed": lambda *_: 0}), path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("run.json", "old")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "Upgrade lnb"),
        ('"switch": 30', '"switch": -1', "damaged: switch must be"),
        ('"switch"', '"swich"', "Did you mean 'switch'"),
        ('"Aster"', '"Daisy"', "no model 'Daisy'"),
        ('"format": "lnb",', "", "not written by lnb.save"),
        ("\n  }\n}", "", "damaged, or is not JSON"),
    ],
)
def test_a_damaged_or_newer_file_is_refused(tmp_path, old, new, message):
    (path := tmp_path / "run.json").write_text((SAVED / "Aster.json").read_text().replace(old, new))
    with pytest.raises(lnb.LnbError, match=message):
        lnb.load(path)


@pytest.mark.parametrize(
    ("name", "text"), [("plant.l", "Axiom: F"), ("notes", "mine"), ("a.json", "[1]")]
)
def test_saving_never_replaces_a_file_of_another_kind(tmp_path, name, text):
    (path := tmp_path / name).write_text(text)
    with pytest.raises(lnb.LnbError, match="left as it is"):
        lnb.save(lnb.Aster(), path)
    assert path.read_text() == text


def test_a_saved_model_is_replaced_under_any_name_but_an_mtgs(tmp_path):
    for time in (3, 4):
        lnb.save(lnb.Aster(time=time), path := tmp_path / "plant.lnb")
    assert lnb.load(path).time == 4
    with pytest.raises(lnb.LnbError, match=r"use lnb\.export"):
        lnb.save(lnb.Aster(), tmp_path / "plant.mtg")
    assert lnb.load(path.rename(tmp_path / "plant.mtg")).time == 4
