"""`lnb.phase_diagram`: a sweep in which a click loads that run."""

from base64 import b64encode
from functools import partial
from typing import cast

import bqplot as bq
import ipywidgets as w
import numpy as np
import pandas as pd
from matplotlib.colors import to_rgb

from lnb.models.base import Model, declarations, require_model
from lnb.models.parameters import Choice, Flag, Number
from lnb.rendering.phases import phase_picture, phases, textured
from lnb.widgets.cells import CellWidget
from lnb.widgets.charts import ClickableImage, chart, png, scales
from lnb.widgets.explore import explore
from lnb.widgets.hosts import why_no_full_explorer
from lnb.widgets.markup import escaped, put, styled
from lnb.widgets.page_layout import add_beside
from lnb.widgets.parts import Part

NO_OUTCOME = "none"  # As `phases` words it.


def _key_line(name: str, color: str) -> str:
    tile = b64encode(png(textured(np.array([[to_rgb(color)]]), (24, 16)))).decode()
    return f'<div><img alt="" src="data:image/png;base64,{tile}"> {escaped(name)}</div>'


class PhaseDiagram(CellWidget):
    def __init__(self, model: Model, runs: pd.DataFrame, outcome: str) -> None:
        require_model(model, "phase_diagram")
        self._found = found = phases(runs, outcome)
        across, up = found.outcomes.columns, found.outcomes.index
        model.require_known(swept := [str(across.name), str(up.name)])
        self._swept = model.parameters
        self._title = f"A map of the outcome for each {across.name} and {up.name}"
        declared = declarations(type(model))
        sliders = [
            name
            for name in swept
            if name not in declared or isinstance(declared[name], Number | Flag | Choice)
        ]
        self.explorer = explore(model, [*sliders, "time"])
        super().__init__()

        # Cells count from 1, because bqplot ignores a label for the tick at 0.
        x, y = [0.5, len(across) + 0.5], [0.5, len(up) + 0.5]
        shared = scales((x[0], x[1]), (y[0], y[1]))
        image = ClickableImage(shared, self.explorer.guarded(self._load))
        image.show(textured(found.pixels, (480, 276)), x, y)
        self._mark = bq.Scatter(scales=shared, colors=["white"], stroke="black", default_size=50)
        axes = [
            {"label": str(values.name), "tick_values": list(ticks), "tick_labels": ticks}
            for values in (across, up)
            for ticks in [{at + 1: text for at, text in found.ticks(values).items()}]
        ]
        figure = chart(self._title, [image.mark, self._mark], axes[0], axes[1])
        figure.axes[1].label_offset, figure.fig_margin = "4.3em", figure.fig_margin | {"left": 68}
        key = w.HTML("".join(_key_line(name, color) for name, color in found.key.items()))
        # The map goes beside the plant, so that a click and its effect are in view together.
        add_beside(self.explorer, styled(figure, "lnb-phases"), styled(key, "lnb-key"))
        self.explorer.parts.add("phases", Part(figure, self._show_mark), is_control=True)
        self._show_mark()
        self.children = [styled(self.explorer, "lnb-map")]

    def _show_mark(self) -> None:
        """On the run that is shown, for as long as it is one of the map's."""
        table = self._found.outcomes
        values = self.explorer.model.parameters
        values = {**values.get("defines", {}), **values}
        swept = {str(table.columns.name), str(table.index.name), "defines", "time"}
        is_alike = all(values[name] == self._swept[name] for name in self._swept.keys() - swept)
        x, y = (
            [at + 1 for at, value in enumerate(axis) if value == values.get(str(axis.name))]
            for axis in (table.columns, table.index)
        )
        is_on_map = is_alike and x and y
        put(self._mark, x=x if is_on_map else [], y=y if is_on_map else [])

    def _load(self, x: float, y: float) -> None:
        table = self._found.outcomes
        row, place = (
            int(np.clip(round(at) - 1, 0, size - 1))
            for at, size in zip((y, x), table.shape, strict=True)
        )
        run = {
            str(table.columns.name): table.columns.tolist()[place],
            str(table.index.name): table.index.tolist()[row],
        }
        self.explorer.restore(partial(self.explorer.state.jump_to, self._swept | run))
        outcome = table.iloc[row, place]
        gave = "" if outcome == NO_OUTCOME else f" It gave: {outcome!s}"
        self.explorer.tell(f"This is the run that you clicked.{gave}")

    def close(self) -> None:
        if hasattr(self, "explorer"):
            self.explorer.close()
        super().close()

    def still(self) -> tuple[bytes, str]:
        return phase_picture(self._found)._repr_png_(), self._title

    def __repr__(self) -> str:
        return "<Phase diagram: run the cells up to this one to use it>"


def phase_diagram(model: Model, runs: pd.DataFrame, outcome: str = "value") -> PhaseDiagram:
    """Map a sweep over two parameters, beside a small explorer into which a click loads that run.

    Parameters
    ----------
    model : Model
        The model that was swept.
    runs : DataFrame
        The table from `lnb.sweep`.
    outcome : str
        The column to show.

    Returns
    -------
    ipywidgets.DOMWidget
        It shows as the last line of a cell.

    Examples
    --------
    >>> import lnb
    >>> apex = lnb.Phyllotaxis(time=300)
    >>> runs = lnb.sweep(apex, lambda run: len(run.leaves), leaf_level=[30, 60], decay=[0.1, 0.2])
    >>> diagram = lnb.phase_diagram(apex, runs)
    >>> diagram
    <Phase diagram: run the cells up to this one to use it>
    >>> diagram.close()
    """
    if why_no_full_explorer():
        return cast(PhaseDiagram, phase_picture(phases(runs, outcome)))
    return PhaseDiagram(model, runs, outcome)
