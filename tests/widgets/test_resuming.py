"""Resume, with each run of a cell acted out. The browser's tests restart real kernels."""

from types import SimpleNamespace
from uuid import uuid4

import pytest

import lnb
from lnb.models.catalogue import MODELS
from lnb.widgets import cells, resuming
from tests.widgets.driving import readings, sliders, stops

RULES = "n = 2\nAxiom: F\nF --> F+F"


@pytest.fixture
def run(monkeypatch, tmp_path):
    """Run a cell that explores each of these models."""
    events = SimpleNamespace(register=lambda *_: None)
    shell = SimpleNamespace(starting_dir=str(tmp_path), events=events)
    for module in (cells, resuming):
        monkeypatch.setattr(module, "get_ipython", lambda: shell)
    monkeypatch.setenv("JPY_SESSION_NAME", "lesson.ipynb")
    made = []

    def run(*models, cell="first"):
        while made:
            made.pop().close()
        shell.parent_header = {"header": {"msg_id": uuid4().hex}, "metadata": {"cellId": cell}}
        made.extend(map(lnb.explore, models))
        return made[0] if len(made) == 1 else list(made)

    yield run
    run()


def offer(explorer):
    button = explorer.toolbar.resume.button
    return "" if button.layout.display == "none" else button.description


def resume(explorer):
    explorer.toolbar.resume.button.click()


@pytest.mark.parametrize("name", MODELS)
def test_a_cell_gives_what_its_code_says_and_resume_what_was_left(run, name):
    explorer = run(MODELS[name]())
    start = readings(explorer)
    for slider in list(sliders(explorer).values())[:2]:
        slider.value = stops(slider, 5)[1]
    explorer.look(light="sun", elevation=30)
    if editor := explorer.controls.get("rules"):
        editor.widget.value += "\nQ --> ["
    explorer.finish()
    left = readings(explorer)

    explorer = run(MODELS[name]())
    assert (offer(explorer), readings(explorer)) == ("Resume", start)
    resume(explorer)
    assert (offer(explorer), readings(explorer)) == ("", left)
    explorer.toolbar.undo.click()
    assert readings(explorer) == start


def test_an_explorer_that_was_not_changed_or_was_reset_offers_nothing(run, tmp_path):
    run(lnb.LSystem(RULES))
    assert not list(tmp_path.iterdir())
    explorer = run(lnb.LSystem(RULES))
    explorer.change(seed=3)
    explorer.toolbar.reset.click()
    assert offer(run(lnb.LSystem(RULES))) == ""


def test_each_explorer_of_each_cell_has_its_own(run):
    _, second = run(lnb.LSystem(RULES), lnb.LSystem(RULES))
    second.change(seed=3)
    assert offer(run(lnb.LSystem(RULES), cell="other")) == ""
    assert list(map(offer, run(lnb.LSystem(RULES), lnb.LSystem(RULES)))) == ["", "Resume"]


def test_work_that_was_not_resumed_outlasts_more_runs_and_a_stray_click(run):
    run(lnb.LSystem(RULES)).offer_text(rules=RULES + "F")
    run(lnb.LSystem(RULES))
    run(lnb.LSystem(RULES)).change(time=1)
    explorer = run(plant := lnb.LSystem(RULES))
    resume(explorer)
    assert (plant.time, offer(explorer)) == (1, "Resume older")
    resume(explorer)
    assert (plant.time, plant.rules) == (2, RULES + "F")


def test_an_edit_of_the_cell_stays_unless_the_explorer_changed_the_same_thing(run):
    run(lnb.Aster(time=5)).change(boost=1)
    resume(run(aster := lnb.Aster(time=7, boost=3)))
    assert (aster.time, aster.boost) == (7, 1)


def test_changes_that_a_model_of_an_earlier_cell_still_holds_are_not_forgotten(run):
    aster = lnb.Aster(time=5)
    run(aster).change(boost=1)
    explorer = run(aster)
    assert offer(explorer) == ""
    explorer.change(switch=3)
    resume(run(after_restart := lnb.Aster(time=5)))
    assert (after_restart.boost, after_restart.switch) == (1, 3)


def test_a_renamed_notebook_resumes_and_then_leaves_the_original_alone(run, monkeypatch):
    run(lnb.LSystem(RULES)).change(seed=3)
    for name, seed in (("copy.ipynb", 3), ("lesson.ipynb", 3), ("copy.ipynb", 4)):
        monkeypatch.setenv("JPY_SESSION_NAME", name)
        resume(explorer := run(plant := lnb.LSystem(RULES)))
        assert plant.seed == seed
        explorer.change(seed=seed + 1)


def test_settings_that_no_longer_suit_the_cell_say_so_and_are_kept(run):
    run(lnb.Cotton(time=5)).change(time=20)
    resume(explorer := run(plant := lnb.Cotton(weather=[25] * 10)))
    assert "do not suit this cell" in explorer.message.value
    assert (plant.time, offer(explorer)) == (10, "Resume")


@pytest.mark.parametrize(
    "data",
    [b"", b"{", b"\xff\xfe", b"[]", b'{"changes": [3]}', b'{"changes": [{"values": {"x": 1}}]}'],
)
def test_a_damaged_record_harms_nothing(run, tmp_path, data):
    run(lnb.LSystem(RULES)).change(seed=3)
    (record,) = tmp_path.glob(".lnb-resume/*.json")
    record.write_bytes(data)
    resume(explorer := run(plant := lnb.LSystem(RULES)))
    assert plant.seed == 0
    assert "itself failed" not in explorer.message.value


def test_the_browsers_copy_serves_where_no_file_can_be_written(run, tmp_path):
    (tmp_path / ".lnb-resume").write_text("A file is in the way.")
    explorer = run(lnb.LSystem(RULES))
    explorer.change(seed=3)
    kept = {"text": explorer.toolbar.resume.copy.text, "typed": {"rules": RULES + "F"}}
    explorer = run(plant := lnb.LSystem(RULES))
    assert offer(explorer) == ""
    explorer.toolbar.resume.copy._handle_custom_msg(kept, [])
    resume(explorer)
    assert (plant.seed, plant.rules) == (3, RULES + "F")
