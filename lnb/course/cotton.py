"""Experiments on cotton."""

from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any, cast

from lnb.course.base import Assignment, NotYet, number, require
from lnb.io.saving import load
from lnb.models.cotton import Cotton
from lnb.models.cotton.tables import Place
from lnb.released import PEST_LEAVES, PEST_LOSS, PEST_PLANT, PEST_WORDING
from lnb.starting import is_grading

MOST_LEAVES, NEAR_WORST = 2, 0.9


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        return self._picks(NODE=range(8, 15), KEEP=(1, 2), DAY=range(78, 92))

    def _task_1_window(self, answer: Any) -> None:
        require(
            isinstance(answer, list | tuple) and len(answer) == 2, "Give two days: early, late."
        )
        early, late = (number(day, "A day") for day in answer)
        require(0 < late - early <= 10, "The late day must follow the early one within ten days.")
        node, counts = self.given["NODE"], []
        for day in answer:
            plant = Cotton()
            plant.cut(node, day=day)
            counts.append(plant.branch(node)["nodes"])
        intact = Cotton().branch(node)["nodes"]
        require(counts[0] < intact, f"A cut on day {early:g} costs no node. Go earlier.")
        require(counts[1] >= intact, f"A cut on day {late:g} still costs a node. Go later.")

    def _task_2_shedding(self, answer: Any) -> None:
        node, keep = self.given["NODE"], self.given["KEEP"]
        fruits = Cotton(functions={"Fshed": answer}).fruits
        doomed = (fruits["node"] >= node) & (fruits["position"] > keep)
        shed = fruits["stage"] == "shed"
        # A square may simply not have fallen yet.
        kept = ~shed & (fruits["stage"] != "square")
        for wrong, verb in ((doomed & kept, "stays"), (shed & ~doomed, "is shed")):
            if wrong.any():
                fruit = fruits[wrong].iloc[0]
                raise NotYet(
                    f"The fruit at node {fruit['node']}, position {fruit['position']} {verb}. "
                    "Fshed is given the age, the main-stem node and the position, in that order."
                )

    def _task_3_pest(self, answer: Any) -> None:
        """The same call checks both wordings of the task. Only grading sees the notebook."""
        pairs = isinstance(answer, list | tuple) and all(
            isinstance(leaf, list | tuple) and len(leaf) == 2 for leaf in answer
        )
        require(pairs and answer, "Give a list of pairs (node, position).")
        if is_grading():
            notebooks = Path.cwd().glob("*.ipynb")
            allows_six = any(PEST_WORDING in notebook.read_bytes() for notebook in notebooks)
        elif allows_six := len(answer) > MOST_LEAVES:
            print("If your notebook asks for two leaves, more than two will earn nothing.")
        if allows_six:
            self._six_leaves(answer)
        else:
            self._two_leaves(answer)

    def _six_leaves(self, answer: Any) -> None:
        require(len(answer) <= PEST_LEAVES, f"Give 1 to {PEST_LEAVES} pairs.")
        cuts, losses = [(self.given["DAY"], *leaf) for leaf in answer], []
        for intact in Cotton(), cast(Cotton, load(PEST_PLANT)):
            losses.append(1 - intact.with_changes(defoliation=cuts).harvest / intact.harvest)
        require(
            max(losses) >= PEST_LOSS,
            f"That costs {losses[0]:.1%} of the yield, not {PEST_LOSS:.0%}. Which leaves feed the "
            "bolls that are filling just then?",
        )

    def _two_leaves(self, answer: Any) -> None:
        require(len(answer) <= MOST_LEAVES, f"Give 1 to {MOST_LEAVES} pairs (node, position).")
        node, day = self.given["NODE"], self.given["DAY"]
        plant = Cotton()
        for bearer, position in answer:
            plant.cut(bearer, position, day)
        require(
            all(abs(cut[1] - node) <= 1 for cut in plant.defoliation),
            f"The insect stays on nodes {node - 1} to {node + 1}.",
        )
        loss, worst = Cotton().harvest - plant.harvest, _worst_loss(node, day)
        require(
            loss >= NEAR_WORST * worst,
            f"That costs {loss:.1f} g, which is {loss / worst:.0%} of the worst. "
            "Which fruits are still young enough to be shed, and which leaves feed them?",
        )


@cache  # It takes seconds, and a student tries many answers.
def _worst_loss(node: int, day: int) -> float:
    """The most grams that two leaves at this node, or beside it, can cost."""
    intact = Cotton()
    nearby: list[Place] = [cut[1:] for cut in intact.spread_cuts(1, day) if abs(cut[1] - node) <= 1]
    harvests = []
    for pair in combinations(nearby, MOST_LEAVES):
        eaten = Cotton(defoliation=[(day, *leaf) for leaf in pair])
        eaten.share_start(intact)
        harvests.append(eaten.harvest)
    return intact.harvest - min(harvests)
