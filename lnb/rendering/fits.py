"""Measurements, the curves fitted to them, and what is left over."""

import warnings
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lnb.analysis.curves import CURVES, Curve, curve_of
from lnb.analysis.fitting import measured_points
from lnb.errors import LnbError
from lnb.models.arabidopsis.fits import label_columns
from lnb.rendering.palette import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY
from lnb.rendering.style import Picture

MOST_SERIES = 21
COLORS = BLUE, ORANGE, GREEN, PINK, SKY, RED, INK
MARKERS = "os^Dv<"


def draw_fits(fits: pd.DataFrame, axes: Axes | None = None) -> Figure:
    """The residuals get a panel under the curves, unless the axes are given."""
    name = curve_of(fits)
    if not name:
        raise LnbError("Of tables, lnb.plot takes the one from lnb.fit_growth.")
    title = f"{name.capitalize()} curves"
    if len(fits) > MOST_SERIES:
        title += f": the first {MOST_SERIES} of {len(fits)}"
        warnings.warn(f"{title}. For others, choose rows, as in fits[21:42].", stacklevel=3)

    residuals = None
    if axes is None:
        axes, residuals = Picture(9, 6).subplots(2, sharex=True, height_ratios=[3, 1])
    marks, labels = _draw_series(axes, residuals, fits, CURVES[name])

    axes.set(title=title, ylabel=fits.attrs.get("size", "size"))
    (residuals or axes).set(xlabel=_time_label(fits))
    if residuals:
        residuals.axhline(0, color=GREY, linewidth=0.8)
        residuals.set(ylabel="measured − fitted")

    # The labels are set afterwards, as a legend drops those that start with _.
    picture = axes.figure.figure
    dots = ["."] * len(marks)
    if residuals:
        legend = picture.legend(marks, dots, loc="outside right upper")
    else:
        legend = axes.legend(marks, dots)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    return picture


def _draw_series(
    axes: Axes, residuals: Axes | None, fits: pd.DataFrame, curve: Curve
) -> tuple[list[Line2D], list[str]]:
    """Draw each series and its curve. Gives their marks and labels, for a legend."""
    shown = fits.head(MOST_SERIES)
    rows = shown.to_dict("records")
    marks: list[Line2D] = []
    labels = []
    series = zip(rows, measured_points(shown), cycle(COLORS), cycle(MARKERS))
    for row, (times, sizes), color, marker in series:
        style: dict[str, Any] = {"color": color, "marker": marker, "ms": 4.5, "ls": "none"}
        marks += axes.plot(times, sizes, **style)

        values = [row[parameter] for parameter in curve.names]
        quality = "no fit"
        if np.isfinite(values).all():
            smooth = np.linspace(times.min(), times.max(), 200)
            axes.plot(smooth, curve.function(smooth, *values), color=color, linewidth=1.4)
            if residuals:
                residuals.plot(times, sizes - curve.function(times, *values), **style)
            quality = f"r² {row['r2']:.3f}"

        name = " ".join(str(row[column]) for column in label_columns(fits))
        labels.append(f"{name[:40]} ({quality})")
    return marks, labels


def _time_label(fits: pd.DataFrame) -> Any:
    start = fits.attrs.get("start")
    if start is None:
        return fits.attrs.get("time", "time")
    unit = fits.attrs.get("unit", "hours")
    return f"{unit} from {start:%Y-%m-%d %H:%M}"
