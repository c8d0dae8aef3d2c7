"""Two of cpfg's environment programs, as senses. The program that a .e file names is never run."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import PurePosixPath

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints, unit
from lnb.lsystem.cpfg.directives import tidy
from lnb.lsystem.turtle.sensor_modules import Sense, Sensors

MOST_PAIRS = 20_000_000
MOST_SAMPLES = 2048
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_GRID = "With a grid, chiba overlooks some balls that cast shade. All are counted here."


class _Settings:
    """The lines "name: value" of a file."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._lines: list[tuple[str, str]] = []
        without_comments = re.sub(r"(?s)/\*.*?(?:\*/|\Z)", "", text)
        for line in without_comments.splitlines():
            key, _, value = line.partition(":")
            key = " ".join(key.lower().split())
            self._lines.append((key, value.strip()))

    def all(self, key: str) -> list[str]:
        return [value for each, value in self._lines if each == key]

    def text(self, key: str) -> str:
        """The last value given, if any is."""
        values = self.all(key)
        return values[-1] if values else ""

    def is_on(self, key: str) -> bool:
        return self.text(key).lower().startswith(("on", "yes"))

    def number(self, key: str, usual: float, most: float = 1e30) -> float:
        found = re.match(_NUMBER, self.text(key) or str(usual))
        if not found or not 0 <= float(found[0]) <= most:
            raise LnbError(f"{self.name}: {key} must be a number from 0 to {most:g}.")
        return float(found[0])


def executable(text: str) -> tuple[str, str]:
    """The program that a .e file asks for, and the file of its settings."""
    words = _Settings(text, "").text("executable").split()
    if not words:
        return "", ""
    program = PurePosixPath(words[0]).name.removesuffix(".exe")
    # The settings are the last argument, unless that belongs to the option -e.
    arguments = words[1:]
    has_settings = arguments and arguments[-2:-1] != ["-e"]
    return program, tidy(arguments[-1]) if has_settings else ""


def _as_sent(formats: list[str], positions: Floats) -> Floats:
    """cpfg sends a position as text. Models use that to round it, or to drop a coordinate."""
    columns = zip(formats, positions.T, strict=True)
    return np.column_stack([np.char.mod(form, column).astype("f4") for form, column in columns])


def _pairs_within(reach: float, places: Floats) -> tuple[Ints, Ints]:
    """Each two places that are this near, both ways round."""
    from scipy.spatial import KDTree  # It is slow to import.

    tree = KDTree(places)
    if len(places) ** 2 > MOST_PAIRS and tree.count_neighbors(tree, reach) > MOST_PAIRS:
        raise LnbError(f"Over {MOST_PAIRS:,} pairs of sensors overlap. Give a smaller radius.")
    one, other = tree.query_pairs(reach, output_type="ndarray").T
    return np.r_[one, other], np.r_[other, one]


def _honda81(formats: list[str], radius: float, axes: list[int], sensors: Sensors) -> Floats:
    """0 for a sensor that has one of its group, at least as vigorous, within the radius; else 1."""
    given = np.nan_to_num(sensors.word.parameters_at(sensors.modules, 2))
    vigour = given[:, 0]
    group = np.trunc(given[:, 1])
    places = _as_sent(formats, sensors.positions)[:, axes]
    one, other = _pairs_within(radius, places)
    is_beaten = (group[one] == group[other]) & (vigour[other] >= vigour[one])
    free = np.ones((len(given), 1))
    free[one[is_beaten]] = 0
    return free


def _overlap(own: Floats, other: Floats, apart: Floats) -> Floats:
    """The share of a disc that another covers, by their radii and the distance between them."""
    apart = np.maximum(apart, 1e-9 * own)

    def segment(a: Floats, b: Floats) -> Floats:
        cosine = (apart**2 + a**2 - b**2) / (2 * apart * a)
        angle = np.arccos(np.clip(cosine, -1, 1))
        return np.asarray(a**2 * (angle - np.sin(2 * angle) / 2))

    shared = segment(own, other) + segment(other, own)
    return np.asarray(shared / (np.pi * own**2))


def _sphere_of_directions(count: float) -> Floats:
    """The middles of an octahedron's faces, each split in four until there are enough."""
    signs = np.array(np.meshgrid([1, -1], [1, -1], [1, -1])).reshape(3, -1).T
    faces = signs[:, None] * np.eye(3)
    while len(faces) < count:
        a, b, c = faces.transpose(1, 0, 2)
        ab = unit(a + b)
        bc = unit(b + c)
        ca = unit(c + a)
        quarters = (a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)
        faces = np.concatenate([np.stack(corners, axis=1) for corners in quarters])
    return unit(faces.sum(axis=1))


def _sources(settings: _Settings) -> tuple[Floats, Floats]:
    """The directions and strengths of the lights that are listed, or else of a whole sky."""
    listed = [re.findall(_NUMBER, line) for line in settings.all("source direction")]
    if any(len(source) != 4 for source in listed):
        raise LnbError(f"{settings.name}: a source direction is x, y, z and an intensity.")
    if listed:
        given = np.array(listed, float)
        directions = given[:, :3]
        strengths = np.where(directions.any(axis=1), given[:, 3], 0)
        return unit(directions), strengths

    samples = settings.number("number of samples", usual=32, most=MOST_SAMPLES)
    from_below = settings.number("lower to upper ratio", usual=0.7, most=1)
    directions = _sphere_of_directions(samples)
    up = directions[:, 1]
    if settings.is_on("use cie formula"):
        return directions, np.where(up > 0, 1 + 2 * up, 0)
    return directions, np.where(up > 0, 1, from_below)


class _Chiba:
    """The share of the light that reaches each ball of leaves, and its brightest direction."""

    def __init__(self, formats: list[str], settings: _Settings) -> None:
        self._formats = formats
        self._by_area = settings.is_on("estimate intersection area")
        self._radius = settings.number("radius", usual=25)
        self._beam = settings.number("beam radius", usual=0)
        self._passing = settings.number("transmittance", usual=0.6, most=1)
        directions, strengths = _sources(settings)
        lit = strengths > 0
        if not lit.any():
            raise LnbError(f"{settings.name}: no source gives any light.")
        self._directions = directions[lit]
        self._strengths = strengths[lit] / strengths[lit].sum()

    def __call__(self, sensors: Sensors) -> Floats:
        answers = sensors.word.parameters_at(sensors.modules, 4)
        arities = np.isfinite(answers).sum(axis=1)
        heard = np.isin(arities, (1, 4))
        if not heard.any():
            return answers
        places = _as_sent(self._formats, sensors.positions)[heard].astype(float)
        own_radii = answers[heard, 0]
        radii = np.where(own_radii > 0, own_radii, self._radius or 1e-9)
        reaching = [self._reaching(places, radii, each) for each in self._directions]
        light = np.column_stack(reaching) * self._strengths
        answers[heard, 0] = light.sum(axis=1)
        answers[heard, 1:4] = unit(light @ self._directions)
        return answers

    def _reaching(self, places: Floats, radii: Floats, direction: Floats) -> Floats:
        """The share of the light from one direction that gets through to each ball."""
        depths = places @ direction
        flat = places - np.outer(depths, direction)
        one, other = _pairs_within((2 + self._beam) * radii.max(), flat)
        apart = np.linalg.norm(flat[one] - flat[other], axis=1)
        ahead = depths[other] - depths[one]
        if self._by_area:
            covered = _overlap(radii[one], radii[other], apart) * (ahead >= 0)
            passed = 1 - (1 - self._passing) * covered
        else:
            radius = radii[other] + self._beam * radii[one]
            half_chord = np.sqrt(np.maximum(radius**2 - apart**2, 0))
            crossed = np.clip(ahead + half_chord, 0, 2 * half_chord)
            passed = self._passing ** (crossed / (2 * radius))
        reaching = np.ones(len(places))
        np.multiply.at(reaching, one, passed)
        return reaching


def environment(files: Mapping[str, str]) -> tuple[Sense | None, str]:
    """The sense that a model's .e file asks for, if there is one, and any note on it."""
    name = next((name for name in files if name.lower().endswith(".e")), None)
    if name is None:
        return None, "No .e file came with this model, so ?E keeps its parameters."
    program, spec = executable(files[name])
    if program not in ("honda81", "chiba"):
        return None, (
            f"The environment program {program or 'of ' + name} is not supported, and is never "
            "run: ?E keeps its parameters."
        )
    if spec and spec not in files:
        return None, f"{name} needs {spec}, which is missing, so ?E keeps its parameters."
    position = _Settings(files[name], name).text("turtle position")
    formats = re.findall(r"%\d{0,2}(?:\.\d{1,2})?[feg]", position.replace("l", ""))
    if len(formats) != 3:
        return None, f"{name} must send three numbers as the turtle position, or ?E gets no answer."

    settings = _Settings(files.get(spec, ""), spec)
    if program == "chiba":
        note = _GRID if settings.text("grid size") else ""
        return _Chiba(formats, settings), note
    axes = [0, 1, 2] if settings.is_on("3d case") else [0, 2]
    return partial(_honda81, formats, settings.number("radius", usual=0), axes), ""
