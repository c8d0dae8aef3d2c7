"""Name the arrangement of the youngest leaves.

A family of m parastichies is a wave with m crests round the stem, and shows as a peak in the
Fourier transform of the leaf positions. The two longest such waves fix the lattice. Unlike
counting from leaf to leaf, this does not depend on the order in which leaves of one row arose.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import gcd, hypot, inf, pi
from statistics import median
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.models.phyllotaxis import lattice

TOO_FEW = "too few leaves to tell"
FLOODED, DOUBLED = "irregular, flooded with leaves", "irregular, with double leaves"
BANDED = "irregular, in bands"
FEWEST_LEAVES, MOST_LEAVES = 5, 300
# The leaves judged are those within this many leaf distances of the top, and at least this many.
WINDOW_DISTANCES, WINDOW_LEAVES = 3, 9
# How far a leaf may be from its lattice point: by rounding to a cell or by a share of the leaf
# distance in a regular pattern, and by a larger share in one that is only near to regular.
ROUNDING, REGULAR_SHARE, NEAR_SHARE = 0.75, 0.1, 0.25


@dataclass(frozen=True)
class Pattern:
    """An arrangement of leaves. What an irregular one does not have is None."""

    name: str
    family: str | None = None  # "(2,3)" or "2(1,1)": the lattice that it is on, or near
    radius: float | None = None  # cells from a new leaf to the nearest older one (the median)
    divergence: float | None = None  # degrees
    rise: float | None = None  # rows from one leaf, or whorl, to the next
    contacts: tuple[int, ...] | None = None
    jugacity: int | None = None
    handedness: str | None = None  # "left" or "right"; None where the two are alike
    diameter: float | None = None  # the paper's d, on a circumference of 2π

    @property
    def regular(self) -> bool:
        return self.contacts is not None

    def __str__(self) -> str:
        return self.name


class Fit(NamedTuple):
    """Whorls of `jugacity` leaves, each `across` and `up` from the one before, in cells."""

    jugacity: int
    across: float
    up: float
    miss: float  # the furthest that a leaf is from its lattice point


class Wave(NamedTuple):
    crests: int  # round the stem
    slope: float  # crests per row


def family_name(contacts: Iterable[int], jugacity: int) -> str:
    """Such as "(2,3)" or "2(1,1)"."""
    return f"{jugacity if jugacity > 1 else ''}({','.join(map(str, contacts))})"


def spiral_kind(jugacity: int) -> str:
    kinds = {1: "spiral", 2: "bijugate spiral", 3: "trijugate spiral"}
    return kinds.get(jugacity, "multijugate spiral")


def to_nearest_older(points: Floats | Ints, width: int) -> Floats:
    """The distance on the cylinder from each (column, row) to the nearest one listed before it."""
    x, y = points.T
    across = np.abs(x[:, None] - x)
    squares = np.minimum(across, width - across) ** 2 + (y[:, None] - y) ** 2
    older = np.tri(len(x), k=-1, dtype=bool)
    return np.asarray(np.sqrt(np.where(older, squares, inf).min(axis=1, initial=inf)))


def analyse(points: Floats, inserted: Ints, width: int) -> tuple[Pattern, Fit | None]:
    """Judge leaves given as (column, row), in order of birth."""
    top = np.sort(np.argsort(points[:, 1], kind="stable")[-MOST_LEAVES:])
    points, arose = points[top], inserted[top] == 0
    if len(points) < 2:
        return Pattern(TOO_FEW), None
    y = points[:, 1]
    to_older = np.minimum(to_nearest_older(points, width), width)

    spacing = median(to_older[1:][-WINDOW_LEAVES:].tolist())
    lowest = min(y.max() - WINDOW_DISTANCES * spacing, np.sort(y)[-WINDOW_LEAVES:][0])
    young = y >= lowest
    radius = median(to_older[young & arose].tolist()) if (young & arose).any() else None
    too_few = Pattern(TOO_FEW, radius=radius), None
    if len(points) < FEWEST_LEAVES or radius is None:
        return too_few
    if to_older[young].min() < 2:
        flooded = young.sum() > (y.max() - y[young].min() + 2) * width / 4
        return Pattern(FLOODED if flooded else DOUBLED, radius=radius), None
    # The start shows only what was put in. A leaf put in later is a flaw like any other.
    judged = young & np.logical_or.accumulate(arose)
    if (young & ~arose).any() and not _enough(y[judged], spacing):
        return too_few
    fit = fit_lattice(points[judged], width, spacing)
    if fit is None:
        return Pattern("irregular", radius=radius), None
    pattern = _describe(fit, width, radius)
    if fit.miss > max(ROUNDING, REGULAR_SHARE * spacing):
        return Pattern(f"irregular, near {pattern.family}", pattern.family, radius), None
    last_put_in = np.flatnonzero(young & ~arose)[-1:]
    if len(last_put_in) and not _enough(y[young & (np.arange(len(y)) > last_put_in)], spacing):
        return too_few
    return pattern, fit


def is_banded(rows: Floats, fit: Fit) -> bool:
    """One band of leaves can lie on a lattice, but bands with bare stem between them do not."""
    gaps = np.diff(np.sort(rows)[-6 * WINDOW_LEAVES :])
    return bool((gaps > 3 * max(fit.up, 1)).sum() >= 2)


def _enough(rows: Floats, spacing: float) -> bool:
    """Whether leaves in these rows can show a lattice: some must stand on others of them."""
    return len(rows) >= FEWEST_LEAVES and float(np.ptp(rows)) >= spacing


def _waves(points: Floats, width: int, spacing: float) -> list[Wave]:
    """The waves on whose crests nearly all the leaves lie, longest first."""
    x, y = points.T
    span = max(np.ptp(y), 1.0)
    crests = np.arange(int(2 * width / spacing) + 2)
    slopes = np.arange(-(reach := int(24 * span / spacing) + 1), reach + 1) / (12 * span)
    around = np.exp(2j * pi * np.outer(crests, x) / width)
    along = np.exp(2j * pi * np.outer(y, slopes))
    strength = np.abs(np.einsum("cp,ps->cs", around, along)) / len(points)
    peaks = strength > 0.7
    peaks[:, 1:] &= strength[:, 1:] >= strength[:, :-1]
    peaks[:, :-1] &= strength[:, :-1] >= strength[:, 1:]
    peaks[0, : reach + 1] = False  # Without crests round the stem, up and down are one wave.
    waves = [Wave(int(c), float(slopes[s])) for c, s in zip(*np.nonzero(peaks), strict=True)]
    return sorted(waves, key=lambda wave: hypot(wave.crests / width, wave.slope))


def _refine(wave: Wave, points: Floats, width: int) -> tuple[Wave, Ints, Floats]:
    """The best slope, with each leaf's crest and how far it is off that crest."""
    x, y = points.T
    phase = wave.crests * x / width + wave.slope * y
    crest = np.rint(phase - np.angle(np.exp(2j * pi * phase).sum()) / (2 * pi))
    target = crest - wave.crests * x / width
    y, target = y - y.mean(), target - target.mean()
    slope = float(y @ target / (y @ y))
    return Wave(wave.crests, slope), crest.astype(int), target - slope * y


def fit_lattice(points: Floats, width: int, spacing: float) -> Fit | None:
    if np.ptp(points[:, 1]) < spacing / 2:
        return None
    waves = _waves(points, width, spacing)
    # Two waves that cross make a cell of the lattice, which holds about one leaf.
    least = 0.3 * len(points) / (np.ptp(points[:, 1]) + spacing)
    crossing = [
        w for w in waves if abs(w.crests * waves[0].slope - waves[0].crests * w.slope) > least
    ]
    if not crossing:
        return None
    (m, m_slope), m_crest, m_off = _refine(waves[0], points, width)
    (n, n_slope), n_crest, n_off = _refine(crossing[0], points, width)
    to_cells = np.linalg.pinv([[m / width, m_slope], [n / width, n_slope]])
    miss = float(np.hypot(*(to_cells @ [m_off, n_off])).max())
    if miss > max(ROUNDING, NEAR_SHARE * spacing):
        return None

    jugacity = gcd(m, n)
    whorl = (n * m_crest - m * n_crest) // jugacity
    up = jugacity / (n * m_slope - m * n_slope)
    whorl, up = whorl * int(np.sign(up)), abs(up)
    # Only the window's two ends may have gaps, as a leaf there can be just outside it.
    counts = np.bincount(whorl - whorl.min())
    edge = int(np.ceil((2 * miss + 0.5) / up))
    if len(counts) < 3 or counts.max() > jugacity or (counts[edge:-edge] < jugacity).any():
        return None
    # Any step to the next whorl gives the divergence, to within a whorl's own symmetry.
    starts, ends = np.nonzero(whorl[:, None] + 1 == whorl)
    if not len(starts):
        return None
    step = [m_crest[ends[0]] - m_crest[starts[0]], n_crest[ends[0]] - n_crest[starts[0]]]
    period = width / jugacity
    across = float((to_cells @ step)[0] + period / 2) % period - period / 2
    return Fit(jugacity, across, float(up), miss)


def _describe(fit: Fit, width: int, radius: float | None) -> Pattern:
    period = width / fit.jugacity
    aligned = abs(fit.across) < 0.25
    # Where no column lies exactly halfway, the nearest is as good as the grid allows, provided
    # that a leaf does touch the next on both sides.
    both_sides = [leaf.number for leaf in lattice.contacts(period, fit.across, fit.up)] == [1, 1]
    off_grid = abs(period / 2 - round(period / 2)) if both_sides else 0
    alternate = period / 2 - abs(fit.across) < 0.25 + off_grid
    handedness: str | None
    across, handedness = fit.across, ("right" if fit.across > 0 else "left")
    if aligned or alternate:
        across, handedness = (0.0 if aligned else period / 2), None
    touching = lattice.contacts(period, across, fit.up)
    contacts = tuple(leaf.number for leaf in touching)
    divergence = round(360 * abs(fit.across) / width, 9)

    if aligned:
        kind = "one rank" if fit.jugacity == 1 else f"aligned whorls of {fit.jugacity}"
    elif alternate:
        kind = {1: "distichous", 2: "decussate"}.get(fit.jugacity, f"whorls of {fit.jugacity}")
    else:
        kind = spiral_kind(fit.jugacity)
    family = family_name(contacts, fit.jugacity)
    return Pattern(
        name=f"{family} {kind}, {divergence:.1f}°",
        family=family,
        radius=radius,
        divergence=divergence,
        rise=round(fit.up, 9),
        contacts=contacts,
        jugacity=fit.jugacity,
        handedness=handedness,
        diameter=round(2 * pi * min(touching).distance / width, 9),
    )


def parastichies(fit: Fit, points: Floats, width: int) -> dict[str, Floats]:
    """Join the leaves that are in contact, wherever the fitted lattice holds.

    Each family is an array of (column, row) with NaN between segments. A segment that crosses the
    seam is given twice, once leaving each side.
    """
    points = points[-MOST_LEAVES:]
    offsets = points - points[:, None]
    families: dict[str, list[Floats]] = {}
    for contact in lattice.contacts(width / fit.jugacity, fit.across, fit.up):
        error = offsets - [contact.across, contact.up]
        error[..., 0] = (error[..., 0] + width / 2) % width - width / 2
        close = np.hypot(error[..., 0], error[..., 1]) <= max(1.5, NEAR_SHARE * contact.distance)
        start, end = np.nonzero(close)
        step = error[start, end] + [contact.across, contact.up]
        gap = np.full_like(step, np.nan)
        path = [points[start], points[start] + step, gap, points[end] - step, points[end], gap]
        name = f"{contact.number * fit.jugacity}-parastichies" if contact.number else "whorls"
        families.setdefault(name, []).append(np.stack(path, axis=1).reshape(-1, 2))
    return {name: np.concatenate(paths) for name, paths in families.items()}
