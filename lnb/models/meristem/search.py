"""Finding when and where the ring is next free, without small steps. It holds no biology."""

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.jit import compiled
from lnb.models.meristem.apex import Apex, on_the_ring, ring_at

CLOSE_ENOUGH = 1e-3  # The share by which the inhibitor may exceed the threshold at a birth.
PLACES_PER_RADIUS = 6  # How finely the ring is watched.


@compiled
def watched_places(apex: Apex) -> Floats:
    """For each place on the ring, a time before which it cannot be free. Births only delay that."""
    radii_across = max(apex.last_ring / apex.inhibitory_radius, 4)
    return np.zeros(int(PLACES_PER_RADIUS * 2 * np.pi * radii_across))


@compiled
def first_free_place(
    apex: Apex, leaves: Floats, now: float, due: Floats
) -> tuple[float, float, float]:
    """The angle of a watched place, the angle from there to the lowest level, and the time."""
    apart = 2 * np.pi / len(due)
    while True:
        place = due.argmin()
        angle = place * apart
        time = max(due[place], now)
        level = on_the_ring(apex, leaves, angle, time, now)
        if level <= 1 + CLOSE_ENOUGH:
            break
        # The level falls by about a factor e for each decay length that the leaves move away.
        pace = (ring_at(apex, time) + apex.inhibitory_radius) / apex.decay_length
        due[place] = time + 0.7 * np.log(level) / (pace + apex.widening)

    # The lowest point lies between two places, at the bottom of a parabola.
    left = on_the_ring(apex, leaves, angle - apart, time, now)
    right = on_the_ring(apex, leaves, angle + apart, time, now)
    offset = 0.5 * (left - right) / max(left - 2 * level + right, 1e-12)
    return angle, apart * min(max(offset, -1), 1), time
