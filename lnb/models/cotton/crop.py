"""The model as a crop: its fruiting, and its yield after defoliation beside that of real plants."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd

from lnb.models.cotton.model import Cotton

# Silva et al. (2012), from the `silva.cotton` data of the R package agridat: the means of five pots
# over those of the 25 control pots. The days are our reading of their stages.
STAGE_NAMES = {
    25: "vegetative",
    40: "first square",
    60: "first flower",
    85: "bolls filling",
    111: "bolls opening",
}
MEASURES: dict[str, Callable[[Cotton], float]] = {
    "boll mass": lambda plant: plant.harvest,
    "bolls": lambda plant: plant.branches["bolls"].sum(),
    "nodes": lambda plant: float(plant.variable("height")),
}
SHARES = [0.25, 0.5, 0.75, 1.0]
REAL = pd.DataFrame(
    [  # Four shares of the leaf area cut, for each measure in turn.
        [1.04, 0.95, 0.95, 0.68, 1.10, 0.95, 0.88, 0.68, 1.01, 1.01, 1.02, 1.10],
        [0.94, 0.97, 0.87, 0.76, 1.04, 0.97, 0.97, 0.79, 1.08, 1.08, 1.14, 1.16],
        [0.69, 0.68, 0.66, 0.44, 0.64, 0.64, 0.66, 0.51, 1.16, 1.17, 1.13, 1.19],
        [0.87, 0.94, 0.72, 0.22, 0.77, 0.97, 0.68, 0.33, 1.05, 1.03, 1.10, 1.24],
        [1.02, 0.93, 0.93, 0.83, 1.10, 0.90, 0.97, 0.99, 0.98, 1.02, 1.01, 1.08],
    ],
    index=pd.Index(STAGE_NAMES, name="day"),
    columns=pd.MultiIndex.from_product([list(MEASURES), SHARES], names=["measure", "share"]),
)
STANDARD_ERRORS = {"boll mass": 0.052, "bolls": 0.061, "nodes": 0.037}  # Pooled over treatments.
REAL_SIZES = {"bolls": 4.5, "nodes": 13.9}  # Of a control plant.

# A model should beat two guesses. One copies the masses that we fit, and gives those of the 50% cut
# for every partial cut. The other is that a cut changes nothing.
COPIED = pd.DataFrame({cut: REAL["boll mass", 1.0 if cut == 1 else 0.5] for cut in SHARES})
UNCHANGED = pd.DataFrame(1.0, COPIED.index, COPIED.columns)

FITTED_SHARES = [0.5, 1.0]
HELD_OUT_SHARES = [0.25, 0.75]
SINKS = "BOLLS", "SQUARES", "FLOWERS", "LEAVES", "INTERNODES"

# These are usual in the field.
SHED = 0.4, 0.75  # The least and the greatest share of the sites that shed their fruit.
FIRST_POSITIONS = 0.55  # The least share of the boll mass that first positions bear.


class Fruiting(NamedTuple):
    shed: float  # the share of all sites
    outer: float  # the share of those shed that were beyond the first position
    first_positions: float  # their share of the boll mass


def fruiting(plant: Cotton) -> Fruiting:
    fruits = plant.fruits
    is_shed = (fruits["stage"] == "shed").to_numpy()
    is_first = fruits["position"].to_numpy() == 1
    mass = fruits["mass_g"].to_numpy()
    return Fruiting(
        shed=is_shed.sum() / max(len(fruits), 1),
        outer=(is_shed & ~is_first).sum() / max(is_shed.sum(), 1),
        first_positions=mass[is_first].sum() / max(mass.sum(), 1e-9),
    )


def first_sink(plant: Cotton) -> str:
    """The kind of organ that a pool serves first."""
    ranks = plant.constants
    first = min(SINKS, key=lambda sink: ranks.get(sink, len(SINKS)))
    return first.lower()


def with_sinks_reversed(plant: Cotton) -> Cotton:
    """A twin in which internodes are served first, and bolls last."""
    ranks = plant.constants
    last = len(SINKS) - 1
    reversed_ranks = {sink: last - ranks[sink] for sink in SINKS if sink in ranks}
    return plant.with_changes(**reversed_ranks)


def relative_yields(
    control: Cotton, shares: Sequence[float], measure: str = "boll mass"
) -> pd.DataFrame:
    """A measure over the control's, after each share of the leaf area is cut at each stage."""

    def after(share: float, day: int) -> float:
        cuts = control.spread_cuts(share, day)
        return MEASURES[measure](control.with_changes(defoliation=cuts))

    yields = [[after(share, day) for share in shares] for day in STAGE_NAMES]
    table = pd.DataFrame(yields, index=REAL.index, columns=pd.Index(shares, name="share"))
    return table / max(MEASURES[measure](control), 1e-9)


def mean_error(ours: pd.DataFrame, measure: str = "boll mass") -> float:
    errors = ours - REAL[measure][ours.columns]
    return float(errors.abs().to_numpy().mean())
