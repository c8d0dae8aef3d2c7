"""Reading an Aster's history from its form."""

from typing import Any

import numpy as np
import pandas as pd

from lnb.course import diagnosis, number, require, result_of, settings
from lnb.course.variants import Given, Pick
from lnb.models.aster import Aster

AGE = 46
WITHIN = 3  # An answer may be this many iterations from the true switch.
PACES = 0.25, 0.3, 0.35, 0.4, 0.45


def mystery(pick: Pick) -> pd.DataFrame:
    return Aster(switch=pick(range(22, 40)), time=AGE).branches


def unseen_plants(pick: Pick) -> list[tuple[int, float]]:
    """The switch and the pace of each, far enough apart that no one number suits them all."""
    plants = []
    for earliest in (16, 24, 32, 40):
        switch = pick(range(earliest, earliest + 5))
        pace = pick(PACES)
        plants.append((switch, pace))
    return plants


def switch_of(answer: Any, given: Given) -> None:
    if not callable(answer):
        _switch_of_the_mystery(answer, given["mystery"])
        return

    for switch, main_k in given["_plants"]:
        branches = Aster(switch=switch, main_k=main_k, time=switch + 6).branches
        count = len(branches)
        found = number(result_of(answer, branches, main_k), "The switch")
        slips = {
            "That counts plastochrons. The switch is counted in iterations.": count,
            "A slower apex needs more iterations for each bud, not fewer.": count * main_k,
            "That assumes the lesson's pace of 0.5. Use main_k.": 2 * count,
        }
        otherwise = "How often does the main apex make a bud, and until when do buds sprout?"
        hint = diagnosis(found, slips, otherwise)
        direction = "late" if found > switch else "early"
        require(
            abs(found - switch) <= WITHIN,
            f"For a plant with {count} first-order branches and main_k = {main_k}, {found:g} is "
            f"too {direction}. {hint}",
        )


def _switch_of_the_mystery(answer: Any, hidden: pd.DataFrame) -> None:
    """Copies of the notebook from earlier releases ask only for this."""
    switch = number(answer, "The switch")
    found = Aster(switch=switch, time=AGE).branches
    require(
        len(found) == len(hidden),
        f"That plant has {len(found)} first-order branches, and the mystery {len(hidden)}. "
        "Under which table are new ones made?",
    )
    require(
        np.allclose(found, hidden, equal_nan=True),
        "The number of branches is right. Now compare their lengths and flower stages.",
    )


def leader(answer: Any, given: Given) -> None:
    for switch in (20, 27, 35, 40):
        plant = Aster(switch=switch, time=switch + 8)
        branches = plant.branches.set_index("branch")
        stages = branches["stage"]
        found = number(result_of(answer, plant), "The branch")
        slips = {
            "That is its row's position. Return its value under 'branch'.": stages.argmax(),
            "That is the stage itself. Return the number of the branch.": stages.max(),
            "That is the topmost branch. Compare the column 'stage'.": stages.index.max(),
            "That branch is the least advanced.": stages.idxmin(),
            "That is the longest branch. Compare the column 'stage'.": branches["length"].idxmax(),
        }
        hint = diagnosis(found, slips, "Look at the table of the plant that the function is given.")
        require(
            stages.get(found) == stages.max(),
            f"With the switch at {switch} you give {found:g}, which is not the branch that is "
            f"furthest in flower. {hint}",
        )


def sparser(answer: Any, given: Given) -> None:
    chosen = settings(answer, ("boost", "shrink"))
    found = sum(Aster(**chosen).branch_counts)
    wanted = given["BRANCHES"]
    if found > wanted:
        advice = "Try a lower boost, or a higher shrink."
    else:
        advice = "Try a higher boost, or a lower shrink."
    require(
        abs(found - wanted) <= 0.05 * wanted,
        f"That gives {found} branches, not {wanted}. {advice}",
    )


GIVEN = {"mystery": mystery, "BRANCHES": range(120, 215, 5), "_plants": unseen_plants}
CHECKS = [switch_of, leader, sparser]
