"""A mesh's labels, written on its picture."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from lnb.geometry.mesh import Floats, Label

LINES = 42  # This many lines of text would fill the picture.


def _font(size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """matplotlib's font has Greek and accents. It is found without that slow import."""
    spec = find_spec("matplotlib")
    origin = spec.origin if spec else None
    path = Path(origin or "").parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"
    return ImageFont.truetype(str(path), size) if path.is_file() else ImageFont.load_default(size)


def lettered(image: Floats, labels: Sequence[Label], places: Floats) -> Floats:
    """The image has its bottom row first, and its colours multiplied by their opacity."""
    rows, columns, _ = image.shape
    page = Image.new("RGBA", (columns, rows))
    pen = ImageDraw.Draw(page)
    font = _font(max(10, max(rows, columns) / LINES))
    for label, (x, y) in zip(labels, places.tolist(), strict=True):
        if 0 <= x <= columns and 0 <= y <= rows:
            # A label near an edge is moved in, so that it is not cut off.
            width = pen.textlength(label.text, font)
            start = max(0, min(x, columns - width))
            baseline = min(rows - y, rows - 3)
            ink = tuple(round(255 * part) for part in label.color)
            pen.text((start, baseline), label.text, ink, font, anchor="ls")

    letters = np.asarray(page.convert("RGBa"), "f4")[::-1] / 255
    return np.asarray(letters + (1 - letters[..., 3:]) * image)
