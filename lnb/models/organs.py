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
    """The declared modules. With none, all that do more than steer the turtle; { is a polygon."""
    steering = COMMANDS.keys() - {"F", "G", "{"} - view.drawn
    others = dict.fromkeys(name for name, _ in alphabet.kinds if name not in steering)
    return list(dict(alphabet.declared) or others)


def parameter_columns(alphabet: Alphabet, name: str) -> list[str]:
    """A parameter gives way to a column of the same name that every organ has."""
    arity = alphabet.arities[alphabet.named(name)].max()
    labels = dict(alphabet.declared).get(name, range(1, arity + 1))
    return [x if isinstance(x, str) and x not in COLUMNS else f"parameter_{x}" for x in labels]


def total(word: Word, view: View, column: str) -> float:
    """Of one parameter, over all the organs that have it."""
    columns = {n: parameter_columns(word.alphabet, n) for n in organ_names(word.alphabet, view)}
    having = (name for name in columns if column in columns[name])
    return float(sum(np.nansum(word.parameters(n)[:, columns[n].index(column)]) for n in having))


def table(derivation: Derivation, step: int, view: View) -> pd.DataFrame:
    stage = derivation.stage(step)
    word, names = stage.word, organ_names(stage.word.alphabet, view)
    plant, posed = tree(word, *names), replace(view, poses=stage.poses)
    # Not the depth of brackets, since [[ opens two at once.
    orders = plant.accumulate(plant.starts_branch & (plant.orders > 0)).astype(int)
    places = Sensors(word, plant.positions, step, posed, partial(derivation.image, step)).positions
    values = plant.positions, word.names(plant.positions), plant.parents, orders, *places.T
    columns = dict(zip(COLUMNS, values, strict=True))
    for name in names:
        rows, labels = (
            word.alphabet.named(name)[word.symbols[plant.positions]],
            parameter_columns(word.alphabet, name),
        )
        for label, numbers in zip(labels, word.parameters(name).T, strict=True):
            columns.setdefault(label, np.full(len(rows), np.nan))[rows] = numbers
    return pd.DataFrame(columns)


def with_heights(word: Word, details: pd.DataFrame, plant: Mesh, column: str) -> pd.DataFrame:
    """`details` is indexed by position in the word. Whatever else is drawn gets a row too."""
    corners = pd.Series(plant.vertices[plant.faces, 1].ravel(), dtype=float)
    heights = corners.groupby(plant.owners.repeat(3)).agg(["min", "max"]).mean(axis=1).loc[0:]
    table = details.reindex(details.index.union(heights.index))
    modules = table.index.to_numpy(int)
    table[column] = heights
    table.insert(0, "name", word.names(modules))
    table.insert(0, "module", modules)
    return table.reset_index(drop=True)


def with_added(table: pd.DataFrame, word: Word, layouts: Sequence[Layout]) -> pd.DataFrame:
    """A further column for each parameter that the rules have added to these modules."""
    own = set(table.columns)
    for layout in layouts:
        rows = table["module"].isin(word.positions(layout.module))
        for name, values in layout.added(word).items():
            column = f"parameter_{name}" if name in own else name
            if column not in table:
                table[column] = np.nan
            table.loc[rows, column] = values
    return table
