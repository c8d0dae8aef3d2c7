"""Figs 1, 4, 5 and 8. The outlines are ours, drawn by eye: the paper's are not available."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.arabidopsis.measuring import PAPER, Measured, fitted, one_plant, reaching
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis import Arabidopsis, outlines
from lnb.models.arabidopsis.organs import leaf_outlines, leaf_shapes
from lnb.rendering.marks import line
from lnb.rendering.palette import GREY, INK, ORANGE, RED
from lnb.rendering.style import points

LEAF_GREEN = "#4C9A50"
BY_EYE = "every outline, drawn by eye"
PLACE = ["along_mm", "across_mm"]


def _outline_of(plant: Arabidopsis, metamer: str) -> Floats:
    names = plant.organs.query("organ == 'leaf'")["metamer"].tolist()
    leaves = leaf_outlines(plant.word, plant.plan, leaf_shapes(plant))
    return np.asarray(leaves[names.index(metamer)])


def _edge(sheet: Sheet, controls: Floats, **labels: object) -> Floats:
    """Half of the outline that these control points give."""
    rows = sheet.record("outlines", pd.DataFrame(outline(controls, 60), columns=PLACE), **labels)
    return rows[PLACE].to_numpy()


def _fill(axes: Axes, edge: Floats, x: float, y: float, color: str = LEAF_GREEN) -> None:
    along, across = edge.T
    axes.fill(
        x + np.r_[across, -across[::-1]], y + np.r_[along, along[::-1]], fc=color, ec=INK, lw=0.4
    )
    axes.set_aspect(1)
    axes.set_axis_off()


def _spline(sheet: Sheet, axes: Axes, controls: Floats, x: float = 0, **labels: object) -> None:
    rows = sheet.record("control_points", pd.DataFrame(controls, columns=PLACE), **labels)
    axes.plot(x - rows["across_mm"], rows["along_mm"], "o:", color=RED, ms=5, lw=1)


def _angle(axes: Axes, at: Floats, way: Floats, radius: float, letter: str) -> None:
    """An arc from the upright stem to `way`."""
    turns = np.linspace(0, np.arctan2(*way), 21)
    arc = radius * np.column_stack([np.sin(turns), np.cos(turns)])
    axes.plot(*(at + arc).T, color=RED, lw=1.5)
    x, y = at + (1 + 0.2 / radius) * arc[10]
    axes.text(x, y, letter, color=RED, fontsize=points(13), ha="center", va="center")


def _leaf(axes: Axes, base: Floats, tip: Floats) -> None:
    half = outline(np.array(outlines.LEAF), 30) / outlines.LEAF[-1][0]
    x, y = tip - base
    edge = base + np.r_[half, half[::-1] * [1, -1]] @ [[x, y], [-0.5 * y, x]]
    axes.fill(*edge.T, fc=LEAF_GREEN, ec="white", lw=0.4)


@PAPER.entry(
    "The metamers of the plant (not to scale)", "schematic", RECOVERED, one_plant(["leaf_number"])
)
def fig1(sheet: Sheet) -> None:
    (plant,) = sheet.runs
    organs = plant.at(Arabidopsis.time.high).organs
    axes = sheet.picture(10, 7).subplots()
    leafy = set(organs.query("organ == 'leaf'")["metamer"])
    long = set(organs.query("organ == 'internode' and length_mm > 0")["metamer"])

    def draw_axis(prefix: str, at: Floats, way: Floats, scale: float) -> None:
        count = sum(f"{prefix}{i}" in leafy for i in range(30))
        for index in range(count + 3):
            name, side = f"{prefix}{index}", 1 - 2 * (index % 2)
            length = 1 if name in long and index < count else 0.5
            end = at + way * scale * length
            line(axes, at, end, color=INK if name in long else ORANGE, lw=2.4 * scale**0.5)
            across = np.array([way[1], -way[0]])
            at, out = end, side * (-across if way[0] > 0 else across)
            forward = -0.12 if prefix == "m" and index < count else 0.4
            tip = at + scale * (0.55 * out + forward * way)
            if index < count:
                _leaf(axes, at, tip)
            else:
                line(axes, at, tip, color=GREY, lw=1, solid_capstyle="round")
                axes.plot(*tip, "o", mfc="white", color=INK, ms=9 * scale**0.5)
            if name == "m1":
                _angle(axes, at, tip - at, 0.3, "α")
            if name == "m8":
                _angle(axes, at, np.array([0.87 * side, 0.5]), 0.4, "β")
            if prefix == "m":
                x, y = at - 0.12 * out - 0.06 * way
                axes.text(x, y, name, ha="right" if side > 0 else "left", va="center")
                if f"{name}-0" in leafy:
                    draw_axis(f"{name}-", at, np.array([0.87 * side, 0.5]), 0.5)
            elif name == "m4-3":
                x, y = tip + 0.08 * out
                axes.text(x, y, name, ha="left", va="top")

    draw_axis("m", np.zeros(2), np.array([0.0, 1.0]), 1.3)
    axes.plot([], [], color=ORANGE, lw=3, label="internode without length")
    axes.plot([], [], color=LEAF_GREEN, lw=5, label="leaf")
    axes.plot([], [], "o", mfc="white", color=INK, label="flower (the first three)")
    axes.plot([], [], color=RED, label="α leaf insertion angle, β branching angle")
    axes.legend(loc="upper left")
    axes.set(xlim=(-4.2, 3.9), ylim=(-0.2, 11.2 + 0.65 * (plant.leaf_number - 11)))
    axes.set_axis_off()

    def bolting(prefix: str) -> str:
        names = (f"{prefix}{index}" for index in range(30))
        return next((name for name in names if name in long), "none")

    sheet.equal("Leaves on the main axis", 11, sum("-" not in name for name in leafy))
    sheet.equal("The bolting metamer", "m9", bolting("m"))
    stated = "m4-2 m5-2 m6-1 m7-0 m8-0 m9-0 m10-0"
    ours = [bolting(f"m{branch}-") for branch in range(4, plant.leaf_number)]
    sheet.equal("Bolting metamers of the laterals", stated, " ".join(ours))


@PAPER.entry(
    "A leaf's outline changes as it widens", "reconstructed", RECOVERED, one_plant(["leaf_number"])
)
def fig4(sheet: Sheet) -> None:
    measured = Measured(sheet)
    plant = measured.plant
    a, b = sheet.picture(10.5, 5).subplots(1, 2, width_ratios=[3, 1])
    for row, width in enumerate([*outlines.LEAF_STAGES, None]):
        stage = f"{width} mm" if width else "final"
        a.text(-0.7, 0.5 - 1.15 * row, stage, ha="right", va="center")
        for column, name in enumerate(f"m{n}" for n in range(2, measured.leaves)):
            widths = measured.size(name, "leaf", "width")
            sheet.runs.require(len(widths), f"a leaf on {name}")
            time = reaching(widths, width) if width else measured.mature
            controls = _outline_of(plant.at(time), name)
            edge = _edge(sheet, controls, panel="A", metamer=name, stage=stage)
            _fill(a, edge / controls[:, 0].max(), 0.9 * column, -1.15 * row)
            is_named = row == 0 and column % (1 + measured.leaves // 15) == 0
            a.text(0.9 * column, 1.15, name * is_named, ha="center")
    a.set_title("A  At four widths, scaled to one height", pad=16)
    controls = _outline_of(plant.at(measured.mature), "m5")
    _fill(b, _edge(sheet, controls, panel="B", metamer="m5", stage="final"), 0, 0)
    _spline(sheet, b, controls, metamer="m5")
    b.set_title("B  m5 and its control points", wrap=True)
    last = f"m{measured.leaves - 3}"
    sheet.assumed = f"{BY_EYE}. The narrowing from m2 to {last} is fitted to other plants"


@PAPER.entry(
    "The mature leaves of the laterals, to one scale",
    "reconstructed",
    RECOVERED,
    one_plant(["leaf_number"]),
)
def fig5(sheet: Sheet) -> None:
    measured = Measured(sheet)
    plant = measured.plant.at(measured.mature)
    branches = {branch: measured.leaves_of(branch) for branch in measured.laterals}
    sheet.runs.require(branches, "a lateral branch with leaves")
    axes = sheet.picture(7, 7).subplots()
    y = 0.0
    for branch, names in branches.items():
        leaves = [_outline_of(plant, name) for name in names]
        axes.text(-9, y + 6, f"m{branch}", ha="right")
        for column, (name, controls) in enumerate(zip(names, leaves, strict=True)):
            _fill(axes, _edge(sheet, controls, metamer=name), 20 * column, y)
        y += leaves[0][:, 0].max() + 3
    axes.plot([90, 100], [y - 10] * 2, color=INK, lw=2)
    axes.text(95, y - 8, "10 mm", ha="center")

    top = measured.leaves - 1
    counts = len(measured.leaves_of(4)), len(measured.leaves_of(top))
    sheet.equal(f"Leaves on m4's branch and on m{top}'s", (6, 1), counts)
    widths = [
        [measured.size(name, "leaf", "width").max() for name in names]
        for names in branches.values()
        if len(names) > 1
    ]
    narrowing = (all(np.diff(branch) < 0) for branch in widths)
    sheet.every("Branches whose leaves narrow towards the tip", narrowing)
    k = fitted(measured.size("m4-0", "leaf", "width", 1))["k"]
    sheet.within("k of their width (1/h)", 0.02, round(k, 4), 0.005)
    sheet.assumed = f"{BY_EYE}, and every size"


@PAPER.entry("Petals and sepals at four stages", "reconstructed", RECOVERED, one_plant(()))
def fig8(sheet: Sheet) -> None:
    measured = Measured(sheet)
    parts = ("petal", outlines.PETAL, "#F6F1DC"), ("sepal", outlines.SEPAL, "#9CC24A")
    finals = [measured.size(measured.first_flower, organ, "width").max() for organ, *_ in parts]
    sheet.runs.require(min(finals) > 0, "petals and sepals")
    room = max(1, max(finals) / 1.25)
    panels = sheet.picture(10, 4.4).subplots(1, 2, sharey=True)
    for axes, (organ, mature, color), final in zip(panels, parts, finals, strict=True):
        # The last stage is the final width of Fig. 7.
        widths = final * np.array([0.2, 0.4, 0.65, 1])
        places = room * np.array([0, 0.9, 2, 3.5])
        for x, width, shape in zip(places, widths, outlines.floral(mature, widths), strict=True):
            _fill(axes, _edge(sheet, shape * width, organ=organ, width_mm=width), x, 0, color)
            axes.text(x, -0.3 * room, f"{width:.2f}", ha="center", fontsize=points(9.5))
        _spline(sheet, axes, shape * width, x, organ=organ)
        axes.set_title(f"{organ.capitalize()}s, by width in mm")
        axes.set(xlim=(-0.5 * room, 4.5 * room), ylim=(-0.5 * room, 3.8 * room))
    sheet.assumed = f"{BY_EYE}. The final lengths are fitted to a flora"
