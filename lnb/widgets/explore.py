"""`lnb.explore`: the explorer that suits a model."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

import ipywidgets as w

from lnb.errors import LnbError
from lnb.models.base import Model, require_model
from lnb.models.parameters import is_list
from lnb.starting import is_grading, without_collecting
from lnb.widgets.without_widgets import Page, host_without_widgets

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

# By the model's package, so that opening one explorer does not import the others.
EXPLORERS = {
    "arabidopsis": "ArabidopsisExplorer",
    "aster": "AsterExplorer",
    "branching": "BranchingExplorer",
    "cotton": "CottonExplorer",
    "meristem": "MeristemExplorer",
    "phyllotaxis": "PhyllotaxisExplorer",
    "playground": "PlaygroundExplorer",
}


class _Undrawn(w.Box):  # type: ignore[misc]
    """Stands for an explorer during grading. The real one is made only if code reaches into it."""

    def __init__(self, make: Callable[[], Any]) -> None:
        super().__init__()
        self._real = cache(make)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._real(), name)

    def __repr__(self) -> str:
        return "<An explorer, which is not drawn for grading>"


def explore(
    model: Model,
    controls: str | Sequence[str] | None = None,
    view: str | Sequence[str] | None = None,
    sky: str | tuple[float, float] | None = None,
) -> "Explorer[Any]":
    """Make the widget that drives a model. It also follows changes made to the model from code.

    Parameters
    ----------
    model : Model
        Any model, also one of your own.
    controls : list of str, optional
        Makes a small explorer, with only these. Each is the name of a parameter, such as "time",
        or of another of the model's controls. A wrong name gets an error that lists them.
    view : str or list of str, optional
        What a small explorer shows: "plant" (the usual), "from above", or one of its charts.
    sky : "overcast" or (azimuth, elevation), optional
        Starts with the plant coloured by this light, as in `lnb.light`.

    Returns
    -------
    ipywidgets.DOMWidget
        It shows as the last line of a cell. In Colab and marimo, it is a page that plays and turns.

    Examples
    --------
    >>> import lnb
    >>> explorer = lnb.explore(lnb.Aster(time=9))
    >>> explorer
    <Aster explorer: run the cells up to this one to use it>
    >>> explorer.close()
    >>> lnb.explore(lnb.Aster(), controls=["boost", "time"], view=["plant", "stages"]).close()
    """
    require_model(model, "explore")
    make = partial(_explorer, model, _names("controls", controls), _names("view", view), sky)
    if host_without_widgets():
        return cast("Explorer[Any]", Page(model))
    return cast("Explorer[Any]", _Undrawn(make) if is_grading() else make())


def _names(argument: str, given: object) -> list[str] | None:
    if given is None:
        return None
    names = list(given) if is_list(given) else [given]
    if not all(isinstance(name, str) for name in names):
        raise LnbError(f'{argument} must be a list of names, such as ["time"]; got {given!r:.60}.')
    return list(dict.fromkeys(map(str, names)))


def _explorer(model: Model, *choices: Any) -> Any:
    homes = {f"lnb.models.{name}.model": name for name in EXPLORERS}
    known = (homes[kind.__module__] for kind in type(model).__mro__ if kind.__module__ in homes)
    name = next(known, "plain")
    with without_collecting():
        module = import_module(f"lnb.widgets.{name}")
        return getattr(module, EXPLORERS.get(name, "PlainExplorer"))(model, *choices)
