"""The fit that gave the preset "field", and the same fit with each season left out in turn.

`python -m lnb.models.cotton.field` runs all five again, which takes some minutes.
"""

import json
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lnb.models.cotton.calibration import search
from lnb.models.cotton.model import Cotton
from lnb.models.cotton.seasons import ALL, ASSUMED, SEASONS

BOUNDS = {
    "photosynthesis": (0.0012, 0.0022),
    "carrying_days": (35, 85),
    "site_income": (0.03, 0.08),
    "heat_limit": (28, 32),
    "warmest": (26.5, 30),
    "flowering": (140, 210),
    "leaf_area": (70, 115),
    "stem_cost": (0.05, 0.11),
}
# Main-stem nodes, with about the share of their first positions that real crops keep. These are
# from the data `brate` of the R package minque.
REAL_KEPT = {range(1, 7): 0.2, range(7, 12): 0.4, range(12, 81): 0.2}


def grown(season: str, fitted: Mapping[str, float], seed: int = 0) -> Cotton:
    values: dict[str, Any] = ASSUMED | SEASONS[season].settings | dict(fitted)
    return Cotton(**values, seed=seed)


def first_positions(plant: Cotton) -> pd.Series:
    """By main-stem node, whether the first fruit of its branch was kept."""
    first = plant.fruits.query("position == 1 and side == 0").set_index("node")
    return first["stage"] != "shed"


def _errors(name: str, plant: Cotton) -> list[float]:
    """Each error is roughly a share of the real value, times the weight that we give it."""
    season = SEASONS[name]
    crop = plant.crop

    days, real_bolls = np.transpose(season.bolls)
    our_bolls = crop["bolls"][days].to_numpy()
    boll_errors = (our_bolls - real_bolls) / real_bolls[-1]
    errors = list(boll_errors)
    errors.append(3 * boll_errors[-1])  # The final yield matters most.

    # Irrigation and nitrogen, which are not modelled, set the size of a desert crop.
    weight = 0.7 if season.humid else 0.1
    lai_ratio = crop["lai"].max() / season.lai
    stem_ratio = crop["stem"].iloc[-1] / season.stem
    errors.extend(weight * np.log([lai_ratio, stem_ratio]))

    for day, real_nodes in season.nodes:
        errors.append(0.3 * (crop["nodes"][day] / real_nodes - 1))

    kept = first_positions(plant)
    for nodes, real_share in REAL_KEPT.items():
        our_share = kept[kept.index.isin(nodes)].mean()
        errors.append(0.4 * (our_share - real_share))
    return errors


def misfit(left_out: str, fitted: dict[str, Any]) -> float:
    """The sum of the squared errors, over all the seasons but the one left out."""
    squares = []
    # Each season has its own seed, and none has the preset's, so the fit cannot rest on luck.
    for seed, name in enumerate(SEASONS, start=1):
        if name != left_out:
            errors = _errors(name, grown(name, fitted, seed))
            squares.append(np.nansum(np.square(errors)))
    return sum(squares)


def calibrate(left_out: str = ALL, generations: int = 10, workers: int = 1) -> dict[str, float]:
    of_the_rest = partial(misfit, left_out)
    return search(of_the_rest, BOUNDS, generations, candidates=3, seed=1, workers=workers)


if __name__ == "__main__":
    fits = {name: calibrate(name, workers=-1) for name in (ALL, *SEASONS)}
    Path(__file__).with_suffix(".json").write_text(json.dumps(fits, indent=2) + "\n")
