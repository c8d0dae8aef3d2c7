"""Comments and #define."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lnb import limits
from lnb.limits import over_limit
from lnb.lsystem.language.expressions import VALUE_END, VALUE_START, is_formula
from lnb.lsystem.language.source import Place, RuleError, Source

# Word processors and PDFs put these for the notation's signs. Each stands for one character, so
# replacing it moves no column.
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


class _Piece(NamedTuple):
    start: int  # in the text before its macros were expanded
    text: str
    verbatim: bool


class Preprocessor:
    """Expand macros. `overrides` replace the values of the numeric ones.

    C pastes a macro's text, so that 2*REST is 2*1 - x. With `whole_values`, it is 2*(1 - x).
    """

    comments = re.compile(r"/\*.*?(?:\*/|\Z)|^[ \t]*#[ \t]+(?!define\b)[^\n]*", re.S | re.M)
    forgives_signs = True

    def __init__(self, overrides: Mapping[str, float], whole_values: bool = False) -> None:
        self.overrides = overrides
        self.whole_values = whole_values
        self.macros: dict[str, Macro] = {}
        self.numbers: dict[str, float] = {}  # The numeric macros, as written.
        self.warnings: list[str] = []
        self.source = Source()
        self._expanded = 0

    def read(self, text: str, file: str = "") -> Source:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        clean = text.translate(LOOKALIKES)
        clean = self.comments.sub(lambda found: self._blank(found, text, file), clean)

        self.source.add("", Place(text, 0, file))
        start = 0  # of the line
        done = 0  # All before this has been emitted or obeyed.
        while start < len(clean):
            directive = _DIRECTIVE.match(clean, start)
            if directive:
                self.emit(clean[done:start], Place(text, done, file))
                end = _LINE.match(clean, start).end()  # type: ignore[union-attr]
                lines = clean[directive.end() : end]
                rest = re.sub(r"(?<!\\)\\+[ \t]*\n", " ", lines).strip()
                self.directive(directive[1], rest, Place(text, directive.end(), file))
                done = end
            else:
                newline = clean.find("\n", start)
                end = len(clean) if newline < 0 else newline + 1
            start = end
        self.emit(clean[done:] + "\n", Place(text, done, file))
        return self.source

    def _blank(self, found: re.Match[str], text: str, file: str) -> str:
        comment = found[0]
        if comment.startswith('"'):  # A dialect matches texts too, to keep what is in them.
            return comment
        if comment.startswith("/*") and not comment[2:].endswith("*/"):
            place = Place(text, found.start(), file)
            raise RuleError.at(place, "This comment never ends.", "Add */")
        # As in C, a comment over several lines counts as space within one.
        return " " * len(comment)

    def directive(self, name: str, rest: str, place: Place) -> None:
        if name != "define":
            hint = "They start with Lsystem: 1"
            raise RuleError.at(place, f"#{name} is only for cpfg files.", hint)
        found = _DEFINITION.fullmatch(rest)
        if not found:
            raise RuleError.at(place, "#define needs a name.", "For example: #define ANGLE 25")

        macro, listed, body = found.groups()
        formals = None if listed is None else tuple(re.findall(r"\w+", listed))
        body = body.strip()
        if self.forgives_signs:
            body = _WITH_SIGNS.sub(lambda found: found[1] or found[2], body)

        number = _as_number(body) if formals is None else None
        if number is not None:
            self.numbers[macro] = number
            if macro in self.overrides:
                body = repr(self.overrides[macro]).removesuffix(".0")
        self.macros[macro] = Macro(formals, self.as_value(body))

    def as_value(self, body: str) -> str:
        """In book notation, N^2 is positive even where N is -2."""
        is_negative = body.startswith("-") and _NUMBER.fullmatch(body)
        return f"({body})" if is_negative else body

    def emit(self, text: str, place: Place) -> None:
        for piece in self._pieces(text, frozenset(), place):
            origin = place._replace(offset=place.offset + piece.start)
            self.source.add(piece.text, origin, verbatim=piece.verbatim)

    def expand(self, text: str, place: Place, active: frozenset[str] = frozenset()) -> str:
        expanded = "".join(piece.text for piece in self._pieces(text, active, place))
        self._expanded += len(expanded) + 10  # Even a macro that is empty takes time.
        if self._expanded > limits.characters:
            raise RuleError.at(place, over_limit("The macros expand too far", "characters"))
        return expanded

    def _pieces(self, text: str, active: frozenset[str], place: Place) -> Iterator[_Piece]:
        """The text, cut at each macro. Those in `active` are being expanded, and stay as names."""
        done = 0
        words = _WORD.finditer(text) if self.macros else ()
        for word in words:
            name = word[0]
            macro = self.macros.get(name)
            start, end = word.span()
            if macro is None or name in active or start < done:
                continue
            # Within a macro, an error points to where the outermost one was used.
            here = place if active else place._replace(offset=place.offset + start)

            body = macro.body
            if macro.formals is not None:
                ahead = text[end : end + 80].lstrip(" \t")
                if not ahead.startswith("("):
                    continue
                actuals, end = _actuals(text, text.index("(", end), here)
                if len(actuals) != len(macro.formals):
                    hint = f"It is defined as {name}({', '.join(macro.formals)})."
                    raise RuleError.at(here, f"{name} has the wrong number of arguments.", hint)
                inside = active | {""}  # The empty name hides no macro, but keeps the place.
                values = [self._whole(self.expand(each, here, inside)) for each in actuals]
                by_formal = dict(zip(macro.formals, values, strict=True))
                body = self._fill(body, by_formal, here)

            yield _Piece(done, text[done:start], verbatim=True)
            expanded = self.expand(body, here, active | {name})
            yield _Piece(start, self._whole(expanded), verbatim=False)
            done = end
        yield _Piece(done, text[done:], verbatim=True)

    def _whole(self, text: str) -> str:
        """Mark a formula as one value. Brackets would not do, since F+F may also be modules."""
        if self.whole_values and is_formula(text):
            return f"{VALUE_START}{text}{VALUE_END}"
        return text

    def _fill(self, body: str, values: Mapping[str, str], place: Place) -> str:
        inserted = (values.get(word, "") for word in _WORD.findall(body))
        if sum(map(len, inserted)) > limits.characters:
            raise RuleError.at(place, over_limit("The macros expand too far", "characters"))
        return _WORD.sub(lambda word: values.get(word[0], word[0]), body)


def _as_number(body: str) -> float | None:
    """The value of a macro that is a number, bare or in brackets."""
    found = _NUMBER.fullmatch(body)
    if not found:
        return None
    opening, digits, closing = found.groups()
    return float(digits) if len(opening) == len(closing) else None


def _actuals(text: str, opening: int, place: Place) -> tuple[list[str], int]:
    """The arguments in the brackets that open here, and where the text goes on after them."""
    actuals = []
    start = opening + 1
    depth = 0
    for mark in re.compile(r"[(),]").finditer(text, opening):
        sign = mark[0]
        if sign == "(":
            depth += 1
        elif sign == ")":
            depth -= 1
        if depth == 0 or (depth == 1 and sign == ","):
            actual = re.sub(r"[ \t\n]+", " ", text[start : mark.start()])
            actuals.append(actual.strip(" "))
            start = mark.end()
        if depth == 0:
            return ([] if actuals == [""] else actuals), start
    raise RuleError.at(place, "The arguments of this macro never end.", "Add the missing )")
