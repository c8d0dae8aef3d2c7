"""The columns of an L-system's table of organs, as colours and as totals over time."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import bqplot as bq
import numpy as np

from lnb.geometry.mesh import Mesh
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.turtle.view import View
from lnb.models import organs
from lnb.models.playground import LSystem
from lnb.rendering.coloring import columns_of, key_for
from lnb.rendering.palette import GREEN
from lnb.widgets.charts import scales
from lnb.widgets.controls import Offers
from lnb.widgets.explorer import Explorer
from lnb.widgets.lighting import NO_LIGHT, Lighting
from lnb.widgets.markup import stacked
from lnb.widgets.parts import Chart, Points
from lnb.widgets.state import Values

BY = "Colour by "
NUMBER_OF = "number of "
MOST_TIMES = 60  # The most steps at which a total is charted.


def _names(model: LSystem) -> list[str]:
    return organs.organ_names(model.loaded.program.alphabet, model.loaded.view)


def parameters_of(model: LSystem) -> list[str]:
    alphabet = model.loaded.program.alphabet
    columns: list[str] = []
    for name in _names(model):
        columns += organs.parameter_columns(alphabet, name)
    return list(dict.fromkeys(columns))


class Coloring(Lighting):
    def choices(self, model: LSystem) -> dict[str, Values]:
        columns = [*parameters_of(model), "name", "order", "x", "y", "z"]
        by_column = {BY + column: {"light": "none", "column": column} for column in columns}
        return {**super().choices(model), **by_column}

    def colored(
        self, meshes: Sequence[Mesh], models: Sequence[Any], sketch: bool, spacing: Any
    ) -> Sequence[Mesh]:
        if self.sky or self.menu.value == NO_LIGHT:
            return super().colored(meshes, models, sketch, spacing)
        self._latest = None
        name = self.menu.value.removeprefix(BY)
        columns = columns_of(models, name)
        return self.painted(key_for(name, columns), meshes, columns)


@lru_cache(maxsize=1024)
def _total(derivation: Derivation, view: View, step: int, column: str) -> float:
    word = derivation.stage(step).word
    if column.startswith(NUMBER_OF):
        return len(word.positions(column.removeprefix(NUMBER_OF)))
    return organs.total(word, view, column)


class Totals(Chart):
    """`name` is that of the view. If it is a column's, that is charted until another is chosen."""

    def __init__(self, explorer: Explorer[LSystem], name: str) -> None:
        self._explorer = explorer
        self._name = name
        self.menu = Offers(self._chosen, description="total")
        line = bq.Lines(scales=scales(), colors=[GREEN], marker="circle", marker_size=16)
        super().__init__("A column's total at each step", ("step", ""), [line], self._course)
        self.widget = stacked(self.menu, self.figure)

    def _chosen(self) -> None:
        charted = self._explorer.state.settings.view["charted"]
        self._explorer.look(charted={**charted, self._name: self.menu.value})

    def column(self, model: LSystem) -> str:
        """Give the column that is charted, and bring the menu up to date with it."""
        counts = [NUMBER_OF + name for name in _names(model)]
        columns = [*parameters_of(model), *counts] or [NUMBER_OF + "F"]
        charted = self._explorer.state.settings.view["charted"]
        self.menu.offer(columns, charted.get(self._name, self._name))
        return str(self.menu.value)

    def in_words(self, model: LSystem) -> str:
        column = self.column(model)
        total = _total(model.derivation, model.loaded.view, model.time, column)
        rounded = float(f"{total:.3g}")
        return f"total {column}: {rounded:,g}"

    def _course(self, model: LSystem) -> list[Points]:
        column = self.column(self._explorer.model)
        self.figure.axes[1].label = column
        times = np.linspace(0, model.time, MOST_TIMES).round()
        steps = np.unique(times).astype(int).tolist()
        totals = [_total(model.derivation, model.loaded.view, step, column) for step in steps]
        return [(steps, totals)]
