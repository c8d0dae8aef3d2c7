"""The senses that rule text can choose."""

from functools import partial

import numpy as np

from lnb.geometry import shadows
from lnb.geometry.mesh import Floats, Ints, Mesh, merge, unit
from lnb.geometry.sky import overcast, sun
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.sensor_modules import Sense, Sensors
from lnb.lsystem.turtle.view import View

# A plant senses at every step, so its light is coarser than that of lnb.light.
DETAIL = 0.12
DIRECTIONS = 24
FINENESS = 0.15
NO_NEIGHBOUR = 1e9
_SPECK = np.array([[-1, 0, -1], [-1, 0, 2], [2, 0, -1]])


class LightMeter:
    """A ?E reads the module after it, and any other sensor itself.

    In place of a module with no surface, or of a bare polygon, it reads a level speck.
    """

    def __init__(self, sensors: Sensors, detail: float = DETAIL) -> None:
        plant = sensors.surfaces(detail)
        word = sensors.word
        is_declared = word.alphabet.named(*dict(word.alphabet.declared))
        reads_itself = is_declared[word.symbols[sensors.modules]]
        self._owners: Ints = np.where(reads_itself, sensors.modules, sensors.modules + 1)

        has_surface = np.isin(self._owners, plant.owners)
        is_polygon = np.isin(self._owners, word.positions("{"))
        bare = is_polygon | ~has_surface
        poses = sensors.poses[bare] if bare.any() else np.empty((0, o.SIZE))
        # Each speck is owned by a number past the word's end.
        self._owners[bare] = len(word) + 1 + np.arange(len(poses))
        self._mesh = merge([plant, _specks(poses, self._owners[bare], plant, sensors.view)])

    def read(self, sky: Floats, spacing: float | None = None, fineness: float = FINENESS) -> Floats:
        """The light per unit area, and the direction from which most of it comes."""
        light = shadows.light(self._mesh, sky, spacing, fineness)
        # A module of no size, such as a leaf just born, has no row. It is taken to be lit.
        rows = np.tile([1.0, 0, 1, 0], (self._mesh.owners.max() + 1, 1))
        rows[light.owners, 0] = light.intercepted / light.areas
        rows[light.owners, 1:] = unit(light.towards)
        return rows[self._owners]


def _specks(poses: Floats, owners: Ints, plant: Mesh, view: View) -> Mesh:
    """A tiny level triangle for each pose, ahead and above, clear of the stem that bears it."""
    width = 0 if view.hairlines else np.abs(poses[:, o.WIDE, None])
    away = poses[:, o.HEADING] + np.array([0, 0.6, 0])
    places = poses[:, o.POSITION] + view.width_scale * width * away
    farthest = max(np.abs(plant.bounds).max(), np.abs(places).max(initial=0))
    size = 1e-5 * (farthest or 1)
    corners = (places[:, None] + size * _SPECK).reshape(-1, 3)
    faces = np.arange(len(corners)).reshape(-1, 3)
    return Mesh(corners, corners, corners, faces, owners)


def _light(sky: Floats, sensors: Sensors) -> Floats:
    return LightMeter(sensors).read(sky, fineness=FINENESS if len(sky) > 1 else 1)


def _nearest_neighbour(sensors: Sensors) -> Floats:
    from scipy.spatial import KDTree  # It is slow to import.

    places = sensors.positions
    if len(places) == 1:
        return np.array([[NO_NEIGHBOUR, 0, 0, 0]])
    # A tree cannot split sensors that share a place, and would compare each with all the others.
    spots, spot, sharing = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    alone = sharing[spot.ravel()] == 1
    answers = np.zeros((len(places), 4))  # the distance, and the direction
    if alone.any():
        tree = KDTree(spots if len(spots) < len(places) else places)
        distances, others = tree.query(places[alone], k=2)  # The nearest is the sensor itself.
        ways = unit(tree.data[others[:, 1]] - places[alone])
        answers[alone] = np.column_stack([distances[:, 1], ways])
    return answers


def built_in_sense(name: str, program: Program) -> Sense:
    if name == "neighbour":
        return _nearest_neighbour
    place = program.settings.get("sun")
    return partial(_light, sun(*place) if place else overcast(DIRECTIONS))
