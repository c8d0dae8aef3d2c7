"""Figs 4 to 7: the paper's run of its model."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.aster.diagrams import (
    GROWTH,
    PAPER,
    UNUSED,
    branches_of,
    claim_midway,
    claim_rise_and_fall,
    diagram,
    draw_diagram,
    in_flower,
)
from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Sheet, shown
from lnb.figures.runs import Runs
from lnb.models.aster import Aster
from lnb.models.aster.model import GARDEN_COUNTS
from lnb.rendering.aster import along_axis
from lnb.rendering.palette import BLUE, GREY, INK, ORANGE
from lnb.rendering.style import points

YOUNG = Runs(
    lambda: {"left": Aster(time=5), "middle": Aster(time=15), "right": Aster(time=25)},
    settings=("main_k", "boost", "shrink", "time"),
    fixed=UNUSED,
)
AT_THE_SWITCH = Runs(
    lambda: {"plant": Aster(time=35)},
    settings=("switch", "main_k", "boost", "shrink"),
    fixed=("time", *UNUSED),
    settle=lambda plant: plant.with_changes(time=plant.switch),
)


def _at(time: int) -> Runs:
    return Runs(lambda: {"plant": Aster(time=time)}, GROWTH, UNUSED)


@PAPER.entry("The model plant at iterations 5, 15 and 25", "agrees", RECOVERED, YOUNG)
def fig4(sheet: Sheet) -> None:
    models = list(sheet.runs)
    plants = [
        diagram(model).recorded(sheet, run=label, iteration=model.time)
        for label, model in sheet.runs.items()
    ]

    half_widths = [plant.lines["x1_au"].abs().max() for plant in plants]
    reaches = np.maximum([100, 130, 300], half_widths)
    panels = sheet.picture(9, 5).subplots(1, 3, sharey=True, width_ratios=list(reaches))
    for axes, model, plant, reach in zip(panels, models, plants, reaches, strict=True):
        draw_diagram(axes, plant, size=5)
        axes.set(xlim=(-reach, reach), title=f"{model.time}: {sum(model.branch_counts)} branches")

    # These are the main axis's units that are old enough to have stopped, without its apex.
    grown = models[-1].units.query("order == 0 and FORS >= 6 and TYPE != 1")["LONG"]
    sheet.every("Grown internodes of the main axis shorter than the one below", np.diff(grown) < 0)
    across = plants[-1].lines.query("order == 1")["x1_au"]
    sides = np.where(across < 0, "left", "right")
    sheet.equal("The first branch's side", "left", sides[0] if len(sides) else None)


def _draw_counts(sheet: Sheet, axes: Axes, counts: Mapping[str, Sequence[int]]) -> None:
    """Draw a group of bars for each of the first four orders, with a bar for each plant."""
    colors = INK, BLUE, ORANGE, GREY
    for index, (name, by_order) in enumerate(counts.items()):
        numbered = list(enumerate(by_order, start=1))
        table = pd.DataFrame(numbered, columns=["order", "branches"])
        rows = sheet.record("counts", table, plant=name).head(4)
        places = rows["order"] + 0.2 * index - 0.3
        axes.bar(places, rows["branches"], width=0.2, label=name, color=colors[index])
    axes.set(xlabel="branch order", ylabel="branches", xticks=range(1, 5))
    axes.legend(loc="upper left", fontsize=points(8.5))


@PAPER.entry("At the table switch, iteration 35", "agrees", PREDICTION, AT_THE_SWITCH)
def fig5(sheet: Sheet) -> None:
    (model,) = sheet.runs
    sheet.runs.require(model.main_k, "a main axis that grows, as it divides by main_k")
    switch = model.switch + 10
    later = sheet.runs.also("later switch", model, switch=switch, time=switch)
    printed = sheet.runs.also("main K = 1", model, main_k=1)

    counts = {
        "garden plant": GARDEN_COUNTS,
        "model": model.branch_counts,
        f"switch at {switch}": later.branch_counts,
        "main K = 1": printed.branch_counts,
    }
    branches = model.branches.assign(k_over_mothers=model.branches["K"] / model.main_k)
    branches = sheet.record("branches", branches[["branch", "k_over_mothers"]])
    ratios = branches["k_over_mothers"]

    panels = sheet.picture(10.5, 5.4, room=1.1).subplot_mosaic("dk;dc", width_ratios=[1.7, 1])
    draw_diagram(panels["d"], diagram(model).recorded(sheet), size=3)
    along_axis(panels["k"], ratios, "K over the mother's K", BLUE)
    panels["k"].axhline(1, color=GREY, lw=1, ls=":")
    _draw_counts(sheet, panels["c"], counts)

    real, ours, when_later, as_printed = map(sum, counts.values())
    below = f"somewhat below {real}"
    # The main axis's K was chosen to give these two.
    sheet.claim("Branches in all", below, ours, real / 2 < ours < real, kind=FIT)
    fastest = ratios.max()
    text = "The fastest branch against its mother"
    sheet.claim(text, "up to twice", shown(fastest, ".2f"), 1.5 < fastest <= 2, kind=FIT)

    text = f"Branches with the switch at {switch}, to ±25%"
    why = "Ten more iterations give nearly four times the branches; two would be enough."
    sheet.claim(text, f"about {real}", when_later, abs(when_later / real - 1) <= 0.25, why)

    text = "Branches with K = 1, as rule 15 has it"
    why = "The paper's results need K = 0.5 on the main axis, the BULK of its axiom."
    sheet.claim(text, below, as_printed, as_printed < real, why)


@PAPER.entry("Iteration 40: flowering starts midway", "agrees", PREDICTION, _at(40))
def fig6(sheet: Sheet) -> None:
    (model,) = sheet.runs
    branches = sheet.record("branches", branches_of(model))
    in_flower(sheet, model, diagram(model), branches)
    claim_midway(sheet, branches["stage"])
    claim_rise_and_fall(sheet, branches["length_au"])
    fruits = int((model.apices["state"] == "fruit").sum())
    sheet.equal("Fruits, as in Fig. 2", 0, fruits)


def _flowering(model: Aster) -> pd.Series:
    branches = model.branches
    return branches["branch"][branches["stage"] >= model.flower_threshold]


def _span(branches: pd.Series) -> str:
    return f"{branches.min()} to {branches.max()}" if len(branches) else "none"


@PAPER.entry("Iteration 45: flowering has spread both ways", "agrees", PREDICTION, _at(45))
def fig7(sheet: Sheet) -> None:
    (model,) = sheet.runs
    earlier = sheet.runs.also("five iterations before", model, time=max(0, model.time - 5))
    branches = sheet.record("branches", branches_of(model))
    in_flower(sheet, model, diagram(model), branches)

    early = _flowering(earlier)
    late = _flowering(model)
    spans = f"{_span(early)}, then {_span(late)}"
    has_spread = late.min() < early.min() and late.max() > early.max()
    text = f"Branches in flower at {earlier.time} and {model.time}"
    sheet.claim(text, "spread up and down", spans, has_spread)

    apices = model.apices
    main_stage = apices["stage"].iloc[-1]
    is_ahead = apices["stage"] > main_stage + 1e-9
    is_fruit = apices["state"] == "fruit"
    fruits = int((is_ahead & is_fruit).sum())
    sheet.claim("Fruits ahead of the main apex, as in Fig. 3", "some", fruits, fruits > 0)
