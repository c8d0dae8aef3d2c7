"""The frames, the script and three.js, put into the template."""

import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from html import escape
from itertools import islice
from string import Template
from typing import Any

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Mesh
from lnb.lsystem.turtle.drawing import Drawing
from lnb.models.appearance import LIVE_TRIANGLES
from lnb.models.base import Model, declarations
from lnb.models.parameters import Real, is_list
from lnb.rendering.animation import through_time
from lnb.rendering.growth_frame import enclosing, in_one_room
from lnb.rendering.page.frames import packed_frame, setting_of
from lnb.rendering.page.scripts import page_file, three_js
from lnb.support.pausing import may_pause

MOST_FRAMES = 200
TRIANGLES = 40_000  # The last frame, which is looked at longest, has more.


def _stages(model: Model, steps: Mapping[str, Iterable[Any]]) -> tuple[str, list[Model], list[Any]]:
    """The name of what the slider steps through, the plants, and its value in each."""
    if not steps:
        stages = through_time(model)
        return "time", stages, [stage.time for stage in stages]

    model.require_known(steps)
    name, values = next(iter(steps.items()))
    listed = list(islice(values, MOST_FRAMES + 1)) if is_list(values) else []
    if len(steps) > 1 or not 0 < len(listed) <= MOST_FRAMES:
        raise LnbError(
            f"A page steps through one parameter, with a list of 1 to {MOST_FRAMES} values, as in "
            'lnb.export(aster, "aster.html", switch=range(20, 41)).'
        )
    stages = [model.with_changes(**{name: value}) for value in listed]
    return name, stages, [_value_in(stage, name) for stage in stages]


def _value_in(model: Model, name: str) -> Any:
    """The value of a parameter, or else of one of an L-system's defines."""
    parameters = model.parameters
    if name in parameters:
        return parameters[name]
    return parameters["defines"][name]


def _as_script(data: object) -> str:
    """JSON in which nothing can end the script that holds it."""
    return json.dumps(data).replace("<", "\\u003c")


def page_bytes(model: Model, steps: Mapping[str, Iterable[Any]]) -> bytes:
    return GrowingPage(model, steps).finished()


class GrowingPage:
    """A page in the making. It keeps its frames so far, so the work can pause between any two."""

    def __init__(self, model: Model, steps: Mapping[str, Iterable[Any]]) -> None:
        self._model = model
        self._has_steps = bool(steps)
        self._name, self._stages, self._values = _stages(model, steps)
        self._parameter = declarations(type(model)).get(self._name, Real(0, 0, 1, help=""))
        self._drawings: list[Drawing] = []
        self._frames: list[dict[str, Any]] = []

    def _draw(self) -> None:
        for stage in self._stages[len(self._drawings) :]:
            budget = LIVE_TRIANGLES if stage is self._stages[-1] else TRIANGLES
            self._drawings.append(stage.appearance.drawing(budget))
            may_pause("drawing", len(self._drawings), len(self._stages))

    @cached_property
    def _placed(self) -> list[tuple[Mesh, float]]:
        """Each stage's mesh, and how much it is enlarged.

        Plants that differ in a parameter other than time are to be compared, so share one scale.
        """
        meshes = [drawing.mesh for drawing in self._drawings]
        if self._name == "time":
            return in_one_room(meshes, self._stages[-1].appearance.viewpoint)
        return [(mesh, 1.0) for mesh in meshes]

    @cached_property
    def _box(self) -> Floats:
        meshes = [mesh for mesh, _ in self._placed]
        places = [mesh.bounds for mesh in meshes if len(mesh.vertices)]
        for mesh in meshes:
            places += [np.array([label.place]) for label in mesh.labels]
        return enclosing(places or [np.zeros((1, 3))])

    def _frame(self, index: int) -> dict[str, Any]:
        mesh, zoom = self._placed[index]
        value = self._values[index]
        owners = np.unique(mesh.owners)
        captions = self._stages[index].appearance.captions(owners)
        shown = f"{value:g}" if isinstance(value, float) else f"{value!s:.40}"
        return {
            "value": f"{shown} {self._parameter.unit}".strip(),
            "notes": self._drawings[index].notes,
            "zoom": zoom,
            "data": packed_frame(mesh, self._box, owners, captions),
        }

    def finished(self) -> bytes:
        self._draw()
        while len(self._frames) < len(self._stages):
            self._frames.append(self._frame(len(self._frames)))
            may_pause("frame", len(self._frames), len(self._stages))
        return self._assembled()

    def _assembled(self) -> bytes:
        model = self._model
        plant = {
            "frames": self._frames,
            "setting": setting_of(self._stages[-1].appearance, self._box),
        }
        prefix = "lnb." if type(model).__module__.startswith("lnb.") else ""
        made = f"{prefix}{model!r}"
        if self._has_steps:
            made = f'lnb.export({made}, "plant.html", {self._name}={self._values!r})'

        page = Template(page_file("page.html")).substitute(
            title=escape(type(model).__name__),
            symbol=escape(self._parameter.symbol),
            label=escape(self._name.replace("_", " ")),
            code=escape(made),
            plant=_as_script(plant),
            three=three_js(),
            style=page_file("viewer.css"),
            script=page_file("shared.js", "viewer.js", "page.js"),
        )
        return page.encode(errors="replace")
