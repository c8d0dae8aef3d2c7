"""Writing L-systems."""

from typing import Any

from lnb.course.base import Assignment, require
from lnb.models.appearance import FROM_THE_FRONT
from lnb.models.playground import LSystem

# Axioms, each with the distance of every I from the S.
_STEMS = {"SIIIII": [1, 2, 3, 4, 5], "SI[II]I": [1, 2, 3, 2], "IISI": [1], "III": []}


def _text(answer: Any) -> str:
    require(isinstance(answer, str) and answer.strip(), "Give the rules as a string.")
    return str(answer)


class Variant(Assignment):
    def _vary(self) -> dict[str, Any]:
        return self._picks(K=range(2, 8), M=(2, 3, 4), PACE=range(2, 7))

    def _task_1_squares(self, answer: Any) -> None:
        model = LSystem(_text(answer), time=0)
        for time in range(13):
            model.time = time
            found, wanted = model.word.count("F"), self.given["K"] * model.time**2
            require(
                found == wanted,
                f"Step {model.time} has {found} F, not {wanted}. How many must each step add?",
            )

    def _task_2_bush(self, answer: Any) -> None:
        model = LSystem(_text(answer), time=0)
        for time in range(5):
            model.time = time
            found, wanted = model.word.count("A"), self.given["M"] ** model.time
            require(found == wanted, f"Step {model.time} has {found} tips A, not {wanted}.")
        require(model.word.count("["), "The tips are in one row. Put side branches in [ ].")
        require(len(model.appearance.mesh().faces), "Nothing is drawn. Give each branch an F.")
        require(
            model.appearance.viewpoint != FROM_THE_FRONT,
            "The plant is flat. Roll with / between its branches.",
        )

    def _task_3_signal(self, answer: Any) -> None:
        require(
            "axiom" not in _text(answer).lower(), "Leave the axiom out: the check tries several."
        )
        pace = self.given["PACE"]
        for axiom, distances in _STEMS.items():
            model = LSystem(f"Axiom: {axiom}\n{answer}", time=0)
            for time in range(6 * pace):
                model.time = time
                wanted = axiom.count("S") + sum(far * pace <= model.time for far in distances)
                require(
                    model.word.count("S") == wanted,
                    f"From {axiom}, step {model.time} is {model.word}, and should have {wanted} S. "
                    "A module that has heard the signal can count the steps in a parameter.",
                )
