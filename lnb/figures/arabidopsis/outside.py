"""The model plant beside other people's measurements, none of which went into it."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.arabidopsis.curves import divergences
from lnb.figures.arabidopsis.measuring import opening, size
from lnb.figures.ledger import PREDICTION, RECOVERED, Paper, Sheet
from lnb.models.arabidopsis import Arabidopsis
from lnb.rendering.palette import BLUE, INK

OTHERS = Paper("arabidopsis", "Smyth, Bowman & Meyerowitz (1990)")
# Of 71 angles on three Col-0 stems, in Fabrice Besnard's Phyllotaxis-sim-eval (the ROMI project).
COL0_MEDIAN, COL0_QUARTILES = 140, (122.5, 162.5)


def _stages(sheet: Sheet) -> None:
    """Smyth's stages are defined by which organ is the taller. Hours count from the opening."""
    organs = "sepal", "petal", "stamen", "anther"
    lengths = pd.DataFrame({organ: size("m11", organ, "length") for organ in organs})
    heights = lengths.set_axis(lengths.index - opening("m11")).loc[-100:60]
    level = heights.index[heights["petal"] >= heights["stamen"] + heights["anther"]][0]
    over = np.interp(0, heights.index, heights["petal"] / heights["sepal"])
    text = "Petals reach the long stamens (stage 12)"
    sheet.claim(text, "before the bud opens", f"{level:.0f} h", level < 0, kind=PREDICTION)
    why = "Our assumed petals lengthen too early. The drawing keeps them in the bud."
    text = "Petal over sepal when the bud opens"
    sheet.claim(text, "enclosed", f"{over:.2f}", over <= 1, why, PREDICTION)


def _beside(axes: Axes, name: str, low: float, high: float, ours: float) -> None:
    """An outside value or range, with ours below it."""
    axes.plot([low, high], [1, 1], "|-", color=INK, lw=5, ms=14, mew=3, solid_capstyle="butt")
    axes.plot(ours, 0, "o", color=BLUE, ms=9)
    axes.set(title=name, xlim=(0, 1.15 * max(high, ours)), ylim=(-0.7, 1.7))
    axes.set_yticks([0, 1], ["ours", "real"])


def _flora(sheet: Sheet, panels: list[Axes]) -> None:
    """Ranges from Cronquist, Holmgren & Holmgren (2005), Intermountain Flora 2B, 404."""
    too_large = "We assumed too large a size."
    ranges = [
        ("Sepal length", "sepal", "length", 1.2, 1.7, too_large),
        ("Petal length", "petal", "length", 2, 4, too_large),
        ("Pedicel length", "pedicel", "length", 5, 15, ""),
        ("Silique length", "carpel", "length", 9, 17, ""),
        ("Silique width", "carpel", "width", 0.5, 0.7, too_large),
    ]
    for axes, (name, organ, dimension, low, high, miss) in zip(panels, ranges, strict=True):
        ours = size("m11", organ, dimension).max()
        text = f"{name} of wild plants, in a flora (mm)"
        sheet.claim(text, f"{low} to {high}", f"{ours:.1f}", low <= ours <= high, miss)
        _beside(axes, f"{name} (mm), flora", low, high, ours)


@OTHERS.entry("Beside real plants", "reconstructed", RECOVERED, at="a flora and Col-0 angles")
def outside(sheet: Sheet) -> None:
    panels = list(sheet.picture(10.5, 5.4).subplots(3, 3).flat)
    bud = size("m11", "bud", "length")
    interval = (opening("m15") - opening("m11")) / 4
    median = np.median(divergences(Arabidopsis(time=600), 24)[11:])
    sheet.within("Hours between buds", 12.6, round(interval, 1), 1.3)
    hours = round(opening("m11") - bud.index[0])
    why = "We assume 240 hours. Our paper follows only buds that can be seen."
    sheet.within("Hours from a bud's start to its opening", 318, hours, 32, why)
    why = "Our paper has buds 1 to 2 mm wide, and we assume them half as long again."
    sheet.within("Length of the bud before it opens (mm)", 1, round(bud.max(), 2), 0.25, why)
    _stages(sheet)
    _flora(sheet, panels[4:])
    sheet.within("Median divergence of Col-0's flowers (°)", COL0_MEDIAN, round(median, 1), 5)
    _beside(panels[0], "Hours between buds, Smyth", 12.6, 12.6, interval)
    _beside(panels[1], "Hours until a bud opens, Smyth", 318, 318, hours)
    _beside(panels[2], "Bud length (mm), Smyth", 1, 1, bud.max())
    _beside(panels[3], "Divergence (°), Col-0's quartiles", *COL0_QUARTILES, median)
    sheet.assumed = "all but the interval and the angle. Each blue dot is a constant, read back"
