"""The paper's diagrams of the model: Figs 1 and 4, and Table I."""

from math import pi

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from lnb.figures.ledger import FIT, RECOVERED, Sheet
from lnb.figures.phyllotaxis.paper import INHIBITOR, PAPER, RATES
from lnb.figures.runs import Runs
from lnb.geometry.mesh import Floats
from lnb.models.parameters import number_text
from lnb.models.phyllotaxis import Phyllotaxis, lattice, printout
from lnb.rendering.palette import BLUE, GREY, INK, ORANGE
from lnb.rendering.style import SERIES, points

TILT = 0.2  # The cylinder is seen from a little above.
# One leaf, put in and taken out again, leaves one cell with one unit too much.
ONE_LEAF = Runs(
    lambda: {
        "with a leaf": Phyllotaxis(
            decay=0.05, diffusion=1 / 18, leaf_level=6, threshold=1e-9, inserted=[(0, 5, 5)], time=1
        )
    },
    settings=RATES,
    takes_others=False,
)
FIG5 = Runs(lambda: {"apex": Phyllotaxis()}, INHIBITOR)


def _on_cylinder(angle: Floats, height: Floats) -> tuple[Floats, Floats]:
    return np.sin(angle), height - TILT * np.cos(angle)


def _unrolled(angle: Floats) -> Floats:
    """The same angle, between −π and π."""
    return (angle + pi) % (2 * pi) - pi


def _draw_cylinder(axes: Axes, top: float) -> None:
    bottom = -0.3
    rim = np.linspace(-pi, pi, 100)
    for height in (bottom, top):
        axes.plot(*_on_cylinder(rim, np.full_like(rim, height)), color=GREY, lw=1)
    axes.vlines([-1, 1], bottom, top, color=GREY, lw=1)


def _draw_parastichy(
    rolled: Axes, flat: Axes, contact: lattice.Neighbour, top: float, color: str
) -> None:
    """Draw the helix from leaf 0 through this contact. A NaN leaves a gap in a line."""
    heights = np.linspace(0, top, 600)
    angles = _unrolled(heights * contact.across / contact.up)
    in_front = np.where(np.cos(angles) > 0, angles, np.nan)
    rolled.plot(*_on_cylinder(angles, heights), color=color, lw=1, alpha=0.25)
    rolled.plot(*_on_cylinder(in_front, heights), color=color, lw=2)

    crosses_the_edge = np.abs(np.diff(angles)) > pi
    angles[1:][crosses_the_edge] = np.nan
    flat.plot(angles, heights, color=color, lw=2, label=f"{contact.number}-parastichy")


def _draw_points(rolled: Axes, flat: Axes, angles: Floats, heights: Floats) -> None:
    colors = np.where(np.cos(angles) > 0, INK, "#CCD0D5")  # Those at the back are pale.
    rolled.scatter(*_on_cylinder(angles, heights), s=28, c=colors, zorder=3)
    flat.scatter(
        angles, heights, s=230, c="white", edgecolor=INK, linewidth=0.7, zorder=3, clip_on=False
    )
    for leaf, (x, y) in enumerate(zip(angles, heights, strict=True)):
        flat.text(x, y, str(leaf), ha="center", va="center_baseline", fontsize=points(8))


@PAPER.entry("A regular point system and its parastichies", "schematic", RECOVERED)
def fig1(sheet: Sheet) -> None:
    divergence, diameter = lattice.triple_point(3, 5)
    turn = np.radians(divergence)
    rise = lattice.rise(3, 5, diameter)
    contacts = lattice.contacts(2 * pi, turn, rise)
    leaves = np.arange(42)
    top = len(leaves) * rise

    rolled, flat = sheet.picture(9, 5.4).subplots(1, 2, width_ratios=[1, 2.1])
    _draw_cylinder(rolled, top)
    for contact, color in zip(contacts, SERIES, strict=False):
        _draw_parastichy(rolled, flat, contact, top - rise, color)
    _draw_points(rolled, flat, _unrolled(leaves * turn), leaves * rise)
    rolled.set(aspect=1, title="a  On the cylinder")
    rolled.set_axis_off()
    flat.set(aspect=1, title="b  Unrolled", xlim=(-pi, pi), yticks=[])
    flat.set_xticks([-pi, 0, pi], ["−180°", "0°", "180°"])
    flat.legend(loc="upper left", bbox_to_anchor=(1.02, 1))

    numbers = [contact.number for contact in contacts]
    sheet.equal("The parastichies through point 0", [3, 5, 8], numbers)


def _measured_weights(sheet: Sheet, model: Phyllotaxis) -> Floats:
    """The share of a cell's inhibitor that it keeps, amid those that its eight neighbours get."""
    without = sheet.runs.also("without it", model, inserted=[])
    later = sheet.runs.also("a step after it is taken out", model, removed=[(1, 5, 5)], time=2)
    block = np.s_[3:6, 3:6]  # The leaf's cell is in the middle of these.
    with_leaf = model.field[block]
    weights: Floats = with_leaf - without.field[block]

    # A leaf holds its cell at one level, so that cell's weight shows only once the leaf is gone.
    own = with_leaf[1, 1]
    from_neighbours = (with_leaf.sum() - own) * model.diffusion
    weights[1, 1] = (later.field[block][1, 1] - from_neighbours) / own
    return weights


def _draw_cell(axes: Axes, row: int, column: int, text: str, color: str) -> None:
    side = 0.96
    axes.add_patch(Rectangle((column, row), side, side, color=color, alpha=0.3, lw=0))
    x, y = column + side / 2, row + side / 2
    axes.text(x, y, text, ha="center", va="center", fontsize=points(13))


@PAPER.entry(
    "Each cell exchanges inhibitor with eight neighbours", "schematic", RECOVERED, ONE_LEAF
)
def fig4(sheet: Sheet) -> None:
    (model,) = sheet.runs
    decay = model.decay
    diffusion = model.diffusion
    weights = _measured_weights(sheet, model)

    symbols, numbers = sheet.picture(8, 4.2).subplots(1, 2)
    for (row, column), weight in np.ndenumerate(weights):
        is_centre = (row, column) == (1, 1)
        color = ORANGE if is_centre else BLUE
        _draw_cell(symbols, row, column, "1−8λ−D" if is_centre else "λ", color)
        _draw_cell(numbers, row, column, f"{weight:.4f}", color)
    for axes in (symbols, numbers):
        axes.set(xlim=(0, 3), ylim=(0, 3), aspect=1)
        axes.set_axis_off()
    symbols.set_title("The weights in formula 9")
    rates = f"λ = {number_text(diffusion)}, D = {number_text(decay)}"
    numbers.set_title(f"Measured on the model, {rates}", wrap=True)

    sheet.within("A side neighbour's weight is λ", diffusion, weights[0, 1], 1e-9)
    sheet.within("A corner neighbour's weight is λ", diffusion, weights[0, 0], 1e-9)
    sheet.within("The cell's own weight", 1 - 8 * diffusion - decay, weights[1, 1], 1e-9)


@PAPER.entry("The symbols of a printout", "reconstructed", FIT, FIG5, at="Table I")
def table1(sheet: Sheet) -> None:
    (model,) = sheet.runs
    levels = np.arange(80)
    symbols = pd.DataFrame({"concentration_au": levels})
    symbols["symbol"] = symbols["concentration_au"].map(printout.symbol)
    symbols = sheet.record("symbols", symbols.assign(in_the_paper=levels <= 35))

    by_tens = symbols["symbol"].to_numpy().reshape(-1, 10)
    sheet.table = pd.DataFrame(by_tens, columns=[f"+{unit}" for unit in range(10)])
    sheet.table.insert(0, "concentration", list(map(str, levels[::10])))
    sheet.table["read from the paper"] = ["yes", "yes", "yes", "0 to 35"] + ["no, ours"] * 4

    lines = printout.lines(model.state)
    start = lines[44][:4] if len(lines) >= 45 else None
    sheet.equal("The start of row 45 in Fig. 5f", "CDC6", start)
