"""Notes on notation that is valid here, and means something else in Python, L-Py or mathematics."""

import re
from collections.abc import Iterator
from itertools import chain
from math import isclose, pi

from lnb.lsystem.language.expressions import written
from lnb.lsystem.language.syntax import Grammar, Item, Kind, Node, Rule

_ORDERINGS = "<", "<=", ">", ">="
_TURNS = set("+-&^/\\")
MOST_NOTES = 6


def _within(node: object) -> Iterator[Node]:
    waiting = [node] if isinstance(node, Node) else []
    while waiting:
        node = waiting.pop()
        yield node
        waiting += node.parts


def _is_operator(node: Node, *names: str) -> bool:
    return node.kind == "operator" and node.value in names


def _is_pi(node: Node) -> bool:
    """Whether it is π by name, or a number such as 3.14 or 6.28."""
    if node.kind == "number":
        return any(isclose(abs(node.value), turn, abs_tol=0.004) for turn in (pi, 2 * pi))
    return node.kind == "name" and node.value in ("pi", "π")


def _is_in_radians(angle: Node) -> bool:
    """It holds π, and no 180 or 360 that would make degrees of it."""
    nodes = list(_within(angle))
    numbers = {abs(node.value) for node in nodes if node.kind == "number"}
    return any(map(_is_pi, nodes)) and numbers.isdisjoint({180, 360})


def _is_chain(node: Node, text: str) -> bool:
    """Two comparisons in a row, with no bracket round the first."""
    left = node.parts[0]
    both_order = _is_operator(node, *_ORDERINGS) and _is_operator(left, *_ORDERINGS)
    both_equate = _is_operator(node, "==") and _is_operator(left, "==")
    has_not = "!" in (text[node.at], text[left.at])  # The parser reads !x as x == 0.
    between = text[left.at : node.at]
    is_bracketed = between.count(")") > between.count("(")
    return (both_order or both_equate) and not has_not and not is_bracketed


def _on_formula(node: Node, text: str) -> str:
    if node.kind == "call" and node.value in ("sin", "cos", "tan") and node.parts:
        if _is_in_radians(node.parts[0]):
            return f"{node.value} takes degrees, and not radians. Write 180 in place of π."
        return ""
    if node.kind != "operator":
        return ""
    left, right = node.parts
    if _is_chain(node, text):
        second = node._replace(parts=(left.parts[1], right))
        return (
            f"{written(left)} {node.value} {written(right)} compares {written(right)} with the 0 "
            f"or 1 that {written(left)} gives. To test both, write "
            f"{written(left)} && {written(second)}"
        )
    ends_in_number = right.kind == "number" and right.value > 1
    if node.value == "||" and _is_operator(left, "==") and ends_in_number:  # As in x == 1 || 2.
        second = left._replace(parts=(left.parts[0], right))
        return f"{written(node)} is always true. Write {written(left)} || {written(second)}"
    return ""


def _on_module(item: Item, grammar: Grammar, read: set[Kind], text: str) -> str:
    if item.kind in read or item.name in grammar.modules:
        return ""
    values = [written(argument) for argument in item.arguments]
    if item.kind == ("_", 1) and "tropism" not in grammar.settings:
        return (
            f"_({values[0]}) does nothing. L-Py's _(r) sets a radius, which is written !(2*r) here."
        )
    start = item.arguments[0].at
    is_decimal_comma = re.match(r"\d+,\d+\)", text[start : start + 20])
    if item.kind == ("F", 2) and not is_decimal_comma:
        return (
            f"F ignores its second parameter, which in L-Py is a radius. For a width, write "
            f"!(2*r)F({values[0]})"
        )
    if item.name in _TURNS and len(values) == 1 and _is_in_radians(item.arguments[0]):
        return f"{item.name} turns by degrees, and not radians. Write 180 in place of π."
    return ""


def _formulas(grammar: Grammar, rules: list[Rule], items: list[Item]) -> Iterator[object]:
    yield from (argument for item in items for argument in item.arguments)
    for rule in rules:
        yield from (rule.before, rule.condition, rule.after, rule.weight)
    yield from (block for blocks in grammar.blocks.values() for block in blocks)
    yield from (function.body for function in grammar.functions.values())
    yield from (table.condition for table in grammar.tables.values())


def notes_on(grammar: Grammar) -> list[str]:
    rules = [rule for section in grammar.sections for rule in section.rules]
    items = [*(grammar.axiom or ()), *(item for rule in rules for item in rule.successor)]
    patterns = [part for rule in rules for part in (rule.predecessor, *rule.contexts)]
    read = {item.kind for item in chain.from_iterable(patterns)}
    text = grammar.source.text

    found = []
    for formula in _formulas(grammar, rules, items):
        found += [(node.at, _on_formula(node, text)) for node in _within(formula)]
    for item in items:
        if item.arguments:
            found.append((item.at, _on_module(item, grammar, read, text)))

    place = grammar.source.place
    notes = [f"Line {place(at).line}: {note}" for at, note in sorted(found) if note]
    return list(dict.fromkeys(notes))[:MOST_NOTES]
