"""Tuning and measuring an apex."""

from typing import Any

from lnb.course.base import Assignment, number, require, result_of, settings
from lnb.models.phyllotaxis import Phyllotaxis

_FREE = "leaf_level", "threshold", "decay", "diffusion", "growth_interval", "erase", "time"
# Columns of successive leaves, the width, and their mean divergence.
_SPIRALS = [
    ([1, 11, 21], 25, 144),
    ([1, 10, 19, 4, 13], 24, 135),
    ([5, 2, 11, 8], 12, -90),
    ([1, 4, 8], 10, 126),
]


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        return self._picks(LEVEL=range(30, 200, 5), RADIUS=range(6, 13), WIDTH=range(30, 41))

    def _task_1_reach(self, answer: Any) -> None:
        apex = Phyllotaxis(
            leaf_level=self.given["LEVEL"], threshold=number(answer, "The threshold")
        )
        found, wanted = apex.predicted_radius, self.given["RADIUS"]
        require(
            abs(found - wanted) <= 0.1,
            f"That gives a radius of {found:.2f} cells, not {wanted}. The inhibitor falls off with "
            f"distance, so try a {'higher' if found > wanted else 'lower'} threshold.",
        )

    def _task_2_divergence(self, answer: Any) -> None:
        for columns, width, wanted in _SPIRALS:
            found = number(result_of(answer, list(columns), width), "The divergence")
            require(
                abs(found - wanted) < 0.1,
                f"For columns {columns} and width {width} you give {found:.1f}, not {wanted}. "
                "Take each turn the short way round, between -180° and 180°.",
            )

    def _task_3_three_five(self, answer: Any) -> None:
        pattern = Phyllotaxis(width=self.given["WIDTH"], **settings(answer, _FREE)).pattern
        require(
            pattern.regular and pattern.family == "(3,5)",
            f"That gives: {pattern}. Higher numbers need leaves that are small against the width. "
            "Turn on erase, and move the leaf level in small steps.",
        )
