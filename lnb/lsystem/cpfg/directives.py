"""The rest of C's preprocessor: conditions, and files included from the model's own folder."""

import posixpath
import re
from collections.abc import Mapping

from lnb.lsystem.language.expressions import ExpressionParser
from lnb.lsystem.language.macros import Preprocessor
from lnb.lsystem.language.source import Place, RuleError, Source
from lnb.lsystem.machine.folding import fold

MOST_INCLUDES = 200


def tidy(name: str) -> str:
    """A file's name as it is kept in a model's `files`."""
    return posixpath.normpath(name.strip('"<>').replace("\\", "/"))


class CpfgPreprocessor(Preprocessor):
    comments = re.compile(r'"[^"\n]*"|/\*.*?(?:\*/|\Z)|//[^\n]*', re.S)

    forgives_signs = False

    def __init__(self, overrides: Mapping[str, float], files: Mapping[str, str]) -> None:
        super().__init__(overrides)
        self.files = files
        self._includes = 0
        # For each open #if: whether its lines count, whether any have, and where it is.
        self._conditions: list[tuple[bool, bool, Place]] = []

    @property
    def _reading(self) -> bool:
        return not self._conditions or self._conditions[-1][0]

    def read(self, text: str, file: str = "") -> Source:
        outer = len(self._conditions)
        source = super().read(text, file)
        if len(self._conditions) > outer:
            raise RuleError.at(self._conditions[-1][2], "This #if never ends.", "Add #endif")
        return source

    def _blank(self, found: re.Match[str], text: str, file: str) -> str:
        if re.match(r"//+[^\s/]", found[0]) and text[found.start() - 1 : found.start()].strip():
            line = Place(text, found.start()).line if len(self.warnings) < 5 else 0
            warning = f"In line {line}, // starts a comment. For two rolls, write / /."
            self.warnings += [warning] if line else []
        return super()._blank(found, text, file)

    def as_value(self, body: str) -> str:
        return body

    def emit(self, text: str, place: Place) -> None:
        if self._reading:
            super().emit(text, place)

    def directive(self, name: str, rest: str, place: Place) -> None:
        if name.startswith("if"):
            holds = self._reading and self._holds(name, rest, place)
            self._conditions.append((holds, holds or not self._reading, place))
        elif name in ("elif", "else", "endif"):
            if not self._conditions:
                raise RuleError.at(place, f"This #{name} has no #if.")
            _, done, opened = self._conditions.pop()
            if name != "endif":
                holds = not done and (name == "else" or self._holds(name, rest, place))
                self._conditions.append((holds, done or holds, opened))
        elif not self._reading:
            return
        elif name == "undef":
            self.macros.pop(rest, None)
        elif name == "include":
            self._include(tidy(rest), place)
        else:
            super().directive(name, rest, place)

    def _holds(self, name: str, rest: str, place: Place) -> bool:
        if name in ("ifdef", "ifndef"):
            return (rest in self.macros) == (name == "ifdef")
        defined = r"defined\s*(?:\(\s*(\w+)\s*\)|(\w+))"
        rest = re.sub(defined, lambda found: str(int((found[1] or found[2]) in self.macros)), rest)
        source = Source()
        source.add(
            re.sub(r"(?<![\w.])[A-Za-z_]\w*", "0", self.expand(rest, place)) + "\n", place, False
        )
        try:
            return bool(fold(ExpressionParser(source, cpfg=True).expression()))
        except (ArithmeticError, LookupError, TypeError):
            raise RuleError.at(place, "This condition cannot be worked out.") from None

    def _include(self, name: str, place: Place) -> None:
        if name == "lpfgall.h":
            raise RuleError.at(place, "This is an lpfg model. Its C++ is not supported.")
        if name not in self.files:
            hint = "A model may include only files from its own folder."
            raise RuleError.at(place, f"The file {name} is missing.", hint)
        self._includes += 1
        if self._includes > MOST_INCLUDES:
            raise RuleError.at(
                place, f"There are over {MOST_INCLUDES} includes.", "Is one circular?"
            )
        self.read(self.files[name], name)
