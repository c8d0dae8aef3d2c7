"""The manual's own model is run by test_docs. This one has its own mesh, and is driven."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh

import lnb
from lnb.building import Appearance, Choice, Flag, Mesh, Model, Real


class Sail(Model):
    width = Real(1, 0.1, 9, help="The length of its foot.")
    red = Flag(False, help="Whether it is red.")
    rig = Choice("main", ["main", "jib"], help="Its name.")
    time = Real(2, 0, 10, help="Its height.")

    def check(self, values):
        if values["width"] > 4 * values["time"] + 4:
            raise lnb.LnbError("It is too wide for its height.")

    @property
    def appearance(self):
        corners = [[0, 0, 0], [self.width, 0, 0], [0, self.time, 0]]
        mesh = Mesh(corners, [[0, 0, 1]] * 3, [[self.red, 0.5, 0]] * 3, [[0, 1, 2]], [7])
        return Appearance(lambda _: mesh, "cm", describe=lambda owner: f"Sail {owner}.")


@pytest.mark.slow  # The quick tests also run on libraries that are too old for the full explorer.
def test_it_gets_an_explorer():
    explorer = lnb.explore(sail := Sail())
    assert list(explorer.controls) == ["time", "width", "red", "rig"]
    explorer.controls["width"].slider.value = 3
    explorer.scene._on_pick(7)
    assert (sail.width, explorer.message.value) == (3, "")
    assert np.ptp(explorer.scene.mesh.bounds[:, 0]) == 3
    assert "Sail 7." in explorer.selection.value
    explorer.close()


def test_it_is_checked_saved_and_exported(tmp_path):
    sail = Sail(width=5, rig="jib")
    with pytest.raises(lnb.LnbError, match="too wide"):
        sail.time = 0
    lnb.save(sail, tmp_path / "sail.json")
    assert repr(lnb.load(tmp_path / "sail.json")) == "Sail(width=5.0, rig='jib')"
    lnb.export(sail, tmp_path / "sail.glb")
    assert trimesh.load(tmp_path / "sail.glb", force="mesh").area == pytest.approx(5e-4)
    for suffix, words in (("csv", "main_table"), ("mtg", "no word")):
        with pytest.raises(lnb.LnbError, match=words):
            lnb.export(sail, tmp_path / f"sail.{suffix}")


def test_a_subclass_keeps_its_own_attributes_when_it_is_drawn():
    class Named(lnb.Aster):
        def __init__(self, **values):
            super().__init__(**values)
            self._name = "Daisy"

        @property
        def appearance(self):
            return replace(super().appearance, describe=lambda _: self._name)

    assert Named(time=3).at(2).appearance.describe(0) == "Daisy"


def test_an_appearance_stays_as_it_was_when_it_was_asked_for():
    plant = lnb.LSystem("Axiom: F\nF --> FF", time=1)
    earlier = plant.appearance
    plant.time = 3
    assert [round(each.frame[1, 1]) for each in (plant.appearance, earlier, plant.appearance)] == [
        8,
        2,
        8,
    ]
