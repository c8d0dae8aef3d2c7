"""What the models that run on the L-system engine share."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lnb import limits
from lnb.lsystem.language.macros import Preprocessor
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.loading import load
from lnb.lsystem.machine.word import Word
from lnb.lsystem.other_languages import notes_on
from lnb.lsystem.turtle.orders import QUERIES
from lnb.lsystem.turtle.queries import QueryTurtle
from lnb.lsystem.turtle.senses import Senses
from lnb.lsystem.turtle.sensor_modules import Sense
from lnb.lsystem.turtle.view import View, book_view
from lnb.models.base import Model, data, history
from lnb.models.parameters import Frozen

NOTHING = Frozen()


class Loaded(NamedTuple):
    program: Program
    view: View
    numbers: Mapping[str, float]  # the numeric #defines, as written
    sense: Sense | None = None  # what answers ?E, unless the program has its own


def load_book(
    text: str, defines: Frozen = NOTHING, functions: Frozen = NOTHING, **inputs: ArrayLike
) -> Loaded:
    """`inputs` set global variables and declared arrays, which needs no compiling."""
    numbers = tuple(name for name, value in inputs.items() if np.ndim(value) == 0)
    loaded = _load_book(text, defines, functions, numbers, limits.depth)
    return loaded._replace(program=loaded.program.given(inputs))


@lru_cache(maxsize=32)
def _load_book(
    text: str, defines: Frozen, functions: Frozen, inputs: tuple[str, ...], _depth_limit: int
) -> Loaded:
    preprocessor = Preprocessor(defines)
    program = load(text, preprocessor, functions, inputs=inputs)
    program = replace(program, warnings=[*program.warnings, *notes_on(program.grammar)])
    return Loaded(program, book_view(program), preprocessor.numbers)


@cache
def shipped(package: str | None, name: str) -> str:
    """Rule text that comes with a model."""
    return files(package or "lnb").joinpath(name).read_text(encoding="utf-8")


class Derived(Model):
    """A subclass says how its parameters make a program. The words follow."""

    _cap: ClassVar[str] = "plant_modules"
    _hidden_from_tab: ClassVar[tuple[str, ...]] = "derivation", "loaded", "step"

    def _load(self, values: Mapping[str, Any]) -> Loaded:
        raise NotImplementedError

    def check(self, values: Mapping[str, Any]) -> None:
        """The values go together if they give rules that compile."""
        self._load(values)

    @history
    def loaded(self) -> Loaded:
        """The compiled rules, and the settings for drawing them."""
        return self._load(self.parameters)

    @history
    def derivation(self) -> Derivation:
        """The words that the rules derive, which serve every `time`."""
        return self._derive(self.loaded.program)

    def _derive(self, program: Program) -> Derivation:
        view = self.loaded.view
        asks = bool(program.alphabet.named(*QUERIES).any())
        if view.cpfg:
            asks = not {("?", 0), ("%", 1)}.isdisjoint(program.alphabet.kinds)
        turtle = QueryTurtle(program.alphabet, view) if asks else None
        senses = Senses(program, view, self.loaded.sense) or None
        seed = self._trait_values.get("seed", 0)
        return Derivation(program, seed, turtle, self._cap, senses=senses)

    @property
    def step(self) -> int:
        """The step of the derivation that `word` is from."""
        return int(self.time)

    @data
    def word(self) -> Word:
        r"""The string of modules at `time`, as a `Word`.

        Examples
        --------
        >>> import lnb
        >>> print(lnb.LSystem("Axiom: A\nA --> F[+A]", time=2).word)
        F[+F[+A]]
        """
        return self.derivation.stage(self.step).word

    @property
    def notes(self) -> list[str]:
        return list(self.loaded.program.warnings)
