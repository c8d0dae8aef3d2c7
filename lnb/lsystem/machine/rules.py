"""The code for a list of rules: it matches them, chooses one, and writes its successor."""

from collections.abc import Iterable
from itertools import accumulate, groupby
from typing import NamedTuple

from lnb.lsystem.language.syntax import Item, Items, Kind, Node, Rule, Section, kinds_of
from lnb.lsystem.machine import blocks, shortcuts
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.assembler import Assembler, Scope, assigned

Run = tuple[Kind, ...]  # Modules in a row, such as those that decompose together.

NO_RULE = -1  # In place of a rule's number, for the axiom and for a module that is only copied.
_FROM_CURSOR = -1  # In place of a distance, for a search that goes on from the last one.
_ANY_DEPTH = 2**31 - 1


class Module(NamedTuple):
    kind: Kind
    registers: list[int]  # of its parameters


class Descent(NamedTuple):
    """A DESCEND that does not yet know where its routine starts."""

    instruction: int
    section: Section
    run: Run


class _Match(NamedTuple):
    rule: Rule
    scope: Scope  # its variables
    failures: list[int]  # the jumps that are taken when one of its tests fails


def arity_of(run: Run) -> int:
    """How many parameters these modules have in all."""
    return sum(arity for _, arity in run)


def _by_kind(section: Section) -> dict[Kind, list[Rule]]:
    """Its rules, by the first module of their predecessors."""
    rules: dict[Kind, list[Rule]] = {}
    for rule in section.rules:
        kind = rule.predecessor[0].kind
        rules.setdefault(kind, []).append(rule)
    return rules


def _offsets(rule: Rule) -> list[int]:
    """For each module of the predecessor, how many parameters come before its own."""
    arities = (len(item.arguments) for item in rule.predecessor)
    return list(accumulate(arities, initial=0))


class RuleCompiler:
    """Throughout, `inner` is the decomposition or homomorphism that a successor goes through.

    `nested` says that the code is part of a routine, and so ends by returning from it.
    """

    def __init__(
        self, asm: Assembler, kinds: dict[Kind, int], rules: list[Rule], sections: Iterable[Section]
    ) -> None:
        self.asm = asm
        self.grammar = asm.grammar
        self.kinds = kinds
        self.numbers = {id(rule): number for number, rule in enumerate(rules)}
        self.by_kind = {section: _by_kind(section) for section in sections}
        self.pool: list[int] = []
        self.successors: list[int] = []
        self.descents: list[Descent] = []

    def note(self, event: str | int, rule: Rule | None = None) -> None:
        """What the code is about to do. A program that explains itself stops here."""

    def test(self, rule: Rule, condition: Node, scope: Scope) -> list[int]:
        """Add a part of a rule's condition. A program that explains itself stops here too."""
        return self.asm.test(condition, scope)

    @property
    def _all_compete(self) -> bool:
        """In a cpfg file with a seed, every rule that applies has a chance, weight or none."""
        return self.grammar.cpfg and "seed" in self.grammar.settings

    def _depth(self, section: Section) -> int:
        if section.depth:
            return int(self.asm.fixed(section.depth, low=0, high=1e9))
        return 1 if self.grammar.cpfg else _ANY_DEPTH

    def _try(
        self, rules: list[Rule], inner: Section, stochastic: bool = False, nested: bool = False
    ) -> None:
        """Add code that applies one of the rules, or else runs on."""
        cpfg = self.grammar.cpfg
        if not cpfg:  # As in the book, rules with a context come first.
            rules = sorted(rules, key=lambda rule: not any(rule.contexts))
        competing = stochastic and self._all_compete

        def weighted(rule: Rule) -> bool:
            return competing if cpfg else rule.weight is not None

        for by_chance, group in groupby(rules, weighted):
            if by_chance:
                self._choose(list(group), inner, nested)
                continue
            for rule in group:
                match = self._match(rule, nested)
                self._apply(match, inner, nested)
                self.asm.land(*match.failures)

    def _choose(self, rules: list[Rule], inner: Section, nested: bool) -> None:
        """Add code that draws one of the rules that match, by their weights."""
        asm = self.asm
        zero = asm.constant(0.0)
        if reaches := shortcuts.fixed_weights(rules):
            self._choose_by_table(rules, reaches, inner, nested)
            return

        total = asm.compute(vm.MOVE, zero)
        options = []
        for rule in rules:
            match = self._match(rule, nested)
            weight = self._weight(rule, match.scope)
            asm.add(vm.ADD, total, total, weight)
            asm.land(*match.failures)
            reach = asm.compute(vm.MOVE, total)
            options.append((match, reach))

        none = asm.add(vm.UNLESS, total)
        share = asm.compute(vm.RANDOM, vm.CHOICE_STREAM - vm.STREAM)
        draw = asm.compute(vm.MULTIPLY, total, share)
        for match, reach in options:
            other = asm.add(vm.UNLESS_LESS, draw, reach)
            self._apply(match, inner, nested)
            asm.land(other)
        asm.land(none)

    def _choose_by_table(
        self, rules: list[Rule], reaches: list[float], inner: Section, nested: bool
    ) -> None:
        """Where the running totals of the weights are known, one instruction chooses."""
        asm = self.asm
        places = len(self.pool)
        self.pool += [0] * len(rules)
        asm.add(vm.CHOOSE, places, len(rules), asm.register(*reaches))
        for number, rule in enumerate(rules):
            self.pool[places + number] = len(asm.code)
            match = self._match(rule, nested)
            self._apply(match, inner, nested)

    def _weight(self, rule: Rule, scope: Scope) -> int:
        node = rule.weight or Node.number(1.0, rule.at)
        weight = self.asm.value(node, scope)
        if node.kind == "number" and node.value >= 0:
            return weight
        return self.asm.compute(vm.MATH, weight, vm.WEIGHT, at=node.at)

    def _match(self, rule: Rule, nested: bool) -> _Match:
        """Add the tests of a rule."""
        match = _Match(rule, scope={}, failures=[])
        first, *others = rule.predecessor
        self._bind(first, 0, match.scope)
        early, late = shortcuts.split_condition(rule)
        self._require(match, early)

        for distance, item in enumerate(others, start=1):
            if nested:  # A routine is handed the parameters of all its modules.
                self._bind(item, _offsets(rule)[distance], match.scope)
            else:
                self._seek(match, vm.FOLLOWED, item, distance)
        self._left_context(match, vm.LEFT, rule.left)
        self._left_context(match, vm.NEW_LEFT, rule.new_left)
        self._right_context(match, start=0 if nested else len(others))

        self._own_variables(rule, match.scope)
        if rule.before:
            self.asm.statement(rule.before, match.scope)
        self._require(match, late)
        self.note("matches", rule)
        return match

    def _require(self, match: _Match, conditions: list[Node]) -> None:
        for condition in conditions:
            jumps = self.test(match.rule, condition, match.scope)
            match.failures.extend(jumps)

    def _bind(self, item: Item, first: int, scope: Scope) -> None:
        """Give the names of the module's parameters to the registers from `first` on."""
        for register, argument in enumerate(item.arguments, start=first):
            name = argument.value
            if name in scope and not self.grammar.cpfg:
                self.asm.fail(argument.at, f"{name} names two parameters.", "Rename one.")
            scope[name] = register

    def _seek(self, match: _Match, op: int, item: Item, start: int) -> None:
        """Add the search for a neighbour, from `start` modules after the present one."""
        self.note(op, match.rule)
        room = [0.0] * (len(item.arguments) + blocks.NUMBERS)
        first = self.asm.register(*room)
        self._bind(item, first, match.scope)

        target = first
        if op == vm.FOLLOWED:  # It needs more numbers than an instruction holds.
            target = len(self.pool)
            self.pool += _offsets(match.rule)[start], first
        search = self.asm.add(op, self.kinds[item.kind], target, d=start)
        match.failures.append(search)

    def _left_context(self, match: _Match, op: int, items: Items) -> None:
        start = 0
        for item in reversed(items):
            self._seek(match, op, item, start)
            start = _FROM_CURSOR

    def _right_context(self, match: _Match, start: int) -> None:
        opened = 0
        for item in match.rule.right:
            leaves_branch = item.name == "]" and opened and not self.grammar.cpfg
            if item.name == "=" or leaves_branch:
                self.asm.add(vm.TO_TIP, d=start)
                start = _FROM_CURSOR
            if item.name != "=":
                op = vm.INTO_BRANCH if item.name == "[" else vm.RIGHT
                self._seek(match, op, item, start)
            start = _FROM_CURSOR

            if item.name == "[":
                opened += 1
            elif item.name == "]":
                opened -= 1

    def _own_variables(self, rule: Rule, scope: Scope) -> None:
        """Give a register to each name that the rule assigns to, unless it is global."""
        asm = self.asm
        changed = dict.fromkeys([*assigned(rule.before), *assigned(rule.after)])
        for name in changed:
            if name in scope:  # A rule that then fails must leave the module as it was.
                scope[name] = asm.compute(vm.MOVE, scope[name])
            elif name in asm.globals or name in asm.arrays:
                continue
            elif self.grammar.cpfg:  # There, it keeps its value from one use to the next.
                scope[name] = asm.register()
            else:
                scope[name] = asm.compute(vm.MOVE, asm.constant(0.0))

    def _apply(self, match: _Match, inner: Section, nested: bool) -> None:
        asm = self.asm
        rule = match.rule
        self.note("applies", rule)
        if rule.after:
            asm.statement(rule.after, match.scope)

        is_inner = any(rule is other for other in inner.rules)
        depth_used = 1 if is_inner else 0
        further = inner if self._depth(inner) > depth_used else None
        number = self.numbers.get(id(rule), NO_RULE)
        self._write(rule.successor, match.scope, further, number, rule.at)

        if nested:
            asm.add(vm.RETURN)
        else:
            passed = kinds_of(rule.predecessor)
            asm.add(vm.NEXT, len(passed), arity_of(passed))

    def _write(
        self, items: Items, scope: Scope, inner: Section | None, number: int, at: int
    ) -> None:
        """Add the code for a successor, with a loop for each repeat."""
        asm = self.asm
        kept = None
        if any(item.repeats for item in items):
            # A module that decomposes overwrites registers that later turns still need.
            kept = len(asm.memory)
            scope = {name: asm.compute(vm.MOVE, register) for name, register in scope.items()}

        def write(items: Iterable[Item], depth: int, scope: Scope) -> None:
            """Write modules that stand within `depth` repeats."""

            def next_repeat(item: Item) -> Node | None:
                return item.repeats[depth] if depth < len(item.repeats) else None

            for repeat, part in groupby(items, next_repeat):
                if repeat:
                    with asm.repeating(repeat, scope) as with_counter:
                        write(part, depth + 1, with_counter)
                    continue
                modules = [self._evaluated(item, scope) for item in part]
                if inner:
                    self._produce(modules, inner, number, at, kept=kept)
                else:
                    self._emit(modules, number, at)

        write(items, 0, scope)

    def _evaluated(self, item: Item, scope: Scope) -> Module:
        registers = [self.asm.value(argument, scope) for argument in item.arguments]
        return Module(item.kind, registers)

    def _produce(
        self,
        modules: list[Module],
        inner: Section,
        number: int,
        at: int,
        together: bool = True,
        kept: int | None = None,
    ) -> None:
        """Emit the modules, descending into those that have a rule in the inner section.

        The registers from `kept` on are the same after each descent as before it.
        """
        asm = self.asm
        kinds = tuple(module.kind for module in modules)
        runs = self._decomposing(kinds, inner, together)

        # The whole successor is worked out first, and kept safe while its parts decompose.
        waiting = min(runs, default=len(modules))
        first = len(asm.memory)  # of the copies that are still to be used
        copies = [self._copied(module) for module in modules[waiting:]]
        modules = modules[:waiting] + copies
        end = len(asm.memory)

        done = 0
        for index, run in runs.items():
            self._emit(modules[done:index], number, at)
            emitted_copies = kinds[max(done, waiting) : index]
            first += arity_of(emitted_copies)

            count = arity_of(run)
            for target in range(count):
                asm.add(vm.MOVE, target, first + target)
            first += count
            saved = first if kept is None else kept
            descent = asm.add(vm.DESCEND, b=saved, c=end - saved, d=number, at=at)
            self.descents.append(Descent(descent, inner, run))
            done = index + len(run)
        self._emit(modules[done:], number, at)

    def _decomposing(self, kinds: Run, inner: Section, together: bool) -> dict[int, Run]:
        """The runs that are predecessors in the inner section, by where each starts."""
        runs = {}
        index = 0
        while index < len(kinds):
            length = 1
            for rule in self.by_kind[inner].get(kinds[index], ()):
                run = kinds_of(rule.predecessor)
                fits = kinds[index : index + len(run)] == run
                if fits and (together or len(run) == 1):
                    runs[index] = run
                    length = len(run)
                    break
            index += length
        return runs

    def _copied(self, module: Module) -> Module:
        registers = [self.asm.compute(vm.MOVE, register) for register in module.registers]
        return Module(module.kind, registers)

    def _emit(self, modules: list[Module], number: int, at: int) -> None:
        if not modules:
            return
        registers = [register for module in modules for register in module.registers]
        place = len(self.pool)
        self.asm.add(vm.EMIT, place, len(modules), len(registers), number, at)
        self.pool.append(len(self.successors))
        self.pool += registers
        self.successors += [self.kinds[module.kind] for module in modules]
