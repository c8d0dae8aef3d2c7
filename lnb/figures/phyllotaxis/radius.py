"""The inhibitory radius: Table III and Fig. 13."""

from itertools import product

import numpy as np
import pandas as pd

from lnb.figures.ledger import FIT, PREDICTION, Sheet
from lnb.figures.phyllotaxis.paper import INHIBITOR, PAPER
from lnb.figures.runs import Runs
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.rendering.palette import BLUE, GREY, RED

# D, T, L and the radius. The scan shuffles the columns, so the pairing is inferred.
# fmt: off
TABLE_III = [
    (0.03, 0.13, 122, 22.0), (0.03, 0.13, 45, 19.5), (0.03, 0.4, 122, 18.8), (0.03, 0.13, 15, 15.7),
    (0.03, 0.4, 45, 15.4), (0.03, 1.2, 45, 12.0), (0.03, 0.4, 15, 11.0), (0.1, 0.13, 45, 9.9),
    (0.03, 1.2, 15, 8.5), (0.1, 0.4, 45, 8.3), (0.3, 0.4, 122, 6.0), (0.3, 0.4, 15, 4.0),
]
# fmt: on
# The scan's (m,n) column has some 40 entries for 12 rows. The first ten rise, as the text says.
CONTACTS = 5 * ["(1,1)"] + 2 * ["(1,2)"] + 3 * ["(2,3)"] + 2 * ["illegible"]

GRID = (0.03, 0.05, 0.1, 0.17, 0.3), (0.13, 0.4, 0.7, 1.2), (15, 45, 122)  # Ours: D, T and L.
NAMED_AT = 6000  # The widest patterns need so many steps to have enough leaves for a name.


def _run(decay: float, threshold: float, level: float) -> Phyllotaxis:
    """The paper does not give its start. This is Fig. 5's, for the paper's 1,600 steps."""
    return Phyllotaxis(decay=decay, threshold=threshold, leaf_level=level, erase=True, time=1600)


TWELVE = Runs(
    lambda: {f"row {number}": _run(*row[:3]) for number, row in enumerate(TABLE_III, start=1)},
    settings=("diffusion", "growth_interval", "apex_level", "time"),
    fixed=("decay", "threshold", "leaf_level"),  # Each row is compared with the paper's.
)
SIXTY = Runs(
    lambda: {f"run {number}": _run(*row) for number, row in enumerate(product(*GRID), start=1)},
    settings=(*INHIBITOR, "growth_interval", "time"),
)


def _measured(model: Phyllotaxis) -> dict[str, float]:
    return {
        "decay_per_step": model.decay,
        "diffusion_per_step": model.diffusion,
        "threshold_au": model.threshold,
        "leaf_level_au": model.leaf_level,
        "radius_cells": model.pattern.radius or np.nan,
        "formula_14_cells": model.predicted_radius,
    }


@PAPER.entry("The inhibitory radius r for twelve settings", "agrees", FIT, TWELVE, at="Table III")
def table3(sheet: Sheet) -> None:
    def measure(run: tuple[str, Phyllotaxis]) -> dict[str, object]:
        label, model = run
        later = sheet.runs.also(f"{label}, later", model, time=max(model.time, NAMED_AT))
        return {"run": label, **_measured(model), "pattern": str(later.pattern)}

    rows = pd.DataFrame(sheet.runs.each(measure, sheet.runs.items()))
    printed = [row[3] for row in TABLE_III]
    rows = sheet.record("runs", rows.assign(paper_radius_cells=printed, paper_contacts=CONTACTS))
    sheet.table = pd.DataFrame(
        {
            "D": rows["decay_per_step"],
            "T": rows["threshold_au"],
            "L": rows["leaf_level_au"].convert_dtypes(),
            "r, paper": rows["paper_radius_cells"],
            "r, ours": rows["radius_cells"].round(1),
            "formula 14": rows["formula_14_cells"].round(1),
            "(m,n), paper": rows["paper_contacts"],
            "our pattern": rows["pattern"],
        }
    )

    for (decay, threshold, level, paper), ours in zip(TABLE_III, rows["radius_cells"], strict=True):
        text = f"r at D = {decay}, T = {threshold}, L = {level} (10%)"
        sheet.within(text, paper, round(ours, 2), 0.1 * paper)
    legible = rows.query("paper_contacts != 'illegible'")
    same = map(str.startswith, legible["pattern"], legible["paper_contacts"])
    why = "At r = 9.9 ours is (1,2), and the scan has (2,3). The paper does not give its start."
    sheet.every("Legible rows with the paper's (m,n)", same, why)
    time = sheet.runs.now("time")
    steps = f"Our r is at step {time:,}, our pattern at {max(time, NAMED_AT):,}"
    sheet.assumed = f"how the scan's columns pair up. {steps}"


def _reach(model: Phyllotaxis) -> float:
    logarithm = 1 + np.log(model.leaf_level / model.threshold)
    return float(np.sqrt(model.diffusion / model.decay) * logarithm)


@PAPER.entry("One number sums up D, λ, L and T", "reconstructed", PREDICTION, SIXTY)
def fig13(sheet: Sheet) -> None:
    def measure(run: tuple[str, Phyllotaxis]) -> dict[str, object]:
        label, model = run
        sheet.runs.require(model.decay and model.leaf_level, "decay and leaf_level above 0")
        return {"run": label, **_measured(model), "reach_cells": _reach(model)}

    runs = sheet.record("runs", pd.DataFrame(sheet.runs.each(measure, sheet.runs.items())))
    printed = [(_reach(_run(*row[:3])), row[3]) for row in TABLE_III]
    paper = sheet.record("paper", pd.DataFrame(printed, columns=["reach_cells", "radius_cells"]))
    measured = runs.dropna()  # A run with too few leaves has no radius.

    axes = sheet.picture(8, 5.4).subplots()
    line = runs.sort_values("reach_cells")
    band = line["reach_cells"], line["formula_14_cells"] - 1, line["formula_14_cells"] + 1
    axes.fill_between(*band, color=GREY, alpha=0.25, lw=0, label="formula 14, ± 1 cell")
    count = len(runs) if len(measured) == len(runs) else f"{len(measured)} of {len(runs)}"
    x, radii = measured["reach_cells"], measured["radius_cells"]
    axes.plot(x, radii, "o", color=BLUE, ms=5, label=f"our {count} runs")
    printed_points = paper["reach_cells"], paper["radius_cells"]
    axes.plot(*printed_points, "D", color=RED, mfc="none", label="the paper's Table III")
    axes.set(xlabel="√(λ/D) · (1 + ln(L/T))", ylabel="inhibitory radius (cells)")
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(loc="upper left")

    inside = int(((radii - measured["formula_14_cells"]).abs() <= 1).sum())
    text = "Runs within a cell of formula 14"
    sheet.claim(text, "most", f"{inside} of {len(runs)}", inside > len(runs) / 2)
    slope = float(x @ (radii - 0.6) / (x @ x)) if x.any() else np.nan
    sheet.within("The factor in formula 14, fitted to our runs (10%)", 1.35, round(slope, 3), 0.135)
