import json
from pathlib import Path

import pytest

import lnb
from lnb.models.catalogue import MODELS

SAVED = Path(__file__).parent / "saved_v1"


@pytest.mark.parametrize("name", MODELS)
def test_a_version_1_file_opens_whole(name, tmp_path):
    model = lnb.load(SAVED / f"{name}.json")
    stored = json.loads((SAVED / f"{name}.json").read_text())["parameters"]
    assert type(model).__name__ == name
    assert {key: json.loads(json.dumps(model.parameters[key])) for key in stored} == stored
    lnb.save(model, tmp_path / "again.json")
    again = lnb.load(tmp_path / "again.json")
    assert again.parameters == model.parameters
    assert len(model._table) > 0
    assert again._table.equals(model._table)
    assert eval(f"lnb.{model!r}").parameters == model.parameters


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
