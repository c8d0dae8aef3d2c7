"""The cotton explorer: a treated plant beside its control."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.errors import LnbError
from lnb.geometry.colors import SCALE
from lnb.geometry.mesh import Floats, Ints, Mesh, merge
from lnb.models.appearance import LIVE_TRIANGLES
from lnb.models.base import history
from lnb.models.cotton import Cotton, calibration
from lnb.models.cotton.canopy import spacing
from lnb.models.cotton.cuts import LAST_DAY, Cut
from lnb.models.cotton.model import (
    CUT_DAY,
    SEASON,
    TREATED_NODE,
    TREATMENT_NAMES,
    TREATMENTS,
    treatment,
)
from lnb.models.cotton.tables import STAGES, fruit_columns, place_of
from lnb.models.parameters import Integer, Real, checked
from lnb.rendering.growth_frame import GrowthFrame, growth_frame
from lnb.rendering.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED
from lnb.widgets.charts import chart, scales, span, widen
from lnb.widgets.controls import Slider
from lnb.widgets.explorer import SKETCH_TRIANGLES, Explorer, timeless
from lnb.widgets.folds import Tabs
from lnb.widgets.markup import (
    block,
    button,
    color_key,
    counted,
    put,
    side_by_side,
    stacked,
    styled,
    swatch,
)
from lnb.widgets.scene import Scene, Setting

CONTROL, GAP = -2, 120  # The owner of the control's faces, and the cm between the two stems.
# For each stage: a colour, bqplot's marker, and the same as a character.
STAGE_MARKS = [
    (BLUE, "square", "■"),
    (PINK, "diamond", "◆"),
    (GREEN, "circle", "●"),
    (ORANGE, "triangle-up", "▲"),
    (GREY, "cross", "✚"),
]
VIEWPOINT = 0, 10


def _on_the_map(plant: Cotton) -> tuple[Floats, Floats, Ints]:
    """Each fruit's place and stage. The side branches of a vegetative branch share its row."""
    fruits = fruit_columns(plant.word, plant.variable("monopodial"), plant.stage_ages)
    apart = np.where(fruits["side"] > 0, 0.17 * (fruits["side"] - 3), 0)
    return fruits["position"] + apart, fruits["node"].astype(float), fruits["stage"]


class CottonExplorer(Explorer[Cotton]):
    main = ("treated_node", "density", "coloring", "physiology")
    more = (
        "site_income",
        "threshold",
        "branch_share",
        "photosynthesis",
        "temperature",
        "branch_scale",
        "primordia",
    )
    elsewhere = ("rules",)
    hint = "Click a leaf of the right-hand plant to cut it."

    def build(self) -> Sequence[w.Widget]:
        self.control = Cotton()
        self._is_control_current = True
        self._undo: list[tuple[Any, ...]] = []
        self._day = self.model.defoliation[0][0] if self.model.defoliation else CUT_DAY
        self._share = 0.0
        self._spread_cuts: tuple[Cut, ...] = ()
        day = Integer(
            1, 1, LAST_DAY, slider=(15, SEASON), label="day of the cut",
            help="For the buttons above, and the share below.",
        )  # fmt: skip
        share = Real(
            0, 0, 100, label="share of leaf area", unit="%",
            help="Cuts this share, spread over the whole plant, in place of any other cuts.",
        )  # fmt: skip
        self.day = Slider(day, self.guarded(self._move_day), self.moving)
        self.share = Slider(share, self.guarded(self._move_share), self.moving)
        self.treatments = [
            button(title, "Treat the marked branch", self.guarded(partial(self._treat, name)))
            for name, title in zip(TREATMENTS, TREATMENT_NAMES, strict=True)
        ]
        self.undo = button("Undo", "Take back the last cut", self.guarded(self._take_back))
        self.scene = Scene(
            "The control and the treated plant in 3D", 1.6, self.picking(self._cut_leaf)
        )

        by_day, by_site = scales(), scales()
        self._pools = [
            bq.Lines(scales=by_day, colors=[color], line_style=style)
            for color, style in ((GREY, "dashed"), (RED, "solid"))
        ]
        self._stages = [
            bq.Scatter(scales=by_site, colors=[color], marker=marker, default_size=22)
            for color, marker, _ in STAGE_MARKS
        ]
        self._pool_chart = chart(
            "The treated branch's pool of carbon, and the control's",
            self._pools,
            {"label": "day (dashed: control)"},
            {"label": "branch pool (g)"},
        )
        self._map = chart(
            "The stage of the fruit at each site",
            self._stages,
            {"label": "fruit position"},
            {"label": "node"},
        )
        self._table = styled(w.HTML(), "lnb-comparison")
        pages = {
            "Results": side_by_side(self._pool_chart, self._map, self._table),
            "Rules": self.controls["rules"].widget,
        }
        self.add_class("lnb-cotton")
        return [stacked(self.scene.widget, styled(Tabs(pages).widget, "lnb-under"))]

    def panel(self) -> list[w.Widget]:
        node, *others = super().panel()
        return [
            styled(w.HBox([*self.treatments, self.undo]), "lnb-actions"),
            node,
            self.day.widget,
            self.share.widget,
            *others,
        ]

    def _treatment(self) -> str | None:
        """Which of the paper's treatments the cuts amount to, if any."""
        model = self.model
        day = model.defoliation[0][0] if model.defoliation else 0
        return next(
            (n for n in TREATMENTS if model.defoliation == treatment(n, model.treated_node, day)),
            None,
        )

    def _defoliate(self, cuts: tuple[Any, ...]) -> None:
        before = self.model.defoliation
        self.model.defoliation = cuts
        if cuts != before:
            self._undo.append(before)

    def _treat(self, name: str) -> None:
        cuts = treatment(name, self.model.treated_node, self._day)
        self._sync_control()
        if problem := " ".join(self.control.too_early(cut) for cut in cuts).strip():
            raise LnbError(problem)
        self._defoliate(cuts)

    def _move_day(self, day: Any) -> None:
        try:
            self._day = checked("day", self.day.parameter, day)
        finally:
            self.day.show(self._day)
        if self._spread:
            self._spread_out(self._share)
        elif (name := self._treatment()) and name != "control":
            self.model.defoliation = treatment(name, self.model.treated_node, self._day)

    @property
    def _spread(self) -> bool:
        """Whether the cuts are still those that the share slider made."""
        return bool(self._spread_cuts) and self.model.defoliation == self._spread_cuts

    def _move_share(self, percent: Any) -> None:
        before, was_spread = self.model.defoliation, self._spread
        try:
            self._spread_out(checked("share", self.share.parameter, percent))
        finally:
            self.share.show(self._share if self.model.defoliation == self._spread_cuts else 0)
        # One drag is one step for Undo.
        if not was_spread and before != self.model.defoliation:
            self._undo.append(before)

    def _spread_out(self, percent: float) -> None:
        self._sync_control()
        self._spread_cuts = self.control.spread_cuts(percent / 100, self._day)
        self._share = percent
        self.model.defoliation = self._spread_cuts

    def accompany(self, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """A treatment follows the node, and keeps its timing against that node's own leaf."""
        if "treated_node" not in changes:
            return changes
        model, name = self.model, self._treatment()
        node = type(model).treated_node.convert(changes["treated_node"])
        old, new = (self.control.appears((n, 0)) for n in (model.treated_node, node))
        self._day = int(np.clip(self._day + (new - old if old and new else 0), 1, LAST_DAY))
        return {**changes, "defoliation": treatment(name, node, self._day)} if name else changes

    def _take_back(self) -> None:
        self.model.defoliation = self._undo.pop() if self._undo else self.model.defoliation[:-1]

    def load(self, parameters: Mapping[str, Any]) -> None:
        cuts = parameters["defoliation"]
        self._undo, self._day, self._spread_cuts = [], cuts[0][0] if cuts else CUT_DAY, ()
        super().load(parameters)

    def _cut_leaf(self, position: int) -> None:
        model = self.model
        if position < 0:
            self.tell("That is the control. Click the plant on the right.")
            return
        module, about = model.word[position], model.appearance.describe(position)
        if module.name == "L":
            _, origin, node, _, _, side = map(int, (*module.parameters, 0)[:6])
            leaf = place_of(origin, node, side) if origin else (node, 0)
            # A leaf that appeared today can only be cut tomorrow.
            day = model.time + (not model.has_appeared(leaf, model.time - 1))
            self._defoliate((*model.defoliation, (day, *leaf)))
            about += f" Cut on day {day}; play on to see the effect."
        self.tell(about)

    def _sync_control(self) -> None:
        wanted, present = self.model.parameters | {"defoliation": ()}, self.control.parameters
        self.control.update(**{name: v for name, v in wanted.items() if v != present[name]})

    def _follow_model(self) -> bool:
        """Bring the control up to date, and say whether it is.

        Growing a second season would halve the pace of a slider, so a control that must grow again
        waits until the slider is let go.
        """
        model, control = self.model, self.control
        grows_alike = all(
            getattr(model, name) == getattr(control, name)
            for name in history.depends_on(Cotton)
            if name != "defoliation"
        )
        if model.defoliation and self.sketching and not grows_alike and not model.density:
            return False
        self._sync_control()
        model.share_start(control)
        return True

    def redraw(self) -> None:
        """A stand is slow to grow, so it says so, and its sliders act when let go."""
        in_a_stand = bool(self.model.density)
        for control in (self.day, self.share, *self.controls.values()):
            if isinstance(control, Slider) and control is not self.timebar:
                is_slow = in_a_stand or control is self.controls["density"]
                control.slider.continuous_update = not is_slow
        if in_a_stand and timeless(self.model.parameters) != timeless(self._shown or {}):
            self.message.value = block("Growing the stand…", "lnb-note")
        with self.reporting():
            self._is_control_current = self._follow_model()
        super().redraw()

    def notes(self) -> list[str]:
        model, notes = self.model, self.model.notes
        if not model.physiology:
            return [*notes, "The template has no carbon, so a cut leaf changes nothing else."]
        if model.defoliation and not notes and (day := min(model.defoliation)[0]) > model.time:
            return [f"The cut comes on day {day}. Play on to see it."]
        if model.density:
            notes.append(f"It grew among copies, {spacing(model.density):.0f} cm apart.")
        if is_hot := model.temperature > model.loaded.numbers.get("HOT", np.inf):
            notes.append("Heat sterilises flowers, so fewer bolls are kept.")
        if model.time >= SEASON and not model.harvest and not is_hot:
            notes.append("No boll has set: the plant is too cold, or too short of carbon.")
        node = model.treated_node
        treated = self._treatment() not in (None, "control") and not notes
        if (
            treated
            and self._is_control_current
            and model.time >= SEASON
            and model.branch(node)["nodes"] == self.control.branch(node)["nodes"]
        ):
            notes.append(
                "This cut costs no node: the branch had all that it could make. Try an earlier day."
            )
        return notes

    def survey(self, ahead: GrowthFrame[Cotton]) -> Setting:
        both = [
            growth_frame(self.control, *self.timebar.limits) if self.model.defoliation else ahead,
            ahead,
        ]
        fullest = max(each.last.branch_pool(self.model.treated_node).max() for each in both)
        span(self._pool_chart.axes[0], *self.timebar.limits)
        span(self._pool_chart.axes[1], 0, 1.06 * fullest)
        sites = np.column_stack(_on_the_map(ahead.last))
        span(self._map.axes[0], 0.4, sites[:, 0].max(initial=4) + 0.7, whole=True)
        span(
            self._map.axes[1],
            sites[:, 1].min(initial=self.model.first_fruiting_node) - 1,
            sites[:, 1].max(initial=12) + 1,
            whole=True,
        )
        frames = [each.frame for each in both if each.frame is not None]
        if not frames:
            return Setting(VIEWPOINT, "cm")
        reach = np.abs(frames).max(axis=(0, 1)) + np.array([GAP / 2, 0, 0])
        return Setting(VIEWPOINT, "cm", np.array([reach * [-1, 0, -1], reach]))

    def _half_mesh(self, plant: Cotton) -> Mesh:
        mesh = plant.appearance.mesh((SKETCH_TRIANGLES if self.sketching else LIVE_TRIANGLES) // 2)
        apart = spacing(plant.density) if plant.density else None
        return self.lighting.colored(mesh, plant, self.sketching, apart)

    def plant(self) -> Mesh:
        # The treated plant comes last, since a click asks for its light.
        model = self.model
        untreated = self._half_mesh(self.control if model.defoliation else model)
        is_cut = any(cut[0] <= model.time for cut in model.defoliation)
        treated = self._half_mesh(model) if is_cut or not self._is_control_current else untreated
        colors = untreated.colors if self._is_control_current else 0.55 + 0.4 * untreated.colors
        untreated = replace(untreated, colors=colors, owners=np.full(len(untreated.faces), CONTROL))
        return merge([untreated.moved(0, (-GAP / 2, 0, 0)), treated.moved(0, (GAP / 2, 0, 0))])

    def draw(self) -> None:
        model, node = self.model, self.model.treated_node
        plants = self.control if model.defoliation else model, model
        mesh, (*sites, stages) = self.plant(), _on_the_map(model)
        yields = [plant.harvest for plant in plants]
        untreated, branch = (plant.branch(node) for plant in plants)

        lost = f" ({yields[1] / yields[0]:.0%})" if yields[0] and model.defoliation else ""
        bolls = f"{yields[0]:.1f} g on the control (left), {yields[1]:.1f} g treated{lost}"
        if not self._is_control_current:
            bolls = f"{yields[1]:.1f} g treated. The pale control follows when you let go"
        self.say(
            f"Branch {node}: {counted(branch['nodes'], 'node')}, {branch['length_cm']:.0f} cm",
            f"Bolls: {bolls} · "
            + (f"{model.density * yields[1]:.0f} g/m² · " if model.density else "")
            + f"branches drawn at {model.branch_scale:.0%} length",
        )
        self.show_plant(mesh)
        if self._treatment() not in (None, "control"):
            self._day = model.defoliation[0][0]
        self.day.show(self._day)
        self.share.show(self._share if self._spread else 0)
        for line, plant in zip(self._pools, plants, strict=True):
            pool = plant.branch_pool(node)
            put(line, x=np.arange(len(pool), dtype=float), y=pool)
            widen(self._pool_chart.axes[1], pool.max())
        for stage, marks in enumerate(self._stages):
            put(marks, x=sites[0][stages == stage], y=sites[1][stages == stage])
        for axis, values in zip(self._map.axes, sites, strict=True):
            widen(axis, values.max(initial=0) + 0.5, whole=True)
        self._table.value = self._comparison(branch, untreated)

    def _comparison(self, branch: Mapping[str, Any], untreated: Mapping[str, Any]) -> str:
        name, c = self._treatment(), calibration
        own = f"{branch['length_cm']:.1f} ({branch['nodes']})"
        rows = [
            [
                title,
                f"{c.REAL_LENGTHS[k]:g} ({c.REAL_NODES[k]:g})",
                f"{c.PAPER_LENGTHS[k]:g} ({c.PAPER_NODES[k]})",
                own if key == name else "",
            ]
            for k, (key, title) in enumerate(
                zip(TREATMENTS, ["control", "MS", "MS+br."], strict=True)
            )
        ]
        if name != "control" and self._is_control_current:
            rows[0][3] = f"{untreated['length_cm']:.1f} ({untreated['nodes']})"
        if name is None:
            rows.append(["your cuts", "", "", own])
        lines = [["cm (nodes)", "real", "paper", "ours"], *rows]
        table = "".join(
            "<tr>" + "".join(f"<td>{cell}</td>" for cell in line) + "</tr>" for line in lines
        )
        note = (
            "Table 1, and our branch today. Ours is calibrated for node "
            f"{TREATED_NODE}, cut on day {CUT_DAY}."
        )
        key = " ".join(
            swatch(color, mark, stage)
            for (color, _, mark), stage in zip(STAGE_MARKS, STAGES, strict=True)
        )
        full = self.model.coloring == "pool" and self.model.loaded.numbers.get("FULL_POOL")
        scale = color_key(SCALE, "pool in g, by its square root", full) if full else ""
        legend = f'{block(note, "lnb-quiet")}<div class="lnb-quiet">{key}</div>{scale}'
        return f'<table class="lnb-table">{table}</table>{legend}'
