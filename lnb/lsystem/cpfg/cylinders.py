"""cpfg's generalized cylinders: a contour, swept along a curve through the control points."""

from collections.abc import Mapping

import numpy as np

from lnb.geometry.mesh import Floats, Mesh, merge, sheets, unit
from lnb.lsystem.machine.topology import summed_from_root
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.view import Organs

CONTOUR_POINTS, USUAL_STRIPS, MOST_STRIPS = 25, 4, 40


def _hermite(t: Floats, start: Floats, end: Floats, outward: Floats, inward: Floats) -> Floats:
    """The cubic between two values that leaves and arrives at these rates."""
    bulge = t * (1 - t) * ((1 - t) * outward - t * inward)
    return np.asarray(start + t**2 * (3 - 2 * t) * (end - start) + bulge)


def _hermite_rate(t: Floats, chord: Floats, outward: Floats, inward: Floats) -> Floats:
    return np.asarray(
        6 * t * (1 - t) * chord + (1 - t) * (1 - 3 * t) * outward + t * (3 * t - 2) * inward
    )


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("...k,...k", a, b)[..., None])


def _carried(up: Floats, old: Floats, new: Floats) -> Floats:
    """An up vector, after its heading has turned the shortest way."""
    return unit(up - _dot(up, new) / np.maximum(1 + _dot(old, new), 1e-6) * (old + new))


def _profile(
    t: Floats, first: Floats, last: Floats, radii: tuple[Floats, Floats], length: Floats
) -> tuple[Floats, Floats]:
    """How far along the axis each ring is, from 0 to 1, and its radius. @Gr gives the slopes."""
    rates = []
    for rows, column in ((first, o.SLOPES + 2), (last, o.SLOPES)):
        angle, size = np.radians(rows[:, column, None]), rows[:, column + 1, None]
        stretch = np.where(last[:, o.STRETCHED, None] != 0, length, 1)
        along = np.where(size != 0, size * np.cos(angle), 1)
        rates.append(
            (along, np.where(size != 0, size * np.sin(angle) * stretch, radii[1] - radii[0]))
        )
    (along_out, wider_out), (along_in, wider_in) = rates
    shares = _hermite(t, np.zeros(1), np.ones(1), along_out, along_in)
    return shares, _hermite(t, *radii, wider_out, wider_in)


def _roll_between(ups: Floats, wanted: Floats, headings: Floats) -> Floats:
    return np.arctan2(_dot(np.cross(headings, ups), wanted), _dot(ups, wanted))


def cylinders(contours: Mapping[int, Floats], twisting: bool, organs: Organs) -> Mesh:
    """Unless `twisting`, the contour does not follow the turtle's rolls."""
    rows, radii = organs.rows.astype(float), organs.widths[:, None] / 2
    ends = np.flatnonzero(organs.previous >= 0)
    if not len(ends):
        return merge([])
    starts = organs.previous[ends]
    first, last = rows[starts], rows[ends]
    every = next(
        n for n, least in ((1, 150), (2, 60), (4, 20), (6, -1)) if organs.triangles > least
    )
    most = np.clip(organs.triangles * every // 24, 2, MOST_STRIPS)
    strips = np.clip(organs.parameter(0, USUAL_STRIPS)[ends], 1, most).astype(int)
    # All get as many rings as the longest needs. The spare ones are dropped at the end.
    t = np.minimum(1, np.arange(strips.max() + 1) / strips[:, None])

    chord = last[:, : o.H] - first[:, : o.H]
    length = np.linalg.norm(chord, axis=1, keepdims=True)
    shares, radius = _profile(t, first, last, (radii[starts], radii[ends]), length)
    outward = (first[:, o.H : o.L] * first[:, o.TANGENTS + 1, None] * length)[:, None]
    inward = (last[:, o.H : o.L] * last[:, o.TANGENTS, None] * length)[:, None]
    axis = _hermite(shares[..., None], first[:, None, : o.H], last[:, None, : o.H], outward, inward)
    headings = unit(_hermite_rate(shares[..., None], chord[:, None], outward, inward))
    ups = np.empty_like(headings)
    up, heading = first[:, o.U : o.RGB], first[:, o.H : o.L]
    for ring in range(t.shape[1]):
        ahead = np.where(headings[:, ring].any(axis=1, keepdims=True), headings[:, ring], heading)
        ups[:, ring] = up = _carried(up, heading, ahead)
        headings[:, ring] = heading = ahead

    lag = _roll_between(up, last[:, o.U : o.RGB], heading)
    if twisting:
        roll = lag * t
    else:
        lags = np.zeros(len(rows))
        lags[ends] = lag[:, 0]
        roll = -summed_from_root(lags, organs.previous)[starts, None] + 0 * t
    ups = np.cos(roll)[..., None] * ups + np.sin(roll)[..., None] * np.cross(headings, ups)

    angle = np.linspace(0, 2 * np.pi, CONTOUR_POINTS)
    sections = np.tile(
        np.column_stack([np.cos(angle), np.sin(angle), 0 * angle]), (len(rows), 1, 1)
    )
    for number, points in contours.items():
        sections[rows[:, o.SECTION] == number] = points
    sections, colors, blend = sections[:, ::every], rows[:, o.RGB : o.WIDE], t[..., None, None]
    parts = []
    for count in np.unique(strips):
        some, rings = strips == count, slice(count + 1)
        share = blend[some, rings]
        shapes = (1 - share) * sections[starts[some], None] + share * sections[ends[some], None]
        up, heading = ups[some, rings], headings[some, rings]
        # A contour's x is the turtle's up, and its y the turtle's right.
        offsets = shapes @ np.stack([up, np.cross(up, heading), heading], axis=2)
        points = axis[some, rings, None] + offsets * radius[some, rings, None, None]
        tints = (1 - share) * colors[starts[some], None, None] + share * colors[
            ends[some], None, None
        ]
        parts.append(sheets(points, tints, organs.frames.owners[ends[some]]))
    return merge(parts)
