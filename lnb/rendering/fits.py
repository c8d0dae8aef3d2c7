"""Measurements, the curves fitted to them, and what is left over."""

import warnings
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lnb.analysis.curves import CURVES, curve_of
from lnb.analysis.fitting import measured_points
from lnb.errors import LnbError
from lnb.models.arabidopsis.fits import label_columns
from lnb.rendering.palette import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY
from lnb.rendering.style import Picture

MOST_SERIES = 21
COLORS, MARKERS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, INK), "os^Dv<"


def draw_fits(fits: pd.DataFrame, axes: Axes | None = None) -> Figure:
    """On axes that are given, there is no room for what is left over."""
    if not (name := curve_of(fits)):
        raise LnbError("Of tables, lnb.plot takes the one from lnb.fit_growth.")
    shown, curve = fits.head(MOST_SERIES), CURVES[name]
    title = f"{name.capitalize()} curves"
    if len(fits) > MOST_SERIES:
        title += f": the first {MOST_SERIES} of {len(fits)}"
        warnings.warn(f"{title}. For others, choose rows, as in fits[21:42].", stacklevel=3)
    top, bottom = axes, None
    if top is None:
        top, bottom = Picture(9, 6).subplots(2, sharex=True, height_ratios=[3, 1])
    picture = top.figure.figure
    marks: list[Line2D] = []
    names = []
    rows = shown.to_dict("records")
    for row, (t, y), color, marker in zip(
        rows, measured_points(shown), cycle(COLORS), cycle(MARKERS)
    ):
        style: dict[str, Any] = {"color": color, "marker": marker, "ms": 4.5, "ls": "none"}
        marks += top.plot(t, y, **style)
        values = [row[parameter] for parameter in curve.names]
        quality = "no fit"
        if np.isfinite(values).all():
            smooth = np.linspace(t.min(), t.max(), 200)
            top.plot(smooth, curve.function(smooth, *values), color=color, linewidth=1.4)
            if bottom:
                bottom.plot(t, y - curve.function(t, *values), **style)
            quality = f"r² {row['r2']:.3f}"
        names.append(
            f"{' '.join(str(row[label]) for label in label_columns(fits))[:40]} ({quality})"
        )
    start = fits.attrs.get("start")
    time = (
        fits.attrs.get("time", "time")
        if start is None
        else f"{fits.attrs.get('unit', 'hours')} from {start:%Y-%m-%d %H:%M}"
    )
    top.set(title=title, ylabel=fits.attrs.get("size", "size"))
    (bottom or top).set(xlabel=time)
    if bottom:
        bottom.axhline(0, color=GREY, linewidth=0.8)
        bottom.set(ylabel="measured − fitted")
    # The labels are set afterwards, as a legend drops those that start with _.
    dots = ["."] * len(marks)
    if bottom:
        legend = picture.legend(marks, dots, loc="outside right upper")
    else:
        legend = top.legend(marks, dots)
    for text, label in zip(legend.get_texts(), names, strict=True):
        text.set_text(label)
    return picture
