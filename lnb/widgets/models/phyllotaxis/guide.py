"""What an explorer says of a cylinder of leaves, and how its controls go together."""

from collections.abc import Mapping
from typing import Any

from lnb.geometry.colors import rgb
from lnb.geometry.mesh import Mesh, merge
from lnb.models.base import declarations
from lnb.models.parameters import Frozen
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.phyllotaxis.look import spirals
from lnb.models.phyllotaxis.timeline import LAST_STEP, Timeline
from lnb.rendering.palette import PARASTICHY_COLORS
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted


class PhyllotaxisGuide(Guide[Phyllotaxis]):
    main = ("decay", "diffusion", "leaf_level", "threshold", "growth_interval", "design")
    more = ("apex_level", "width", "noise", "seed", "start", "erase")
    _as_placed: Mapping[str, Any] = Frozen()
    _as_moved: tuple[Any, ...] | None = None

    def notes(self) -> list[str]:
        notes = self.model.notes
        pattern = self.model.pattern
        if not pattern.rise:
            return notes
        if pattern.rise < 1 or pattern.jugacity != 1:
            notes.append(
                "Leaves share rows, so they do not arise in the order of one spiral, and the "
                "angles in the chart jump about."
            )
        ratio = (pattern.radius or 0) / self.model.predicted_radius
        if abs(ratio - 1) > 0.3:
            notes.append(
                "The radius is far from the paper's estimate, which assumes slow growth, a calm "
                "field and a cylinder with room to spare."
            )
        return notes

    def time_range(self, span: float) -> tuple[float, float]:
        """A little beyond the run's own length, so that there is time to watch a cut heal."""
        return 0, min(LAST_STEP, max(1200, round(1.25 * span)))

    def dressed(self, model: Phyllotaxis, mesh: Mesh) -> Mesh:
        colors = rgb(" ".join(PARASTICHY_COLORS).replace("#", ""))
        paths = model.parastichies.values()
        wires = [
            spirals(model.state, mesh, path, color)
            for path, color in zip(paths, colors, strict=False)
        ]
        return merge([mesh, *wires])

    def in_brief(self, model: Phyllotaxis) -> str:
        return model.pattern.name

    def words(self) -> Words:
        model = self.model
        pattern = model.pattern
        leaf_rows, _ = model.leaf_cells
        results = {"leaves": counted(len(leaf_rows), "leaf", "leaves")}
        details = []
        if pattern.radius:
            results["radius"] = f"radius {pattern.radius:.1f} cells"
            details.append(f"the paper's estimate is {model.predicted_radius:.1f}")
        if pattern.handedness:
            details.append(f"{pattern.handedness}-handed")
        if pattern.rise:
            details.append(f"rise {pattern.rise:.3g} {'row' if pattern.rise == 1 else 'rows'}")
        if model.schedule:
            changing = dict.fromkeys(name.replace("_", " ") for name, *_ in model.schedule)
            details.append(f"scheduled to change: {', '.join(changing)}")
        return Words(pattern.name, results, details)

    def accompany(self, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """Keep the inserted leaves on the cylinder while w or G is dragged.

        Each keeps its angle, and waits for its row. Both are reckoned from where the leaves were
        placed, so that dragging back restores them.
        """
        if self.model.start == "matched" or not changes.keys() & {"width", "growth_interval"}:
            return changes
        if self.model.inserted != self._as_moved:
            self._as_placed = self.model.parameters
        declared = declarations(Phyllotaxis)
        checked = {name: declared[name].convert(value) for name, value in changes.items()}
        before = Timeline(self._as_placed)
        after = Timeline(self.model.parameters | checked)
        moved = []
        for step, row, column in self._as_placed["inserted"]:
            new_step = step
            if after.height(step) < row:
                new_step = after.step_reaching(row + 1)
            width = int(after.width(new_step))
            from_first = round((column - 1) * width / before.width(step))
            moved.append((new_step, row, from_first % width + 1))
        self.model.check(after.values | {"inserted": moved})  # type: ignore[operator]
        self._as_moved = tuple(moved)
        return {**changes, "inserted": moved}
