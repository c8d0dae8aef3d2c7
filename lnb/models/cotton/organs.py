"""The shapes of cotton's leaves and fruits."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from lnb.geometry.blades import LEAF, whorl
from lnb.geometry.colors import SCALE, rgb
from lnb.geometry.mesh import Floats, Mesh, cross, merge, sheets, unit
from lnb.geometry.solids import copies, sphere, turned
from lnb.lsystem.turtle.view import PALETTE, Organs, Shape, View, stamped

BRACT, BOLL, LINT, BUR, POLLEN = rgb("6FA542 7FA84E F7F5EE 6B4A2E F2C230")


@cache
def _palmate(lobes: int) -> Mesh:
    """The petiole meets the blade at the origin, and the main vein runs along y to 1."""
    angle = np.radians(np.arange(-168, 169, 12.0))
    from_vein = np.abs((np.degrees(angle) + 24) % 48 - 24) / 24
    lobed = np.abs(angle) < np.radians(24 * lobes)
    reach = (0.3 + 0.7 * np.cos(angle / 2) ** 2.5) * np.where(
        lobed, 1 - 0.34 * from_vein**0.9, 0.74
    )
    radius = np.array([0.01, 0.55, 1])[:, None] * reach
    height = 0.1 * radius * from_vein * lobed - 0.25 * radius**2
    points = np.stack([radius * np.sin(angle), radius * np.cos(angle), height], axis=-1)
    return sheets(points[None], (1 + 0.22 * lobed * (from_vein < 0.01))[:, None], -1)


@cache
def _fan(lobes: int) -> Mesh:
    """A leaf that casts as large a shadow in 8 triangles, each from the petiole to the rim."""
    leaf = _palmate(lobes)
    count = len(leaf.vertices)
    kept = np.r_[0, 2 * count // 3 + 2 : count : 3]
    faces = np.array([(0, corner + 1, corner) for corner in range(1, len(kept) - 1)])
    corners = leaf.vertices[kept], leaf.normals[kept], leaf.colors[kept]
    fan = Mesh(*corners, faces, np.full(len(faces), -1))
    return replace(fan, vertices=fan.vertices * np.sqrt(_shadow(leaf) / _shadow(fan)))


def _face_normals(mesh: Mesh) -> Floats:
    """Each as long as its face's area."""
    a, b, c = mesh.vertices[mesh.faces].transpose(1, 0, 2)
    return cross(b - a, c - a) / 2


def _shadow(blade: Mesh) -> float:
    return float(np.abs(_face_normals(blade)[:, 2]).sum())


@cache
def blade_area(lobes: int) -> float:
    """Of a leaf whose main vein is 1 long."""
    return float(np.linalg.norm(_face_normals(_palmate(lobes)), axis=1).sum())


def _leaves(blade: Callable[[int], Mesh], organs: Organs) -> Mesh:
    """Whichever way its petiole points, a blade hangs a little below level and faces the sky."""
    frames, up = organs.frames, np.array([0, 1, 0])
    outward = unit(frames.headings * [1, 0, 1] + [1e-4, 0, 0])
    frames = frames._replace(headings=unit(outward - 0.45 * up), lefts=cross(up, outward))
    sizes, lobes = organs.parameter(0, 1.0), organs.parameter(1, 5.0)
    return merge(
        copies(blade(int(n)), frames.where(lobes == n), sizes[lobes == n]) for n in np.unique(lobes)
    )


@cache
def _square() -> Mesh:
    return whorl(3, 42, 1, 0.95, -75, BRACT, 48, LEAF)


@cache
def _corolla() -> Mesh:
    stamens = turned([(0.04, 0.1), (0.09, 0.5), (0, 0.7)], 5, POLLEN)
    return merge([whorl(5, 12, 1, 0.8, 45, np.ones(3), 100), stamens])


@cache
def _boll() -> Mesh:
    return turned([(0.05, 0), (0.32, 0.14), (0.41, 0.4), (0.32, 0.7), (0.1, 0.92), (0, 1)], 8, BOLL)


@cache
def _open_boll() -> Mesh:
    ball = sphere(70)
    lock = replace(ball, vertices=ball.vertices * 0.6 + [0.22, 0.4, 0], colors=ball.colors * LINT)
    return merge(
        [whorl(5, 55, 0.6, 0.3, 20, BUR, 40, LEAF), *(lock.moved(90 * k, 0) for k in range(4))]
    )


def dressed(view: View) -> View:
    """Colours 12 to 16 are the scale for the pools."""
    shapes = {
        "~k": partial(_leaves, _palmate),
        "~f": lambda organs: copies(_corolla(), organs.frames, organs.parameter(0, 1.0)),
        "~s": partial(stamped, lambda _: _square()),
        "~b": partial(stamped, lambda _: _boll()),
        "~o": partial(stamped, lambda _: _open_boll()),
    }
    return replace(view, shapes={**view.shapes, **shapes}, palette=np.r_[PALETTE, SCALE])  # type: ignore[dict-item]


@cache
def outlines() -> dict[str, Shape]:
    """Shapes that cast much the same shadows with a tenth of the triangles."""
    square = whorl(3, 42, 1, 0.95, -75, BRACT, 0, LEAF)
    boll = turned([(0, -0.1), (0.58, 0.4), (0, 1.1)], 4)
    open_boll = turned([(0, 0), (0.55, 0.2), (0.5, 0.62), (0, 0.72)], 5)
    return {
        "~k": partial(_leaves, _fan),
        "~s": partial(stamped, lambda _: square),
        "~b": partial(stamped, lambda _: boll),
        "~o": partial(stamped, lambda _: open_boll),
    }
