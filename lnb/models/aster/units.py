"""An Aster word as a table."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lnb.lsystem.machine.topology import Tree, tree
from lnb.lsystem.machine.word import Word
from lnb.models.layouts import Layout

UNIT = Layout("U", ("TYPE", "FORS", "LONG", "BULK", "A", "K"))
APEX, FIRST_INTERNODE = 1, 6
STATES = ["internode", "bud", "apex", "flower", "fruit"]

Columns = dict[str, NDArray[Any]]  # In these, a state is its place in STATES.


class Units:
    """The units of one word. Drawing needs only their `columns`, which cost less than a table."""

    def __init__(self, word: Word, flower: float, fruit: float) -> None:
        self.word, self._stages = word, (flower, fruit)

    @cached_property
    def tree(self) -> Tree:
        return tree(self.word, "U")

    @cached_property
    def columns(self) -> Columns:
        return _read(self.word, self.tree, *self._stages)

    def table(self) -> pd.DataFrame:
        state = pd.Categorical.from_codes(self.columns["state"], pd.Index(STATES))
        index = pd.Index(self.tree.positions, name="position")
        return pd.DataFrame({**self.columns, "state": state}, index=index)


def as_columns(table: pd.DataFrame) -> Columns:
    arrays = {str(name): column.to_numpy() for name, column in table.items()}
    return arrays | {"state": table["state"].cat.codes.to_numpy()}


def _read(word: Word, plant: Tree, flower: float, fruit: float) -> Columns:
    """`branch` is the first-order branch that a unit belongs to, counted from 1 at the base."""
    kind, fors, long, bulk, length, k = UNIT.rows(word, plant.positions).T
    apex = kind == APEX
    tests = [
        apex & (long.round(9) > fruit) & (long >= flower),
        apex & (long >= flower),
        apex,
        (kind == FIRST_INTERNODE) & (fors == -2),
    ]
    # The paper defines vigour for an apex; the rest of its branch is given the same.
    vigour = np.bincount(plant.branches, fors * k * apex, len(k))[plant.branches]
    return {
        "TYPE": kind.astype(int), "FORS": fors, "LONG": long, "BULK": bulk, "A": length, "K": k,
        "state": np.select(tests, [4, 3, 2, 1], 0),
        "order": plant.orders,
        "branch": np.cumsum(plant.starts_branch & (plant.orders == 1)) * (plant.orders > 0),
        "vigour": vigour,
    }  # fmt: skip


def branch_counts(units: Columns) -> tuple[int, ...]:
    firsts = (units["TYPE"] == FIRST_INTERNODE) & (units["state"] != STATES.index("bud"))
    return tuple(np.bincount(units["order"][firsts])[1:].tolist())


def first_order_branches(units: Columns) -> Columns:
    own = (units["order"] == 1) & (units["state"] != STATES.index("bud"))
    kind, long, k, branch = (units[name][own] for name in ("TYPE", "LONG", "K", "branch"))
    numbers, firsts, row = np.unique(branch, return_index=True, return_inverse=True)
    stem, stages = kind != APEX, np.full(len(numbers), np.nan)
    stages[row[~stem]] = long[~stem]
    return {
        "branch": numbers,
        "length": np.bincount(row, long * stem).astype(float),
        "internodes": np.bincount(row[stem], minlength=len(numbers)),
        "K": k[firsts],
        "stage": stages,
    }
