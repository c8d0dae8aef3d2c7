"""How far the inhibitor reaches, in cells, by the paper's formulas."""

from collections.abc import Mapping
from math import exp, inf, log, sqrt
from typing import Any

Values = Mapping[str, Any]

# These are the two constants of formula 14.
CELL_RADIUS = 0.6
FACTOR = 1.35


def inhibitory_radius(values: Values) -> float:
    """Formula 14: the distance between leaves that D, λ, L and T lead to."""
    decay = values["decay"]
    level = values["leaf_level"]
    if not decay:
        return inf
    reach = max(0.0, 1 + log(level) - log(values["threshold"])) if level else 0.0
    return CELL_RADIUS + FACTOR * sqrt(values["diffusion"]) / sqrt(decay) * reach


def level_ratio(radius: float, decay: float, diffusion: float) -> float:
    """Formula 14 solved for L/T."""
    return exp((radius - CELL_RADIUS) / (FACTOR * sqrt(diffusion / decay)) - 1)


def apex_reach(values: Values) -> float:
    """Formula 11: the rows below the apex that it keeps above the threshold."""
    if values["apex_level"] <= values["threshold"]:
        return 0.0
    if not values["decay"]:
        return inf
    length = sqrt(2 * values["diffusion"]) / sqrt(values["decay"])
    return length * log(values["apex_level"] / values["threshold"])
