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
        if isinstance(model, kind) and _parameter_names(own) == _parameter_names(kind):
            return name
    return own.__name__


def known_models(parameters: Collection[str] = ()) -> dict[str, type[Model]]:
    """lnb's models, and those that the user has defined.

    A user's class may have had its name before lnb gave that name to a model. The user's class is
    chosen if it has exactly these `parameters`, and lnb's has not.
    """
    found = _users_models()
    for name, ours in MODELS.items():
        their_names = _parameter_names(found.get(name, ours))
        if their_names != set(parameters) or their_names == _parameter_names(ours):
            found[name] = ours
    return found


def _users_models() -> dict[str, type[Model]]:
    """Of two classes with one name, the one that was defined later counts."""
    kinds = Model.__subclasses__()
    for kind in kinds:  # The list grows as it is read, and so reaches every descendant.
        kinds.extend(kind.__subclasses__())
    kinds.sort(key=lambda kind: kind._serial_number)  # noqa: SLF001
    return {
        kind.__name__: kind
        for kind in kinds
        if declarations(kind) and not kind.__module__.startswith("lnb.")
    }


def _parameter_names(kind: type[Model]) -> set[str]:
    return set(declarations(kind))
