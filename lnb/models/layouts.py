"""Reading a module's parameters by name, so that rules may give it more of them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.machine.word import Alphabet, Word

ABSENT = -1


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
        positions = word.positions(self.module) if positions is None else positions
        rows: Floats = word.numbers[word.offsets[positions, None] + columns]
        if ABSENT in columns:
            rows[:, np.equal(columns, ABSENT)] = 0
        return rows

    def read(self, word: Word, positions: Ints | None = None) -> dict[str, Floats]:
        return dict(zip(self.names, self.rows(word, positions).T, strict=True))

    def one(self, word: Word, position: int) -> dict[str, float]:
        return dict(zip(self.names, self.rows(word, np.array([position]))[0].tolist(), strict=True))

    def added(self, word: Word) -> dict[str, Floats]:
        """The parameters that the rules have added, by their declared names or their numbers."""
        declared = dict(word.alphabet.declared).get(self.module)
        return {
            declared[column] if declared else f"parameter_{column + 1}": values
            for column, values in enumerate(word.parameters(self.module).T)
            if column not in self.columns(word.alphabet)
        }


@lru_cache(maxsize=256)
def _columns(layout: Layout, alphabet: Alphabet) -> tuple[int, ...]:
    module, names = layout.module, layout.names
    needed = names[: len(names) - layout.optional]
    declared = dict(alphabet.declared).get(module, ())
    if set(needed) <= set(declared):
        return tuple(declared.index(name) if name in declared else ABSENT for name in names)

    arities = [arity for name, arity in alphabet.kinds if name == module]
    has_moved = any(
        name in declared and declared.index(name) != at for at, name in enumerate(names)
    )
    if len(arities) != 1 or arities[0] < len(needed) or has_moved:
        raise ParameterError(
            f"rules: the results are read from {module}, which must always have the same number "
            f"of parameters, starting with {', '.join(needed)}. To put others among them, keep "
            f"those names in a line such as module {module}({', '.join(names)}, hormone)"
        )
    return tuple(at if at < arities[0] else ABSENT for at in range(len(names)))
