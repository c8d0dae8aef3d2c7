"""The unrolled cylinder, with its leaves and parastichies."""

from collections.abc import Callable
from typing import Any, NamedTuple

import bqplot as bq
import ipywidgets as w
import numpy as np
from PIL import Image

from lnb.geometry.colors import along
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.rendering.palette import FIELD_SCALE, INK, LEAF_COLORS, PARASTICHY_COLORS
from lnb.widgets.charts import ClickableImage, chart, scales, span
from lnb.widgets.markup import put, set_class, styled, swatch
from lnb.widgets.parts import Part

# Beyond this many, leaves are painted into the image: the browser is slow to draw more dots.
MOST_DOTS = 300
# The map's height over its width. A taller field is shown by its top, as the apex rises.
SQUAT = 0.46
SHORT = 1.3
TALL = 2.9
WIDE = 60  # Columns.
LINE_STYLES = {"solid": "━", "dashed": "╍", "dotted": "┉"}

LEAF_SHADE = 255  # The palette's last colour. The others are for the inhibitor.
FIELD_COLORS = along(FIELD_SCALE, np.linspace(0, 1, LEAF_SHADE))
PALETTE = np.rint(255 * np.vstack([FIELD_COLORS, [0.03, 0.11, 0.35]]))


class LeafMark(NamedTuple):
    marker: str  # As bqplot names it.
    character: str  # The same shape, for the key.
    text: str


# By whether the leaf was inserted.
LEAF_MARKS = {False: LeafMark("circle", "●", "arose"), True: LeafMark("square", "■", "inserted")}


def _picture(model: Phyllotaxis, first: int, with_leaves: bool) -> Image.Image:
    """On a log scale from the threshold, where the next leaf is due, to the leaf level."""
    low = model.value_now("threshold")
    high = max(model.leaf_level, model.apex_level, 2 * low)
    levels = np.log(model.field.clip(low, high) / low)
    darkest = LEAF_SHADE - 1
    shades = (darkest * levels / np.log(high / low)).astype(np.uint8)
    if with_leaves:
        shades[model.leaf_cells] = LEAF_SHADE
    picture = Image.fromarray(shades[first:][::-1])
    picture.putpalette(PALETTE.astype(np.uint8).tobytes())
    return picture


class FieldView(Part):
    def __init__(self, on_click: Callable[[int, int], None], is_small: bool) -> None:
        self._on_click = on_click
        self._is_small = is_small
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
                marker=mark.marker,
                stroke=INK,
                stroke_width=1,
            )
            for inserted, mark in LEAF_MARKS.items()
        }
        for dots in self.dots.values():
            dots.on_element_click(self._dot_clicked)
        self.widget = chart(
            "The inhibitor on the unrolled cylinder, with the leaves",
            [self.image.mark, *self._lines, *self.dots.values()],
            {"label": "column"},
            {"label": "row"},
        )
        self.key = styled(w.HTML(), "lnb-quiet")
        self.widget.held = self.key
        styled(self.widget, "lnb-field")

    def survey(self, last: Phyllotaxis, others: object) -> None:
        self._room = last.field.shape

    def show(self, model: Phyllotaxis) -> None:
        rows, width = model.field.shape
        first, shown = self._frame(rows, width)
        cells = model.leaf_cells
        leaf_rows, leaf_columns = cells
        in_view = leaf_rows >= first
        crowded = int(in_view.sum()) > MOST_DOTS
        picture = _picture(model, first, with_leaves=crowded)
        self.image.show(picture, x=[0.5, width + 0.5], y=[first + 0.5, rows + 0.5])

        # Roughly in pixels. The margin tells how far the full screen has enlarged the map.
        cell_size = 7 * self.widget.fig_margin["left"] / max(shown, 1.5 * width)
        dot_size = int(np.clip(1.5 * cell_size**2, 14, 120))
        has_dot = in_view & (not crowded)
        key = []
        for inserted, dots in self.dots.items():
            some = has_dot & (model.state.inserted[cells] == inserted)
            put(dots, x=leaf_columns[some] + 1.0, y=leaf_rows[some] + 1.0, default_size=dot_size)
            mark = LEAF_MARKS[inserted]
            key.append(swatch(LEAF_COLORS[inserted], mark.character, mark.text))

        key += self._show_parastichies(model)
        key.append(swatch("#EDF8B1", "■", "pale: little inhibitor"))
        self.key.value = " ".join(key)

    def _show_parastichies(self, model: Phyllotaxis) -> list[str]:
        """Draw a line for each family, and give their items of the key."""
        families = iter(model.parastichies.items())
        no_family = "", np.empty((0, 2))
        key = []
        for line in self._lines:
            name, path = next(families, no_family)
            put(line, x=path[:, 0], y=path[:, 1])
            if name:
                key.append(swatch(line.colors[0], LINE_STYLES[line.line_style], name))
        return key

    def _frame(self, rows: int, width: int) -> tuple[int, int]:
        """Give the first row and the number of rows, and shape the map so that cells are square."""
        room_rows, room_columns = self._room
        rows_needed = max(rows, room_rows)
        columns = max(width, room_columns)
        # The cells of a wide map are small enough already.
        tallest = SHORT if self._is_small or columns >= WIDE else TALL
        shown = round(np.clip(rows_needed, SHORT * columns, tallest * columns))
        # A field that is much wider than it is tall goes across, over the charts.
        is_squat = not self._is_small and room_rows < 1.4 * SQUAT * columns
        set_class(self.widget, "lnb-squat", wanted=is_squat)
        if is_squat:
            shown = round(SQUAT * columns)
        first = max(0, rows - shown)

        self.widget.layout.width = f"calc(var(--lnb-map) * {columns / shown:.3f} + 4.7em)"
        across, up = self.widget.axes
        put(across.scale, min=0.5, max=columns + 0.5)
        across.tick_values = [1, (columns + 1) // 2, columns]
        span(up, first + 0.5, first + shown + 0.5, whole=True)
        return first, shown

    def _dot_clicked(self, _: Any, event: dict[str, Any]) -> None:
        self._on_click(round(event["data"]["y"]), round(event["data"]["x"]))
