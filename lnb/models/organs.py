"""A word as a table of organs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from lnb.geometry.mesh import Mesh
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.topology import tree
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle.orders import COMMANDS
from lnb.lsystem.turtle.sensor_modules import Sensors
from lnb.lsystem.turtle.view import View
from lnb.models.layouts import Layout

COLUMNS = "module", "name", "parent", "order", "x", "y", "z"


def organ_names(alphabet: Alphabet, view: View) -> list[str]:
    """The declared modules or, if there are none, all that do more than steer the turtle."""
    if alphabet.declared:
        return list(dict(alphabet.declared))
    drawing = {"F", "G", "{"}  # { starts a polygon.
    steering = COMMANDS.keys() - drawing - view.drawn
    names = [name for name, _ in alphabet.kinds if name not in steering]
    return list(dict.fromkeys(names))


def parameter_columns(alphabet: Alphabet, name: str) -> list[str]:
    """The headings of a module's parameters. One that is named like any of COLUMNS is renamed."""
    arity = alphabet.arities[alphabet.named(name)].max()
    declared = dict(alphabet.declared).get(name)
    if declared is None:
        return [f"parameter_{number}" for number in range(1, arity + 1)]
    return [f"parameter_{label}" if label in COLUMNS else label for label in declared]


def total(word: Word, view: View, column: str) -> float:
    """The sum of one parameter, over all the organs that have it."""
    sums = []
    for name in organ_names(word.alphabet, view):
        headings = parameter_columns(word.alphabet, name)
        if column in headings:
            values = word.parameters(name)[:, headings.index(column)]
            sums.append(np.nansum(values))
    return float(sum(sums))


def table(derivation: Derivation, step: int, view: View) -> pd.DataFrame:
    """A row for each organ, with COLUMNS and then its parameters."""
    stage = derivation.stage(step)
    word = stage.word
    names = organ_names(word.alphabet, view)
    plant = tree(word, *names)

    # The depth of brackets would not do for the order, since [[ opens two at once.
    starts_side_branch = plant.starts_branch & (plant.orders > 0)
    orders = plant.accumulate(starts_side_branch).astype(int)

    posed = replace(view, poses=stage.poses)
    sensors = Sensors(word, plant.positions, step, posed, partial(derivation.image, step))
    x, y, z = sensors.positions.T
    values = plant.positions, word.names(plant.positions), plant.parents, orders, x, y, z
    columns = dict(zip(COLUMNS, values, strict=True))

    symbols = word.symbols[plant.positions]
    for name in names:
        rows = word.alphabet.named(name)[symbols]
        headings = parameter_columns(word.alphabet, name)
        for heading, numbers in zip(headings, word.parameters(name).T, strict=True):
            if heading not in columns:
                columns[heading] = np.full(len(rows), np.nan)
            columns[heading][rows] = numbers
    return pd.DataFrame(columns)


def _middle_heights(plant: Mesh) -> "pd.Series[float]":
    """For each module that is drawn, the height halfway between its lowest and highest points."""
    corners = pd.Series(plant.vertices[plant.faces, 1].ravel(), dtype=float)
    extremes = corners.groupby(plant.owners.repeat(3)).agg(["min", "max"])
    return extremes.mean(axis=1).loc[0:]  # A negative owner is not a module.


def with_heights(word: Word, details: pd.DataFrame, plant: Mesh, column: str) -> pd.DataFrame:
    """Add each organ's height to `details`, which is indexed by position in the word.

    Whatever else is drawn gets a row too.
    """
    heights = _middle_heights(plant)
    table = details.reindex(details.index.union(heights.index))
    modules = table.index.to_numpy(int)
    table[column] = heights
    table.insert(0, "name", word.names(modules))
    table.insert(0, "module", modules)
    return table.reset_index(drop=True)


def with_added(table: pd.DataFrame, word: Word, layouts: Sequence[Layout]) -> pd.DataFrame:
    """Add a column for each parameter that the rules have added to these modules."""
    own = set(table.columns)
    for layout in layouts:
        rows = table["module"].isin(word.positions(layout.module))
        for name, values in layout.added(word).items():
            column = f"parameter_{name}" if name in own else name
            if column not in table:
                table[column] = np.nan
            table.loc[rows, column] = values
    return table
