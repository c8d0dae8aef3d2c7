"""The quantiles of the beta distribution, for bran(). Calling SciPy takes ten times as long."""

from math import exp, lgamma, log, log1p, sqrt

import numpy as np

from lnb.support.jit import compiled_lean

# SciPy is asked for a shape beyond these two, and for a share within a tail.
SMALLEST = 0.5
LARGEST = 500
TAIL = 1e-4


@compiled_lean
def _fraction(a: float, b: float, x: float) -> float:
    """The continued fraction of the incomplete beta function (DLMF 8.17.22), two terms a turn."""
    # The fraction so far, when it is cut after an odd term and after an even one.
    odd_top, odd_bottom = 0.0, 1.0
    even_top, even_bottom = 1.0, 1.0
    for m in range(200):
        base = a + 2 * m
        odd_term = -(a + m) * (a + b + m) * x / (base * (base + 1))
        odd_top = even_top + odd_term * odd_top
        odd_bottom = even_bottom + odd_term * odd_bottom

        even_term = (m + 1) * (b - m - 1) * x / ((base + 1) * (base + 2))
        even_top = odd_top + even_term * even_top
        even_bottom = odd_bottom + even_term * even_bottom

        difference = even_top * odd_bottom - odd_top * even_bottom
        if abs(difference) <= 1e-15 * abs(odd_top * even_bottom):
            return even_top / even_bottom
    return np.nan


@compiled_lean
def quantile(a: float, b: float, share: float) -> float:
    """The x below which this share lies, to about 12 digits; or NaN, for "ask SciPy"."""
    shapes_suit = min(a, b) >= SMALLEST and max(a, b) <= LARGEST
    if not (shapes_suit and TAIL < share < 1 - TAIL):
        return np.nan

    # The log of the odds is nearly normal, which gives a first guess.
    normal = 4.91 * (share**0.14 - (1 - share) ** 0.14)  # Tukey's lambda distribution
    mean = log(a / b) + 0.5 / b - 0.5 / a
    spread = sqrt(1 / a + 1 / b + 0.5 / a**2 + 0.5 / b**2)
    skew = (1 / b**2 - 1 / a**2) / spread**2
    log_odds = mean + spread * normal + skew * (normal**2 - 1) / 6

    # From there, Halley's method takes two or three steps.
    log_beta = lgamma(a) + lgamma(b) - lgamma(a + b)
    for _ in range(12):
        x = 1 / (1 + exp(-log_odds))
        log_density = a * log(x) + b * log1p(-x) - log_beta
        density = exp(log_density)
        if x < (a + 1) / (a + b + 2):
            below = density * _fraction(a, b, x) / a
        else:
            below = 1 - density * _fraction(b, a, 1 - x) / b
        step = (below - share) / density
        curvature = a - (a + b) * x
        step /= max(0.5, 1 - step * curvature / 2)
        log_odds -= step
        if abs(step) < 1e-4 * spread:
            return 1 / (1 + exp(-log_odds))
    return np.nan
