"""Panels that the phyllotaxis figures and the plot share."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.image import AxesImage
from matplotlib.ticker import LogLocator, MaxNLocator

from lnb.geometry.mesh import Floats
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.phyllotaxis.look import first_row_shown
from lnb.models.phyllotaxis.pattern import Pattern
from lnb.rendering.iterson import branch_path, place
from lnb.rendering.marks import as_path, as_pieces, plain_numbers
from lnb.rendering.palette import BLUE, FIELD_SCALE, GREY, INK, LEAF_COLORS, PARASTICHY_COLORS, RED
from lnb.rendering.plant import draw_plant
from lnb.rendering.style import Picture

FIELD_COLORS = LinearSegmentedColormap.from_list("inhibitor", FIELD_SCALE)


class FieldTables(NamedTuple):
    cells: pd.DataFrame
    leaves: pd.DataFrame
    parastichies: pd.DataFrame

    @property
    def grid(self) -> Floats:
        """The concentrations, by row and column."""
        return self.cells["concentration_au"].to_numpy().reshape(self.cells["row"].max(), -1)


def field_tables(model: Phyllotaxis, with_lines: bool = True) -> FieldTables:
    rows, columns = np.indices(model.field.shape).reshape(2, -1) + 1
    cells = pd.DataFrame({"row": rows, "column": columns, "concentration_au": model.field.ravel()})
    leaves = model.leaves.rename(columns={"step": "birth_step", "level": "level_au"})

    paths = model.parastichies if with_lines else {}
    if not paths:  # An empty path still gives the table its columns.
        paths = {"": np.empty((0, 2))}
    lines = [as_pieces(path, "column", "row").assign(family=name) for name, path in paths.items()]
    parastichies = pd.concat(lines)[["family", "piece", "column", "row"]]
    return FieldTables(cells, leaves, parastichies)


def field_scale(model: Phyllotaxis) -> LogNorm:
    """From the threshold, where the next leaf is due, to the leaf level."""
    low = model.value_now("threshold")
    high = max(model.leaf_level, model.apex_level, 2 * low)
    return LogNorm(low, high, clip=True)


def draw_field(axes: Axes, tables: FieldTables, scale: LogNorm, size: float = 34) -> AxesImage:
    rows, width = tables.grid.shape
    image = axes.imshow(
        np.maximum(tables.grid, scale.vmin or 0),
        origin="lower",
        extent=(0.5, width + 0.5, 0.5, rows + 0.5),
        cmap=FIELD_COLORS,
        norm=scale,
        interpolation="nearest",
    )

    families = tables.parastichies.groupby("family", sort=False)
    for (name, pieces), color in zip(families, PARASTICHY_COLORS, strict=False):
        axes.plot(*as_path(pieces, "column", "row"), color=color, lw=1.2, label=name)

    leaves = tables.leaves
    size = min(size, 4000 / max(1, len(leaves)))  # Many leaves get smaller dots.
    for inserted, label in ((True, "inserted leaf"), (False, "leaf that arose")):
        some = leaves[leaves["inserted"] == inserted]
        look = {"color": LEAF_COLORS[inserted], "edgecolor": INK, "linewidth": 0.7, "zorder": 3}
        axes.scatter(some["column"], some["row"], size, label=label, **look)  # type: ignore[arg-type]

    axes.set(xlim=(0.5, width + 0.5), ylim=(0.5, rows + 0.5), xlabel="column", ylabel="row")
    axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return image


def add_key(axes: Axes, image: AxesImage) -> None:
    """A colour bar beside the axes, and their legend under the picture."""
    picture = axes.figure
    bar = picture.colorbar(image, ax=axes, shrink=0.6, aspect=25, label="inhibitor concentration")
    bar.ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    plain_numbers(bar.ax.yaxis)
    handles, labels = axes.get_legend_handles_labels()
    picture.legend(handles, labels, loc="outside lower left", ncols=4, columnspacing=1)


def draw_divergences(axes: Axes, model: Phyllotaxis) -> None:
    angles = np.abs(model.divergences)
    axes.axhline(137.5, color=GREY, lw=1, ls=":", label="137.5°")
    leaves = np.arange(len(angles)) + 2  # The first leaf has no divergence.
    marks = "o-" if len(angles) < 150 else "."
    axes.plot(leaves, angles, marks, ms=4, lw=1)
    axes.set(xlabel="leaf", ylabel="divergence (°)", ylim=(-5, 185), yticks=range(0, 181, 45))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="lower right")


def overview(model: Phyllotaxis) -> Picture:
    """The field, the shoot, the divergence angles and the place on the van Iterson diagram."""
    picture = Picture(10.5, 5.2)
    panels = picture.subplot_mosaic("fsd;fsv", width_ratios=[1, 1.25, 1.1])
    pattern = model.pattern
    picture.suptitle(pattern.name, x=0.01, ha="left", fontweight="bold")

    field = panels["f"]
    image = draw_field(field, field_tables(model), field_scale(model))
    add_key(field, image)
    field.set_ylim(bottom=first_row_shown(*model.field.shape) + 0.5)

    draw_plant(panels["s"], model, pixels=600)
    draw_divergences(panels["d"], model)
    _draw_diagram(panels["v"], pattern)
    return picture


def _draw_diagram(axes: Axes, pattern: Pattern) -> None:
    axes.plot(*branch_path().T, color=BLUE, lw=1)
    if pattern.regular:
        axes.plot(*place(pattern).T, "o", color=RED, ms=8, label="this run", clip_on=False)
        axes.legend(loc="upper left")
    top = max(4.2, 1.1 * (pattern.diameter or 0) * (pattern.jugacity or 1))
    axes.set(xlabel="divergence (°)", ylabel="leaf distance d", xlim=(0, 184), ylim=(0.4, top))
