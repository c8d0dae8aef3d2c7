"""The matched start: first leaves on the packing that fits the inhibitory radius.

The paper's main result is that the model keeps up such a packing. But formula 14 gives the radius
only to about a cell, and leaves are rounded to cells, so starts are tried until one is kept up.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice, product
from math import pi
from typing import Any, NamedTuple

from lnb.models.phyllotaxis import lattice
from lnb.models.phyllotaxis.pattern import FLOODED, TOO_FEW, Pattern
from lnb.models.phyllotaxis.radius import Values, apex_reach, inhibitory_radius
from lnb.models.phyllotaxis.simulation import Simulation
from lnb.models.phyllotaxis.timeline import Timeline

Start = dict[str, Any]  # `inserted` and `initial_rows`

# The radii tried, in order, as shares of formula 14's, which runs a little above those measured.
SHARES = 0.98, 0.95, 1.01, 0.92, 1.04, 0.965, 0.995, 0.935, 1.025, 0.89, 1.07, 0.86
OTHER_SHARES, OTHER_TRIALS, MOST_JUGATE = (0.98, 0.92, 1.04), 8, 3
# A trial ends at whichever of these comes first, so that a slider answers at once.
TRIAL_ROWS, TRIAL_STEPS, TRIAL_UPDATES = 48, 3300, 12_000_000
# The start is chosen without these, so that they disturb a plant that is otherwise the same.
UNDISTURBED = {"noise": 0.0, "seed": 0, "schedule": (), "removed": (), "leaf_levels": ()}
FITTED_TO = (
    "decay",
    "diffusion",
    "leaf_level",
    "threshold",
    "growth_interval",
    "apex_level",
    "initial_level",
    "width",
    "erase",
)


class Packing(NamedTuple):
    m: int
    n: int
    diameter: float  # on a circumference of 2π for each of the `jugacity` spirals
    jugacity: int = 1


def matched(values: Values) -> Simulation:
    """The run of a model whose start is "matched"."""
    timeline = Timeline(values)
    trial = _best_trial(**{name: type(values[name])(timeline.at(name, 0)) for name in FITTED_TO})
    # Without noise, the seed makes no difference.
    if all(values[name] == calm for name, calm in UNDISTURBED.items() if name != "seed"):
        return trial
    return Simulation(Timeline({**values, **start_of(trial)}))


def start_of(run: Simulation) -> Start:
    return {name: run.timeline.values[name] for name in ("inserted", "initial_rows")}


def most_rows(width: int) -> int:
    """No matched start is taller than this."""
    return min(3 * width, 150)


# Kept, so that dragging the noise or the seed does not repeat the trials.
@lru_cache(maxsize=1)
def _best_trial(**values: Any) -> Simulation:
    """The first trial to keep its Fibonacci packing; else any regular one; else the very first."""
    tried = []
    for packing, trial, pattern in _trials(values, _fibonacci_packings(values)):
        if pattern.jugacity == 1 and {packing.m, packing.n} <= set(pattern.contacts or ()):
            return trial
        tried.append((trial, pattern.regular))
        if pattern.name in (TOO_FEW, FLOODED):  # No other start would do better.
            break
    regular = [trial for trial, is_regular in tried if is_regular]
    if regular or pattern.name in (TOO_FEW, FLOODED):
        return regular[0] if regular else trial
    others = islice(_trials(values, _other_packings(values)), OTHER_TRIALS)
    return next((trial for _, trial, pattern in others if pattern.regular), tried[0][0])


def _trials(
    values: Values, packings: Iterable[Packing]
) -> Iterator[tuple[Packing, Simulation, Pattern]]:
    seen = []
    for packing in packings:
        start = _packed(values, packing)
        if start in seen:  # Nearby radii can round to the same cells.
            continue
        seen.append(start)
        trial = Simulation(Timeline({**values, **UNDISTURBED, **start}))
        mean_cells = values["width"] * (start["initial_rows"] + TRIAL_ROWS // 2)
        steps = TRIAL_ROWS * values["growth_interval"]
        steps = min(steps, TRIAL_STEPS, TRIAL_UPDATES // mean_cells)
        # A pattern that is lost by halfway seldom comes back.
        pattern = trial.state(steps // 2).at_the_top[0]
        if pattern.regular or pattern.name == TOO_FEW:
            pattern = trial.state(steps).at_the_top[0]
        yield packing, trial, pattern


def _fibonacci_packings(values: Values) -> Iterator[Packing]:
    for share in SHARES:
        diameter = _diameter(values, share)
        yield Packing(*lattice.fibonacci_pair(diameter), diameter)


def _other_packings(values: Values) -> Iterator[Packing]:
    """Some radii suit no Fibonacci packing on a given grid, but do suit another."""
    for share, jugacity in product(OTHER_SHARES, range(1, MOST_JUGATE + 1)):
        diameter = _diameter(values, share) * jugacity
        for m, n in lattice.opposed_pairs(diameter):
            on_the_branch = jugacity == 1 and (m, n) == lattice.fibonacci_pair(diameter)
            # Beyond n = 3m the parastichies are barely opposed, and seldom kept.
            if n <= 3 * m and not on_the_branch:
                yield Packing(m, n, diameter, jugacity)


def _diameter(values: Values, share: float) -> float:
    """Leaves need a free cell between them, and no packing is wider than the cylinder."""
    radius = max(share * inhibitory_radius(values), 2)
    return 2 * pi * min(radius / float(values["width"]), 1)


def _packed(values: Values, packing: Packing) -> Start:
    """The first m + n leaves, or whorls, of a packing, each in the cell nearest its place."""
    m, n, diameter, jugacity = packing
    width = values["width"]
    period = width / jugacity
    across = lattice.divergence(m, n, diameter) / 360 * period
    up = lattice.rise(m, n, diameter) / (2 * pi) * period
    # The apex begins just near enough to hold the next leaf back.
    clearance = int(min(apex_reach(values), diameter / (2 * pi) * period))
    rows = min(3 + round((m + n) * up) + clearance, most_rows(width))
    leaves = [
        (0, 2 + round(k * up), 1 + round(k * across + copy * period) % width)
        for k in range(m + n)
        for copy in range(jugacity)
    ]
    return {"inserted": tuple(leaf for leaf in leaves if leaf[1] < rows), "initial_rows": rows}
