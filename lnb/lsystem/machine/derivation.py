"""The words that a program derives, step by step, kept for scrubbing."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import prod
from threading import RLock
from typing import NamedTuple, Protocol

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
_STAGE_BYTES = 999  # About what a stage takes besides its arrays.
_THEMSELVES: Ints = np.empty(0, np.int32)  # The origins of a word that is its own image.


class Turtle(Protocol):
    """Each method takes a word, its image, where the image's modules came from, and earlier poses.

    Without a homomorphism, the third is empty.
    """

    def answer(self, word: Word, image: Word, offsets: Ints, poses: Floats, /) -> Word: ...
    def poses(self, word: Word, image: Word, origins: Ints, poses: Floats, /) -> Floats: ...


_GetImage = Callable[[], tuple[Word, Ints]]
# Given a stage, its step and a way to get its image, it answers each sensor.
Sensing = Callable[[Stage, int, _GetImage], Stage]


class _Reached(NamedTuple):
    step: int
    stage: Stage


def _size(stage: Stage) -> int:
    """About how many bytes it holds."""
    word = stage.word
    size = _STAGE_BYTES + word.symbols.nbytes + word.numbers.nbytes
    size += stage.memory.nbytes + stage.tags.nbytes + stage.poses.nbytes
    for state in stage.surroundings.values():
        size += sum(map(sys.getsizeof, vars(state).values()))
    return size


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
        self._bytes = 0
        self._stride = 1  # Only the multiples of this are kept. It doubles when memory runs short.
        self._latest: _Reached | None = None
        self._lock = RLock()

        grammar = self.program.grammar
        self.sheds = grammar.cpfg and cutting.CUT in self.program.alphabet.kinds
        systems = [grammar, *grammar.subsystems]
        self._drawn_as_it_is = not any(system.homomorphism.rules for system in systems)

    def _setting(self, name: str) -> float:
        """A number that the rules set, or else 0."""
        values = self.program.settings.get(name)
        return values[0] if values else 0

    def _first_streams(self) -> tuple[int, int]:
        """Where the generators start, for ran() and for the choices among rules."""
        seed = self.seed
        if not self.program.grammar.cpfg:
            seed += int(self._setting("seed"))
        elif seed == 0:
            return vm.SEED_ENDING, 0  # cpfg starts here, whatever its seed line says.
        # Neighbouring seeds would start this generator on related numbers, so they are hashed.
        hashed = np.random.SeedSequence(seed % 2**64).generate_state(2, "u8")
        for_ran, for_choices = hashed.tolist()
        return for_ran >> 16, for_choices >> 16  # A generator's state has 48 bits.

    def _first(self) -> Stage:
        program = self.program
        nothing = Word(program.alphabet, np.empty(0, np.uint16), np.empty(0))
        start = Stage(nothing, program.memory, self._first_streams())
        stage = self._pass(0, start)
        return stage if self.axiom is None else stage._replace(word=self.axiom)

    def _with_last_step(self, error: LnbError, step: int) -> LnbError:
        """Say which step still fits, and mark the line that asks for more, if one does."""
        if step < 2:
            return error
        grammar = self.program.grammar
        if self._setting("steps") < step:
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
            image, offsets = self._image(stage, asking=True)
            answered = self.turtle.answer(stage.word, image, offsets, stage.poses)
            if answered is not stage.word:
                stage = Stage(answered, *stage[1:])  # This is quicker than _replace.
        if self.senses:
            stage = self.senses(stage, step, partial(self._image, stage))
        return stage

    def _shed(self, stage: Stage) -> Stage:
        if not self.turtle:
            return stage
        word = stage.word
        cut = word.alphabet.kinds.index(cutting.CUT)
        if not (word.symbols == cut).any():
            return stage

        image, origins = self._image(stage)
        poses = self.turtle.poses(word, image, origins, stage.poses)
        moved, order = cutting.shed(word, self.program.tables[0], first_pose=len(stage.poses))
        return stage._replace(
            word=moved,
            tags=stage.tags[order] if self.trace else stage.tags,
            poses=np.r_[stage.poses, poses] if len(stage.poses) else poses,
        )

    def stage(self, step: int) -> Stage:
        with self._lock:
            return self._reach(step)

    def _reach(self, step: int) -> Stage:
        if self._latest and self._latest.step == step:
            return self._latest.stage
        if step in self._kept:
            return self._kept[step]
        if not self._kept:
            self._kept[0] = self._first()

        now, stage = self._nearest_before(step)
        while now < step:
            if self.sheds:
                stage = self._shed(stage)
            now += 1
            stage = self._pass(now, stage)
            self._keep(now, stage)
            self._latest = _Reached(now, stage)
            may_pause("step", now, step)
        self._latest = _Reached(step, stage)
        return stage

    def _nearest_before(self, step: int) -> _Reached:
        """The last stage at hand from which this step can be derived."""
        kept = min(step, max(self._kept))
        kept -= kept % self._stride
        while kept not in self._kept:
            kept -= 1
        if self._latest and kept < self._latest.step <= step:
            return self._latest
        return _Reached(kept, self._kept[kept])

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
        if step % self._stride or step in self._kept:
            return
        size = _size(stage)
        if size > HISTORY_BYTES / 8:
            return
        self._kept[step] = stage
        self._bytes += size
        if self._bytes > HISTORY_BYTES:
            self._thin_out()

    def _thin_out(self) -> None:
        self._stride *= 2
        steps = [step for step in self._kept if step % self._stride == 0]
        self._kept = {step: self._kept[step] for step in steps}
        self._bytes = sum(map(_size, self._kept.values()))

    def final(self, step: int) -> Stage:
        """The stage as it is if the derivation ends here, after the End block."""
        stage = self.stage(step)
        if "end" not in self.program.grammar.blocks:
            return stage
        needs_no_room = stage._replace(growth=0)  # The block writes no word.
        ended = Execution(self.program, "end", needs_no_room, vm.NO_TRACE).run()
        return stage._replace(memory=ended.memory, streams=ended.streams)

    def variables(self, stage: Stage) -> dict[str, float | Floats]:
        """The global variables and arrays, by name."""
        memory = stage.memory
        variables: dict[str, float | Floats] = {}
        for name, register in self.program.globals.items():
            variables[name] = float(memory[register])
        for name in self.program.arrays:
            variables[name] = self._array(memory, name).copy()
        return variables

    def variable(self, step: int, name: str) -> Floats:
        """One global variable or array. It is not copied, so it must only be read."""
        memory = self.stage(step).memory
        if name in self.program.globals:
            return memory[self.program.globals[name], ...]
        return self._array(memory, name)

    def _array(self, memory: Floats, name: str) -> Floats:
        start, shape = self.program.arrays[name]
        return memory[start : start + prod(shape)].reshape(shape)

    def image(self, step: int, **inputs: float) -> tuple[Word, Ints]:
        """The word to draw, and for each of its modules the one that it came from.

        `inputs` set global variables for the drawing alone.
        """
        stage = self.final(step)
        if inputs:
            memory = self.program.written(stage.memory, inputs)
            stage = stage._replace(memory=memory)
        image, origins = self._image(stage)
        if self._drawn_as_it_is:
            origins = np.arange(len(image), dtype=np.int32)
        return image, origins

    def _image(self, stage: Stage, asking: bool = False) -> tuple[Word, Ints]:
        if self._drawn_as_it_is:
            return stage.word, _THEMSELVES
        phase = "asking" if asking else "drawing"
        tracing = vm.TRACE_OFFSETS if asking else vm.TRACE_MODULES
        drawn = Execution(self.program, phase, stage, tracing).run()
        return drawn.word, drawn.tags

    @cached_property
    def _traced(self) -> "Derivation":
        return replace(self, trace=True)

    def makers(self, step: int) -> Ints:
        """For each module, the number of the rule that last wrote it, or -1 for the axiom."""
        return self._traced.stage(step).tags

    def maker(self, step: int, position: int) -> str:
        number = self.makers(step)[position]
        if number < 0:
            return "the axiom"
        rule = self.program.rules[number]
        place = self.program.grammar.source.place(rule.at)
        return f"line {place.line}: {place.line_text.strip()}"
