"""A mesh in the browser: packed into small integers, in three.js objects that are refilled."""

from typing import Any

import numpy as np
import pythreejs as three

from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.geometry.welding import welded

PIXEL = 1 / 300  # The rough size of a pixel, in the scene's units.
VERTEX_BYTES = 12  # Six for its position, three for its normal and three for its colour.
STEPS = 2**15 - 1  # From the middle of the cube that holds a packed mesh to its side.
# three.js finds a bounding sphere only once, and picks within it. So every mesh ends with these.
CORNERS = np.outer([-1, 1], [STEPS] * 3).astype(np.int16)


def _is_line(mesh: Mesh) -> Any:
    return mesh.faces[:, 1] == mesh.faces[:, 2]


def _index_type(mesh: Mesh) -> Any:
    return np.uint16 if len(mesh.vertices) < 2**16 - 1 else np.uint32


def _packed(mesh: Mesh, centre: Floats, reach: float) -> tuple[Ints, Ints, Ints]:
    """Positions in a cube that has this `reach` about `centre`, normals, and colours."""
    offsets = (mesh.vertices - centre) * (STEPS / reach)
    places = np.rint(offsets).clip(-STEPS, STEPS).astype(np.int16)
    normals = 127 * mesh.normals
    colors = np.rint(255 * mesh.colors.clip(0, 1))
    blank = np.zeros_like(CORNERS)
    return (
        np.vstack([places, CORNERS]),
        np.vstack([normals, blank]).astype(np.int8),
        np.vstack([colors, blank]).astype(np.uint8),
    )


def packed_bytes(mesh: Mesh) -> int:
    corners = 3 * len(mesh.faces) - np.count_nonzero(_is_line(mesh))
    index_bytes = np.dtype(_index_type(mesh)).itemsize
    return int(VERTEX_BYTES * len(mesh.vertices) + corners * index_bytes)


def lightened(mesh: Mesh, scale: float, budget: int) -> Mesh:
    """Merge nearby vertices until the packed mesh is within `budget` bytes.

    `scale` is the number of the scene's units in one of the mesh's.
    """
    cell = PIXEL / scale
    while (excess := packed_bytes(mesh) / budget) > 1:
        cell *= max(1.4, excess**0.7)
        mesh = welded(mesh, cell)
    return mesh


class Buffers:
    """The objects of one picture. They are kept, because replacing them leaks in the browser."""

    def __init__(self, surface: Any, line: Any) -> None:
        self._arrays = {
            "position": three.BufferAttribute(CORNERS, normalized=False),
            "normal": three.BufferAttribute(np.zeros((2, 3), np.int8), normalized=True),
            "color": three.BufferAttribute(np.zeros((2, 3), np.uint8), normalized=True),
        }
        # An index keeps the type that it was first drawn with, so each type has objects of its own.
        self._objects = {
            index_type: [
                self._object(three.Mesh, surface, index_type),
                self._object(three.LineSegments, line, index_type),
            ]
            for index_type in (np.uint16, np.uint32)
        }
        self.parts = [part for pair in self._objects.values() for part in pair]
        self.face_owners: Ints = np.empty(0, int)

    def _object(self, kind: Any, material: Any, index_type: Any) -> Any:
        index = three.BufferAttribute(np.zeros(6, index_type), normalized=False)
        geometry = three.BufferGeometry(attributes=self._arrays, index=index)
        return kind(geometry, material, castShadow=True, frustumCulled=False)

    def load(self, mesh: Mesh, centre: Floats, scale: float) -> list[Any]:
        """Fill the arrays, and give the objects that show them."""
        if not len(mesh.faces):
            return []
        farthest = np.abs(mesh.bounds - centre).max() * scale
        # A power of two seldom changes, which spares a message each way.
        reach = 2 ** np.ceil(np.log2(max(2, farthest)))
        arrays = _packed(mesh, centre, float(reach / scale))
        for attribute, array in zip(self._arrays.values(), arrays, strict=True):
            attribute.array = array

        is_line = _is_line(mesh)
        self.face_owners = mesh.owners[~is_line]
        triangles = mesh.faces.compress(~is_line, axis=0)
        lines = mesh.faces.compress(is_line, axis=0)[:, :2]
        index_type = _index_type(mesh)
        shown = []
        for part, index in zip(self._objects[index_type], (triangles, lines), strict=True):
            if len(index):
                part.geometry.index.array = index.astype(index_type).ravel()
                part.scale = (float(reach) / STEPS,) * 3
                shown.append(part)
        return shown
