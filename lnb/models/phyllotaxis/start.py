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
# If no Fibonacci packing is kept up, a few other packings are tried.
OTHER_SHARES = 0.98, 0.92, 1.04
OTHER_TRIALS = 8
MOST_JUGATE = 3
# A trial ends at whichever of these comes first, so that a slider answers at once.
TRIAL_ROWS = 48
TRIAL_STEPS = 3300
TRIAL_UPDATES = 12_000_000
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


class _Trial(NamedTuple):
    packing: Packing
    run: Simulation
    pattern: Pattern

    @property
    def keeps_its_spiral(self) -> bool:
        wanted = {self.packing.m, self.packing.n}
        found = set(self.pattern.contacts or ())
        return self.pattern.jugacity == 1 and wanted <= found

    @property
    def is_hopeless(self) -> bool:
        """Whether it failed in a way that no other start would mend."""
        return self.pattern.name in (TOO_FEW, FLOODED)


def matched(values: Values) -> Simulation:
    """The run of a model whose start is "matched"."""
    timeline = Timeline(values)
    at_step_0 = {}
    for name in FITTED_TO:
        kind = type(values[name])  # The timeline gives floats, even for a count or a flag.
        at_step_0[name] = kind(timeline.at(name, 0))
    trial = _best_trial(**at_step_0)

    # Without noise, the seed makes no difference.
    disturbances = [name for name in UNDISTURBED if name != "seed"]
    if all(values[name] == UNDISTURBED[name] for name in disturbances):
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
    for trial in _trials(values, _fibonacci_packings(values)):
        if trial.keeps_its_spiral:
            return trial.run
        tried.append(trial)
        if trial.is_hopeless:
            break

    for trial in tried:
        if trial.pattern.regular:
            return trial.run
    if tried[-1].is_hopeless:
        return tried[-1].run

    others = _trials(values, _other_packings(values))
    for trial in islice(others, OTHER_TRIALS):
        if trial.pattern.regular:
            return trial.run
    return tried[0].run


def _trials(values: Values, packings: Iterable[Packing]) -> Iterator[_Trial]:
    seen = []
    for packing in packings:
        start = _packed(values, packing)
        if start in seen:  # Nearby radii can round to the same cells.
            continue
        seen.append(start)

        run = Simulation(Timeline({**values, **UNDISTURBED, **start}))
        mean_cells = values["width"] * (start["initial_rows"] + TRIAL_ROWS // 2)
        steps = TRIAL_ROWS * values["growth_interval"]
        steps = min(steps, TRIAL_STEPS, TRIAL_UPDATES // mean_cells)

        # A pattern that is lost by halfway seldom comes back.
        pattern, _ = run.state(steps // 2).at_the_top
        if pattern.regular or pattern.name == TOO_FEW:
            pattern, _ = run.state(steps).at_the_top
        yield _Trial(packing, run, pattern)


def _fibonacci_packings(values: Values) -> Iterator[Packing]:
    for share in SHARES:
        diameter = _diameter(values, share)
        m, n = lattice.fibonacci_pair(diameter)
        yield Packing(m, n, diameter)


def _other_packings(values: Values) -> Iterator[Packing]:
    """Some radii suit no Fibonacci packing on a given grid, but do suit another."""
    for share, jugacity in product(OTHER_SHARES, range(1, MOST_JUGATE + 1)):
        diameter = _diameter(values, share) * jugacity
        for m, n in lattice.opposed_pairs(diameter):
            is_fibonacci = jugacity == 1 and (m, n) == lattice.fibonacci_pair(diameter)
            # Beyond n = 3m the parastichies are barely opposed, and seldom kept.
            if n <= 3 * m and not is_fibonacci:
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
    distance = diameter / (2 * pi) * period
    clearance = int(min(apex_reach(values), distance))
    rows = 3 + round((m + n) * up) + clearance
    rows = min(rows, most_rows(width))

    leaves = []
    for number in range(m + n):
        row = 2 + round(number * up)
        if row >= rows:
            break
        for copy in range(jugacity):
            column = 1 + round(number * across + copy * period) % width
            leaves.append((0, row, column))
    return {"inserted": tuple(leaves), "initial_rows": rows}
