"""From the turtle's marks to one mesh, with no more detail than a budget of triangles allows."""

from typing import NamedTuple

import numpy as np

from lnb import limits
from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints, Mesh, merge
from lnb.geometry.polygons import polygons
from lnb.geometry.solids import Frames
from lnb.geometry.tubes import lines, tubes
from lnb.limits import over_limit
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.spelling import spelt
from lnb.lsystem.turtle.view import Organs, Shape, View
from lnb.lsystem.turtle.walking import walk

MOST_SIDES = 12  # of a tube
TRIANGLES_PER_SIDE = 2.5  # of a segment, with its share of joints and ends
ORGAN_TRIANGLES = 260  # at full detail
FEWEST_ORGAN_TRIANGLES = 10
LINES_PER_TRIANGLE = 3
MOST_LABELS = 400
MOST_SAMPLED = 20_000  # marks, from which the plant's size is estimated
# Widths, as shares of the picture.
HAIRLINE = 1 / 450
THINNEST = 1 / 1400


class Drawing(NamedTuple):
    mesh: Mesh
    flat: bool
    notes: list[str]  # on what was left out
    enough: int = 0  # a budget at which nothing is left out, and no stem is a mere line


def draw(word: Word, owners: Ints, view: View, budget: int) -> Drawing:
    """`owners` gives, for each module of the word, the number that its faces are to carry."""
    return _painted(_Painter(word, owners, view, budget))


def surfaces(word: Word, owners: Ints, view: View, detail: float = 1.0) -> Mesh:
    """Every organ at its true size. Its detail is the same in a large plant as in a small one."""
    drawing = _painted(_Painter(word, owners, view, limits.triangles, true_detail=detail))
    if drawing.notes or drawing.mesh.has_lines:
        raise LnbError(over_limit(f"This plant takes {drawing.enough:,} triangles", "triangles"))
    return drawing.mesh


def _painted(painter: "_Painter") -> Drawing:
    with np.errstate(all="ignore"):
        drawing = painter.paint()
    bounds = drawing.mesh.bounds
    if not np.isfinite(bounds).all() or np.abs(bounds).max() > 1e18:
        raise LnbError("The drawing is too large to hold: a length or a width is beyond 1e18.")
    return drawing


class _Painter:
    def __init__(
        self, word: Word, owners: Ints, view: View, budget: int, true_detail: float | None = None
    ) -> None:
        self.word = spelt(word, view.speller)
        self.owners = owners
        self.view = view
        self.budget = budget
        self.true_detail = true_detail
        self.marks = walk(self.word, view)
        self.notes: list[str] = []
        self.pixel = 1.0  # the length that a width of 1 stands for
        self.thinnest = 0.0

    def paint(self) -> Drawing:
        types = self.marks.types
        if not len(types):
            return Drawing(merge([]), flat=True, notes=[])
        segments = np.flatnonzero(types == o.SEGMENT)
        corners: Ints = np.flatnonzero(types == o.VERTEX)
        organs = np.flatnonzero((types == o.ORGAN) | (types == o.CHAIN))
        extent = self._extent()
        self._fit_widths_to(extent)

        full_cost = TRIANGLES_PER_SIDE * MOST_SIDES * len(segments) + ORGAN_TRIANGLES * len(organs)
        available = max(0, 0.9 * self.budget - len(corners))
        detail = min(self.true_detail or 1.0, available / max(full_cost, 1))
        parts = self._organs(organs, int(ORGAN_TRIANGLES * detail))
        if len(corners):
            corners = self._affordable_corners(corners)
            parts.append(self._polygons(corners))
        if len(segments):
            spent = sum(len(part.faces) for part in parts)
            parts.append(self._stems(segments, self._sides(len(segments), spent)))

        is_thin = extent[2] <= 1e-5 * extent.max()
        flat = is_thin and not self.word.alphabet.named("~l", "~p").any()  # Blades arch.
        # A tube needs three of its twelve sides, which is a little over a quarter of its cost.
        least_cost = 0.27 * full_cost if len(segments) else FEWEST_ORGAN_TRIANGLES * len(organs)
        enough = 1.2 * len(corners) + least_cost
        return Drawing(merge(parts), bool(flat), self.notes, int(enough) + 1)

    def _extent(self) -> Floats:
        """Roughly the plant's size along each axis."""
        every = 1 + len(self.marks.rows) // MOST_SAMPLED
        sample = self.marks.rows[::every]
        starts = sample[:, o.POSITION]
        ends = starts + sample[:, o.HEADING] * sample[:, o.SIZE, None]
        return np.asarray(np.ptp(np.r_[starts, ends], axis=0))

    def _fit_widths_to(self, extent: Floats) -> None:
        if self.view.staging:
            box = np.array([0 * extent, extent])
            extent = self.view.staging.window(box)[1]
        across = float(extent.max())
        self.pixel = across * HAIRLINE if self.view.hairlines else 1.0
        self.thinnest = 0.0 if self.true_detail else across * THINNEST

    def _sides(self, segments: int, spent: int) -> int:
        """Tubes have what is left of the budget, and at least a quarter of it."""
        available = max(self.budget - spent, self.budget / 4)
        affordable = int(available / (TRIANGLES_PER_SIDE * segments))
        wanted = max(3, round(MOST_SIDES * np.cbrt(self.true_detail or 1).item()))
        return min(MOST_SIDES, affordable, wanted)

    def _thinned(self, things: Ints, cost: int, most: int, what: str) -> Ints:
        """An even sample of the things that costs no more than `most`."""
        every = -(-cost // max(most, 1))  # rounded up
        if every > 1:
            self.notes.append(f"There is too much to show: one {what} in {every} is drawn.")
        return things[:: max(1, every)]

    def _frames(self, chosen: Ints) -> Frames:
        rows = self.marks.rows
        if len(chosen) != len(rows):  # Copying all of them would be slow.
            rows = rows[chosen]
        return Frames(
            positions=rows[:, o.POSITION],
            headings=rows[:, o.HEADING],
            lefts=rows[:, o.LEFT],
            colors=rows[:, o.TINT],
            owners=self.owners[self.marks.modules[chosen]],
        )

    def _previous(self, chosen: Ints) -> Ints:
        """The marks' links, renumbered to count within the chosen."""
        numbers = np.full(len(self.marks.rows) + 1, -1, np.int32)
        numbers[chosen] = np.arange(len(chosen))
        return numbers[self.marks.links[chosen]]

    def _widths(self, chosen: Ints, column: int = o.WIDE) -> Floats:
        if self.view.even_lines:
            return np.full(len(chosen), self.view.width * self.pixel)
        widths = np.abs(self.marks.rows[chosen, column])
        return np.asarray(widths * self.pixel * self.view.width_scale)

    def _radii(self, chosen: Ints, column: int) -> Floats:
        return np.maximum(self._widths(chosen, column), self.thinnest) / 2

    def _affordable_corners(self, corners: Ints) -> Ints:
        """A polygon is kept or left out as a whole."""
        openings = self.marks.links[corners]
        kept = self._thinned(np.unique(openings), len(corners), self.budget, "polygon")
        return corners[np.isin(openings, kept)]

    def _polygons(self, corners: Ints) -> Mesh:
        """A polygon is one organ, which belongs to its {."""
        openings = self.marks.links[corners]
        frames = self._frames(corners)._replace(owners=self.owners[openings])
        return polygons(frames, openings, self.view.blended)

    def _stems(self, chosen: Ints, sides: int) -> Mesh:
        return self._lines(chosen) if sides < 3 else self._tubes(chosen, sides)

    def _lines(self, chosen: Ints) -> Mesh:
        chosen = self._thinned(chosen, len(chosen), LINES_PER_TRIANGLE * self.budget, "segment")
        frames = self._frames(chosen)
        lengths = self.marks.rows[chosen, o.LENGTH]
        ends = frames.positions + frames.headings * lengths[:, None]
        return lines(frames.positions, ends, frames.colors, frames.owners)

    def _tubes(self, chosen: Ints, sides: int) -> Mesh:
        frames = self._frames(chosen)
        lengths = self.marks.rows[chosen, o.LENGTH]
        end_radii = None
        if self.view.cpfg:
            tapers = self.view.taper and not self.view.hairlines
            end_radii = self._radii(chosen, o.END_WIDE if tapers else o.WIDE)
        return tubes(
            starts=frames.positions,
            headings=frames.headings * np.sign(lengths)[:, None],
            lengths=np.abs(lengths),
            radii=self._radii(chosen, o.WIDE),
            colors=frames.colors,
            owners=frames.owners,
            previous=self._previous(chosen),
            sides=sides,
            taper=self.view.taper,
            end_radii=end_radii,
        )

    def _organs(self, chosen: Ints, triangles: int) -> list[Mesh]:
        chained = self.marks.types[chosen] == o.CHAIN
        parts = []
        if self.view.cylinders and chained.any():
            points = self._affordable_control_points(chosen[chained])
            parts.append(self._shaped(self.view.cylinders, points, self._widths(points), triangles))

        chosen = chosen[~chained]
        chosen = self._thinned(chosen, FEWEST_ORGAN_TRIANGLES * len(chosen), self.budget, "organ")
        kinds = self.word.symbols[self.marks.modules[chosen]]
        alphabet = self.word.alphabet
        present = [alphabet.kinds[kind] for kind in np.unique(kinds).tolist()]
        for name in dict.fromkeys(name for name, _ in present):
            some = chosen[alphabet.named(name)[kinds]]
            if name == "@L":
                some = self._thinned(some, len(some), MOST_LABELS, "label")
            # In cpfg, a sphere's usual size is the width in steps, even if lines are in pixels.
            in_steps = self.view.cpfg and not name.startswith("@b")
            widths = np.abs(self.marks.rows[some, o.WIDE]) if in_steps else self._widths(some)
            parts.append(self._shaped(self.view.shapes[name], some, widths, triangles))
        return parts

    def _affordable_control_points(self, points: Ints) -> Ints:
        """Both ends of a stretch of cylinder are kept, since a lone point draws nothing."""
        cost = FEWEST_ORGAN_TRIANGLES * len(points)
        if cost <= self.budget:
            return points
        ends = self._thinned(points, 2 * cost, self.budget, "stretch of cylinder")
        starts = self.marks.links[ends]
        return np.intersect1d(points, np.r_[ends, starts])

    def _shaped(self, shape: Shape, chosen: Ints, widths: Floats, triangles: int) -> Mesh:
        rows = self.marks.rows[chosen]
        organs = Organs(
            frames=self._frames(chosen),
            parameters=self.word.parameters_at(self.marks.modules[chosen]),
            widths=widths,
            scales=rows[:, o.SIZE],
            previous=self._previous(chosen),
            rows=rows,
            triangles=triangles,
        )
        return shape(organs)
