"""Regular point systems on a cylinder, and van Iterson's packed circles.

As in Veen & Lindenmayer (1977), lengths are on a cylinder of circumference 2π. Angles are in
degrees. An (m,n) system is one in which leaf 0 touches leaves m and n.
"""

from collections.abc import Iterator
from functools import cache
from math import gcd, isclose, pi, sqrt
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints

__all__ = ["divergence", "integer_patterns", "triple_point", "van_iterson"]

# Pixels to a degree and to a unit of log(diameter), about as the diagram is drawn.
CHART_SCALE = 1.4, 48
# A distance that is within this factor of another ties with it.
TIE = 1 + 1e-6


class TriplePoint(NamedTuple):
    divergence: float
    diameter: float


class Neighbour(NamedTuple):
    """Where leaf `number` lies, seen from leaf 0."""

    distance: float
    number: int
    across: float
    up: float


def _require_contact_numbers(m: int, n: int) -> None:
    whole = isinstance(m, Integral) and isinstance(n, Integral)
    if not (whole and 1 <= m <= n and gcd(m, n) == 1):
        raise LnbError(
            f"Contact numbers are whole, with 1 ≤ m ≤ n and no common divisor; got ({m!r}, {n!r})."
        )


def diameter_range(m: int, n: int) -> tuple[float, float]:
    """The diameters at the triple points (m, n, m+n) and (n-m, m, n) that end a branch."""
    _require_contact_numbers(m, n)
    low = 2 * pi / sqrt(m * m + m * n + n * n)
    high = 2 * pi / sqrt(m * m - m * n + n * n)
    return low, high


def opposed(m: int, n: int, diameter: float) -> bool:
    """Whether the m- and n-parastichies wind in opposite directions."""
    return (n * n - m * m) * diameter**2 < 4 * pi**2 * (1 + 1e-9)


def divergence(m: int, n: int, diameter: float) -> float:
    """Find the divergence angle of packed circles on a cylinder, by formula 1.

    Parameters
    ----------
    m, n : int
        Leaf 0 touches leaves m and n.
    diameter : float
        Of the circles, on a circumference of 2π.

    Returns
    -------
    float
        Degrees, from 0 to 180.

    Examples
    --------
    >>> import lnb
    >>> round(lnb.lattice.divergence(2, 3, 1.74), 1)
    138.5
    """
    low, high = diameter_range(m, n)
    if not (isinstance(diameter, Real) and low - 1e-9 <= diameter <= high + 1e-9):
        raise LnbError(
            f"The ({m},{n}) system has a diameter from {low:.4f} to {high:.4f}; got {diameter!r}."
        )
    # The paper leaves s and Δm out. They solve m·Δn - n·Δm = s; s = -1 is the mirror image.
    turns = -pow(n, -1, m) % m
    numerator = (n * n - m * m) * diameter**2 + 4 * pi**2
    angle = numerator / (4 * m * n * pi) + 2 * pi * turns / m
    degrees = angle * 180 / pi
    return abs((degrees + 180) % 360 - 180)


def rise(m: int, n: int, diameter: float) -> float:
    """The height h between successive leaves of an (m,n) system."""
    numerator = (n * n - m * m) * diameter**2 + 4 * pi**2
    across = numerator / (4 * n * pi)  # From leaf 0 to leaf m.
    return sqrt(diameter**2 - across**2) / m


def triple_point(m: int, n: int) -> TriplePoint:
    """Find the hexagonal packing in which leaf 0 touches leaves m, n and m + n.

    Parameters
    ----------
    m, n : int
        The two smaller contact numbers.

    Returns
    -------
    TriplePoint
        Its `divergence` in degrees, and its `diameter` on a circumference of 2π.

    Examples
    --------
    >>> import lnb
    >>> round(lnb.lattice.triple_point(2, 3).divergence, 1)
    142.1
    """
    diameter, _ = diameter_range(m, n)
    return TriplePoint(divergence(m, n, diameter), diameter)


def fibonacci_pair(diameter: float) -> tuple[int, int]:
    """The contact numbers at this diameter on the branch (1,1), (1,2), (2,3), (3,5), ..."""
    m, n = 1, 1
    while diameter < diameter_range(m, n)[0]:
        m, n = n, m + n
    return m, n


def _contact_pairs(largest: int) -> Iterator[tuple[int, int]]:
    """Every pair m ≤ n with no common divisor, up to this n."""
    for n in range(1, largest + 1):
        for m in range(1, n + 1):
            if gcd(m, n) == 1:
                yield m, n


def opposed_pairs(diameter: float, largest: int = 13) -> list[tuple[int, int]]:
    """The contact numbers of every packing with this diameter and opposed parastichies."""
    pairs = []
    for m, n in _contact_pairs(largest):
        low, high = diameter_range(m, n)
        if opposed(m, n, diameter) and low <= diameter < high:
            pairs.append((m, n))
    return pairs


def van_iterson(largest: int = 13) -> pd.DataFrame:
    """Trace the branches of van Iterson's diagram.

    Parameters
    ----------
    largest : int
        The highest contact number n.

    Returns
    -------
    DataFrame
        A row per point: `m`, `n`, `diameter` on a circumference of 2π, `divergence` in degrees, and
        whether the two families of parastichies are `opposed`.

    Examples
    --------
    >>> import lnb
    >>> sorted(set(lnb.lattice.van_iterson(3)[["m", "n"]].itertuples(index=False, name=None)))
    [(1, 1), (1, 2), (1, 3), (2, 3)]
    """
    rows = []
    for m, n in _contact_pairs(largest):
        low, high = diameter_range(m, n)
        diameters = np.linspace(low, high, 16).tolist()
        if n > 2 * m:  # Such a branch has a point at which its parastichies stop being opposed.
            diameters.append(2 * pi / sqrt(n * n - m * m))
        for diameter in sorted(diameters):
            angle = divergence(m, n, diameter)
            rows.append((m, n, diameter, angle, opposed(m, n, diameter)))
    return pd.DataFrame(rows, columns=["m", "n", "diameter", "divergence", "opposed"])


def nearest_packing(divergence: float, diameter: float) -> tuple[int, int]:
    """The branch that looks nearest to a point on the van Iterson diagram."""
    pairs, starts, ends = _segments()
    point = np.array([divergence, np.log(diameter)]) * CHART_SCALE

    # Find the spot on each segment that is nearest to the point.
    along = ends - starts
    share = ((point - starts) * along).sum(axis=1) / (along**2).sum(axis=1)
    nearest = starts + share.clip(0, 1)[:, None] * along

    x, y = (nearest - point).T
    m, n = pairs[np.hypot(x, y).argmin()].tolist()
    return m, n


@cache
def _segments() -> tuple[Ints, Floats, Floats]:
    """The diagram as straight pieces: each one's (m, n), start and end, in pixels."""
    table = van_iterson()
    pairs = table[["m", "n"]].to_numpy()
    points = np.column_stack([table["divergence"], np.log(table["diameter"])]) * CHART_SCALE
    starts = points[:-1]
    ends = points[1:]
    on_one_branch = (pairs[:-1] == pairs[1:]).all(axis=1)
    joined = on_one_branch & (starts != ends).any(axis=1)
    return pairs[:-1][joined], starts[joined], ends[joined]


def contacts(width: float, across: float, up: float) -> list[Neighbour]:
    """Leaf 0's nearest neighbours along two parastichies, or along three on a tie.

    Each leaf is `across` and `up` from the one before, on a cylinder of circumference `width`.
    Leaf number 0 stands for the leaf itself, once round the cylinder.
    """
    found = [Neighbour(width, 0, width, 0.0)]
    number = 1
    # The search ends when a leaf's height alone exceeds the distance to the second nearest.
    while len(found) < 2 or number * up <= found[1].distance * TIE:
        whole_turns = number * across // width
        for turns in (whole_turns, whole_turns + 1):
            # A multiple of a nearer leaf lies on the same parastichy.
            if gcd(number, int(turns)) == 1:
                x = number * across - turns * width
                y = number * up
                distance = sqrt(x * x + y * y)
                found.append(Neighbour(distance, number, x, y))
        found.sort()
        number += 1

    reach = found[1].distance * TIE
    touching = [leaf for leaf in found if leaf.distance <= reach]
    return sorted(touching, key=lambda leaf: leaf.number)


def integer_patterns(max_width: int = 50) -> pd.DataFrame:
    """List the packings that fit a grid of whole cells, as in Table II.

    Parameters
    ----------
    max_width : int
        The most columns that the grid may have.

    Returns
    -------
    DataFrame
        A row per packing: the width `w`, the cells `u` across and `v` up to the next leaf, `m`,
        `n`, `divergence` in degrees, and `diameter` on a circumference of 2π.

    Examples
    --------
    >>> import lnb
    >>> len(lnb.lattice.integer_patterns())
    20
    """
    rows = []
    for w in range(3, max_width + 1):
        for u in range(1, w // 2 + 1):
            # No packing beyond (1,1) rises as much as a third of its circumference.
            for v in range(1, w // 3 + 1):
                if gcd(w, u, v) > 1:
                    continue
                m, n = sorted(contacts(w, u, v))[:2]
                if 0 < m.number < n.number and isclose(m.distance, n.distance):
                    angle = 360 * u / w
                    diameter = 2 * pi * m.distance / w
                    rows.append((w, u, v, m.number, n.number, angle, diameter))
    return pd.DataFrame(rows, columns=["w", "u", "v", "m", "n", "divergence", "diameter"])
