"""The few things that an explorer shows which are no parameters of its model."""

from collections.abc import Mapping
from typing import Any

from lnb.analysis.lighting import Sky, checked_sky
from lnb.errors import LnbError, unknown
from lnb.geometry.sky import LOWEST_SUN
from lnb.models.parameters import Choice, Flag, Named, Parameter, Real, Text, checked

# fmt: off
SUN_ANGLES = {
    "azimuth": Real(
        -40.0, -3600, 3600, slider=(-180, 180), unit="°", label="sun's azimuth",
        help="At 0 the sun is in front of the plant, and at 90 to its right.",
    ),
    "elevation": Real(
        55.0, LOWEST_SUN, 90, slider=(5, 90), unit="°", label="sun's elevation",
        help="The sun's height above the horizon.",
    ),
}
# fmt: on
DECLARED: dict[str, Parameter[Any]] = {
    "light": Choice("none", ["none", "sun", "overcast"], help="The light that colours the plant."),
    **SUN_ANGLES,
    "column": Text("", help="The column of the organs that colours the plant, if no light does."),
    "above": Flag(default=False, help="Whether the plant is seen from above."),
    "charted": Named(Text("", help=""), help="For each chart that has a choice, what it shows."),
    "span": Real(0.0, -1e18, 1e18, help="A time for which the time slider leaves room."),
}


def checked_view(changes: Mapping[str, Any]) -> dict[str, Any]:
    undeclared = changes.keys() - DECLARED.keys()
    if undeclared:
        raise LnbError(unknown("setting of the view", next(iter(undeclared)), DECLARED))
    return {name: checked(name, DECLARED[name], value) for name, value in changes.items()}


def first_view(sky: Sky | None, above: bool) -> dict[str, Any]:
    view = {name: setting.default_value for name, setting in DECLARED.items()}
    view["above"] = above
    if sky is None:
        return view
    sky = checked_sky(sky)
    if isinstance(sky, tuple):
        azimuth, elevation = sky
        view.update(light="sun", azimuth=azimuth, elevation=elevation)
    elif sky:
        view.update(light="overcast")
    return view


def sky_of(view: Mapping[str, Any]) -> Sky | None:
    if view["light"] == "sun":
        return view["azimuth"], view["elevation"]
    return "overcast" if view["light"] == "overcast" else None
