"""Lines and writing on matplotlib axes."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import NullFormatter


def line(axes: Axes, *points: Any, **style: Any) -> None:
    """Join these (x, y) points."""
    axes.plot(*zip(*points, strict=True), **style)


def note(axes: Axes, text: object, at: Any, offset: tuple[float, float], **style: Any) -> None:
    """Write beside a point of the data. The offset is in typographic points."""
    axes.annotate(str(text), at, offset, textcoords="offset points", **style)


def plain_numbers(axis: Axis) -> None:
    """Label a logarithmic axis with 0.1, 1 and 10, in place of powers of ten."""
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
