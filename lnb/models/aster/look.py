"""How an Aster is drawn. The model has no leaves, widths or phyllotaxis: those are only drawing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lnb.geometry.blades import LEAF, whorl
from lnb.geometry.colors import SCALE, along, rgb
from lnb.geometry.mesh import Floats, Ints, Mesh, merge
from lnb.geometry.solids import turned
from lnb.lsystem.machine.topology import Tree, ranks_among_equals, respelt
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle.drawing import surfaces
from lnb.lsystem.turtle.view import SHAPES, Tropism, View, stamped
from lnb.models.appearance import FROM_ABOVE, FROM_THE_FRONT, Appearance, drawn_by_turtle
from lnb.models.aster.units import Columns, Units

if TYPE_CHECKING:
    from lnb.models.aster.model import Aster

GREEN, PURPLE, YELLOW, CREAM, STEM, OLD_STEM = rgb("4C9140 9A5FD0 F2C230 E4D8B8 6A9444 7A6040")
BARE_LENGTH = 40  # About the mean of the main axis's internodes, when fully grown.
HEAD = 26
BARE = "The bare stretch below the axiom."


class Look(NamedTuple):
    flat: bool
    coloring: str
    angles: tuple[float, float, float]
    bare: int
    flower: float


def settings(aster: "Aster") -> Look:
    angles = aster.first_angle, aster.second_angle, aster.higher_angle
    flat = aster.style == "diagram"
    return Look(flat, aster.coloring, angles, aster.bare_internodes, aster.flower_threshold)


def appearance(aster: "Aster") -> Appearance:
    units, look = aster.unit_arrays, settings(aster)
    as_a_plant = look._replace(flat=False, coloring="natural")
    return replace(
        drawn_by_turtle(units.word, lambda: turtle_word(units, units.columns, look)),
        seen_from=FROM_THE_FRONT if look.flat else FROM_ABOVE,
        describe=partial(_describe, units),
        true_shape=cache(lambda: surfaces(*turtle_word(units, units.columns, as_a_plant))),
        in_brief=partial(_in_brief, units),
    )


def _describe(units: Units, position: int) -> str:
    if position < 0:
        return BARE
    unit = units.table().loc[[position]].to_dict("records")[0]
    place = f"order {unit['order']}, in branch {unit['branch']}" if unit["order"] else "main axis"
    shown = "FORS", "LONG", "BULK", "K", "vigour"
    numbers = ", ".join(f"{name} {np.round(unit[name], 2):g}" for name in shown)
    return f"{unit['state'].capitalize()} ({place}): {numbers}."


def _in_brief(units: Units, owners: Ints) -> Sequence[str]:
    rows = units.table().reindex(owners)
    places = (f"in branch {n:.0f}" if n else "of the main axis" for n in rows["branch"])
    return [
        f"{str(state).capitalize()} {place}" if owner >= 0 else BARE
        for owner, state, place in zip(owners, rows["state"], places, strict=True)
    ]


def _cup(sides: int) -> Mesh:
    return turned([(0.04, 0), (0.2, 0.1), (0.26, 0.3)], sides, GREEN)


@cache
def _bud(fine: bool) -> Mesh:
    colors = np.array([GREEN, GREEN, GREEN, PURPLE])[:, None]
    return turned([(0.05, 0), (0.36, 0.25), (0.32, 0.65), (0, 1)], 7 if fine else 3, colors)


@cache
def _flower(fine: bool) -> Mesh:
    count, width = (22, 0.17) if fine else (9, 0.4)
    rays = whorl(count, 76, 1, width, 22, PURPLE, 250 if fine else 0, height=0.26)
    return merge([_cup(6), rays, turned([(0.27, 0.3), (0.2, 0.42), (0, 0.47)], 8, YELLOW)])


@cache
def _fruit() -> Mesh:
    plumes = (
        whorl(n, lean, 0.65, 0.13, 5, CREAM, 0, LEAF, 0.25)
        for n, lean in ((5, 14), (9, 38), (13, 62), (13, 88))
    )
    return merge([_cup(6), *plumes])


_SHAPES = SHAPES | {
    "~b": partial(stamped, lambda triangles: _bud(triangles > 40)),
    "~h": partial(stamped, lambda triangles: _flower(triangles > 15)),
    "~f": partial(stamped, lambda _: _fruit()),
}
PLANT = View(shapes=_SHAPES, tropisms=(Tropism(0, 1, 0, 0.07),))
DIAGRAM = View(hairlines=True, width=1.2)


def color_range(units: Columns, coloring: str) -> float:
    """The value at the top of the colour scale, which starts at 0."""
    return float(max(units[coloring].max(), 1e-9)) if len(units[coloring]) else 1.0


def _sides(plant: Tree) -> Floats:
    """For the first unit of each side branch, 1 (left) or -1 (right), by turns from the left."""
    starts = np.flatnonzero(plant.starts_branch & (plant.parents >= 0))
    ranks = ranks_among_equals(plant.branches[plant.parents[starts]])
    sides = np.zeros(len(plant.parents))
    sides[starts] = 1 - 2 * (ranks % 2)
    return sides


def turtle_word(grown: Units, units: Columns, look: Look) -> tuple[Word, Ints, View]:
    word, plant, state, long = grown.word, grown.tree, units["state"], units["LONG"]
    stem, bud, apex, flower, fruit = (state == code for code in range(5))
    sides = _sides(plant)
    angle = np.array(look.angles)[np.clip(plant.orders, 1, 3) - 1]
    # A stem is as thick as the length of its own axis above it calls for.
    own = np.bincount(plant.branches, long * stem, len(long))[plant.branches]
    above = np.maximum(own - units["A"] + long, 0)
    colors = along(np.array([STEM, OLD_STEM]), above / 1200)
    if look.coloring != "natural":
        colors = along(SCALE, units[look.coloring] / color_range(units, look.coloring))
    ripeness = np.clip(long / max(look.flower, 1e-9), 0, 2)
    base = min(BARE_LENGTH, own[:1].sum() / 10 + 5)
    head = min(HEAD, (own[:1].sum() + base * look.bare) / 14)

    if look.flat:
        tips = np.select([fruit[:, None], flower[:, None]], [CREAM * 0.8, PURPLE], GREEN)
        modules = [
            ("+", [sides * angle], sides != 0),
            (";", list(colors.T), stem),
            ("F", [long], stem),
            (";", list(tips.T), ~stem),
            ("@O", [head * (0.12 + 0.3 * ripeness)], ~stem & ~bud),
        ]
    else:
        width = 0.02 * head + 0.3 * np.sqrt(above) * head / HEAD
        leafy = (sides != 0) & (look.coloring == "natural")
        leaf = np.minimum(1.05 * long[plant.parents], 3.5 * head) + 0.25 * head
        modules = [
            ("/", [137.5], stem),
            ("&", [angle], sides != 0),
            ("[", [], leafy),
            (";", list(GREEN), leafy),
            ("~l", [leaf, leaf / 4, 55], leafy),
            ("]", [], leafy),
            ("!", [width], stem),
            (";", list(colors.T), stem),
            ("F", [long], stem),
            ("~b", [head * (0.12 + 0.4 * ripeness)], apex),
            ("~h", [head * (0.6 + 0.3 * ripeness)], flower),
            ("~f", [1.2 * head], fruit),
        ]
    spelt, origins = respelt(word, plant.positions, modules)
    view = DIAGRAM if look.flat else PLANT
    if not look.bare or not len(long):
        return spelt, origins, view
    girth = view.width if look.flat else 1.1 * width[0]
    kinds = spelt.alphabet.kinds
    below = np.array([0, 1] + [2] * look.bare, np.uint16) + len(kinds)
    longer = Word(
        Alphabet((*kinds, (";", 3), ("!", 1), ("F", 1))),
        np.r_[below, spelt.symbols],
        np.r_[colors[0], girth, np.full(look.bare, base), spelt.numbers],
    )
    return longer, np.r_[np.full(len(below), -1), origins], view
