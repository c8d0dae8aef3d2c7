"""The rest of C's preprocessor: conditions, and files included from the model's own folder."""

import posixpath
import re
from collections.abc import Mapping
from typing import NamedTuple

from lnb.lsystem.language.expressions import ExpressionParser
from lnb.lsystem.language.macros import Preprocessor
from lnb.lsystem.language.source import Place, RuleError, Source
from lnb.lsystem.machine.folding import fold

MOST_INCLUDES = 200
MOST_WARNINGS = 5
_DEFINED = r"defined\s*(?:\(\s*(\w+)\s*\)|(\w+))"  # with or without brackets


class _Condition(NamedTuple):
    """An #if that has not yet ended."""

    holds: bool  # whether the lines of its present branch count
    is_settled: bool  # whether no later branch can
    place: Place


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
        self._conditions: list[_Condition] = []

    @property
    def _reading(self) -> bool:
        return not self._conditions or self._conditions[-1].holds

    def read(self, text: str, file: str = "") -> Source:
        outer = len(self._conditions)
        source = super().read(text, file)
        if len(self._conditions) > outer:
            raise RuleError.at(self._conditions[-1].place, "This #if never ends.", "Add #endif")
        return source

    def _blank(self, found: re.Match[str], text: str, file: str) -> str:
        before = text[found.start() - 1 : found.start()]
        is_among_modules = re.match(r"//+[^\s/]", found[0]) and before.strip()
        if is_among_modules and len(self.warnings) < MOST_WARNINGS:
            line = Place(text, found.start()).line
            self.warnings.append(f"In line {line}, // starts a comment. For two rolls, write / /.")
        return super()._blank(found, text, file)

    def as_value(self, body: str) -> str:
        return body

    def emit(self, text: str, place: Place) -> None:
        if self._reading:
            super().emit(text, place)

    def directive(self, name: str, rest: str, place: Place) -> None:
        if name.startswith("if"):
            holds = self._reading and self._holds(name, rest, place)
            is_settled = holds or not self._reading
            self._conditions.append(_Condition(holds, is_settled, place))
        elif name in ("elif", "else", "endif"):
            if not self._conditions:
                raise RuleError.at(place, f"This #{name} has no #if.")
            last = self._conditions.pop()
            if name != "endif":
                holds = not last.is_settled and (name == "else" or self._holds(name, rest, place))
                self._conditions.append(_Condition(holds, last.is_settled or holds, last.place))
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

        def is_defined(found: re.Match[str]) -> str:
            macro = found[1] or found[2]
            return "1" if macro in self.macros else "0"

        formula = self.expand(re.sub(_DEFINED, is_defined, rest), place)
        formula = re.sub(r"(?<![\w.])[A-Za-z_]\w*", "0", formula)  # As in C, an unknown name is 0.
        source = Source()
        source.add(formula + "\n", place, verbatim=False)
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
