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

# How many rays pass through the faces, from one direction.
FEWEST_RAYS = 200_000
RAYS_PER_ORGAN = 40
MOST_RAYS = 8_000_000
# These bound the size of the depth buffer.
PIXELS_PER_RAY = 3
MOST_PIXELS = 12_000_000
# How many plots of a stand one plant's shadow may cover, in a row and in all.
MOST_PLOTS_ALONG = 100_000
MOST_PLOTS = 10_000_000
# The columns of what is counted for each organ: the area that it shows with its front and with its
# back, the rays that cross it, and the rays that stop at it.
FRONT, BACK, CROSSED, STOPPED = range(4)

Axis = tuple[float, float, float]
unsigned = np.uint64  # An unsigned index spares numba its test for a negative one.


class Light(NamedTuple):
    """The light on each organ that has a surface. Open, level ground gets 1 per unit area."""

    owners: Ints
    areas: Floats
    intercepted: Floats
    towards: Floats  # the sum of the directions, each times the light that came from it


def light(mesh: Mesh, sky: Floats, spacing: float | None = None, fineness: float = 1.0) -> Light:
    """`spacing` repeats the mesh on a square grid. `fineness` scales the number of rays."""
    vertices = mesh.vertices.astype(float)
    lowest_owner = mesh.owners.min(initial=0)
    face_owners = mesh.owners - lowest_owner  # These count from 0, as bincount needs.
    areas = np.bincount(face_owners, weights=_areas(vertices, mesh.faces)).astype(float)

    # The owners that have a surface are the organs. Any other's faces get the number -1.
    owners = np.flatnonzero(areas > 0)
    numbers = np.full(len(areas), -1, np.int32)
    numbers[owners] = np.arange(len(owners))
    organs = numbers[face_owners]

    caught = np.zeros((len(sky), len(owners)))
    rays = fineness * np.clip(RAYS_PER_ORGAN * len(owners), FEWEST_RAYS, MOST_RAYS)
    directions = unit(sky)
    apart = float(spacing or np.inf)

    def shine(row: int) -> None:
        fits = _shine(directions[row], vertices, mesh.faces, organs, apart, rays, caught[row])
        if not fits:
            raise LnbError(
                "One plant would shade too many others. Raise the sun, or give a wider spacing, "
                "in the model's own unit of length."
            )

    share_out(shine, len(sky) if len(owners) else 0)
    return Light(
        owners=owners + lowest_owner,
        areas=areas[owners],
        intercepted=np.linalg.norm(sky, axis=1) @ caught,
        towards=caught.T @ sky,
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
    """Fill in what each organ catches from one direction. Give False if the shadow is too long."""
    # Each point slides down its ray to the ground. The third coordinate stays its height.
    x = direction[0]
    y = direction[1]
    z = direction[2]
    across = 1.0, -x / y, 0.0
    along = 0.0, -z / y, 1.0
    points, width, length = _projected(vertices, across, along)
    if max(width, length) > MOST_PLOTS_ALONG * spacing:
        return False
    if width * length > MOST_PLOTS * spacing**2:
        return False

    is_crowded = max(width, length) > spacing
    if is_crowded:
        width = min(width, spacing)
        length = min(length, spacing)
        ground = 1.0  # This is the area of ground under a unit area of the buffer.
    else:
        # A lone plant is seen square on, since its long shadow would waste pixels.
        across, along = _axes_facing(x, y, z)
        points, width, length = _projected(vertices, across, along)
        ground = 1 / y

    counts = np.zeros((len(caught), 4))
    largest, shown_area = _add_shown_areas(points, faces, organs, counts)
    if not (shown_area and width and length):
        return True

    most_pixels = min(PIXELS_PER_RAY * rays, MOST_PIXELS)
    pixel = np.sqrt(max(shown_area / rays, width * length / most_pixels))
    columns = int(min(np.ceil(width / pixel), most_pixels))
    rows = int(min(np.ceil(length / pixel), most_pixels))
    for point in range(len(points)):
        points[point, 0] *= columns / width
        points[point, 1] *= rows / length

    heights = np.full((rows, columns), -np.inf, np.float32)
    top_organs = np.empty((rows, columns), np.int32)
    _scan(points, faces, organs, heights, top_organs, counts)
    stopped, total = _fill_caught(points, faces, largest, heights, counts, 2 * pixel, caught)

    if is_crowded and total:
        # The plant and its plot of ground must share exactly the light that falls on the plot.
        ground = stopped * (width / columns) * (length / rows) / total
    for organ in range(len(caught)):
        caught[organ] *= ground
    return True


@compiled
def _axes_facing(x: float, y: float, z: float) -> tuple[Axis, Axis]:
    """Two axes at right angles to this direction and to each other. The first is level."""
    if y < 1 - 1e-12:
        ux = z / np.hypot(x, z)
        uz = -x / np.hypot(x, z)
    else:  # The light is straight overhead.
        ux = 1.0
        uz = 0.0
    across = ux, 0.0, uz
    along = y * uz, z * ux - x * uz, -y * ux
    return across, along


@compiled
def _areas(vertices: Floats, faces: Ints) -> Floats:
    areas = np.empty(len(faces))
    for face in range(len(faces)):
        a = vertices[faces[face, 0]]
        b = vertices[faces[face, 1]]
        c = vertices[faces[face, 2]]

        # The cross product n of two sides, u and v, is twice as long as the area.
        ux = b[0] - a[0]
        uy = b[1] - a[1]
        uz = b[2] - a[2]
        vx = c[0] - a[0]
        vy = c[1] - a[1]
        vz = c[2] - a[2]
        nx = uy * vz - uz * vy
        ny = uz * vx - ux * vz
        nz = ux * vy - uy * vx
        areas[face] = np.sqrt(nx**2 + ny**2 + nz**2) / 2
    return areas


@compiled
def _projected(vertices: Floats, across: Axis, along: Axis) -> tuple[Floats, float, float]:
    """The vertices as (across, along, height), and the mesh's size across and along.

    The first two coordinates are counted from the lowest.
    """
    points = np.empty((len(vertices), 3))
    size = np.empty(2)
    for k, axis in enumerate((across, along)):
        low = np.inf
        high = -np.inf
        for vertex in range(len(vertices)):
            x = vertices[vertex, 0]
            y = vertices[vertex, 1]
            z = vertices[vertex, 2]
            place = axis[0] * x + axis[1] * y + axis[2] * z
            points[vertex, k] = place
            points[vertex, 2] = y
            low = min(low, place)
            high = max(high, place)

        for vertex in range(len(vertices)):
            points[vertex, k] -= low
        size[k] = high - low
    return points, size[0], size[1]


@compiled
def _add_shown_areas(
    points: Floats, faces: Ints, organs: Ints, counts: Floats
) -> tuple[Ints, float]:
    """Add up the area that each organ shows to the light, with its front and with its back.

    Gives each organ's largest face, and the area that all of them show.
    """
    largest = np.zeros(len(counts), np.int64)
    largest_size = np.zeros(len(counts))
    total = 0.0
    for face in range(len(faces)):
        organ = organs[face]
        if organ < 0:
            continue
        a = faces[face, 0]
        b = faces[face, 1]
        c = faces[face, 2]
        ux = points[b, 0] - points[a, 0]
        uy = points[b, 1] - points[a, 1]
        vx = points[c, 0] - points[a, 0]
        vy = points[c, 1] - points[a, 1]
        twice_area = ux * vy - vx * uy

        side = FRONT if twice_area > 0 else BACK
        size = abs(twice_area)
        counts[organ, side] += size / 2
        total += size / 2
        if size > largest_size[organ]:
            largest[organ] = face
            largest_size[organ] = size
    return largest, total


@compiled_lean
def _fill_caught(
    points: Floats,
    faces: Ints,
    largest: Ints,
    heights: Floats,
    counts: Floats,
    margin: float,
    caught: Floats,
) -> tuple[float, float]:
    """Fill in what each organ catches. Gives the rays that were stopped, and all that is caught."""
    rows, columns = heights.shape
    stopped = 0.0
    total = 0.0
    for organ in range(len(counts)):
        front = counts[organ, FRONT]
        back = counts[organ, BACK]
        crossed = counts[organ, CROSSED]
        if crossed:
            caught[organ] = (front + back) * counts[organ, STOPPED] / crossed
        else:
            # It falls between the rays, and is lit unless the nearest ray stops well above it.
            face = largest[organ]
            a = faces[face, 0]
            b = faces[face, 1]
            c = faces[face, 2]
            x = (points[a, 0] + points[b, 0] + points[c, 0]) / 3
            y = (points[a, 1] + points[b, 1] + points[c, 1]) / 3
            height = (points[a, 2] + points[b, 2] + points[c, 2]) / 3
            ray_height = heights[int(y) % rows, int(x) % columns]
            is_lit = ray_height - height < margin
            caught[organ] = max(front, back) if is_lit else 0.0
        stopped += counts[organ, STOPPED]
        total += caught[organ]
    return stopped, total


@compiled_lean
def _scan(
    points: Floats, faces: Ints, organs: Ints, heights: Floats, top_organs: Ints, counts: Floats
) -> None:
    """Count the rays that cross each organ, and that stop at it. The buffer wraps at its edges."""
    rows, columns = heights.shape
    for face in range(len(faces)):
        organ = organs[face]
        a = faces[face, 0]
        b = faces[face, 1]
        c = faces[face, 2]

        # Sort the corners from the lowest row up.
        if points[a, 1] > points[b, 1]:
            a, b = b, a
        if points[b, 1] > points[c, 1]:
            b, c = c, b
        if points[a, 1] > points[b, 1]:
            a, b = b, a

        # A ray passes through the middle of its pixel, hence the halves.
        ay = points[a, 1] - 0.5
        by = points[b, 1] - 0.5
        cy = points[c, 1] - 0.5
        first_row = int(np.ceil(ay))
        end_row = int(np.ceil(cy))
        if organ < 0 or first_row == end_row:
            continue
        ax = points[a, 0] - 0.5
        bx = points[b, 0] - 0.5
        cx = points[c, 0] - 0.5
        az = points[a, 2]

        # The side u runs from a to b, and the side v from a to c.
        ux = bx - ax
        uy = by - ay
        uz = points[b, 2] - az
        vx = cx - ax
        vy = cy - ay
        vz = points[c, 2] - az
        twice_area = ux * vy - vx * uy
        if twice_area == 0:
            continue
        slope_x = (uz * vy - vz * uy) / twice_area
        slope_y = (vz * ux - uz * vx) / twice_area

        crossed = 0
        stopped = 0
        for y in range(first_row, end_row):
            long_edge = ax + vx * (y - ay) / vy
            if y < by:
                short_edge = ax + ux * (y - ay) / uy
            else:
                short_edge = bx + (cx - bx) * (y - by) / (cy - by)
            start = int(np.ceil(min(long_edge, short_edge)))
            end = int(np.ceil(max(long_edge, short_edge)))
            crossed += end - start

            row = unsigned(y if y < rows else y % rows)
            column = start if start < columns else start % columns
            for x in range(start, end):
                pixel = row, unsigned(column)
                height = np.float32(az + slope_x * (x - ax) + slope_y * (y - ay))
                if height > heights[pixel]:
                    if heights[pixel] > -np.inf:  # The ray had stopped at a lower organ.
                        counts[unsigned(top_organs[pixel]), STOPPED] -= 1
                    heights[pixel] = height
                    top_organs[pixel] = organ
                    stopped += 1
                column = column + 1 if column + 1 < columns else 0
        counts[organ, CROSSED] += crossed
        counts[organ, STOPPED] += stopped
