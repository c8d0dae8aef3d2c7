"""The portable explorer's picture, packed as an exported page's frames are."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor
from typing import Any

import numpy as np

from lnb.geometry.mesh import Floats, Label, Mesh, merge
from lnb.models.appearance import LIVE_TRIANGLES, SKETCH_TRIANGLES
from lnb.models.base import Model
from lnb.rendering.growth_frame import Room, enclosing, growth_frame
from lnb.rendering.page.frames import packed_frame, setting_of
from lnb.widgets.guide import Guide
from lnb.widgets.state import State, timeless

APART = 1.05  # In widths of the room that one plant needs.
OVERHEAD = 89  # Degrees. At 90 the camera could not tell which way is up.


class Frames:
    def __init__(self, guide: Guide[Any], labels: Sequence[str], is_from_above: bool) -> None:
        self.plants: list[Model] = []  # Those of the last frame.
        self._guide = guide
        self._labels = labels
        self._is_from_above = is_from_above
        self._surveyed: object = None
        self._room: Room | None = None

    def _survey(self, state: State) -> None:
        """Leave room for all of the plant's growth. That waits until no control is moving."""
        model = self._guide.model
        grounds = timeless(model.parameters), state.time_limits
        if self._surveyed is None or (grounds != self._surveyed and not self._guide.sketching):
            low, high = state.time_limits
            ahead = growth_frame(model, floor(low), ceil(high))
            self._room = ahead.room
            self._look = max(ahead.last, model, key=lambda plant: plant.time).appearance
            self._surveyed = grounds

    def now(self, state: State) -> dict[str, Any]:
        guide = self._guide
        self._survey(state)
        self.plants = [other.at(guide.model.time) for other in guide.others]
        self.plants.append(guide.model)
        triangles = SKETCH_TRIANGLES if guide.sketching else LIVE_TRIANGLES
        budget = triangles // len(self.plants)
        meshes = [guide.dressed(each, each.appearance.mesh(budget)) for each in self.plants]
        box = self._box_round(meshes)

        names: list[str] = []
        for place, (plant, mesh) in enumerate(zip(self.plants, meshes, strict=True)):
            owners, numbered = np.unique(mesh.owners, return_inverse=True)
            meshes[place] = replace(mesh, owners=numbered + len(names))
            names += plant.appearance.captions(owners)
        if guide.others:
            mesh, box = self._in_a_row(meshes, box)
        else:
            mesh = meshes[0]

        setting = setting_of(self._look, box)
        azimuth, elevation = setting["viewpoint"]
        if guide.others:
            azimuth = 0  # Square on to the row.
        if self._is_from_above:
            elevation = OVERHEAD
        setting["viewpoint"] = [azimuth, elevation]
        data = packed_frame(mesh, box, np.arange(len(names)), names)
        return {"data": data, "setting": setting}

    def _box_round(self, meshes: Sequence[Mesh]) -> Floats:
        """A box that holds any of the meshes with its labels, and the room for growth."""
        boxes = [mesh.bounds for mesh in meshes]
        for mesh in meshes:
            boxes += [np.array([label.place]) for label in mesh.labels]
        if self._room:
            boxes.append(self._room.frame(meshes[-1]))
        return enclosing(boxes)

    def _in_a_row(self, meshes: Sequence[Mesh], box: Floats) -> tuple[Mesh, Floats]:
        widest = np.ptp(box, axis=0)[[0, 2]].max()
        step = np.array([APART * widest, 0, 0])
        top = np.array([0, box[1, 1], 0])
        moved = []
        for place, (mesh, text) in enumerate(zip(meshes, self._labels, strict=True)):
            shift = place * step
            label = Label(text, tuple(shift + top), color=(0, 0, 0))
            moved.append(replace(mesh, vertices=mesh.vertices + shift, labels=(label,)))
        last_box = box + (len(meshes) - 1) * step
        return merge(moved), enclosing([box, last_box])
