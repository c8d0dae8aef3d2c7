"""The combinations of parameters that cannot be run, each with its reason."""

import numpy as np

from lnb import limits
from lnb.errors import ParameterError
from lnb.models.phyllotaxis.timeline import Timeline


def check(timeline: Timeline) -> None:
    _check_stability(timeline)
    _check_widening(timeline)
    _check_inserted(timeline)
    _check_size(timeline)


def _check_stability(timeline: Timeline) -> None:
    """Each step multiplies stripes one cell wide by 1 - D - 12λ, the lowest factor of any wave."""
    steps = np.arange(timeline.last_change + 1)
    decay = timeline.at("decay", steps)
    diffusion = timeline.at("diffusion", steps)
    unstable = np.flatnonzero(12 * diffusion + decay > 2 + 1e-12)
    if len(unstable):
        step = unstable[0]
        when = f" at step {step} of the schedule" if step else ""
        raise ParameterError(
            f"Formula 9 diverges when 12λ + D > 2. With decay (D) = {decay[step]:.4g}{when}, "
            f"diffusion (λ) must be from 0 to {(2 - decay[step]) / 12:.4g}; "
            f"got {diffusion[step]:.4g}."
        )


def _check_widening(timeline: Timeline) -> None:
    widths = timeline.width(np.arange(timeline.last_change + 1))
    if (np.diff(widths) < 0).any():
        raise ParameterError(
            f"schedule: width (w) starts at {widths[0]} and may only grow, "
            "because leaves would merge on a narrowing apex."
        )


def _check_inserted(timeline: Timeline) -> None:
    for leaf in timeline.values["inserted"]:
        step, row, column = leaf
        rows = timeline.height(step)
        width = timeline.width(step)
        if row > rows or column > width:
            raise ParameterError(
                f"inserted: the leaf {leaf} is off the cylinder, which at step {step} has rows 1 "
                f"to {rows} (set by initial_rows and growth_interval) and columns 1 to {width} "
                "(set by width)."
            )


def _check_size(timeline: Timeline) -> None:
    time = timeline.values["time"]
    cells = int(timeline.height(time) * timeline.width(time))
    first_cells = int(timeline.height(0) * timeline.width(0))
    updates = time * (first_cells + cells) // 2
    if cells > limits.cells or updates > limits.cell_updates:
        raise ParameterError(
            f"time = {time:,} would grow the cylinder to {cells:,} cells. A run is limited to "
            f"{limits.cells:,} cells (lnb.limits.cells) and {limits.cell_updates:,} cell updates "
            "(lnb.limits.cell_updates): lower time, width or "
            "initial_rows, or raise growth_interval."
        )
