"""The words that a program derives, step by step, kept for scrubbing."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import prod
from threading import RLock
from typing import Protocol

import numpy as np

from lnb import limits
from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints
from lnb.limits import over_limit
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.machine import cutting
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.execution import Execution, Stage, TooLargeError
from lnb.lsystem.machine.word import Word
from lnb.support.pausing import may_pause

HISTORY_BYTES = 48_000_000
_THEMSELVES: Ints = np.empty(0, np.int32)


class Turtle(Protocol):
    """Given a word, its image, where each module of that came from, and the poses so far.

    Without a homomorphism, the third is empty.
    """

    def answer(self, word: Word, image: Word, offsets: Ints, poses: Floats, /) -> Word: ...
    def poses(self, word: Word, image: Word, origins: Ints, poses: Floats, /) -> Floats: ...


# Given a stage, its step and a way to get its image, it answers each sensor.
Sensing = Callable[[Stage, int, Callable[[], tuple[Word, Ints]]], Stage]


def _size(stage: Stage) -> int:
    word = stage.word
    beside = stage.memory.nbytes + stage.tags.nbytes + stage.poses.nbytes + 999
    for state in stage.surroundings.values():
        beside += sum(map(sys.getsizeof, vars(state).values()))
    return word.symbols.nbytes + word.numbers.nbytes + beside


@dataclass(eq=False)
class Derivation:
    program: Program
    seed: int = 0
    turtle: Turtle | None = None  # for rules with queries, or with %(n)
    cap: str = "modules"  # the limit on the length of a word
    axiom: Word | None = None  # in place of the program's own
    trace: bool = False
    senses: Sensing | None = None

    def __post_init__(self) -> None:
        self._tracing = vm.TRACE_RULES if self.trace else vm.NO_TRACE
        self._kept: dict[int, Stage] = {}
        self._bytes, self._stride = 0, 1
        self._latest: tuple[int, Stage] | None = None
        self._lock = RLock()
        self.sheds = self.program.grammar.cpfg and cutting.CUT in self.program.alphabet.kinds
        systems = self.program.grammar, *self.program.grammar.subsystems
        self._drawn_as_it_is = not any(system.homomorphism.rules for system in systems)

    def _first(self) -> Stage:
        program, seed = self.program, self.seed
        if not program.grammar.cpfg:
            seed += int(program.settings.get("seed", [0])[0])
        # Neighbouring seeds would start this generator on related numbers, so they are hashed.
        hashed = np.random.SeedSequence(seed % 2**64).generate_state(2, "u8")
        streams = int(hashed[0]) >> 16, int(hashed[1]) >> 16
        if program.grammar.cpfg and seed == 0:
            streams = 0x330E, 0  # Where cpfg starts ran() and its choices, whatever its seed line.
        nothing = Word(program.alphabet, np.empty(0, np.uint16), np.empty(0))
        stage = self._pass(0, Stage(nothing, program.memory, streams))
        return stage if self.axiom is None else stage._replace(word=self.axiom)

    def _with_last_step(self, error: LnbError, step: int) -> LnbError:
        """Say which step still fits, and mark the line that asks for more, if one does."""
        if step < 2:
            return error
        grammar = self.program.grammar
        if self.program.settings.get("steps", [0])[0] < step:
            return LnbError(f"{error} Step {step - 1} still fits.")
        place = grammar.source.place(grammar.settings["steps"][0].at)
        return RuleError.at(place, f"That is too many steps. Up to {step - 1} fit.", str(error))

    def _pass(self, step: int, stage: Stage) -> Stage:
        phase = "step" if step else "axiom"
        try:
            stage = Execution(self.program, phase, stage, self._tracing, self.cap).run()
            if stage.work > limits.work:
                problem = "The derivation rewrites too many modules in all"
                raise TooLargeError(over_limit(problem, "work"))
        except TooLargeError as error:
            raise self._with_last_step(error, step) from None
        if self.turtle and "asking" in self.program.starts:
            answered = self.turtle.answer(stage.word, *self._image(stage, asking=True), stage.poses)
            stage = stage if answered is stage.word else Stage(answered, *stage[1:])
        return self.senses(stage, step, partial(self._image, stage)) if self.senses else stage

    def _shed(self, stage: Stage) -> Stage:
        word = stage.word
        if not (self.turtle and (word.symbols == word.alphabet.kinds.index(cutting.CUT)).any()):
            return stage
        poses = self.turtle.poses(word, *self._image(stage), stage.poses)
        moved, order = cutting.shed(word, self.program.tables[0], len(stage.poses))
        return stage._replace(
            word=moved,
            tags=stage.tags[order] if self.trace else stage.tags,
            poses=np.r_[stage.poses, poses] if len(stage.poses) else poses,
        )

    def stage(self, step: int) -> Stage:
        with self._lock:
            return self._reach(step)

    def _reach(self, step: int) -> Stage:
        if self._latest and self._latest[0] == step:
            return self._latest[1]
        if step in self._kept:
            return self._kept[step]
        if not self._kept:
            self._kept[0] = self._first()
        now = min(step, max(self._kept)) // self._stride * self._stride
        while now not in self._kept:
            now -= 1
        stage = self._kept[now]
        if self._latest and now < self._latest[0] <= step:
            now, stage = self._latest
        while now < step:
            now, stage = now + 1, self._pass(now + 1, self._shed(stage) if self.sheds else stage)
            self._keep(now, stage)
            self._latest = now, stage
            may_pause("step", now, step)
        self._latest = step, stage
        return stage

    def share_start(self, other: "Derivation", last: int) -> None:
        """Take over another's steps up to `last`, for which the caller knows them to be alike.

        The two run the same code. Where their inputs differ, ours stay.
        """
        with self._lock:
            if self._kept or self.program.code is not other.program.code or last < 0:
                return
            other.stage(last)  # If that pauses, none has been taken yet, so all can be later.
            inputs = np.flatnonzero(self.program.memory != other.program.memory)
            for step in range(last + 1):
                stage = other.stage(step)
                memory = stage.memory.copy()
                memory[inputs] = self.program.memory[inputs]
                self._keep(step, stage._replace(memory=memory))

    def _keep(self, step: int, stage: Stage) -> None:
        if step % self._stride or step in self._kept or (size := _size(stage)) > HISTORY_BYTES / 8:
            return
        self._kept[step] = stage
        self._bytes += size
        if self._bytes > HISTORY_BYTES:
            self._stride *= 2
            self._kept = {n: kept for n, kept in self._kept.items() if n % self._stride == 0}
            self._bytes = sum(map(_size, self._kept.values()))

    def final(self, step: int) -> Stage:
        """The stage as it is if the derivation ends here, after the End block."""
        stage = self.stage(step)
        if "end" not in self.program.grammar.blocks:
            return stage
        ended = Execution(self.program, "end", stage._replace(growth=0), vm.NO_TRACE).run()
        return stage._replace(memory=ended.memory, streams=ended.streams)

    def variables(self, stage: Stage) -> dict[str, float | Floats]:
        """The global variables and arrays, by name."""
        memory = stage.memory
        scalars = {name: float(memory[register]) for name, register in self.program.globals.items()}
        return scalars | {
            name: memory[start : start + int(np.prod(shape))].reshape(shape).copy()
            for name, (start, shape) in self.program.arrays.items()
        }

    def variable(self, step: int, name: str) -> Floats:
        """One of them, for reading alone: it is not copied."""
        memory = self.stage(step).memory
        if name in self.program.globals:
            return memory[self.program.globals[name], ...]
        start, shape = self.program.arrays[name]
        return memory[start : start + prod(shape)].reshape(shape)

    def image(self, step: int, **inputs: float) -> tuple[Word, Ints]:
        """The word to draw, and for each of its modules the one that it came from.

        `inputs` set global variables for the drawing alone.
        """
        stage = self.final(step)
        if inputs:
            stage = stage._replace(memory=self.program.written(stage.memory, inputs))
        image, origins = self._image(stage)
        return image, np.arange(len(image), dtype=np.int32) if self._drawn_as_it_is else origins

    def _image(self, stage: Stage, asking: bool = False) -> tuple[Word, Ints]:
        if self._drawn_as_it_is:
            return stage.word, _THEMSELVES
        phase, tracing = ("asking", vm.TRACE_OFFSETS) if asking else ("drawing", vm.TRACE_MODULES)
        drawn = Execution(self.program, phase, stage, tracing).run()
        return drawn.word, drawn.tags

    @cached_property
    def _traced(self) -> "Derivation":
        return replace(self, trace=True)

    def makers(self, step: int) -> Ints:
        """For each module, the number of the rule that last wrote it, or -1 for the axiom."""
        return self._traced.stage(step).tags

    def maker(self, step: int, position: int) -> str:
        if (rule := self.makers(step)[position]) < 0:
            return "the axiom"
        place = self.program.grammar.source.place(self.program.rules[rule].at)
        return f"line {place.line}: {place.line_text.strip()}"
