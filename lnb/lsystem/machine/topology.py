"""A word as a tree, and a word rebuilt from columns of numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.word import Alphabet, Word


class Tree(NamedTuple):
    """The chosen modules of a word, in order. `parents` and `branches` count among those."""

    positions: Ints
    parents: Ints  # -1 at the root
    orders: Ints
    branches: Ints  # the first module of the branch that each is on

    @property
    def starts_branch(self) -> Ints:
        return np.asarray(self.branches == np.arange(len(self.branches)))

    def accumulate(self, values: ArrayLike) -> Floats:
        """For each module, the sum of the values from the root up to it."""
        return summed_from_root(values, self.parents)


def summed_from_root(values: ArrayLike, parents: Ints) -> Floats:
    """Each value, plus those of all its ancestors. A root's parent is -1."""
    totals, above = np.r_[values, 0.0], np.r_[parents, -1]
    while (above >= 0).any():
        totals, above = totals + totals[above], above[above]
    return np.asarray(totals[:-1])


def tree(word: Word, *names: str) -> Tree:
    alphabet, symbols = word.alphabet, word.symbols
    opens, closes = alphabet.named("["), alphabet.named("]")
    kinds = np.zeros((len(opens), vm.QUICK), np.int32)
    kinds[:, vm.BRACKET] = vm.OPENS * opens + vm.CLOSES * closes
    kinds[:, vm.IGNORED] = ~alphabet.named(*names)
    links = np.full((4, len(word) + 1), -1, np.int32)
    vm.link_leftward(symbols, kinds, links, 0, len(word))

    positions = word.positions(*names)
    numbers = np.full(len(word) + 1, -1)
    numbers[positions] = np.arange(len(positions))
    depths = np.cumsum((1 * opens - closes)[symbols])
    # A module's branch was opened by the last [ before it that led to its depth.
    order = depths * len(word) + np.arange(len(word))
    opened = np.sort(order[opens[symbols]])
    last = np.searchsorted(opened, order[positions])
    _, firsts, branch = np.unique(last * len(word) + depths[positions], True, True)
    return Tree(
        positions, numbers[links[vm.LEFTWARD, positions]], depths[positions], firsts[branch]
    )


def ranks_among_equals(groups: Ints) -> Ints:
    """For each item, how many of its group come before it."""
    order = np.argsort(groups, kind="stable")
    ranks = np.empty(len(groups), int)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return ranks


def respelt(
    word: Word, positions: Ints, modules: Sequence[tuple[str, Sequence[ArrayLike], ArrayLike]]
) -> tuple[Word, Ints]:
    """Keep the brackets, and put `modules` at each of the positions, for the turtle to read.

    Each module is its name, its parameters, and where it is present; those two have a value per
    position, or one for all. Gives the new word, and where in the old each module came from.
    """
    present = np.zeros((len(word), 2 + len(modules)), bool)
    present[word.positions("["), 0] = present[word.positions("]"), 1] = True
    for column, (_, _, where) in enumerate(modules, start=2):
        present[positions, column] = where
    origins, symbols = np.nonzero(present)
    alphabet = Alphabet((("[", 0), ("]", 0), *((name, len(values)) for name, values, _ in modules)))
    spelt = Word(alphabet, symbols.astype(np.uint16), np.empty(0))
    numbers = np.empty(spelt.offsets[-1])
    for column, (_, values, _) in enumerate(modules, start=2):
        places, chosen = spelt.offsets[:-1][symbols == column], present[positions, column]
        for index, value in enumerate(map(np.asarray, values)):
            numbers[places + index] = value[chosen] if value.ndim else value
    return Word(alphabet, spelt.symbols, numbers), origins
