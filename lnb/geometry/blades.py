"""Curved leaf and petal blades, from spline outlines."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.mesh import Floats, Mesh, sheets
from lnb.support.jit import compiled

# Control points of half an outline, as (distance along the midrib, half-width).
LEAF = ((0, 0.10), (0.10, 0.02), (0.16, 0.62), (0.50, 0.58), (0.80, 0.20), (1, 0.005))
PETAL = ((0, 0.06), (0.25, 0.10), (0.55, 0.56), (0.92, 0.56), (1, 0.2), (1, 0.005))
VEIN = 0.27, 0.3, 0.15  # How far the midrib's red, green and blue go towards white.

# Where the points of a row lie, from one edge of the blade to the other.
COARSE_ROW = -1.0, 0.0, 1.0
FINE_ROW = -1.0, -0.6, -0.12, 0.0, 0.12, 0.6, 1.0
FINE_TRIANGLES = 120  # A blade with this many has fine rows, and shows its midrib.


def outline(control_points: ArrayLike, samples: int) -> Floats:
    """Points along the clamped cubic B-spline with these control points, which run down axis 0."""
    points = np.asarray(control_points, float)
    return np.tensordot(_spline_weights(len(points), samples), points, axes=1)


@cache
def _spline_weights(count: int, samples: int) -> Floats:
    """Each control point's weight at each sample, by the Cox-de Boor recursion.

    SciPy has this too, but importing it would make every first explorer a third slower.
    """
    knots = np.r_[0, 0, 0, np.linspace(0, 1, count - 2), 1, 1, 1]
    t = np.linspace(0, 1, samples)[:, None]
    is_in_span = (knots[:-1] <= t) & (t < knots[1:])
    weights = is_in_span.astype(float)
    weights[t[:, 0] == 1, count - 1] = 1  # The curve's end belongs to the last span.

    for degree in (1, 2, 3):
        spans = knots[degree:] - knots[:-degree]
        rising = (t - knots[:-degree]) / np.where(spans > 0, spans, 1)
        kept = rising * weights
        passed_back = (1 - rising) * weights
        weights = kept[:, :-1] + passed_back[:, 1:]
    return np.asarray(weights)


def whorl(
    count: int,
    lean: float,
    length: float,
    width: float,
    bend: float,
    color: Floats,
    triangles: int,
    shape: ArrayLike = PETAL,
    height: float = 0,
) -> Mesh:
    """A ring of blades about the y axis, leaning out from it. Angles are in degrees."""
    around = np.arange(count) * 2 * np.pi / count
    out = np.column_stack([np.sin(around), 0 * around, np.cos(around)])
    up = np.array([0, 1, 0])
    tilt = np.radians(lean)
    return blades(
        bases=0 * out + height * up,
        headings=np.sin(tilt) * out + np.cos(tilt) * up,
        ups=np.sin(tilt) * up - np.cos(tilt) * out,
        lengths=np.full(count, length),
        widths=np.full(count, width),
        bends=np.radians(bend),
        colors=np.broadcast_to(color, out.shape),
        owners=-1,
        shape=shape,
        triangles=triangles // count,
    )


def blades(
    bases: Floats,
    headings: Floats,
    ups: Floats,
    *,
    lengths: Floats,
    widths: Floats,
    bends: ArrayLike,
    colors: Floats,
    owners: ArrayLike,
    shape: ArrayLike = LEAF,
    triangles: int = 200,
) -> Mesh:
    """One blade per base, of about `triangles` triangles, with its upper side towards `ups`.

    A blade leaves along its heading and arches away from its upper side by `bends` radians.
    `shape` is the control points of one outline for all, or of one each.
    """
    count = len(bases)
    across = FINE_ROW if triangles >= FINE_TRIANGLES else COARSE_ROW
    triangles_per_strip = 2 * (len(across) - 1)
    rows = int(np.clip(triangles // triangles_per_strip, 2, 18)) + 1

    control_points = np.asarray(shape, float)
    by_outline = control_points.reshape(-1, *control_points.shape[-2:])
    curves = outline(by_outline.transpose(1, 0, 2), rows)
    alongs, half_widths = np.broadcast_to(curves.T, (2, count, rows))

    bends = np.broadcast_to(bends, count)
    given = bases, headings, ups, colors, lengths, widths, bends, alongs, half_widths, across
    # Copying gives every caller's arrays one type, so that the loop is compiled once.
    arrays = [np.array(part, float, order="C") for part in given]
    points, shades = _bend(*arrays)
    return sheets(points, shades, owners)


@compiled
def _bend(
    bases: Floats,
    headings: Floats,
    ups: Floats,
    colors: Floats,
    lengths: Floats,
    widths: Floats,
    bends: Floats,
    alongs: Floats,
    half_widths: Floats,
    across: Floats,
) -> tuple[Floats, Floats]:
    """The points and colours of each blade, row by row from its base."""
    count, rows = alongs.shape
    points = np.empty((count, rows, len(across), 3))
    shades = np.empty((count, rows, len(across), 3), np.float32)
    has_vein = len(across) > len(COARSE_ROW)
    for blade in range(count):
        hx, hy, hz = headings[blade]
        ux, uy, uz = ups[blade]
        side = (
            hy * uz - hz * uy,
            hz * ux - hx * uz,
            hx * uy - hy * ux,
        )
        for row in range(rows):
            along = alongs[blade, row]
            half_width = widths[blade] * half_widths[blade, row]

            # The midrib is a circular arc, so a point on it lies along the chord at half its turn.
            turn = bends[blade] * along
            arc = lengths[blade] * along
            sine = np.sin(turn / 2)
            cosine = np.cos(turn / 2)
            chord = arc * sine / (turn / 2) if turn else arc

            for k in range(3):
                heading = headings[blade, k]
                up = ups[blade, k]
                midrib = bases[blade, k] + chord * (cosine * heading - sine * up)
                facing = (1 - 2 * sine**2) * up + 2 * sine * cosine * heading
                shade = colors[blade, k] * (0.88 + 0.18 * along)  # The tip is lighter.
                for column in range(len(across)):
                    offset = across[column]
                    fold = 0.45 * abs(offset) - 0.2 * offset**2
                    section = offset * side[k] + fold * facing
                    points[blade, row, column, k] = midrib + half_width * section

                    vein = VEIN[k] if offset == 0 and has_vein else 0.0
                    veined = shade + vein * (1 - shade)
                    shades[blade, row, column, k] = min(max(veined, 0), 1)
    return points, shades
