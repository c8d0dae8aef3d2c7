"""Counting spirals, as one would on a sunflower: by following neighbours left and right."""

from math import gcd
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.models.phyllotaxis.pattern import FEWEST_LEAVES, TOO_FEW, Pattern, family_name, spiral_kind


class Links(NamedTuple):
    """For each leaf, its nearest older neighbour on one side. The first leaf has itself."""

    older: Ints
    steps: Floats  # From that one: the turn in radians, and the time between their births.


def link(angles: Floats, times: Floats, most_apart: int) -> tuple[Links, Links]:
    """Clockwise and anticlockwise. Angle against time is a map of the head that keeps shapes."""
    leaves = np.arange(len(angles))
    older = (leaves[:, None] - np.arange(1, most_apart + 1)).clip(0)
    turns, waits = (angles[:, None] - angles[older]) % (2 * np.pi), times[:, None] - times[older]

    def nearest(turns: Floats) -> Links:
        best = leaves, (turns**2 + waits**2).argmin(axis=1)
        return Links(older[best], np.column_stack([turns[best], waits[best]]))

    return nearest(turns - 2 * np.pi), nearest(turns)


def _crossings(links: Links, count: int) -> Ints:
    """For each of the first leaves, the links that cross a circle drawn just outside it."""
    begun = np.bincount(links.older[1:count] + 1, minlength=count)
    return np.asarray(np.cumsum(begun[:count]) - np.arange(-1, count - 1).clip(0))


def pattern(sides: tuple[Links, Links], count: int, ring: float) -> Pattern:
    """Of the youngest leaves. It is regular if each circle among them crosses as many spirals."""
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
    if any(np.ptp(each) for each in counts) or abs(round_trip / (2 * np.pi) - 1) > 0.02:
        return Pattern(f"irregular, near ({min(left, right)},{max(left, right)})")

    # A step along one of m spirals passes m leaves. Some steps of both kinds reach the next leaf.
    jugacity = gcd(left, right)
    m, n = left // jugacity, right // jugacity
    forward = pow(m, -1, n)
    turn = forward * steps[0][0] + (1 - forward * m) // n * steps[1][0]
    period = 360 / jugacity
    divergence = float(360 * turn / round_trip + period / 2) % period - period / 2
    contacts, diameter = tuple(sorted((m, n))), float(np.hypot(*np.transpose(steps)).min())
    family = family_name(contacts, jugacity)
    kind = "in ranks" if m == n else spiral_kind(jugacity)
    return Pattern(
        name=f"{family} {kind}, {abs(divergence):.1f}°",
        family=family,
        radius=diameter * ring,
        divergence=abs(divergence),
        contacts=contacts,
        jugacity=jugacity,
        handedness=None if m == n else "right" if divergence > 0 else "left",
        diameter=diameter,
    )
