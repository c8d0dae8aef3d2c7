"""The preset "field" beside four real seasons, also when each is left out of the fit."""

import numpy as np
import pandas as pd

from lnb.figures.ledger import FIT, Paper, Sheet, shown
from lnb.figures.runs import Runs
from lnb.geometry.mesh import Floats
from lnb.models.cotton import Cotton
from lnb.models.cotton.field import REAL_KEPT, first_positions, grown
from lnb.models.cotton.seasons import ALL, FITS, SEASONS
from lnb.rendering.palette import BLUE, INK, RED

CROPS = Paper("cotton", "Guerra, Spivey and Kimball et al., and Thorp")
SEEDS = range(3)  # A crop is many plants, and one boll on each is a tenth of its yield.
FOUR_SEASONS = Runs(
    lambda: {name: grown(name, FITS[ALL]) for name in SEASONS},
    settings=("sharing", "first_fruiting_node", "plastochron", "cutout_load"),
    fixed=("weather", "temperature", "time"),  # Each season has its own.
)


def _mean_of_the_others(name: str) -> Floats:
    """On each day that this season was weighed; but for its last, their last."""
    days = [day for day, _ in SEASONS[name].bolls[:-1]] + [np.inf]
    others = (np.transpose(SEASONS[other].bolls) for other in SEASONS if other != name)
    return np.asarray(np.mean([np.interp(days, *other) for other in others], axis=0))


def _left_out(sheet: Sheet, name: str, plant: Cotton) -> list[Cotton]:
    """Plants from the fit that never saw this season. A reader's change overrules that fit too."""
    fit = {key: value for key, value in FITS[name].items() if key not in sheet.runs.changes}
    seeds = [(plant.seed + step) % 2**32 for step in SEEDS]
    return [sheet.runs.also(f"{name}, left out, seed {s}", plant, **fit, seed=s) for s in seeds]


def _bolls(plant: Cotton) -> pd.Series:
    return plant.crop["bolls"]


def _record_seasons(sheet: Sheet) -> list[tuple[pd.DataFrame, pd.DataFrame]]:
    """For each season, the bolls on each day, and on the days when the real crop was weighed."""
    unseen = {name: _left_out(sheet, name, plant) for name, plant in sheet.runs.items()}
    sheet.runs.each(_bolls, list(sheet.runs.models.values()))
    tables = []
    for name, plant in sheet.runs.items():
        left_out = np.mean(list(map(_bolls, unseen[name])), axis=0)
        course = pd.DataFrame({"fitted_g_per_m2": _bolls(plant), "left_out_g_per_m2": left_out})
        days, real = np.transpose(SEASONS[name].bolls)
        weighed = course.loc[days].assign(
            real_g_per_m2=real, others_mean_g_per_m2=_mean_of_the_others(name)
        )
        tables.append(
            (
                sheet.record("bolls", course.reset_index(names="day"), season=name),
                sheet.record("weighings", weighed.reset_index(names="day"), season=name),
            )
        )
    return tables


@CROPS.entry("Four real seasons", "calibrated", FIT, FOUR_SEASONS, at="in DSSAT's data")
def field(sheet: Sheet) -> None:
    tables = _record_seasons(sheet)
    changed = sheet.worded("", ", then changed")
    panels = sheet.picture(10.5, 4.2).subplots(1, len(SEASONS), sharey=True)
    for axes, name, (course, weighed) in zip(panels, SEASONS, tables, strict=True):
        fitted = course["day"], course["fitted_g_per_m2"]
        axes.plot(*fitted, color=BLUE, lw=2, label=f"fitted to all four{changed}")
        unseen = course["day"], course["left_out_g_per_m2"]
        axes.plot(*unseen, color=RED, lw=2, ls="--", label=f"fitted to the others{changed}")
        axes.plot(weighed["day"], weighed["real_g_per_m2"], "o", color=INK, label="real crop")
        axes.set(title=name, xlabel="days from emergence", xlim=(45, None))
    panels[0].set_ylabel("bolls (g/m²)")
    key = panels[0].get_legend_handles_labels()
    panels[0].figure.legend(*key, loc=sheet.worded("upper right", "outside lower left"), ncols=3)

    names = {
        "season": "season",
        "day": "day",
        "real_g_per_m2": "real",
        "fitted_g_per_m2": "fitted",
        "left_out_g_per_m2": "left out",
        "others_mean_g_per_m2": "others' mean",
    }
    weighings = pd.concat([weighed for _, weighed in tables], ignore_index=True)
    sheet.table = weighings[list(names)].rename(columns=names).round()
    _judge(sheet, sheet.table)
    sheet.assumed = "the day of emergence, and each day's temperature from ten-day means"


def _judge(sheet: Sheet, weighings: pd.DataFrame) -> None:
    last = weighings.groupby("season").last()
    sheet.every("Final bolls within 20%", (last["fitted"] / last["real"] - 1).abs() <= 0.2)

    by_humidity: dict[bool, list[bool]] = {True: [], False: []}
    for name, plant in sheet.runs.items():
        season = SEASONS[name]
        ratios = plant.crop["lai"].max() / season.lai, plant.crop["stem"].iloc[-1] / season.stem
        by_humidity[season.humid] += [abs(ratio - 1) <= 0.35 for ratio in ratios]
    sheet.every("Humid seasons' peak leaf area and stems within 35%", by_humidity[True])
    why = "The desert crops grew far more stem, and in 1999 more leaf, than ours."
    sheet.every("Arizona's within 35%", by_humidity[False], why)

    firsts = pd.concat(map(first_positions, sheet.runs))
    sheet.at_most("The share of first positions kept", round(firsts.mean(), 2), 0.7)
    low, middle, high = shares = [firsts[firsts.index.isin(nodes)].mean() for nodes in REAL_KEPT]
    text = "Most are kept at nodes 7 to 11, between those below and above"
    sheet.claim(text, "", [shown(share, ".0%") for share in shares], low < middle > high)

    # These are fits too, since the mechanisms were chosen with all four seasons in view.
    for what, rows in (("final bolls", last), ("all weighings", weighings)):
        ours = (rows["left out"] - rows["real"]).abs().mean()
        guess = (rows["others' mean"] - rows["real"]).abs().mean()
        text = f"With each season left out, mean error in {what} below that of the others' mean"
        sheet.claim(text, "", f"{ours:.0f} against {guess:.0f} g/m²", ours < guess)
