"""Which rule applies to one module, and why each earlier one does not.

The step is really run, by the same program with stops added. So the answer holds for chance and
for global variables too.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Ints
from lnb.lsystem.language.expressions import written
from lnb.lsystem.language.names import signature
from lnb.lsystem.language.syntax import Items, Node, Rule
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.assembler import Scope
from lnb.lsystem.machine.compiler import Compiler, Program
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.execution import Execution, Stage

MOST_STOPS, MOST_INNER = 100_000, 8  # A decomposition may go on for long.
NOBODY = -1  # The position to watch, for no stops.


class Verdict(NamedTuple):
    rule: Rule | None  # None says that the module stays as it is.
    objection: str = ""  # Empty if the rule applies.
    made: int = 0  # How much of the new word had been written.


class _Stop(NamedTuple):
    verdict: Verdict  # if the rule gets no further
    shown: Scope  # the registers of what the objection names


def _modules(items: Items) -> str:
    return " ".join(signature(item.name, [x.value for x in item.arguments]) for item in items)


def _number(value: float) -> str:
    """Six digits, unless they would make 0.9999999 look like the 1 that it fails to reach."""
    seems_round = float(f"{value:g}") == float(f"{value:.5g}")
    return repr(float(value)).removesuffix(".0") if seems_round else f"{value:g}"


def _terms(node: Node, depth: int = 0) -> Iterator[Node]:
    """The names in a condition, and the calls that it compares."""
    if node.kind == "name" or (node.kind == "call" and depth < 2):
        yield node
    for part in node.parts:
        yield from _terms(part, depth + (2 if node.value in ("||", None) else 1))


class _WithStops(Compiler):
    """It takes no registers of its own, so it can go on from the usual program's memory."""

    def __init__(self, program: Program) -> None:
        super().__init__(program.grammar, program.functions)
        self.stops: list[_Stop] = []
        self.program = self.compile()

    def _quick(self, *_: object) -> None:
        """No module may take a short cut past the stops."""

    def _stop(self, rule: Rule | None, objection: str, shown: Scope) -> None:
        self.asm.add(vm.PROBE, len(rule.predecessor) if rule else 1, len(self.stops))
        self.stops.append(_Stop(Verdict(rule, objection), shown))

    def note(self, event: str | int, rule: Rule | None = None) -> None:
        if rule is None or event == "applies":
            objection = ""
        elif event == "matches":
            objection = "it matches, but chance chose another"
        elif event == vm.FOLLOWED:
            objection = f"the word does not have `{_modules(rule.predecessor)}` here"
        elif event in (vm.LEFT, vm.NEW_LEFT):
            left = rule.left if event == vm.LEFT else rule.new_left
            objection = f"its neighbour towards the root is not `{_modules(left)}`"
        else:
            objection = f"its neighbour towards the tip is not `{_modules(rule.right)}`"
        self._stop(rule, objection, {})

    def test(self, rule: Rule, condition: Node, scope: Scope) -> list[int]:
        shown: Scope = {}
        self._stop(rule, f"`{written(condition)}` is false", shown)
        jumps, variables = super().test(rule, condition, scope), self.asm.globals | scope
        for term in _terms(condition):
            register = self.asm.results.get(term, variables.get(term.value))
            shown |= {} if register is None else {written(term): register}
        return jumps


_with_stops = lru_cache(maxsize=4)(_WithStops)


class _Watching(Execution):
    def __init__(self, program: Program, stage: Stage, position: int, cap: str) -> None:
        stopping = _with_stops(program)
        super().__init__(stopping.program, "step", stage, vm.TRACE_MODULES, cap)
        self.state[vm.WATCHED], self._stops = position, stopping.stops
        self.trials: list[list[Verdict]] = [[]]
        self._last: _Stop | None = None
        self._stops_left = MOST_STOPS

    def serve(self, status: int) -> None:
        if status != vm.PROBED:
            return super().serve(status)
        stop = self._stops[self.program.code[self.state[vm.PC], vm.B]]
        rule, watched = stop.verdict.rule, int(self.state[vm.WATCHED])
        ahead = watched - self.state[vm.MODULE]
        # A rule for several modules may start earlier. It concerns this one if it names it.
        if not (rule and ahead) or rule.predecessor[ahead].name == self.stage.word[watched].name:
            self._reach(stop)
        self.state[vm.PC] += 1
        self._stops_left -= 1
        if not self._stops_left:
            self.state[vm.WATCHED] = NOBODY

    def _reach(self, stop: _Stop) -> None:
        (rule, objection, _), last, made = stop.verdict, self._last, int(self.state[vm.MADE])
        if last and last.verdict.objection and last.verdict.rule is not rule:
            # What a failed test worked out is still in its registers.
            values = [f"{name} is {_number(self.memory[at])}" for name, at in last.shown.items()]
            known = f"{', '.join(values)}, and " if values else ""
            self.trials[-1].append(Verdict(last.verdict.rule, known + last.verdict.objection))
        if not objection:
            # Among rules with weights, the winner matched before it was drawn.
            failed = [each for each in self.trials.pop() if each.rule is not rule]
            self.trials += [[*failed, Verdict(rule, "", made)], []]
        self._last = stop


def _trials(derivation: Derivation, step: int, position: int) -> list[list[Verdict]]:
    """The rules tried on a module, and then on each module of its successor that decomposes."""
    watching = _Watching(derivation.program, derivation.stage(step), position, derivation.cap)
    watching.run()
    return watching.trials[:-1]


def rewriting(derivation: Derivation, step: int, position: int) -> list[Verdict]:
    """What the next step does with a module. There is no verdict if it is cut off."""
    own, *inner = _trials(derivation, step, position) or [[]]
    return own + [verdict for trial in inner for verdict in trial if verdict.rule][:MOST_INNER]


def _origins(derivation: Derivation, step: int) -> Ints:
    """For each module of a step's word, the position of the one that it came from."""
    before = derivation.stage(step - 1)
    return _Watching(derivation.program, before, NOBODY, derivation.cap).run().tags


def followed(derivation: Derivation, step: int, position: int, to_step: int) -> int | None:
    """The same organ in another step's word, or None if nothing is left of it.

    Before it was made, that is the module which made it. Of the several that it may become, it is
    the last with its name, or else the first.
    """
    for later in range(step, to_step, -1):
        position = int(_origins(derivation, later)[position])
    for later in range(step + 1, to_step + 1):
        name = derivation.stage(later - 1).word[position].name
        heirs = np.flatnonzero(_origins(derivation, later) == position)
        if not len(heirs):
            return None
        namesakes = np.intersect1d(heirs, derivation.stage(later).word.positions(name))
        position = int(namesakes[-1] if len(namesakes) else heirs[0])
    return position


def making(derivation: Derivation, step: int, position: int) -> tuple[int, list[Verdict]]:
    """The module of the step before that this one came from, and how its rule was chosen."""
    program = derivation.program
    origin = int(_origins(derivation, step)[position])
    maker = derivation.makers(step)[position]
    trials = _trials(derivation, step - 1, origin)
    begun = (trial for trial in reversed(trials) if trial[-1].made <= position)
    wrote = (trial for trial in begun if maker >= 0 and trial[-1].rule is program.rules[maker])
    return origin, next(wrote, trials[0])


def lines_of(program: Program, rule: Rule) -> list[int]:
    """There are none for a rule in an included file."""
    ends = rule.at, max(item.at for item in (*rule.predecessor, *rule.successor))
    first, last = map(program.grammar.source.place, ends)
    return [] if first.file else list(range(first.line, max(first.line, last.line) + 1))


def in_words(program: Program, verdict: Verdict) -> str:
    rule, objection, _ = verdict
    if rule is None:
        return "No rule applies, so it stays as it is."
    line = str(program.grammar.source.place(rule.at)).rpartition(", column")[0]
    if objection:
        return f"{line} does not apply: {objection}."
    return f"{line} applies{', by chance' if rule.weight else ''}."
