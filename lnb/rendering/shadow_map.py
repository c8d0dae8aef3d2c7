"""The shadows in a picture: on the plant itself, and on the ground under it."""

import numpy as np
from PIL import Image, ImageFilter

from lnb.geometry.mesh import Floats, Mesh
from lnb.rendering.projection import OVERSAMPLING, USUAL_PIXELS, Projection
from lnb.rendering.scanning import Nearest

MAP_PIXELS = 700  # This is for a picture of the usual size.
# Each point is looked up at these offsets in the map, which softens a shadow's edge.
OFFSETS = np.array([(0, 0), (2, 1), (-1, 2), (-2, -1), (1, -2)])
# What casts a shadow must be this many pixels nearer the sun, or a face would shade itself.
CLEARANCE = 8


class ShadowMap:
    """The mesh as the sun sees it."""

    def __init__(self, mesh: Mesh, sun: Floats, frame: Mesh, fineness: float) -> None:
        self._fineness = fineness
        self._ground = float(frame.bounds[0, 1])
        self._from_sun = Projection(mesh, sun, frame.vertices, round(MAP_PIXELS * fineness))
        points = self._from_sun.to_pixels(mesh.vertices)
        self._depth = Nearest(points, mesh.faces, self._from_sun.shape).depth

    def on(self, points: Floats) -> Floats:
        """How deep in shadow each point is, from 0 to 1."""
        x, y, z = self._from_sun.to_pixels(points).T
        rows, columns = self._depth.shape
        hidden = np.zeros(len(points))
        for dx, dy in OFFSETS:
            row = np.clip(y + dy, 0, rows - 1).astype(int)
            column = np.clip(x + dx, 0, columns - 1).astype(int)
            hidden += self._depth[row, column] > z + CLEARANCE * self._fineness
        return hidden / len(OFFSETS)

    def on_ground(self, view: Projection) -> Floats:
        """How deep in shadow the ground is, at each pixel of the picture.

        The shadow is blurred, so a large picture can enlarge a coarse one.
        """
        rows, columns = view.averaged_shape
        coarseness = max(1, max(rows, columns) / USUAL_PIXELS)
        coarse_rows = round(rows / coarseness) or 1
        coarse_columns = round(columns / coarseness) or 1
        shape = coarse_rows, coarse_columns

        points = self._ground_points(view, shape, coarseness)
        coarse = Image.fromarray(self._darkness(points).reshape(shape))
        fine = coarse.resize((columns, rows), Image.Resampling.BILINEAR)
        return np.asarray(fine, np.float32) / np.float32(255)

    def _ground_points(self, view: Projection, shape: tuple[int, int], coarseness: float) -> Floats:
        """Where the ray through each pixel meets the ground."""
        right, up, back = view.axes
        pixel = coarseness * OVERSAMPLING / view.scale
        y, x = np.indices(shape, "f4").reshape(2, -1) * pixel
        left, bottom, _ = view.low
        points: Floats = np.outer(x + left, right) + np.outer(y + bottom, up)
        distances = (self._ground - points[:, 1]) / back[1]
        points += np.outer(distances, back)
        return points

    def _darkness(self, points: Floats) -> Floats:
        """The plant's blurred outline at these points, from 0 to 255."""
        outline = Image.fromarray(np.uint8(255) * np.isfinite(self._depth))
        blur = ImageFilter.GaussianBlur(MAP_PIXELS * self._fineness / 130)
        # The border is clear, and stands for all the ground beyond the sun's picture.
        blurred = np.pad(np.asarray(outline.filter(blur)), 1)
        rows, columns = blurred.shape

        # Adding 1 steps over the border, and adding a half rounds.
        x, y, _ = (self._from_sun.to_pixels(points).T + 1.5).astype(int)
        darkness: Floats = blurred[y.clip(0, rows - 1), x.clip(0, columns - 1)]
        return darkness
