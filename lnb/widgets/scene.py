"""The 3D view: one mesh, lit, on the ground, with a scale bar."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w
import numpy as np
import pythreejs as three
from scipy.spatial.transform import Rotation

from lnb.figures.raster import camera_axes
from lnb.geometry.mesh import Floats, Ints, Mesh, round_length
from lnb.widgets.markup import block, styled

FIELD_OF_VIEW = 24
DISTANCE = 1 / np.tan(np.radians(FIELD_OF_VIEW / 2))  # At which the view is two units high.


def _quaternion(axes: Floats) -> tuple[float, ...]:
    return tuple(Rotation.from_matrix(axes.T).as_quat().tolist())


class _Buffers:
    """One three.js object whose arrays are refilled, because replacing it leaks in the browser."""

    def __init__(self, kind: Any, material: Any) -> None:
        names = ("position", "color", "normal")[: 3 if kind is three.Mesh else 2]
        empty = np.zeros((3, 3), "f4")
        self._arrays = {name: three.BufferAttribute(empty, normalized=False) for name in names}
        self._index = three.BufferAttribute(np.arange(3, dtype=np.uint32), normalized=False)
        geometry = three.BufferGeometry(attributes=self._arrays, index=self._index)
        self.object = kind(geometry, material, castShadow=True, frustumCulled=False, visible=False)

    def load(self, index: Ints, **arrays: Floats) -> None:
        self.object.visible = len(index) > 0
        if len(index):
            for name, array in arrays.items():
                self._arrays[name].array = array
            self._index.array = index
            # A stale sphere would make picking miss.
            self.object.geometry.exec_three_obj_method("computeBoundingSphere")


class Scene:
    """The plant is scaled to fit the view, so the camera stays where the user put it."""

    def __init__(
        self, width: int, height: int, on_pick: Callable[[int], None] | None = None
    ) -> None:
        self.mesh: Mesh | None = None
        self._aspect = width / height
        self._viewpoint: tuple[float, float] | None = None
        self._surfaces = _Buffers(
            three.Mesh,
            three.MeshPhongMaterial(
                vertexColors="VertexColors", side="DoubleSide", shininess=25, specular="#141414"
            ),
        )
        self._lines = _Buffers(
            three.LineSegments, three.LineBasicMaterial(vertexColors="VertexColors")
        )
        self._plant = self._surfaces.object
        self._face_owners: Ints = np.empty(0, int)
        # ShadowMaterial would show the shadow alone, but pythreejs fails to build it.
        self._ground = three.Mesh(
            three.CircleBufferGeometry(0.72, 48),
            three.MeshPhongMaterial(
                color="#DDD5BE", specular="#000000", opacity=0.7, transparent=True
            ),
            receiveShadow=True,
            quaternion=_quaternion(camera_axes(0, 90)),
        )
        self._bar = three.Mesh(
            three.BoxBufferGeometry(1, 0.012, 0.012), three.MeshBasicMaterial(color="#8A9099")
        )
        sun = three.DirectionalLight(intensity=0.32, position=(-1.0, 5.0, 1.5), castShadow=True)
        sun.shadow = three.DirectionalLightShadow(
            camera=three.OrthographicCamera(-1.5, 1.5, 1.5, -1.5, 1, 10), radius=2
        )
        sky = three.AmbientLight(intensity=0.56)
        # A point light takes its strength from `power`, which overrides `intensity`.
        self._headlight = three.PointLight(power=0.42 * 4 * np.pi, position=(-1.5, 1.5, 0.0))
        self.camera = three.PerspectiveCamera(
            fov=FIELD_OF_VIEW, aspect=self._aspect, near=0.1, far=40, children=[self._headlight]
        )
        self._orbit = three.OrbitControls(controlling=self.camera, screenSpacePanning=True)
        controls = [self._orbit]
        if on_pick:
            self._on_pick = on_pick
            self.picker = three.Picker(controlling=self._plant, event="click")
            self.picker.observe(self._picked, "point")
            controls.append(self.picker)
        self.renderer = three.Renderer(
            three.Scene(
                children=[
                    self._plant,
                    self._lines.object,
                    self._ground,
                    self._bar,
                    sun,
                    sky,
                    self.camera,
                ],
                background=None,
            ),
            self.camera,
            controls,
            width=width,
            height=height,
            antialias=True,
            alpha=True,
            clearOpacity=0,
        )
        self.renderer.shadowMap.enabled = True
        self.renderer.shadowMap.type = "PCFSoftShadowMap"
        self._caption = w.HTML()
        self.widget = w.VBox(
            [styled(w.Box([self.renderer]), "lnb-scene"), self._caption],
            layout={"flex": "0 0 auto", "width": f"{width}px"},
        )

    def show(
        self, mesh: Mesh, viewpoint: tuple[float, float], unit: str, frame: Floats | None = None
    ) -> None:
        """Fit `frame`, a pair of corners, into the view; by default, the mesh itself."""
        self.mesh = mesh
        low, high = mesh.bounds if frame is None else frame
        axes = camera_axes(*viewpoint)
        size = high - low
        # A plant is rounder than its box, whose diagonal would leave it needlessly small.
        across = max(size[0], size[2])
        tall = size[1] * axes[1, 1] + 0.7 * across * axes[2, 1]
        scale = 1.7 / (max(tall, across / self._aspect) or 1)
        bar = round_length(0.5 / scale)
        floor = -size[1] * scale / 2
        with self.renderer.hold():
            if viewpoint != self._viewpoint:
                self._look_from(viewpoint)
            self._load(mesh, (low + high) / 2, scale)
            self._ground.position = (0, floor, 0)
            self._bar.scale = (bar * scale, 1, 1)
            corner = (bar * scale / 2 - 0.9 * self._aspect) * axes[0] - 0.94 * axes[1]
            self._bar.position = tuple(corner.tolist())
        length = f"{bar:g} {unit.removesuffix('s') if bar == 1 else unit}"
        self._caption.value = block(
            f"Bar: {length}. Drag to turn{', scroll to zoom' * (self.renderer.width > 300)}.",
            "lnb-quiet",
        )

    def _load(self, mesh: Mesh, centre: Floats, scale: float) -> None:
        is_line = mesh.faces[:, 1] == mesh.faces[:, 2]
        points = (mesh.vertices - centre.astype("f4")) * np.float32(scale)
        faces, ends = mesh.faces[~is_line], mesh.faces[is_line, :2].ravel()
        self._face_owners = mesh.owners[~is_line]
        used = slice(int(faces.max(initial=0)) + 1)
        self._surfaces.load(
            faces.ravel(), position=points[used], normal=mesh.normals[used], color=mesh.colors[used]
        )
        self._lines.load(
            np.arange(len(ends), dtype=np.uint32), position=points[ends], color=mesh.colors[ends]
        )

    def _look_from(self, viewpoint: tuple[float, float]) -> None:
        self._viewpoint = viewpoint
        axes = camera_axes(*viewpoint)
        self.camera.position = tuple((DISTANCE * axes[2]).tolist())
        # lookAt() is a message, which a page that is built later never hears.
        self.camera.quaternion = self._bar.quaternion = _quaternion(axes)
        self._orbit.target = (0, 0, 0)
        self._ground.visible = viewpoint[1] > 0

    def _picked(self, _: Any) -> None:
        face = self.picker.faceIndex
        if self.picker.object is not None and face < len(self._face_owners):
            self._on_pick(int(self._face_owners[face]))
