"""The model: a leaf arises on the ring wherever the inhibitor first falls below the threshold.

The tissue carries each leaf outwards. Time is counted so that in one unit of it, a leaf's
distance from the centre, over the ring's, grows by the factor e.
"""

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.models.meristem.apex import RADIUS, Apex, X, Y, ring_at
from lnb.models.meristem.search import first_free_place, watched_places
from lnb.support.jit import compiled


@compiled
def grow(apex: Apex, jitter: Floats) -> tuple[Floats, Floats]:
    """The angle and the time of each birth. `jitter` moves each leaf, in inhibitory radii."""
    angles = np.zeros(len(jitter))
    times = np.zeros(len(jitter))
    # Each leaf's x, y and distance from the centre, in radii of the ring.
    leaves = np.zeros((len(jitter), 3))
    # The first is put on the ring, at the angle 0.
    leaves[0, X] = 1
    leaves[0, RADIUS] = 1
    watched = watched_places(apex)
    near = np.empty(len(jitter))  # Room for the search to work in.

    for new in range(1, len(jitter)):
        # Wait until the older leaves have moved away far enough to free a place on the ring.
        now = times[new - 1]
        place, offset, time = first_free_place(apex, leaves[:new], now, watched, near)

        # Meanwhile the tissue has carried them all outwards.
        carried = np.exp(time - now)
        for older in range(new):
            for column in range(3):
                leaves[older, column] *= carried

        # The new leaf arises there, give or take some noise.
        noise = jitter[new] * apex.inhibitory_radius / ring_at(apex, time)
        angles[new] = place + (offset + noise)
        times[new] = time
        leaves[new, X] = np.cos(angles[new])
        leaves[new, Y] = np.sin(angles[new])
        leaves[new, RADIUS] = 1
    return angles, times
