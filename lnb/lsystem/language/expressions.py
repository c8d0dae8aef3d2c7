"""The parser of expressions and statement blocks."""

import re
from collections.abc import Callable
from functools import cache
from typing import NoReturn, TypeVar

from lnb.lsystem.language.source import Place, RuleError, Source
from lnb.lsystem.language.syntax import Node

T = TypeVar("T")

ARROW = r"(?:-->|->|→|⟶|⇒)"
NAME = r"[^\W\d]\w*"
NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
# These mark the text of a macro that is one value. Outside a formula, they count as spaces.
VALUE_START = "\x1c"
VALUE_END = "\x1d"

_OPERATOR = rf"(?!{ARROW})(?:\|\||&&|[=!<>]=|\*\*|[-+*/%^<>=&|≤≥≠])"
_SPELLINGS = {"=": "==", "&": "&&", "|": "||", "≤": "<=", "≥": ">=", "≠": "!=", "**": "^"}
_LEVELS = ["||", "&&", "== !=", "< <= > >=", "+ -", "* / %", "unary", "^"]
_PRECEDENCE = {name: level for level, names in enumerate(_LEVELS) for name in names.split()}
_LONGEST_FORMULA = 2000  # characters in a macro that may be read as one value


@cache
def _pattern(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


class ExpressionParser:
    def __init__(self, source: Source, cpfg: bool = False) -> None:
        self.source = source
        self.text = source.text
        self.cpfg = cpfg
        self.at = 0
        self.texts: list[str] = []
        self._open = 0  # How many brackets are open. Within them, a new line is only space.
        # The macro that is being read as one value lies between these.
        self._value_start = -1
        self._value_end = len(self.text)

    def fail(self, problem: str, hint: str = "", at: int | None = None) -> NoReturn:
        place = self.source.place(self.at if at is None else at)
        raise RuleError.at(place, problem, hint)

    def line_continues(self, start: int) -> bool:
        """Whether the line whose text starts here belongs to the statement before it."""
        return True

    def skip(self) -> None:
        """Pass over space, but stop at a new line that ends the statement."""
        if not self.text[self.at : self.at + 1].isspace():
            return
        end = _pattern(r"\s*").match(self.text, self.at).end()  # type: ignore[union-attr]
        newline = self.text.find("\n", self.at, end)
        if newline < 0:
            self.at = end
            return
        continues = end < len(self.text) and (self._open or self.line_continues(end))
        self.at = end if continues else newline

    def peek(self, pattern: str) -> re.Match[str] | None:
        self.skip()
        return _pattern(pattern).match(self.text, self.at)

    def take(self, pattern: str) -> str:
        found = self.peek(pattern)
        if not found:
            return ""
        self.at = found.end()
        return found[0]

    def need(self, pattern: str, what: str, hint: str = "") -> str:
        return self.take(pattern) or self.fail(f"Expected {what} here.", hint)

    def listed(self, brackets: str, item: Callable[[], T]) -> tuple[T, ...]:
        """Items with commas between them, inside the given pair of brackets."""
        opening, closing = brackets[0], brackets[1]
        closing_pattern = re.escape(closing)
        self.need(re.escape(opening), opening)
        opened = self.at - 1
        self._open += 1

        items = [] if self.peek(closing_pattern) else [item()]
        while self.take(","):
            items.append(item())

        if not self.take(closing_pattern):
            if "\n" in self.text[opened : self.at + 1]:
                self.fail(f"This {opening} is never closed.", f"Add a {closing}", opened)
            hint = "Put a comma between values, and an operator between terms, as in 2*x."
            self.fail(f"Expected a comma or {closing} here.", hint)
        self._open -= 1
        return tuple(items)

    def expression(self) -> Node:
        test = self._binary(0)
        if not self.peek(r"\?") or self.at > self._value_end:
            return test
        self.at += 1
        then = self.expression()
        self.need(":", "a colon", "A choice is written test ? yes : no")
        otherwise = self.expression()
        return Node("?", None, (test, then, otherwise), test.at)

    def _binary(self, lowest: int) -> Node:
        left = self._unary()
        while found := self.peek(_OPERATOR):
            operator = _SPELLINGS.get(found[0], found[0])
            level = _PRECEDENCE[operator]
            if level < lowest or found.start() > self._value_end:
                break
            self.at = found.end()
            groups_rightward = operator == "^" and not self.cpfg
            right = self._binary(level if groups_rightward else level + 1)
            left = Node("operator", operator, (left, right), found.start())
        return left

    def _macro_value(self) -> Node | None:
        """A macro that starts here, read as if it stood in brackets."""
        self.skip()
        gap = self.at
        while gap > self._value_start + 1 and self.text[gap - 1].isspace():
            gap -= 1
        start = self.text.find(VALUE_START, gap, self.at)
        if start < 0:
            return None

        outer_end = self._value_end
        depth = 0
        for mark in _pattern(f"[{VALUE_START}{VALUE_END}]").finditer(self.text, start):
            depth += 1 if mark[0] == VALUE_START else -1
            if depth == 0:
                self._value_end = mark.start()
                break
        self._value_start = start
        value = self.expression()
        self._value_end = outer_end
        return value

    def _unary(self) -> Node:
        if value := self._macro_value():
            return value
        sign = self.take(rf"(?!{ARROW})[-+!]")
        if not sign:
            return self._primary()
        at = self.at - 1
        operand = self._unary() if self.cpfg else self._binary(_PRECEDENCE["unary"])
        if sign == "+":
            return operand
        if sign == "-" and operand.kind == "number":
            return Node.number(-operand.value, at)
        if sign == "-":
            minus_one = Node.number(-1.0, at)
            return Node("operator", "*", (operand, minus_one), at)
        zero = Node.number(0.0, at)
        return Node("operator", "==", (operand, zero), at)

    def _primary(self) -> Node:
        at = self.at
        if number := self.take(NUMBER):
            self.take("°")
            return Node.number(float(number), at)
        if name := self.take(NAME):
            if self.peek(r"\("):
                arguments = self.listed("()", self.expression)
                return Node("call", name, arguments, at)
            member = "" if self.cpfg else self.take(rf"\.{NAME}")
            if member:
                return Node("member", (name, member.removeprefix(".")), (), at)
            return self._variable(name, at)
        if self.peek(r"\("):
            inner = self.listed("()", self.expression)
            if len(inner) != 1:
                self.fail("Expected one value here.", at=at)
            return inner[0]
        if self.cpfg and self.peek('"'):
            return self.quoted()
        if self.cpfg and self.take(r"&\w+"):
            return Node.number(0.0, at)
        self.fail("Expected a value here.", "A value is a number, a name, or a formula of them.")

    def quoted(self) -> Node:
        """A text, which stands in the word as its number."""
        read = self.need(r'"[^"\n]*"', 'text between two "', 'For example: @L("%g cm", length)')
        at = self.at - len(read)

        # Signs such as × have been replaced by now, and a label should show them as typed.
        place = self.source.place(at)
        typed = place.text[place.offset : place.offset + len(read)]
        with_quotes = typed if re.fullmatch('"[^"]*"', typed) else read

        number = len(self.texts)
        self.texts.append(with_quotes[1:-1])
        return Node.number(float(number), at)

    def _variable(self, name: str, at: int) -> Node:
        indices: list[Node] = []
        while self.peek(r"\["):
            more = self.listed("[]", self.expression)
            if not more:
                self.fail("This index is empty.")
            indices += more
        kind = "element" if indices else "name"
        return Node(kind, name, tuple(indices), at)

    def block(self) -> Node:
        self.need(r"\{", "{", "Statements stand between { and }.")
        opened = self.at - 1
        self._open += 1
        statements = []
        while not self.take(r"\}"):
            ahead = self.text[self.at : self.at + 200]
            if not ahead.strip() or self.peek(ARROW):
                self.fail("This { is never closed.", "Add a }", opened)
            if not self.take(";"):
                statements.append(self._statement())
        self._open -= 1
        return Node("block", None, tuple(statements), opened)

    def _statement(self) -> Node:
        at = self.at
        name = self.need(NAME, "a statement", "For example: x = x + 1;")
        if name == "if":
            parts = [self._test(), self.block()]
            if self.take(r"else\b"):
                otherwise = self._statement() if self.peek(r"if\b") else self.block()
                parts.append(otherwise)
            return Node("if", None, tuple(parts), at)
        if name == "while":
            return Node("while", None, (self._test(), self.block()), at)
        if name == "do":
            body = self.block()
            self.need(r"while\b", "while")
            return Node("do", None, (self._test(), body), at)

        if self.peek(r"\("):
            arguments = self.listed("()", self.expression)
            statement = Node("call", name, arguments, at)
        else:
            target = self._variable(name, at)
            if self.cpfg and not self.peek("="):  # cpfg works out a bare formula, and drops it.
                self.at = at
                return self.expression()
            statement = self._assignment(target, at)
        if not self.peek(r"[;}]"):
            self.fail("Expected a semicolon before this.", "Each statement ends with ;")
        return statement

    def _assignment(self, target: Node, at: int) -> Node:
        """x += 1 is read as x = x + 1."""
        sign = self.need(r"[-+*/]?=", "=", "A statement assigns a value: x = x + 1;")
        operator = sign.removesuffix("=")
        value = self.expression()
        if operator:
            value = Node("operator", operator, (target, value), at)
        return Node("assign", None, (target, value), at)

    def _test(self) -> Node:
        if not self.peek(r"\("):
            self.fail("Expected a test in parentheses.", "For example: if (x > 0) { ... }")
        return self._primary()


def is_formula(text: str) -> bool:
    """Whether the text is one value with an operator, such as 1 - x."""
    if len(text) > _LONGEST_FORMULA:
        return False
    has_operator = re.search(r"[\w)]\s*[-+*/%^<>=!&|?]", text)
    if not has_operator or text.lstrip().startswith("+"):
        return False

    source = Source()
    source.add(text, Place(text, 0))
    parser = ExpressionParser(source)
    try:
        parser.expression()
    except RuleError:
        return False
    return not text[parser.at :].strip()


def written(node: Node, lowest: int = 0) -> str:
    """A formula as text, in brackets if it binds less tightly than the level `lowest`."""
    if node.kind == "number":
        return f"{node.value:.15g}"
    if node.kind == "name":
        return str(node.value)
    if node.kind == "member":
        return ".".join(node.value)
    if node.kind in ("call", "element"):
        inside = ", ".join(map(written, node.parts))
        return f"{node.value}({inside})" if node.kind == "call" else f"{node.value}[{inside}]"
    if node.kind == "?":
        test, then, otherwise = map(written, node.parts)
        return f"({test} ? {then} : {otherwise})"

    operator = node.value
    level = _PRECEDENCE[operator]
    if operator == "==":
        # The parser makes !(x < 2) into x < 2 == 0, which is hard to read without brackets.
        lowest_left = _PRECEDENCE["+"]
    elif operator == "^":
        lowest_left = level + 1
    else:
        lowest_left = level
    left, right = node.parts
    text = f"{written(left, lowest_left)} {operator} {written(right, level + 1)}"
    return f"({text})" if level < lowest else text
