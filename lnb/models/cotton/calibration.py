"""The fit that gave the cotton model its defaults, and a test of how firm it is.

`python -m lnb.models.cotton.calibration` runs the fit again, which takes some minutes.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lnb.geometry.mesh import Floats
from lnb.models.base import declarations
from lnb.models.cotton import crop
from lnb.models.cotton.model import Cotton
from lnb.models.cotton.treatments import TREATED_NODE, TREATMENTS, cuts_of
from lnb.models.parameters import Real

Misfit = Callable[[dict[str, Any]], float]

# Table 1, for the control, MS and MS + branch.
PAPER_LENGTHS, PAPER_NODES = np.array([110.2, 68.3, 32]), np.array([4, 2, 1])
REAL_LENGTHS, REAL_NODES = np.array([98.6, 47.6, 44.8]), np.array([3.2, 1.9, 1.0])
TOLERANCE = 0.1

REALS = {name: kind for name, kind in declarations(Cotton).items() if isinstance(kind, Real)}
# Where the search looks. Table 1's lengths leave the two internode parameters little room.
BOUNDS = {
    "shed_below": (0.1, 0.5),
    "photosynthesis": (0.0012, 0.0022),
    "branch_share": (0.6, 0.9),
    "site_income": (0.1, 0.18),
    "turnover": (0.005, 0.04),
    "branch_canopy": (60, 200),
    "branch_leaf_area": (70, 130),
    "leaf_taper": (0.4, 0.7),
    "internode_length": (33, 35),
    "internode_taper": (0.86, 0.9),
}
FITTED = list(BOUNDS)

# The counts of nodes must hold at these nodes, also with each of these parameters scaled so.
STRESSED_NODES = 8, 12, 16
STRESSES = ("site_income", 0.87), ("site_income", 1.15), ("plastochron", 0.9)
BRANCHED_BY = 105  # The day by which those branches have stopped.
MOST_TO_ROOTS, MOST_STORED = 0.35, 0.1  # Shares of the season's carbon.


def treated_branches(**changes: Any) -> pd.DataFrame:
    """The treated branch at the end of the season, under each treatment."""
    rows = [Cotton.preset(name, **changes).branch(TREATED_NODE) for name in TREATMENTS]
    return pd.DataFrame(rows, list(TREATMENTS))


def _errors(branches: pd.DataFrame) -> tuple[Floats, Floats]:
    """Nodes too many, and length too great as a share."""
    nodes, lengths = branches["nodes"].to_numpy(), branches["length_cm"].to_numpy()
    return nodes - PAPER_NODES, lengths / PAPER_LENGTHS - 1


def staged_counts(control: Cotton, name: str, nodes: Sequence[int]) -> list[int]:
    """The nodes of these branches, each treated the day after its own first leaf appears."""
    days = [(control.appears((node, 1)) or control.time) + 1 for node in nodes]
    cuts = [cut for node, day in zip(nodes, days, strict=True) for cut in cuts_of(name, node, day)]
    plant = control.with_changes(defoliation=cuts) if cuts else control
    return [plant.branch(node)["nodes"] for node in nodes]


def _wrong_under_stress(changes: dict[str, Any]) -> float:
    wrong = []
    for parameter, factor in STRESSES:
        value = factor * changes.get(parameter, REALS[parameter].default_value)
        control = Cotton(**changes | {parameter: value}, time=BRANCHED_BY)
        for name, wanted in zip(("control", "ms"), PAPER_NODES, strict=False):
            wrong += [abs(count - wanted) for count in staged_counts(control, name, STRESSED_NODES)]
    return float(np.mean(wrong))


def _misfit(changes: dict[str, Any]) -> float:
    """The error against Silva et al., and penalties that are 0 for a plant that meets the rest."""
    control = Cotton(**changes)
    nodes, lengths = _errors(treated_branches(**changes))
    fruiting, (fewest, most) = crop.fruiting(control), crop.SHED
    produced = control.variable("produced")
    # Each range is narrowed a little, so that the fit does not rest on its edge.
    beyond = [
        *(np.abs(lengths) - 0.8 * TOLERANCE),
        fewest + 0.04 - fruiting.shed,
        fruiting.shed - most + 0.04,
        crop.FIRST_POSITIONS + 0.03 - fruiting.first_positions,
        crop.fruiting(crop.with_sinks_reversed(control)).shed - fewest + 0.04,
        (control.variable("roots") / produced - MOST_TO_ROOTS) / 2,
        (control.variable("pool").sum() / produced - MOST_STORED) / 2,
    ]
    penalties = (
        np.array(beyond).clip(0).sum() + np.abs(nodes).sum() / 4 + _wrong_under_stress(changes)
    )
    return float(crop.mean_error(crop.relative_yields(control, crop.FITTED_SHARES)) + penalties)


def _by_name(misfit: Misfit, names: list[str], values: Floats) -> float:
    return misfit(dict(zip(names, values.tolist(), strict=True)))


def misfit(values: Floats) -> float:
    """For values of the FITTED parameters, in their order."""
    return _by_name(_misfit, list(FITTED), values)


def search(
    misfit: Misfit,
    bounds: Mapping[str, tuple[float, float]],
    generations: int,
    candidates: int,
    seed: int,
    workers: int,
) -> dict[str, float]:
    """From no starting point, with so many `candidates` for each parameter."""
    from scipy.optimize import differential_evolution  # Not for the explorer to wait for.

    best = differential_evolution(
        partial(_by_name, misfit, list(bounds)),
        list(bounds.values()),
        maxiter=generations,
        popsize=candidates,
        mutation=(0.4, 0.8),
        recombination=0.9,
        seed=seed,
        polish=False,
        updating="deferred",  # So that the result does not depend on the workers.
        workers=workers,
    )
    return {name: float(f"{value:.3g}") for name, value in zip(bounds, best.x, strict=True)}


def calibrate(generations: int = 30, seed: int = 1, workers: int = 1) -> dict[str, float]:
    """The default arguments give the defaults."""
    return search(_misfit, BOUNDS, generations, 4, seed, workers)


# A tenth more or less of these cannot reach the greenhouse plant, and so would test nothing.
IDLE = "branch_scale", "density", "warmest", "heat_limit", "carrying_days", "sharing"


def sensitivity(**changes: Any) -> pd.DataFrame:
    """Table 1 again, with each parameter in turn 10% lower and 10% higher.

    The cut stays on its day. `holds` asks for the lengths too, and `nodes_hold` does not.
    """
    rows = []
    for name, kind in REALS.items():
        for change in (-0.1, 0.1) if name not in IDLE else ():
            value = min(changes.get(name, kind.default_value) * (1 + change), kind.high)
            nodes, lengths = _errors(treated_branches(**changes | {name: value}))
            worst = float(lengths[np.abs(lengths).argmax()])
            row = {
                "parameter": name,
                "source": kind.source,
                "change": change,
                "nodes": " ".join(map(str, nodes + PAPER_NODES)),
                "length_error": worst,
                "holds": not nodes.any() and abs(worst) <= TOLERANCE,
                "nodes_hold": not nodes.any(),
            }
            rows.append(row)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    fitted = calibrate(workers=-1)
    print(fitted, treated_branches(**fitted), sep="\n")
