"""Line drawings of branching patterns, large and small."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from PIL import Image, ImageDraw

from lnb.figures.ledger import Paper
from lnb.geometry.mesh import Floats
from lnb.lsystem.word import Word
from lnb.models.branching import morphology
from lnb.models.branching.look import projected

PAPER = Paper("branching", "Hogeweg & Hesper (1974)")


def draw_pattern(axes: Axes, word: Word | str, title: str = "") -> None:
    """A line and a dot for each symbol, coloured by branch order."""
    lines, colors = projected(morphology.as_word(word) if isinstance(word, str) else word)
    axes.add_collection(LineCollection(list(lines), colors=colors, lw=0.7))
    axes.scatter(lines[:, 1, 0], lines[:, 1, 1], np.clip(500 / len(lines), 1.5, 14), colors, lw=0)
    axes.set_aspect(1, "datalim")
    axes.autoscale_view()
    axes.set_title(title, loc="center", fontsize=10)
    axes.set_axis_off()


def contact_sheet(words: Sequence[Word], columns: int, cell: int) -> Image.Image:
    """Thumbnails in rows, each filling its square cell, on a clear ground."""
    rows = -(-len(words) // columns)
    sheet = Image.new("RGBA", (columns * cell, rows * cell), (80, 150, 80, 0))
    pen = ImageDraw.Draw(sheet)
    for index, word in enumerate(words):
        lines, colors = projected(word)
        low, high = lines.min(axis=(0, 1)), lines.max(axis=(0, 1))
        centre: Floats = (np.array(divmod(index, columns))[::-1] + 0.5) * cell
        points = centre + (lines - (low + high) / 2) * [1, -1] * 0.88 * cell / (high - low).max()
        inks = np.rint(255 * colors).astype(int).tolist()
        for line, ink in zip(points.reshape(-1, 4).tolist(), inks, strict=True):
            pen.line(line, tuple(ink), 1 + (len(inks) < 500))
    return sheet


GALLERY_COLUMNS = 18


@cache
def gallery() -> Image.Image:
    """Every shape in order of size, the two exponential ones last."""
    doubled = "1"
    for _ in range(6):
        doubled = f"{doubled}[{doubled}]"
    words = [*morphology.shapes()["word"], "1" * 64, doubled]
    return contact_sheet(list(map(morphology.as_word, words)), GALLERY_COLUMNS, 72)
