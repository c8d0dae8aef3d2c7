"""Catching light, and feeling a neighbour."""

from math import ceil
from typing import Any

from lnb.analysis.lighting import light
from lnb.course.base import Assignment, number, require, result_of
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.playground import LSystem

HOUR, OVERHEAD = 480, (0, 90)


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        return self._picks(LEAVES=range(16, 23), PERCENT=range(30, 80, 5), GAP=range(3, 12, 2))

    def _task_1_efficiency(self, answer: Any) -> None:
        for plant in Arabidopsis(time=300), Arabidopsis(time=500, divergence=180):
            leaves = light(plant, OVERHEAD).query("name == 'L'")
            wanted = leaves["intercepted"].sum() / leaves["area"].sum()
            found = number(result_of(answer, plant), "The efficiency")
            require(
                abs(found - wanted) < 0.005,
                f"For {plant!r} you give {found:.3f}, not {wanted:.3f}. Keep only the leaves, put "
                "the sun overhead, and divide one sum by the other.",
            )

    def _task_2_spacing(self, answer: Any) -> None:
        plant = Arabidopsis(leaf_number=self.given["LEAVES"], time=HOUR)
        spacings = number(answer, "The spacing"), None
        among, alone = (light(plant, "overcast", each)["intercepted"].sum() for each in spacings)
        found, wanted = 100 * among / alone, self.given["PERCENT"]
        require(
            abs(found - wanted) <= 2,
            f"At that spacing a plant keeps {found:.0f}% of its light, not {wanted}%. Plant them "
            f"{'closer' if found > wanted else 'further apart'}.",
        )

    def _task_3_shyness(self, answer: Any) -> None:
        require(isinstance(answer, str) and "sense" in answer, "Give rules with a sense: line.")
        require("axiom" not in answer.lower(), "Leave the axiom out: the check tries several.")
        gap = self.given["GAP"]
        for apart in (2, 14, 24):
            axiom = f"Axiom: [-(90) ?E(0)] [@M({apart}, 0, 0) +(90) ?E(0)]"
            found = LSystem(f"{axiom}\n{answer}", time=30).word.count("F")
            wanted = 2 * max(0, ceil((apart - gap) / 2))
            require(
                found == wanted,
                f"From {apart} apart, the two shoots end with {found} F in all, not {wanted}. "
                "Each step, ?E is told the distance to the other.",
            )
