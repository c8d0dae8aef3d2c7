"""Pasted rules in book notation, to be shown and to take the place of what was typed."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from lnb.errors import LnbError
from lnb.lsystem.language.expressions import VALUE_END, VALUE_START
from lnb.lsystem.language.macros import Macro
from lnb.lsystem.language.source import Place
from lnb.lsystem.pasted import SECOND_READING
from lnb.lsystem.pasted.tidying import Tidier
from lnb.lsystem.pasted.traced import Rewritten

if TYPE_CHECKING:
    from lnb.models.playground import LSystem


class _KeepingNames(Tidier):
    """A tidier that leaves the names of macros in the text, in place of their values.

    While it tidies, each has a stand-in, since a name in small letters could pass for prose.
    """

    def __init__(self, as_released: bool) -> None:
        super().__init__({}, as_released)
        self.definitions: list[str] = []
        self.names: dict[str, str] = {}  # Each macro's name, by its stand-in.

    def directive(self, name: str, rest: str, place: Place) -> None:
        self.definitions.append(f"#{name} {rest}")
        macro = re.split(r"\W", rest)[0]
        stand_in = f"Q_{len(self.names)}_Q"
        self.macros[macro] = Macro(None, stand_in)
        self.names[stand_in] = macro

    def tidied(self, text: str) -> str:
        body = self.read(text).text
        return re.sub(r"Q_\d+_Q", self._name_of, body)

    def _name_of(self, found: re.Match[str]) -> str:
        stand_in = found[0]
        return self.names.get(stand_in, stand_in)


def _candidates(model: "LSystem") -> Iterator[str]:
    """Texts that may grow the same plant, with the most readable first."""
    text = model.rules.removesuffix(SECOND_READING)
    tidier = _KeepingNames(as_released=text != model.rules)
    expanded = model.loaded.program.grammar.source.text

    # Each macro stands as its name, or else as its value, or else as its value in parentheses.
    bodies = []
    with suppress(LnbError):
        bodies.append(tidier.tidied(text))
    bodies.append(expanded.replace(VALUE_START, "").replace(VALUE_END, ""))
    bodies.append(expanded.replace(VALUE_START, "(").replace(VALUE_END, ")"))
    for body in bodies:
        yield "\n".join([*tidier.definitions, body.strip()]) + "\n"


def in_book_notation(model: "LSystem") -> str:
    """Text that grows the same plant with no tidying. It is empty if none is found or needed."""
    program = model.loaded.program
    source = program.grammar.source
    if not isinstance(source, Rewritten):
        return ""
    # The notation has no way to keep Fractint's lines at one width while the scale changes.
    if program.grammar.even_lines and "@D" in source.text:
        return ""

    for text in _candidates(model):
        with suppress(LnbError):
            twin = model.with_changes(rules=text, entry="").loaded.program
            if twin.derives_as(program) and not isinstance(twin.grammar.source, Rewritten):
                return text
    return ""
