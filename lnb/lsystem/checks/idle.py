"""Notes on what stays in the word and does nothing, however it came there."""

import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from lnb.lsystem.checks.findings import ON_CHOICE, Finding, Problem
from lnb.lsystem.checks.survey import MOST_RULES, TAKE_A_NUMBER, Survey
from lnb.lsystem.language.syntax import Item, Items

MOST_OF_A_KIND = 3
_NUMBER_OUTSIDE_BRACES = r"\{[^{}]*\}|(?P<number>\d+(?:\.\d+)?)"
_DECIMAL_COMMA = r"(?<![\w.])(?P<whole>\d++),(?P<fraction>\d++)(?!\.)"


def on_idle_modules(survey: Survey) -> list[str]:
    braces = (finding.note for finding in idle_braces(survey))
    notes: list[str] = []
    for found in (braces, _idle_digits(survey), _decimal_commas(survey), _like_chances(survey)):
        notes += islice(found, MOST_OF_A_KIND)

    if survey.axiom and survey.axiom[-1].kind == ("\\", 0):
        notes.append(
            f"Line {survey.line(survey.axiom[-1].at)}: \\ rolls the turtle. If it only ends a "
            "line, as in Markdown, remove it from each."
        )
    return notes


def _before_bars(successor: Items) -> list[Item]:
    return [item for item, following in pairwise(successor) if following.name == "|"]


def idle_chances(survey: Survey) -> Iterator[Finding]:
    """As in B (0.6) | C (0.4), where nothing can use the number."""
    for rule in survey.rules[:MOST_RULES]:
        if not re.search(r" \([\d./]+\) \| ", survey.written(rule)):
            continue
        for item in _before_bars(rule.successor):
            is_used = item.kind in survey.sought or item.name in TAKE_A_NUMBER
            if item.arguments and not is_used:
                yield Finding(Problem.IDLE_CHANCE, f"Line {survey.line(item.at)}: {ON_CHOICE}")


def _like_chances(survey: Survey) -> Iterator[str]:
    """The numbers before each | and at the end come to 1."""
    for rule in survey.rules:
        ends = _before_bars(rule.successor)
        if not ends:
            continue
        ends.append(rule.successor[-1])
        last_arguments = [item.arguments[-1] for item in ends if item.arguments]
        numbers = [node.value for node in last_arguments if node.kind == "number"]
        if len(numbers) == len(ends) and abs(sum(numbers) - 1) < 0.02:
            yield f"Line {survey.line(rule.at)}: {ON_CHOICE}"


def idle_braces(survey: Survey) -> Iterator[Finding]:
    """A polygon needs steps or corners, and the point in a number is no corner."""
    for part in survey.parts:
        spelt = "".join(item.name[0] for item in part)
        for found in re.finditer(r"\{([^{}]+)\}", spelt):
            items = part[found.start() : found.end()]
            has_corner = "." in re.sub(r"\.\d", "0", found[1])
            if has_corner or any(item.name in survey.working for item in items):
                continue
            yield Finding(
                Problem.IDLE_BRACES,
                f"Line {survey.line(items[0].at)}: {found[0]} does nothing, as braces hold a "
                "polygon. A parameter is written F(2), and a chance : 0.5",
            )


def _idle_digits(survey: Survey) -> Iterator[str]:
    """The first number of each successor that is read as modules, as in F2."""
    in_words = {item.at for items in survey.words.values() for item in items}
    for part in survey.parts:
        spelt = "".join(item.name if len(item.name) == 1 else " " for item in part)
        for found in re.finditer(_NUMBER_OUTSIDE_BRACES, spelt):
            number = found["number"]
            start = found.start()
            at = part[start].at
            if not number or set(number) <= survey.working or at in in_words:
                continue
            before = part[start - 1] if start else None
            if before and before.name in TAKE_A_NUMBER and not before.arguments:
                mend = f"For a parameter, write {before.name}({number})"
            else:
                mend = "Remove it, or give it a rule. A chance is written : 0.5"
            yield f"Line {survey.line(at)}: {number} stays in the word and does nothing. {mend}"
            break


def _has_one_too_many(survey: Survey, item: Item) -> bool:
    """Whether a module has one parameter more than the rules or the turtle can use."""
    name, arity = item.kind
    if arity < 2 or item.kind in survey.sought or name in survey.grammar.modules:
        return False
    return (name, arity - 1) in survey.sought or (arity == 2 and name in TAKE_A_NUMBER)


def _decimal_commas(survey: Survey) -> Iterator[str]:
    for item in chain.from_iterable(survey.parts):
        if not _has_one_too_many(survey, item):
            continue
        end = item.arguments[-1].at + 20  # That is room enough for the last number.
        written = survey.text[item.at : end].partition("\n")[0]
        if found := re.search(_DECIMAL_COMMA, written):
            yield (
                f"Line {survey.line(item.at)}: {found[0]} is read as two parameters. "
                f"For one number, write {found['whole']}.{found['fraction']}"
            )
