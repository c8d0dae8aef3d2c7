"""Expressions and statements, turned into the machine's instructions."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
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

Scope = dict[str, int]  # The register of each name.
Arrays = dict[str, tuple[int, tuple[int, ...]]]  # The first register and the shape of each.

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
_MIRRORED = {">": "<", ">=": "<="}  # The machine has no >, so the two sides change places.
# The instructions whose result can be sent to another register.
_WRITE = {vm.MOVE, vm.MATH, vm.LOOKUP, vm.LOAD}
_WRITE.update(_OPERATORS.values(), _OF_TWO.values())
PURE = {*_OF_ONE, *_OF_TWO, "func"}  # Functions that draw no random number.
_OTHER_NAMES = {"ln": "log", "random": "ran", "rand": "ran", "uniform": "ran", "gauss": "nran"}
_CONSTANTS = {"pi": pi, "π": pi, "TRUE": 1.0, "FALSE": 0.0, "true": 1.0, "false": 0.0}


def assigned(node: Node | None) -> Iterator[str]:
    """The names that a statement gives a value to."""
    if node is None:
        return
    if node.kind == "assign":
        target, _ = node.parts
        if target.kind == "name":
            yield target.value
    elif node.kind in ("block", "if", "while", "do"):
        for part in node.parts:
            yield from assigned(part)


def nearest_function(name: str, known: Iterable[str]) -> str:
    """A hint at the function that was meant. It knows the names in Python and on calculators."""
    offered = [each for each in known if not each.startswith("_")]
    lower = name.lower()
    usual = _OTHER_NAMES.get(lower, lower.replace("arc", "a"))
    sought = usual if usual in offered else name
    close = get_close_matches(sought, offered, n=1, cutoff=0.7)
    if close:
        return f"Did you mean {close[0]!r}?"
    return f"Choose from: {', '.join(offered)}."


class _Call(NamedTuple):
    name: str
    at: int


class Assembler:
    def __init__(self, grammar: Grammar, functions: Mapping[str, Function], reserved: int) -> None:
        self.grammar = grammar
        self.functions = functions
        self.code: list[list[int]] = []
        self.sites: list[int] = []  # Where in the source each instruction came from.
        self.memory = [0.0] * reserved
        step = "Q" if grammar.cpfg else "step"
        self.globals: Scope = {step: self.register()}
        self.arrays: Arrays = {}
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
        place = self.grammar.source.place(self._site(at))
        raise RuleError.at(place, problem, hint)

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
        """Add a register for each value, or else one that holds 0, and give the first."""
        first = len(self.memory)
        self.memory.extend(values or [0.0])
        return first

    def constant(self, value: float) -> int:
        key = repr(value)  # As numbers, 0.0 and -0.0 would be one key.
        if key not in self._constants:
            self._constants[key] = self.register(value)
        return self._constants[key]

    def compute(self, op: int, b: int, c: int = 0, d: int = 0, at: int = 0) -> int:
        """Add an instruction that writes to a new register, and give that register."""
        result = self.register()
        self.add(op, result, b, c, d, at)
        return result

    def declare_array(self, name: str, shape: tuple[int, ...], at: int) -> int:
        start = len(self.memory)
        cells = prod(shape)
        if start + cells > limits.array_cells:
            self.fail(at, over_limit("The arrays are too large", "array_cells"))
        self.arrays[name] = start, shape
        self.memory.extend([0.0] * cells)
        return start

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
                offset, start = self._element(node, scope)
                return self.compute(vm.LOAD, offset, start)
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
        if name in scope:
            return scope[name]
        if name in self.globals:
            return self.globals[name]
        if name in self.arrays:
            self.fail(node.at, f"{name} is an array.", f"Give it an index, as in {name}[0].")
        if self.grammar.cpfg:
            self.warnings.append(f"{name} has no value, and counts as 0.")
            return self.constant(0.0)
        if name not in _CONSTANTS:
            message = unknown("name", name, [*scope, *self.globals])
            _, _, hint = message.partition(". ")
            self.fail(node.at, f"{name} has no value here.", f"{hint} Or add #define {name} 1")
        return self.constant(_CONSTANTS[name])

    def _element(self, node: Node, scope: Scope) -> tuple[int, int]:
        """Give the register that holds the element's offset, and where its array starts."""
        name = node.value
        if name not in self.arrays:
            hint = f"Declare it with Define: {{ array {name}[10]; }}"
            self.fail(node.at, f"There is no array called {name}.", hint)
        start, shape = self.arrays[name]
        if len(node.parts) != len(shape):
            self.fail(node.at, f"{name} takes {len(shape)} indices.")

        offset = self.constant(0.0)
        for part, size in zip(node.parts, shape, strict=True):
            index = self.value(part, scope)
            offset = self.compute(vm.INDEX, offset, index, size, at=part.at)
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
        if isinstance(target, Node):
            target = self._variable(target, scope)

        added = self.code[start:]
        writers = [row for row in added if row[vm.OP] in _WRITE and row[vm.A] == result]
        if writers and writers[-1] is self.code[-1]:
            for row in writers:
                row[vm.A] = target
        else:
            self.add(vm.MOVE, target, result)

    def _operator(self, node: Node, scope: Scope) -> int:
        operator = node.value
        first, second = node.parts
        if operator in ("&&", "||"):
            no = Node.number(0.0, node.at)
            second_is_true = Node("operator", "!=", (second, no), node.at)
            if operator == "&&":
                return self._choice(first, second_is_true, no, scope)
            yes = Node.number(1.0, node.at)
            return self._choice(first, yes, second_is_true, scope)

        left = self.value(first, scope)
        right = self.value(second, scope)
        if operator in _MIRRORED:
            operator = _MIRRORED[operator]
            left, right = right, left
        if self.grammar.cpfg and operator == "%":  # cpfg takes the remainder of whole numbers.
            left = self.compute(vm.MATH, left, vm.TRUNC)
            right = self.compute(vm.MATH, right, vm.TRUNC)
        if self.grammar.cpfg and operator == "/":
            is_never_zero = second.kind == "number" and second.value != 0
            if not is_never_zero:  # cpfg skips a division by zero, so a divisor of 0 becomes 1.
                is_zero = self.compute(vm.EQUAL, right, self.constant(0.0))
                right = self.compute(vm.ADD, right, is_zero)
        return self.compute(_OPERATORS[operator], left, right, at=node.at)

    def _call(self, node: Node, scope: Scope) -> int:
        name = node.value
        at = node.at
        function = self.functions.get(name)
        if name in ("sum", "count") and not function:
            return self._sum(node, scope)

        arguments = [self.value(part, scope) for part in node.parts]
        if name == "atan" and len(arguments) == 2:
            x, y = arguments
            arguments = [self.compute(vm.DIVIDE, y, x, at=at)]
        self._check_call(name, len(arguments), at)

        if function:
            return self._named(name, function, arguments, at)
        if name in _OF_TWO:
            first, second = arguments
            return self.compute(_OF_TWO[name], first, second, at=at)
        (argument,) = arguments
        if name in _OF_ONE:
            return self.compute(vm.MATH, argument, _OF_ONE[name], at=at)
        if name == "srand":
            return self.compute(vm.RESEED, argument)
        draw = self.compute(vm.RANDOM, 0)  # Only ran() is left.
        return self.compute(vm.MULTIPLY, argument, draw)

    def _check_call(self, name: str, given: int, at: int) -> None:
        """Refuse a function that does not exist, or that takes another number of arguments."""
        if name in self.functions:
            formals = self.functions[name].formals
            count = given if formals is None else len(formals)
        elif name in _OF_TWO:
            count = 2
        elif name in _OF_ONE or name in ("ran", "srand"):
            count = 1
        else:
            known = [*self.functions, *_OF_ONE, *_OF_TWO, "ran", "srand", "sum", "count"]
            self.fail(at, f"There is no function {name!r}.", nearest_function(name, known))
        if given != count:
            wanted = "1 argument" if count == 1 else f"{count} arguments"
            self.fail(at, f"{name} takes {wanted}, not {given}.")

    def _sum(self, node: Node, scope: Scope) -> int:
        if self.sums_over == "nothing":
            hint = "Use StartEach, or a rule."
            self.fail(node.at, "There is no whole word to add up here.", hint)
        reader = SumReader(self.summable, self.functions, self._fixed_names(scope), self.fail)
        wanted = reader.read(node)
        if wanted not in self.sums:
            self.sums.append(wanted)
        over_word = self.sums_over == "word"
        return self.compute(vm.SUM, self.sums.index(wanted), over_word, at=node.at)

    def _fixed_names(self, scope: Scope) -> dict[str, Node]:
        """The constants, and the model's parameters unless the rules assign to them."""
        grammar = self.grammar
        changing = set(scope)
        for block in chain.from_iterable(grammar.blocks.values()):
            changing.update(assigned(block))
        for section in grammar.sections:
            for rule in section.rules:
                changing.update(assigned(rule.before), assigned(rule.after))

        nodes = {name: Node.number(value) for name, value in _CONSTANTS.items()}
        for name in grammar.inputs:
            nodes[name] = Node("input", self.globals[name], (), 0)
        return {name: node for name, node in nodes.items() if name not in changing}

    def _named(self, name: str, function: Function, arguments: list[int], at: int) -> int:
        """Add a call of a formula, a Python function or a table of points."""
        formals, body = function
        if isinstance(body, Node):
            if any(name == outer.name for outer in self._inlining):
                self.fail(at, f"{name} calls itself.", "Use a decomposition rule to recurse.")
            scope = dict(zip(formals or (), arguments, strict=False))
            self._inlining.append(_Call(name, at))
            result = self.value(body, scope)
            self._inlining.pop()
            return result
        if callable(body):
            return self._python(name, body, arguments, at)
        if name not in self._curves:
            self._curves[name] = len(self.points)
            self.points += [x for x, _ in body]
            self.points += [y for _, y in body]
        return self.compute(vm.LOOKUP, arguments[0], self._curves[name], len(body))

    def _python(self, name: str, body: Callable[..., float], arguments: list[int], at: int) -> int:
        first = len(self.memory)  # The arguments are copied into a row of registers from here.
        for argument in arguments:
            self.compute(vm.MOVE, argument)
        number = len(self.callables)
        self.callables.append((name, body))

        result = self.register()
        skips = []
        if name == "_beta" and len(arguments) == 3:  # The machine can usually answer this itself.
            skips.append(self.add(vm.BETA, result, first))
        self.add(vm.PYTHON, result, number, first, len(arguments), at)
        self.land(*skips)
        return result

    def test(self, node: Node, scope: Scope) -> list[int]:
        """Add a condition, and give the jumps taken when it is false."""
        operator = node.value if node.kind == "operator" else ""
        if operator == "&&":
            first, second = node.parts
            return self.test(first, scope) + self.test(second, scope)
        if operator == "||":
            first, second = node.parts
            first_is_false = self.test(first, scope)
            first_is_true = self.add(vm.JUMP)
            self.land(*first_is_false)
            both_are_false = self.test(second, scope)
            self.land(first_is_true)
            return both_are_false
        if operator in _UNLESS or operator in _MIRRORED:
            left, right = [self.value(part, scope) for part in node.parts]
            if operator in _MIRRORED:
                operator = _MIRRORED[operator]
                left, right = right, left
            return [self.add(_UNLESS[operator], left, right)]
        return [self.add(vm.UNLESS, self.value(node, scope))]

    def statement(self, node: Node, scope: Scope) -> None:
        match node.kind, node.parts:
            case "block", parts:
                for part in parts:
                    self.statement(part, scope)
            case "assign", (target, value) if target.kind == "element":
                register = self.value(value, scope)
                offset, start = self._element(target, scope)
                self.add(vm.STORE, register, offset, start)
            case "assign", (target, value):
                self._assign(target, value, scope)
            case "if", (test, then):
                jumps = self.test(test, scope)
                self.statement(then, scope)
                self.land(*jumps)
            case "if", (test, then, otherwise):
                jumps = self.test(test, scope)
                self.statement(then, scope)
                done = self.add(vm.JUMP)
                self.land(*jumps)
                self.statement(otherwise, scope)
                self.land(done)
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

    @contextmanager
    def repeating(self, repeat: Node, scope: Scope) -> Iterator[Scope]:
        """Put a loop around the code that is added within, which gets a scope with the counter."""
        (count,) = repeat.parts
        counter = repeat.value
        one = self.constant(1.0)
        turns_left = self.compute(vm.MOVE, self.value(count, scope))
        if counter:
            turns_done = self.compute(vm.MOVE, self.constant(0.0))
            scope = scope | {counter: turns_done}
        test = self.add(vm.UNLESS_AT_MOST, one, turns_left)

        yield scope

        self.add(vm.SUBTRACT, turns_left, turns_left, one)
        if counter:
            self.add(vm.ADD, turns_done, turns_done, one)
        self.add(vm.LOOP, c=test, at=repeat.at)
        self.land(test)

    def fixed(self, node: Node, low: float = -inf, high: float = inf) -> float:
        """The value of a setting, which may use arithmetic but no variable."""
        try:
            value = float(fold(node))
        except (ArithmeticError, LookupError, TypeError, ValueError):
            self.fail(node.at, "This must be a fixed number.", "Use numbers and #define only.")
        if not (low <= value <= high and abs(value) < inf):
            self.fail(node.at, f"This must be from {low:,} to {high:,}.")
        return value
