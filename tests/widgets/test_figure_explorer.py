import ipywidgets as w
import pytest

import lnb
from lnb.figures.catalogue import ENTRIES
from lnb.figures.runs import Trial
from lnb.models.parameters import Number
from lnb.widgets import pacing


@pytest.fixture
def explorer():
    explorer = lnb.explore(lnb.figure("phyllotaxis-fig5"))
    yield explorer
    explorer.close()


def test_claims_turn_with_a_slider_and_undo_turns_them_back(explorer):
    first = explorer.image.value
    box = explorer.controls["diffusion", 0].readout
    assert (box.value, explorer.heading.words.title) == (
        "1/9",
        "phyllotaxis-fig5: 6 of 6 claims hold",
    )
    box.value = "0.11"
    assert explorer.heading.words.title == "phyllotaxis-fig5: 3 of 6 claims hold"
    assert explorer.claims.value.startswith('<ul><li class="lnb-turned"><b>✗</b> Birth steps')
    assert explorer.image.value != first
    assert eval(explorer.as_code()).claims.equals(explorer.exhibit.claims)
    explorer.toolbar.undo.click()
    assert (box.value, explorer.exhibit.status) == ("1/9", "exact")
    assert "lnb-turned" not in explorer.claims.value


def test_a_refused_value_snaps_back_with_its_reason(explorer):
    box = explorer.controls["decay", 0].readout
    box.value = "0.9"
    assert (box.value, "diverges" in explorer.message.value) == ("0.1", True)
    assert explorer.toolbar.undo.disabled


def test_a_figure_that_cannot_be_drawn_goes_pale_and_says_why():
    explorer = lnb.explore(lnb.figure("branching-fig5"))
    explorer.controls["time", 0].readout.value = "0"
    assert "needs a system" in explorer.message.value
    assert "lnb-stale" in explorer._dom_classes
    explorer.toolbar.reset.click()
    assert (explorer.message.value, "lnb-stale" in explorer._dom_classes) == ("", False)
    explorer.close()


def test_each_run_s_value_has_a_slider_and_other_changes_are_kept():
    fig = lnb.figure("aster-fig4", variation=0.1, rules=lnb.Aster().rules + "\n")
    size = fig.figure.get_size_inches().tolist()
    explorer = lnb.explore(fig)
    explorer.controls["time", 1].slider.value = 20
    runs = explorer.exhibit.models.values()
    assert [(run.time, run.variation) for run in runs] == [(5, 0.1), (20, 0.1), (25, 0.1)]
    assert "rules" in explorer.exhibit.changes
    assert (fig.figure.get_size_inches().tolist(), "time" in fig.changes) == (size, False)
    explorer.close()


def test_a_slow_figure_shows_its_progress_and_gives_way(monkeypatch):
    explorer = lnb.explore(lnb.figure("phyllotaxis-table3"))
    progress = explorer.pacer.widget
    progress._handle_custom_msg({"turn": 0}, [])
    monkeypatch.setattr(pacing, "FIRST_SLICE", 0)
    for value in (30, 40):
        explorer.controls["growth_interval", 0].slider.value = value
        assert (progress.text[:8], explorer.exhibit.changes) == ("Drawing:", {})
    while progress.text:
        progress._handle_custom_msg({"turn": progress.turn}, [])
    assert explorer.exhibit.claims.equals(
        lnb.figure("phyllotaxis-table3", growth_interval=40).claims
    )
    explorer.close()


@pytest.mark.parametrize("id", ENTRIES)
def test_a_slider_s_ends_are_within_its_bounds(id):
    trial = Trial(id, ENTRIES[id].runs, {})
    for kind in map(trial.declaration, trial.settings):
        if isinstance(kind, Number):
            assert kind.low <= kind.slider[0] < kind.slider[1] <= kind.high


def test_wrong_choices_are_explained_and_leave_nothing_behind():
    fig = lnb.figure("aster-fig4")
    before = len(w.widget._instances)
    for options, message in [
        ({"controls": ["time", "swich"]}, "switch"),
        ({"controls": "rules"}, "No control can show rules"),
        ({"view": "plant"}, "takes no view"),
    ]:
        with pytest.raises(lnb.LnbError, match=message):
            lnb.explore(fig, **options)
    diagram = lnb.explore(lnb.figure("aster-states"))
    assert "no settings" in diagram.message.value
    diagram.close()
    assert len(w.widget._instances) == before
