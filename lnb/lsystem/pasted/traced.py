"""Text that is cut up and rewritten, and still knows where each character was typed."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from lnb.lsystem.language.source import Place, Source


@dataclass(frozen=True)
class Traced:
    text: str
    origins: Sequence[int]  # for each character, its offset in the source

    def __getitem__(self, part: slice) -> "Traced":
        return Traced(self.text[part], self.origins[part])

    def __bool__(self) -> bool:
        return bool(self.text.strip())

    def __add__(self, other: "Traced | str") -> "Traced":
        return joined([self, other])

    def __radd__(self, other: str) -> "Traced":
        return joined([self.saying(other), self])

    def saying(self, text: str) -> "Traced":
        """Other text, which stands where this does."""
        return Traced(text, [self.origins[0] if self.origins else 0] * len(text))

    def group(self, found: re.Match[str], name: str | int) -> "Traced":
        start, end = found.span(name)
        return self[start:end]

    def strip(self) -> "Traced":
        start = len(self.text) - len(self.text.lstrip())
        end = len(self.text.rstrip())
        return self[start:end]

    def sub(
        self, pattern: str | re.Pattern[str], new: str | Callable[[re.Match[str]], str]
    ) -> "Traced":
        """As `re.sub`. New text stands where the match began."""
        parts = []
        done = 0
        for found in re.finditer(pattern, self.text):
            parts.append(self[done : found.start()])
            text = new if isinstance(new, str) else new(found)
            if text == found[0]:
                parts.append(self.group(found, 0))
            else:
                at = max(0, min(found.start(), len(self.text) - 1))
                parts.append(self[at : at + 1].saying(text))
            done = found.end()
        return joined([*parts, self[done:]]) if parts else self

    def split(self, pattern: str) -> list["Traced"]:
        return self.split_at(found.span() for found in re.finditer(pattern, self.text))

    def split_at(self, gaps: Iterable[tuple[int, int]]) -> list["Traced"]:
        parts = []
        done = 0
        for start, end in gaps:
            parts.append(self[done:start])
            done = end
        return [*parts, self[done:]]


def joined(parts: Iterable[Traced | str]) -> Traced:
    """Plain text stands where the part before it ends."""
    texts: list[str] = []
    origins: list[int] = []
    for part in parts:
        if isinstance(part, str):
            after = origins[-1] + 1 if origins else 0
            texts.append(part)
            origins += [after] * len(part)
        else:
            texts.append(part.text)
            origins += part.origins
    return Traced("".join(texts), origins)


def traced(source: Source) -> Traced:
    text = source.text
    return Traced(text, range(len(text)))


class Rewritten(Source):
    """New lines for the parser, whose mistakes are shown in the text that they came from."""

    def __init__(self, original: Source, lines: Iterable[Traced]) -> None:
        super().__init__()
        self._original = original
        self._traced = joined(part for line in lines for part in (line, "\n")) + "\n"

    @property
    def text(self) -> str:
        return self._traced.text

    def place(self, offset: int) -> Place:
        origins = self._traced.origins
        return self._original.place(origins[min(offset, len(origins) - 1)])
