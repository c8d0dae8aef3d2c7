"""All the systems at once, grown side by side as the branches of one word."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.word import Word
from lnb.models.branching.systems import RULES, all_systems, is_exponential, rule_numbers
from lnb.models.derived import load_book

CYCLES = 25
MOST_CYCLES = 32

# C(x, s) is the symbol x of a plant whose eight rules start at place s of the array.
# D(k, s) stands for its successor, SUCCESSORS[k], and E ends a plant.
_FOREST = """
Define: { array rule[8 * 3584]; }
Axiom: E
C(l, u) < C(x, s) > C(r, v) --> D(rule[s + 4*l + 2*x + r], s)
C(l, u) < C(x, s) --> D(rule[s + 4*l + 2*x + 1], s)
C(x, s) > C(r, v) --> D(rule[s + 4 + 2*x + r], s)
C(x, s) --> D(rule[s + 5 + 2*x], s)
decomposition
D(k, s) : k < 2 --> C(k, s)
D(k, s) : k == 2 --> C(1, s) C(1, s)
D(k, s) --> C(1, s) [C(1, s)]
"""


class Forest:
    """The words of many systems, none of them exponential, at any cycle."""

    def __init__(self, systems: Sequence[str]) -> None:
        rules = np.array([number for system in systems for number in rule_numbers(system)])
        program = load_book(_FOREST, rule=rules).program
        self._names = [name for name, _ in program.alphabet.kinds]

        # Each plant starts as [C(1, s)]E.
        count = len(systems)
        seedling = np.array([self._names.index(name) for name in "[C]E"], np.uint16)
        first_rules = RULES * np.arange(count, dtype=float)
        parameters: NDArray[np.float64] = np.column_stack([np.ones(count), first_rules])
        axiom = Word(program.alphabet, np.tile(seedling, count), parameters.ravel())
        self._derivation = Derivation(program, axiom=axiom)

    def words(self, cycle: int) -> list[str]:
        word = self._derivation.stage(cycle).word
        letters = _codes("".join(self._names))[word.symbols]
        digits = word.numbers[::2]  # The x of each C(x, s).
        letters[letters == ord("C")] = ord("0") + digits
        bracketed = letters.tobytes().decode().split("E")[:-1]
        return [plant[1:-1] for plant in bracketed]


def _codes(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode(), np.uint8)


def shape_of(word: str) -> str:
    """A picture shows where the symbols are, and not which they are."""
    return word.replace("0", "1")


def symbols_in(word: str) -> int:
    return len(word) - 2 * word.count("[")


def _form(word: str) -> str:
    if symbols_in(word) <= 2:
        return "no growth"
    letters = _codes(word)
    opens = letters == ord("[")
    closes = letters == ord("]")
    depths = np.cumsum(opens.astype(int) - closes)
    main_axis = np.count_nonzero((depths == 0) & ~closes)
    if main_axis == 1:
        return "rosette"
    return "short axis" if main_axis <= 3 else "elongated"


class _Facts(NamedTuple):
    symbols: int
    shape: str
    form: str


def _facts(word: str) -> _Facts:
    return _Facts(symbols_in(word), shape_of(word), _form(word))


@lru_cache(maxsize=2)
def take_census(cycle: int) -> pd.DataFrame:
    systems = all_systems()
    slow = [system for system in systems if not is_exponential(system)]
    words = dict(zip(slow, Forest(slow).words(cycle), strict=True))
    facts = {word: _facts(word) for word in set(words.values())}

    rows = []
    for system in systems:
        if system in words:
            rows.append(facts[words[system]])
        else:
            # It is too large to grow. Its shape depends only on how 111 divides, in its last rule.
            rows.append(_Facts(symbols=2**cycle, shape=system[-1], form="exponential"))
    table = pd.DataFrame(rows)

    # Shapes are numbered from 1, in order of size.
    growing = table[table["symbols"] > 2]
    numbers = growing.groupby(["symbols", "shape"]).ngroup() + 1
    table["shape"] = numbers.reindex(table.index, fill_value=0)
    table["word"] = pd.Series([words.get(system) for system in systems], dtype=object)
    table.insert(0, "rules", systems)
    return table
