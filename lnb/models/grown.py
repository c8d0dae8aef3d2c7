"""The bridge from a model's parameters to its rules."""

from collections.abc import Mapping
from functools import cache
from itertools import pairwise
from typing import Any, ClassVar, cast

import numpy as np
import pandas as pd

from lnb.errors import ParameterError, unknown
from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.compiler import MOST_STEPS
from lnb.lsystem.machine.loading import Definition
from lnb.lsystem.turtle.surroundings import AtTheStart, Surroundings, copied
from lnb.models import organs, turtle_look
from lnb.models.appearance import Appearance
from lnb.models.base import data, declarations, result
from lnb.models.derived import Derived, Loaded, load_book
from lnb.models.layouts import Layout
from lnb.models.parameters import Flag, Integer, Named, Number, Parameter, Real, Text


class Formula(Parameter[Definition]):
    """A function, given as an expression, as points, or in Python."""

    @property
    def allowed(self) -> str:
        return "an expression, a number, a list of (x, y) with x rising, or a Python function"

    def convert(self, value: Any) -> Definition:
        if isinstance(value, Surroundings):
            return AtTheStart(value)  # type: ignore[return-value]
        if isinstance(value, str) or callable(value):
            return cast(Definition, value)

        given = list(value.items()) if isinstance(value, Mapping | pd.Series) else value
        try:
            points = np.asarray(given, float)
        except (TypeError, ValueError, OverflowError):
            self.refuse(value)
        if not np.isfinite(points).all():
            self.refuse(value)
        if points.ndim == 0:
            return repr(float(points))
        if not _is_curve(points):
            self.refuse(value)
        return tuple((x, y) for x, y in points.tolist())


def _is_curve(points: Floats) -> bool:
    """Whether these are one or more points (x, y), with x rising."""
    if points.shape[1:] != (2,) or len(points) == 0:
        return False
    return all(x < next_x for x, next_x in pairwise(points[:, 0]))


@cache
def _bridged(kind: type["Grown"]) -> dict[str, Parameter[Any]]:
    """The parameters that the rules can read. The rules write their names in capitals."""
    withheld = kind._not_for_the_rules  # noqa: SLF001
    return {
        name: parameter
        for name, parameter in declarations(kind).items()
        if isinstance(parameter, Number | Flag) and name not in withheld
    }


def reads(rules: str, parameter: str) -> bool:
    """Whether rule text makes use of one of a model's numbers or flags."""
    return parameter.upper() in rules


class Grown(Derived):
    r"""A model that grows by rules, which read its numbers and flags by their names in capitals.

    Subclass it, and declare `rules` with your text as its default. A numeric #define can be set by
    its own name, wherever a parameter can.

    Examples
    --------
    >>> from lnb.building import Grown, Real, Text
    >>> class Stem(Grown):
    ...     length = Real(2, 0, 9, unit="cm", help="The length of an internode.")
    ...     rules = Text("Axiom: A\nA --> F(LENGTH) A", help="The rules.")
    >>> print(Stem(length=3, time=2).word)
    F(3)F(3)A
    """

    _layouts: ClassVar[tuple[Layout, ...]] = ()  # The modules from which its results are read.
    _not_for_the_rules: ClassVar[tuple[str, ...]] = ("time",)
    _hidden_from_tab: ClassVar[tuple[str, ...]] = ("picture_inputs",)

    rules: Text = Text("Axiom: F", help="The rule text.")
    defines: Named = Named(Real(0, -1e300, 1e300, help=""), help="New values for numeric #defines.")
    functions: Named = Named(Formula("0", help=""), help="New bodies for named functions.")
    time: Number[Any] = Integer(
        4, 0, MOST_STEPS, slider=(0, 20), unit="steps", help="The number of derivation steps."
    )

    # From the parameters to the rules.

    def _inputs(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values that the rules' global variables and arrays start with.

        A parameter that does not affect growth stays at its default here, so that the plant need
        not grow again when it changes. The drawing gets its true value from `picture_inputs`.
        """
        inputs = {}
        for name, parameter in _bridged(type(self)).items():
            value = values[name] if parameter.affects == "growth" else parameter.default_value
            inputs[name.upper()] = float(value)
        return inputs

    def _read_rules(self, values: Mapping[str, Any]) -> Loaded:
        inputs = self._inputs(values)
        return load_book(values["rules"], values["defines"], values["functions"], **inputs)

    def _load(self, values: Mapping[str, Any]) -> Loaded:
        loaded = self._read_rules(values)

        missing = values["defines"].keys() - loaded.numbers.keys()
        if missing:
            problem = unknown("numeric #define", min(missing), loaded.numbers)
            raise ParameterError(f"defines: {problem}")

        # A layout refuses rules from which the results could not be read.
        for layout in self._layouts:
            layout.columns(loaded.program.alphabet)
        return loaded

    @property
    def picture_inputs(self) -> dict[str, float]:
        """The global variables that are set only for drawing, when the homomorphism runs."""
        return {
            name.upper(): float(getattr(self, name))
            for name, parameter in _bridged(type(self)).items()
            if parameter.affects != "growth"
        }

    # Each numeric #define is a setting too.

    @property
    def constants(self) -> dict[str, float]:
        r"""The value in force of each numeric #define, as a dict by name.

        Examples
        --------
        >>> import lnb
        >>> lnb.LSystem("#define R 2\nAxiom: F(R)").with_changes(R=3).constants
        {'R': 3.0}
        """
        return {**self.loaded.numbers, **self.defines}

    def known_names(self) -> list[str]:
        return [*super().known_names(), *self.loaded.numbers]

    def _store(self, changes: Mapping[str, Any]) -> list[Any]:
        """A name that is not a parameter's is taken for a #define, and goes into `defines`."""
        declared = declarations(type(self))
        parameters = {name: changes[name] for name in changes if name in declared}
        defines = {name: changes[name] for name in changes if name not in declared}
        if defines:
            # The rules may be changing too, and it is the new ones that must have these names.
            twin = self.with_changes(**parameters)
            twin.require_known(defines)
            parameters["defines"] = {**twin.defines, **defines}
        return super()._store(parameters)

    @property
    def notes(self) -> list[str]:
        overruled = []
        for name, parameter in _bridged(type(self)).items():
            is_defined = name.upper() in self.loaded.numbers
            if is_defined and getattr(self, name) != parameter.default_value:
                overruled.append(
                    f"{name} has no effect on the rules, as they #define {name.upper()}."
                )
        return [*super().notes, *overruled]

    # Results.

    @property
    def variables(self) -> dict[str, float | Floats]:
        r"""The global variables and arrays at `time`, after the End block, as a dict by name.

        Examples
        --------
        >>> import lnb
        >>> lnb.LSystem("Start: {k = 0;}\nEndEach: {k += 2;}\nAxiom: F", time=3).variables["k"]
        6.0
        """
        stage = self.derivation.final(self.step)
        return self.derivation.variables(stage)

    @property
    def surroundings(self) -> dict[str, Surroundings]:
        """A copy of each `Surroundings` in `functions` as it is at `time`, as a dict by name.

        Examples
        --------
        >>> import lnb
        >>> lnb.LSystem("Axiom: F").surroundings
        {}
        """
        states = self.derivation.stage(self.step).surroundings
        return {name: copied(state) for name, state in states.items()}

    @data
    def organs(self) -> pd.DataFrame:
        r"""A row for each declared module or, if none is declared, for all that do not just steer.

        Returns
        -------
        DataFrame
            `module` is the position in the word, as in `lnb.light`. `parent` is the row of the
            next organ towards the root, or -1. `order` is 0 on the main axis. `x`, `y` and `z` say
            where the organ begins. Each parameter has a column.

        Examples
        --------
        >>> import lnb
        >>> plant = lnb.LSystem("module Stem(length), Bud\ndraw: Stem\nAxiom: Stem(2) [Bud]")
        >>> plant.organs[["name", "parent", "order", "y", "length"]]
           name  parent  order    y  length
        0  Stem      -1      0  0.0     2.0
        1   Bud       0      1  2.0     NaN
        """
        return organs.table(self.derivation, self.step, self.loaded.view)

    @property
    def main_table(self) -> pd.DataFrame:
        return self.organs

    @property
    def by_owner(self) -> pd.DataFrame:
        return self.organs.set_index("module")

    @result
    def appearance(self) -> Appearance:
        view = self.loaded.view
        return turtle_look.appearance(self.derivation, self.step, view, self.picture_inputs)
