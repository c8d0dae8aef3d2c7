"""A shaded picture of a mesh, with shadows, made without a browser or a graphics card."""

from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from lnb.geometry.camera import Staging, camera_axes
from lnb.geometry.mesh import Floats, Ints, Mesh, unit
from lnb.jit import compiled
from lnb.rendering.lettering import lettered

OVERSAMPLING = 2
SHADOW_MAP = 700
FACES_PER_CALL = 200_000
BAND = 64  # Rows shaded at a time, which bounds the memory used.


class Rendering(NamedTuple):
    rgba: Floats  # the top row first
    extent: tuple[float, float, float, float]  # left, right, bottom, top, in the mesh's units


@compiled
def _scan(
    points: Floats, faces: Ints, first: int, depth: Floats, face: Ints, share: Floats
) -> None:
    """Keep, for each pixel, the nearest face and two of its barycentric weights."""
    rows, columns = depth.shape
    for index in range(len(faces)):
        ax, ay, az = points[faces[index, 0]]
        bx, by, bz = points[faces[index, 1]]
        cx, cy, cz = points[faces[index, 2]]
        area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        if faces[index, 1] == faces[index, 2]:
            steps = int(max(abs(bx - ax), abs(by - ay))) + 1
            for step in range(9 * steps + 9):
                b = step // 9 / steps
                # Each dot is a square of three, which is a pixel and a half in the picture.
                x = int(ax + b * (bx - ax)) + step % 3 - 1
                y = int(ay + b * (by - ay)) + step // 3 % 3 - 1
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


class _Projection:
    """The mesh in a frame that holds the `around` points, or else in the staging's own.

    The rays are parallel, unless the staging has a perspective.
    """

    def __init__(
        self, mesh: Mesh, axes: Floats, around: Floats, pixels: int, staging: Staging | None = None
    ) -> None:
        self.axes, self.middle, self.distance = axes, np.zeros(3), np.inf
        seen = np.einsum("ij,nj->in", axes, around)
        low, high = seen.min(axis=1), seen.max(axis=1)
        margin = (0.1 if mesh.labels else 0.03) * (high - low)[:2].max() or 1.0
        if (
            staging
            and (window := staging.window(np.array([around.min(0), around.max(0)])))[1].any()
        ):
            self.middle, reach, margin = axes @ window[0], window[1].max() / 2, 0
            low, high = self.middle - reach, self.middle + reach
            if staging.opening:
                self.distance = reach / np.tan(np.radians(staging.opening / 2))
        self.low, size = low - margin, (high - low)[:2] + 2 * margin
        self.scale = pixels / size.max()
        shape = np.ceil(size[::-1] * self.scale / OVERSAMPLING).astype(int) * OVERSAMPLING
        self.depth = np.full(shape, -np.inf, "f4")
        self.face = np.full(shape, -1, np.int32)
        self.share = np.zeros((*shape, 2), "f4")
        points = self.to_pixels(mesh.vertices)
        for first in range(0, len(mesh.faces), FACES_PER_CALL):
            faces = mesh.faces[first : first + FACES_PER_CALL]
            _scan(points, faces, first, self.depth, self.face, self.share)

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

    def hides(self, points: Floats) -> Floats:
        """How far each point is hidden behind the mesh, from 0 to 1."""
        x, y, z = self.to_pixels(points).T
        rows, columns = self.depth.shape
        taps = [(0, 0), (2, 1), (-1, 2), (-2, -1), (1, -2)]
        hidden = np.zeros(len(points))
        for dx, dy in taps:
            row = np.clip(y + dy, 0, rows - 1).astype(int)
            hidden += self.depth[row, np.clip(x + dx, 0, columns - 1).astype(int)] > z + 8
        return hidden / len(taps)


def render(
    mesh: Mesh,
    azimuth: float,
    elevation: float,
    pixels: int = 800,
    frame: Mesh | None = None,
    staging: Staging | None = None,
) -> Rendering:
    """Seen from above, the plant casts a shadow on the ground; seen level, it is a diagram.

    The picture holds the `frame` mesh, which by default is the mesh itself.
    """
    frame = frame or mesh
    if not len(frame.faces) and not frame.labels:
        empty = (*staging.background, 1) if staging and staging.background else (0, 0, 0, 0)
        return Rendering(np.array([[empty]], float), (-1, 1, -1, 1))
    axes, sun = camera_axes(azimuth, elevation), camera_axes(azimuth - 40, 72 if elevation else 30)
    on_ground = bool(elevation) and not staging
    if staging:
        axes = staging.axes
        sun = camera_axes(-25, 30) @ axes  # Over the viewer's shoulder, wherever that is.
    ground, points = float(frame.bounds[0, 1]), frame.vertices
    around = points
    if on_ground:
        around = np.r_[points, points - (points[:, 1:2] - ground) / sun[2, 1] * sun[2]]
    view = _Projection(mesh, axes, around, pixels * OVERSAMPLING, staging)
    light = _Projection(mesh, sun, points, SHADOW_MAP) if on_ground else None

    rows, columns = (size // OVERSAMPLING for size in view.depth.shape)
    image = np.zeros((rows, columns, 4), "f4")
    for row in range(0, rows, BAND):
        band = slice(row * OVERSAMPLING, (row + BAND) * OVERSAMPLING)
        fine = _shade(mesh, view, band, sun[2], light)
        image[row : row + BAND] = fine.reshape(-1, OVERSAMPLING, columns, OVERSAMPLING, 4).mean(
            (1, 3)
        )
    if light:
        image[..., 3] += 0.2 * _ground_shadow(view, light, ground) * (1 - image[..., 3])
    if mesh.labels:
        places = view.to_pixels(np.array([label.place for label in mesh.labels])) / OVERSAMPLING
        image = lettered(image, mesh.labels, places[:, :2])
    if staging and staging.background:
        image += (1 - image[..., 3:]) * np.array([*staging.background, 1], "f4")
    image[..., :3] /= np.maximum(image[..., 3:], 1e-6)
    left, bottom = view.low[:2]
    height, width = np.array(view.depth.shape) / view.scale
    return Rendering(np.clip(image[::-1], 0, 1), (left, left + width, bottom, bottom + height))


def _shade(
    mesh: Mesh, view: _Projection, band: slice, sun: Floats, light: _Projection | None
) -> Floats:
    covered = view.face[band] >= 0
    corners, share = mesh.faces[view.face[band][covered]], view.share[band][covered]
    weights = np.column_stack([1 - share.sum(axis=1), share])

    def at_pixels(values: Floats) -> Floats:
        blended: Floats = np.einsum("pc,pci->pi", weights, values[corners])
        return blended

    normals = unit(at_pixels(mesh.normals))
    normals *= np.where(normals @ view.axes[2] < 0, -1, 1)[:, None]
    lit = 1 - 0.7 * light.hides(at_pixels(mesh.vertices)) if light else 1.0
    direct = np.maximum(normals @ sun, 0) * lit
    fill = normals @ view.axes[2]
    gloss = np.maximum(normals @ unit(sun + view.axes[2]), 0) ** 30 * lit
    brightness = 0.52 + 0.1 * normals[:, 1] + 0.42 * direct + 0.3 * fill
    colors = at_pixels(mesh.colors) * brightness[:, None] + 0.07 * gloss[:, None]
    rgba = np.zeros((*covered.shape, 4), "f4")
    rgba[covered] = np.column_stack([np.clip(colors, 0, 1), np.ones(len(colors))])
    return rgba


def _ground_shadow(view: _Projection, light: _Projection, ground: float) -> Floats:
    shape = [size // OVERSAMPLING for size in view.depth.shape]
    y, x = np.indices(shape, "f4").reshape(2, -1) * (OVERSAMPLING / view.scale)
    points = np.outer(x + view.low[0], view.axes[0]) + np.outer(y + view.low[1], view.axes[1])
    points += np.outer((ground - points[:, 1]) / view.axes[2, 1], view.axes[2])
    outline = Image.fromarray(np.uint8(255) * (light.face >= 0))
    # The border is clear, and stands for all the ground beyond the light's picture.
    blurred = np.pad(np.asarray(outline.filter(ImageFilter.GaussianBlur(SHADOW_MAP / 130))), 1)
    x, y, _ = (light.to_pixels(points).T + 1.5).astype(int)
    rows, columns = blurred.shape
    darkness: Floats = blurred[y.clip(0, rows - 1), x.clip(0, columns - 1)] / 255
    return darkness.reshape(shape)
