"""The paper's simulations: Figs 5 and 8 to 12."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Sheet
from lnb.figures.phyllotaxis.paper import INHIBITOR, PAPER
from lnb.figures.runs import Runs
from lnb.models.phyllotaxis import Phyllotaxis, printout
from lnb.rendering.marks import note
from lnb.rendering.palette import INK, RED
from lnb.rendering.phyllotaxis import FieldTables, add_key, draw_field, field_scale, field_tables
from lnb.rendering.plant import draw_plant
from lnb.rendering.style import points

Birth = tuple[int, int, int]  # A leaf's step, row and column.
MOST_LABELS = 60
# In Fig. 12 a leaf recurs so many rows up and columns on, from this row up.
RECURS_UP = 9
RECURS_ACROSS = 8
RECURS_FROM = 10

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
FIG11_WHORLS = [  # The first leaf of each. The other two are 12 and 24 columns on.
    (15, 9, 1), (113, 12, 7), (218, 15, 1), (323, 18, 7), (428, 21, 1), (533, 24, 7), (638, 27, 1),
]
FIG11 = [(step, row, first + on) for step, row, first in FIG11_WHORLS for on in (0, 12, 24)]
FIG5F_ROWS = {
    46: "676432236CDC6322223322234", 45: "CDC6322346764322233222236",
    43: "CDC6322223322234676432236", 40: "3322234676432236CDC642222",
    37: "6432236CDC642222332223467", 36: "C6322346764322233222246CD",
}
# fmt: on


def _presets(
    settings: Sequence[str] = (*INHIBITOR, "growth_interval", "time"), **names: str
) -> Runs:
    return Runs(
        lambda: {label: Phyllotaxis.preset(name) for label, name in names.items()}, settings
    )


def _births(model: Phyllotaxis) -> list[Birth]:
    arose = model.leaves.query("not inserted")[["step", "row", "column"]]
    return [(step, row, column) for step, row, column in arose.to_numpy().tolist()]


def _steps(births: list[Birth]) -> list[int]:
    return [step for step, _, _ in births]


def _cells(births: list[Birth]) -> list[tuple[int, int]]:
    return [(row, column) for _, row, column in births]


def _claim_births(sheet: Sheet, paper: list[Birth], model: Phyllotaxis) -> None:
    ours = _births(model)
    sheet.equal("Birth steps", _steps(paper), _steps(ours))
    in_both = set(paper) & set(ours)
    sheet.equal("Leaves with the printed step, row and column", len(paper), len(in_both))


def _claim_geometry(
    sheet: Sheet,
    model: Phyllotaxis,
    angle: float,
    distance: float,
    tolerance: float,
    miss: str = "",
) -> None:
    """The inserted leaves already stand so. `tolerance` and `miss` are for the distance."""
    our_angle = model.pattern.divergence or np.nan
    our_distance = model.pattern.diameter or np.nan
    sheet.within("Divergence angle α (°)", angle, our_angle, 0.05, kind=RECOVERED)
    sheet.within("Leaf distance d", distance, our_distance, tolerance, miss, RECOVERED)


def _field(
    sheet: Sheet, axes: Axes, model: Phyllotaxis, panel: str = "", is_small: bool = False
) -> tuple[FieldTables, AxesImage]:
    """Record the inhibitor's field and the leaves, and draw them."""
    labels = {"panel": panel, "step": model.time} if panel else {}
    cells, leaves, lines = field_tables(model, with_lines=not is_small)
    cells = sheet.record("field", cells, **labels)
    leaves = sheet.record("leaves", leaves, **labels)
    if len(lines):
        lines = sheet.record("parastichies", lines, **labels)

    tables = FieldTables(cells, leaves, lines)
    image = draw_field(axes, tables, field_scale(model), size=20 if is_small else 34)
    return tables, image


def _tag(axes: Axes, text: object, row: int, column: int, side: int = 1) -> None:
    align = "left" if side > 0 else "right"
    box = {"fc": "white", "lw": 0, "alpha": 0.8, "pad": 1}
    style = {"ha": align, "va": "center", "fontsize": points(8.5), "bbox": box}
    note(axes, text, (column, row), (7 * side, 0), **style)


def _has_twin_on_right(birth: Birth, births: list[Birth]) -> bool:
    """Whether another leaf of the same step touches this one on its right, or in its column."""
    step, row, column = birth
    for other_step, other_row, other_column in births:
        comes_after = (other_column, other_row) > (column, row)
        if other_step == step and comes_after and other_column < column + 3:
            return True
    return False


def _label_steps(axes: Axes, tables: FieldTables) -> None:
    """Touching leaves of one step share the label of the rightmost."""
    arose = tables.leaves.query("not inserted")
    births = arose[["birth_step", "row", "column"]].to_numpy().tolist()
    if len(births) > MOST_LABELS:
        return
    width = tables.cells["column"].max()
    for birth in births:
        if not _has_twin_on_right(birth, births):
            step, row, column = birth
            is_near_edge = column > width - 4
            _tag(axes, step, row, column, side=-1 if is_near_edge else 1)


def _field_and_shoot(sheet: Sheet, model: Phyllotaxis, title: str) -> tuple[Axes, FieldTables]:
    rows, width = model.field.shape
    field_width = 1.6 + 4.4 * float(np.clip(width / rows, 0.3, 1.4))
    picture = sheet.picture(field_width + 5.2, 6)
    picture.set_layout_engine("compressed")
    field, shoot = picture.subplot_mosaic("fs", width_ratios=[field_width - 1.4, 4.8]).values()

    tables, image = _field(sheet, field, model)
    add_key(field, image)
    field.set_title(title)
    draw_plant(shoot, model, pixels=600)
    shoot.set_title(model.pattern.name, wrap=True)
    return field, tables


def _draw_printout(axes: Axes, model: Phyllotaxis) -> None:
    """The type shrinks if the field is larger than the paper's 15 rows of 25 cells."""
    text = model.printout()
    rows, columns = model.field.shape
    size = points(8.5) * min(1, 15 / rows, 25 / columns)
    axes.text(0, 1, text, family="monospace", fontsize=size, va="top", linespacing=1)
    axes.set_axis_off()


@PAPER.entry("Two inserted leaves start a (2,3) spiral", "exact", PREDICTION, _presets(apex="fig5"))
def fig5(sheet: Sheet) -> None:
    (model,) = sheet.runs

    panels = sheet.picture(10.5, 6.4, room=1).subplot_mosaic(
        "abf;cdf;epf", width_ratios=[1, 1, 1.15], height_ratios=[9, 15, 15]
    )
    for letter, step in zip("abcde", (1, 36, 100, 252, 254), strict=True):
        young = model.at(step)
        _field(sheet, panels[letter], young, letter, is_small=True)
        panels[letter].set(title=f"{letter}  step {step}", xlabel="", ylabel="")
    _draw_printout(panels["p"], young)
    panels["p"].set(title=sheet.worded("e, as the paper prints it", "e, in the paper's characters"))

    tables, image = _field(sheet, panels["f"], model, "f")
    add_key(panels["f"], image)
    _label_steps(panels["f"], tables)
    panels["f"].set_title(f"f  step {model.time}, with birth steps", wrap=True)

    lines = dict(enumerate(printout.lines(model.state), start=1))
    same_rows = sum(lines.get(row) == text for row, text in FIG5F_ROWS.items())
    _claim_births(sheet, FIG5, model)
    sheet.equal("Legible rows of printout f, character for character", len(FIG5F_ROWS), same_rows)
    sheet.equal("Contact numbers", (2, 3), model.pattern.contacts, kind=RECOVERED)
    _claim_geometry(sheet, model, angle=129.6, distance=2.318, tolerance=0.001)


@PAPER.entry(
    "Fig. 5 again, with cells half the size", "reconstructed", RECOVERED, _presets(apex="fig8")
)
def fig8(sheet: Sheet) -> None:
    (model,) = sheet.runs
    field, tables = _field_and_shoot(sheet, model, "Lines of equal concentration")
    rows, width = tables.grid.shape
    x = np.arange(width) + 1
    y = np.arange(rows) + 1
    field.contour(x, y, tables.grid, levels=[2, 4, 8], colors=INK, linewidths=0.5)

    rises = np.unique(np.diff(tables.leaves["row"])).tolist()
    shifts = np.unique(np.diff(tables.leaves["column"]) % width).tolist()
    why = "The paper does not give its start. From Fig. 5's, doubled, u alternates."
    sheet.equal("Contact numbers", (2, 3), model.pattern.contacts)
    sheet.equal("Rows between leaves, v", [6], rises)
    sheet.equal("Columns between leaves, u", [18], shifts, why)
    sheet.assumed = "the first two leaves"


def _keeps_pattern(model: Phyllotaxis, interval: int) -> bool:
    """Whether it stays regular with rows added at this interval, and its start paced to match."""
    pace = interval / model.growth_interval
    start = [(round(step * pace), row, column) for step, row, column in model.inserted]
    run = model.with_changes(growth_interval=interval, inserted=start, time=25 * interval)
    return run.pattern.regular


def _least_lasting_interval(sheet: Sheet, model: Phyllotaxis) -> int | None:
    """Going down from the model's own G, the last at which the pattern is kept."""
    least = None
    for interval in range(model.growth_interval, 0, -1):
        if not sheet.runs.once(interval, partial(_keeps_pattern, model, interval)):
            break
        least = interval
    return least


@PAPER.entry(
    "A finer time step removes the double leaves",
    "exact",
    FIT,
    _presets((*INHIBITOR, "growth_interval"), a="fig9a", b="fig9b"),
)
def fig9(sheet: Sheet) -> None:
    coarse, fine = sheet.runs

    panels = sheet.picture(10, 6).subplots(1, 2)
    for axes, (letter, model) in zip(panels, sheet.runs.items(), strict=True):
        tables, image = _field(sheet, axes, model, letter)
        _label_steps(axes, tables)
        axes.set_title(f"{letter}  G = {model.growth_interval}: {model.pattern}")
    add_key(axes, image)

    hidden_rows = 8, 22  # The scan hides the steps of these leaves.
    legible = [step for step, row, _ in _births(fine) if row not in hidden_rows]
    diffusion = fine.physical()["value"]["diffusion constant"] * 1e14
    least = _least_lasting_interval(sheet, fine)
    sheet.equal("Birth steps in a", FIG9A_STEPS, _steps(_births(coarse)))
    sheet.equal("Legible birth steps in b", FIG9B_STEPS, legible)
    _claim_geometry(sheet, fine, angle=138.5, distance=1.74, tolerance=0.005)
    sheet.equal("The pattern of b fails only when G is below", 45, least, kind=PREDICTION)
    sheet.within("λ* (10⁻¹⁴ m²/s), at 12 µm and 1 h", 0.4, diffusion, 0.05, kind=RECOVERED)


def _after_disturbance(model: Phyllotaxis, calm: Phyllotaxis) -> pd.DataFrame:
    """The first leaf that took a level of its own, the next five, and where each was due."""
    ours = _cells(_births(model))
    due = _cells(_births(calm))
    marked = {(row, column) for row, column, _ in model.leaf_levels}
    places = [place for place, cell in enumerate(ours) if cell in marked]
    first = min(places, default=len(ours))

    pairs = zip(ours[first : first + 6], due[first:], strict=False)
    rows = [(number, *cell, *due_cell) for number, (cell, due_cell) in enumerate(pairs)]
    return pd.DataFrame(rows, columns=["leaf", "row", "column", "due_row", "due_column"])


@PAPER.entry(
    "A disturbance travels along the contact parastichies",
    "exact",
    FIT,
    _presets(disturbed="fig10"),
)
def fig10(sheet: Sheet) -> None:
    (model,) = sheet.runs
    calm = sheet.runs.also("undisturbed", model, leaf_levels=[])
    followers = sheet.record("displacements", _after_disturbance(model, calm))
    moved = followers.query("row != due_row or column != due_column")

    left, right = sheet.picture(10.5, 5.1).subplots(1, 2)
    _field(sheet, left, calm, "undisturbed")
    left.set_title(f"Undisturbed: {calm.pattern}")
    _, image = _field(sheet, right, model, "disturbed")
    title = "Leaf 0 has a level of its own" if len(followers) else "No leaf took a level of its own"
    title = sheet.worded("As in the paper: leaf 0 has three times the level", title)
    right.set_title(title, wrap=True)
    for number, row, column in followers[["leaf", "row", "column"]].to_numpy().tolist():
        _tag(right, number, row, column)
    due = moved["due_column"], moved["due_row"]
    right.plot(*due, "x", color=RED, mew=2, label="where it was due")
    add_key(right, image)

    _claim_births(sheet, FIG10, model)
    sheet.equal("Of the next five leaves, those displaced", [3, 5], moved["leaf"].tolist())
    sheet.equal("Contacts when undisturbed", (3, 5), calm.pattern.contacts, kind=RECOVERED)
    _claim_geometry(sheet, calm, angle=137.65, distance=1.078, tolerance=0.0005)


@PAPER.entry("Whorls of three keep their symmetry", "exact", FIT, _presets(apex="fig11"))
def fig11(sheet: Sheet) -> None:
    (model,) = sheet.runs
    field, tables = _field_and_shoot(sheet, model, "The field, with birth steps")
    _label_steps(field, tables)

    _claim_births(sheet, FIG11, model)
    sheet.equal("Nearest packing", "3(1,1,2)", model.pattern.family or None, kind=RECOVERED)
    why = "The printed leaves are 6 cells apart, and 6 × 2π/36 is 1.047."
    _claim_geometry(sheet, model, angle=60, distance=1.044, tolerance=0.0005, miss=why)


def _recurring(leaves: pd.DataFrame, width: int) -> pd.DataFrame:
    """Whether each leaf recurs, of those that are far enough below the top to tell."""
    cells = set(map(tuple, leaves[["row", "column"]].to_numpy().tolist()))
    top = leaves["row"].max()
    rows = []
    for row, column in sorted(cells):
        if RECURS_FROM <= row <= top - RECURS_UP:
            next_column = (column - 1 + RECURS_ACROSS) % width + 1  # Columns count from 1.
            rows.append((row, column, (row + RECURS_UP, next_column) in cells))
    return pd.DataFrame(rows, columns=["row", "column", "recurs"])


@PAPER.entry(
    "A pattern that repeats, yet is no point system",
    "calibrated",
    FIT,
    _presets((*INHIBITOR, "time"), apex="fig12"),
)
def fig12(sheet: Sheet) -> None:
    (model,) = sheet.runs
    title = sheet.worded("Six series of leaves", "Red lines join leaves that recur")
    field, tables = _field_and_shoot(sheet, model, title)
    _, width = tables.grid.shape
    series = sheet.record("series", _recurring(tables.leaves, width))
    for row, column, recurs in series.itertuples(index=False):
        if not recurs:
            continue
        for start in (column, column - width):  # A line may leave at the right and come back.
            field.plot([start, start + RECURS_ACROSS], [row, row + RECURS_UP], color=RED, lw=1)

    first = [(14, 18), (16, 2), (16, 12), (19, 21), (20, 7), (21, 15)]
    sheet.equal("The first six leaves to arise", first, _cells(_births(model))[:6])
    sheet.every("From row 10 up, leaves that recur 9 rows up and 8 columns on", series["recurs"])

    # Each series has one leaf in the rows of one repeat.
    cells = tables.leaves[["row", "column"]].drop_duplicates()
    in_one_repeat = cells["row"].between(RECURS_FROM, RECURS_FROM + RECURS_UP, inclusive="left")
    sheet.equal("Separate series", 6, int(in_one_repeat.sum()))
    sheet.equal("A regular point system", paper=False, ours=model.pattern.regular)
