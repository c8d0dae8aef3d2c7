"""Finding the face that each pixel of a picture shows."""

from collections.abc import Iterator

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.support.jit import compiled

USUAL_PEN = 3  # A line is this many pixels wide.
FACES_PER_CALL = 200_000  # Compiled code ignores Interrupt, so each call is kept short.
SLACK = 1e-9  # A triangle reaches this far past its edges, so that neighbours leave no crack.


class Nearest:
    """For each pixel, the nearest of these faces, its depth, and the weights of its corners.

    `points` are in pixels. The first corner's weight is left out, since the three add up to 1.
    """

    def __init__(
        self, points: Floats, faces: Ints, shape: tuple[int, int], pen: int = USUAL_PEN
    ) -> None:
        self.faces = faces
        self.depth = np.full(shape, -np.inf, "f4")
        self.face = np.full(shape, -1, np.int32)
        self.weights = np.zeros((*shape, 2), "f4")
        for first in range(0, len(faces), FACES_PER_CALL):
            some = faces[first : first + FACES_PER_CALL]
            _scan(points, some, first, pen, self.depth, self.face, self.weights)


def in_strips(
    points: Floats, faces: Ints, shape: tuple[int, int], pen: int, strip_rows: int
) -> Iterator[tuple[int, Nearest]]:
    """Each strip of the picture from the bottom up, with the number of its first row."""
    rows, columns = shape
    if rows <= strip_rows:
        yield 0, Nearest(points, faces, shape, pen)
        return

    heights = points[:, 1][faces]
    lowest = heights.min(axis=1) - pen
    highest = heights.max(axis=1) + pen
    for bottom in range(0, rows, strip_rows):
        is_within = (highest >= bottom) & (lowest <= bottom + strip_rows)
        within = faces[is_within]
        within.flags.writeable = False  # A mesh's faces are too, so one compiled loop serves both.
        strip_shape = min(strip_rows, rows - bottom), columns
        yield bottom, Nearest(points - [0, bottom, 0], within, strip_shape, pen)


@compiled
def _scan(
    points: Floats, faces: Ints, first: int, pen: int, depth: Floats, face: Ints, weights: Floats
) -> None:
    """Keep, for each pixel, the nearest face and the weights of its corners b and c."""
    rows, columns = depth.shape
    for index in range(len(faces)):
        ax, ay, az = points[faces[index, 0]]
        bx, by, bz = points[faces[index, 1]]
        cx, cy, cz = points[faces[index, 2]]
        # The side u runs from a to b, and the side v from a to c.
        ux = bx - ax
        uy = by - ay
        uz = bz - az
        vx = cx - ax
        vy = cy - ay
        vz = cz - az

        # A line is a row of square dots, each `pen` pixels wide.
        if faces[index, 1] == faces[index, 2]:
            steps = int(max(abs(ux), abs(uy))) + 1
            for step in range(steps + 1):
                b = step / steps
                z = az + b * uz
                left = int(ax + b * ux) - pen // 2
                bottom = int(ay + b * uy) - pen // 2
                for y in range(bottom, bottom + pen):
                    for x in range(left, left + pen):
                        is_in_view = 0 <= x < columns and 0 <= y < rows
                        if is_in_view and z > depth[y, x]:
                            depth[y, x] = z
                            face[y, x] = first + index
                            weights[y, x, 0] = b
                            weights[y, x, 1] = 0

        # A triangle is tested against each pixel of the box around it.
        twice_area = ux * vy - vx * uy
        if not abs(twice_area) > 1e-12:
            continue
        first_row = max(0, int(min(ay, by, cy)))
        end_row = min(rows, int(max(ay, by, cy)) + 1)
        first_column = max(0, int(min(ax, bx, cx)))
        end_column = min(columns, int(max(ax, bx, cx)) + 1)
        for y in range(first_row, end_row):
            for x in range(first_column, end_column):
                b = ((x - ax) * vy - vx * (y - ay)) / twice_area
                c = (ux * (y - ay) - (x - ax) * uy) / twice_area
                z = az + b * uz + c * vz
                is_inside = b >= -SLACK and c >= -SLACK and b + c <= 1 + SLACK
                if is_inside and z > depth[y, x]:
                    depth[y, x] = z
                    face[y, x] = first + index
                    weights[y, x, 0] = b
                    weights[y, x, 1] = c
