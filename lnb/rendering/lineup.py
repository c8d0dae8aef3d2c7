"""Plants side by side on one pair of axes, at one scale."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize, is_color_like
from matplotlib.patches import Patch

from lnb.analysis.lighting import Sky, checked_sky, organ_light
from lnb.errors import LnbError, listing
from lnb.geometry.camera import Staging
from lnb.geometry.colors import SCALE
from lnb.geometry.mesh import Label, Mesh
from lnb.models.base import Model
from lnb.models.comparing import common_unit
from lnb.models.parameters import Real, checked, is_list
from lnb.rendering import coloring
from lnb.rendering.coloring import ColorKey
from lnb.rendering.marks import note
from lnb.rendering.plant import (
    PlantImage,
    draw_scale_bar,
    draw_shot,
    fill_panel,
    ink_on,
    whole_mesh,
)
from lnb.rendering.raster import Shot
from lnb.rendering.style import points

VIEWS = {"from above": (0, 90), "from the front": (0, 0), "from the side": (90, 0)}
MOST_IN_A_ROW = 5
NARROWEST_PLACE = 0.4  # Of the tallest plant's height, which leaves room for a label.
LABEL_CHARACTERS = 22


class Options(NamedTuple):
    """As `lnb.plot` takes them. None leaves the choice to the model."""

    view: Any = None
    background: Any = None
    sky: Any = None
    color: Any = None


def _viewpoint(view: object) -> tuple[float, float]:
    if isinstance(view, str) and view in VIEWS:
        return VIEWS[view]
    angles = list(view) if is_list(view) else []
    if len(angles) != 2:
        names = ", ".join(map(repr, VIEWS))
        raise LnbError(f"view must be {names}, or (azimuth, elevation); got {view!r:.60}.")
    azimuth = checked("azimuth", Real(0, -3600, 3600, help=""), angles[0])
    elevation = checked("elevation", Real(0, -90, 90, help=""), angles[1])
    return azimuth, elevation


def _check_color(models: Sequence[Model], color: Any) -> None:
    if isinstance(color, pd.Series):
        if len(models) > 1:
            raise LnbError("color: a Series is for one model. For several, name a column.")
        if not pd.api.types.is_integer_dtype(color.index):
            raise LnbError('color: a Series must be indexed by "module", as lnb.light numbers it.')
    elif not isinstance(color, str | None):
        raise LnbError(
            f'color must be "light", the name of a column, or a Series; got {color!r:.60}.'
        )


def _values(models: Sequence[Model], color: Any, sky: Sky | None) -> tuple[ColorKey, list[Any]]:
    """The colour key, and for each model the values by which its parts are coloured."""
    _check_color(models, color)
    names_light = isinstance(color, str) and color == "light"
    if sky is not None and color is not None and not names_light:
        raise LnbError("A plant is coloured by its light or by a column: give sky or color.")

    # A model's own column of that name comes before the light that we would compute.
    if sky is not None or (names_light and not _has_column(models, "light")):
        sky = checked_sky("overcast" if sky is None else sky)
        lights = [coloring.per_area(organ_light(model, sky)) for model in models]
        return coloring.light_key(sky), lights

    if isinstance(color, str):
        title = color
        columns = coloring.columns_of(models, color)
    else:
        title = str(color.name or "")
        columns = [color]
    key = coloring.key_for(title, columns)
    if len(key.names) > coloring.MOST_NAMES:
        raise LnbError(
            f"color: {key.title} has too many values to tell apart: {listing(key.names, 3)}."
        )
    return key, columns


def _has_column(models: Sequence[Model], column: str) -> bool:
    try:
        return any(column in model.by_owner for model in models)
    except LnbError:  # A user's model may have no table.
        return False


def _scaled(mesh: Mesh, factor: float) -> Mesh:
    if factor == 1:
        return mesh
    labels = []
    for text, place, color in mesh.labels:
        scaled_place = tuple(np.multiply(place, factor))
        labels.append(Label(text, scaled_place, color))
    return replace(mesh, vertices=factor * mesh.vertices, labels=tuple(labels))


class Lineup:
    """Plants that are ready to draw. Any error is raised here, before any axes are touched."""

    def __init__(self, models: Sequence[Model], labels: Sequence[str], options: Options) -> None:
        if options.background is not None and not is_color_like(options.background):
            raise LnbError(
                f'background must be a colour, such as "white" or "none"; '
                f"got {options.background!r:.60}."
            )
        self.background = options.background
        self.unit, factors = common_unit(models)
        viewpoint = None if options.view is None else _viewpoint(options.view)

        self.key: ColorKey | None = None
        meshes, captions = zip(*map(whole_mesh, models), strict=True)
        distinct_captions = dict.fromkeys(caption for caption in captions if caption)
        self.left_out = "\n".join(distinct_captions)
        if options.color is not None or options.sky is not None:
            self.key, values = _values(models, options.color, options.sky)
            meshes = tuple(map(self.key.painted, meshes, values))

        # All share the highest of their viewpoints, so a flat seedling is seen as the others are.
        highest = max((model.appearance.viewpoint for model in models), key=lambda at: at[1])
        azimuth, elevation = viewpoint or highest
        staging = self._staging(models, viewpoint)
        is_matt = self.key is not None
        self.labels = labels
        self.shots = [
            Shot(_scaled(mesh, factor), azimuth, elevation, staging=staging, is_matt=is_matt)
            for mesh, factor in zip(meshes, factors, strict=True)
        ]
        self._arrange()

    def _staging(self, models: Sequence[Model], viewpoint: object) -> Staging | None:
        """A view file's camera has a scale of its own, so it serves only a plant that is alone."""
        staging = models[0].appearance.staging
        if not staging or len(models) > 1 or viewpoint:
            return None
        return staging if self.background is None else staging._replace(background=None)

    def _arrange(self) -> None:
        """Place the plants in rows, each row on one ground line."""
        extents = np.array([shot.extent() for shot in self.shots])
        is_empty = np.array([shot.is_empty for shot in self.shots])
        if not is_empty.all():
            extents[is_empty] = 0
        left, right, bottom, top = extents.T

        self.rows = ceil(len(extents) / MOST_IN_A_ROW)
        columns = ceil(len(extents) / self.rows)
        tallest = top.max() - bottom.min()
        widths = np.maximum(right - left, NARROWEST_PLACE * tallest)
        if self.rows > 1:
            widths[:] = widths.max()

        row, column = np.divmod(np.arange(len(extents)), columns)
        middles = np.cumsum(widths)[column] - widths / 2
        grounds = -1.3 * tallest * row

        self.width = widths[:columns].sum()
        self.top = top.max()
        self.origins = np.column_stack([middles - (left + right) / 2, grounds])
        # A label goes under its plant's stem, unless that is far to one side.
        leeway = widths / 6
        stems = np.clip(self.origins[:, 0], middles - leeway, middles + leeway)
        self.label_places = np.column_stack([stems, grounds + bottom.min()])

    @property
    def inches(self) -> tuple[float, float]:
        """The width and height of a picture that suits it."""
        key_width = 1.2 if self.key else 0
        if not self.labels:
            return 6 + key_width, 6
        height = self.top - self.label_places[:, 1].min()
        scale = min(9.5 / self.width, (3 + 1.8 * self.rows) / height)
        plants_width = max(scale * self.width, 5)
        return plants_width + key_width, scale * height + 1.2

    def draw(self, axes: Axes) -> None:
        if self.labels:
            self._draw_several(axes)
        else:
            draw_shot(axes, self.shots[0], self.unit, background=self.background)
        if self.key and self.key.names:
            _draw_legend(axes, self.key)
        elif self.key:
            _draw_color_bar(axes, self.key)
        if self.left_out:
            axes.set_title(self.left_out, fontsize=points(9))

    def _draw_several(self, axes: Axes) -> None:
        ink = ink_on(self.background)
        texts = [
            fill(label, LABEL_CHARACTERS, max_lines=3, placeholder=" …") for label in self.labels
        ]
        for shot, origin, text, place in zip(
            self.shots, self.origins, texts, self.label_places, strict=True
        ):
            if not shot.is_empty:
                PlantImage(axes, shot).place(*origin)
            note(axes, text, place, (0, -4), ha="center", va="top", color=ink)

        # The scale bar goes above the plants, since their labels are below.
        ground = self.label_places[:, 1].min()
        size = max(self.width, self.top - ground)
        bar_height = self.top + 0.04 * size
        draw_scale_bar(axes, (0, bar_height), size / 6, self.unit, ink, beside=True)

        lines = max(text.count("\n") + 1 for text in texts)
        margin = 0.02 * size
        left = -margin
        right = self.width + margin
        bottom = ground - 0.045 * lines * size
        top = bar_height + margin
        axes.set(xlim=(left, right), ylim=(bottom, top + 0.01 * size), aspect=1)
        axes.set_axis_off()
        if self.background is not None:
            fill_panel(axes, (left, right, bottom, top), self.background)


def _draw_legend(axes: Axes, key: ColorKey) -> None:
    colors = key.colors(pd.Series(key.names))
    patches = [Patch(color=tuple(color)) for color in colors]
    # The labels are set afterwards, as a legend drops those that start with _.
    dots = ["."] * len(patches)
    legend = axes.legend(patches, dots, title=key.title, loc="center left", bbox_to_anchor=(1, 0.5))
    for text, name in zip(legend.get_texts(), key.names, strict=True):
        text.set_text(str(name))


def _draw_color_bar(axes: Axes, key: ColorKey) -> None:
    colors = LinearSegmentedColormap.from_list("lnb", SCALE)
    high = key.high if key.high > key.low else 1
    scale = ScalarMappable(Normalize(key.low, high), colors)
    axes.figure.colorbar(scale, ax=axes, shrink=0.6, label=key.title)
