"""The explorer for Colab and marimo. These also run on Colab's own versions of the libraries."""

import sys
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from nbclient import NotebookClient

import lnb

NUMBERS = count()
MODELS = "Arabidopsis", "Aster", "Branching", "Cotton", "LSystem", "Meristem", "Phyllotaxis"


@pytest.fixture(autouse=True)
def _in_colab(monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    monkeypatch.setattr(
        "anywidget.widget.try_enable_custom_widget_manager_once", lambda: None, raising=False
    )
    monkeypatch.setitem(
        sys.modules,
        "google.colab.output",
        SimpleNamespace(
            enable_custom_widget_manager=lambda: None, _widgets=SimpleNamespace(_installed_url=None)
        ),
    )


def ask(explorer, name, value=None, **how):
    explorer.request = {"name": name, "value": value, "number": next(NUMBERS), **how}
    assert explorer.shown["answers"] == explorer.request["number"]
    return {control["name"]: control for control in explorer.shown["controls"]}


@pytest.mark.parametrize("name", MODELS)
def test_each_control_of_each_model_changes_it_or_says_why_not(name):
    explorer = lnb.explore(model := getattr(lnb, name)())
    start = model.parameters
    for control in explorer.shown["controls"]:
        if control["kind"] != "slider" or control["name"] == "density":
            continue
        low, high, _ = control["ends"]
        value = 10**high if control["is_log"] else low if control["value"] == high else high
        now = ask(explorer, control["name"], value, is_moving=True)[control["name"]]
        assert now["value"] == pytest.approx(value) or explorer.shown["errors"]
        assert "itself failed" not in str(explorer.shown["errors"])
        ask(explorer, "reset")
    assert (model.parameters, explorer.shown["errors"]) == (start, [])
    explorer.close()


def test_a_lessons_controls_work_and_what_is_missing_is_named():
    plant = lnb.Cotton(time=70)
    explorer = lnb.explore(plant, ["treatment", "share", "season", "seeds"], ["plant", "pool"])
    assert list(ask(explorer, "treatment", "ms")) == ["treatment", "leaf_area_removed", "season"]
    assert "2 nodes" in explorer.shown["heading"]
    assert "of the control" in explorer.shown["heading"]
    assert explorer.shown["footer"].startswith("Not shown here: seeds, pool. The full explorer")
    assert ask(explorer, "season", "Arizona 1989")["season"]["value"] == "Arizona 1989"
    assert plant.time == 148
    plant.weather = ()
    assert explorer.shown["controls"][-1]["value"] == "One temperature"
    explorer.close()


def test_rules_with_a_slip_are_kept_and_so_is_the_last_picture():
    explorer = lnb.explore(plant := lnb.LSystem("#define K 2\nAxiom: F(K)"))
    ask(explorer, "K", "7/2")
    assert str(plant.word) == "F(3.5)"
    frame = explorer.shown["frame"]
    assert ask(explorer, "rules", "Axiom: F[<b>")["rules"]["value"] == "Axiom: F[<b>"
    assert ("no partner" in explorer.shown["errors"][0], explorer.shown["frame"]) == (True, frame)
    ask(explorer, "undo")
    assert ask(explorer, "time", "many")["time"]["value"] == plant.time
    assert "time (n) must be" in explorer.shown["errors"][0]
    explorer.close()


def test_several_stand_side_by_side():
    pair = {"early": lnb.Aster(switch=20), "late": lnb.Aster(switch=50)}
    explorer = lnb.explore(pair, ["time"])
    assert explorer.shown["notes"][-1] == "late: 0 flowers, 0 fruits"
    assert explorer.shown["notes"][-2].startswith("early: ")
    explorer.close()


def test_in_a_kernel_it_is_the_only_widget_that_the_browser_hears_of(tmp_path):
    code = """
import sys, lnb, lnb.widgets.hosts
lnb.widgets.hosts.NEEDED["ipywidgets"] = (99, 0)
explorer = lnb.explore(plant := lnb.Aster(), controls=["switch"])
explorer"""
    change = "explorer.set_state({'request': {'name': 'switch', 'value': 20}}); print(plant.switch)"
    book = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, (code, change))))
    NotebookClient(book, resources={"metadata": {"path": Path(tmp_path)}}).execute()
    assert book.cells[1].outputs[-1].text == "20\n"
    (widgets,) = book.metadata.widgets.values()
    kinds = sorted(each["model_name"] for each in widgets["state"].values())
    assert kinds == ["AnyModel", "LayoutModel"]
    assert "pip install --upgrade ipywidgets" in str(widgets)
