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
OTHER_COLOR = "#E3E5E8"
FAILED_COLOR = "#30343A"
# A texture for each colour, so that no outcome is told by colour alone. The names are matplotlib's.
HATCHES = dict(zip(COLORS, ["", "//", "\\\\", "||", "--", "xx", "..", "++", "oo"], strict=True))
TILE = 8  # A texture repeats after this many pixels.
SIZE = 640, 400


def _hatching(hatch: str, rows: int, columns: int) -> Any:
    """Which pixels the strokes of this hatch cover."""
    y, x = np.indices((rows, columns)) % TILE
    rising = x + y == TILE - 1
    falling = x == y
    upright = x == 0
    level = y == 0
    radius = np.hypot(x - 3.5, y - 3.5)
    strokes = {
        "": np.zeros((rows, columns), bool),
        "//": rising,
        "\\\\": falling,
        "xx": rising | falling,
        "||": upright,
        "--": level,
        "++": upright | level,
        "..": radius < 1.6,
        "oo": abs(radius - 2.5) < 0.5,
    }
    return strokes[hatch]


def textured(pixels: Floats, size: tuple[int, int] = SIZE) -> Image.Image:
    """Cells of colour, the lowest row first, enlarged and hatched."""
    cells = Image.fromarray(np.rint(255 * pixels[::-1]).astype(np.uint8))
    image = np.array(cells.resize(size, Image.Resampling.NEAREST))
    for color, hatch in HATCHES.items():
        levels = np.rint(255 * np.array(to_rgb(color)))
        inside = (image == levels).all(axis=2)
        image[inside & _hatching(hatch, *inside.shape)] //= 2
    return Image.fromarray(image)


class Phases(NamedTuple):
    """Cells are in order of their values and equally wide, so a geometric series stays even."""

    outcomes: pd.DataFrame  # Rows by the second parameter, columns by the first.
    pixels: Floats
    key: dict[str, str]

    def ticks(self, values: pd.Index) -> dict[int, str]:
        """The labels of up to six cells, by their places."""
        places = np.linspace(0, len(values) - 1, 6).round().astype(int)
        labels = {}
        for place in np.unique(places).tolist():
            value = values[place]
            labels[place] = f"{value:.4g}" if isinstance(value, float) else str(value)
        return labels


def _checked_runs(runs: pd.DataFrame, outcome: str) -> pd.DataFrame:
    if not isinstance(runs, pd.DataFrame) or "error" not in runs or runs.shape[1] < 4:
        raise LnbError("A phase diagram takes the table from lnb.sweep over two parameters.")

    # In a table that was read from a CSV file, an empty error is NaN and the index is a column.
    errors = runs["error"].astype(object).fillna("")
    runs = runs.drop(columns="Unnamed: 0", errors="ignore").assign(error=errors)

    if outcome not in runs.columns[2:]:
        raise LnbError(unknown("outcome", outcome, runs.columns[2:]))
    x, y = runs.columns[:2]
    if runs.duplicated([x, y]).any():
        raise LnbError(f"Several runs share one {x} and {y}. Sweep two parameters, or choose rows.")
    return runs


def _colors_on_a_scale(values: pd.Series) -> tuple[pd.Series, dict[str, str]]:
    """Each number's colour, and a key of five steps."""
    low = values.min()
    span = values.max() - low
    scale = colormaps["viridis"]

    def color_of(value: Any) -> str:
        return to_hex(scale((value - low) / span))

    key = {}
    for share in np.linspace(0, 1, 5):
        key[f"{low + share * span:.3g}"] = to_hex(scale(share))
    return values.map(color_of, na_action="ignore"), key


def _colors_by_name(values: pd.Series) -> tuple[pd.Series, dict[str, str]]:
    """Each value's colour, and the key. Only the commonest values get one."""
    counts = values.dropna().astype(str).value_counts()
    commonest = counts.index[: len(COLORS)]
    key = dict(zip(sorted(commonest), COLORS, strict=False))
    return values.astype(str).map(key), key


def phases(runs: pd.DataFrame, outcome: str) -> Phases:
    runs = _checked_runs(runs, outcome)
    succeeded = runs["error"] == ""
    values = runs[outcome].where(succeeded)

    if pd.api.types.is_numeric_dtype(values) and values.nunique() > len(COLORS):
        colors, key = _colors_on_a_scale(values)
    else:
        colors, key = _colors_by_name(values)
    colors = colors.fillna(OTHER_COLOR).where(succeeded, FAILED_COLOR)
    if (colors == OTHER_COLOR).any():
        key["other, or none"] = OTHER_COLOR
    if (colors == FAILED_COLOR).any():
        key["failed"] = FAILED_COLOR

    x, y = runs.columns[:2]
    cells = pd.MultiIndex.from_frame(runs[[y, x]])
    texts = runs["error"].where(~succeeded, values.astype(str).fillna("none"))
    grid = colors.set_axis(cells).unstack().fillna("white")
    pixels = np.array([[to_rgb(color) for color in row] for row in grid.to_numpy()])
    return Phases(texts.set_axis(cells).unstack(), pixels, key)


@styled()
def phase_picture(found: Phases) -> Picture:
    picture = Picture(8, 5)
    axes = picture.subplots()
    table = found.outcomes
    rows, columns = table.shape
    extent = -0.5, columns - 0.5, -0.5, rows - 0.5
    axes.imshow(textured(found.pixels), extent=extent, aspect="auto")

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
