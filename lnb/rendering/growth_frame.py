"""Where a plant is heading, so that its growth can be seen from the seedling on."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.camera import camera_axes
from lnb.geometry.mesh import Floats, Label, Mesh
from lnb.models.base import Model

M = TypeVar("M", bound=Model)

MOST_MODULES = 40_000  # A larger plant would keep the user waiting for a picture not asked for.
MOST_STEPS = 64  # A run of up to this many steps is tried at every step.
STAGES = 4
TRIANGLES = 20_000
SMALLEST = 0.38  # A seedling looks this large, if the grown plant is 1.
USUAL_POWER = 0.7
TWO_STEPS_BEFORE = 0.75  # Two steps from the end, a plant's size to the power is at least this.

Viewpoint = tuple[float, float]


def _apparent(mesh: Mesh, viewpoint: Viewpoint) -> float:
    """The longer side of the plant, as it is seen from there."""
    seen = camera_axes(*viewpoint)[:2].astype("f4") @ mesh.vertices.T
    return float(np.ptp(seen, axis=1).max()) if seen.size else 0.0


class Room(NamedTuple):
    """The box that a plant will fill. The camera starts close, and draws back as it grows."""

    corners: Floats
    viewpoint: Viewpoint
    full_size: float  # The largest that the plant will look from there.
    power: float = USUAL_POWER  # The lower it is, the sooner the plant looks large.

    def placing(self, mesh: Mesh) -> tuple[float, Floats]:
        """By how much this plant is enlarged, and then shifted, to stand in the room."""
        size = _apparent(mesh, self.viewpoint) / self.full_size
        if not 0 < size < 1:
            return 1.0, np.zeros(3)
        zoom = (SMALLEST + (1 - SMALLEST) * size**self.power) / size

        # It stays on its own spot, unless that is through a wall and there is space further in.
        below, above = self.corners - zoom * mesh.bounds
        inwards = np.maximum(below, 0) + np.minimum(above, 0)
        room_size = np.maximum(np.ptp(self.corners, axis=0), 1e-30)
        spare = 2 * (above - below) / room_size
        shift = inwards * spare.clip(0, 1)
        shift[1] = max(shift[1], below[1])  # Nothing may sink into the ground.
        return zoom, shift

    def frame(self, mesh: Mesh) -> Floats:
        """The two corners to keep in view, for this plant."""
        zoom, shift = self.placing(mesh)
        return enclosing([(self.corners - shift) / zoom, mesh.bounds])


class GrowthFrame(NamedTuple, Generic[M]):
    last: M  # at the latest time that runs and is not too large
    room: Room | None  # None if the view is to follow the plant


def enclosing(boxes: Sequence[Floats]) -> Floats:
    corners = np.concatenate(boxes)
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def room_for(stages: Sequence[Mesh], two_steps_before: Mesh, viewpoint: Viewpoint) -> Room | None:
    full_size = max(_apparent(mesh, viewpoint) for mesh in stages)
    if not full_size:
        return None

    # A plant that doubles at each step would look like a seedling until the very end.
    size = np.clip(_apparent(two_steps_before, viewpoint) / full_size, 1e-3, TWO_STEPS_BEFORE)
    power = min(USUAL_POWER, float(np.log(TWO_STEPS_BEFORE) / np.log(size)))
    corners = enclosing([mesh.bounds for mesh in stages])
    return Room(corners, viewpoint, full_size, power)


def _times(start: int, end: int) -> list[int]:
    """Every step of a short run, since a word can double in one step, or a few of a long run."""
    count = end - start if end - start <= MOST_STEPS else STAGES
    return [round(time) for time in np.linspace(start, end, count + 1)]


def growth_frame(model: M, start: int, end: int) -> GrowthFrame[M]:
    """Grow a twin through these times. The model's own time plays no part."""
    twin = model.at(start)
    reached = []
    with suppress(LnbError):
        for time in _times(start, end):
            twin.time = time
            if twin.appearance.size > MOST_MODULES:
                break
            reached.append(time)

    def mesh(time: float) -> Mesh:
        twin.time = time
        return twin.appearance.mesh(TRIANGLES)

    if not reached:
        return GrowthFrame(twin, None)
    try:
        earlier = mesh(max(start, reached[-1] - 2))
        # The last stage may not be the largest, since leaves can fall.
        last = len(reached) - 1
        times = [reached[stage * last // STAGES] for stage in range(1, STAGES + 1)]
        stages = [mesh(time) for time in times]
        room = room_for(stages, earlier, twin.appearance.viewpoint)
    except LnbError:
        return GrowthFrame(model.at(start), None)
    return GrowthFrame(twin, room)


def in_one_room(stages: Sequence[Mesh], viewpoint: Viewpoint) -> list[tuple[Mesh, float]]:
    """The stages of a plant, each enlarged as an explorer would show it, and by how much."""
    two_steps_before = stages[max(0, len(stages) - 3)]
    room = room_for(stages, two_steps_before, viewpoint)
    placed = []
    for mesh in stages:
        zoom, shift = room.placing(mesh) if room else (1.0, np.zeros(3))
        placed.append((_enlarged(mesh, zoom, shift), zoom))
    return placed


def _enlarged(mesh: Mesh, zoom: float, shift: Floats) -> Mesh:
    labels = []
    for text, place, color in mesh.labels:
        new_place = zoom * np.array(place) + shift
        labels.append(Label(text, tuple(new_place), color))
    return replace(mesh, vertices=zoom * mesh.vertices + shift, labels=tuple(labels))
