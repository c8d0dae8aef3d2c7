"""The files that vlab's editors save: functions, contours, surfaces and colours."""

import re
from typing import NamedTuple

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats, Ints, Mesh, sheets, unit
from lnb.lsystem.language.expressions import NUMBER

SIGNED = rf"[-+]?{NUMBER}"
EXACT_SAMPLES = 1000
MOST_POINTS = 10_000
AMBIENT, DIFFUSE, EMITTED = range(3)  # a material's colours


def numbers(text: str) -> list[float]:
    return [min(1e15, max(-1e15, float(found))) for found in re.findall(SIGNED, text)]


def _rows(text: str, columns: int, least: int, name: str) -> Floats:
    """The points on the lines that hold numbers alone: x, y, z and how often each counts."""
    rows = []
    for line in text.splitlines():
        has_words = re.search(r"[A-DF-Za-df-z:~]", line)  # An E may be an exponent.
        row = [] if has_words else numbers(line)
        if len(row) == 2:
            row.append(0.0)
        if len(row) == 3:
            row.append(1.0)
        if len(row) >= 4:
            rows.append(row[:columns])
    if not least <= len(rows) <= MOST_POINTS:
        raise ParameterError(
            f"{name} should list from {least} to {MOST_POINTS:,} points; it has {len(rows)}."
        )
    return np.array(rows)


def _field(text: str, key: str) -> str:
    found = re.search(rf"(?m)^[ \t]*{key}:[ \t]*(\S*)", text)
    return found[1] if found else ""


def _uniform_spline(points: Floats, samples: int) -> Floats:
    from scipy.interpolate import BSpline  # Slow to import, and few models have contours.

    spline = BSpline(np.arange(len(points) + 4), points, 3)
    curve: Floats = spline(np.linspace(3, len(points), samples))
    return curve


class Curve(NamedTuple):
    name: str
    values: Floats  # at even steps from 0 to 1
    in_set: bool = False


def function(text: str, file: str, samples: str = "") -> Curve:
    """Given a number of samples, cpfg works out that many values and joins them straight."""
    given = numbers(_field(text, "samples")) or numbers(samples)
    wanted = given[0] if given else 0
    count = int(min(wanted, EXACT_SAMPLES)) if wanted >= 2 else EXACT_SAMPLES
    points = _rows(text, columns=2, least=4, name=file)
    x, y = outline(points, 4 * EXACT_SAMPLES).T
    values = np.interp(np.linspace(0, 1, count), np.maximum.accumulate(x), y)
    return Curve(_field(text, "name"), values)


def function_set(text: str, file: str) -> list[Curve]:
    parts = re.split(r"(?m)^[ \t]*(?=fver|range:)", text)[1:]
    return [function(part, file)._replace(in_set=True) for part in parts]


def contour(text: str, file: str, samples: int) -> Floats:
    rows = _rows(text, columns=4, least=2, name=file)
    repeats = np.clip(rows[:, 3], 1, 3).astype(int)
    points = np.repeat(rows[:, :3], repeats, axis=0)
    kind = _field(text, "type") or ("open" if "open" in text else "closed")
    if kind.startswith("c"):
        wrapped = np.resize(points, (len(points) + 3, 3))  # The first three come again.
        return _uniform_spline(wrapped, samples)
    if len(points) < 4:
        raise ParameterError(f"{file} is an open contour, which needs four points or more.")
    return outline(points, samples) if kind == "oe" else _uniform_spline(points, samples)


class Surface(NamedTuple):
    patches: Floats  # (patches, 4, 4, 3), with the contact point at the origin, heading along y
    colors: list[int]  # of each patch; 0 takes the turtle's
    end: tuple[float, float, float]

    def mesh(self, triangles: int) -> Mesh:
        """Each is a Bézier patch, drawn as a square grid."""
        strips = int(np.clip(np.sqrt(triangles / 2 / len(self.patches)), 2, 10))
        t = np.linspace(0, 1, strips + 1)
        rest = 1 - t
        basis = np.column_stack([rest**3, 3 * t * rest**2, 3 * t**2 * rest, t**3])
        points = np.einsum("ai,bj,pijk->pabk", basis, basis, self.patches)
        return sheets(points, 1.0, -1)


def surface(text: str, file: str, scale: float) -> Surface:
    def header(key: str, default: list[float]) -> Floats:
        found = re.search(rf"(?m)^[ \t]*{key}\b(.*)", text)
        given = numbers(found[1]) if found else []
        return np.array(given if len(given) == len(default) else default, float)

    body = text[max(0, text.find("SIZE")) :]
    rows = [numbers(line) for line in body.splitlines()]
    rows = [row for row in rows if len(row) == 12]  # Each has four points.
    if "CONTACT" not in text or not rows or len(rows) % 4:
        raise ParameterError(
            f"{file} is not a surface: it needs a header and patches of 4 × 4 points."
        )

    heading = unit(header("HEADING", [0, 1, 0]))
    left = unit(np.cross(heading, header("UP", [0, 0, -1])))
    size = header("SIZE", [1])[0] or 1
    axes = np.array([-left, heading, np.cross(heading, left)]) * scale / size
    contact = header("CONTACT", [0, 0, 0])
    patches = (np.reshape(rows, (-1, 4, 4, 3)) - contact) @ axes.T
    x, y, z = (axes @ (header("END", [0, 0, 0]) - contact)).tolist()

    colors = [int(color) for color in re.findall(r"TOP COLOR:\s*([0-9]{1,4})", text)]
    colors += [0] * len(patches)
    return Surface(patches, colors[: len(patches)], (x, y, z))


def _records(data: str, file: str, size: int) -> Ints:
    octets = np.frombuffer(data.encode("latin-1", "replace"), np.uint8)
    if not len(octets) or len(octets) % size:
        raise ParameterError(f"{file} should hold {size} bytes for each colour.")
    return octets.reshape(-1, size)


def color_map(data: str, file: str) -> Floats:
    """The first colour is the background."""
    return _records(data, file, 3) / 255.0


def materials(data: str, file: str) -> Floats:
    """For each of 256 materials, its ambient, diffuse and emitted colour.

    The file has each one's number and transparency, those colours, the specular one, and a gloss.
    """
    records = _records(data, file, 15)
    colors = np.tile([[0.2], [0.8], [0.0]], (256, 1, 3))
    colors[records[:, 0]] = records[:, 2:11].reshape(-1, 3, 3) / 255.0
    return colors
