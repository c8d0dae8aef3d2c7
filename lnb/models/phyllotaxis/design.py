"""Parameters that keep up a chosen packing, by the paper's proof that the model is complete.

Its conditions are: (a) first leaves on the packing, on a grid of whole cells, with opposed
parastichies; (b) a small time step; (c) formula 15, which makes the next leaf's cell the lowest of
its row; and (d) an inhibitory radius, by formula 14, equal to the distance between leaves.
"""

import reprlib
from collections.abc import Iterator
from itertools import product
from math import ceil, exp, gcd, hypot, sqrt
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from lnb.errors import LnbError
from lnb.models.phyllotaxis import lattice
from lnb.models.phyllotaxis.pattern import family_name
from lnb.models.phyllotaxis.radius import apex_reach, level_ratio
from lnb.models.phyllotaxis.simulation import Simulation
from lnb.models.phyllotaxis.start import UNDISTURBED
from lnb.models.phyllotaxis.timeline import Timeline

WIDEST = 1000
NEAREST = 6  # With fewer cells than this between leaves, the grid is too coarse.
FURTHEST = 30  # With more, a run is too slow.
# The two contact distances count as equal within this many cells; formula 14 has a play of ±1.
PLAY = 1.5
# The search ends when the grids that failed add up to this many columns, after a few seconds.
COLUMNS_TRIED = 8000
# This many leaf levels are tried on each grid.
LEVELS_TRIED = 7
# A larger L/T needs a threshold below the least allowed.
MOST_RATIO = 1e10
# Condition (b), with the time step of Fig. 9b.
DIFFUSION = 0.055
GROWTH_INTERVAL = 70
# A steep parastichy needs a steep field, and so a faster decay.
DECAYS = 0.05, 0.075, 0.1, 0.11, 0.12, 0.135, 0.15, 0.16, 0.18, 0.2, 0.3


class Grid(NamedTuple):
    """A packing in whole cells: leaf m is `right` of leaf 0, and leaf n is `left` of it."""

    m: int
    n: int
    right: int
    left: int
    up: int  # rows from one leaf to the next

    @property
    def width(self) -> int:
        return self.n * self.right + self.m * self.left

    @property
    def across(self) -> int:
        """Columns from one leaf to the next: one leaf on is i steps of m less j steps of n."""
        i = pow(self.m, -1, self.n) if self.n > 1 else 1
        j = (i * self.m - 1) // self.n
        return (i * self.right + j * self.left) % self.width

    @property
    def distances(self) -> tuple[float, float]:
        to_m = hypot(self.right, self.m * self.up)
        to_n = hypot(self.left, self.n * self.up)
        return to_m, to_n

    @property
    def radius(self) -> float:
        return sum(self.distances) / 2

    def cell(self, leaf: int) -> tuple[int, int]:
        row = 2 + leaf * self.up
        column = 1 + leaf * self.across % self.width
        return row, column


def design(m: int, n: int, jugacity: int) -> dict[str, Any]:
    """The parameters of a run in which the J(m,n) pattern is kept up."""
    m, n, jugacity = _contact_numbers(m, n, jugacity)
    name = family_name((m, n), jugacity)
    grids = list(_grids(m, n))
    narrow = [grid for grid in grids if grid.width * jugacity <= WIDEST]
    plans = [plan for plan in product(narrow, DECAYS) if _is_promising(*plan)]
    plans.sort(key=lambda plan: _awkwardness(*plan))

    columns_tried = 0
    for grid, decay in plans:
        values = _tune(grid, decay)
        if values:
            return _repeat(values, jugacity)
        columns_tried += grid.width
        if columns_tried > COLUMNS_TRIED:
            break

    if not grids or len(narrow) < len(grids):
        why = (
            f"(a): no grid of whole cells was found that holds it, with leaves {NEAREST} to "
            f"{FURTHEST} cells apart on a cylinder at most {WIDEST:,} cells round"
        )
    elif not plans:
        why = (
            f"(c): its {n}-parastichies are so steep that a cell beside the next leaf's place "
            "has less inhibitor than that place, at any usable D/λ (formula 15)"
        )
    else:
        why = (
            "(d): no leaf level that was tried gives an inhibitory radius (formula 14) close "
            "enough to the distance between its leaves"
        )
    raise LnbError(f"{name} fails the paper's condition {why}. Try smaller numbers.")


def _contact_numbers(m: int, n: int, jugacity: int) -> tuple[int, int, int]:
    for name, value in (("m", m), ("n", n), ("jugacity", jugacity)):
        whole = isinstance(value, Integral) and not isinstance(value, bool)
        if not (whole and 1 <= value <= WIDEST):
            raise LnbError(
                f"{name} must be an integer from 1 to {WIDEST:,}; got {reprlib.repr(value)}."
            )
    m, n, jugacity = map(int, (m, n, jugacity))
    if m > n:
        raise LnbError(f"The smaller contact number comes first: ({n},{m}), not ({m},{n}).")
    common = gcd(m, n)
    if common > 1:
        raise LnbError(
            f"({m},{n}) has {common} leaves at each level. "
            f"Ask for design({m // common}, {n // common}, jugacity={common * jugacity})."
        )
    return m, n, jugacity


def _grids(m: int, n: int) -> Iterator[Grid]:
    """Condition (a): the lattices of whole cells in which leaf 0 touches leaves m and n."""
    for up in range(1, FURTHEST // n + 1):
        for left in range(1, FURTHEST):
            distance = hypot(left, n * up)
            if not NEAREST <= distance <= FURTHEST:
                continue
            # Leaf m should be as far away as leaf n, so the columns on both sides are tried.
            exact_right = sqrt(distance**2 - (m * up) ** 2)
            for right in {int(exact_right), ceil(exact_right)}:
                grid = Grid(m, n, right, left, up)
                if _is_a_packing(grid):
                    yield grid


def _is_a_packing(grid: Grid) -> bool:
    """Whether leaves m and n are leaf 0's nearest neighbours, and about equally near."""
    if np.ptp(grid.distances) > PLAY:
        return False
    touching = lattice.contacts(grid.width, grid.across, grid.up)
    return [leaf.number for leaf in touching] == [grid.m, grid.n]


def _is_promising(grid: Grid, decay: float) -> bool:
    """Whether condition (c) holds, with an L/T that is allowed."""
    return _formula_15(grid, decay) > 2 and level_ratio(grid.radius, decay, DIFFUSION) < MOST_RATIO


def _awkwardness(grid: Grid, decay: float) -> float:
    """Small grids are quick, and true packings far from a triple point are kept most firmly."""
    # At a triple point, leaf n + m or leaf n - m touches leaf 0 too.
    to_sum = hypot(grid.right - grid.left, (grid.m + grid.n) * grid.up)
    to_difference = hypot(grid.right + grid.left, (grid.n - grid.m) * grid.up)
    clearance = min(to_sum, to_difference) - max(grid.distances)
    unevenness = float(np.ptp(grid.distances))
    return grid.radius / 4 + 2 * unevenness - min(clearance, 2) + 15 * decay


def _formula_15(grid: Grid, decay: float) -> float:
    """Condition (c): above 2 if both cells beside the next leaf's place hold more inhibitor."""
    k = sqrt(decay / (2 * DIFFUSION))
    to_m, to_n = grid.distances

    def inhibitor_beside(side: int) -> float:
        beside_to_m = hypot(grid.right + side, grid.m * grid.up)
        beside_to_n = hypot(grid.left - side, grid.n * grid.up)
        return exp(k * (to_m - beside_to_m)) + exp(k * (to_n - beside_to_n))

    return min(inhibitor_beside(-1), inhibitor_beside(1))


def _tune(grid: Grid, decay: float) -> dict[str, Any] | None:
    """Condition (d): begin at formula 14's radius, and close in on one that keeps the packing."""
    low = grid.radius - 3
    high = grid.radius + 1.5
    for _ in range(LEVELS_TRIED):
        radius = (low + high) / 2
        values = _values(grid, decay, radius)
        error = _first_error(grid, values)
        if error is None:
            return values
        if error <= 0:  # A leaf that came too low had too much room.
            low = radius
        else:
            high = radius
    return None


def _values(grid: Grid, decay: float, radius: float) -> dict[str, Any]:
    ratio = level_ratio(radius, decay, DIFFUSION)
    # Only L/T matters, so T falls where L would leave its slider.
    threshold = float(f"{min(0.4, 400 / ratio):.2g}")
    apex = float(f"{12.5 * threshold:.3g}")
    values = {
        "decay": decay,
        "diffusion": DIFFUSION,
        "leaf_level": float(f"{ratio * threshold:.3g}"),
        "threshold": threshold,
        "growth_interval": GROWTH_INTERVAL,
        "apex_level": apex,
        "initial_level": apex,
        "width": grid.width,
        "erase": True,
    }
    count = grid.m + grid.n
    rows = max(16, 3 * count) * grid.up + ceil(grid.radius)
    return values | {
        "inserted": [(0, *grid.cell(leaf)) for leaf in range(count)],
        "initial_rows": grid.cell(count)[0] + 1,
        "time": (rows + ceil(apex_reach(values))) * GROWTH_INTERVAL,
    }


def _first_error(grid: Grid, values: dict[str, Any]) -> int | None:
    """The rows by which the first leaf to leave the packing is too high; None if none does."""
    run = Simulation(Timeline(values | UNDISTURBED))
    # The run is checked in eighths, so that one which fails can be given up early.
    checks = np.linspace(0, values["time"], 9).astype(int)[1:]
    for step in checks.tolist():
        rows, columns = run.state(step).leaf_cells
        cells = sorted(zip((rows + 1).tolist(), (columns + 1).tolist(), strict=True))
        for leaf, (row, column) in enumerate(cells):
            right_row, right_column = grid.cell(leaf)
            if row != right_row or column != right_column:
                return int(row - right_row)
    if len(cells) < 3 * len(values["inserted"]):
        return 1  # Leaves that have not arisen by now would be too high.
    return None


def _repeat(values: dict[str, Any], jugacity: int) -> dict[str, Any]:
    """A J-jugate pattern is J copies of a simple one, side by side."""
    width = values["width"]
    inserted = [
        (step, row, column + copy * width)
        for step, row, column in values["inserted"]
        for copy in range(jugacity)
    ]
    return values | {"width": width * jugacity, "inserted": inserted}
