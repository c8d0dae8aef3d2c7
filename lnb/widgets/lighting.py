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
DIRECTIONS = 24
SKETCHED_DIRECTIONS = 6


class Lighting:
    """It is a way of looking, so it changes the view and no parameter of the model."""

    def __init__(self, look: Callable[..., None], moving: Moving) -> None:
        def turn(name: str, angle: float) -> None:
            look(**{name: angle})

        def choose() -> None:
            look(**self._choices[self.menu.value])

        self.sky: Sky | None = None
        self._latest: Light | None = None
        self._unit = ""
        self._choices: dict[str, Values] = {}
        self.menu = Offers(choose, tooltip="What the colours show")
        self.sliders: dict[str, Slider] = {}
        for name, angle in SUN_ANGLES.items():
            self.sliders[name] = Slider(angle, partial(turn, name), moving)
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
        """Put the light that the explored plant catches first, if it is coloured by light."""
        if self._latest is None:
            return words
        total = float(f"{self._latest.intercepted.sum():.3g}")
        title = f"As much light as {total:,g} {self._unit}² of open ground"
        results = {"plant": words.title, **words.results}
        return Words(title, results, words.details)

    def colored(
        self,
        meshes: Sequence[Mesh],
        models: Sequence[M],
        sketch: bool,
        spacing: Callable[[M], float | None],
    ) -> Sequence[Mesh]:
        """The models' own meshes, with each organ in the colour of its light."""
        sky = self.sky
        if not sky:
            self._latest = None
            self.legend.value = ""
            return meshes
        directions = SKETCHED_DIRECTIONS if sketch else DIRECTIONS
        lights = [organ_light(model, sky, spacing(model), directions) for model in models]
        self._latest = lights[-1]
        self._unit = models[-1].appearance.unit
        values = [per_area(light) for light in lights]
        return self.painted(light_key(sky), meshes, values)

    def painted(
        self, key: ColorKey, meshes: Sequence[Mesh], values: Sequence[pd.Series]
    ) -> list[Mesh]:
        """Paint the meshes on one scale, and show that in the legend."""
        if key.names:
            colors = key.colors(pd.Series(key.names))
            swatches = []
            for color, name in zip(colors, key.names, strict=True):
                swatches.append(swatch(code(color), "■", str(name)))
            self.legend.value = " ".join(swatches)
        else:
            self.legend.value = color_key(SCALE, key.title, key.high, key.low)
        return list(map(key.painted, meshes, values))

    def describe(self, owner: int) -> str:
        """Say how much light an organ of the explored plant gets."""
        light = self._latest
        if light is None or owner not in light.owners:
            return ""
        row = np.searchsorted(light.owners, owner)
        share = light.intercepted[row] / light.areas[row]
        return f"For its area, it gets {share:.0%} of the light on open ground."
