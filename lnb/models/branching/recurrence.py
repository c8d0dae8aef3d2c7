"""Recurrences, found in the last shape of a sequence and then checked on the earlier ones.

S(n) is the shape at cycle n. In a rosette, x(n) is the part of its oldest branch that goes on
changing, and y(n) is what x(n) has before an earlier x at its end.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lnb.models.branching.census import shape_of

LONGEST_LAG = 12  # Cycles.
LONGEST_FORMULA = 40  # Terms.
FEWEST_CHECKS = 6  # A formula must hold for this many cycles.
TOGETHER = 3  # The search spells this many of the last shapes at once.
MOST_TRIES = 400
MOST_SKIPPED = 6  # x may leave out this many symbols at the base of its branch.


class Earlier(NamedTuple):
    """A term such as S(n-2)."""

    name: str
    lag: int


Term = str | Earlier  # A string is symbols as they stand.
Sequences = Mapping[str, Sequence[str]]  # By name, each with a shape for every cycle.


class Recurrence(NamedTuple):
    name: str
    terms: tuple[Term, ...]
    since: int  # It holds at every cycle from this one to the last.

    def __str__(self) -> str:
        formula = "".join(_written(term) for term in self.terms)
        return f"{self.name}(n) = {formula}"


def _written(term: Term) -> str:
    if isinstance(term, str):
        return term.replace("1", "•")
    return f"{term.name}(n-{term.lag})" if term.lag else f"{term.name}(n)"


def last_branch(shape: str) -> str:
    """What is inside the brackets at the end of a shape, if it ends with any."""
    if not shape.endswith("]"):
        return ""
    depth = 0
    for index in reversed(range(len(shape))):
        if shape[index] == "]":
            depth += 1
        elif shape[index] == "[":
            depth -= 1
        if depth == 0:
            return shape[index + 1 : -1]
    return ""


def _spelt(terms: Sequence[Term], sequences: Sequences, cycle: int) -> str:
    """The shape that a formula gives at this cycle."""
    shape = ""
    for term in terms:
        if isinstance(term, Earlier):
            shape += sequences[term.name][cycle - term.lag]
        else:
            shape += term
    return shape


def _checked(name: str, terms: Sequence[Term], sequences: Sequences) -> Recurrence | None:
    """Follow a formula back from the last cycle, and accept it if it holds for long enough."""
    shapes = sequences[name]
    lags = [term.lag for term in terms if isinstance(term, Earlier)]
    earliest = max(lags, default=0)

    last = len(shapes) - 1
    cycle = last
    while cycle >= earliest and shapes[cycle] == _spelt(terms, sequences, cycle):
        cycle -= 1
    if last - cycle < FEWEST_CHECKS:
        return None
    return Recurrence(name, tuple(terms), since=cycle + 1)


class _Option(NamedTuple):
    term: Term
    parts: list[str]  # What it stands for at each of the cycles that are spelt together.


class _Attempt(NamedTuple):
    terms: list[Term]  # The formula so far.
    places: list[int]  # How much of each shape it has spelt.


def _options(name: str, sequences: Sequences, cycles: range) -> list[_Option]:
    """The terms that a formula for `name` may use, with the longest first."""
    names = list(sequences)
    options = []
    for other, shapes in sequences.items():
        # A whole may use its part at the same cycle. Any other term must be from an earlier one.
        is_part = names.index(other) > names.index(name)
        least_lag = 0 if is_part else 1
        most_lag = min(LONGEST_LAG, cycles[0])
        for lag in range(least_lag, most_lag + 1):
            parts = [shapes[cycle - lag] for cycle in cycles]
            if len(set(parts)) > 1:  # One that does not change is better spelt in symbols.
                options.append(_Option(Earlier(other, lag), parts))
    options.sort(key=lambda option: sum(map(len, option.parts)), reverse=True)
    return options + [_Option(symbol, [symbol] * TOGETHER) for symbol in "1[]"]


def _search(name: str, sequences: Sequences) -> Recurrence | None:
    """Search, depth first, for terms that spell the last few shapes alike and hold before them."""
    shapes = sequences[name]
    cycles = range(len(shapes) - TOGETHER, len(shapes))
    texts = [shapes[cycle] for cycle in cycles]
    ends = [len(text) for text in texts]
    options = _options(name, sequences, cycles)

    waiting = [_Attempt(terms=[], places=[0] * TOGETHER)]
    for _ in range(MOST_TRIES):
        if not waiting:
            break
        terms, places = waiting.pop()
        if terms and places == ends:
            found = _checked(name, terms, sequences)
            if found:
                return found
        if len(terms) >= LONGEST_FORMULA:
            continue
        for term, parts in reversed(options):  # The longest goes on last, and so is tried first.
            comes_next = all(map(str.startswith, texts, parts, places))
            if comes_next:
                further = [place + len(part) for place, part in zip(places, parts, strict=True)]
                waiting.append(_Attempt([*terms, term], further))
    return None


def _candidates_for_x(shapes: Sequence[str]) -> Iterator[list[str]]:
    """The oldest branch, and then its own last branch, each less a few of its first symbols."""
    for _ in range(2):
        shapes = [last_branch(shape) for shape in shapes]
        bare_bases = [shape.partition("[")[0] for shape in shapes[-FEWEST_CHECKS:]]
        most_skipped = min(MOST_SKIPPED, *map(len, bare_bases))
        for skipped in range(most_skipped + 1):
            yield [shape[skipped:] for shape in shapes]


def _ends_with_own_past(x: Sequence[str], lag: int) -> bool:
    for back in range(1, FEWEST_CHECKS + 1):
        earlier = x[-back - lag]
        if not earlier or not x[-back].endswith(earlier):
            return False
    return True


def _before_own_past(x: Sequence[str]) -> list[str] | None:
    """What is left of x(n) without an earlier x at its end, if it always has one."""
    for lag in range(1, LONGEST_LAG):
        if _ends_with_own_past(x, lag):
            return [shape.removesuffix(x[n - lag]) for n, shape in enumerate(x)]
    return None


def recurrences(words: Sequence[str]) -> list[Recurrence]:
    """The formula for S, and then those found for the parts x and y that it uses."""
    shapes = [shape_of(word) for word in words]
    whole = _search("S", {"S": shapes})
    if whole:
        return [whole]

    best: list[Recurrence] = []
    for x in _candidates_for_x(shapes):
        sequences = {"S": shapes, "x": x}
        outer = _search("S", sequences)
        if not outer:
            continue
        inner = _search("x", sequences)
        if inner:
            return [outer, inner]

        found = [outer]
        y = _before_own_past(x)
        if y:
            sequences["y"] = y
            formulas = _search("x", sequences), _search("y", sequences)
            found += [formula for formula in formulas if formula]
        if len(found) > len(best):
            best = found
    return best
