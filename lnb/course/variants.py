"""A student's own numbers, which follow from their ID and the assignment's name."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence, Set
from hashlib import sha256
from itertools import count
from typing import Any

from lnb.errors import LnbError

Pick = Callable[[Any], Any]
Given = Mapping[str, Any]


def folded(student: str | int) -> str:
    """A name without the differences of case, spacing and Unicode that typing brings."""
    return unicodedata.normalize("NFKC", " ".join(str(student).split())).casefold()


def _in_order(choices: Any, what: str) -> Sequence[Any]:
    if isinstance(choices, Set):
        raise LnbError(f"{what} is a set, whose order may change before grading. Make it a list.")
    if hasattr(choices, "tolist"):  # NumPy's and pandas's numbers become plain ones.
        choices = choices.tolist()
    if isinstance(choices, str | bytes) or not isinstance(choices, Sequence) or not choices:
        raise LnbError(
            f"{what} must be a list of choices, such as [0.5, 1.5] or range(2, 9); "
            f"got {choices!r:.40}."
        )
    return choices


def draw(name: str, student: str, given: Given) -> dict[str, Any]:
    """One value for each name of `given`. They are drawn in order, so a new name must come last."""
    draws = count()

    def pick(choices: Any) -> Any:
        # A hash chooses, since a library's random numbers may change before the work is graded.
        key = f"{name} {folded(student)} {next(draws)}"
        digest = sha256(key.encode(errors="replace")).digest()
        choices = _in_order(choices, "What is given to pick")
        place = int.from_bytes(digest) % len(choices)
        return choices[place]

    values = {}
    for key, choices in given.items():
        if callable(choices):
            values[key] = choices(pick)
        else:
            values[key] = pick(_in_order(choices, f"given[{key!r}]"))
    return values
