"""Spheres, discs and polygons, and copies of a shape set in many places."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lnb.geometry.mesh import Floats, Ints, Mesh, sheets, unit


class Frames(NamedTuple):
    """Places for organs. A shape's y axis goes along the heading, and its z axis against up."""

    positions: Floats
    headings: Floats
    lefts: Floats
    colors: Floats
    owners: Ints

    @property
    def ups(self) -> Floats:
        return np.cross(self.lefts, self.headings)

    def where(self, chosen: Ints | NDArray[np.bool_]) -> "Frames":
        return Frames(*(column[chosen] for column in self))  # type: ignore[arg-type]


def copies(shape: Mesh, frames: Frames, scales: Floats, tinted: bool = True) -> Mesh:
    """`scales` has one or three columns. A tinted copy takes the frame's colour."""
    count = len(frames.owners)
    axes = np.stack([-frames.lefts, frames.headings, -frames.ups], axis=1).astype("f4")
    stretch = np.broadcast_to(scales.reshape(count, -1), (count, 3)).astype("f4")[..., None]
    shrink = np.roll(stretch, 1, axis=1) * np.roll(stretch, 2, axis=1)  # For normals; never 1/0.
    colors = shape.colors * (frames.colors[:, None] if tinted else np.ones((count, 1, 1), "f4"))
    first = len(shape.vertices) * np.arange(count, dtype=np.uint32)
    return Mesh(
        (shape.vertices @ (axes * stretch) + frames.positions[:, None]).reshape(-1, 3),
        unit(shape.normals @ (axes * shrink)).reshape(-1, 3),
        colors.reshape(-1, 3),
        (shape.faces + first[:, None, None]).reshape(-1, 3),
        np.repeat(frames.owners, len(shape.faces)),
    )


def turned(profile: ArrayLike, sides: int, colors: ArrayLike = 1.0) -> Mesh:
    """The surface swept by (radius, height) points about the y axis."""
    radius, height = np.asarray(profile, float).T[..., None]
    angle = np.linspace(0, 2 * np.pi, sides + 1)
    outward = np.stack([np.sin(angle), 0 * angle, np.cos(angle)], axis=-1)
    rise, spread = (np.gradient(part, axis=0)[..., None] for part in (height, radius))
    points = radius[..., None] * outward + height[..., None] * [0, 1, 0]
    return sheets(points[None], colors, -1, unit(rise * outward - spread * [0, 1, 0])[None])


@cache
def _sphere(rings: int) -> Mesh:
    angle = np.linspace(0, np.pi, rings + 1)
    return turned(np.column_stack([np.sin(angle), -np.cos(angle)]) / 2, max(3, 2 * rings - 1))


def sphere(triangles: int) -> Mesh:
    """Of diameter 1."""
    return _sphere(int(np.clip(np.sqrt(triangles / 4), 2, 10)))


def disc(triangles: int) -> Mesh:
    """Of diameter 1, in the plane of the heading and the left."""
    flat = turned([(0.5, 0), (0, 0)], int(np.clip(triangles // 4, 4, 24)))
    return Mesh(
        flat.vertices[:, [2, 0, 1]],
        flat.normals[:, [2, 0, 1]],
        flat.colors,
        flat.faces,
        flat.owners,
    )


def polygons(corners: Frames, numbers: Ints) -> Mesh:
    """Fill each polygon, whose corners share a number, as a fan from its centre."""
    order = np.argsort(numbers, kind="stable")
    points, colors, owners = corners.positions[order], corners.colors[order], corners.owners[order]
    _, first, polygon, sizes = np.unique(numbers[order], True, True, True)
    corner = np.arange(len(points))
    after = np.where(corner + 1 == (first + sizes)[polygon], first[polygon], corner + 1)
    centres, tints = (np.add.reduceat(each, first) / sizes[:, None] for each in (points, colors))
    spokes = points - centres[polygon]
    normals = unit(np.add.reduceat(np.cross(spokes, spokes[after]), first))
    filled = sizes[polygon] > 2
    return Mesh(
        np.r_[points, centres],
        np.r_[normals[polygon], normals],
        np.r_[colors, tints],
        np.column_stack([corner, after, len(points) + polygon])[filled],
        owners[filled],
    )
