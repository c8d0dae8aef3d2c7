"""`lnb.explore`: the explorer that suits a model."""

import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

import ipywidgets as w

from lnb.errors import LnbError
from lnb.models.base import Model, declarations, require_model
from lnb.models.comparing import Several, is_several, listed
from lnb.models.parameters import is_list
from lnb.support.cores import is_grading
from lnb.support.quick_imports import without_collecting
from lnb.widgets.hosts import why_no_full_explorer

if TYPE_CHECKING:
    from lnb.figures.exhibit import Exhibit
    from lnb.widgets.explorer import Explorer

# By the model's package, so that opening one explorer does not import the others.
PACKAGES = "arabidopsis", "aster", "branching", "cotton", "meristem", "phyllotaxis", "playground"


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
    model: "Model | Several | Exhibit",
    controls: str | Sequence[str] | None = None,
    view: str | Sequence[str] | None = None,
    sky: str | tuple[float, float] | None = None,
) -> "Explorer[Any]":
    """Make the widget that drives a model. It also follows changes made to the model from code.

    Parameters
    ----------
    model : Model, list or dict of them, or a figure
        Any model, also one of your own. Several stand side by side at one time, with their charts
        overlaid, and the other controls change the last. The keys of a dict are their labels. A
        figure from `lnb.figure` gets sliders, and its claims are judged again as they move.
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
        It shows as the last line of a cell. In Colab and marimo, it has no charts.

    Examples
    --------
    >>> import lnb
    >>> explorer = lnb.explore(lnb.Aster(time=9))
    >>> explorer
    <Aster explorer: run the cells up to this one to use it>
    >>> explorer.close()
    >>> lnb.explore(lnb.Aster(), controls=["boost", "time"], view=["plant", "stages"]).close()
    >>> lnb.explore([lnb.Aster(switch=20), lnb.Aster(switch=30)]).close()
    >>> lnb.explore(lnb.figure("aster-fig6")).close()
    """
    controls = _names("controls", controls)
    view = _names("view", view)
    if _is_figure(model):
        if view is not None or sky is not None:
            raise LnbError("A figure takes no view or sky. Its `models` do.")
        if why_no_full_explorer():
            return cast("Explorer[Any]", model)
        make = partial(_figure_explorer, model, controls)
    elif is_several(model):
        models, labels = listed(model, "explore")  # type: ignore[arg-type]
        make = partial(_explorer, models, controls, view, sky, labels)
    else:
        require_model(model, "explore")
        make = partial(_explorer, [model], controls, view, sky, None)
    return cast("Explorer[Any]", _Undrawn(make) if is_grading() else make())


def _is_figure(thing: object) -> bool:
    """The figures are slow to import, and nothing can be one until they have been."""
    exhibits = sys.modules.get("lnb.figures.exhibit")
    return exhibits is not None and isinstance(thing, exhibits.Exhibit)


def _names(argument: str, given: object) -> list[str] | None:
    if given is None:
        return None
    names = list(given) if is_list(given) else [given]
    if not all(isinstance(name, str) for name in names):
        raise LnbError(f'{argument} must be a list of names, such as ["time"]; got {given!r:.60}.')
    return list(dict.fromkeys(map(str, names)))


def _figure_explorer(exhibit: Any, controls: list[str] | None) -> Any:
    from lnb.widgets.figure import FigureExplorer

    return FigureExplorer(exhibit, controls)


def _home(model: Model) -> str:
    homes = {f"lnb.models.{name}.model": name for name in PACKAGES}
    for kind in type(model).__mro__:
        if kind.__module__ in homes:
            return homes[kind.__module__]
    return "plain"


def _require_comparable(models: Sequence[Model]) -> None:
    from lnb.widgets.overlays import MOST_SIDE_BY_SIDE

    if len(models) > MOST_SIDE_BY_SIDE:
        raise LnbError(
            f"An explorer has room for {MOST_SIDE_BY_SIDE} models; got {len(models)}. "
            "lnb.plot draws any number."
        )
    if len(set(map(type, models))) == 1:
        return
    times = [declarations(type(model))["time"] for model in models]
    time_units = [time.unit or "steps" for time in times]
    length_units = [model.appearance.unit for model in models]
    _require_one_unit("count time", time_units)
    _require_one_unit("measure", length_units)


def _require_one_unit(verb: str, units: Sequence[str]) -> None:
    distinct = list(dict.fromkeys(units))
    if len(distinct) > 1:
        raise LnbError(
            f"These models {verb} in {' and in '.join(distinct)}, so one explorer "
            "cannot show them. lnb.plot draws each at its own time."
        )


def _class_in(package: str, module: str) -> Any:
    """Import a class such as `AsterGuide`, given "aster" and "guide"."""
    imported = import_module(f"lnb.widgets.models.{package}.{module}")
    return getattr(imported, package.title() + module.title())


def _explorer(models: Sequence[Any], controls: Any, view: Any, sky: Any, labels: Any) -> Any:
    """Models of different kinds have no charts in common, and get the plain explorer."""
    *others, model = models
    if others:
        _require_comparable(models)
    homes = set(map(_home, models))
    name = homes.pop() if len(homes) == 1 else "plain"
    with without_collecting():
        if why_no_full_explorer():
            from lnb.widgets.portable.explorer import PortableExplorer

            guide = _class_in(name, "guide")()
            guide.model = model
            guide.others = others
            return PortableExplorer(guide, controls, view, sky, labels)
        kind = _class_in(name, "explorer")
        return kind(model, controls, view, sky, others, labels)
