"""A run as a shoot in 3D.

The rows and angles of the leaves are the model's. The cylinder is drawn tapering to a tip, and the
blades open with distance from it, to make the run legible as a plant.
"""

from functools import cache, partial

import numpy as np

from lnb.geometry.blades import blades
from lnb.geometry.mesh import Floats, Ints, Mesh, cross, merge, sheets, unit
from lnb.geometry.solids import turned
from lnb.models.appearance import FROM_ABOVE, STILL_TRIANGLES, Appearance
from lnb.models.phyllotaxis.simulation import State

MOST_BLADES = 1500
STEM_RINGS = 80
STEM_SIDES = 40

LOW_INHIBITOR = np.array([0.86, 0.88, 0.50])
HIGH_INHIBITOR = np.array([0.27, 0.50, 0.26])
YOUNG = np.array([0.66, 0.82, 0.30])
MATURE = np.array([0.20, 0.52, 0.24])
INSERTED = np.array([0.80, 0.52, 0.20])
UP = np.array([0.0, 1.0, 0.0])


def first_row_shown(rows: int, width: int) -> int:
    """A very tall cylinder is shown by its top alone, so that its leaves can be seen."""
    return max(0, rows - max(6 * width, 128))


def appearance(state: State) -> Appearance:
    """Each blade is owned by its leaf's place in the order of birth."""
    return Appearance(
        draw=partial(_shoot, state),
        unit="cells",
        seen_from=FROM_ABOVE,
        describe=lambda owner: "The stem" if owner < 0 else f"Leaf {owner + 1}",
        true_shape=cache(partial(_shoot, state, STILL_TRIANGLES)),
        names=lambda owners: ["stem" if owner < 0 else "leaf" for owner in owners],
    )


def _shoot(state: State, triangles: int) -> Mesh:
    first = first_row_shown(*state.field.shape)
    rows, columns = state.leaf_cells
    shown = np.flatnonzero(rows >= first)[-MOST_BLADES:]
    cells = rows[shown], columns[shown]
    leaves = _leaves(state, cells, first, owners=shown, triangles=triangles // 2)
    return merge([_stem(state.field[first:]), leaves])


def spirals(state: State, shoot: Mesh, path: Floats, color: Floats) -> Mesh:
    """One family of parastichies, as wires round the shoot, from leaf to leaf."""
    rows, width = state.field.shape
    first = first_row_shown(rows, width)
    column, height = _along_contacts(path, first)
    outward = _outward(column / width)

    if rows >= width:  # The wires run clear of the stem, so that the leaves' bases hide none.
        radius = 1.45 * _radius(height, rows - first, width)
        level = height + 0.06 * width
    else:  # The leaves of a short shoot close over it, so the wires join their tips.
        leaf_rows, tips = _tips(state, shoot)
        from_axis = np.hypot(tips[:, 0], tips[:, 2])
        radius = 1.03 * np.interp(height, leaf_rows, from_axis)
        level = np.interp(height, leaf_rows, tips[:, 1])

    wires = radius[..., None] * outward + level[..., None] * UP
    return _tubes(wires, outward, 0.06 * np.sqrt(width), color)


def _along_contacts(path: Floats, first_row: int) -> tuple[Floats, Floats]:
    """The columns and heights of a few points along each contact that is shown."""
    # Each contact is listed twice, as a start, an end and a gap, counted from 1.
    origin = [1, 1 + first_row]
    starts = path[::6] - origin
    ends = path[1::6] - origin
    is_shown = np.minimum(starts, ends)[:, 1] >= 0
    starts = starts[is_shown]
    ends = ends[is_shown]

    count = 7 if len(starts) < 100 else 3
    shares = np.linspace(0, 1, count)[:, None]
    points = starts[:, None] + shares * (ends - starts)[:, None]
    return points[..., 0], points[..., 1]


def _tips(state: State, shoot: Mesh) -> tuple[Ints, Floats]:
    """The row of each leaf that is drawn, and the place of its tip, from the lowest up."""
    # A blade's tip is the last corner of its last face.
    owners, from_the_end = np.unique(shoot.owners[::-1], return_index=True)
    is_leaf = owners >= 0
    last_faces = shoot.faces[::-1][from_the_end[is_leaf]]
    tips = shoot.vertices[last_faces[:, 2]]

    rows, _ = state.leaf_cells
    rows = rows[owners[is_leaf]]
    order = np.argsort(rows)
    return rows[order], tips[order]


def _tubes(wires: Floats, outward: Floats, radius: float, color: Floats) -> Mesh:
    """A tube of four sides round each wire."""
    across = cross(outward, unit(np.gradient(wires, axis=1)))
    angles = np.linspace(0, 2 * np.pi, 5)[:, None]
    sideways = np.cos(angles) * across[:, :, None]
    normals = sideways + np.sin(angles) * outward[:, :, None]
    points = wires[:, :, None] + radius * normals
    return sheets(points, color, owners=-1, normals=normals)


def _outward(turns: Floats) -> Floats:
    """Seen from outside, columns run left to right, as on the unrolled field."""
    angles = 2 * np.pi * turns
    return np.stack([np.sin(angles), 0 * angles, np.cos(angles)], axis=-1)


def _radius(height: Floats, rows: int, width: int) -> Floats:
    taper: Floats = 1 - 0.72 * np.exp((height - rows) / (0.45 * width))
    return width / (2 * np.pi) * taper


def _stem(field: Floats) -> Mesh:
    rows, width = field.shape
    rings = np.linspace(0, rows - 1, min(rows, STEM_RINGS))
    turns = np.linspace(0, 1, STEM_SIDES + 1)

    # Each vertex is coloured by the inhibitor in the nearest cell, on a logarithmic scale.
    nearest_rows = np.rint(rings).astype(int)
    nearest_columns = np.rint(turns * width).astype(int) % width
    cells = field[nearest_rows][:, nearest_columns]
    strength = np.log(np.maximum(cells, 1e-12))
    strength = (strength - strength.min()) / max(np.ptp(strength), 1e-9)

    # A dome closes the top.
    latitudes = np.linspace(0, np.pi / 2, 9)[1:]
    narrowing = np.cos(latitudes)
    radii = _radius(rings, rows, width)
    dome_heights = rings[-1] + 1.25 * radii[-1] * np.sin(latitudes)
    heights = np.r_[rings, dome_heights]
    radii = np.r_[radii, radii[-1] * narrowing]
    strength = np.r_[strength, strength[-1] * narrowing[:, None]]

    colors = LOW_INHIBITOR + strength[..., None] * (HIGH_INHIBITOR - LOW_INHIBITOR)
    return turned(np.column_stack([radii, heights]), STEM_SIDES, colors)


def _leaves(
    state: State, cells: tuple[Ints, Ints], first_row: int, owners: Ints, triangles: int
) -> Mesh:
    if not len(owners):
        return merge([])
    rows, width = state.field.shape
    rows -= first_row
    leaf_rows, leaf_columns = cells
    height = (leaf_rows - first_row).astype(float)
    outward = _outward(leaf_columns / width)
    radius = 0.94 * _radius(height, rows, width)
    bases = radius[:, None] * outward + height[:, None] * UP

    # Further from the tip, a leaf is larger and darker, and leans further out.
    maturity = 1 - np.exp(-(rows - height) / (0.9 * width))
    spacing = np.sqrt(rows * width / len(owners))
    size = np.clip(3.4 * spacing, 0.8 * width, 1.3 * width) * (0.3 + 0.8 * maturity)
    lean = np.radians(20 + 44 * maturity)[:, None]
    green = YOUNG + maturity[:, None] * (MATURE - YOUNG)
    is_inserted = state.inserted[cells] > 0
    return blades(
        bases,
        np.sin(lean) * outward + np.cos(lean) * UP,
        np.sin(lean) * UP - np.cos(lean) * outward,
        lengths=size,
        widths=np.minimum(0.5 * size, 1.8 * spacing),
        bends=1.9 * maturity - 0.85,
        colors=np.where(is_inserted[:, None], INSERTED, green),
        owners=owners,
        triangles=triangles // len(owners),
    )
