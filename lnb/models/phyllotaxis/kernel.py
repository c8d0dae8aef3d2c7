"""The compiled time step: formula 9, the threshold, and growth."""

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.support.jit import compiled, compiled_lean

NO_LEAF = -1
FREE = -1.0  # Stands in for a leaf's level, which is never negative.

# The columns of the table that `advance` reads, which has a row per time step.
COLUMNS = (
    "decay",
    "diffusion",
    "leaf_level",
    "threshold",
    "apex_level",
    "initial_level",
    "noise",
    "erase",
)


@compiled
def advance(
    field: Floats,
    born: Ints,
    first_step: int,
    table: Floats,
    heights: Ints,
    own_levels: Floats,
    seed: int,
) -> None:
    """Run one step per row of `table`, in place.

    `born` holds each leaf's birth step. `heights` holds the number of rows before the first step
    and after each; both arrays already have room for the last. `own_levels` has a row of
    (row, column, level), counted from 1, for each leaf that does not take the common level.
    """
    width = field.shape[1]
    cells = field.ravel()
    leaves = born.ravel()
    triples = np.empty(len(cells))
    # Writing every cell, and a leaf's level back to it, is much faster than skipping the leaves.
    levels = np.where(leaves == NO_LEAF, FREE, cells)
    ends = np.nan, np.nan
    for index in range(len(table)):
        decay, diffusion, level, threshold, apex, bottom, noise, erase = table[index]
        step = first_step + index
        rows = heights[index]

        # The bottom row and the apex keep their levels, until the schedule changes them.
        if (bottom, apex) != ends:
            ends = bottom, apex
            _hold(field, born, 0, bottom)
            _hold(field, born, rows - 1, apex)

        # The inhibitor spreads and decays.
        due = _diffuse(cells[: rows * width], levels, triples, width, decay, diffusion, threshold)
        if noise > 0:
            _shake(field, born, rows, noise, seed, step)
            due = _count_below(cells[width : (rows - 1) * width], threshold)

        # Cells that have fallen below the threshold become leaves.
        if due:
            _initiate(field, born, rows, threshold, erase > 0, level, own_levels, step)
            levels = np.where(leaves == NO_LEAF, FREE, cells)

        # When the cylinder grows, the new top row is the apex.
        if heights[index + 1] > rows:
            _hold(field, born, rows, apex)


@compiled_lean
def _hold(field: Floats, born: Ints, row: int, level: float) -> None:
    """Set each cell of a row to this level, unless it is a leaf."""
    for column in range(field.shape[1]):
        if born[row, column] == NO_LEAF:
            field[row, column] = level


@compiled_lean
def _diffuse(
    cells: Floats,
    levels: Floats,
    room: Floats,
    width: int,
    decay: float,
    diffusion: float,
    threshold: float,
) -> int:
    """Formula 9, on the grid laid out as one line so that the loops use vector instructions.

    Left and right are added first, so that rounding cannot break a mirror symmetry. Gives the
    number of cells below the threshold, which is cheaper to count here than in a loop of its own.
    """
    # A triple is the sum of a cell and its neighbours to the left and right.
    triples = room[: len(cells)]
    left = cells[:-2]
    centre = cells[1:-1]
    right = cells[2:]
    inner = triples[1:-1]
    for i in range(len(inner)):
        inner[i] = (left[i] + right[i]) + centre[i]
    # The two ends of each row are neighbours, round the cylinder.
    for first in range(0, len(cells), width):
        last = first + width - 1
        triples[first] = (cells[last] + cells[first + 1]) + cells[first]
        triples[last] = (cells[last - 1] + cells[first]) + cells[last]

    # Three triples make the block of nine cells that has a cell at its centre.
    below = triples
    beside = triples[width:]
    above = triples[2 * width :]
    own_weight = 1 - 9 * diffusion - decay
    inside = cells[width:-width]
    kept = levels[width:]
    due = 0
    for i in range(len(inside)):
        block = below[i] + beside[i] + above[i]
        new = diffusion * block + own_weight * inside[i]
        inside[i] = new if kept[i] == FREE else kept[i]
        due += inside[i] < threshold
    return due


@compiled_lean
def _count_below(cells: Floats, threshold: float) -> int:
    count = 0
    for i in range(len(cells)):
        count += cells[i] < threshold
    return count


@compiled
def _mix(bits: np.uint64) -> np.uint64:
    """The SplitMix64 finaliser."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@compiled
def _shake(field: Floats, born: Ints, rows: int, noise: float, seed: int, step: int) -> None:
    """Hash (seed, step, cell) into uniform noise, so that a run can resume at any step."""
    width = field.shape[1]
    stream = _mix(_mix(np.uint64(seed + 1)) + np.uint64(step))
    cells = field[1 : rows - 1].ravel()
    leaves = born[1 : rows - 1].ravel()
    for i in range(len(cells)):
        bits = _mix(stream + np.uint64(width + i) * np.uint64(0x9E3779B97F4A7C15))
        uniform = np.int64(bits >> np.uint64(11)) / 2.0**53
        if leaves[i] == NO_LEAF:
            # A uniform number has a standard deviation of 1/√12.
            cells[i] *= 1 + noise * np.sqrt(12.0) * (uniform - 0.5)


@compiled
def _initiate(
    field: Floats,
    born: Ints,
    rows: int,
    threshold: float,
    erase: bool,
    level: float,
    own_levels: Floats,
    step: int,
) -> None:
    """Make leaves of the cells below the threshold. With `erase`, each group gives only one."""
    width = field.shape[1]
    cells = field.ravel()
    leaves = born.ravel()
    waiting = np.zeros(rows * width, np.int8)
    for cell in range(width, (rows - 1) * width):
        waiting[cell] = cells[cell] < threshold and leaves[cell] == NO_LEAF

    stack = np.empty(rows * width, np.int64)
    for cell in range(width, (rows - 1) * width):
        if not waiting[cell]:
            continue
        leaf = _lowest_of_group(cells, waiting, width, cell, stack) if erase else cell
        leaves[leaf] = step
        cells[leaf] = level
        row = leaf // width + 1
        column = leaf % width + 1
        for k in range(len(own_levels)):
            if own_levels[k, 0] == row and own_levels[k, 1] == column:
                cells[leaf] = own_levels[k, 2]


@compiled
def _lowest_of_group(cells: Floats, waiting: Ints, width: int, start: int, stack: Ints) -> int:
    """The lowest of the waiting cells connected to `start`, all of which then stop waiting.

    On a tie, the first cell wins.
    """
    lowest = start
    waiting[start] = 0
    stack[0] = start
    size = 1
    while size:
        size -= 1
        cell = stack[size]
        wins_a_tie = cells[cell] == cells[lowest] and cell < lowest
        if cells[cell] < cells[lowest] or wins_a_tie:
            lowest = cell
        for row in range(cell // width - 1, cell // width + 2):
            for column in range(cell % width - 1, cell % width + 2):
                neighbour = row * width + column % width
                if waiting[neighbour]:
                    waiting[neighbour] = 0
                    stack[size] = neighbour
                    size += 1
    return lowest
