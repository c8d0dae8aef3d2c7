"""Filled polygons, convex or not."""

import numpy as np
from numpy.typing import NDArray

from lnb.geometry.mesh import Floats, Ints, Mesh, unit
from lnb.geometry.solids import Frames
from lnb.support.jit import compiled

MOST_CORNERS = 20_000  # of a concave polygon, whose cost grows as their square


def polygons(corners: Frames, numbers: Ints, blended: bool = True) -> Mesh:
    """Fill each polygon, whose corners share a number. Unless blended, it has its first colour."""
    order = np.argsort(numbers, kind="stable")
    points, colors, owners = corners.positions[order], corners.colors[order], corners.owners[order]
    _, first, polygon, sizes = np.unique(numbers[order], True, True, True)
    colors = colors if blended else colors[first][polygon]
    corner = np.arange(len(points))
    after = np.where(corner + 1 == (first + sizes)[polygon], first[polygon], corner + 1)
    centres, tints = (np.add.reduceat(each, first) / sizes[:, None] for each in (points, colors))
    spokes = points - centres[polygon]
    areas = np.cross(spokes, spokes[after])
    whole = np.add.reduceat(areas, first)
    normals = unit(whole)

    # A fan from the centre suits a curled leaf too. It fails where a blade of it faces backwards.
    faces, filled = np.column_stack([corner, after, len(points) + polygon]), sizes[polygon] > 2
    least = np.minimum.reduceat(np.einsum("ck,ck->c", areas, normals[polygon]), first)
    concave = (least < -1e-4 * np.linalg.norm(whole, axis=1) / sizes) & (sizes <= MOST_CORNERS)
    if concave.any():
        across = unit(np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)]))
        plane = np.stack([across, np.cross(normals, across)], axis=1)
        flat = np.ascontiguousarray(np.einsum("cjk,ck->cj", plane[polygon], spokes), float)
        _cut_ears(flat, first[concave], sizes[concave], faces, filled)
    return Mesh(
        np.r_[points, centres],
        np.r_[normals[polygon], normals],
        np.r_[colors, tints],
        faces[filled],
        owners[filled],
    )


@compiled
def _turn(flat: Floats, a: int, b: int, c: int) -> float:
    """Twice the triangle's area, negative if it runs clockwise."""
    x, y = flat[a, 0], flat[a, 1]
    return float((flat[b, 0] - x) * (flat[c, 1] - y) - (flat[b, 1] - y) * (flat[c, 0] - x))


@compiled
def _is_ear(flat: Floats, onward: Ints, a: int, b: int, c: int, tiny: float) -> bool:
    """Whether b sticks out, with no other corner in the triangle. A flat corner counts too."""
    area = _turn(flat, a, b, c)
    if area <= tiny:
        return area >= -tiny
    other = onward[c]
    while other != a:
        sides = _turn(flat, a, b, other), _turn(flat, b, c, other), _turn(flat, c, a, other)
        # A corner at the same place as one of the three is not in the way.
        if min(sides) >= -tiny and max(sides) < area - tiny:
            return False
        other = onward[other]
    return True


@compiled
def _cut_ears(
    flat: Floats, firsts: Ints, sizes: Ints, faces: Ints, filled: NDArray[np.bool_]
) -> None:
    """Replace each polygon's fan, a corner at a time. One that crosses itself keeps its fan."""
    onward, ears = np.arange(1, len(flat) + 1), np.empty((len(flat), 3), np.int64)
    for polygon in range(len(firsts)):
        first, size = firsts[polygon], sizes[polygon]
        onward[first + size - 1], tiny = first, 0.0
        for corner in range(first, first + size):
            tiny = max(tiny, 1e-7 * (flat[corner, 0] ** 2 + flat[corner, 1] ** 2))
        a, count, tries = first, 0, 0
        while count < size - 2 and tries <= size - count:
            b, c = onward[a], onward[onward[a]]
            if _is_ear(flat, onward, a, b, c, tiny):
                ears[count, 0], ears[count, 1], ears[count, 2] = a, b, c
                onward[a], count, tries = c, count + 1, 0
            else:
                tries += 1
            a = onward[a]
        for face in range(size if count == size - 2 else 0):
            filled[first + face] = face < count
            for k in range(3):
                faces[first + face, k] = ears[face, k]
