"""Text at the turtle's place: @L("%g cm", length)."""

import re
from collections.abc import Sequence

import numpy as np

from lnb.geometry.mesh import Floats, Label, Mesh

LONGEST = 200
_FIELD = re.compile(
    r"%(?:%|"
    r"(?P<layout>[-+ #0]{0,4}\d{0,2}(?:\.\d{0,2})?)"  # flags, width and precision
    r"l?(?P<type>[diufFeEgG]))"
)


def filled_in(text: str, values: Sequence[float]) -> str:
    """As C's printf does it, for numbers. Any other field, or one without a value, stays text."""
    waiting = [value for value in values if not np.isnan(value)]

    def field(found: re.Match[str]) -> str:
        if found[0] == "%%":
            return "%"
        if not waiting:
            return found[0]
        return f"%{found['layout']}{found['type']}" % waiting.pop(0)

    return _FIELD.sub(field, text.replace("\\n", " "))[:LONGEST]


def labels(texts: Sequence[str], places: Floats, colors: Floats, parameters: Floats) -> Mesh:
    """A module's first parameter is the number of its text. Its place counts towards the bounds."""
    made = []
    for place, color, row in zip(
        places.tolist(), colors.tolist(), parameters.tolist(), strict=True
    ):
        if row and 0 <= row[0] < len(texts):
            number, *values = row
            text = filled_in(texts[int(number)], values)
            made.append(Label(text, tuple(place), tuple(color)))
    no_faces = np.empty((0, 3), int)
    no_owners = np.empty(0, int)
    return Mesh(places, 0 * places, colors, no_faces, no_owners, tuple(made))
