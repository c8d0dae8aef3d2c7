"""The model plant beside other people's measurements. Four of its sizes are fitted to them."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.arabidopsis.curves import divergences
from lnb.figures.arabidopsis.measuring import TIMETABLE, Measured, one_plant
from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Kind, Paper, Sheet, shown
from lnb.rendering.palette import BLUE, INK, RED

OTHERS = Paper("arabidopsis", "Smyth, Bowman & Meyerowitz (1990)")
# Of 71 angles on three Col-0 stems, in Fabrice Besnard's Phyllotaxis-sim-eval (the ROMI project).
COL0_MEDIAN, COL0_QUARTILES = 140, (122.5, 162.5)
# Six short-day plants in Hoyer's raspi-and-leaf-scan-metadata. We take only the trend from them.
COL0_NARROWING = 3.0 / 2.0


def _stages(sheet: Sheet, plant: Measured) -> None:
    """Smyth's stages are defined by which organ is the taller. Hours count from the opening."""
    organs = "sepal", "petal", "stamen", "anther"
    flower = plant.first_flower
    lengths = pd.DataFrame({organ: plant.size(flower, organ, "length") for organ in organs})
    heights = lengths.set_axis(lengths.index - plant.opening(flower)).loc[-100:60]
    level = heights.index[heights["petal"] >= heights["stamen"] + heights["anther"]].min()
    over = np.interp(0, heights.index, heights["petal"] / heights["sepal"])
    text = "Petals reach the long stamens (stage 12)"
    why = "Our assumed stamens are too long for petals of the fitted size."
    ours = "never" if np.isnan(level) else f"{level:+.0f} h"
    sheet.claim(text, "before the bud opens", ours, level < 0, why, PREDICTION)
    why = "Our assumed petals lengthen too early. The drawing keeps them in the bud."
    text = "Petal over sepal when the bud opens"
    sheet.claim(text, "enclosed", shown(over, ".2f"), over <= 1, why, PREDICTION)


def _beside(
    sheet: Sheet, axes: Axes, name: str, low: float, high: float, ours: float, kind: str = ""
) -> None:
    """An outside value or range, with ours below it. The name gives their unit."""
    row = {"measure": name, "real_low": low, "real_high": high, "ours": ours, "fitted": kind == FIT}
    recorded = sheet.record("comparisons", pd.DataFrame([row]))
    low, high, ours = recorded[["real_low", "real_high", "ours"]].to_numpy()[0]
    label, marker, color = ("fitted", "D", RED) if kind == FIT else ("ours", "o", BLUE)
    axes.plot([low, high], [1, 1], "|-", color=INK, lw=5, ms=12, mew=3, solid_capstyle="butt")
    axes.plot(ours, 0, marker, color=color, ms=9)
    axes.set(title=name, xlim=(0, 1.15 * max(high, ours)), ylim=(-0.7, 1.7))
    axes.locator_params(nbins=5)
    axes.set_yticks([0, 1], [label, "real"])


def _flora(sheet: Sheet, plant: Measured, panels: list[Axes]) -> None:
    """Ranges from Cronquist, Holmgren & Holmgren (2005), Intermountain Flora 2B, 404."""
    ranges: list[tuple[str, str, str, float, float, Kind]] = [
        ("Pedicel", "pedicel", "length", 5, 15, RECOVERED),
        ("Silique", "carpel", "length", 9, 17, RECOVERED),
        ("Silique", "carpel", "width", 0.5, 0.7, FIT),
        ("Sepal", "sepal", "length", 1.2, 1.7, FIT),
        ("Petal", "petal", "length", 2, 4, FIT),
    ]
    for axes, (name, organ, dimension, low, high, kind) in zip(panels, ranges, strict=True):
        ours = plant.size(plant.first_flower, organ, dimension).max()
        text = f"{name} {dimension} of wild plants, in a flora (mm)"
        sheet.claim(text, f"{low} to {high}", f"{ours:.1f}", low <= ours <= high, kind=kind)
        _beside(sheet, axes, f"{name} {dimension} (mm), flora", low, high, ours, kind)


@OTHERS.entry(
    "Beside real plants",
    "reconstructed",
    RECOVERED,
    one_plant(("divergence", *TIMETABLE)),
    at="a flora and Col-0 plants",
)
def outside(sheet: Sheet) -> None:
    plant = Measured(sheet)
    panels = list(sheet.picture(10.5, 7.4).subplots(5, 2, gridspec_kw={"hspace": 0.14}).flat)
    bud = plant.size(plant.first_flower, "bud", "length")
    opens = plant.opening(plant.first_flower)
    interval = (plant.opening(f"m{plant.flowers[-1]}") - opens) / (len(plant.flowers) - 1)
    flowers = min(13, plant.plant.flowers)
    grown = plant.plant.at(plant.in_step_with(600, flowers))
    median = float(np.median(divergences(grown, plant.leaves + flowers)[plant.leaves :]))
    first, last = (
        plant.size(leaf, "leaf", "length").max() / plant.size(leaf, "leaf", "width").max()
        for leaf in ("m2", f"m{plant.leaves - 3}")
    )
    narrowing = last / first

    sheet.within("Hours between buds", 12.6, round(interval, 1), 1.3)
    hours = round(opens - bud.index[0])
    why = "We assume 240 hours. Our paper follows only buds that can be seen."
    sheet.within("Hours from a bud's start to its opening", 318, hours, 32, why)
    why = "Our paper has buds 1 to 2 mm wide, and we assume them half as long again."
    sheet.within("Length of the bud before it opens (mm)", 1, round(bud.max(), 2), 0.25, why)
    _stages(sheet, plant)
    _flora(sheet, plant, panels[4:9])
    sheet.within("Median divergence of Col-0's flowers (°)", COL0_MEDIAN, round(median, 1), 5)
    text = "Length over width, of the last rosette leaf against the first"
    sheet.within(text, COL0_NARROWING, round(narrowing, 2), 0.15, kind=FIT)
    _beside(sheet, panels[0], "Hours between buds, Smyth", 12.6, 12.6, interval)
    _beside(sheet, panels[1], "Hours until a bud opens, Smyth", 318, 318, hours)
    _beside(sheet, panels[2], "Bud length (mm), Smyth", 1, 1, bud.max())
    _beside(sheet, panels[3], "Divergence (°), Col-0's quartiles", *COL0_QUARTILES, median)
    name = "Leaf length over width, last ÷ first, Col-0"
    _beside(sheet, panels[9], name, COL0_NARROWING, COL0_NARROWING, narrowing, FIT)
    stated = sheet.worded(", which the paper states", "")
    sheet.assumed = f"each blue dot but the interval and the angle{stated}"
