"""Any model's plant, drawn on matplotlib axes."""

import warnings
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.image import AxesImage
from matplotlib.transforms import Bbox

from lnb.geometry.mesh import Mesh, round_length
from lnb.models.appearance import STILL_TRIANGLES
from lnb.models.base import Model
from lnb.rendering.marks import note
from lnb.rendering.palette import INK
from lnb.rendering.projection import USUAL_PIXELS, Extent
from lnb.rendering.raster import Shot
from lnb.rendering.snapshot import length_text
from lnb.rendering.style import points

MOST_PIXELS = 8000  # Enough for 13 inches at 600 dpi.


class PlantImage(AxesImage):
    """An image that is rendered when it is drawn, with as many pixels as it then covers.

    It has at least `least_pixels`, since fewer would lose thin stems.
    """

    def __init__(self, axes: Axes, shot: Shot, least_pixels: int = USUAL_PIXELS) -> None:
        super().__init__(axes, origin="upper")
        self.shot = shot
        self.shift = np.zeros(2)  # From the mesh's origin to that of the axes.
        self._least_pixels = least_pixels
        self._pixels = 0
        self._own_extent = shot.extent(least_pixels)
        self.set_data(np.zeros((1, 1, 4), np.uint8))

    def get_extent(self) -> Extent:
        left, right, bottom, top = self._own_extent + self.shift.repeat(2)
        return left, right, bottom, top

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        left, right, bottom, top = self.get_extent()
        return Bbox([[left, bottom], [right, top]]).transformed(self.get_transform())

    def place(self, x: float = 0, y: float = 0) -> Extent:
        """Put it on its axes, with the mesh's origin at this point."""
        self.shift = np.array([x, y])
        assert self.axes
        self.set_clip_path(self.axes.patch)
        self.axes.add_image(self)
        return self.get_extent()

    def _render(self, pixels: int) -> None:
        if pixels != self._pixels:
            rgba, self._own_extent = self.shot.render(pixels)
            self._pixels = pixels
            rgba *= 255
            self.set_data(np.rint(rgba, out=rgba).astype(np.uint8))

    def get_array(self) -> Any:
        self._render(self._pixels or self._least_pixels)
        return super().get_array()

    def make_image(self, renderer: Any, magnification: float = 1.0, unsampled: bool = False) -> Any:
        covered = magnification * np.abs(self.get_window_extent(renderer).size).max()
        # The size goes up in steps, so that a slight change of layout does not render it again.
        wanted = 100 * ceil(min(covered, MOST_PIXELS) / 100)
        self._render(max(wanted, self._least_pixels))
        return super().make_image(renderer, magnification, unsampled)


def ink_on(background: Any) -> str:
    """The colour of writing that can be read on this one."""
    red, green, blue, opacity = to_rgba(background or "none")
    lightness = 0.3 * red + 0.59 * green + 0.11 * blue
    is_dark = lightness < 0.45
    return "white" if is_dark and opacity > 0.5 else INK


def draw_scale_bar(
    axes: Axes, at: tuple[float, float], most: float, unit: str, ink: str, beside: bool = False
) -> None:
    """Draw a bar of a round length up to `most`, and write that length under or beside it."""
    length = round_length(most)
    x, y = at
    axes.plot([x, x + length], [y, y], color=ink, lw=2, solid_capstyle="butt")
    text = length_text(length, unit)
    if beside:
        note(axes, text, (x + length, y), (4, 0), va="center", fontsize=points(9), color=ink)
    else:
        note(axes, text, at, (0, -4), va="top", fontsize=points(9), color=ink)


def fill_panel(axes: Axes, extent: Extent, background: Any) -> None:
    """Colour the whole panel that the axes were given, and keep this extent in view."""
    left, right, bottom, top = extent
    axes.set_axis_on()
    axes.set(facecolor=background, xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    axes.set_aspect(1, adjustable="datalim")
    axes.update_datalim([(left, bottom), (right, top)])
    axes.autoscale()


def draw_shot(
    axes: Axes, shot: Shot, unit: str = "", pixels: int = USUAL_PIXELS, background: Any = None
) -> None:
    """The axes take the mesh's own units. Naming the unit adds a scale bar."""
    left, right, bottom, top = PlantImage(axes, shot, pixels).place()
    width = right - left
    height = top - bottom
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect=1)
    axes.set_axis_off()

    ink = ink_on(background)
    if shot.is_empty:
        axes.text(0, 0, "nothing to draw", ha="center", color=ink)
    elif unit:
        bar_start = left, bottom - 0.01 * height
        draw_scale_bar(axes, bar_start, max(width, height) / 5, unit, ink)
        axes.set_ylim(bottom - 0.02 * height, top)
    if background is not None:
        with_margins = left - 0.04 * width, right, bottom - 0.11 * height, top
        fill_panel(axes, with_margins, background)


def whole_mesh(model: Model) -> tuple[Mesh, str]:
    """The plant's mesh, and a caption that says what is left out of it. That also warns."""
    mesh, notes = model.appearance.whole(STILL_TRIANGLES)
    for text in notes:
        warnings.warn(text, stacklevel=3)
    first_sentences = [text.partition(". ")[0] for text in notes]
    return mesh, "\n".join(first_sentences)


def draw_plant(
    axes: Axes, model: Model, pixels: int = USUAL_PIXELS, background: Any = None
) -> None:
    look = model.appearance
    mesh, left_out = whole_mesh(model)
    shot = Shot(mesh, *look.viewpoint, staging=look.staging)
    draw_shot(axes, shot, look.unit, pixels, background)
    if left_out:  # The picture may travel without its warning.
        axes.set_title(left_out, fontsize=points(9))
