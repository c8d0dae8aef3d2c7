"""A run as a flower head, with the inhibitor painted on its bare centre.

The places are the model's. The dome, the florets' shapes and the petals are only drawing.
"""

from functools import cache, partial
from typing import TYPE_CHECKING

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

RIM, BULGE = 3.6, 0.22  # The head's radius in rings, and its height in its own radii.
UP = np.array([0.0, 1.0, 0.0])
BY_AGE, FIELD = rgb("9CC455 C9A437 8A5A22 4A2E14"), rgb("C2C48A 8FB88E 3A95A5 1C4C8C")
(PETAL,), ONE_EACH = rgb("F5BE1E"), rgb("E8420E 8E5CE4")
IN_TURN = rgb("E69F00 0072B2 F0E442 009E73 CC79A7")


def places(run: "Run", count: int) -> tuple[Floats, Floats]:
    """The angle and the radius of each leaf, when there are this many."""
    now = run.times[count - 1]
    ages = np.minimum(now - run.times[:count], 600)  # Any older, and the radius would overflow.
    return run.angles[:count], ring_at(run.apex, now) * np.exp(ages)


def appearance(run: "Run", count: int, coloring: str) -> Appearance:
    return Appearance(
        partial(_head, run, count, coloring),
        "cells",
        (0, 68),
        lambda owner: "The apex" if owner < 0 else f"Leaf {owner + 1}",
        true_shape=cache(partial(_head, run, count, "natural", STILL_TRIANGLES)),
        names=lambda owners: ["apex" if owner < 0 else "leaf" for owner in owners],
    )


def _on_dome(angles: Floats, radii: Floats, rim: float) -> tuple[Floats, Floats]:
    """Points, and the normals there."""
    outward = np.stack([np.sin(angles), 0 * angles, np.cos(angles)], axis=-1)
    share = radii[..., None] / rim
    points = rim * (share * outward + BULGE * (1 - share**2) * UP)
    return points, unit(UP + 2 * BULGE * share * outward)


def _head(run: "Run", count: int, coloring: str, triangles: int) -> Mesh:
    angles, radii = places(run, count)
    ring, rim = radii[-1], RIM * radii[-1]
    # How far apart the leaves stand, as a share of their distance from the centre.
    apart = np.minimum(*(np.hypot(*side.steps[:count].T) for side in run.links)).clip(0.02, 0.9)
    apart[0] = 0.9
    florets = np.flatnonzero(radii <= rim)
    points, normals = _on_dome(angles[florets], radii[florets], rim)
    colors = along(BY_AGE, (radii[florets] - ring) / (0.8 * rim - ring))
    _color_spirals(colors, run, florets, coloring)
    sides = int(np.clip(triangles / 16 / len(florets), 3, 9))
    bud = turned([(0.5, -0.2), (0.52, 0.1), (0.4, 0.36), (0.2, 0.5), (0, 0.54)], sides)
    frames = Frames(points, normals, unit(cross(normals, [1.0, 0, 0])), colors, florets)
    parts = [_dome(run, angles, radii), copies(bud, frames, (apart * radii)[florets])]

    # Each of the leaves that have just left the head is drawn as a petal.
    rays = np.flatnonzero((radii > rim) & (radii < rim * np.exp(1.1 * apart)))
    if len(rays):
        base, normals = _on_dome(angles[rays], np.full(len(rays), 0.96 * rim), rim)
        lengths = rim * (0.45 + 0.1 * np.log(radii[rays] / rim) / apart[rays])
        headings = unit(unit(base * [1, 0, 1]) + UP * 0.3 * (rim / radii[rays, None]) ** 6)
        shapes = {"lengths": lengths, "widths": 0.4 * lengths, "bends": np.full(len(rays), 0.4)}
        tint = np.tile(PETAL, (len(rays), 1))
        up = unit(cross(headings, cross(UP, headings)))
        parts.append(blades(base, headings, up, **shapes, colors=tint, owners=rays, triangles=80))
    return merge(parts)


def _dome(run: "Run", angles: Floats, radii: Floats) -> Mesh:
    """Pale where the inhibitor is below the threshold. Under the florets it is coarse and dark."""
    ring, near = radii[-1], radii < 100 * radii[-1]
    grid = np.meshgrid(np.linspace(0, 2 * np.pi, 161), ring * np.r_[np.linspace(0, 1.2, 25), RIM])
    leaves = [radii * np.cos(angles), radii * np.sin(angles), radii]
    x, y = (grid[1] * wave(grid[0]) for wave in (np.cos, np.sin))
    levels = field(run.apex, np.column_stack(leaves)[near], x.ravel(), y.ravel())
    colors = along(FIELD, levels / 3).reshape(*x.shape, 3)
    colors[-2:] = BY_AGE[-1]
    points, normals = _on_dome(grid[0], grid[1], RIM * ring)
    return sheets(points[None, ::-1], colors[::-1], -1, normals[None, ::-1])


def _color_spirals(colors: Floats, run: "Run", florets: Ints, coloring: str) -> None:
    first, young = florets[0], florets[len(florets) * 7 // 8 :]
    for name, side, own in zip(("clockwise", "anticlockwise"), run.links, ONE_EACH, strict=True):
        leaf = young[np.cos(run.angles[young]).argmax()]  # At the front, so as not to flicker.
        while coloring == "one each way" and leaf > first:
            colors[leaf - first], leaf = own, side.older[leaf]
        if coloring == name:
            colors[:] = IN_TURN[_spiral_numbers(run, side, florets) % len(IN_TURN)]


def _spiral_numbers(run: "Run", side: Links, florets: Ints) -> Ints:
    """For each floret, which of the spirals it is on, counting round the rim."""
    first, outermost = florets[0], florets.copy()
    for at, older in enumerate(side.older[florets]):
        if older >= first:
            outermost[at] = outermost[older - first]
    starts, spirals = np.unique(outermost, return_inverse=True)
    turn, wait = side.steps[florets].mean(axis=0)
    on_the_rim = run.angles[starts] - turn / max(wait, 1e-9) * (
        run.times[starts] - run.times[first]
    )
    numbers = (on_the_rim % (2 * np.pi)).argsort().argsort()
    if len(numbers) % len(IN_TURN) == 1:  # The last lies beside the first, and must differ from it.
        numbers[numbers.argmax()] += 2
    return np.asarray(numbers[spirals])
