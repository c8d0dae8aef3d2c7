"""Tables read from a cotton word and its variables.

Rules saved by lnb 0.1.0 have no fruiting branches on their vegetative ones, and so no `side`.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.word import Word
from lnb.models.cotton.columns import CARBON
from lnb.models.layouts import Layout

NODES = 80  # The main stem has at most this many nodes.
SITES = 40  # A branch has at most this many.
LAYOUTS = {
    module: Layout(module, ("age", "or", "node", "size", "mass", "side"), optional=1)
    for module in "ILR"
}
PLACE = "node", "position", "side"
OTHER_ORGANS = {"A": "main apex", "C": "cotyledon", "P": "primordium"}
STAGES = ["square", "flower", "boll", "open boll", "shed"]
_SCALARS = "produced", "used", "lost", "roots", "height", "cutout"
_DEFINES = "FLOWER_LIFE", "BOLL_PERIOD"

Place = tuple[int, ...]  # A leaf: its main-stem node, its position, and its side if it has one.


class Organs(NamedTuple):
    """All the internodes, leaves or fruits of a word."""

    age: Floats
    origin: Ints
    node: Ints
    size: Floats
    side: Ints

    @property
    def places(self) -> Ints:
        """A row of main-stem node, position and side for each."""
        on_branch = self.origin > 0
        bearer = np.where(on_branch, self.origin, self.node)
        position = np.where(on_branch, self.node, 0)
        return np.column_stack([bearer, position, self.side])


def organs(word: Word, name: str) -> Organs:
    read = LAYOUTS[name].read(word)
    return Organs(
        age=read["age"],
        origin=read["or"].astype(int).clip(0, NODES),
        node=read["node"].astype(int),
        size=read["size"],
        side=read["side"].astype(int),
    )


def place_of(node: int, position: int, side: int = 0) -> Place:
    return (node, position, side) if side else (node, position)


def keys(places: Ints) -> Ints:
    """One number for each place, which sorts as the tables do."""
    node, position, side = places.T
    return np.asarray((node * 1000 + side) * 1000 + position)


def missing_from(program: Program, defines: Mapping[str, float]) -> list[str]:
    """The variables and constants that the results are read from, and these rules lack."""
    missing = [name for name in _SCALARS if name not in program.globals]
    missing += [f"#define {name} (a plain number)" for name in _DEFINES if name not in defines]
    for name, columns in (("pool", (2,)), ("monopodial", ())):
        _, shape = program.arrays.get(name, (0, (0,)))
        if shape[0] <= NODES or tuple(shape[1:]) != columns:
            missing.append(f"{name}{[NODES + 1, *columns]}")
    return missing


def require_readable(program: Program, defines: Mapping[str, float]) -> None:
    missing = missing_from(program, defines)
    if missing:
        raise ParameterError(
            f"rules: the results are read from {', '.join(missing)}, which must stay."
        )


def totals_of(variables: Mapping[str, Any]) -> list[float]:
    known = {"stored": variables["pool"].sum(), **variables}
    return [known[name] for name in CARBON]


def pools_of(variables: Mapping[str, Any], sides: int) -> Floats:
    """The pools of each main-stem node. A vegetative branch's includes those of its sides."""
    pools = variables["pool"][: NODES + 1].copy()
    for node in np.flatnonzero(variables.get("sides", ())):
        first = int(variables["sides"][node]) + 1
        pools[node] += variables["pool"][first : first + sides].sum(axis=0)
    return np.asarray(pools)


def crop_of(word: Word, boll_age: float) -> list[float]:
    """One plant's bolls in g, leaves in m², stems in g, and main-stem nodes."""
    stems = LAYOUTS["I"].read(word)
    leaves = LAYOUTS["L"].read(word)
    fruit = LAYOUTS["R"].read(word)
    return [
        fruit["size"][fruit["age"] >= boll_age].sum(),
        leaves["size"].sum() / 1e4,
        stems["mass"].sum(),
        stems["node"][stems["or"] == 0].max(initial=0),
    ]


def stage_of(age: Any, stage_ages: Floats) -> Any:
    return np.searchsorted(stage_ages, age, side="right")


def fruit_columns(word: Word, monopodial: Floats, stage_ages: Floats) -> dict[str, Any]:
    """Each internode of a fruiting branch ends in a site. One with no fruit has shed it."""
    stems = organs(word, "I")
    on_branch = stems.origin > 0
    is_fruiting = (monopodial[stems.origin] == 0) | (stems.side > 0)
    sites = stems.places[on_branch & is_fruiting]
    sites = sites[np.argsort(keys(sites))]

    fruit = organs(word, "R")
    _, rows, found = np.intersect1d(keys(sites), keys(fruit.places), return_indices=True)
    stages = np.full(len(sites), STAGES.index("shed"))
    stages[rows] = stage_of(fruit.age[found], stage_ages)
    masses = np.zeros(len(sites))
    masses[rows] = fruit.size[found]

    node, position, side = sites.T
    return {"node": node, "position": position, "stage": stages, "mass_g": masses, "side": side}


def branches(word: Word, monopodial: Floats, stage_ages: Floats) -> dict[str, Any]:
    """Length and nodes are of a branch's own axis. Its bolls include those on its sides."""
    stems = organs(word, "I")
    own = stems.side == 0
    fruit = organs(word, "R")
    is_boll = stage_of(fruit.age, stage_ages) >= STAGES.index("boll")

    def by_node(origins: Ints, weights: Floats | None = None) -> Any:
        return np.bincount(origins, weights, minlength=NODES + 1)

    internodes = by_node(stems.origin[own])
    nodes = np.flatnonzero(internodes[1:]) + 1  # Origin 0 is the main stem itself.
    return {
        "node": nodes,
        "kind": np.where(monopodial[nodes], "vegetative", "fruiting"),
        "length_cm": by_node(stems.origin[own], stems.size[own])[nodes],
        "nodes": internodes[nodes],
        "bolls": by_node(fruit.origin[is_boll])[nodes],
        "boll_mass_g": by_node(fruit.origin[is_boll], fruit.size[is_boll])[nodes],
    }


def organ_table(word: Word, stage_ages: Floats) -> pd.DataFrame:
    """The internodes, leaves and fruits, indexed by their positions in the word."""
    tables = []
    for name, organ, size in (
        ("I", "internode", "length_cm"),
        ("L", "leaf", "area_cm2"),
        ("R", "", "mass_g"),  # A fruit is named by its stage.
    ):
        some = organs(word, name)
        node, position, side = some.places.T
        columns = {
            "organ": organ or np.take(STAGES, stage_of(some.age, stage_ages)),
            "node": node,
            "position": position,
            "side": side,
            "age_degree_days": some.age,
            size: some.size,
        }
        tables.append(pd.DataFrame(columns, index=word.positions(name)))
    return pd.concat(tables).sort_index()


def branch_name(node: int, side: int) -> str:
    return f"side branch {side} of branch {node}" if side else f"branch {node}"
