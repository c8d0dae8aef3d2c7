"""`lnb.light`: the light that each organ of a model intercepts."""

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.geometry import shadows
from lnb.geometry.sky import LOWEST_SUN, overcast, sun
from lnb.models.base import Model, require_model
from lnb.models.parameters import Real, checked, is_list

Sky = str | tuple[float, float]

SKY_DIRECTIONS = 64
SKY_FINENESS = 1 / 3  # The errors of many directions cancel, so each needs fewer rays than a sun.
_AZIMUTH = Real(0, -3600, 3600, unit="°", help="")
_ELEVATION = Real(90, LOWEST_SUN, 90, unit="°", help="")
_SPACING = Real(1, 1e-12, 1e18, help="")


def checked_sky(sky: Sky) -> Sky:
    if isinstance(sky, str) and sky == "overcast":
        return sky
    angles = list(sky) if is_list(sky) else []
    if len(angles) != 2:
        raise LnbError(f'sky must be "overcast", or a sun\'s (azimuth, elevation); got {sky!r}.')
    azimuth, elevation = angles
    if isinstance(elevation, int | float | np.number) and elevation <= 0:
        raise LnbError(f"At an elevation of {elevation}° the sun is not above the horizon.")
    return checked("azimuth", _AZIMUTH, azimuth), checked("elevation", _ELEVATION, elevation)


def organ_light(
    model: Model, sky: Sky, spacing: float | None = None, directions: int = SKY_DIRECTIONS
) -> shadows.Light:
    if spacing is not None:
        spacing = checked("spacing", _SPACING, spacing)
    sky = checked_sky(sky)
    surfaces = model.appearance.surfaces()
    if isinstance(sky, tuple):
        return shadows.light(surfaces, sun(*sky), spacing)
    return shadows.light(surfaces, overcast(directions), spacing, SKY_FINENESS)


def light(model: Model, sky: Sky = "overcast", spacing: float | None = None) -> pd.DataFrame:
    r"""Find the light that each organ intercepts. Organs are opaque, and scatter nothing.

    Parameters
    ----------
    model : Model
        Any model, at its present `time`.
    sky : "overcast" or (azimuth, elevation)
        The standard overcast sky, or a sun. The angles are in degrees. At an azimuth of 0 the sun
        stands towards +z, in front of the plant, and at 90 towards +x.
    spacing : float, optional
        The distance between plants in an endless square stand, in the model's unit of length.
        Without it, the plant stands alone.

    Returns
    -------
    DataFrame
        A row per module that has a surface: `module` is its position in the word, and `name` its
        name. `area` is that of one side. `intercepted` is the light on both sides, where level
        ground in the open gets 1 per unit area.

    Examples
    --------
    A level square of side 2, under one of side 1:

    >>> import lnb
    >>> square = "S(x) --> [&(90) {f(x) +(90) f(x) +(90) f(x)}]"
    >>> plant = lnb.LSystem("Axiom: S(2) f S(1)\nhomomorphism\n" + square)
    >>> lnb.light(plant, sky=(0, 90)).round(1)
       module name  area  intercepted
    0       0    S   4.0          3.0
    1       2    S   1.0          1.0
    """
    require_model(model, "light")
    # A slider could change the model between finding the light and naming the organs.
    twin = model.at(model.time)
    owners, areas, intercepted, _ = organ_light(twin, sky, spacing)
    names = twin.appearance.names(owners)
    return pd.DataFrame(
        {"module": owners, "name": names, "area": areas, "intercepted": intercepted}
    )
