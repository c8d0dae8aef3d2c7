"""The Arabidopsis explorer."""

from collections.abc import Mapping, Sequence
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis.look import flower_mesh
from lnb.models.arabidopsis.organs import growth_course, size_of
from lnb.rendering.growth_frame import GrowthFrame
from lnb.rendering.palette import BLUE, GREEN, GREY, RED
from lnb.widgets.charts import chart, figure, scales, span, widen
from lnb.widgets.explorer import Explorer
from lnb.widgets.folds import Tabs
from lnb.widgets.markup import block, counted, put, side_by_side, stacked, styled
from lnb.widgets.measurements import MeasurementLoader
from lnb.widgets.scene import Scene, Setting

CURVE_POINTS, SKETCHED_POINTS = 26, 10
FLOWERING_HOURS = 120  # How long time runs on after the first flower opens.
# Room for an open flower, in mm. The view widens for the silique that follows.
CLOSE_UP = Setting((20, 35), "mm", np.array([[-2.0, 0, -2], [2, 3.4, 2]]))
NO_PART_IN_SIZES = "time", "divergence", "angles", "leaf_outline"
BY_WIDTH = {"leaf", "bud", "sepal", "petal", "anther"}


class ArabidopsisExplorer(Explorer[Arabidopsis]):
    main = ("leaf_number", "plastochron", "divergence")
    more = ("flower_plastochron", "flowers")
    elsewhere = ("rules",)
    hint = "Click an organ for its name, size and growth curve."

    def build(self) -> Sequence[w.Widget]:
        self._clicked: tuple[str, str] | None = None
        self._charted: dict[str, Any] = {}
        self._courses: dict[tuple[str, str], tuple[Floats, Floats]] = {}
        self.scene = Scene("The plant in 3D", 0.65, self.picking(self._choose), 480_000)
        self.close_up = Scene("One flower in 3D", 1.1, self.picking(self._choose), 90_000)
        self.measurements = MeasurementLoader(self)

        by_hour = scales()
        self._curve = bq.Lines(scales=by_hour, colors=[BLUE], interpolation="monotone")
        self._now = bq.Scatter(scales=by_hour, colors=[RED], default_size=50)
        self._chart = chart(
            "The growth of the chosen organ",
            [self._curve, self._now],
            {"label": "hours"},
            {"label": "mm"},
        )
        self._chosen_label, self._flower_label = w.HTML(), w.HTML()

        plane = scales((-0.1, 2.7), (-1.1, 1.1))
        self._blade = bq.Lines(
            scales=plane, colors=[GREEN], fill="inside", fill_colors=[GREEN], fill_opacities=[0.4]
        )
        self._polygon = bq.Lines(scales=plane, colors=[GREY], line_style="dashed", stroke_width=1)
        self.handles = bq.Scatter(scales=plane, colors=[RED], enable_move=True, default_size=70)
        self.handles.on_drag_end(self.guarded(self._reshape))
        editor = figure("The outline of a leaf", [self._blade, self._polygon, self.handles])
        advice = w.HTML(block("Drag the dots to reshape every leaf.", "lnb-quiet"))
        pages = {
            "Organs": stacked(
                self._chosen_label, self._chart, self._flower_label, self.close_up.widget
            ),
            "Leaf outline": stacked(advice, styled(editor, "lnb-outline")),
            "Rules": self.controls["rules"].widget,
        }
        self.tabs = Tabs(pages, self.guarded(self._show_page))
        self.add_class("lnb-arabidopsis")
        return [side_by_side(stacked(self.scene.widget), self.tabs.widget)]

    def panel(self) -> list[w.Widget]:
        return [*super().panel(), self.measurements.widget]

    def time_range(self) -> tuple[float, float]:
        """The stem goes on growing after this, but room for it would leave the rosette a speck."""
        start, latest = self.timebar.parameter.slider[0], self.timebar.parameter.high
        return start, min(latest, max(self.model.plan.OPENING + FLOWERING_HOURS, self.set_time))

    def notes(self) -> list[str]:
        opening, notes = self.model.plan.OPENING, self.model.notes
        if self.model.time < opening:
            notes.append(f"The first flower opens at {opening:.0f} hours. Fit gives a closer look.")
        return notes

    def survey(self, ahead: GrowthFrame[Arabidopsis]) -> Setting:
        self._frame_curve()
        return super().survey(ahead)

    def draw(self) -> None:
        model = self.model
        mesh, leaves = self.plant(), np.count_nonzero(model.word.parameters("L")[:, 3] >= 1)
        self.say(
            f"Day {model.time / 24:.1f}: {model.stem_length:.0f} mm tall",
            f"{counted(int(leaves), 'leaf', 'leaves')} of 1 mm or more · "
            f"{counted(len(model.open_flowers), 'flower')} opened",
        )
        self.show_plant(mesh)
        self._show_page()

    def _show_page(self) -> None:
        """A page that is out of sight is drawn when it comes up."""
        if self.tabs.shown == "Organs":
            self._show_chosen()
        elif self.tabs.shown == "Leaf outline":
            self._show_outline()

    def _show_outline(self) -> None:
        points = np.array(self.model.leaf_outline)
        along, across = outline(points, 40).T
        put(self._blade, x=np.r_[along, along[::-1]], y=np.r_[across, -across[::-1]])
        for mark in (self._polygon, self.handles):
            put(mark, x=points[:, 0], y=points[:, 1])

    @property
    def chosen(self) -> tuple[str, str]:
        """The organ that was clicked, while the plant has it. Otherwise the last rosette leaf."""
        if self._clicked and self._course(*self._clicked)[1].any():
            return self._clicked
        return f"m{self.model.leaf_number - 3}", "leaf"

    def _course(self, metamer: str, organ: str) -> tuple[Floats, Floats]:
        points = SKETCHED_POINTS if self.sketching else CURVE_POINTS
        settings = self.model.parameters | dict.fromkeys(NO_PART_IN_SIZES)
        if settings != self._charted:
            self._charted, self._courses = settings, {}
        known = self._courses.get((metamer, organ))
        if known is None or 0 < len(known[0]) < points:
            self._courses[metamer, organ] = growth_course(self.model, metamer, organ, points)
        return self._courses[metamer, organ]

    def _frame_curve(self) -> None:
        hours, sizes = self._course(*self.chosen)
        start, end = self.timebar.limits
        span(self._chart.axes[0], start, hours.max(initial=end))
        span(self._chart.axes[1], 0, 1.06 * sizes.max(initial=0))

    def _show_chosen(self) -> None:
        model, (metamer, organ) = self.model, self.chosen
        hours, sizes = self._course(metamer, organ)
        now = size_of(model, metamer, organ)
        put(self._curve, x=hours, y=sizes)
        put(self._now, x=[model.time], y=[now])
        widen(self._chart.axes[1], sizes.max(initial=now))
        size = "width" if organ in BY_WIDTH else "length"
        self._chosen_label.value = block(
            f"{organ.capitalize()} of {metamer}: {size}; the dot is now"
        )
        on_main = [name for name in model.open_flowers if "-" not in name]
        youngest = (on_main or [f"m{model.leaf_number}"])[-2:][0]
        flower = youngest if organ in ("leaf", "internode") else metamer
        mesh = flower_mesh(model, flower)
        self._flower_label.value = block(
            f"The flower of {flower}{'' if len(mesh.faces) else ' is yet to form'}"
        )
        self.close_up.show(mesh, CLOSE_UP, self.sketching)

    def _choose(self, position: int) -> None:
        organs = self.model.organs_by_module
        if position not in organs.index:
            self.tell("The hypocotyl, which the paper does not measure.")
            return
        metamer, organ, length, width = organs.loc[[position]].iloc[0]
        self._clicked = metamer, organ
        self._frame_curve()
        self._show_chosen()
        self.tell(f"{organ.capitalize()} of {metamer}: {length:.3g} mm long, {width:.3g} mm wide.")

    def load(self, parameters: Mapping[str, Any]) -> None:
        self._clicked = None
        self.close_up.forget()
        super().load(parameters)

    def _reshape(self, _: Any, event: dict[str, Any]) -> None:
        points = list(self.model.leaf_outline)
        points[event["index"]] = tuple(round(max(0.0, event["point"][axis]), 3) for axis in "xy")
        self._drawn = None
        self.change(leaf_outline=points)
        self._model_changed()
