"""Describing growth by curves."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from lnb.analysis.curves import boltzmann
from lnb.course import diagnosis, number, require, result_of, settings
from lnb.course.variants import Given, Pick
from lnb.models.arabidopsis import Arabidopsis

HEIGHT = 50
HEIGHT_WITHIN = 5  # mm
NOISE = 0.3  # The largest error in a leaf's width, in mm.
# Each is t, A, k and t_m.
TRIALS = [(300, 10, 0.03, 300), (350, 10, 0.03, 300), (90, 7, 0.1, 120)]
MEANINGS = {
    "A": "It is the width of the plateau, in mm.",
    "k": "It says how steeply the curve rises, per hour.",
    "t_m": "It is the hour at which the leaf has half its final width.",
}


def synthetic_leaf(pick: Pick) -> pd.DataFrame:
    hours = np.arange(120, 520, 20)
    final = pick(range(9, 24))
    rate = pick(range(20, 45)) / 1000
    half = pick(range(260, 360))
    errors = [pick(range(-100, 101)) / 100 * NOISE for _ in hours]
    true_widths = boltzmann(hours.astype(float), final, rate, half)
    widths = np.abs(true_widths + errors).round(2)
    return pd.DataFrame({"hours": hours, "width": widths})


def curve(answer: Any, given: Given) -> None:
    found = [number(result_of(answer, *trial), "The size") for trial in TRIALS]
    hours, final, rate, half = np.array(TRIALS).T
    share = 1 / (1 + np.exp(-rate * (hours - half)))
    slips = {
        "That is very close. Use math.exp, and round nothing.": final * share,
        "Your curve falls. Check the sign in the exponent.": final * (1 - share),
        "Your curve ends at 1. It must end at A.": share,
        "k is a rate, so it multiplies the time.": final / (1 + np.exp((half - hours) / rate)),
        "k multiplies all of (t - t_m).": final / (1 + np.exp(-rate * hours - half)),
        "Count the time from t_m.": final / (1 + np.exp(-rate * hours)),
        "A is divided by the whole sum, so that needs brackets.": final + 1 / share - 1,
    }
    hint = diagnosis(found, slips, "The size is A/2 at t_m, and rises towards A.")

    for trial, size, wanted in zip(TRIALS, found, final * share, strict=True):
        where = "At t = {}, with A = {}, k = {} and t_m = {}".format(*trial)
        require(
            abs(size - wanted) < 1e-6, f"{where}, you give {size:.7g}, not {wanted:.7g}. {hint}"
        )


def _typical_miss(leaf: pd.DataFrame, values: Mapping[str, float]) -> float:
    """The root mean square of the distances between the curve and the leaf's widths."""
    hours = leaf["hours"].to_numpy()
    widths = boltzmann(hours, values["A"], values["k"], values["t_m"])
    misses = widths - leaf["width"]
    return float(np.hypot.reduce(misses) / np.sqrt(len(leaf)))


def _worst_value(leaf: pd.DataFrame, values: dict[str, float]) -> str:
    """A hint on the value that does most harm to the best fit, when it alone is put in."""
    from lnb.analysis.fitting import fit_growth  # It needs SciPy, which is slow to import.

    fitted = fit_growth(leaf, time="hours", size="width").iloc[0]
    best = {name: float(fitted[name]) for name in MEANINGS}

    def harm(name: str) -> float:
        return _typical_miss(leaf, best | {name: values[name]})

    worst = max(best, key=harm)
    direction = "high" if values[worst] > best[worst] else "low"
    return f"{worst} is too {direction}. {MEANINGS[worst]}"


def fit(answer: Any, given: Given) -> None:
    require(
        not hasattr(answer, "iloc"),
        "That is part of a table. Give a dict of its three numbers A, k and t_m.",
    )
    chosen = settings(answer, MEANINGS)
    for name in MEANINGS:
        require(name in chosen, f"Your dict lacks {name}. {MEANINGS[name]}")
    values = {name: number(chosen[name], name) for name in MEANINGS}

    miss = _typical_miss(given["leaf"], values)
    if not miss <= NOISE:
        raise AssertionError(
            f"Your curve misses by {miss:.3g} mm, where {NOISE} is possible. "
            f"{_worst_value(given['leaf'], values)}"
        )


def late_variety(answer: Any, given: Given) -> None:
    chosen = settings(answer, ("leaf_number", "plastochron"))
    height = Arabidopsis(time=given["HOUR"], **chosen).stem_length
    change = "more or slower" if height > HEIGHT else "fewer or faster"
    require(
        abs(height - HEIGHT) <= HEIGHT_WITHIN,
        f"At hour {given['HOUR']} the stem is {height:.1f} mm tall, not {HEIGHT}. It bolts only "
        f"after the rosette has been made, so try {change} leaves.",
    )


GIVEN = {"leaf": synthetic_leaf, "HOUR": range(470, 560, 5)}
CHECKS = [curve, fit, late_variety]
