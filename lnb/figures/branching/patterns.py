"""Figs 1 to 11. The scan lacks the pictures. Where it lacks the rules too, we go by the text."""

from collections.abc import Sequence
from functools import cache
from itertools import takewhile

import numpy as np

from lnb.figures.branching.drawing import PAPER, draw_pattern
from lnb.figures.ledger import CHECK, FIT, PREDICTION, RECOVERED, Sheet
from lnb.figures.runs import Runs
from lnb.lsystem.machine.topology import tree
from lnb.models.branching import Branching, morphology
from lnb.models.branching.census import shape_of
from lnb.models.branching.recurrence import last_branch
from lnb.models.playground import LSystem
from lnb.rendering.marks import line
from lnb.rendering.palette import BLUE, GREY, INK, ORANGE, RED
from lnb.rendering.style import points

SETTINGS = "rules", "time", "spread", "spiral"
FIG8 = "0.1[1].0.0.0.11.0.0"


def _labelled(systems: Sequence[str]) -> dict[str, Branching]:
    labels = "abcd" if len(systems) > 1 else ["system"]
    return {label: Branching(rules=rules) for label, rules in zip(labels, systems, strict=False)}


def _systems(*systems: str) -> Runs:
    return Runs(lambda: _labelled(systems), SETTINGS)


def _row(sheet: Sheet, models: Sequence[Branching], height: float = 5) -> None:
    panels = sheet.picture(10.5, height).subplots(1, len(models))
    for axes, model in zip(panels, models, strict=True):
        title = f"{model.rules}\n{model.symbols:,} symbols"
        draw_pattern(sheet, axes, model, str(model.word), title)


def _stages(sheet: Sheet, step: int) -> list[Branching]:
    """The figure's system over its last 16 cycles."""
    (model,) = sheet.runs
    return [model.at(cycle) for cycle in range(model.time - 16, model.time + 1, step) if cycle >= 0]


def _history(
    sheet: Sheet, stages: Sequence[Branching], words: Sequence[str], title: str, height: float
) -> None:
    """All at one scale. The title has a place for the cycle."""
    panels = sheet.picture(10.5, height).subplots(1, len(words), sharey=True, squeeze=False)[0]
    for axes, stage, word in zip(panels, stages, words, strict=True):
        draw_pattern(sheet, axes, stage, word, title.format(stage.time))
        axes.set_adjustable("box")
        axes.set_anchor("S")
    widths = [max(axes.dataLim.width, panels[-1].dataLim.height / 7) for axes in panels]
    panels[0].get_gridspec().set_width_ratios(widths)
    for axes, width in zip(panels, widths, strict=True):
        middle = axes.dataLim.intervalx.mean()
        axes.set_xlim(middle - 0.55 * width, middle + 0.55 * width)


def _shapes(model: Branching) -> list[str]:
    """At each cycle up to the model's own."""
    return [shape_of(str(model.at(cycle).word)) for cycle in range(model.time + 1)]


def _by_order(model: Branching, feature: str, order: int) -> int | None:
    value = model.features[feature].get(order)
    return None if value is None else int(value)


def branch_places(word: str, order: int) -> list[list[int]]:
    """For each branch of this order, the symbols (from 1) on which side branches stand."""
    plant = tree(morphology.as_word(word), "0", "1")
    bearers = plant.parents[plant.starts_branch & (plant.orders == order + 1)]
    starts = np.flatnonzero(plant.starts_branch & (plant.orders == order))
    members = (np.flatnonzero(plant.branches == start) for start in starts)
    return [
        (np.searchsorted(own, np.sort(bearers[np.isin(bearers, own)])) + 1).tolist()
        for own in members
    ]


@PAPER.entry("Who is a symbol's neighbour?", "schematic", RECOVERED)
def fig1(sheet: Sheet) -> None:
    word = "ab[cd]e"
    cases = [("a<b", "b"), ("b<c", "c"), ("b<e", "e"), ("d>1", "d"), ("b>e", "b")]
    plant, text = sheet.picture(8, 3.8).subplots(1, 2, width_ratios=[1, 1.5])
    ends = {"a": (0, 1), "b": (0, 2), "c": (-0.7, 2.7), "d": (-1.4, 3.4), "e": (0, 3)}
    for name, start in zip("abcde", [(0, 0), *(ends[k] for k in "abcb")], strict=True):
        color = BLUE if name in "cd" else INK
        line(plant, start, ends[name], color=color, marker="o", markevery=[1])
        plant.text(ends[name][0] + 0.15, ends[name][1], name, fontsize=points(14), va="center")
    for at in ((0, -0.3), (-1.7, 3.7), (0, 3.45)):
        plant.text(
            *at, "1", color=ORANGE, fontsize=points(14), ha="center", va="center", weight="bold"
        )
    plant.set(aspect=1, xlim=(-2, 1), ylim=(-0.6, 4))
    lines = [
        "1  In a row, a is left of b.", "2  A branch starts from its bearer: b is left of c.",
        "3  Looking left skips a branch: b is left of e.",
        "4  At a tip is the environment: 1 is right of d.",
        "5  Looking right skips a branch: e is right of b.",
    ]  # fmt: skip
    text.text(0, 0.85, word, family="monospace", fontsize=points(20), color=RED)
    text.text(0, 0.7, "\n".join(lines), va="top", linespacing=2)
    text.text(0, 0, "The environment is also left of the base.", color=GREY)
    for axes in (plant, text):
        axes.set_axis_off()
    outcomes = [
        str(LSystem(f"environment: 1\nAxiom: {word}\n{context} --> X", time=1).word)
        == word.replace(own, "X")
        for context, own in cases
    ]
    sheet.every("Context rules that the engine follows", outcomes)


@PAPER.entry(
    "Dense rosettes: no branch grows past one symbol",
    "agrees",
    FIT,
    _systems("0.1.0.0.0.1[1].11.0", "0.0.0.1.0.1[1].11.0", "0.0.0.0.0.1[1].11.0"),
)
def fig2(sheet: Sheet) -> None:
    models = list(sheet.runs)
    _row(sheet, models, 4.2)
    are_short = (model.features["length"].max() == 1 for model in models)
    sheet.every("Patterns whose longest branch is one symbol", are_short)
    sheet.equal("Highest branch order in the first", 1, len(models[0].features) - 1)


@PAPER.entry(
    "Each stage is made of two earlier ones",
    "reconstructed",
    FIT,
    _systems("0.0.0.0.0.1[1].11.0")._replace(settings=("rules", "spread", "spiral")),
)
def fig3(sheet: Sheet) -> None:
    """It draws six early cycles, and tests all of them up to the model's time."""
    (model,) = sheet.runs
    stages = [model.at(cycle) for cycle in range(4, 15, 2)]
    _history(sheet, stages, [str(stage.word) for stage in stages], "cycle {}", 3)
    s = _shapes(model)
    holds = (s[n] == f"{s[n - 2]}[{s[n - 3]}]" for n in range(3, len(s)))
    sheet.every("Cycles at which S(n) = S(n-2)[S(n-3)]", holds)


@PAPER.entry(
    "A side branch on the last symbol makes a branch look bent",
    "reconstructed",
    FIT,
    _systems("0.11.0.1.0.1[1].0.0", "0.11.0.0.1.1[1].0.0"),
)
def fig4(sheet: Sheet) -> None:
    bent, straight = sheet.runs
    _row(sheet, [bent, straight])
    left = _by_order(bent, "most_at_end", 1)
    sheet.equal("Most side branches at the tip of a first-order branch, left", 4, left)
    right = max(straight.features["most_at_end"][1:], default=None)
    sheet.equal("Most at the tip of any side branch, right", 0, right)


@PAPER.entry(
    "The oldest first-order branch of 0.11.1.0.0.1[1].0.0",
    "agrees",
    CHECK,
    _systems("0.11.1.0.0.1[1].0.0"),
)
def fig5(sheet: Sheet) -> None:
    stages = _stages(sheet, 4)
    branches = [last_branch(str(stage.word)) for stage in stages]
    sheet.runs.require(any(branches), "a system whose word ends in a branch, as a rosette's does")
    _history(sheet, stages, branches, "cycle {}", 4.6)
    s = _shapes(stages[-1])
    same = (s[n].startswith(s[n - 2] + "[") for n in range(2, len(s)))
    sheet.every("Cycles at which the younger branches repeat cycle n-2", same)


@PAPER.entry(
    "Two rosettes with regularly placed side branches",
    "agrees",
    PREDICTION,
    _systems("0.0.0.11.0.1[1].1.0", "0.11.0.0.0.1[1].0.0"),
)
def fig6(sheet: Sheet) -> None:
    a, b = sheet.runs
    _row(sheet, [a, b])
    sheet.equal("a: symbols in a first-order branch", 2, _by_order(a, "length", 1))
    sheet.equal("b: highest branch order", 2, len(b.features) - 1)
    bearers = branch_places(str(b.word), 1) or [[]]
    sheet.equal("b: the symbols of the oldest branch that bear one", [2, 6], bearers[-1])


def _unlike_the_first(sheet: Sheet, models: Sequence[Branching]) -> None:
    first, *others = (shape_of(str(model.word)) for model in models)
    sheet.every("Changed rules that change the shape", (shape != first for shape in others))


@PAPER.entry(
    "Elaborate rosettes, one rule apart",
    "agrees",
    PREDICTION,
    _systems("1.0.0.11.1.1[1].1.0", "0.0.0.11.1.1[1].1.0"),
)
def fig7(sheet: Sheet) -> None:
    models = list(sheet.runs)
    _row(sheet, models)
    lengths = [_by_order(model, "length", 0) for model in models]
    sheet.every("Main axes of one symbol", (length == 1 for length in lengths), kind=CHECK)
    _unlike_the_first(sheet, models)


@PAPER.entry(f"The developmental history of {FIG8}", "agrees", PREDICTION, _systems(FIG8))
def fig8(sheet: Sheet) -> None:
    stages = _stages(sheet, 2)
    _history(sheet, stages, [str(stage.word) for stage in stages], "{}", 5)
    lengths = [stage.features["length"][0] for stage in stages]
    sheet.every("Stages whose main axis is longer than the last", np.diff(lengths) > 0)


def _mutants(sheet: Sheet, places: Sequence[int]) -> None:
    (model,) = sheet.runs
    mutants = [
        sheet.runs.also(f"mutant {number}", model, rules=model.neighbours[place])
        for number, place in enumerate(places, start=1)
    ]
    _row(sheet, [model, *mutants])
    _unlike_the_first(sheet, [model, *mutants])
    sheet.assumed = "which systems the paper shows"


@PAPER.entry("One rule changed in Fig. 8's system", "reconstructed", FIT, _systems(FIG8))
def fig9(sheet: Sheet) -> None:
    _mutants(sheet, (0, 1, 4))


@PAPER.entry(
    "One rule changed in a system that branches on 011",
    "reconstructed",
    FIT,
    _systems("0.0.0.1[1].1.11.0.0"),
)
def fig10(sheet: Sheet) -> None:
    _mutants(sheet, (0, 2, 4))


def _steady_end(model: Branching) -> int:
    """How many characters at the base or the top are the same, now and 2, 4 and 6 cycles ago."""
    cycles = [max(0, model.time - ago) for ago in (6, 4, 2, 0)]
    shapes = [shape_of(str(model.at(cycle).word)) for cycle in cycles]
    ends = (zip(*(shape[::way] for shape in shapes), strict=False) for way in (1, -1))
    return max(len(list(takewhile(lambda marks: len(set(marks)) == 1, end))) for end in ends)


@cache
def _steadiest() -> list[str]:
    elongated = morphology.shapes().query("form == 'elongated' and symbols > 150")["rules"]
    return sorted(elongated, key=lambda rules: _steady_end(Branching(rules=rules)))[-4:]


@PAPER.entry(
    "Elongated patterns, of which one end keeps its form",
    "reconstructed",
    FIT,
    Runs(lambda: _labelled(_steadiest()), SETTINGS),
)
def fig11(sheet: Sheet) -> None:
    models = list(sheet.runs)
    _row(sheet, models, 5.4)
    lengthen = (model.rules.split(".")[5] == "11" for model in models)
    sheet.every("Systems in which 101 gives 11", lengthen)
    are_steady = (_steady_end(model) >= 10 for model in models)
    sheet.every("Patterns with ten characters at one end that keep their shape", are_steady)
