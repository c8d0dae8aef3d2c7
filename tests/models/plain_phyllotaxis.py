"""The model as a plain NumPy loop: an independent result, and the benchmark's baseline."""

import numpy as np


def lowest_of_each_group(cells, field):
    width, waiting = field.shape[1], set(cells)
    while waiting:
        group = [waiting.pop()]
        for row, column in group:
            around = {(row + i, (column + j) % width) for i in (-1, 0, 1) for j in (-1, 0, 1)}
            group += waiting & around
            waiting -= around
        yield min(group, key=lambda cell: (field[cell], cell))


def run(p, changes=lambda step: {}):
    """Return the field, and the births as (step, row, column)."""
    field = np.full((p["initial_rows"], p["width"]), p["initial_level"])
    field[-1] = p["apex_level"]
    leaf, births = np.zeros(field.shape, bool), []
    for step in range(p["time"] + 1):
        p = p | changes(step)
        new = []
        if step:
            triples = (np.roll(field, 1, 1) + np.roll(field, -1, 1)) + field
            nine = triples[:-2] + triples[1:-1] + triples[2:]
            mixed = p["diffusion"] * nine + (1 - 9 * p["diffusion"] - p["decay"]) * field[1:-1]
            field[1:-1] = np.where(leaf[1:-1], field[1:-1], mixed)
            low = (field[1:-1] < p["threshold"]) & ~leaf[1:-1]
            if low.any():
                new = [(row + 1, column) for row, column in np.argwhere(low).tolist()]
                new = list(lowest_of_each_group(new, field)) if p["erase"] else new
            if step % p["growth_interval"] == 0:
                field = np.vstack([field, np.full(p["width"], p["apex_level"])])
                leaf = np.vstack([leaf, np.zeros(p["width"], bool)])
        new += [(row - 1, column - 1) for when, row, column in p["inserted"] if when == step]
        for cell in new:
            if not leaf[cell]:
                field[cell], leaf[cell] = p["leaf_level"], True
                births.append((step, cell[0] + 1, cell[1] + 1))
    return field, sorted(births)
