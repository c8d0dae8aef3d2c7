"""The paper's closing argument, tried on a flat apex."""

from collections import Counter

import pandas as pd
from matplotlib.axes import Axes

from lnb.analysis.sunflowers import SEEDS, endings
from lnb.figures.ledger import FIT, PREDICTION, Sheet
from lnb.figures.phyllotaxis.paper import PAPER
from lnb.figures.runs import Runs
from lnb.models.meristem import Meristem
from lnb.rendering.iterson import branch_path, descent, jugate_path
from lnb.rendering.marks import as_path, as_pieces
from lnb.rendering.palette import ORANGE, RED, SKY
from lnb.rendering.plant import draw_plant

HIGH_PAIRS = {"(8,13)", "(13,21)", "(21,34)", "(34,55)"}
PLACE = "divergence_deg", "diameter_radii"
LARGEST_CONTACT = 34  # The tree is drawn down to this contact number.
SLOW_AND_FAST = Runs(
    lambda: {name: Meristem.preset(name) for name in ("slow", "fast")},
    settings=("widening", "first_ring", "last_ring", "noise"),
)


def _endings(head: Meristem) -> pd.DataFrame:
    rows = []
    for number, pattern in enumerate(endings(head)):
        seed = (head.seed + number) % 2**32
        rows.append((seed, pattern.family or "irregular", pattern.handedness))
    return pd.DataFrame(rows, columns=["seed", "pattern", "handedness"])


def _draw_descent(sheet: Sheet, axes: Axes, head: Meristem) -> None:
    """Record and draw the tree of packings, and the path that this head takes down it."""
    branches = branch_path(largest=LARGEST_CONTACT)
    packings = sheet.record("packings", as_pieces(branches, *PLACE))
    path = sheet.record("path", pd.DataFrame(descent(head), columns=["leaves", *PLACE]))

    axes.plot(*as_path(packings, *PLACE), color=SKY, lw=0.7)
    jugacity = head.pattern.jugacity or 1
    if jugacity > 1:
        branches = jugate_path(jugacity, LARGEST_CONTACT)
        jugate = sheet.record("jugate", as_pieces(branches, *PLACE))
        label = f"{jugacity} leaves at a time"
        axes.plot(*as_path(jugate, *PLACE), color=ORANGE, lw=0.7, label=label)
        axes.legend(loc="upper left")
    axes.plot(path["divergence_deg"], path["diameter_radii"], "o-", color=RED, ms=3, lw=1)

    least_angle = min([92, *path["divergence_deg"]])
    axes.set(xlim=(least_angle - 2, 182), ylim=(0.1, 6.6), yscale="log")
    axes.set(title="Its path down van Iterson's tree")
    axes.set(xlabel="divergence (°)", ylabel="leaf distance d")
    ticks = [0.125, 0.25, 0.5, 1, 2, 4]
    axes.set_yticks(ticks, [str(tick) for tick in ticks])
    axes.minorticks_off()


@PAPER.entry(
    "A widening apex chooses its pattern",
    "reconstructed",
    PREDICTION,
    SLOW_AND_FAST,
    at="Conclusions",
)
def widening(sheet: Sheet) -> None:
    slow, fast = sheet.runs
    sheet.runs.require(slow.time, "more than one leaf")

    ends = {
        label: sheet.record("endings", _endings(head), run=label)
        for label, head in sheet.runs.items()
    }
    leaves = slow.leaves.rename(columns={"angle": "angle_deg", "radius": "radius_cells"})
    sheet.record("leaves", leaves)
    counts = {label: Counter(table["pattern"]) for label, table in ends.items()}
    sheet.table = pd.DataFrame(counts).fillna(0).astype(int).reset_index(names="pattern")

    head, tree = sheet.picture(10.5, 5.4).subplots(1, 2)
    draw_plant(head, slow)
    head.set_title(f"From one leaf: {slow.pattern}")
    _draw_descent(sheet, tree, slow)

    is_high = {label: table["pattern"].isin(HIGH_PAIRS) for label, table in ends.items()}
    sheet.every("Seeds that end on a high Fibonacci pair", is_high["slow"], kind=FIT)
    right = (ends["slow"]["handedness"] == "right").sum()
    sheet.within("The share that is right-handed", 0.5, round(right / SEEDS, 2), 0.18)
    text = sheet.worded("ten times the speed", f"a widening of {fast.widening:g}")
    why = "The paper expects speed only to hide earlier patterns. Here the first leaves form pairs."
    sheet.every(f"So they do at {text}", is_high["fast"], why)
    sheet.assumed = "a flat apex, with an inhibitor of longer range than in the paper's runs"
