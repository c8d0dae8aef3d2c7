"""The camera through which a mesh is seen."""

from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, cross


def camera_axes(azimuth: float, elevation: float, twist: float = 0.0) -> Floats:
    """Rows that point right, up, and towards the viewer. A twist turns the picture clockwise."""
    turn, tilt, roll = np.radians([azimuth, elevation, twist])
    right = np.array([np.cos(turn), 0, -np.sin(turn)])
    level = np.cos(tilt)
    back = np.array([np.sin(turn) * level, np.sin(tilt), np.cos(turn) * level])
    up = cross(back, right)

    cosine = np.cos(roll)
    sine = np.sin(roll)
    twisted_right = cosine * right + sine * up
    twisted_up = cosine * up - sine * right
    return np.array([twisted_right, twisted_up, back])


class Staging(NamedTuple):
    """A camera and a backdrop that a model's author chose. Such a scene has no ground."""

    viewpoint: tuple[float, float] = (0.0, 0.0)  # azimuth and elevation
    twist: float = 0.0
    opening: float = 0.0  # the angle of a perspective view; 0 for parallel rays
    box: Floats | None = None  # two corners to keep in view, in place of the plant's
    zoom: float = 1.0
    background: tuple[float, float, float] | None = None

    @property
    def axes(self) -> Floats:
        return camera_axes(*self.viewpoint, self.twist)

    def window(self, bounds: Floats) -> tuple[Floats, Floats]:
        """The middle of the picture, and its width and height there, for a plant of this size."""
        low, high = bounds if self.box is None else self.box
        size = high - low if self.opening else np.abs(self.axes) @ (high - low)
        middle = (low + high) / 2
        return middle, size[:2] / self.zoom
