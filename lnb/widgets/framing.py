"""The room and the viewpoint of an explorer's plant, which last while time runs."""

from math import ceil, floor
from typing import TypeVar

from lnb.geometry.mesh import Floats, Mesh
from lnb.models.appearance import LIVE_TRIANGLES
from lnb.models.base import Model
from lnb.rendering.growth_frame import GrowthFrame, Room, growth_frame, room_for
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

    def settle(self, ahead: GrowthFrame[M]) -> None:
        # A young plant may still be flat, so the older of the two says where to look from.
        plants: list[Model] = [ahead.last, self._state.model]
        look = max(plants, key=lambda plant: plant.time).appearance
        self.setting = Setting(look.viewpoint, look.unit, look.staging)
        self.room = ahead.room

    def frame(self, mesh: Mesh) -> Floats:
        return self.room.frame(mesh) if self.room else mesh.bounds
