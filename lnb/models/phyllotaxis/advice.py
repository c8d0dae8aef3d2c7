"""Why a run is not regular, and the changes that cure it. Nothing here runs the model.

The causes are looked for in order. The first one found gives the reason and the label. Its cure
also mends whatever else is wrong with the settings, so that one press is enough.
"""

from math import ceil, sqrt
from typing import Any, NamedTuple

import numpy as np

from lnb.models.phyllotaxis.pattern import DOUBLED, FLOODED, TOO_FEW, to_nearest_older
from lnb.models.phyllotaxis.presets import PRESETS
from lnb.models.phyllotaxis.radius import Values, apex_reach, inhibitory_radius, level_ratio
from lnb.models.phyllotaxis.simulation import State
from lnb.models.phyllotaxis.start import TRIAL_ROWS
from lnb.models.phyllotaxis.timeline import halved

SOUND = PRESETS["matched"].values

# These limits were measured. Below this radius, in cells, about half of the matched starts fail.
SMALLEST_RADIUS = 5.7
# Above this share of the circumference, a row is inhibited almost evenly all round.
LARGEST_SHARE = 0.85
# G·√(λD) is the time that a row takes to grow over the time that the inhibitor takes to cross it.
LEAST_SETTLING = 0.8
AMPLE_SETTLING = 2.6
# Less noise than this seldom moves a leaf.
FAINT_NOISE = 0.005
# A cure keeps L/T between these. The second is the most that the sliders reach.
RATIOS = 10, 25_000
# This stands in for an infinite radius or time, which could not be rounded.
HUGE = 1e9

COARSE_STEP = (
    "The time step is too coarse: cells side by side pass the threshold in the same step, before "
    "either can inhibit the other."
)


class Advice(NamedTuple):
    reason: str
    cure: str  # a button's label, or "" where no change is known to help
    changes: dict[str, Any]


class Run(NamedTuple):
    values: Values
    state: State
    chosen: set[str]  # the parameters that the user has set, which a cure tries to keep

    @property
    def name(self) -> str:
        return self.state.pattern.name

    @property
    def radius(self) -> float:
        return inhibitory_radius(self.values)

    @property
    def rescheduled(self) -> list[str]:
        """The parameters that the schedule has begun to change."""
        schedule = self.values["schedule"]
        begun = [name for name, step, *_ in schedule if step <= self.state.step]
        return list(dict.fromkeys(begun))

    @property
    def start_spacing(self) -> float | None:
        """The least distance between the first leaves."""
        cells = np.argwhere(self.state.inserted)[:100]
        if len(cells) < 2:
            return None
        points = cells[:, ::-1]  # As (column, row).
        width = self.state.field.shape[1]
        return float(to_nearest_older(points, width).min())

    @property
    def start_fits(self) -> bool:
        """Whether the first leaves are a radius apart. Formula 14 is good to about a cell."""
        spacing = self.start_spacing
        return spacing is not None and abs(spacing - self.radius) <= 1

    @property
    def radius_is_too_large(self) -> bool:
        return bool(self.radius > LARGEST_SHARE * self.values["width"])

    def after(self, changes: Values) -> "Run":
        return self._replace(values={**self.values, **changes})


def advise(run: Run) -> Advice | None:
    if run.state.pattern.regular:
        return None
    advice = (
        _no_inhibition(run)
        or _flood(run)
        or _too_few(run)
        or _surgery(run)
        or _coarse_step(run)
        or _unsuitable_settings(run)
        or _unsuitable_start(run)
    )
    changes = {}
    for name, value in advice.changes.items():
        if value != run.values[name]:
            changes[name] = value
    return Advice(advice.reason, advice.cure if changes else "", changes)


def _afresh(run: Run, **changes: Any) -> dict[str, Any]:
    """These changes, with a matched start, sound settings, and the time to show a pattern."""
    changes |= {"start": "matched", "erase": True}
    for mend in (_mend_spread, _mend_radius, _mend_apex, _mend_growth):
        changes |= mend(run.after(changes))
    return changes | {"time": _time_needed(run.after(changes))}


def _mend_spread(run: Run) -> Values:
    if run.values["decay"] and run.values["diffusion"]:
        return {}
    return {"decay": SOUND["decay"], "diffusion": SOUND["diffusion"]}


def _mend_radius(run: Run) -> Values:
    if run.radius_is_too_large:
        wider = 2 * round(min(run.radius, HUGE))
        if "width" in run.chosen or wider > 100:
            return _roomy(run)
        return {"width": wider}
    is_weak = run.values["leaf_level"] <= run.values["threshold"]
    if is_weak or run.radius < SMALLEST_RADIUS:
        return _roomy(run)
    return {}


def _mend_apex(run: Run) -> Values:
    threshold = run.values["threshold"]
    ample = float(f"{10 * threshold:.2g}")
    return dict.fromkeys(_end_levels_below(run, 2 * threshold), ample)


def _end_levels_below(run: Run, limit: float) -> list[str]:
    """Which of the levels at the cylinder's two ends, A and B, are below this limit."""
    return [name for name in ("apex_level", "initial_level") if run.values[name] < limit]


def _mend_growth(run: Run) -> Values:
    pace = sqrt(run.values["decay"]) * sqrt(run.values["diffusion"])
    if run.values["growth_interval"] * pace >= LEAST_SETTLING:
        return {}
    return {"growth_interval": ceil(min(AMPLE_SETTLING / pace, HUGE))}


def _roomy(run: Run) -> Values:
    """Changes for a radius of about a third of the circumference, which keeps patterns best."""
    values = run.values
    radius = max(0.36 * values["width"], 9.5)
    radius = min(radius, 16, 0.7 * values["width"])

    # D and λ are kept if some usable L/T gives that radius with them.
    changes = {}
    least, most = (run.after({"leaf_level": ratio, "threshold": 1}).radius for ratio in RATIOS)
    if not least <= radius <= most:
        changes = {"decay": SOUND["decay"], "diffusion": SOUND["diffusion"]}

    after = run.after(changes).values
    ratio = level_ratio(radius, after["decay"], after["diffusion"])
    chose_only_the_level = "leaf_level" in run.chosen and "threshold" not in run.chosen
    if chose_only_the_level and values["leaf_level"] >= 1:
        threshold = values["leaf_level"] / ratio
        return changes | {"threshold": float(f"{threshold:.3g}")}
    level = values["threshold"] * ratio
    return changes | {"leaf_level": float(f"{level:.3g}")}


def _time_needed(run: Run) -> int:
    # Each leaf takes up about a square of the radius, and the apex must be out of its way.
    rise = run.radius * min(1, run.radius / run.values["width"])
    rows = max(TRIAL_ROWS, 8 * rise + apex_reach(run.values))
    return ceil(min(rows, HUGE)) * int(run.values["growth_interval"])


def _no_inhibition(run: Run) -> Advice | None:
    if run.rescheduled:
        return None
    if not run.values["decay"]:
        reason = "With D = 0 the inhibitor never breaks down, so no room opens for a leaf."
        return Advice(reason, "Let the inhibitor decay", _afresh(run))
    if not run.values["diffusion"]:
        reason = "With λ = 0 the inhibitor stays in its leaf, and keeps no other leaf away."
        return Advice(reason, "Let the inhibitor diffuse", _afresh(run))
    if run.values["leaf_level"] <= run.values["threshold"]:
        reason = "A leaf holds no more inhibitor than the threshold, so it keeps no leaf away."
        return Advice(reason, "Set L well above T", _afresh(run))
    return None


def _flood(run: Run) -> Advice | None:
    is_flooded = run.name == FLOODED
    margin = 2 if is_flooded else 1.25
    low = _end_levels_below(run, margin * run.values["threshold"])
    if not low or run.name == TOO_FEW or run.rescheduled:
        return None

    if "apex_level" in low:
        where = "the apex (A)"
        cure = "Add inhibitor at the apex"
    else:
        where = "the first rows (B)"
        cure = "Start with more inhibitor"
    outcome = "the field floods with leaves" if is_flooded else "leaves arise in haste"
    reason = (
        f"The threshold T is too high for the inhibitor in {where}. Cells pass it before the "
        f"older leaves can mark out a place, so {outcome}."
    )
    return Advice(reason, cure, _afresh(run))


def _too_few(run: Run) -> Advice | None:
    if run.name != TOO_FEW:
        return None
    reason = "Too few leaves have arisen yet to show a pattern; inserted leaves do not count."
    if run.radius > 0.6 * run.values["width"]:
        reason = (
            f"The inhibitory radius, {run.radius:.3g} cells, is large for a cylinder "
            f"{run.values['width']} cells round. Leaves arise far apart, and there are too few yet."
        )

    needed = _time_needed(run)
    now = run.values["time"]
    if run.rescheduled and now >= needed:
        return _schedule(run)
    if run.radius_is_too_large and now >= TRIAL_ROWS * run.values["growth_interval"]:
        return _large_radius(run)
    misfit = run.start_spacing and not run.start_fits
    if misfit and run.values["start"] == "given" and not run.values["schedule"]:
        return Advice(reason, "Match the start and grow on", _afresh(run))
    longer = needed if needed > now else now + needed // 2
    return Advice(reason, "Grow for longer", {"time": longer})


def _surgery(run: Run) -> Advice | None:
    late = _late_leaves(run.values)
    what = _disturbance(run, late)
    if not what:
        return None
    start = tuple(leaf for leaf in run.values["inserted"] if leaf not in late)
    return Advice(
        f"{what}. Each new leaf takes its place from older ones, so the flaw is handed up the "
        "parastichies.",
        "Undo the disturbance",
        {"inserted": start, "removed": (), "leaf_levels": ()},
    )


def _late_leaves(values: Values) -> list[tuple[int, int, int]]:
    """The inserted leaves that are too high up to be part of the start."""
    if values["start"] != "given":
        return []
    top_of_start = values["initial_rows"] + 2
    return [(step, row, column) for step, row, column in values["inserted"] if row > top_of_start]


def _disturbance(run: Run, late: list[tuple[int, int, int]]) -> str:
    """What has been done to the leaves so far, or "" if nothing has."""
    state = run.state
    arose = (state.born >= 0) & (state.inserted == 0)
    rows, width = arose.shape

    def exists(row: int, column: int) -> bool:
        return bool(row <= rows and column <= width)

    for step, _, _ in late:
        if step <= state.step and (state.born[arose] < step).any():
            return "A leaf was put in among those that arose"
    for step, row, column in run.values["removed"]:
        if step <= state.step and exists(row, column):
            return "A leaf was cut"
    for row, column, _ in run.values["leaf_levels"]:
        if exists(row, column) and arose[row - 1, column - 1]:
            return "A leaf has a level of its own"
    return ""


def _coarse_step(run: Run) -> Advice | None:
    """Double leaves from a start that has held so far, as in Fig. 9a."""
    if run.name != DOUBLED or run.values["erase"] or run.values["start"] == "matched":
        return None
    # Two leaves are too few to lay down a packing.
    held = run.state.inserted.sum() >= 3 and run.start_fits
    if not held or _mend_growth(run) or run.values["noise"] > FAINT_NOISE:
        return None
    return Advice(COARSE_STEP, "Halve the time step", halved(run.values))


def _schedule(run: Run) -> Advice:
    names = " and ".join(run.rescheduled).replace("_", " ")
    return Advice(
        f"The schedule changes the {names} in mid-run, and the leaves have not settled on a new "
        "pattern. Let time run on to see whether they do.",
        "Hold the settings steady",
        _afresh(run, schedule=()),
    )


def _large_radius(run: Run) -> Advice:
    reason = (
        f"The inhibitory radius, {run.radius:.3g} cells, reaches right round the cylinder. The "
        "cells of a row then differ too little to single out a place for the next leaf."
    )
    changes = _afresh(run)
    cure = "Widen the cylinder" if "width" in changes else "Shrink the inhibitory radius"
    return Advice(reason, cure, changes)


def _unsuitable_settings(run: Run) -> Advice | None:
    """Settings under which no start is likely to be kept up."""
    if run.rescheduled:
        return _schedule(run)
    if _mend_growth(run):
        reason = (
            "The apex grows faster than the inhibitor spreads, so a leaf arises before the last "
            "ones have marked out its place."
        )
        return Advice(reason, "Slow the growth", _afresh(run))
    if run.radius < SMALLEST_RADIUS:
        reason = (
            f"The inhibitory radius is only {run.radius:.1f} cells. A leaf must stand in a whole "
            "cell, and at this scale that puts it too far from its place in a packing."
        )
        return Advice(reason, "Widen the inhibitory radius", _afresh(run))
    if run.values["noise"] > FAINT_NOISE:
        reason = (
            "The noise is as large as the difference between neighbouring cells, so chance moves "
            "leaves off their places."
        )
        return Advice(reason, "Turn the noise off", {"noise": 0.0})
    if run.radius_is_too_large:
        return _large_radius(run)
    return None


def _unsuitable_start(run: Run) -> Advice:
    """When nothing else is wrong, the first leaves must be the cause."""
    doubled = run.name == DOUBLED and not run.values["erase"]
    if run.values["start"] == "matched":
        if doubled:
            return Advice(COARSE_STEP, "Erase double leaves", _afresh(run))
        reason = (
            f"No packing with leaves {run.radius:.1f} cells apart was found that fits the whole "
            f"cells of a cylinder {run.values['width']} round. Try a slightly different L or w."
        )
        return Advice(reason, "Shift the inhibitory radius", _afresh(run, **_roomy(run)))
    if doubled and run.start_fits:
        return Advice(COARSE_STEP, "Erase doubles, match start", _afresh(run))
    reason = "The first leaves are not on a packing that this inhibitory radius keeps up."
    if run.start_spacing and not run.start_fits:
        reason = (
            f"The start does not fit: the first leaves stand {run.start_spacing:.1f} cells apart, "
            f"but the inhibitory radius is {run.radius:.1f}."
        )
    reason += " Each new leaf takes its place from older ones, so the flaw is handed on."
    return Advice(reason, "Match the start", _afresh(run))
