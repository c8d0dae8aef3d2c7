"""A run as a flower head, with the inhibitor painted on its bare centre.

The places are the model's. The dome, the florets' shapes and the petals are only drawing.
"""

from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from lnb.building import Appearance, Mesh
from lnb.geometry.blades import blades
from lnb.geometry.colors import along, rgb
from lnb.geometry.mesh import Floats, Ints, cross, merge, sheets, unit
from lnb.geometry.solids import Frames, copies, turned
from lnb.models.appearance import STILL_TRIANGLES
from lnb.models.meristem.apex import field, ring_at
from lnb.models.meristem.spirals import Links

if TYPE_CHECKING:
    from lnb.models.meristem.model import Run

RIM = 3.6  # The head's radius, over the ring's.
BULGE = 0.22  # The head's height, over its radius.
UP = np.array([0.0, 1.0, 0.0])

BY_AGE = rgb("9CC455 C9A437 8A5A22 4A2E14")
FIELD = rgb("C2C48A 8FB88E 3A95A5 1C4C8C")
(PETAL,) = rgb("F5BE1E")
ONE_EACH = rgb("E8420E 8E5CE4")
IN_TURN = rgb("E69F00 0072B2 F0E442 009E73 CC79A7")


def places(run: "Run", count: int) -> tuple[Floats, Floats]:
    """The angle and the radius of each leaf, when there are this many."""
    now = run.times[count - 1]
    ages = np.minimum(now - run.times[:count], 600)  # Any older, and the radius would overflow.
    return run.angles[:count], ring_at(run.apex, now) * np.exp(ages)


def appearance(run: "Run", count: int, coloring: str) -> Appearance:
    return Appearance(
        draw=partial(_head, run, count, coloring),
        unit="cells",
        seen_from=(0, 68),
        describe=lambda owner: "The apex" if owner < 0 else f"Leaf {owner + 1}",
        true_shape=cache(partial(_head, run, count, "natural", STILL_TRIANGLES)),
        names=lambda owners: ["apex" if owner < 0 else "leaf" for owner in owners],
    )


def _on_dome(angles: Floats, radii: Floats, rim: float) -> tuple[Floats, Floats]:
    """The points of the dome above these places, and its normals there."""
    outward = np.stack([np.sin(angles), 0 * angles, np.cos(angles)], axis=-1)
    share = radii[..., None] / rim
    points = rim * (share * outward + BULGE * (1 - share**2) * UP)
    return points, unit(UP + 2 * BULGE * share * outward)


class _Leaves(NamedTuple):
    """Where the leaves stand, in order of birth."""

    angles: Floats
    radii: Floats
    apart: Floats  # the distance to the nearest older leaf, over the leaf's own radius

    @property
    def ring(self) -> float:
        """The youngest leaf is still on the ring."""
        return cast(float, self.radii[-1])

    @property
    def rim(self) -> float:
        return RIM * self.ring


def _head(run: "Run", count: int, coloring: str, triangles: int) -> Mesh:
    angles, radii = places(run, count)
    clockwise, anticlockwise = (side.lengths(slice(count)) for side in run.links)
    apart = np.minimum(clockwise, anticlockwise).clip(0.02, 0.9)
    apart[0] = 0.9  # The first leaf has no older one.
    leaves = _Leaves(angles, radii, apart)
    parts = [_dome(run, leaves), _florets(run, leaves, coloring, triangles)]

    # Each of the leaves that have just left the head is drawn as a petal.
    reach = leaves.rim * np.exp(1.1 * apart)
    rays = np.flatnonzero((radii > leaves.rim) & (radii < reach))
    if len(rays):
        parts.append(_petals(leaves, rays))
    return merge(parts)


def _florets(run: "Run", leaves: _Leaves, coloring: str, triangles: int) -> Mesh:
    florets = np.flatnonzero(leaves.radii <= leaves.rim)
    radii = leaves.radii[florets]
    points, normals = _on_dome(leaves.angles[florets], radii, leaves.rim)
    lefts = unit(cross(normals, [1.0, 0, 0]))

    maturity = (radii - leaves.ring) / (0.8 * leaves.rim - leaves.ring)
    colors = along(BY_AGE, maturity)
    _color_spirals(colors, run, florets, coloring)

    sides = int(np.clip(triangles / 16 / len(florets), 3, 9))
    bud = turned([(0.5, -0.2), (0.52, 0.1), (0.4, 0.36), (0.2, 0.5), (0, 0.54)], sides)
    frames = Frames(points, normals, lefts, colors, owners=florets)
    return copies(bud, frames, leaves.apart[florets] * radii)


def _petals(leaves: _Leaves, rays: Ints) -> Mesh:
    """The further a leaf has gone past the rim, the longer and the flatter its petal is."""
    rim = leaves.rim
    radii = leaves.radii[rays]
    inside_the_rim = np.full(len(rays), 0.96 * rim)
    bases, _ = _on_dome(leaves.angles[rays], inside_the_rim, rim)
    lengths = rim * (0.45 + 0.1 * np.log(radii / rim) / leaves.apart[rays])

    outward = unit(bases * [1, 0, 1])
    lift = UP * 0.3 * (rim / radii[:, None]) ** 6
    headings = unit(outward + lift)
    ups = unit(cross(headings, cross(UP, headings)))
    return blades(
        bases,
        headings,
        ups,
        lengths=lengths,
        widths=0.4 * lengths,
        bends=np.full(len(rays), 0.4),
        colors=np.tile(PETAL, (len(rays), 1)),
        owners=rays,
        triangles=80,
    )


def _dome(run: "Run", leaves: _Leaves) -> Mesh:
    """Pale where the inhibitor is below the threshold. Under the florets it is coarse and dark."""
    spokes = np.linspace(0, 2 * np.pi, 161)
    circles = leaves.ring * np.r_[np.linspace(0, 1.2, 25), RIM]
    angles, radii = np.meshgrid(spokes, circles)
    x, y = _on_plane(angles, radii)

    leaf_x, leaf_y = _on_plane(leaves.angles, leaves.radii)
    sources = np.column_stack([leaf_x, leaf_y, leaves.radii])
    is_near = leaves.radii < 100 * leaves.ring
    levels = field(run.apex, sources[is_near], x.ravel(), y.ravel())
    colors = along(FIELD, levels / 3).reshape(*x.shape, 3)
    colors[-2:] = BY_AGE[-1]

    points, normals = _on_dome(angles, radii, leaves.rim)
    return sheets(points[None, ::-1], colors[::-1], owners=-1, normals=normals[None, ::-1])


def _on_plane(angles: Floats, radii: Floats) -> tuple[Floats, Floats]:
    return radii * np.cos(angles), radii * np.sin(angles)


def _color_spirals(colors: Floats, run: "Run", florets: Ints, coloring: str) -> None:
    sides = {"clockwise": run.links[0], "anticlockwise": run.links[1]}
    if coloring in sides:
        numbers = _spiral_numbers(run, sides[coloring], florets)
        colors[:] = IN_TURN[numbers % len(IN_TURN)]
    elif coloring == "one each way":
        # Both spirals start from a young floret at the front, so that they do not flicker.
        first = florets[0]
        young = florets[len(florets) * 7 // 8 :]
        at_the_front = young[np.cos(run.angles[young]).argmax()]
        for side, color in zip(run.links, ONE_EACH, strict=True):
            leaf = at_the_front
            while leaf > first:
                colors[leaf - first] = color
                leaf = side.older[leaf]


def _spiral_numbers(run: "Run", side: Links, florets: Ints) -> Ints:
    """For each floret, which of the spirals it is on, counting round the rim."""
    # A spiral is known by its outermost floret.
    first = florets[0]
    outermost = florets.copy()
    for at, older in enumerate(side.older[florets]):
        if older >= first:
            outermost[at] = outermost[older - first]
    starts, spirals = np.unique(outermost, return_inverse=True)

    # Carry each spiral on to the rim at their mean slope, and rank them by their angles there.
    turn, wait = side.steps[florets].mean(axis=0)
    slope = turn / max(wait, 1e-9)
    to_the_rim = run.times[starts] - run.times[first]
    on_the_rim = (run.angles[starts] - slope * to_the_rim) % (2 * np.pi)
    numbers = on_the_rim.argsort().argsort()
    if len(numbers) % len(IN_TURN) == 1:  # The last lies beside the first, and must differ from it.
        numbers[numbers.argmax()] += 2
    return np.asarray(numbers[spirals])
