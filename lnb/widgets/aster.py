"""The Aster explorer."""

from collections.abc import Sequence

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.geometry.colors import SCALE
from lnb.geometry.mesh import Floats
from lnb.models.aster import Aster
from lnb.models.aster.look import color_range
from lnb.models.aster.model import GARDEN_COUNTS
from lnb.models.aster.units import APEX, STATES, first_order_branches
from lnb.rendering.growth_frame import GrowthFrame
from lnb.rendering.palette import BLUE, GREEN, PURPLE
from lnb.widgets.charts import TEXT, chart, scales, span, widen
from lnb.widgets.explorer import Explorer
from lnb.widgets.folds import Tabs
from lnb.widgets.markup import button, color_key, counted, put, side_by_side, stacked
from lnb.widgets.scene import Scene, Setting

SWITCH_NOW = "Switch to flowering now"


def _bars(model: Aster) -> list[tuple[Floats, Floats]]:
    """The places and heights of each chart's bars."""
    branches = first_order_branches(model.unit_arrays.columns)
    places, counts = branches["branch"].astype(float), np.array(model.branch_counts, float)
    return [
        (places, branches["length"]),
        (places, np.nan_to_num(branches["stage"])),
        (np.arange(len(counts)) + 1.0, counts),
    ]


def _leader(model: Aster) -> str:
    units = model.unit_arrays.columns
    branch = units["branch"][np.where(units["TYPE"] == APEX, units["LONG"], -np.inf).argmax()]
    return f"branch {branch}" if branch else "the main apex"


class AsterExplorer(Explorer[Aster]):
    main = ("switch", "main_k", "shrink", "boost", "style", "coloring")
    more = (
        *("flower_threshold", "fruit_threshold", "bare_internodes", "variation", "seed"),
        *("first_angle", "second_angle", "higher_angle"),
    )
    elsewhere = ("rules",)
    hint = "Click an organ to see its numbers."

    def build(self) -> Sequence[w.Widget]:
        self.scene = Scene(
            "The plant in 3D",
            0.8,
            self.picking(lambda unit: self.tell(self.model.appearance.describe(unit))),
        )
        self.switch_now = button(SWITCH_NOW, "Short days begin, and time runs on", self._switch)
        self._key = w.HTML()
        self._marks = [
            bq.Bars(scales=scales(), colors=[c], padding=0.2) for c in (GREEN, PURPLE, BLUE)
        ]
        lengths, stages, counts = self._marks
        garden = bq.Scatter(
            scales=counts.scales,
            x=[1, 2, 3, 4],
            y=GARDEN_COUNTS,
            marker="diamond",
            colors=[TEXT],
            default_size=36,
        )
        along = "branch, from the base"
        self._charts = [
            chart(title, marks, {"label": x}, {"label": y})
            for title, marks, x, y in (
                ("The length of each first-order branch", [lengths], along, "length"),
                ("The flower stage of each first-order branch", [stages], along, "flower stage"),
                (
                    "The branches of each order",
                    [counts, garden],
                    "order (◆ the garden plant)",
                    "branches",
                ),
            )
        ]
        tabs = Tabs({"Charts": stacked(*self._charts), "Rules": self.controls["rules"].widget})
        return [side_by_side(stacked(self.scene.widget, self._key), tabs.widget)]

    def panel(self) -> list[w.Widget]:
        first, *others = super().panel()
        return [first, self.switch_now, *others]

    def _switch(self) -> None:
        if self.model.time <= self.model.switch:
            self.change(switch=self.model.time)
            self.timebar.play.playing = True

    def notes(self) -> list[str]:
        model = self.model
        notes = [*model.notes, *([] if self.sketching else model.appearance.notes)]
        if model.time <= model.switch:
            return [
                *notes,
                f"No flowers yet: the switch comes after iteration {model.switch}. Play on.",
            ]
        if not any(self._open_heads()):
            notes.append(
                f"No apex has reached stage {model.flower_threshold:g} yet. The most vigorous will "
                "be first, and a young or slow plant has little vigour. Play on, or raise K."
            )
        if not model.branch_counts:
            notes.append("No bud sprouted before the switch, and none does after it. Switch later.")
        return notes

    def _open_heads(self) -> tuple[int, int]:
        counts = np.bincount(self.model.unit_arrays.columns["state"], minlength=len(STATES))
        return int(counts[STATES.index("flower")]), int(counts[STATES.index("fruit")])

    def survey(self, ahead: GrowthFrame[Aster]) -> Setting:
        least = (5, 0), (5, self.model.flower_threshold), (len(GARDEN_COUNTS), max(GARDEN_COUNTS))
        for figure, bars, smallest in zip(self._charts, _bars(ahead.last), least, strict=True):
            across, up = (part.max(initial=low) for part, low in zip(bars, smallest, strict=True))
            span(figure.axes[0], 0.3, across + 0.7, whole=True)
            span(figure.axes[1], 0, 1.06 * up)
        return super().survey(ahead)

    def draw(self) -> None:
        model = self.model
        mesh, bars, (flowers, fruits) = self.plant(), _bars(model), self._open_heads()
        flowering = model.time > model.switch
        self.say(
            f"{'Flowering' if flowering else 'Growing'}: "
            f"{counted(flowers, 'flower')}, {counted(fruits, 'fruit')}",
            f"{len(model.unit_arrays.tree.positions):,} units · branches by order: "
            f"{', '.join(f'{count:.0f}' for count in bars[2][1]) or 'none'}"
            + (f" · furthest in flower: {_leader(model)}" if flowers + fruits else ""),
        )
        put(
            self.switch_now,
            disabled=flowering,
            description=f"Already switched, at {model.switch}" if flowering else SWITCH_NOW,
        )
        self.show_plant(mesh)
        natural = model.coloring == "natural"
        self._key.value = (
            ""
            if natural
            else color_key(
                SCALE, model.coloring, color_range(model.unit_arrays.columns, model.coloring)
            )
        )
        for figure, marks, (places, heights) in zip(self._charts, self._marks, bars, strict=True):
            put(marks, x=places, y=heights)
            widen(figure.axes[0], places.max(initial=0) + 0.5, whole=True)
            widen(figure.axes[1], heights.max(initial=0))
