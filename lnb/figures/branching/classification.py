"""Section V, which has no figure of its own, and the count of shapes."""

from math import ceil

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from scipy.cluster.hierarchy import dendrogram

from lnb.figures.branching.drawing import BY_CLASSES, PAPER
from lnb.figures.ledger import PREDICTION, Sheet
from lnb.geometry.mesh import Floats
from lnb.models.branching import Branching, morphology
from lnb.models.branching.systems import DIVISIONS
from lnb.rendering.palette import BLUE, GREY, INK
from lnb.rendering.style import points
from lnb.rendering.thumbnails import GALLERY_COLUMNS, MANY_LINES, gallery_words, in_cells

# matplotlib's names for the parts of a box, and ours.
BOX = {
    "whislo": "low_whisker_sd",
    "q1": "lower_quartile_sd",
    "med": "median_sd",
    "q3": "upper_quartile_sd",
    "whishi": "high_whisker_sd",
}


def _dividing_places(rules: str) -> tuple[int, ...]:
    successors = rules.split(".")
    return tuple(successors.index(division) for division in DIVISIONS)


def _counted_run_by_run(systems: pd.DataFrame, column: str) -> int:
    """A run is all systems with the same two dividing rules. An exponential one has one pattern."""
    runs = systems["rules"].map(_dividing_places)
    in_each_run = systems.groupby(runs)[column].nunique(dropna=False)
    return int(in_each_run.sum())


def _one_path(ends: Floats) -> Floats:
    """Join separate lines into one path, with a NaN after each to lift the pen."""
    with_breaks = np.pad(ends, [(0, 0), (0, 1), (0, 0)], constant_values=np.nan)
    return with_breaks.reshape(-1, 2)


def _draw_gallery(axes: Axes, words: pd.Series) -> None:
    patterns = [morphology.as_word(word) for word in words]
    for ends, colors in in_cells(patterns, GALLERY_COLUMNS):
        width = 1.1 if len(ends) < MANY_LINES else 0.55
        # A line of each colour is drawn many times as fast as a line for each symbol.
        inks, which = np.unique(colors, axis=0, return_inverse=True)
        for number, ink in enumerate(inks):
            x, y = _one_path(ends[which.ravel() == number]).T
            axes.plot(x, y, color=ink, lw=width, solid_capstyle="butt", scalex=False, scaley=False)
    rows = ceil(len(words) / GALLERY_COLUMNS)
    axes.set(xlim=(0, GALLERY_COLUMNS), ylim=(rows, 0), aspect=1)
    axes.set_axis_off()


def _gallery_table() -> pd.DataFrame:
    """A row for each shape, numbered from 1. The two exponential ones have no listed form."""
    table = pd.DataFrame({"word": gallery_words()})
    table.index += 1
    table = table.join(morphology.shapes()[["rules", "form"]])
    table = table.fillna({"form": "exponential"})
    table["symbols"] = table["word"].str.count("[01]")
    return table.reset_index(names="shape")[["shape", "rules", "form", "symbols", "word"]]


@PAPER.entry(
    "Every shape, from the smallest to the largest", "reconstructed", PREDICTION, at="Section IV"
)
def census(sheet: Sheet) -> None:
    drawn = sheet.record("shapes", _gallery_table())
    growing = Branching.census().query("symbols > 2")
    shapes = growing["shape"].nunique()
    strings = _counted_run_by_run(growing, "word")
    by_shape = _counted_run_by_run(growing, "shape")

    axes = sheet.picture(10.5, 4.9).subplots()
    _draw_gallery(axes, drawn["word"])
    axes.set_title(
        f"{shapes} shapes, with the two exponential ones. "
        f"Strings counted run by run come to {strings}, the paper's number (our inference)",
        wrap=True,
    )

    why = "The paper may have counted one pattern in several runs of its program."
    sheet.equal("Different patterns", 150, shapes, why)
    sheet.inference = (
        "The paper's program ran 64 systems at a time, one run for each placing of the two "
        f"divisions. Distinct strings, counted within each run and added up, come to {strings}; "
        f"distinct shapes come to {by_shape}. The paper does not say that it counted this way."
    )


def _draw_tree(axes: Axes, mergers: pd.DataFrame, count: int) -> None:
    # Undoing the last count − 1 mergers leaves count classes.
    cut = mergers["distance_sd"].iloc[1 - count]
    joins = mergers.to_numpy(float)
    dendrogram(joins, ax=axes, no_labels=True, color_threshold=cut, above_threshold_color=GREY)
    title = f"The {len(mergers) + 1} shapes by Ward's criterion, cut into {count} classes"
    axes.set(title=title, ylabel="distance")


def _draw_agreement(axes: Axes, pairs: pd.DataFrame) -> None:
    names = pairs["criterion"].unique()
    grid = pairs["adjusted_rand_index"].to_numpy().reshape(len(names), -1)
    # Only the pale half of the scale is used, so that every number can be read.
    axes.imshow(grid, cmap="Blues", vmin=0, vmax=2.2, aspect="auto")
    for (row, column), value in np.ndenumerate(grid):
        text = f"{value:.2f}"
        axes.text(column, row, text, ha="center", va="center", fontsize=points(9), color=INK)
    axes.set_xticks(range(len(names)), names, rotation=30, ha="right")
    axes.set_yticks(range(len(names)), names)
    axes.set_title("Agreement of criteria\n(adjusted Rand index: 1 is full, 0 is chance)")


def _boxes(pairs: pd.DataFrame) -> pd.DataFrame:
    """The whiskers reach the 5th and the 95th percentile."""
    rows = []
    for differing, distances in pairs.groupby("rules")["form"]:
        (box,) = boxplot_stats(distances.to_numpy(), whis=(5, 95))
        parts = {ours: box[theirs] for theirs, ours in BOX.items()}
        rows.append({"rules_that_differ": differing, "pairs": len(distances), **parts})
    return pd.DataFrame(rows)


def _draw_boxes(axes: Axes, boxes: pd.DataFrame) -> None:
    renamed = boxes[list(BOX.values())].set_axis(list(BOX), axis=1)
    parts = renamed.to_dict("records")
    places = boxes["rules_that_differ"].tolist()
    median = {"color": BLUE, "lw": 2}
    axes.bxp(parts, places, showfliers=False, medianprops=median)  # type: ignore[arg-type]
    axes.set(xlabel="rules that differ", ylabel="distance in form", title="All pairs of systems")


@PAPER.entry(
    "Classes of form, and their distance in rules",
    "reconstructed",
    PREDICTION,
    BY_CLASSES,
    at="Section V",
)
def classes(sheet: Sheet) -> None:
    count = sheet.runs.now("classes")
    columns = ["first", "second", "distance_sd", "shapes"]
    mergers = pd.DataFrame(morphology.linkage("ward"), columns=columns)
    mergers = mergers.astype({"first": int, "second": int, "shapes": int})
    table = Branching.agreement(count)
    agreement = table.reset_index(names="criterion").melt(
        "criterion", var_name="other", value_name="adjusted_rand_index"
    )
    pairs = Branching.distances()

    mergers = sheet.record("mergers", mergers)
    agreement = sheet.record("agreement", agreement)
    boxes = sheet.record("distances", _boxes(pairs))

    panels = sheet.picture(10.5, 6.4).subplot_mosaic("tt;ad")
    _draw_tree(panels["t"], mergers, count)
    _draw_agreement(panels["a"], agreement)
    _draw_boxes(panels["d"], boxes)

    above_diagonal = np.triu_indices(len(table), 1)
    indices = table.to_numpy()[above_diagonal]
    text = f"Agreement between criteria at {count} classes, to be 0.9 or more"
    ours = f"{indices.min():.2f} to {indices.max():.2f}"
    why = "The paper names neither its criteria nor its scaling. With ours, the classes differ."
    sheet.claim(text, "the same classes", ours, indices.min() >= 0.9, why)

    r = float(pairs["rules"].corr(pairs["form"]))
    text = "Variance in form explained by distance in rules, to be under 5%"
    why = (
        "Systems one or two rules apart often differ in a rule that they "
        "never use, so there is a weak correlation."
    )
    sheet.claim(text, "no correlation", f"{r**2:.1%} (r = {r:.2f})", r**2 < 0.05, why)
