"""The view file: the turtle's settings, and the other files that a model uses."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lnb.errors import ParameterError
from lnb.geometry.camera import Staging
from lnb.geometry.mesh import Floats, unit
from lnb.lsystem.cpfg import organs, shapes
from lnb.lsystem.cpfg.cylinders import CONTOUR_POINTS, cylinders
from lnb.lsystem.cpfg.directives import CpfgPreprocessor, tidy
from lnb.lsystem.cpfg.shapes import DIFFUSE, EMITTED, SIGNED, Curve, Surface, numbers
from lnb.lsystem.cpfg.spelling import spelling
from lnb.lsystem.cpfg.staging import CAMERA, Lighting, staging
from lnb.lsystem.turtle import orders
from lnb.lsystem.turtle import view as turtle
from lnb.lsystem.turtle.view import Shape, Tropism, View

# Commands that give one number, with the field of the view that it goes to.
_NUMBERS = {
    "angle increment": "angle",
    "initial color": "color",
    "color increment": "color_step",
    "initial line width": "width",
    "line width increment": "width_step",
    "initial scale": "scale",
    "scale multiplier": "scale_step",
}
# Commands whose numbers are put together at the end, with those that hold if one is left out.
_TROPISM = {"tropism direction": [0, 1, 0], "initial elasticity": [0], "elasticity increment": [0]}
_RAMPS = {"light direction": [1.0, 0, 0], "surface ambient": [0.15], "surface diffuse": [0.75]}
_USUAL: dict[str, Sequence[float]] = {**_TROPISM, **_RAMPS, **CAMERA}
_SWITCHES = "projection", "render mode", "twist of cylinders", "interpretation past %"
_LIT = "flat", "shaded", "shadows"
_SHADE_MODES = {2: "interpolated", 3: "shaded", 6: "shaded", 7: "wireframe"}
# lnb has its own lights and level of detail, and fills every polygon as it is shaped.
_PRESENTATION = re.compile(
    r"(front|back) distance|m(in|ax) zoom|diffuse reflection|surface specular.*|shadow map"
    r"|z buffer|antialiasing|cue range|contour sides|polygonization level|font|winfont"
    r"|interpretation step|generate on view change|rayshade.*|ambient light|background( color)?"
    r"|concave polygons"
)
PATH_POINTS = 2000
# Commands that name a file, with the place of that name among their words.
_FILE_COMMANDS = {"function": 0, "function set": 0, "curve": 0, "surface": 1, "contour": 1}


class _Coloring(NamedTuple):
    palette: Floats
    background: Floats | None = None
    shading: organs.Ramps | Lighting | None = None  # of surfaces


def commands(text: str, files: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each line's name and the rest. Without a colon the name ends in ?, and is no command."""
    source = CpfgPreprocessor({}, files).read(text, "The view file")
    for line in source.text.splitlines():
        if not line.strip():
            continue
        name, colon, rest = line.partition(":")
        name = " ".join(name.lower().split())
        yield name if colon else name + "?", rest.strip()


def named_files(text: str, files: Mapping[str, str]) -> Iterator[str]:
    for name, rest in commands(text, files):
        words = rest.split()
        if name in _FILE_COMMANDS and len(words) > _FILE_COMMANDS[name]:
            yield tidy(words[_FILE_COMMANDS[name]])


def _parts(text: str) -> dict[str, list[float]]:
    """The numbers after each letter, as in T: 0 1 0 E: 0.2"""
    found = re.findall(rf"([A-Z])[:\s]((?:[\s,]*{SIGNED})+)", text)
    return {letter: numbers(values) for letter, values in found}


def _first(count: int, values: list[float]) -> list[float]:
    """Unlike a slice, this raises an IndexError if there are too few."""
    return [values[k] for k in range(count)]


def _tropism(text: str, manner: int) -> Tropism:
    parts = _parts(text)
    x, y, z = _first(3, parts.get("T", []))
    return Tropism(
        x,
        y,
        z,
        elasticity=parts.get("E", [0])[0],
        increment=parts.get("S", [0])[0],
        angle=parts.get("A", [0])[0],
        intensity=parts.get("I", [1])[0],
        manner=manner,
    )


def _light(text: str) -> dict[str, list[float]]:
    """Its directions and colours, each of three numbers."""
    return {letter: values[:3] for letter, values in _parts(text).items() if len(values) >= 3}


class ViewFile:
    def __init__(self, text: str, files: Mapping[str, str]) -> None:
        self.files = files
        self.warnings: list[str] = []
        self.curves: list[Curve] = []
        self.paths: dict[int, Floats] = {}  # For curveX and its kin.
        self._settings: dict[str, Any] = {"hairlines": True, "color": 128.0}
        self._tropisms: list[Tropism] = []
        self._numbers: dict[str, list[float]] = {}
        self._switches = dict.fromkeys(_SWITCHES, "")
        self._lights: list[dict[str, list[float]]] = []
        self._surfaces: dict[str, Surface] = {}
        self._contours: dict[int, Floats] = {}
        for name, rest in commands(text, files):
            try:
                self._obey(name, rest)
            except (IndexError, ZeroDivisionError):
                self.warnings.append(f"The view file's '{name}: {rest[:60]}' lacks a usable value.")
        self.wireframe = self._switches["render mode"] == "wireframe"
        self._staged = bool(text.strip())

    def _obey(self, name: str, rest: str) -> None:
        """A command that lacks a value raises an IndexError."""
        settings = self._settings
        words = rest.split()
        if name in _NUMBERS:
            settings[_NUMBERS[name]] = numbers(rest)[0]
            if name == "initial line width":
                settings["hairlines"] = bool(re.search(r"[\d\s]p", rest))
            elif name == "initial color" and len(set(numbers(rest))) > 1:
                self.warnings.append("A second colour, for the backs of surfaces, is not drawn.")
        elif name == "angle factor":
            settings["angle"] = min(1e15, 360 / numbers(rest)[0])
        elif name == "line style":
            if words[0].lower() in ("pixel", "pixels", "polygon", "cylinder"):
                settings["hairlines"] = rest.lower().startswith("pix")
        elif name in _SWITCHES:
            self._switches[name] = words[0].lower()
        elif name == "shade mode":
            self._switches["render mode"] = _SHADE_MODES.get(int(numbers(rest)[0]), "filled")
        elif name in ("tapered lines", "tappered lines"):
            settings["taper"] = rest.lower().startswith("on")
        elif name == "tropism":
            self._tropisms.append(_tropism(rest, turtle.UNTWISTING))
        elif name == "torque":
            self._tropisms.append(_tropism(rest, turtle.TORQUE))
        elif name == "light":
            self._lights.append(_light(rest))
        elif name in _USUAL:
            self._numbers[name] = _first(len(_USUAL[name]), numbers(rest))
        elif name in _FILE_COMMANDS:
            self._read_file(name, words)
        elif not _PRESENTATION.fullmatch(name):
            self.warnings.append(f"The view file's '{name.rstrip('?')[:60]}' is not supported.")

    def _read_file(self, command: str, words: list[str]) -> None:
        place = _FILE_COMMANDS[command]
        file = words[place]
        options = words[place + 1 :]
        if tidy(file) not in self.files:
            problem = f"The view file names {file}, which is not in the model's folder."
            if command not in ("surface", "contour"):  # A plant can grow without these two.
                raise ParameterError(problem)
            self.warnings.append(problem)
            return

        text = self.files[tidy(file)]
        if command == "function":
            self.curves.append(shapes.function(text, file, samples=" ".join(options)))
        elif command == "function set":
            self.curves += shapes.function_set(text, file)
        elif command == "surface":
            given = numbers(options[0]) if options else []
            scale = given[0] if given else 1.0
            self._surfaces[f"~{words[0]}"] = shapes.surface(text, file, scale)
        elif command == "contour":
            points = shapes.contour(text, file, CONTOUR_POINTS)
            self._contours[int(numbers(words[0])[0])] = points
        else:
            self.paths[len(self.paths) + 1] = shapes.contour(text, file, PATH_POINTS)

    def _given(self, names: Iterable[str]) -> list[float]:
        """The numbers of these commands, in a row."""
        return [number for name in names for number in self._numbers.get(name, _USUAL[name])]

    def _unfollowed_lighting(self) -> Iterator[str]:
        if self._switches["render mode"] == "shadows":
            yield "The view file asks for shadows, and these are not drawn."
        if any("V" not in light for light in self._lights):
            yield "A point light or a spotlight is drawn as a distant light, which reaches all."

    def _by_materials(self, file: str, stage: Staging) -> _Coloring:
        materials = shapes.materials(self.files[file], file)
        background = materials[0, EMITTED]
        if self._switches["render mode"] not in _LIT:
            palette = np.minimum(materials[:, DIFFUSE] + materials[:, EMITTED], 1)
            return _Coloring(palette, background)
        lights = self._lights or [{"V": self._given(["light direction"])}]
        lighting = Lighting(materials, lights, stage.axes)
        self.warnings += self._unfollowed_lighting()
        return _Coloring(lighting.palette, background, lighting)

    def _by_color_maps(self, files: list[str]) -> _Coloring:
        data = "".join(self.files[file] for file in files)
        palette = shapes.color_map(data, files[0])
        ramps = None
        if self._switches["render mode"] in _LIT:
            *direction, ambient, diffuse = self._given(_RAMPS)
            ramps = organs.Ramps(palette, unit(np.array(direction)), ambient, diffuse)
        return _Coloring(palette, background=palette[0], shading=ramps)

    def _all_tropisms(self) -> tuple[Tropism, ...]:
        """The older kind, which has commands of its own, goes last."""
        if self._numbers.keys().isdisjoint(_TROPISM):
            return tuple(self._tropisms)
        older = Tropism(*self._given(_TROPISM))._replace(manner=turtle.AFTER_THE_STEP)
        return *self._tropisms, older

    def _shapes(self, texts: Sequence[str], coloring: _Coloring) -> dict[str, Shape]:
        drawn: dict[str, Shape] = {
            **turtle.SOLIDS,
            "@o": partial(organs.in_xy_plane, turtle.SOLIDS["@c"]),
            "@bo": partial(organs.in_xy_plane, organs.rings),
            "@bc": organs.rings,
            "@L": partial(turtle.labelled, texts),
        }
        for name, surface in self._surfaces.items():
            drawn[name] = partial(organs.surfaces, surface, coloring.shading)
        return drawn

    def view(self, texts: Sequence[str]) -> View:
        """`texts` are the rules' own, for their labels."""
        settings = dict(self._settings)
        switches = self._switches
        stage = staging(self._numbers, perspective=switches["projection"] == "perspective")

        color_files = sorted(name for name in self.files if re.search(r"(?i)\.ma(t|p\d?)$", name))
        material_files = [name for name in color_files if name.lower().endswith(".mat")]
        is_mapped = bool(color_files) and not material_files
        if material_files:
            coloring = self._by_materials(material_files[0], stage)
        elif is_mapped:
            coloring = self._by_color_maps(color_files)
        else:
            coloring = _Coloring(turtle.PALETTE)
            settings["color"] = 0.0
        if coloring.background is not None:
            stage = stage._replace(background=tuple(coloring.background.tolist()))

        mode = switches["render mode"]
        drawn = self._shapes(texts, coloring)
        known = frozenset([*orders.COMMANDS, *orders.CPFG_COMMANDS, *drawn])
        return View(
            **settings,
            palette=coloring.palette,
            tropisms=self._all_tropisms(),
            cpfg=True,
            shapes=drawn,
            cylinders=partial(cylinders, self._contours, switches["twist of cylinders"] == "on"),
            blended=mode == "interpolated" or (is_mapped and mode == "shaded"),
            hides_cuts=switches["interpretation past %"] == "off",
            staging=stage if self._staged or color_files else None,
            jumps={name: surface.end for name, surface in self._surfaces.items()},
            speller=partial(spelling, known),
        )
