"""The model plant, measured as the paper measures real ones."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import nan
from typing import Any

import numpy as np
import pandas as pd

from lnb.analysis.curves import CURVES, fit_curve, fit_power
from lnb.errors import LnbError
from lnb.figures.ledger import Paper, Sheet
from lnb.figures.runs import Runs
from lnb.models.arabidopsis import Arabidopsis
from lnb.support.pausing import may_pause

PAPER = Paper("arabidopsis", "Mündermann et al. (2005)")
TIMETABLE = "leaf_number", "plastochron", "flower_plastochron"
MATURE, INTERVAL = 900, 4.0  # Hours, for the paper's plant, and between its measurements.
NO_PART_IN_SIZES = "time", "divergence", "angles"
FLOWERS_MEASURED = 5
Organs = dict[tuple[str, str], pd.DataFrame]


def one_plant(settings: Sequence[str] = TIMETABLE) -> Runs:
    """For a figure that follows it through its whole life."""
    return Runs(lambda: {"plant": Arabidopsis()}, settings, fixed=("time",))


@lru_cache(maxsize=4)
def _notebook(settings: tuple[Any, ...]) -> tuple[list[pd.DataFrame], Organs]:
    """The measurements so far, and once they are complete, the same by organ."""
    return [], {}


class Measured:
    """A figure's plant, with each organ's size through its life. An organ it lacks has no sizes."""

    def __init__(self, sheet: Sheet) -> None:
        (self.plant,) = sheet.runs
        self.leaves: int = self.plant.leaf_number
        self.flowers = range(self.leaves, self.leaves + FLOWERS_MEASURED)
        self.first_flower = f"m{self.leaves}"
        sheet.runs.require(self.plant.flowers >= FLOWERS_MEASURED, "at least five flowers")

        usual = Arabidopsis()
        self.delay = self.plant.plan.OPENING - usual.plan.OPENING  # Of the first flower, in hours.
        self._slowness = max(0, self.plant.flower_plastochron - usual.flower_plastochron)
        self.mature = self.in_step_with(MATURE, self.plant.flowers)
        self._organs = self._measure()

    def in_step_with(self, hour: float, flowers: int = FLOWERS_MEASURED) -> float:
        """When its first flowers are as far on as the paper's plant's are at this hour."""
        return float(hour + self.delay + flowers * self._slowness)

    def _measure(self) -> Organs:
        settings = self.plant.parameters | dict.fromkeys(NO_PART_IN_SIZES)
        done, organs = _notebook(tuple(settings.items()))
        hours = np.arange(0, max(MATURE, self.mature) + 1, INTERVAL)
        batches = np.array_split(hours, 10)
        for batch in batches[len(done) :]:
            done.append(self.plant.measure(batch))
            may_pause("measurement", len(done), len(batches))
        if not organs:
            table = pd.concat(done).set_index("time").rename_axis("time_h")
            for (metamer, organ), part in table.groupby(["metamer", "organ"]):
                organs[str(metamer), str(organ)] = part[["length_mm", "width_mm"]]
        return organs

    def size(self, metamer: str, organ: str, dimension: str, least: float = 0) -> pd.Series:
        """By hour, from when it is large enough to measure."""
        if (metamer, organ) not in self._organs:
            return pd.Series(dtype=float)
        series = self._organs[metamer, organ][f"{dimension}_mm"]
        return series[series > least]

    def slope(self, metamer: str, organ: str) -> float:
        """Of log width on log length."""
        lengths = self.size(metamer, organ, "length", 0.05)
        widths = self.size(metamer, organ, "width").reindex(lengths.index)
        with suppress(LnbError):
            return fit_power(lengths.to_numpy(), widths.to_numpy())["slope"]
        return nan

    def opening(self, metamer: str) -> float:
        """When the bud stops widening, found where its exponential phase meets its last width."""
        bud = self.size(metamer, "bud", "width")
        early = fitted(bud[(bud > 0.7 * bud.max()) & (bud < bud.max())], "exponential")
        return float(early["t_1"] + np.log(bud.max()) / early["k"])

    def leaves_of(self, branch: int) -> list[str]:
        names = (metamer for metamer, organ in self._organs if organ == "leaf")
        return [name for name in names if name.startswith(f"m{branch}-")]

    @property
    def laterals(self) -> list[int]:
        """The metamers whose branches bear leaves."""
        return [branch for branch in range(self.leaves) if self.leaves_of(branch)]


def fitted(series: pd.Series, curve: str = "boltzmann") -> dict[str, float]:
    """If the curve cannot be fitted, each parameter is NaN, and a claim about it fails."""
    with suppress(LnbError):
        return fit_curve(CURVES[curve], series.index.to_numpy(float), series.to_numpy())
    return defaultdict(lambda: nan)


def reaching(series: pd.Series, value: float) -> float:
    """The hour at which it has this size."""
    if series.empty:
        return nan
    rising = series[series.diff().fillna(1) > 0]
    return float(np.interp(np.log(value), np.log(rising), rising.index))
