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
    # A lobe is 48° wide. `from_vein` runs from 0 on its vein to 1 at the notch beside it.
    from_vein = np.abs((np.degrees(angle) + 24) % 48 - 24) / 24
    lobed = np.abs(angle) < np.radians(24 * lobes)
    outline = 0.3 + 0.7 * np.cos(angle / 2) ** 2.5
    notches = np.where(lobed, 1 - 0.34 * from_vein**0.9, 0.74)

    # There are three rings of points: at the petiole, midway and on the rim.
    radius = np.array([0.01, 0.55, 1])[:, None] * (outline * notches)
    x = radius * np.sin(angle)
    y = radius * np.cos(angle)
    height = 0.1 * radius * from_vein * lobed - 0.25 * radius**2
    points = np.stack([x, y, height], axis=-1)

    is_vein = lobed & (from_vein < 0.01)
    brightness = 1 + 0.22 * is_vein
    return sheets(points[None], brightness[:, None], owners=-1)


@cache
def _fan(lobes: int) -> Mesh:
    """A leaf that casts as large a shadow in 8 triangles, each from the petiole to the rim."""
    leaf = _palmate(lobes)
    count = len(leaf.vertices)
    first_on_rim = 2 * count // 3
    kept = np.r_[0, first_on_rim + 2 : count : 3]
    faces = np.array([(0, corner + 1, corner) for corner in range(1, len(kept) - 1)])
    owners = np.full(len(faces), -1)
    fan = Mesh(leaf.vertices[kept], leaf.normals[kept], leaf.colors[kept], faces, owners)
    scale = np.sqrt(_shadow(leaf) / _shadow(fan))
    return replace(fan, vertices=fan.vertices * scale)


def _face_normals(mesh: Mesh) -> Floats:
    """Each normal is as long as its face's area."""
    a, b, c = mesh.vertices[mesh.faces].transpose(1, 0, 2)
    return cross(b - a, c - a) / 2


def _shadow(blade: Mesh) -> float:
    return float(np.abs(_face_normals(blade)[:, 2]).sum())


@cache
def blade_area(lobes: int) -> float:
    """The area of a leaf whose main vein is 1 long."""
    normals = _face_normals(_palmate(lobes))
    return float(np.linalg.norm(normals, axis=1).sum())


def _leaves(blade: Callable[[int], Mesh], organs: Organs) -> Mesh:
    """Whichever way its petiole points, a blade hangs a little below level and faces the sky."""
    up = np.array([0, 1, 0])
    # The small nudge gives a direction to a petiole that stands upright.
    outward = unit(organs.frames.headings * [1, 0, 1] + [1e-4, 0, 0])
    hanging = unit(outward - 0.45 * up)
    frames = organs.frames._replace(headings=hanging, lefts=cross(up, outward))

    sizes = organs.parameter(0, 1.0)
    lobes = organs.parameter(1, 5.0)
    meshes = []
    for count in np.unique(lobes):
        alike = lobes == count
        shape = blade(int(count))
        meshes.append(copies(shape, frames.where(alike), sizes[alike]))
    return merge(meshes)


@cache
def _square(triangles: int = 48) -> Mesh:
    return whorl(
        3, lean=42, length=1, width=0.95, bend=-75, color=BRACT, triangles=triangles, shape=LEAF
    )


@cache
def _corolla() -> Mesh:
    stamens = turned([(0.04, 0.1), (0.09, 0.5), (0, 0.7)], sides=5, colors=POLLEN)
    petals = whorl(5, lean=12, length=1, width=0.8, bend=45, color=np.ones(3), triangles=100)
    return merge([petals, stamens])


@cache
def _boll() -> Mesh:
    profile = [(0.05, 0), (0.32, 0.14), (0.41, 0.4), (0.32, 0.7), (0.1, 0.92), (0, 1)]
    return turned(profile, sides=8, colors=BOLL)


@cache
def _open_boll() -> Mesh:
    bur = whorl(5, lean=55, length=0.6, width=0.3, bend=20, color=BUR, triangles=40, shape=LEAF)
    ball = sphere(70)
    lock = replace(ball, vertices=ball.vertices * 0.6 + [0.22, 0.4, 0], colors=ball.colors * LINT)
    locks = [lock.moved(turn, 0) for turn in (0, 90, 180, 270)]
    return merge([bur, *locks])


def dressed(view: View) -> View:
    """The view with cotton's shapes added, and with the pools' scale as colours 12 to 16."""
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
    square = _square(triangles=0)
    boll = turned([(0, -0.1), (0.58, 0.4), (0, 1.1)], sides=4)
    open_boll = turned([(0, 0), (0.55, 0.2), (0.5, 0.62), (0, 0.72)], sides=5)
    return {
        "~k": partial(_leaves, _fan),
        "~s": partial(stamped, lambda _: square),
        "~b": partial(stamped, lambda _: boll),
        "~o": partial(stamped, lambda _: open_boll),
    }
