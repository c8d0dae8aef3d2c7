"""Filled polygons, convex or not."""

import numpy as np
from numpy.typing import NDArray

from lnb.geometry.mesh import Floats, Ints, Mesh, unit
from lnb.geometry.solids import Frames
from lnb.support.jit import compiled

# A larger polygon is filled as if it were convex, since the cost grows as the corners squared.
MOST_CORNERS = 20_000


def polygons(corners: Frames, numbers: Ints, blended: bool = True) -> Mesh:
    """Fill each polygon, whose corners share a number. Unless blended, it has its first colour."""
    order = np.argsort(numbers, kind="stable")
    points = corners.positions[order]
    colors = corners.colors[order]
    owners = corners.owners[order]
    # `firsts` and `sizes` have an entry for each polygon, and `polygon` has one for each corner.
    _, firsts, polygon, sizes = np.unique(
        numbers[order], return_index=True, return_inverse=True, return_counts=True
    )
    if not blended:
        colors = colors[firsts][polygon]

    # Each polygon starts as a fan of triangles about its centre, which suits a curled leaf too.
    centres = np.add.reduceat(points, firsts) / sizes[:, None]
    centre_colors = np.add.reduceat(colors, firsts) / sizes[:, None]
    corner = np.arange(len(points))
    is_last = corner + 1 == (firsts + sizes)[polygon]
    next_corner = np.where(is_last, firsts[polygon], corner + 1)
    faces = np.column_stack([corner, next_corner, len(points) + polygon])
    filled = sizes[polygon] > 2

    spokes = points - centres[polygon]
    face_areas = np.cross(spokes, spokes[next_corner])
    areas = np.add.reduceat(face_areas, firsts)
    normals = unit(areas)

    # A fan fails if one of its triangles faces backwards.
    facing = np.einsum("ck,ck->c", face_areas, normals[polygon])
    tolerance = 1e-4 * np.linalg.norm(areas, axis=1) / sizes
    concave = (np.minimum.reduceat(facing, firsts) < -tolerance) & (sizes <= MOST_CORNERS)
    if concave.any():
        flat = _flattened(spokes, normals, polygon)
        _cut_ears(flat, firsts[concave], sizes[concave], faces, filled)

    return Mesh(
        np.r_[points, centres],
        np.r_[normals[polygon], normals],
        np.r_[colors, centre_colors],
        faces[filled],
        owners[filled],
    )


def _flattened(spokes: Floats, normals: Floats, polygon: Ints) -> Floats:
    """Each corner's x and y in the plane of its polygon."""
    flattest_axes = np.eye(3)[np.abs(normals).argmin(axis=1)]
    x_axes = unit(np.cross(normals, flattest_axes))
    y_axes = np.cross(normals, x_axes)
    planes = np.stack([x_axes, y_axes], axis=1)
    flat = np.einsum("cjk,ck->cj", planes[polygon], spokes)
    return np.ascontiguousarray(flat, float)


@compiled
def _turn(flat: Floats, a: int, b: int, c: int) -> float:
    """Twice the triangle's area, negative if it runs clockwise."""
    ux = flat[b, 0] - flat[a, 0]
    uy = flat[b, 1] - flat[a, 1]
    vx = flat[c, 0] - flat[a, 0]
    vy = flat[c, 1] - flat[a, 1]
    return float(ux * vy - uy * vx)


@compiled
def _is_ear(flat: Floats, onward: Ints, a: int, b: int, c: int, tiny: float) -> bool:
    """Whether b sticks out, with no other corner in the triangle. A flat corner counts too."""
    area = _turn(flat, a, b, c)
    if area <= tiny:
        return area >= -tiny

    other = onward[c]
    while other != a:
        sides = (
            _turn(flat, a, b, other),
            _turn(flat, b, c, other),
            _turn(flat, c, a, other),
        )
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
    onward = np.arange(1, len(flat) + 1)  # This links each corner to the next that is still uncut.
    ears = np.empty((len(flat), 3), np.int64)
    for polygon in range(len(firsts)):
        first = firsts[polygon]
        size = sizes[polygon]
        onward[first + size - 1] = first

        tiny = 0.0  # An area as small as this counts as none.
        for corner in range(first, first + size):
            squared_radius = flat[corner, 0] ** 2 + flat[corner, 1] ** 2
            tiny = max(tiny, 1e-7 * squared_radius)

        a = first
        cut = 0
        tries = 0
        while cut < size - 2 and tries <= size - cut:
            b = onward[a]
            c = onward[b]
            if _is_ear(flat, onward, a, b, c, tiny):
                ears[cut, 0] = a
                ears[cut, 1] = b
                ears[cut, 2] = c
                onward[a] = c
                cut += 1
                tries = 0
            else:
                tries += 1
            a = onward[a]

        if cut == size - 2:
            for face in range(size):
                filled[first + face] = face < cut
                for k in range(3):
                    faces[first + face, k] = ears[face, k]
