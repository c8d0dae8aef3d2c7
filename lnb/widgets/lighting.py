"""Colouring a plant by the light that its organs catch, with the sun on two sliders."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import ipywidgets as w
import numpy as np
import pandas as pd

from lnb.analysis.lighting import Sky, organ_light
from lnb.geometry.colors import SCALE, code
from lnb.geometry.mesh import Mesh
from lnb.geometry.shadows import Light
from lnb.models.base import Model
from lnb.rendering.coloring import ColorKey, light_key, per_area
from lnb.widgets.controls import Moving, Offers, Slider
from lnb.widgets.heading import Words
from lnb.widgets.markup import color_key, styled, swatch
from lnb.widgets.state import Values
from lnb.widgets.view_settings import SUN_ANGLES, sky_of

M = TypeVar("M", bound=Model)
NO_LIGHT = "The model's own colours"
SUN = "Colour by sunlight"
OVERCAST = "Colour by overcast light"
# Fewer directions than lnb.light takes, so that the picture keeps up.
DIRECTIONS, SKETCHED_DIRECTIONS = 24, 6


class Lighting:
    """It is a way of looking, so it changes the view and no parameter of the model."""

    def __init__(self, look: Callable[..., None], moving: Moving) -> None:
        def turn(name: str, angle: float) -> None:
            look(**{name: angle})

        self.sky: Sky | None = None
        self._latest: Light | None = None
        self._unit = ""
        self._choices: dict[str, Values] = {}
        self.menu = Offers(
            lambda: look(**self._choices[self.menu.value]), tooltip="What the colours show"
        )
        self.sliders = {
            name: Slider(angle, partial(turn, name), moving) for name, angle in SUN_ANGLES.items()
        }
        self._sun = w.VBox([slider.widget for slider in self.sliders.values()])
        self.widget = w.VBox([self.menu, self._sun])
        self.legend = styled(w.HTML(), "lnb-legend")

    def choices(self, model: Any) -> dict[str, Values]:
        """Each line of the menu, with the settings of the view that it stands for."""
        lights = {NO_LIGHT: "none", SUN: "sun", OVERCAST: "overcast"}
        return {title: {"light": light, "column": ""} for title, light in lights.items()}

    def show(self, view: Values, model: Model) -> None:
        self.sky = sky_of(view)
        self._choices = self.choices(model)
        wanted = {"light": view["light"], "column": "" if self.sky else view["column"]}
        titles = (title for title, choice in self._choices.items() if choice == wanted)
        self.menu.offer(list(self._choices), next(titles, NO_LIGHT))
        for name, slider in self.sliders.items():
            slider.show(view[name])
        self._sun.layout.display = None if view["light"] == "sun" else "none"

    def headed(self, words: Words) -> Words:
        """Whoever asks for the light wants to know it first. It is of the last plant coloured."""
        if self._latest is None:
            return words
        total = float(f"{self._latest.intercepted.sum():.3g}")
        title = f"As much light as {total:,g} {self._unit}² of open ground"
        return Words(title, {"plant": words.title, **words.results}, words.details)

    def colored(
        self,
        meshes: Sequence[Mesh],
        models: Sequence[M],
        sketch: bool,
        spacing: Callable[[M], float | None],
    ) -> Sequence[Mesh]:
        """The models' own meshes, with each organ in the colour of its light."""
        if not (sky := self.sky):
            self._latest = None
            self.legend.value = ""
            return meshes
        directions = SKETCHED_DIRECTIONS if sketch else DIRECTIONS
        lights = [organ_light(model, sky, spacing(model), directions) for model in models]
        self._latest = lights[-1]
        self._unit = models[-1].appearance.unit
        return self.painted(light_key(sky), meshes, list(map(per_area, lights)))

    def painted(
        self, key: ColorKey, meshes: Sequence[Mesh], values: Sequence[pd.Series]
    ) -> list[Mesh]:
        """All on one scale, which the legend then shows."""
        if key.names:
            colors = map(code, key.colors(pd.Series(key.names)))
            names = zip(colors, key.names, strict=True)
            self.legend.value = " ".join(swatch(color, "■", str(name)) for color, name in names)
        else:
            self.legend.value = color_key(SCALE, key.title, key.high, key.low)
        return list(map(key.painted, meshes, values))

    def describe(self, owner: int) -> str:
        """Of an organ in the plant that was coloured last."""
        light = self._latest
        if light is None or owner not in light.owners:
            return ""
        row = np.searchsorted(light.owners, owner)
        share = light.intercepted[row] / light.areas[row]
        return f"For its area, it gets {share:.0%} of the light on open ground."
