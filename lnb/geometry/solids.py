"""Spheres and discs, and copies of a shape set in many places."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lnb.geometry.mesh import Floats, Ints, Mesh, cross, sheets, unit
from lnb.support.jit import compiled

# The rows of what `_place` is told about each copy.
POSITION, HEADING, LEFT, STRETCH, TINT = range(5)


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
    # Copying gives every caller's arrays one type, so that the loop is compiled once.
    places = np.stack(given, axis=1).astype("f4", order="C")
    vertices, normals, colors = _place(shape.vertices, shape.normals, shape.colors, places)

    first_vertices = len(shape.vertices) * np.arange(count, dtype=np.uint32)
    faces = (shape.faces.ravel() + first_vertices[:, None]).reshape(-1, 3)
    owners = np.repeat(frames.owners, len(shape.faces))
    return Mesh(vertices, normals, colors, faces, owners)


@compiled
def _place(
    vertices: Floats, normals: Floats, colors: Floats, places: Floats
) -> tuple[Floats, Floats, Floats]:
    """The vertices, normals and colours of all the copies, one copy after another."""
    made = np.empty((3, len(places) * len(vertices), 3), np.float32)
    new_vertices = made[0]
    new_normals = made[1]
    new_colors = made[2]
    for copy in range(len(places)):
        position = places[copy, POSITION]
        heading = places[copy, HEADING]
        left = places[copy, LEFT]
        sx, sy, sz = places[copy, STRETCH]
        tint = places[copy, TINT]
        down = (
            heading[1] * left[2] - heading[2] * left[1],
            heading[2] * left[0] - heading[0] * left[2],
            heading[0] * left[1] - heading[1] * left[0],
        )
        for vertex in range(len(vertices)):
            x = vertices[vertex, 0] * sx
            y = vertices[vertex, 1] * sy
            z = vertices[vertex, 2] * sz

            # A normal shrinks where its shape stretches. This form of that never divides by 0.
            nx = normals[vertex, 0] * sy * sz
            ny = normals[vertex, 1] * sx * sz
            nz = normals[vertex, 2] * sx * sy
            length = max(np.sqrt(nx * nx + ny * ny + nz * nz), 1e-30)

            new = copy * len(vertices) + vertex
            for k in range(3):
                new_vertices[new, k] = position[k] - x * left[k] + y * heading[k] + z * down[k]
                normal = ny * heading[k] - nx * left[k] + nz * down[k]
                new_normals[new, k] = normal / length
                new_colors[new, k] = colors[vertex, k] * tint[k]
    return new_vertices, new_normals, new_colors


def turned(profile: ArrayLike, sides: int, colors: ArrayLike = 1.0) -> Mesh:
    """The surface swept by (radius, height) points about the y axis."""
    radius, height = np.asarray(profile, float).T[..., None]
    angle = np.linspace(0, 2 * np.pi, sides + 1)
    outward = np.stack([np.sin(angle), 0 * angle, np.cos(angle)], axis=-1)
    up = np.array([0, 1, 0])
    points = radius[..., None] * outward + height[..., None] * up

    rise = np.gradient(height, axis=0)[..., None]
    spread = np.gradient(radius, axis=0)[..., None]
    normals = unit(rise * outward - spread * up)
    return sheets(points[None], colors, owners=-1, normals=normals[None])


@cache
def _sphere(rings: int) -> Mesh:
    angle = np.linspace(0, np.pi, rings + 1)
    half_circle = np.column_stack([np.sin(angle), -np.cos(angle)]) / 2
    return turned(half_circle, sides=max(3, 2 * rings - 1))


def sphere(triangles: int) -> Mesh:
    """A sphere of diameter 1."""
    rings = int(np.clip(np.sqrt(triangles / 4), 2, 10))
    return _sphere(rings)


def disc(triangles: int) -> Mesh:
    """A disc of diameter 1, in the plane of the heading and the left."""
    sides = int(np.clip(triangles // 4, 4, 24))
    flat = turned([(0.5, 0), (0, 0)], sides)
    zxy = [2, 0, 1]
    return replace(flat, vertices=flat.vertices[:, zxy], normals=flat.normals[:, zxy])
