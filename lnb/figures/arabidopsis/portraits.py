"""Fig. 10: pictures of the plant at three ages, and of one flower."""

from lnb.figures.arabidopsis.measuring import PAPER
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.figures.runs import Runs
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis.look import flower_mesh
from lnb.rendering.arabidopsis import portrait
from lnb.rendering.palette import NIGHT
from lnb.rendering.plant import draw_shot
from lnb.rendering.raster import Shot

AGES = {"left": 264, "middle": 417, "right": 491}
THREE_AGES = Runs(
    lambda: {label: Arabidopsis(time=hours) for label, hours in AGES.items()},
    settings=("time", "leaf_number", "plastochron", "divergence"),
)


@PAPER.entry("The model plant at the paper's three ages", "reconstructed", RECOVERED, THREE_AGES)
def fig10(sheet: Sheet) -> None:
    panels = sheet.picture(11, 6.4).subplot_mosaic("abc;fbc", width_ratios=[1, 1.15, 1.15])
    for name, (label, plant) in zip("abc", sheet.runs.items(), strict=True):
        sheet.record("organs", plant.organs, run=label, time_h=plant.time)
        portrait(panels[name], plant, pixels=900)

    # The flower is the fourth of the last plant, or its last if it has fewer.
    flower = f"m{plant.leaf_number + min(3, plant.flowers - 1)}"
    shot = Shot(flower_mesh(plant, flower), azimuth=20, elevation=50)
    draw_shot(panels["f"], shot, unit="mm", pixels=500, background=NIGHT)
    panels["f"].set_title(f"Flower {flower} at {plant.time:g} hours")
    sheet.assumed = "every outline and angle, and how far the plant has come at each age"
