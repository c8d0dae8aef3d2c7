"""The paper's treatments, and the leaves that a plant's parameters name for cutting."""

from collections.abc import Mapping
from typing import Any

from lnb.models.cotton.cuts import Cut

TREATED_NODE = 10
CUT_DAY = 52

# The leaves that each treatment takes: 0 is the main-stem leaf, and 1 the branch's first.
TREATMENTS = {"control": (), "ms": (0,), "ms+branch": (0, 1)}
TREATMENT_NAMES = ["control", "MS", "MS + branch"]

# The parameters that can cut a leaf, at the values with which they cut none.
UNCUT: Mapping[str, Any] = {"defoliation": (), "treatment": "control", "leaf_area_removed": 0}


def cuts_of(treatment: str, node: int = TREATED_NODE, day: int = CUT_DAY) -> tuple[Cut, ...]:
    return tuple((day, node, position) for position in TREATMENTS[treatment])


def named_cuts(values: Mapping[str, Any]) -> tuple[Cut, ...]:
    """The cuts of `defoliation` and `treatment`, which are known without growing the plant."""
    listed: tuple[Cut, ...] = values["defoliation"]
    treated = cuts_of(values["treatment"], values["treated_node"], values["cut_day"])
    return listed + tuple(cut for cut in treated if cut not in listed)


def as_a_treatment(values: Mapping[str, Any]) -> dict[str, Any]:
    """The changes that replace the list of cuts by a `treatment`, if one makes the same cuts."""
    listed = values["defoliation"]
    if not listed or values["treatment"] != "control":
        return {}
    day = listed[0][0]
    if values["leaf_area_removed"] and day != values["cut_day"]:
        return {}
    for name in TREATMENTS:
        if listed == cuts_of(name, values["treated_node"], day):
            return {"defoliation": (), "treatment": name, "cut_day": day}
    return {}
