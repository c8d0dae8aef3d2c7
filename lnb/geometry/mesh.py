"""One triangle mesh for a whole plant."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lnb.support.jit import compiled

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]


class Label(NamedTuple):
    text: str
    place: tuple[float, ...]
    color: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles, counter-clockwise seen from outside, that remember the organ they came from.

    A face whose last two corners are one vertex is a line. The y axis points up.

    Parameters
    ----------
    vertices, normals, colors : array_like of shape (n, 3)
        For each vertex: its place, its normal of length 1, and its sRGB colour from 0 to 1.
    faces : array_like of shape (m, 3)
        For each triangle, the indices of its vertices.
    owners : array_like of shape (m,)
        For each triangle, the number of its organ, or -1 for none.
    labels : tuple of (text, place, color), optional
        Text to show at points of the scene. Mesh files leave it out.

    Examples
    --------
    >>> from lnb.building import Mesh
    >>> corners = [[0, 0, 0], [1, 0, 0], [0, 2, 0]]
    >>> Mesh(corners, [[0, 0, 1]] * 3, [[0, 0.6, 0]] * 3, [[0, 1, 2]], [0]).bounds[1].tolist()
    [1.0, 2.0, 0.0]
    """

    vertices: Floats
    normals: Floats
    colors: Floats
    faces: Ints
    owners: Ints
    labels: tuple[Label, ...] = ()

    def __post_init__(self) -> None:
        kinds = {"faces": np.uint32, "owners": np.int32}
        for name in ("vertices", "normals", "colors", "faces", "owners"):
            array = np.ascontiguousarray(getattr(self, name), kinds.get(name, "f4"))
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest corner of the box around the mesh."""
        if not len(self.vertices):
            return np.zeros((2, 3))
        axes = np.ascontiguousarray(self.vertices.T)  # This makes min and max ten times as fast.
        return np.array([axes.min(axis=1), axes.max(axis=1)], float)

    @property
    def has_lines(self) -> bool:
        return bool((self.faces[:, 1] == self.faces[:, 2]).any())

    def painted(self, faces: Any, colors: ArrayLike) -> "Mesh":
        """A copy in which the chosen faces have this colour, or one colour each."""
        painted = self.colors.copy()
        painted[self.faces[faces]] = np.asarray(colors)[..., None, :]
        return replace(self, colors=painted)

    def moved(self, turn: float, shift: ArrayLike) -> "Mesh":
        """A copy that is turned about the y axis, by degrees, and then shifted."""
        cosine = np.cos(np.radians(turn))
        sine = np.sin(np.radians(turn))
        rotation = np.array([[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]], "f4")
        vertices = self.vertices @ rotation
        distances = np.broadcast_to(np.asarray(shift, "f4"), 3)
        for axis, distance in enumerate(distances):
            vertices[:, axis] += distance  # NumPy is slow on rows of three.
        return replace(self, vertices=vertices, normals=self.normals @ rotation)


def merge(meshes: Iterable[Mesh]) -> Mesh:
    given = list(meshes)
    if len(given) == 1:
        return given[0]

    # An empty part comes first, so that there is always something to concatenate.
    nothing = np.empty((0, 3), "f4")
    empty = Mesh(nothing, nothing, nothing, np.empty((0, 3), int), np.empty(0, int))
    parts = [empty, *given]
    sizes = [len(part.vertices) for part in parts]
    starts = np.cumsum([0, *sizes[:-1]], dtype=np.uint32)
    faces = [part.faces + start for part, start in zip(parts, starts, strict=True)]
    return Mesh(
        np.concatenate([part.vertices for part in parts]),
        np.concatenate([part.normals for part in parts]),
        np.concatenate([part.colors for part in parts]),
        np.concatenate(faces),
        np.concatenate([part.owners for part in parts]),
        tuple(label for part in parts for label in part.labels),
    )


def unit(vectors: Floats) -> Floats:
    """Scale along the last axis to length 1; a zero vector stays zero."""
    lengths = np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., None]
    scaled: Floats = vectors / np.maximum(lengths, 1e-30)
    return scaled


def cross(a: ArrayLike, b: ArrayLike) -> Floats:
    """As np.cross, which on few vectors spends most of its time checking them."""
    a = np.asarray(a)
    b = np.asarray(b)
    yzx = [1, 2, 0]
    zxy = [2, 0, 1]
    return np.asarray(a[..., yzx] * b[..., zxy] - a[..., zxy] * b[..., yzx])


def sheets(
    points: Floats, colors: ArrayLike, owners: ArrayLike, normals: Floats | None = None
) -> Mesh:
    """Turn grids of points, shaped (sheets, along, across, 3), into smooth surfaces."""
    count, along, across, _ = points.shape
    if normals is None:
        normals = _grid_normals(np.array(points, float, order="C"))

    numbers = np.arange(count * along * across).reshape(count, along, across)
    first_corners = numbers[:, :-1, :-1]  # There is one for each cell of a grid.
    two_triangles = np.array([0, 1, across + 1, 0, across + 1, across])
    faces_per_sheet = 2 * (along - 1) * (across - 1)
    return Mesh(
        points.reshape(-1, 3),
        normals.reshape(-1, 3),
        np.broadcast_to(colors, points.shape).reshape(-1, 3),
        (first_corners[..., None] + two_triangles).reshape(-1, 3),
        np.repeat(np.broadcast_to(owners, count), faces_per_sheet),
    )


@compiled
def _grid_normals(points: Floats) -> Floats:
    """Each point's normal, from its four neighbours. NumPy is slow on so many small grids."""
    count, along, across, _ = points.shape
    normals = np.empty(points.shape, np.float32)
    for sheet in range(count):
        for i in range(along):
            for j in range(across):
                left = points[sheet, i, max(j - 1, 0)]
                right = points[sheet, i, min(j + 1, across - 1)]
                ux = right[0] - left[0]
                uy = right[1] - left[1]
                uz = right[2] - left[2]

                below = points[sheet, max(i - 1, 0), j]
                above = points[sheet, min(i + 1, along - 1), j]
                vx = above[0] - below[0]
                vy = above[1] - below[1]
                vz = above[2] - below[2]

                normal = (
                    uy * vz - uz * vy,
                    uz * vx - ux * vz,
                    ux * vy - uy * vx,
                )
                squared = normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2
                length = max(np.sqrt(squared), 1e-30)
                for k in range(3):
                    normals[sheet, i, j, k] = normal[k] / length
    return normals


def round_length(limit: float) -> float:
    """The largest of 1, 2, 5, 10, 20, ... (or their tenths) within the limit, for a scale bar."""
    decade = 10.0 ** np.floor(np.log10(limit))
    lengths = [step * decade for step in (1, 2, 5)]
    return float(max(length for length in lengths if length <= limit * 1.000001))
