"""What an explorer is put together from, besides its parameters' controls and the 3D scene."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from lnb.models.base import Model
from lnb.rendering.palette import GREY
from lnb.widgets.charts import chart, span, widen
from lnb.widgets.folds import Tabs
from lnb.widgets.markup import put, stacked, styled
from lnb.widgets.overlays import Overlay
from lnb.widgets.overlays import Points as Points


class Part:
    """A widget, and what brings it up to date with the model."""

    compared: Sequence[tuple[Any, Any]] = ()  # Marks, each with its `faint_twin`.
    overlay: Overlay | None = None  # If it can show the model's company too.

    def __init__(self, widget: w.Widget, update: Callable[[], None] = lambda: None) -> None:
        self.widget = widget
        self._update = update

    def show(self, model: Any) -> None:
        self._update()

    def overlaid(self, other: Any) -> Points:
        """What its overlay shows of one of the company."""
        raise NotImplementedError

    def survey(self, last: Any, others: Sequence[Any]) -> None:
        """Make room for the model and its company, as they will be at the time slider's end."""

    def remember(self, wanted: bool) -> None:
        """Keep what is shown now faintly in view, or let go of what was kept."""
        for mark, twin in self.compared:
            if wanted:
                put(twin, x=mark.x, y=mark.y)
            else:
                put(twin, x=[], y=[])


Makers = Mapping[str, Callable[[], Part]]


class Parts(dict[str, Part]):
    """A control needs only the parameters, so it is shown at once. A view waits for the plant."""

    def __init__(self, others: int) -> None:
        """`others` is the size of the model's company."""
        super().__init__()
        self._others = others
        self.tabs: Tabs | None = None
        self.widgets: list[w.Widget] = []
        self.remedies: list[w.Widget] = []  # They stand under the notes, in a small explorer too.
        self._controls: list[Part] = []

    def add(self, name: str, part: Part, is_control: bool = False) -> w.Widget:
        self[name] = part
        if part.overlay:
            for _ in range(self._others):
                part.overlay.add()
        self.widgets.append(part.widget)
        if is_control:
            self._controls.append(part)
        return part.widget

    def add_remedy(self, name: str, part: Part, is_control: bool = False) -> None:
        self.remedies.append(self.add(name, part, is_control))

    def is_in_sight(self, part: Part) -> bool:
        return not (self.tabs and self.tabs.hides(part.widget))

    def show_controls(self, model: Model) -> None:
        for part in self._controls:
            part.show(model)

    @property
    def has_overlays(self) -> bool:
        return any(part.overlay for part in self.values())

    def show_views(self, model: Model, others: Sequence[Model]) -> None:
        """A page that is out of sight is drawn when it comes up."""
        for part in self.values():
            if part in self._controls or not self.is_in_sight(part):
                continue
            if part.overlay:
                nothing: Points = [], []
                points = [nothing if other is model else part.overlaid(other) for other in others]
                part.overlay.show(points)
            part.show(model)

    def survey(self, last: Model, others: Sequence[Model]) -> None:
        for part in self.values():
            part.survey(last, others)

    def remember(self, wanted: bool) -> None:
        for part in self.values():
            part.remember(wanted and self.is_in_sight(part))


def faint_twin(mark: Any) -> Any:
    style: dict[str, Any] = {"scales": mark.scales, "colors": [GREY]}
    if isinstance(mark, bq.Bars):
        return bq.Bars(**style, padding=mark.padding, fill=False, stroke=GREY)
    if isinstance(mark, bq.Scatter):
        return bq.Scatter(**style, marker=mark.marker, default_size=mark.default_size, fill=False)
    return bq.Lines(**style, opacities=[0.6], interpolation=mark.interpolation)


def _before_label() -> Any:
    """It has no scales, so its place is a share of the chart's width and height."""
    words = ["grey: before"]
    return bq.Label(
        x=[0.03], y=[0.95], text=words, default_size=11, font_weight="normal", visible=False
    )


class Chart(Part):
    """Marks that follow the model, on axes that stay put while time runs.

    `points` gives the x and y of each of `marks`. If it `compares`, the first keeps its last result
    faintly. The axes run from `start` to `least` or beyond, in whole numbers if `whole`.
    `guides` are marks that never change, and `key` is HTML to go underneath. If it `overlays`, the
    model's company is shown as the first mark would show it.
    """

    def __init__(
        self,
        title: str,
        labels: tuple[str, str],
        marks: Sequence[Any],
        points: Callable[[Any], Sequence[Points]],
        guides: Sequence[Any] = (),
        key: str = "",
        compares: bool = True,
        start: tuple[float, float] = (0, 0),
        least: tuple[float, float] = (0, 0),
        whole: tuple[bool, bool] = (True, False),
        overlays: bool = True,
    ) -> None:
        self.marks = marks
        self._points = points
        self._start = start
        self._least = least
        self._whole = whole

        first = marks[0]
        self.compared = [(first, faint_twin(first))] if compares else []
        twins = [twin for _, twin in self.compared]
        self._before = _before_label()
        everything = [*guides, *marks, *twins, self._before]
        x_label, y_label = labels
        self.figure = chart(title, everything, {"label": x_label}, {"label": y_label})
        self.overlay = Overlay(self.figure, first) if overlays else None

        widget = self.figure
        if key:
            widget = stacked(self.figure, styled(w.HTML(key), "lnb-quiet"))
        super().__init__(widget)

    def overlaid(self, other: Model) -> Points:
        return self._points(other)[0]

    def remember(self, wanted: bool) -> None:
        super().remember(wanted)
        self._label_twins()

    def _label_twins(self) -> None:
        """A twin that lies under its mark cannot be seen, and needs no label."""
        is_seen = False
        for mark, twin in self.compared:
            if len(twin.y) and not np.array_equal(twin.y, mark.y):
                is_seen = True
        put(self._before, visible=is_seen)

    def _ends(self, points: Sequence[Points]) -> list[float]:
        """The largest x and the largest y that the axes must reach."""
        faint = [(twin.x, twin.y) for _, twin in self.compared]
        shown = [*points, *faint]
        ends = []
        for axis, least in enumerate(self._least):
            values = [xy[axis] for xy in shown]
            ends.append(np.hstack([[least], *values]).max())
        return ends

    def survey(self, last: Model, others: Sequence[Model]) -> None:
        overlaid = [self.overlaid(other) for other in others] if self.overlay else []
        ends = self._ends([*overlaid, *self._points(last)])
        axes = self.figure.axes
        for axis, low, end, whole in zip(axes, self._start, ends, self._whole, strict=True):
            high = end + 0.7 if whole else 1.06 * end
            span(axis, low, high, whole)

    def show(self, model: Model) -> None:
        points = self._points(model)
        others = self.overlay.marks if self.overlay else []
        overlaid = [(mark.x, mark.y) for mark in others]
        ends = self._ends([*points, *overlaid])

        for mark, (x, y) in zip(self.marks, points, strict=True):
            put(mark, x=np.asarray(x, float), y=np.asarray(y, float))
        self._label_twins()
        for axis, end, whole in zip(self.figure.axes, ends, self._whole, strict=True):
            margin = 0.5 if whole else 0.0
            widen(axis, end + margin, whole)
