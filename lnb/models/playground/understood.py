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
    """Puts a stand-in for each macro, since a name in small letters could pass for prose."""

    def __init__(self, as_released: bool) -> None:
        super().__init__({}, as_released)
        self.definitions: list[str] = []
        self.names: dict[str, str] = {}  # by their stand-ins

    def directive(self, name: str, rest: str, place: Place) -> None:
        self.definitions.append(f"#{name} {rest}")
        macro, stand_in = re.split(r"\W", rest)[0], f"Q_{len(self.names)}_Q"
        self.macros[macro], self.names[stand_in] = Macro(None, stand_in), macro

    def tidied(self, text: str) -> str:
        body = self.read(text).text
        return re.sub(r"Q_\d+_Q", lambda found: self.names.get(found[0], found[0]), body)


def _candidates(model: "LSystem") -> Iterator[str]:
    text = model.rules.removesuffix(SECOND_READING)
    tidier, expanded = _KeepingNames(text != model.rules), model.loaded.program.grammar.source.text
    bodies = [
        expanded.replace(VALUE_START, opening).replace(VALUE_END, closing)
        for opening, closing in (("", ""), ("(", ")"))
    ]
    with suppress(LnbError):
        bodies.insert(0, tidier.tidied(text))
    for body in bodies:
        yield "\n".join([*tidier.definitions, body.strip()]) + "\n"


def in_book_notation(model: "LSystem") -> str:
    """Text that grows the same plant untidied. It is empty if there is none, or no need of any."""
    program = model.loaded.program
    source = program.grammar.source
    # The notation has no way to keep Fractint's lines at one width while the scale changes.
    if not isinstance(source, Rewritten) or (program.grammar.even_lines and "@D" in source.text):
        return ""
    for text in _candidates(model):
        with suppress(LnbError):
            twin = model.with_changes(rules=text, entry="").loaded.program
            if twin.derives_as(program) and not isinstance(twin.grammar.source, Rewritten):
                return text
    return ""
