"""The model plant beside other people's measurements. Four of its sizes are fitted to them."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.arabidopsis.measuring import TIMETABLE, Measured, divergences, one_plant
from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Kind, Paper, Sheet, shown
from lnb.rendering.palette import BLUE, INK, RED

OTHERS = Paper("arabidopsis", "Smyth, Bowman & Meyerowitz (1990)")
# Of 71 angles on three Col-0 stems, in Fabrice Besnard's Phyllotaxis-sim-eval (the ROMI project).
COL0_MEDIAN = 140
COL0_QUARTILES = 122.5, 162.5
# Six short-day plants in Hoyer's raspi-and-leaf-scan-metadata. We take only the trend from them.
COL0_NARROWING = 3.0 / 2.0


def _judge_stages(sheet: Sheet, plant: Measured) -> None:
    """Smyth's stages are defined by which organ is the taller. Hours count from the opening."""
    organs = "sepal", "petal", "stamen", "anther"
    flower = plant.first_flower
    lengths = pd.DataFrame({organ: plant.size(flower, organ, "length") for organ in organs})
    from_opening = lengths.index - plant.opening(flower)
    heights = lengths.set_axis(from_opening).loc[-100:60]

    is_level = heights["petal"] >= heights["stamen"] + heights["anther"]
    first_level = heights.index[is_level].min()
    text = "Petals reach the long stamens (stage 12)"
    why = "Our assumed stamens are too long for petals of the fitted size."
    ours = "never" if np.isnan(first_level) else f"{first_level:+.0f} h"
    sheet.claim(text, "before the bud opens", ours, first_level < 0, why, PREDICTION)

    ratio = np.interp(0, heights.index, heights["petal"] / heights["sepal"])
    text = "Petal over sepal when the bud opens"
    why = "Our assumed petals lengthen too early. The drawing keeps them in the bud."
    sheet.claim(text, "enclosed", shown(ratio, ".2f"), ratio <= 1, why, PREDICTION)


def _beside(
    sheet: Sheet, axes: Axes, name: str, low: float, high: float, ours: float, kind: str = ""
) -> None:
    """An outside value or range, with ours below it. The name gives their unit."""
    is_fitted = kind == FIT
    row = {"measure": name, "real_low": low, "real_high": high, "ours": ours, "fitted": is_fitted}
    recorded = sheet.record("comparisons", pd.DataFrame([row]))
    low, high, ours = recorded[["real_low", "real_high", "ours"]].to_numpy()[0]

    label = "fitted" if is_fitted else "ours"
    marker = "D" if is_fitted else "o"
    color = RED if is_fitted else BLUE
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


def _hours_between_buds(plant: Measured) -> float:
    first = plant.opening(plant.first_flower)
    last = plant.opening(f"m{plant.flowers[-1]}")
    return (last - first) / (len(plant.flowers) - 1)


def _median_divergence(plant: Measured) -> float:
    """The median is taken over the first 13 flowers."""
    flowers = min(13, plant.plant.flowers)
    grown = plant.plant.at(plant.in_step_with(600, flowers))
    angles = divergences(grown, plant.leaves + flowers)
    return float(np.median(angles[plant.leaves :]))


def _narrowing(plant: Measured) -> float:
    """How many times as slender the rosette's last leaf is as its first."""

    def slenderness(metamer: str) -> float:
        length: float = plant.size(metamer, "leaf", "length").max()
        width: float = plant.size(metamer, "leaf", "width").max()
        return length / width

    return slenderness(f"m{plant.leaves - 3}") / slenderness("m2")


@OTHERS.entry(
    "Beside real plants",
    "reconstructed",
    RECOVERED,
    one_plant(("divergence", *TIMETABLE)),
    at="a flora and Col-0 plants",
)
def outside(sheet: Sheet) -> None:
    plant = Measured(sheet)
    bud = plant.size(plant.first_flower, "bud", "length")
    interval = _hours_between_buds(plant)
    median = _median_divergence(plant)
    narrowing = _narrowing(plant)
    hours = round(plant.opening(plant.first_flower) - bud.index[0])

    picture = sheet.picture(10.5, 7.4)
    panels = list(picture.subplots(5, 2, gridspec_kw={"hspace": 0.14}).flat)

    sheet.within("Hours between buds", 12.6, round(interval, 1), 1.3)
    why = "We assume 240 hours. Our paper follows only buds that can be seen."
    sheet.within("Hours from a bud's start to its opening", 318, hours, 32, why)
    why = "Our paper has buds 1 to 2 mm wide, and we assume them half as long again."
    sheet.within("Length of the bud before it opens (mm)", 1, round(bud.max(), 2), 0.25, why)
    _judge_stages(sheet, plant)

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
