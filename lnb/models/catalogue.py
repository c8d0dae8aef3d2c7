"""The models, by the names under which they are saved."""

from collections.abc import Collection

from lnb.models.arabidopsis import Arabidopsis
from lnb.models.aster import Aster
from lnb.models.base import Model, declarations
from lnb.models.branching import Branching
from lnb.models.cotton import Cotton
from lnb.models.meristem import Meristem
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.models.playground import LSystem

MODELS: dict[str, type[Model]] = {
    kind.__name__: kind
    for kind in (Arabidopsis, Aster, Branching, Cotton, LSystem, Meristem, Phyllotaxis)
}


def saved_name(model: Model) -> str:
    """A subclass of one of our models is saved as that model, unless it adds parameters."""
    own = type(model)
    for name, kind in MODELS.items():
        if isinstance(model, kind) and declarations(own).keys() == declarations(kind).keys():
            return name
    return own.__name__


def known_models(parameters: Collection[str] = ()) -> dict[str, type[Model]]:
    """Ours, and those that the user has defined. Of two with one name, the later counts.

    A user's class may have had a name before lnb took it. It counts if it alone has `parameters`.
    """
    kinds = Model.__subclasses__()
    for kind in kinds:
        kinds.extend(kind.__subclasses__())
    found = {
        kind.__name__: kind
        for kind in sorted(kinds, key=lambda kind: kind._serial_number)  # noqa: SLF001
        if declarations(kind) and not kind.__module__.startswith("lnb.")
    }
    for name, ours in MODELS.items():
        theirs = declarations(found.get(name, ours)).keys()
        if theirs != set(parameters) or theirs == declarations(ours).keys():
            found[name] = ours
    return found
