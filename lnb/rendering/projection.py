"""Where the points of a mesh fall in a picture."""

import numpy as np

from lnb.geometry.camera import Staging
from lnb.geometry.mesh import Floats, Mesh

USUAL_PIXELS = 800
OVERSAMPLING = 2  # A picture is drawn this many times as fine, and then averaged, to smooth edges.

Extent = tuple[float, float, float, float]  # Left, right, bottom and top, in the mesh's units.


class Projection:
    """A frame that holds the `around` points, or else the staging's own.

    The rays are parallel, unless the staging has a perspective.
    """

    def __init__(
        self, mesh: Mesh, axes: Floats, around: Floats, pixels: int, staging: Staging | None = None
    ) -> None:
        self.axes = axes
        self.middle = np.zeros(3)
        self.distance = np.inf

        seen = np.einsum("ij,nj->in", axes, around)
        low = seen.min(axis=1)
        high = seen.max(axis=1)
        margin_share = 0.1 if mesh.labels else 0.03
        margin = margin_share * (high - low)[:2].max() or 1.0

        if staging:
            bounds = np.array([around.min(axis=0), around.max(axis=0)])
            middle, sides = staging.window(bounds)
            reach = sides.max() / 2
            if reach:
                self.middle = axes @ middle
                margin = 0
                low = self.middle - reach
                high = self.middle + reach
                if staging.opening:
                    self.distance = reach / np.tan(np.radians(staging.opening / 2))

        self.low = low - margin
        size = (high - low)[:2] + 2 * margin
        self.scale = pixels / size.max()
        averaged_size = np.ceil(size * self.scale / OVERSAMPLING).astype(int)
        columns, rows = averaged_size * OVERSAMPLING
        self.shape = int(rows), int(columns)

    @property
    def averaged_shape(self) -> tuple[int, int]:
        """The rows and columns of the finished picture."""
        rows, columns = self.shape
        return rows // OVERSAMPLING, columns // OVERSAMPLING

    @property
    def extent(self) -> Extent:
        left, bottom = self.low[:2]
        height, width = np.divide(self.shape, self.scale)
        return left, left + width, bottom, bottom + height

    def to_pixels(self, points: Floats) -> Floats:
        """Each point's column, row and nearness to the viewer."""
        seen = points @ self.axes.T
        if self.distance < np.inf:
            seen -= self.middle
            # What is behind the camera is thrown far out to its side, and so out of view.
            enlargement = 1 / np.maximum(1 - seen[:, 2:] / self.distance, 1e-3)
            on_screen = np.column_stack([seen[:, :2], 0 * enlargement + self.distance])
            seen = self.middle + on_screen * enlargement
        return np.ascontiguousarray((seen - self.low) * self.scale, float)
