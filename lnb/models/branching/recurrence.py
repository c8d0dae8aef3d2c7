"""Recurrences, found in the last shape of a sequence and then checked on the earlier ones.

S(n) is the shape at cycle n. In a rosette, x(n) is the part of its oldest branch that goes on
changing, and y(n) is what x(n) has before an earlier x at its end.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lnb.models.branching.census import shape_of

LONGEST_LAG, LONGEST_FORMULA, FEWEST_CHECKS = 12, 40, 6
TOGETHER, MOST_TRIES = 3, 400

Term = str | tuple[str, int]  # Symbols as they stand, or a sequence's name and a lag.
Sequences = Mapping[str, Sequence[str]]


class Recurrence(NamedTuple):
    name: str
    terms: tuple[Term, ...]
    since: int  # It holds at every cycle from this one to the last.

    def __str__(self) -> str:
        parts = (
            t.replace("1", "•") if isinstance(t, str) else f"{t[0]}(n-{t[1]})".replace("-0)", ")")
            for t in self.terms
        )
        return f"{self.name}(n) = {''.join(parts)}"


def last_branch(shape: str) -> str:
    depth = 0
    for index in range(len(shape) - 1, -1, -1) if shape.endswith("]") else ():
        depth += (shape[index] == "]") - (shape[index] == "[")
        if depth == 0:
            return shape[index + 1 : -1]
    return ""


def _checked(name: str, terms: Sequence[Term], sequences: Sequences) -> Recurrence | None:
    last = since = len(sequences[name]) - 1
    lag = max((term[1] for term in terms if not isinstance(term, str)), default=0)
    while since >= lag and sequences[name][since] == "".join(
        term if isinstance(term, str) else sequences[term[0]][since - term[1]] for term in terms
    ):
        since -= 1
    return Recurrence(name, tuple(terms), since + 1) if last - since >= FEWEST_CHECKS else None


def _factor(name: str, sequences: Sequences) -> Recurrence | None:
    """Spell the last few shapes alike, preferring long earlier shapes, and check the result."""
    cycles = range(len(sequences[name]) - TOGETHER, len(sequences[name]))
    texts = [sequences[name][n] for n in cycles]
    options: list[tuple[list[str], Term]] = []
    for other, sequence in sequences.items():
        # A part may stand for itself within a whole of the same cycle, but not the other way round.
        soonest = 0 if list(sequences).index(other) > list(sequences).index(name) else 1
        for lag in range(soonest, min(LONGEST_LAG, cycles[0]) + 1):
            parts = [sequence[n - lag] for n in cycles]
            if len(set(parts)) > 1:
                options.append((parts, (other, lag)))
    options.sort(key=lambda option: -sum(map(len, option[0])))
    options += [([symbol] * TOGETHER, symbol) for symbol in "1[]"]

    waiting: list[tuple[list[int], list[Term]]] = [([0] * TOGETHER, [])]
    for _ in range(MOST_TRIES):
        if not waiting:
            break
        places, terms = waiting.pop()
        spelt = terms and places == list(map(len, texts))
        if spelt and (found := _checked(name, terms, sequences)):
            return found
        for parts, term in reversed(options) if len(terms) < LONGEST_FORMULA else ():
            if all(map(str.startswith, texts, parts, places)):
                further = [at + len(part) for at, part in zip(places, parts, strict=True)]
                waiting.append((further, [*terms, term]))
    return None


def _parts(shapes: Sequence[str]) -> Iterator[list[str]]:
    """What x may stand for: the oldest branch or its own last branch, less a few first symbols."""
    for _ in range(2):
        shapes = [last_branch(shape) for shape in shapes]
        bare = min(6, *(len(shape.partition("[")[0]) for shape in shapes[-FEWEST_CHECKS:]))
        yield from ([shape[skipped:] for shape in shapes] for skipped in range(bare + 1))


def _before_own_past(x: Sequence[str]) -> list[str] | None:
    """What is left of x(n) without an earlier x at its end, if it always has one."""
    for lag in range(1, LONGEST_LAG):
        if all(x[-k].endswith(x[-k - lag]) and x[-k - lag] for k in range(1, FEWEST_CHECKS + 1)):
            return [shape.removesuffix(x[n - lag]) for n, shape in enumerate(x)]
    return None


def recurrences(words: Sequence[str]) -> list[Recurrence]:
    """The formula for S, then those found for the parts x and y that it leans on."""
    shapes = [shape_of(word) for word in words]
    if whole := _factor("S", {"S": shapes}):
        return [whole]
    best: list[Recurrence] = []
    for x in _parts(shapes):
        sequences = {"S": shapes, "x": x}
        if not (outer := _factor("S", sequences)):
            continue
        if inner := _factor("x", sequences):
            return [outer, inner]
        found = [outer]
        if y := _before_own_past(x):
            found += filter(None, (_factor(name, sequences | {"y": y}) for name in "xy"))
        best = max(best, found, key=len)
    return best
