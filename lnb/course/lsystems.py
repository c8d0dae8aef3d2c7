"""Writing L-systems."""

from itertools import pairwise
from typing import Any

from lnb.course import diagnosis, require
from lnb.course.variants import Given
from lnb.models.appearance import FROM_THE_FRONT
from lnb.models.playground import LSystem

# Axioms, each with the distance of every I from the S, and what it tests beyond those before it.
STEMS = [
    ("SIIIII", [1, 2, 3, 4, 5], ""),
    ("SI[II]I", [1, 2, 3, 2], "The signal must enter a branch, and also go on past it."),
    ("IISI", [1], "The signal must not run downwards."),
    ("III", [], "With no S, there is no signal."),
]


def _text(answer: Any) -> str:
    require(isinstance(answer, str), "Give the rules themselves, as one text in quotes.")
    require(answer.strip(), "The text of the rules is still empty.")
    return str(answer)


def _way_to_squares(model: LSystem, k: int) -> str:
    steps = range(5)
    counts = [model.at(step).word.count("F") for step in steps]
    slips = {
        "Your plant is one step ahead. The axiom is step 0.": [k * (n + 1) ** 2 for n in steps],
        "Your plant is one step behind.": [k * max(0, n - 1) ** 2 for n in steps],
        f"You have n². Write {k} F wherever you now have one.": [n**2 for n in steps],
    }
    if counts[0]:
        otherwise = "The axiom is step 0, so it has no F."
    else:
        added = ", ".join(str(later - earlier) for earlier, later in pairwise(counts))
        wanted = ", ".join(str(k * (2 * n + 1)) for n in range(4))
        otherwise = f"Your steps add {added} F. They must add {wanted}, and so on."
    return diagnosis(counts, slips, otherwise)


def squares(answer: Any, given: Given) -> None:
    model = LSystem(_text(answer), time=0)
    for step in range(13):
        model.time = step
        found = model.word.count("F")
        wanted = given["K"] * step**2
        if found != wanted:
            hint = _way_to_squares(model, given["K"]) if step < 5 else "The pattern must go on."
            raise AssertionError(f"Step {step} has {found} F, not {wanted}. {hint}")


def _way_to_depth(model: LSystem) -> str:
    word = model.word
    if not any(word.count(turn) for turn in "+-&^"):
        return "No branch leaves the line of the stem. Turn each with + or &."
    if word.count("/") or word.count("\\"):
        return "A roll must come before the turn of a branch, and not be a multiple of 180°."
    return "Roll with / between its branches."


def bush(answer: Any, given: Given) -> None:
    model = LSystem(_text(answer), time=0)
    for step in range(5):
        model.time = step
        found = model.word.count("A")
        wanted = given["M"] ** step
        hint = f"Each A must become {given['M']} of them." if step else "Start from one A."
        require(found == wanted, f"Step {step} has {found} tips A, not {wanted}. {hint}")

    require(model.word.count("["), "The tips are in one row. Put side branches in [ ].")
    require(len(model.appearance.mesh().faces), "Nothing is drawn. Give each branch an F.")
    is_flat = model.appearance.viewpoint == FROM_THE_FRONT
    require(not is_flat, f"The plant is flat. {_way_to_depth(model)}")


def _way_to_the_pace(model: LSystem, pace: int) -> str:
    reached = (step for step in range(6 * pace) if model.at(step).word.count("S") > 1)
    first = next(reached, None)
    if first is None:
        return "No I ever becomes an S. The S must stay, and a module that has waited become one."
    if first == 1:
        return "A module that has heard the signal can count the steps in a parameter."
    if first != pace:
        return f"The first I is an S at step {first}, not {pace}. Hearing the signal takes a step."
    return "The first I is on time. Each later one must start its wait when the last becomes an S."


def signal(answer: Any, given: Given) -> None:
    rules = _text(answer)
    require("axiom" not in rules.lower(), "Leave the axiom out: the check tries several.")
    pace = given["PACE"]
    for axiom, distances, hint in STEMS:
        model = LSystem(f"Axiom: {axiom}\n{answer}", time=0)
        for step in range(6 * pace):
            model.time = step
            reached = sum(distance * pace <= step for distance in distances)
            wanted = axiom.count("S") + reached
            if model.word.count("S") != wanted:
                raise AssertionError(
                    f"From {axiom}, step {step} is {model.word}, and should have {wanted} S. "
                    f"{hint or _way_to_the_pace(model, pace)}"
                )


GIVEN = {"K": range(2, 8), "M": (2, 3, 4), "PACE": range(2, 7)}
CHECKS = [squares, bush, signal]
