"""One pass of the machine, with the room, the Python functions and the limits that it needs."""

from collections.abc import Mapping
from math import isfinite
from numbers import Real
from traceback import extract_tb
from types import MappingProxyType
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from lnb import limits
from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints
from lnb.limits import over_limit
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine import subsystems, sums
from lnb.lsystem.machine.blocks import NUMBERS, SYMBOLS
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.word import Word

FIRST_STACK = 100  # Enough for most steps, which then need no stop to ask for one.
_NO_TAGS: Ints = np.empty(0, np.int32)
_NO_LINKS: Ints = np.empty((4, 0), np.int32)
_NO_SYMBOLS: Ints = np.empty(0, np.uint16)
_NO_VALUES: Floats = np.empty(0)
_NO_ROWS: Floats = np.empty((0, 0))
_RIGHTWARD = {vm.RIGHT, vm.TO_TIP}
_LINKED = {vm.LEFT, *_RIGHTWARD}
_ALWAYS_LINKED = {vm.LEFT, vm.TO_TIP}


class Stage(NamedTuple):
    """All that a derivation needs to go on."""

    word: Word
    memory: Floats
    streams: tuple[int, int]
    tags: Ints = _NO_TAGS
    work: int = 0
    growth: float = 1.0  # of the last pass, to guess the room for the next
    poses: Floats = _NO_ROWS  # the turtle's, where each %(n) cut something off
    surroundings: Mapping[str, Any] = MappingProxyType({})  # the state of each sense that has one


def _links(size: int) -> Ints:
    links = np.empty((4, size + 1), np.int32)
    links[:, 0] = -1
    links[vm.OFFSETS, 0] = 0
    return links


def _moved(array: NDArray[Any], used: int, size: int) -> NDArray[Any]:
    larger = np.empty(size, array.dtype)
    if used:
        larger[:used] = array[:used]
    return larger


class TooLargeError(LnbError):
    """A word passes a limit, which the word of an earlier step did not."""


class Execution:
    def __init__(
        self, program: Program, phase: str, stage: Stage, tracing: int, cap: str = "modules"
    ) -> None:
        self.cap, self.most = cap, min(getattr(limits, cap), limits.modules)
        self.program, self.stage, self.tracing = program, stage, tracing
        self.ops = program.ops[phase]
        self.linked = not _LINKED.isdisjoint(self.ops)
        self.memory, self.stack = stage.memory.copy(), np.empty(FIRST_STACK)
        self.state = np.zeros(vm.SLOTS, np.int64)
        self.state[vm.PC], self.state[vm.ORIGIN] = program.starts[phase], -1
        self.state[vm.STREAM], self.state[vm.CHOICE_STREAM] = stage.streams
        self.symbols, self.values = _NO_SYMBOLS, _NO_VALUES
        self.tags: Ints = _NO_TAGS
        self.links: Ints = _NO_LINKS

    def run(self) -> Stage:
        program, word, state = self.program, self.stage.word, self.state
        size, guess = len(word.symbols), 1.1 * min(self.stage.growth, 8)
        modules, values = int(guess * size) + 256, int(guess * len(word.numbers)) + 256
        self._make_room(modules, values, SYMBOLS, NUMBERS)
        keys, grammar = word.symbols, program.grammar
        if grammar.subsystems:
            keys = subsystems.keys(word, [each.label for each in (grammar, *grammar.subsystems)])
        at_once = self.linked and (grammar.environment or not _ALWAYS_LINKED.isdisjoint(self.ops))
        links = self._neighbours(keys) if at_once else _NO_LINKS
        totals = sums.totals(word, program.sums, self.memory) if vm.SUM in self.ops else _NO_ROWS
        while status := vm.run(
            program.code, program.pool, program.successors, program.curves,
            program.entries, program.tables, program.environment, grammar.cpfg,
            self.tracing, state, self.memory, self.stack,
            word.symbols, keys, word.padded, self.stage.tags, links, totals,
            self.symbols, self.values, self.tags, self.links,
        ):  # fmt: skip
            if status == vm.NEEDS_LINKS:
                links = self._neighbours(keys)
            else:
                self.serve(status)
        ended = state.tolist()
        made, made_values = ended[vm.MADE], ended[vm.MADE_VALUES]
        if made > self.most:
            self._refuse_size(made, made_values)
        return Stage(
            Word.within(program.alphabet, self.symbols[:made], self.values, made_values),
            self.memory,
            (ended[vm.STREAM], ended[vm.CHOICE_STREAM]),
            self.tags[:made],
            self.stage.work + size + ended[vm.TURNS],
            made / size if size else 1.0,
            self.stage.poses,
            self.stage.surroundings,
        )

    def _neighbours(self, keys: Ints) -> Ints:
        size, kinds = len(keys), self.program.tables[0]
        links, first = _links(size), size
        vm.link_leftward(keys, kinds, links, 0, size)
        if self.ops & _RIGHTWARD:
            first = vm.link_rightward(keys, kinds, links)
        if self.program.grammar.ring:
            left, right = links[vm.LEFTWARD], links[vm.RIGHTWARD]
            left[left < 0], right[right == size] = left[size], first
        return links

    @property
    def _step(self) -> float:
        return float(self.memory[next(iter(self.program.globals.values()))])

    def _fail(self, problem: str, hint: str = "") -> NoReturn:
        place = self.program.grammar.source.place(self.program.sites[self.state[vm.PC]])
        raise RuleError.at(place, f"At step {self._step:.0f}, {problem}", hint)

    def serve(self, status: int) -> None:
        state, memory = self.state, self.memory
        op, a, b, c, d = self.program.code[state[vm.PC]].tolist()
        if state[vm.TURNS] > limits.loop_steps + 100 * min(len(self.stage.word), 1_000_000):
            self._fail(over_limit("a loop or a recursion does not end", "loop_steps"))
        if status == vm.NEEDS_PYTHON:
            memory[a] = self._call(b, memory[c : c + d].tolist())
            state[vm.PC] += 1
            state[vm.TURNS] += 100  # A call costs about as much time.
        elif status in (vm.NEEDS_ROOM, vm.NEEDS_NUMBERS):
            made, values = state[vm.MADE] + b + SYMBOLS, state[vm.MADE_VALUES] + c + NUMBERS
            if status == vm.NEEDS_NUMBERS:
                made, values = state[vm.MADE] + SYMBOLS, state[vm.WANTED] + NUMBERS
            ahead = min(4, 0.2 + len(self.stage.word) / (state[vm.MODULE] + 1))
            ahead = max(ahead, 4 if values < 10_000 and made < 10_000 else 1.5)
            self._make_room(int(ahead * made), int(ahead * values), made, values)
        elif status == vm.NEEDS_STACK:
            if 2 * self.stack.nbytes > limits.megabytes * 1e6 / 4:
                self._fail(over_limit("the recursion needs too much memory", "megabytes"))
            self.stack = np.concatenate([self.stack, np.empty(len(self.stack) + c + 256)])
        elif status == vm.BOTTOMLESS:
            hint = "Give the rule a condition that ends it, or set a maximum depth."
            self._fail(over_limit("this rule keeps applying to its own result", "depth"), hint)
        elif status == vm.BAD_INDEX:
            self._fail(f"the index is {memory[c]:g}.", f"It must be from 0 to {d - 1}.")
        elif status == vm.NO_NUMBER and op == vm.EMIT:
            self._fail(
                "a parameter is infinite or not a number (NaN).", "Parameters must be finite."
            )
        elif status == vm.NO_NUMBER and op == vm.SUM:
            self._fail(
                "this sum is infinite or not a number (NaN).",
                "Does a term divide by zero, or take the root of a negative number?",
            )
        elif status == vm.NO_NUMBER and op in (vm.DIVIDE, vm.REMAINDER) and memory[c] == 0:
            self._fail("this divides by zero.", "Test the divisor first, or use max(x, 1e-9).")
        elif status == vm.NO_NUMBER and (op, c) == (vm.MATH, vm.WEIGHT):
            self._fail(f"this weight is {memory[b]:g}.", "A weight must be 0 or more.")
        elif status == vm.NO_NUMBER:
            self._fail(
                f"this gives no number (NaN) for {memory[b]:g}.", "Check the argument's range."
            )

    def _call(self, index: int, arguments: list[float]) -> float:
        name, function = self.program.callables[index]

        def blame(problem: str) -> str:
            """The fault is the function's, so the line of the rules that called it is no help."""
            own = getattr(function, "__name__", "<").partition("<")[0] or name
            call = f"{own}({', '.join(f'{value:g}' for value in arguments)})"
            role = f", which stands for {name}," if own != name else ""
            return f"At step {self._step:.0f}, your function {call}{role} {problem}"

        try:
            value = function(*arguments)
        except Exception as error:
            lines = [frame.line for frame in extract_tb(error.__traceback__)[1:2] if frame.line]
            problem = "\n  ".join([f"raised {type(error).__name__}: {error}", *lines])
            raise RuleError(blame(problem)) from error
        if isinstance(value, np.ndarray) and value.size == 1:  # As a spline or np.where gives.
            value = value.item()
        if not (isinstance(value, Real | np.bool_) and isfinite(value)):
            raise RuleError(blame(f"gave {value!r}. It must return a finite number."))
        return float(value)

    def _megabytes(self, modules: int, values: int) -> float:
        word, tagged = self.stage.word, 4 * (self.tracing != vm.NO_TRACE)
        each = 2 + tagged + 16 * self.linked + 8 * len(self.program.sums)
        old = len(word.symbols) * each + word.numbers.nbytes
        return (old + modules * (2 + tagged + 16 * (vm.NEW_LEFT in self.ops)) + 8 * values) / 1e6

    def _refuse_size(self, modules: int, values: int) -> NoReturn:
        name = self.cap if modules > self.most else "megabytes"
        problem = f"At step {self._step:.0f} the word grows past {modules:,} modules"
        raise TooLargeError(over_limit(problem, name))

    def _make_room(self, modules: int, values: int, least: int, least_values: int) -> None:
        """Grow to the wanted size or, failing that, to as much of it as the limits allow."""
        most = self.most + SYMBOLS
        if least > most:
            self._refuse_size(least, least_values)
        modules = min(modules, most)
        while self._megabytes(modules, values) > limits.megabytes:
            if self._megabytes(least, least_values) > limits.megabytes:
                self._refuse_size(least, least_values)
            modules, values = (modules + least) // 2, (values + least_values) // 2
            if modules < 1.02 * least + 1 and values < 1.02 * least_values + 1:
                self._refuse_size(least, least_values)
        made, made_values = self.state.item(vm.MADE), self.state.item(vm.MADE_VALUES)
        if values > len(self.values):
            self.values = _moved(self.values, made_values, values)
        if modules > len(self.symbols):
            self.symbols = _moved(self.symbols, made, modules)
            if self.tracing != vm.NO_TRACE:
                self.tags = _moved(self.tags, made, modules)
            if vm.NEW_LEFT in self.ops:
                self.links, self.state[vm.LINKED] = _links(modules), 0
