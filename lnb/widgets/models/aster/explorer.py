"""The Aster explorer."""

from functools import partial

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.geometry.colors import SCALE
from lnb.geometry.mesh import Floats, Mesh
from lnb.models.aster import Aster
from lnb.models.aster.columns import BRANCHES
from lnb.models.aster.look import HEAD, color_range
from lnb.models.aster.model import GARDEN_COUNTS
from lnb.models.aster.units import first_order_branches
from lnb.rendering.palette import BLUE, GREEN, PURPLE, RED
from lnb.widgets.charts import TEXT, scales
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import block, button, color_key, put, side_by_side, stacked
from lnb.widgets.models.aster.guide import AsterGuide
from lnb.widgets.parts import Chart, Makers, Part, Points
from lnb.widgets.scene import Mark, Picture, Scene, Setting, ring_round

CLOSE_UP = Setting((20, 35), "units")
CLOSE_UP_REACH = 1.5 * HEAD
SWITCH_NOW = "Switch to flowering now"


def _by_branch(column: str, model: Aster) -> list[Points]:
    branches = first_order_branches(model.unit_arrays.columns)
    return [(branches["branch"], np.nan_to_num(branches[column]))]


def _bars(color: str) -> bq.Bars:
    return bq.Bars(scales=scales(), colors=[color], padding=0.2)


def _lengths() -> Part:
    title = "The length of each first-order branch"
    points = partial(_by_branch, "length")
    labels = BRANCHES["branch"].label, BRANCHES["length"].name  # Its unit is the paper's own.
    return Chart(title, labels, [_bars(GREEN)], points, start=(0.3, 0), least=(5, 0))


def _orders() -> Part:
    bars = _bars(BLUE)
    garden_orders = np.arange(len(GARDEN_COUNTS)) + 1
    garden = bq.Scatter(scales=bars.scales, marker="diamond", colors=[TEXT], default_size=36)

    def points(model: Aster) -> list[Points]:
        counts = model.branch_counts
        orders = np.arange(len(counts)) + 1
        return [(orders, counts), (garden_orders, GARDEN_COUNTS)]

    labels = "order (◆ the garden plant)", "branches"
    return Chart("The branches of each order", labels, [bars, garden], points, start=(0.3, 0))


def _around(mesh: Mesh, place: Floats, reach: float) -> Mesh:
    """The faces that come within reach of a place."""
    is_near = np.linalg.norm(mesh.vertices - place, axis=1) < reach
    kept = is_near[mesh.faces].any(axis=1)
    used, corners = np.unique(mesh.faces[kept], return_inverse=True)
    return Mesh(
        vertices=mesh.vertices[used],
        normals=mesh.normals[used],
        colors=mesh.colors[used],
        faces=corners.reshape(-1, 3),
        owners=mesh.owners[kept],
    )


class AsterExplorer(AsterGuide, Explorer[Aster]):
    hint = "Click an organ to see its numbers."
    aspect = 0.8

    def own_controls(self) -> Makers:
        return {"switch_now": self._switch_button}

    def own_views(self) -> Makers:
        return {
            "lengths": _lengths,
            "stages": self._stages,
            "orders": _orders,
            "flower": self._flower,
            "key": self._key,
        }

    def stage(self) -> w.Widget:
        charts = stacked(self.view("lengths"), self.view("stages"), self.view("orders"))
        tabs = self.tabbed({"Charts": charts, "Rules": self.rules_page()})
        return side_by_side(stacked(self.view(PLANT), self.view("key")), tabs)

    def _switch_button(self) -> Part:
        def switch() -> None:
            if self.model.time <= self.model.switch:
                self.change(switch=self.model.time)
                if self.has_time:
                    self.timebar.play.play_on()

        def update() -> None:
            is_late = self.model.time > self.model.switch
            text = f"Already switched, at {self.model.switch}" if is_late else SWITCH_NOW
            put(made, disabled=is_late, description=text)

        made = button(SWITCH_NOW, "Short days begin, and time runs on", switch)
        return Part(made, update)

    def _stages(self) -> Part:
        bars = _bars(PURPLE)
        line = bq.Lines(scales=bars.scales, colors=[RED], stroke_width=1.5)

        def points(model: Aster) -> list[Points]:
            [(branches, stages)] = _by_branch("stage", model)
            ends = 0.3, np.max(branches, initial=5) + 0.5
            # Old fruits would dwarf the stage at which a flower opens.
            top = max(1.3 * self.model.fruit_threshold, 2 * self.model.flower_threshold)
            made.figure.axes[1].label = f"stage, up to {top:.0f}"
            threshold = model.flower_threshold
            if model is self.model:
                is_open = np.greater_equal(stages, threshold)
                bars.colors = np.where(is_open, PURPLE, GREEN).tolist() or [GREEN]
            heights = np.minimum(stages, top)
            return [(branches, heights), (ends, [threshold, threshold])]

        title = "The stage of each first-order branch"
        labels = "branch (level line: it flowers)", ""
        made = Chart(title, labels, [bars, line], points, start=(0.3, 0))
        return made

    def _flower(self) -> Part:
        def update() -> None:
            mesh = self.plain_mesh(self.model)
            rings = self.marks(mesh)
            text = "The first flower, close up" if rings else "No flower has opened yet"
            label.value = block(text, "lnb-quiet")
            middle = rings[0].place if rings else np.zeros(3)
            near = _around(mesh, middle, CLOSE_UP_REACH if rings else 0)
            frame = middle + np.outer([-1, 1], np.full(3, CLOSE_UP_REACH))
            close_up.show(Picture(near, frame), CLOSE_UP)

        label = w.HTML()
        close_up = Scene("The first flower in 3D", aspect=0.8, on_pick=self.picking(self.clicked))
        return Part(stacked(label, close_up.widget), update)

    def _key(self) -> Part:
        def update() -> None:
            name = self.model.coloring
            units = self.model.unit_arrays.columns
            if name == "natural":
                key.value = ""
                return
            title = f"{name} of the right-hand plant" if self.company.twins else name
            key.value = color_key(SCALE, title, color_range(units, name))

        key = w.HTML()
        return Part(key, update)

    def marks(self, mesh: Mesh) -> list[Mark]:
        first = self._first
        return ring_round(mesh, first.position) if first else []
