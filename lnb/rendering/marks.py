"""Lines and writing on matplotlib axes."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import NullFormatter

from lnb.geometry.mesh import Floats


def line(axes: Axes, *points: Any, **style: Any) -> None:
    """Join these (x, y) points."""
    axes.plot(*zip(*points, strict=True), **style)


def as_pieces(path: Floats, x: str, y: str) -> pd.DataFrame:
    """A path with NaN between its pieces, as a table in which each piece has a number."""
    is_gap = np.isnan(path).any(axis=1)
    pieces = np.cumsum(is_gap) + 1
    table = pd.DataFrame({"piece": pieces, x: path[:, 0], y: path[:, 1]})
    return table.drop(np.flatnonzero(is_gap))


def as_path(table: pd.DataFrame, x: str, y: str, by: str = "piece") -> Floats:
    """The x and the y of a line that breaks wherever the column `by` changes."""
    pieces = table[by].to_numpy()
    breaks = np.flatnonzero(pieces[1:] != pieces[:-1]) + 1
    points = table[[x, y]].to_numpy(float)
    return np.insert(points, breaks, np.nan, axis=0).T


def note(axes: Axes, text: object, at: Any, offset: tuple[float, float], **style: Any) -> None:
    """Write beside a point of the data. The offset is in typographic points."""
    axes.annotate(str(text), at, offset, textcoords="offset points", **style)


def plain_numbers(axis: Axis) -> None:
    """Label a logarithmic axis with 0.1, 1 and 10, in place of powers of ten."""
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
