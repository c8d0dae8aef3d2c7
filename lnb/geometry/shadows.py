"""The light that each organ of a mesh intercepts, by a depth buffer seen from the light.

Each pixel is a ray, which stops at the highest face that it meets. An organ's light is what its
faces would catch in the open, which is known exactly, times the share of its rays that reach it.
"""

from typing import NamedTuple

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints, Mesh, unit
from lnb.support.cores import share_out
from lnb.support.jit import compiled, compiled_lean

RAYS, RAYS_PER_ORGAN, MOST_RAYS = 200_000, 40, 8_000_000  # through the faces, from one direction
PIXELS_PER_RAY, MOST_PIXELS = 3, 12_000_000
MOST_PLOTS_ALONG, MOST_PLOTS = 100_000, 10_000_000  # that one plant's shadow may cover
# The columns of what is counted for each organ.
FRONT, BACK, CROSSED, STOPPED = range(4)

Axis = tuple[float, float, float]
at = np.uint64  # An unsigned index spares numba its test for a negative one.


class Light(NamedTuple):
    """For each organ that has a surface. Level ground in the open gets 1 per unit area."""

    owners: Ints
    areas: Floats
    intercepted: Floats
    towards: Floats  # the sum of the directions, each times the light that came from it


def light(mesh: Mesh, sky: Floats, spacing: float | None = None, fineness: float = 1.0) -> Light:
    """`spacing` repeats the mesh on a square grid. `fineness` scales the number of rays."""
    vertices, first = mesh.vertices.astype(float), mesh.owners.min(initial=0)
    areas = np.bincount(mesh.owners - first, _areas(vertices, mesh.faces)).astype(float)
    owners = np.flatnonzero(areas > 0)
    numbers = np.full(len(areas), -1, np.int32)
    numbers[owners] = np.arange(len(owners))
    organs = numbers[mesh.owners - first]

    caught = np.zeros((len(sky), len(owners)))
    rays = fineness * np.clip(RAYS_PER_ORGAN * len(owners), RAYS, MOST_RAYS)
    directions = unit(sky)
    apart = float(spacing or np.inf)

    def shine(row: int) -> None:
        if not _shine(directions[row], vertices, mesh.faces, organs, apart, rays, caught[row]):
            raise LnbError(
                "One plant would shade too many others. Raise the sun, or give a wider spacing, "
                "in the model's own unit of length."
            )

    share_out(shine, len(sky) if len(owners) else 0)
    return Light(
        owners + first, areas[owners], np.linalg.norm(sky, axis=1) @ caught, caught.T @ sky
    )


@compiled
def _shine(
    direction: Floats,
    vertices: Floats,
    faces: Ints,
    organs: Ints,
    spacing: float,
    rays: float,
    caught: Floats,
) -> bool:
    """Fill in what each organ catches from one direction, unless the shadow is far too long."""
    # Each point slides down its ray to the ground. The third coordinate stays its height.
    x, y, z = direction[0], direction[1], direction[2]
    points, wide, long = _projected(vertices, (1.0, -x / y, 0.0), (0.0, -z / y, 1.0))
    if max(wide, long) > MOST_PLOTS_ALONG * spacing or wide * long > MOST_PLOTS * spacing**2:
        return False
    crowded, ground = max(wide, long) > spacing, 1.0  # The ground under a unit of the buffer.
    if crowded:
        wide, long = min(wide, spacing), min(long, spacing)
    else:
        # A lone plant is seen square on, since its long shadow would waste pixels.
        u, w = (z / np.hypot(x, z), -x / np.hypot(x, z)) if y < 1 - 1e-12 else (1.0, 0.0)
        points, wide, long = _projected(vertices, (u, 0.0, w), (y * w, z * u - x * w, -y * u))
        ground = 1 / y

    counts = np.zeros((len(caught), 4))
    largest, in_the_open = _face_up(points, faces, organs, counts)
    if not (in_the_open and wide and long):
        return True
    most_pixels = min(PIXELS_PER_RAY * rays, MOST_PIXELS)
    pixel = np.sqrt(max(in_the_open / rays, wide * long / most_pixels))
    columns = int(min(np.ceil(wide / pixel), most_pixels))
    rows = int(min(np.ceil(long / pixel), most_pixels))
    for n in range(len(points)):
        points[n, 0] *= columns / wide
        points[n, 1] *= rows / long
    heights = np.full((rows, columns), -np.inf, np.float32)
    _scan(points, faces, organs, heights, np.empty((rows, columns), np.int32), counts)

    stopped, total = _share_out(points, faces, largest, heights, counts, 2 * pixel, caught)
    if crowded and total:
        # So the plant and its plot of ground share exactly the light that falls on the plot.
        ground = stopped * (wide / columns) * (long / rows) / total
    for organ in range(len(caught)):
        caught[organ] *= ground
    return True


@compiled
def _areas(vertices: Floats, faces: Ints) -> Floats:
    areas = np.empty(len(faces))
    for face in range(len(faces)):
        a, b, c = vertices[faces[face, 0]], vertices[faces[face, 1]], vertices[faces[face, 2]]
        ux, uy, uz = b[0] - a[0], b[1] - a[1], b[2] - a[2]
        vx, vy, vz = c[0] - a[0], c[1] - a[1], c[2] - a[2]
        squared = (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2
        areas[face] = np.sqrt(squared) / 2
    return areas


@compiled
def _projected(vertices: Floats, across: Axis, along: Axis) -> tuple[Floats, float, float]:
    """Each vertex's place along two axes, counted from the lowest, and its height; and the size."""
    points, extent = np.empty((len(vertices), 3)), np.empty(2)
    for k, axis in enumerate((across, along)):
        low, high = np.inf, -np.inf
        for n in range(len(vertices)):
            x, y, z = vertices[n, 0], vertices[n, 1], vertices[n, 2]
            place = axis[0] * x + axis[1] * y + axis[2] * z
            points[n, k], points[n, 2] = place, y
            low, high = min(low, place), max(high, place)
        for n in range(len(vertices)):
            points[n, k] -= low
        extent[k] = high - low
    return points, extent[0], extent[1]


@compiled
def _face_up(points: Floats, faces: Ints, organs: Ints, counts: Floats) -> tuple[Ints, float]:
    """Add up the area that each organ shows with its front and its back.

    Gives the largest face of each, and the area of all.
    """
    largest, most, total = np.zeros(len(counts), np.int64), np.zeros(len(counts)), 0.0
    for face in range(len(faces)):
        a, b, c, organ = faces[face, 0], faces[face, 1], faces[face, 2], organs[face]
        ax, ay = points[a, 0], points[a, 1]
        twice = (points[b, 0] - ax) * (points[c, 1] - ay) - (points[c, 0] - ax) * (
            points[b, 1] - ay
        )
        if organ >= 0:
            counts[organ, FRONT if twice > 0 else BACK] += abs(twice) / 2
            total += abs(twice) / 2
            if abs(twice) > most[organ]:
                largest[organ], most[organ] = face, abs(twice)
    return largest, total


@compiled_lean
def _share_out(
    points: Floats,
    faces: Ints,
    largest: Ints,
    heights: Floats,
    counts: Floats,
    margin: float,
    caught: Floats,
) -> tuple[float, float]:
    """Fill in what each organ catches. Gives the rays that were stopped, and all that is caught."""
    (rows, columns), stopped, total = heights.shape, 0.0, 0.0
    for organ in range(len(counts)):
        front, back = counts[organ, FRONT], counts[organ, BACK]
        if counts[organ, CROSSED]:
            caught[organ] = (front + back) * counts[organ, STOPPED] / counts[organ, CROSSED]
        else:  # It falls between the rays, and is lit unless the nearest stops well above it.
            a, b, c = faces[largest[organ], 0], faces[largest[organ], 1], faces[largest[organ], 2]
            u = (points[a, 0] + points[b, 0] + points[c, 0]) / 3
            v = (points[a, 1] + points[b, 1] + points[c, 1]) / 3
            height = (points[a, 2] + points[b, 2] + points[c, 2]) / 3
            is_lit = heights[int(v) % rows, int(u) % columns] - height < margin
            caught[organ] = max(front, back) * is_lit
        stopped, total = stopped + counts[organ, STOPPED], total + caught[organ]
    return stopped, total


@compiled_lean
def _scan(
    points: Floats, faces: Ints, organs: Ints, heights: Floats, tops: Ints, counts: Floats
) -> None:
    """Count the rays that cross each organ, and that stop at it. The buffer wraps at its edges."""
    rows, columns = heights.shape
    for face in range(len(faces)):
        a, b, c, organ = faces[face, 0], faces[face, 1], faces[face, 2], organs[face]
        # The corners from the lowest row up. A ray passes through the middle of its pixel.
        a, b = (a, b) if points[a, 1] <= points[b, 1] else (b, a)
        b, c = (b, c) if points[b, 1] <= points[c, 1] else (c, b)
        a, b = (a, b) if points[a, 1] <= points[b, 1] else (b, a)
        ay, by, cy = points[a, 1] - 0.5, points[b, 1] - 0.5, points[c, 1] - 0.5
        first_row, end_row = int(np.ceil(ay)), int(np.ceil(cy))
        if organ < 0 or first_row == end_row:
            continue
        ax, bx, cx = points[a, 0] - 0.5, points[b, 0] - 0.5, points[c, 0] - 0.5
        az, bz, cz = points[a, 2], points[b, 2], points[c, 2]
        twice = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        if twice == 0:
            continue
        rise_x = ((bz - az) * (cy - ay) - (cz - az) * (by - ay)) / twice
        rise_y = ((cz - az) * (bx - ax) - (bz - az) * (cx - ax)) / twice
        crossed = stopped = 0
        for y in range(first_row, end_row):
            long_edge = ax + (cx - ax) * (y - ay) / (cy - ay)
            if y < by:
                short_edge = ax + (bx - ax) * (y - ay) / (by - ay)
            else:
                short_edge = bx + (cx - bx) * (y - by) / (cy - by)
            start = int(np.ceil(min(long_edge, short_edge)))
            end = int(np.ceil(max(long_edge, short_edge)))
            row = at(y if y < rows else y % rows)
            column = start if start < columns else start % columns
            crossed += end - start
            for x in range(start, end):
                height = np.float32(az + rise_x * (x - ax) + rise_y * (y - ay))
                if height > heights[row, at(column)]:
                    if heights[row, at(column)] > -np.inf:
                        counts[at(tops[row, at(column)]), STOPPED] -= 1
                    heights[row, at(column)], tops[row, at(column)] = height, organ
                    stopped += 1
                column = column + 1 if column + 1 < columns else 0
        counts[organ, CROSSED] += crossed
        counts[organ, STOPPED] += stopped
