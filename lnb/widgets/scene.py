"""The 3D view: one mesh, lit, on the ground, with a scale bar."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import ipywidgets as w
import numpy as np
import pythreejs as three

from lnb.geometry.camera import Staging, camera_axes
from lnb.geometry.colors import code
from lnb.geometry.mesh import Floats, Mesh, unit
from lnb.rendering.page.lights import (
    AMBIENT,
    HEADLIGHT,
    HEADLIGHT_PLACE,
    SOIL,
    SUN,
    SUN_PLACE,
    SURFACE,
)
from lnb.widgets.browser_scripts import Viewport
from lnb.widgets.buffers import Buffers, lightened
from lnb.widgets.markup import button, put, styled, titled

FIELD_OF_VIEW = 24
FILLED = 1.76  # Of the view's height, which is two units at the plant.
OVERHEAD = 89.5  # Degrees. At 90 the camera could not tell which way is up.


class Mark(NamedTuple):
    """A caption under a place in the picture or, with no words, a ring round it."""

    place: Floats
    text: str = ""


def ring_round(mesh: Mesh, owner: int, at_its_end: bool = False) -> list[Mark]:
    """For one organ, if that is drawn."""
    corners = mesh.vertices[np.unique(mesh.faces[mesh.owners == owner])]
    return [Mark(corners[-1] if at_its_end else corners.mean(axis=0))] if len(corners) else []


class Picture(NamedTuple):
    mesh: Mesh
    frame: Floats  # two corners to keep in view
    marks: Sequence[Mark] = ()
    focus: Floats | None = None  # what to zoom to, if not the middle of the mesh


class Setting(NamedTuple):
    """How a plant is shown."""

    viewpoint: tuple[float, float]
    unit: str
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
    sun = three.DirectionalLight(intensity=SUN, position=SUN_PLACE, castShadow=True, shadow=shadow)
    return [sun, three.AmbientLight(intensity=AMBIENT)]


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
        self.is_playing = False
        self._latest: tuple[Picture, Setting] | None = None
        self._aimed: Setting | None = None  # What the camera was last placed for.
        self._fitted: Floats | None = None
        self._aspect, self._on_pick, self._sketch_bytes = aspect, on_pick, sketch_bytes

        surface = three.MeshPhongMaterial(vertexColors="VertexColors", side="DoubleSide", **SURFACE)
        line = three.LineBasicMaterial(vertexColors="VertexColors")
        # ShadowMaterial would show the shadow alone, but pythreejs fails to build it.
        soil = three.MeshPhongMaterial(**SOIL, opacity=0.7, transparent=True)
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
        headlight = three.PointLight(power=HEADLIGHT * 4 * np.pi, position=HEADLIGHT_PLACE)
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
        self.above = w.ToggleButton(
            description="Above", tooltip="Look straight down", layout={"width": "auto"}
        )
        self.above.observe(lambda _: self._show_again(), "value")
        buttons = [
            self.above,
            button("Fit", "Fill the view with the plant as it is now", self.fit),
            button("Home", "Back to the first view, with room for all of its growth", self.home),
        ]
        self.widget = w.Box(
            [self.renderer, styled(w.HBox(buttons), "lnb-view-buttons"), self._viewport],
        )
        styled(titled(self.widget, title), "lnb-scene")
        self.widget.held = [[ground, buffers.parts] for buffers, ground in self._sets]

    @property
    def mesh(self) -> Mesh | None:
        return self._latest[0].mesh if self._latest else None

    def show(self, picture: Picture, setting: Setting, sketch: bool = False) -> None:
        """A sketch gives up detail to stay within a budget of bytes."""
        self._latest, mesh = (picture, setting), picture.mesh
        if self.above.value:
            setting = Setting((setting.viewpoint[0], OVERHEAD), setting.unit)
        aimed = self._aimed
        if not aimed or (aimed.viewpoint, aimed.distance) != (setting.viewpoint, setting.distance):
            self._look_from(setting)
        low, high = frame = picture.frame if self._fitted is None else self._fitted
        middle, scale = self._placing(frame, setting)

        self._sets.reverse()
        buffers, ground = self._sets[0]
        sent = lightened(mesh, scale, self._sketch_bytes) if sketch else mesh
        shown, size = buffers.load(sent, middle, scale), high - low
        if shown and setting.viewpoint[1] > 0 and not setting.staging:
            # Under the crown, and well round the base however the plant leans.
            reach = np.maximum(0.56 * size, np.minimum(0.9 * np.abs(low + high), size))
            width, _, depth = np.maximum(reach * scale, 0.6).tolist()
            put(ground, position=(0, float(-size[1] * scale / 2), 0), scale=(width, depth, 1))
            shown.append(ground)
        self._dress(picture, setting, middle, scale)
        self._stage.children = shown

    def _placing(self, frame: Floats, setting: Setting) -> tuple[Floats, float]:
        """The point that goes in the middle of the view, and the scale at which the frame fits."""
        if (staging := setting.staging) and self._fitted is None:
            middle, (across, tall) = staging.window(frame)
            # The view is not parallel, as cpfg's is, so the near side of the plant needs room.
            filled = 2 if staging.opening else 1.9
        else:
            middle, (width, height, depth) = frame.mean(axis=0), np.ptp(frame, axis=0)
            across, tilt, filled = max(width, depth), np.radians(setting.viewpoint[1]), FILLED
            # A plant is rounder than its box, whose diagonal would leave it needlessly small.
            tall = height * np.cos(tilt) + 0.7 * depth * np.sin(tilt)
            if self.above.value:  # Its top must stay well short of the camera.
                tall = max(across, 0.6 * height)
        return middle, float(filled / (max(tall, across / self._aspect) or 1))

    def place_sun(self, angles: tuple[float, float] | None) -> None:
        """So that the shadow falls as the light does."""
        self._sun.position = tuple((5 * camera_axes(*angles)[2]).tolist()) if angles else SUN_PLACE

    def _dress(self, picture: Picture, setting: Setting, middle: Floats, scale: float) -> None:
        """The scale bar, the labels, and a staging's twist and background."""
        twisted, quaternion, backdrop = np.eye(3), (0.0, 0.0, 0.0, 1.0), ""
        if staging := setting.staging:
            half_twist = np.radians(-staging.twist / 2)
            quaternion = (*(np.sin(half_twist) * staging.axes[2]).tolist(), np.cos(half_twist))
            twisted = staging.axes.T @ camera_axes(*setting.viewpoint)
            backdrop = code(staging.background) if staging.background else ""
        self._stage.quaternion = quaternion

        def in_scene(place: Any) -> Any:
            return ((place - middle) @ twisted * scale).tolist()

        mesh, _, marks, focus = picture
        labels = [[text, in_scene(place), code(color), ""] for text, place, color in mesh.labels]
        labels += [
            [text, in_scene(place), "", "lnb-caption" if text else "lnb-ring"]
            for place, text in marks
        ]
        put(
            self._viewport,
            scale=scale,
            unit=setting.unit,
            labels=labels,
            backdrop=backdrop,
            foot=in_scene(0),
            focus=in_scene(mesh.bounds.mean(axis=0) if focus is None else focus),
        )

    def fit(self) -> None:
        """Frame the present plant, from the side that the user has turned to, and hold that."""
        if self.mesh and self._aimed and len(self.mesh.faces):
            self._fitted = self.mesh.bounds
            towards = np.subtract(self.camera.position, self._orbit.target)
            self._orbit.target = (0, 0, 0)
            self.camera.position = tuple((self._aimed.distance * unit(towards)).tolist())
            self._show_again()

    def home(self) -> None:
        self.forget()
        self._show_again()

    def forget(self) -> None:
        """Undo what the user did to the view, ready for the next picture."""
        self._fitted = self._aimed = None

    def _show_again(self) -> None:
        if self._latest:
            self.show(*self._latest)

    def _look_from(self, setting: Setting) -> None:
        self._aimed, self._orbit.target, viewpoint = setting, (0, 0, 0), setting.viewpoint
        position = tuple((setting.distance * camera_axes(*viewpoint)[2]).tolist())
        put(self.camera, fov=setting.field_of_view, far=40 + setting.distance)
        # lookAt() is a message, which a page that is built later never hears.
        put(self.camera, position=position, quaternion=_quaternion(*viewpoint))

    def _picked(self, _: Any) -> None:
        """A click on an earlier picture means nothing. But Play goes back to the picture that was
        clicked, and may draw that in either set."""
        buffers = self._sets[0][0]
        face = self.picker.faceIndex
        is_current = self.picker.object in buffers.parts
        if self.is_playing:
            is_current |= self.picker.object in self._sets[1][0].parts
        if is_current and face is not None and face < len(buffers.face_owners):
            self._on_pick(int(buffers.face_owners[face]))
