"""Figs 4, 5 and 8. The outlines are ours, drawn by eye: the paper's are not available."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.arabidopsis.measuring import PAPER, Measured, fitted, one_plant, reaching
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats
from lnb.models.arabidopsis import Arabidopsis, outlines
from lnb.models.arabidopsis.organs import leaf_outlines, leaf_shapes
from lnb.rendering.palette import INK, RED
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
    edge = pd.DataFrame(outline(controls, samples=60), columns=PLACE)
    rows = sheet.record("outlines", edge, **labels)
    return rows[PLACE].to_numpy()


def _fill(axes: Axes, edge: Floats, x: float, y: float, color: str = LEAF_GREEN) -> None:
    """Mirror half of an outline, and draw it upright with its base at x, y."""
    along, across = edge.T
    all_across = np.concatenate([across, -across[::-1]])
    all_along = np.concatenate([along, along[::-1]])
    axes.fill(x + all_across, y + all_along, fc=color, ec=INK, lw=0.4)
    axes.set_aspect(1)
    axes.set_axis_off()


def _spline(sheet: Sheet, axes: Axes, controls: Floats, x: float = 0, **labels: object) -> None:
    rows = sheet.record("control_points", pd.DataFrame(controls, columns=PLACE), **labels)
    axes.plot(x - rows["across_mm"], rows["along_mm"], "o:", color=RED, ms=5, lw=1)


def _draw_stages(sheet: Sheet, axes: Axes, measured: Measured) -> None:
    """Draw a column for each leaf, and a row for each width that it passes."""
    names = [f"m{number}" for number in range(2, measured.leaves)]
    naming_step = 1 + measured.leaves // 15  # Many names would overlap.
    for row, width in enumerate([*outlines.LEAF_STAGES, None]):
        stage = f"{width} mm" if width else "final"
        y = -1.15 * row
        axes.text(-0.7, y + 0.5, stage, ha="right", va="center")
        for column, name in enumerate(names):
            widths = measured.size(name, "leaf", "width")
            sheet.runs.require(len(widths), f"a leaf on {name}")
            time = reaching(widths, width) if width else measured.mature
            controls = _outline_of(measured.plant.at(time), name)
            edge = _edge(sheet, controls, panel="A", metamer=name, stage=stage)

            x = 0.9 * column
            length = controls[:, 0].max()
            _fill(axes, edge / length, x, y)
            is_named = row == 0 and column % naming_step == 0
            axes.text(x, 1.15, name if is_named else "", ha="center")


@PAPER.entry(
    "A leaf's outline changes as it widens", "reconstructed", RECOVERED, one_plant(["leaf_number"])
)
def fig4(sheet: Sheet) -> None:
    measured = Measured(sheet)

    a, b = sheet.picture(10.5, 5).subplots(1, 2, width_ratios=[3, 1])
    _draw_stages(sheet, a, measured)
    a.set_title("A  At four widths, scaled to one height", pad=16)

    controls = _outline_of(measured.plant.at(measured.mature), "m5")
    edge = _edge(sheet, controls, panel="B", metamer="m5", stage="final")
    _fill(b, edge, x=0, y=0)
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
            edge = _edge(sheet, controls, metamer=name)
            _fill(axes, edge, 20 * column, y)
        first_length = leaves[0][:, 0].max()
        y += first_length + 3
    axes.plot([90, 100], [y - 10, y - 10], color=INK, lw=2)
    axes.text(95, y - 8, "10 mm", ha="center")

    top = measured.leaves - 1
    counts = len(measured.leaves_of(4)), len(measured.leaves_of(top))
    sheet.equal(f"Leaves on m4's branch and on m{top}'s", (6, 1), counts)

    narrowing = []
    for names in branches.values():
        if len(names) > 1:
            widths = [measured.size(name, "leaf", "width").max() for name in names]
            narrowing.append(all(np.diff(widths) < 0))
    sheet.every("Branches whose leaves narrow towards the tip", narrowing)

    k = fitted(measured.size("m4-0", "leaf", "width", least=1))["k"]
    sheet.within("k of their width (1/h)", 0.02, round(k, 4), 0.005)
    sheet.assumed = f"{BY_EYE}, and every size"


@PAPER.entry("Petals and sepals at four stages", "reconstructed", RECOVERED, one_plant(()))
def fig8(sheet: Sheet) -> None:
    measured = Measured(sheet)
    parts = ("petal", outlines.PETAL, "#F6F1DC"), ("sepal", outlines.SEPAL, "#9CC24A")
    flower = measured.first_flower
    finals = [measured.size(flower, organ, "width").max() for organ, _, _ in parts]
    sheet.runs.require(min(finals) > 0, "petals and sepals")

    room = max(1, max(finals) / 1.25)  # Wider organs stand further apart.
    panels = sheet.picture(10, 4.4).subplots(1, 2, sharey=True)
    for axes, (organ, mature, color), final in zip(panels, parts, finals, strict=True):
        # The last stage is the final width of Fig. 7.
        widths = final * np.array([0.2, 0.4, 0.65, 1])
        places = room * np.array([0, 0.9, 2, 3.5])
        shapes = outlines.floral(mature, widths)
        for x, width, shape in zip(places, widths, shapes, strict=True):
            controls = shape * width
            edge = _edge(sheet, controls, organ=organ, width_mm=width)
            _fill(axes, edge, x, 0, color)
            axes.text(x, -0.3 * room, f"{width:.2f}", ha="center", fontsize=points(9.5))
        _spline(sheet, axes, controls, x, organ=organ)  # These are the last stage's points.
        axes.set_title(f"{organ.capitalize()}s, by width in mm")
        axes.set(xlim=(-0.5 * room, 4.5 * room), ylim=(-0.5 * room, 3.8 * room))
    sheet.assumed = f"{BY_EYE}. The final lengths are fitted to a flora"
