"""Every system's shape at each cycle, and what the paper's keys ask about those shapes."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from lnb.figures.branching.patterns import branch_places
from lnb.models.branching import morphology
from lnb.models.branching.census import CYCLES, Forest, shape_of
from lnb.models.branching.recurrence import recurrences
from lnb.models.branching.systems import all_systems, is_exponential

SETTLED = 12  # A formula need not hold before this cycle.


class Grown(NamedTuple):
    """A system's shapes at every cycle: the paper's S(0), S(1), and so on."""

    shapes: tuple[str, ...]

    @property
    def last_shape(self) -> str:
        return self.shapes[-1]

    @property
    def lengths(self) -> list[int]:
        """For each order, the symbols in its longest branch."""
        return features_of(self.last_shape)["length"].tolist()

    @property
    def at_tips(self) -> list[int]:
        """For each order, the most side branches at the tip of one of its branches."""
        return features_of(self.last_shape)["most_at_end"].tolist()

    @property
    def highest_order(self) -> int:
        return len(self.lengths) - 1

    @property
    def longest_order(self) -> int:
        return int(np.argmax(self.lengths))

    def stays_one_symbol(self) -> bool:
        return set(self.shapes) == {"1"}

    def obeys(self, formula: Callable[[tuple[str, ...], int], str]) -> bool:
        """The formula is given all the shapes and a cycle n, and must give the shape at n."""
        cycles = range(SETTLED, CYCLES + 1)
        return all(self.shapes[n] == formula(self.shapes, n) for n in cycles)

    def adds_a_branch(self) -> bool:
        """Whether each shape is that of two cycles before, and then a branch."""
        pairs = zip(self.shapes, self.shapes[2:], strict=False)
        return all(later.startswith(earlier + "[") for earlier, later in pairs)

    def refers_to(self, *terms: str) -> bool:
        """Whether all these terms occur in the recurrences that we find."""
        formulas = _formulas(self.shapes)
        return all(term in formulas for term in terms)

    def spacings(self) -> set[int]:
        """The distances between the side branches along the oldest branch of the second order."""
        on_oldest = branch_places(self.last_shape, order=2)[-1]
        distances = np.diff(np.unique(on_oldest))
        return set(distances.tolist())


@cache
def features_of(shape: str) -> pd.DataFrame:
    return morphology.features(morphology.as_word(shape))


@cache
def _formulas(shapes: tuple[str, ...]) -> str:
    return " ".join(map(str, recurrences(shapes)))


@cache
def histories() -> dict[str, Grown]:
    """The history of each system that is not exponential, by its rules."""
    systems = [system for system in all_systems() if not is_exponential(system)]
    forest = Forest(systems)

    known: dict[str, str] = {}  # Many systems share their shapes, and so can share the memory.
    by_cycle = []
    for cycle in range(CYCLES + 1):
        shapes = map(shape_of, forest.words(cycle))
        by_cycle.append([known.setdefault(shape, shape) for shape in shapes])

    by_system = zip(*by_cycle, strict=True)
    return dict(zip(systems, map(Grown, by_system), strict=True))


def matching(pattern: str) -> dict[str, Grown]:
    """A dash in the pattern stands for any rule."""
    wanted = re.compile(re.escape(pattern).replace(r"\-", "[^.]+"))
    return {rules: grown for rules, grown in histories().items() if wanted.fullmatch(rules)}
