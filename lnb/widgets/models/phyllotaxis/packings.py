"""The van Iterson diagram, which marks this run's packing and takes a click on any other."""

from collections.abc import Callable, Mapping
from typing import Any

import bqplot as bq
import numpy as np
from PIL import Image

from lnb.models.phyllotaxis import lattice
from lnb.rendering.iterson import branch_path, jugate_path, place
from lnb.rendering.palette import ORANGE, RED, SKY
from lnb.widgets.charts import TEXT, ClickableImage, chart
from lnb.widgets.markup import put, styled
from lnb.widgets.overlays import Overlay, Points
from lnb.widgets.parts import Part, faint_twin

# Distances are on a log scale, which leaves room to click on the small circles' branches.
DISTANCES = 0.33, 6.6
ANGLES = 20, 190
# Where each name stands, beside its branch.
NAMES = {"(1,1)": (166, 5.2), "(1,2)": (146, 3.7), "(1,3)": (100, 2.6), "(2,3)": (123, 1.6)}


class PackingChart(Part):
    def __init__(
        self,
        on_choice: Callable[[int, int], None] | None,
        angles: tuple[float, float] = ANGLES,
        distances: tuple[float, float] = DISTANCES,
        largest: int = 13,
        names: Mapping[str, tuple[float, float]] = NAMES,
    ) -> None:
        self._on_choice = on_choice
        self._largest = largest
        left, right = angles
        bottom, top = distances
        plane = {
            "x": bq.LinearScale(min=left, max=right, allow_padding=False),
            "y": bq.LogScale(min=bottom, max=top, allow_padding=False),
        }
        backdrop = ClickableImage(plane, self.click)
        backdrop.show(Image.new("RGBA", (1, 1)), list(angles), list(distances))

        x, y = branch_path(largest=largest).T
        tree = bq.Lines(x=x, y=y, scales=plane, colors=[SKY], stroke_width=1.5)
        self._own_tree = bq.Lines(scales=plane, colors=[ORANGE], stroke_width=1)
        self._jugacity = 1

        style = {"scales": plane, "colors": [TEXT], "default_size": 10, "font_weight": "normal"}
        x, y = np.array(list(names.values())).T
        labels = bq.Label(x=x, y=y, text=list(names), align="middle", **style)
        self._own_name = bq.Label(x=[left + 3], y=[0.75 * top], text=[""], **style)
        self._place = bq.Scatter(scales=plane, colors=[RED], default_size=70)
        before = faint_twin(self._place)
        self.compared = [(self._place, before)]

        title = "The van Iterson diagram."
        if on_choice:
            title += " Click a branch to grow that pattern."
        ticks = [distance for distance in (0.125, 0.25, 0.5, 1, 2, 4) if distance > bottom]
        figure = chart(
            title,
            [backdrop.mark, self._own_tree, tree, labels, self._own_name, self._place, before],
            x={"label": "divergence (°)", "tick_values": [45, 90, 135, 180]},
            y={"label": "leaf distance d", "tick_values": ticks},
        )
        self.overlay = Overlay(figure, self._place)
        super().__init__(styled(figure, "lnb-packings") if on_choice else figure)

    def click(self, x: float, y: float) -> None:
        if self._on_choice:
            self._on_choice(*lattice.nearest_packing(x, y))

    def overlaid(self, other: Any) -> Points:
        x, y = place(other.pattern).T
        return x, y

    def show(self, model: Any) -> None:
        x, y = self.overlaid(model)
        put(self._place, x=x, y=y)
        # An irregular spell between two patterns leaves the tree as it was.
        jugacity = model.pattern.jugacity or self._jugacity
        if jugacity == self._jugacity:
            return
        self._jugacity = jugacity
        if jugacity > 1:
            x, y = jugate_path(jugacity, min(self._largest, 21)).T
            put(self._own_tree, x=x, y=y)
            self._own_name.text = [f"orange: {jugacity} leaves at a time"]
        else:
            put(self._own_tree, x=[], y=[])
            self._own_name.text = [""]
