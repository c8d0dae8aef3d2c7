"""Reading an Aster's history from its form."""

from typing import Any

import numpy as np

from lnb.course.base import Assignment, number, require, result_of, settings
from lnb.models.aster import Aster

AGE, WITHIN = 46, 3


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        mystery = Aster(switch=self._pick(range(22, 40)), time=AGE)
        given = {"mystery": mystery.branches, "BRANCHES": self._pick(range(120, 215, 5))}
        # Far enough apart that no one number suits them all.
        self._hidden = [
            (self._pick(range(earliest, earliest + 5)), self._pick((0.25, 0.3, 0.35, 0.4, 0.45)))
            for earliest in (16, 24, 32, 40)
        ]
        return given

    def _task_1_switch(self, answer: Any) -> None:
        if not callable(answer):
            self._one_switch(answer)
            return
        for switch, main_k in self._hidden:
            branches = Aster(switch=switch, main_k=main_k, time=switch + 6).branches
            found = number(result_of(answer, branches, main_k), "The switch")
            require(
                abs(found - switch) <= WITHIN,
                f"For a plant with {len(branches)} first-order branches and main_k = {main_k}, "
                f"{found:g} is too {'late' if found > switch else 'early'}. How often does the "
                "main apex make a bud, and until when do buds sprout?",
            )

    def _one_switch(self, answer: Any) -> None:
        """Copies of the notebook from earlier releases ask only for the mystery's switch."""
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

    def _task_2_leader(self, answer: Any) -> None:
        for switch in (20, 27, 35, 40):
            plant = Aster(switch=switch, time=switch + 8)
            stages = plant.branches.set_index("branch")["stage"]
            found = number(result_of(answer, plant), "The branch")
            require(
                stages.get(found) == stages.max(),
                f"With the switch at {switch}, branch {found:g} is not the furthest in flower. "
                "Return a value from the column 'branch', not a row's position.",
            )

    def _task_3_sparser(self, answer: Any) -> None:
        found = sum(Aster(**settings(answer, ("boost", "shrink"))).branch_counts)
        wanted = self.given["BRANCHES"]
        require(
            abs(found - wanted) <= 0.05 * wanted,
            f"That gives {found} branches, not {wanted}. How fast "
            "does a branch grow beside its mother?",
        )
