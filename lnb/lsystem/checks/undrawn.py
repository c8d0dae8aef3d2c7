"""A grammar that would draw nothing, altered so that it draws where its meaning is clear."""

from dataclasses import replace

from lnb.lsystem.checks.survey import TURNS, Survey
from lnb.lsystem.language.syntax import Grammar
from lnb.lsystem.turtle.view import SHAPES


def with_something_drawn(survey: Survey) -> tuple[Grammar, list[str]]:
    """The grammar, and any note. If the turtle turns but never draws, its letters become steps."""
    grammar = survey.grammar
    found = survey.reachable_names - grammar.moving
    if found & {"F", "G", "{", *SHAPES, *grammar.blades, *grammar.drawn}:
        return grammar, []

    declared = [name for name in grammar.modules if name in found]
    if declared:
        with_length = [name for name in declared if "length" in grammar.modules[name][:1]]
        stem = (with_length or declared)[0]
        return grammar, [f"Nothing draws. Add draw: {stem}, or rules under homomorphism."]

    letters = _likely_steps(grammar, found)
    if survey.words or not letters:
        return grammar, ["Nothing draws. Add an F, which is a step with a line."]
    line = f"draw: {' '.join(letters)}"
    have_parameters = any(arity for name, arity in survey.reachable if name in letters)
    if have_parameters or not found & TURNS:
        return grammar, [f"Nothing draws, as there is no F. To draw these letters, add {line}"]
    note = f"There is no F, so each {' or '.join(letters)} draws a step. To choose, add {line}"
    return replace(grammar, drawn=set(letters)), [note]


def _likely_steps(grammar: Grammar, names: set[str]) -> list[str]:
    letters = sorted(name for name in names if len(name) == 1 and name.isalnum())
    # A letter that is erased at each step can only be there to be drawn.
    erased = {rule.predecessor[0].name for rule in grammar.always.rules if not rule.successor}
    likeliest = [name for name in letters if name in {"f", "g", *erased}]
    return likeliest or letters
