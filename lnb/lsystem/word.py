"""A string of modules, held as two flat arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, overload

import numpy as np

from lnb.geometry.mesh import Floats, Ints

Kind = tuple[str, int]  # A name, and a number of parameters.


@dataclass(frozen=True)
class Alphabet:
    kinds: tuple[Kind, ...]

    @cached_property
    def arities(self) -> Ints:
        return np.array([arity for _, arity in self.kinds], np.int32)

    def named(self, *names: str) -> Ints:
        """By kind, whether it has one of these names."""
        return np.array([name in names for name, _ in self.kinds])


class Module(NamedTuple):
    name: str
    parameters: tuple[float, ...]

    def __str__(self) -> str:
        numbers = ",".join(f"{value:g}" for value in self.parameters)
        return f"{self.name}({numbers})" if numbers else self.name


class Word:
    """A sequence of modules. `str()` prints it as cpfg does."""

    def __init__(self, alphabet: Alphabet, symbols: Ints, values: Floats) -> None:
        self._alphabet, self._symbols, self._values = alphabet, symbols, values
        symbols.flags.writeable = values.flags.writeable = False

    @cached_property
    def _offsets(self) -> Ints:
        """Where each module's parameters start, and after them where the last one's end."""
        offsets = np.zeros(len(self) + 1, np.int32)
        np.cumsum(self._alphabet.arities[self._symbols], out=offsets[1:])
        return offsets

    def __len__(self) -> int:
        return len(self._symbols)

    @overload
    def __getitem__(self, index: int) -> Module: ...
    @overload
    def __getitem__(self, index: slice) -> "Word": ...
    def __getitem__(self, index: int | slice) -> "Module | Word":
        if not isinstance(index, slice):
            position = range(len(self))[index]
            return next(iter(self[position : position + 1]))
        symbols = self._symbols[index]
        if not len(self._values) or not len(symbols):
            return Word(self._alphabet, symbols, self._values[:0])
        counts = self._alphabet.arities[symbols]
        shifts = self._offsets[:-1][index] - (np.cumsum(counts) - counts)
        return Word(
            self._alphabet,
            symbols,
            self._values[np.repeat(shifts, counts) + np.arange(counts.sum())],
        )

    def __iter__(self) -> Iterator[Module]:
        offset = 0
        for symbol in self._symbols:
            name, arity = self._alphabet.kinds[symbol]
            yield Module(name, tuple(self._values[offset : offset + arity].tolist()))
            offset += arity

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Word):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def _positions(self, *names: str) -> Ints:
        return np.flatnonzero(self._alphabet.named(*names)[self._symbols])

    def _parameters_at(self, positions: Ints, least: int = 0) -> Floats:
        counts = self._alphabet.arities[self._symbols[positions]]
        columns = np.arange(max(least, counts.max(initial=0)))
        present = columns < counts[:, None]
        table = np.full(present.shape, np.nan)
        if present.any():
            table[present] = self._values[(self._offsets[positions][:, None] + columns)[present]]
        return table

    def count(self, name: str) -> int:
        return int(np.count_nonzero(self._alphabet.named(name)[self._symbols]))

    def parameters(self, name: str) -> Floats:
        """A row for each module of this name. NaN pads those with fewer parameters."""
        arities = self._alphabet.arities[self._alphabet.named(name)]
        return self._parameters_at(self._positions(name), arities.max(initial=0))

    def __str__(self) -> str:
        kinds = self._alphabet.kinds
        if not len(self._values) and all(len(name) == 1 for name, _ in kinds):
            letters = np.array([ord(name) for name, _ in kinds], "<u4")
            return letters[self._symbols].tobytes().decode("utf-32-le", "surrogatepass")
        forms = [
            name.replace("%", "%%") + (f"({','.join(['%g'] * arity)})" if arity else "")
            for name, arity in kinds
        ]
        return "".join(np.array(forms, object)[self._symbols]) % tuple(self._values.tolist())

    def __repr__(self) -> str:
        start = str(
            Word(
                self._alphabet,
                head := self._symbols[:60],
                self._values[: self._alphabet.arities[head].sum()],
            )
        )
        return f"<Word of {len(self):,} modules: {start}{' …' if len(self) > 60 else ''}>"
