"""All the systems at once, grown side by side as the branches of one word."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.word import Word
from lnb.models.branching.systems import SUCCESSORS, all_systems, is_exponential
from lnb.models.derived import load_book

CYCLES, MOST_CYCLES = 25, 32

# C(x, s) is the symbol x of a plant whose eight rules start at place s of the array.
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
        rules = [SUCCESSORS.index(part) for system in systems for part in system.split(".")]
        program = load_book(_FOREST, rule=np.array(rules)).program
        self._kinds = [name for name, _ in program.alphabet.kinds]
        one = np.array([self._kinds.index(name) for name in "[C]E"], np.uint16)
        values = np.column_stack([np.ones(len(systems)), 8 * np.arange(len(systems))]).ravel()
        self._derivation = Derivation(
            program, axiom=Word(program.alphabet, np.tile(one, len(systems)), np.asarray(values))
        )

    def words(self, cycle: int) -> list[str]:
        word = self._derivation.stage(cycle).word
        letters = np.frombuffer("".join(self._kinds).encode(), np.uint8)[word.symbols]
        letters[letters == ord("C")] = ord("0") + word.numbers[::2]
        return [plant[1:-1] for plant in letters.tobytes().decode().split("E")[:-1]]


def shape_of(word: str) -> str:
    """A picture shows where the symbols are, and not which they are."""
    return word.replace("0", "1")


def symbols_in(word: str) -> int:
    return len(word) - 2 * word.count("[")


def _form(word: str) -> str:
    if symbols_in(word) <= 2:
        return "no growth"
    letters = np.frombuffer(word.encode(), np.uint8)
    depth = np.cumsum(1 * (letters == ord("[")) - (letters == ord("]")))
    main_axis = np.count_nonzero((depth == 0) & (letters != ord("]")))
    if main_axis == 1:
        return "rosette"
    return "short axis" if main_axis <= 3 else "elongated"


@lru_cache(maxsize=2)
def take_census(cycle: int) -> pd.DataFrame:
    systems = all_systems()
    slow = [system for system in systems if not is_exponential(system)]
    words = dict(zip(slow, Forest(slow).words(cycle), strict=True))
    facts = {word: (symbols_in(word), shape_of(word), _form(word)) for word in set(words.values())}
    rows = [
        facts[words[system]] if system in words else (2**cycle, system[-1], "exponential")
        for system in systems
    ]
    table = pd.DataFrame(rows, columns=["symbols", "shape", "form"])
    # Shapes are numbered from 1, in order of size.
    numbers = table[table["symbols"] > 2].groupby(["symbols", "shape"]).ngroup() + 1
    table["shape"] = numbers.reindex(table.index, fill_value=0)
    table["word"] = pd.Series([words.get(system) for system in systems], dtype=object)
    table.insert(0, "rules", systems)
    return table
