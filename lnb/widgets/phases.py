"""`lnb.phase_diagram`: a sweep in which a click loads that run."""

from base64 import b64encode
from functools import partial
from typing import Any, cast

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
from lnb.widgets.state import Values

NO_OUTCOME = "none"  # As `phases` words it.


def _key_line(name: str, color: str) -> str:
    pixel = np.array([[to_rgb(color)]])
    picture = textured(pixel, (24, 16))
    tile = b64encode(png(picture)).decode()
    return f'<div><img alt="" src="data:image/png;base64,{tile}"> {escaped(name)}</div>'


def _cells_of(axis: pd.Index, values: Values) -> list[int]:
    """The cells along one axis of the map that have the model's value, counted from 1."""
    wanted = values.get(str(axis.name))
    return [cell for cell, value in enumerate(axis, start=1) if value == wanted]


def _nearest_index(place: float, size: int) -> int:
    return int(np.clip(round(place) - 1, 0, size - 1))


class PhaseDiagram(CellWidget):
    def __init__(self, model: Model, runs: pd.DataFrame, outcome: str) -> None:
        require_model(model, "phase_diagram")
        self._found = phases(runs, outcome)
        across = self._found.outcomes.columns
        up = self._found.outcomes.index
        swept = [str(across.name), str(up.name)]
        model.require_known(swept)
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

        figure = self._map()
        lines = [_key_line(name, color) for name, color in self._found.key.items()]
        key = w.HTML("".join(lines))
        # The map goes beside the plant, so that a click and its effect are in view together.
        add_beside(self.explorer, styled(figure, "lnb-phases"), styled(key, "lnb-key"))
        self.explorer.parts.add("phases", Part(figure, self._show_mark), is_control=True)
        self._show_mark()
        self.children = [styled(self.explorer, "lnb-map")]

    def _map(self) -> bq.Figure:
        across = self._found.outcomes.columns
        up = self._found.outcomes.index
        # Cells count from 1, because bqplot ignores a label for the tick at 0.
        x_ends = 0.5, len(across) + 0.5
        y_ends = 0.5, len(up) + 0.5
        shared = scales(x_ends, y_ends)
        image = ClickableImage(shared, self.explorer.guarded(self._load))
        picture = textured(self._found.pixels, (480, 276))
        image.show(picture, list(x_ends), list(y_ends))
        self._mark = bq.Scatter(scales=shared, colors=["white"], stroke="black", default_size=50)

        marks = [image.mark, self._mark]
        figure = chart(self._title, marks, self._axis(across), self._axis(up))
        figure.axes[1].label_offset = "4.3em"
        figure.fig_margin = figure.fig_margin | {"left": 68}
        return figure

    def _axis(self, values: pd.Index) -> dict[str, Any]:
        ticks = {index + 1: text for index, text in self._found.ticks(values).items()}
        return {"label": str(values.name), "tick_values": list(ticks), "tick_labels": ticks}

    def _show_mark(self) -> None:
        """Mark the run that is shown, for as long as it is one of the map's."""
        table = self._found.outcomes
        values = self.explorer.model.parameters
        values = {**values.get("defines", {}), **values}
        swept = {str(table.columns.name), str(table.index.name), "defines", "time"}
        fixed = self._swept.keys() - swept
        is_alike = all(values[name] == self._swept[name] for name in fixed)

        x = _cells_of(table.columns, values)
        y = _cells_of(table.index, values)
        if is_alike and x and y:
            put(self._mark, x=x, y=y)
        else:
            put(self._mark, x=[], y=[])

    def _load(self, x: float, y: float) -> None:
        table = self._found.outcomes
        row = _nearest_index(y, len(table.index))
        column = _nearest_index(x, len(table.columns))
        run = {
            str(table.columns.name): table.columns.tolist()[column],
            str(table.index.name): table.index.tolist()[row],
        }
        jump = partial(self.explorer.state.jump_to, self._swept | run)
        self.explorer.restore(jump)

        outcome = table.iloc[row, column]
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
