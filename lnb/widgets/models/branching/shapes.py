"""Three ways to choose a branching system by its picture."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import ceil
from typing import NamedTuple

import bqplot as bq
import ipywidgets as w
import numpy as np
from PIL import Image

from lnb.models.branching import Branching, morphology, systems
from lnb.models.branching.census import CYCLES, take_census
from lnb.models.branching.look import drawn_word
from lnb.rendering.palette import GREY, RED
from lnb.rendering.thumbnails import GALLERY_COLUMNS, contact_sheet, gallery
from lnb.widgets.charts import ClickableImage, figure, scales
from lnb.widgets.markup import block, put, styled
from lnb.widgets.parts import Part

NEIGHBOURS = 6
NEIGHBOUR_CYCLES = 20
NEIGHBOUR_PIXELS = 300
TIP_SPACING = 10  # SciPy puts the tips of a dendrogram this far apart.


class Shapes(NamedTuple):
    of_system: dict[str, int]  # Shapes count from 1, and a system with none has 0.
    firsts: list[str]  # The first system of each shape.


@cache
def census_shapes() -> Shapes:
    census = take_census(CYCLES)
    shaped = census[census["shape"] > 0]
    firsts = shaped.groupby("shape")["rules"].first().tolist()
    of_system = dict(zip(census["rules"], census["shape"], strict=True))
    return Shapes(of_system, firsts)


class Gallery(Part):
    """Every shape. It is drawn only once it is looked at, as it takes the whole census."""

    def __init__(self, on_choice: Callable[[int], None]) -> None:
        def clicked(x: float, y: float) -> None:
            row = int(self._rows - y)
            on_choice(row * GALLERY_COLUMNS + int(x) + 1)

        self._grid = scales((0, GALLERY_COLUMNS))
        self._rows = 0
        self.pictures = ClickableImage(self._grid, clicked)
        self._frame = bq.Lines(scales=self._grid, colors=[RED], stroke_width=1.5)
        sheet = figure("Every shape. Click one to load it.", [self.pictures.mark, self._frame])
        self.widget = styled(sheet, "lnb-gallery", "lnb-shapes")

    def show(self, model: Branching) -> None:
        shapes = census_shapes()
        if not self._rows:
            self._rows = ceil(len(shapes.firsts) / GALLERY_COLUMNS)
            self._grid["y"].max = self._rows
            self.pictures.show(gallery(), [0, GALLERY_COLUMNS], [0, self._rows])

        shape = shapes.of_system[model.rules]
        if shape:
            row, left = divmod(shape - 1, GALLERY_COLUMNS)
            bottom = self._rows - row - 1
            x = left + np.array([0, 1, 1, 0, 0], float)
            y = bottom + np.array([0, 0, 1, 1, 0], float)
        else:
            x = y = np.empty(0)
        put(self._frame, x=x, y=y)


class Dendrogram(Part):
    """The shapes, joined by their likeness. It too waits until it is looked at."""

    def __init__(self, on_choice: Callable[[int], None]) -> None:
        def clicked(x: float, _: float) -> None:
            count = len(self._leaves)
            tip = min(int(x * count), count - 1)
            on_choice(self._leaves[tip])

        self._leaves: list[int] = []
        plane = scales(y=(-0.06, 1.02))
        self.backdrop = ClickableImage(plane, clicked)
        self._links = bq.Lines(scales=plane, colors=[GREY], stroke_width=1)
        self._dot = bq.Scatter(scales=plane, colors=[RED], default_size=50)
        marks = [self.backdrop.mark, self._links, self._dot]
        sheet = figure("The shapes joined by likeness. Click a tip to load it.", marks)
        self.widget = styled(sheet, "lnb-gallery")

    def _draw(self) -> None:
        from scipy.cluster.hierarchy import dendrogram

        tree = dendrogram(morphology.linkage("ward"), no_plot=True)
        self._leaves = morphology.shapes().index[tree["leaves"]].tolist()
        # All the links are one line, which a NaN breaks after each.
        gaps = np.full((len(tree["icoord"]), 1), np.nan)
        x = np.c_[tree["icoord"], gaps].ravel()
        y = np.c_[tree["dcoord"], gaps].ravel()
        across = x / TIP_SPACING / len(self._leaves)
        heights = np.sqrt(y / np.nanmax(y))
        put(self._links, x=across, y=heights)
        self.backdrop.show(Image.new("RGBA", (1, 1)), [0, 1], [-0.06, 1])

    def show(self, model: Branching) -> None:
        if not self._leaves:
            self._draw()
        shape = census_shapes().of_system[model.rules]
        tips = np.flatnonzero(np.equal(self._leaves, shape))
        x = (tips + 0.5) / len(self._leaves)
        put(self._dot, x=x, y=np.zeros_like(x))


@lru_cache(maxsize=32)
def _neighbour_sheet(rules: str) -> Image.Image:
    others = systems.neighbours(rules)
    words = [drawn_word(Branching(rules=other, time=NEIGHBOUR_CYCLES)) for other in others]
    return contact_sheet(words, NEIGHBOURS, NEIGHBOUR_PIXELS).reduce(2)


class Neighbours(Part):
    """The six systems that differ in one rule."""

    def __init__(self, on_choice: Callable[[str], None]) -> None:
        def clicked(x: float, _: float) -> None:
            place = min(int(x), NEIGHBOURS - 1)
            on_choice(systems.neighbours(self._rules)[place])

        self._rules = ""
        self.pictures = ClickableImage(scales((0, NEIGHBOURS)), clicked)
        sheet = figure("The six neighbours. Click one to load it.", [self.pictures.mark])
        self._labels = w.HTML()
        self.widget = w.VBox([styled(sheet, "lnb-gallery", "lnb-neighbours"), self._labels])

    def show(self, model: Branching) -> None:
        rules = model.rules
        if rules == self._rules:
            return
        self._rules = rules
        self.pictures.show(_neighbour_sheet(rules), [0, NEIGHBOURS], [0, 1])

        labels = ""
        for triple, successor in zip(systems.TRIPLES, rules.split("."), strict=True):
            if len(successor) == 1:
                flipped = 1 - int(successor)
                labels += f"<span>{triple} → {flipped}</span>"
        caption = f"The six neighbours at cycle {NEIGHBOUR_CYCLES}. A lone stroke never grows."
        self._labels.value = f'<div class="lnb-spread">{labels}</div>{block(caption, "lnb-quiet")}'
