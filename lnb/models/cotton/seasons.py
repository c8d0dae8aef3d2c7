"""Four real seasons, and the parameters that were fitted to them.

The measurements are from the cotton experiments in the DSSAT model's data. Days count from
emergence, whose date is our estimate. `python -m lnb.models.cotton.field` writes field.json.
"""

import json
from typing import Any, NamedTuple

from lnb.models.derived import shipped


class Season(NamedTuple):
    by: str
    humid: bool
    density: float
    lai: float  # at its peak
    stem: float  # g/m², at the end
    ten_day_means: list[float]
    bolls: list[tuple[int, float]]  # a day, and g/m²
    nodes: list[tuple[int, float]]

    @property
    def settings(self) -> dict[str, Any]:
        """The parameters that grow this season, up to the last day on which bolls were weighed."""
        days, _ = self.bolls[-1]
        weather = tuple(self.ten_day_means[day // 10] for day in range(days))
        return {"weather": weather, "density": self.density, "time": days}


SEASONS: dict[str, Season] = {
    name: Season(**values)
    for name, values in json.loads(shipped(__package__, "seasons.json")).items()
}
# Each fit is named for the season that it left out. The fit to all four left out "none".
FITS: dict[str, dict[str, float]] = json.loads(shipped(__package__, "field.json"))
ALL = "none"
ASSUMED = {
    "first_fruiting_node": 5,
    "plastochron": 35,
    "cutout_load": 12,
    "sharing": 0.5,
    "turnover": 0.05,
    "shed_below": 0,
    "branch_share": 0.65,
    "branch_canopy": 500,
    "branch_leaf_area": 45,
    "leaf_taper": 0.6,
    "internode_length": 10,
    "internode_cost": 0.03,
    "branch_scale": 1,
}


def season_of(weather: tuple[float, ...]) -> str:
    """The name of the real season that has this weather, if one does."""
    for name, season in SEASONS.items():
        if season.settings["weather"] == weather:
            return name
    return ""
