"""Finding when and where the ring is next free, without small steps. It holds no biology."""

from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.models.meristem.apex import Apex, on_the_ring, ring_at
from lnb.support.jit import compiled, compiled_lean, inlined

CLOSE_ENOUGH = 1e-3  # The share by which the inhibitor may exceed the threshold at a birth.
PLACES_PER_RADIUS = 6  # How finely the ring is watched.
CAUTION = 0.7  # A place is looked at again after this share of the wait that is expected.


class Watched(NamedTuple):
    """For each place on the ring, a time before which it cannot be free. Births only delay that."""

    due: Floats
    # A knockout tournament for the earliest. Match m is between the winners of 2m and 2m + 1.
    winners: Ints


@compiled
def watched_places(apex: Apex) -> Watched:
    radii_across = max(apex.last_ring / apex.inhibitory_radius, 4)
    count = int(PLACES_PER_RADIUS * 2 * np.pi * radii_across)
    watched = Watched(np.zeros(count), np.zeros(2 * count, np.int64))
    watched.winners[count:] = np.arange(count)
    for match in range(count - 1, 0, -1):
        _play(watched, match)
    return watched


@inlined
def _play(watched: Watched, match: int) -> None:
    """Of two that are due together, the first round the ring wins."""
    first = min(watched.winners[2 * match], watched.winners[2 * match + 1])
    second = max(watched.winners[2 * match], watched.winners[2 * match + 1])
    watched.winners[match] = second if watched.due[second] < watched.due[first] else first


@compiled_lean
def first_free_place(
    apex: Apex, leaves: Floats, now: float, watched: Watched, near: Floats
) -> tuple[float, float, float]:
    """The angle of a watched place, the angle from there to the lowest level, and the time."""
    due = watched.due
    apart = 2 * np.pi / len(due)
    while True:
        place = watched.winners[1]  # The winner of the final is the first that is due.
        angle = place * apart
        time = max(due[place], now)
        level = on_the_ring(apex, leaves, angle, time, now, near)
        if level <= 1 + CLOSE_ENOUGH:
            break
        # The level falls by about a factor e for each decay length that the leaves move away.
        pace = (ring_at(apex, time) + apex.inhibitory_radius) / apex.decay_length
        due[place] = time + CAUTION * np.log(level) / (pace + apex.widening)
        # Replay each match on the way from this place to the final.
        match = (len(due) + place) // 2
        while match:
            _play(watched, match)
            match //= 2

    # The lowest point lies between two places, at the bottom of a parabola.
    left = on_the_ring(apex, leaves, angle - apart, time, now, near)
    right = on_the_ring(apex, leaves, angle + apart, time, now, near)
    curvature = max(left - 2 * level + right, 1e-12)
    offset = 0.5 * (left - right) / curvature
    return angle, apart * min(max(offset, -1), 1), time
