"""The still picture of an Aster."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.models.aster import Aster
from lnb.rendering.palette import GREEN, PURPLE
from lnb.rendering.plant import draw_plant
from lnb.rendering.style import Picture


def along_axis(axes: Axes, values: pd.Series, label: str, color: str) -> None:
    branches = np.arange(len(values)) + 1
    axes.bar(branches, values, color=color)
    axes.set(xlabel="branch, from the base", ylabel=label, xticks=range(1, len(values) + 1, 4))


def overview(model: Aster) -> Picture:
    picture = Picture(9.5, 5.2)
    panels = picture.subplot_mosaic("pl;ps", width_ratios=[1.8, 1])
    draw_plant(panels["p"], model)
    panels["p"].set_title(f"Iteration {model.time}, switch at {model.switch}")
    along_axis(panels["l"], model.branches["length"], "length", GREEN)
    along_axis(panels["s"], model.branches["stage"], "stage of its apex (LONG)", PURPLE)
    return picture
