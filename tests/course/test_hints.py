"""Likely wrong answers to each task, and the hint that each must get."""

import math
from functools import cache

import numpy as np
import pytest

import lnb
from lnb.course import ASSIGNMENTS

# The guest's numbers are WIDTH 34, RADIUS 10; K 7, M 3, PACE 5; BRANCHES 175; FACTOR 3;
# NODE 14, KEEP 1; HOUR 525; PERCENT 40 and GAP 7.
SLOW = {"erase": True, "time": 3000}
WAIT = "\nW(age) : age < 4 --> W(age + 1)\nW(age) --> S"
SENSE = "sense: neighbour\n"
SYSTEM = "0.11.1.0.0.1[1].0.0"


def turns(columns, width):
    return (np.diff(columns) * 360 / width + 180) % 360 - 180


def depth(word):
    return max(word[:end].count("[") - word[:end].count("]") for end in range(len(word) + 1))


def leaves(plant, sky=(0, 90)):
    return lnb.light(plant, sky).query("name == 'L'")


def ratio(table):
    return table["intercepted"].sum() / table["area"].sum()


MISTAKES = {
    ("phyllotaxis", 1): [
        (10, "and not the radius"),
        (0.0004, "a higher threshold"),
        (50, "a lower threshold"),
    ],
    ("phyllotaxis", 2): [
        (lambda c, w: np.radians(turns(c, w).mean()), "in radians"),
        (lambda c, w: np.diff(c).mean(), "in cells"),
        (lambda c, w: turns(c, w).mean() / 360, "share of the whole circle"),
        (lambda c, w: np.diff(c).mean() * 360 / w, "short way round"),
        (lambda c, w: abs(turns(c, w)).mean(), "the sign"),
        (lambda c, w: turns(c, w).sum() / len(c), "number of turns"),
        (lambda c, w: turns(c, w)[0], "first turn alone"),
        (turns, "one number; got an array"),
        (lambda c, w: None, "`return`"),
    ],
    ("phyllotaxis", 3): [
        ({"leaf_level": 50}, "Turn on erase"),
        (SLOW | {"leaf_level": 50}, "Lower the leaf level"),
        (SLOW | {"leaf_level": 2}, "Raise the leaf level"),
        (SLOW | {"leaf_level": 12}, "Loop over nearby"),
        ({"erase": True, "time": 100, "leaf_level": 12}, "more time"),
        ({"threshold": 6}, "below the threshold"),
        ({"start": "matched"}, "arise by itself"),
        ({"leaflevel": 3}, "Did you mean 'leaf_level'"),
    ],
    ("lsystems", 1): [
        ("Axiom: A\nA --> FBBA\nB --> FB", "Write 7 F"),
        ("Axiom: A\nA --> FFFFFFFA", "add 7, 7, 7, 7 F. They must add 7, 21"),
        ("Axiom: F\nF --> FF", "step 0, so it has no F"),
        ("Axiom: FFFFFFFBBA\nA --> FFFFFFFBBA\nB --> FFFFFFFB", "one step ahead"),
    ],
    ("lsystems", 2): [
        ("Axiom: A\nA --> F[+A][-A]", "must become 3"),
        ("Axiom: A\nA --> F[+A][-A]A", "Roll with /"),
        ("Axiom: A\nA --> F[A]/[A]/[A]", "Turn each"),
        ("Axiom: A\nA --> F[+A]/(180)[+A]A", "multiple of 180"),
    ],
    ("lsystems", 3): [
        ("S < I --> S", "count the steps"),
        ("S < I --> W(0)" + WAIT, "at step 6, not 5"),
        ("S < I --> W(1)\nI > S --> W(1)" + WAIT, "downwards"),
        ("S < I --> W(1)" + WAIT.replace("4", "PACE"), "Write your number, 5,"),
        ("S < I --> W(1)", "No I ever"),
    ],
    ("aster", 1): [
        (lambda branches, pace: len(branches), "counts plastochrons"),
        (lambda branches, pace: len(branches) * pace, "more iterations"),
        (lambda branches, pace: len(branches) / 0.5, "Use main_k"),
    ],
    ("aster", 2): [
        (lambda plant: plant.branches["stage"].idxmax(), "row's position"),
        (lambda plant: plant.branches["stage"].max(), "the stage itself"),
        (lambda plant: plant.branches["branch"].max(), "topmost"),
    ],
    ("aster", 3): [
        ({"boost": 1}, "a higher boost"),
        ({"shrink": 0.5}, "a higher shrink"),
        ({"switch": 20}, "Choose from: boost, shrink"),
    ],
    ("branching", 1): [
        (lambda word: word.count("["), "counts all branches"),
        (lambda word: word.count("[") - word.count("]"), "Keep the highest"),
        (lambda word: depth(word) + 1, "order 0, not 1"),
    ],
    ("branching", 2): [
        (SYSTEM, "first differ at character 2"),
        (lnb.Branching(), r"\.rules"),
        ("0.11.1", "eight successors"),
    ],
    ("branching", 3): [
        ((SYSTEM, SYSTEM), "same system twice"),
        ((SYSTEM, "11.1.1.1.1.1[1].1.0"), "differ in 5 rules"),
        ((SYSTEM, "0.11.0.0.0.1[1].0.0"), "needs 3 times"),
    ],
    ("cotton", 1): [
        ((70, 60), "early day first"),
        ((40, 90), "50 apart"),
        ((5, 10), "appears on day 46"),
        ((110, 115), "Go earlier"),
        ((55, 60), "Go later"),
    ],
    ("cotton", 2): [
        (lambda age, node, place: node > 14 and place > 1, "node 14 itself"),
        (lambda age, node, place: node >= 14 and place >= 1, "keeps those up to 1"),
        (lambda age, node, place: place > 1, "below node 14 keep all"),
        (lambda age, node, place: node < 14 or place == 1, "True to shed"),
        (lambda node, place, age: node >= 14 and place > 1, "in that order"),
    ],
    ("cotton", 3): [
        ((14, 0), "list of pairs"),
        ([(14, 0), (14, 0)], "two different leaves"),
        ([(0, 14), (1, 14)], r"A leaf is \(node, position\)"),
        ([(14, 0), (15, 0)], "which leaves feed them"),
    ],
    ("arabidopsis", 1): [
        (lambda t, a, k, half: a / (1 + math.exp(k * (t - half))), "falls"),
        (lambda t, a, k, half: 1 / (1 + math.exp(k * (half - t))), "must end at A"),
        (lambda t, a, k, half: a / 1 + math.exp(k * (half - t)), "brackets"),
        (lambda t, a, k, half: a / (1 + 2.718 ** (k * (half - t))), "math.exp"),
    ],
    ("arabidopsis", 2): [
        ({"A": 10, "k": 0.05}, "lacks t_m"),
        ({"A": 10, "k": 0.05, "tm": 200}, "Did you mean 't_m'"),
        ({"A": 15, "k": 0.03, "t_m": 12}, "t_m is too low"),
        ({"A": 150, "k": 0.03, "t_m": 300}, "A is too high"),
        ({"A": 15, "k": -0.03, "t_m": 300}, "k is too low"),
    ],
    ("arabidopsis", 3): [
        ({"plastochron": 20}, "more or slower"),
        ({"plastochron": 60}, "fewer or faster"),
        ({"time": 400}, "Choose from: leaf_number, plastochron"),
    ],
    ("light", 1): [
        (lambda plant: ratio(leaves(plant, "overcast")), "under the overcast sky"),
        (lambda plant: ratio(lnb.light(plant, (0, 90))), "counts every organ"),
        (lambda plant: 100 * ratio(leaves(plant)), "percentage"),
        (lambda plant: leaves(plant).eval("intercepted / area").mean(), "small leaf"),
    ],
    ("light", 2): [(3, "is in mm"), (100, "closer"), (10, "further apart")],
    ("light", 3): [
        (SENSE + "?E(d) : d < 7 --> F ?E(0)", "No tip grows"),
        (SENSE + "?E(d) : d > 7 --> F", "tips have gone"),
        (SENSE + "?E(d) : d > 7 --> ?E(0) F", "F before"),
        (SENSE + "?E(d) --> F ?E(0)", "needs a condition"),
        (SENSE + "?E(d) : d > GAP --> F ?E(0)", "Write your number, 7,"),
    ],
}


@cache
def guest(name):
    return lnb.assignment(name, "guest")


@pytest.mark.parametrize("name", ASSIGNMENTS)
@pytest.mark.parametrize("task", [1, 2, 3])
def test_each_likely_mistake_gets_its_own_hint(name, task):
    for answer, hint in MISTAKES[name, task]:
        with pytest.raises(AssertionError, match=hint):
            guest(name).check(task, answer)


def test_the_hints_on_the_sparser_plant_point_the_right_way():
    def count(**values):
        return sum(lnb.Aster(**values).branch_counts)

    assert count(boost=1.2) < count(boost=1.5) < count(boost=1.8)
    assert count(shrink=0.95) < count(shrink=0.85) < count(shrink=0.7)


def test_what_the_explorer_of_the_spiral_shows_is_what_the_check_accepts(capsys):
    trial = lnb.Phyllotaxis(width=34, leaf_level=12, **SLOW)
    explorer = lnb.explore(trial, controls=["leaf_level", "growth_interval"], view="map")
    assert trial.advice.cure.startswith("Match the start")
    assert explorer.cure.layout.display == "none"
    explorer.close()

    settings = ({"leaf_level": a, "growth_interval": b} for b in (35, 40, 30) for a in range(6, 40))
    found = next(s for s in settings if trial.with_changes(**s).pattern.contacts == (3, 5))
    with pytest.raises(AssertionError, match="The explorer also has"):
        guest("phyllotaxis").check(3, found)
    guest("phyllotaxis").check(3, found | SLOW)
    assert "is right" in capsys.readouterr().out
