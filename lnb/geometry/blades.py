"""Curved leaf and petal blades, from spline outlines."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.mesh import Floats, Mesh, sheets
from lnb.support.jit import compiled

# Control points of half an outline, as (distance along the midrib, half-width).
LEAF = ((0, 0.10), (0.10, 0.02), (0.16, 0.62), (0.50, 0.58), (0.80, 0.20), (1, 0.005))
PETAL = ((0, 0.06), (0.25, 0.10), (0.55, 0.56), (0.92, 0.56), (1, 0.2), (1, 0.005))
VEIN = 0.27, 0.3, 0.15  # How far the midrib's red, green and blue go towards white.


def outline(control_points: ArrayLike, samples: int) -> Floats:
    """Points along the clamped cubic B-spline with these control points, which run down axis 0."""
    points = np.asarray(control_points, float)
    return np.tensordot(_spline_weights(len(points), samples), points, 1)


@cache
def _spline_weights(count: int, samples: int) -> Floats:
    """Each control point's weight at each sample, by the Cox-de Boor recursion.

    SciPy has this too, but importing it would make every first explorer a third slower.
    """
    knots = np.r_[0, 0, 0, np.linspace(0, 1, count - 2), 1, 1, 1]
    t = np.linspace(0, 1, samples)[:, None]
    weights = 1.0 * ((knots[:-1] <= t) & (t < knots[1:]))
    weights[t[:, 0] == 1, count - 1] = 1
    for degree in (1, 2, 3):
        spans = knots[degree:] - knots[:-degree]
        rising = (t - knots[:-degree]) / np.where(spans > 0, spans, 1)
        weights = (rising * weights)[:, :-1] + ((1 - rising) * weights)[:, 1:]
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
    around, tilt, up = np.arange(count) * 2 * np.pi / count, np.radians(lean), np.array([0, 1, 0])
    out = np.column_stack([np.sin(around), 0 * around, np.cos(around)])
    return blades(
        0 * out + height * up,
        np.sin(tilt) * out + np.cos(tilt) * up,
        np.sin(tilt) * up - np.cos(tilt) * out,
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
    across = np.array([-1, -0.6, -0.12, 0, 0.12, 0.6, 1] if triangles >= 120 else [-1.0, 0, 1])
    rows = int(np.clip(triangles // (2 * len(across) - 2), 2, 18)) + 1
    control_points = np.asarray(shape, float)
    curves = outline(
        control_points.reshape(-1, *control_points.shape[-2:]).transpose(1, 0, 2), rows
    )
    count = len(bases)
    given: list[Any] = [
        bases,
        headings,
        ups,
        colors,
        lengths,
        widths,
        np.broadcast_to(bends, count),
    ]
    given += [*np.broadcast_to(curves.T, (2, count, rows)), across]
    # Copies, so that every caller's arrays are of one type and the loop is compiled once.
    points, shades = _bend(*(np.array(part, float, order="C") for part in given))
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
    for b in range(count):
        (hx, hy, hz), (ux, uy, uz) = headings[b], ups[b]
        side = hy * uz - hz * uy, hz * ux - hx * uz, hx * uy - hy * ux
        for i in range(rows):
            # The midrib is a circular arc, so a point on it lies along the chord at half its turn.
            turn, arc = bends[b] * alongs[b, i], lengths[b] * alongs[b, i]
            sine, cosine = np.sin(turn / 2), np.cos(turn / 2)
            chord = arc * sine / (turn / 2) if turn else arc
            for k in range(3):
                midrib = bases[b, k] + chord * (cosine * headings[b, k] - sine * ups[b, k])
                facing = (1 - 2 * sine**2) * ups[b, k] + 2 * sine * cosine * headings[b, k]
                shade = colors[b, k] * (0.88 + 0.18 * alongs[b, i])
                for j in range(len(across)):
                    fold = 0.45 * abs(across[j]) - 0.2 * across[j] ** 2
                    section = across[j] * side[k] + fold * facing
                    points[b, i, j, k] = midrib + widths[b] * half_widths[b, i] * section
                    vein = VEIN[k] if across[j] == 0 and len(across) > 3 else 0.0
                    shades[b, i, j, k] = min(max(shade + vein * (1 - shade), 0), 1)
    return points, shades
