"""Tuning and measuring an apex."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lnb.course import diagnosis, number, require, result_of, settings
from lnb.course.variants import Given
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.phyllotaxis.pattern import DOUBLED, FLOODED, TOO_FEW

FREE = "leaf_level", "threshold", "decay", "diffusion", "growth_interval", "erase", "time"
AS_IN_THE_EXPLORER = {"erase": True, "time": 3000}
# Circles of a (3,5) packing span from 1/7 to 1/√19 of the girth.
LEAST_REACH = 1 / 7
MOST_REACH = 19**-0.5
RADIUS_WITHIN = 0.1  # cells
# Columns of successive leaves, the width, and their mean divergence.
SPIRALS = [
    ([1, 11, 21], 25, 144),
    ([1, 10, 19, 4, 13], 24, 135),
    ([5, 2, 11, 8], 12, -90),
    ([1, 4, 8], 10, 126),
]


def reach(answer: Any, given: Given) -> None:
    threshold = number(answer, "The threshold")
    apex = Phyllotaxis(leaf_level=given["LEVEL"], threshold=threshold)
    found = apex.predicted_radius
    wanted = given["RADIUS"]
    if abs(answer - wanted) <= RADIUS_WITHIN:
        advice = "Give the threshold, and not the radius."
    else:
        direction = "higher" if found > wanted else "lower"
        advice = f"The inhibitor falls off with distance, so try a {direction} threshold."
    require(
        abs(found - wanted) <= RADIUS_WITHIN,
        f"That gives a radius of {found:.2f} cells, not {wanted}. {advice}",
    )


def _slips_in_divergence(columns: list[int], width: int) -> dict[str, float]:
    unwrapped = np.diff(columns) * 360 / width
    turns = (unwrapped + 180) % 360 - 180
    mean = turns.mean()
    short_way = "Take each turn the short way round, between -180° and 180°."
    return {
        "That is in radians. Give degrees.": np.radians(mean),
        "That is a share of the whole circle, which is 360°.": mean / 360,
        "That is in cells. The whole width is 360°.": mean * width / 360,
        "Check the sign: a turn towards higher columns is positive.": -mean,
        "That is the sum of the turns. Give their mean.": turns.sum(),
        "Divide by the number of turns, which is one less than that of leaves.": (
            turns.sum() / len(columns)
        ),
        f"The columns start again after {width}. {short_way}": unwrapped.mean(),
        short_way: (unwrapped % 360).mean(),
        "That is the first turn alone. Give the mean of all.": turns[0],
        "That is the last turn alone. Give the mean of all.": turns[-1],
    }


def divergence(answer: Any, given: Given) -> None:
    for columns, width, wanted in SPIRALS:
        found = number(result_of(answer, list(columns), width), "The mean turn")
        slips = _slips_in_divergence(columns, width)
        hint = diagnosis(found, slips, "Work out each turn by hand, and compare.")
        require(
            abs(found - wanted) < 0.1,
            f"For columns {columns} and width {width} you give {found:.4g}, not {wanted}. {hint}",
        )


def _is_three_five(apex: Phyllotaxis) -> bool:
    return apex.pattern.regular and apex.pattern.family == "(3,5)"


def _way_to_three_five(apex: Phyllotaxis, chosen: Mapping[str, Any]) -> str:
    left_out = {name: value for name, value in AS_IN_THE_EXPLORER.items() if name not in chosen}
    if left_out and _is_three_five(apex.with_changes(**left_out)):
        return f"The explorer also has {left_out}. Add that to your dict."

    pattern = apex.pattern
    if pattern.name == FLOODED:
        return "Too many cells fall below the threshold. Lower it, or raise the leaf level."
    if pattern.name == DOUBLED and not apex.erase:
        return "Turn on erase, so that cells which touch cannot become leaves at the same step."

    radius = pattern.radius or apex.predicted_radius
    share = radius / apex.width
    if share > MOST_REACH:
        return "Each leaf reaches too far round this apex for (3,5). Lower the leaf level."
    if share < LEAST_REACH:
        return "Each leaf reaches too little of this apex for (3,5). Raise the leaf level."
    if pattern.name == TOO_FEW:
        return "Give it more time."
    return "A leaf's reach suits (3,5). Loop over nearby leaf levels, at several growth intervals."


def three_five(answer: Any, given: Given) -> None:
    require(
        not isinstance(answer, Mapping) or "start" not in answer,
        "Leave start out. A matched start puts the spiral in, and here it must arise by itself.",
    )
    chosen = settings(answer, FREE)
    apex = Phyllotaxis(width=given["WIDTH"], **chosen)
    if not _is_three_five(apex):
        raise AssertionError(f"That gives: {apex.pattern}. {_way_to_three_five(apex, chosen)}")


GIVEN = {"LEVEL": range(30, 200, 5), "RADIUS": range(6, 13), "WIDTH": range(30, 41)}
CHECKS = [reach, divergence, three_five]
