"""Three ways to choose a branching system by its picture."""

from collections.abc import Callable
from functools import cache, lru_cache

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

NEIGHBOUR_CYCLES, NEIGHBOUR_PIXELS = 20, 300


@cache
def census_shapes() -> tuple[dict[str, int], list[str]]:
    """The shape of each system, and the first system of each shape."""
    census = take_census(CYCLES)
    firsts = census[census["shape"] > 0].groupby("shape")["rules"].first().tolist()
    return dict(zip(census["rules"], census["shape"], strict=True)), firsts


class Gallery(Part):
    """Every shape. It is drawn only once it is looked at, as it takes the whole census."""

    def __init__(self, on_choice: Callable[[int], None]) -> None:
        self._grid, self._rows = scales((0, GALLERY_COLUMNS)), 0
        self.pictures = ClickableImage(
            self._grid, lambda x, y: on_choice(int(self._rows - y) * GALLERY_COLUMNS + int(x) + 1)
        )
        self._frame = bq.Lines(scales=self._grid, colors=[RED], stroke_width=1.5)
        sheet = figure("Every shape. Click one to load it.", [self.pictures.mark, self._frame])
        self.widget = styled(sheet, "lnb-gallery", "lnb-shapes")

    def show(self, model: Branching) -> None:
        (shape_of, firsts), rules = census_shapes(), model.rules
        if not self._rows:
            self._rows = self._grid["y"].max = -(-len(firsts) // GALLERY_COLUMNS)
            self.pictures.show(gallery(), [0, GALLERY_COLUMNS], [0, self._rows])
        row, left = divmod(shape_of[rules] - 1, GALLERY_COLUMNS)
        square = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]], float)
        if not shape_of[rules]:
            square = square[:, :0]
        put(self._frame, x=square[0] + left, y=square[1] + self._rows - row - 1)


class Dendrogram(Part):
    """The shapes, joined by their likeness. It too waits until it is looked at."""

    def __init__(self, on_choice: Callable[[int], None]) -> None:
        self._leaves: list[int] = []
        plane = scales(y=(-0.06, 1.02))
        self.backdrop = ClickableImage(
            plane,
            lambda x, _: on_choice(
                self._leaves[min(int(x * len(self._leaves)), len(self._leaves) - 1)]
            ),
        )
        self._links = bq.Lines(scales=plane, colors=[GREY], stroke_width=1)
        self._dot = bq.Scatter(scales=plane, colors=[RED], default_size=50)
        marks = [self.backdrop.mark, self._links, self._dot]
        sheet = figure("The shapes joined by likeness. Click a tip to load it.", marks)
        self.widget = styled(sheet, "lnb-gallery")

    def _draw(self) -> None:
        from scipy.cluster.hierarchy import dendrogram

        tree = dendrogram(morphology.linkage("ward"), no_plot=True)
        self._leaves = morphology.shapes().index[tree["leaves"]].tolist()
        gaps = np.full((len(tree["icoord"]), 1), np.nan)
        x, y = (np.c_[tree[key], gaps].ravel() for key in ("icoord", "dcoord"))
        put(self._links, x=x / 10 / len(self._leaves), y=np.sqrt(y / np.nanmax(y)))
        self.backdrop.show(Image.new("RGBA", (1, 1)), [0, 1], [-0.06, 1])

    def show(self, model: Branching) -> None:
        if not self._leaves:
            self._draw()
        at = np.flatnonzero(np.equal(self._leaves, census_shapes()[0][model.rules])) + 0.5
        put(self._dot, x=at / len(self._leaves), y=0 * at)


@lru_cache(maxsize=32)
def _neighbour_sheet(rules: str) -> Image.Image:
    others = systems.neighbours(rules)
    words = [drawn_word(Branching(rules=other, time=NEIGHBOUR_CYCLES)) for other in others]
    return contact_sheet(words, 6, NEIGHBOUR_PIXELS).reduce(2)


class Neighbours(Part):
    """The six systems that differ in one rule."""

    def __init__(self, on_choice: Callable[[str], None]) -> None:
        self._rules = ""
        self.pictures = ClickableImage(
            scales((0, 6)), lambda x, _: on_choice(systems.neighbours(self._rules)[min(int(x), 5)])
        )
        sheet = figure("The six neighbours. Click one to load it.", [self.pictures.mark])
        self._labels = w.HTML()
        self.widget = w.VBox([styled(sheet, "lnb-gallery", "lnb-neighbours"), self._labels])

    def show(self, model: Branching) -> None:
        if (rules := model.rules) == self._rules:
            return
        self._rules = rules
        self.pictures.show(_neighbour_sheet(rules), [0, 6], [0, 1])
        labels = "".join(
            f"<span>{triple} → {1 - int(successor)}</span>"
            for triple, successor in zip(systems.TRIPLES, rules.split("."), strict=True)
            if len(successor) == 1
        )
        caption = f"The six neighbours at cycle {NEIGHBOUR_CYCLES}. A lone stroke never grows."
        self._labels.value = f'<div class="lnb-spread">{labels}</div>{block(caption, "lnb-quiet")}'
