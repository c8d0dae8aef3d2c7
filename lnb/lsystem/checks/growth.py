"""Checks on the plant that the rules grow: one that never changes, or that its stems hide."""

import numpy as np

from lnb.geometry.mesh import round_length
from lnb.lsystem.checks.survey import TAKE_A_NUMBER, TURNS, Survey
from lnb.lsystem.language.syntax import Grammar
from lnb.lsystem.machine.derivation import Derivation
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle import orders, walking
from lnb.lsystem.turtle.view import View

SLENDERNESS = 25  # A plant looks well when it is this many times as long as its widest stem.


def stands_still(derivation: Derivation, steps: int) -> bool:
    """Whether there are rules, and none applies in so many steps."""
    grammar = derivation.program.grammar
    if not any(section.rules for section in (grammar.always, *grammar.tables.values())):
        return False
    axiom = derivation.stage(0).word
    for step in range(1, steps + 1):
        if derivation.stage(step).word != axiom:
            return False
    return bool((derivation.makers(steps) < 0).all())


def line_of_ignored(grammar: Grammar) -> str:
    """The line that makes context skip the turtle's orders, but for those that it looks for."""
    survey = Survey(grammar)
    contexts = [context for rule in survey.rules for context in rule.contexts]
    sought = {item.name for context in contexts for item in context}
    written = {item.name for part in survey.parts for item in part}
    turtle_orders = written & (TURNS | TAKE_A_NUMBER)
    skipped = sorted(turtle_orders - sought - grammar.ignore)
    return f"ignore: {''.join(skipped)}" if sought and skipped else ""


def buried(word: Word, view: View) -> list[str]:
    """A note on stems that hide the plant. The book's widths are not in steps, as ours are."""
    marks = walking.walk(word, view)
    rows = marks.rows[marks.types == orders.SEGMENT].astype(float)
    if view.hairlines or len(rows) < 3:
        return []
    lengths = np.abs(rows[:, orders.LENGTH])
    widths = np.abs(rows[:, orders.WIDE]) * view.width_scale
    extent = np.ptp(rows[:, orders.POSITION], axis=0).max() + lengths.max()
    if not np.isfinite(widths).all():
        return []

    widest = widths.max()
    is_buried = np.median(widths / lengths) > 1 and widest > extent / 4
    if not is_buried:
        return []
    scale = round_length(view.width_scale * extent / SLENDERNESS / widest)
    return [
        f"The stems are up to {widest:.3g} wide, in a plant {extent:.3g} long: widths are "
        f"in the units of length. To make them thinner, add width scale = {scale:g}"
    ]
