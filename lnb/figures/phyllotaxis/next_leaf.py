"""Where the next leaf of a regular system can arise: Figs 6 and 14."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from lnb.figures.ledger import CHECK, FIT, Sheet
from lnb.figures.phyllotaxis.paper import PAPER, RATES
from lnb.figures.runs import Runs
from lnb.geometry.mesh import Floats
from lnb.models.parameters import Real
from lnb.models.phyllotaxis import Phyllotaxis, lattice
from lnb.rendering.marks import note
from lnb.rendering.palette import BLUE, GREEN, GREY, INK, RED


class System(NamedTuple):
    """A regular point system, in cells: the paper's w, u and v."""

    width: int
    across: float
    up: int

    @property
    def contacts(self) -> list[lattice.Neighbour]:
        return lattice.contacts(self.width, self.across, self.up)


FIG5_SYSTEM = System(width=25, across=9, up=3)
FIG9_SYSTEM = System(width=26, across=10, up=2)
LAST_OF_TABLE_II = System(width=50, across=17, up=6)
INHIBITED = 0, 0.45, 0.7, 0.08  # The colour of the circle that a leaf inhibits.

FIG9B = Runs(lambda: {"apex": Phyllotaxis.preset("fig9b")}, RATES, takes_others=False)
_ACROSS = Real(
    10.4, 7, 12, symbol="u", label="step across in b", unit="cells",
    help="The columns from one leaf to the next, in the right-hand panel.",
)  # fmt: skip


def _crossings(centres: Floats, radius: float) -> Floats:
    """The two points at which each pair of overlapping circles cross."""
    first, second = np.triu_indices(len(centres), 1)
    steps = centres[second] - centres[first]
    middles = (centres[first] + centres[second]) / 2
    apart = np.hypot(*steps.T)
    overlap = apart < 2 * radius

    middles = middles[overlap]
    apart = apart[overlap, None]
    along = steps[overlap] / apart
    at_right_angles = along[:, ::-1] * [1, -1]
    aside = at_right_angles * np.sqrt(radius**2 - apart**2 / 4)
    return np.concatenate([middles + aside, middles - aside])


def _lowest_gap(leaves: Floats, radius: float, width: int, above: float) -> Floats:
    """The lowest crossing of two circles that no other circle covers."""
    # The cylinder is unrolled, so each leaf also acts from beyond either edge.
    shifts = np.array([(-width, 0), (0, 0), (width, 0)])
    centres = np.concatenate([leaves + shift for shift in shifts])
    crossings = _crossings(centres, radius)
    distances = np.linalg.norm(crossings[:, None] - centres, axis=2)
    is_free = distances.min(axis=1) > radius - 1e-9

    x, y = crossings.T
    is_in_view = (x >= 0) & (x < width) & (y > above)
    gaps = crossings[is_free & is_in_view]
    lowest = gaps[:, 1].argmin()
    return np.asarray(gaps[lowest])


def _points_and_gap(system: System, radius: float) -> pd.DataFrame:
    """Points 0 to 8 of the system, and the lowest gap M that those before point 8 leave."""
    places = []
    for number in range(9):
        x = (12 + (number - 8) * system.across) % system.width  # Point 8 is in the middle.
        places.append((x, system.up * number))
    points = np.array(places, float)
    gap = _lowest_gap(points[:8], radius, system.width, above=points[6, 1])

    rows = pd.DataFrame([*points, gap], columns=["x_cells", "y_cells"])
    return rows.assign(point=list("012345678M"), radius_cells=radius)


def _draw_leaves(axes: Axes, leaves: Floats, radius: float, width: int) -> None:
    """Only the youngest three get a circle."""
    for number, (x, y) in enumerate(leaves):
        if number >= len(leaves) - 3:
            for shift in (-width, 0, width):
                axes.add_patch(Circle((x + shift, y), radius, fc=INHIBITED, ec=BLUE, lw=0.8))
        axes.plot(x, y, "o", color=INK, ms=5)
        note(axes, number, (x, y), (5, 3))


def _gap_panel(sheet: Sheet, axes: Axes, letter: str, title: str, system: System) -> float:
    """Record and draw one system. Give the distance from its lowest gap to its next point."""
    radius = max(contact.distance for contact in system.contacts)
    rows = sheet.record("points", _points_and_gap(system, radius), panel=letter)
    *leaves, due, gap = rows[["x_cells", "y_cells"]].to_numpy()

    _draw_leaves(axes, np.array(leaves), radius, system.width)
    axes.plot(*due, "o", mfc="none", color=GREEN, ms=13, mew=2, label="next point, 8")
    axes.plot(*gap, "x", color=RED, ms=8, mew=2, label="lowest open space, M")
    axes.set(xlim=(0, system.width), ylim=(-2, 37), aspect=1, xlabel="cells")
    axes.set_title(f"{letter}  {title}", wrap=True)
    axes.legend(loc="upper left")
    return float(np.hypot(*(gap - due)))


@PAPER.entry(
    "Only a packing leaves its gap where the next leaf belongs",
    "agrees",
    CHECK,
    Runs(own={"across": _ACROSS}),
)
def fig6(sheet: Sheet) -> None:
    across = sheet.runs.now("across")
    other = FIG5_SYSTEM._replace(across=across)
    title = sheet.worded("A regular system that is no packing", f"A regular system, u = {across:g}")

    a, b = sheet.picture(8.5, 6).subplots(1, 2)
    miss_in_a = _gap_panel(sheet, a, "a", "Fig. 5's (2,3) packing", FIG5_SYSTEM)
    miss_in_b = _gap_panel(sheet, b, "b", title, other)

    sheet.at_most("Cells from M to the next point in a", round(miss_in_a, 6), 0.01)
    text = "Cells from M to the next point in our example b, over 0.5"
    sheet.claim(text, "", f"{miss_in_b:.2f}", miss_in_b > 0.5, kind=FIT)


def _further_from(system: System, side: int) -> Floats:
    """How much further each older contact is from the next leaf's neighbour than from that leaf.

    The neighbour is the cell on its left if `side` is -1, and on its right if it is 1.
    """
    older = np.array([(-contact.across, -contact.up) for contact in system.contacts])
    from_neighbour = np.hypot(*(older - [side, 0]).T)
    from_leaf = np.hypot(*older.T)
    return np.asarray(from_neighbour - from_leaf)


def _condition15(system: System, k: Floats) -> Floats:
    """e^(-ak) + e^(-bk) for the worse of the next leaf's two neighbours in its row."""
    sums = []
    for side in (-1, 1):
        exponents = -np.outer(k, _further_from(system, side))
        sums.append(np.exp(exponents).sum(axis=1))
    return np.asarray(np.min(sums, axis=0))


def _older_contacts(system: System) -> pd.DataFrame:
    rows = [
        {
            "plastochrons_older": contact.number,
            "x_cells": -contact.across,
            "y_cells": -contact.up,
            "distance_cells": contact.distance,
        }
        for contact in system.contacts
    ]
    return pd.DataFrame(rows)


def _draw_contacts(axes: Axes, contacts: pd.DataFrame) -> None:
    for number, x, y, distance in contacts.itertuples(index=False):
        axes.add_patch(Circle((x, y), distance, fc=INHIBITED, ec=BLUE))
        axes.plot([x, 0], [y, 0], "o-", color=INK, lw=1, ms=5)
        axes.plot([x, -1], [y, 0], ":", color=RED)
        note(axes, "Lm" if number == 2 else "Ln", (x, y), (0, -15), ha="center")
    for x, name, color in ((0, "L₀", GREEN), (-1, "M", RED)):
        axes.add_patch(Rectangle((x - 0.5, -0.5), 1, 1, color=color, alpha=0.6, lw=0))
        axes.text(1.4 * x + 0.2, 0.9, name, ha="center", color=color, weight="bold")
    axes.set(xlim=(-8, 9), ylim=(-9, 4.5), aspect=1, xlabel="cells", ylabel="cells")
    axes.set_title("The next leaf L₀ of Fig. 9's pattern, and its neighbour M")


def _draw_condition(sheet: Sheet, axes: Axes, k: Floats, k_of_model: float) -> None:
    def draw(name: str, system: System, values: Floats, **style: Any) -> None:
        rows = pd.DataFrame({"k_per_cell": values, "condition_15": _condition15(system, values)})
        rows = sheet.record("condition", rows, line=name)
        axes.plot(rows["k_per_cell"], rows["condition_15"], label=name, **style)

    draw("(2,3) of Fig. 9: opposite directions", FIG9_SYSTEM, k)
    draw("(1,3) at w = 50: the same direction", LAST_OF_TABLE_II, k)
    name = sheet.worded("Fig. 9b's D and λ", "this D and λ")
    draw(name, FIG9_SYSTEM, np.array([k_of_model]), marker="o", color=INK, linestyle="none")

    axes.axhline(2, color=GREY, lw=1, ls=":")
    axes.set(xlabel="k = √(D / 2λ)", ylabel="exp(−ak) + exp(−bk)", ylim=(0.8, 4.2))
    axes.set_title("Condition 15 asks for more than 2")
    axes.legend(loc="upper left")


def _judge_condition(sheet: Sheet, k: Floats) -> None:
    # Condition 16 asks that the term of the contact that is nearer to the neighbour be 2 by itself.
    nearer = min(-_further_from(FIG9_SYSTEM, side).min() for side in (-1, 1))
    k_of_16 = np.log(2) / nearer
    (at_bound,) = _condition15(FIG9_SYSTEM, np.array([k_of_16]))
    sheet.claim("Condition 15 at the k of condition 16", "above 2", f"{at_bound:.3f}", at_bound > 2)

    best = _condition15(LAST_OF_TABLE_II, k).max()
    sheet.claim("Condition 15 for Table II's last row", "never above 2", f"{best:.3f}", best <= 2)

    diffusion = 0.01
    least_k = float(k[_condition15(FIG9_SYSTEM, k) > 2].min())
    least_decay = 2 * diffusion * least_k**2
    text = f"Least D for Fig. 9's pattern at λ = {diffusion}"
    why = "Condition 15 itself needs less, and the safer condition 16 needs more."
    sheet.within(text, 0.02, round(least_decay, 3), 0.005, why)


@PAPER.entry("When is the next point the lowest cell of its row?", "agrees", CHECK, FIG9B)
def fig14(sheet: Sheet) -> None:
    (model,) = sheet.runs
    sheet.runs.require(model.diffusion, "some diffusion, as k divides by it")
    k_of_model = np.sqrt(model.decay / (2 * model.diffusion))
    k = np.linspace(0.001, 2, 400)
    contacts = sheet.record("contacts", _older_contacts(FIG9_SYSTEM))

    sketch, chart = sheet.picture(10, 4.6).subplots(1, 2)
    _draw_contacts(sketch, contacts)
    _draw_condition(sheet, chart, k, k_of_model)

    _judge_condition(sheet, k)
