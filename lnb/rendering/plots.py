"""`lnb.plot`: a still picture of any model, of several, or of fitted curves."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from lnb.errors import LnbError
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.aster import Aster
from lnb.models.base import Model, require_model
from lnb.models.comparing import Several, is_several, labels_of, listed
from lnb.models.phyllotaxis import Phyllotaxis
from lnb.rendering import arabidopsis, aster, phyllotaxis
from lnb.rendering.lineup import Lineup, Options
from lnb.rendering.palette import NIGHT
from lnb.rendering.style import Picture, styled

# These show more than the plant, unless an option is given.
OVERVIEWS: dict[type[Model], Any] = {
    Arabidopsis: arabidopsis.overview,
    Aster: aster.overview,
    Phyllotaxis: phyllotaxis.overview,
}


def plot(
    model: Model | Several | pd.DataFrame,
    ax: Axes | None = None,
    *,
    view: str | tuple[float, float] | None = None,
    background: Any = None,
    sky: str | tuple[float, float] | None = None,
    color: "str | pd.Series[Any] | None" = None,
) -> Figure:
    """Draw a model as it stands, several at one scale, or fitted curves with their measurements.

    Parameters
    ----------
    model : Model, list or dict of them, or DataFrame
        The keys of a dict are the labels. Those of a list say how its models differ. A table must
        be the one from `fit_growth`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. With this or any other option, a model shows its plant and no charts.
    view : "from above", "from the front", "from the side" or (azimuth, elevation), optional
        The angles are in degrees.
    background : colour, optional
        Any of matplotlib's. "none" is clear.
    sky : "overcast" or (azimuth, elevation), optional
        Colours each organ by the light that it gets for its area, as in `lnb.light`.
    color : str or Series, optional
        Colours each organ by a column of the model's table of organs, or by values of your own
        that are indexed by module. "light" is short for an overcast sky.

    Returns
    -------
    matplotlib.figure.Figure
        It needs no browser. A plant is drawn at the resolution at which the figure is saved.

    Examples
    --------
    >>> import lnb
    >>> lnb.plot(lnb.LSystem("Axiom: F[+F]F"))
    <Figure with 1 Axes>
    >>> lnb.plot([lnb.Aster(switch=20), lnb.Aster(switch=30)], color="order")
    <Figure with 2 Axes>
    """
    if not isinstance(ax, Axes | None):
        raise LnbError(
            f"ax must be one of matplotlib's Axes; got {type(ax).__name__}. "
            "To draw several models, put them in a list."
        )
    options = Options(view, background, sky, color)
    has_options = any(option is not None for option in options)
    with styled():
        if isinstance(model, pd.DataFrame):
            if has_options:
                raise LnbError("Fitted curves take no view, background, sky or color.")
            from lnb.rendering.fits import draw_fits  # SciPy is slow to import.

            return draw_fits(model, ax)

        if is_several(model):
            models, labels = listed(model, "plot")  # type: ignore[arg-type]
            return _plants(models, labels or labels_of(models), ax, options)

        require_model(model, "plot")
        assert isinstance(model, Model)
        for kind, overview in OVERVIEWS.items():
            if isinstance(model, kind) and not (has_options or ax):
                return overview(model)  # type: ignore[no-any-return]
        return _plants([model], [], ax, options)


def _plants(models: list[Model], labels: list[str], axes: Axes | None, options: Options) -> Figure:
    has_white_flowers = any(isinstance(model, Arabidopsis) for model in models)
    is_natural = options.color is None and options.sky is None
    if options.background is None and has_white_flowers and is_natural:
        options = options._replace(background=NIGHT)

    lineup = Lineup(models, labels, options)
    if axes is None:
        axes = Picture(*lineup.inches).subplots()
        if options.background is not None and _is_clear(options.background):
            axes.figure.set_facecolor("none")
    lineup.draw(axes)
    return axes.figure.figure  # If the axes are in a subfigure, this is the whole figure.


def _is_clear(color: Any) -> bool:
    _, _, _, opacity = to_rgba(color)
    return opacity == 0
