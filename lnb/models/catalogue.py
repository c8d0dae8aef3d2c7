"""The models, by the names under which they are saved."""

from lnb.models.base import Model
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.playground import LSystem

MODELS: dict[str, type[Model]] = {kind.__name__: kind for kind in (LSystem, Phyllotaxis)}
