"""The van Iterson diagram as a line, for figures and explorers alike."""

from functools import cache

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.models.meristem import Meristem
from lnb.models.phyllotaxis import lattice
from lnb.models.phyllotaxis.pattern import Pattern


@cache
def branch_path(opposed_only: bool = False, largest: int = 13) -> Floats:
    """The van Iterson diagram as (divergence, diameter), with NaN between branches."""
    table = lattice.van_iterson(largest)
    table = table[table["opposed"]] if opposed_only else table
    points = table[["divergence", "diameter"]].to_numpy()
    starts = np.flatnonzero(table[["m", "n"]].diff().fillna(0).any(axis=1))
    return np.insert(points, starts, np.nan, axis=0)


@cache
def middle_of_branch(m: int, n: int) -> tuple[float, float]:
    """Its divergence and diameter."""
    table = lattice.van_iterson(34).query("m == @m and n == @n and opposed")
    middle = table.iloc[len(table) // 2]
    return middle["divergence"], middle["diameter"]


def place(pattern: Pattern) -> Floats:
    """A row of divergence and diameter, if it is regular."""
    found = np.array([[pattern.divergence, pattern.diameter]] if pattern.regular else [], float)
    return np.reshape(found, (-1, 2))


def jugate_path(jugacity: int, largest: int = 13) -> Floats:
    """Leaves that arise J at a time have a tree of their own: J copies of a pattern, each on 1/J
    of the circumference."""
    return branch_path(largest=largest) / jugacity


def descent(head: Meristem) -> Floats:
    """The time, and the place in the diagram, at the regular stages of a run."""
    times = np.unique(np.geomspace(1, head.time, 70).round()).astype(int).tolist()
    rows = [[time, *at] for time in times for at in place(head.pattern_at(time))]
    return np.reshape(rows, (-1, 3))
