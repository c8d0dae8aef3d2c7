"""The paper's closing argument, tried on a flat apex."""

from collections import Counter

import pandas as pd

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
SLOW_AND_FAST = Runs(
    lambda: {name: Meristem.preset(name) for name in ("slow", "fast")},
    settings=("widening", "first_ring", "last_ring", "noise"),
)


def _endings(head: Meristem) -> pd.DataFrame:
    rows = [
        ((head.seed + number) % 2**32, end.family or "irregular", end.handedness)
        for number, end in enumerate(endings(head))
    ]
    return pd.DataFrame(rows, columns=["seed", "pattern", "handedness"])


@PAPER.entry(
    "A widening apex chooses its pattern", "reconstructed", PREDICTION, SLOW_AND_FAST, "Conclusions"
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
    packings = sheet.record("packings", as_pieces(branch_path(largest=34), *PLACE))
    path = sheet.record("path", pd.DataFrame(descent(slow), columns=["leaves", *PLACE]))

    head, tree = sheet.picture(10.5, 5.4).subplots(1, 2)
    draw_plant(head, slow)
    head.set_title(f"From one leaf: {slow.pattern}")
    tree.plot(*as_path(packings, *PLACE), color=SKY, lw=0.7)
    if (jugacity := slow.pattern.jugacity or 1) > 1:
        own = sheet.record("jugate", as_pieces(jugate_path(jugacity, 34), *PLACE))
        tree.plot(*as_path(own, *PLACE), color=ORANGE, lw=0.7, label=f"{jugacity} leaves at a time")
        tree.legend(loc="upper left")
    tree.plot(path["divergence_deg"], path["diameter_radii"], "o-", color=RED, ms=3, lw=1)
    tree.set(xlim=(min([92, *path["divergence_deg"]]) - 2, 182), ylim=(0.1, 6.6), yscale="log")
    tree.set(title="Its path down van Iterson's tree")
    tree.set(xlabel="divergence (°)", ylabel="leaf distance d")
    tree.set_yticks(ticks := [0.125, 0.25, 0.5, 1, 2, 4], list(map(str, ticks)))
    tree.minorticks_off()
    counts = {label: Counter(table["pattern"]) for label, table in ends.items()}
    sheet.table = pd.DataFrame(counts).fillna(0).astype(int).reset_index(names="pattern")

    is_high = {label: table["pattern"].isin(HIGH_PAIRS) for label, table in ends.items()}
    sheet.every("Seeds that end on a high Fibonacci pair", is_high["slow"], kind=FIT)
    right = (ends["slow"]["handedness"] == "right").sum()
    sheet.within("The share that is right-handed", 0.5, round(right / SEEDS, 2), 0.18)
    text = sheet.worded("ten times the speed", f"a widening of {fast.widening:g}")
    why = "The paper expects speed only to hide earlier patterns. Here the first leaves form pairs."
    sheet.every(f"So they do at {text}", is_high["fast"], why)
    sheet.assumed = "a flat apex, with an inhibitor of longer range than in the paper's runs"
