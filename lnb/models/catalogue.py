"""The models, by the names under which they are saved."""

from lnb.models.arabidopsis import Arabidopsis
from lnb.models.aster import Aster
from lnb.models.base import Model
from lnb.models.branching import Branching
from lnb.models.cotton import Cotton
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.playground import LSystem

MODELS: dict[str, type[Model]] = {
    kind.__name__: kind for kind in (Arabidopsis, Aster, Branching, Cotton, LSystem, Phyllotaxis)
}
