"""The apex: its widening ring, and the inhibitor that its leaves give off."""

from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.support.jit import compiled, inlined

FADED = 7.0  # The decay lengths beyond which a leaf is not felt.
ENTRIES = 2048  # The length of the table of one leaf's inhibitor.
X, Y, RADIUS = range(3)  # The columns of an array of leaves. RADIUS is from the apex's centre.


def bessel(x: Floats | float) -> Floats:
    """The Bessel function K0, which is how the inhibitor falls off round a source on a plane.

    It is the integral of exp(-x cosh t) over all t above 0, which is summed here in small steps.
    """
    step = 0.1
    t = step * (np.arange(120) + 0.5)
    terms = np.exp(-np.multiply.outer(x, np.cosh(t)))
    return np.asarray(step * terms.sum(axis=-1))


class Apex(NamedTuple):
    """What a run depends on. Lengths are in cells."""

    profile: Floats  # One leaf's inhibitor over the threshold, from 0 to FADED decay lengths away.
    decay_length: float
    inhibitory_radius: float
    first_ring: float
    last_ring: float
    widening: float


@compiled
def ring_at(apex: Apex, time: float) -> float:
    """The ring's radius, which grows exponentially until it reaches `last_ring`."""
    exponent = min(apex.widening * time, 50)  # The limit keeps it from overflowing.
    return float(min(apex.last_ring, apex.first_ring * np.exp(exponent)))


@inlined
def inhibitor(
    profile: Floats, length: float, leaves: Floats, x: float, y: float, near: Floats
) -> float:
    """The inhibitor at one point, divided by the threshold. `length` is the decay length.

    `leaves` runs from the oldest to the youngest. `near` is room to work in, with a place for each.
    """
    reach = FADED * length
    outermost = np.sqrt(x * x + y * y) + reach

    # List the squared distances of the leaves within reach. One that is not is written over,
    # which is faster than an `if` whose outcome the processor cannot foresee.
    count = 0
    for leaf in range(len(leaves) - 1, -1, -1):
        if leaves[leaf, RADIUS] > outermost:
            break  # Older leaves are further out still.
        squared = (leaves[leaf, X] - x) ** 2 + (leaves[leaf, Y] - y) ** 2
        near[count] = squared
        count += squared < reach**2

    # Add up their inhibitor, reading between the rows of the table.
    total = 0.0
    for each in range(count):
        place = np.sqrt(near[each]) / reach * (len(profile) - 2)
        row = int(place)
        slope = profile[row + 1] - profile[row]
        total += profile[row] + (place - row) * slope
    return total


@inlined
def on_the_ring(
    apex: Apex, leaves: Floats, angle: float, time: float, now: float, near: Floats
) -> float:
    """The inhibitor at one place on the ring at a later `time`, divided by the threshold.

    `leaves` are as they stand `now`, round a ring of radius 1. Carrying them all outwards is the
    same as shrinking the ring and the decay length, which is quicker.
    """
    ring = np.exp(now - time)
    length = ring * apex.decay_length / ring_at(apex, time)
    x = ring * np.cos(angle)
    y = ring * np.sin(angle)
    return inhibitor(apex.profile, length, leaves, x, y, near)


@compiled
def field(apex: Apex, leaves: Floats, x: Floats, y: Floats) -> Floats:
    """The inhibitor at these points, divided by the threshold. Lengths are in cells."""
    length = apex.decay_length
    levels = np.empty(len(x))
    near = np.empty(len(leaves))
    for point in range(len(x)):
        levels[point] = inhibitor(apex.profile, length, leaves, x[point], y[point], near)
    return levels
