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
    # The index -1 finds a last item that adds nothing, and that is its own parent.
    totals = np.r_[values, 0.0]
    above = np.r_[parents, -1]
    while (above >= 0).any():  # Each turn doubles the number of ancestors that are counted.
        totals = totals + totals[above]
        above = above[above]
    return np.asarray(totals[:-1])


def tree(word: Word, *names: str) -> Tree:
    opens = word.alphabet.named("[")
    closes = word.alphabet.named("]")
    positions = word.positions(*names)

    # A module's parent is its left context, if all but the chosen modules are ignored.
    kinds = np.zeros((len(opens), vm.QUICK), np.int32)
    kinds[opens, vm.BRACKET] = vm.OPENS
    kinds[closes, vm.BRACKET] = vm.CLOSES
    kinds[:, vm.IGNORED] = ~word.alphabet.named(*names)
    links = np.full((vm.LINK_ROWS, len(word) + 1), -1, np.int32)
    vm.link_leftward(word.symbols, kinds, links, 0, len(word))
    numbers = np.full(len(word) + 1, -1)
    numbers[positions] = np.arange(len(positions))
    parents = numbers[links[vm.LEFTWARD, positions]]

    nesting = opens.astype(int) - closes
    depths = np.cumsum(nesting[word.symbols])
    orders = depths[positions]

    # A module's branch was opened by the last [ before it that led to its depth.
    by_depth = depths * len(word) + np.arange(len(word))
    openings = np.sort(by_depth[opens[word.symbols]])
    last_opening = np.searchsorted(openings, by_depth[positions])
    branch_keys = last_opening * len(word) + orders
    _, firsts, branch = np.unique(branch_keys, return_index=True, return_inverse=True)
    return Tree(positions, parents, orders, firsts[branch])


def ranks_among_equals(groups: Ints) -> Ints:
    """For each item, how many of its group come before it."""
    order = np.argsort(groups, kind="stable")
    in_order = groups[order]
    group_starts = np.searchsorted(in_order, in_order)
    ranks = np.empty(len(groups), int)
    ranks[order] = np.arange(len(groups)) - group_starts
    return ranks


def respelt(
    word: Word, positions: Ints, modules: Sequence[tuple[str, Sequence[ArrayLike], ArrayLike]]
) -> tuple[Word, Ints]:
    """Keep the brackets, and put `modules` at each of the positions, for the turtle to read.

    Each module is its name, its parameters, and where it is present; those two have a value per
    position, or one for all. Gives the new word, and where in the old each module came from.
    """
    brackets = ("[", 0), ("]", 0)
    kinds = tuple((name, len(values)) for name, values, _ in modules)
    alphabet = Alphabet(brackets + kinds)

    # This has a row for each module of the old word, and a column for each kind of the new.
    present = np.zeros((len(word), len(alphabet.kinds)), bool)
    present[word.positions("["), 0] = True
    present[word.positions("]"), 1] = True
    for column, (_, _, where) in enumerate(modules, start=len(brackets)):
        present[positions, column] = where
    origins, symbols = np.nonzero(present)
    spelt = Word(alphabet, symbols.astype(np.uint16), np.empty(0))

    numbers = np.empty(spelt.offsets[-1])
    starts = spelt.offsets[:-1]
    for column, (_, values, _) in enumerate(modules, start=len(brackets)):
        places = starts[symbols == column]
        chosen = present[positions, column]
        for index, value in enumerate(map(np.asarray, values)):
            numbers[places + index] = value[chosen] if value.ndim else value
    return Word(alphabet, spelt.symbols, numbers), origins
