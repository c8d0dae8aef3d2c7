"""`lnb.phase_diagram`: a sweep in which a click loads that run."""

from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np
import pandas as pd
from PIL import Image

from lnb.figures.phases import phase_picture, phases
from lnb.models.base import Model, require_model
from lnb.widgets.charts import ClickableImage, chart, column, put, scales
from lnb.widgets.explore import explore
from lnb.widgets.markup import block, dispose, side_by_side, styled, swatch


class PhaseDiagram(w.VBox):  # type: ignore[misc]
    def __init__(self, model: Model, runs: pd.DataFrame, outcome: str) -> None:
        require_model(model, "phase_diagram")
        self._found = found = phases(runs, outcome)
        across, up = found.outcomes.columns, found.outcomes.index
        model._require_known([str(across.name), str(up.name)])
        self._swept = model.parameters
        self.explorer = explore(model)

        x, y = [-0.5, len(across) - 0.5], [-0.5, len(up) - 0.5]
        shared = scales((x[0], x[1]), (y[0], y[1]))
        image = ClickableImage(shared, self.explorer.guarded(self._load))
        picture = Image.fromarray((found.pixels[::-1] * 255).round().astype(np.uint8))
        zoom = max(1, 600 // max(picture.size))
        image.show(
            picture.resize((len(across) * zoom, len(up) * zoom), Image.Resampling.NEAREST), x, y
        )
        self._mark = bq.Scatter(scales=shared, colors=["white"], stroke="black", default_size=50)
        axes = [
            {"label": str(values.name), "tick_values": list(ticks), "tick_labels": ticks}
            for values in (across, up)
            for ticks in [found.ticks(values)]
        ]
        figure = chart([image.mark, self._mark], axes[0], axes[1], 560, 320)
        figure.axes[1].label_offset, figure.fig_margin = "52px", figure.fig_margin | {"left": 68}
        self._caption = w.HTML(block("Click a run to load it below."))
        key = w.HTML("<br>".join(swatch(color, "■", name) for name, color in found.key.items()))
        super().__init__(
            [side_by_side(styled(figure, "lnb-phases"), column(key, self._caption)), self.explorer]
        )

    def _load(self, x: float, y: float) -> None:
        table = self._found.outcomes
        row, place = (
            int(np.clip(round(at), 0, size - 1))
            for at, size in zip((y, x), table.shape, strict=True)
        )
        run = {
            str(table.columns.name): table.columns.tolist()[place],
            str(table.index.name): table.index.tolist()[row],
        }
        put(self._mark, x=[place], y=[row])
        self._caption.value = block(f"Loaded: {table.iloc[row, place]!s}")
        self.explorer.load(self._swept | run)

    def close(self) -> None:
        if hasattr(self, "explorer"):
            self.explorer.close()
        dispose(self)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = phase_picture(self._found)._repr_png_()
        return {**super()._repr_mimebundle_(**options), "image/png": still}

    def __repr__(self) -> str:
        return "<Phase diagram: run this cell to bring it to life>"


def phase_diagram(model: Model, runs: pd.DataFrame, outcome: str = "value") -> PhaseDiagram:
    """Map one column of a sweep of `model` over two parameters, above the model's explorer."""
    return PhaseDiagram(model, runs, outcome)
