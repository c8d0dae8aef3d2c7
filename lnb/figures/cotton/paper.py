"""The figure and tables of Hanan, Thornby & Adkins."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Kind, Paper, Sheet, shown
from lnb.figures.runs import Runs
from lnb.models.cotton import Cotton, calibration, crop
from lnb.models.cotton.treatments import TREATMENT_NAMES, TREATMENTS
from lnb.rendering.palette import GREEN, NIGHT, RED
from lnb.rendering.plant import draw_plant

PAPER = Paper("cotton", "Hanan, Thornby & Adkins")

TEMPLATE = Runs(
    lambda: {"left": Cotton(physiology=False, time=76), "right": Cotton(physiology=False)},
    settings=("time", "first_fruiting_node", "cutout_load", "branch_scale"),
)
FRUITING = Runs(
    lambda: {"plant": Cotton()},
    settings=("photosynthesis", "shed_below", "boll_mass", "temperature"),
    fixed=("weather",),  # One claim raises the temperature.
)


def _treated(count: int) -> Runs:
    """The first few of the paper's treatments."""
    treatments = dict(zip(TREATMENT_NAMES[:count], TREATMENTS, strict=False))
    return Runs(
        lambda: {label: Cotton(treatment=name) for label, name in treatments.items()},
        settings=("cut_day", "treated_node", "site_income", "branch_share", "photosynthesis"),
        fixed=("treatment",),
    )


@PAPER.entry("Two stages of the empirical template", "reconstructed", RECOVERED, TEMPLATE)
def fig1(sheet: Sheet) -> None:
    panels = sheet.picture(10.5, 5.6).subplots(1, 2)
    for axes, (label, plant) in zip(panels, sheet.runs.items(), strict=True):
        sheet.record("organs", plant.organs, run=label, day=plant.time)
        draw_plant(axes, plant, background=NIGHT)
        scale = f"fruiting branches at {plant.branch_scale:.0%} of their length"
        axes.set_title(f"Day {plant.time}, {scale}")

    _, older = sheet.runs
    vegetative = older.branches.query("kind == 'vegetative'")
    text = "Vegetative branches that repeat the main stem, and so bear bolls"
    sheet.every(text, vegetative["bolls"] > 0)
    sheet.equal("The boll load stops the main stem", paper=True, ours=older.cutout)
    sheet.assumed = "every size, angle and outline"


def _treated_branches(sheet: Sheet) -> pd.DataFrame:
    rows = [
        {"leaves_cut": label, **plant.branch(plant.treated_node)}
        for label, plant in sheet.runs.items()
    ]
    return pd.DataFrame(rows)


@PAPER.entry("The treated branch after defoliation", "calibrated", FIT, _treated(3))
def table1(sheet: Sheet) -> None:
    branches = _treated_branches(sheet)[["leaves_cut", "length_cm", "nodes"]].assign(
        paper_length_cm=calibration.PAPER_LENGTHS,
        paper_nodes=calibration.PAPER_NODES,
        real_length_cm=calibration.REAL_LENGTHS,
        real_nodes=calibration.REAL_NODES,
    )
    branches = sheet.record("branches", branches)
    sheet.table = pd.DataFrame(
        {
            "leaves cut": branches["leaves_cut"],
            "real (cm)": branches["real_length_cm"],
            "paper's model (cm)": branches["paper_length_cm"],
            "ours (cm)": branches["length_cm"].round(1),
            "real nodes": branches["real_nodes"],
            "paper's nodes": branches["paper_nodes"],
            "our nodes": branches["nodes"],
        }
    )

    sheet.equal("Nodes", branches["paper_nodes"].tolist(), branches["nodes"].tolist())
    lengths = branches[["leaves_cut", "paper_length_cm", "length_cm"]]
    for name, paper, ours in lengths.to_numpy():
        tolerance = calibration.TOLERANCE * paper
        sheet.within(f"Length, {name} (10%)", paper, round(ours, 1), tolerance)


@PAPER.entry(
    "Boll mass with and without the main-stem leaf", "reconstructed", PREDICTION, _treated(2)
)
def table2(sheet: Sheet) -> None:
    branches = _treated_branches(sheet)[["leaves_cut", "boll_mass_g"]].assign(
        printed_as_real_g=calibration.REAL_LENGTHS[:2],
        printed_as_model_g=calibration.PAPER_LENGTHS[:2],
    )
    branches = sheet.record("branches", branches)
    intact, removed = branches["boll_mass_g"].round(1)
    sheet.table = pd.DataFrame(
        {
            "main-stem leaf": ["intact", "removed"],
            "printed as real (g)": branches["printed_as_real_g"],
            "printed as model (g)": branches["printed_as_model_g"],
            "ours (g)": [intact, removed],
        }
    )

    ours = f"{removed / intact:.0%} of intact" if intact else "no boll when intact"
    # This is a fit, since the branch was calibrated to lose two of its nodes.
    sheet.claim("Removing the leaf makes the boll mass", "lower", ours, removed < intact, kind=FIT)
    why = (
        "The printed grams repeat Table 1's centimetres, so we take "
        "them for a misprint and do not fit them."
    )
    sheet.within("Boll mass when intact (10%)", 110.2, intact, 11.02, why)


def _draw_fruits(axes: Axes, fruits: pd.DataFrame) -> None:
    # The side branches of a vegetative branch share its row.
    offsets = 0.16 * (fruits["side"] - 3)
    across = fruits["position"] + offsets.where(fruits["side"] > 0, 0)
    nodes = fruits["node"]
    shed = fruits["stage"] == "shed"
    kept = ~shed

    areas = 8 + 18 * fruits["mass_g"][kept]
    axes.scatter(across[kept], nodes[kept], s=areas, c=GREEN, label="kept (area by mass)")
    axes.scatter(across[shed], nodes[shed], s=30, c=RED, marker="x", label="shed")
    axes.set(
        xlabel="position on the fruiting branch",
        xticks=range(1, max(fruits["position"], default=1) + 1),
        yticks=range(3, max(fruits["node"], default=3) + 1, 3),
    )


def _node_label(first_fruiting: int) -> str:
    if first_fruiting <= 1:
        return "main-stem node"
    lowest = max(1, first_fruiting - 3)
    return f"main-stem node ({lowest} to {first_fruiting - 1} bear vegetative branches)"


@PAPER.entry("Which fruits are kept", "calibrated", FIT, FRUITING, at="Section 4")
def fruiting(sheet: Sheet) -> None:
    (plant,) = sheet.runs
    backwards = sheet.runs.also("sinks reversed", crop.with_sinks_reversed(plant))
    hot = sheet.runs.also("at 33 °C", plant, temperature=33)

    panels = sheet.picture(9, 5.6).subplots(1, 2, sharey=True)
    drawn = {"plant": plant, "sinks reversed": backwards}
    for axes, (label, run) in zip(panels, drawn.items(), strict=True):
        _draw_fruits(axes, sheet.record("fruits", run.fruits, run=label))
        first = crop.first_sink(run).capitalize()
        axes.set_title(f"{first} served first: {crop.fruiting(run).shed:.0%} shed", wrap=True)
    panels[0].set_ylabel(_node_label(plant.first_fruiting_node))
    panels[0].legend(loc="upper right")

    _judge_fruiting(sheet, plant, hot, backwards)


def _judge_fruiting(sheet: Sheet, plant: Cotton, hot: Cotton, backwards: Cotton) -> None:
    def share(text: str, value: float, holds: bool, kind: Kind = FIT) -> None:
        sheet.claim(text, "", f"{value:.0%}", holds, kind=kind)

    ours = crop.fruiting(plant)
    fewest, most = crop.SHED
    share("Fruit shed (the aim: 40 to 75%)", ours.shed, fewest <= ours.shed <= most)
    share("Most of it is beyond the first position", ours.outer, ours.outer > 0.5)
    text = f"Yield at first positions (the aim: over {crop.FIRST_POSITIONS:.0%})"
    share(text, ours.first_positions, ours.first_positions > crop.FIRST_POSITIONS)

    first = plant.appears((plant.treated_node, 1))
    fourth = plant.appears((plant.treated_node, 4))
    interval = (fourth - first) / 3 if first and fourth else np.nan
    text = "Days between sites, about 6"
    sheet.claim(text, "", shown(interval, ".1f"), 5 <= interval <= 7, kind=RECOVERED)

    in_heat = crop.fruiting(hot).shed
    share("More is shed at 33 °C", in_heat, in_heat > ours.shed, RECOVERED)
    in_reverse = crop.fruiting(backwards).shed
    share("With the sinks in reverse order too little is shed", in_reverse, in_reverse < fewest)
