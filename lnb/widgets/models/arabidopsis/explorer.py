"""The Arabidopsis explorer."""

from collections.abc import Hashable, Mapping
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis.look import flower_mesh
from lnb.models.arabidopsis.organs import COLUMNS, growth_course, size_of
from lnb.rendering.growth_frame import enclosing
from lnb.rendering.palette import BLUE, GREEN, GREY, RED
from lnb.widgets.browser_scripts import Upload
from lnb.widgets.charts import figure, scales
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import block, put, side_by_side, stacked, styled
from lnb.widgets.models.arabidopsis.guide import ArabidopsisGuide
from lnb.widgets.parts import Chart, Makers, Part, Points
from lnb.widgets.scene import Picture, Scene, Setting

CURVE_POINTS = 26
SKETCHED_POINTS = 10
MOST_COURSES = 32  # So many growth curves are kept.
CLOSE_UP = Setting((20, 35), "mm")
# Room for an open flower, in mm. The view widens for the silique that follows.
FLOWER_ROOM = np.array([[-2.0, 0, -2], [2, 3.4, 2]])
NO_PART_IN_SIZES = "time", "divergence", "angles", "leaf_outline"
BY_WIDTH = {"leaf", "bud", "sepal", "petal", "anther"}


def _young_flower(model: Arabidopsis) -> str:
    """The main stem's last open flower but one, or its first flower until two have opened."""
    on_main = [name for name in model.open_flowers if "-" not in name]
    if len(on_main) >= 2:
        return on_main[-2]
    return on_main[0] if on_main else f"m{model.leaf_number}"


class ArabidopsisExplorer(ArabidopsisGuide, Explorer[Arabidopsis]):
    hint = "Click an organ for its growth curve. Metamers count up the stem: m0, m1, …"
    aspect = 0.8
    sketch_bytes = 480_000

    def prepare(self) -> None:
        self._courses: dict[Hashable, tuple[Floats, Floats]] = {}  # The latest is last.

    def own_controls(self) -> Makers:
        return {"measurements": self._measurements}

    def _measurements(self) -> Part:
        def open_file(files: Mapping[str, bytes]) -> None:
            # These know every model and SciPy, so they are slow to import.
            from lnb.io.saving import loads
            from lnb.widgets.models.arabidopsis.measurement_form import MeasurementForm

            name, data = next(iter(files.items()))
            if len(files) == 1 and name.lower().endswith(".mtg"):
                self.load(loads(data, name).parameters)
            else:
                self.upload_panel.open_file(MeasurementForm(self), files)

        about = "A CSV or xlsx file of sizes and times; or an MTG"
        return Part(Upload("Your measurements", about, open_file, self.guarded))

    def own_views(self) -> Makers:
        return {"curve": self._curve, "flower": self._flower, "outline": self._outline}

    def stage(self) -> w.Widget:
        pages = {
            "Organs": stacked(self.view("curve"), self.view("flower")),
            "Leaf outline": self.view("outline"),
            "Rules": self.rules_page(),
        }
        return side_by_side(stacked(self.view(PLANT)), self.tabbed(pages))

    def _outline(self) -> Part:
        def update() -> None:
            points = np.array(self.model.leaf_outline)
            along, across = outline(points, 40).T
            # The line runs out along one edge, and back along its mirror image.
            x = np.r_[along, along[::-1]]
            y = np.r_[across, -across[::-1]]
            put(blade, x=x, y=y)
            for mark in (polygon, handles):
                put(mark, x=points[:, 0], y=points[:, 1])

        def reshape(_: Any, event: dict[str, Any]) -> None:
            x = max(0.0, event["point"]["x"])
            y = max(0.0, event["point"]["y"])
            points = list(self.model.leaf_outline)
            points[event["index"]] = round(x, 3), round(y, 3)
            self.change(leaf_outline=points)
            update()  # A dot that was dragged too far goes back.

        plane = scales((-0.1, 2.7), (-1.1, 1.1))
        blade = bq.Lines(
            scales=plane, colors=[GREEN], fill="inside", fill_colors=[GREEN], fill_opacities=[0.4]
        )
        polygon = bq.Lines(scales=plane, colors=[GREY], line_style="dashed", stroke_width=1)
        handles = bq.Scatter(scales=plane, colors=[RED], enable_move=True, default_size=70)
        handles.on_drag_end(self.guarded(reshape))
        editor = figure("The outline of a leaf", [blade, polygon, handles])
        advice = w.HTML(block("Drag the dots to reshape every leaf.", "lnb-quiet"))
        return Part(stacked(advice, styled(editor, "lnb-outline")), update)

    @property
    def chosen(self) -> tuple[str, str]:
        """The organ that was clicked, while the plant has it. Otherwise the last rosette leaf."""
        charted = self.state.settings.view["charted"]
        metamer, _, organ = charted.get("organ", "").partition(" ")
        if organ:
            _, sizes = self._course(self.model, metamer, organ)
            if sizes.any():
                return metamer, organ
        return f"m{self.model.leaf_number - 3}", "leaf"

    def _course(self, model: Arabidopsis, metamer: str, organ: str) -> tuple[Floats, Floats]:
        points = SKETCHED_POINTS if self.sketching else CURVE_POINTS
        settings = model.parameters | dict.fromkeys(NO_PART_IN_SIZES)
        key = metamer, organ, *settings.values()
        course = self._courses.pop(key, None)
        if course is None or 0 < len(course[0]) < points:
            course = growth_course(model, metamer, organ, points)
        self._courses[key] = course
        if len(self._courses) > MOST_COURSES:
            del self._courses[next(iter(self._courses))]
        return course

    def _curve(self) -> Part:
        def points(model: Arabidopsis) -> list[Points]:
            metamer, organ = self.chosen
            across, up = made.figure.axes
            column = "width_mm" if organ in BY_WIDTH else "length_mm"
            across.label = f"hours ({organ} of metamer {metamer})"
            up.label = COLUMNS[column].label
            now = [model.time], [size_of(model, metamer, organ)]
            return [self._course(model, metamer, organ), now]

        by_hour = scales()
        curve = bq.Lines(scales=by_hour, colors=[BLUE], interpolation="monotone")
        now = bq.Scatter(scales=by_hour, colors=[RED], default_size=50)
        made = Chart("The growth of the chosen organ", ("", ""), [curve, now], points)
        return made

    def _flower(self) -> Part:
        def update() -> None:
            model = self.model
            metamer, organ = self.chosen
            flower = _young_flower(model) if organ in ("leaf", "internode") else metamer
            mesh = flower_mesh(model, flower)
            state = "" if len(mesh.faces) else " is yet to form"
            label.value = block(f"The flower of {flower}{state}", "lnb-quiet")
            picture = Picture(mesh, enclosing([FLOWER_ROOM, mesh.bounds]))
            close_up.show(picture, CLOSE_UP, self.sketching)

        label = w.HTML()
        on_pick = self.picking(self.clicked)
        close_up = Scene("One flower in 3D", aspect=1.1, on_pick=on_pick, sketch_bytes=90_000)
        return Part(stacked(label, close_up.widget), update)

    def clicked(self, owner: int) -> None:
        organs = self.model.organs_by_module
        if owner not in organs.index:
            self.tell("The hypocotyl, which the paper does not measure.")
            return
        metamer, organ, length, width = organs.loc[[owner]].iloc[0]
        self.look(charted={"organ": f"{metamer} {organ}"})
        self.tell(f"{organ.capitalize()} of {metamer}: {length:.3g} mm long, {width:.3g} mm wide.")
