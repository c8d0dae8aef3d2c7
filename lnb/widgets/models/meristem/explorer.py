"""The meristem explorer."""

from collections.abc import Callable
from functools import partial

import bqplot as bq
import ipywidgets as w

from lnb.analysis.sunflowers import SEEDS, spiral_counts
from lnb.models.meristem import Meristem
from lnb.models.meristem.model import LEAVES
from lnb.rendering.iterson import descent, middle_of_branch
from lnb.rendering.palette import BLUE, GREEN, RED
from lnb.widgets.charts import TEXT, scales
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import block, button, put, side_by_side, stacked, table
from lnb.widgets.models.meristem.guide import MeristemGuide
from lnb.widgets.models.phyllotaxis.packings import PackingChart
from lnb.widgets.parts import Chart, Makers, Part, Points

CHARTED_LEAVES = 40
FIBONACCI = [(2, 3), (3, 5), (5, 8), (8, 13), (13, 21), (21, 34)]
MARGIN = 184  # Their names stand beyond this angle, clear of the other branches.


def _by_leaf(column: str, color: str, least: float) -> Chart:
    def points(model: Meristem) -> list[Points]:
        values = model.leaves[column][1 : CHARTED_LEAVES + 1].abs()
        return [(values.index, values)]

    line = bq.Lines(scales=scales(), colors=[color], marker="circle", marker_size=12)
    labels = "leaf", LEAVES[column].label
    title = f"The {column} of each of the first leaves"
    return Chart(title, labels, [line], points, least=(5, least))


class Descent(PackingChart):
    """The packings that this run has passed through."""

    def __init__(self, is_hurried: Callable[[], bool]) -> None:
        self._is_hurried = is_hurried
        places = [middle_of_branch(m, n) for m, n in FIBONACCI]
        names = {}
        for (m, n), (_, distance) in zip(FIBONACCI, places, strict=True):
            names[f"({m},{n})"] = MARGIN + 22, distance
        super().__init__(None, angles=(30, 228), distances=(0.1, 6.6), largest=34, names=names)

        plane = self.widget.marks[0].scales
        leaders = bq.Lines(
            x=[[angle, MARGIN] for angle, _ in places],
            y=[[distance, distance] for _, distance in places],
            scales=plane,
            colors=[TEXT],
            stroke_width=1,
            line_style="dotted",
        )
        self._path = bq.Lines(scales=plane, colors=[RED], stroke_width=1.5)
        self.widget.marks = [*self.widget.marks, leaders, self._path]
        self._traced_run: object = None

    def show(self, model: Meristem) -> None:
        super().show(model)
        if self._traced_run is not model.run:
            if self._is_hurried():
                put(self._path, x=[], y=[])  # Tracing it takes as long as growing the head.
                return
            self._traced_run = model.run
            last_time = len(model.run.times) - 1
            self._points = descent(model.at(last_time))
        times, angles, distances = self._points.T
        so_far = times <= model.time
        put(self._path, x=angles[so_far], y=distances[so_far])


class MeristemExplorer(MeristemGuide, Explorer[Meristem]):
    aspect = 1.0

    def own_controls(self) -> Makers:
        return {"seeds": self._many_seeds}

    def own_views(self) -> Makers:
        return {
            "packings": partial(Descent, self._is_dragged),
            "angles": partial(_by_leaf, "divergence", BLUE, least=180),
            "plastochrons": partial(_by_leaf, "plastochron", GREEN, least=0),
        }

    def _is_dragged(self) -> bool:
        return self.sketching and not self.timebar.play.playing

    def stage(self) -> w.Widget:
        pages = {
            "Pattern": stacked(self.view("packings")),
            "First leaves": stacked(self.view("angles"), self.view("plastochrons")),
        }
        return side_by_side(stacked(self.view(PLANT)), self.tabbed(pages))

    def _many_seeds(self) -> Part:
        def count() -> None:
            found = spiral_counts(self.model).map("{:.0%}".format)
            head = ["spiral counts", *found.columns]
            body = found.reset_index().to_numpy().tolist()
            rows = [head, *body]
            shares.value = table(rows) + block("Nothing was fitted to them.", "lnb-quiet")
            counted_for.update(self.model.parameters)

        def forget() -> None:
            ignored = {"coloring": None}
            if counted_for | ignored != self.model.parameters | ignored:
                shares.value = ""

        shares = w.HTML()
        counted_for: dict[str, object] = {}
        about = "Count their spirals, beside the real sunflowers of Swinton, Ochu et al. (2016)"
        run = button(f"Grow {SEEDS} seeds", about, lambda: self.pacer.run("Growing seeds", count))
        return Part(w.VBox([run, shares]), forget)
