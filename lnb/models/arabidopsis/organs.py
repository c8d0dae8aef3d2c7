"""An Arabidopsis word as a table of organs."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.word import Word
from lnb.models.arabidopsis import outlines
from lnb.models.arabidopsis.plan import AXES, METAMERS, Plan, locate, metamer_name
from lnb.models.arabidopsis.values import values_for
from lnb.models.columns import Column
from lnb.models.layouts import Layout

if TYPE_CHECKING:
    from lnb.models.arabidopsis.model import Arabidopsis

_PLACE = "o", "n", "i"  # The order, the axis and the metamer, as in the rules.
INTERNODE = Layout("I", (*_PLACE, "length", "width"))
LEAF = Layout("L", (*_PLACE, "width", "final"))
BUD = Layout("W", (*_PLACE, "bud", "t"))
LAYOUTS = {
    layout.module: layout
    for layout in (
        INTERNODE,
        LEAF,
        BUD,
        Layout("P", (*_PLACE, "length", "width", "t")),
        Layout("S", (*_PLACE, "width", "t", "bud")),
        Layout("E", (*_PLACE, "width", "t")),
        Layout("M", (*_PLACE, "length", "width", "anther", "t")),
        Layout("C", (*_PLACE, "length", "width", "t")),
    )
}
COLUMNS = {
    "metamer": Column("metamer", meaning="Such as m7, or m7-2 on the branch that m7 bears."),
    "organ": Column("organ", meaning="Internode, leaf, or a part of a flower."),
    "length_mm": Column("length", "mm"),
    "width_mm": Column("width", "mm"),
}
BUD_LENGTH = 1.5  # in widths
_MODULES = {
    "internode": "I", "leaf": "L", "pedicel": "P", "bud": "W",
    "sepal": "S", "petal": "E", "stamen": "M", "anther": "M", "carpel": "C",
}  # fmt: skip
_NAMES = np.array([[metamer_name(n, i) for i in range(METAMERS)] for n in range(AXES)], object)

# From widths, final widths, orders, indices and whether they are stalked, to control points.
LeafShapes = Callable[[Floats, Floats, Floats, Floats, Floats], Floats]


def leaf_shapes(plant: "Arabidopsis") -> LeafShapes:
    """Ranks run from 0 for a cotyledon to 1 for the last rosette leaf."""
    mature = plant.leaf_outline
    rosette = plant.leaf_number - 2
    sizes = values_for(plant.parameters)

    def shapes(
        widths: Floats, finals: Floats, orders: Floats, indices: Floats, stalked: Floats
    ) -> Floats:
        ranks = np.where(orders > 0, 1, indices / max(1, rosette - 1))
        stalk = np.where(stalked > 0, np.interp(ranks, [0, 0.35, 1], sizes["leaf_stalks"]), 0.15)
        blade = np.where(stalked > 0, np.interp(ranks, [0, 0.35, 1], sizes["leaf_blades"]), 1.45)
        return outlines.leaves(mature, widths, finals, stalk, blade)

    return shapes


def leaf_outlines(word: Word, plan: Plan, shapes: LeafShapes) -> Floats:
    """The control points of each leaf in the word, in mm."""
    order, axis, index, width, final = LEAF.rows(word).T
    stalked = plan.internode[axis.astype(int) % AXES, index.astype(int) % METAMERS, 0] == 0
    return np.asarray(shapes(width, final, order, index, stalked) * width[:, None, None])


def read_organs(word: Word, plan: Plan, shapes: LeafShapes) -> pd.DataFrame:
    """A row per organ, indexed by its position in the word."""
    parts = []

    def add(module: str, organ: str, sizes: Callable[[Floats], tuple[Floats, Floats]]) -> None:
        positions = word.positions(module)
        values = LAYOUTS[module].rows(word, positions)
        names = _NAMES[values[:, 1].astype(int) % AXES, values[:, 2].astype(int) % METAMERS]
        parts.append((positions, names, np.full(len(names), organ, object), *sizes(values)))

    def blade(mature: Floats, values: Floats) -> tuple[Floats, Floats]:
        return outlines.floral(mature, values[:, 3])[:, -1, 0] * values[:, 3], values[:, 3]

    for module, organ in (("I", "internode"), ("P", "pedicel"), ("M", "stamen"), ("C", "carpel")):
        add(module, organ, lambda values: (values[:, 3], values[:, 4]))
    leaf_lengths = leaf_outlines(word, plan, shapes)[..., 0].max(axis=1)
    add("L", "leaf", lambda values: (leaf_lengths, values[:, 3]))
    add("W", "bud", lambda values: (BUD_LENGTH * values[:, 3], values[:, 3]))
    add("M", "anther", lambda values: (BUD_LENGTH * values[:, 5], values[:, 5]))
    add("S", "sepal", partial(blade, outlines.SEPAL))
    add("E", "petal", partial(blade, outlines.PETAL))
    position, *columns = map(np.concatenate, zip(*parts, strict=True))
    table = pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)), position)
    return table.sort_index(kind="stable")


def size_of(plant: "Arabidopsis", metamer: str, organ: str) -> float:
    """The one size by which the paper follows an organ, or 0 before it is there."""
    return _size_in(plant.word, locate(metamer) or (0, 0), organ)


def _size_in(word: Word, at: tuple[int, int], organ: str) -> float:
    values = LAYOUTS[_MODULES[organ]].rows(word)
    own = (values[:, 1:3] == at).all(axis=1)
    return float(values[own, 5 if organ == "anther" else 3][:1].sum())


def growth_course(
    plant: "Arabidopsis", metamer: str, organ: str, points: int
) -> tuple[Floats, Floats]:
    """Hours, and one organ's size at each. `measure` would table all the other organs too."""
    at = locate(metamer) or (0, 0)
    born = plant.plan.born[at]
    hours = max(0, born) + np.linspace(0, 450, points if born < 1e8 else 0)
    words = (plant.derivation_at(hour).stage(1).word for hour in hours)
    return hours, np.array([_size_in(word, at, organ) for word in words])
