"""cpfg's surfaces, discs and rings, as shapes for the drawing."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lnb.geometry import solids
from lnb.geometry.mesh import Floats, Mesh, sheets
from lnb.lsystem.cpfg.shapes import Surface
from lnb.lsystem.cpfg.staging import Lighting
from lnb.lsystem.turtle.orders import INDEX
from lnb.lsystem.turtle.view import Organs, Shape

RAMP = 64
RING_POINTS = 25


class Ramps(NamedTuple):
    """With a colour map, cpfg shades a surface by moving down a ramp of 64 colours."""

    palette: Floats
    light: Floats
    ambient: float
    diffuse: float

    def colors(self, indices: Floats, normals: Floats) -> Floats:
        lit = self.ambient + self.diffuse * np.abs(normals @ self.light)
        shaded = indices - indices % RAMP * (1 - np.clip(lit, 0, 1))
        entries = np.clip(shaded, 0, 1e9).astype(int) % len(self.palette)
        return np.asarray(self.palette[entries])


def surfaces(surface: Surface, shading: Ramps | Lighting | None, organs: Organs) -> Mesh:
    """They have the turtle's colour. Only a shaded colour map heeds a patch's own."""
    size = organs.parameter(0, 1.0)
    has_three_sizes = ~np.isnan(organs.parameter(2, np.nan))
    sizes = [np.where(has_three_sizes, organs.parameter(k, 1.0), size) for k in range(3)]
    scales = np.column_stack(sizes)
    shape = surface.mesh(organs.triangles)
    mesh = solids.copies(shape, organs.frames, scales * organs.scales[:, None])
    if shading is None:
        return mesh

    vertices_per_patch = len(shape.vertices) // len(surface.colors)
    own = np.repeat(surface.colors, vertices_per_patch)
    has_own = (own > 0) & isinstance(shading, Ramps)
    indices = np.where(has_own, own, organs.rows[:, INDEX, None])
    return replace(mesh, colors=shading.colors(indices.ravel(), mesh.normals))


def in_xy_plane(shape: Shape, organs: Organs) -> Mesh:
    """The shape, drawn as if the turtle had never turned."""
    size = organs.frames.lefts.shape
    frames = organs.frames._replace(
        headings=np.broadcast_to([0, 1, 0], size), lefts=np.broadcast_to([-1, 0, 0], size)
    )
    return shape(organs._replace(frames=frames))


def rings(organs: Organs) -> Mesh:
    """The rim of a disc, as wide as a line."""
    frames = organs.frames
    widths = organs.widths[:, None]
    diameters = organs.parameter(0, organs.widths / organs.scales) * organs.scales
    radii = diameters[:, None] / 2
    angle = np.linspace(0, 2 * np.pi, RING_POINTS)[:, None]
    ahead = np.cos(angle) * frames.headings[:, None]
    aside = np.sin(angle) * frames.lefts[:, None]
    outward = ahead + aside
    reaches = np.maximum(radii + widths * [-0.5, 0.5], 0)[..., None, None]
    points = frames.positions[:, None, None] + reaches * outward[:, None]
    return sheets(points, frames.colors[:, None, None], frames.owners)
