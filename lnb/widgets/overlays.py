"""The marks that a model's company makes in its charts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import bqplot as bq
import numpy as np
from numpy.typing import ArrayLike

from lnb.rendering.palette import ORANGE, PINK, SKY
from lnb.widgets.charts import TEXT
from lnb.widgets.markup import escaped, put, swatch

Points = tuple[ArrayLike, ArrayLike]


class Style(NamedTuple):
    color: str
    line: str
    marker: str
    key: str  # The line and the marker, as characters.


STYLES = [
    Style(TEXT, "dashed", "circle", "– – ○"),
    Style(ORANGE, "dash_dotted", "square", "– · □"),
    Style(PINK, "solid", "triangle-up", "— △"),
    Style(SKY, "dotted", "diamond", "··· ◇"),
]
MOST_SIDE_BY_SIDE = len(STYLES) + 1


def overlay_key(texts: Sequence[str], has_marks: bool) -> str:
    """The last text is for the explored model, whose marks are the charts' own."""
    styles = STYLES[: len(texts) - 1]
    keys = [(style.color, style.key) for style in styles]
    keys.append((TEXT, "━ ●"))
    items = []
    for (color, mark), text in zip(keys, texts, strict=True):
        if has_marks:
            items.append(swatch(color, mark, text))
        else:
            items.append(f"<span>{escaped(text)}</span>")
    return f'<div class="lnb-roll">{"".join(items)}</div>'


class Overlay:
    """A mark for each of the company: a line, or hollow dots."""

    def __init__(self, figure: bq.Figure, like: Any) -> None:
        self._figure = figure
        self._like = like
        self.marks: list[Any] = []

    def add(self) -> None:
        style = STYLES[len(self.marks)]
        common = {"scales": self._like.scales, "colors": [style.color]}
        if isinstance(self._like, bq.Scatter):
            size = self._like.default_size
            mark = bq.Scatter(**common, marker=style.marker, fill=False, default_size=size)
            mark.stroke_width = 1
        else:
            mark = bq.Lines(**common, line_style=style.line, stroke_width=1.8)
            mark.interpolation = getattr(self._like, "interpolation", "linear")
        self.marks.append(mark)
        self._figure.marks = [*self._figure.marks, mark]

    def show(self, points: Sequence[Points]) -> None:
        for mark, (x, y) in zip(self.marks, points, strict=True):
            put(mark, x=np.asarray(x, float), y=np.asarray(y, float))
