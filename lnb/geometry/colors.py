"""Colours for meshes."""

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.mesh import Floats


def rgb(codes: str) -> Floats:
    """A row of red, green and blue for each hexadecimal code."""
    rows = [list(bytes.fromhex(code)) for code in codes.split()]
    return np.asarray(np.array(rows) / 255)


def code(color: ArrayLike) -> str:
    """A colour as CSS writes it."""
    levels = np.rint(255 * np.clip(color, 0, 1)).astype(np.uint8)
    return "#" + bytes(levels).hex()


# From low to high. Lightness rises steadily, so the scale survives colour blindness.
SCALE = rgb("4B3A8F 31688E 21918C 5EC962 E8D020")


def along(scale: Floats, shares: ArrayLike) -> Floats:
    """The colours at these shares, from 0 to 1, of the way along a scale."""
    stops = np.linspace(0, 1, len(scale))
    shares = np.asarray(shares, float)
    channels = [np.interp(shares, stops, channel) for channel in scale.T]
    return np.stack(channels, axis=-1)
