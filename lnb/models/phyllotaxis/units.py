"""From cells and steps to metres and seconds (formulas 7, 8 and 10)."""

from collections.abc import Callable
from math import inf, nan, pi
from numbers import Real

import pandas as pd

from lnb.errors import LnbError
from lnb.models.phyllotaxis.pattern import Pattern

DAY = 86_400


def physical(
    value_of: Callable[[str], float], pattern: Pattern, cell: float, step: float
) -> pd.DataFrame:
    for name, value in (("cell_size", cell), ("step_duration", step)):
        if not (isinstance(value, Real) and 0 < value < inf):
            raise LnbError(f"{name} must be a number above 0; got {value!r}.")
    row_time = value_of("growth_interval") * step
    rows = {
        "diffusion constant": (2 * value_of("diffusion") * cell**2 / step, "m²/s"),
        "decay constant": (value_of("decay") / step, "1/s"),
        "growth rate": (cell / row_time, "m/s"),
        "apex radius": (value_of("width") * cell / (2 * pi), "m"),
        "inhibitory radius": ((pattern.radius or nan) * cell, "m"),
        "plastochron": ((pattern.rise or nan) * row_time / DAY, "days"),
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["value", "unit"])
