"""Reading an Aster's history from its form."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lnb.course.base import Assignment, number, require, result_of, settings
from lnb.models.aster import Aster

AGE = 46


class AsterAssignment(Assignment):
    def _vary(self) -> dict[str, Any]:
        mystery = Aster(switch=self._pick(range(22, 40)), time=AGE)
        return {"mystery": mystery.branches, "BRANCHES": self._pick(range(120, 215, 5))}

    def _checks(self) -> Sequence[Callable[[Any], None]]:
        return self._switch, self._leader, self._sparser

    def _switch(self, answer: Any) -> None:
        found = Aster(switch=number(answer, "The switch"), time=AGE).branches
        hidden = self.given["mystery"]
        require(
            len(found) == len(hidden),
            f"That plant has {len(found)} first-order branches, and the mystery {len(hidden)}. "
            "Under which table are new ones made?",
        )
        require(
            np.allclose(found, hidden, equal_nan=True),
            "The number of branches is right. Now compare their lengths and flower stages.",
        )

    def _leader(self, answer: Any) -> None:
        for switch in (20, 27, 35, 40):
            plant = Aster(switch=switch, time=switch + 8)
            stages = plant.branches.set_index("branch")["stage"]
            found = number(result_of(answer, plant), "The branch")
            require(
                stages.get(found) == stages.max(),
                f"With the switch at {switch}, branch {found:g} is not the furthest in flower. "
                "Return a value from the column 'branch', not a row's position.",
            )

    def _sparser(self, answer: Any) -> None:
        found = sum(Aster(**settings(answer, ("boost", "shrink"))).branch_counts)
        wanted = self.given["BRANCHES"]
        require(
            abs(found - wanted) <= 0.05 * wanted,
            f"That gives {found} branches, not {wanted}. How fast "
            "does a branch grow beside its mother?",
        )
