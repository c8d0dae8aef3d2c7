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
    numbers: Mapping[str, float]  # The numeric #defines, as written.
    sense: Sense | None = None  # It answers ?E, unless the program has its own.


def load_book(
    text: str, defines: Frozen = NOTHING, functions: Frozen = NOTHING, **inputs: ArrayLike
) -> Loaded:
    """Compile rules that are in book notation.

    `inputs` set global variables and declared arrays. New values for them need no compiling.
    """
    variables = tuple(name for name, value in inputs.items() if np.ndim(value) == 0)
    loaded = _load_book(text, defines, functions, variables, limits.depth)
    return loaded._replace(program=loaded.program.given(inputs))


@lru_cache(maxsize=32)
def _load_book(
    text: str, defines: Frozen, functions: Frozen, inputs: tuple[str, ...], _depth_limit: int
) -> Loaded:
    """The limit on depth is an argument only so that a change to it misses the cache."""
    preprocessor = Preprocessor(defines)
    program = load(text, preprocessor, functions, inputs=inputs)
    warnings = [*program.warnings, *notes_on(program.grammar)]
    program = replace(program, warnings=warnings)
    return Loaded(program, book_view(program), preprocessor.numbers)


@cache
def shipped(package: str | None, name: str) -> str:
    """Rule text that comes with a model."""
    return files(package or "lnb").joinpath(name).read_text(encoding="utf-8")


def _queries_the_turtle(program: Program, view: View) -> bool:
    """Whether the rules need to know where the turtle is, while they derive."""
    if view.cpfg:
        kinds = program.alphabet.kinds
        return ("?", 0) in kinds or ("%", 1) in kinds
    return bool(program.alphabet.named(*QUERIES).any())


class Derived(Model):
    """A model whose words are derived by rules. A subclass makes the rules, in `_load`."""

    _cap: ClassVar[str] = "plant_modules"  # Which of `lnb.limits` bounds the length of a word.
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
        turtle = None
        if _queries_the_turtle(program, view):
            turtle = QueryTurtle(program.alphabet, view)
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
