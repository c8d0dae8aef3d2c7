"""`lnb.anatomy`: labelled diagrams of the parts that the lessons name."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Ellipse

from lnb.errors import LnbError, unknown
from lnb.rendering.marks import line
from lnb.rendering.palette import BLUE, GREY, INK, ORANGE, RED
from lnb.rendering.style import Picture, styled

Point = tuple[float, float]

STEM = "#6F9A45"
LEAF = "#5FA854"
YOUNG = "#C5E09A"
EDGE = "#35602E"
CREAM = "#FBF6DF"
TISSUE = "#E4F0CB"
WOOD = "#8A6B45"
GOLDEN_ANGLE = 137.5


def _stem(axes: Axes, points: Sequence[Point], width: float, color: str = STEM) -> None:
    line(axes, *points, color=color, lw=width, solid_capstyle="round", zorder=2)


def _blade(
    axes: Axes, base: Point, tip: Point, width: float, color: str = LEAF, bow: float = 0
) -> None:
    """A pointed oval, which `bow` bends to its left."""
    along = np.linspace(0, 1, 40)[:, None]
    axis = np.subtract(tip, base)
    left = np.array([-axis[1], axis[0]]) / np.hypot(*axis)
    bulge = bow * np.sin(np.pi * along) * left
    midrib = base + along * axis + bulge
    half = width / 2 * np.sin(np.pi * along**0.85) ** 0.8 * left
    outline = np.vstack([midrib + half, (midrib - half)[::-1]])
    axes.fill(*outline.T, facecolor=color, edgecolor=EDGE, lw=0.8, zorder=3)


def _leaf(axes: Axes, node: Point, tip: Point, width: float) -> None:
    x, y = np.add(node, 0.3 * np.subtract(tip, node))
    _stem(axes, [node, (x, y)], 2.5)
    _blade(axes, (x, y), tip, width)


def _oval(axes: Axes, centre: Point, width: float, height: float, color: str) -> None:
    axes.add_patch(
        Ellipse(centre, width, height, facecolor=color, edgecolor=EDGE, lw=0.8, zorder=5)
    )


def _name(axes: Axes, text: str, part: Point, at: Point) -> None:
    on_the_left = at[0] < part[0]
    leader = {"arrowstyle": "-", "color": INK, "lw": 0.8, "relpos": (float(on_the_left), 0.5)}
    side = "right" if on_the_left else "left"
    axes.annotate(text, part, at, ha=side, va="center", arrowprops=leader, zorder=9)


def _brace(axes: Axes, text: str, x: float, low: float, high: float, reach: float) -> None:
    """A bracket at `x`, whose two ends point `reach` to the right."""
    ends = x + reach
    line(axes, (ends, low), (x, low), (x, high), (ends, high), color=BLUE, lw=1.5)
    side = "right" if reach > 0 else "left"
    axes.text(x - reach, (low + high) / 2, text, ha=side, va="center", color=BLUE)


def _apex(picture: Picture) -> str:
    side, above = picture.subplots(1, 2, width_ratios=[1.25, 1])
    _apex_from_the_side(side)
    _apex_from_above(above)
    return "The shoot apex"


def _apex_from_the_side(axes: Axes) -> None:
    x = np.linspace(-2.2, 2.2, 81)
    dome = 3.6 * np.sqrt(1 - (x / 2.2) ** 2)
    axes.fill([-2.2, *x, 2.2], [-1, *dome, -1], facecolor=TISSUE, edgecolor=EDGE, zorder=4)
    cap = dome > 2.75
    axes.fill(x[cap], dome[cap], facecolor=ORANGE, zorder=4)
    _blade(axes, (1.2, 2.0), (2.0, 2.9), 0.7, YOUNG)
    _blade(axes, (-1.7, 1.1), (-2.2, 3.5), 0.75, YOUNG, bow=0.4)
    _blade(axes, (1.9, -0.2), (3.1, 4.4), 0.95, LEAF, bow=-0.6)

    _name(axes, "meristem:\ncells that keep dividing", (0, 3.3), (-0.6, 5))
    _name(axes, "primordium:\na leaf's first bulge", (1.85, 2.7), (1.9, 5.4))
    _name(axes, "young leaf", (3.2, 2), (4, 1))
    _name(axes, "stem", (-1.4, -0.4), (-3, -0.4))
    axes.set(title="From the side", xlim=(-6, 6.3), ylim=(-1.2, 6.3))


def _apex_from_above(axes: Axes) -> None:
    axes.add_patch(Circle((0, 0), 1, facecolor=ORANGE, zorder=4))
    for number in range(1, 7):
        turn = np.radians(GOLDEN_ANGLE * (number - 1))
        size = 1.9 - 0.2 * number
        distance = 1.05 + size * 1.25
        x = distance * np.cos(turn)
        y = distance * np.sin(turn)
        _oval(axes, (x, y), size, size, LEAF if number < 3 else YOUNG)
        axes.text(x, y, str(number), ha="center", va="center", zorder=6)
        if number < 3:  # The divergence angle is shown between the first two leaves.
            axes.plot([0, 1.55 * x], [0, 1.55 * y], color=GREY, ls=":", zorder=4.5)

    axes.add_patch(Arc((0, 0), 8.8, 8.8, theta2=GOLDEN_ANGLE, color=RED, lw=1.8))
    axes.text(1, 4.7, "divergence angle", color=RED, ha="center")
    axes.text(0.6, -4, "Leaves 1, 2, 3 … arise\none plastochron apart", ha="center", va="top")
    axes.set(title="From above", xlim=(-4.2, 5.2), ylim=(-5.4, 5.5))


def _metamer(picture: Picture) -> str:
    axes = picture.subplots()
    _stem(axes, [(0, 0), (0, 7.6)], 7)
    _stem(axes, [(0, 2.2), (0, 4.8)], 7, ORANGE)
    _leaf(axes, (0, 2.2), (-4.6, 2), 1.3)
    _leaf(axes, (0, 4.8), (4.2, 5.3), 1.2)
    _leaf(axes, (0, 6.6), (-2.5, 7.4), 0.8)
    _blade(axes, (0.1, 4.95), (0.6, 5.75), 0.4, YOUNG)
    _stem(axes, [(0, 2.3), (-1.5, 3.7), (-2.4, 5)], 4)
    _leaf(axes, (-1.5, 3.7), (-3.6, 4.1), 0.6)
    for tip in ((0, 7.75), (-2.45, 5.1)):
        _oval(axes, tip, 0.36, 0.5, YOUNG)

    _name(axes, "apex", (0.1, 7.8), (1.2, 8))
    _name(axes, "axillary bud", (0.45, 5.5), (1.5, 6.7))
    _name(axes, "leaf", (3, 4.9), (3.8, 4.1))
    _name(axes, "node", (0.1, 4.7), (1.4, 4))
    _name(axes, "internode", (0.1, 3.2), (1.4, 3))
    _name(axes, "main axis (order 0)", (0.1, 0.8), (1.4, 0.8))
    _name(axes, "a bud that grew out:\na branch of order 1", (-2.1, 4.6), (-3.4, 5.7))
    _brace(axes, "one metamer:\ninternode, leaf and bud", x=5.4, low=2.3, high=5.9, reach=-0.2)
    axes.set(xlim=(-7.8, 10.4), ylim=(-0.2, 8.5))
    return "A shoot is a stack of metamers"


def _cotton_branch(picture: Picture) -> str:
    axes = picture.subplots()
    _stem(axes, [(0, -1.6), (0, 5.6)], 9, WOOD)
    _leaf(axes, (0, 0.8), (4.3, -1.5), 2)
    nodes = [(0, 1.0), (3.6, 2.6), (6.7, 2.5), (9, 3.5)]
    _stem(axes, nodes, 5, ORANGE)
    for position, (x, y) in enumerate(nodes[1:], start=1):
        tip = x + 2.9 - 0.5 * position, y - 2.1 + 0.25 * position
        _leaf(axes, (x, y), tip, width=1.5 - 0.3 * position)
        _stem(axes, [(x, y), (x, y + 0.8)], 2.5)
        axes.text(x - 0.15, y - 0.55, str(position), ha="right", color=BLUE, fontweight="bold")

    # These are the boll, the flower and the square.
    _oval(axes, (3.6, 3.95), 1.05, 1.3, LEAF)
    for turn in (-0.75, 0.75, 0):
        _blade(axes, (6.7, 3.2), (6.7 + turn, 4.6 - 0.3 * abs(turn)), 0.75, CREAM)
    for turn in (-0.22, 0.22, 0):
        _blade(axes, (9, 4.2), (9 + turn, 5), 0.35, YOUNG)

    _name(axes, "main stem", (0, 4.6), (-0.8, 4.6))
    _name(axes, "main-stem node", (0, 0.9), (-0.8, 0.9))
    _name(axes, "main-stem leaf (MS)", (3.4, -1.1), (5, -1.4))
    _name(axes, "the branch's first leaf", (5.3, 1.1), (6.5, 0))
    _name(axes, "fruiting branch", (1.7, 1.75), (-0.8, 2.8))
    _name(axes, "boll: the fruit", (3.6, 4.4), (3.5, 5.6))
    _name(axes, "flower", (6.7, 4.4), (6.6, 5.6))
    _name(axes, "square: a flower bud", (9.1, 4.7), (9.7, 5.6))
    axes.text(10.2, 1.2, "1, 2, 3: positions", color=BLUE)
    axes.set(xlim=(-4.2, 13.8), ylim=(-2, 6.1))
    return "A fruiting branch of cotton"


def _flower(picture: Picture) -> str:
    axes = picture.subplots()
    _stem(axes, [(0, -1.8), (0, 0)], 6)
    for side in (-1, 1):
        _blade(axes, (0.3 * side, 0), (3.3 * side, 5.2), 1.5, CREAM, bow=0.55 * side)
        _blade(axes, (0.3 * side, -0.1), (2.7 * side, 1.9), 0.6, LEAF, bow=-0.35 * side)
        for across, height in ((0.75, 4.3), (1.5, 3)):
            middle = 0.75 * across * side, height / 2
            top = across * side, height
            line(axes, (0.3 * side, 0.2), middle, top, color=STEM, lw=2, zorder=4)
            _oval(axes, (across * side, height + 0.2), 0.36, 0.7, ORANGE)
    _oval(axes, (0, 2), 0.8, 4.2, YOUNG)
    _oval(axes, (0, 4.15), 0.65, 0.35, TISSUE)

    _name(axes, "petal (4)", (-2.7, 4.5), (-4, 5.2))
    _name(axes, "short stamen (2)", (-1.55, 3.2), (-4, 3.3))
    _name(axes, "sepal (4)", (-2, 0.9), (-4, 1.2))
    _name(axes, "pedicel: the flower's stalk", (0, -1.2), (-1.4, -1.2))
    _name(axes, "long stamen (4)", (-0.75, 4.7), (-1.2, 6.1))
    _name(axes, "anther", (0.8, 4.7), (1.3, 6.1))
    _name(axes, "filament", (1.25, 2.1), (3.6, 2.9))
    _name(axes, "carpel", (0.1, 1), (2.4, -0.6))

    _stem(axes, [(7.2, -1.8), (7.2, -0.6)], 4)
    _blade(axes, (7.2, -0.7), (7.4, 6), 0.65, LEAF)
    _name(axes, "silique: the fruit,\na grown carpel", (7.4, 3), (8.2, 3.8))
    axes.set(xlim=(-7.6, 12), ylim=(-2, 6.6))
    return "A flower of Arabidopsis, cut lengthwise"


_PARTS: dict[str, Callable[[Picture], str]] = {
    "apex": _apex,
    "metamer": _metamer,
    "cotton branch": _cotton_branch,
    "flower": _flower,
}


def anatomy(part: str) -> Picture:
    """Draw a labelled diagram of a part of a plant.

    Parameters
    ----------
    part : str
        One of "apex", "metamer", "cotton branch" and "flower".

    Returns
    -------
    matplotlib.figure.Figure
        A schematic, not to scale.

    Examples
    --------
    >>> import lnb
    >>> lnb.anatomy("metamer")
    <Figure with 1 Axes>
    """
    if not isinstance(part, str) or part not in _PARTS:
        raise LnbError(unknown("part", part, _PARTS))
    with styled():
        picture = Picture(8.4, 4.2)
        title = _PARTS[part](picture)
        for axes in picture.axes:
            axes.set_aspect(1, anchor="N")
            axes.set_axis_off()
        picture.suptitle(f"{title} (schematic)", x=0.01, ha="left", fontweight="bold")
    return picture
