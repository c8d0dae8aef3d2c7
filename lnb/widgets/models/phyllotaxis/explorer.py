"""The phyllotaxis explorer."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple, cast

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
# The menu's patterns, each as m, n and jugacity. A keyboard cannot click on the diagram.
# fmt: off
OFFERED = [
    (1, 1, 1), (1, 2, 1), (2, 3, 1), (3, 5, 1), (5, 8, 1), (8, 13, 1),
    (1, 3, 1), (3, 4, 1), (4, 7, 1), (2, 5, 1),
    (1, 1, 2), (1, 2, 2), (2, 3, 2), (1, 1, 3),
]
# fmt: on


class _Unedited(NamedTuple):
    """The parameters of a matched start before its leaves were edited, in both of their forms."""

    given: dict[str, Any]
    matched: dict[str, Any]


def _angles() -> Part:
    def points(model: Phyllotaxis) -> list[Points]:
        angles = np.abs(model.divergences[: CHARTED_LEAVES - 1])
        return [(np.arange(len(angles)) + 2, angles)]

    by_leaf = scales()
    dots = bq.Scatter(scales=by_leaf, colors=[BLUE], default_size=14)
    golden = bq.Lines(scales=by_leaf, x=[0, 1e4], y=[137.5, 137.5], colors=[GREY], stroke_width=1)
    title = "The divergence angle of each leaf from the one before"
    labels = "leaf (line: 137.5°)", "divergence (°)"
    return Chart(title, labels, [dots], points, guides=[golden], least=(5, 180))


class PhyllotaxisExplorer(PhyllotaxisGuide, Explorer[Phyllotaxis]):
    hint = "Click the map to insert or remove a leaf, or the tree to grow that pattern."
    aspect = 0.8

    def prepare(self) -> None:
        self._unedited: _Unedited | None = None
        self.cure = button("", "Make the change", self.guarded(self._cure))
        styled(self.cure, "lnb-cure")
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
        in_sight = set(self.controls)
        if not self.has_time:
            in_sight.discard("time")
        is_offered = advice and (not self.is_small or advice.changes.keys() <= in_sight)
        self.cure.description = advice.cure if advice and is_offered else ""
        self.cure.layout.display = None if self.cure.description else "none"

    def _cure(self) -> None:
        advice = self.model.advice if self.is_drawn else None
        if advice:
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

        options: dict[str, tuple[int, ...]] = {"Grow a pattern …": ()}
        for m, n, jugacity in OFFERED:
            options[family_name((m, n), jugacity)] = m, n, jugacity
        menu = w.Dropdown(
            options=options,
            tooltip="Find settings that keep up a pattern",
            layout={"width": "auto"},
        )
        menu.observe(self.guarded(chosen), "value")
        return Part(menu)

    def replay_from(self, before: Mapping[str, Any], values: Mapping[str, Any]) -> float | None:
        new = set(values["removed"]) - set(before["removed"])
        if not new:
            return None
        step, _, _ = min(new)
        start: float = step - values["growth_interval"]
        return start

    def _toggle_leaf(self, row: int, column: int) -> None:
        if not self.is_drawn:
            return
        model = self.model
        rows, width = model.field.shape
        row = min(max(row, 1), rows)
        column = min(max(column, 1), width)
        place = f"row {row}, column {column}"
        timeline = model.simulation.timeline
        inserted = timeline.values["inserted"]

        def column_at(step: int) -> int:
            """The column at the same angle, on the cylinder as wide as it was at that step."""
            width_then = int(timeline.width(step))
            turn: float = model.state.turn[row - 1, column - 1]
            return round(turn * width_then) % width_then + 1

        hit = model.leaves.query("row == @row and column == @column")
        if hit.empty:
            # Put in as its row leaves the apex, so that the leaves above it respond at once.
            step = min(timeline.step_reaching(row + 2), model.time)
            self._set_inserted([*inserted, (step, row, column_at(step))])
            self.tell(f"Inserted a leaf in {place}, at step {step}. Click it to take it out.")
        elif hit["inserted"].item():
            step = hit["step"].item()
            clicked = step, row, column_at(step)
            self._set_inserted([leaf for leaf in inserted if leaf != clicked])
            self.tell(f"Took out the leaf that was inserted in {place}.")
        else:
            model.removed = [*model.removed, (model.time, row, column)]
            self.tell(f"Cut the leaf in {place} at step {model.time}. Press ▶ to watch the gap.")

    def _set_inserted(self, leaves: list[tuple[int, int, int]]) -> None:
        """Editing a matched start makes it a given one, and undoing the edits matches it again."""
        model = self.model
        if model.start == "matched":
            given = model.parameters | model.as_given
            self._unedited = _Unedited(given, matched=model.parameters)
        wanted = model.parameters | model.as_given | {"inserted": tuple(leaves)}
        now = {"time": model.time}
        if self._unedited and wanted == self._unedited.given | now:
            wanted = self._unedited.matched | now
        model.update(**wanted)

    def clicked(self, index: int) -> None:
        if index < 0:
            self.tell("The stem. It is paler where the inhibitor is low.")
            return
        step, row, column, level, inserted = self.model.leaves.iloc[index]
        origin = "inserted" if inserted else "arose"
        turn = ""
        if index:
            divergence = abs(self.model.divergences[index - 1])
            turn = f", {divergence:.1f}° from the last"
        self.tell(
            f"Leaf {index + 1}: {origin} at step {step} in row {row}, column {column}, "
            f"level {level:.4g}{turn}."
        )
