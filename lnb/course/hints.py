"""Parts for a check. Each refuses an answer of the wrong kind, with a hint."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from lnb.errors import LnbError, unknown

LONGEST_QUOTE = 70  # characters


class NotYet(LnbError, AssertionError):
    """A hint. To nbgrader it is a failed test."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of the checker's source."""
        return [f"Not yet: {self}"]


def require(holds: object, hint: str) -> None:
    """Like `assert holds, hint`, but Python's option -O does not switch it off."""
    if not holds:
        raise NotYet(hint)


def described(value: Any) -> str:
    """A value in a few words, as a hint quotes it."""
    if hasattr(value, "columns"):
        return "a table"
    if getattr(value, "ndim", 0):
        return f"an array or a column of length {len(value)}"
    if callable(value):
        return "a function"
    text = repr(value)
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…"


def number(answer: Any, what: str) -> float:
    """The answer as a float. `what` names it in the hint, as in "The width"."""
    is_number = isinstance(answer, Real) and not isinstance(answer, bool)
    require(
        is_number and abs(answer) < 1e300,
        f"{what} should be one number; got {described(answer)}.",
    )
    return float(answer)


def settings(answer: Any, allowed: Iterable[str]) -> dict[str, Any]:
    """The answer as a dict that has only the allowed names."""
    names = list(allowed)
    has_settings = isinstance(answer, Mapping) and answer
    require(has_settings, f"Give a dict such as {{{names[0]!r}: ...}}.")
    for name in answer:
        require(name in names, unknown("allowed setting", name, names))
    return dict(answer)


def result_of(function: Any, *arguments: Any) -> Any:
    """What the student's function returns for these arguments."""
    require(callable(function), "Give the function itself, without calling it.")
    shown = ", ".join(map(described, arguments))
    try:
        result = function(*arguments)
    except NotImplementedError:
        raise NotYet("The function is still to be written.") from None
    except Exception as error:
        raise NotYet(f"Given {shown}, your function raised {error!r}.") from error
    require(result is not None, f"Given {shown}, your function gave nothing. Does it `return`?")
    return result


def diagnosis(found: Any, slips: Mapping[str, Any], otherwise: str) -> str:
    """The hint for the first slip that explains what was found.

    `slips` maps each hint to the number, or the list of numbers, that its mistake would give.
    """
    for hint, result in slips.items():
        if np.allclose(found, result, rtol=0.005, atol=1e-9):
            return hint
    return otherwise
