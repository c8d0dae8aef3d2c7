"""The paper's drawing conventions (Section III)."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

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
DOT_COLORS = rgb("2F80C2 E69F00")  # for 0 and for 1


class Look(NamedTuple):
    spread: float = 45.0
    spiral: float = 180.0
    length_increment: float = 0.0
    angle_increment: float = 0.0


def settings(system: "Branching") -> Look:
    return Look(system.spread, system.spiral, system.length_increment, system.angle_increment)


def drawn_cycle(system: "Branching") -> int:
    return min(system.time, EXPONENTIAL_CYCLES) if is_exponential(system.rules) else system.time


def drawn_word(system: "Branching") -> Word:
    return system.derivation.stage(drawn_cycle(system)).word


def appearance(system: "Branching") -> Appearance:
    derivation, cycle = system.derivation, drawn_cycle(system)
    word, look = drawn_word(system), settings(system)
    plain = drawn_by_turtle(word, lambda: turtle_word(word, look))

    def describe(position: int) -> str:
        order = word[:position].count("[") - word[:position].count("]")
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
    plant = tree(word, "0", "1")
    side = plant.starts_branch & (plant.parents >= 0)
    ranks = ranks_among_equals(np.where(side, plant.parents, -1))
    siblings = np.bincount(plant.parents[side], minlength=len(side)).clip(1)[plant.parents]
    around = 360 * ranks / siblings
    before = plant.accumulate(np.ones(len(side))) - 1
    lengths = np.maximum(1 + look.length_increment * before, 0.02)
    size = max(1.0, float(plant.accumulate(lengths).max()) / 14) ** 0.7
    ones = word.alphabet.named("1")[word.symbols[plant.positions]]
    modules = [
        ("/", [around], side),
        ("+", [look.spread + look.angle_increment * before], side),
        (";", list(along(ORDER_COLORS, plant.orders / 5).T), True),
        ("F", [lengths], True),
        (";", list(DOT_COLORS[1 * ones].T), True),
        ("@O", [np.where(ones, 0.2, 0.13) * size], True),
        ("/", [look.spiral], True),
    ]
    return *respelt(word, plant.positions, modules), View(width=0.06 * size)  # type: ignore[arg-type]


def projected(word: Word, look: Look | None = None) -> tuple[Floats, Floats]:
    """Each symbol's line as [[x, y], [x, y]], seen from a little to one side, and its colour."""
    spelt, _, view = turtle_word(word, look or Look())
    lines = walking.segments(spelt, view)
    screen = np.array([[0.966, 0.045], [0, 0.985], [-0.259, -0.168]])
    return lines.ends @ screen, lines.colors
