"""Section V, which has no figure of its own, and the count of shapes."""

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import dendrogram

from lnb.figures.branching.drawing import PAPER
from lnb.figures.ledger import PREDICTION, Sheet
from lnb.models.branching import Branching, morphology
from lnb.models.branching.systems import DIVISIONS
from lnb.rendering.palette import BLUE, GREY
from lnb.rendering.thumbnails import gallery


def _counted_run_by_run(systems: pd.DataFrame, column: str) -> int:
    """A run is all systems with the same two dividing rules. An exponential one has one pattern."""
    runs = systems["rules"].map(lambda rules: tuple(map(rules.split(".").index, DIVISIONS)))
    return int(systems.groupby(runs)[column].nunique(dropna=False).sum())


@PAPER.entry(
    "Every shape, from the smallest to the largest", "reconstructed", PREDICTION, at="Section IV"
)
def census(sheet: Sheet) -> None:
    axes = sheet.picture(10.5, 4.9).subplots()
    axes.imshow(np.asarray(gallery()))
    axes.set_axis_off()
    growing = Branching.census().query("symbols > 2")
    shapes = growing["shape"].nunique()
    strings, by_shape = _counted_run_by_run(growing, "word"), _counted_run_by_run(growing, "shape")
    axes.set_title(
        f"{shapes} shapes, with the two exponential ones. "
        f"Strings counted run by run come to {strings}, the paper's number (our inference)"
    )
    why = "The paper may have counted one pattern in several runs of its program."
    sheet.equal("Different patterns", 150, shapes, why)
    sheet.inference = (
        "The paper's program ran 64 systems at a time, one run for each placing of the two "
        f"divisions. Distinct strings, counted within each run and added up, come to {strings}; "
        f"distinct shapes come to {by_shape}. The paper does not say that it counted this way."
    )


@PAPER.entry(
    "Classes of form, and their distance in rules", "reconstructed", PREDICTION, at="Section V"
)
def classes(sheet: Sheet) -> None:
    panels = sheet.picture(10.5, 6.4).subplot_mosaic("tt;ad")
    mergers = morphology.linkage("ward")
    cut = mergers[1 - morphology.CLASSES, 2]
    dendrogram(
        mergers, ax=panels["t"], no_labels=True, color_threshold=cut, above_threshold_color=GREY
    )
    panels["t"].set(
        title="The 123 shapes by Ward's criterion, cut into 15 classes", ylabel="distance"
    )

    table, axes = Branching.agreement(), panels["a"]
    axes.imshow(table, cmap="Blues", vmin=0, vmax=1.3, aspect="auto")
    for (row, column), value in np.ndenumerate(table):
        axes.text(column, row, f"{value:.2f}", ha="center", va="center", fontsize=9)
    axes.set_xticks(range(len(table)), table.columns, rotation=30, ha="right")
    axes.set_yticks(range(len(table)), table.columns)
    axes.set_title("Agreement of criteria (adjusted Rand index)")

    pairs = Branching.distances()
    groups = [group["form"] for _, group in pairs.groupby("rules")]
    panels["d"].boxplot(
        groups, whis=(5, 95), showfliers=False, medianprops={"color": BLUE, "lw": 2}
    )
    panels["d"].set(
        xlabel="rules that differ", ylabel="distance in form", title="All pairs of systems"
    )
    others = table.to_numpy()[np.triu_indices(len(table), 1)]
    r = float(pairs["rules"].corr(pairs["form"]))
    why = "The paper names neither its criteria nor its scaling. With ours, the classes differ."
    sheet.claim(
        "Agreement between criteria at 15 classes, to be 0.9 or more",
        "the same classes",
        f"{others.min():.2f} to {others.max():.2f}",
        others.min() >= 0.9,
        why,
    )
    sheet.claim(
        "Variance in form explained by distance in rules, to be under 5%",
        "no correlation",
        f"{r**2:.1%} (r = {r:.2f})",
        r**2 < 0.05,
        "Systems one or two rules apart often differ in a rule that they "
        "never use, so there is a weak correlation.",
    )
