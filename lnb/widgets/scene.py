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
FILLED = 1.76  # How many of the view's two units of height the plant fills.
FAR = 40  # How far beyond the plant the camera sees.
SUN_DISTANCE = 5
OVERHEAD = 89.5  # Degrees. At 90 the camera could not tell which way is up.


class Mark(NamedTuple):
    """A caption under a place in the picture or, with no words, a ring round it."""

    place: Floats
    text: str = ""


def ring_round(mesh: Mesh, owner: int, at_its_end: bool = False) -> list[Mark]:
    """A ring round one organ, or no mark if the organ is not drawn."""
    faces = mesh.faces[mesh.owners == owner]
    corners = mesh.vertices[np.unique(faces)]
    if not len(corners):
        return []
    place = corners[-1] if at_its_end else corners.mean(axis=0)
    return [Mark(place)]


class Picture(NamedTuple):
    mesh: Mesh
    frame: Floats  # Two opposite corners of the box to keep in view.
    marks: Sequence[Mark] = ()
    focus: Floats | None = None  # What to zoom to, if not the middle of the mesh.


class Setting(NamedTuple):
    """How a plant is shown."""

    viewpoint: tuple[float, float]
    unit: str
    staging: Staging | None = None

    @property
    def field_of_view(self) -> float:
        if self.staging and self.staging.opening:
            return self.staging.opening
        return FIELD_OF_VIEW

    @property
    def distance(self) -> float:
        half_angle = np.radians(self.field_of_view / 2)
        return float(1 / np.tan(half_angle))


class _Objects(NamedTuple):
    """The three.js objects that show one picture."""

    buffers: Buffers
    ground: Any


def _quaternion(azimuth: float, elevation: float) -> tuple[float, ...]:
    """A turn about x, to look down, and then one about y."""
    turn, tilt = np.radians([azimuth, -elevation]) / 2
    x = np.cos(turn) * np.sin(tilt)
    y = np.sin(turn) * np.cos(tilt)
    z = -np.sin(turn) * np.sin(tilt)
    real = np.cos(turn) * np.cos(tilt)
    return float(x), float(y), float(z), float(real)


def _towards(angles: tuple[float, float], distance: float) -> tuple[float, ...]:
    """The point at this distance from the origin, at this azimuth and elevation."""
    direction = camera_axes(*angles)[2]
    return tuple((distance * direction).tolist())


def _two_sets() -> list[_Objects]:
    surface = three.MeshPhongMaterial(vertexColors="VertexColors", side="DoubleSide", **SURFACE)
    line = three.LineBasicMaterial(vertexColors="VertexColors")
    # ShadowMaterial would show the shadow alone, but pythreejs fails to build it.
    soil = three.MeshPhongMaterial(**SOIL, opacity=0.7, transparent=True)
    disc = three.CircleBufferGeometry(1, 48)

    sets = []
    for _ in range(2):
        buffers = Buffers(surface, line)
        ground = three.Mesh(disc, soil, receiveShadow=True, quaternion=_quaternion(0, 90))
        sets.append(_Objects(buffers, ground))
    return sets


def _place_ground(ground: Any, frame: Floats, scale: float) -> None:
    """Make it lie under the crown, and reach well round the base however the plant leans."""
    low, high = frame
    size = high - low
    round_base = np.minimum(0.9 * np.abs(low + high), size)
    reach = np.maximum(0.56 * size, round_base)
    width, _, depth = np.maximum(reach * scale, 0.6).tolist()
    bottom = float(-size[1] * scale / 2)
    put(ground, position=(0, bottom, 0), scale=(width, depth, 1))


def _lights() -> list[Any]:
    camera = three.OrthographicCamera(-2, 2, 2, -2, 1, 10)
    shadow = three.DirectionalLightShadow(camera=camera, radius=2)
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
        self._aspect = aspect
        self._on_pick = on_pick
        self._sketch_bytes = sketch_bytes
        self._sets = _two_sets()  # The first is in sight.
        self._make_renderer()
        self._make_widget(title)

    def _make_renderer(self) -> None:
        self._stage = three.Group()
        self._sun, ambient = _lights()
        # A point light takes its strength from `power`, which overrides `intensity`.
        headlight = three.PointLight(power=HEADLIGHT * 4 * np.pi, position=HEADLIGHT_PLACE)
        self.camera = three.PerspectiveCamera(
            fov=FIELD_OF_VIEW, aspect=self._aspect, near=0.1, far=FAR, children=[headlight]
        )
        self._orbit = three.OrbitControls(
            controlling=self.camera, screenSpacePanning=True, enableZoom=False
        )
        self.picker = three.Picker(controlling=self._stage, event="click")
        self.picker.observe(self._picked, "point")

        world = three.Scene(
            children=[self._stage, self._sun, ambient, self.camera], background=None
        )
        self.renderer = three.Renderer(
            world,
            self.camera,
            [self._orbit, self.picker],
            antialias=True,
            alpha=True,
            clearOpacity=0,
        )
        self.renderer.shadowMap.enabled = True
        self.renderer.shadowMap.type = "PCFSoftShadowMap"

    def _make_widget(self, title: str) -> None:
        self._viewport = Viewport(renderer=self.renderer.model_id, aspect=self._aspect)
        self.above = w.ToggleButton(
            description="Above", tooltip="Look straight down", layout={"width": "auto"}
        )
        self.above.observe(lambda _: self._show_again(), "value")
        buttons = [
            self.above,
            button("Fit", "Fill the view with the plant as it is now", self.fit),
            button("Home", "Back to the first view, with room for all of its growth", self.home),
        ]
        bar = styled(w.HBox(buttons), "lnb-view-buttons")
        self.widget = w.Box([self.renderer, bar, self._viewport])
        styled(titled(self.widget, title), "lnb-scene")
        self.widget.held = [[ground, buffers.parts] for buffers, ground in self._sets]

    @property
    def mesh(self) -> Mesh | None:
        if not self._latest:
            return None
        picture, _ = self._latest
        return picture.mesh

    def show(self, picture: Picture, setting: Setting, sketch: bool = False) -> None:
        """A sketch gives up detail to stay within a budget of bytes."""
        self._latest = picture, setting
        if self.above.value:
            azimuth, _ = setting.viewpoint
            setting = Setting((azimuth, OVERHEAD), setting.unit)
        aimed = self._aimed
        if not aimed or aimed.viewpoint != setting.viewpoint or aimed.distance != setting.distance:
            self._look_from(setting)
        frame = picture.frame if self._fitted is None else self._fitted
        middle, scale = self._placing(frame, setting)

        self._sets.reverse()
        buffers, ground = self._sets[0]
        mesh = picture.mesh
        if sketch:
            mesh = lightened(mesh, scale, self._sketch_bytes)
        shown = buffers.load(mesh, middle, scale)
        _, elevation = setting.viewpoint
        if shown and elevation > 0 and not setting.staging:
            _place_ground(ground, frame, scale)
            shown.append(ground)
        self._dress(picture, setting, middle, scale)
        self._stage.children = shown

    def _placing(self, frame: Floats, setting: Setting) -> tuple[Floats, float]:
        """The point that goes in the middle of the view, and the scale at which the frame fits."""
        staging = setting.staging
        if staging and self._fitted is None:
            middle, (across, tall) = staging.window(frame)
            # The view is not parallel, as cpfg's is, so the near side of the plant needs room.
            filled = 2 if staging.opening else 1.9
        else:
            middle = frame.mean(axis=0)
            width, height, depth = np.ptp(frame, axis=0)
            across = max(width, depth)
            tilt = np.radians(setting.viewpoint[1])
            filled = FILLED
            # A plant is rounder than its box, whose diagonal would leave it needlessly small.
            tall = height * np.cos(tilt) + 0.7 * depth * np.sin(tilt)
            if self.above.value:  # Its top must stay well short of the camera.
                tall = max(across, 0.6 * height)
        needed = max(tall, across / self._aspect) or 1
        return middle, float(filled / needed)

    def place_sun(self, angles: tuple[float, float] | None) -> None:
        """Make the shadow fall as the light that colours the plant does."""
        self._sun.position = _towards(angles, SUN_DISTANCE) if angles else SUN_PLACE

    def _dress(self, picture: Picture, setting: Setting, middle: Floats, scale: float) -> None:
        """The scale bar, the labels, and a staging's twist and background."""
        twisted = np.eye(3)
        quaternion = 0.0, 0.0, 0.0, 1.0
        backdrop = ""
        staging = setting.staging
        if staging:
            half_twist = np.radians(-staging.twist / 2)
            x, y, z = (np.sin(half_twist) * staging.axes[2]).tolist()
            quaternion = x, y, z, np.cos(half_twist)
            twisted = staging.axes.T @ camera_axes(*setting.viewpoint)
            backdrop = code(staging.background) if staging.background else ""
        self._stage.quaternion = quaternion

        def in_scene(place: Any) -> Any:
            return ((place - middle) @ twisted * scale).tolist()

        mesh, _, marks, focus = picture
        labels = []
        for text, place, color in mesh.labels:
            labels.append([text, in_scene(place), code(color), ""])
        for mark in marks:
            css_class = "lnb-caption" if mark.text else "lnb-ring"
            labels.append([mark.text, in_scene(mark.place), "", css_class])
        if focus is None:
            focus = mesh.bounds.mean(axis=0)
        put(
            self._viewport,
            scale=scale,
            unit=setting.unit,
            labels=labels,
            backdrop=backdrop,
            foot=in_scene(0),
            focus=in_scene(focus),
        )

    def fit(self) -> None:
        """Frame the present plant, from the side that the user has turned to, and hold that."""
        if self.mesh and self._aimed and len(self.mesh.faces):
            self._fitted = self.mesh.bounds
            towards = np.subtract(self.camera.position, self._orbit.target)
            self._orbit.target = (0, 0, 0)
            position = self._aimed.distance * unit(towards)
            self.camera.position = tuple(position.tolist())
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
        self._aimed = setting
        self._orbit.target = (0, 0, 0)
        position = _towards(setting.viewpoint, setting.distance)
        put(self.camera, fov=setting.field_of_view, far=FAR + setting.distance)
        # lookAt() is a message, which a page that is built later never hears.
        put(self.camera, position=position, quaternion=_quaternion(*setting.viewpoint))

    def _picked(self, _: Any) -> None:
        """Ignore a click on an earlier picture, except during Play.

        Play goes back to the picture that was clicked, and may draw that in either set.
        """
        in_sight, hidden = self._sets
        buffers = in_sight.buffers
        face = self.picker.faceIndex
        is_current = self.picker.object in buffers.parts
        if self.is_playing:
            is_current |= self.picker.object in hidden.buffers.parts
        if is_current and face is not None and face < len(buffers.face_owners):
            self._on_pick(int(buffers.face_owners[face]))
