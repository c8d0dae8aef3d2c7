"""Slow work in slices. Here all work counts as slow, so that no test depends on the clock."""

import pytest

import lnb
from lnb.support.pausing import may_pause
from lnb.widgets import pacing

RULES = "n = 2\nAxiom: A\nA --> F+A"


@pytest.fixture
def watched(monkeypatch):
    """Make an explorer that a browser has greeted."""
    monkeypatch.setattr(pacing, "FIRST_SLICE", 1e-9)
    monkeypatch.setattr(pacing, "LATER_SLICE", 1e-9)
    made = []

    def explore(model, **options):
        made.append(lnb.explore(model, **options))
        say(made[-1], turn=0)
        return made[-1]

    yield explore
    for explorer in made:
        explorer.close()


def say(explorer, **content):
    explorer.pacer.widget._handle_custom_msg(content, [])


def take_turns(explorer, most=2000):
    texts, progress = [], explorer.pacer.widget
    while progress.text and len(texts) < most:
        texts.append(progress.text)
        say(explorer, turn=progress.turn)
    return texts


def test_progress_is_shown_and_the_last_picture_stays_until_the_new_one_is_whole(watched):
    explorer = watched(lnb.LSystem(RULES))
    mesh = explorer.scene.mesh
    explorer.controls["rules"].widget.value = RULES.replace("n = 2", "n = 30")
    assert take_turns(explorer, 2) == ["Growing: step 1 of 30", "Growing: step 2 of 30"]
    assert (explorer.scene.mesh, explorer.timebar.readout.value) == (mesh, "30")
    take_turns(explorer)
    assert explorer.heading.words.title == "61 modules"


def test_a_newer_value_takes_the_place_of_the_work(watched):
    explorer = watched(lnb.LSystem(RULES))
    for steps in (320, 5):
        explorer.controls["rules"].widget.value = RULES.replace("n = 2", f"n = {steps}")
    assert not any("320" in text for text in take_turns(explorer))
    assert explorer.heading.words.title == "11 modules"


def test_stopped_work_waits_and_can_go_on_or_be_undone(watched):
    explorer = watched(lnb.LSystem(RULES))
    progress = explorer.pacer.widget
    explorer.change(time=40)
    say(explorer, stop=True)
    assert len(set(take_turns(explorer, 3))) == 1
    explorer.scene._on_pick(0)
    assert "module 1" not in explorer.selection.value
    explorer.toolbar.undo.click()
    assert (progress.text, progress.is_stopped, explorer.is_drawn) == ("", False, True)
    explorer.toolbar.redo.click()
    say(explorer, stop=True)
    say(explorer, go_on=True)
    take_turns(explorer)
    assert explorer.heading.words.title == "81 modules"


def test_a_control_that_comes_to_rest_does_not_undo_stop(watched):
    explorer = watched(lnb.LSystem(RULES))
    with explorer.moving():
        explorer.change(time=40)
    say(explorer, stop=True)
    explorer.motion._handle_custom_msg({"rest": explorer.motion.sketch}, [])
    assert explorer.pacer.widget.is_stopped
    say(explorer, go_on=True)
    take_turns(explorer)
    assert (explorer.heading.words.title, explorer.motion.sketch) == ("81 modules", 0)


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        (lnb.Cotton, {"treatment": "ms", "leaf_area_removed": 50, "cut_day": 60, "time": 90}),
        (lnb.Phyllotaxis, {"decay": 0.02, "time": 1500}),
        (lnb.Phyllotaxis, {"start": "matched", "leaf_level": 80}),
        (lnb.Aster, {"boost": 2}),
        (lnb.Arabidopsis, {"leaf_number": 8}),
        (lnb.Branching, {"time": 20}),
    ],
)
def test_work_that_pauses_wherever_it_can_gives_the_same_plant(watched, kind, values):
    explorer = watched(kind())
    explorer.change(**values)
    take_turns(explorer)
    whole = lnb.explore(kind(**values))
    assert explorer.is_drawn
    assert explorer.heading.words == whole.heading.words
    assert explorer.model.main_table.equals(whole.model.main_table)
    whole.close()


def test_work_that_keeps_nothing_is_given_longer_until_it_ends(watched):
    def forgetful():
        for step in range(100):
            may_pause("step", step, 100)
        ended.append(True)

    explorer, ended = watched(lnb.LSystem(RULES)), []
    explorer.pacer.run("Counting", forgetful)
    take_turns(explorer)
    assert ended == [True]


def test_a_page_is_of_the_plant_that_was_asked_for_though_the_model_changes(watched, tmp_path):
    explorer, files = watched(plant := lnb.LSystem(RULES, time=6)), {}
    lnb.export(plant, tmp_path / "page.html")
    explorer.save_buttons.page.offer = files.__setitem__
    explorer.save_buttons.page._handle_custom_msg({}, [])
    assert explorer.pacer.widget.text == "Making the page: drawing 1 of 7"
    plant.time = 3
    take_turns(explorer)
    assert files == {"lsystem.html": (tmp_path / "page.html").read_bytes()}


def test_many_seeds_show_their_progress(watched):
    explorer = watched(lnb.Meristem(last_ring=6, time=60), controls=["seeds"])
    button, table = explorer.parts["seeds"].widget.children
    button.click()
    assert take_turns(explorer)[-1] == "Growing seeds: seed 29 of 30"
    assert "Fibonacci" in table.value
