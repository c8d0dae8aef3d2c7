"""Play, with a stand-in for the browser that asks for frames ahead."""

import zlib

import pytest

import lnb
from lnb.widgets import player


class Browser:
    def __init__(self, explorer):
        self.play = explorer.timebar.play
        self.bundles = []
        self.play.comm.send = lambda data, buffers=None: self.bundles.append(
            data["content"] | {"bytes": zlib.decompress(buffers[0]) if buffers else b""}
        )

    def says(self, kind, **content):
        self.play._handle_custom_msg({"kind": kind, "run": "a", **content}, [])

    def asks_for(self, *steps):
        for step in steps:
            self.says("step", step=step, seen=0)


@pytest.fixture
def explorer():
    made = lnb.explore(lnb.Aster())
    yield made
    made.close()


@pytest.fixture
def browser(explorer, monkeypatch):
    monkeypatch.setattr(player, "SLOW", float("inf"))
    made = Browser(explorer)
    made.says("play", resumes=False)
    return made


def heading_in(bundle, explorer):
    updates = (x for x in bundle["updates"] if x["widget"] == explorer.heading.widget.model_id)
    return next(updates)["data"]["state"]["value"]


def test_a_frame_is_one_message_with_its_heading_and_its_plant(explorer, browser):
    browser.asks_for(20, 30)
    assert [bundle["step"] for bundle in browser.bundles] == [20, 30]
    for bundle in browser.bundles:
        assert f"{len(lnb.Aster(time=bundle['step']).units):,} inter" in heading_in(
            bundle, explorer
        )
        assert len(bundle["bytes"]) == sum(sum(each["lengths"]) for each in bundle["updates"]) > 1e4


def test_pause_goes_back_to_the_frame_that_was_seen_and_is_one_step_for_undo(explorer, browser):
    browser.asks_for(5, 6, 7, 8)
    browser.says("stop", step=6, holds=False)
    browser.asks_for(9)
    assert (explorer.model.time, browser.play.playing, explorer.motion.sketch) == (6, False, 0)
    assert "step" not in browser.bundles[-1]
    explorer.toolbar.undo.click()
    assert explorer.model.time == 45


def test_a_button_acts_on_the_frame_that_was_seen(explorer, browser):
    browser.asks_for(20, 21, 22)
    browser.says("stop", step=20, holds=True)
    explorer.parts["switch_now"].widget.click()
    browser.says("play", resumes=True)
    browser.asks_for(0)
    assert (explorer.model.switch, explorer.model.time) == (20, 21)


def test_frames_that_cross_with_reset_do_not_undo_it(explorer, browser):
    browser.asks_for(7)
    explorer.toolbar.reset.click()
    browser.asks_for(8)
    browser.says("play", resumes=True)
    assert (explorer.model.time, browser.play.playing, browser.bundles[-1]["halt"]) == (
        45,
        False,
        True,
    )


def test_no_message_overtakes_the_frames_until_all_have_been_applied(explorer, browser):
    browser.asks_for(7)
    browser.says("stop", step=7, holds=False)
    for behind, is_bundled in ((1, True), (0, False)):
        count = len(browser.bundles)
        browser.says("applied", number=count - behind)
        explorer.tell(str(behind))
        assert len(browser.bundles) == count + is_bundled


def test_after_a_slow_frame_those_asked_for_meanwhile_are_skipped(explorer, browser, monkeypatch):
    monkeypatch.setattr(player, "SLOW", -1)
    browser.asks_for(3, 4, 5)
    assert (explorer.model.time, browser.bundles[-1]["updates"]) == (3, [])
    browser.says("step", step=999, seen=3)
    assert (explorer.model.time, browser.bundles[-1]["is_last"]) == (
        explorer.timebar.limits[1],
        True,
    )
