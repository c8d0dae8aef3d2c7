"""How an Aster is drawn. The model has no leaves, widths or phyllotaxis: those are only drawing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.colors import SCALE, along, rgb
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.topology import Tree, ranks_among_equals, respelt
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle.drawing import surfaces
from lnb.lsystem.turtle.view import SHAPES, Tropism, View
from lnb.models.appearance import FROM_ABOVE, FROM_THE_FRONT, Appearance, drawn_by_turtle
from lnb.models.aster.heads import CREAM, GREEN, HEADS, PURPLE
from lnb.models.aster.units import Columns, Units, in_state

if TYPE_CHECKING:
    from lnb.models.aster.model import Aster

STEM, OLD_STEM = rgb("6A9444 7A6040")
OLD_LENGTH = 1200  # A stem has the old colour where this much of its axis is above it.
BARE_LENGTH = 40  # About the mean of the main axis's internodes, when fully grown.
HEAD = 26  # The size of a flower head on a full-grown plant.
DIVERGENCE = 137.5  # Degrees.
LEAF_BEND = 55  # Degrees.
BARE = "The bare stretch below the axiom."

PLANT = View(shapes=SHAPES | HEADS, tropisms=(Tropism(x=0, y=1, z=0, elasticity=0.07),))
DIAGRAM = View(hairlines=True, width=1.2)

# An order to the turtle, its parameters, and which of the units it is given for.
Order = tuple[str, Sequence[ArrayLike], ArrayLike]


class Look(NamedTuple):
    flat: bool
    coloring: str
    angles: tuple[float, float, float]  # For branches of the first, second and higher orders.
    bare: int  # The number of bare internodes.
    flower: float  # The stage at which an apex is a flower.


def settings(aster: "Aster") -> Look:
    return Look(
        flat=aster.style == "diagram",
        coloring=aster.coloring,
        angles=(aster.first_angle, aster.second_angle, aster.higher_angle),
        bare=aster.bare_internodes,
        flower=aster.flower_threshold,
    )


def appearance(aster: "Aster") -> Appearance:
    units = aster.unit_arrays
    look = settings(aster)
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
    captions = []
    for owner, state, branch in zip(owners, rows["state"], rows["branch"], strict=True):
        place = f"in branch {branch:.0f}" if branch else "of the main axis"
        captions.append(f"{str(state).capitalize()} {place}" if owner >= 0 else BARE)
    return captions


def color_range(units: Columns, coloring: str) -> float:
    """The value at the top of the colour scale, which starts at 0."""
    values = units[coloring]
    if len(values) == 0:
        return 1.0
    return float(max(values.max(), 1e-9))


class _Styling(NamedTuple):
    """The sizes and colours that the drawing adds to the model. An array has a value per unit."""

    sides: Floats
    angles: Floats
    colors: Floats
    widths: Floats
    ripeness: Floats  # An apex has 1 when it becomes a flower.
    head: float  # The size of a flower head.
    bare_length: float  # The length of each bare internode.


def turtle_word(grown: Units, units: Columns, look: Look) -> tuple[Word, Ints, View]:
    """The turtle's orders, the position in the aster's word that each draws, and the view."""
    plant = grown.tree
    styling = _styling(plant, units, look)
    if look.flat:
        orders = _diagram_orders(units, styling)
        view = DIAGRAM
    else:
        orders = _plant_orders(plant, units, styling, with_leaves=look.coloring == "natural")
        view = PLANT
    word, origins = respelt(grown.word, plant.positions, orders)

    if look.bare and len(units["LONG"]):
        width = view.width if look.flat else 1.1 * styling.widths[0]
        word, origins = _on_bare_stem(word, origins, styling, look.bare, width)
    return word, origins, view


def _styling(plant: Tree, units: Columns, look: Look) -> _Styling:
    long = units["LONG"]
    stem_lengths = long * in_state(units, "internode")
    by_axis = np.bincount(plant.branches, weights=stem_lengths, minlength=len(long))
    axis_lengths = by_axis[plant.branches]

    # A small plant gets shorter bare internodes and smaller heads.
    main_length = axis_lengths[:1].sum()  # This is 0 if there are no units.
    bare_length = min(BARE_LENGTH, main_length / 10 + 5)
    head = min(HEAD, (main_length + bare_length * look.bare) / 14)

    # The more of its own axis a stem has above it, the thicker and older it looks.
    above = np.maximum(axis_lengths - units["A"] + long, 0)
    widths = 0.02 * head + 0.3 * np.sqrt(above) * head / HEAD
    if look.coloring == "natural":
        colors = along(np.array([STEM, OLD_STEM]), above / OLD_LENGTH)
    else:
        colors = along(SCALE, units[look.coloring] / color_range(units, look.coloring))

    which_angle = np.clip(plant.orders, 1, 3) - 1
    return _Styling(
        sides=_sides(plant),
        angles=np.array(look.angles)[which_angle],
        colors=colors,
        widths=widths,
        ripeness=np.clip(long / max(look.flower, 1e-9), 0, 2),
        head=head,
        bare_length=bare_length,
    )


def _sides(plant: Tree) -> Floats:
    """Side branches go left (1) and right (-1) by turns. A unit that starts none has 0."""
    starts = np.flatnonzero(plant.starts_branch & (plant.parents >= 0))
    mother_axes = plant.branches[plant.parents[starts]]
    ranks = ranks_among_equals(mother_axes)
    sides = np.zeros(len(plant.parents))
    sides[starts] = np.where(ranks % 2 == 0, 1, -1)
    return sides


def _diagram_orders(units: Columns, styling: _Styling) -> list[Order]:
    """Flat lines with a dot at each tip, as in the paper."""
    is_stem = in_state(units, "internode")
    has_dot = ~is_stem & ~in_state(units, "bud")
    dot_sizes = styling.head * (0.12 + 0.3 * styling.ripeness)
    dot_colors = np.tile(GREEN, (len(is_stem), 1))
    dot_colors[in_state(units, "flower")] = PURPLE
    dot_colors[in_state(units, "fruit")] = CREAM * 0.8
    return [
        ("+", [styling.sides * styling.angles], styling.sides != 0),
        (";", list(styling.colors.T), is_stem),
        ("F", [units["LONG"]], is_stem),
        (";", list(dot_colors.T), ~is_stem),
        ("@O", [dot_sizes], has_dot),
    ]


def _plant_orders(plant: Tree, units: Columns, styling: _Styling, with_leaves: bool) -> list[Order]:
    """Stems in a spiral, with a leaf below each branch and a head at each tip."""
    long = units["LONG"]
    head = styling.head
    is_stem = in_state(units, "internode")
    starts_branch = styling.sides != 0
    has_leaf = starts_branch & with_leaves
    leaf_lengths = np.minimum(1.05 * long[plant.parents], 3.5 * head) + 0.25 * head
    bud_sizes = head * (0.12 + 0.4 * styling.ripeness)
    flower_sizes = head * (0.6 + 0.3 * styling.ripeness)
    return [
        ("/", [DIVERGENCE], is_stem),
        ("&", [styling.angles], starts_branch),
        ("[", [], has_leaf),
        (";", list(GREEN), has_leaf),
        ("~l", [leaf_lengths, leaf_lengths / 4, LEAF_BEND], has_leaf),
        ("]", [], has_leaf),
        ("!", [styling.widths], is_stem),
        (";", list(styling.colors.T), is_stem),
        ("F", [long], is_stem),
        ("~b", [bud_sizes], in_state(units, "apex")),
        ("~h", [flower_sizes], in_state(units, "flower")),
        ("~f", [1.2 * head], in_state(units, "fruit")),
    ]


def _on_bare_stem(
    word: Word, origins: Ints, styling: _Styling, count: int, width: float
) -> tuple[Word, Ints]:
    """Put `count` bare internodes before the turtle's word. They draw no unit, so come from -1."""
    kinds = word.alphabet.kinds
    alphabet = Alphabet((*kinds, (";", 3), ("!", 1), ("F", 1)))
    set_color, set_width, forward = range(len(kinds), len(kinds) + 3)

    below = np.array([set_color, set_width] + [forward] * count, np.uint16)
    lengths = np.full(count, styling.bare_length)
    symbols = np.r_[below, word.symbols]
    numbers = np.r_[styling.colors[0], width, lengths, word.numbers]
    origins = np.r_[np.full(len(below), -1), origins]
    return Word(alphabet, symbols, numbers), origins
