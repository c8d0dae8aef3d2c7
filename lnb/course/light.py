"""Catching light, and feeling a neighbour."""

import re
from math import ceil
from typing import Any

from lnb.analysis.lighting import light
from lnb.course import diagnosis, number, require, result_of
from lnb.course.variants import Given
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.playground import LSystem

HOUR = 480
OVERHEAD = 0, 90  # The sun's azimuth and elevation.
STEPS = 30


def _way_to_efficiency(plant: Arabidopsis, found: float) -> str:
    organs = light(plant, OVERHEAD)
    leaves = organs.query("name == 'L'")
    caught = leaves["intercepted"].sum()
    area = leaves["area"].sum()
    under_cloud = light(plant).query("name == 'L'")["intercepted"].sum()
    slips = {
        "Give a share, and not a percentage.": 100 * caught / area,
        "Divide the light by the area, and not the area by the light.": area / caught,
        "That is all the light that they catch. Divide it by their area.": caught,
        "That is under the overcast sky. Put the sun overhead, with sky=(0, 90).": (
            under_cloud / area
        ),
        "That counts every organ. Keep only the leaves.": (
            organs["intercepted"].sum() / organs["area"].sum()
        ),
        "That gives a small leaf the weight of a large one. Divide one sum by the other.": (
            (leaves["intercepted"] / leaves["area"]).mean()
        ),
    }
    otherwise = "Keep only the leaves, put the sun overhead, and divide one sum by the other."
    return diagnosis(found, slips, otherwise)


def efficiency(answer: Any, given: Given) -> None:
    for plant in Arabidopsis(time=300), Arabidopsis(time=500, divergence=180):
        leaves = light(plant, OVERHEAD).query("name == 'L'")
        wanted = leaves["intercepted"].sum() / leaves["area"].sum()
        found = number(result_of(answer, plant), "The efficiency")
        if not abs(found - wanted) < 0.005:
            hint = _way_to_efficiency(plant, found)
            raise AssertionError(f"For {plant!r} you give {found:.3f}, not {wanted:.3f}. {hint}")


def spacing(answer: Any, given: Given) -> None:
    apart = number(answer, "The spacing")
    require(apart >= 5, f"Plants {apart:g} mm apart get almost no light. The spacing is in mm.")
    plant = Arabidopsis(leaf_number=given["LEAVES"], time=HOUR)

    among = light(plant, "overcast", spacing=apart)["intercepted"].sum()
    alone = light(plant, "overcast")["intercepted"].sum()
    found = 100 * among / alone
    wanted = given["PERCENT"]
    direction = "closer" if found > wanted else "further apart"
    require(
        abs(found - wanted) <= 2,
        f"At that spacing a plant keeps {found:.1f}% of its light, not {wanted}%. "
        f"Plant them {direction}.",
    )


def _way_to_shyness(shoots: LSystem, wanted: int, gap: int) -> str:
    found = shoots.word.count("F")
    if not wanted:
        return f"A tip may grow only while its neighbour is more than {gap} away."
    if not shoots.word.count("?E"):
        return "The tips have gone. A rule must put its ?E back, to sense again."
    if not found:
        return f"No tip grows, though its neighbour is more than {gap} away."
    if re.search(r"\?E\([^)]*\)F", str(shoots.word)):
        return "The tips stay where they are. Write F before ?E, so that the tip moves on."
    if found >= 2 * STEPS:
        return "The tips never stop. The rule needs a condition on the distance."
    return f"Each step adds one F, until the neighbour is no more than {gap} away."


def shyness(answer: Any, given: Given) -> None:
    require(isinstance(answer, str) and "sense" in answer, "Give rules with a sense: line.")
    require("axiom" not in answer.lower(), "Leave the axiom out: the check tries several.")
    gap = given["GAP"]
    for apart in (24, 14, 2):
        axiom = f"Axiom: [-(90) ?E(0)] [@M({apart}, 0, 0) +(90) ?E(0)]"
        shoots = LSystem(f"{axiom}\n{answer}", time=STEPS)
        found = shoots.word.count("F")
        steps_each = max(0, ceil((apart - gap) / 2))
        wanted = 2 * steps_each
        require(
            found == wanted,
            f"From {apart} apart, the two shoots end with {found} F in all, not {wanted}. "
            f"{_way_to_shyness(shoots, wanted, gap)}",
        )


GIVEN = {"LEAVES": range(16, 23), "PERCENT": range(30, 80, 5), "GAP": range(3, 12, 2)}
CHECKS = [efficiency, spacing, shyness]
