"""Counting spirals, as one would on a sunflower: by following neighbours left and right."""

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
STEADY, ROUGHLY_STEADY = np.radians([3, 30])  # The range of their divergences.
CELLS_APART = 20


class Links(NamedTuple):
    """For each leaf, its nearest older neighbour on one side. The first leaf has itself."""

    older: Ints
    steps: Floats  # From that one: the turn in radians, and the time between their births.


@compiled
def _nearest(angles: Floats, times: Floats, most_apart: int, shift: float) -> tuple[Ints, Floats]:
    """Each turn is taken from 0 to a full circle, and then has `shift` added."""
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
    """Clockwise and anticlockwise. Angle against time is a map of the head that keeps shapes."""
    clockwise = Links(*_nearest(angles, times, most_apart, -2 * np.pi))
    anticlockwise = Links(*_nearest(angles, times, most_apart, 0.0))
    return clockwise, anticlockwise


def _crossings(links: Links, count: int) -> Ints:
    """For each of the first leaves, the links that cross a circle drawn just outside it."""
    begun = np.bincount(links.older[1:count] + 1, minlength=count)
    return np.asarray(np.cumsum(begun[:count]) - np.arange(-1, count - 1).clip(0))


def pattern(sides: tuple[Links, Links], angles: Floats, times: Floats, ring: float) -> Pattern:
    """Of the youngest leaves. It is regular if each circle among them crosses as many spirals.

    Where one count gives way to the next, both are equally near, so the angles decide.
    """
    count = len(angles)
    young = slice(max(0, count - 20), count)
    longest = max((np.arange(count)[young] - side.older[young]).max(initial=1) for side in sides)
    circles = slice(count - 2 * longest - 1, count - longest + 1)
    if count < FEWEST_LEAVES or circles.start < 1:
        return Pattern(TOO_FEW)
    counts = [_crossings(side, count)[circles] for side in sides]
    left, right = (int(np.median(each)) for each in counts)
    steps = [side.steps[circles].mean(axis=0) for side in sides]
    # Out along one kind of spiral and back along the other is once round the head.
    round_trip = left * steps[1][0] - right * steps[0][0]
    is_counted = not any(map(np.ptp, counts)) and abs(round_trip / (2 * np.pi) - 1) <= 0.02
    turns = np.diff(angles[-JUDGED:]) % (2 * np.pi)
    # So few spirals are counted on only two or three leaves, which any angles would satisfy.
    if not is_counted or (left + right <= 3 and np.ptp(turns) > ROUGHLY_STEADY):
        spacing = min(float(np.median(np.hypot(*side.steps[young].T))) for side in sides)
        near = Pattern(f"irregular, near ({min(left, right)},{max(left, right)})")
        return (
            _by_one_angle(turns, times, ring) or _on_a_lattice(angles, times, spacing, ring) or near
        )

    # A step along one of m spirals passes m leaves. Some steps of both kinds reach the next leaf.
    jugacity = gcd(left, right)
    m, n = left // jugacity, right // jugacity
    forward = pow(m, -1, n)
    turn = forward * steps[0][0] + (1 - forward * m) // n * steps[1][0]
    period = 360 / jugacity
    divergence = float(360 * turn / round_trip + period / 2) % period - period / 2
    diameter = float(np.hypot(*np.transpose(steps)).min())
    return _named((m, n), jugacity, divergence, diameter, ring)


def _by_one_angle(turns: Floats, times: Floats, ring: float) -> Pattern | None:
    """Leaves that each turn by the same angle are a spiral, even while their spacing changes."""
    wait = float(np.diff(times[-JUDGED:]).mean())
    if len(times) < JUDGED or np.ptp(turns) > STEADY or wait < 1e-4:
        return None
    across = float(turns.mean() + np.pi) % (2 * np.pi) - np.pi
    return _of_a_lattice(Fit(1, across, wait, 0), 2 * np.pi, ring)


def _on_a_lattice(angles: Floats, times: Floats, spacing: float, ring: float) -> Pattern | None:
    """Angle against time is a cylinder, so the cylinder's test serves, with cells that are fine."""
    width = ceil(CELLS_APART * 2 * np.pi / max(spacing, 0.01))
    cells = width / (2 * np.pi)
    is_young = times >= min(times[-1] - WINDOW_DISTANCES * spacing, times[-JUDGED:][0])
    points = cells * np.column_stack([angles % (2 * np.pi), times])[is_young][-MOST_LEAVES:]
    fit = fit_lattice(points, width, cells * spacing)
    if fit is None or fit.miss > REGULAR_SHARE * cells * spacing:
        return None
    return _of_a_lattice(fit, width, ring)


def _of_a_lattice(fit: Fit, width: float, ring: float) -> Pattern | None:
    first, second = sorted(lattice.contacts(width / fit.jugacity, fit.across, fit.up))[:2]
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
    kind = "in ranks" if m == n else spiral_kind(jugacity)
    return Pattern(
        name=f"{family} {kind}, {abs(divergence):.1f}°",
        family=family,
        radius=diameter * ring,
        divergence=abs(divergence),
        contacts=(m, n),
        jugacity=jugacity,
        handedness=None if m == n else "right" if divergence > 0 else "left",
        diameter=diameter,
    )
