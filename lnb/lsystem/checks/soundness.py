"""Whether a text reads soundly as book notation, or is better read after tidying.

Saved models depend on this judgement, since their rule text is read again when they are loaded.
"""

from lnb.lsystem.checks.findings import Finding, Problem
from lnb.lsystem.checks.idle import idle_braces, idle_chances
from lnb.lsystem.checks.survey import Survey


def signs_of_misreading(survey: Survey, faults: list[Finding]) -> list[Finding]:
    """A sound reading has none. A turtle order that does its work is no such sign."""
    harmless = {Problem.BAR_AS_CHOICE, Problem.SIGN_AS_COMMENT}
    if _changes_colour(survey):
        harmless.add(Problem.PUNCTUATION_AS_COLOUR)
    telling = [fault for fault in faults if fault.kind not in harmless]
    return [*telling, *idle_braces(survey), *idle_chances(survey)]


def _changes_colour(survey: Survey) -> bool:
    """Whether a , or a ; stands before another module, where it can hardly be punctuation."""
    return any(item.name in ",;" for part in survey.parts for item in part[:-1])
