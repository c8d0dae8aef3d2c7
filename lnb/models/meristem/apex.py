"""The apex: its widening ring, and the inhibitor that its leaves give off."""

from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.support.jit import compiled, inlined

FADED = 7.0  # The decay lengths beyond which a leaf is not felt.
ENTRIES = 2048  # In the table of one leaf's inhibitor.


def bessel(x: Floats | float) -> Floats:
    """K0, by its integral. Round a steady source on a plane, the inhibitor falls off like this."""
    steps = np.cosh(0.1 * (np.arange(120) + 0.5))
    return np.asarray(0.1 * np.exp(-np.multiply.outer(x, steps)).sum(axis=-1))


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
    return float(min(apex.last_ring, apex.first_ring * np.exp(min(apex.widening * time, 50))))


@inlined
def inhibitor(
    profile: Floats, length: float, leaves: Floats, x: float, y: float, near: Floats
) -> float:
    """At one point, over the threshold. `leaves` has x, y and the radius, from the oldest on.

    `near` is room to work in, with a place for each leaf.
    """
    reach = FADED * length
    outermost = np.sqrt(x * x + y * y) + reach

    # List the squared distances of the leaves within reach. One that is not is written over,
    # which is faster than an `if` whose outcome the processor cannot foresee.
    count = 0
    for leaf in range(len(leaves) - 1, -1, -1):
        if leaves[leaf, 2] > outermost:
            break
        squared = (leaves[leaf, 0] - x) ** 2 + (leaves[leaf, 1] - y) ** 2
        near[count] = squared
        count += squared < reach**2

    total = 0.0
    for each in range(count):
        place = np.sqrt(near[each]) / reach * (len(profile) - 2)
        row = int(place)
        total += profile[row] + (place - row) * (profile[row + 1] - profile[row])
    return total


@inlined
def on_the_ring(
    apex: Apex, leaves: Floats, angle: float, time: float, now: float, near: Floats
) -> float:
    """`leaves` are as they stand `now`, round a ring of radius 1.

    To carry them on to a later `time` is the same as to shrink the ring and all its lengths.
    """
    ring = np.exp(now - time)
    length = ring * apex.decay_length / ring_at(apex, time)
    x = ring * np.cos(angle)
    y = ring * np.sin(angle)
    return inhibitor(apex.profile, length, leaves, x, y, near)


@compiled
def field(apex: Apex, leaves: Floats, x: Floats, y: Floats) -> Floats:
    """The inhibitor over the threshold at these points. All is in cells."""
    levels = np.empty(len(x))
    near = np.empty(len(leaves))
    for point in range(len(x)):
        levels[point] = inhibitor(apex.profile, apex.decay_length, leaves, x[point], y[point], near)
    return levels
