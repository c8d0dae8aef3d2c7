"""The meristem explorer."""

import bqplot as bq
import ipywidgets as w

from lnb.analysis.sunflowers import SEEDS, spiral_counts
from lnb.models.meristem import Meristem
from lnb.rendering.iterson import descent
from lnb.rendering.palette import RED
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.heading import Words
from lnb.widgets.markup import block, button, counted, put, side_by_side, stacked, table
from lnb.widgets.packings import PackingChart
from lnb.widgets.parts import Makers, Part


class Descent(PackingChart):
    """The packings that this run has passed through."""

    def __init__(self) -> None:
        super().__init__(None, angles=(85, 190), distances=(0.1, 6.6), largest=34)
        self._path = bq.Lines(scales=self.widget.marks[0].scales, colors=[RED], stroke_width=1.5)
        self.widget.marks = [*self.widget.marks, self._path]
        self._of: object = None

    def show(self, model: Meristem) -> None:
        super().show(model)
        if self._of is not model.run:
            self._of, self._points = model.run, descent(model.at(len(model.run.times) - 1))
        times, angles, distances = self._points.T
        put(self._path, x=angles[times <= model.time], y=distances[times <= model.time])


class MeristemExplorer(Explorer[Meristem]):
    main = ("widening", "last_ring", "seed", "coloring", "seeds")
    more = ("noise", "first_ring", "decay", "diffusion", "leaf_level", "threshold")
    aspect = 1.0

    def own_controls(self) -> Makers:
        return {"seeds": self._many_seeds}

    def own_views(self) -> Makers:
        return {"packings": Descent}

    def stage(self) -> w.Widget:
        return side_by_side(stacked(self.view(PLANT)), self.view("packings"))

    def _many_seeds(self) -> Part:
        def count() -> None:
            found = spiral_counts(self.model).map("{:.0%}".format)
            rows = [["spiral counts", *found.columns], *found.reset_index().to_numpy().tolist()]
            shares.value = table(rows) + block("Nothing was fitted to them.", "lnb-quiet")
            counted_for.update(self.model.parameters)

        def forget() -> None:
            if counted_for | {"coloring": None} != self.model.parameters | {"coloring": None}:
                shares.value = ""

        shares, counted_for = w.HTML(), dict[str, object]()
        about = "Count their spirals, beside the real sunflowers of Swinton, Ochu et al. (2016)"
        run = button(f"Grow {SEEDS} seeds", about, lambda: self.pacer.run("Growing seeds", count))
        return Part(w.VBox([run, shares]), forget)

    def in_brief(self, model: Meristem) -> str:
        return model.pattern.name

    def words(self) -> Words:
        model, pattern = self.model, self.model.pattern
        details = [f"{pattern.handedness}-handed" if pattern.handedness else ""]
        details += [counted(model.time + 1, "leaf", "leaves") + ", one put in"]
        details += ["the centre is blue where there is much inhibitor"]
        return Words(pattern.name, {"ring": f"ring of {model.ring:.1f} cells"}, details)
