"""Any model's plant, drawn on matplotlib axes."""

import warnings

from matplotlib.axes import Axes

from lnb.geometry.camera import Staging
from lnb.geometry.mesh import Mesh, round_length
from lnb.models.appearance import STILL_TRIANGLES
from lnb.models.base import Model
from lnb.rendering.marks import note
from lnb.rendering.palette import INK, NIGHT
from lnb.rendering.raster import render
from lnb.rendering.snapshot import length_text


def draw_mesh(
    axes: Axes,
    mesh: Mesh,
    viewpoint: tuple[float, float],
    unit: str = "",
    pixels: int = 800,
    dark: bool = False,
    staging: Staging | None = None,
) -> None:
    """The axes take the mesh's own units. Naming the unit adds a scale bar.

    White flowers need a `dark` panel.
    """
    rgba, (left, right, bottom, top) = render(mesh, *viewpoint, pixels, staging=staging)
    axes.imshow(rgba, extent=(left, right, bottom, top))
    axes.set_axis_off()
    ink = "white" if dark else INK
    if not len(mesh.faces) and not mesh.labels:
        axes.text(0, 0, "nothing to draw", ha="center")
    elif unit:
        length = round_length(max(right - left, top - bottom) / 5)
        y = bottom - 0.01 * (top - bottom)
        axes.plot([left, left + length], [y, y], color=ink, lw=2, solid_capstyle="butt")
        note(axes, length_text(length, unit), (left, y), (0, -4), va="top", fontsize=9, color=ink)
        axes.set_ylim(y - 0.01 * (top - bottom), top)
    if dark:
        axes.set_axis_on()
        axes.set(facecolor=NIGHT, xticks=[], yticks=[])
        axes.spines[:].set_visible(False)
        axes.set_aspect(1, "datalim")
        axes.update_datalim(
            [(left - 0.04 * (right - left), bottom - 0.09 * (top - bottom)), (right, top)]
        )
        axes.autoscale()


def draw_plant(axes: Axes, model: Model, pixels: int = 800, dark: bool = False) -> None:
    look = model.appearance
    mesh, notes = look.whole(STILL_TRIANGLES)
    draw_mesh(axes, mesh, look.viewpoint, look.unit, pixels, dark, look.staging)
    for text in notes:
        warnings.warn(text, stacklevel=2)
    if notes:  # The picture may travel without its warning.
        axes.set_title("\n".join(text.partition(". ")[0] for text in notes), fontsize=9)
