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
_TURNS_PER_CALL = 100  # A call of Python takes about as long as this many turns of a loop.
_NO_TAGS: Ints = np.empty(0, np.int32)
_NO_LINKS: Ints = np.empty((vm.LINK_ROWS, 0), np.int32)
_NO_SYMBOLS: Ints = np.empty(0, np.uint16)
_NO_VALUES: Floats = np.empty(0)
_NO_ROWS: Floats = np.empty((0, 0))

# The instructions that use links. RIGHT can do without them while its neighbours are near.
_RIGHTWARD = {vm.RIGHT, vm.TO_TIP}
_LINKED = {vm.LEFT, *_RIGHTWARD}
_ALWAYS_LINKED = {vm.LEFT, vm.TO_TIP}

# What one of each takes in memory.
_SYMBOL_BYTES = 2
_TAG_BYTES = 4
_NUMBER_BYTES = 8
_LINKS_BYTES = 4 * vm.LINK_ROWS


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
    links = np.empty((vm.LINK_ROWS, size + 1), np.int32)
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
        self.program = program
        self.stage = stage
        self.tracing = tracing
        self.cap = cap
        self.most = min(getattr(limits, cap), limits.modules)
        self.ops = program.ops[phase]
        self.linked = not _LINKED.isdisjoint(self.ops)

        self.memory = stage.memory.copy()
        self.stack = np.empty(FIRST_STACK)
        self.state = np.zeros(vm.SLOTS, np.int64)
        self.state[vm.PC] = program.starts[phase]
        self.state[vm.ORIGIN] = -1
        self.state[vm.STREAM], self.state[vm.CHOICE_STREAM] = stage.streams

        # The new word is written into these.
        self.symbols = _NO_SYMBOLS
        self.values = _NO_VALUES
        self.tags: Ints = _NO_TAGS
        self.links: Ints = _NO_LINKS

    def run(self) -> Stage:
        program = self.program
        grammar = program.grammar
        word = self.stage.word

        growth = 1.1 * min(self.stage.growth, 8)  # The word will probably grow as it last did.
        modules = int(growth * len(word.symbols)) + 256
        values = int(growth * len(word.numbers)) + 256
        self._make_room(modules, values, least=SYMBOLS, least_values=NUMBERS)

        keys = word.symbols
        if grammar.subsystems:
            labels = [system.label for system in (grammar, *grammar.subsystems)]
            keys = subsystems.keys(word, labels)
        links = _NO_LINKS
        if self.linked and (grammar.environment or self.ops & _ALWAYS_LINKED):
            links = self._neighbours(keys)
        totals = _NO_ROWS
        if vm.SUM in self.ops:
            totals = sums.totals(word, program.sums, self.memory)

        while True:
            status = vm.run(
                program.code,
                program.pool,
                program.successors,
                program.curves,
                program.entries,
                program.tables,
                program.environment,
                grammar.cpfg,
                self.tracing,
                self.state,
                self.memory,
                self.stack,
                word.symbols,
                keys,
                word.padded,
                self.stage.tags,
                links,
                totals,
                self.symbols,
                self.values,
                self.tags,
                self.links,
            )
            if status == vm.FINISHED:
                return self._next_stage()
            if status == vm.NEEDS_LINKS:
                links = self._neighbours(keys)
            else:
                self.serve(status)

    def _next_stage(self) -> Stage:
        state = self.state.tolist()
        made = state[vm.MADE]
        made_values = state[vm.MADE_VALUES]
        if made > self.most:
            self._refuse_size(made, made_values)

        before = self.stage
        size = len(before.word.symbols)
        word = Word.within(self.program.alphabet, self.symbols[:made], self.values, made_values)
        streams = state[vm.STREAM], state[vm.CHOICE_STREAM]
        tags = self.tags[:made]
        work = before.work + size + state[vm.TURNS]
        growth = made / size if size else 1.0
        return Stage(
            word, self.memory, streams, tags, work, growth, before.poses, before.surroundings
        )

    def _neighbours(self, keys: Ints) -> Ints:
        size = len(keys)
        kinds = self.program.tables[0]
        links = _links(size)
        vm.link_leftward(keys, kinds, links, 0, size)
        first = size
        if self.ops & _RIGHTWARD:
            first = vm.link_rightward(keys, kinds, links)

        if self.program.grammar.ring:
            left = links[vm.LEFTWARD]
            right = links[vm.RIGHTWARD]
            last = left[size]
            left[left < 0] = last
            right[right == size] = first
        return links

    @property
    def _step(self) -> float:
        """The step is the first global variable."""
        register = next(iter(self.program.globals.values()))
        return float(self.memory[register])

    def _fail(self, problem: str, hint: str = "") -> NoReturn:
        site = self.program.sites[self.state[vm.PC]]
        place = self.program.grammar.source.place(site)
        raise RuleError.at(place, f"At step {self._step:.0f}, {problem}", hint)

    def serve(self, status: int) -> None:
        """Give the loop what it stopped for, or else report the mistake that it met."""
        state = self.state
        memory = self.memory
        op, a, b, c, d = self.program.code[state[vm.PC]].tolist()
        most_turns = limits.loop_steps + 100 * min(len(self.stage.word), 1_000_000)
        if state[vm.TURNS] > most_turns:
            self._fail(over_limit("a loop or a recursion does not end", "loop_steps"))

        if status == vm.NEEDS_PYTHON:
            arguments = memory[c : c + d].tolist()
            memory[a] = self._call(b, arguments)
            state[vm.PC] += 1
            state[vm.TURNS] += _TURNS_PER_CALL
        elif status == vm.NEEDS_ROOM:
            self._grow_word(state[vm.MADE] + b, state[vm.MADE_VALUES] + c)
        elif status == vm.NEEDS_NUMBERS:
            self._grow_word(state[vm.MADE], state[vm.WANTED])
        elif status == vm.NEEDS_STACK:
            self._grow_stack(c)
        elif status == vm.BOTTOMLESS:
            hint = "Give the rule a condition that ends it, or set a maximum depth."
            self._fail(over_limit("this rule keeps applying to its own result", "depth"), hint)
        elif status == vm.BAD_INDEX:
            self._fail(f"the index is {memory[c]:g}.", f"It must be from 0 to {d - 1}.")
        elif status == vm.NO_NUMBER:
            self._refuse_number(op, b, c)

    def _refuse_number(self, op: int, b: int, c: int) -> NoReturn:
        memory = self.memory
        if op == vm.EMIT:
            hint = "Parameters must be finite."
            self._fail("a parameter is infinite or not a number (NaN).", hint)
        if op == vm.SUM:
            hint = "Does a term divide by zero, or take the root of a negative number?"
            self._fail("this sum is infinite or not a number (NaN).", hint)
        if op in (vm.DIVIDE, vm.REMAINDER) and memory[c] == 0:
            self._fail("this divides by zero.", "Test the divisor first, or use max(x, 1e-9).")
        if op == vm.MATH and c == vm.WEIGHT:
            self._fail(f"this weight is {memory[b]:g}.", "A weight must be 0 or more.")
        self._fail(f"this gives no number (NaN) for {memory[b]:g}.", "Check the argument's range.")

    def _grow_word(self, modules: int, values: int) -> None:
        """Make room for this much, and for what the rest of the old word will probably add."""
        least = modules + SYMBOLS
        least_values = values + NUMBERS
        modules_read = self.state[vm.MODULE] + 1
        expected = min(4, 0.2 + len(self.stage.word) / modules_read)
        is_small = least < 10_000 and least_values < 10_000
        factor = max(expected, 4 if is_small else 1.5)
        self._make_room(int(factor * least), int(factor * least_values), least, least_values)

    def _grow_stack(self, registers: int) -> None:
        most_bytes = limits.megabytes * 1e6 / 4
        if 2 * self.stack.nbytes > most_bytes:
            self._fail(over_limit("the recursion needs too much memory", "megabytes"))
        more = np.empty(len(self.stack) + registers + 256)
        self.stack = np.concatenate([self.stack, more])

    def _call(self, index: int, arguments: list[float]) -> float:
        name, function = self.program.callables[index]

        def blame(problem: str) -> str:
            """The fault is the function's, so the line of the rules that called it is no help."""
            python_name = getattr(function, "__name__", "")
            own = python_name.partition("<")[0] or name  # <lambda> is no name.
            listed = ", ".join(f"{value:g}" for value in arguments)
            role = f", which stands for {name}," if own != name else ""
            return f"At step {self._step:.0f}, your function {own}({listed}){role} {problem}"

        try:
            value = function(*arguments)
        except Exception as error:
            problem = f"raised {type(error).__name__}: {error}"
            frames = extract_tb(error.__traceback__)  # The first is ours, and the next the user's.
            if len(frames) > 1 and frames[1].line:
                problem += f"\n  {frames[1].line}"
            raise RuleError(blame(problem)) from error
        if isinstance(value, np.ndarray) and value.size == 1:  # As a spline or np.where gives.
            value = value.item()
        if not (isinstance(value, Real | np.bool_) and isfinite(value)):
            raise RuleError(blame(f"gave {value!r}. It must return a finite number."))
        return float(value)

    def _megabytes(self, modules: int, values: int) -> float:
        """The memory that the old word needs, together with a new one of this size."""
        per_module = _SYMBOL_BYTES
        if self.tracing != vm.NO_TRACE:
            per_module += _TAG_BYTES
        per_old = per_module + _NUMBER_BYTES * len(self.program.sums)
        if self.linked:
            per_old += _LINKS_BYTES
        per_new = per_module
        if vm.NEW_LEFT in self.ops:
            per_new += _LINKS_BYTES

        word = self.stage.word
        old = len(word.symbols) * per_old + word.numbers.nbytes
        return (old + modules * per_new + values * _NUMBER_BYTES) / 1e6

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
            modules = (modules + least) // 2
            values = (values + least_values) // 2
            # With so little to spare, the loop would only stop again at once.
            if modules < 1.02 * least + 1 and values < 1.02 * least_values + 1:
                self._refuse_size(least, least_values)

        made = self.state.item(vm.MADE)
        made_values = self.state.item(vm.MADE_VALUES)
        if values > len(self.values):
            self.values = _moved(self.values, made_values, values)
        if modules > len(self.symbols):
            self.symbols = _moved(self.symbols, made, modules)
            if self.tracing != vm.NO_TRACE:
                self.tags = _moved(self.tags, made, modules)
            if vm.NEW_LEFT in self.ops:
                self.links = _links(modules)
                self.state[vm.LINKED] = 0
