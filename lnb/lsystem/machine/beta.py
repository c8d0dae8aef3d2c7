"""The quantiles of the beta distribution, for bran(). Calling SciPy takes ten times as long."""

from math import exp, lgamma, log, log1p, sqrt

import numpy as np

from lnb.support.jit import compiled_lean

SMALLEST, LARGEST = 0.5, 500  # shapes. Beyond them, and far out in a tail, SciPy is asked.


@compiled_lean
def _fraction(a: float, b: float, x: float) -> float:
    """The continued fraction of the incomplete beta function (DLMF 8.17.22), two terms a turn."""
    before, denominator_before, value, denominator = 0.0, 1.0, 1.0, 1.0
    for m in range(200):
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        before, denominator_before = value + odd * before, denominator + odd * denominator_before
        value, denominator = before + even * value, denominator_before + even * denominator
        if abs(value * denominator_before - before * denominator) <= 1e-15 * abs(
            before * denominator
        ):
            return value / denominator
    return np.nan


@compiled_lean
def quantile(a: float, b: float, share: float) -> float:
    """The x below which this share lies, to about 12 digits; or NaN, for "ask SciPy"."""
    if not (min(a, b) >= SMALLEST and max(a, b) <= LARGEST and 1e-4 < share < 1 - 1e-4):
        return np.nan
    log_beta = lgamma(a) + lgamma(b) - lgamma(a + b)
    # The log of the odds is nearly normal, so Halley's method takes two or three steps on it.
    normal = 4.91 * (share**0.14 - (1 - share) ** 0.14)  # Tukey's lambda distribution
    spread = sqrt(1 / a + 1 / b + 0.5 / a**2 + 0.5 / b**2)
    skew = (1 / b**2 - 1 / a**2) / spread**2
    odds = log(a / b) + 0.5 / b - 0.5 / a + spread * normal + skew * (normal**2 - 1) / 6
    for _ in range(12):
        x = 1 / (1 + exp(-odds))
        density = exp(a * log(x) + b * log1p(-x) - log_beta)
        if x < (a + 1) / (a + b + 2):
            below = density * _fraction(a, b, x) / a
        else:
            below = 1 - density * _fraction(b, a, 1 - x) / b
        step = (below - share) / density
        step /= max(0.5, 1 - step * (a - (a + b) * x) / 2)
        odds -= step
        if abs(step) < 1e-4 * spread:
            return 1 / (1 + exp(-odds))
    return np.nan
