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
MATURE = 900  # The paper's plant is fully grown at this hour.
INTERVAL = 4.0  # The hours between two measurements.
BATCHES = 10  # An explorer can pause the measuring after each batch.
NO_PART_IN_SIZES = "time", "divergence", "angles"
FLOWERS_MEASURED = 5
Organs = dict[tuple[str, str], pd.DataFrame]  # The sizes by hour, for each metamer and organ.


def one_plant(settings: Sequence[str] = TIMETABLE) -> Runs:
    """The run for a figure that follows the plant through its whole life."""
    return Runs(lambda: {"plant": Arabidopsis()}, settings, fixed=("time",))


@lru_cache(maxsize=4)
def _notebook(settings: tuple[Any, ...]) -> tuple[list[pd.DataFrame], Organs]:
    """Keep the batches measured so far and, once all are done, the same sizes by organ."""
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
        # The first flower opens so many hours later than on the paper's plant.
        self.delay = self.plant.plan.OPENING - usual.plan.OPENING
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
        batches = np.array_split(hours, BATCHES)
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
        lengths = self.size(metamer, organ, "length", least=0.05)
        widths = self.size(metamer, organ, "width").reindex(lengths.index)
        with suppress(LnbError):
            return fit_power(lengths.to_numpy(), widths.to_numpy())["slope"]
        return nan

    def opening(self, metamer: str) -> float:
        """When the bud stops widening, found where its exponential phase meets its last width."""
        bud = self.size(metamer, "bud", "width")
        last_width = bud.max()
        is_widening = (bud > 0.7 * last_width) & (bud < last_width)
        early = fitted(bud[is_widening], "exponential")
        return float(early["t_1"] + np.log(last_width) / early["k"])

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
    gains = series.diff().fillna(1)
    rising = series[gains > 0]
    return float(np.interp(np.log(value), np.log(rising), rising.index))


def divergences(plant: Arabidopsis, count: int) -> np.ndarray:
    """Read off the mesh the angle about the stem between each leaf or flower and the next."""
    mesh = plant.appearance.mesh()
    organs = plant.organs_by_module
    bearings = []
    for number in range(count):
        modules = organs.query(f"metamer == 'm{number}' and organ in ('leaf', 'pedicel')").index
        faces = mesh.faces[np.isin(mesh.owners, modules)]
        x, _, z = mesh.vertices[np.unique(faces)].mean(axis=0)
        bearings.append(np.degrees(np.arctan2(x, z)))
    turns = (np.diff(bearings) + 180) % 360 - 180
    return np.asarray(np.abs(turns))
