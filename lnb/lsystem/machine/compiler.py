"""A grammar, turned into a program for the machine.

Each kind of module (a name with a number of parameters) gets a piece of code per table, which tries
its rules in turn. A decomposition or a homomorphism is a routine that such code descends into.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, groupby, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lnb import limits
from lnb.geometry.mesh import Floats, Ints
from lnb.geometry.sky import LOWEST_SUN
from lnb.lsystem.language.syntax import (
    Function,
    Grammar,
    Item,
    Items,
    Kind,
    Node,
    Rule,
    Section,
    kinds_of,
)
from lnb.lsystem.machine import blocks, cutting, shortcuts
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.assembler import Assembler, Scope, assigned
from lnb.lsystem.machine.sums import Sum
from lnb.lsystem.machine.word import Alphabet

MOST_STEPS = 100_000
_SETTING_RANGES = {
    "steps": (0, MOST_STEPS),
    "width": (0, np.inf),
    "width scale": (0, np.inf),
    "seed": (-(2**40), 2**40),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Program:
    grammar: Grammar
    functions: Mapping[str, Function]
    alphabet: Alphabet
    code: Ints
    pool: Ints
    successors: Ints  # the kinds that rules write, one successor after another
    curves: Floats
    entries: Ints  # by table, the rows that the machine names, and kind
    tables: Ints  # by table and kind, the columns that the machine names
    memory: Floats
    starts: Mapping[str, int]  # of "axiom", "step", "end", "drawing" and perhaps "asking"
    environment: int
    sites: Sequence[int]
    rules: Sequence[Rule]
    globals: Scope
    arrays: Mapping[str, tuple[int, tuple[int, ...]]]
    callables: Sequence[tuple[str, Callable[..., float]]]
    sums: Sequence[Sum]
    settings: Mapping[str, tuple[float, ...]]
    warnings: Sequence[str]
    ops: Mapping[str, frozenset[int]]  # what each of the starts may execute

    def given(self, inputs: Mapping[str, ArrayLike]) -> "Program":
        """The same program, with these values in its global variables and arrays at the start."""
        return replace(self, memory=self.written(self.memory, inputs))

    def derives_as(self, other: "Program") -> bool:
        """Whether two readings of a text derive the same words."""
        for name in ("pool", "successors", "curves", "memory", "code"):
            if getattr(self, name).tolist() != getattr(other, name).tolist():
                return False
        return self.alphabet == other.alphabet and self.settings == other.settings

    def written(self, memory: Floats, inputs: Mapping[str, ArrayLike]) -> Floats:
        """A copy of the machine's memory, with these values in its global variables and arrays."""
        memory = memory.copy()
        for name, value in inputs.items():
            if name in self.arrays:
                start, shape = self.arrays[name]
                values = np.ravel(np.asarray(value, float))[: np.prod(shape)]
                memory[start : start + len(values)] = values
            elif name in self.globals:
                memory[self.globals[name]] = value
        return memory


Modules = list[tuple[Kind, list[int]]]  # Each with the registers of its parameters.
Run = tuple[Kind, ...]  # Modules in a row, such as those that decompose together.


class Compiler:
    def __init__(self, grammar: Grammar, functions: Mapping[str, Function]) -> None:
        self.grammar = grammar
        self.systems = [grammar, *grammar.subsystems]
        self.owners = {section: system for system in self.systems for section in system.sections}
        sections = list(self.owners)
        # What is left of each homomorphism, where only the turtle's path matters.
        self.paths = {each: shortcuts.path_only(each) for each in self.systems}
        self.owners |= {self.paths[each]: each for each in self.systems}
        self.rules = [rule for section in sections for rule in section.rules]
        self.numbers = {id(rule): number for number, rule in enumerate(self.rules)}
        parts = [(*r.new_left, *r.left, *r.predecessor, *r.right, *r.successor) for r in self.rules]
        items = [item for part in [grammar.axiom or (), *parts] for item in part]
        ends = [(grammar.environment, 0)] if grammar.environment else []
        ends += [(name, len(parameters)) for name, parameters in grammar.modules.items()]
        if grammar.cpfg and cutting.CUT in kinds_of(items):
            ends.append(cutting.FALLEN)
        self.kinds = {kind: n for n, kind in enumerate(dict.fromkeys([*kinds_of(items), *ends]))}
        in_hand = [sum(len(item.arguments) for item in rule.predecessor) for rule in self.rules]
        reserved = max([*in_hand, *(n for _, n in self.kinds)]) + blocks.NUMBERS
        self.asm = Assembler(grammar, functions, reserved)
        self.asm.summable = {name: grammar.modules.get(name, ()) for name, _ in self.kinds}
        if len(self.kinds) > 2000 or len(grammar.tables) > 100 or len(self.systems) > 30:
            most = "2,000 kinds of module, 100 tables and 30 L-systems"
            self.asm.fail(0, f"A program may have {most} at most.")
        # Each L-system has variables of its own, but for the number of the step.
        self.names = {each: (dict(self.asm.globals), dict[str, Any]()) for each in self.systems}
        self._enter(grammar)
        self.pool: list[int] = []
        self.successors: list[int] = []
        self.entries: list[tuple[list[int], list[int]]] = []
        self.tables: list[list[list[int]]] = []
        self.descents: list[tuple[int, Section, Run]] = []
        self.routines: dict[tuple[Section, Run], int] = {}
        self.by_kind: dict[Section, dict[Kind, list[Rule]]] = {each: {} for each in self.owners}
        for section in self.owners:
            for rule in section.rules:
                self.by_kind[section].setdefault(rule.predecessor[0].kind, []).append(rule)

    def compile(self) -> Program:
        grammar, asm = self.grammar, self.asm
        asm.globals |= {name: asm.register() for name in grammar.inputs}
        for system in self._each_system():
            for block in chain(*system.blocks.values()):
                for name in assigned(block):
                    asm.globals.setdefault(name, asm.register())
        starts, ops = {}, {}
        phases = {"axiom": self._axiom, "step": self._step}
        homomorphisms = {system: system.homomorphism for system in self.systems}
        phases["drawing"] = lambda: asm.land(self._scan(image=homomorphisms))
        if any(name.startswith("?") for name, _ in self.kinds):
            phases["asking"] = lambda: asm.land(self._scan(image=self.paths))
        for name, phase in (phases | {"end": lambda: self._blocks("end")}).items():
            starts[name] = len(asm.code)
            phase()
            asm.add(vm.HALT)
            self._add_routines()
            self._enter(grammar)
            ops[name] = frozenset(instruction[vm.OP] for instruction in asm.code[starts[name] :])
        environment = self.kinds[grammar.environment, 0] if grammar.environment else -1
        shortcuts.skip_repeated_tests(asm.code)
        for (entries, _), table in zip(self.entries, self.tables, strict=True):
            shortcuts.tabulate_contexts(asm, self.pool, entries, table, environment)
        settings = {
            name: tuple(asm.fixed(node, *_SETTING_RANGES.get(name, ())) for node in nodes)
            for name, nodes in grammar.settings.items()
        }
        if len(settings.get("tropism", range(4))) != 4:
            hint = "Give a direction and an elasticity, as in tropism: 0, -1, 0, 0.2"
            asm.fail(grammar.settings["tropism"][0].at, "A tropism is four numbers.", hint)
        if not LOWEST_SUN <= settings.get("sun", (0, 90))[1] <= 90:
            hint = "The second number is its elevation, in degrees up to 90."
            asm.fail(grammar.settings["sun"][1].at, "The sun must be above the horizon.", hint)
        return Program(
            grammar=grammar,
            functions=asm.functions,
            alphabet=Alphabet(tuple(self.kinds), tuple(grammar.modules.items())),
            code=np.array(asm.code, np.int32),
            pool=np.array(self.pool, np.int32),
            successors=np.array(self.successors + [0] * blocks.SYMBOLS, np.uint16),
            curves=np.array(asm.points, float),
            entries=np.array(self.entries, np.int32),
            tables=np.array(self.tables, np.int32),
            memory=np.array(asm.memory),
            starts=starts,
            environment=environment,
            sites=asm.sites,
            rules=self.rules,
            globals=asm.globals,
            arrays=asm.arrays,
            callables=asm.callables,
            sums=asm.sums,
            settings=settings,
            warnings=list(dict.fromkeys([*grammar.warnings, *asm.warnings])),
            ops=ops,
        )

    def _enter(self, system: Grammar) -> None:
        self.asm.globals, self.asm.arrays = self.names[system]

    def _each_system(self) -> Iterator[Grammar]:
        for system in self.systems:
            self._enter(system)
            yield system
        self._enter(self.grammar)

    def _blocks(self, name: str) -> None:
        self.asm.sums_over = "word" if name in ("starteach", "end") else "nothing"
        for system in self._each_system():
            for block in system.blocks.get(name, ()):
                self.asm.statement(block, {})

    def _axiom(self) -> None:
        asm = self.asm
        asm.sums_over = "nothing"
        arrays = (array for system in self._each_system() for array in system.arrays.items())
        for name, (sizes, values, at) in arrays:
            shape = tuple(int(asm.fixed(size, 1, 1e15)) for size in sizes)
            start = asm.declare_array(name, shape, at)
            if len(values) > np.prod(shape):
                asm.fail(at, f"{name} has more values than places.")
            for index, value in enumerate(values):
                asm.add(vm.MOVE, start + index, asm.value(value, {}))
        self._blocks("start")
        axiom = self.grammar.axiom or ()
        self._write(axiom, {}, None, -1, axiom[0].at)

    def _step(self) -> None:
        asm, grammar = self.asm, self.grammar
        step = next(iter(asm.globals.values()))
        asm.add(vm.ADD, step, step, asm.constant(1.0))
        self._blocks("starteach")
        endings = []
        for table in grammar.tables.values():
            asm.sums_over = "word"
            otherwise = asm.test(table.condition, {}) if table.condition else []
            endings.append(self._scan(table))
            asm.land(*otherwise)
        endings.append(self._scan())
        asm.land(*endings)
        self._blocks("endeach")

    def _scan(
        self, table: Section | None = None, image: Mapping[Grammar, Section] | None = None
    ) -> int:
        """Add a step, or else a pass that makes an image, and give the jump taken at its end."""
        self.asm.sums_over = "borne"
        scan = self.asm.add(vm.SCAN, len(self.entries))
        self.asm.add(vm.NEXT)
        entries, unchanged, rows = [], [], []
        for system in self._each_system():
            sections = [table, system.always] if table else [system.always]
            inner = image[system] if image else system.decomposition
            for kind in self.kinds:
                entries.append(len(self.asm.code))
                quick = self._rewrite(kind, [] if image else sections, inner)
                replaced = -1 if quick is None else vm.REPLACED
                unchanged.append(kind[1] if quick == (kind,) else replaced)
                bracket = {"[": vm.OPENS, "]": vm.CLOSES}.get(kind[0], 0)
                row = [kind[1], bracket, self._ignored(kind[0], system), self._cut_level(kind)]
                rows.append([*row, len(quick or ()), len(self.successors)])
                self.successors += [self.kinds[each] for each in quick or ()]
        self.entries.append((entries, unchanged))
        self.tables.append(rows)
        return scan

    def _rewrite(self, kind: Kind, sections: list[Section], inner: Section) -> Run | None:
        """Add the code for one kind, and give what it always becomes if that needs no code."""
        asm = self.asm
        rules = [rule for section in sections for rule in self.by_kind[section].get(kind, ())]
        inner_rules = self.by_kind[inner].get(kind, [])
        cuts = bool(sections) and kind[0] == "%" and not self._cut_level(kind)
        self._try(rules, inner, stochastic=True)
        if cuts:
            asm.add(vm.CUT)
            asm.add(vm.NEXT)
        if inner_rules and self._depth(inner):
            asm.add(vm.DEEPEN)
            self._try(inner_rules, inner)
        self.note("stays")
        self._emit([(kind, list(range(kind[1])))], -1, 0)  # No rule applied, so it is copied.
        asm.add(vm.NEXT, 1, kind[1])
        return None if cuts else self._quick(kind, rules or inner_rules, inner, bool(rules))

    def _quick(self, kind: Kind, rules: list[Rule], inner: Section, own: bool) -> Run | None:
        """What a module always becomes, where that needs no code."""
        if not rules:
            return (kind,)
        if own and self._all_compete:
            return None
        rule = rules[0]
        simple = rule.always_applies and not (rule.after or rule.weight)
        simple = simple and not any(item.repeats for item in rule.successor)
        kinds = kinds_of(rule.successor)
        if not own:  # Of an inner section's rules, only an erasure is sure to go no deeper.
            erased = simple and not kinds and not kind[1] and self._depth(inner)
            return () if erased else None
        plain = not any(each[1] or each in self.by_kind[inner] for each in [kind, *kinds])
        short = len(kinds) <= blocks.SYMBOLS
        return kinds if len(rules) == 1 and simple and plain and short else None

    @property
    def _all_compete(self) -> bool:
        """In a cpfg file with a seed, every rule that applies has a chance, weight or none."""
        return self.grammar.cpfg and "seed" in self.grammar.settings

    def _cut_level(self, kind: Kind) -> int:
        """A cut drops modules until these have summed to -1."""
        name, arity = kind
        calls = bool(self.grammar.subsystems)
        if name == "[" or (calls and name == "?" and arity):
            return 1
        ends = (calls and name == "$") or (self.grammar.cpfg and kind == cutting.FALLEN)
        return -1 if name == "]" or ends else 0

    @staticmethod
    def _ignored(name: str, grammar: Grammar) -> bool:
        if name in "[]" and not grammar.cpfg:
            return False
        return name in grammar.ignore or not (grammar.consider is None or name in grammar.consider)

    def _depth(self, section: Section) -> int:
        if section.depth:
            return int(self.asm.fixed(section.depth, 0, 1e9))
        return 1 if self.grammar.cpfg else 2**31 - 1

    def _add_routines(self) -> None:
        asm = self.asm
        asm.sums_over = "borne"
        while self.descents:
            descent, section, run = self.descents.pop()
            if (section, run) not in self.routines:
                self.routines[section, run] = len(asm.code)
                self._enter(self.owners[section])
                rules = [r for r in self.by_kind[section][run[0]] if kinds_of(r.predecessor) == run]
                depth = self._depth(section)
                limit = min(depth, limits.depth)
                guard = asm.add(vm.TOO_DEEP, limit, depth > limit, at=rules[0].at)
                self._try(rules, section, nested=True)
                registers = iter(range(sum(arity for _, arity in run)))
                unchanged = [(kind, list(islice(registers, kind[1]))) for kind in run]
                if len(run) > 1:
                    self._produce(unchanged, section, -1, rules[0].at, together=False)
                    asm.add(vm.RETURN)
                asm.land(guard)
                self.note("stays")
                self._emit(unchanged, -1, 0)
                asm.add(vm.RETURN)
            asm.code[descent][vm.A] = self.routines[section, run]

    def _try(
        self, rules: list[Rule], inner: Section, stochastic: bool = False, nested: bool = False
    ) -> None:
        """Add code that applies one of the rules, or else runs on."""
        asm, cpfg = self.asm, self.grammar.cpfg
        if not cpfg:
            rules = sorted(rules, key=lambda rule: not any(rule.contexts))
        competing = stochastic and self._all_compete

        def weighted(rule: Rule) -> bool:
            return competing if cpfg else rule.weight is not None

        for by_chance, group in groupby(rules, weighted):
            if by_chance:
                self._choose(list(group), inner, nested)
                continue
            for rule in group:
                scope, failures = self._match(rule, nested)
                self._apply(rule, scope, inner, nested)
                asm.land(*failures)

    def _choose(self, rules: list[Rule], inner: Section, nested: bool) -> None:
        asm, zero = self.asm, self.asm.constant(0.0)
        if reaches := shortcuts.fixed_weights(rules):
            places = len(self.pool)
            self.pool += [0] * len(rules)
            asm.add(vm.CHOOSE, places, len(rules), asm.register(*reaches))
            for number, rule in enumerate(rules):
                self.pool[places + number] = len(asm.code)
                self._apply(rule, self._match(rule, nested)[0], inner, nested)
            return
        total, options = asm.compute(vm.MOVE, zero), []
        for rule in rules:
            scope, failures = self._match(rule, nested)
            node = rule.weight or Node("number", 1.0, (), rule.at)
            weight = asm.value(node, scope)
            if not (node.kind == "number" and node.value >= 0):
                weight = asm.compute(vm.MATH, weight, vm.WEIGHT, at=node.at)
            asm.add(vm.ADD, total, total, weight)
            asm.land(*failures)
            options.append((rule, scope, asm.compute(vm.MOVE, total)))
        none = asm.add(vm.UNLESS, total)
        draw = asm.compute(vm.MULTIPLY, total, asm.compute(vm.RANDOM, 1))
        for rule, scope, reach in options:
            other = asm.add(vm.UNLESS_LESS, draw, reach)
            self._apply(rule, scope, inner, nested)
            asm.land(other)
        asm.land(none)

    def _match(self, rule: Rule, nested: bool) -> tuple[Scope, list[int]]:
        """Add the tests of a rule, and give its variables and the jumps taken when one fails."""
        asm = self.asm
        changed = dict.fromkeys([*assigned(rule.before), *assigned(rule.after)])
        scope: Scope = {}
        failures = []
        offsets = [0, *accumulate(len(item.arguments) for item in rule.predecessor)]

        def name(item: Item, first: int) -> None:
            for offset, argument in enumerate(item.arguments):
                if argument.value in scope and not self.grammar.cpfg:
                    asm.fail(argument.at, f"{argument.value} names two parameters.", "Rename one.")
                scope[argument.value] = first + offset

        def seek(op: int, item: Item, start: int) -> None:
            self.note(op, rule)
            name(item, first := asm.register(*[0.0] * (len(item.arguments) + blocks.NUMBERS)))
            if op == vm.FOLLOWED:
                self.pool += offsets[start], first
                first = len(self.pool) - 2
            failures.append(asm.add(op, self.kinds[item.kind], first, 0, start))

        name(rule.predecessor[0], 0)
        early, late = shortcuts.split_condition(rule)
        failures += [jump for test in early for jump in self.test(rule, test, scope)]
        for distance, item in enumerate(rule.predecessor[1:], start=1):
            if nested:
                name(item, offsets[distance])
            else:
                seek(vm.FOLLOWED, item, distance)
        for op, items in ((vm.LEFT, rule.left), (vm.NEW_LEFT, rule.new_left)):
            for index, item in enumerate(reversed(items)):
                seek(op, item, -1 if index else 0)
        start, opened = 0 if nested else len(rule.predecessor) - 1, 0
        for item in rule.right:
            if item.name == "=" or (item.name == "]" and opened and not self.grammar.cpfg):
                asm.add(vm.TO_TIP, d=start)
                start = -1
            if item.name != "=":
                seek(vm.INTO_BRANCH if item.name == "[" else vm.RIGHT, item, start)
            start, opened = -1, opened + (item.name == "[") - (item.name == "]")

        for variable in changed:
            if variable in scope:  # A rule that then fails must leave the module as it was.
                scope[variable] = asm.compute(vm.MOVE, scope[variable])
            elif variable not in asm.globals and variable not in asm.arrays:
                # In cpfg, a rule's own variables keep their values from one use to the next.
                fresh = (
                    asm.register() if self.grammar.cpfg else asm.compute(vm.MOVE, asm.constant(0.0))
                )
                scope[variable] = fresh
        if rule.before:
            asm.statement(rule.before, scope)
        failures += [jump for test in late for jump in self.test(rule, test, scope)]
        self.note("matches", rule)
        return scope, failures

    def note(self, event: str | int, rule: Rule | None = None) -> None:
        """What the code is about to do. A program that explains itself stops here."""

    def test(self, rule: Rule, condition: Node, scope: Scope) -> list[int]:
        return self.asm.test(condition, scope)

    def _apply(self, rule: Rule, scope: Scope, inner: Section, nested: bool) -> None:
        asm, number = self.asm, self.numbers.get(id(rule), -1)
        self.note("applies", rule)
        if rule.after:
            asm.statement(rule.after, scope)
        descends = self._depth(inner) > any(rule is other for other in inner.rules)
        self._write(rule.successor, scope, inner if descends else None, number, rule.at)
        passed = sum(len(item.arguments) for item in rule.predecessor)
        asm.add(vm.RETURN) if nested else asm.add(vm.NEXT, len(rule.predecessor), passed)

    def _write(
        self, items: Items, scope: Scope, inner: Section | None, number: int, at: int
    ) -> None:
        """Add the code for a successor, with a loop for each repeat."""
        asm, kept = self.asm, None
        if any(item.repeats for item in items):
            # A module that decomposes overwrites registers that later turns still need.
            kept = len(asm.memory)
            scope = {name: asm.compute(vm.MOVE, register) for name, register in scope.items()}

        def write(items: Iterable[Item], depth: int, scope: Scope) -> None:
            for repeats, part in groupby(items, lambda item: item.repeats[depth : depth + 1]):
                if repeats:
                    (repeat,) = repeats
                    one = asm.constant(1.0)
                    left = asm.compute(vm.MOVE, asm.value(repeat.parts[0], scope))
                    counter = {}
                    if repeat.value:
                        counter[repeat.value] = asm.compute(vm.MOVE, asm.constant(0.0))
                    test = asm.add(vm.UNLESS_AT_MOST, one, left)
                    write(part, depth + 1, scope | counter)
                    asm.add(vm.SUBTRACT, left, left, one)
                    for register in counter.values():
                        asm.add(vm.ADD, register, register, one)
                    asm.add(vm.LOOP, c=test, at=repeat.at)
                    asm.land(test)
                    continue
                modules = [
                    (item.kind, [asm.value(x, scope) for x in item.arguments]) for item in part
                ]
                if inner:
                    self._produce(modules, inner, number, at, kept=kept)
                else:
                    self._emit(modules, number, at)

        write(items, 0, scope)

    def _produce(
        self,
        modules: Modules,
        inner: Section,
        number: int,
        at: int,
        together: bool = True,
        kept: int | None = None,
    ) -> None:
        """Emit the modules, descending into those that have a rule in the inner section.

        The registers from `kept` on are the same after each descent as before it.
        """
        asm, kinds = self.asm, tuple(kind for kind, _ in modules)
        runs: dict[int, Run] = {}
        index = 0
        while index < len(kinds):
            rules = self.by_kind[inner].get(kinds[index], ())
            wanted = (kinds_of(rule.predecessor) for rule in rules)
            fitting = (run for run in wanted if kinds[index : index + len(run)] == run)
            if run := next((run for run in fitting if together or len(run) == 1), ()):
                runs[index] = run
            index += len(run) or 1
        # The whole successor is worked out first, and kept safe while its parts decompose.
        waiting, first = min(runs, default=len(modules)), len(asm.memory)
        modules = modules[:waiting] + [
            (kind, [asm.compute(vm.MOVE, register) for register in registers])
            for kind, registers in modules[waiting:]
        ]
        done, end = 0, len(asm.memory)
        for index, run in runs.items():
            self._emit(modules[done:index], number, at)
            first += sum(len(registers) for _, registers in modules[max(done, waiting) : index])
            for target in range(count := sum(arity for _, arity in run)):
                asm.add(vm.MOVE, target, first + target)
            done, first = index + len(run), first + count
            saved = first if kept is None else kept
            descent = asm.add(vm.DESCEND, 0, saved, end - saved, number, at)
            self.descents.append((descent, inner, run))
        self._emit(modules[done:], number, at)

    def _emit(self, modules: Modules, number: int, at: int) -> None:
        if not modules:
            return
        registers = [register for _, registers in modules for register in registers]
        self.asm.add(vm.EMIT, len(self.pool), len(modules), len(registers), number, at)
        self.pool += len(self.successors), *registers
        self.successors += [self.kinds[kind] for kind, _ in modules]
