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
from lnb.lsystem.language.syntax import Items, Kind, Node, Rule, Section
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.assembler import Scope
from lnb.lsystem.machine.compiler import Compiler, Program
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.execution import Execution, Stage

# A decomposition may go on for long, so only its start is watched, and less is reported.
MOST_STOPS = 100_000
MOST_INNER = 8
NOBODY = -1  # Watching this position makes no stops.


class Verdict(NamedTuple):
    rule: Rule | None  # None says that the module stays as it is.
    objection: str = ""  # Empty if the rule applies.
    made: int = 0  # How much of the new word had been written.


class _Stop(NamedTuple):
    verdict: Verdict  # if the rule gets no further
    shown: Scope  # the registers of what the objection names


def _modules(items: Items) -> str:
    signatures = []
    for item in items:
        names = [argument.value for argument in item.arguments]
        signatures.append(signature(item.name, names))
    return " ".join(signatures)


def _number(value: float) -> str:
    """Six digits, unless they would make 0.9999999 look like the 1 that it fails to reach."""
    seems_round = float(f"{value:g}") == float(f"{value:.5g}")
    if seems_round:
        return repr(float(value)).removesuffix(".0")
    return f"{value:g}"


def _terms(node: Node, depth: int = 0) -> Iterator[Node]:
    """The names in a condition, and the calls that it compares."""
    if node.kind == "name" or (node.kind == "call" and depth < 2):
        yield node
    # The calls within a choice or an || count as too deep, since they may not have run.
    may_skip_parts = node.kind == "?" or node.value == "||"
    deeper = depth + (2 if may_skip_parts else 1)
    for part in node.parts:
        yield from _terms(part, deeper)


class _WithStops(Compiler):
    """It takes no registers of its own, so it can go on from the usual program's memory."""

    def __init__(self, program: Program) -> None:
        super().__init__(program.grammar, program.functions)
        self.stops: list[_Stop] = []
        self.program = self.compile()

    def _quick(self, kind: Kind, rules: list[Rule], inner: Section, own: bool) -> None:
        """No module may take a short cut past the stops."""

    def _stop(self, rule: Rule | None, objection: str, shown: Scope) -> None:
        modules = len(rule.predecessor) if rule else 1
        self.asm.add(vm.PROBE, modules, len(self.stops))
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
        jumps = super().test(rule, condition, scope)

        # The stop comes before the test, but the test's registers are known only now.
        variables = self.asm.globals | scope
        for term in _terms(condition):
            register = self.asm.results.get(term, variables.get(term.value))
            if register is not None:
                shown[written(term)] = register
        return jumps


_with_stops = lru_cache(maxsize=4)(_WithStops)


class _Watching(Execution):
    def __init__(self, program: Program, stage: Stage, position: int, cap: str) -> None:
        stopping = _with_stops(program)
        super().__init__(stopping.program, "step", stage, vm.TRACE_MODULES, cap)
        self.state[vm.WATCHED] = position
        self._stops = stopping.stops
        self.trials: list[list[Verdict]] = [[]]
        self._last: _Stop | None = None
        self._stops_left = MOST_STOPS

    def serve(self, status: int) -> None:
        if status != vm.PROBED:
            return super().serve(status)
        probe = self.program.code[self.state[vm.PC]]
        stop = self._stops[probe[vm.B]]
        if self._concerns_watched(stop.verdict.rule):
            self._reach(stop)
        self.state[vm.PC] += 1
        self._stops_left -= 1
        if not self._stops_left:
            self.state[vm.WATCHED] = NOBODY

    def _concerns_watched(self, rule: Rule | None) -> bool:
        """A rule for several modules may start earlier. It concerns this one if it names it."""
        watched = int(self.state[vm.WATCHED])
        ahead = int(watched - self.state[vm.MODULE])
        if rule is None or ahead == 0:
            return True
        return rule.predecessor[ahead].name == self.stage.word[watched].name

    def _reach(self, stop: _Stop) -> None:
        rule = stop.verdict.rule
        last = self._last
        if last and last.verdict.objection and last.verdict.rule is not rule:
            self.trials[-1].append(self._failure(last))
        if not stop.verdict.objection:
            # Among rules with weights, the winner matched before it was drawn.
            failed = [each for each in self.trials[-1] if each.rule is not rule]
            winner = Verdict(rule, made=int(self.state[vm.MADE]))
            self.trials[-1] = [*failed, winner]
            self.trials.append([])
        self._last = stop

    def _failure(self, stop: _Stop) -> Verdict:
        """Add to the objection what the failed test worked out, which is still in its registers."""
        values = []
        for name, register in stop.shown.items():
            values.append(f"{name} is {_number(self.memory[register])}")
        known = f"{', '.join(values)}, and " if values else ""
        return Verdict(stop.verdict.rule, known + stop.verdict.objection)


def _trials(derivation: Derivation, step: int, position: int) -> list[list[Verdict]]:
    """The rules tried on a module, and then on each module of its successor that decomposes."""
    watching = _Watching(derivation.program, derivation.stage(step), position, derivation.cap)
    watching.run()
    return watching.trials[:-1]


def rewriting(derivation: Derivation, step: int, position: int) -> list[Verdict]:
    """What the next step does with a module. There is no verdict if it is cut off."""
    trials = _trials(derivation, step, position)
    if not trials:
        return []
    own, *inner = trials
    decomposing = [verdict for trial in inner for verdict in trial if verdict.rule]
    return own + decomposing[:MOST_INNER]


def _origins(derivation: Derivation, step: int) -> Ints:
    """For each module of a step's word, the position of the one that it came from."""
    before = derivation.stage(step - 1)
    after = _Watching(derivation.program, before, NOBODY, derivation.cap).run()
    return after.tags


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
        word = derivation.stage(later).word
        namesakes = np.intersect1d(heirs, word.positions(name))
        position = int(namesakes[-1] if len(namesakes) else heirs[0])
    return position


def making(derivation: Derivation, step: int, position: int) -> tuple[int, list[Verdict]]:
    """The module of the step before that this one came from, and how its rule was chosen."""
    origin = int(_origins(derivation, step)[position])
    maker = derivation.makers(step)[position]
    trials = _trials(derivation, step - 1, origin)
    if maker >= 0:
        rule = derivation.program.rules[maker]
        # If the rule applied several times, take the last that began at or before this module.
        for trial in reversed(trials):
            winner = trial[-1]
            if winner.rule is rule and winner.made <= position:
                return origin, trial
    return origin, trials[0]


def lines_of(program: Program, rule: Rule) -> list[int]:
    """The numbers of the lines that a rule covers. There are none if it is in an included file."""
    source = program.grammar.source
    first = source.place(rule.at)
    if first.file:
        return []
    items = rule.predecessor + rule.successor
    last = source.place(max(item.at for item in items))
    last_line = max(first.line, last.line)
    return list(range(first.line, last_line + 1))


def in_words(program: Program, verdict: Verdict) -> str:
    rule, objection, _ = verdict
    if rule is None:
        return "No rule applies, so it stays as it is."
    place = program.grammar.source.place(rule.at)
    line, _, _ = str(place).rpartition(", column")
    if objection:
        return f"{line} does not apply: {objection}."
    return f"{line} applies, by chance." if rule.weight else f"{line} applies."
