"""The unrolled cylinder, with its leaves and parastichies."""

from collections.abc import Callable
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np
from PIL import Image

from lnb.geometry.colors import along
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.rendering.palette import FIELD_SCALE, INK, LEAF_COLORS, PARASTICHY_COLORS
from lnb.widgets.charts import ClickableImage, chart, scales, span
from lnb.widgets.markup import put, styled, swatch
from lnb.widgets.parts import Part

# Beyond this many, leaves are painted into the image: the browser is slow to draw more dots.
MOST_DOTS = 300
# The map's height over its width. A taller field is shown by its top, as the apex rises.
SQUAT, SHORT, TALL = 0.46, 1.3, 2.9
LINE_STYLES = {"solid": "━", "dashed": "╍", "dotted": "┉"}
LEAF_MARKS = {False: ("circle", "●", "arose"), True: ("square", "■", "inserted")}
PALETTE = np.rint(255 * np.r_[along(FIELD_SCALE, np.linspace(0, 1, 255)), [[0.03, 0.11, 0.35]]])


def _picture(model: Phyllotaxis, first: int, with_leaves: bool) -> Image.Image:
    """On a log scale from the threshold, where the next leaf is due, to the leaf level."""
    low = model.value_now("threshold")
    high = max(model.leaf_level, model.apex_level, 2 * low)
    shades = (254 * np.log(model.field.clip(low, high) / low) / np.log(high / low)).astype(np.uint8)
    if with_leaves:
        shades[model.leaf_cells] = 255
    picture = Image.fromarray(shades[first:][::-1])
    picture.putpalette(PALETTE.astype(np.uint8).tobytes())
    return picture


class FieldView(Part):
    def __init__(self, on_click: Callable[[int, int], None], is_small: bool) -> None:
        self._on_click, self._is_small = on_click, is_small
        self._room = 1, 1  # The rows and columns to leave room for.
        shared = scales()
        self.image = ClickableImage(shared, lambda x, y: on_click(round(y), round(x)))
        self._lines = [
            bq.Lines(scales=shared, colors=[color], stroke_width=1.5, line_style=style)
            for color, style in zip(PARASTICHY_COLORS, LINE_STYLES, strict=True)
        ]
        self.dots = {
            inserted: bq.Scatter(
                scales=shared,
                colors=[LEAF_COLORS[inserted]],
                marker=marker,
                stroke=INK,
                stroke_width=1,
            )
            for inserted, (marker, _, _) in LEAF_MARKS.items()
        }
        for dots in self.dots.values():
            dots.on_element_click(self._dot_clicked)
        self.widget = chart(
            "The inhibitor on the unrolled cylinder, with the leaves",
            [self.image.mark, *self._lines, *self.dots.values()],
            {"label": "column"},
            {"label": "row"},
        )
        self.key = self.widget.held = styled(w.HTML(), "lnb-quiet")
        styled(self.widget, "lnb-field")

    def survey(self, last: Phyllotaxis, others: object) -> None:
        self._room = last.field.shape

    def show(self, model: Phyllotaxis) -> None:
        rows, width = model.field.shape
        first, shown = self._frame(rows, width)
        cells = model.leaf_cells
        in_view = cells[0] >= first
        crowded = int(in_view.sum()) > MOST_DOTS
        # In pixels, about. The margin tells how far the full screen has enlarged the map.
        cell_size = 7 * self.widget.fig_margin["left"] / max(shown, 1.5 * width)
        self.image.show(
            _picture(model, first, crowded), x=[0.5, width + 0.5], y=[first + 0.5, rows + 0.5]
        )
        key = []
        for inserted, dots in self.dots.items():
            some = in_view & (model.state.inserted[cells] == inserted) & (not crowded)
            size = int(np.clip(1.5 * cell_size**2, 14, 120))
            put(dots, x=cells[1][some] + 1.0, y=cells[0][some] + 1.0, default_size=size)
            key.append(swatch(LEAF_COLORS[inserted], *LEAF_MARKS[inserted][1:]))
        families = list(model.parastichies.items())
        for index, line in enumerate(self._lines):
            name, path = families[index] if index < len(families) else ("", np.empty((0, 2)))
            put(line, x=path[:, 0], y=path[:, 1])
            key += [swatch(line.colors[0], LINE_STYLES[line.line_style], name)] if name else []
        self.key.value = " ".join([*key, swatch("#EDF8B1", "■", "pale: little inhibitor")])

    def _frame(self, rows: int, width: int) -> tuple[int, int]:
        """Give the first row and the number of rows, and shape the map so that cells are square."""
        columns = max(width, self._room[1])
        # The cells of a wide map are small enough already.
        tallest = SHORT if self._is_small or columns >= 60 else TALL
        shown = round(np.clip(max(rows, self._room[0]), SHORT * columns, tallest * columns))
        # A field that is much wider than it is tall goes across, over the charts.
        is_squat = not self._is_small and self._room[0] < 1.4 * SQUAT * columns
        (self.widget.add_class if is_squat else self.widget.remove_class)("lnb-squat")
        shown = round(SQUAT * columns) if is_squat else shown
        first = max(0, rows - shown)
        self.widget.layout.width = f"calc(var(--lnb-map) * {columns / shown:.3f} + 4.7em)"
        across, up = self.widget.axes
        put(across.scale, min=0.5, max=columns + 0.5)
        across.tick_values = [1, (columns + 1) // 2, columns]
        span(up, first + 0.5, first + shown + 0.5, whole=True)
        return first, shown

    def _dot_clicked(self, _: Any, event: dict[str, Any]) -> None:
        self._on_click(round(event["data"]["y"]), round(event["data"]["x"]))
