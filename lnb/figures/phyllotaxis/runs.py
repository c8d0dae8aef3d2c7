"""The paper's simulations: Figs 5 and 8 to 12."""

import numpy as np
from matplotlib.axes import Axes

from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Sheet
from lnb.figures.phyllotaxis.paper import PAPER
from lnb.models.phyllotaxis import Phyllotaxis, printout
from lnb.rendering.marks import note
from lnb.rendering.palette import INK, RED
from lnb.rendering.phyllotaxis import add_key, draw_field
from lnb.rendering.plant import draw_plant

Birth = tuple[int, int, int]

# The printed (step, row, column) of the leaves that arose.
# fmt: off
FIG5 = [
    (253, 8, 19), (341, 11, 3), (446, 14, 12), (551, 17, 21), (656, 20, 5), (761, 23, 14),
    (866, 26, 23), (971, 29, 7), (1076, 32, 16), (1181, 35, 25), (1286, 38, 9), (1391, 41, 18),
    (1496, 44, 2), (1601, 47, 11), (1706, 50, 20),
]
FIG9A_STEPS = [233, 317, 391, 391, 462, 540, 540, 606, 606, 606, 720, 783, 885, 885, 885, 885, 952]
FIG9B_STEPS = [635, 781, 921, 1062, 1202, 1342, 1622]  # The scan hides the first and the eighth.
FIG10 = [
    (869, 8, 32), (925, 9, 11), (1049, 10, 24), (1192, 11, 3), (1329, 12, 16), (1468, 13, 29),
    (1607, 14, 8), (1747, 15, 21), (1887, 16, 34), (2026, 17, 13), (2167, 18, 26), (2370, 19, 5),
    (2574, 21, 20), (2586, 21, 31), (2881, 23, 9),
]
FIG11 = [
    (step, row, first + 12 * k)
    for step, row, first in [
        (15, 9, 1), (113, 12, 7), (218, 15, 1), (323, 18, 7), (428, 21, 1), (533, 24, 7),
        (638, 27, 1),
    ]
    for k in range(3)
]
FIG5F_ROWS = {
    46: "676432236CDC6322223322234", 45: "CDC6322346764322233222236",
    43: "CDC6322223322234676432236", 40: "3322234676432236CDC642222",
    37: "6432236CDC642222332223467", 36: "C6322346764322233222246CD",
}
# fmt: on


def _births(model: Phyllotaxis) -> list[Birth]:
    arose = model.leaves.query("not inserted")
    return [(step, row, column) for step, row, column in arose.iloc[:, :3].to_numpy().tolist()]


def _same_births(sheet: Sheet, paper: list[Birth], model: Phyllotaxis) -> None:
    ours = _births(model)
    sheet.equal("Birth steps", [leaf[0] for leaf in paper], [leaf[0] for leaf in ours])
    sheet.equal("Leaves with the printed step, row and column", len(paper), len({*paper} & {*ours}))


def _geometry(
    sheet: Sheet, model: Phyllotaxis, divergence: float, diameter: float, to: float, miss: str = ""
) -> None:
    """The inserted leaves already stand at this angle and distance. `miss` is for the distance."""
    angle, distance = model.pattern.divergence or np.nan, model.pattern.diameter or np.nan
    sheet.within("Divergence angle α (°)", divergence, angle, 0.05, kind=RECOVERED)
    sheet.within("Leaf distance d", diameter, distance, to, miss, RECOVERED)


def _tag(axes: Axes, text: object, row: int, column: int, side: int = 1) -> None:
    align = "left" if side > 0 else "right"
    box = {"fc": "white", "lw": 0, "alpha": 0.8, "pad": 1}
    note(axes, text, (column, row), (7 * side, 0), ha=align, va="center", fontsize=8.5, bbox=box)


def _label_steps(axes: Axes, model: Phyllotaxis) -> None:
    """Touching leaves of one step share the label of the rightmost."""
    births = _births(model)
    for step, row, column in births:
        if not any(s == step and (column, row) < (c, r) and c < column + 3 for s, r, c in births):
            _tag(axes, step, row, column, -1 if column > model.width - 4 else 1)


def _field_and_shoot(sheet: Sheet, model: Phyllotaxis, title: str) -> Axes:
    rows, width = model.field.shape
    field_width = 1.6 + 4.4 * width / rows
    picture = sheet.picture(field_width + 5.2, 6)
    picture.set_layout_engine("compressed")
    field, shoot = picture.subplot_mosaic("fs", width_ratios=[field_width - 1.4, 4.8]).values()
    add_key(field, draw_field(field, model))
    field.set_title(title)
    draw_plant(shoot, model, 600)
    shoot.set_title(model.pattern.name)
    return field


@PAPER.entry("Two inserted leaves start a (2,3) spiral", "exact", PREDICTION)
def fig5(sheet: Sheet) -> None:
    panels = sheet.picture(10.5, 6.4).subplot_mosaic(
        "abf;cdf;epf", width_ratios=[1, 1, 1.15], height_ratios=[9, 15, 15]
    )
    model = Phyllotaxis()
    for letter, step in zip("abcde", (1, 36, 100, 252, 254), strict=True):
        model.time = step
        draw_field(panels[letter], model, lines=False, size=20)
        panels[letter].set(title=f"{letter}  step {step}", xlabel="", ylabel="")
    panels["p"].text(
        0, 1, model.printout(), family="monospace", fontsize=8.5, va="top", linespacing=1
    )
    panels["p"].set(title="e, as the paper prints it")
    panels["p"].set_axis_off()
    model.time = 1800
    add_key(panels["f"], draw_field(panels["f"], model))
    _label_steps(panels["f"], model)
    panels["f"].set_title("f  step 1800, with birth steps")
    lines = printout.lines(model.state)
    same_rows = sum(lines[row - 1] == text for row, text in FIG5F_ROWS.items())
    _same_births(sheet, FIG5, model)
    sheet.equal("Legible rows of printout f, character for character", len(FIG5F_ROWS), same_rows)
    sheet.equal("Contact numbers", (2, 3), model.pattern.contacts, kind=RECOVERED)
    _geometry(sheet, model, 129.6, 2.318, 0.001)


@PAPER.entry("Fig. 5 again, with cells half the size", "reconstructed", RECOVERED)
def fig8(sheet: Sheet) -> None:
    model = Phyllotaxis.preset("fig8")
    field = _field_and_shoot(sheet, model, "Lines of equal concentration")
    rows, width = model.field.shape
    cells = np.arange(width) + 1, np.arange(rows) + 1
    field.contour(*cells, model.field, [2, 4, 8], colors=INK, linewidths=0.5)
    leaves = model.leaves
    rises = sorted({*np.diff(leaves["row"]).tolist()})
    shifts = sorted({*(np.diff(leaves["column"]) % width).tolist()})
    why = "The paper does not give its start. From Fig. 5's, doubled, u alternates."
    sheet.equal("Contact numbers", (2, 3), model.pattern.contacts)
    sheet.equal("Rows between leaves, v", [6], rises)
    sheet.equal("Columns between leaves, u", [18], shifts, why)
    sheet.assumed = "the first two leaves"


def _slowest_failing_growth() -> int:
    """The largest G up to 70 at which Fig. 9b's start does not keep its pattern."""

    def fails(g: int) -> bool:
        start = [(0, 2, 1), (2 * g, 4, 11), (4 * g, 6, 21)]
        run = Phyllotaxis.preset("fig9b", growth_interval=g, inserted=start, time=25 * g)
        return not run.pattern.regular

    return next((g for g in range(70, 0, -1) if fails(g)), 0)


@PAPER.entry("A finer time step removes the double leaves", "exact", FIT)
def fig9(sheet: Sheet) -> None:
    panels = sheet.picture(10, 6).subplots(1, 2)
    coarse, fine = Phyllotaxis.preset("fig9a"), Phyllotaxis.preset("fig9b")
    for axes, model, letter in zip(panels, (coarse, fine), "ab", strict=True):
        image = draw_field(axes, model)
        _label_steps(axes, model)
        axes.set_title(f"{letter}  G = {model.growth_interval}: {model.pattern}")
    add_key(axes, image)
    legible = [step for step, row, _ in _births(fine) if row not in (8, 22)]
    diffusion = fine.physical()["value"]["diffusion constant"] * 1e14
    least = _slowest_failing_growth() + 1
    sheet.equal("Birth steps in a", FIG9A_STEPS, [leaf[0] for leaf in _births(coarse)])
    sheet.equal("Legible birth steps in b", FIG9B_STEPS, legible)
    _geometry(sheet, fine, 138.5, 1.74, 0.005)
    sheet.equal("The pattern of b fails only when G is below", 45, least, kind=PREDICTION)
    sheet.within("λ* (10⁻¹⁴ m²/s), at 12 µm and 1 h", 0.4, diffusion, 0.05, kind=RECOVERED)


@PAPER.entry("A disturbance travels along the contact parastichies", "exact", FIT)
def fig10(sheet: Sheet) -> None:
    model, calm = Phyllotaxis.preset("fig10"), Phyllotaxis.preset("fig10", leaf_levels=[])
    left, right = sheet.picture(10.5, 5.1).subplots(1, 2)
    draw_field(left, calm)
    left.set_title(f"Undisturbed: {calm.pattern}")
    image = draw_field(right, model)
    right.set_title("As in the paper: leaf 0 has three times the level")
    ours, expected = ([leaf[1:] for leaf in _births(run)][9:15] for run in (model, calm))
    for number, ((row, column), due) in enumerate(zip(ours, expected, strict=True)):
        _tag(right, number, row, column)
        if (row, column) != due:
            right.plot(due[1], due[0], "x", color=RED, mew=2)
    right.plot([], [], "x", color=RED, mew=2, label="where it was due")
    add_key(right, image)
    moved = [number for number in range(1, 6) if ours[number] != expected[number]]
    _same_births(sheet, FIG10, model)
    sheet.equal("Of the next five leaves, those displaced", [3, 5], moved)
    sheet.equal("Contacts when undisturbed", (3, 5), calm.pattern.contacts, kind=RECOVERED)
    _geometry(sheet, calm, 137.65, 1.078, 0.0005)


@PAPER.entry("Whorls of three keep their symmetry", "exact", FIT)
def fig11(sheet: Sheet) -> None:
    model = Phyllotaxis.preset("fig11")
    field = _field_and_shoot(sheet, model, "The field, with birth steps")
    _label_steps(field, model)
    _same_births(sheet, FIG11, model)
    sheet.equal("Nearest packing", "3(1,1,2)", model.pattern.family, kind=RECOVERED)
    why = "The printed leaves are 6 cells apart, and 6 × 2π/36 is 1.047."
    _geometry(sheet, model, 60, 1.044, 0.0005, why)


@PAPER.entry("A pattern that repeats, yet is no point system", "calibrated", FIT)
def fig12(sheet: Sheet) -> None:
    model = Phyllotaxis.preset("fig12")
    field = _field_and_shoot(sheet, model, "Six series of leaves")
    cells = {(row, column) for row, column in model.leaves[["row", "column"]].to_numpy().tolist()}
    top = max(cells)[0]
    repeats = [(r + 9, (c + 7) % 25 + 1) in cells for r, c in cells if 10 <= r <= top - 9]
    for row, column in cells:
        for shift in (0, -25) if 10 <= row <= top - 9 else ():
            field.plot([column + shift, column + shift + 8], [row, row + 9], color=RED, lw=1)
    first = [(14, 18), (16, 2), (16, 12), (19, 21), (20, 7), (21, 15)]
    sheet.equal("The first six leaves to arise", first, [leaf[1:] for leaf in _births(model)[:6]])
    sheet.every("From row 10 up, leaves that recur 9 rows up and 8 columns on", repeats)
    sheet.equal("Separate series", 6, sum(10 <= row < 19 for row, _ in cells))
    sheet.equal("A regular point system", False, model.pattern.regular)
