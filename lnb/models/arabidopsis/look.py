"""How an Arabidopsis is drawn: the shapes of its organs, and one flower on its own."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from lnb.geometry.blades import blades
from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.geometry.solids import copies, turned
from lnb.lsystem.turtle.drawing import draw
from lnb.lsystem.turtle.view import Organs, Shape, View
from lnb.models.appearance import LIVE_TRIANGLES, Appearance, drawn_by_turtle
from lnb.models.arabidopsis import outlines
from lnb.models.arabidopsis.organs import BUD_LENGTH, LAYOUTS, LeafShapes, leaf_shapes, read_organs
from lnb.models.arabidopsis.plan import locate

if TYPE_CHECKING:
    from lnb.models.arabidopsis.model import Arabidopsis

FLOWER_PARTS = "WSEMC"


def appearance(plant: "Arabidopsis") -> Appearance:
    derivation, word, view = plant.derivation, plant.word, _view(plant)
    inputs = plant.picture_inputs
    organs = partial(read_organs, word, plant.plan, leaf_shapes(plant))

    def in_brief(owners: Ints) -> Sequence[str]:
        table = organs()[::-1]  # So that a stamen, and not its anther, has the last word.
        rows = zip(table.index, table["organ"], table["metamer"], strict=True)
        names = {at: f"{organ.capitalize()} of {metamer}" for at, organ, metamer in rows}
        return [names.get(owner, "The hypocotyl") for owner in owners.tolist()]

    plain = drawn_by_turtle(word, lambda: (*derivation.image(1, **inputs), view))
    return replace(plain, unit="mm", seen_from=(20, 24), in_brief=in_brief)


def flower_mesh(plant: "Arabidopsis", metamer: str) -> Mesh:
    """One flower on its own, upright, without its pedicel."""
    own: list[int] = []
    for part in FLOWER_PARTS:
        places = LAYOUTS[part].rows(plant.word)[:, 1:3]
        own.extend(plant.word.positions(part)[(places == locate(metamer)).all(axis=1)])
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
    return replace(plant.loaded.view, shapes={**plant.loaded.view.shapes, **own})


def _blades(organs: Organs, points: Floats, bends: Floats, triangles: int) -> Mesh:
    frames, widths = organs.frames, organs.parameter(0, 0.0)
    lengths = np.maximum(points[..., 0].max(axis=1), 1e-9)
    return blades(
        frames.positions,
        frames.headings,
        -frames.ups,
        lengths=lengths * widths,
        widths=widths,
        bends=np.radians(bends),
        colors=frames.colors,
        owners=frames.owners,
        shape=points / np.stack([lengths, np.ones_like(lengths)], axis=-1)[:, None],
        triangles=triangles,
    )


def _leaves(shapes: LeafShapes, organs: Organs) -> Mesh:
    width, final, order, index, stalked, bend = (organs.parameter(k, 0.0) for k in range(6))
    return _blades(organs, shapes(width, final, order, index, stalked), bend, 220)


def _floral(mature: Floats, organs: Organs) -> Mesh:
    points = outlines.floral(mature, organs.parameter(0, 0.0))
    return _blades(organs, points, organs.parameter(1, 0.0), 130 if len(points) < 9 else 24)


@cache
def _solid(name: str, sides: int) -> Mesh:
    bud = [(0.1, 0), (0.42, 0.3), (0.5, 0.75), (0.38, 1.2), (0, BUD_LENGTH)]
    # Landsberg erecta's silique is blunt, with a short style and a round stigma.
    carpel = [(0.25, 0), (0.48, 0.08), (0.5, 0.84), (0.42, 0.92), (0.2, 0.95), (0.3, 0.98), (0, 1)]
    return turned(bud if name == "bud" else carpel, sides)


def _buds(organs: Organs) -> Mesh:
    solid = _solid("bud", 12 if len(organs.scales) < 9 else 5)
    return copies(solid, organs.frames, organs.parameter(0, 0.0))


def _carpels(organs: Organs) -> Mesh:
    length, width = organs.parameter(0, 0.0), organs.parameter(1, 0.0)
    width = np.minimum(width, length)
    solid = _solid("carpel", 12 if len(length) < 9 else 6)
    return copies(solid, organs.frames, np.column_stack([width, length, width]))
