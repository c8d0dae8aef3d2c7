"""How an Arabidopsis is drawn: the shapes of its organs, and one flower on its own."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from lnb.geometry.blades import blades
from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.geometry.solids import copies, turned
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle.drawing import draw
from lnb.lsystem.turtle.view import Organs, Shape, View
from lnb.models.appearance import LIVE_TRIANGLES, Appearance, drawn_by_turtle
from lnb.models.arabidopsis import outlines
from lnb.models.arabidopsis.organs import (
    BUD_LENGTH,
    LAYOUTS,
    LeafShapes,
    in_metamer,
    leaf_shapes,
    read_organs,
)
from lnb.models.arabidopsis.plan import locate

if TYPE_CHECKING:
    from lnb.models.arabidopsis.model import Arabidopsis

FLOWER_PARTS = "WSEMC"  # The modules of the bud, sepals, petals, stamens and carpel.
FEW = 9  # Fewer organs of a kind than this are drawn finely.
LEAF_TRIANGLES = 220

# The profiles of solids, as radius and height.
_BUD = (0.1, 0), (0.42, 0.3), (0.5, 0.75), (0.38, 1.2), (0, BUD_LENGTH)
# Landsberg erecta's silique is blunt, with a short style and a round stigma.
_CARPEL = (0.25, 0), (0.48, 0.08), (0.5, 0.84), (0.42, 0.92), (0.2, 0.95), (0.3, 0.98), (0, 1)


def appearance(plant: "Arabidopsis") -> Appearance:
    derivation = plant.derivation
    word = plant.word
    view = _view(plant)
    inputs = plant.picture_inputs
    plan = plant.plan
    shapes = leaf_shapes(plant)

    def orders() -> tuple[Word, Ints, View]:
        image, origins = derivation.image(1, **inputs)
        return image, origins, view

    def in_brief(owners: Ints) -> Sequence[str]:
        table = read_organs(word, plan, shapes)
        rows = zip(table.index, table["organ"], table["metamer"], strict=True)
        names: dict[int, str] = {}
        for position, organ, metamer in rows:
            # A stamen and its anther are one module, which is named for the first of them.
            names.setdefault(position, f"{organ.capitalize()} of {metamer}")
        return [names.get(owner, "The hypocotyl") for owner in owners.tolist()]

    plain = drawn_by_turtle(word, orders)
    return replace(plain, unit="mm", seen_from=(20, 24), in_brief=in_brief)


def flower_mesh(plant: "Arabidopsis", metamer: str) -> Mesh:
    """One flower on its own, upright, without its pedicel."""
    word = plant.word
    place = locate(metamer)
    own: list[int] = []
    if place is not None:
        for part in FLOWER_PARTS:
            is_own = in_metamer(LAYOUTS[part].read(word), place)
            own.extend(word.positions(part)[is_own])

    image, origins = plant.derivation.image(1, **plant.picture_inputs)
    chosen = np.flatnonzero(np.isin(origins, own))
    span = slice(chosen[0], chosen[-1] + 1) if len(chosen) else slice(0)
    return draw(image[span], origins[span], _view(plant), LIVE_TRIANGLES).mesh


def _view(plant: "Arabidopsis") -> View:
    own: dict[str, Shape] = {
        "~k": partial(_leaves, leaf_shapes(plant)),
        "~s": partial(_floral, outlines.SEPAL),
        "~e": partial(_floral, outlines.PETAL),
        "~b": _buds,
        "~c": _carpels,
    }
    view = plant.loaded.view
    return replace(view, shapes={**view.shapes, **own})


def _parameters(organs: Organs, count: int) -> list[Floats]:
    """The first parameters of the modules that draw these organs. One that is not given is 0."""
    return [organs.parameter(index, default=0.0) for index in range(count)]


def _blades(organs: Organs, points: Floats, widths: Floats, bends: Floats, triangles: int) -> Mesh:
    # The outlines are 1 wide, and `blades` needs them 1 long as well.
    lengths = np.maximum(points[..., 0].max(axis=1), 1e-9)
    scales = np.column_stack([lengths, np.ones_like(lengths)])
    frames = organs.frames
    return blades(
        frames.positions,
        frames.headings,
        -frames.ups,
        lengths=lengths * widths,
        widths=widths,
        bends=np.radians(bends),
        colors=frames.colors,
        owners=frames.owners,
        shape=points / scales[:, None],
        triangles=triangles,
    )


def _leaves(shapes: LeafShapes, organs: Organs) -> Mesh:
    widths, finals, orders, indices, stalked, bends = _parameters(organs, 6)
    points = shapes(widths, finals, orders, indices, stalked)
    return _blades(organs, points, widths, bends, LEAF_TRIANGLES)


def _floral(mature: Floats, organs: Organs) -> Mesh:
    widths, bends = _parameters(organs, 2)
    points = outlines.floral(mature, widths)
    triangles = 130 if len(widths) < FEW else 24
    return _blades(organs, points, widths, bends, triangles)


@cache
def _solid(profile: tuple[tuple[float, float], ...], sides: int) -> Mesh:
    return turned(profile, sides)


def _buds(organs: Organs) -> Mesh:
    widths = organs.parameter(0, default=0.0)
    sides = 12 if len(widths) < FEW else 5
    return copies(_solid(_BUD, sides), organs.frames, widths)


def _carpels(organs: Organs) -> Mesh:
    lengths, widths = _parameters(organs, 2)
    widths = np.minimum(widths, lengths)
    sizes = np.column_stack([widths, lengths, widths])
    sides = 12 if len(lengths) < FEW else 6
    return copies(_solid(_CARPEL, sides), organs.frames, sizes)
