"""Leaves that arise on a widening ring, wherever the inhibitor first falls below the threshold.

The tissue carries each leaf outwards. Time is counted so that in one unit of it, a leaf's
distance from the centre, over the ring's, grows by the factor e.
"""

from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.jit import compiled, inlined

FADED, ENTRIES = 7.0, 2048  # The decay lengths beyond which a leaf is not felt, and a table's size.
CLOSE_ENOUGH = 1e-3  # The share by which the inhibitor may exceed the threshold at a birth.
PLACES_PER_RADIUS = 6  # How finely the ring is watched.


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
def inhibitor(profile: Floats, length: float, leaves: Floats, x: float, y: float) -> float:
    """At one point, over the threshold. `leaves` has x, y and the radius, from the oldest on."""
    total, reach = 0.0, FADED * length
    outermost = np.sqrt(x * x + y * y) + reach
    for leaf in range(len(leaves) - 1, -1, -1):
        if leaves[leaf, 2] > outermost:
            break
        squared = (leaves[leaf, 0] - x) ** 2 + (leaves[leaf, 1] - y) ** 2
        if squared < reach**2:
            place = np.sqrt(squared) / reach * (len(profile) - 2)
            row = int(place)
            total += profile[row] + (place - row) * (profile[row + 1] - profile[row])
    return total


@inlined
def _on_the_ring(apex: Apex, leaves: Floats, angle: float, time: float, now: float) -> float:
    """`leaves` are as they stand `now`, round a ring of radius 1.

    To carry them on to a later `time` is the same as to shrink the ring and all its lengths.
    """
    ring = np.exp(now - time)
    length = ring * apex.decay_length / ring_at(apex, time)
    return inhibitor(apex.profile, length, leaves, ring * np.cos(angle), ring * np.sin(angle))


@compiled
def grow(apex: Apex, jitter: Floats) -> tuple[Floats, Floats]:
    """The angle and the time of each birth. `jitter` moves each leaf, in inhibitory radii."""
    angles, times = np.zeros(len(jitter)), np.zeros(len(jitter))
    leaves = np.ones((len(jitter), 3))
    leaves[0, 1] = 0  # The first is put on the ring, at the angle 0.
    places = int(PLACES_PER_RADIUS * 2 * np.pi * max(apex.last_ring / apex.inhibitory_radius, 4))
    apart = 2 * np.pi / places
    # For each place on the ring, a time before which it cannot be free. A birth only delays that.
    due, count, now = np.zeros(places), 1, 0.0
    while count < len(jitter):
        place = due.argmin()
        angle, time, older = place * apart, max(due[place], now), leaves[:count]
        level, ring = _on_the_ring(apex, older, angle, time, now), ring_at(apex, time)
        if level > 1 + CLOSE_ENOUGH:
            # The level falls by about a factor e for each decay length that the leaves move away.
            pace = (ring + apex.inhibitory_radius) / apex.decay_length
            due[place] = time + 0.7 * np.log(level) / (pace + apex.widening)
            continue
        # The lowest point lies between two places, at the bottom of a parabola.
        left = _on_the_ring(apex, older, angle - apart, time, now)
        right = _on_the_ring(apex, older, angle + apart, time, now)
        offset = 0.5 * (left - right) / max(left - 2 * level + right, 1e-12)
        angle += apart * min(max(offset, -1), 1) + jitter[count] * apex.inhibitory_radius / ring

        carried = np.exp(time - now)
        for leaf in range(count):
            for column in range(3):
                leaves[leaf, column] *= carried
        leaves[count, 0], leaves[count, 1] = np.cos(angle), np.sin(angle)
        angles[count], times[count], now = angle, time, time
        count += 1
    return angles, times


@compiled
def field(apex: Apex, leaves: Floats, x: Floats, y: Floats) -> Floats:
    """The inhibitor over the threshold at these points. All is in cells."""
    levels = np.empty(len(x))
    for point in range(len(x)):
        levels[point] = inhibitor(apex.profile, apex.decay_length, leaves, x[point], y[point])
    return levels
