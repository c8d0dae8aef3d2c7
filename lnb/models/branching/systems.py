"""A system, written as the successors of 000, 001, ... 111."""

from itertools import permutations, product
from typing import Any

from lnb.errors import ParameterError
from lnb.models.parameters import Text

SUCCESSORS = "0", "1", "11", "1[1]"
EXPONENTIAL_CYCLES = 10  # Enough to show the pattern of a system that doubles at each cycle.
DIVISIONS = SUCCESSORS[2:]
TRIPLES = [f"{number:03b}" for number in range(8)]


class System(Text):
    @property
    def allowed(self) -> str:
        return "eight successors with dots between: six of 0 or 1, one 11 and one 1[1]"

    def convert(self, value: Any) -> str:
        text = "".join(super().convert(value).split()).replace("(", "[").replace(")", "]")
        parts = text.removesuffix(".").split(".")
        if len(parts) != 8 or sorted(p for p in parts if p not in ["0", "1"]) != [*DIVISIONS]:
            raise ParameterError(
                f"rules must be {self.allowed}, as in 0.11.1.0.0.1[1].0.0; got {value[:80]!r}."
            )
        return ".".join(parts)


def all_systems() -> list[str]:
    systems: list[str] = []
    for places in permutations(range(8), 2):
        options = [[DIVISIONS[places.index(k)]] if k in places else ["0", "1"] for k in range(8)]
        systems += map(".".join, product(*options))
    return systems


def is_exponential(system: str) -> bool:
    """The axiom is 1 between two 1s. If that divides, every later symbol is in the same place."""
    return system.endswith((".11", "]"))


def rule_text(system: str) -> str:
    rules = (
        f"{a} < {b} > {c} --> {s}"
        for (a, b, c), s in zip(map(tuple, TRIPLES), system.split("."), strict=True)
    )
    return "\n".join(["environment: 1", "Axiom: 1", *rules])


def with_rule(system: str, place: int, successor: str) -> str:
    """The nearest system that has this rule. A division changes places with the rule it meets."""
    parts = system.split(".")
    if successor in DIVISIONS:
        parts[parts.index(successor)] = parts[place]
    elif parts[place] in DIVISIONS:
        others = ((place + step) % 8 for step in range(1, 8))
        parts[next(k for k in others if parts[k] not in DIVISIONS and k != 7)] = parts[place]
    parts[place] = successor
    return ".".join(parts)


def neighbours(system: str) -> list[str]:
    """The six systems that differ in one rule. Moving a division would change two."""
    parts = system.split(".")
    return [
        with_rule(system, k, str(1 - int(p))) for k, p in enumerate(parts) if p not in DIVISIONS
    ]
