"""Fig. 1: a diagram of the plant's metamers, and their names."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from lnb.figures.arabidopsis.measuring import PAPER, one_plant
from lnb.figures.arabidopsis.shapes import LEAF_GREEN
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis import Arabidopsis, outlines
from lnb.rendering.marks import line
from lnb.rendering.palette import GREY, INK, ORANGE, RED
from lnb.rendering.style import points

MAIN = "m"  # The main axis has the metamers m0, m1, ..., and the branch on m4 has m4-0, m4-1, ...
MOST_ON_AN_AXIS = 30
FLOWERS_DRAWN = 3


class _Metamers(NamedTuple):
    """The names of those that bear a leaf, and of those whose internode has a length."""

    leafy: set[str]
    long: set[str]

    def leaves_on(self, prefix: str) -> int:
        return sum(f"{prefix}{index}" in self.leafy for index in range(MOST_ON_AN_AXIS))

    def bolting(self, prefix: str) -> str:
        """The first metamer of this axis whose internode has a length."""
        for index in range(MOST_ON_AN_AXIS):
            if f"{prefix}{index}" in self.long:
                return f"{prefix}{index}"
        return "none"


def _angle(axes: Axes, at: Floats, way: Floats, radius: float, letter: str) -> None:
    """Draw an arc from the upright stem to `way`, with a letter outside its middle."""
    turns = np.linspace(0, np.arctan2(*way), 21)
    arc = radius * np.column_stack([np.sin(turns), np.cos(turns)])
    axes.plot(*(at + arc).T, color=RED, lw=1.5)
    middle = arc[len(arc) // 2]
    x, y = at + (1 + 0.2 / radius) * middle
    axes.text(x, y, letter, color=RED, fontsize=points(13), ha="center", va="center")


def _leaf(axes: Axes, base: Floats, tip: Floats) -> None:
    length, _ = outlines.LEAF[-1]
    half = outline(np.array(outlines.LEAF), samples=30) / length
    mirrored = half[::-1] * [1, -1]
    x, y = tip - base
    along_and_across = [[x, y], [-0.5 * y, x]]
    edge = base + np.concatenate([half, mirrored]) @ along_and_across
    axes.fill(*edge.T, fc=LEAF_GREEN, ec="white", lw=0.4)


def _flower(axes: Axes, base: Floats, tip: Floats, scale: float) -> None:
    line(axes, base, tip, color=GREY, lw=1, solid_capstyle="round")
    axes.plot(*tip, "o", mfc="white", color=INK, ms=9 * scale**0.5)


def _draw_axis(
    axes: Axes, metamers: _Metamers, prefix: str, at: Floats, way: Floats, scale: float
) -> None:
    """Draw the axis whose metamers' names start with `prefix`, and its branches."""
    is_main = prefix == MAIN
    leaves = metamers.leaves_on(prefix)
    across = np.array([way[1], -way[0]])
    if way[0] > 0:  # A branch on the right is the mirror image of one on the left.
        across = -across

    for index in range(leaves + FLOWERS_DRAWN):
        name = f"{prefix}{index}"
        has_leaf = index < leaves
        is_long = name in metamers.long

        length = 1 if is_long and has_leaf else 0.5
        node = at + way * scale * length
        line(axes, at, node, color=INK if is_long else ORANGE, lw=2.4 * scale**0.5)
        at = node

        side = -1 if index % 2 else 1
        out = side * across
        forward = -0.12 if is_main and has_leaf else 0.4
        tip = node + scale * (0.55 * out + forward * way)
        if has_leaf:
            _leaf(axes, node, tip)
        else:
            _flower(axes, node, tip, scale)

        branch_way = np.array([0.87 * side, 0.5])
        if name == "m1":
            _angle(axes, node, tip - node, 0.3, "α")
        elif name == "m8":
            _angle(axes, node, branch_way, 0.4, "β")
        elif name == "m4-3":  # One metamer of a branch is named, as an example.
            x, y = tip + 0.08 * out
            axes.text(x, y, name, ha="left", va="top")

        if is_main:
            x, y = node - 0.12 * out - 0.06 * way
            axes.text(x, y, name, ha="right" if side > 0 else "left", va="center")
            if f"{name}-0" in metamers.leafy:
                _draw_axis(axes, metamers, f"{name}-", node, branch_way, scale=0.5)


def _draw_key(axes: Axes) -> None:
    axes.plot([], [], color=ORANGE, lw=3, label="internode without length")
    axes.plot([], [], color=LEAF_GREEN, lw=5, label="leaf")
    axes.plot([], [], "o", mfc="white", color=INK, label="flower (the first three)")
    axes.plot([], [], color=RED, label="α leaf insertion angle, β branching angle")
    axes.legend(loc="upper left")


@PAPER.entry(
    "The metamers of the plant (not to scale)", "schematic", RECOVERED, one_plant(["leaf_number"])
)
def fig1(sheet: Sheet) -> None:
    (plant,) = sheet.runs
    organs = plant.at(Arabidopsis.time.high).organs
    metamers = _Metamers(
        leafy=set(organs.query("organ == 'leaf'")["metamer"]),
        long=set(organs.query("organ == 'internode' and length_mm > 0")["metamer"]),
    )

    axes = sheet.picture(10, 7).subplots()
    _draw_axis(axes, metamers, MAIN, at=np.zeros(2), way=np.array([0.0, 1.0]), scale=1.3)
    _draw_key(axes)
    top = 11.2 + 0.65 * (plant.leaf_number - 11)
    axes.set(xlim=(-4.2, 3.9), ylim=(-0.2, top))
    axes.set_axis_off()

    main_leaves = sum("-" not in name for name in metamers.leafy)
    sheet.equal("Leaves on the main axis", 11, main_leaves)
    sheet.equal("The bolting metamer", "m9", metamers.bolting(MAIN))
    stated = "m4-2 m5-2 m6-1 m7-0 m8-0 m9-0 m10-0"
    ours = [metamers.bolting(f"m{branch}-") for branch in range(4, plant.leaf_number)]
    sheet.equal("Bolting metamers of the laterals", stated, " ".join(ours))
