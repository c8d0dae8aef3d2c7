"""cpfg's generalized cylinders: a contour, swept along a curve through the control points."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Mesh, merge, sheets, unit
from lnb.lsystem.machine.topology import summed_from_root
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.view import Organs

CONTOUR_POINTS = 25
# A stretch, from one control point to the next, is made of strips that lie between rings.
USUAL_STRIPS = 4
MOST_STRIPS = 40


class _Axis(NamedTuple):
    """The rings along the axis, with a row for each stretch and a column for each ring."""

    centres: Floats
    headings: Floats
    ups: Floats
    radii: Floats


def _hermite(t: Floats, start: Floats, end: Floats, outward: Floats, inward: Floats) -> Floats:
    """The cubic between two values that leaves and arrives at these rates."""
    eased = t**2 * (3 - 2 * t)
    bulge = t * (1 - t) * ((1 - t) * outward - t * inward)
    return np.asarray(start + eased * (end - start) + bulge)


def _hermite_rate(t: Floats, chord: Floats, outward: Floats, inward: Floats) -> Floats:
    from_chord = 6 * t * (1 - t) * chord
    from_start = (1 - t) * (1 - 3 * t) * outward
    from_end = t * (3 * t - 2) * inward
    return np.asarray(from_chord + from_start + from_end)


def _blend(share: Floats, start: Floats, end: Floats) -> Floats:
    return np.asarray((1 - share) * start + share * end)


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("...k,...k", a, b)[..., None])


def _carried(up: Floats, old: Floats, new: Floats) -> Floats:
    """An up vector, after its heading has turned the shortest way."""
    share = _dot(up, new) / np.maximum(1 + _dot(old, new), 1e-6)
    return unit(up - share * (old + new))


def _profile(
    t: Floats, first: Floats, last: Floats, radii: tuple[Floats, Floats], length: Floats
) -> tuple[Floats, Floats]:
    """How far along the axis each ring is, from 0 to 1, and its radius. @Gr gives the slopes."""
    start_radius, end_radius = radii
    stretch = np.where(last[:, o.STRETCHED, None] != 0, length, 1)

    def rates(rows: Floats, column: int) -> tuple[Floats, Floats]:
        """The rates of advance and of widening. A slope of size 0 gives a straight side."""
        angle = np.radians(rows[:, column, None])
        size = rows[:, column + 1, None]
        along = np.where(size != 0, size * np.cos(angle), 1)
        wider = np.where(size != 0, size * np.sin(angle) * stretch, end_radius - start_radius)
        return along, wider

    along_out, wider_out = rates(first, o.SLOPES + 2)
    along_in, wider_in = rates(last, o.SLOPES)
    shares = _hermite(t, np.zeros(1), np.ones(1), along_out, along_in)
    return shares, _hermite(t, start_radius, end_radius, wider_out, wider_in)


def _axis(t: Floats, first: Floats, last: Floats, radii: tuple[Floats, Floats]) -> _Axis:
    """The curve from each first mark to its last, with a frame that is carried along unrolled."""
    start = first[:, o.POSITION]
    end = last[:, o.POSITION]
    chord = end - start
    length = np.linalg.norm(chord, axis=1, keepdims=True)
    shares, ring_radii = _profile(t, first, last, radii, length)

    outward = first[:, o.HEADING] * first[:, o.TANGENTS + 1, None] * length
    inward = last[:, o.HEADING] * last[:, o.TANGENTS, None] * length
    rates = outward[:, None], inward[:, None]
    centres = _hermite(shares[..., None], start[:, None], end[:, None], *rates)
    headings = unit(_hermite_rate(shares[..., None], chord[:, None], *rates))

    ups = np.empty_like(headings)
    up = first[:, o.UP]
    heading = first[:, o.HEADING]
    for ring in range(t.shape[1]):
        has_direction = headings[:, ring].any(axis=1, keepdims=True)
        ahead = np.where(has_direction, headings[:, ring], heading)
        up = _carried(up, heading, ahead)
        heading = ahead
        ups[:, ring] = up
        headings[:, ring] = heading
    return _Axis(centres, headings, ups, ring_radii)


def _lag(axis: _Axis, wanted_up: Floats) -> Floats:
    """The roll that would bring each stretch's last ring to the turtle's own up vector."""
    up = axis.ups[:, -1]
    side = np.cross(axis.headings[:, -1], up)
    return np.arctan2(_dot(side, wanted_up), _dot(up, wanted_up))


def _rolled(axis: _Axis, roll: Floats) -> _Axis:
    sides = np.cross(axis.headings, axis.ups)
    cosine = np.cos(roll)[..., None]
    sine = np.sin(roll)[..., None]
    return axis._replace(ups=cosine * axis.ups + sine * sides)


def _sections(contours: Mapping[int, Floats], rows: Floats) -> Floats:
    """The contour at each control point, which is a circle unless the view file gives another."""
    angle = np.linspace(0, 2 * np.pi, CONTOUR_POINTS)
    circle = np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
    sections = np.tile(circle, (len(rows), 1, 1))
    for number, points in contours.items():
        sections[rows[:, o.SECTION] == number] = points
    return sections


def _contour_stride(triangles: int) -> int:
    """With few triangles to spend, only one point of a contour in so many is used."""
    for stride, least in ((1, 150), (2, 60), (4, 20)):
        if triangles > least:
            return stride
    return 6


def cylinders(contours: Mapping[int, Floats], twisting: bool, organs: Organs) -> Mesh:
    """Unless `twisting`, the contour does not follow the turtle's rolls."""
    ends = np.flatnonzero(organs.previous >= 0)
    if not len(ends):
        return merge([])
    starts = organs.previous[ends]
    rows = organs.rows.astype(float)
    radii = organs.widths[:, None] / 2

    stride = _contour_stride(organs.triangles)
    most = np.clip(organs.triangles * stride // (CONTOUR_POINTS - 1), 2, MOST_STRIPS)
    strips = np.clip(organs.parameter(0, USUAL_STRIPS)[ends], 1, most).astype(int)
    # All get as many rings as the longest needs. The spare ones are dropped at the end.
    t = np.minimum(1, np.arange(strips.max() + 1) / strips[:, None])

    last = rows[ends]
    axis = _axis(t, rows[starts], last, (radii[starts], radii[ends]))
    lag = _lag(axis, last[:, o.UP])
    if twisting:
        roll = lag * t
    else:
        lags = np.zeros(len(rows))
        lags[ends] = lag[:, 0]
        roll = -summed_from_root(lags, organs.previous)[starts, None] + 0 * t
    axis = _rolled(axis, roll)

    sections = _sections(contours, rows)[:, ::stride]
    colors = rows[:, o.TINT]
    parts = []
    for count in np.unique(strips):
        some = strips == count
        rings = some, slice(count + 1)
        start, end = starts[some], ends[some]
        share = t[rings][..., None, None]
        shapes = _blend(share, sections[start, None], sections[end, None])
        tints = _blend(share, colors[start, None, None], colors[end, None, None])
        up = axis.ups[rings]
        heading = axis.headings[rings]
        # A contour's x is the turtle's up, and its y the turtle's right.
        offsets = shapes @ np.stack([up, np.cross(up, heading), heading], axis=2)
        radius = axis.radii[rings][..., None, None]
        points = axis.centres[rings][:, :, None] + offsets * radius
        parts.append(sheets(points, tints, organs.frames.owners[end]))
    return merge(parts)
