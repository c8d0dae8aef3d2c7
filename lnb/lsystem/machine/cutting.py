"""cpfg's %(n): the rest of a branch moves to the end of the word, and is drawn where it was."""

import numpy as np

from lnb.geometry.mesh import Ints
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.word import Word

CUT = ("%", 1)
FALLEN = ("%", 2)  # What a cut becomes once its branch has been moved.


def shed(word: Word, kinds: Ints, first_pose: int) -> tuple[Word, Ints]:
    """Each %(n) becomes %(n, i), where i numbers its pose. Also gives each module's old place."""
    alphabet = word.alphabet
    cuts = np.flatnonzero(word.symbols == alphabet.kinds.index(CUT))
    pieces = np.zeros(len(word), np.int32)  # Piece 0 is what stays on the plant.
    for piece, cut in enumerate(cuts.tolist(), start=1):
        end, _ = vm.branch_end(word.symbols, kinds, cut, 0)
        pieces[cut:end] = piece

    symbols = word.symbols.copy()
    symbols[cuts] = alphabet.kinds.index(FALLEN)
    poses = first_pose + np.arange(len(cuts))
    numbers = np.insert(word.numbers, word.offsets[cuts + 1], poses)

    order = np.argsort(pieces, kind="stable")
    pieces_of_numbers = np.repeat(pieces, alphabet.arities[symbols])
    order_of_numbers = np.argsort(pieces_of_numbers, kind="stable")
    return Word(alphabet, symbols[order], numbers[order_of_numbers]), order
