"""A system, written as the successors of 000, 001, ... 111."""

from itertools import permutations, product
from typing import Any

from lnb.errors import ParameterError
from lnb.models.parameters import Text

SUCCESSORS = "0", "1", "11", "1[1]"
DIVISIONS = SUCCESSORS[2:]
RULES = 8
TRIPLES = [f"{number:03b}" for number in range(RULES)]
EXPONENTIAL_CYCLES = 10  # Enough to show the pattern of a system that doubles at each cycle.


class System(Text):
    @property
    def allowed(self) -> str:
        return "eight successors with dots between: six of 0 or 1, one 11 and one 1[1]"

    def convert(self, value: Any) -> str:
        text = "".join(super().convert(value).split())
        text = text.replace("(", "[").replace(")", "]")
        parts = text.removesuffix(".").split(".")
        divisions = sorted(part for part in parts if part not in ("0", "1"))
        if len(parts) != RULES or divisions != list(DIVISIONS):
            raise ParameterError(
                f"rules must be {self.allowed}, as in 0.11.1.0.0.1[1].0.0; got {value[:80]!r}."
            )
        return ".".join(parts)


def all_systems() -> list[str]:
    """Every way to place the two divisions, with 0 or 1 for each other rule."""
    systems: list[str] = []
    for in_line, sideways in permutations(range(RULES), 2):
        options = [["0", "1"] for _ in range(RULES)]
        options[in_line] = ["11"]
        options[sideways] = ["1[1]"]
        systems += [".".join(parts) for parts in product(*options)]
    return systems


def rule_numbers(system: str) -> list[int]:
    """The place of each rule's successor in SUCCESSORS."""
    return [SUCCESSORS.index(part) for part in system.split(".")]


def is_exponential(system: str) -> bool:
    """Whether 111 divides. The axiom is a 1 between two 1s, and then so is every later symbol."""
    return system.endswith((".11", "]"))


def rule_text(system: str) -> str:
    lines = ["environment: 1", "Axiom: 1"]
    for triple, successor in zip(TRIPLES, system.split("."), strict=True):
        left, symbol, right = tuple(triple)
        lines.append(f"{left} < {symbol} > {right} --> {successor}")
    return "\n".join(lines)


def with_rule(system: str, place: int, successor: str) -> str:
    """The nearest system that has this rule. It must still have one of each division."""
    parts = system.split(".")
    replaced = parts[place]
    if successor in DIVISIONS:
        parts[parts.index(successor)] = replaced
    elif replaced in DIVISIONS:
        parts[_next_free_place(parts, place)] = replaced
    parts[place] = successor
    return ".".join(parts)


def _next_free_place(parts: list[str], after: int) -> int:
    """Where a division can move to. The last rule is spared, or the system would be exponential."""
    places = [(after + step) % RULES for step in range(1, RULES)]
    return next(place for place in places if parts[place] not in DIVISIONS and place != RULES - 1)


def neighbours(system: str) -> list[str]:
    """The six systems that differ in one rule. Moving a division would change two."""
    found = []
    for place, successor in enumerate(system.split(".")):
        if successor not in DIVISIONS:
            flipped = "1" if successor == "0" else "0"
            found.append(with_rule(system, place, flipped))
    return found
