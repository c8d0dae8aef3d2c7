"""Figs 1 to 11. The scan lacks the pictures. Where it lacks the rules too, we go by the text."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from lnb.figures.branching.drawing import PAPER, draw_pattern
from lnb.figures.ledger import CHECK, FIT, PREDICTION, RECOVERED, Sheet
from lnb.lsystem.machine.topology import tree
from lnb.models.branching import Branching, morphology
from lnb.models.branching.census import shape_of
from lnb.models.branching.recurrence import last_branch
from lnb.models.playground import LSystem
from lnb.rendering.marks import line
from lnb.rendering.palette import BLUE, GREY, INK, ORANGE, RED


def _row(sheet: Sheet, systems: Sequence[str], height: float = 5) -> list[Branching]:
    models = [Branching(rules=rules) for rules in systems]
    panels = sheet.picture(10.5, height).subplots(1, len(models))
    for axes, model in zip(panels, models, strict=True):
        draw_pattern(axes, model.word, f"{model.rules}\n{model.symbols:,} symbols")
    return models


def _history(sheet: Sheet, words: Sequence[str], titles: Sequence[str], height: float) -> None:
    """All at one scale."""
    panels = sheet.picture(10.5, height).subplots(1, len(words), sharey=True)
    for axes, word, title in zip(panels, words, titles, strict=True):
        draw_pattern(axes, word, title)
        axes.set_adjustable("box")
        axes.set_anchor("S")
    widths = [max(axes.dataLim.width, panels[-1].dataLim.height / 7) for axes in panels]
    panels[0].get_gridspec().set_width_ratios(widths)
    for axes, width in zip(panels, widths, strict=True):
        middle = axes.dataLim.intervalx.mean()
        axes.set_xlim(middle - 0.55 * width, middle + 0.55 * width)


def words_of(rules: str, cycles: Sequence[int]) -> list[str]:
    model = Branching(rules=rules)
    return [str(model.derivation.stage(cycle).word) for cycle in cycles]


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
        plant.text(ends[name][0] + 0.15, ends[name][1], name, fontsize=14, va="center")
    for at in ((0, -0.3), (-1.7, 3.7), (0, 3.45)):
        plant.text(*at, "1", color=ORANGE, fontsize=14, ha="center", va="center", weight="bold")
    plant.set(aspect=1, xlim=(-2, 1), ylim=(-0.6, 4))
    lines = [
        "1  In a row, a is left of b.", "2  A branch starts from its bearer: b is left of c.",
        "3  Looking left skips a branch: b is left of e.",
        "4  At a tip is the environment: 1 is right of d.",
        "5  Looking right skips a branch: e is right of b.",
    ]  # fmt: skip
    text.text(0, 0.85, word, family="monospace", fontsize=20, color=RED)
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


@PAPER.entry("Dense rosettes: no branch grows past one symbol", "agrees", FIT)
def fig2(sheet: Sheet) -> None:
    models = _row(sheet, ["0.1.0.0.0.1[1].11.0", "0.0.0.1.0.1[1].11.0", "0.0.0.0.0.1[1].11.0"], 4.2)
    sheet.every(
        "Patterns whose longest branch is one symbol",
        (m.features["length"].max() == 1 for m in models),
    )
    sheet.equal("Highest branch order in the first", 1, len(models[0].features) - 1)


@PAPER.entry("Each stage is made of two earlier ones", "reconstructed", FIT)
def fig3(sheet: Sheet) -> None:
    rules, cycles = "0.0.0.0.0.1[1].11.0", range(4, 15, 2)
    s = list(map(shape_of, words_of(rules, range(26))))
    _history(sheet, words_of(rules, cycles), [f"cycle {n}" for n in cycles], 3)
    holds = (s[n] == f"{s[n - 2]}[{s[n - 3]}]" for n in range(3, 26))
    sheet.every("Cycles at which S(n) = S(n-2)[S(n-3)]", holds)


@PAPER.entry("A side branch on the last symbol makes a branch look bent", "reconstructed", FIT)
def fig4(sheet: Sheet) -> None:
    bent, straight = _row(sheet, ["0.11.0.1.0.1[1].0.0", "0.11.0.0.1.1[1].0.0"])
    left, right = bent.features["most_at_end"], straight.features["most_at_end"]
    sheet.equal("Most side branches at the tip of a first-order branch, left", 4, left[1])
    sheet.equal("Most at the tip of any side branch, right", 0, right[1:].max())


@PAPER.entry("The oldest first-order branch of 0.11.1.0.0.1[1].0.0", "agrees", CHECK)
def fig5(sheet: Sheet) -> None:
    cycles, rules = (9, 13, 17, 21, 25), Branching().rules
    words = words_of(rules, range(26))
    _history(sheet, [last_branch(words[n]) for n in cycles], [f"cycle {n}" for n in cycles], 4.6)
    same = (shape_of(words[n]).startswith(shape_of(words[n - 2]) + "[") for n in range(2, 26))
    sheet.every("Cycles at which the younger branches repeat cycle n-2", same)


@PAPER.entry("Two rosettes with regularly placed side branches", "agrees", PREDICTION)
def fig6(sheet: Sheet) -> None:
    a, b = _row(sheet, ["0.0.0.11.0.1[1].1.0", "0.11.0.0.0.1[1].0.0"])
    sheet.equal("a: symbols in a first-order branch", 2, a.features["length"][1])
    sheet.equal("b: highest branch order", 2, len(b.features) - 1)
    bearers = branch_places(str(b.word), 1)[-1]
    sheet.equal("b: the symbols of the oldest branch that bear one", [2, 6], bearers)


def _unlike_the_first(sheet: Sheet, models: Sequence[Branching]) -> None:
    first, *others = (shape_of(str(model.word)) for model in models)
    sheet.every("Changed rules that change the shape", (shape != first for shape in others))


@PAPER.entry("Elaborate rosettes, one rule apart", "agrees", PREDICTION)
def fig7(sheet: Sheet) -> None:
    models = _row(sheet, ["1.0.0.11.1.1[1].1.0", "0.0.0.11.1.1[1].1.0"])
    lengths = [model.features["length"][0] for model in models]
    sheet.every("Main axes of one symbol", (length == 1 for length in lengths), kind=CHECK)
    _unlike_the_first(sheet, models)


@PAPER.entry("The developmental history of 0.1[1].0.0.0.11.0.0", "agrees", PREDICTION)
def fig8(sheet: Sheet) -> None:
    cycles, model = range(9, 26, 2), Branching.preset("fig8")
    words = words_of(model.rules, cycles)
    lengths = [morphology.features(morphology.as_word(word))["length"][0] for word in words]
    _history(sheet, words, [str(n) for n in cycles], 5)
    sheet.every("Stages whose main axis is longer than the last", np.diff(lengths) > 0)


def _mutants(sheet: Sheet, rules: str, places: Sequence[int]) -> None:
    models = _row(sheet, [rules, *(Branching(rules=rules).neighbours[k] for k in places)])
    _unlike_the_first(sheet, models)
    sheet.assumed = "which systems the paper shows"


@PAPER.entry("One rule changed in Fig. 8's system", "reconstructed", FIT)
def fig9(sheet: Sheet) -> None:
    _mutants(sheet, "0.1[1].0.0.0.11.0.0", (0, 1, 4))


@PAPER.entry("One rule changed in a system that branches on 011", "reconstructed", FIT)
def fig10(sheet: Sheet) -> None:
    _mutants(sheet, "0.0.0.1[1].1.11.0.0", (0, 2, 4))


def _steady_end(rules: str) -> int:
    """How many characters at the base or the top are the same at cycles 19, 21, 23 and 25."""
    shapes = list(map(shape_of, words_of(rules, range(19, 26, 2))))
    ends = (zip(*(shape[::way] for shape in shapes), strict=False) for way in (1, -1))
    return max(len(list(takewhile(lambda marks: len(set(marks)) == 1, end))) for end in ends)


@PAPER.entry("Elongated patterns, of which one end keeps its form", "reconstructed", FIT)
def fig11(sheet: Sheet) -> None:
    elongated = morphology.shapes().query("form == 'elongated' and symbols > 150")["rules"]
    models = _row(sheet, sorted(elongated, key=_steady_end)[-4:], 5.4)
    sheet.every("Systems in which 101 gives 11", (m.rules.split(".")[5] == "11" for m in models))
    sheet.every(
        "Patterns with ten characters at one end that keep their shape",
        (_steady_end(m.rules) >= 10 for m in models),
    )
