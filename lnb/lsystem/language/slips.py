"""A beginner's slips, which the parser meets only later, or under another name."""

import re
from difflib import get_close_matches

from lnb.lsystem.language.expressions import ARROW
from lnb.lsystem.language.macros import LOOKALIKES
from lnb.lsystem.language.source import Place, RuleError

_HEADINGS = "Axiom", "angle", "module", "ignore", "consider", "homomorphism", "decomposition"
_HEADING = re.compile(r"[ \t]*([A-Za-z]{3,})[ \t]*[:=]")
_BROKEN_ARROW = re.compile(r"(?<=[\w)\s])(?:-+ +>|->>|<-+|>>|--+(?= )|(?<= )-(?= [^\d(]))")
# Each row has a pattern for the text where the parser stopped, the problem, and a hint.
_IN_FORMULAS = [
    (r"\band\b", "Here, and is written &&", "For example: light < 0.5 && area > 1"),
    (r"\bor\b", "Here, or is written ||", "For example: light < 0.5 || area > 1"),
    (r"\bnot\b", "Here, not is written !", "For example: !(light < 0.5)"),
    (r"\bif\b.*\belse\b", "Here, a choice is written with ? and :", "For example: x > 1 ? 2 : 3"),
    (r"=<|=>(?=\s*[\d.(a-z].*-->)", "The = comes second.", "Write <= or >="),
    (r"<>", "Here, unequal is written !=", ""),
    (r"//(?=\s*[\w.]+\s*[-+*/,)])", "There is no // here.", "Write floor(a / b)"),
]
_DECIMAL_COMMA = re.compile(r"(?<![\w.])(\d+),(\d+)")
_LONGEST_LINE = 500  # that is searched for slips


def _on_its_line(place: Place, index: int) -> Place:
    """The place at this index in the same line."""
    line_start = place.offset - place.column + 1
    return place._replace(offset=line_start + index)


def _in_a_formula(place: Place) -> RuleError | None:
    line = place.line_text
    stop = place.column - 1
    for pattern, problem, hint in _IN_FORMULAS:
        for found in re.finditer(pattern, line):
            start, end = found.span()
            is_where_it_stopped = start <= stop and not line[end:stop].strip()
            if is_where_it_stopped:
                return RuleError.at(_on_its_line(place, start), problem, hint)

    for found in _DECIMAL_COMMA.finditer(line):
        comma = found.end(1)
        if comma <= stop <= found.end():
            problem = "A number has a point, and no comma."
            hint = f"Write {found[1]}.{found[2]}"
            return RuleError.at(_on_its_line(place, comma), problem, hint)
    return None


def _broken_arrow(place: Place) -> RuleError | None:
    line = place.line_text.translate(LOOKALIKES)
    found = _BROKEN_ARROW.search(line)
    has_arrow = re.search(rf"{ARROW}(?!>)", line)
    if not found or has_arrow or _HEADING.match(line):
        return None
    at = _on_its_line(place, found.start())
    return RuleError.at(at, "This is no arrow.", "Write it as -->")


def _misspelt_heading(place: Place) -> RuleError | None:
    """Any heading is sought on the line of the error, and a missing axiom on every line."""
    has_axiom = re.search(r"(?im)^\W*(axiom|ω|w)\s*[:=]", place.text)
    sought_elsewhere = () if has_axiom else ("Axiom",)
    for line in re.finditer(r"(?m)^.*$", place.text):
        found = _HEADING.match(line[0])
        if not found or re.search(ARROW, line[0]):
            continue
        is_here = line.start() <= place.offset <= line.end()
        sought = _HEADINGS if is_here else sought_elsewhere
        spellings = {heading.lower(): heading for heading in sought}

        typed = found[1]
        close = get_close_matches(typed.lower(), spellings, n=1, cutoff=0.75)
        if close and close[0] != typed.lower():
            at = place._replace(offset=line.start() + found.start(1))
            hint = f"Did you mean {spellings[close[0]]}?"
            return RuleError.at(at, f"{typed} is no heading.", hint)
    return None


def at_its_cause(error: RuleError) -> RuleError:
    """The same error, unless one of the usual slips explains it."""
    place = error.place
    if place is None or len(place.line_text) > _LONGEST_LINE:
        return error
    return _misspelt_heading(place) or _broken_arrow(place) or _in_a_formula(place) or error
