"""Searching the space of two-symbol systems."""

from itertools import zip_longest
from typing import Any

from lnb.course import diagnosis, number, require, result_of
from lnb.course.variants import Given, Pick
from lnb.models.branching import Branching

CYCLES = 16
FEWEST_SYMBOLS = 20
ALWAYS_DOUBLING = 2**25  # The symbols of a system that doubles at every cycle.
# Words, each with its highest order of branching.
ORDERS = {"1": 0, "1[1][0]": 1, "0[1[0]][1]": 2, "1[0][1[1][0[1]]]0[1]": 3}


def mystery(pick: Pick) -> Any:
    census = Branching.census(CYCLES).query("form == 'elongated' and symbols > 30")
    words = sorted(set(census["word"]))
    return pick(words)


def highest_order(answer: Any, given: Given) -> None:
    found = [number(result_of(answer, word), "The order") for word in ORDERS]
    slips = {
        "The main axis has order 0, not 1.": [order + 1 for order in ORDERS.values()],
        "That counts all branches. Each ] goes down an order again.": [
            word.count("[") for word in ORDERS
        ],
        "At the end of a word every bracket is closed. Keep the highest count on the way.": 0,
    }
    hint = diagnosis(found, slips, "Count the brackets that are open at once.")
    for (word, wanted), order in zip(ORDERS.items(), found, strict=True):
        require(order == wanted, f"For {word} you give {order:g}, not {wanted}. {hint}")


def _system(rules: Any, **values: Any) -> Branching:
    require(
        not hasattr(rules, "iloc"),
        "That is part of a table. Give the text of one cell, as with table['rules'].iloc[0].",
    )
    require(not isinstance(rules, Branching), "Give the system's .rules, and not the system.")
    return Branching(rules=rules, **values)


def whose_word(answer: Any, given: Given) -> None:
    hidden = given["mystery"]
    require(str(answer) != hidden, "That is the word itself. Give the rules that make it.")
    found = str(_system(answer, time=CYCLES).word)
    if found != hidden:
        pairs = enumerate(zip_longest(found, hidden), start=1)
        first_difference = next(place for place, (one, other) in pairs if one != other)
        raise AssertionError(
            f"At cycle {CYCLES} that gives a word of {len(found)} characters, and the mystery has "
            f"{len(hidden)}. They first differ at character {first_difference}. "
            f"Compare whole words, in census({CYCLES})."
        )


def mutation(answer: Any, given: Given) -> None:
    is_pair = isinstance(answer, list | tuple) and len(answer) == 2
    require(is_pair, "Give a pair of systems' rules.")
    first, second = map(_system, answer)

    pairs = zip(first.rules.split("."), second.rules.split("."), strict=True)
    differences = sum(one != other for one, other in pairs)
    require(differences, "That is the same system twice.")
    require(
        second.rules in first.neighbours,
        f"They differ in {differences} rules, and may differ in only one: see .neighbours.",
    )

    small, large = sorted([first.symbols, second.symbols])
    require(
        small >= FEWEST_SYMBOLS,
        f"Both must have {FEWEST_SYMBOLS} symbols or more, and one has only {small}.",
    )
    require(large < ALWAYS_DOUBLING, "One of them doubles at every cycle, which is too easy.")
    require(
        large >= given["FACTOR"] * small,
        f"They have {small} and {large} symbols. The larger needs {given['FACTOR']} times as many "
        "as the smaller.",
    )


GIVEN = {"mystery": mystery, "FACTOR": range(3, 9)}
CHECKS = [highest_order, whose_word, mutation]
