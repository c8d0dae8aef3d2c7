"""Models that stand beside the explored one: at its time, under its camera, and in its charts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats, Mesh, merge
from lnb.models.base import Model
from lnb.models.comparing import labels_of
from lnb.widgets.scene import Mark, Picture
from lnb.widgets.state import bring_to, timeless

M = TypeVar("M", bound=Model)
FIRST_OWNER = -2  # The faces of the company are numbered downwards from here.


class Company(Generic[M]):
    """The other models, if any. The explored one stands on their right, and has the last label."""

    apart: ClassVar[float] = 1.05  # In widths of the room that one plant needs.
    elevation: ClassVar[float | None] = None  # Of the camera, if not as the plants ask.

    def __init__(
        self, model: M, given: Sequence[M] = (), labels: Sequence[str] | None = None
    ) -> None:
        self.model = model
        self.given = list(given)
        self.given_labels = labels
        try:
            self.twins = [each.at(model.time) for each in given]
        except ParameterError as error:
            raise ParameterError(f"All are shown at the time of the last. {error}") from None
        self.is_current = True  # If not, it is drawn pale.
        self.on_change: Callable[[], None] = lambda: None
        self._as_labelled = [timeless(each.parameters) for each in (*given, model)]
        self._is_moving_them = False
        self._observed = {id(each): each for each in given if each is not model}
        for each in self._observed.values():
            each.observe(self._one_changed)

    def close(self) -> None:
        while self._observed:
            _, model = self._observed.popitem()
            model.unobserve(self._one_changed)

    # Keeping in step.

    def _one_changed(self, change: Any) -> None:
        if self._is_moving_them:
            return
        if change["name"] == "time" and change["new"] != self.model.time:
            self.model.time = change["new"]
        else:
            self.on_change()

    def share_time(self) -> None:
        """The one time slider moves the user's other models too."""
        self._is_moving_them = True
        try:
            for each in self.given:
                each.time = self.model.time
        finally:
            self._is_moving_them = False

    def catch_up(self, is_sketch: bool) -> None:
        for twin, each in zip(self.twins, self.given, strict=True):
            bring_to(twin, {**each.parameters, "time": self.model.time})

    @property
    def grounds(self) -> object:
        """All that it depends on, besides the explored model."""
        return [timeless(each.parameters) for each in self.given]

    # What is shown of it.

    def now(self) -> list[M]:
        """The models to draw. The explored one may stand in for one that looks the same."""
        return self.twins

    def in_the_end(self) -> list[M]:
        """Those that the room and the axes must allow for."""
        return self.twins

    def labels(self) -> list[str]:
        everyone = [*self.twins, self.model]
        if self.given_labels is None:
            return labels_of(everyone)
        labels = []
        for label, each, first in zip(self.given_labels, everyone, self._as_labelled, strict=True):
            is_unchanged = timeless(each.parameters) == first
            labels.append(label if is_unchanged else f"{label} (changed)")
        return labels

    def notes(self) -> list[str]:
        if all(each.time == self.model.time for each in self.given):
            return []
        return [f"These had different times. All are shown at {self.model.time:g}."]

    def describe(self, owner: int) -> str:
        """Answer a click on one of its faces."""
        part, member = divmod(FIRST_OWNER - owner, len(self.twins))
        label = self.labels()[member]
        if not part:
            return label
        about = self.twins[member].appearance.describe(part - 1)
        return f"{label}: {about}"

    def in_a_row(
        self, meshes: Sequence[Mesh], frame: Floats, marks: Callable[[Mesh], list[Mark]]
    ) -> Picture:
        """Place the plants a frame apart. As `frame` holds any one, they part as they grow."""
        count = len(meshes)
        left, right = frame[:, 0]
        step = [self.apart * (right - left), 0, 0]
        from_middle = np.arange(count) - (count - 1) / 2
        shifts = np.outer(from_middle, step)
        placed = [mesh.moved(0, shift) for mesh, shift in zip(meshes, shifts, strict=True)]

        # Each owner is numbered anew, so that `describe` can tell both its plant and its part.
        for member, mesh in enumerate(placed[:-1]):
            parts = np.maximum(mesh.owners, -1).astype(int) + 1
            owners = FIRST_OWNER - member - (count - 1) * parts
            colors = mesh.colors if self.is_current else 0.55 + 0.4 * mesh.colors
            placed[member] = replace(mesh, owners=owners, colors=colors)

        # A name stands under the stem, unless that is outside the middle third of the frame.
        foot_x = np.clip(0, (2 * left + right) / 3, (left + 2 * right) / 3)
        foot = [foot_x, frame[0, 1], 0]
        names = map(Mark, foot + shifts, self.labels())
        explored = placed[-1]
        whole = frame + shifts[[0, -1]]
        focus = explored.bounds.mean(axis=0)
        return Picture(merge(placed), whole, [*names, *marks(explored)], focus)
