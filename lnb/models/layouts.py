"""Reading a module's parameters by name, so that rules may give it more of them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.word import Alphabet, Word

ABSENT = -1  # The column of an optional parameter that the module lacks.


@dataclass(frozen=True)
class Layout:
    """The parameters that a model's results read from one kind of module.

    If the rules declare them under these names, they may stand anywhere. If not, they come first.
    """

    module: str
    names: tuple[str, ...]
    optional: int = 0  # So many of the last may be absent, and then count as 0.

    def columns(self, alphabet: Alphabet) -> tuple[int, ...]:
        """Where each of `names` is among the module's parameters."""
        return _columns(self, alphabet)

    def rows(self, word: Word, positions: Ints | None = None) -> Floats:
        """A row for each such module, with its parameters in the order of `names`."""
        columns = self.columns(word.alphabet)
        if positions is None:
            positions = word.positions(self.module)
        rows: Floats = word.numbers[word.offsets[positions, None] + columns]
        if ABSENT in columns:
            rows[:, np.equal(columns, ABSENT)] = 0
        return rows

    def read(self, word: Word, positions: Ints | None = None) -> dict[str, Floats]:
        """Each parameter by name, with a value for each such module."""
        rows = self.rows(word, positions)
        return dict(zip(self.names, rows.T, strict=True))

    def one(self, word: Word, position: int) -> dict[str, float]:
        """The parameters of one module, by name."""
        row = self.rows(word, np.array([position]))[0]
        return dict(zip(self.names, row.tolist(), strict=True))

    def added(self, word: Word) -> dict[str, Floats]:
        """The parameters that the rules have added, by their declared names or their numbers."""
        declared = dict(word.alphabet.declared).get(self.module)
        added = {}
        for column, values in enumerate(word.parameters(self.module).T):
            if column not in self.columns(word.alphabet):
                name = declared[column] if declared else f"parameter_{column + 1}"
                added[name] = values
        return added


@lru_cache(maxsize=256)
def _columns(layout: Layout, alphabet: Alphabet) -> tuple[int, ...]:
    module = layout.module
    names = layout.names
    needed = names[: len(names) - layout.optional]

    declared = dict(alphabet.declared).get(module, ())
    if set(needed) <= set(declared):
        return tuple(declared.index(name) if name in declared else ABSENT for name in names)

    # They are not all declared, so they must be the module's first parameters.
    arities = [arity for name, arity in alphabet.kinds if name == module]
    has_moved = any(
        name in declared and declared.index(name) != column for column, name in enumerate(names)
    )
    if len(arities) != 1 or arities[0] < len(needed) or has_moved:
        raise ParameterError(
            f"rules: the results are read from {module}, which must always have the same number "
            f"of parameters, starting with {', '.join(needed)}. To put others among them, keep "
            f"those names in a line such as module {module}({', '.join(names)}, hormone)"
        )
    arity = arities[0]
    return tuple(column if column < arity else ABSENT for column in range(len(names)))
