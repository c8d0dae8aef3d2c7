"""A sweep over two parameters, as a map of outcomes."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgb
from matplotlib.patches import Patch
from PIL import Image

from lnb.errors import LnbError, unknown
from lnb.geometry.mesh import Floats
from lnb.rendering.palette import BLUE, GREEN, ORANGE, PINK, RED, SKY
from lnb.rendering.style import Picture, styled

COLORS = [BLUE, ORANGE, GREEN, PINK, SKY, RED, "#F0E442", "#7B5AA6", "#8C6D46"]
OTHER, FAILED = ("other, or none", "#E3E5E8"), ("failed", "#30343A")
# A texture for each colour, so that no outcome is told by colour alone. The names are matplotlib's.
HATCHES = dict(zip(COLORS, ["", "//", "\\\\", "||", "--", "xx", "..", "++", "oo"], strict=True))
TILE, SIZE = 8, (640, 400)


def _hatching(hatch: str, rows: int, columns: int) -> Any:
    y, x = np.indices((rows, columns)) % TILE
    rising, falling, radius = x + y == TILE - 1, x == y, np.hypot(x - 3.5, y - 3.5)
    strokes = {
        "//": rising, "\\\\": falling, "xx": rising | falling,
        "||": x == 0, "--": y == 0, "++": (x == 0) | (y == 0),
        "..": radius < 1.6, "oo": abs(radius - 2.5) < 0.5,
    }  # fmt: skip
    return strokes.get(hatch, x < 0)


def textured(pixels: Floats, size: tuple[int, int] = SIZE) -> Image.Image:
    """Cells of colour, the lowest row first, enlarged and hatched."""
    cells = Image.fromarray(np.rint(255 * pixels[::-1]).astype(np.uint8))
    image = np.array(cells.resize(size, Image.Resampling.NEAREST))
    for color, hatch in HATCHES.items():
        inside = (image == np.rint(255 * np.array(to_rgb(color)))).all(axis=2)
        image[inside & _hatching(hatch, *inside.shape)] //= 2
    return Image.fromarray(image)


class Phases(NamedTuple):
    """Cells are in order of their values and equally wide, so a geometric series stays even."""

    outcomes: pd.DataFrame  # Rows by the second parameter, columns by the first.
    pixels: Floats
    key: dict[str, str]

    def ticks(self, values: pd.Index) -> dict[int, str]:
        places = np.unique(np.linspace(0, len(values) - 1, 6).round().astype(int)).tolist()
        return {
            at: f"{values[at]:.4g}" if isinstance(values[at], float) else str(values[at])
            for at in places
        }


def phases(runs: pd.DataFrame, outcome: str) -> Phases:
    if not isinstance(runs, pd.DataFrame) or "error" not in runs or runs.shape[1] < 4:
        raise LnbError("A phase diagram takes the table from lnb.sweep over two parameters.")
    # Read back from a CSV file, no error is NaN, and the old index is a column.
    runs = runs.drop(columns="Unnamed: 0", errors="ignore").assign(
        error=runs["error"].astype(object).fillna("")
    )
    if outcome not in runs.columns[2:]:
        raise LnbError(unknown("outcome", outcome, runs.columns[2:]))
    x, y = runs.columns[:2]
    if runs.duplicated([x, y]).any():
        raise LnbError(f"Several runs share one {x} and {y}. Sweep two parameters, or choose rows.")
    values = runs[outcome].where(runs["error"] == "")
    colors: Any
    if pd.api.types.is_numeric_dtype(values) and values.nunique() > len(COLORS):
        low, high, scale = values.min(), values.max(), colormaps["viridis"]
        colors = values.map(
            lambda value: to_hex(scale((value - low) / (high - low))), "ignore"
        ).fillna(OTHER[1])
        key = {f"{low + at * (high - low):.3g}": to_hex(scale(at)) for at in np.linspace(0, 1, 5)}
    else:
        common = values.dropna().astype(str).value_counts().index[: len(COLORS)]
        key = dict(zip(sorted(common), COLORS, strict=False))
        colors = values.astype(str).map(key).fillna(OTHER[1])
    colors = colors.where(runs["error"] == "", FAILED[1])
    key |= {name: color for name, color in (OTHER, FAILED) if (colors == color).any()}
    texts = runs["error"].where(runs["error"] != "", values.astype(str).fillna("none"))
    cells = pd.MultiIndex.from_frame(runs[[y, x]])
    grid = colors.set_axis(cells).unstack().fillna("white")
    pixels = np.array([[to_rgb(color) for color in row] for row in grid.to_numpy()])
    return Phases(texts.set_axis(cells).unstack(), pixels, key)


@styled()
def phase_picture(found: Phases) -> Picture:
    picture, table = Picture(8, 5), found.outcomes
    axes = picture.subplots()
    rows, columns = table.shape
    axes.imshow(
        textured(found.pixels), extent=(-0.5, columns - 0.5, -0.5, rows - 0.5), aspect="auto"
    )
    for axis, values in ((axes.xaxis, table.columns), (axes.yaxis, table.index)):
        ticks = found.ticks(values)
        axis.set_ticks(list(ticks), list(ticks.values()))
        axis.set_label_text(str(values.name))
    patches = [
        Patch(facecolor=color, hatch=2 * HATCHES.get(color, ""), edgecolor="#00000080", lw=0)
        for color in found.key.values()
    ]
    picture.legend(patches, found.key, loc="outside right upper")
    return picture
