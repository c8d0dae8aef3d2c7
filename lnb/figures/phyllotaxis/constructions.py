"""The paper's diagrams: Figs 1, 4, 6 and 14, and Table I."""

from math import pi
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from lnb.figures.ledger import CHECK, FIT, RECOVERED, Sheet
from lnb.figures.phyllotaxis.paper import INHIBITOR, PAPER
from lnb.figures.runs import Runs
from lnb.geometry.mesh import Floats
from lnb.models.parameters import Real, number_text
from lnb.models.phyllotaxis import Phyllotaxis, lattice, printout
from lnb.rendering.marks import note
from lnb.rendering.palette import BLUE, GREEN, GREY, INK, ORANGE, RED
from lnb.rendering.style import SERIES, points

RATES = "decay", "diffusion"
_DOT: dict[str, Any] = {"marker": "o", "color": INK, "linestyle": "none"}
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
FIG9B = Runs(lambda: {"apex": Phyllotaxis.preset("fig9b")}, RATES, takes_others=False)
FIG5 = Runs(lambda: {"apex": Phyllotaxis()}, INHIBITOR)
_ACROSS = Real(
    10.4, 7, 12, symbol="u", label="step across in b", unit="cells",
    help="The columns from one leaf to the next, in the right-hand panel.",
)  # fmt: skip


@PAPER.entry("A regular point system and its parastichies", "schematic", RECOVERED)
def fig1(sheet: Sheet) -> None:
    rolled, flat = sheet.picture(9, 5.4).subplots(1, 2, width_ratios=[1, 2.1])
    angle, d = lattice.triple_point(3, 5)
    turn, rise, count = np.radians(angle), lattice.rise(3, 5, d), 42
    top, tilt = count * rise, 0.2

    def on_cylinder(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return np.sin(x), y - tilt * np.cos(x)

    def unrolled(x: Floats) -> Floats:
        return (x + pi) % (2 * pi) - pi

    rim = np.linspace(-pi, pi, 100)
    for height in (-0.3, top):
        rolled.plot(*on_cylinder(rim, np.full(100, height)), color=GREY, lw=1)
    rolled.vlines([-1, 1], -0.3, top, color=GREY, lw=1)
    families = lattice.contacts(2 * pi, turn, rise)
    for family, color in zip(families, SERIES, strict=False):
        y: Floats = np.linspace(0, top - rise, 600)
        x = unrolled(y * family.across / family.up)
        rolled.plot(*on_cylinder(x, y), color=color, lw=1, alpha=0.25)
        rolled.plot(*on_cylinder(np.where(np.cos(x) > 0, x, np.nan), y), color=color, lw=2)
        x[1:][np.abs(np.diff(x)) > pi] = np.nan
        flat.plot(x, y, color=color, lw=2, label=f"{family.number}-parastichy")
    x, y = unrolled(np.arange(count) * turn), np.arange(count) * rise
    rolled.scatter(*on_cylinder(x, y), 28, np.where(np.cos(x) > 0, INK, "#CCD0D5"), zorder=3)
    flat.scatter(x, y, 230, "white", edgecolor=INK, linewidth=0.7, zorder=3, clip_on=False)
    for leaf in range(count):
        flat.text(
            x[leaf], y[leaf], str(leaf), ha="center", va="center_baseline", fontsize=points(8)
        )
    rolled.set(aspect=1, title="a  On the cylinder")
    rolled.set_axis_off()
    flat.set(aspect=1, title="b  Unrolled", xlim=(-pi, pi), yticks=[])
    flat.set_xticks([-pi, 0, pi], ["−180°", "0°", "180°"])
    flat.legend(loc="upper left", bbox_to_anchor=(1.02, 1))
    numbers = [family.number for family in families]
    sheet.equal("The parastichies through point 0", [3, 5, 8], numbers)


@PAPER.entry(
    "Each cell exchanges inhibitor with eight neighbours", "schematic", RECOVERED, ONE_LEAF
)
def fig4(sheet: Sheet) -> None:
    (model,) = sheet.runs
    decay, diffusion = model.decay, model.diffusion
    without = sheet.runs.also("without it", model, inserted=[])
    later = sheet.runs.also("a step after it is taken out", model, removed=[(1, 5, 5)], time=2)
    with_leaf = model.field[3:6, 3:6]
    weights = with_leaf - without.field[3:6, 3:6]
    around = (with_leaf.sum() - with_leaf[1, 1]) * diffusion
    weights[1, 1] = (later.field[4, 4] - around) / with_leaf[1, 1]

    symbols, numbers = sheet.picture(8, 4.2).subplots(1, 2)
    for (row, column), weight in np.ndenumerate(weights):
        centre = (row, column) == (1, 1)
        for axes, text in ((symbols, "1−8λ−D" if centre else "λ"), (numbers, f"{weight:.4f}")):
            color = ORANGE if centre else BLUE
            axes.add_patch(Rectangle((column, row), 0.96, 0.96, color=color, alpha=0.3, lw=0))
            axes.text(
                column + 0.48, row + 0.48, text, ha="center", va="center", fontsize=points(13)
            )
            axes.set(xlim=(0, 3), ylim=(0, 3), aspect=1)
            axes.set_axis_off()
    symbols.set_title("The weights in formula 9")
    rates = f"λ = {number_text(diffusion)}, D = {number_text(decay)}"
    numbers.set_title(f"Measured on the model, {rates}", wrap=True)
    sheet.within("A side neighbour's weight is λ", diffusion, weights[0, 1], 1e-9)
    sheet.within("A corner neighbour's weight is λ", diffusion, weights[0, 0], 1e-9)
    sheet.within("The cell's own weight", 1 - 8 * diffusion - decay, weights[1, 1], 1e-9)


def _lowest_gap(leaves: Floats, radius: float, width: int, above: float) -> Floats:
    """The lowest crossing of two circles that no other circle covers."""
    centres = np.concatenate([leaves + np.array([shift, 0]) for shift in (-width, 0, width)])
    first, second = (centres[index] for index in np.triu_indices(len(centres), 1))
    apart = np.hypot(*(second - first).T)
    near = apart < 2 * radius
    middle, along = (first + second)[near] / 2, (second - first)[near] / apart[near, None]
    aside = along[:, ::-1] * [1, -1] * np.sqrt(radius**2 - apart[near, None] ** 2 / 4)
    crossings = np.r_[middle + aside, middle - aside]
    free = np.linalg.norm(crossings[:, None] - centres, axis=2).min(axis=1) > radius - 1e-9
    x, y = crossings.T
    gaps = crossings[free & (y > above) & (x >= 0) & (x < width)]
    return np.asarray(gaps[gaps[:, 1].argmin()])


def _draw_circles(axes: Axes, leaves: Floats, radius: float, width: int) -> None:
    for number, (x, y) in enumerate(leaves):
        for shift in (-width, 0, width) if number >= len(leaves) - 3 else ():
            axes.add_patch(Circle((x + shift, y), radius, fc=(0, 0.45, 0.7, 0.08), ec=BLUE, lw=0.8))
        axes.plot(x, y, "o", color=INK, ms=5)
        note(axes, number, (x, y), (5, 3))


@PAPER.entry(
    "Only a packing leaves its gap where the next leaf belongs",
    "agrees",
    CHECK,
    Runs(own={"across": _ACROSS}),
)
def fig6(sheet: Sheet) -> None:
    width = 25
    chosen = sheet.runs.now("across")
    other = sheet.worded("A regular system that is no packing", f"A regular system, u = {chosen:g}")
    cases = ("a", "Fig. 5's (2,3) packing", 9), ("b", other, chosen)
    misses = []
    panels = sheet.picture(8.5, 6).subplots(1, 2)
    for axes, (letter, title, across) in zip(panels, cases, strict=True):
        system = np.array([((12 + (k - 8) * across) % width, 3 * k) for k in range(9)], float)
        radius = max(leaf.distance for leaf in lattice.contacts(width, across, 3))
        gap = _lowest_gap(system[:-1], radius, width, above=system[-3, 1])
        rows = pd.DataFrame([*system, gap], columns=["x_cells", "y_cells"])
        rows = rows.assign(point=[*"012345678", "M"], radius_cells=radius)
        rows = sheet.record("points", rows, panel=letter)

        *leaves, due, gap = rows[["x_cells", "y_cells"]].to_numpy()
        _draw_circles(axes, np.array(leaves), radius, width)
        axes.plot(*due, "o", mfc="none", color=GREEN, ms=13, mew=2, label="next point, 8")
        axes.plot(*gap, "x", color=RED, ms=8, mew=2, label="lowest open space, M")
        axes.set(xlim=(0, width), ylim=(-2, 37), aspect=1, xlabel="cells")
        axes.set_title(f"{letter}  {title}", wrap=True)
        axes.legend(loc="upper left")
        misses.append(float(np.hypot(*(gap - due))))
    sheet.at_most("Cells from M to the next point in a", round(misses[0], 6), 0.01)
    text = "Cells from M to the next point in our example b, over 0.5"
    sheet.claim(text, "", f"{misses[1]:.2f}", misses[1] > 0.5, kind=FIT)


def _condition15(width: int, across: int, up: int, k: Floats) -> Floats:
    """e^(-ak) + e^(-bk) for the worse of the next leaf's two neighbours in its row."""
    older = np.array([(-c.across, -c.up) for c in lattice.contacts(width, across, up)])
    gains = [np.hypot(*(older - [side, 0]).T) - np.hypot(*older.T) for side in (-1, 1)]
    return np.min([np.exp(-np.outer(k, gain)).sum(axis=1) for gain in gains], axis=0)  # type: ignore[no-any-return]


@PAPER.entry("When is the next point the lowest cell of its row?", "agrees", CHECK, FIG9B)
def fig14(sheet: Sheet) -> None:
    (model,) = sheet.runs
    sheet.runs.require(model.diffusion, "some diffusion, as k divides by it")
    sketch, chart = sheet.picture(10, 4.6).subplots(1, 2)
    older = [(c.number, -c.across, -c.up, c.distance) for c in lattice.contacts(26, 10, 2)]
    columns = ["plastochrons_older", "x_cells", "y_cells", "distance_cells"]
    contacts = sheet.record("contacts", pd.DataFrame(older, columns=columns))
    for number, across, up, distance in contacts.itertuples(index=False):
        sketch.add_patch(Circle((across, up), distance, fc=(0, 0.45, 0.7, 0.08), ec=BLUE))
        sketch.plot([across, 0], [up, 0], "o-", color=INK, lw=1, ms=5)
        sketch.plot([across, -1], [up, 0], ":", color=RED)
        note(sketch, "Lm" if number == 2 else "Ln", (across, up), (0, -15), ha="center")
    for x, name, color in ((0, "L₀", GREEN), (-1, "M", RED)):
        sketch.add_patch(Rectangle((x - 0.5, -0.5), 1, 1, color=color, alpha=0.6, lw=0))
        sketch.text(1.4 * x + 0.2, 0.9, name, ha="center", color=color, weight="bold")
    sketch.set(xlim=(-8, 9), ylim=(-9, 4.5), aspect=1, xlabel="cells", ylabel="cells")
    sketch.set_title("The next leaf L₀ of Fig. 9's pattern, and its neighbour M")

    k = np.linspace(0.001, 2, 400)
    used = np.sqrt([model.decay / (2 * model.diffusion)])
    lines = [
        ("(2,3) of Fig. 9: opposite directions", (26, 10, 2), k, {}),
        ("(1,3) at w = 50: the same direction", (50, 17, 6), k, {}),
        (sheet.worded("Fig. 9b's D and λ", "this D and λ"), (26, 10, 2), used, _DOT),
    ]
    for name, pattern, ks, style in lines:
        rows = pd.DataFrame({"k_per_cell": ks, "condition_15": _condition15(*pattern, ks)})
        rows = sheet.record("condition", rows, line=name)
        chart.plot(rows["k_per_cell"], rows["condition_15"], label=name, **style)
    chart.axhline(2, color=GREY, lw=1, ls=":")
    chart.set(xlabel="k = √(D / 2λ)", ylabel="exp(−ak) + exp(−bk)", ylim=(0.8, 4.2))
    chart.set_title("Condition 15 asks for more than 2")
    chart.legend(loc="upper left")

    steps = -contacts[["x_cells", "y_cells"]].to_numpy()
    nearer = min((np.hypot(*steps.T) - np.hypot(*(steps - [s, 0]).T)).max() for s in (-1, 1))
    at_bound = float(_condition15(26, 10, 2, np.array([np.log(2) / nearer]))[0])
    best = float(_condition15(50, 17, 6, k).max())
    least_decay = 2 * 0.01 * float(k[_condition15(26, 10, 2, k) > 2].min()) ** 2
    why = "Condition 15 itself needs less, and the safer condition 16 needs more."
    sheet.claim("Condition 15 at the k of condition 16", "above 2", f"{at_bound:.3f}", at_bound > 2)
    sheet.claim("Condition 15 for Table II's last row", "never above 2", f"{best:.3f}", best <= 2)
    sheet.within(
        "Least D for Fig. 9's pattern at λ = 0.01", 0.02, round(least_decay, 3), 0.005, why
    )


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
    sheet.equal("The start of row 45 in Fig. 5f", "CDC6", lines[44][:4] if lines[44:] else None)
