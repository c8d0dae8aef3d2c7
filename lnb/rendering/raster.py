"""A shaded picture of a mesh, with shadows, made without a browser or a graphics card."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from lnb.geometry.camera import Staging, camera_axes
from lnb.geometry.mesh import Floats, Ints, Mesh, unit
from lnb.rendering.lettering import lettered
from lnb.support.jit import compiled

USUAL_PIXELS = 800
OVERSAMPLING = 2
SHADOW_MAP = 700  # Pixels, for a picture of the usual size.
FINEST_SHADOWS = 3  # Times that, for a larger one.
FACES_PER_CALL = 200_000
# These bound the memory used: the rows that are scanned at a time, and those that are shaded.
STRIP = 1024
BAND = 64

Extent = tuple[float, float, float, float]  # Left, right, bottom and top, in the mesh's units.


class Rendering(NamedTuple):
    rgba: Floats  # The top row is first.
    extent: Extent


@compiled
def _scan(
    points: Floats, faces: Ints, first: int, pen: int, depth: Floats, face: Ints, share: Floats
) -> None:
    """Keep, for each pixel, the nearest face and two of its barycentric weights.

    A line is a row of square dots, each `pen` pixels wide.
    """
    rows, columns = depth.shape
    for index in range(len(faces)):
        ax, ay, az = points[faces[index, 0]]
        bx, by, bz = points[faces[index, 1]]
        cx, cy, cz = points[faces[index, 2]]
        area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        if faces[index, 1] == faces[index, 2]:
            steps = int(max(abs(bx - ax), abs(by - ay))) + 1
            for step in range(pen * pen * (steps + 1)):
                b = step // (pen * pen) / steps
                x = int(ax + b * (bx - ax)) + step % pen - pen // 2
                y = int(ay + b * (by - ay)) + step // pen % pen - pen // 2
                if 0 <= x < columns and 0 <= y < rows and az + b * (bz - az) > depth[y, x]:
                    depth[y, x], face[y, x] = az + b * (bz - az), first + index
                    share[y, x, 0], share[y, x, 1] = b, 0
        if not abs(area) > 1e-12:
            continue
        for y in range(max(0, int(min(ay, by, cy))), min(rows, int(max(ay, by, cy)) + 1)):
            for x in range(max(0, int(min(ax, bx, cx))), min(columns, int(max(ax, bx, cx)) + 1)):
                b = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area
                c = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area
                z = az + b * (bz - az) + c * (cz - az)
                if b >= -1e-9 and c >= -1e-9 and b + c <= 1 + 1e-9 and z > depth[y, x]:
                    depth[y, x], face[y, x] = z, first + index
                    share[y, x, 0], share[y, x, 1] = b, c


class _Nearest:
    """For each pixel, the nearest of these faces, its depth, and the weights of its corners."""

    def __init__(self, points: Floats, faces: Ints, shape: tuple[int, int], pen: int = 3) -> None:
        self.faces = faces
        self.depth = np.full(shape, -np.inf, "f4")
        self.face = np.full(shape, -1, np.int32)
        self.share = np.zeros((*shape, 2), "f4")
        for first in range(0, len(faces), FACES_PER_CALL):
            some = faces[first : first + FACES_PER_CALL]
            _scan(points, some, first, pen, self.depth, self.face, self.share)


class _Projection:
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
        low, high = seen.min(axis=1), seen.max(axis=1)
        margin = (0.1 if mesh.labels else 0.03) * (high - low)[:2].max() or 1.0
        if staging:
            middle, sides = staging.window(np.array([around.min(0), around.max(0)]))
            if reach := sides.max() / 2:
                self.middle = axes @ middle
                margin = 0
                low, high = self.middle - reach, self.middle + reach
                if staging.opening:
                    self.distance = reach / np.tan(np.radians(staging.opening / 2))
        self.low = low - margin
        size = (high - low)[:2] + 2 * margin
        self.scale = pixels / size.max()
        columns, rows = np.ceil(size * self.scale / OVERSAMPLING).astype(int) * OVERSAMPLING
        self.shape = int(rows), int(columns)

    @property
    def extent(self) -> Extent:
        left, bottom = self.low[:2]
        height, width = np.divide(self.shape, self.scale)
        return left, left + width, bottom, bottom + height

    def to_pixels(self, points: Floats) -> Floats:
        seen = points @ self.axes.T
        if self.distance < np.inf:
            seen -= self.middle
            # What is behind the camera is thrown far out to its side, and so out of view.
            nearness = 1 / np.maximum(1 - seen[:, 2:] / self.distance, 1e-3)
            seen = (
                self.middle
                + np.column_stack([seen[:, :2], 0 * nearness + self.distance]) * nearness
            )
        return np.ascontiguousarray((seen - self.low) * self.scale, float)


class _Shadows:
    """The mesh as the sun sees it."""

    def __init__(self, mesh: Mesh, sun: Floats, frame: Mesh, fineness: float) -> None:
        self._fineness = fineness
        self._ground = float(frame.bounds[0, 1])
        self._from_sun = _Projection(mesh, sun, frame.vertices, round(SHADOW_MAP * fineness))
        points = self._from_sun.to_pixels(mesh.vertices)
        self._depth = _Nearest(points, mesh.faces, self._from_sun.shape).depth

    def on(self, points: Floats) -> Floats:
        """How deep in shadow each point is, from 0 to 1."""
        x, y, z = self._from_sun.to_pixels(points).T
        rows, columns = self._depth.shape
        taps = np.array([(0, 0), (2, 1), (-1, 2), (-2, -1), (1, -2)])
        hidden = np.zeros(len(points))
        for dx, dy in taps:
            row = np.clip(y + dy, 0, rows - 1).astype(int)
            column = np.clip(x + dx, 0, columns - 1).astype(int)
            hidden += self._depth[row, column] > z + 8 * self._fineness
        return hidden / len(taps)

    def on_ground(self, view: _Projection) -> Floats:
        """For each pixel of the picture. It is blurred, so a coarse one is enlarged."""
        rows, columns = (size // OVERSAMPLING for size in view.shape)
        coarseness = max(1, max(rows, columns) / USUAL_PIXELS)
        shape = round(rows / coarseness) or 1, round(columns / coarseness) or 1
        y, x = np.indices(shape, "f4").reshape(2, -1) * (coarseness * OVERSAMPLING / view.scale)
        points = np.outer(x + view.low[0], view.axes[0]) + np.outer(y + view.low[1], view.axes[1])
        points += np.outer((self._ground - points[:, 1]) / view.axes[2, 1], view.axes[2])

        outline = Image.fromarray(np.uint8(255) * np.isfinite(self._depth))
        blur = ImageFilter.GaussianBlur(SHADOW_MAP * self._fineness / 130)
        # The border is clear, and stands for all the ground beyond the sun's picture.
        blurred = np.pad(np.asarray(outline.filter(blur)), 1)
        x, y, _ = (self._from_sun.to_pixels(points).T + 1.5).astype(int)
        darkness = blurred[y.clip(0, len(blurred) - 1), x.clip(0, blurred.shape[1] - 1)]
        coarse = Image.fromarray(darkness.reshape(shape))
        fine = coarse.resize((columns, rows), Image.Resampling.BILINEAR)
        return np.asarray(fine, np.float32) / np.float32(255)


class Shot(NamedTuple):
    """A mesh and its camera, which can be rendered at any size.

    Seen from above, the plant casts a shadow on the ground; seen level, it is a diagram.
    """

    mesh: Mesh
    azimuth: float
    elevation: float
    frame: Mesh | None = None  # What the picture holds, if not just the mesh.
    staging: Staging | None = None
    is_matt: bool = False  # For colours that stand for numbers, which shading would falsify.

    @property
    def is_empty(self) -> bool:
        frame = self.frame or self.mesh
        return not len(frame.faces) and not frame.labels

    @property
    def _has_shadows(self) -> bool:
        return self.elevation > 0 and not self.staging and not self.is_matt

    @property
    def _sun(self) -> Floats:
        if self.staging:  # Over the viewer's shoulder, wherever that is.
            return camera_axes(-25, 30) @ self.staging.axes
        return camera_axes(self.azimuth - 40, 72 if self.elevation else 30)

    def _view(self, pixels: int) -> _Projection:
        frame = self.frame or self.mesh
        around = frame.vertices
        if self._has_shadows:
            ray = self._sun[2]
            heights = around[:, 1:2] - frame.bounds[0, 1]
            around = np.r_[around, around - heights / ray[1] * ray]
        axes = self.staging.axes if self.staging else camera_axes(self.azimuth, self.elevation)
        return _Projection(self.mesh, axes, around, pixels * OVERSAMPLING, self.staging)

    def extent(self, pixels: int = USUAL_PIXELS) -> Extent:
        return (-1, 1, -1, 1) if self.is_empty else self._view(pixels).extent

    def render(self, pixels: int = USUAL_PIXELS) -> Rendering:
        """`pixels` is the picture's longer side."""
        mesh = self.mesh
        background = self.staging.background if self.staging else None
        if self.is_empty:
            empty = (*background, 1) if background else (0, 0, 0, 0)
            return Rendering(np.array([[empty]], float), self.extent())
        view = self._view(pixels)
        enlargement = max(1, pixels / USUAL_PIXELS)
        shadows = None
        if self._has_shadows:
            fineness = min(enlargement, FINEST_SHADOWS)
            shadows = _Shadows(mesh, self._sun, self.frame or mesh, fineness)

        rows, columns = (size // OVERSAMPLING for size in view.shape)
        image = np.zeros((rows, columns, 4), "f4")
        for first_row, nearest in _strips(mesh, view, pen=round(3 * enlargement)):
            for row in range(0, len(nearest.face) // OVERSAMPLING, BAND):
                band = slice(row * OVERSAMPLING, (row + BAND) * OVERSAMPLING)
                fine = self._shade(nearest, band, view.axes[2], shadows)
                coarse = fine.reshape(-1, OVERSAMPLING, columns, OVERSAMPLING, 4).mean((1, 3))
                image[first_row + row :][: len(coarse)] = coarse

        if shadows:
            image[..., 3] += 0.2 * shadows.on_ground(view) * (1 - image[..., 3])
        if mesh.labels:
            places = view.to_pixels(np.array([label.place for label in mesh.labels]))
            image = lettered(image, mesh.labels, places[:, :2] / OVERSAMPLING)
        if background:
            image += (1 - image[..., 3:]) * np.array([*background, 1], "f4")
        image[..., :3] /= np.maximum(image[..., 3:], 1e-6)
        return Rendering(np.clip(image, 0, 1, out=image)[::-1], view.extent)

    def _shade(
        self, nearest: _Nearest, band: slice, eye: Floats, shadows: _Shadows | None
    ) -> Floats:
        covered = nearest.face[band] >= 0
        corners = nearest.faces[nearest.face[band][covered]]
        share = nearest.share[band][covered]
        weights = np.column_stack([1 - share.sum(axis=1), share])

        def at_pixels(values: Floats) -> Floats:
            blended: Floats = np.einsum("pc,pci->pi", weights, values[corners])
            return blended

        normals = unit(at_pixels(self.mesh.normals))
        normals *= np.where(normals @ eye < 0, -1, 1)[:, None]
        fill = normals @ eye
        colors = at_pixels(self.mesh.colors)
        if self.is_matt:
            colors *= (0.86 + 0.16 * fill)[:, None]
        else:
            sun = self._sun[2]
            lit = 1 - 0.7 * shadows.on(at_pixels(self.mesh.vertices)) if shadows else 1.0
            direct = np.maximum(normals @ sun, 0) * lit
            gloss = np.maximum(normals @ unit(sun + eye), 0) ** 30 * lit
            brightness = 0.52 + 0.1 * normals[:, 1] + 0.42 * direct + 0.3 * fill
            colors = colors * brightness[:, None] + 0.07 * gloss[:, None]
        rgba = np.zeros((*covered.shape, 4), "f4")
        rgba[covered] = np.column_stack([np.clip(colors, 0, 1), np.ones(len(colors))])
        return rgba


def _strips(mesh: Mesh, view: _Projection, pen: int) -> Iterator[tuple[int, _Nearest]]:
    """Each strip of the picture from the bottom up, with the number of its first row."""
    points = view.to_pixels(mesh.vertices)
    rows, columns = view.shape
    step = STRIP * OVERSAMPLING
    if rows <= step:
        yield 0, _Nearest(points, mesh.faces, view.shape, pen)
        return
    heights = points[:, 1][mesh.faces]
    lowest = heights.min(axis=1) - pen
    highest = heights.max(axis=1) + pen
    for bottom in range(0, rows, step):
        within = (highest >= bottom) & (lowest <= bottom + step)
        faces = mesh.faces[within]
        faces.flags.writeable = False  # As a mesh's are, so that one compiled loop serves.
        shape = min(step, rows - bottom), columns
        yield bottom // OVERSAMPLING, _Nearest(points - [0, bottom, 0], faces, shape, pen)


def render(
    mesh: Mesh,
    azimuth: float,
    elevation: float,
    pixels: int = USUAL_PIXELS,
    frame: Mesh | None = None,
    staging: Staging | None = None,
) -> Rendering:
    return Shot(mesh, azimuth, elevation, frame, staging).render(pixels)
