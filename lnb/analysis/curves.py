"""Growth curves, fitted by least squares."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import leastsq
from scipy.special import expit

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats

LARGEST_EXPONENT = 200  # A wild guess during a search must not overflow.
LEAST_NU = 1e-9  # Richards' curve divides by nu.
MOST_EXTRAPOLATED = 20  # A final size must be less than so many times the largest measurement.


def _capped_exp(exponent: Floats) -> Floats:
    return np.asarray(np.exp(np.minimum(exponent, LARGEST_EXPONENT)))


def boltzmann(t: Floats, a: float, k: float, t_m: float) -> Floats:
    return np.asarray(a * expit(k * (t - t_m)))


def on_baseline(t: Floats, a: float, k: float, t_m: float, y_0: float) -> Floats:
    """Boltzmann's curve on top of a background, such as the density of a blank well."""
    return y_0 + boltzmann(t, a, k, t_m)


def exponential(t: Floats, k: float, t_1: float) -> Floats:
    """The size is 1 at the time t_1."""
    return _capped_exp(k * (t - t_1))


def two_phase(t: Floats, a: float, k: float, t_m: float, k_early: float, t_switch: float) -> Floats:
    """Exponential up to the switch, where it joins a Boltzmann curve."""
    early = _capped_exp(k_early * np.minimum(t - t_switch, 0))
    late = boltzmann(np.maximum(t, t_switch), a, k, t_m)
    return np.asarray(late * early)


def gompertz(t: Floats, a: float, k: float, t_m: float) -> Floats:
    """Growth is fastest at t_m, at 37% of the final size."""
    lag = _capped_exp(k * (t_m - t))
    return np.asarray(a * np.exp(-lag))


def richards(t: Floats, a: float, k: float, t_m: float, nu: float) -> Floats:
    """Growth is fastest at t_m. This is Boltzmann's curve if nu is 1, and Gompertz's near 0."""
    nu = max(abs(nu), LEAST_NU)
    exponent = np.log(nu) + k * (t_m - t)
    log_share = -np.logaddexp(0, exponent) / nu
    return np.asarray(a * np.exp(log_share))


class Curve(NamedTuple):
    function: Callable[..., Floats]
    names: tuple[str, ...]
    starts: list[list[float]]  # First guesses, for times from 0 to 1 and sizes up to 1.

    @property
    def columns(self) -> list[str]:
        """What a fit gives: the parameters, their standard errors, and r²."""
        errors = [f"{name}_se" for name in self.names]
        return [*self.names, *errors, "r2"]


_MIDDLES = 0.15, 0.5, 0.85  # Guesses at t_m.
CURVES = {
    "boltzmann": Curve(boltzmann, ("A", "k", "t_m"), [[1, 8, t_m] for t_m in _MIDDLES]),
    "gompertz": Curve(gompertz, ("A", "k", "t_m"), [[1, 6, t_m] for t_m in _MIDDLES]),
    "richards": Curve(richards, ("A", "k", "t_m", "nu"), [[1, 8, t_m, 1] for t_m in _MIDDLES]),
    "baseline": Curve(on_baseline, ("A", "k", "t_m", "y_0"), [[1, 8, t_m, 0] for t_m in _MIDDLES]),
    "exponential": Curve(exponential, ("k", "t_1"), [[2, 1]]),
    "two-phase": Curve(
        two_phase,
        ("A", "k", "t_m", "k_early", "t_switch"),
        [[1, 15, switch + 0.1, 2, switch] for switch in (0.13, 0.28, 0.43, 0.58, 0.73)],
    ),
}


def _r_squared(y: Floats, residuals: Floats) -> float:
    unexplained = (residuals**2).sum()
    total = ((y - y.mean()) ** 2).sum()
    return float(1 - unexplained / total)


def _require_spread(x: Floats, y: Floats, least: int) -> None:
    if len(x) <= least or len(np.unique(x)) < least:
        counted = "1 measurement" if len(x) == 1 else f"{len(x)} measurements"
        raise LnbError(f"it has {counted}, and needs {least + 1} or more, spread out.")
    if np.ptp(y) == 0 or y.max() <= 0:
        raise LnbError("it does not grow.")


class _Found(NamedTuple):
    values: Floats
    residuals: Floats
    cost: float  # The sum of the squared residuals.


def _search(curve: Curve, x: Floats, y: Floats, guess: list[float]) -> _Found:
    """Improve a guess by Levenberg and Marquardt's method."""

    def misfit(values: Floats) -> Floats:
        return curve.function(x, *values) - y

    values, _, details, *_ = leastsq(misfit, guess, full_output=True, ftol=1e-12, maxfev=500)
    residuals = details["fvec"]
    cost = np.nan_to_num(residuals @ residuals, nan=np.inf)
    return _Found(values, residuals, float(cost))


def _best_fit(curve: Curve, x: Floats, y: Floats, guesses: list[list[float]]) -> _Found:
    searches = [_search(curve, x, y, guess) for guess in guesses]
    best = min(searches, key=lambda found: found.cost)

    values = dict(zip(curve.names, best.values, strict=True))
    is_rising = values["k"] > 0
    is_in_reach = "A" not in values or 0 < values["A"] < MOST_EXTRAPOLATED
    if not (is_rising and is_in_reach):
        raise LnbError(
            "the measurements do not settle this curve; they may stop before growth slows."
        )
    return best


def _jacobian(curve: Curve, x: Floats, values: Floats) -> Floats:
    """How the curve moves with each parameter, by central differences."""
    step_sizes = 1e-6 * np.maximum(np.abs(values), 1)
    slopes = []
    for step in np.diag(step_sizes):
        above = curve.function(x, *(values + step))
        below = curve.function(x, *(values - step))
        slopes.append((above - below) / (2 * step.sum()))
    return np.asarray(np.nan_to_num(np.column_stack(slopes)))


def _standard_errors(curve: Curve, x: Floats, best: _Found) -> Floats:
    """The error is infinite if the measurements leave a parameter free, as one jump leaves k."""
    jacobian = _jacobian(curve, x, best.values)
    _, singular, directions = np.linalg.svd(jacobian, full_matrices=False)
    is_free = singular < 1e-7 * singular[0]

    variance = best.cost / (len(x) - len(curve.names))
    spreads = directions[~is_free] / singular[~is_free, None]
    errors: Floats = np.sqrt(variance * (spreads**2).sum(axis=0))

    moves_freely = np.abs(directions[is_free]) > 1e-3
    errors[moves_freely.any(axis=0)] = np.inf
    return errors


def curve_of(fits: pd.DataFrame) -> str:
    """The name of the curve in a table of fits, or "" if it is no such table."""
    if not isinstance(fits, pd.DataFrame) or "k" not in fits:
        return ""
    if "curve" in fits and len(fits) and fits["curve"].iloc[0] in CURVES:
        return str(fits["curve"].iloc[0])
    # A curve comes before any whose parameters are a part of its own.
    for name in ("two-phase", "richards", "baseline", "boltzmann", "exponential"):
        if set(CURVES[name].names) <= set(fits):
            return name
    return ""


def time_at(size: float, fits: pd.DataFrame) -> pd.Series:
    """When each curve reaches this size; NaN if it never does."""
    name = curve_of(fits)
    k = fits["k"]
    if name == "exponential":
        return pd.Series(fits["t_1"] + np.log(size) / k)

    above_baseline = size - fits.get("y_0", 0)
    is_reached = (fits["A"] > above_baseline) & (above_baseline > 0)
    log_ratio = np.log((fits["A"] / above_baseline).where(is_reached))
    # Each curve is solved for its lag, which is exp(k · (t_m − t)).
    if name == "gompertz":
        lag = log_ratio
    else:
        nu = fits["nu"] if name == "richards" else 1.0
        lag = np.expm1(nu * log_ratio) / nu
    when = fits["t_m"] - np.log(lag) / k

    if name == "two-phase":
        at_switch = fits["A"] * expit(k * (fits["t_switch"] - fits["t_m"]))
        early = fits["t_switch"] + np.log(size / at_switch) / fits["k_early"]
        when = when.where(size >= at_switch, early)
    return pd.Series(when)


def fit_curve(curve: Curve, t: Floats, y: Floats) -> dict[str, float]:
    """The parameters, their standard errors, and r². A hopeless series is an LnbError."""
    _require_spread(t, y, len(curve.names))
    if np.cov(t, y)[0, 1] <= 0:
        raise LnbError("it does not grow.")

    # Once they are scaled, times in seconds since 1970 fit as well as hours do.
    start = t.min()
    span = np.ptp(t)
    if "A" in curve.names:
        top = y.max()
        guesses = curve.starts
    else:
        top = 1.0  # t_1 is when the size is 1, so the sizes must stay as they are.
        guesses = [[2, 1 - np.log(y.max()) / 2]]
    scaled_t = (t - start) / span
    scaled_y = y / top

    best = _best_fit(curve, scaled_t, scaled_y, guesses)
    scaled_errors = _standard_errors(curve, scaled_t, best)

    # A parameter's first letter tells whether it is a size, a rate, a time or a pure number.
    unit_of = {"A": top, "y": top, "k": 1 / span, "t": span, "n": 1}
    units = np.array([unit_of[name[0]] for name in curve.names])
    origins = [start if name.startswith("t") else 0.0 for name in curve.names]
    values = best.values * units + origins
    errors = scaled_errors * units

    numbers = [*values.tolist(), *errors.tolist(), _r_squared(scaled_y, best.residuals)]
    fitted = dict(zip(curve.columns, numbers, strict=True))
    if "nu" in fitted:
        fitted["nu"] = max(abs(fitted["nu"]), LEAST_NU)
    return fitted


def fit_power(x: Floats, y: Floats) -> dict[str, float]:
    """y = coefficient · x^slope, as a straight line through the logarithms."""
    if (x <= 0).any() or (y <= 0).any():
        raise LnbError("it has a size of 0 or less, which has no logarithm.")
    _require_spread(x, y, least=2)

    log_x = np.log(x)
    log_y = np.log(y)
    slope, intercept = np.polyfit(log_x, log_y, 1)
    residuals = log_y - slope * log_x - intercept
    variance = (residuals**2).sum() / (len(x) - 2)
    spread = ((log_x - log_x.mean()) ** 2).sum()
    return {
        "slope": slope,
        "coefficient": np.exp(intercept),
        "slope_se": np.sqrt(variance / spread),
        "r2": _r_squared(log_y, residuals),
    }
