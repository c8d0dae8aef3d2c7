"""Faster ways through a program. They change no result."""

from collections.abc import Iterator
from itertools import accumulate, product
from math import inf

from lnb.lsystem.language.syntax import Grammar, Item, Items, Node, Rule, Section
from lnb.lsystem.machine import loop as vm
from lnb.lsystem.machine.assembler import PURE, Assembler

Code = list[list[int]]
MOST_KINDS = 24  # A table has a cell for each pair of them.
_SIDES = vm.LEFT, vm.RIGHT
_SEARCHES = vm.LEFT, vm.NEW_LEFT, vm.RIGHT, vm.INTO_BRANCH, vm.TO_TIP
_COMPARISONS = "<", "<=", ">", ">=", "==", "!="


def _conjuncts(node: Node) -> list[Node]:
    if node.kind == "operator" and node.value == "&&":
        return [each for part in node.parts for each in _conjuncts(part)]
    return [node]


def _is_plain_comparison(test: Node) -> bool:
    """Whether it only compares names and numbers, so that it cannot fail or draw a number."""
    compares = test.kind == "operator" and test.value in _COMPARISONS
    return compares and all(side.kind in ("name", "number") for side in test.parts)


def split_condition(rule: Rule) -> tuple[list[Node], list[Node]]:
    """The parts of a condition that can go before the search for context, and the rest.

    Those compare the module's own parameters, and follow nothing that could fail or draw a number.
    """
    if rule.condition is None:
        return [], []
    module = rule.predecessor[0]
    neighbours = rule.new_left + rule.left + rule.predecessor[1:] + rule.right
    theirs = {argument.value for item in neighbours for argument in item.arguments}
    own = {argument.value for argument in module.arguments} - theirs

    early = []
    late = []
    harmless = not rule.before and not rule.after
    for test in _conjuncts(rule.condition):
        harmless = harmless and _is_plain_comparison(test)
        if harmless and all(side.kind == "number" or side.value in own for side in test.parts):
            early.append(test)
        else:
            late.append(test)
    return early, late


def fixed_weights(rules: list[Rule]) -> list[float]:
    """The running totals of the weights, if these rules always apply and have fixed ones."""
    weights = []
    for rule in rules:
        weight = rule.weight or Node.number(1.0)
        if not rule.always_applies or weight.kind != "number":
            return []
        weights.append(weight.value)
    if min(weights) > 0 and sum(weights) < inf:
        return list(accumulate(weights))
    return []


def _trunk(items: Items) -> Items | None:
    """The modules outside all brackets, if those are in pairs."""
    kept: list[Item] = []
    depth = 0
    for item in items:
        if item.name == "[":
            depth += 1
        elif item.name == "]":
            depth -= 1
        elif depth == 0:
            kept.append(item)
        if depth < 0:
            return None
    return None if depth else tuple(kept)


def _calls(*nodes: Node | None) -> Iterator[str]:
    """The name of each function that these formulas call."""
    for node in nodes:
        if node is None:
            continue
        if node.kind == "call":
            yield node.value
        yield from _calls(*node.parts)


def _may_lose_branches(rule: Rule) -> bool:
    """Whether the rule does nothing but write modules, none of which asks, calls or cuts."""
    if rule.before or rule.after or rule.weight:
        return False
    if any(item.name in "[]" for item in rule.predecessor):
        return False
    formulas = [rule.condition]
    for item in rule.predecessor + rule.successor:
        if item.name[0] in "?$%":
            return False
        formulas += item.arguments + item.repeats
    return PURE.issuperset(_calls(*formulas))


def path_only(grammar: Grammar) -> Section:
    """The homomorphism without its side branches, if those cannot change any query's answer."""
    whole = grammar.homomorphism
    rules = []
    for rule in whole.rules:
        trunk = _trunk(rule.successor)
        if trunk is None or not _may_lose_branches(rule):
            return Section(whole.rules, depth=whole.depth)
        rules.append(rule._replace(successor=trunk))
    return Section(rules, depth=whole.depth)


def skip_repeated_tests(code: Code) -> None:
    """A failed test of a neighbour jumps past later rules that open with the same test."""
    for test in reversed(code):
        if test[vm.OP] not in _SIDES:
            continue
        op, kind, _, otherwise, start = test
        next_op, next_kind, _, onward, next_start = code[otherwise]
        is_repeated = (op, kind, start) == (next_op, next_kind, next_start)
        if is_repeated and start >= 0:
            test[vm.C] = onward


def _goes_on_from_cursor(instruction: list[int]) -> bool:
    return instruction[vm.OP] in _SEARCHES and instruction[vm.D] < 0


def tabulate_contexts(
    asm: Assembler, pool: list[int], entries: list[int], kinds: list[list[int]], environment: int
) -> None:
    """Where a kind's code opens with tests of its two neighbours, look up where they lead."""
    if len(kinds) > MOST_KINDS:
        return
    code = asm.code

    # What each kind counts as when it is a neighbour, and lastly what the word's end counts as.
    counts_as = []
    for kind, row in enumerate(kinds):
        ends_branch = row[vm.BRACKET] == vm.CLOSES
        counts_as.append({kind, environment} if ends_branch else {kind})
    counts_as.append({environment})

    def destination(pc: int, left: set[int], right: set[int], tested: set[int]) -> int:
        """Follow the tests from pc for these two neighbours, and note which sides are `tested`."""
        while code[pc][vm.OP] in _SIDES and code[pc][vm.D] == 0:
            op, wanted, _, otherwise, _ = code[pc]
            tested.add(op)
            neighbour = left if op == vm.LEFT else right
            if wanted not in neighbour:
                pc = otherwise
            elif kinds[wanted][vm.ARITY] or _goes_on_from_cursor(code[pc + 1]):
                break  # This test must still run, to bind parameters or to move the cursor.
            else:
                pc += 1
        return pc

    for kind, entry in enumerate(entries):
        if code[entry][vm.OP] not in _SIDES:
            continue
        tested: set[int] = set()
        pairs = product(counts_as, counts_as)
        table = [destination(entry, left, right, tested) for left, right in pairs]
        if tested == {vm.LEFT, vm.RIGHT}:
            entries[kind] = asm.add(vm.SWITCH, len(pool), len(kinds))
            pool += table
