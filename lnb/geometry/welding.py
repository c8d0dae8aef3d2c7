"""A lighter copy of a mesh, without the details that are too small to see."""

import numpy as np

from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.support.jit import compiled

EMPTY = -1
GRID = 2**18  # Cells along an axis at most, so that a cell and a colour fit in one integer.
SCRAMBLER = 0x2545F4914F6CDD1D  # Multiplying by it spreads similar keys over a hash table.


def welded(mesh: Mesh, cell: float) -> Mesh:
    """Join the vertices of like colour that share a cube of this size.

    A triangle that collapses to an edge becomes a line, so that thin stems stay in the picture.
    """
    low, high = mesh.bounds
    cell = max(cell, float((high - low).max()) / (GRID - 1))
    kept, numbers = _join(mesh.vertices, mesh.colors, low, cell)
    faces, origins = _collapse(mesh.faces, numbers, len(kept))
    return Mesh(
        mesh.vertices.take(kept, axis=0),
        mesh.normals.take(kept, axis=0),
        mesh.colors.take(kept, axis=0),
        faces,
        mesh.owners[origins],
    )


@compiled
def _slot(table: Ints, key: int) -> int:
    """Where a key is, or would go, in a hash table whose length is a power of two."""
    mask = len(table) - 1
    folded = key ^ (key >> 31)
    slot = ((folded * SCRAMBLER) >> 32) & mask
    while table[slot] != EMPTY and table[slot] != key:
        slot = (slot + 1) & mask
    return slot


@compiled
def _table_for(count: int) -> Ints:
    """An empty hash table, which this many keys will at most half fill."""
    size = 2
    while size < 2 * count:
        size *= 2
    return np.full(size, EMPTY, np.int64)


@compiled
def _join(vertices: Floats, colors: Floats, low: Floats, cell: float) -> tuple[Ints, Ints]:
    """The first vertex of each group, and each vertex's group."""
    table = _table_for(len(vertices))
    groups = np.empty(len(table), np.int32)
    kept = np.empty(len(vertices), np.int32)
    numbers = np.empty(len(vertices), np.int32)
    count = 0
    for vertex in range(len(vertices)):
        # The key holds the vertex's cell, and one of three shades each of red, green and blue.
        key = 0
        for k in range(3):
            place = int((vertices[vertex, k] - low[k]) / cell)
            shade = int(2.99 * min(max(colors[vertex, k], 0), 1))
            key = (key * GRID + place) * 4 + shade

        slot = _slot(table, key)
        if table[slot] == EMPTY:
            table[slot] = key
            groups[slot] = count
            kept[count] = vertex
            count += 1
        numbers[vertex] = groups[slot]
    return kept[:count], numbers


@compiled
def _collapse(faces: Ints, numbers: Ints, count: int) -> tuple[Ints, Ints]:
    """The faces that are left, and the old face that each comes from."""
    remaining = np.empty((len(faces), 3), np.uint32)
    origins = np.empty(len(faces), np.int32)
    size = 0

    # A triangle stays if its three corners are still apart.
    for face in range(len(faces)):
        a = numbers[faces[face, 0]]
        b = numbers[faces[face, 1]]
        c = numbers[faces[face, 2]]
        if a != b and b != c and a != c:
            remaining[size, 0] = a
            remaining[size, 1] = b
            remaining[size, 2] = c
            origins[size] = face
            size += 1

    # One with two corners left becomes a line, unless that line is there already.
    lines = _table_for(len(faces))
    for face in range(len(faces)):
        a = numbers[faces[face, 0]]
        b = numbers[faces[face, 1]]
        c = numbers[faces[face, 2]]
        first = min(a, b, c)
        last = max(a, b, c)
        middle = a + b + c - first - last
        if first < last and not first < middle < last:
            key = first * count + last
            slot = _slot(lines, key)
            if lines[slot] == EMPTY:
                lines[slot] = key
                remaining[size, 0] = first
                remaining[size, 1] = last
                remaining[size, 2] = last
                origins[size] = face
                size += 1
    return remaining[:size], origins[:size]
