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
ANGLES, DISTANCES = (20, 190), (0.33, 6.6)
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
        self._largest = largest
        plane = {
            "x": bq.LinearScale(min=angles[0], max=angles[1], allow_padding=False),
            "y": bq.LogScale(min=distances[0], max=distances[1], allow_padding=False),
        }
        self.click = lambda x, y: on_choice(*lattice.nearest_packing(x, y)) if on_choice else None
        backdrop = ClickableImage(plane, self.click)
        backdrop.show(Image.new("RGBA", (1, 1)), list(angles), list(distances))
        x, y = branch_path(largest=largest).T
        tree = bq.Lines(x=x, y=y, scales=plane, colors=[SKY], stroke_width=1.5)
        self._own_tree = bq.Lines(scales=plane, colors=[ORANGE], stroke_width=1)
        self._jugacity = 1
        style = {"scales": plane, "colors": [TEXT], "default_size": 10, "font_weight": "normal"}
        x, y = np.array(list(names.values())).T
        labels = bq.Label(x=x, y=y, text=list(names), align="middle", **style)
        self._own_name = bq.Label(x=[angles[0] + 3], y=[0.75 * distances[1]], text=[""], **style)
        self._place = bq.Scatter(scales=plane, colors=[RED], default_size=70)
        self.compared = [(self._place, faint_twin(self._place))]
        figure = chart(
            "The van Iterson diagram."
            + (" Click a branch to grow that pattern." if on_choice else ""),
            [backdrop.mark, self._own_tree, tree, labels, self._own_name, *self.compared[0]],
            {"label": "divergence (°)", "tick_values": [45, 90, 135, 180]},
            {
                "label": "leaf distance d",
                "tick_values": [d for d in (0.125, 0.25, 0.5, 1, 2, 4) if d > distances[0]],
            },
        )
        self.overlay = Overlay(figure, self._place)
        super().__init__(styled(figure, "lnb-packings") if on_choice else figure)

    def overlaid(self, other: Any) -> Points:
        x, y = place(other.pattern).T
        return x, y

    def show(self, model: Any) -> None:
        x, y = self.overlaid(model)
        put(self._place, x=x, y=y)
        # An irregular spell between two patterns leaves the tree as it was.
        if (jugacity := model.pattern.jugacity or self._jugacity) != self._jugacity:
            self._jugacity = jugacity
            x, y = jugate_path(jugacity, min(self._largest, 21)).T if jugacity > 1 else ([], [])
            put(self._own_tree, x=x, y=y)
            self._own_name.text = [f"orange: {jugacity} leaves at a time" * (jugacity > 1)]
