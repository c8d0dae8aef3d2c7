"""An Arabidopsis word as a table of organs."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.word import Word
from lnb.models.arabidopsis import outlines
from lnb.models.arabidopsis.plan import AXES, METAMERS, NEVER, Plan, locate, metamer_name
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
BUD_LENGTH = 1.5  # In widths. An anther has the same shape.
COURSE_HOURS = 450  # `growth_course` follows an organ for this long.


class _Size(NamedTuple):
    """Where to read the one size by which the paper follows an organ."""

    module: str
    parameter: str


_SIZES = {
    "internode": _Size("I", "length"),
    "leaf": _Size("L", "width"),
    "pedicel": _Size("P", "length"),
    "bud": _Size("W", "bud"),
    "sepal": _Size("S", "width"),
    "petal": _Size("E", "width"),
    "stamen": _Size("M", "length"),
    "anther": _Size("M", "anther"),
    "carpel": _Size("C", "length"),
}
_METAMER_NAMES = np.array(
    [[metamer_name(axis, index) for index in range(METAMERS)] for axis in range(AXES)], object
)

# From widths, final widths, orders, indices and whether they are stalked, to control points.
LeafShapes = Callable[[Floats, Floats, Floats, Floats, Floats], Floats]

# A leaf's rank runs from 0 for a cotyledon to 1 for the last rosette leaf. The proportions of the
# stalk and the blade are given at three ranks, and once more for a leaf with no stalk.
_RANKS = 0, 0.35, 1
_SESSILE_STALK = 0.15
_SESSILE_BLADE = 1.45


def leaf_shapes(plant: "Arabidopsis") -> LeafShapes:
    """The function that gives this plant's leaves their outlines."""
    mature = plant.leaf_outline
    rosette = plant.leaf_number - 2
    sizes = values_for(plant.parameters)

    def shapes(
        widths: Floats, finals: Floats, orders: Floats, indices: Floats, stalked: Floats
    ) -> Floats:
        ranks = np.where(orders > 0, 1, indices / max(1, rosette - 1))
        stalks = np.interp(ranks, _RANKS, sizes["leaf_stalks"])
        blades = np.interp(ranks, _RANKS, sizes["leaf_blades"])
        stalks = np.where(stalked > 0, stalks, _SESSILE_STALK)
        blades = np.where(stalked > 0, blades, _SESSILE_BLADE)
        return outlines.leaves(mature, widths, finals, stalks, blades)

    return shapes


def _places(modules: dict[str, Floats]) -> tuple[Ints, Ints]:
    """The axis and the index of each module, as indices into the plan's arrays."""
    axes = modules["n"].astype(int) % AXES
    indices = modules["i"].astype(int) % METAMERS
    return axes, indices


def in_metamer(modules: dict[str, Floats], place: tuple[int, int]) -> NDArray[np.bool_]:
    """Which of the modules belong to the metamer with this axis and index."""
    axis, index = place
    return np.asarray((modules["n"] == axis) & (modules["i"] == index))


def leaf_outlines(word: Word, plan: Plan, shapes: LeafShapes) -> Floats:
    """The control points of each leaf in the word, in mm."""
    leaves = LEAF.read(word)
    widths = leaves["width"]
    axes, indices = _places(leaves)
    stalked = plan.internode[axes, indices, 0] == 0  # It is in a rosette, with no stem below it.
    points = shapes(widths, leaves["final"], leaves["o"], leaves["i"], stalked)
    return np.asarray(points * widths[:, None, None])


def read_organs(word: Word, plan: Plan, shapes: LeafShapes) -> pd.DataFrame:
    """A row per organ, indexed by its position in the word."""
    parts = []
    for organ, (module, parameter) in _SIZES.items():
        positions = word.positions(module)
        modules = LAYOUTS[module].read(word, positions)
        if parameter == "length":
            lengths = modules["length"]
            widths = modules["width"]
        else:
            widths = modules[parameter]
            lengths = _lengths(organ, widths, word, plan, shapes)
        metamers = _METAMER_NAMES[_places(modules)]
        organs = np.full(len(positions), organ, object)
        parts.append((positions, metamers, organs, lengths, widths))

    index, *columns = map(np.concatenate, zip(*parts, strict=True))
    table = pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)), index=index)
    return table.sort_index(kind="stable")  # A stamen stays before its anther.


def _lengths(organ: str, widths: Floats, word: Word, plan: Plan, shapes: LeafShapes) -> Floats:
    """The rules give these organs only a width, so their lengths come from their shapes."""
    if organ in ("bud", "anther"):
        return BUD_LENGTH * widths
    if organ == "leaf":
        along = leaf_outlines(word, plan, shapes)[..., 0]
        return np.asarray(along.max(axis=1))
    mature = outlines.SEPAL if organ == "sepal" else outlines.PETAL
    tips = outlines.floral(mature, widths)[:, -1, 0]
    return tips * widths


def size_of(plant: "Arabidopsis", metamer: str, organ: str) -> float:
    """The one size by which the paper follows an organ, or 0 before it is there."""
    place = locate(metamer) or (0, 0)
    return _size_in(plant.word, place, organ)


def _size_in(word: Word, place: tuple[int, int], organ: str) -> float:
    module, parameter = _SIZES[organ]
    modules = LAYOUTS[module].read(word)
    sizes = modules[parameter][in_metamer(modules, place)]
    return float(sizes[0]) if len(sizes) else 0.0


def growth_course(
    plant: "Arabidopsis", metamer: str, organ: str, points: int
) -> tuple[Floats, Floats]:
    """Hours, and one organ's size at each. This is quicker than `measure`, which reads them all."""
    place = locate(metamer) or (0, 0)
    born = plant.plan.born[place]
    exists = born < NEVER / 10
    hours = max(0, born) + np.linspace(0, COURSE_HOURS, points if exists else 0)

    sizes = []
    for hour in hours:
        word = plant.derivation_at(hour).stage(1).word
        sizes.append(_size_in(word, place, organ))
    return hours, np.array(sizes)
