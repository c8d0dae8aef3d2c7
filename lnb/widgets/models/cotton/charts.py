"""The charts and the table of the cotton explorer."""

from collections.abc import Callable
from typing import NamedTuple

import bqplot as bq
import numpy as np

from lnb.geometry.colors import SCALE
from lnb.models.cotton import Cotton
from lnb.models.cotton import calibration as paper
from lnb.models.cotton.columns import FRUITS, POOL
from lnb.models.cotton.tables import STAGES, fruit_columns
from lnb.models.cotton.treatments import CUT_DAY, TREATED_NODE, TREATMENTS
from lnb.rendering.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED
from lnb.widgets.charts import scales
from lnb.widgets.markup import block, color_key, swatch, table
from lnb.widgets.parts import Chart, Points


class StageMark(NamedTuple):
    color: str
    marker: str  # As bqplot names it.
    character: str  # The same shape, for the key.


STAGE_MARKS = [
    StageMark(BLUE, "square", "■"),
    StageMark(PINK, "diamond", "◆"),
    StageMark(GREEN, "circle", "●"),
    StageMark(ORANGE, "triangle-up", "▲"),
    StageMark(GREY, "cross", "✚"),
]


def pools(node: Callable[[], int]) -> Chart:
    def points(plant: Cotton) -> list[Points]:
        pool = plant.branch_pool(node())
        return [(np.arange(len(pool)), pool)]

    line = bq.Lines(scales=scales(), colors=[RED])
    return Chart("The treated branch's pool of carbon", ("day", POOL.label), [line], points)


def fruit_map() -> Chart:
    def points(plant: Cotton) -> list[Points]:
        fruits = fruit_columns(plant.word, plant.variable("monopodial"), plant.stage_ages)
        # The side branches of a vegetative branch share its row.
        side = fruits["side"]
        offsets = np.where(side > 0, 0.17 * (side - 3), 0)
        across = fruits["position"] + offsets
        by_stage: list[Points] = []
        for stage in range(len(STAGES)):
            is_at_stage = fruits["stage"] == stage
            by_stage.append((across[is_at_stage], fruits["node"][is_at_stage]))
        return by_stage

    by_site = scales()
    marks = [
        bq.Scatter(scales=by_site, colors=[mark.color], marker=mark.marker, default_size=22)
        for mark in STAGE_MARKS
    ]
    key = " ".join(
        swatch(mark.color, mark.character, stage)
        for mark, stage in zip(STAGE_MARKS, STAGES, strict=True)
    )
    title = "The stage of the fruit at each site"
    labels = f"{FRUITS['position'].label} (right plant)", FRUITS["node"].label
    return Chart(
        title,
        labels,
        marks,
        points,
        key=key,
        compares=False,
        start=(0.4, 1),
        least=(4, 12),
        whole=(True, True),
        overlays=False,
    )


def comparison(plant: Cotton, control: Cotton | None, treatment: str | None) -> str:
    """The paper's Table 1 beside our branch."""

    def size(each: Cotton) -> str:
        return "{length_cm:.1f} ({nodes})".format(**each.branch(plant.treated_node))

    ours = {}
    if control:
        ours["control"] = size(control)
    ours[treatment or ""] = size(plant)

    rows = [["cm (nodes)", "real", "paper", "ours"]]
    titles = "control", "MS", "MS+br."
    for k, (name, title) in enumerate(zip(TREATMENTS, titles, strict=True)):
        real = f"{paper.REAL_LENGTHS[k]:g} ({paper.REAL_NODES[k]:g})"
        theirs = f"{paper.PAPER_LENGTHS[k]:g} ({paper.PAPER_NODES[k]})"
        rows.append([title, real, theirs, ours.get(name, "")])
    if not treatment:
        rows.append(["your cuts", "", "", ours[""]])

    note = f"Ours is calibrated: node {TREATED_NODE}, cut on day {CUT_DAY}."
    if plant.density or plant.weather:
        note = "The table is of greenhouse plants, and ours is not one."
    full = plant.coloring == "pool" and plant.constants.get("FULL_POOL")
    scale = color_key(SCALE, "pool in g, by its square root", full) if full else ""
    return table(rows) + block(note, "lnb-quiet") + scale
