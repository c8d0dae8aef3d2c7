"""Closed chains of tapered tubes whose joints are mitred, so that they have no gaps."""

import numpy as np

from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.support.jit import compiled

SHARPEST_MITRE = -0.6  # The cosine of a turn beyond which a joint is capped instead.
TIP_LENGTH = 0.7  # The point that ends a chain is this many radii long.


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
    if end_radii is None:
        end_radii = np.empty(0)
    else:
        fits_previous = np.isclose(end_radii[previous], radii, atol=0)
        previous = np.where(fits_previous, previous, -1)

    # Every caller's arrays are given one type, so that the loops are compiled once.
    given = starts, headings, lengths, radii, end_radii, colors
    starts, headings, lengths, radii, end_radii, colors = (
        np.ascontiguousarray(array, "f4") for array in given
    )
    owners = np.ascontiguousarray(owners, np.int32)
    previous = np.ascontiguousarray(previous, np.int32)

    following, joined_to = _joints(headings, previous)
    spokes = _first_spokes(headings, following, joined_to)
    vertices, normals = _vertices(
        starts, headings, spokes, lengths, radii, end_radii, following, joined_to, sides, taper
    )
    faces, face_owners = _faces(owners, following, joined_to, sides)
    vertex_colors = _repeated(colors, 2 * sides + 1)
    return Mesh(vertices, normals, vertex_colors, faces, face_owners)


def lines(starts: Floats, ends: Floats, colors: Floats, owners: Ints) -> Mesh:
    """Segments too many or too thin for tubes."""
    vertices = np.stack([starts, ends], axis=1).reshape(-1, 3)
    facing = np.broadcast_to(np.array([0, 0.6, 0.8], "f4"), vertices.shape)
    first_vertices = 2 * np.arange(len(starts), dtype=np.uint32)
    faces = first_vertices[:, None] + np.array([0, 1, 1], np.uint32)
    return Mesh(vertices, facing, np.repeat(colors, 2, axis=0), faces, owners)


@compiled
def _joints(headings: Floats, previous: Ints) -> tuple[Ints, Ints]:
    """The segment that is mitred to each one's end, and the one mitred to its start, or -1.

    Of the segments that continue one, only the first that turns gently enough is joined to it.
    """
    following = np.full(len(previous), -1, np.int32)
    joined_to = np.full(len(previous), -1, np.int32)
    for segment in range(len(previous)):
        before = previous[segment]
        if before >= 0 and following[before] < 0:
            cosine = 0.0
            for k in range(3):
                cosine += headings[segment, k] * headings[before, k]
            if cosine > SHARPEST_MITRE:
                following[before] = segment
                joined_to[segment] = before
    return following, joined_to


@compiled
def _first_spokes(headings: Floats, following: Ints, joined_to: Ints) -> Floats:
    """For each segment, the direction from its axis to the first vertex of its rings."""
    spokes = np.empty((len(headings), 3))
    inherited = np.empty((len(headings), 3), np.float32)
    for segment in range(len(headings)):
        hx = headings[segment, 0]
        hy = headings[segment, 1]
        hz = headings[segment, 2]
        if joined_to[segment] >= 0:
            ux = inherited[segment, 0]
            uy = inherited[segment, 1]
            uz = inherited[segment, 2]
        else:  # Any direction at right angles to the heading will do.
            ux, uy, uz = (hy, -hx, 0 * hx) if abs(hz) < 0.9 else (0 * hx, hz, -hy)

        scale = 1 / np.sqrt(ux * ux + uy * uy + uz * uz)
        ux = ux * scale
        uy = uy * scale
        uz = uz * scale
        spokes[segment, 0] = ux
        spokes[segment, 1] = uy
        spokes[segment, 2] = uz

        # The next segment takes this spoke mirrored in their mitre, so the chain does not twist.
        after = following[segment]
        if after >= 0:
            mx = hx + headings[after, 0]
            my = hy + headings[after, 1]
            mz = hz + headings[after, 2]
            along = hx * mx + hy * my + hz * mz
            mirror = (ux * mx + uy * my + uz * mz) / along
            inherited[after, 0] = ux - mirror * mx
            inherited[after, 1] = uy - mirror * my
            inherited[after, 2] = uz - mirror * mz
    return spokes


@compiled
def _vertices(
    starts: Floats,
    headings: Floats,
    spokes: Floats,
    lengths: Floats,
    radii: Floats,
    end_radii: Floats,
    following: Ints,
    joined_to: Ints,
    sides: int,
    taper: bool,
) -> tuple[Floats, Floats]:
    """Vertices and normals. A segment has a ring at its start, a ring at its end, and a tip."""
    size = 2 * sides + 1
    vertices = np.empty((len(starts) * size, 3), np.float32)
    normals = np.empty((len(starts) * size, 3), np.float32)
    angles = np.arange(sides) * 2 * np.pi / sides
    cosines = np.cos(angles)
    sines = np.sin(angles)

    for segment in range(len(starts)):
        before = joined_to[segment]
        # The last of a chain stands in for its own follower, which cuts its end square.
        after = following[segment] if following[segment] >= 0 else segment
        length = lengths[segment]
        if len(end_radii):
            end_radius = end_radii[segment]
            tip_length = 0.0
        else:
            end_radius = radii[after] if taper else radii[segment]
            tip_length = min(TIP_LENGTH * end_radius, length)

        # The heading h and the spokes u and v are at right angles to one another.
        hx = headings[segment, 0]
        hy = headings[segment, 1]
        hz = headings[segment, 2]
        ux = spokes[segment, 0]
        uy = spokes[segment, 1]
        uz = spokes[segment, 2]
        vx = hy * uz - hz * uy
        vy = hz * ux - hx * uz
        vz = hx * uy - hy * ux

        # The end ring lies in the mitre, whose normal m is halfway between the two headings.
        mx = hx + headings[after, 0]
        my = hy + headings[after, 1]
        mz = hz + headings[after, 2]
        along = hx * mx + hy * my + hz * mz

        for side in range(sides):
            out = (
                cosines[side] * ux + sines[side] * vx,
                cosines[side] * uy + sines[side] * vy,
                cosines[side] * uz + sines[side] * vz,
            )
            shift = (out[0] * mx + out[1] * my + out[2] * mz) / along
            slant = 1 / np.sqrt(1 + shift * shift)
            low = segment * size + side
            high = low + sides
            for k in range(3):
                end = starts[segment, k] + length * headings[segment, k]
                mitred = out[k] - shift * headings[segment, k]
                vertices[high, k] = end + end_radius * mitred
                normals[high, k] = mitred * slant
                if before >= 0:
                    shared = before * size + sides + side
                    vertices[low, k] = vertices[shared, k]
                    normals[low, k] = normals[shared, k]
                else:
                    vertices[low, k] = starts[segment, k] + radii[segment] * out[k]
                    normals[low, k] = out[k]

        tip = segment * size + 2 * sides
        reach = length + tip_length
        for k in range(3):
            vertices[tip, k] = starts[segment, k] + reach * headings[segment, k]
            normals[tip, k] = headings[segment, k]
    return vertices, normals


@compiled
def _repeated(colors: Floats, times: int) -> Floats:
    """As np.repeat, which is slow on rows of three."""
    repeated = np.empty((len(colors) * times, 3), np.float32)
    for segment in range(len(colors)):
        for row in range(segment * times, (segment + 1) * times):
            for k in range(3):
                repeated[row, k] = colors[segment, k]
    return repeated


@compiled
def _faces(owners: Ints, following: Ints, joined_to: Ints, sides: int) -> tuple[Ints, Ints]:
    """Faces and their owners. Each segment has a wall, and each chain has a tip and a flat foot."""
    chains = 0
    for after in following:
        chains += after < 0
    count = 2 * sides * len(owners) + chains * (sides + sides - 2)
    faces = np.empty((count, 3), np.uint32)
    face_owners = np.empty(count, np.int32)

    face = 0
    for segment in range(len(owners)):
        first_face = face
        first = segment * (2 * sides + 1)
        tip = first + 2 * sides
        for side in range(sides):
            low = first + side
            next_low = low + 1 if side + 1 < sides else first
            high = low + sides
            next_high = next_low + sides

            faces[face, 0] = low
            faces[face, 1] = next_low
            faces[face, 2] = next_high
            faces[face + 1, 0] = low
            faces[face + 1, 1] = next_high
            faces[face + 1, 2] = high
            face += 2
            if following[segment] < 0:
                faces[face, 0] = high
                faces[face, 1] = next_high
                faces[face, 2] = tip
                face += 1

        if joined_to[segment] < 0:
            for side in range(1, sides - 1):
                faces[face, 0] = first
                faces[face, 1] = first + side + 1
                faces[face, 2] = first + side
                face += 1

        for made in range(first_face, face):
            face_owners[made] = owners[segment]
    return faces, face_owners
