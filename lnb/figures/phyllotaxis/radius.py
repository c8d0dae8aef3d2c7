"""The inhibitory radius: Table III and Fig. 13."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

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

# Our own grid of values, for Fig. 13.
DECAYS = 0.03, 0.05, 0.1, 0.17, 0.3
THRESHOLDS = 0.13, 0.4, 0.7, 1.2
LEVELS = 15, 45, 122
NAMED_AT = 6000  # The widest patterns need so many steps to have enough leaves for a name.


def _run(decay: float, threshold: float, level: float) -> Phyllotaxis:
    """The paper does not give its start. This is Fig. 5's, for the paper's 1,600 steps."""
    return Phyllotaxis(decay=decay, threshold=threshold, leaf_level=level, erase=True, time=1600)


def _rows_of_table_iii() -> dict[str, Phyllotaxis]:
    return {
        f"row {number}": _run(decay, threshold, level)
        for number, (decay, threshold, level, _) in enumerate(TABLE_III, start=1)
    }


def _grid() -> dict[str, Phyllotaxis]:
    combinations = product(DECAYS, THRESHOLDS, LEVELS)
    return {f"run {number}": _run(*each) for number, each in enumerate(combinations, start=1)}


TWELVE = Runs(
    _rows_of_table_iii,
    settings=("diffusion", "growth_interval", "apex_level", "time"),
    fixed=("decay", "threshold", "leaf_level"),  # Each row is compared with the paper's.
)
SIXTY = Runs(_grid, settings=(*INHIBITOR, "growth_interval", "time"))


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
    printed = [radius for *_, radius in TABLE_III]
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

    for row, ours in zip(TABLE_III, rows["radius_cells"], strict=True):
        decay, threshold, level, paper = row
        text = f"r at D = {decay}, T = {threshold}, L = {level} (10%)"
        sheet.within(text, paper, round(ours, 2), 0.1 * paper)

    legible = rows.query("paper_contacts != 'illegible'")
    pairs = zip(legible["pattern"], legible["paper_contacts"], strict=True)
    same = [pattern.startswith(contacts) for pattern, contacts in pairs]
    why = "At r = 9.9 ours is (1,2), and the scan has (2,3). The paper does not give its start."
    sheet.every("Legible rows with the paper's (m,n)", same, why)

    time = sheet.runs.now("time")
    steps = f"Our r is at step {time:,}, our pattern at {max(time, NAMED_AT):,}"
    sheet.assumed = f"how the scan's columns pair up. {steps}"


def _reach(model: Phyllotaxis) -> float:
    """The one number that stands for D, λ, L and T in formula 14."""
    logarithm = 1 + np.log(model.leaf_level / model.threshold)
    return float(np.sqrt(model.diffusion / model.decay) * logarithm)


def _printed_radii() -> pd.DataFrame:
    rows = []
    for decay, threshold, level, radius in TABLE_III:
        reach = _reach(_run(decay, threshold, level))
        rows.append({"reach_cells": reach, "radius_cells": radius})
    return pd.DataFrame(rows)


def _draw_formula(axes: Axes, runs: pd.DataFrame) -> None:
    in_order = runs.sort_values("reach_cells")
    reaches = in_order["reach_cells"]
    radii = in_order["formula_14_cells"]
    label = "formula 14, ± 1 cell"
    axes.fill_between(reaches, radii - 1, radii + 1, color=GREY, alpha=0.25, lw=0, label=label)


@PAPER.entry("One number sums up D, λ, L and T", "reconstructed", PREDICTION, SIXTY)
def fig13(sheet: Sheet) -> None:
    def measure(run: tuple[str, Phyllotaxis]) -> dict[str, object]:
        label, model = run
        sheet.runs.require(model.decay and model.leaf_level, "decay and leaf_level above 0")
        return {"run": label, **_measured(model), "reach_cells": _reach(model)}

    runs = pd.DataFrame(sheet.runs.each(measure, sheet.runs.items()))
    runs = sheet.record("runs", runs)
    paper = sheet.record("paper", _printed_radii())
    measured = runs.dropna()  # A run with too few leaves has no radius.
    reaches = measured["reach_cells"]
    radii = measured["radius_cells"]

    axes = sheet.picture(8, 5.4).subplots()
    _draw_formula(axes, runs)
    count = f"{len(runs)}"
    if len(measured) < len(runs):
        count = f"{len(measured)} of {count}"
    axes.plot(reaches, radii, "o", color=BLUE, ms=5, label=f"our {count} runs")
    printed_points = paper["reach_cells"], paper["radius_cells"]
    axes.plot(*printed_points, "D", color=RED, mfc="none", label="the paper's Table III")
    axes.set(xlabel="√(λ/D) · (1 + ln(L/T))", ylabel="inhibitory radius (cells)")
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(loc="upper left")

    errors = (radii - measured["formula_14_cells"]).abs()
    inside = int((errors <= 1).sum())
    text = "Runs within a cell of formula 14"
    sheet.claim(text, "most", f"{inside} of {len(runs)}", inside > len(runs) / 2)

    # The slope is that of least squares, with the intercept held at the formula's.
    above_intercept = radii - 0.6
    slope = float(reaches @ above_intercept / (reaches @ reaches)) if reaches.any() else np.nan
    sheet.within("The factor in formula 14, fitted to our runs (10%)", 1.35, round(slope, 3), 0.135)
