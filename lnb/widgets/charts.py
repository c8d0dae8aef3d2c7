"""bqplot figures in the project's style."""

from collections.abc import Sequence
from typing import Any

import bqplot as bq

from lnb.figures.style import GREY


def chart(
    marks: Sequence[Any],
    x: dict[str, Any],
    y: dict[str, Any],
    width: int,
    height: int,
) -> bq.Figure:
    """`x` and `y` are options for the axes. The scales are those of the first mark."""
    scales = marks[0].scales
    common = {"grid_lines": "none", "color": GREY, "label_color": GREY}
    axes = [
        bq.Axis(scale=scales["x"], label_offset="30px", **(common | x)),
        bq.Axis(scale=scales["y"], side="left", label_offset="34px", **(common | y)),
    ]
    return bq.Figure(
        marks=list(marks),
        axes=axes,
        fig_margin={"top": 8, "bottom": 36, "left": 46, "right": 10},
        padding_y=0,
        background_style={"fill": "none"},
        layout={"width": f"{width}px", "height": f"{height}px", "flex": "0 0 auto"},
    )


def scales(x: tuple[float, float] | None = None, y: tuple[float, float] | None = None) -> Any:
    """A pair of linear scales, fixed where limits are given."""
    return {
        name: bq.LinearScale(min=limits[0], max=limits[1], allow_padding=False)
        if limits
        else bq.LinearScale()
        for name, limits in (("x", x), ("y", y))
    }


def put(widget: Any, **values: Any) -> None:
    """Set several traits in one message, so that the browser draws once."""
    with widget.hold_sync():
        for name, value in values.items():
            setattr(widget, name, value)
