"""Rule text that remembers where each character was typed."""

import re
from bisect import bisect_right
from functools import lru_cache
from typing import NamedTuple

from lnb import limits
from lnb.errors import ParameterError
from lnb.limits import over_limit


@lru_cache(maxsize=4)
def _line_ends(text: str) -> list[int]:
    return [found.end() for found in re.finditer("\n", text)]


class Place(NamedTuple):
    text: str
    offset: int
    file: str = ""

    @property
    def line(self) -> int:
        return bisect_right(_line_ends(self.text), self.offset) + 1

    @property
    def column(self) -> int:
        return self.offset - self.text.rfind("\n", 0, self.offset)

    @property
    def line_text(self) -> str:
        start = self.offset - self.column + 1
        return self.text[start:].partition("\n")[0]

    def __str__(self) -> str:
        label = f"{self.file}, line" if self.file else "Line"
        return f"{label} {self.line}, column {self.column}"


class RuleError(ParameterError):
    """A mistake in rule text, shown with a caret under it."""

    place: Place | None = None

    @classmethod
    def at(cls, place: Place, problem: str, hint: str = "") -> "RuleError":
        start = max(0, place.column - 60)  # Of a long line, only the part near the caret is shown.
        shown = place.line_text.replace("\t", " ")[start : start + 100]
        caret = " " * (place.column - 1 - start) + "^"
        error = cls(f"{place}: {problem}\n  {shown}\n  {caret}\n{hint}".rstrip())
        error.place = place
        return error


class Source:
    """Text put together from pieces of files and from the expansions of macros."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._starts: list[int] = []
        self._origins: list[tuple[Place, bool]] = []
        self._length = 0

    def add(self, piece: str, place: Place, verbatim: bool = True) -> None:
        self._pieces.append(piece)
        self._starts.append(self._length)
        self._origins.append((place, verbatim))
        self._length += len(piece)
        if self._length > limits.characters:
            raise RuleError.at(place, over_limit("The text grows too long", "characters"))

    @property
    def text(self) -> str:
        return "".join(self._pieces)

    def place(self, offset: int) -> Place:
        piece = max(0, bisect_right(self._starts, offset) - 1)
        origin, verbatim = self._origins[piece]
        typed_at = origin.offset  # All that a macro expands to points to the macro's name.
        if verbatim:
            typed_at += offset - self._starts[piece]
        return Place(origin.text, min(len(origin.text), typed_at), origin.file)
