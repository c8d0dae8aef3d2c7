"""The still picture of an Arabidopsis."""

from matplotlib.axes import Axes

from lnb.models.appearance import STILL_TRIANGLES
from lnb.models.arabidopsis import Arabidopsis
from lnb.rendering.palette import NIGHT
from lnb.rendering.plant import draw_shot
from lnb.rendering.raster import Shot
from lnb.rendering.style import Picture


def portrait(axes: Axes, plant: Arabidopsis, pixels: int = 800) -> None:
    mesh = plant.appearance.mesh(STILL_TRIANGLES)
    width, height, _ = mesh.bounds[1] - mesh.bounds[0]
    is_rosette = height < 0.6 * width
    elevation = 62 if is_rosette else 24  # A rosette is best seen from above.
    draw_shot(axes, Shot(mesh, azimuth=20, elevation=elevation), "mm", pixels, background=NIGHT)
    axes.set_title(f"{plant.time:g} hours")


def overview(plant: Arabidopsis) -> Picture:
    picture = Picture(6.5, 6.5)
    portrait(picture.subplots(), plant)
    return picture
