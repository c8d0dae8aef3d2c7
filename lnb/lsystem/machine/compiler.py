"""A grammar, turned into a program for the machine.

Each kind of module (a name with a number of parameters) gets a piece of code per table, which tries
its rules in turn. A decomposition or a homomorphism is a routine that such code descends into.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lnb import limits
from lnb.geometry.mesh import Floats, Ints
from lnb.geometry.sky import LOWEST_SUN
from lnb.lsystem.language.syntax import Function, Grammar, Kind, Rule, Section, kinds_of
from lnb.lsystem.machine import blocks, cutting, shortcuts
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.assembler import Arrays, Assembler, Scope, assigned
from lnb.lsystem.machine.rules import NO_RULE, Module, RuleCompiler, Run, arity_of
from lnb.lsystem.machine.sums import Sum
from lnb.lsystem.machine.word import Alphabet

MOST_STEPS = 100_000
_SETTING_RANGES = {
    "steps": (0, MOST_STEPS),
    "width": (0, np.inf),
    "width scale": (0, np.inf),
    "seed": (-(2**40), 2**40),
}
_BRACKETS = {"[": vm.OPENS, "]": vm.CLOSES}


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
                values = np.ravel(np.asarray(value, float))
                values = values[: np.prod(shape)]
                memory[start : start + len(values)] = values
            elif name in self.globals:
                memory[self.globals[name]] = value
        return memory


class _Names(NamedTuple):
    globals: Scope
    arrays: Arrays


class _Entries(NamedTuple):
    """One table's rows of `Program.entries`."""

    starts: list[int]
    unchanged: list[int]


def _numbered_kinds(grammar: Grammar, rules: list[Rule]) -> dict[Kind, int]:
    """Each kind of module that a word may hold, numbered in the order of first use."""
    items = list(grammar.axiom or ())
    for rule in rules:
        items += rule.new_left + rule.left + rule.predecessor + rule.right + rule.successor
    in_use = kinds_of(items)

    kinds = list(in_use)
    if grammar.environment:
        kinds.append((grammar.environment, 0))
    for name, parameters in grammar.modules.items():
        kinds.append((name, len(parameters)))
    if grammar.cpfg and cutting.CUT in in_use:
        kinds.append(cutting.FALLEN)
    distinct = dict.fromkeys(kinds)
    return {kind: number for number, kind in enumerate(distinct)}


def _reserved_registers(rules: list[Rule], kinds: Mapping[Kind, int]) -> int:
    """The first registers hold the parameters of a module, or of a whole predecessor."""
    arities = [arity for _, arity in kinds]
    arities += [arity_of(kinds_of(rule.predecessor)) for rule in rules]
    return max(arities) + blocks.NUMBERS


class Compiler(RuleCompiler):
    def __init__(self, grammar: Grammar, functions: Mapping[str, Function]) -> None:
        self.systems = [grammar, *grammar.subsystems]
        self.owners = {section: system for system in self.systems for section in system.sections}
        self.rules = [rule for section in self.owners for rule in section.rules]
        # A query needs only the part of each homomorphism that moves the turtle along its path.
        self.paths = {system: shortcuts.path_only(system) for system in self.systems}
        for system, path in self.paths.items():
            self.owners[path] = system

        kinds = _numbered_kinds(grammar, self.rules)
        asm = Assembler(grammar, functions, _reserved_registers(self.rules, kinds))
        asm.summable = {name: grammar.modules.get(name, ()) for name, _ in kinds}
        if len(kinds) > 2000 or len(grammar.tables) > 100 or len(self.systems) > 30:
            most = "2,000 kinds of module, 100 tables and 30 L-systems"
            asm.fail(0, f"A program may have {most} at most.")
        super().__init__(asm, kinds, self.rules, sections=self.owners)

        # Each L-system has variables of its own, but for the number of the step.
        self.names = {system: _Names(dict(asm.globals), {}) for system in self.systems}
        self._enter(grammar)
        self.entries: list[_Entries] = []
        self.tables: list[list[list[int]]] = []
        self.routines: dict[tuple[Section, Run], int] = {}

    def compile(self) -> Program:
        grammar = self.grammar
        asm = self.asm
        self._declare_globals()

        starts = {}
        ops = {}
        for name, add_phase in self._phases().items():
            start = len(asm.code)
            add_phase()
            asm.add(vm.HALT)
            self._add_routines()
            self._enter(grammar)
            starts[name] = start
            ops[name] = frozenset(instruction[vm.OP] for instruction in asm.code[start:])

        environment = self.kinds[grammar.environment, 0] if grammar.environment else -1
        shortcuts.skip_repeated_tests(asm.code)
        for entries, table in zip(self.entries, self.tables, strict=True):
            shortcuts.tabulate_contexts(asm, self.pool, entries.starts, table, environment)

        settings = self._settings()
        spare_block = [0] * blocks.SYMBOLS
        return Program(
            grammar=grammar,
            functions=asm.functions,
            alphabet=Alphabet(tuple(self.kinds), tuple(grammar.modules.items())),
            code=np.array(asm.code, np.int32),
            pool=np.array(self.pool, np.int32),
            successors=np.array(self.successors + spare_block, np.uint16),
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

    def _declare_globals(self) -> None:
        asm = self.asm
        for name in self.grammar.inputs:
            asm.globals[name] = asm.register()
        for system in self._each_system():
            for block in chain.from_iterable(system.blocks.values()):
                for name in assigned(block):
                    asm.globals.setdefault(name, asm.register())

    def _phases(self) -> dict[str, Callable[[], None]]:
        """What adds the code for each place at which the machine can start."""
        homomorphisms = {system: system.homomorphism for system in self.systems}
        phases = {"axiom": self._axiom, "step": self._step}
        phases["drawing"] = lambda: self._image(homomorphisms)
        if any(name.startswith("?") for name, _ in self.kinds):
            phases["asking"] = lambda: self._image(self.paths)
        phases["end"] = lambda: self._blocks("end")
        return phases

    def _settings(self) -> dict[str, tuple[float, ...]]:
        asm = self.asm
        written = self.grammar.settings
        settings = {}
        for name, nodes in written.items():
            bounds = _SETTING_RANGES.get(name, ())
            settings[name] = tuple(asm.fixed(node, *bounds) for node in nodes)

        if "tropism" in settings and len(settings["tropism"]) != 4:
            hint = "Give a direction and an elasticity, as in tropism: 0, -1, 0, 0.2"
            asm.fail(written["tropism"][0].at, "A tropism is four numbers.", hint)
        if "sun" in settings:
            _, elevation = settings["sun"]
            if not LOWEST_SUN <= elevation <= 90:
                hint = "The second number is its elevation, in degrees up to 90."
                asm.fail(written["sun"][1].at, "The sun must be above the horizon.", hint)
        return settings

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
        self.asm.sums_over = "nothing"
        for system in self._each_system():
            self._arrays(system)
        self._blocks("start")
        axiom = self.grammar.axiom or ()
        self._write(axiom, scope={}, inner=None, number=NO_RULE, at=axiom[0].at)

    def _arrays(self, system: Grammar) -> None:
        asm = self.asm
        for name, array in system.arrays.items():
            shape = tuple(int(asm.fixed(size, low=1, high=1e15)) for size in array.shape)
            start = asm.declare_array(name, shape, array.at)
            if len(array.values) > np.prod(shape):
                asm.fail(array.at, f"{name} has more values than places.")
            for index, value in enumerate(array.values):
                asm.add(vm.MOVE, start + index, asm.value(value, {}))

    def _step(self) -> None:
        asm = self.asm
        step = next(iter(asm.globals.values()))  # The step is the first global variable.
        asm.add(vm.ADD, step, step, asm.constant(1.0))
        self._blocks("starteach")

        endings = []
        for table in self.grammar.tables.values():
            asm.sums_over = "word"
            otherwise = asm.test(table.condition, {}) if table.condition else []
            endings.append(self._scan(table))
            asm.land(*otherwise)
        endings.append(self._scan())
        asm.land(*endings)
        self._blocks("endeach")

    def _image(self, homomorphisms: Mapping[Grammar, Section]) -> None:
        ending = self._scan(image=homomorphisms)
        self.asm.land(ending)

    def _scan(
        self, table: Section | None = None, image: Mapping[Grammar, Section] | None = None
    ) -> int:
        """Add a step, or else a pass that makes an image, and give the jump taken at its end."""
        asm = self.asm
        asm.sums_over = "borne"
        scan = asm.add(vm.SCAN, len(self.entries))
        asm.add(vm.NEXT)

        entries = _Entries([], [])
        rows = []
        for system in self._each_system():
            if image:
                sections = []
                inner = image[system]
            else:
                sections = [table, system.always] if table else [system.always]
                inner = system.decomposition
            for kind in self.kinds:
                entries.starts.append(len(asm.code))
                quick = self._rewrite(kind, sections, inner)
                entries.unchanged.append(self._unchanged(kind, quick))
                rows.append(self._row(kind, system, quick or ()))
        self.entries.append(entries)
        self.tables.append(rows)
        return scan

    @staticmethod
    def _unchanged(kind: Kind, quick: Run | None) -> int:
        """The kind's number in the machine's row UNCHANGED."""
        if quick is None:
            return vm.NEEDS_CODE
        _, arity = kind
        return arity if quick == (kind,) else vm.REPLACED

    def _row(self, kind: Kind, system: Grammar, quick: Run) -> list[int]:
        """Store the kind's quick successor, and give its row of the machine's `kinds`."""
        name, arity = kind
        first = len(self.successors)
        self.successors += [self.kinds[each] for each in quick]
        bracket = _BRACKETS.get(name, 0)
        ignored = self._ignored(name, system)
        return [arity, bracket, ignored, self._cut_level(kind), len(quick), first]

    def _rewrite(self, kind: Kind, sections: list[Section], inner: Section) -> Run | None:
        """Add the code for one kind, and give what it always becomes if that needs no code."""
        asm = self.asm
        name, arity = kind
        rules = [rule for section in sections for rule in self.by_kind[section].get(kind, ())]
        inner_rules = self.by_kind[inner].get(kind, [])
        cuts = bool(sections) and name == "%" and not self._cut_level(kind)

        self._try(rules, inner, stochastic=True)
        if cuts:
            asm.add(vm.CUT)
            asm.add(vm.NEXT)
        if inner_rules and self._depth(inner):
            asm.add(vm.DEEPEN)
            self._try(inner_rules, inner)

        # No rule applied, so the module is copied.
        self.note("stays")
        itself = Module(kind, list(range(arity)))
        self._emit([itself], NO_RULE, at=0)
        asm.add(vm.NEXT, 1, arity)

        if cuts:
            return None
        return self._quick(kind, rules or inner_rules, inner, own=bool(rules))

    def _quick(self, kind: Kind, rules: list[Rule], inner: Section, own: bool) -> Run | None:
        """What a module always becomes, where that needs no code.

        `own` says that the rules are the step's own, and not those of the inner section.
        """
        if not rules:
            return (kind,)
        if own and self._all_compete:
            return None
        rule = rules[0]
        if not rule.always_applies or rule.after or rule.weight:
            return None
        if any(item.repeats for item in rule.successor):
            return None

        successor = kinds_of(rule.successor)
        involved = (kind, *successor)
        if arity_of(involved):
            return None
        if not own:  # Of an inner section's rules, only an erasure is sure to go no deeper.
            is_erased = not successor and self._depth(inner)
            return () if is_erased else None
        decomposes = any(each in self.by_kind[inner] for each in involved)
        if decomposes or len(rules) > 1 or len(successor) > blocks.SYMBOLS:
            return None
        return successor

    def _cut_level(self, kind: Kind) -> int:
        """A cut drops modules until these have summed to -1."""
        name, arity = kind
        has_subsystems = bool(self.grammar.subsystems)
        starts_call = has_subsystems and name == "?" and arity
        if name == "[" or starts_call:
            return 1
        ends_call = has_subsystems and name == "$"
        has_fallen = self.grammar.cpfg and kind == cutting.FALLEN
        if name == "]" or ends_call or has_fallen:
            return -1
        return 0

    @staticmethod
    def _ignored(name: str, grammar: Grammar) -> bool:
        if name in "[]" and not grammar.cpfg:
            return False
        is_considered = grammar.consider is None or name in grammar.consider
        return name in grammar.ignore or not is_considered

    def _add_routines(self) -> None:
        """Point each descent at its routine. A routine that is added may bring more descents."""
        asm = self.asm
        asm.sums_over = "borne"
        while self.descents:
            descent, section, run = self.descents.pop()
            if (section, run) not in self.routines:
                self.routines[section, run] = len(asm.code)
                self._routine(section, run)
            asm.code[descent][vm.A] = self.routines[section, run]

    def _routine(self, section: Section, run: Run) -> None:
        """Add the code that decomposes these modules, whose parameters fill the first registers."""
        asm = self.asm
        self._enter(self.owners[section])
        candidates = self.by_kind[section][run[0]]
        rules = [rule for rule in candidates if kinds_of(rule.predecessor) == run]
        at = rules[0].at
        depth = self._depth(section)
        limit = min(depth, limits.depth)
        guard = asm.add(vm.TOO_DEEP, limit, depth > limit, at=at)
        self._try(rules, section, nested=True)

        registers = iter(range(arity_of(run)))
        unchanged = []
        for name, arity in run:
            own = list(islice(registers, arity))
            unchanged.append(Module((name, arity), own))
        if len(run) > 1:  # No rule took them together, so each may still decompose alone.
            self._produce(unchanged, section, NO_RULE, at, together=False)
            asm.add(vm.RETURN)
        asm.land(guard)
        self.note("stays")
        self._emit(unchanged, NO_RULE, at=0)
        asm.add(vm.RETURN)
