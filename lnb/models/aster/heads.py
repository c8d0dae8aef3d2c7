"""The shapes of an aster's buds, flower heads and fruits, for the turtle to draw."""

from functools import cache, partial

import numpy as np

from lnb.geometry.blades import LEAF, whorl
from lnb.geometry.colors import rgb
from lnb.geometry.mesh import Mesh, merge
from lnb.geometry.solids import turned
from lnb.lsystem.turtle.view import Shape, stamped

GREEN, PURPLE, YELLOW, CREAM = rgb("4C9140 9A5FD0 F2C230 E4D8B8")

# A shape is drawn finely if each copy may take more triangles than this.
FINE_BUD = 40
FINE_FLOWER = 15


def _cup() -> Mesh:
    return turned([(0.04, 0), (0.2, 0.1), (0.26, 0.3)], 6, GREEN)


@cache
def _bud(fine: bool) -> Mesh:
    profile = [(0.05, 0), (0.36, 0.25), (0.32, 0.65), (0, 1)]
    colors = np.array([GREEN, GREEN, GREEN, PURPLE])
    sides = 7 if fine else 3
    return turned(profile, sides, colors[:, None])


@cache
def _flower(fine: bool) -> Mesh:
    rays = whorl(
        count=22 if fine else 9,
        lean=76,
        length=1,
        width=0.17 if fine else 0.4,
        bend=22,
        color=PURPLE,
        triangles=250 if fine else 0,
        height=0.26,
    )
    disc = turned([(0.27, 0.3), (0.2, 0.42), (0, 0.47)], 8, YELLOW)
    return merge([_cup(), rays, disc])


@cache
def _fruit() -> Mesh:
    plumes = partial(
        whorl, length=0.65, width=0.13, bend=5, color=CREAM, triangles=0, shape=LEAF, height=0.25
    )
    rings = [
        plumes(count=5, lean=14),
        plumes(count=9, lean=38),
        plumes(count=13, lean=62),
        plumes(count=13, lean=88),
    ]
    return merge([_cup(), *rings])


HEADS: dict[str, Shape] = {
    "~b": partial(stamped, lambda triangles: _bud(fine=triangles > FINE_BUD)),
    "~h": partial(stamped, lambda triangles: _flower(fine=triangles > FINE_FLOWER)),
    "~f": partial(stamped, lambda _: _fruit()),
}
