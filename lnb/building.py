"""The parts for a model of your own. docs/own-model.md puts them together."""

from lnb.geometry.mesh import Mesh
from lnb.lsystem.turtle.surroundings import Surroundings
from lnb.models.appearance import Appearance
from lnb.models.base import Model, result
from lnb.models.grown import Grown
from lnb.models.parameters import Choice, Flag, Integer, Real, Text

__all__ = [
    "Appearance",
    "Choice",
    "Flag",
    "Grown",
    "Integer",
    "Mesh",
    "Model",
    "Real",
    "Surroundings",
    "Text",
    "result",
]
