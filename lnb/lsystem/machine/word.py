"""A string of modules, held as two flat arrays."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.language.syntax import Kind
from lnb.lsystem.machine.blocks import NUMBERS


@dataclass(frozen=True)
class Alphabet:
    kinds: tuple[Kind, ...]
    declared: tuple[tuple[str, tuple[str, ...]], ...] = ()  # names, with those of their parameters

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


def _read(text: str, alphabet: Alphabet) -> list[Module]:
    """The modules of a printed word."""
    names = {name for name, _ in alphabet.kinds}
    longest_first = sorted(names, key=len, reverse=True)
    any_name = "|".join(map(re.escape, longest_first))
    pattern = rf"({any_name}|.)(?:\(([^()]*)\))?"

    modules = []
    for name, listed in re.findall(pattern, "".join(text.split())):
        numbers = listed.split(",") if listed else []
        try:
            parameters = tuple(map(float, numbers))
        except ValueError:
            raise LnbError(f"In {text!r}, the parameters must be numbers, as in F(2).") from None
        modules.append(Module(name, parameters))
    return modules


def _template(name: str, arity: int) -> str:
    """How a module of this kind is printed, with %g for each parameter."""
    name = name.replace("%", "%%")
    numbers = ",".join(["%g"] * arity)
    return f"{name}({numbers})" if arity else name


class Word:
    """A sequence of modules. `str()` prints it as cpfg does.

    `==`, `in` and `count` take text too. For the last two, `"F"` is an F with any parameters.

    Attributes
    ----------
    alphabet : Alphabet
        The kinds of module, each a name with a number of parameters.
    symbols : ndarray
        For each module, the index of its kind.
    numbers : ndarray
        The parameters of all the modules, in a row.

    Examples
    --------
    >>> import lnb
    >>> word = lnb.LSystem("Axiom: F(2)[+F]").word
    >>> len(word), word[0].parameters, "+F" in word
    (5, (2.0,), True)
    """

    def __init__(self, alphabet: Alphabet, symbols: Ints, values: Floats) -> None:
        self.alphabet = alphabet
        self.symbols = symbols
        self.numbers = values
        symbols.setflags(write=False)
        values.setflags(write=False)

    @classmethod
    def within(cls, alphabet: Alphabet, symbols: Ints, padded: Floats, count: int) -> "Word":
        """A word whose numbers are the first of an array that has a block to spare."""
        padded.setflags(write=False)
        word = cls(alphabet, symbols, padded[:count])
        word.padded = padded[: count + NUMBERS]
        return word

    @cached_property
    def padded(self) -> Floats:
        """The numbers, with a block to spare for the machine's way of copying."""
        padded = np.concatenate([self.numbers, np.zeros(NUMBERS)])
        padded.flags.writeable = False
        return padded

    @cached_property
    def offsets(self) -> Ints:
        """Where each module's parameters start, and after them where the last one's end."""
        offsets = np.zeros(len(self) + 1, np.int32)
        np.cumsum(self.alphabet.arities[self.symbols], out=offsets[1:])
        return offsets

    def __len__(self) -> int:
        return len(self.symbols)

    @overload
    def __getitem__(self, index: int) -> Module: ...
    @overload
    def __getitem__(self, index: slice) -> "Word": ...
    def __getitem__(self, index: int | slice) -> "Module | Word":
        if not isinstance(index, slice):
            position = range(len(self))[index]
            (module,) = self[position : position + 1]
            return module

        symbols = self.symbols[index]
        if not len(self.numbers) or not len(symbols):
            return Word(self.alphabet, symbols, self.numbers[:0])
        counts = self.alphabet.arities[symbols]
        old_starts = self.offsets[:-1][index]
        new_starts = np.cumsum(counts) - counts
        shifts = np.repeat(old_starts - new_starts, counts)
        places = shifts + np.arange(counts.sum())
        return Word(self.alphabet, symbols, self.numbers[places])

    def __iter__(self) -> Iterator[Module]:
        offset = 0
        for symbol in self.symbols:
            name, arity = self.alphabet.kinds[symbol]
            parameters = self.numbers[offset : offset + arity].tolist()
            yield Module(name, tuple(parameters))
            offset += arity

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            text = "".join(other.split())
            return len(self) <= len(text) and str(self) == text
        if not isinstance(other, Word):
            return NotImplemented
        if len(self) != len(other):
            return False
        return all(ours == theirs for ours, theirs in zip(self, other, strict=True))

    def names(self, positions: Ints) -> NDArray[np.object_]:
        """The names of these modules, as a table of organs shows them."""
        names = ["polygon" if name == "{" else name for name, _ in self.alphabet.kinds]
        return np.array(names, object)[self.symbols[positions]]

    def labelled(self, position: int) -> str:
        """One module, with the names of its parameters if they are declared."""
        module = self[position]
        labels = dict(self.alphabet.declared).get(module.name, ())
        pairs = zip(labels, module.parameters, strict=False)
        named = ", ".join(f"{label}={value:g}" for label, value in pairs)
        return f"{module.name}({named})" if named else str(module)

    def positions(self, *names: str) -> Ints:
        """Where the modules of these names are."""
        return np.flatnonzero(self.alphabet.named(*names)[self.symbols])

    def parameters_at(self, positions: Ints, least: int = 0) -> Floats:
        """A row of parameters for each position, padded with NaN to `least` columns or more."""
        counts = self.alphabet.arities[self.symbols[positions]]
        columns = np.arange(max(least, counts.max(initial=0)))
        if not counts.any():
            return np.full((len(counts), len(columns)), np.nan)
        starts = self.offsets[positions]
        table = self.numbers.take(starts[:, None] + columns, mode="clip")
        return np.where(columns < counts[:, None], table, np.nan)

    def _find(self, wanted: list[Module]) -> Ints:
        """Each position at which these modules follow one another."""
        starts = self.positions(wanted[0].name)
        starts = starts[starts <= len(self) - len(wanted)]
        for distance, (name, parameters) in enumerate(wanted):
            fits = self.alphabet.named(name)
            if parameters:
                fits &= self.alphabet.arities == len(parameters)
            starts = starts[fits[self.symbols[starts + distance]]]
            if parameters:  # They must agree to the six digits that are printed.
                found = self.parameters_at(starts + distance, least=len(parameters))
                agree = np.isclose(found, parameters, rtol=5e-6, atol=0)
                starts = starts[agree.all(axis=1)]
        return starts

    def __contains__(self, item: object) -> bool:
        if isinstance(item, str | Word):
            return not len(item) or self.count(str(item)) > 0
        return any(module == item for module in self)

    def count(self, name: str) -> int:
        """Count a module, or a run of modules. As in a string, runs do not overlap.

        Parameters
        ----------
        name : str
            Such as "F", which has any parameters, "F(2)" or "F+F".

        Returns
        -------
        int
            How often it occurs.

        Examples
        --------
        >>> import lnb
        >>> lnb.LSystem("Axiom: F(1)+F(2)+F(2)").word.count("+F(2)")
        2
        """
        wanted = _read(str(name), self.alphabet)
        if not wanted:
            return 0
        if len(wanted) == 1 and not wanted[0].parameters:
            fits = self.alphabet.named(wanted[0].name)
            return int(np.count_nonzero(fits[self.symbols]))

        count = 0
        free = 0  # The first position after the last run that was counted.
        for start in self._find(wanted).tolist():
            if start >= free:
                count += 1
                free = start + len(wanted)
        return count

    def parameters(self, name: str) -> Floats:
        """Gather the parameters of the modules of one name.

        Parameters
        ----------
        name : str
            The modules' name.

        Returns
        -------
        ndarray
            A row for each, in order. NaN pads those with fewer parameters.

        Examples
        --------
        >>> import lnb
        >>> lnb.LSystem("Axiom: F(1)+F(2)").word.parameters("F").tolist()
        [[1.0], [2.0]]
        """
        arities = self.alphabet.arities[self.alphabet.named(name)]
        return self.parameters_at(self.positions(name), least=arities.max(initial=0))

    def __str__(self) -> str:
        kinds = self.alphabet.kinds
        only_letters = all(len(name) == 1 for name, _ in kinds)
        if only_letters and not len(self.numbers):
            # Bare letters are decoded all at once, which is far quicker than joining them.
            letters = np.array([ord(name) for name, _ in kinds], "<u4")
            return letters[self.symbols].tobytes().decode("utf-32-le", "surrogatepass")
        by_kind = np.array([_template(name, arity) for name, arity in kinds], object)
        template = "".join(by_kind[self.symbols])
        return template % tuple(self.numbers.tolist())

    def __repr__(self) -> str:
        shown = 60
        symbols = self.symbols[:shown]
        count = self.alphabet.arities[symbols].sum()
        start = Word(self.alphabet, symbols, self.numbers[:count])
        more = " …" if len(self) > shown else ""
        return f"<Word of {len(self):,} modules: {start}{more}>"
