"""Packed circles and the van Iterson diagram: Figs 2, 3 and 7, and Table II."""

from math import pi

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from lnb.figures.ledger import CHECK, RECOVERED, Sheet
from lnb.figures.phyllotaxis.paper import PAPER
from lnb.figures.runs import Runs
from lnb.models.parameters import Integer, Real
from lnb.models.phyllotaxis import lattice
from lnb.rendering.iterson import branch_path
from lnb.rendering.marks import as_path, as_pieces, note
from lnb.rendering.palette import BLUE, GREEN, GREY, INK, ORANGE, RED
from lnb.rendering.style import points

# w, u, v, m, n, α, d. The scan garbles u at w = 35; the printed α makes it 6.
# fmt: off
TABLE_II = [
    (5, 2, 1, 1, 2, 144.000, 2.8099), (10, 3, 1, 1, 3, 108.000, 1.9869),
    (13, 5, 1, 2, 3, 138.461, 1.7426), (15, 4, 1, 1, 4, 96.000, 1.7271),
    (15, 7, 4, 1, 2, 168.000, 3.3771), (17, 4, 1, 1, 4, 84.706, 1.5239),
    (24, 5, 1, 1, 5, 75.000, 1.3349), (25, 7, 1, 3, 4, 100.800, 1.2566),
    (25, 9, 3, 2, 3, 129.600, 2.3171), (26, 5, 1, 1, 5, 69.231, 1.2322),
    (29, 12, 1, 2, 5, 148.965, 1.1668), (34, 13, 1, 3, 5, 137.647, 1.0776),
    (35, 6, 1, 1, 6, 61.714, 1.0920), (37, 6, 1, 1, 6, 58.378, 1.0329),
    (39, 14, 5, 1, 2, 129.231, 2.3950), (40, 11, 3, 1, 3, 99.000, 1.7910),
    (41, 9, 1, 4, 5, 79.024, 0.9813), (48, 7, 1, 1, 7, 52.500, 0.9256),
    (50, 7, 1, 1, 7, 50.400, 0.8886), (50, 17, 6, 1, 3, 122.400, 2.2654),
]
# fmt: on
PLACE = "divergence_deg", "diameter_radii"  # On a cylinder whose radius is 1.
NAMED_BRANCHES = (1, 1), (1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (2, 5), (3, 5), (1, 5)
# For each triple point that is named, the offset of its label.
TRIPLE_POINTS = {(1, 1): (-50, 4), (1, 2): (8, -4), (2, 3): (8, 4), (1, 3): (8, -2)}

_DIAMETER = Real(
    1.74,
    *lattice.diameter_range(2, 3),
    slider=(1.45, 2.37),
    symbol="d",
    label="diameter in b",
    help="The diameter of the circles in the middle panel.",
)
_MAX_WIDTH = Integer(
    50, 5, 200, slider=(10, 80), label="widest cylinder", unit="cells",
    help="The most columns of cells that a packing may need.",
)  # fmt: skip


def _touching(m: int, n: int, diameter: float) -> tuple[int, ...]:
    """The contacts found by measuring the lattice that formula 1 gives."""
    across = np.radians(lattice.divergence(m, n, diameter))
    up = lattice.rise(m, n, diameter)
    return tuple(contact.number for contact in lattice.contacts(2 * pi, across, up))


def _circles(diameter: float) -> pd.DataFrame:
    """The (2,3) packing, with leaf 0 in the middle."""
    rise = lattice.rise(2, 3, diameter)
    leaves = np.arange(int(5.5 / rise) + 1)
    turns = leaves * np.radians(lattice.divergence(2, 3, diameter))
    columns = {
        "leaf": leaves,
        "x_radii": (turns + pi) % (2 * pi),
        "y_radii": leaves * rise,
        "diameter_radii": diameter,
        "touches_leaf_0": np.isin(leaves, _touching(2, 3, diameter)),
    }
    return pd.DataFrame(columns)


def _circle_color(leaf: int, touches: bool) -> str:
    if leaf == 0:
        return ORANGE
    return GREEN if touches else GREY


def _draw_circles(axes: Axes, circles: pd.DataFrame) -> None:
    """A circle that crosses an edge comes in again at the other."""
    for _, leaf, x, y, diameter, touches in circles.itertuples(index=False):
        color = _circle_color(leaf, touches)
        for shift in (-2 * pi, 0, 2 * pi):
            axes.add_patch(Circle((x + shift, y), diameter / 2, fc=color, ec=INK, alpha=0.4))
        axes.text(x, y, str(leaf), ha="center", va="center")
    axes.set(xlim=(0, 2 * pi), ylim=(-1.3, 6.6), aspect=1, yticks=[])
    axes.set_xticks([0, pi, 2 * pi], ["0", "π", "2π"])
    axes.spines["right"].set(visible=True)


@PAPER.entry(
    "Packed circles on an unrolled cylinder", "exact", RECOVERED, Runs(own={"diameter": _DIAMETER})
)
def fig2(sheet: Sheet) -> None:
    low, high = lattice.diameter_range(2, 3)
    middle = sheet.runs.now("diameter")

    panels = sheet.picture(10.5, 4.6).subplots(1, 3)
    for axes, letter, d in zip(panels, "abc", (high, middle, low), strict=True):
        circles = sheet.record("circles", _circles(d), panel=letter)
        _draw_circles(axes, circles)
        name = ",".join(map(str, _touching(2, 3, d)))
        angle = lattice.divergence(2, 3, d)
        axes.set_title(f"{letter}  ({name}): α = {angle:.1f}°, d = {d:.2f}")

    sheet.equal("Contacts in a", (1, 2, 3), _touching(2, 3, high))
    text = f"α in b, from formula 1 at d = {middle:g}"
    sheet.within(text, 138.5, lattice.divergence(2, 3, middle), 0.05, kind=CHECK)
    sheet.equal("Contacts in b", (2, 3), _touching(2, 3, middle))
    sheet.equal("Contacts in c", (2, 3, 5), _touching(2, 3, low))


def _name_branch(axes: Axes, m: int, n: int) -> None:
    """The name stands two fifths of the way up its branch, but that of (1,1) stands at the top."""
    d = 3.95 if n == 1 else float(np.average(lattice.diameter_range(m, n), weights=[3, 2]))
    place = lattice.divergence(m, n, d), d
    is_on_the_left = m == 1 or (m, n) == (3, 5)
    offset = (-5, 3) if is_on_the_left else (6, -2)
    align = "right" if is_on_the_left else "left"
    note(axes, f"({m},{n})", place, offset, ha=align, fontsize=points(9.5))


def _diagram(sheet: Sheet, opposed_only: bool) -> Axes:
    axes = sheet.picture(9, 5.6).subplots()
    packings = sheet.record("packings", as_pieces(branch_path(opposed_only), *PLACE))
    axes.plot(*as_path(packings, *PLACE), color=BLUE, lw=1.3)
    for m, n in NAMED_BRANCHES:
        _name_branch(axes, m, n)
    axes.set(xlabel="divergence angle α (°)", ylabel="circle diameter d")
    axes.set(xlim=(20, 184), ylim=(0.35, 4.2))
    return axes


def _steepest_descent(stages: int) -> list[tuple[int, int]]:
    """From (1,2), take at each triple point the branch that turns least as d falls."""

    def swing(branch: tuple[int, int]) -> float:
        m, n = branch
        _, top = lattice.diameter_range(m, n)
        at_top = lattice.divergence(m, n, top)
        just_below = lattice.divergence(m, n, 0.999 * top)
        return abs(at_top - just_below)

    path = [(1, 2)]
    while len(path) < stages:
        m, n = path[-1]
        path.append(min((m, m + n), (n, m + n), key=swing))
    return path


@PAPER.entry("The van Iterson diagram: every packing of circles", "agrees", CHECK)
def fig3(sheet: Sheet) -> None:
    path = _steepest_descent(stages=5)

    axes = _diagram(sheet, opposed_only=False)
    for m, n in [(1, 1), *path]:
        diameters = np.linspace(*lattice.diameter_range(m, n))
        places = [(lattice.divergence(m, n, d), d) for d in diameters]
        way = sheet.record("steepest", pd.DataFrame(places, columns=PLACE), m=m, n=n)
        (line,) = axes.plot(way["divergence_deg"], way["diameter_radii"], RED, lw=2.6)
    for (m, n), offset in TRIPLE_POINTS.items():
        row = pd.DataFrame([lattice.triple_point(m, n)], columns=PLACE)
        row = sheet.record("triple_points", row, m=m, n=n)
        (point,) = row[list(PLACE)].to_numpy()
        (dot,) = axes.plot(*point, "o", color=INK, ms=5)
        note(axes, f"({m},{n},{m + n})", point, offset, weight="bold")
    axes.legend([line, dot], ["the steepest way down", "triple point"], loc="upper left")

    fibonacci = [(1, 2), (2, 3), (3, 5), (5, 8), (8, 13)]
    sheet.equal("The steepest branches pair Fibonacci numbers", fibonacci, path)


def _integer_patterns(max_width: int = 50) -> pd.DataFrame:
    names = {
        "w": "w_cells",
        "u": "u_cells",
        "v": "v_cells",
        "divergence": "divergence_deg",
        "diameter": "diameter_radii",
    }
    return lattice.integer_patterns(max_width).rename(columns=names)


@PAPER.entry("Packings whose parastichies wind in opposite directions", "agrees", CHECK)
def fig7(sheet: Sheet) -> None:
    axes = _diagram(sheet, opposed_only=True)
    table = _integer_patterns()
    opposed = list(map(lattice.opposed, table["m"], table["n"], table["diameter_radii"]))
    table = sheet.record("patterns", table.assign(opposed=opposed))
    on_branches = table[table["opposed"]]
    gaps = table[~table["opposed"]]

    for some, fill, label in ((on_branches, RED, "on a branch"), (gaps, "white", "in a gap")):
        x, y = some["divergence_deg"], some["diameter_radii"]
        axes.plot(x, y, "o", mfc=fill, color=RED, label=f"Table II, {label}")
    axes.legend(loc="upper left")

    least = min(gaps["n"] / gaps["m"])
    last = "opposite" if table["opposed"].iloc[-1] else "the same"
    sheet.claim("In a gap, n/m is", "above 2", f"{least:g} or more", least > 2)
    sheet.equal("Direction of the parastichies in Table II's last row", "the same", last)
    why = "(n² − m²)·d² exceeds 4π² only at w = 15, 24, 35, 48 and 50."
    sheet.equal("Patterns of Table II that lie in a gap", 6, len(gaps), why)


@PAPER.entry(
    "Packed circles patterns on up to 50 columns of cells",
    "exact",
    CHECK,
    Runs(own={"max_width": _MAX_WIDTH}),
    at="Table II",
)
def table2(sheet: Sheet) -> None:
    table = sheet.record("patterns", _integer_patterns(sheet.runs.now("max_width")))
    sheet.table = table.set_axis(["w", "u", "v", "m", "n", "divergence", "diameter"], axis=1)
    sheet.table["divergence"] = table["divergence_deg"].map("{:.3f}".format)
    sheet.table["diameter"] = table["diameter_radii"].map("{:.4f}".format)

    # The five whole numbers of a row identify it, and α and d follow them.
    printed = {row[:5]: row[5:] for row in TABLE_II}
    ours = {row[:5]: row[5:] for row in table.itertuples(index=False)}
    in_both = [key for key in printed if key in ours]
    differences = [np.subtract(printed[key], ours[key]) for key in in_both]
    angle_error, diameter_error = np.abs(differences).max(axis=0)

    sheet.equal("Patterns found by enumeration", len(TABLE_II), len(table))
    sheet.equal("Rows with the printed w, u, v, m and n", len(TABLE_II), len(in_both))
    sheet.at_most("Largest difference from the printed α (°)", round(angle_error, 6), 0.001)
    sheet.at_most("Largest difference from the printed d", round(diameter_error, 6), 0.0001)
