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
from lnb.models.cotton.cuts import Cut
from lnb.models.cotton.model import Cotton
from lnb.models.cotton.treatments import TREATED_NODE, TREATMENTS, cuts_of
from lnb.models.parameters import Real

Misfit = Callable[[dict[str, Any]], float]

# Table 1, for the control, MS and MS + branch.
PAPER_LENGTHS = np.array([110.2, 68.3, 32])
PAPER_NODES = np.array([4, 2, 1])
REAL_LENGTHS = np.array([98.6, 47.6, 44.8])
REAL_NODES = np.array([3.2, 1.9, 1.0])
TOLERANCE = 0.1  # The share by which a length may differ from the paper's.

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

# The branches at these nodes must have the paper's counts, even with a parameter scaled as below.
STRESSED_NODES = 8, 12, 16
STRESSES = ("site_income", 0.87), ("site_income", 1.15), ("plastochron", 0.9)
BRANCHED_BY = 105  # The day by which those branches have stopped.

# These are shares of the season's carbon.
MOST_TO_ROOTS = 0.35
MOST_STORED = 0.1


def treated_branches(**changes: Any) -> pd.DataFrame:
    """The treated branch at the end of the season, under each treatment."""
    rows = [Cotton.preset(name, **changes).branch(TREATED_NODE) for name in TREATMENTS]
    return pd.DataFrame(rows, index=list(TREATMENTS))


def _errors(branches: pd.DataFrame) -> tuple[Floats, Floats]:
    """How far each branch exceeds the paper's: in nodes, and in length as a share."""
    extra_nodes = branches["nodes"].to_numpy() - PAPER_NODES
    extra_length = branches["length_cm"].to_numpy() / PAPER_LENGTHS - 1
    return extra_nodes, extra_length


def staged_counts(control: Cotton, name: str, nodes: Sequence[int]) -> list[int]:
    """The nodes of these branches, each treated the day after its own first leaf appears."""
    cuts: list[Cut] = []
    for node in nodes:
        appears = control.appears((node, 1)) or control.time
        cuts += cuts_of(name, node, day=appears + 1)
    plant = control.with_changes(defoliation=cuts) if cuts else control
    return [plant.branch(node)["nodes"] for node in nodes]


def _wrong_under_stress(changes: dict[str, Any]) -> float:
    """The mean error in a branch's count of nodes, over all the STRESSES."""
    errors = []
    for parameter, factor in STRESSES:
        usual = changes.get(parameter, REALS[parameter].default_value)
        stressed = changes | {parameter: factor * usual}
        control = Cotton(**stressed, time=BRANCHED_BY)
        for treatment, wanted in zip(("control", "ms"), PAPER_NODES, strict=False):
            counts = staged_counts(control, treatment, STRESSED_NODES)
            errors += [abs(count - wanted) for count in counts]
    return float(np.mean(errors))


def _out_of_range(control: Cotton, extra_length: Floats) -> float:
    """How far the plant's measures lie outside the ranges that we accept, in all."""
    fruiting = crop.fruiting(control)
    reversed_fruiting = crop.fruiting(crop.with_sinks_reversed(control))
    least_shed, most_shed = crop.SHED
    produced = control.variable("produced")
    to_roots = control.variable("roots") / produced
    stored = control.variable("pool").sum() / produced

    # Each range is narrowed a little, so that the fit does not rest on its edge.
    beyond = [
        *(np.abs(extra_length) - 0.8 * TOLERANCE),
        least_shed + 0.04 - fruiting.shed,
        fruiting.shed - most_shed + 0.04,
        crop.FIRST_POSITIONS + 0.03 - fruiting.first_positions,
        reversed_fruiting.shed - least_shed + 0.04,
        (to_roots - MOST_TO_ROOTS) / 2,
        (stored - MOST_STORED) / 2,
    ]
    return float(np.array(beyond).clip(0).sum())


def _misfit(changes: dict[str, Any]) -> float:
    """The error against Silva et al., plus a penalty for each other target that is missed."""
    control = Cotton(**changes)
    extra_nodes, extra_length = _errors(treated_branches(**changes))

    penalties = _out_of_range(control, extra_length)
    penalties += np.abs(extra_nodes).sum() / 4
    penalties += _wrong_under_stress(changes)

    yields = crop.relative_yields(control, crop.FITTED_SHARES)
    return float(crop.mean_error(yields) + penalties)


def _by_name(misfit: Misfit, names: list[str], values: Floats) -> float:
    return misfit(dict(zip(names, values.tolist(), strict=True)))


def misfit(values: Floats) -> float:
    """The misfit at these values of the FITTED parameters, given in their order."""
    return _by_name(_misfit, list(FITTED), values)


def search(
    misfit: Misfit,
    bounds: Mapping[str, tuple[float, float]],
    generations: int,
    candidates: int,
    seed: int,
    workers: int,
) -> dict[str, float]:
    """The best values within the bounds, evolved from so many `candidates` for each parameter."""
    # SciPy is slow to import, and the explorer should not wait for it.
    from scipy.optimize import differential_evolution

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
    """Run the fit. With the default arguments, it finds the model's default parameters."""
    return search(_misfit, BOUNDS, generations, candidates=4, seed=seed, workers=workers)


# Changing these by a tenth does not affect the greenhouse plant, and so would test nothing.
IDLE = "branch_scale", "density", "warmest", "heat_limit", "carrying_days", "sharing"


def sensitivity(**changes: Any) -> pd.DataFrame:
    """Table 1 again, with each parameter in turn 10% lower and 10% higher.

    The cut stays on its day. `holds` asks for the lengths too, and `nodes_hold` does not.
    """
    rows = []
    for name, kind in REALS.items():
        if name in IDLE:
            continue
        usual = changes.get(name, kind.default_value)
        for change in (-0.1, 0.1):
            changed = changes | {name: min(usual * (1 + change), kind.high)}
            extra_nodes, extra_length = _errors(treated_branches(**changed))
            worst = float(extra_length[np.abs(extra_length).argmax()])
            nodes_hold = not extra_nodes.any()
            row = {
                "parameter": name,
                "source": kind.source,
                "change": change,
                "nodes": " ".join(map(str, extra_nodes + PAPER_NODES)),
                "length_error": worst,
                "holds": nodes_hold and abs(worst) <= TOLERANCE,
                "nodes_hold": nodes_hold,
            }
            rows.append(row)
    return pd.DataFrame(rows)


if __name__ == "__main__":
    fitted = calibrate(workers=-1)
    print(fitted, treated_branches(**fitted), sep="\n")
