"""A mesh as closed shells, for a 3D printer: each edge has exactly two triangles."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from lnb.geometry.mesh import Floats, Ints, Mesh, unit

# These are shares of the whole plant's size.
SAME_POINT = 1e-6
NUDGE = 2e-5
THICKNESS = 1 / 500


def closed(mesh: Mesh) -> tuple[Floats, Ints]:
    """Vertices and faces. Solids stay as they are, and sheets such as leaves get a thickness."""
    size = float(np.ptp(mesh.bounds, axis=0).max())
    places = _places(mesh.vertices, size)[mesh.faces]
    is_triangle = (places != np.roll(places, 1, axis=1)).all(axis=1)
    corner_count = 3 * is_triangle.sum()

    one, other = _paired_edges(places[is_triangle])
    one, other = _without_doubled_edges(corner_count, one, other)
    vertices = _vertices(corner_count, one, other)
    points = np.empty((vertices.max() + 1, 3))
    points[vertices] = mesh.vertices[mesh.faces[is_triangle].ravel()]

    unpaired = np.setdiff1d(np.arange(corner_count), np.r_[one, other], assume_unique=True)
    rim = np.column_stack([vertices[unpaired], vertices[_following(unpaired)]])
    points, faces = _thickened(points, vertices.reshape(-1, 3), rim, THICKNESS * size)
    _nudge_apart(points, size)
    return points, faces


def _groups(count: int, first: Ints, second: Ints) -> Ints:
    """Number `count` things so that those paired here have one number."""
    ones = np.ones(len(first), bool)
    links = coo_array((ones, (first, second)), shape=(count, count))
    _, numbers = connected_components(links, directed=False)
    return np.asarray(numbers)


def _places(points: Floats, size: float) -> Ints:
    """One number for all the points at one place."""
    offsets = points - points.min(axis=0)
    cells = np.rint(offsets / (SAME_POINT * size)).astype(np.int64)
    keys = cells @ [2**42, 2**21, 1]  # Each axis takes 21 bits.
    _, numbers = np.unique(keys, return_inverse=True)
    return numbers


def _following(corners: Ints) -> Ints:
    """The next corner of the same triangle. An edge is known by the corner that it starts at."""
    return corners - corners % 3 + (corners + 1) % 3


def _paired_edges(faces: Ints) -> tuple[Ints, Ints]:
    """Edges that run between the same two places in opposite directions.

    Where shells touch there are several each way. Pairing them in order keeps the shells apart.
    """
    starts = faces.ravel()
    ends = faces[:, [1, 2, 0]].ravel()
    # An edge has the same key whichever way it runs.
    place_count = faces.max() + 1
    keys = np.minimum(starts, ends) * place_count + np.maximum(starts, ends)

    up = np.flatnonzero(starts < ends)
    up = up[np.argsort(keys[up], kind="stable")]
    down = np.flatnonzero(starts > ends)
    down = down[np.argsort(keys[down], kind="stable")]

    # The nth edge up between two places is paired with the nth edge down, if there is one.
    up_keys = keys[up]
    down_keys = keys[down]
    rank = np.arange(len(up)) - np.searchsorted(up_keys, up_keys)
    partner = np.searchsorted(down_keys, up_keys) + rank
    found = partner < np.searchsorted(down_keys, up_keys, side="right")
    return up[found], down[partner[found]]


def _vertices(corner_count: int, one: Ints, other: Ints) -> Ints:
    """Each corner's vertex. Corners join only by a shared edge, so touching shells stay apart."""
    first = np.r_[one, _following(one)]
    second = np.r_[_following(other), other]
    return _groups(corner_count, first, second).astype(np.int64)


def _without_doubled_edges(corner_count: int, one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """Where a tiny part has collapsed, two edges join the same two vertices. Cut those apart."""
    starts = _vertices(corner_count, one, other)
    ends = starts[_following(np.arange(corner_count))]
    keys = starts * corner_count + ends
    _, edge, copies = np.unique(keys, return_inverse=True, return_counts=True)
    collapsed = starts[copies[edge] > 1]
    is_sound = ~np.isin([starts[one], ends[one]], collapsed).any(axis=0)
    return one[is_sound], other[is_sound]


def _thickened(points: Floats, faces: Ints, rim: Ints, thickness: float) -> tuple[Floats, Ints]:
    """Give each piece that has a rim a back, and a wall along that rim."""
    pieces = _groups(len(points), faces[:, :2].ravel(), faces[:, 1:].ravel())
    in_sheet = np.isin(pieces, pieces[rim[:, 0]])
    front = faces[in_sheet[faces[:, 0]]]

    a, b, c = points[front].transpose(1, 0, 2)
    normals = np.zeros_like(points)
    face_normals = np.cross(b - a, c - a)
    np.add.at(normals, front, face_normals[:, None])
    lift = unit(normals) * thickness / 2
    all_points = np.r_[points + lift, (points - lift)[in_sheet]]

    behind = len(points) + np.cumsum(in_sheet) - 1  # This numbers each point's twin on the back.
    back = behind[front[:, ::-1]]
    start, end = rim.T
    upper = end, start, behind[start]
    lower = end, behind[start], behind[end]
    walls = np.column_stack([*upper, *lower])
    return all_points, np.r_[faces, back, walls.reshape(-1, 3)]


def _nudge_apart(points: Floats, size: float) -> None:
    """STL does not number its vertices, so a reader would join those that coincide."""
    places = _places(points, size)
    crowded = np.bincount(places)[places] > 1
    nudges = np.random.default_rng(0).uniform(-1, 1, (crowded.sum(), 3))
    points[crowded] += NUDGE * size * nudges
