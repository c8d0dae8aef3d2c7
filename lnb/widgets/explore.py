"""`lnb.explore`: the explorer that suits a model."""

from typing import Any

from lnb.models.arabidopsis import Arabidopsis
from lnb.models.aster import Aster
from lnb.models.base import Model, require_model
from lnb.models.branching import Branching
from lnb.models.cotton import Cotton
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.playground import LSystem
from lnb.widgets.arabidopsis import ArabidopsisExplorer
from lnb.widgets.aster import AsterExplorer
from lnb.widgets.branching import BranchingExplorer
from lnb.widgets.cotton import CottonExplorer
from lnb.widgets.explorer import Explorer
from lnb.widgets.phyllotaxis import PhyllotaxisExplorer
from lnb.widgets.playground import PlaygroundExplorer

EXPLORERS: dict[type[Model], type[Explorer[Any]]] = {
    Arabidopsis: ArabidopsisExplorer,
    Cotton: CottonExplorer,
    Aster: AsterExplorer,
    Branching: BranchingExplorer,
    LSystem: PlaygroundExplorer,
    Phyllotaxis: PhyllotaxisExplorer,
}


def explore(model: Model) -> Explorer[Any]:
    """A widget that drives the model, and follows any change made to it from code."""
    require_model(model, "explore")
    return next(EXPLORERS[kind] for kind in type(model).__mro__ if kind in EXPLORERS)(model)
