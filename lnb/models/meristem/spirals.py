"""Counting spirals, as one would on a sunflower: by following neighbours left and right."""

from dataclasses import dataclass
from math import ceil, gcd
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.models.phyllotaxis import lattice
from lnb.models.phyllotaxis.pattern import (
    FEWEST_LEAVES,
    MOST_LEAVES,
    REGULAR_SHARE,
    TOO_FEW,
    WINDOW_DISTANCES,
    Fit,
    Pattern,
    family_name,
    fit_lattice,
    spiral_kind,
)
from lnb.support.jit import compiled

JUDGED = 12  # The fewest leaves that must agree.
# Their divergences are steady, or roughly so, if they all lie within this range.
STEADY = np.radians(3)
ROUGHLY_STEADY = np.radians(30)
CELLS_APART = 20  # The cells between neighbours, when the head is judged as a cylinder.


class Links(NamedTuple):
    """For each leaf, its nearest older neighbour on one side. The first leaf has itself."""

    older: Ints
    steps: Floats  # From that one: the turn in radians, and the time between their births.

    def lengths(self, leaves: slice) -> Floats:
        """The distance to each one's neighbour, as a share of its own from the centre."""
        turns, waits = self.steps[leaves].T
        return np.asarray(np.hypot(turns, waits))


@dataclass(frozen=True)
class _Spirals:
    """The spirals that wind one way, and the mean step from leaf to leaf along them."""

    count: int
    is_constant: bool  # whether each circle crosses as many
    turn: float
    wait: float

    @property
    def step_length(self) -> float:
        return float(np.hypot(self.turn, self.wait))


@compiled
def _nearest(angles: Floats, times: Floats, most_apart: int, shift: float) -> tuple[Ints, Floats]:
    """The arrays of `Links`. Each turn is taken from 0 to a full circle, plus `shift`."""
    nearest = np.zeros(len(angles), np.int64)
    steps = np.zeros((len(angles), 2))
    for leaf in range(len(angles)):
        least = np.inf
        for apart in range(1, most_apart + 1):
            older = max(leaf - apart, 0)
            wait = times[leaf] - times[older]
            if wait**2 > least:
                break  # Those before it are further still.
            turn = (angles[leaf] - angles[older]) % (2 * np.pi) + shift
            if turn**2 + wait**2 < least:
                least = turn**2 + wait**2
                nearest[leaf] = older
                steps[leaf, 0] = turn
                steps[leaf, 1] = wait
    return nearest, steps


def link(angles: Floats, times: Floats, most_apart: int) -> tuple[Links, Links]:
    """Each leaf's nearest older neighbours, clockwise and anticlockwise.

    Distances are measured in angle and time of birth, which map the head without distorting it.
    """
    clockwise = Links(*_nearest(angles, times, most_apart, -2 * np.pi))
    anticlockwise = Links(*_nearest(angles, times, most_apart, 0.0))
    return clockwise, anticlockwise


def _crossings(links: Links, count: int) -> Ints:
    """For each of the first leaves, the links that cross a circle drawn just outside it."""
    begun = np.bincount(links.older[1:count] + 1, minlength=count)
    ended = np.arange(-1, count - 1).clip(0)
    return np.asarray(np.cumsum(begun[:count]) - ended)


def _longest_link(sides: tuple[Links, Links], leaves: slice) -> int:
    """The most births by which any of these leaves is younger than its neighbour."""
    numbers = np.arange(leaves.start, leaves.stop)
    births_apart = [numbers - side.older[leaves] for side in sides]
    return int(np.max(births_apart, initial=1))


def pattern(sides: tuple[Links, Links], angles: Floats, times: Floats, ring: float) -> Pattern:
    """The youngest leaves' pattern. It is regular if all circles there cross as many spirals.

    Where one count gives way to the next, both are equally near, so the angles decide.
    """
    count = len(angles)
    young = slice(max(0, count - 20), count)
    longest = _longest_link(sides, young)
    circles = slice(count - 2 * longest - 1, count - longest + 1)
    if count < FEWEST_LEAVES or circles.start < 1:
        return Pattern(TOO_FEW)

    clockwise, anticlockwise = sides
    left = _count_spirals(clockwise, count, circles)
    right = _count_spirals(anticlockwise, count, circles)

    # Out along one kind of spiral and back along the other is once round the head.
    round_trip = left.count * right.turn - right.count * left.turn
    closes = abs(round_trip / (2 * np.pi) - 1) <= 0.02
    is_counted = left.is_constant and right.is_constant and closes
    # So few spirals are counted on only two or three leaves, which any angles would satisfy.
    turns = np.diff(angles[-JUDGED:]) % (2 * np.pi)
    is_chance = left.count + right.count <= 3 and np.ptp(turns) > ROUGHLY_STEADY
    if is_counted and not is_chance:
        return _by_counts(left, right, round_trip, ring)

    spacing = min(float(np.median(side.lengths(young))) for side in sides)
    fewer, more = sorted([left.count, right.count])
    return (
        _by_one_angle(turns, times, ring)
        or _on_a_lattice(angles, times, spacing, ring)
        or Pattern(f"irregular, near ({fewer},{more})")
    )


def _count_spirals(side: Links, count: int, circles: slice) -> _Spirals:
    crossings = _crossings(side, count)[circles]
    turn, wait = side.steps[circles].mean(axis=0)
    return _Spirals(
        count=int(np.median(crossings)),
        is_constant=not np.ptp(crossings),
        turn=turn,
        wait=wait,
    )


def _by_counts(left: _Spirals, right: _Spirals, round_trip: float, ring: float) -> Pattern:
    jugacity = gcd(left.count, right.count)
    m = left.count // jugacity
    n = right.count // jugacity

    # A step along one of m spirals passes m leaves. These steps together pass just one.
    left_steps = pow(m, -1, n)
    right_steps = (1 - left_steps * m) // n
    turn = left_steps * left.turn + right_steps * right.turn

    period = 360 / jugacity
    degrees = 360 * turn / round_trip
    divergence = float(degrees + period / 2) % period - period / 2
    diameter = min(left.step_length, right.step_length)
    return _named((m, n), jugacity, divergence, diameter, ring)


def _by_one_angle(turns: Floats, times: Floats, ring: float) -> Pattern | None:
    """Leaves that each turn by the same angle are a spiral, even while their spacing changes."""
    wait = float(np.diff(times[-JUDGED:]).mean())
    if len(times) < JUDGED or np.ptp(turns) > STEADY or wait < 1e-4:
        return None
    across = float(turns.mean() + np.pi) % (2 * np.pi) - np.pi
    fit = Fit(jugacity=1, across=across, up=wait, miss=0)
    return _of_a_lattice(fit, 2 * np.pi, ring)


def _on_a_lattice(angles: Floats, times: Floats, spacing: float, ring: float) -> Pattern | None:
    """Plotted by angle and time, the head is a cylinder, so the test for a cylinder serves."""
    width = ceil(CELLS_APART * 2 * np.pi / max(spacing, 0.01))
    cells = width / (2 * np.pi)  # To a radian, or to a unit of time.

    by_distance = times[-1] - WINDOW_DISTANCES * spacing
    by_count = times[-JUDGED:][0]
    is_young = times >= min(by_distance, by_count)
    places = np.column_stack([angles % (2 * np.pi), times])
    points = cells * places[is_young][-MOST_LEAVES:]

    fit = fit_lattice(points, width, cells * spacing)
    if fit is None or fit.miss > REGULAR_SHARE * cells * spacing:
        return None
    return _of_a_lattice(fit, width, ring)


def _of_a_lattice(fit: Fit, width: float, ring: float) -> Pattern | None:
    touching = lattice.contacts(width / fit.jugacity, fit.across, fit.up)
    first, second = sorted(touching)[:2]
    if not (first.number and second.number):
        return None
    divergence = 360 * fit.across / width
    diameter = 2 * np.pi * first.distance / width
    return _named((first.number, second.number), fit.jugacity, divergence, diameter, ring)


def _named(
    contacts: tuple[int, int], jugacity: int, divergence: float, diameter: float, ring: float
) -> Pattern:
    m, n = sorted(contacts)
    family = family_name((m, n), jugacity)
    if m == n:
        kind = "in ranks"
        handedness = None
    else:
        kind = spiral_kind(jugacity)
        handedness = "right" if divergence > 0 else "left"
    return Pattern(
        name=f"{family} {kind}, {abs(divergence):.1f}°",
        family=family,
        radius=diameter * ring,
        divergence=abs(divergence),
        contacts=(m, n),
        jugacity=jugacity,
        handedness=handedness,
        diameter=diameter,
    )
