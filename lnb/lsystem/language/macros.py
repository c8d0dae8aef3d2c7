"""Comments and #define."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lnb import limits
from lnb.limits import over_limit
from lnb.lsystem.language.expressions import VALUE_END, VALUE_START, is_formula
from lnb.lsystem.language.source import Place, RuleError, Source

# What a word processor or a PDF makes of the notation. One character for one keeps the columns.
LOOKALIKES = str.maketrans("−–—∗×⋅·∧ˆ∼′’\u00a0\u2009\u202f\u200b\ufeff\f", "---****^^~''      ")
_WORD = re.compile(r'"[^"\n]*"|(?<![\w.])[A-Za-z_]\w*|\.?\d[\w.]*|(?<=\.)[A-Za-z_]\w*')
_DIRECTIVE = re.compile(r"[ \t]*#[ \t]*(define|undef|include|ifn?def|if|elif|else|endif)\b[ \t]*")
_DEFINITION = re.compile(r"([A-Za-z_]\w*)(?:\(([\w\s,]*)\))?(.*)", re.S)
_NUMBER = re.compile(r"(\(?)\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)\s*(\)?)")
_WITH_SIGNS = re.compile(r"^:?=\s*([-\w.(][^;]*);?$|^(-?[\d.]+);$")  # As in #define R = 0.7;
_LINE = re.compile(r"(?:[^\n]*\\[ \t]*\n(?=[^\n]))*[^\n]*\n?")


class Macro(NamedTuple):
    formals: tuple[str, ...] | None
    body: str


class Preprocessor:
    """Expand macros. `overrides` replace the values of the numeric ones.

    C pastes a macro's text, so that 2*REST is 2*1 - x. With `whole_values`, it is 2*(1 - x).
    """

    comments = re.compile(r"/\*.*?(?:\*/|\Z)|^[ \t]*#[ \t]+(?!define\b)[^\n]*", re.S | re.M)
    forgives_signs = True

    def __init__(self, overrides: Mapping[str, float], whole_values: bool = False) -> None:
        self.overrides, self.whole_values = overrides, whole_values
        self.macros: dict[str, Macro] = {}
        self.numbers: dict[str, float] = {}  # The numeric macros, as written.
        self.warnings: list[str] = []
        self.source = Source()
        self._expanded = 0

    def read(self, text: str, file: str = "") -> Source:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        clean = self.comments.sub(
            lambda found: self._blank(found, text, file), text.translate(LOOKALIKES)
        )
        start = plain = 0
        self.source.add("", Place(text, 0, file))
        while start < len(clean):
            directive = _DIRECTIVE.match(clean, start)
            end = clean.find("\n", start) + 1 or len(clean)
            if directive:
                self.emit(clean[plain:start], Place(text, plain, file))
                plain = end = _LINE.match(clean, start).end()  # type: ignore[union-attr]
                rest = re.sub(r"(?<!\\)\\+[ \t]*\n", " ", clean[directive.end() : end]).strip()
                self.directive(directive[1], rest, Place(text, directive.end(), file))
            start = end
        self.emit(clean[plain:] + "\n", Place(text, plain, file))
        return self.source

    def _blank(self, found: re.Match[str], text: str, file: str) -> str:
        if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
            raise RuleError.at(
                Place(text, found.start(), file), "This comment never ends.", "Add */"
            )
        # As in C, a comment over several lines counts as space within one.
        return found[0] if found[0].startswith('"') else " " * len(found[0])

    def directive(self, name: str, rest: str, place: Place) -> None:
        if name != "define":
            raise RuleError.at(
                place, f"#{name} is only for cpfg files.", "They start with Lsystem: 1"
            )
        found = _DEFINITION.fullmatch(rest)
        if not found:
            raise RuleError.at(place, "#define needs a name.", "For example: #define ANGLE 25")
        macro, body = found[1], found[3].strip()
        formals = None if found[2] is None else tuple(re.findall(r"\w+", found[2]))
        if self.forgives_signs:
            body = _WITH_SIGNS.sub(lambda found: found[1] or found[2], body)
        number = _NUMBER.fullmatch(body)
        if formals is None and number and len(number[1]) == len(number[3]):
            self.numbers[macro] = float(number[2])
            if macro in self.overrides:
                body = repr(self.overrides[macro]).removesuffix(".0")
        self.macros[macro] = Macro(formals, self.as_value(body))

    def as_value(self, body: str) -> str:
        """In book notation, N^2 is positive even where N is -2."""
        return f"({body})" if body.startswith("-") and _NUMBER.fullmatch(body) else body

    def emit(self, text: str, place: Place) -> None:
        for start, piece, verbatim in self._pieces(text, frozenset(), place):
            self.source.add(piece, place._replace(offset=place.offset + start), verbatim)

    def expand(self, text: str, place: Place, active: frozenset[str] = frozenset()) -> str:
        expanded = "".join(piece for _, piece, _ in self._pieces(text, active, place))
        self._expanded += len(expanded) + 10
        if self._expanded > limits.characters:
            raise RuleError.at(place, over_limit("The macros expand too far", "characters"))
        return expanded

    def _pieces(
        self, text: str, active: frozenset[str], place: Place
    ) -> Iterator[tuple[int, str, bool]]:
        done = 0
        for word in _WORD.finditer(text) if self.macros else ():
            macro = self.macros.get(word[0])
            if macro is None or word[0] in active or word.start() < done:
                continue
            here = place if active else place._replace(offset=place.offset + word.start())
            body, end = macro.body, word.end()
            if macro.formals is not None:
                if not text[end : end + 80].lstrip(" \t").startswith("("):
                    continue
                actuals, end = _actuals(text, text.index("(", end), here)
                if len(actuals) != len(macro.formals):
                    hint = f"It is defined as {word[0]}({', '.join(macro.formals)})."
                    raise RuleError.at(here, f"{word[0]} has the wrong number of arguments.", hint)
                values = [self._whole(self.expand(each, here, active | {""})) for each in actuals]
                body = self._fill(body, dict(zip(macro.formals, values, strict=True)), here)
            yield done, text[done : word.start()], True
            yield word.start(), self._whole(self.expand(body, here, active | {word[0]})), False
            done = end
        yield done, text[done:], True

    def _whole(self, text: str) -> str:
        """Marks, not brackets, since F+F may as well be modules."""
        return f"{VALUE_START}{text}{VALUE_END}" if self.whole_values and is_formula(text) else text

    def _fill(self, body: str, values: Mapping[str, str], place: Place) -> str:
        if sum(len(values.get(word, "")) for word in _WORD.findall(body)) > limits.characters:
            raise RuleError.at(place, over_limit("The macros expand too far", "characters"))
        return _WORD.sub(lambda word: values.get(word[0], word[0]), body)


def _actuals(text: str, opening: int, place: Place) -> tuple[list[str], int]:
    actuals, start, depth = [], opening + 1, 0
    for mark in re.compile(r"[(),]").finditer(text, opening):
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        if depth == 0 or (depth == 1 and mark[0] == ","):
            actuals.append(re.sub(r"[ \t\n]+", " ", text[start : mark.start()]).strip(" "))
            start = mark.end()
        if depth == 0:
            return actuals if actuals != [""] else [], start
    raise RuleError.at(place, "The arguments of this macro never end.", "Add the missing )")
