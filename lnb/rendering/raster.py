"""A shaded picture of a mesh, with shadows, made without a browser or a graphics card."""

from typing import NamedTuple

import numpy as np

from lnb.geometry.camera import Staging, camera_axes
from lnb.geometry.mesh import Floats, Mesh, unit
from lnb.rendering.lettering import lettered
from lnb.rendering.projection import OVERSAMPLING, USUAL_PIXELS, Extent, Projection
from lnb.rendering.scanning import USUAL_PEN, Nearest, in_strips
from lnb.rendering.shadow_map import ShadowMap

FINEST_SHADOWS = 3  # A large picture's shadow map is at most this many times as fine as usual.
GROUND_SHADOW = 0.2  # This is the opacity of a full shadow on the ground.
# These bound the memory used: the rows that are scanned at a time, and those that are shaded.
STRIP = 1024
BAND = 64


class Rendering(NamedTuple):
    rgba: Floats  # The top row is first.
    extent: Extent


class Shot(NamedTuple):
    """A mesh and its camera, which can be rendered at any size.

    Seen from above, the plant casts a shadow on the ground; seen level, it is a diagram.
    """

    mesh: Mesh
    azimuth: float
    elevation: float
    frame: Mesh | None = None  # What the picture holds, if not just the mesh.
    staging: Staging | None = None
    is_matt: bool = False  # Shading would falsify colours that stand for numbers.

    @property
    def is_empty(self) -> bool:
        frame = self.frame or self.mesh
        return not len(frame.faces) and not frame.labels

    @property
    def _has_shadows(self) -> bool:
        return self.elevation > 0 and not self.staging and not self.is_matt

    @property
    def _sun(self) -> Floats:
        if self.staging:  # The sun is over the viewer's shoulder, wherever that is.
            return camera_axes(-25, 30) @ self.staging.axes
        return camera_axes(self.azimuth - 40, 72 if self.elevation else 30)

    def _view(self, pixels: int) -> Projection:
        frame = self.frame or self.mesh
        around = frame.vertices
        if self._has_shadows:  # The picture must hold the shadow too.
            ray = self._sun[2]
            heights = around[:, 1:2] - frame.bounds[0, 1]
            on_ground = around - heights / ray[1] * ray
            around = np.r_[around, on_ground]
        axes = self.staging.axes if self.staging else camera_axes(self.azimuth, self.elevation)
        return Projection(self.mesh, axes, around, pixels * OVERSAMPLING, self.staging)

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
            shadows = ShadowMap(mesh, self._sun, self.frame or mesh, fineness)

        # Until the last step, colours are multiplied by their opacity, so that layers add up.
        image = self._plant_image(view, shadows, pen=round(USUAL_PEN * enlargement))
        if shadows:
            image[..., 3] += GROUND_SHADOW * shadows.on_ground(view) * (1 - image[..., 3])
        if mesh.labels:
            places = view.to_pixels(np.array([label.place for label in mesh.labels]))
            image = lettered(image, mesh.labels, places[:, :2] / OVERSAMPLING)
        if background:
            image += (1 - image[..., 3:]) * np.array([*background, 1], "f4")
        image[..., :3] /= np.maximum(image[..., 3:], 1e-6)
        np.clip(image, 0, 1, out=image)
        return Rendering(image[::-1], view.extent)

    def _plant_image(self, view: Projection, shadows: ShadowMap | None, pen: int) -> Floats:
        """The plant on a clear ground, with the bottom row first."""
        rows, columns = view.averaged_shape
        image = np.zeros((rows, columns, 4), "f4")
        points = view.to_pixels(self.mesh.vertices)
        strips = in_strips(points, self.mesh.faces, view.shape, pen, STRIP * OVERSAMPLING)
        for bottom, nearest in strips:
            for row in range(0, len(nearest.face) // OVERSAMPLING, BAND):
                band = slice(row * OVERSAMPLING, (row + BAND) * OVERSAMPLING)
                fine = self._shade(nearest, band, view.axes[2], shadows)
                blocks = fine.reshape(-1, OVERSAMPLING, columns, OVERSAMPLING, 4)
                start = bottom // OVERSAMPLING + row
                image[start : start + len(blocks)] = blocks.mean(axis=(1, 3))
        return image

    def _shade(
        self, nearest: Nearest, band: slice, eye: Floats, shadows: ShadowMap | None
    ) -> Floats:
        """The colour and opacity of each pixel in this band of rows."""
        covered = nearest.face[band] >= 0
        corners = nearest.faces[nearest.face[band][covered]]
        last_two = nearest.weights[band][covered]
        weights = np.column_stack([1 - last_two.sum(axis=1), last_two])

        def at_pixels(values: Floats) -> Floats:
            blended: Floats = np.einsum("pc,pci->pi", weights, values[corners])
            return blended

        # A leaf is lit on whichever side is seen.
        normals = unit(at_pixels(self.mesh.normals))
        normals *= np.where(normals @ eye < 0, -1, 1)[:, None]
        headlight = normals @ eye

        colors = at_pixels(self.mesh.colors)
        if self.is_matt:
            colors *= (0.86 + 0.16 * headlight)[:, None]
        else:
            sun = self._sun[2]
            lit = 1 - 0.7 * shadows.on(at_pixels(self.mesh.vertices)) if shadows else 1.0
            direct = np.maximum(normals @ sun, 0) * lit
            gloss = np.maximum(normals @ unit(sun + eye), 0) ** 30 * lit
            ambient = 0.52 + 0.1 * normals[:, 1]
            brightness = ambient + 0.42 * direct + 0.3 * headlight
            colors = colors * brightness[:, None] + 0.07 * gloss[:, None]

        opacities = np.ones(len(colors))
        rgba = np.zeros((*covered.shape, 4), "f4")
        rgba[covered] = np.column_stack([np.clip(colors, 0, 1), opacities])
        return rgba


def render(
    mesh: Mesh,
    azimuth: float,
    elevation: float,
    pixels: int = USUAL_PIXELS,
    frame: Mesh | None = None,
    staging: Staging | None = None,
) -> Rendering:
    return Shot(mesh, azimuth, elevation, frame, staging).render(pixels)
