"""Experiments on cotton."""

from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any, cast

import pandas as pd

from lnb.course import number, require
from lnb.course.variants import Given
from lnb.io.saving import load
from lnb.models.cotton import Cotton
from lnb.models.cotton.tables import Place
from lnb.support.cores import is_grading

# In 0.1.0's assignment, the pest ate up to six leaves, and had to cost 5% of this plant's yield.
PEST_LEAVES = 6
PEST_LOSS = 0.05
PEST_WORDING = b"eats up to six leaves"
PEST_PLANT = Path(__file__).parent / "cotton-0.1.0.json"

MOST_DAYS_APART = 10
MOST_LEAVES = 2
NEAR_WORST = 0.9  # The share of the worst possible loss that an answer must reach.


def _is_pair(answer: Any) -> bool:
    return isinstance(answer, list | tuple) and len(answer) == 2


def _nodes_after_cut(node: int, day: Any) -> Any:
    """How many nodes a branch makes, if the leaf at its base is cut on that day."""
    plant = Cotton()
    plant.cut(node, day=day)
    return plant.branch(node)["nodes"]


def sensitive_period(answer: Any, given: Given) -> None:
    require(_is_pair(answer), "Give two days: early, late.")
    early, late = (number(day, "A day") for day in answer)
    require(early < late, "Give the early day first, and then a later one.")
    apart = late - early
    require(
        apart <= MOST_DAYS_APART,
        f"The days are {apart:g} apart, and may be {MOST_DAYS_APART} at most.",
    )

    node = given["NODE"]
    after_early, after_late = (_nodes_after_cut(node, day) for day in answer)
    intact = Cotton().branch(node)["nodes"]
    require(after_early < intact, f"A cut on day {early:g} costs no node. Go earlier.")
    require(after_late >= intact, f"A cut on day {late:g} still costs a node. Go later.")


def _way_to_shedding(stays: pd.DataFrame, falls: pd.DataFrame, node: int, keep: int) -> str:
    """A hint. `stays` has the fruits that were wrongly kept, and `falls` those wrongly shed."""
    is_doubly_safe = (falls["node"] < node) & (falls["position"] <= keep)
    if is_doubly_safe.any() or (len(stays) and len(falls)):
        return "Fshed is given age, node and position, in that order, and returns True to shed."
    if (falls["node"] < node).any():
        return f"Branches below node {node} keep all their fruits."
    if len(falls):
        return f"Positions count from 1, and a branch keeps those up to {keep}."
    if (stays["node"] == node).all():
        return f"The rule holds for node {node} itself too."
    if (stays["position"] == keep + 1).all():
        return f"Positions count from 1, so position {keep + 1} is one too many."
    return (
        "It must be shed before it flowers. Fshed is given age, node and position, in that order."
    )


def shedding(answer: Any, given: Given) -> None:
    node = given["NODE"]
    keep = given["KEEP"]
    fruits = Cotton(functions={"Fshed": answer}).fruits
    doomed = (fruits["node"] >= node) & (fruits["position"] > keep)
    shed = fruits["stage"] == "shed"
    had_time = fruits["stage"] != "square"  # A square may simply not have fallen yet.
    stays = fruits[doomed & ~shed & had_time]
    falls = fruits[shed & ~doomed]

    for wrong, verb in ((stays, "stays"), (falls, "is shed")):
        if len(wrong):
            fruit = wrong.iloc[0]
            raise AssertionError(
                f"The fruit at node {fruit['node']}, position {fruit['position']} {verb}. "
                f"{_way_to_shedding(stays, falls, node, keep)}"
            )


def _allows_six_leaves(answer: Any) -> bool:
    """Whether the task has its older wording. Only grading sees the notebook, and can be sure."""
    if is_grading():
        notebooks = Path.cwd().glob("*.ipynb")
        return any(PEST_WORDING in notebook.read_bytes() for notebook in notebooks)
    if len(answer) > MOST_LEAVES:
        print("If your notebook asks for two leaves, more than two will earn nothing.")
        return True
    return False


def pest(answer: Any, given: Given) -> None:
    """The same call checks both wordings of the task."""
    are_pairs = isinstance(answer, list | tuple) and all(map(_is_pair, answer))
    require(are_pairs and answer, "Give a list of pairs, each of them (node, position).")
    if _allows_six_leaves(answer):
        _six_leaves(answer, given["DAY"])
    else:
        _two_leaves(answer, given["NODE"], given["DAY"])


def _six_leaves(answer: Any, day: int) -> None:
    require(len(answer) <= PEST_LEAVES, f"Give 1 to {PEST_LEAVES} pairs.")
    cuts = [(day, *leaf) for leaf in answer]
    losses = []
    for intact in Cotton(), cast(Cotton, load(PEST_PLANT)):
        eaten = intact.with_changes(defoliation=cuts)
        losses.append(1 - eaten.harvest / intact.harvest)
    require(
        max(losses) >= PEST_LOSS,
        f"That costs {losses[0]:.1%} of the yield, not {PEST_LOSS:.0%}. Which leaves feed the "
        "bolls that are filling just then?",
    )


def _two_leaves(answer: Any, node: int, day: int) -> None:
    require(len(answer) <= MOST_LEAVES, f"Give 1 to {MOST_LEAVES} pairs (node, position).")
    plant = Cotton()
    for bearer, position in answer:
        require(
            abs(number(bearer, "A node") - node) <= 1,
            f"The insect stays on nodes {node - 1} to {node + 1}. A leaf is (node, position).",
        )
        plant.cut(bearer, position, day)

    loss = Cotton().harvest - plant.harvest
    worst = _worst_loss(node, day)
    if len(set(plant.defoliation)) < MOST_LEAVES:
        hint = "The insect eats two different leaves, and you name only one."
    else:
        hint = "Which fruits are still young enough to be shed, and which leaves feed them?"
    cost = f"{loss:.1f} g, which is {loss / worst:.0%} of the worst" if loss > 0 else "nothing"
    require(loss >= NEAR_WORST * worst, f"That costs {cost}. {hint}")


@cache  # It takes seconds, and a student tries many answers.
def _worst_loss(node: int, day: int) -> float:
    """The most grams that two leaves at this node, or beside it, can cost."""
    intact = Cotton()
    nearby: list[Place] = []
    for cut in intact.spread_cuts(1, day):
        leaf = cut[1:]  # A cut is a day and then a place, which starts with the node.
        if abs(leaf[0] - node) <= 1:
            nearby.append(leaf)

    harvests = []
    for pair in combinations(nearby, MOST_LEAVES):
        eaten = Cotton(defoliation=[(day, *leaf) for leaf in pair])
        eaten.share_start(intact)
        harvests.append(eaten.harvest)
    return intact.harvest - min(harvests)


GIVEN = {"NODE": range(8, 15), "KEEP": (1, 2), "DAY": range(78, 92)}
CHECKS = [sensitive_period, shedding, pest]
