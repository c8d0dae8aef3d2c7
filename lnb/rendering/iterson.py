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
    if opposed_only:
        table = table[table["opposed"]]
    points = table[["divergence", "diameter"]].to_numpy()
    changes = table[["m", "n"]].diff().fillna(0)
    starts = np.flatnonzero(changes.any(axis=1))
    return np.insert(points, starts, np.nan, axis=0)


@cache
def middle_of_branch(m: int, n: int) -> tuple[float, float]:
    """The divergence and diameter halfway along the branch (m, n)."""
    table = lattice.van_iterson(34).query("m == @m and n == @n and opposed")
    middle = table.iloc[len(table) // 2]
    return middle["divergence"], middle["diameter"]


def place(pattern: Pattern) -> Floats:
    """The pattern's divergence and diameter as one row, or no row if it is not regular."""
    if not pattern.regular:
        return np.empty((0, 2))
    return np.array([[pattern.divergence, pattern.diameter]], float)


def jugate_path(jugacity: int, largest: int = 13) -> Floats:
    """The diagram for leaves that arise J at a time.

    They make J copies of a pattern, each on 1/J of the circumference.
    """
    return branch_path(largest=largest) / jugacity


def descent(head: Meristem) -> Floats:
    """The time, and the place in the diagram, at the regular stages of a run."""
    times = np.unique(np.geomspace(1, head.time, 70).round()).astype(int)
    rows = []
    for time in times.tolist():
        for divergence, diameter in place(head.pattern_at(time)):
            rows.append([time, divergence, diameter])
    return np.reshape(rows, (-1, 3))
