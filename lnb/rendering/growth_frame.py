"""Where a plant is heading, so that one scale can serve all of its growth."""

from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats
from lnb.models.base import Model

M = TypeVar("M", bound=Model)

MOST_MODULES = 40_000  # A larger plant would keep the user waiting for a picture not asked for.
MOST_STEPS, STAGES, TRIANGLES = 64, 4, 20_000
RUNAWAY = 1.8  # Growth by this factor in two steps leaves earlier plants too small to see.


class GrowthFrame(NamedTuple, Generic[M]):
    last: M  # at the latest time that runs and is not too large
    frame: Floats | None  # two corners around every stage; None if the view is to follow the plant


def _times(start: int, end: int) -> list[int]:
    """Every step of a short run, as a word can double in one. A few of a long run."""
    count = end - start if end - start <= MOST_STEPS else STAGES
    return [round(time) for time in np.linspace(start, end, count + 1)]


def growth_frame(model: M, start: int, end: int) -> GrowthFrame[M]:
    """Grow a twin through these times. The model's own time plays no part."""
    twin, reached = model.at(start), []
    with suppress(LnbError):
        for time in _times(start, end):
            twin.time = time
            if twin.appearance.size > MOST_MODULES:
                break
            reached.append(time)

    def bounds(time: float) -> Floats:
        twin.time = time
        return twin.appearance.mesh(TRIANGLES).bounds

    if not reached:
        return GrowthFrame(twin, None)
    try:
        # A plant can also shrink, as when its leaves fall.
        places = (k * (len(reached) - 1) // STAGES for k in range(1, STAGES + 1))
        stages = np.array([bounds(reached[place]) for place in places])
        earlier = bounds(max(start, reached[-1] - 2))
    except LnbError:
        return GrowthFrame(model.at(start), None)
    twin.time = reached[-1]
    frame = np.array([stages[:, 0].min(axis=0), stages[:, 1].max(axis=0)])
    runs_away = np.ptp(stages[-1], axis=0).max() > RUNAWAY * np.ptp(earlier, axis=0).max()
    return GrowthFrame(twin, None if runs_away or not np.ptp(frame, axis=0).any() else frame)
