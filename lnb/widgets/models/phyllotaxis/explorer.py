"""The phyllotaxis explorer."""

from collections.abc import Mapping
from functools import partial
from typing import Any, cast

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.phyllotaxis.pattern import family_name
from lnb.rendering.palette import BLUE, GREY
from lnb.widgets.charts import scales
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import button, side_by_side, stacked, styled
from lnb.widgets.models.phyllotaxis.field import FieldView
from lnb.widgets.models.phyllotaxis.guide import PhyllotaxisGuide
from lnb.widgets.models.phyllotaxis.packings import PackingChart
from lnb.widgets.parts import Chart, Makers, Part, Points

CHARTED_LEAVES = 300
# For the keyboard, which cannot click on the diagram.
OFFERED = [
    *((1, 1, 1), (1, 2, 1), (2, 3, 1), (3, 5, 1), (5, 8, 1), (8, 13, 1)),
    *((1, 3, 1), (3, 4, 1), (4, 7, 1), (2, 5, 1), (1, 1, 2), (1, 2, 2), (2, 3, 2), (1, 1, 3)),
]


def _angles() -> Part:
    def points(model: Phyllotaxis) -> list[Points]:
        angles = np.abs(model.divergences[: CHARTED_LEAVES - 1])
        return [(np.arange(len(angles)) + 2, angles)]

    by_leaf = scales()
    return Chart(
        "The divergence angle of each leaf from the one before",
        ("leaf (line: 137.5°)", "divergence (°)"),
        [bq.Scatter(scales=by_leaf, colors=[BLUE], default_size=14)],
        points,
        [bq.Lines(scales=by_leaf, x=[0, 1e4], y=[137.5] * 2, colors=[GREY], stroke_width=1)],
        least=(5, 180),
    )


class PhyllotaxisExplorer(PhyllotaxisGuide, Explorer[Phyllotaxis]):
    hint = "Click the map to insert or remove a leaf, or the tree to grow that pattern."
    aspect = 0.8

    def prepare(self) -> None:
        self._undoing_edits: tuple[dict[str, Any], dict[str, Any]] | None = None
        self.cure = styled(button("", "Make the change", self.guarded(self._cure)), "lnb-cure")
        self.parts.add_remedy("cure", Part(self.cure, self._offer_cure))

    def own_controls(self) -> Makers:
        return {"design": self._designs}

    def own_views(self) -> Makers:
        return {
            "map": lambda: FieldView(self.guarded(self._toggle_leaf), self.is_small),
            "packings": lambda: PackingChart(self.guarded(self._design)),
            "angles": _angles,
        }

    def stage(self) -> w.Widget:
        charts = stacked(self.view("packings"), self.view("angles"))
        row = side_by_side(self.view("map"), self.view(PLANT), styled(charts, "lnb-beside"))
        return stacked(row, cast(FieldView, self.parts["map"]).key)

    def _offer_cure(self) -> None:
        advice = self.model.advice
        # A small explorer would otherwise show a pattern that its own controls cannot give.
        in_sight = self.controls.keys() - (() if self.has_time else {"time"})
        is_offered = advice and (not self.is_small or advice.changes.keys() <= in_sight)
        self.cure.description = advice.cure if advice and is_offered else ""
        self.cure.layout.display = None if self.cure.description else "none"

    def _cure(self) -> None:
        if self.is_drawn and (advice := self.model.advice):
            self.model.update(**advice.changes)

    def _design(self, m: int, n: int, jugacity: int = 1) -> None:
        designed = Phyllotaxis.design(m, n, jugacity).parameters
        self.restore(partial(self.state.jump_to, designed), with_camera=True)
        self.tell(
            "These settings were designed for that pattern. Only its first leaves were put in."
        )

    def _designs(self) -> Part:
        def chosen(change: dict[str, Any]) -> None:
            if change["new"]:
                try:
                    self._design(*change["new"])
                finally:
                    menu.index = 0

        menu = w.Dropdown(
            options={"Grow a pattern …": ()}
            | {family_name((m, n), j): (m, n, j) for m, n, j in OFFERED},
            tooltip="Find settings that keep up a pattern",
            layout={"width": "auto"},
        )
        menu.observe(self.guarded(chosen), "value")
        return Part(menu)

    def replay_from(self, before: Mapping[str, Any], values: Mapping[str, Any]) -> float | None:
        new = set(values["removed"]) - set(before["removed"])
        return min(new)[0] - values["growth_interval"] if new else None

    def _toggle_leaf(self, row: int, column: int) -> None:
        if not self.is_drawn:
            return
        model = self.model
        rows, width = model.field.shape
        row, column = min(max(row, 1), rows), min(max(column, 1), width)
        place = f"row {row}, column {column}"
        timeline = model.simulation.timeline
        inserted = timeline.values["inserted"]

        def column_at(step: int) -> int:
            then = int(timeline.width(step))
            return round(model.state.turn[row - 1, column - 1] * then) % then + 1  # type: ignore[no-any-return]

        hit = model.leaves.query("row == @row and column == @column")
        if hit.empty:
            # Put in as its row leaves the apex, so that the leaves above it respond at once.
            step = min(timeline.step_reaching(row + 2), model.time)
            self._set_inserted([*inserted, (step, row, column_at(step))])
            self.tell(f"Inserted a leaf in {place}, at step {step}. Click it to take it out.")
        elif hit["inserted"].item():
            step = hit["step"].item()
            self._set_inserted([leaf for leaf in inserted if leaf != (step, row, column_at(step))])
            self.tell(f"Took out the leaf that was inserted in {place}.")
        else:
            model.removed = [*model.removed, (model.time, row, column)]
            self.tell(f"Cut the leaf in {place} at step {model.time}. Press ▶ to watch the gap.")

    def _set_inserted(self, leaves: list[tuple[int, int, int]]) -> None:
        """Editing a matched start makes it a given one, and undoing the edits matches it again."""
        model = self.model
        if model.start == "matched":
            self._undoing_edits = model.parameters | model.as_given, model.parameters
        wanted = model.parameters | model.as_given | {"inserted": tuple(leaves)}
        if self._undoing_edits and wanted == self._undoing_edits[0] | {"time": model.time}:
            wanted = self._undoing_edits[1] | {"time": model.time}
        model.update(**wanted)

    def clicked(self, index: int) -> None:
        if index < 0:
            self.tell("The stem. It is paler where the inhibitor is low.")
            return
        step, row, column, level, inserted = self.model.leaves.iloc[index]
        origin = "inserted" if inserted else "arose"
        turn = f", {abs(self.model.divergences[index - 1]):.1f}° from the last" if index else ""
        self.tell(
            f"Leaf {index + 1}: {origin} at step {step} in row {row}, column {column}, "
            f"level {level:.4g}{turn}."
        )
