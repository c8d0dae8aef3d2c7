"""Notes on book notation that means something other than a reader may think."""

import re
from collections.abc import Iterator
from math import degrees

from lnb.lsystem.checks.survey import MOST_WORDS, TURNS, Survey, needs, shown
from lnb.lsystem.language.names import STEPS
from lnb.lsystem.language.syntax import Kind, Rule
from lnb.lsystem.machine.compiler import Program

MOST_RADIANS = 2  # A smaller angle may have been meant in radians.
MOST_PARTS = 12  # A whole number up to this may have been meant as the parts of a turn.


def remarks_on(survey: Survey) -> list[str]:
    return [*_on_words(survey), *_on_senses(survey), *_on_weights(survey), *_on_turtle(survey)]


def _on_words(survey: Survey) -> Iterator[str]:
    """A word with a rule works, though it is several modules. One with a step in it is a fault."""
    ruled = [word for word in survey.predecessors if word in survey.words]
    words = [word for word in ruled if set(word).isdisjoint(STEPS)]
    if words:
        first = words[0]
        line = survey.line(survey.words[first][0].at)
        yield (
            f"Line {line}: {first} is read as {len(first)} modules, which also match within a "
            f"longer word. To make it one, {survey.offer_to_declare(words[:MOST_WORDS])}"
        )


def _on_senses(survey: Survey) -> Iterator[str]:
    grammar = survey.grammar
    if "?E" in survey.reachable_names and not grammar.for_sensors:
        yield "Nothing answers ?E. Add a line such as sense: light, or sense: neighbour"
    has_sensors = any(name == "?E" and arity for name, arity in survey.reachable)
    senses = dict.fromkeys([*grammar.senses, *grammar.own_senses])
    for sense in senses:
        is_named = any(sense in parameters for parameters in grammar.modules.values())
        if is_named or (has_sensors and sense == grammar.for_sensors):
            continue
        if len(senses) == 1 or sense == "?E":
            yield "No module hears the sense. Put one such as ?E(0) before a leaf or a bud."
        else:
            yield (
                f"No module hears the sense {sense}, since ?E hears only one. Give a module a "
                f"parameter of that name, as in module Bud({sense})"
            )


def _on_weights(survey: Survey) -> Iterator[str]:
    """Weights that come to less than 1 may have been meant as probabilities."""
    by_needs: dict[tuple[Kind, ...], list[Rule]] = {}
    for rule in survey.grammar.always.rules:
        by_needs.setdefault(needs(rule), []).append(rule)

    for kinds, rules in by_needs.items():
        weights = [rule.weight for rule in rules if rule.weight and not rule.condition]
        numbers = [weight.value for weight in weights if weight.kind == "number"]
        total = sum(numbers)
        if len(kinds) == 1 and len(numbers) == len(rules) and 0 < total < 0.98:
            module = shown(kinds[0])
            yield (
                f"Line {survey.line(rules[0].at)}: weights are relative, so {module} is always "
                f"rewritten. To leave it alone otherwise, add {module} --> {module} : {1 - total:g}"
            )


def _on_turtle(survey: Survey) -> Iterator[str]:
    names = survey.reachable_names
    idle = sorted((names & {"<", ">"}) - survey.rewritten)
    if idle:
        yield f"Here, {' or '.join(idle)} does nothing. To scale the step, write @Di(0.5)"
    draws = names & {"F", "G", *survey.grammar.drawn}
    if "[" in names and draws and not names & TURNS:
        yield "Nothing turns, so branches lie on the stem. To turn there, write [+ and ]-"


def on_angle(program: Program) -> list[str]:
    """An angle with no unit, so small that other programs would mean something else by it."""
    grammar = program.grammar
    if "angle" not in grammar.settings or grammar.even_lines:
        return []
    angle = program.settings["angle"][0]
    place = grammar.source.place(grammar.settings["angle"][0].at)
    written = place.text[place.offset : place.offset + 30]
    has_unit = re.match(r"(?i)[\d.,]* ?(?:[°◦º˚^]|deg|grad|rad)", written)
    if has_unit:
        return []
    if 0 < angle < MOST_RADIANS:
        return [
            f"The angle is read as {angle:.4g}°. If it is in radians, write angle = "
            f"{degrees(angle):.4g}, and if not, angle = {angle:.4g}°"
        ]
    if angle in range(3, MOST_PARTS + 1) and re.match(r"\d++(?!\.\d)", written):
        return [on_parts(int(angle), angle, 360 / angle)]
    return []


def on_parts(parts: int, taken: float, other: float) -> str:
    return (
        f"Angle {parts} is 360/{parts} degrees in Fractint, and {parts} elsewhere. It is read as "
        f"{taken:g}°. For the other, write angle = {other:g}"
    )
