"""bqplot figures in the project's style."""

from collections.abc import Callable, Sequence
from io import BytesIO
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np
from PIL import Image

from lnb.geometry.mesh import round_length
from lnb.widgets.markup import put, styled, titled

TEXT = "var(--jp-ui-font-color1, #222)"
Limits = tuple[float, float]


def chart(title: str, marks: Sequence[Any], x: dict[str, Any], y: dict[str, Any]) -> bq.Figure:
    """`x` and `y` are options for the axes. The scales are those of the first mark.

    The title is for those who cannot see it. Its size is set by the style sheet.
    """
    scales = marks[0].scales
    # Left to guess a format, bqplot rounds the labels to suit the ticks that it had before.
    common = {"grid_lines": "none", "color": TEXT, "label_color": TEXT, "tick_format": "~g"}
    axes = [
        bq.Axis(scale=scales["x"], label_offset="2.5em", **(common | x)),
        bq.Axis(scale=scales["y"], side="left", label_offset="3.1em", **(common | y)),
    ]
    return figure(title, marks, axes, {"top": 8, "bottom": 36, "left": 49, "right": 12})


def figure(
    title: str, marks: Sequence[Any], axes: Sequence[bq.Axis] = (), margin: Any = None
) -> bq.Figure:
    made = bq.Figure(
        marks=list(marks),
        axes=list(axes),
        fig_margin=margin or dict.fromkeys(("top", "bottom", "left", "right"), 0),
        padding_y=0,
        background_style={"fill": "none"},
        display_toolbar=False,
    )
    return styled(titled(made, title), "lnb-chart")


def round_ticks(low: float, high: float, whole: bool) -> list[float]:
    """Two to five round numbers. bqplot's own choice is either crowded or not round."""
    step = round_length((high - low) / 2)
    if whole:
        step = max(step, 1)
    first = int(np.ceil(low / step))
    last = int(high / step + 1e-9)
    return [multiple * step for multiple in range(first, last + 1)]


def span(axis: bq.Axis, low: float, high: float, whole: bool = False) -> None:
    """Fix an axis to these limits."""
    high = high if high > low + 1e-9 else low + 1
    is_in_place = axis.scale.min == low and axis.scale.max == high
    if is_in_place and axis.tick_values is not None:
        return
    put(axis.scale, min=float(low), max=float(high))
    # A long number would run into the label of the axis.
    is_long = high >= 1000 and axis.side == "left"
    ticks = round_ticks(low, high, whole)
    put(axis, tick_values=ticks, tick_format="~s" if is_long else "~g")


def widen(axis: bq.Axis, high: float, whole: bool = False) -> None:
    """Leave an axis as it is, unless this value is beyond its end."""
    if high > axis.scale.max:
        span(axis, axis.scale.min, 1.05 * high, whole)


def enlarge(figure: bq.Figure, factor: float) -> None:
    """The style sheet enlarges the axes' type, but cannot reach the margins or the marks."""
    figure.fig_margin = {side: factor * margin for side, margin in figure.fig_margin.items()}
    for mark in figure.marks:
        if isinstance(mark, bq.Lines):
            mark.stroke_width *= factor
        elif isinstance(mark, bq.Label):
            mark.default_size *= factor
        elif isinstance(mark, bq.Scatter):
            mark.default_size = round(mark.default_size * factor**2)


def scales(x: Limits = (0, 1), y: Limits = (0, 1)) -> Any:
    def linear(limits: Limits) -> Any:
        low, high = limits
        return bq.LinearScale(min=low, max=high, allow_padding=False)

    return {"x": linear(x), "y": linear(y)}


def png(picture: Image.Image) -> bytes:
    packed = BytesIO()
    picture.save(packed, "png", compress_level=1)
    return packed.getvalue()


class ClickableImage:
    """An image mark that reports clicks in data units."""

    def __init__(self, shared_scales: Any, on_click: Callable[[float, float], None]) -> None:
        # The mark is redrawn only when it is given another image widget, so two take turns.
        self._images = [w.Image(), w.Image()]
        self.mark = bq.Image(image=self._images[0], scales=shared_scales)
        self.mark.held = self._images

        def clicked(_: object, event: dict[str, Any]) -> None:
            data = event["data"]
            on_click(data["click_x"], data["click_y"])

        self.mark.on_element_click(clicked)

    def show(self, picture: Image.Image, x: list[float], y: list[float]) -> None:
        self._images.reverse()
        self._images[0].value = png(picture)
        put(self.mark, image=self._images[0], x=x, y=y)
