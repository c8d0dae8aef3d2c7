"""The errors that a user's input can cause."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from traitlets import TraitError


class LnbError(Exception):
    """Base of every error about a user's input."""


class ParameterError(LnbError, TraitError):
    """A model refused a value, and is as it was before."""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Word the complaint about a name, with the likeliest spelling or else all the choices."""
    choices = list(known)
    if not choices:
        return f"There is no {kind} {name!r}, nor any other."
    close = get_close_matches(str(name), choices, n=1, cutoff=0.75)
    hint = f"Did you mean {close[0]!r}?" if close else f"Choose from: {', '.join(choices)}."
    return f"There is no {kind} {name!r}. {hint}"


def listing(things: Sequence[object], most: int) -> str:
    """The first few, and how many more there are."""
    first = ", ".join(map(str, things[:most]))
    more = len(things) - most
    return f"{first} and {more} more" if more > 0 else first


def on_lines(numbers: Sequence[int], most: int) -> str:
    return f"line {numbers[0]}" if len(numbers) == 1 else f"lines {listing(numbers, most)}"
