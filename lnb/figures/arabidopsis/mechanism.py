"""The spacing mechanism that the paper asks for, tried with the meristem's inhibitor."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lnb.errors import LnbError
from lnb.figures.arabidopsis.measuring import PAPER
from lnb.figures.ledger import CHECK, FIT, PREDICTION, Sheet, shown
from lnb.figures.runs import Runs
from lnb.models.arabidopsis.plan import MERISTEM_HOURS
from lnb.models.base import declarations
from lnb.models.meristem import Meristem
from lnb.rendering.palette import BLUE, GREY, INK, ORANGE, RED
from lnb.rendering.style import points

SEEDS = 30
LEAVES = 10  # The intervals from m0 to m10.
SHOWN = 16  # So many intervals are drawn.
LATE = slice(29, 60)  # The intervals in which the angle counts as settled.
DECUSSATE = np.array([180, 90, 180, 90, 180])
SETTLED = 138.2  # The paper's plants settle at this angle.
GOLDEN = 137.5
CONTROL_RING = 1.5
SCANNED = {
    "widening": (0.05, 3),
    "first_ring": (1, 8),
    "last_ring": (3, 60),
    "threshold": (0.25, 2),
}
TICKS = {
    "widening": (0.1, 0.3, 1, 3),
    "first_ring": (1, 2, 4, 8),
    "last_ring": (3, 10, 30),
    "threshold": (0.25, 0.5, 1, 2),
}
STATEMENTS = {
    "decussate": "starts decussate",
    "settles": "settles near 138.2°",
    "inverse": "wide angle, short wait",
}
YOUNG_HEAD = Runs(
    lambda: {"meristem": Meristem(time=60)},
    settings=("widening", "first_ring", "last_ring", "threshold", "noise"),
    fixed=("time", "coloring"),
)


def _intervals(head: Meristem) -> pd.DataFrame:
    leaves = head.leaves[1:]
    columns = {
        "from_metamer": range(len(leaves)),
        "divergence_deg": leaves["divergence"].abs().to_numpy(),
        "plastochron_h": MERISTEM_HOURS * leaves["plastochron"].to_numpy(),
    }
    return pd.DataFrame(columns)


def _measured(head: Meristem) -> dict[str, float]:
    """What the paper's statements are about, in one run."""
    intervals = _intervals(head)
    angles = intervals["divergence_deg"].to_numpy()
    hours = intervals["plastochron_h"].to_numpy()
    off_decussate = np.abs(angles[:5] - DECUSSATE)

    leaf_angles = angles[:LEAVES]
    leaf_hours = hours[:LEAVES]
    both_vary = np.ptp(leaf_angles) and np.ptp(leaf_hours)
    correlation = np.corrcoef(leaf_angles, leaf_hours)[0, 1] if both_vary else np.nan

    early_trends = np.sign(np.diff(hours[:8]))
    return {
        "off_to_m3_deg": off_decussate[:3].max(),
        "off_to_m5_deg": off_decussate.max(),
        "settled_deg": np.median(angles[LATE]),
        "settled_range_deg": np.ptp(angles[LATE]),
        "correlation": correlation,
        "early_turns": (np.diff(early_trends) != 0).sum(),
        "last_leaves_h": hours[LEAVES - 2 : LEAVES].mean(),
        "flowers_h": hours[LEAVES + 1 : LEAVES + 5].mean(),
        "late_h": hours[LATE].mean(),
    }


def _verdicts(runs: pd.DataFrame) -> pd.DataFrame:
    is_near = (runs["settled_deg"] - SETTLED).abs() <= 2
    return pd.DataFrame(
        {
            "decussate": runs["off_to_m3_deg"] < 20,
            "settles": is_near & (runs["settled_range_deg"] < 10),
            "inverse": runs["correlation"] < -0.5,
        }
    )


def _seeds(sheet: Sheet, label: str, head: Meristem, **changes: float) -> list[Meristem]:
    """Runs with the meristem's own seed and with those that follow."""
    runs = []
    for step in range(SEEDS):
        seed = (head.seed + step) % 2**32
        runs.append(sheet.runs.also(f"{label}, seed {seed}", head, **changes, seed=seed))
    return runs


def _scan(head: Meristem, name: str) -> pd.DataFrame:
    """How many of three seeds meet each statement, as one setting moves and the others stay."""
    columns = [f"{key}_of_3" for key in STATEMENTS]
    rows = []
    for value in np.geomspace(*SCANNED[name], 13):
        try:
            runs = [head.with_changes(**{name: value}, seed=seed) for seed in range(3)]
        except LnbError:  # The model refuses these settings.
            continue
        measured = pd.DataFrame(map(_measured, runs))
        held = _verdicts(measured).sum().add_suffix("_of_3")
        rows.append({"value": value, **held})
    return pd.DataFrame(rows, columns=["value", *columns])


def _draw_scan(axes: Axes, scan: pd.DataFrame, name: str, now: float) -> None:
    for row, key in enumerate(STATEMENTS):
        held = scan[f"{key}_of_3"]
        in_all = scan["value"][held == 3]
        in_some = scan["value"][held.isin([1, 2])]
        in_none = scan["value"][held == 0]
        axes.plot(in_all, [row] * len(in_all), "o", color=BLUE, ms=5.5)
        axes.plot(in_some, [row] * len(in_some), ".", color=BLUE, ms=5.5)
        axes.plot(in_none, [row] * len(in_none), "x", color=GREY, ms=4)
    if now:
        axes.axvline(now, color=INK, lw=0.8, ls=":")

    low, high = SCANNED[name]
    axes.set(xscale="log", xlim=(low / 1.2, high * 1.2), ylim=(2.6, -0.6))
    unit = declarations(Meristem)[name].unit
    axes.set_xlabel(f"{name} ({unit})" if unit else name)
    ticks = TICKS[name]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.set_yticks(range(3), STATEMENTS.values())


def _draw_runs(panels: dict[str, Axes], ours: pd.DataFrame, control: pd.DataFrame) -> None:
    angles = panels["a"]
    plastochrons = panels["p"]
    both = panels["c"]
    groups = (
        (ours, BLUE, f"{SEEDS} seeds"),
        (control, ORANGE, f"control: first_ring = {CONTROL_RING}"),
    )
    for table, color, name in groups:
        for number, (_, run) in enumerate(table.groupby("seed")):
            label = name if number == 0 else ""
            metamers = run["from_metamer"]
            angles.plot(metamers, run["divergence_deg"], color=color, lw=0.7, label=label)
            plastochrons.plot(metamers, run["plastochron_h"], color=color, lw=0.7, label=label)
        leaves = table[table["from_metamer"] < LEAVES]
        both.plot(leaves["plastochron_h"], leaves["divergence_deg"], ".", color=color, ms=4)

    angles.axhline(SETTLED, color=RED, ls="--", lw=1, label="stated in the paper")
    stated_hours = [27.9, 29.1, 12]  # The last leaves, the first flower, and the next flowers.
    starts = [7.6, 9.6, 10.6]
    ends = [9.4, 10.4, 14.4]
    plastochrons.hlines(stated_hours, starts, ends, colors=RED, linestyles="dashed", lw=1.4)

    angles.set(xlabel="from metamer", ylabel="divergence (°)")
    plastochrons.set(xlabel="from metamer", ylabel="plastochron (h)", ylim=(0, None))
    both.set(xlabel="plastochron (h)", ylabel="divergence (°)", title="From m0 to m10")
    angles.set_ylim(min(60, ours["divergence_deg"].min() - 5), 185)
    angles.legend(loc="lower right", fontsize=points(8.5))


@PAPER.entry(
    "Angles and plastochrons from an inhibitor, in place of measured ones",
    "reconstructed",
    PREDICTION,
    YOUNG_HEAD,
    at="Discussion, which credits the idea to Douady & Couder (1996)",
)
def mechanism(sheet: Sheet) -> None:
    (head,) = sheet.runs
    groups = {
        "meristem": _seeds(sheet, "meristem", head),
        "control": _seeds(sheet, "control", head, first_ring=CONTROL_RING),
    }

    courses = {}
    results = {}
    for label, runs in groups.items():
        course = [_intervals(run).head(SHOWN).assign(seed=run.seed) for run in runs]
        courses[label] = sheet.record("intervals", pd.concat(course), run=label)
        measured = pd.DataFrame({"seed": run.seed, **_measured(run)} for run in runs)
        results[label] = sheet.record("seeds", measured, run=label)
    scans = sheet.runs.each(lambda name: _scan(head, name), list(SCANNED))

    picture = sheet.picture(10.5, 6.2, room=1.15)
    rows = picture.add_gridspec(2, height_ratios=[1.9, 1])
    upper = picture.add_subfigure(rows[0])
    lower = picture.add_subfigure(rows[1])
    _draw_runs(upper.subplot_mosaic("apc"), courses["meristem"], courses["control"])
    panels = lower.subplots(1, 4, sharey=True)
    for axes, name, scan in zip(panels, SCANNED, scans, strict=True):
        ranges = sheet.record("ranges", scan, setting=name)
        _draw_scan(axes, ranges, name, now=getattr(head, name))
    key = "Where each statement holds:  ● in 3 of 3 seeds,  · in some,  × in none. Dotted: as above"
    lower.suptitle(key, x=0.01, ha="left", fontsize=points(10))

    _judge(sheet, results["meristem"], results["control"])
    unit = f"{MERISTEM_HOURS:g} hours to one unit of the meristem's time"
    sheet.assumed = f"{unit}, fitted to the last two leaves"


def _judge(sheet: Sheet, runs: pd.DataFrame, control: pd.DataFrame) -> None:
    held = _verdicts(runs)
    mean = runs.drop(columns="run").mean()
    sheet.every("The cotyledons and the first pair within 20° of decussate", held["decussate"])
    why = "From m4 to m5 ours turns by 156°. The spiral takes over a little early."
    sheet.every("So are all the angles up to m5", runs["off_to_m5_deg"] < 20, why)

    # The defaults were chosen to end on Fibonacci's spirals, which have nearly this angle.
    text = "From m30 on, the angle stays within 10°, round 138.2° ± 2°"
    sheet.every(text, held["settles"], kind=FIT)
    error = abs(mean["settled_deg"] - SETTLED)
    guess = SETTLED - GOLDEN
    why = "Ours lies just below the golden angle, and the paper's just above it."
    text = "Its error is below that of guessing the golden angle"
    sheet.claim(text, SETTLED, f"{error:.1f}° against {guess:.1f}°", error < guess, why, FIT)

    sheet.every("A wide angle goes with a short plastochron, with r below −0.5", held["inverse"])
    failed = ~_verdicts(control)[["decussate", "inverse"]].any(axis=1)
    text = "In the control, neither that nor the decussate start is found"
    sheet.claim(text, "", f"{failed.sum()} of {len(failed)}", failed.all(), kind=CHECK)

    alternates = runs["early_turns"] == 6  # Eight values can turn at most six times.
    sheet.every("The first eight plastochrons are long and short by turns", alternates)
    last_leaves = round(mean["last_leaves_h"], 1)
    sheet.within("Plastochron of m9 and m10 (h)", 27.9, last_leaves, 0.5, kind=FIT)

    why = "It goes on shrinking for as long as the ring widens."
    late = mean["late_h"]
    text = "The plastochron settles there: from m30 on it is within ±13.5 h of that"
    sheet.claim(text, 27.9, shown(late, ".1f"), abs(late - 27.9) <= 13.5, why)

    why = "Nothing in the meristem changes at flowering."
    sheet.within("Plastochron of the first flowers (h)", 12, round(mean["flowers_h"], 1), 3.1, why)
