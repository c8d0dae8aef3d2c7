"""A word as the turtle reads it, where several modules spell one order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Ints
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.support.jit import compiled_lean

ORDER, PREFIX = range(2)  # the last axis of a spelling's table


class Spelling(NamedTuple):
    alphabet: Alphabet  # of orders
    table: Ints  # by the prefix read so far and the next kind: the order, and the prefix after it


Speller = Callable[[Alphabet], Spelling]


def as_written(alphabet: Alphabet) -> Spelling:
    table = np.zeros((1, len(alphabet.kinds), 2), np.uint16)
    table[0, :, ORDER] = np.arange(len(alphabet.kinds))
    return Spelling(alphabet, table)


def spelt(word: Word, speller: Speller) -> Word:
    if speller is as_written:
        return word
    alphabet, table = speller(word.alphabet)
    symbols = np.empty(len(word), np.uint16)
    _spell(word.symbols, table, symbols)
    return Word(alphabet, symbols, word.numbers)


@compiled_lean
def _spell(symbols: Ints, table: Ints, orders: Ints) -> None:
    prefix = np.uint16(0)
    for module in range(len(symbols)):
        kind = symbols[module]
        orders[module] = table[prefix, kind, ORDER]
        prefix = table[prefix, kind, PREFIX]
