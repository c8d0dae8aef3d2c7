"""`lnb.explore`: the explorer that suits a model."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

import ipywidgets as w

from lnb.models.base import Model, require_model
from lnb.starting import is_grading, without_collecting

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

# By the model's package, so that opening one explorer does not import the others.
EXPLORERS = {
    "arabidopsis": "ArabidopsisExplorer",
    "aster": "AsterExplorer",
    "branching": "BranchingExplorer",
    "cotton": "CottonExplorer",
    "phyllotaxis": "PhyllotaxisExplorer",
    "playground": "PlaygroundExplorer",
}


class _Undrawn(w.Box):  # type: ignore[misc]
    """Stands for an explorer during grading. The real one is made only if code reaches into it."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._real = cache(lambda: _explorer(model))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._real(), name)

    def __repr__(self) -> str:
        return "<An explorer, which is not drawn for grading>"


def explore(model: Model) -> "Explorer[Any]":
    """Make the widget that drives a model. It also follows changes made to the model from code.

    Parameters
    ----------
    model : Model
        Any model, also one of your own.

    Returns
    -------
    ipywidgets.DOMWidget
        It shows as the last line of a cell.

    Examples
    --------
    >>> import lnb
    >>> explorer = lnb.explore(lnb.Aster(time=9))
    >>> explorer
    <Aster explorer: run this cell to bring it to life>
    >>> explorer.close()
    """
    require_model(model, "explore")
    return cast("Explorer[Any]", _Undrawn(model) if is_grading() else _explorer(model))


def _explorer(model: Model) -> Any:
    homes = {f"lnb.models.{name}.model": name for name in EXPLORERS}
    known = (homes[kind.__module__] for kind in type(model).__mro__ if kind.__module__ in homes)
    name = next(known, "plain")
    with without_collecting():
        module = import_module(f"lnb.widgets.{name}")
        return getattr(module, EXPLORERS.get(name, "PlainExplorer"))(model)
