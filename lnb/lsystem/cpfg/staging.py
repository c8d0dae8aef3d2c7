"""The camera and the lights that a view file sets up."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lnb.geometry.camera import Staging
from lnb.geometry.mesh import Floats, unit
from lnb.lsystem.cpfg.shapes import AMBIENT, DIFFUSE, EMITTED

# Each command that sets the camera, with its numbers where the file leaves it out.
CAMERA = {
    "viewpoint": (0.0, 0.0, 1.0),
    "view reference point": (0.0, 0.0, 0.0),
    "twist": (0.0,),
    "viewing angle": (45.0,),
    "scale factor": (1.0,),
    "box": (0.0,) * 6,
}
# Roughly lnb's own lighting: a part from all round, and parts from the right, above and the camera.
OWN_AMBIENT = 0.6
OWN_LIGHT = np.array([-0.1, 0.2, 0.55])


def staging(given: Mapping[str, Sequence[float]], perspective: bool) -> Staging:
    values = {name: np.array(given.get(name, usual)) for name, usual in CAMERA.items()}
    middle = values["view reference point"]
    x, y, z = values["viewpoint"] - middle
    radians = [np.arctan2(x, z), np.arctan2(y, np.hypot(x, z))]
    azimuth, elevation = np.degrees(radians).tolist()
    twist = float(values["twist"][0]) / 10  # The file gives tenths of a degree.
    zoom = float(np.clip(abs(values["scale factor"][0]) or 1, 1e-6, 1e6))

    if perspective and (x or y or z):
        opening = float(np.clip(values["viewing angle"][0], 1, 170))
        reach = np.linalg.norm([x, y, z]) * np.tan(np.radians(opening / 2))
        box = np.array([middle - reach, middle + reach])
    else:
        opening = 0.0
        box = np.sort(values["box"].reshape(3, 2)).T
    has_box = np.ptp(box, axis=0).any()
    return Staging((azimuth, elevation), twist, opening, box if has_box else None, zoom)


class Lighting(NamedTuple):
    """Materials under a view file's lights, as its camera sees them. lnb adds its own shading."""

    materials: Floats
    lights: Sequence[Mapping[str, Sequence[float]]]
    axes: Floats  # the camera's

    @property
    def directions(self) -> Floats:
        given = [light.get("V") or light.get("O") or (0.0, 0, 1) for light in self.lights]
        return unit(np.array(given))

    @property
    def palette(self) -> Floats:
        """What a round body shows on average. That is less, the further a light is behind it."""
        lit_part = (1 + self.directions @ self.axes[2]) / 2
        return self._shown(self.materials, np.pi / 4 * lit_part**2)

    def colors(self, indices: Floats, normals: Floats) -> Floats:
        """A sheet is lit on the side that the camera sees."""
        faces_away = normals @ self.axes[2, :, None] < 0
        seen = np.where(faces_away, -normals, normals)
        own = OWN_AMBIENT + seen @ (OWN_LIGHT @ self.axes)
        entries = np.clip(indices, 0, 1e9).astype(int) % len(self.materials)
        shares = np.maximum(seen @ self.directions.T, 0)
        return self._shown(self.materials[entries], shares, own[:, None])

    def _shown(self, materials: Floats, shares: Floats, own: Floats | float = 1.0) -> Floats:
        """`shares` says how much of each light is caught. lnb will multiply the result by `own`."""
        ambient = 0.2 + np.sum([light.get("A", (1, 1, 1)) for light in self.lights], axis=0)
        diffuse = shares @ np.array([light.get("D", (1, 1, 1)) for light in self.lights])
        reflected = ambient * materials[:, AMBIENT] + diffuse * materials[:, DIFFUSE]
        return np.asarray(np.clip(reflected / own + materials[:, EMITTED], 0, 1))
