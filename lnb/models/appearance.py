"""What a model hands to whatever shows it: a view, a still, a GIF or a mesh file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from lnb import limits
from lnb.errors import LnbError
from lnb.geometry.camera import Staging
from lnb.geometry.mesh import Floats, Ints, Mesh
from lnb.limits import over_limit
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle.drawing import Drawing, draw, surfaces
from lnb.lsystem.turtle.view import View

# Budgets of triangles.
SKETCH_TRIANGLES = 24_000  # While a slider moves.
LIVE_TRIANGLES = 80_000  # A browser without a graphics card slows down beyond this.
STILL_TRIANGLES = 600_000

# Viewpoints, as azimuth and elevation in degrees.
FROM_THE_FRONT = 0, 0
FROM_ABOVE = 20, 16

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0}


def _numbered(owner: int) -> str:
    return f"Part {owner}."


def _unnamed(owners: Ints) -> Sequence[str]:
    return ["part"] * len(owners)


@dataclass(frozen=True)
class Appearance:
    """How a model looks, at the parameters that it had when it was asked.

    Parameters
    ----------
    draw : callable
        Given a budget of triangles, it returns the plant as a `Mesh`. It may ignore the budget.
    unit : str
        The unit of the mesh's lengths, such as "mm".
    seen_from : tuple of float, optional
        The azimuth and elevation of the first view, in degrees.
    describe : callable
        Given the number that a face has in the mesh's `owners`, it says what that face is part of.
    size : int
        The number of modules to draw, for a model that can outgrow any picture.
    staging : Staging, optional
        The camera and the background of a cpfg model's view file.
    true_shape : callable, optional
        It returns the `Mesh` that catches light, if that is not the one drawn.
    names : callable
        Given an array of owners, it returns a short name for each.
    in_brief : callable, optional
        The same, for what a click on an exported page shows. Without it, that is `describe`.

    Examples
    --------
    >>> import lnb
    >>> appearance = lnb.LSystem("Axiom: F(2)").appearance
    >>> appearance.unit, appearance.describe(0), round(appearance.frame[1, 1].item(), 1)
    ('units', 'F(2)', 2.0)
    """

    draw: Callable[[int], Mesh | Drawing]
    unit: str = "units"
    seen_from: tuple[float, float] | None = None
    describe: Callable[[int], str] = _numbered
    size: int = 0
    staging: Staging | None = None
    true_shape: Callable[[], Mesh] | None = None
    names: Callable[[Ints], Sequence[str]] = _unnamed
    in_brief: Callable[[Ints], Sequence[str]] | None = None

    @cached_property
    def _drawings(self) -> dict[int, Drawing]:
        return {}

    def captions(self, owners: Ints) -> Sequence[str]:
        """A few words on each of these parts."""
        if self.in_brief:
            return self.in_brief(owners)
        return [self.describe(owner) for owner in owners.tolist()]

    def drawing(self, triangles: int) -> Drawing:
        """As `mesh`, with notes on what is left out."""
        if triangles in self._drawings:
            return self._drawings[triangles]
        drawn = self.draw(triangles)
        drawing = Drawing(drawn, flat=False, notes=[]) if isinstance(drawn, Mesh) else drawn
        if triangles <= LIVE_TRIANGLES:  # A heavier one would take too much memory to keep.
            self._drawings[triangles] = drawing
        return drawing

    def mesh(self, triangles: int = LIVE_TRIANGLES) -> Mesh:
        """The plant in about this many triangles at most."""
        return self.drawing(triangles).mesh

    def surfaces(self) -> Mesh:
        """The plant at its true sizes, with nothing left out or thickened to be seen."""
        return self.true_shape() if self.true_shape else self.mesh(STILL_TRIANGLES)

    @property
    def frame(self) -> Floats:
        """The lowest and the highest corner of the box around the plant."""
        return self.mesh().bounds

    @property
    def viewpoint(self) -> tuple[float, float]:
        """`seen_from`, or else from the front for a flat drawing and from a little above if not."""
        if self.seen_from:
            return self.seen_from
        return FROM_THE_FRONT if self.drawing(LIVE_TRIANGLES).flat else FROM_ABOVE

    @property
    def notes(self) -> list[str]:
        """What `mesh()` leaves out, to keep within its budget."""
        return self.drawing(LIVE_TRIANGLES).notes

    def whole(self, triangles: int, lines: bool = True) -> tuple[Mesh, list[str]]:
        """As `mesh`, with more triangles if all of the plant needs them.

        Stems may be drawn as `lines`. Also gives notes on what had to be left out even so.
        """
        drawing = self.drawing(triangles)
        is_complete = not drawing.notes
        if is_complete and (lines or not drawing.mesh.has_lines):
            return drawing.mesh, []

        advice = over_limit(f"All of it takes {drawing.enough:,} triangles", "triangles")
        allowed = min(drawing.enough, limits.triangles)
        drawing = self.drawing(max(triangles, allowed))
        if drawing.mesh.has_lines and not lines:
            raise LnbError(f"This plant is too large for a mesh file. {advice}")
        return drawing.mesh, [f"{note} {advice}" for note in drawing.notes]


def drawn_by_turtle(word: Word, orders: Callable[[], tuple[Word, Ints, View]]) -> Appearance:
    """The appearance of a word that the turtle draws.

    `orders` is called only when a picture is needed. It gives the turtle's orders, the module of
    `word` that each of them draws, and the view.
    """
    orders = cache(orders)

    def names(owners: Ints) -> Sequence[str]:
        return list(np.where(owners < 0, "stem", word.names(owners)))

    return Appearance(
        lambda triangles: draw(*orders(), triangles),
        describe=word.labelled,
        size=len(word),
        true_shape=cache(lambda: surfaces(*orders())),
        names=names,
    )
