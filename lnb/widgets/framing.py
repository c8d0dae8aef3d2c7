"""The room and the viewpoint of an explorer's plant, which last while time runs."""

from collections.abc import Sequence
from math import ceil, floor
from typing import TypeVar

import numpy as np

from lnb.geometry.mesh import Floats, Mesh
from lnb.models.appearance import LIVE_TRIANGLES
from lnb.models.base import Model
from lnb.rendering.growth_frame import GrowthFrame, Room, enclosing, growth_frame, room_for
from lnb.widgets.company import Company
from lnb.widgets.scene import Setting
from lnb.widgets.state import State, timeless

M = TypeVar("M", bound=Model)


class Framing:
    def __init__(self, state: State, has_time: bool) -> None:
        self._state = state
        self._has_time = has_time
        self.setting: Setting | None = None
        self.room: Room | None = None

    @property
    def grounds(self) -> object:
        """All that the room and the charts' axes depend on."""
        values, view, _ = self._state.settings
        times = self._state.time_limits if self._has_time else values["time"]
        return timeless(values), times, view["charted"]

    def look_ahead(self, model: M) -> GrowthFrame[M]:
        """With no time slider there is no growth to leave room for."""
        if self._has_time:
            low, high = self._state.time_limits
            return growth_frame(model, floor(low), ceil(high))
        mesh = model.appearance.mesh(LIVE_TRIANGLES)
        return GrowthFrame(model, room_for([mesh], mesh, model.appearance.viewpoint))

    def settle(self, aheads: Sequence[GrowthFrame[M]], company: Company[M]) -> None:
        """Choose the room and the viewpoint. The first of `aheads` is the explored model's."""
        # A young plant may still be flat, so the older of the two says where to look from.
        plants: list[Model] = [aheads[0].last, self._state.model]
        look = max(plants, key=lambda plant: plant.time).appearance
        self.setting = Setting(look.viewpoint, look.unit, look.staging)
        self.room = aheads[0].room
        if not company.twins:
            return

        looks = [look] + [ahead.last.appearance for ahead in aheads[1:]]
        highest = max(each.viewpoint[1] for each in looks)
        viewpoint = 0, company.elevation or highest  # Square on to the row.
        self.setting = Setting(viewpoint, look.unit)
        rooms = [ahead.room for ahead in aheads if ahead.room]
        if rooms:
            largest = max(rooms, key=lambda room: room.full_size)
            corners = enclosing([room.corners for room in rooms])
            self.room = largest._replace(corners=corners, viewpoint=viewpoint)

    def frame(self, meshes: Sequence[Mesh]) -> Floats:
        """A box that holds any of the meshes. The largest says how far the camera draws back."""
        largest = max(meshes, key=_longest_side)
        boxes = [self.room.frame(largest)] if self.room else []
        boxes += [mesh.bounds for mesh in meshes]
        return enclosing(boxes)


def _longest_side(mesh: Mesh) -> float:
    return float(np.ptp(mesh.bounds, axis=0).max())
