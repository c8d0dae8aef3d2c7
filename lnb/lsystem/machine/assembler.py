"""Expressions and statements, turned into the machine's instructions."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import chain
from math import inf, pi, prod
from typing import Literal, NamedTuple, NoReturn

from lnb import limits
from lnb.errors import unknown
from lnb.limits import over_limit
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.language.syntax import Function, Grammar, Node
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.folding import fold
from lnb.lsystem.machine.sums import Sum, SumReader

Scope = dict[str, int]

_OPERATORS = {
    "+": vm.ADD, "-": vm.SUBTRACT, "*": vm.MULTIPLY, "/": vm.DIVIDE, "%": vm.REMAINDER,
    "^": vm.POWER, "<": vm.LESS, "<=": vm.AT_MOST, "==": vm.EQUAL, "!=": vm.UNEQUAL,
}  # fmt: skip
_UNLESS = {
    "<": vm.UNLESS_LESS, "<=": vm.UNLESS_AT_MOST, "==": vm.UNLESS_EQUAL, "!=": vm.UNLESS_UNEQUAL,
}  # fmt: skip
_OF_TWO = {"min": vm.MIN, "max": vm.MAX, "pow": vm.POWER, "atan2": vm.ATAN2}
_OF_ONE = {
    "sin": vm.SIN, "cos": vm.COS, "tan": vm.TAN, "asin": vm.ASIN, "acos": vm.ACOS, "atan": vm.ATAN,
    "exp": vm.EXP, "log": vm.LOG, "sqrt": vm.SQRT, "abs": vm.ABS, "fabs": vm.ABS, "sign": vm.SIGN,
    "floor": vm.FLOOR, "int": vm.FLOOR, "ceil": vm.CEIL, "trunc": vm.TRUNC,
}  # fmt: skip
_WRITE = {*_OPERATORS.values(), *_OF_TWO.values(), vm.MOVE, vm.MATH, vm.LOOKUP, vm.LOAD}
PURE = {*_OF_ONE, *_OF_TWO, "func"}  # Functions that draw no random number.
_OTHER_NAMES = {"ln": "log", "random": "ran", "rand": "ran", "uniform": "ran", "gauss": "nran"}
_CONSTANTS = {"pi": pi, "π": pi, "TRUE": 1.0, "FALSE": 0.0, "true": 1.0, "false": 0.0}


def assigned(node: Node | None) -> Iterator[str]:
    """The names that a statement gives a value to."""
    if node and node.kind == "assign" and node.parts[0].kind == "name":
        yield node.parts[0].value
    elif node and node.kind in ("block", "if", "while", "do"):
        for part in node.parts:
            yield from assigned(part)


def nearest_function(name: str, known: Iterable[str]) -> str:
    """Also by the names that Python and calculators give."""
    offered = [each for each in known if not each.startswith("_")]
    usual = _OTHER_NAMES.get(name.lower(), name.lower().replace("arc", "a"))
    close = get_close_matches(usual if usual in offered else name, offered, n=1, cutoff=0.7)
    return f"Did you mean {close[0]!r}?" if close else f"Choose from: {', '.join(offered)}."


class _Call(NamedTuple):
    name: str
    at: int


class Assembler:
    def __init__(self, grammar: Grammar, functions: Mapping[str, Function], reserved: int) -> None:
        self.grammar, self.functions = grammar, functions
        self.code: list[list[int]] = []
        self.sites: list[int] = []  # Where in the source each instruction came from.
        self.memory = [0.0] * reserved
        self.globals: Scope = {"Q" if grammar.cpfg else "step": self.register()}
        self.arrays: dict[str, tuple[int, tuple[int, ...]]] = {}
        self.callables: list[tuple[str, Callable[..., float]]] = []
        self.points: list[float] = []  # Of each curve in turn: its x values, then its y values.
        self.warnings: list[str] = []
        self.sums: list[Sum] = []
        self.summable: dict[str, tuple[str, ...]] = {}  # Every module's name, with its parameters.
        self.sums_over: Literal["borne", "word", "nothing"] = "borne"
        self.results: dict[Node, int] = {}  # The register of each call, where it was last added.
        self._constants: dict[str, int] = {}
        self._curves: dict[str, int] = {}
        self._inlining: list[_Call] = []
        self._nodes = 0

    def fail(self, at: int, problem: str, hint: str = "") -> NoReturn:
        if self._inlining:
            problem = f"In {self._inlining[-1].name}: {problem}"
        raise RuleError.at(self.grammar.source.place(self._site(at)), problem, hint)

    def _site(self, at: int) -> int:
        """A function's body may come from other text, so its faults are shown at the call."""
        return self._inlining[0].at if self._inlining else at

    def add(self, op: int, a: int = 0, b: int = 0, c: int = 0, d: int = 0, at: int = 0) -> int:
        self.code.append([op, a, b, c, d])
        self.sites.append(self._site(at))
        return len(self.code) - 1

    def land(self, *jumps: int) -> None:
        """Make these instructions jump to the next one added."""
        for jump in jumps:
            self.code[jump][vm.C] = len(self.code)

    def register(self, *values: float) -> int:
        self.memory.extend(values or [0.0])
        return len(self.memory) - max(1, len(values))

    def constant(self, value: float) -> int:
        if repr(value) not in self._constants:
            self._constants[repr(value)] = self.register(value)
        return self._constants[repr(value)]

    def compute(self, op: int, b: int, c: int = 0, d: int = 0, at: int = 0) -> int:
        self.add(op, result := self.register(), b, c, d, at)
        return result

    def declare_array(self, name: str, shape: tuple[int, ...], at: int) -> int:
        if len(self.memory) + prod(shape) > limits.array_cells:
            self.fail(at, over_limit("The arrays are too large", "array_cells"))
        self.arrays[name] = len(self.memory), shape
        self.memory.extend([0.0] * prod(shape))
        return self.arrays[name][0]

    def value(self, node: Node, scope: Scope) -> int:
        """Add the code for an expression, and give the register that then holds it."""
        self._nodes += 1
        if self._nodes > limits.characters // 4:
            self.fail(node.at, over_limit("The functions expand too far", "characters"))
        match node.kind:
            case "number":
                return self.constant(node.value)
            case "name":
                return self._variable(node, scope)
            case "element":
                return self.compute(vm.LOAD, *self._element(node, scope))
            case "call":
                self.results[node] = self._call(node, scope)
                return self.results[node]
            case "member":
                hint = "Left of the arrow, give the parameter a name, as in Leaf(a), and use that."
                self.fail(node.at, f"{'.'.join(node.value)} belongs in a sum or a count.", hint)
            case "?":
                test, then, otherwise = node.parts
                return self._choice(test, then, otherwise, scope)
        return self._operator(node, scope)

    def _variable(self, node: Node, scope: Scope) -> int:
        name = node.value
        if name in scope or name in self.globals:
            return scope.get(name, self.globals.get(name, 0))
        if name in self.arrays:
            self.fail(node.at, f"{name} is an array.", f"Give it an index, as in {name}[0].")
        if self.grammar.cpfg:
            self.warnings.append(f"{name} has no value, and counts as 0.")
            return self.constant(0.0)
        if name not in _CONSTANTS:
            hint = unknown("name", name, [*scope, *self.globals]).partition(". ")[2]
            self.fail(node.at, f"{name} has no value here.", f"{hint} Or add #define {name} 1")
        return self.constant(_CONSTANTS[name])

    def _element(self, node: Node, scope: Scope) -> tuple[int, int]:
        if node.value not in self.arrays:
            hint = f"Declare it with Define: {{ array {node.value}[10]; }}"
            self.fail(node.at, f"There is no array called {node.value}.", hint)
        start, shape = self.arrays[node.value]
        if len(node.parts) != len(shape):
            self.fail(node.at, f"{node.value} takes {len(shape)} indices.")
        offset = self.constant(0.0)
        for index, size in zip(node.parts, shape, strict=True):
            offset = self.compute(vm.INDEX, offset, self.value(index, scope), size, index.at)
        return offset, start

    def _choice(self, test: Node, then: Node, otherwise: Node, scope: Scope) -> int:
        result = self.register()
        skips = self.test(test, scope)
        self._assign(result, then, scope)
        done = self.add(vm.JUMP)
        self.land(*skips)
        self._assign(result, otherwise, scope)
        self.land(done)
        return result

    def _assign(self, target: int | Node, node: Node, scope: Scope) -> None:
        """The instructions that end the expression write to the target, which saves a move."""
        start = len(self.code)
        result = self.value(node, scope)
        # An error in the value is reported before one in the name that it is given to.
        target = self._variable(target, scope) if isinstance(target, Node) else target
        writers = [row for row in self.code[start:] if row[vm.OP] in _WRITE and row[vm.A] == result]
        if writers and writers[-1] is self.code[-1]:
            for row in writers:
                row[vm.A] = target
        else:
            self.add(vm.MOVE, target, result)

    def _operator(self, node: Node, scope: Scope) -> int:
        operator, (first, second) = node.value, node.parts
        if operator in ("&&", "||"):
            no, yes = (Node("number", truth, (), node.at) for truth in (0.0, 1.0))
            rest = Node("operator", "!=", (second, no), node.at)
            return self._choice(first, *((rest, no) if operator == "&&" else (yes, rest)), scope)
        left, right = self.value(first, scope), self.value(second, scope)
        if operator in (">", ">="):
            operator, left, right = operator.replace(">", "<"), right, left
        if self.grammar.cpfg and operator == "%":
            left, right = (self.compute(vm.MATH, side, vm.TRUNC) for side in (left, right))
        if self.grammar.cpfg and operator == "/" and not (second.kind == "number" and second.value):
            # cpfg skips a division by zero.
            right = self.compute(vm.ADD, right, self.compute(vm.EQUAL, right, self.constant(0.0)))
        return self.compute(_OPERATORS[operator], left, right, at=node.at)

    def _call(self, node: Node, scope: Scope) -> int:
        name, at = node.value, node.at
        if name in ("sum", "count") and name not in self.functions:
            return self._sum(node, scope)
        arguments = [self.value(part, scope) for part in node.parts]
        if name == "atan" and len(arguments) == 2:
            arguments = [self.compute(vm.DIVIDE, arguments[1], arguments[0], at=at)]
        if function := self.functions.get(name):
            count = len(arguments if function.formals is None else function.formals)
        elif name in (*_OF_ONE, *_OF_TWO, "ran", "srand"):
            count = 1 + (name in _OF_TWO)
        else:
            known = [*self.functions, *_OF_ONE, *_OF_TWO, "ran", "srand", "sum", "count"]
            self.fail(at, f"There is no function {name!r}.", nearest_function(name, known))
        if len(arguments) != count:
            wanted = "1 argument" if count == 1 else f"{count} arguments"
            self.fail(at, f"{name} takes {wanted}, not {len(arguments)}.")
        if function:
            return self._named(name, function, arguments, at)
        if name in _OF_TWO:
            return self.compute(_OF_TWO[name], arguments[0], arguments[1], at=at)
        if name in _OF_ONE:
            return self.compute(vm.MATH, arguments[0], _OF_ONE[name], at=at)
        if name == "srand":
            return self.compute(vm.RESEED, arguments[0])
        return self.compute(vm.MULTIPLY, arguments[0], self.compute(vm.RANDOM, 0))

    def _sum(self, node: Node, scope: Scope) -> int:
        if self.sums_over == "nothing":
            self.fail(
                node.at, "There is no whole word to add up here.", "Use StartEach, or a rule."
            )
        reader = SumReader(self.summable, self.functions, self._fixed_names(scope), self.fail)
        if (wanted := reader.read(node)) not in self.sums:
            self.sums.append(wanted)
        return self.compute(vm.SUM, self.sums.index(wanted), self.sums_over == "word", at=node.at)

    def _fixed_names(self, scope: Scope) -> dict[str, Node]:
        """The constants, and the model's parameters unless the rules assign to them."""
        grammar = self.grammar
        rules = [rule for section in grammar.sections for rule in section.rules]
        blocks = [*chain(*grammar.blocks.values()), *(r.before for r in rules)]
        blocks += [rule.after for rule in rules]
        changing = {*scope, *(name for block in blocks for name in assigned(block))}
        nodes = {name: Node("number", value, (), 0) for name, value in _CONSTANTS.items()}
        nodes |= {name: Node("input", self.globals[name], (), 0) for name in grammar.inputs}
        return {name: node for name, node in nodes.items() if name not in changing}

    def _named(self, name: str, function: Function, arguments: list[int], at: int) -> int:
        formals, body = function
        if isinstance(body, Node):
            if any(name == outer for outer, _ in self._inlining):
                self.fail(at, f"{name} calls itself.", "Use a decomposition rule to recurse.")
            self._inlining.append(_Call(name, at))
            result = self.value(body, dict(zip(formals or (), arguments, strict=False)))
            self._inlining.pop()
            return result
        if callable(body):
            first = len(self.memory)
            for argument in arguments:
                self.compute(vm.MOVE, argument)
            self.callables.append((name, body))
            result = self.register()
            quicker = (
                [self.add(vm.BETA, result, first)]
                if name == "_beta" and len(arguments) == 3
                else []
            )
            self.add(vm.PYTHON, result, len(self.callables) - 1, first, len(arguments), at)
            self.land(*quicker)
            return result
        if name not in self._curves:
            self._curves[name] = len(self.points)
            self.points += [x for x, _ in body] + [y for _, y in body]
        return self.compute(vm.LOOKUP, arguments[0], self._curves[name], len(body))

    def test(self, node: Node, scope: Scope) -> list[int]:
        """Add a condition, and give the jumps taken when it is false."""
        if node.kind == "operator" and node.value == "&&":
            return [jump for part in node.parts for jump in self.test(part, scope)]
        if node.kind == "operator" and node.value == "||":
            others = self.test(node.parts[0], scope)
            true = self.add(vm.JUMP)
            self.land(*others)
            false = self.test(node.parts[1], scope)
            self.land(true)
            return false
        if node.kind == "operator" and (operator := node.value.replace(">", "<")) in _UNLESS:
            sides = [self.value(part, scope) for part in node.parts]
            return [
                self.add(_UNLESS[operator], *(sides if operator == node.value else sides[::-1]))
            ]
        return [self.add(vm.UNLESS, self.value(node, scope))]

    def statement(self, node: Node, scope: Scope) -> None:
        match node.kind, node.parts:
            case "block", parts:
                for part in parts:
                    self.statement(part, scope)
            case "assign", (target, value) if target.kind == "element":
                self.add(vm.STORE, self.value(value, scope), *self._element(target, scope))
            case "assign", (target, value):
                self._assign(target, value, scope)
            case "if", (test, then, *otherwise):
                jumps = self.test(test, scope)
                self.statement(then, scope)
                for part in otherwise:
                    done = self.add(vm.JUMP)
                    self.land(*jumps)
                    self.statement(part, scope)
                    jumps = [done]
                self.land(*jumps)
            case "while" | "do", (test, body):
                start = len(self.code)
                if node.kind == "do":
                    self.statement(body, scope)
                jumps = self.test(test, scope)
                if node.kind == "while":
                    self.statement(body, scope)
                self.add(vm.LOOP, c=start, at=node.at)
                self.land(*jumps)
            case _:
                self.value(node, scope)

    def fixed(self, node: Node, low: float = -inf, high: float = inf) -> float:
        """The value of a setting, which may use arithmetic but no variable."""
        try:
            value = float(fold(node))
        except (ArithmeticError, LookupError, TypeError, ValueError):
            self.fail(node.at, "This must be a fixed number.", "Use numbers and #define only.")
        if not (low <= value <= high and abs(value) < inf):
            self.fail(node.at, f"This must be from {low:,} to {high:,}.")
        return value
