"""What a derivation asks of the turtle between its steps: the answers to queries, and its poses."""

from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.blocks import NUMBERS, copy
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.spelling import ORDER, PREFIX, spelt
from lnb.lsystem.turtle.view import View
from lnb.lsystem.turtle.walking import Turtle, at
from lnb.support.jit import compiled_lean

# An order's role, which says what pruning does with it.
DROPPED = 0
KEPT = 1  # if a query comes after it in its branch
OPENS = 2
CLOSES = 3
ASKS = 4
BINDING = 5  # It outlasts its branch.
# Pruning's table is a spelling's, with these two columns added.
ROLE = 2
ARITY = 3
# Where a query's numbers are in the word and in the pruned copy, and how many there are.
IN_WORD, IN_COPY, COUNT = range(3)


class _Room(NamedTuple):
    """The arrays that pruning fills."""

    symbols: Ints
    values: Floats
    opened: Ints  # for each open branch, how many symbols and values came before it
    queries: Ints


def _room(size: int) -> _Room:
    return _Room(
        symbols=np.empty(size, np.uint16),
        values=np.empty(size),
        opened=np.empty((size, 2), np.int32),
        queries=np.empty((size, 3), np.int32),
    )


def _roles(table: Floats) -> Ints:
    """The role of each row of the table of commands."""
    commands = table[:, o.COMMAND]
    jumps = table[:, o.JUMP : o.JUMP + 3].any(axis=1)
    roles = np.full(len(commands), KEPT)
    roles[np.isin(commands, o.LEAVE_POSE_ALONE)] = DROPPED
    roles[(commands == o.ORGAN) & ~jumps] = DROPPED
    roles[commands == o.PUSH] = OPENS
    roles[commands == o.POP] = CLOSES
    roles[commands == o.QUERY] = ASKS
    roles[np.isin(commands, (o.ENTER, o.LEAVE))] = BINDING
    return roles


class QueryTurtle:
    """Each method takes a word, and its image under the homomorphism."""

    def __init__(self, alphabet: Alphabet, view: View) -> None:
        spelling = view.speller(alphabet)
        self._view = view
        self._turtle = Turtle(spelling.alphabet, view)
        orders = spelling.table[..., ORDER]
        roles = _roles(self._turtle.commands)
        columns = spelling.table, roles[orders], spelling.alphabet.arities[orders]
        self._table = np.ascontiguousarray(np.dstack(columns), np.uint32)
        self._room = _room(0)  # Kept, since making it takes as long as walking a short word.

    def answer(self, word: Word, image: Word, offsets: Ints, poses: Floats) -> Word:
        """Fill in ?P, ?H, ?L and ?U. The turtle walks only the paths that lead to one.

        `offsets` say where each module of the image has its parameters in the word, or hold -1.
        """
        size = max(len(image.symbols), len(image.padded))
        if size > len(self._room.symbols):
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
        cut = word.alphabet.kinds.index(("%", 1))
        cuts = np.flatnonzero(word.symbols == cut)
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

    The result is the count of orders kept, the count of queries, and the deepest nesting.
    """
    made = made_values = 0  # the length of the copy
    needed = needed_values = 0  # how much of it some query depends on
    depth = deepest = 0
    asked = 0
    end = 0  # of the parameters read so far
    prefix = np.uint32(0)
    for module in range(len(symbols)):
        kind = symbols[at(module)]
        # Most modules have no prefix, and the processor need not wait to find that out.
        row = table[prefix, kind] if prefix else table[0, kind]
        role = row[ROLE]
        arity = int(row[ARITY])
        prefix = row[PREFIX]
        end += arity
        if role == DROPPED or (role == CLOSES and not depth):
            continue

        if role == OPENS:
            opened[at(depth), 0] = made
            opened[at(depth), 1] = made_values
            depth += 1
            deepest = max(deepest, depth)
        elif role == CLOSES:
            depth -= 1
            if opened[at(depth), 0] >= needed:  # The branch had no query.
                made = opened[at(depth), 0]
                made_values = opened[at(depth), 1]
                continue
            made = needed
            made_values = needed_values
        elif role == ASKS:
            queries[at(asked), IN_WORD] = offsets[at(module)] if len(offsets) else end - arity
            queries[at(asked), IN_COPY] = made_values
            queries[at(asked), COUNT] = min(arity, 3)
            asked += 1

        orders[at(made)] = row[ORDER]
        made += 1
        copy(values, end - arity, new_values, made_values, arity, NUMBERS)
        made_values += arity
        if role == CLOSES or role == ASKS or role == BINDING:  # noqa: SIM109
            needed = made
            needed_values = made_values
    return needed, asked, deepest


@compiled_lean
def _write_back(queries: Ints, answers: Floats, numbers: Floats, single: bool) -> None:
    """With `single`, the answers are rounded to single precision, as cpfg's are."""
    for query in range(len(queries)):
        offset = queries[query, IN_WORD]
        start = queries[query, IN_COPY]
        if offset < 0:  # A query that the homomorphism itself made has nowhere to put its answer.
            continue
        for k in range(queries[query, COUNT]):
            answer = answers[at(start + k)]
            numbers[at(offset + k)] = np.float32(answer) if single else answer
