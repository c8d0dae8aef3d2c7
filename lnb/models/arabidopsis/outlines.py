"""Half-outlines of leaves, sepals and petals: eight control points (along, across) each.

The paper's contours are not available, so these are drawn by eye after Landsberg erecta.
"""

import numpy as np
from numpy.typing import ArrayLike

from lnb.geometry.blades import outline
from lnb.geometry.mesh import Floats

# fmt: off
LEAF = ((0, 0.08), (0.25, 0.06), (0.5, 0.1), (0.98, 0.48), (1.6, 0.57), (2.05, 0.42), (2.24, 0.16), (2.25, 0))
SEPAL = np.array([(0, 0.25), (0.2, 0.4), (0.6, 0.5), (1.1, 0.52), (1.6, 0.47), (2, 0.3), (2.2, 0.12), (2.25, 0)])
PETAL = np.array([(0, 0.08), (0.5, 0.09), (1.1, 0.12), (1.7, 0.3), (2.2, 0.55), (2.7, 0.5), (2.9, 0.2), (2.9, 0)])
# fmt: on
LEAF_STAGES = 1, 3, 6  # The widths, in mm, at which the paper dissects a leaf before it is mature.
FLORAL_STAGES = np.array([0.2, 0.4, 0.65, 0.9])
POINTS = 8
STALK_POINTS = 3  # The first points make the stalk, and the rest make the blade.


def _restretched(points: Floats, stalk: ArrayLike, blade: ArrayLike) -> Floats:
    """Stretch the stalk and the blade lengthwise by these factors, for an outline per factor."""
    stalk = np.asarray(stalk, float)[..., None]
    blade = np.asarray(blade, float)[..., None]
    along = points[..., 0]
    across = points[..., 1]

    joint = along[..., STALK_POINTS - 1, None]
    in_stalk = np.minimum(along, joint)
    in_blade = np.maximum(along - joint, 0)
    along = in_stalk * stalk + in_blade * blade

    # Where there is little stalk, the blade starts wide.
    is_stalk = np.arange(POINTS) < STALK_POINTS
    across = np.maximum(across, 0.24 * (1 - stalk) * is_stalk)
    return np.stack(np.broadcast_arrays(along, across), axis=-1)


def interpolated(contours: Floats, stages: Floats, widths: Floats) -> Floats:
    """For each organ, control points between its two nearest stages; beyond them, the nearest.

    `contours` is (organs, stages, 8, 2) and `stages` their rising widths. The result is 1 wide.
    """
    organ = np.arange(len(widths))
    passed = (stages < widths[:, None]).sum(axis=1)
    upper = np.clip(passed, 1, stages.shape[1] - 1)
    lower = upper - 1

    low = stages[organ, lower]
    high = stages[organ, upper]
    share = (widths - low) / np.maximum(high - low, 1e-9)
    share = np.clip(share, 0, 1)[:, None, None]
    younger = contours[organ, lower]
    older = contours[organ, upper]
    points = (1 - share) * younger + share * older
    if len(widths) == 0:
        return np.asarray(points)

    across = outline(points[..., 1].T, samples=60)
    half_widths = across.max(axis=0, initial=1e-3)
    return np.asarray(points / (2 * half_widths[:, None, None]))


def leaves(
    mature: ArrayLike, widths: Floats, finals: Floats, stalk: Floats, blade: Floats
) -> Floats:
    """Each leaf is the `mature` outline, with its `stalk` and `blade` stretched by these factors."""
    grown = _restretched(np.asarray(mature, float), stalk, blade)
    contours = _restretched(grown[:, None], stalk=[0.25, 0.55, 0.8, 1], blade=[1.15, 1.03, 0.98, 1])
    # A small leaf passes each stage sooner, at a share of its own final width.
    own_stages = finals[:, None] * [0.4, 0.6, 0.8, 1]
    stages = np.minimum(np.r_[LEAF_STAGES, np.inf], own_stages)
    return interpolated(contours, stages, widths)


def floral(mature: Floats, widths: Floats) -> Floats:
    """The outlines of sepals or petals of these widths."""
    count = len(widths)
    contours = _restretched(mature, stalk=[0.1, 0.3, 0.7, 1], blade=[0.6, 0.75, 0.9, 1])
    stages = np.tile(FLORAL_STAGES, (count, 1))
    return interpolated(np.tile(contours, (count, 1, 1, 1)), stages, widths)
