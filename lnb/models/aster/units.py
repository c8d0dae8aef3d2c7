"""An Aster word as a table."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lnb.geometry.mesh import Ints
from lnb.lsystem.machine.topology import Tree, tree
from lnb.lsystem.machine.word import Word
from lnb.models.layouts import Layout

UNIT = Layout("U", ("TYPE", "FORS", "LONG", "BULK", "A", "K"))

# Values of TYPE. A first internode is still a bud while its FORS is DORMANT.
APEX = 1
FIRST_INTERNODE = 6
DORMANT = -2

STATES = ["internode", "bud", "apex", "flower", "fruit"]

Columns = dict[str, NDArray[Any]]  # In these, a state is its place in STATES.


class Units:
    """The units of one word. Drawing needs only their `columns`, which cost less than a table."""

    def __init__(self, word: Word, flower: float, fruit: float) -> None:
        self.word = word
        self._flower_threshold = flower
        self._fruit_threshold = fruit

    @cached_property
    def tree(self) -> Tree:
        return tree(self.word, "U")

    @cached_property
    def columns(self) -> Columns:
        plant = self.tree
        units: Columns = UNIT.read(self.word, plant.positions)
        return units | {
            "TYPE": units["TYPE"].astype(int),
            "state": _states(units, self._flower_threshold, self._fruit_threshold),
            "order": plant.orders,
            "branch": _branch_numbers(plant),
            "vigour": _vigour(units, plant),
        }

    def table(self) -> pd.DataFrame:
        state = pd.Categorical.from_codes(self.columns["state"], pd.Index(STATES))
        index = pd.Index(self.tree.positions, name="position")
        return pd.DataFrame({**self.columns, "state": state}, index=index)


def as_columns(table: pd.DataFrame) -> Columns:
    arrays = {str(name): column.to_numpy() for name, column in table.items()}
    return arrays | {"state": table["state"].cat.codes.to_numpy()}


def in_state(units: Columns, state: str) -> NDArray[np.bool_]:
    """Which of the units are in this one of STATES."""
    return np.asarray(units["state"] == STATES.index(state))


def _states(units: Columns, flower_threshold: float, fruit_threshold: float) -> Ints:
    stage = units["LONG"]
    is_bud = (units["TYPE"] == FIRST_INTERNODE) & (units["FORS"] == DORMANT)
    is_apex = units["TYPE"] == APEX
    has_flowered = is_apex & (stage >= flower_threshold)
    has_fruited = has_flowered & (stage.round(9) > fruit_threshold)

    states = np.full(len(stage), STATES.index("internode"))
    states[is_bud] = STATES.index("bud")
    states[is_apex] = STATES.index("apex")
    states[has_flowered] = STATES.index("flower")
    states[has_fruited] = STATES.index("fruit")
    return states


def _branch_numbers(plant: Tree) -> Ints:
    """The first-order branch of each unit, counted from 1 at the base. The main axis has 0."""
    starts_first_order = plant.starts_branch & (plant.orders == 1)
    return np.where(plant.orders > 0, np.cumsum(starts_first_order), 0)


def _vigour(units: Columns, plant: Tree) -> NDArray[Any]:
    """The paper defines vigour for an apex. The rest of its branch is given the same."""
    is_apex = units["TYPE"] == APEX
    of_apices = units["FORS"] * units["K"] * is_apex
    by_branch = np.bincount(plant.branches, weights=of_apices, minlength=len(is_apex))
    return by_branch[plant.branches]


def branch_counts(units: Columns) -> tuple[int, ...]:
    """How many buds have sprouted, from the first order up."""
    has_sprouted = (units["TYPE"] == FIRST_INTERNODE) & ~in_state(units, "bud")
    by_order = np.bincount(units["order"][has_sprouted])
    return tuple(by_order[1:].tolist())


def first_order_branches(units: Columns) -> Columns:
    """A row for each first-order branch, made from the units of its own axis."""
    own = (units["order"] == 1) & ~in_state(units, "bud")
    long = units["LONG"][own]
    is_apex = units["TYPE"][own] == APEX
    is_stem = ~is_apex
    numbers, firsts, rows = np.unique(units["branch"][own], return_index=True, return_inverse=True)

    stages = np.full(len(numbers), np.nan)
    stages[rows[is_apex]] = long[is_apex]
    return {
        "branch": numbers,
        "length": np.bincount(rows, weights=long * is_stem).astype(float),
        "internodes": np.bincount(rows[is_stem], minlength=len(numbers)),
        "K": units["K"][own][firsts],
        "stage": stages,
    }
