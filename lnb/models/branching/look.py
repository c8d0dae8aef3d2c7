"""The paper's drawing conventions (Section III)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.colors import along, rgb
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.topology import ranks_among_equals, respelt, tree
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle import walking
from lnb.lsystem.turtle.view import View
from lnb.models.appearance import FROM_ABOVE, Appearance, drawn_by_turtle
from lnb.models.branching.systems import EXPONENTIAL_CYCLES, is_exponential

if TYPE_CHECKING:
    from lnb.models.branching.model import Branching

ORDER_COLORS = rgb("7A5A3C 2E7D5B 3F9E4D 8FBF3C")
DOT_COLORS = rgb("2F80C2 E69F00")  # For 0 and for 1.
SHORTEST = 0.02  # A negative `length_increment` shrinks no symbol below this length.
# It takes (x, y, z) to the page, as seen from a little to one side and above.
PROJECTION = np.array([[0.966, 0.045], [0, 0.985], [-0.259, -0.168]])


class Look(NamedTuple):
    spread: float = 45.0
    spiral: float = 180.0
    length_increment: float = 0.0
    angle_increment: float = 0.0


def settings(system: "Branching") -> Look:
    return Look(system.spread, system.spiral, system.length_increment, system.angle_increment)


def drawn_cycle(system: "Branching") -> int:
    """A system that doubles at every cycle is drawn at an early one, which shows its pattern."""
    if is_exponential(system.rules):
        return min(system.time, EXPONENTIAL_CYCLES)
    return system.time


def drawn_word(system: "Branching") -> Word:
    return system.derivation.stage(drawn_cycle(system)).word


def appearance(system: "Branching") -> Appearance:
    derivation = system.derivation
    cycle = drawn_cycle(system)
    word = drawn_word(system)
    look = settings(system)
    plain = drawn_by_turtle(word, lambda: turtle_word(word, look))

    def describe(position: int) -> str:
        before = word[:position]
        order = before.count("[") - before.count("]")
        maker = derivation.maker(cycle, position).rpartition(": ")[2]
        return f"Symbol {word[position]} on a branch of order {order}, made by {maker}"

    return replace(
        plain,
        unit="symbols",
        seen_from=FROM_ABOVE,
        describe=describe,
        in_brief=lambda owners: [f"Symbol {name}" for name in plain.names(owners)],
    )


def turtle_word(word: Word, look: Look) -> tuple[Word, Ints, View]:
    """The turtle's orders, the position in `word` that each draws, and the view."""
    plant = tree(word, "0", "1")
    count = len(plant.parents)

    # The branches that one symbol bears are spread evenly around it.
    starts_side = plant.starts_branch & (plant.parents >= 0)
    ranks = ranks_among_equals(np.where(starts_side, plant.parents, -1))
    borne = np.bincount(plant.parents[starts_side], minlength=count)
    siblings = borne.clip(min=1)[plant.parents]
    rolls = 360 * ranks / siblings

    from_base = plant.accumulate(np.ones(count)) - 1
    angles = look.spread + look.angle_increment * from_base
    lengths = np.maximum(1 + look.length_increment * from_base, SHORTEST)

    # A larger plant gets thicker lines and dots, so that they can still be seen.
    longest_path = float(plant.accumulate(lengths).max())
    thickness = max(1.0, longest_path / 14) ** 0.7
    is_one = word.alphabet.named("1")[word.symbols[plant.positions]]
    dot_sizes = np.where(is_one, 0.2, 0.13) * thickness
    dot_colors = DOT_COLORS[is_one.astype(int)]
    line_colors = along(ORDER_COLORS, plant.orders / 5)

    everywhere = True
    orders: list[tuple[str, Sequence[ArrayLike], ArrayLike]] = [
        ("/", [rolls], starts_side),
        ("+", [angles], starts_side),
        (";", list(line_colors.T), everywhere),
        ("F", [lengths], everywhere),
        (";", list(dot_colors.T), everywhere),
        ("@O", [dot_sizes], everywhere),
        ("/", [look.spiral], everywhere),
    ]
    spelt, origins = respelt(word, plant.positions, orders)
    return spelt, origins, View(width=0.06 * thickness)


def projected(word: Word, look: Look | None = None) -> tuple[Floats, Floats]:
    """Each symbol's line as [[x, y], [x, y]], seen from a little to one side, and its colour."""
    spelt, _, view = turtle_word(word, look or Look())
    lines = walking.segments(spelt, view)
    return lines.ends @ PROJECTION, lines.colors
