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
from numpy.typing import NDArray

from lnb.geometry.mesh import Floats, Ints
from lnb.models.phyllotaxis import lattice

TOO_FEW = "too few leaves to tell"
FLOODED = "irregular, flooded with leaves"
DOUBLED = "irregular, with double leaves"
BANDED = "irregular, in bands"

FEWEST_LEAVES = 5
MOST_LEAVES = 300
# The leaves judged are those within this many leaf distances of the top, and at least this many.
WINDOW_DISTANCES = 3
WINDOW_LEAVES = 9

# These say how far a leaf may be from its lattice point.
ROUNDING = 0.75  # In cells: a leaf must stand in a whole cell.
REGULAR_SHARE = 0.1  # As a share of the leaf distance, in a regular pattern.
NEAR_SHARE = 0.25  # The same, in one that is only near to regular.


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


class FittedWave(NamedTuple):
    """A wave that has been fitted to the leaves, and where they lie on it."""

    crests: int  # round the stem
    slope: float  # crests per row
    on_crest: Ints  # the number of the crest that each leaf is on
    off: Floats  # how far each leaf is off its crest


def family_name(contacts: Iterable[int], jugacity: int) -> str:
    """Such as "(2,3)" or "2(1,1)"."""
    prefix = jugacity if jugacity > 1 else ""
    numbers = ",".join(map(str, contacts))
    return f"{prefix}({numbers})"


def spiral_kind(jugacity: int) -> str:
    kinds = {1: "spiral", 2: "bijugate spiral", 3: "trijugate spiral"}
    return kinds.get(jugacity, "multijugate spiral")


def to_nearest_older(points: Floats | Ints, width: int) -> Floats:
    """The distance on the cylinder from each (column, row) to the nearest one listed before it."""
    x, y = points.T
    across = np.abs(x[:, None] - x)
    across = np.minimum(across, width - across)  # The shorter way round.
    up = y[:, None] - y
    is_older = np.tri(len(x), k=-1, dtype=bool)
    squares = np.where(is_older, across**2 + up**2, inf)
    return np.asarray(np.sqrt(squares.min(axis=1, initial=inf)))


def analyse(points: Floats, inserted: Ints, width: int) -> tuple[Pattern, Fit | None]:
    """Judge leaves given as (column, row), in order of birth."""
    by_height = np.argsort(points[:, 1], kind="stable")
    top = np.sort(by_height[-MOST_LEAVES:])
    points = points[top]
    arose = inserted[top] == 0
    if len(points) < 2:
        return Pattern(TOO_FEW), None

    rows = points[:, 1]
    to_older = np.minimum(to_nearest_older(points, width), width)
    spacing = median(to_older[1:][-WINDOW_LEAVES:].tolist())
    young = _in_window(rows, spacing)
    distances = to_older[young & arose].tolist()
    radius = median(distances) if distances else None

    too_few = Pattern(TOO_FEW, radius=radius), None
    if len(points) < FEWEST_LEAVES or radius is None:
        return too_few
    if to_older[young].min() < 2:  # Some leaves stand in cells that touch.
        name = FLOODED if _is_flooded(rows[young], width) else DOUBLED
        return Pattern(name, radius=radius), None

    # The start shows only what was put in. A leaf put in later is a flaw like any other.
    after_the_start = np.logical_or.accumulate(arose)
    judged = young & after_the_start
    put_in = np.flatnonzero(young & ~arose)
    if len(put_in) and not _enough(rows[judged], spacing):
        return too_few

    fit = fit_lattice(points[judged], width, spacing)
    if fit is None:
        return Pattern("irregular", radius=radius), None
    pattern = _describe(fit, width, radius)
    if fit.miss > max(ROUNDING, REGULAR_SHARE * spacing):
        return Pattern(f"irregular, near {pattern.family}", pattern.family, radius), None

    # A lattice counts only if enough leaves have arisen on it since the last was put in.
    if len(put_in):
        is_later = np.arange(len(rows)) > put_in[-1]
        if not _enough(rows[young & is_later], spacing):
            return too_few
    return pattern, fit


def _in_window(rows: Floats, spacing: float) -> NDArray[np.bool_]:
    """Which leaves are near enough to the top to be judged."""
    by_distance = rows.max() - WINDOW_DISTANCES * spacing
    by_count = np.sort(rows)[-WINDOW_LEAVES:][0]
    return np.asarray(rows >= min(by_distance, by_count))


def _is_flooded(rows: Floats, width: int) -> bool:
    """Whether the leaves in these rows fill more than a quarter of the cells around them."""
    cells = (np.ptp(rows) + 2) * width
    return bool(len(rows) > cells / 4)


def is_banded(rows: Floats, fit: Fit) -> bool:
    """One band of leaves can lie on a lattice, but bands with bare stem between them do not."""
    gaps = np.diff(np.sort(rows)[-6 * WINDOW_LEAVES :])
    is_bare = gaps > 3 * max(fit.up, 1)
    return bool(is_bare.sum() >= 2)


def _enough(rows: Floats, spacing: float) -> bool:
    """Whether leaves in these rows can show a lattice: some must stand on others of them."""
    return len(rows) >= FEWEST_LEAVES and float(np.ptp(rows)) >= spacing


def _waves(points: Floats, width: int, spacing: float) -> list[Wave]:
    """The waves on whose crests nearly all the leaves lie, longest first."""
    x, y = points.T
    span = max(np.ptp(y), 1.0)
    crests = np.arange(int(2 * width / spacing) + 2)
    reach = int(24 * span / spacing) + 1
    slopes = np.arange(-reach, reach + 1) / (12 * span)

    # The strength of a wave is 1 if every leaf lies on one of its crests.
    around = np.exp(2j * pi * np.outer(crests, x) / width)
    along = np.exp(2j * pi * np.outer(y, slopes))
    strength = np.abs(np.einsum("cp,ps->cs", around, along)) / len(points)

    # A peak is strong, and no weaker than the waves of the next slope on either side.
    change = np.diff(strength, axis=1)
    peaks = strength > 0.7
    peaks[:, 1:] &= change >= 0
    peaks[:, :-1] &= change <= 0
    peaks[0, : reach + 1] = False  # Without crests round the stem, up and down are one wave.

    waves = [Wave(int(count), float(slopes[index])) for count, index in np.argwhere(peaks)]
    return sorted(waves, key=lambda wave: hypot(wave.crests / width, wave.slope))


def _refine(wave: Wave, points: Floats, width: int) -> FittedWave:
    """Put each leaf on its nearest crest, and then find the best slope by least squares."""
    x, y = points.T
    phase_around = wave.crests * x / width
    phase = phase_around + wave.slope * y
    mean_phase = np.angle(np.exp(2j * pi * phase).sum()) / (2 * pi)
    crest = np.rint(phase - mean_phase)

    target = crest - phase_around
    target = target - target.mean()
    y = y - y.mean()
    slope = float(y @ target / (y @ y))
    return FittedWave(wave.crests, slope, crest.astype(int), off=target - slope * y)


def _two_waves(points: Floats, width: int, spacing: float) -> tuple[FittedWave, FittedWave] | None:
    """The longest wave, and the longest that crosses it."""
    span = np.ptp(points[:, 1])
    if span < spacing / 2:
        return None
    waves = _waves(points, width, spacing)
    if not waves:
        return None

    # Two waves that cross make a cell of the lattice, which holds about one leaf.
    fewest_crossings = 0.3 * len(points) / (span + spacing)
    longest = waves[0]
    for wave in waves:
        crossings_per_row = abs(wave.crests * longest.slope - longest.crests * wave.slope)
        if crossings_per_row > fewest_crossings:
            return _refine(longest, points, width), _refine(wave, points, width)
    return None


def fit_lattice(points: Floats, width: int, spacing: float) -> Fit | None:
    """The lattice that these leaves lie on, or near; None if there is none."""
    waves = _two_waves(points, width, spacing)
    if waves is None:
        return None
    m, n = waves

    # This matrix turns a move across the crests of the two waves into one in columns and rows.
    to_crests = [[m.crests / width, m.slope], [n.crests / width, n.slope]]
    to_cells = np.linalg.pinv(to_crests)
    columns_off, rows_off = to_cells @ [m.off, n.off]
    miss = float(np.hypot(columns_off, rows_off).max())
    if miss > max(ROUNDING, NEAR_SHARE * spacing):
        return None

    # Number each leaf's whorl, counting upwards.
    jugacity = gcd(m.crests, n.crests)
    whorl = (n.crests * m.on_crest - m.crests * n.on_crest) // jugacity
    up = jugacity / (n.crests * m.slope - m.crests * n.slope)
    whorl = whorl * int(np.sign(up))
    up = abs(up)

    # Only the window's two ends may have gaps, as a leaf there can be just outside it.
    counts = np.bincount(whorl - whorl.min())
    edge = int(np.ceil((2 * miss + 0.5) / up))
    has_gaps = (counts[edge:-edge] < jugacity).any()
    if len(counts) < 3 or counts.max() > jugacity or has_gaps:
        return None

    # Any step to the next whorl gives the divergence, to within a whorl's own symmetry.
    steps = np.argwhere(whorl[:, None] + 1 == whorl)
    if not len(steps):
        return None
    start, end = steps[0]
    crests_passed = [wave.on_crest[end] - wave.on_crest[start] for wave in waves]
    columns_passed, _ = to_cells @ crests_passed
    period = width / jugacity
    across = float(columns_passed + period / 2) % period - period / 2
    return Fit(jugacity, across, float(up), miss)


def _alternates(fit: Fit, period: float) -> bool:
    """Whether each leaf stands halfway between those of the whorl below."""
    # Where no column lies exactly halfway, the nearest is as good as the grid allows, provided
    # that a leaf does touch the next on both sides.
    touching = lattice.contacts(period, fit.across, fit.up)
    both_sides = [leaf.number for leaf in touching] == [1, 1]
    halfway = period / 2
    off_grid = abs(halfway - round(halfway)) if both_sides else 0
    return halfway - abs(fit.across) < 0.25 + off_grid


def _describe(fit: Fit, width: int, radius: float | None) -> Pattern:
    period = width / fit.jugacity
    handedness = None
    if abs(fit.across) < 0.25:
        across = 0.0
        kind = "one rank" if fit.jugacity == 1 else f"aligned whorls of {fit.jugacity}"
    elif _alternates(fit, period):
        across = period / 2
        kind = {1: "distichous", 2: "decussate"}.get(fit.jugacity, f"whorls of {fit.jugacity}")
    else:
        across = fit.across
        kind = spiral_kind(fit.jugacity)
        handedness = "right" if across > 0 else "left"

    touching = lattice.contacts(period, across, fit.up)
    contacts = tuple(leaf.number for leaf in touching)
    family = family_name(contacts, fit.jugacity)
    divergence = round(360 * abs(fit.across) / width, 9)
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
    families: dict[str, list[Floats]] = {}
    for contact in lattice.contacts(width / fit.jugacity, fit.across, fit.up):
        name = f"{contact.number * fit.jugacity}-parastichies" if contact.number else "whorls"
        families.setdefault(name, []).append(_segments(points, contact, width))
    return {name: np.concatenate(paths) for name, paths in families.items()}


def _segments(points: Floats, contact: lattice.Neighbour, width: int) -> Floats:
    """Join each pair of leaves of which one lies about where `contact` says, from the other."""
    expected = [contact.across, contact.up]
    error = points - points[:, None] - expected
    error[..., 0] = (error[..., 0] + width / 2) % width - width / 2  # The shorter way round.
    miss = np.hypot(error[..., 0], error[..., 1])
    start, end = np.nonzero(miss <= max(1.5, NEAR_SHARE * contact.distance))

    step = error[start, end] + expected
    gap = np.full_like(step, np.nan)
    leaving = [points[start], points[start] + step, gap]
    arriving = [points[end] - step, points[end], gap]
    return np.stack(leaving + arriving, axis=1).reshape(-1, 2)
