"""What a derivation asks of the turtle between its steps: the answers to queries, and its poses."""

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.blocks import NUMBERS, copy
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.spelling import spelt
from lnb.lsystem.turtle.view import View
from lnb.lsystem.turtle.walking import Turtle, at
from lnb.support.jit import compiled_lean

# What pruning does with an order, and the columns of its table.
DROPPED, KEPT, OPENS, CLOSES, ASKS, BINDING = range(6)
ORDER, PREFIX, ROLE, ARITY = range(4)
_IDLE = (
    *(o.NOTHING, o.WIDTH, o.COLOR, o.VERTEX, o.CHAIN, o.OPEN_POLYGON, o.CLOSE_POLYGON),
    *(o.CONTOUR, o.TANGENT, o.PROFILE, o.CUT, o.SHED),
)


def _room(size: int) -> tuple[Ints, Floats, Ints, Ints]:
    opened, queries = np.empty((size, 2), np.int32), np.empty((size, 3), np.int32)
    return np.empty(size, np.uint16), np.empty(size), opened, queries


class QueryTurtle:
    """Each method takes a word, and its image under the homomorphism."""

    def __init__(self, alphabet: Alphabet, view: View) -> None:
        orders, table = view.speller(alphabet)
        self._view, self._turtle = view, Turtle(orders, view)
        commands = self._turtle.commands[:, o.COMMAND]
        jumps = self._turtle.commands[:, o.JUMP : o.JUMP + 3].any(axis=1)
        roles = np.full(len(commands), KEPT)
        roles[np.isin(commands, _IDLE) | (commands == o.ORGAN) & ~jumps] = DROPPED
        roles[commands == o.PUSH], roles[commands == o.POP] = OPENS, CLOSES
        roles[commands == o.QUERY] = ASKS
        roles[np.isin(commands, (o.ENTER, o.LEAVE))] = BINDING  # These outlast their branch.
        columns = table, roles[table[..., ORDER]], orders.arities[table[..., ORDER]]
        self._table = np.ascontiguousarray(np.dstack(columns), np.uint32)
        self._room = _room(0)  # Kept, since making it takes as long as walking a short word.

    def answer(self, word: Word, image: Word, offsets: Ints, poses: Floats) -> Word:
        """Fill in ?P, ?H, ?L and ?U. The turtle walks only the paths that lead to one.

        `offsets` say where each module of the image has its parameters in the word, or hold -1.
        """
        size = max(len(image.symbols), len(image.padded))
        if size > len(self._room[0]):
            self._room = _room(2 * size)
        symbols, values, opened, queries = self._room
        kept, asked, deepest = _prune(
            image.symbols, image.padded, offsets, self._table, symbols, values, opened, queries
        )
        if not asked:
            return word
        self._turtle.answer(symbols[:kept], values, poses, deepest)
        numbers = word.padded.copy()
        _write_back(queries[:asked], values, numbers, self._view.cpfg)
        return Word.within(word.alphabet, word.symbols, numbers, len(word.numbers))

    def poses(self, word: Word, image: Word, origins: Ints, poses: Floats) -> Floats:
        """The turtle's state at each %(n) of the word, in order."""
        marks = self._turtle.walk(spelt(image, self._view.speller), poses)
        cuts = np.flatnonzero(word.symbols == word.alphabet.kinds.index(("%", 1)))
        # A cut that the homomorphism replaced takes the pose of the start.
        found = np.tile(o.first_state(self._view), (len(cuts), 1))
        modules = origins[marks.modules] if len(origins) else marks.modules
        met = (marks.types == o.SHED) & np.isin(modules, cuts)
        if met.any():
            found[np.searchsorted(cuts, modules[met])] = marks.rows[met]
        return found


@compiled_lean
def _prune(
    symbols: Ints,
    values: Floats,
    offsets: Ints,
    table: Ints,
    orders: Ints,
    new_values: Floats,
    opened: Ints,
    queries: Ints,
) -> tuple[int, int, int]:
    """Copy what moves the turtle, and take back what no query in its branch came after.

    A row of `queries` says where a query's numbers are in the word and in the copy, and how many.
    """
    made = made_values = needed = needed_values = depth = deepest = asked = p = 0
    prefix = np.uint32(0)
    for module in range(len(symbols)):
        # Most modules have no prefix, and the processor need not wait to find that out.
        row = table[prefix, symbols[at(module)]] if prefix else table[0, symbols[at(module)]]
        role, arity, prefix = row[ROLE], int(row[ARITY]), row[PREFIX]
        p += arity
        if role == DROPPED or (role == CLOSES and not depth):
            continue
        if role == OPENS:
            opened[at(depth), 0], opened[at(depth), 1] = made, made_values
            depth, deepest = depth + 1, max(deepest, depth + 1)
        elif role == CLOSES:
            depth -= 1
            if opened[at(depth), 0] >= needed:
                made, made_values = opened[at(depth), 0], opened[at(depth), 1]
                continue
            made, made_values = needed, needed_values
        elif role == ASKS:
            queries[at(asked), 0] = offsets[at(module)] if len(offsets) else p - arity
            queries[at(asked), 1], queries[at(asked), 2] = made_values, min(arity, 3)
            asked += 1
        orders[at(made)], made = row[ORDER], made + 1
        copy(values, p - arity, new_values, made_values, arity, NUMBERS)
        made_values += arity
        if role >= CLOSES:
            needed, needed_values = made, made_values
    return needed, asked, deepest


@compiled_lean
def _write_back(queries: Ints, answers: Floats, numbers: Floats, single: bool) -> None:
    for query in range(len(queries)):
        offset, start, count = queries[query, 0], queries[query, 1], queries[query, 2]
        # A query that the homomorphism itself made has nowhere to put its answer.
        for k in range(count if offset >= 0 else 0):
            answer = answers[at(start + k)]
            numbers[at(offset + k)] = np.float32(answer) if single else answer
