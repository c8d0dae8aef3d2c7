"""Where a runaway model is stopped. Assign a larger number to raise a limit.

Only `triangles` can change a result: an export that needs more has less detail, or lacks parts.
The others decide only whether a result is computed.
"""

import sys
from importlib import import_module
from math import ceil
from numbers import Real
from types import ModuleType
from typing import Any

from lnb.errors import ParameterError, unknown

modules = 120_000_000  # in one word
plant_modules = 500_000  # in one word of a paper's model, whose tables cost more than the word
megabytes = 1_000  # for the arrays of one derivation step
work = 1_000_000_000  # modules rewritten, over all the steps of a derivation
loop_steps = 50_000_000  # turns of loops, and decompositions, beyond 100 a module in one step
depth = 100_000  # decompositions or homomorphisms within one another
nesting = 1_000_000  # branches open at once
array_cells = 10_000_000  # in all of a program's arrays
characters = 2_000_000  # of rule text, after macros and functions are expanded
drawn_modules = 5_000_000  # segments, vertices and organs in one drawing
triangles = 8_000_000  # in an exported mesh or picture
cells = 500_000  # of the phyllotaxis cylinder
cell_updates = 5_000_000_000  # in one phyllotaxis run

_LARGEST = 2**60  # Stands for infinity, and leaves room to add to it in 64 bits.


def current() -> dict[str, int]:
    """Each limit, by name."""
    numbers = {name: value for name, value in globals().items() if type(value) is int}
    return {name: value for name, value in numbers.items() if name.islower()}


def over_limit(what: str, name: str) -> str:
    return (
        f"{what}, which passes the limit lnb.limits.{name} = {current()[name]:,}. "
        "If that is meant, assign a larger number to it."
    )


class _Checked(ModuleType):
    """Refuses a misspelt limit, which would otherwise be accepted and change nothing."""

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("__"):
            if name not in current():
                raise ParameterError(unknown("limit", name, current()))
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            if not (is_number and float(value) >= 0):
                raise ParameterError(
                    f"lnb.limits.{name} must be a number, 0 or more; got {value!r}."
                )
            value = ceil(min(float(value), _LARGEST))
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        return import_module, (__name__,)  # As a plain module is sent to a sweep's workers.


sys.modules[__name__].__class__ = _Checked
