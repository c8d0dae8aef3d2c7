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

MOST_PAIRS, MOST_SAMPLES = 20_000_000, 2048
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_GRID = "With a grid, chiba overlooks some balls that cast shade. All are counted here."


class _Settings:
    """The lines "name: value" of a file."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        lines = (
            line.partition(":") for line in re.sub(r"(?s)/\*.*?(?:\*/|\Z)", "", text).splitlines()
        )
        self._lines = [(" ".join(key.lower().split()), value.strip()) for key, _, value in lines]

    def all(self, key: str) -> list[str]:
        return [value for each, value in self._lines if each == key]

    def text(self, key: str) -> str:
        return ["", *self.all(key)][-1]

    def is_on(self, key: str) -> bool:
        return self.text(key).lower().startswith(("on", "yes"))

    def number(self, key: str, usual: float, most: float = 1e30) -> float:
        found = re.match(_NUMBER, self.text(key) or str(usual))
        if not found or not 0 <= float(found[0]) <= most:
            raise LnbError(f"{self.name}: {key} must be a number from 0 to {most:g}.")
        return float(found[0])


def executable(text: str) -> tuple[str, str]:
    """The program that a .e file asks for, and the file of its settings."""
    program, *arguments = _Settings(text, "").text("executable").split() or [""]
    last = arguments[-1] if arguments and arguments[-2:-1] != ["-e"] else ""
    return PurePosixPath(program).name.removesuffix(".exe"), tidy(last) if last else ""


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
    vigour, group = given[:, 0], np.trunc(given[:, 1])
    one, other = _pairs_within(radius, _as_sent(formats, sensors.positions)[:, axes])
    free = np.ones((len(given), 1))
    free[one[(group[one] == group[other]) & (vigour[other] >= vigour[one])]] = 0
    return free


def _overlap(own: Floats, other: Floats, apart: Floats) -> Floats:
    """The share of a disc that another covers, by their radii and the distance between them."""
    apart = np.maximum(apart, 1e-9 * own)

    def segment(a: Floats, b: Floats) -> Floats:
        angle = np.arccos(np.clip((apart**2 + a**2 - b**2) / (2 * apart * a), -1, 1))
        return np.asarray(a**2 * (angle - np.sin(2 * angle) / 2))

    return np.asarray((segment(own, other) + segment(other, own)) / (np.pi * own**2))


def _sphere_of_directions(count: float) -> Floats:
    """The middles of an octahedron's faces, each split in four until there are enough."""
    signs = np.array(np.meshgrid([1, -1], [1, -1], [1, -1])).reshape(3, -1).T
    faces = signs[:, None] * np.eye(3)
    while len(faces) < count:
        a, b, c = faces.transpose(1, 0, 2)
        ab, bc, ca = unit(a + b), unit(b + c), unit(c + a)
        quarters = (a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)
        faces = np.concatenate([np.stack(corners, axis=1) for corners in quarters])
    return unit(faces.sum(axis=1))


class _Chiba:
    """The share of the light that reaches each ball of leaves, and its brightest direction."""

    def __init__(self, formats: list[str], settings: _Settings) -> None:
        self._formats, self._by_area = formats, settings.is_on("estimate intersection area")
        self._radius, self._beam = settings.number("radius", 25), settings.number("beam radius", 0)
        self._passing = settings.number("transmittance", 0.6, 1)
        sources = [re.findall(_NUMBER, line) for line in settings.all("source direction")]
        if any(len(source) != 4 for source in sources):
            raise LnbError(f"{settings.name}: a source direction is x, y, z and an intensity.")
        if sources:
            given = np.array(sources, float)
            directions, strengths = unit(given[:, :3]), given[:, 3] * given[:, :3].any(axis=1)
        else:
            directions = _sphere_of_directions(
                settings.number("number of samples", 32, MOST_SAMPLES)
            )
            up = directions[:, 1]
            strengths = np.where(up > 0, 1, settings.number("lower to upper ratio", 0.7, 1))
            if settings.is_on("use cie formula"):
                strengths = np.where(up > 0, 1 + 2 * up, 0)
        if not (strengths > 0).any():
            raise LnbError(f"{settings.name}: no source gives any light.")
        lit = strengths > 0
        self._directions, self._strengths = directions[lit], strengths[lit] / strengths[lit].sum()

    def __call__(self, sensors: Sensors) -> Floats:
        answers = sensors.word.parameters_at(sensors.modules, 4)
        heard = np.isin(np.isfinite(answers).sum(axis=1), (1, 4))
        if heard.any():
            places = _as_sent(self._formats, sensors.positions)[heard].astype(float)
            radii = np.where(answers[heard, 0] > 0, answers[heard, 0], self._radius or 1e-9)
            reaching = [self._reaching(places, radii, each) for each in self._directions]
            light = np.column_stack(reaching) * self._strengths
            answers[heard, :4] = np.column_stack(
                [light.sum(axis=1), unit(light @ self._directions)]
            )
        return answers

    def _reaching(self, places: Floats, radii: Floats, direction: Floats) -> Floats:
        depths = places @ direction
        flat = places - np.outer(depths, direction)
        one, other = _pairs_within((2 + self._beam) * radii.max(), flat)
        apart, ahead = np.linalg.norm(flat[one] - flat[other], axis=1), depths[other] - depths[one]
        if self._by_area:
            covered = _overlap(radii[one], radii[other], apart) * (ahead >= 0)
            passed = 1 - (1 - self._passing) * covered
        else:
            radius = radii[other] + self._beam * radii[one]
            half = np.sqrt(np.maximum(radius**2 - apart**2, 0))
            passed = self._passing ** (np.clip(ahead + half, 0, 2 * half) / (2 * radius))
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
        return _Chiba(formats, settings), _GRID if settings.text("grid size") else ""
    axes = [0, 1, 2] if settings.is_on("3d case") else [0, 2]
    return partial(_honda81, formats, settings.number("radius", 0), axes), ""
