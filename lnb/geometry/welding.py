"""A lighter copy of a mesh, without the details that are too small to see."""

import numpy as np

from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.support.jit import compiled

EMPTY = -1
GRID = 2**18  # Cells along an axis at most, so that a cell and a colour fit in one integer.


def welded(mesh: Mesh, cell: float) -> Mesh:
    """Join the vertices of like colour that share a cube of this size.

    A triangle that collapses to an edge becomes a line, so that thin stems stay in the picture.
    """
    low, high = mesh.bounds
    cell = max(cell, float((high - low).max()) / (GRID - 1))
    kept, numbers = _join(mesh.vertices, mesh.colors, low, cell)
    faces, origins = _collapse(mesh.faces, numbers, len(kept))
    vertices, normals, colors = (
        part.take(kept, axis=0) for part in (mesh.vertices, mesh.normals, mesh.colors)
    )
    return Mesh(vertices, normals, colors, faces, mesh.owners[origins])


@compiled
def _slot(table: Ints, key: int) -> int:
    """Where a key is, or would go, in a hash table whose length is a power of two."""
    slot = ((key ^ key >> 31) * 0x2545F4914F6CDD1D >> 32) & (len(table) - 1)
    while table[slot] != EMPTY and table[slot] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@compiled
def _table_for(count: int) -> Ints:
    size = 2
    while size < 2 * count:
        size *= 2
    return np.full(size, EMPTY, np.int64)


@compiled
def _join(vertices: Floats, colors: Floats, low: Floats, cell: float) -> tuple[Ints, Ints]:
    """The first vertex of each group, and each vertex's group."""
    table = _table_for(len(vertices))
    groups = np.empty(len(table), np.int32)
    kept, numbers, count = np.empty(len(vertices), np.int32), np.empty(len(vertices), np.int32), 0
    for vertex in range(len(vertices)):
        key = 0
        for k in range(3):
            shade = int(2.99 * min(max(colors[vertex, k], 0), 1))
            key = (key * GRID + int((vertices[vertex, k] - low[k]) / cell)) * 4 + shade
        slot = _slot(table, key)
        if table[slot] == EMPTY:
            table[slot], groups[slot], kept[count] = key, count, vertex
            count += 1
        numbers[vertex] = groups[slot]
    return kept[:count], numbers


@compiled
def _collapse(faces: Ints, numbers: Ints, count: int) -> tuple[Ints, Ints]:
    """The faces that are left, and the old face that each comes from."""
    left, origins, size = np.empty((len(faces), 3), np.uint32), np.empty(len(faces), np.int32), 0
    edges = _table_for(len(faces))
    for face in range(len(faces)):
        a, b, c = numbers[faces[face, 0]], numbers[faces[face, 1]], numbers[faces[face, 2]]
        if a != b and b != c and a != c:
            left[size, 0], left[size, 1], left[size, 2], origins[size] = a, b, c, face
            size += 1
    for face in range(len(faces)):
        a, b, c = numbers[faces[face, 0]], numbers[faces[face, 1]], numbers[faces[face, 2]]
        first, last = min(a, b, c), max(a, b, c)
        middle = a + b + c - first - last
        if first < last and not first < middle < last:
            slot = _slot(edges, first * count + last)
            if edges[slot] == EMPTY:
                edges[slot] = first * count + last
                left[size, 0], left[size, 1], left[size, 2], origins[size] = first, last, last, face
                size += 1
    return left[:size], origins[:size]
