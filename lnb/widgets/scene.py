"""The 3D view: one mesh, lit, on the ground, with a scale bar."""

from collections.abc import Callable
from typing import Any, NamedTuple

import ipywidgets as w
import numpy as np
import pythreejs as three

from lnb.geometry.camera import Staging, camera_axes
from lnb.geometry.colors import code
from lnb.geometry.mesh import Floats, Mesh, unit
from lnb.widgets.browser_scripts import Viewport
from lnb.widgets.buffers import Buffers, lightened
from lnb.widgets.markup import button, put, styled, titled

FIELD_OF_VIEW = 24
USUAL_SUN = -1.0, 5.0, 1.5
FILLED = 1.76  # Of the view's height, which is two units at the plant.
SLACK = 0.05  # The share by which a plant may outgrow its frame before the view gives way.


class Setting(NamedTuple):
    """How a plant is shown."""

    viewpoint: tuple[float, float]
    unit: str
    frame: Floats | None = None  # two corners to keep in view; without them it follows the plant
    staging: Staging | None = None

    @property
    def field_of_view(self) -> float:
        return self.staging.opening if self.staging and self.staging.opening else FIELD_OF_VIEW

    @property
    def distance(self) -> float:
        return float(1 / np.tan(np.radians(self.field_of_view / 2)))


def _quaternion(azimuth: float, elevation: float) -> tuple[float, ...]:
    """A turn about x, to look down, and then one about y."""
    turn, tilt = np.radians([azimuth, -elevation]) / 2
    sine, cosine = np.sin(turn), np.cos(turn)
    parts = cosine * np.sin(tilt), sine * np.cos(tilt), -sine * np.sin(tilt), cosine * np.cos(tilt)
    return tuple(map(float, parts))


def _lights() -> list[Any]:
    shadow = three.DirectionalLightShadow(
        camera=three.OrthographicCamera(-2, 2, 2, -2, 1, 10), radius=2
    )
    sun = three.DirectionalLight(intensity=0.32, position=USUAL_SUN, castShadow=True, shadow=shadow)
    return [sun, three.AmbientLight(intensity=0.56)]


class Scene:
    """The plant is scaled into the view, so the camera stays where the user put it.

    There are two sets of objects. The one that is out of sight is filled, and then takes the
    other's place in one message, so the browser never draws half of a picture.
    """

    def __init__(
        self,
        title: str,
        aspect: float,
        on_pick: Callable[[int], None],
        sketch_bytes: int = 540_000,
    ) -> None:
        self.mesh: Mesh | None = None
        self._setting: Setting | None = None
        self._fitted: Floats | None = None
        self._aspect, self._on_pick, self._sketch_bytes = aspect, on_pick, sketch_bytes

        surface = three.MeshPhongMaterial(
            vertexColors="VertexColors", side="DoubleSide", shininess=25, specular="#141414"
        )
        line = three.LineBasicMaterial(vertexColors="VertexColors")
        # ShadowMaterial would show the shadow alone, but pythreejs fails to build it.
        soil = three.MeshPhongMaterial(
            color="#DDD5BE", specular="#000000", opacity=0.7, transparent=True
        )
        disc = three.CircleBufferGeometry(1, 48)
        self._sets = [
            (
                Buffers(surface, line),
                three.Mesh(disc, soil, receiveShadow=True, quaternion=_quaternion(0, 90)),
            )
            for _ in range(2)
        ]
        self._stage = three.Group()
        self._sun, ambient = _lights()
        # A point light takes its strength from `power`, which overrides `intensity`.
        headlight = three.PointLight(power=0.42 * 4 * np.pi, position=(-1.5, 1.5, 0.0))
        self.camera = three.PerspectiveCamera(
            fov=FIELD_OF_VIEW, aspect=aspect, near=0.1, far=40, children=[headlight]
        )
        self._orbit = three.OrbitControls(
            controlling=self.camera, screenSpacePanning=True, enableZoom=False
        )
        self.picker = three.Picker(controlling=self._stage, event="click")
        self.picker.observe(self._picked, "point")
        self.renderer = three.Renderer(
            three.Scene(children=[self._stage, self._sun, ambient, self.camera], background=None),
            self.camera,
            [self._orbit, self.picker],
            antialias=True,
            alpha=True,
            clearOpacity=0,
        )
        self.renderer.shadowMap.enabled = True
        self.renderer.shadowMap.type = "PCFSoftShadowMap"

        self._viewport = Viewport(renderer=self.renderer.model_id, aspect=aspect)
        buttons = [
            button("Fit", "Fill the view with the plant as it is now", self.fit),
            button("Home", "Back to the first view, with room for all of its growth", self.home),
        ]
        self.widget = w.Box(
            [self.renderer, styled(w.HBox(buttons), "lnb-view-buttons"), self._viewport],
        )
        styled(titled(self.widget, title), "lnb-scene")
        self.widget.held = [[ground, buffers.parts] for buffers, ground in self._sets]

    def show(self, mesh: Mesh, setting: Setting, sketch: bool = False) -> None:
        """A sketch gives up detail to stay within a budget of bytes."""
        before, staging = self._setting, setting.staging
        self.mesh, self._setting = mesh, setting
        if not before or (before.viewpoint, before.distance) != (
            setting.viewpoint,
            setting.distance,
        ):
            self._look_from(setting)
        low, high = self._frame(mesh, setting)
        size, axes = high - low, camera_axes(*setting.viewpoint)
        # A plant is rounder than its box, whose diagonal would leave it needlessly small.
        across = max(size[0], size[2])
        tall = size[1] * axes[1, 1] + 0.7 * size[2] * axes[2, 1]
        middle, scale = (low + high) / 2, float(FILLED / (max(tall, across / self._aspect) or 1))
        if staging and self._fitted is None:
            middle, (across, tall) = staging.window(np.array([low, high]))
            # The view is not parallel, as cpfg's is, so the near side of the plant needs room.
            filled = 2 if staging.opening else 1.9
            scale = float(filled / (max(tall, across / self._aspect) or 1))

        self._sets.reverse()
        buffers, ground = self._sets[0]
        sent = lightened(mesh, scale, self._sketch_bytes) if sketch else mesh
        shown = buffers.load(sent, middle, scale)
        if shown and setting.viewpoint[1] > 0 and not staging:
            # Under the crown, and well round the base however the plant leans.
            reach = np.maximum(0.56 * size, np.minimum(0.9 * np.abs(low + high), size))
            width, _, depth = np.maximum(reach * scale, 0.6).tolist()
            put(ground, position=(0, float(-size[1] * scale / 2), 0), scale=(width, depth, 1))
            shown.append(ground)
        self._stage.children = shown
        self._dress(mesh, setting, middle, scale)

    def place_sun(self, angles: tuple[float, float] | None) -> None:
        """So that the shadow falls as the light does."""
        self._sun.position = tuple((5 * camera_axes(*angles)[2]).tolist()) if angles else USUAL_SUN

    def _dress(self, mesh: Mesh, setting: Setting, middle: Floats, scale: float) -> None:
        """The scale bar, the labels, and a staging's twist and background."""
        staging = setting.staging or Staging(setting.viewpoint)
        half_twist = np.radians(-staging.twist / 2)
        about = np.sin(half_twist) * staging.axes[2]
        put(self._stage, quaternion=(*about.tolist(), float(np.cos(half_twist))))
        twisted = staging.axes.T @ camera_axes(*setting.viewpoint)
        labels = [
            [text, ((place - middle) @ twisted * scale).tolist(), code(color)]
            for text, place, color in mesh.labels
        ]
        backdrop = code(staging.background) if staging.background else ""
        put(self._viewport, scale=scale, unit=setting.unit, labels=labels, backdrop=backdrop)

    def _frame(self, mesh: Mesh, setting: Setting) -> Floats:
        if self._fitted is not None:
            return self._fitted
        if setting.frame is None:
            return mesh.bounds
        (low, high), slack = setting.frame, SLACK * np.ptp(setting.frame, axis=0).max()
        # Nothing may sink into the ground, but it is enough for the rest to stay in view.
        lowest = np.minimum(low, mesh.bounds[0] + slack * np.array([1, 0.1, 1]))
        return np.array([lowest, np.maximum(high, mesh.bounds[1] - slack)])

    def fit(self) -> None:
        """Frame the present plant, from the side that the user has turned to, and hold that."""
        if self.mesh and self._setting and len(self.mesh.faces):
            self._fitted = self.mesh.bounds
            towards = np.subtract(self.camera.position, self._orbit.target)
            self._orbit.target = (0, 0, 0)
            self.camera.position = tuple((self._setting.distance * unit(towards)).tolist())
            self.show(self.mesh, self._setting)

    def home(self) -> None:
        was_fitted = self._fitted is not None
        self.forget()
        if was_fitted and self.mesh and self._setting:
            self.show(self.mesh, self._setting)

    def forget(self) -> None:
        """Undo what the user did to the view, ready for the next picture."""
        self._fitted = None
        if self._setting:
            self._look_from(self._setting)

    def _look_from(self, setting: Setting) -> None:
        self._orbit.target, viewpoint = (0, 0, 0), setting.viewpoint
        position = tuple((setting.distance * camera_axes(*viewpoint)[2]).tolist())
        put(self.camera, fov=setting.field_of_view, far=40 + setting.distance)
        # lookAt() is a message, which a page that is built later never hears.
        put(self.camera, position=position, quaternion=_quaternion(*viewpoint))

    def _picked(self, _: Any) -> None:
        buffers, face = self._sets[0][0], self.picker.faceIndex
        if (
            self.picker.object in buffers.parts
            and face is not None
            and face < len(buffers.face_owners)
        ):
            self._on_pick(int(buffers.face_owners[face]))
