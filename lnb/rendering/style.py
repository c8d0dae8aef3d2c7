"""The look of every figure."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.offsetbox import PackerBase
from matplotlib.rcsetup import cycler
from matplotlib.table import Cell
from matplotlib.text import Text
from PIL import Image

from lnb.models.parameters import Real, checked
from lnb.rendering.crowding import giving_way
from lnb.rendering.palette import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY

SERIES = [BLUE, RED, GREEN, PINK, ORANGE, SKY]
USUAL_TYPE = 10.5  # Points, unless the user has set `font.size`.
ROOM_FOR_TYPE = 1.34  # A picture holds type this much larger than it was laid out for.

_SETTINGS: dict[Any, Any] = {
    "axes.edgecolor": GREY,
    "axes.prop_cycle": cycler(color=SERIES),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "figure.facecolor": "white",
    "legend.frameon": False,
    "text.color": INK,
    # A dollar sign in a user's label is a dollar sign.
    "text.parse_math": False,
}
_SIZES: dict[Any, float] = {
    "font.size": USUAL_TYPE,
    "axes.titlesize": 11,
    "figure.titlesize": 13,
    "legend.fontsize": 9.5,
}
_enlargement = ContextVar("enlargement", default=1.0)


def checked_dpi(dpi: object) -> float:
    return checked("dpi", Real(150, 20, 1200, help=""), dpi)


def points(usual: float) -> float:
    """A size of type, in proportion to the user's `font.size`."""
    return usual * _enlargement.get()


@contextmanager
def styled() -> Iterator[None]:
    """Draw in the project's style without touching the user's own settings.

    Any size of type that the user has set is kept, and the others follow `font.size`.
    """
    own: dict[Any, Any] = {
        name: matplotlib.rcParams[name]
        for name in _SIZES
        if matplotlib.rcParams[name] != matplotlib.rcParamsDefault[name]
    }
    token = _enlargement.set(own.get("font.size", USUAL_TYPE) / USUAL_TYPE)
    sizes = {name: points(size) for name, size in _SIZES.items()}
    try:
        with matplotlib.rc_context(_SETTINGS | sizes | own):
            yield
    finally:
        _enlargement.reset(token)


class Picture(Figure):
    """A Figure that shows itself in a notebook, whether or not pyplot was ever imported.

    It is laid out for the usual type at this width and height, and has `room` for type so many
    times as large. For still larger type, it grows. If it is then made too small, its type shrinks.
    """

    has_long_writing = False  # Set this if its writing is longer than it was laid out for.

    def __init__(self, width: float, height: float, room: float = ROOM_FOR_TYPE) -> None:
        self._usual_size = np.array([width, height])
        self._room = room
        self._wanted_type = _enlargement.get()
        self._type = self._wanted_type
        self._marks = 1.0
        self._is_crowded = min(self._wanted_type, room) > 1
        size = self._usual_size * max(1, self._wanted_type / room)
        super().__init__(figsize=tuple(size), layout="constrained")
        FigureCanvasAgg(self)

    def set_size_inches(self, w: Any, h: Any = None, forward: bool = True) -> None:
        super().set_size_inches(w, h, forward)
        across, up = self.get_size_inches() / self._usual_size
        # Writing runs across, so a picture can lose more of its height than of its width.
        scale = min(across, 1.2 * up)
        type_now = min(self._wanted_type, scale * self._room)
        marks_now = min(1, scale * self._room**0.5)
        self._rescale(type_now / self._type, marks_now / self._marks)
        self._type = type_now
        self._marks = marks_now
        self._is_crowded = type_now > 1.01 * scale

    def draw(self, renderer: Any) -> None:
        needs_room = self._is_crowded or self.has_long_writing
        with giving_way(self) if needs_room else nullcontext():
            super().draw(renderer)

    def _rescale(self, type_by: float, marks_by: float) -> None:
        # Ticks that are made later copy those that are there.
        in_tables = (cell.get_text() for cell in self.findobj(Cell))
        for text in {*self.findobj(Text), *in_tables}:
            text.set_fontsize(type_by * float(text.get_fontsize()))
        for box in set(self.findobj(PackerBase)):  # The gaps in a legend.
            box.sep = type_by * (box.sep or 0)
            box.pad = type_by * (box.pad or 0)
        for line in set(self.findobj(Line2D)):
            line.set_markersize(marks_by * line.get_markersize())
        for dots in set(self.findobj(PathCollection)):
            dots.set_sizes(marks_by**2 * dots.get_sizes())

    def _repr_png_(self) -> bytes:
        drawn = BytesIO()
        self.savefig(drawn, format="png", dpi=100)

        # A palette makes the picture, and so the notebook that stores it, a third of the size.
        image = Image.open(drawn).convert("RGB")
        image = image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
        packed = BytesIO()
        image.save(packed, format="png", optimize=True)
        return packed.getvalue()

    def __repr__(self) -> str:
        return f"<Figure with {len(self.axes)} Axes>"
