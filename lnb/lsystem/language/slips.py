"""A beginner's slips, which the parser meets only later, or under another name."""

import re
from difflib import get_close_matches

from lnb.lsystem.language.expressions import ARROW
from lnb.lsystem.language.macros import LOOKALIKES
from lnb.lsystem.language.source import Place, RuleError

_HEADINGS = "Axiom", "angle", "module", "ignore", "consider", "homomorphism", "decomposition"
_HEADING = re.compile(r"[ \t]*([A-Za-z]{3,})[ \t]*[:=]")
_BROKEN_ARROW = re.compile(r"(?<=[\w)\s])(?:-+ +>|->>|<-+|>>|--+(?= )|(?<= )-(?= [^\d(]))")
# What stands where the parser stopped, what it is, and the mend.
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


def _in_a_formula(place: Place) -> RuleError | None:
    line = place.line_text
    start = place.offset - place.column + 1
    stop = place.column - 1
    for pattern, problem, hint in _IN_FORMULAS:
        for found in re.finditer(pattern, line):
            is_where_it_stopped = found.start() <= stop and not line[found.end() : stop].strip()
            if is_where_it_stopped:
                return RuleError.at(place._replace(offset=start + found.start()), problem, hint)
    for found in _DECIMAL_COMMA.finditer(line):
        if found.end(1) <= stop <= found.end():
            hint = f"Write {found[1]}.{found[2]}"
            return RuleError.at(
                place._replace(offset=start + found.end(1)),
                "A number has a point, and no comma.",
                hint,
            )
    return None


def _broken_arrow(place: Place) -> RuleError | None:
    line = place.line_text.translate(LOOKALIKES)
    found = _BROKEN_ARROW.search(line)
    has_arrow = re.search(rf"{ARROW}(?!>)", line)
    if not found or has_arrow or _HEADING.match(line):
        return None
    at = place._replace(offset=place.offset - place.column + 1 + found.start())
    return RuleError.at(at, "This is no arrow.", "Write it as -->")


def _misspelt_heading(place: Place) -> RuleError | None:
    """On the line of the error; or on any line, where the axiom is missing."""
    has_axiom = re.search(r"(?im)^\W*(axiom|ω|w)\s*[:=]", place.text)
    for line in re.finditer(r"(?m)^.*$", place.text):
        found = _HEADING.match(line[0])
        if not found or re.search(ARROW, line[0]):
            continue
        is_here = line.start() <= place.offset <= line.end()
        sought = _HEADINGS if is_here else () if has_axiom else _HEADINGS[:1]
        spellings = {heading.lower(): heading for heading in sought}
        close = get_close_matches(found[1].lower(), spellings, n=1, cutoff=0.75)
        if close and close[0] != found[1].lower():
            at = place._replace(offset=line.start() + found.start(1))
            return RuleError.at(
                at, f"{found[1]} is no heading.", f"Did you mean {spellings[close[0]]}?"
            )
    return None


def at_its_cause(error: RuleError) -> RuleError:
    """The same error, unless one of the usual slips explains it."""
    if error.place is None or len(error.place.line_text) > 500:
        return error
    searches = _misspelt_heading, _broken_arrow, _in_a_formula
    return next(filter(None, (search(error.place) for search in searches)), error)
