"""How a word is drawn: the turtle's settings, the colours, and the shapes of organs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from lnb.geometry import solids
from lnb.geometry.blades import LEAF, PETAL, blades
from lnb.geometry.camera import Staging
from lnb.geometry.colors import along, rgb
from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.geometry.solids import Frames
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.turtle.labels import labels
from lnb.lsystem.turtle.spelling import Speller, as_written

# Stem, leaf, young leaf, bark, yellow, orange, red, pink, purple, blue, cream and charcoal.
PALETTE = rgb("5B8C3A 3A8A3F 9CC24A 7A5A3C F2C230 E69F00 D5452B E58FB5 8E5CC4 2F80C2 F3EDD8 3A3F46")
# The book's ' steps along a table of its own: from bark, through ever lighter greens.
_BARKS = rgb("7A5A3C 6C6436 55692F")
_GREENS = along(rgb("1F6B2F 3F9A3C 9CCB4A"), np.arange(254) / 18)
SHADES = np.r_[_BARKS, _GREENS]


class Organs(NamedTuple):
    """The modules of one name, where the turtle met them."""

    frames: Frames
    parameters: Floats  # padded with NaN
    widths: Floats
    scales: Floats
    previous: Ints  # along a chain, the one before; else -1
    rows: Floats  # the marks themselves
    triangles: int  # that each may spend

    def parameter(self, index: int, default: Floats | float) -> Floats:
        """One value for each organ, with the default where a module has too few parameters."""
        given = self.parameters[:, index] if index < self.parameters.shape[1] else np.nan
        return np.where(np.isnan(given), default, given) + 0 * self.scales


Shape = Callable[[Organs], Mesh]


def round_organs(shape: Callable[[int], Mesh], organs: Organs) -> Mesh:
    diameters = organs.parameter(0, organs.widths / organs.scales) * organs.scales
    return solids.copies(shape(organs.triangles), organs.frames, diameters)


def stamped(shape: Callable[[int], Mesh], organs: Organs) -> Mesh:
    """Copies of a shape in its own colours. The parameter is the size."""
    sizes = organs.parameter(0, 1.0) * organs.scales
    return solids.copies(shape(organs.triangles), organs.frames, sizes, tinted=False)


def blade(outline: object, organs: Organs) -> Mesh:
    """The parameters are length, width and bend in degrees. It bends the way that & pitches."""
    frames = organs.frames
    lengths = organs.parameter(0, 1.0)
    return blades(
        frames.positions,
        frames.headings,
        -frames.ups,
        lengths=lengths * organs.scales,
        widths=organs.parameter(1, lengths / 2) * organs.scales,
        bends=np.radians(organs.parameter(2, 35.0)),
        colors=frames.colors,
        owners=frames.owners,
        shape=np.asarray(outline),
        triangles=organs.triangles,
    )


SOLIDS: dict[str, Shape] = {
    "@O": partial(round_organs, solids.sphere),
    "@o": partial(round_organs, solids.sphere),
    "@c": partial(round_organs, solids.disc),
}
SHAPES = SOLIDS | {"~l": partial(blade, LEAF), "~p": partial(blade, PETAL)}


def labelled(texts: Sequence[str], organs: Organs) -> Mesh:
    return labels(texts, organs.frames.positions, organs.frames.colors, organs.parameters)


# The manners in which a tropism acts.
TURNING = 0  # The book's turns the turtle before each step.
UNTWISTING = 1  # cpfg's also takes out the rolls since the last step.
AFTER_THE_STEP = 2  # cpfg's older one acts after the step.
TORQUE = 3  # A torque only rolls.


class Tropism(NamedTuple):
    x: float
    y: float
    z: float
    elasticity: float
    increment: float = 0.0
    angle: float = 0.0  # to the direction, that segments seek
    intensity: float = 1.0
    manner: float = TURNING


@dataclass(frozen=True, eq=False)
class View:
    angle: float = 45.0
    width: float = 1.0
    width_step: float = 0.0
    width_scale: float = 1.0
    hairlines: bool = False  # Widths are in thousandths or so of the picture, not in steps.
    even_lines: bool = False  # Hairlines keep one width, whatever the scale.
    color: float = 0.0
    color_step: float = 1.0
    palette: Floats = field(default_factory=lambda: PALETTE)
    scale: float = 1.0
    scale_step: float = 1.0
    taper: bool = True
    tropisms: tuple[Tropism, ...] = ()
    cpfg: bool = False  # As in the grammar. Without it, ;(r,g,b), ' and $ have the book's meanings.
    shapes: Mapping[str, Shape] = field(default_factory=lambda: SHAPES)
    drawn: frozenset[str] = frozenset()  # names that draw a step, as F does
    moving: frozenset[str] = frozenset()  # names that take one without a line, as f does
    cylinders: Shape | None = None  # draws all the control points of cpfg's generalized cylinders
    blended: bool = True  # A polygon has the colours of all its corners, not just the first.
    hides_cuts: bool = False  # What a % is about to cut off is not drawn.
    poses: Floats = field(default_factory=lambda: np.empty((0, 0)))  # where %(n, i) resumes
    staging: Staging | None = None
    jumps: Mapping[str, tuple[float, float, float]] = field(default_factory=dict)  # past a shape
    speller: Speller = as_written


def book_view(program: Program) -> View:
    """The view that rule text in book notation sets for itself."""
    settings = program.settings
    grammar = program.grammar
    kinds = program.alphabet.kinds
    sets_widths = any(name in "!#" and arity for name, arity in kinds)
    color_orders = {(name, arity) for name, arity in kinds if name in "';,"}
    steps_colors = color_orders == {("'", 0)}
    # The book's stems only ever narrow, so they start thick, unless that would shade a sensor.
    narrows = steps_colors and ("!", 0) in kinds and ("#", 0) not in kinds
    hairline = 9 if narrows and not grammar.for_sensors else 1.6

    own: dict[str, Shape] = {
        name: partial(blade, points) for name, points in grammar.blades.items()
    }
    if grammar.texts:
        own["@L"] = partial(labelled, grammar.texts)
    return View(
        angle=settings.get("angle", [45.0])[0],
        width=settings.get("width", [0.1 if sets_widths else hairline])[0],
        palette=SHADES if steps_colors else PALETTE,
        hairlines=not sets_widths and "width" not in settings,
        tropisms=(Tropism(*settings["tropism"]),) if "tropism" in settings else (),
        shapes=SHAPES | own,
        width_scale=settings.get("width scale", [1.0])[0],
        even_lines=grammar.even_lines,
        drawn=frozenset(grammar.drawn),
        moving=frozenset(grammar.moving),
    )
