"""The flat diagram of a plant, and the panels and claims that several figures share."""

from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lnb.figures.ledger import Paper, Sheet
from lnb.lsystem.turtle import walking
from lnb.models.aster import Aster
from lnb.models.aster.look import settings, turtle_word
from lnb.models.aster.units import APEX, as_columns
from lnb.rendering.aster import along_axis
from lnb.rendering.palette import BLUE, GREEN, INK, ORANGE, PURPLE
from lnb.rendering.style import points

PAPER = Paper("aster", "Frijters & Lindenmayer (1974)")
GROWTH = "switch", "main_k", "boost", "shrink", "time"
UNUSED = "style", "coloring"  # A diagram has a style and colours of its own.
ENDS = ["x0_au", "y0_au", "x1_au", "y1_au"]
BARE_STEM = -1  # This stands in for the unit of the stem below the first branch.
APEX_MARKS = ("apex", GREEN, "o"), ("flower", PURPLE, "o"), ("fruit", ORANGE, "*")


class Diagram(NamedTuple):
    lines: pd.DataFrame
    apices: pd.DataFrame

    def recorded(self, sheet: Sheet, **labels: object) -> "Diagram":
        lines = sheet.record("lines", self.lines, **labels)
        return Diagram(lines, sheet.record("apices", self.apices, **labels))


def diagram(model: Aster, kept: pd.Index | None = None) -> Diagram:
    """Lay out all the plant's units, or only those that are `kept`."""
    units = model.units
    # Apices and buds are drawn as internodes of almost no length, so that they get a place too.
    states = pd.Categorical(["internode"] * len(units), units["state"].cat.categories)
    lengths = np.where(units["state"] == "internode", units["LONG"], 0) + 1e-6
    as_stems = units.assign(state=states, LONG=lengths)
    flat = settings(model)._replace(flat=True)
    word, origins, view = turtle_word(model.unit_arrays, as_columns(as_stems), flat)
    segments = walking.segments(word, view)
    owners = origins[segments.modules]

    flat_ends = segments.ends[:, :, :2].reshape(-1, 4)
    ends = pd.DataFrame(flat_ends, index=owners, columns=ENDS)
    lines = units[["order", "branch"]].reindex(owners, fill_value=0).assign(**ends)
    if kept is not None:
        lines = lines[lines.index.isin([BARE_STEM, *kept])]

    is_drawn = units.index.isin(lines.index)
    tips = units[(units["TYPE"] == APEX) & is_drawn]
    apices = tips[["order", "branch", "state"]].assign(
        stage=tips["LONG"],
        x_au=lines["x1_au"][tips.index],
        y_au=lines["y1_au"][tips.index],
    )
    return Diagram(lines, apices)


def draw_diagram(axes: Axes, plant: Diagram, size: float = 1) -> None:
    ends = plant.lines[ENDS].to_numpy().reshape(-1, 2, 2)
    axes.add_collection(LineCollection(list(ends), color="#3F5F3A", lw=0.8))

    # The large marks of advanced apices go first, so that they hide no small ones.
    apices = plant.apices.sort_values("stage", ascending=False)
    for state, color, marker in APEX_MARKS:
        some = apices[apices["state"] == state]
        if some.empty:
            continue
        stages = some["stage"].clip(0, 10)
        areas = size * (1.5 + 1.1 * stages**1.7)
        if marker == "*":  # A star looks smaller than a dot.
            areas *= 2
        x, y = some["x_au"], some["y_au"]
        axes.scatter(x, y, areas, color, marker=marker, label=state, lw=0, zorder=3)

    axes.set_aspect(1)
    axes.autoscale_view()
    axes.set_axis_off()


def _number_flowers(axes: Axes, plant: Diagram, count: int = 8) -> None:
    """The numbers stand in a row above the plant, in their flowers' order from left to right."""
    opened = plant.apices.query("state != 'apex'").sort_values("stage", ascending=False)
    first = opened[["x_au", "y_au"]].to_numpy()[:count]
    across = plant.lines["x1_au"]
    above = plant.lines["y1_au"].max() + 0.08 * np.ptp(across)
    places = 0.95 * np.linspace(across.min(), across.max(), count)

    leader = {"arrowstyle": "-", "color": BLUE, "lw": 1.1, "shrinkB": 4}
    axes.plot(*first.T, "o", ms=8.4, mfc="none", mec=INK, mew=1.3, zorder=4)
    left_to_right = np.argsort(first[:, 0])
    for place, index in zip(places, left_to_right, strict=False):
        number = axes.annotate(str(index + 1), first[index], (place, above), arrowprops=leader)
        number.set(ha="center", size=points(13), color=BLUE, weight="bold")
        axes.update_datalim([(place, above)])
    axes.autoscale_view()


def branches_of(model: Aster) -> pd.DataFrame:
    branches = model.branches.rename(columns={"length": "length_au"})
    return branches[["branch", "length_au", "stage"]]


def in_flower(sheet: Sheet, model: Aster, plant: Diagram, branches: pd.DataFrame) -> Axes:
    """The diagram, beside the length and the stage of each first-order branch."""
    panels = sheet.picture(10.5, 6.2).subplot_mosaic("dl;ds", width_ratios=[2.3, 1])
    plant = plant.recorded(sheet)
    draw_diagram(panels["d"], plant)
    _number_flowers(panels["d"], plant)
    if len(plant.apices):
        has_numbers = (plant.apices["state"] != "apex").any()
        title = "Numbers: the most\nadvanced first" if has_numbers else ""
        panels["d"].legend(loc="lower left", title=title)

    along_axis(panels["l"], branches["length_au"], "length", GREEN)
    along_axis(panels["s"], branches["stage"], "stage of its apex (LONG)", PURPLE)
    panels["s"].axhline(model.flower_threshold, color=INK, lw=1, ls=":")
    panels["s"].set_title("Flowers open at the dotted line", size=points(10), loc="left", wrap=True)
    return panels["d"]


def claim_midway(sheet: Sheet, stages: pd.Series) -> None:
    count = len(stages)
    best = int(np.argmax(stages)) + 1 if (stages > 0).any() else 0
    is_midway = count / 3 < best <= 2 * count / 3
    ours = f"{best} of {count}" if best else "none has begun"
    sheet.claim("The most advanced branch", "the middle third", ours, is_midway)


def claim_rise_and_fall(sheet: Sheet, lengths: pd.Series) -> None:
    """The two lowest branches are specks, a thousandth of the longest, and are left out."""
    visible = lengths[lengths > lengths.max() / 100]
    trend = np.sign(np.diff(visible))
    words = ", ".join("rises" if way > 0 else "falls" for way, _ in groupby(trend))
    text = "Going up the main axis, the length of the visible branches"
    sheet.equal(text, "rises, falls", words or "too few to say")
