"""Skies: a row for each direction, whose length is its share of the light on level ground."""

from functools import cache

import numpy as np

from lnb.geometry.camera import camera_axes
from lnb.geometry.mesh import Floats

LOWEST_SUN = 0.01  # degrees


def sun(azimuth: float, elevation: float) -> Floats:
    """A sky of one direction. At an azimuth of 0 the sun is towards +z, and at 90 towards +x."""
    return camera_axes(azimuth, elevation)[2:]


@cache
def overcast(count: int) -> Floats:
    """The standard overcast sky, three times as bright overhead as at the horizon.

    Below an elevation whose sine is s, it gives a ball (s + s²) / 2 of its light, and level ground
    (3 s² + 4 s³) / 7. Each direction stands for a band that is as bright to a ball as any other.
    """
    edges = (np.sqrt(1 + 8 * np.linspace(0, 1, count + 1)) - 1) / 2
    shares = np.diff(3 * edges**2 + 4 * edges**3) / 7
    up = shares * count * 7 / 12

    # Steps of the golden angle would line up with a plant's leaves. This ratio spreads as evenly.
    around = 2 * np.pi * (np.sqrt(2) - 1) * np.arange(count)
    out = np.sqrt(1 - up**2)
    x = out * np.sin(around)
    z = out * np.cos(around)
    directions = np.column_stack([x, up, z])
    directions *= shares[:, None]
    directions.flags.writeable = False
    return directions
