"""The model plant beside other people's measurements, none of which went into it."""

import numpy as np
import pandas as pd

from lnb.figures.arabidopsis.curves import divergences
from lnb.figures.arabidopsis.measuring import opening, size
from lnb.figures.ledger import PREDICTION, Paper, Sheet
from lnb.models.arabidopsis import Arabidopsis
from lnb.rendering.palette import BLUE, GREEN, GREY, ORANGE, RED

OTHERS = Paper("arabidopsis", "Smyth, Bowman & Meyerowitz (1990)")
# Of 71 angles on three Col-0 stems, in Fabrice Besnard's Phyllotaxis-sim-eval (the ROMI project).
COL0_MEDIAN = 140


def _heights() -> pd.DataFrame:
    """Of the first flower's organs, in mm, by hours from its opening."""
    organs = "sepal", "petal", "stamen", "anther", "carpel"
    lengths = pd.DataFrame({organ: size("m11", organ, "length") for organ in organs})
    lengths["long stamen"] = lengths.pop("stamen") + lengths.pop("anther")
    return lengths.set_axis(lengths.index - opening("m11")).loc[-100:60]


def _stages(sheet: Sheet, heights: pd.DataFrame) -> None:
    """Smyth's stages are defined by which organ is the taller."""
    level = heights.index[heights["petal"] >= heights["long stamen"]][0]
    over = np.interp(0, heights.index, heights["petal"] / heights["sepal"])
    text = "Petals reach the long stamens (stage 12)"
    sheet.claim(text, "before the bud opens", f"{level:.0f} h", level < 0)
    why = "Our assumed petals lengthen too early. The drawing keeps them in the bud."
    sheet.claim("Petal over sepal when the bud opens", "enclosed", f"{over:.2f}", over <= 1, why)


def _flora(sheet: Sheet) -> None:
    """Ranges from Cronquist, Holmgren & Holmgren (2005), Intermountain Flora 2B, 404."""
    too_large = "We assumed too large a size."
    ranges = [
        ("Sepal length", "sepal", "length", 1.2, 1.7, too_large),
        ("Petal length", "petal", "length", 2, 4, too_large),
        ("Pedicel length", "pedicel", "length", 5, 15, ""),
        ("Silique length", "carpel", "length", 9, 17, ""),
        ("Silique width", "carpel", "width", 0.5, 0.7, too_large),
    ]
    for name, organ, dimension, low, high, miss in ranges:
        ours = size("m11", organ, dimension).max()
        text = f"{name} of wild plants, in a flora (mm)"
        sheet.claim(text, f"{low} to {high}", f"{ours:.1f}", low <= ours <= high, miss)


@OTHERS.entry(
    "Tests from outside the paper", "reconstructed", PREDICTION, at="a flora and Col-0 angles"
)
def outside(sheet: Sheet) -> None:
    heights = _heights()
    axes = sheet.picture(8, 4.6).subplots()
    for organ, color in zip(heights, (GREEN, ORANGE, BLUE, RED), strict=True):
        axes.plot(heights[organ], "--", color=color, label=str(organ))
    axes.axvline(0, color=GREY, ls=":")
    axes.set(xlabel="hours from the opening of the first flower", ylabel="height (mm)")
    axes.legend(loc="upper left")

    bud = size("m11", "bud", "length")
    interval = (opening("m15") - opening("m11")) / 4
    median = np.median(divergences(Arabidopsis(time=600), 24)[11:])
    sheet.within("Hours between buds", 12.6, round(interval, 1), 1.3)
    hours = round(opening("m11") - bud.index[0])
    why = "We assume 240 hours. Our paper follows only buds that can be seen."
    sheet.within("Hours from a bud's start to its opening", 318, hours, 32, why)
    why = "Our paper has buds 1 to 2 mm wide, and we assume them half as long again."
    sheet.within("Length of the bud before it opens (mm)", 1, round(bud.max(), 2), 0.25, why)
    _stages(sheet, heights)
    _flora(sheet)
    sheet.within(
        "Median divergence of flowers, measured on Col-0 (°)", COL0_MEDIAN, round(median, 1), 5
    )
    sheet.assumed = "all four curves, which the claims put to the test"
