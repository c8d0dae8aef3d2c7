"""How a plant is lit in a browser, by an explorer and by a page alike."""

from typing import Any

SUN = 0.32
HEADLIGHT = 0.42
AMBIENT = 0.56
SUN_PLACE = -1.0, 5.0, 1.5
HEADLIGHT_PLACE = -1.5, 1.5, 0.0  # From the camera.
SURFACE: dict[str, Any] = {"shininess": 25, "specular": "#141414"}
SOIL: dict[str, Any] = {"color": "#DDD5BE", "specular": "#000000"}

LIGHTS = {
    "sun": SUN,
    "headlight": HEADLIGHT,
    "ambient": AMBIENT,
    "sunPlace": SUN_PLACE,
    "headlightPlace": HEADLIGHT_PLACE,
    "surface": SURFACE,
    "soil": SOIL,
}
