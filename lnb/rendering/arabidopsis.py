"""The still picture of an Arabidopsis."""

from matplotlib.axes import Axes

from lnb.models.appearance import STILL_TRIANGLES
from lnb.models.arabidopsis import Arabidopsis
from lnb.rendering.palette import NIGHT
from lnb.rendering.plant import draw_shot
from lnb.rendering.raster import Shot
from lnb.rendering.style import Picture


def portrait(axes: Axes, plant: Arabidopsis, pixels: int = 800) -> None:
    """A rosette is best seen from above."""
    mesh = plant.appearance.mesh(STILL_TRIANGLES)
    width, height, _ = mesh.bounds[1] - mesh.bounds[0]
    elevation = 62 if height < 0.6 * width else 24
    draw_shot(axes, Shot(mesh, 20, elevation), "mm", pixels, NIGHT)
    axes.set_title(f"{plant.time:g} hours")


def overview(plant: Arabidopsis) -> Picture:
    picture = Picture(6.5, 6.5)
    portrait(picture.subplots(), plant)
    return picture
