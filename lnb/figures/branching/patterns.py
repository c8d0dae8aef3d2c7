"""Figs 1 to 11. The scan lacks the pictures. Where it lacks the rules too, we go by the text."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes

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


def _systems(*systems: str, settings: Sequence[str] = SETTINGS) -> Runs:
    return Runs(lambda: _labelled(systems), settings)


def _row(sheet: Sheet, models: Sequence[Branching], height: float = 5) -> None:
    panels = sheet.picture(10.5, height).subplots(1, len(models))
    for axes, model in zip(panels, models, strict=True):
        title = f"{model.rules}\n{model.symbols:,} symbols"
        draw_pattern(sheet, axes, model, str(model.word), title)


def _stages(sheet: Sheet, step: int) -> list[Branching]:
    """The figure's system over its last 16 cycles."""
    (model,) = sheet.runs
    cycles = range(model.time - 16, model.time + 1, step)
    return [model.at(cycle) for cycle in cycles if cycle >= 0]


def _history(
    sheet: Sheet, stages: Sequence[Branching], words: Sequence[str], title: str, height: float
) -> None:
    """Draw the words side by side, at one scale. The title has a {} for the cycle."""
    (panels,) = sheet.picture(10.5, height).subplots(1, len(words), sharey=True, squeeze=False)
    for axes, stage, word in zip(panels, stages, words, strict=True):
        draw_pattern(sheet, axes, stage, word, title.format(stage.time))
        axes.set_adjustable("box")
        axes.set_anchor("S")

    least_width = panels[-1].dataLim.height / 7
    widths = [max(axes.dataLim.width, least_width) for axes in panels]
    panels[0].get_gridspec().set_width_ratios(widths)
    for axes, width in zip(panels, widths, strict=True):
        middle = axes.dataLim.intervalx.mean()
        axes.set_xlim(middle - 0.55 * width, middle + 0.55 * width)


def _words(models: Sequence[Branching]) -> list[str]:
    return [str(model.word) for model in models]


def _shape(model: Branching) -> str:
    return shape_of(str(model.word))


def _shapes(model: Branching) -> list[str]:
    """The shape at each cycle up to the model's own: the paper's S(0), S(1), and so on."""
    return [_shape(model.at(cycle)) for cycle in range(model.time + 1)]


def _by_order(model: Branching, feature: str, order: int) -> int | None:
    value = model.features[feature].get(order)
    return None if value is None else int(value)


def branch_places(word: str, order: int) -> list[list[int]]:
    """For each branch of this order, the symbols (from 1) on which side branches stand."""
    plant = tree(morphology.as_word(word), "0", "1")
    side_branches = plant.starts_branch & (plant.orders == order + 1)
    bearers = plant.parents[side_branches]
    starts = np.flatnonzero(plant.starts_branch & (plant.orders == order))

    places = []
    for start in starts:
        symbols = np.flatnonzero(plant.branches == start)
        own_bearers = np.sort(bearers[np.isin(bearers, symbols)])
        positions = np.searchsorted(symbols, own_bearers) + 1
        places.append(positions.tolist())
    return places


def _draw_example(axes: Axes) -> None:
    """Draw the plant ab[cd]e, with the environment's 1 at its base and at its tips."""
    ends = {"a": (0, 1), "b": (0, 2), "c": (-0.7, 2.7), "d": (-1.4, 3.4), "e": (0, 3)}
    starts = {"a": (0, 0), "b": ends["a"], "c": ends["b"], "d": ends["c"], "e": ends["b"]}
    size = points(14)
    for name, (x, y) in ends.items():
        color = BLUE if name in "cd" else INK
        line(axes, starts[name], (x, y), color=color, marker="o", markevery=[1])
        axes.text(x + 0.15, y, name, fontsize=size, va="center")
    for x, y in ((0, -0.3), (-1.7, 3.7), (0, 3.45)):
        axes.text(x, y, "1", color=ORANGE, fontsize=size, ha="center", va="center", weight="bold")
    axes.set(aspect=1, xlim=(-2, 1), ylim=(-0.6, 4))
    axes.set_axis_off()


def _write_context_rules(axes: Axes, word: str) -> None:
    lines = [
        "1  In a row, a is left of b.",
        "2  A branch starts from its bearer: b is left of c.",
        "3  Looking left skips a branch: b is left of e.",
        "4  At a tip is the environment: 1 is right of d.",
        "5  Looking right skips a branch: e is right of b.",
    ]
    axes.text(0, 0.85, word, family="monospace", fontsize=points(20), color=RED)
    axes.text(0, 0.7, "\n".join(lines), va="top", linespacing=2)
    axes.text(0, 0, "The environment is also left of the base.", color=GREY)
    axes.set_axis_off()


@PAPER.entry("Who is a symbol's neighbour?", "schematic", RECOVERED)
def fig1(sheet: Sheet) -> None:
    word = "ab[cd]e"
    plant, text = sheet.picture(8, 3.8).subplots(1, 2, width_ratios=[1, 1.5])
    _draw_example(plant)
    _write_context_rules(text, word)

    # A rule with each context must rewrite this symbol, and no other.
    symbols = {"a<b": "b", "b<c": "c", "b<e": "e", "d>1": "d", "b>e": "b"}
    outcomes = []
    for context, symbol in symbols.items():
        stepped = LSystem(f"environment: 1\nAxiom: {word}\n{context} --> X", time=1)
        outcomes.append(str(stepped.word) == word.replace(symbol, "X"))
    sheet.every("Context rules that the engine follows", outcomes)


@PAPER.entry(
    "Dense rosettes: no branch grows past one symbol",
    "agrees",
    FIT,
    _systems("0.1.0.0.0.1[1].11.0", "0.0.0.1.0.1[1].11.0", "0.0.0.0.0.1[1].11.0"),
)
def fig2(sheet: Sheet) -> None:
    models = list(sheet.runs)
    _row(sheet, models, height=4.2)

    are_short = (model.features["length"].max() == 1 for model in models)
    sheet.every("Patterns whose longest branch is one symbol", are_short)
    sheet.equal("Highest branch order in the first", 1, len(models[0].features) - 1)


@PAPER.entry(
    "Each stage is made of two earlier ones",
    "reconstructed",
    FIT,
    _systems("0.0.0.0.0.1[1].11.0", settings=("rules", "spread", "spiral")),
)
def fig3(sheet: Sheet) -> None:
    """It draws six early cycles, and tests all of them up to the model's time."""
    (model,) = sheet.runs
    stages = [model.at(cycle) for cycle in range(4, 15, 2)]
    _history(sheet, stages, _words(stages), "cycle {}", height=3)

    s = _shapes(model)
    holds = []
    for n in range(3, len(s)):
        holds.append(s[n] == f"{s[n - 2]}[{s[n - 3]}]")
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

    left = _by_order(bent, "most_at_end", order=1)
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
    branches = [last_branch(word) for word in _words(stages)]
    sheet.runs.require(any(branches), "a system whose word ends in a branch, as a rosette's does")
    _history(sheet, stages, branches, "cycle {}", height=4.6)

    s = _shapes(stages[-1])
    cycles = range(2, len(s))
    same = [s[n].startswith(s[n - 2] + "[") for n in cycles]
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

    sheet.equal("a: symbols in a first-order branch", 2, _by_order(a, "length", order=1))
    sheet.equal("b: highest branch order", 2, len(b.features) - 1)
    places = branch_places(str(b.word), order=1)
    on_oldest = places[-1] if places else []
    sheet.equal("b: the symbols of the oldest branch that bear one", [2, 6], on_oldest)


def _unlike_the_first(sheet: Sheet, models: Sequence[Branching]) -> None:
    first, *others = map(_shape, models)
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

    lengths = [_by_order(model, "length", order=0) for model in models]
    sheet.every("Main axes of one symbol", (length == 1 for length in lengths), kind=CHECK)
    _unlike_the_first(sheet, models)


@PAPER.entry(f"The developmental history of {FIG8}", "agrees", PREDICTION, _systems(FIG8))
def fig8(sheet: Sheet) -> None:
    stages = _stages(sheet, 2)
    _history(sheet, stages, _words(stages), "{}", height=5)

    lengths = [stage.features["length"][0] for stage in stages]
    sheet.every("Stages whose main axis is longer than the last", np.diff(lengths) > 0)


def _mutants(sheet: Sheet, places: Sequence[int]) -> None:
    """Draw the system beside those at these places in its list of neighbours."""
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
    _mutants(sheet, places=(0, 1, 4))


@PAPER.entry(
    "One rule changed in a system that branches on 011",
    "reconstructed",
    FIT,
    _systems("0.0.0.1[1].1.11.0.0"),
)
def fig10(sheet: Sheet) -> None:
    _mutants(sheet, places=(0, 2, 4))


def _shared_start(shapes: Sequence[str]) -> int:
    """How many characters the shapes have in common at their start."""
    count = 0
    for characters in zip(*shapes, strict=False):
        if len(set(characters)) > 1:
            break
        count += 1
    return count


def _steady_end(model: Branching) -> int:
    """How many characters at the base or the top are the same, now and 2, 4 and 6 cycles ago."""
    cycles = [max(0, model.time - ago) for ago in (6, 4, 2, 0)]
    shapes = [_shape(model.at(cycle)) for cycle in cycles]
    at_base = _shared_start(shapes)
    at_top = _shared_start([shape[::-1] for shape in shapes])
    return max(at_base, at_top)


@cache
def _steadiest() -> list[str]:
    """The rules of the four large, elongated patterns that keep the most of one end."""
    elongated = morphology.shapes().query("form == 'elongated' and symbols > 150")["rules"]
    ranked = sorted(elongated, key=lambda rules: _steady_end(Branching(rules=rules)))
    return ranked[-4:]


@PAPER.entry(
    "Elongated patterns, of which one end keeps its form",
    "reconstructed",
    FIT,
    Runs(lambda: _labelled(_steadiest()), SETTINGS),
)
def fig11(sheet: Sheet) -> None:
    models = list(sheet.runs)
    _row(sheet, models, height=5.4)

    # The eight rules are in the order of their contexts, read as binary numbers.
    lengthen = (model.rules.split(".")[0b101] == "11" for model in models)
    sheet.every("Systems in which 101 gives 11", lengthen)
    are_steady = (_steady_end(model) >= 10 for model in models)
    sheet.every("Patterns with ten characters at one end that keep their shape", are_steady)
