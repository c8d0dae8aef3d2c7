"""Figs 2, 3, 6, 7 and 9. Every line is the model's; the measured points are not available."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, SupportsFloat

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from lnb.analysis.curves import boltzmann
from lnb.figures.arabidopsis.measuring import (
    PAPER,
    TIMETABLE,
    Measured,
    divergences,
    fitted,
    one_plant,
    reaching,
)
from lnb.figures.ledger import RECOVERED, Sheet
from lnb.models.arabidopsis.values import V
from lnb.rendering.marks import plain_numbers
from lnb.rendering.palette import BLUE, GREY, INK, RED
from lnb.rendering.style import points

HOURS = "hours from sowing"


def _log_scale(axes: Axes) -> None:
    axes.set_yscale("log")
    plain_numbers(axes.yaxis)


def _curve(
    sheet: Sheet, sizes: pd.Series, metamer: str, organ: str, dimension: str, is_assumed: bool
) -> tuple[pd.Series, pd.Series]:
    """Record an organ's sizes, and give the hours and the sizes to draw."""
    rows = pd.DataFrame({"time_h": sizes.index, "size_mm": sizes.to_numpy()})
    rows = sheet.record(
        "curves", rows, metamer=metamer, organ=organ, dimension=dimension, assumed=is_assumed
    )
    return rows["time_h"], rows["size_mm"]


def _family(
    sheet: Sheet,
    panels: Sequence[Axes],
    metamers: range,
    organ: str,
    dimension: str,
    least: float,
    assumed: Sequence[int] = (),
) -> None:
    """Draw a curve for each metamer, from `least` mm up. Those in `assumed` are dashed."""
    plant = Measured(sheet)
    colors = colormaps["viridis"](np.linspace(0, 0.88, len(metamers)))
    for number, color in zip(metamers, colors, strict=True):
        name = f"m{number}"
        is_assumed = number in assumed
        sizes = plant.size(name, organ, dimension, least)
        curve = _curve(sheet, sizes, name, organ, dimension, is_assumed)
        for axes in panels:
            axes.plot(*curve, "--" if is_assumed else "-", color=color, label=name)
    for axes in panels:
        axes.set(xlabel=HOURS, ylabel=f"{organ} {dimension} (mm)")


def _near(sheet: Sheet, text: str, paper: float, ours: SupportsFloat, tolerance: float) -> None:
    """Claim that ours, to four significant figures, is near the paper's value."""
    rounded = float(f"{float(ours):.4g}")
    sheet.within(text, paper, rounded, tolerance)


def _doubling_time(fits: Iterable[dict[str, float]]) -> float:
    mean_rate = np.mean([fit["k"] for fit in fits])
    return float(np.log(2) / mean_rate)


@PAPER.entry("Internodes lengthen along Boltzmann curves", "reconstructed", RECOVERED, one_plant())
def fig2(sheet: Sheet) -> None:
    plant = Measured(sheet)
    bolting = plant.leaves - 2
    metamers = range(bolting, plant.flowers.stop)
    hours = np.linspace(-90, 90)
    shares = boltzmann(hours, a=1, k=0.06, t_m=0)
    curve = pd.DataFrame({"from_half_size_h": hours, "share": shares})
    curve = sheet.record("boltzmann", curve)

    (a, b), (c, d) = sheet.picture(10, 6.4, room=1.1).subplots(2, 2)
    _family(sheet, (a, b), metamers, "internode", "length", least=0.5)
    for model, function in ((a, c), (b, d)):
        model.set_xlim(330 + plant.delay, plant.in_step_with(620))
        function.plot(curve["from_half_size_h"], curve["share"], color=INK)
        function.plot(0, 0.5, "o", color=RED)
        function.set(xlabel="hours from the half-size time", ylabel="share of the final size A")
    a.set_title("A  The model")
    b.set_title("B  On a log scale")
    c.set_title("C  The curve")
    d.set_title("D  Its start is exponential")
    _log_scale(b)
    _log_scale(d)
    a.legend(ncols=2, loc="upper left", fontsize=points(8.5), columnspacing=0.8, handlelength=1)

    _judge_internodes(sheet, plant, metamers)
    sheet.assumed = "where each curve lies in time"


def _judge_internodes(sheet: Sheet, plant: Measured, metamers: range) -> None:
    bolting = metamers.start
    fits = [fitted(plant.size(f"m{n}", "internode", "length", least=1)) for n in metamers]
    first, second, *later = [fit["A"] for fit in fits]
    _near(sheet, "Doubling time (h)", 11.3, _doubling_time(fits), 1.2)
    _near(sheet, f"Final length of m{bolting} (mm)", 64, first, 6)
    _near(sheet, f"Final length of m{bolting + 1} (mm)", 39, second, 18)
    _near(sheet, f"Final length from {plant.first_flower} on (mm)", 10.6, np.mean(later), 1.6)

    slope = plant.slope(f"m{bolting}", "internode")
    _near(sheet, "Slope of log width on log length", 0.2, slope, 0.08)

    have_no_length = [plant.size(f"m{n}", "internode", "length").empty for n in range(bolting)]
    sheet.every(f"Internodes m0 to m{bolting - 1} without length", have_no_length)

    branch = max(4, bolting - 2)
    lateral = fitted(plant.size(f"m{branch}-1", "internode", "length", least=1))
    _near(sheet, "k of the internodes on laterals (1/h)", 0.065, lateral["k"], 0.02)


@PAPER.entry(
    "Leaves widen at one rate, to different ends",
    "reconstructed",
    RECOVERED,
    one_plant(("leaf_number", "plastochron")),
)
def fig3(sheet: Sheet) -> None:
    plant = Measured(sheet)
    last = plant.leaves - 3  # This is the last leaf of the rosette.
    stated_widths = [(2, 8), (3, 8), (last, 23), (last + 1, 14), (last + 2, 9)]
    assumed = (0, 1, *range(4, last))

    axes = sheet.picture(9, 5).subplots()
    _family(sheet, [axes], range(plant.leaves), "leaf", "width", least=0.05, assumed=assumed)
    axes.set_xlim(40, 560 + plant.delay)
    axes.legend(loc="upper left", ncols=2)

    true_leaves = range(2, plant.leaves)  # m0 and m1 bear the cotyledons.
    fits = {n: fitted(plant.size(f"m{n}", "leaf", "width", least=1)) for n in true_leaves}
    _near(sheet, "Doubling time (h)", 23, _doubling_time(fits.values()), 0.5)
    for n, width in stated_widths:
        _near(sheet, f"Final width of m{n} (mm)", width, fits[n]["A"], 0.5)
    sheet.assumed = f"the final widths of the dashed curves, and the timing of m0 to m{last}"


@PAPER.entry(
    "Two clocks for a flower: bud width, then pedicel length",
    "reconstructed",
    RECOVERED,
    one_plant(),
)
def fig6(sheet: Sheet) -> None:
    plant = Measured(sheet)

    a, b = sheet.picture(10, 4.2).subplots(1, 2)
    _family(sheet, [a], plant.flowers, "bud", "width", least=0.8)
    _family(sheet, [b], plant.flowers, "pedicel", "length", least=0.8, assumed=plant.flowers)
    _log_scale(a)
    a.set(title="A  Exponential, until the bud opens", yticks=[0.8, 0.9, 1, 1.1, 1.2])
    a.set_xlim(320 + plant.delay, plant.in_step_with(520))
    b.set_title("B  Boltzmann, from just before")
    b.set_xlim(380 + plant.delay, plant.in_step_with(600))
    b.legend()

    bud = plant.size(plant.first_flower, "bud", "width", least=0.85)

    def delay(branch: int) -> float:
        """The hours by which this branch's first flower follows that of the main axis."""
        leaves = len(plant.leaves_of(branch))
        lateral_bud = plant.size(f"m{branch}-{leaves}", "bud", "width")
        return reaching(lateral_bud, 1.1) - reaching(bud, 1.1)

    widening = fitted(bud[bud < bud.max()], "exponential")
    _near(sheet, "k of bud width (1/h)", 0.004, widening["k"], 0.0002)

    bolting = plant.leaves - 2
    for n, hours in ((bolting + 1, 70), (bolting, 70), (4, 130)):
        _near(sheet, f"Delay of the first flower on m{n} (h)", hours, delay(n), 5)
    delays = [delay(n) for n in range(4, bolting + 1)]
    text = f"Laterals below m{bolting} that flower later than the one above"
    sheet.every(text, np.diff(delays) < -1)  # We cannot measure less than an hour.
    sheet.assumed = "the buds' last width, and the final length and timing of the dashed curves"


class _Phases(NamedTuple):
    """What the paper says of an organ that grows in two phases."""

    early_k: float
    late_k: float
    hours_before_opening: float  # This is when it changes phase.


FLOWER_ORGANS = [  # Each has the range of its axis, in mm.
    ("sepal", "width", (0.1, 2)),
    ("petal", "width", (0.01, 2)),
    ("anther", "width", (0.1, 2)),
    ("carpel", "length", (0.01, 20)),
    ("pedicel", "length", (0.1, 20)),
    ("stamen", "length", (0.01, 20)),
]
STATED_PHASES = {"pedicel": _Phases(0.005, 0.06, 20), "stamen": _Phases(0.006, 0.09, 60)}


def _change_of_phase(
    sheet: Sheet, axes: Axes, sizes: pd.Series, name: str, stated: _Phases, opens: float
) -> None:
    """Fit two phases to an organ's sizes, mark where they meet, and compare with the paper."""
    fit = fitted(sizes, "two-phase")
    event = {"event": f"the {name} changes phase", "time_h": fit["t_switch"]}
    (hour,) = sheet.record("events", pd.DataFrame([event]))["time_h"]

    axes.axvline(hour, color=RED, lw=1, label="change of phase")
    axes.legend(loc="lower right")

    early, late, before = stated
    _near(sheet, f"Early k of the {name} (10%)", early, fit["k_early"], early / 10)
    _near(sheet, f"Late k of the {name} (10%)", late, fit["k"], late / 10)
    _near(sheet, f"Hours before opening that the {name} speeds up", before, opens - hour, 5)


@PAPER.entry("The organs of the first flower", "reconstructed", RECOVERED, one_plant(TIMETABLE[:2]))
def fig7(sheet: Sheet) -> None:
    plant = Measured(sheet)
    flower = plant.first_flower
    opens = plant.opening(flower)
    sheet.record("events", pd.DataFrame([{"event": "opening", "time_h": opens}]))

    panels = sheet.picture(10.5, 6, room=1.1).subplots(2, 3, sharex=True).ravel()
    for axes, letter, shown in zip(panels, "ABCDEF", FLOWER_ORGANS, strict=True):
        organ, dimension, (low, high) = shown
        name = organ.replace("stamen", "filament")
        is_assumed = organ not in STATED_PHASES
        sizes = plant.size(flower, organ, dimension).loc[opens - 110 : opens + 170]
        curve = _curve(sheet, sizes, flower, name, dimension, is_assumed)

        axes.plot(*curve, "--" if is_assumed else "-", color=BLUE)
        axes.axvline(opens, color=GREY, ls=":", label="opening")
        axes.set_title(f"{letter}  {name} {dimension}")
        axes.set(xlabel=HOURS if letter in "DEF" else "", ylabel="mm")
        with_headroom = 1.1 * sizes
        axes.set_ylim(low, max([high, *with_headroom]))
        _log_scale(axes)
        if is_assumed:
            axes.text(0.97, 0.05, "assumed curve", ha="right", transform=axes.transAxes)
        else:
            _change_of_phase(sheet, axes, sizes, name, STATED_PHASES[organ], opens)

    for organ, ratio in (("pedicel", 2), ("carpel", 2), ("stamen", 3)):
        text = f"Times faster that the {organ} lengthens than widens"
        _near(sheet, text, ratio, 1 / plant.slope(flower, organ), 0.2)
    sheet.assumed = "the dashed curves (A and B end at fitted sizes), and the ends of E and F"


def _plastochrons(plant: Measured) -> np.ndarray:
    """The hours from each leaf or flower to the next. A flower's are the mean of three clocks."""

    def hours(metamers: range, organ: str, dimension: str, size: float) -> list[float]:
        return [reaching(plant.size(f"m{n}", organ, dimension), size) for n in metamers]

    leaves = hours(range(plant.leaves), "leaf", "width", V["staging_width"])
    buds = hours(plant.flowers, "bud", "width", V["staging_bud"])
    pedicels = hours(plant.flowers, "pedicel", "length", 3)
    internodes = hours(plant.flowers, "internode", "length", 5)

    after_leaves = np.diff([*leaves, buds[0]])
    after_flowers = np.diff([buds, pedicels, internodes]).mean(axis=0)
    return np.concatenate([after_leaves, after_flowers])


@PAPER.entry(
    "Angles and plastochrons swing, then settle",
    "reconstructed",
    RECOVERED,
    one_plant(("divergence", *TIMETABLE)),
)
def fig9(sheet: Sheet) -> None:
    plant = Measured(sheet)
    count = plant.flowers.stop
    grown = plant.plant.at(plant.in_step_with(560))
    columns = {
        "from_metamer": range(count - 1),
        "divergence_deg": divergences(grown, count),
        "plastochron_h": _plastochrons(plant),
    }
    steps = sheet.record("steps", pd.DataFrame(columns))
    angles = steps["divergence_deg"]
    intervals = steps["plastochron_h"]

    top, bottom = sheet.picture(9, 5.6, room=1.1).subplots(2, sharex=True)
    top.axhline(137.5, color=GREY, ls=":", label="137.5°")
    assumed = "assumed from the text's description"
    is_measured = plant.plant.angles or plant.plant.plastochrons
    for axes, values, color in ((top, angles, BLUE), (bottom, intervals, RED)):
        axes.plot(steps["from_metamer"], values, "-", color=color)
        if not is_measured:
            axes.axvspan(-0.4, 7.4, color=GREY, alpha=0.12, lw=0, label=assumed)
    top.set(ylabel="divergence (°)")
    top.legend(loc="upper right")
    bottom.set(ylabel="plastochron (h)", xlabel="metamers")
    ticks = range(0, count - 1, 1 + count // 18)
    bottom.set_xticks(ticks, [f"{n}–{n + 1}" for n in ticks], fontsize=points(9))

    _judge_steps(sheet, angles, intervals, last=plant.leaves - 1)


def _judge_steps(sheet: Sheet, angles: pd.Series, intervals: pd.Series, last: int) -> None:
    """`last` is the metamer of the last leaf."""
    _near(sheet, f"Divergence from m{last} on (°)", 138.2, angles[last:].mean(), 0.5)
    off_decussate = (angles[:5] - [180, 90, 180, 90, 180]).abs()
    off = off_decussate[4]
    why = f"Our assumed angle from m4 to m5 is {off:.1f}° off. The text gives no values."
    sheet.every("Angles up to m5 within 20° of decussate", off_decussate < 20, why)

    text = f"Plastochron of m{last - 1} and m{last} (h)"
    _near(sheet, text, 27.9, intervals[last - 2 : last].mean(), 0.5)
    _near(sheet, "From the last leaf to the first flower (h)", 29.1, intervals[last], 0.5)
    _near(sheet, "Plastochron of the flowers (h)", 12, intervals[last + 1 :].mean(), 0.5)
