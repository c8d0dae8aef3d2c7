"""Spheres and discs, and copies of a shape set in many places."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lnb.geometry.mesh import Floats, Ints, Mesh, cross, sheets, unit
from lnb.support.jit import compiled


class Frames(NamedTuple):
    """Places for organs. A shape's y axis goes along the heading, and its z axis against up."""

    positions: Floats
    headings: Floats
    lefts: Floats
    colors: Floats
    owners: Ints

    @property
    def ups(self) -> Floats:
        return cross(self.lefts, self.headings)

    def where(self, chosen: Ints | NDArray[np.bool_]) -> "Frames":
        return Frames(*(column[chosen] for column in self))  # type: ignore[arg-type]


def copies(shape: Mesh, frames: Frames, scales: Floats, tinted: bool = True) -> Mesh:
    """`scales` has one or three columns. A tinted copy takes the frame's colour."""
    count = len(frames.owners)
    stretch = np.broadcast_to(scales.reshape(count, -1), (count, 3))
    tints = frames.colors if tinted else np.ones((count, 3))
    given = frames.positions, frames.headings, frames.lefts, stretch, tints
    # Copies, so that every caller's arrays are of one type and the loop is compiled once.
    places = np.stack(given, axis=1).astype("f4", order="C")
    first = len(shape.vertices) * np.arange(count, dtype=np.uint32)
    return Mesh(
        *_place(shape.vertices, shape.normals, shape.colors, places),
        (shape.faces.ravel() + first[:, None]).reshape(-1, 3),
        np.repeat(frames.owners, len(shape.faces)),
    )


@compiled
def _place(
    vertices: Floats, normals: Floats, colors: Floats, places: Floats
) -> tuple[Floats, Floats, Floats]:
    made = np.empty((3, len(places) * len(vertices), 3), np.float32)
    for copy in range(len(places)):
        position, heading, left = places[copy, 0], places[copy, 1], places[copy, 2]
        (sx, sy, sz), tint = places[copy, 3], places[copy, 4]
        down = (
            heading[1] * left[2] - heading[2] * left[1],
            heading[2] * left[0] - heading[0] * left[2],
            heading[0] * left[1] - heading[1] * left[0],
        )
        for vertex in range(len(vertices)):
            x, y, z = vertices[vertex, 0] * sx, vertices[vertex, 1] * sy, vertices[vertex, 2] * sz
            # A normal shrinks where its shape stretches. Written so, it never divides by 0.
            u, v, w = (
                normals[vertex, 0] * sy * sz,
                normals[vertex, 1] * sx * sz,
                normals[vertex, 2] * sx * sy,
            )
            length, at = max(np.sqrt(u * u + v * v + w * w), 1e-30), copy * len(vertices) + vertex
            for k in range(3):
                made[0, at, k] = position[k] - x * left[k] + y * heading[k] + z * down[k]
                made[1, at, k] = (v * heading[k] - u * left[k] + w * down[k]) / length
                made[2, at, k] = colors[vertex, k] * tint[k]
    return made[0], made[1], made[2]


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
    return replace(flat, vertices=flat.vertices[:, [2, 0, 1]], normals=flat.normals[:, [2, 0, 1]])
