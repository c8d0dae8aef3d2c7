"""Small pictures of branching patterns, many to a sheet."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil

import numpy as np
from PIL import Image, ImageDraw

from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.word import Word
from lnb.models.branching import morphology
from lnb.models.branching.look import projected

GALLERY_COLUMNS = 18
MANY_LINES = 500  # A pattern with more is drawn with a finer pen.
FILLED = 0.88  # A pattern spans this share of its cell.


def in_cells(words: Sequence[Word], columns: int) -> Iterator[tuple[Floats, Floats]]:
    """Each pattern's lines and colours, fitted into a square of side 1. The rows run downwards."""
    for index, word in enumerate(words):
        lines, colors = projected(word)
        low = lines.min(axis=(0, 1))
        high = lines.max(axis=(0, 1))
        centred = lines - (low + high) / 2
        fitted = centred * [1, -1] * FILLED / (high - low).max()
        row, column = divmod(index, columns)
        yield fitted + np.add([column, row], 0.5), colors


def contact_sheet(words: Sequence[Word], columns: int, cell: int) -> Image.Image:
    """Thumbnails in rows, each filling its square cell, on a clear ground."""
    rows = ceil(len(words) / columns)
    sheet = Image.new("RGBA", (columns * cell, rows * cell), (80, 150, 80, 0))
    pen = ImageDraw.Draw(sheet)
    for lines, colors in in_cells(words, columns):
        inks = np.rint(255 * colors).astype(int).tolist()
        ends = (cell * lines).reshape(-1, 4).tolist()
        width = 2 if len(inks) < MANY_LINES else 1
        for line, ink in zip(ends, inks, strict=True):
            pen.line(line, tuple(ink), width)
    return sheet


def gallery_words() -> list[str]:
    """Every shape in order of size. The two exponential ones come last, at their sixth cycle."""
    doubled = "1"
    for _ in range(6):
        doubled = f"{doubled}[{doubled}]"
    return [*morphology.shapes()["word"], "1" * 64, doubled]


@cache
def gallery() -> Image.Image:
    words = [morphology.as_word(text) for text in gallery_words()]
    return contact_sheet(words, GALLERY_COLUMNS, cell=72)
