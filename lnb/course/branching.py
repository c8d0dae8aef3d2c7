"""Searching the space of two-symbol systems."""

from typing import Any

from lnb.course.base import Assignment, number, require, result_of
from lnb.models.branching import Branching

CYCLES = 16
_ORDERS = {"1": 0, "1[1][0]": 1, "0[1[0]][1]": 2, "1[0][1[1][0[1]]]0[1]": 3}


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        census = Branching.census(CYCLES).query("form == 'elongated' and symbols > 30")
        return self._picks(mystery=sorted(set(census["word"])), FACTOR=range(3, 9))

    def _task_1_order(self, answer: Any) -> None:
        for word, wanted in _ORDERS.items():
            found = number(result_of(answer, word), "The order")
            require(
                found == wanted,
                f"For {word} you give {found:g}, not {wanted}. Count the brackets open at once.",
            )

    def _task_2_rules(self, answer: Any) -> None:
        found, hidden = str(Branching(rules=answer, time=CYCLES).word), self.given["mystery"]
        require(
            found == hidden,
            f"At cycle {CYCLES} that gives {found[:40]}…, and the mystery starts {hidden[:40]}…. "
            "The census lists every system's word.",
        )

    def _task_3_mutation(self, answer: Any) -> None:
        require(isinstance(answer, list | tuple) and len(answer) == 2, "Give a pair of systems.")
        first, second = (Branching(rules=rules) for rules in answer)
        require(second.rules in first.neighbours, "They must differ in one rule: see .neighbours.")
        small, large = sorted([first.symbols, second.symbols])
        require(small >= 20, f"One has only {small} symbols. Both must have 20 or more.")
        require(large < 2**25, "One of them doubles at every cycle, which is too easy.")
        require(
            large >= self.given["FACTOR"] * small, f"They differ only {large / small:.1f}-fold."
        )
