"""Closed chains of tapered tubes whose joints are mitred, so that they have no gaps."""

from typing import Any

import numpy as np

from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.support.jit import compiled

SHARPEST_MITRE = -0.6  # The cosine of a turn beyond which a joint is capped instead.


def tubes(
    starts: Floats,
    headings: Floats,
    lengths: Floats,
    radii: Floats,
    colors: Floats,
    owners: Ints,
    previous: Ints,
    sides: int,
    taper: bool = True,
    end_radii: Floats | None = None,
) -> Mesh:
    """`previous` is the earlier segment that each one continues, or -1.

    A segment starts at its own radius and tapers to that of the one that continues it, and
    a chain ends in a point. Given `end_radii`, it tapers to those, and a chain ends flat.
    """
    if end_radii is not None:
        previous = np.where(np.isclose(end_radii[previous], radii, atol=0), previous, -1)
    numbers = starts, headings, lengths, radii, () if end_radii is None else end_radii, colors
    arrays: list[Any] = [np.ascontiguousarray(a, "f4") for a in numbers]
    arrays += [np.ascontiguousarray(a, np.int32) for a in (owners, previous)]
    arrays += [sides, taper]
    return Mesh(*_build(*arrays))


def lines(starts: Floats, ends: Floats, colors: Floats, owners: Ints) -> Mesh:
    """Segments too many or too thin for tubes."""
    vertices = np.stack([starts, ends], axis=1).reshape(-1, 3)
    facing = np.broadcast_to(np.array([0, 0.6, 0.8], "f4"), vertices.shape)
    faces = 2 * np.arange(len(starts), dtype=np.uint32)[:, None] + np.array([0, 1, 1], np.uint32)
    return Mesh(vertices, facing, np.repeat(colors, 2, axis=0), faces, owners)


@compiled
def _build(
    starts: Floats,
    headings: Floats,
    lengths: Floats,
    radii: Floats,
    end_radii: Floats,
    colors: Floats,
    owners: Ints,
    previous: Ints,
    sides: int,
    taper: bool,
) -> tuple[Floats, Floats, Floats, Ints, Ints]:
    count = len(starts)
    following, joined = np.full(count, -1, np.int32), 0
    for s in range(count):
        p = previous[s]
        if p >= 0 and following[p] < 0:
            turn = 0.0
            for k in range(3):
                turn += headings[s, k] * headings[p, k]
            if turn > SHARPEST_MITRE:
                following[p], joined = s, joined + 1
    size, tips = 2 * sides + 1, count - joined
    vertices, normals = (
        np.empty((count * size, 3), np.float32),
        np.empty((count * size, 3), np.float32),
    )
    tints = np.empty((count * size, 3), np.float32)
    faces = np.empty(((2 * count + tips) * sides + tips * (sides - 2), 3), np.uint32)
    face_owners, across = np.empty(len(faces), np.int32), np.empty((count, 3), np.float32)
    cosines, sines = (
        np.cos(np.arange(sides) * 2 * np.pi / sides),
        np.sin(np.arange(sides) * 2 * np.pi / sides),
    )

    face = 0
    for s in range(count):
        hx, hy, hz = headings[s, 0], headings[s, 1], headings[s, 2]
        p, n, first = previous[s], following[s], s * size
        continues = p >= 0 and following[p] == s
        if continues:
            ux, uy, uz = across[s, 0], across[s, 1], across[s, 2]
        else:
            ux, uy, uz = (hy, -hx, 0 * hx) if abs(hz) < 0.9 else (0 * hx, hz, -hy)
        scale = 1 / np.sqrt(ux * ux + uy * uy + uz * uz)
        ux, uy, uz = ux * scale, uy * scale, uz * scale
        vx, vy, vz = hy * uz - hz * uy, hz * ux - hx * uz, hx * uy - hy * ux
        # The mitre is the plane halfway between the two headings; mirroring in it avoids twist.
        to = n if n >= 0 else s
        mx, my, mz = hx + headings[to, 0], hy + headings[to, 1], hz + headings[to, 2]
        along = hx * mx + hy * my + hz * mz
        if n >= 0:
            mirror = (ux * mx + uy * my + uz * mz) / along
            across[n, 0], across[n, 1], across[n, 2] = (
                ux - mirror * mx,
                uy - mirror * my,
                uz - mirror * mz,
            )
        radius = radii[to] if taper else radii[s]
        point = min(0.7 * radius, lengths[s])
        if len(end_radii):
            radius, point = end_radii[s], 0.0
        for j in range(sides):
            c, d = cosines[j], sines[j]
            out = (c * ux + d * vx, c * uy + d * vy, c * uz + d * vz)
            shift = (out[0] * mx + out[1] * my + out[2] * mz) / along
            slant = 1 / np.sqrt(1 + shift * shift)
            low, high, other = first + j, first + sides + j, first + (j + 1) % sides
            for k in range(3):
                mitred = out[k] - shift * headings[s, k]
                vertices[high, k] = starts[s, k] + lengths[s] * headings[s, k] + radius * mitred
                normals[high, k] = mitred * slant
                if continues:
                    vertices[low, k] = vertices[p * size + sides + j, k]
                    normals[low, k] = normals[p * size + sides + j, k]
                else:
                    vertices[low, k], normals[low, k] = starts[s, k] + radii[s] * out[k], out[k]
                tints[low, k] = tints[high, k] = colors[s, k]
            faces[face, 0], faces[face, 1], faces[face, 2] = low, other, other + sides
            faces[face + 1, 0], faces[face + 1, 1], faces[face + 1, 2] = low, other + sides, high
            face_owners[face] = face_owners[face + 1] = owners[s]
            face += 2
            if n < 0:
                faces[face, 0], faces[face, 1], faces[face, 2] = (
                    high,
                    other + sides,
                    first + size - 1,
                )
                face_owners[face] = owners[s]
                face += 1
        for j in range(1, 1 if continues else sides - 1):  # A flat foot closes the chain.
            faces[face, 0], faces[face, 1], faces[face, 2] = first, first + j + 1, first + j
            face_owners[face] = owners[s]
            face += 1
        for k in range(3):
            cap = lengths[s] + point
            vertices[first + size - 1, k] = starts[s, k] + cap * headings[s, k]
            normals[first + size - 1, k], tints[first + size - 1, k] = headings[s, k], colors[s, k]
    return vertices, normals, tints, faces, face_owners
