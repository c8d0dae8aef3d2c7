"""The preset "field" beside four real seasons, also when each is left out of the fit."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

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


HEADINGS = {
    "season": "season",
    "day": "day",
    "real_g_per_m2": "real",
    "fitted_g_per_m2": "fitted",
    "left_out_g_per_m2": "left out",
    "others_mean_g_per_m2": "others' mean",
}


class _Bolls(NamedTuple):
    """The mass of the bolls in one season."""

    daily: pd.DataFrame
    weighed: pd.DataFrame  # On the days when the real crop was weighed.


def _mean_of_the_others(name: str) -> Floats:
    """Guess this season's weighings from the other seasons, and its last from their last."""
    days: list[float] = [day for day, _ in SEASONS[name].bolls]
    days[-1] = np.inf
    guesses = []
    for other, season in SEASONS.items():
        if other != name:
            their_days, their_masses = np.transpose(season.bolls)
            guesses.append(np.interp(days, their_days, their_masses))
    return np.asarray(np.mean(guesses, axis=0))


def _left_out(sheet: Sheet, name: str, plant: Cotton) -> list[Cotton]:
    """Plants from the fit that never saw this season. A reader's change overrules that fit too."""
    changed = sheet.runs.changes
    fit = {key: value for key, value in FITS[name].items() if key not in changed}
    plants = []
    for step in SEEDS:
        seed = (plant.seed + step) % 2**32
        plants.append(sheet.runs.also(f"{name}, left out, seed {seed}", plant, **fit, seed=seed))
    return plants


def _bolls(plant: Cotton) -> pd.Series:
    return plant.crop["bolls"]


def _record_season(sheet: Sheet, name: str, plant: Cotton, unseen: list[Cotton]) -> _Bolls:
    left_out = np.mean([_bolls(run) for run in unseen], axis=0)
    daily = pd.DataFrame({"fitted_g_per_m2": _bolls(plant), "left_out_g_per_m2": left_out})
    days, real = np.transpose(SEASONS[name].bolls)
    weighed = daily.loc[days].assign(
        real_g_per_m2=real, others_mean_g_per_m2=_mean_of_the_others(name)
    )
    return _Bolls(
        daily=sheet.record("bolls", daily.reset_index(names="day"), season=name),
        weighed=sheet.record("weighings", weighed.reset_index(names="day"), season=name),
    )


def _draw_season(sheet: Sheet, axes: Axes, name: str, bolls: _Bolls) -> None:
    daily, weighed = bolls
    changed = sheet.worded("", ", then changed")
    label = f"fitted to all four{changed}"
    axes.plot(daily["day"], daily["fitted_g_per_m2"], color=BLUE, lw=2, label=label)
    label = f"fitted to the others{changed}"
    axes.plot(daily["day"], daily["left_out_g_per_m2"], color=RED, lw=2, ls="--", label=label)
    axes.plot(weighed["day"], weighed["real_g_per_m2"], "o", color=INK, label="real crop")
    axes.set(title=name, xlabel="days from emergence", xlim=(45, None))


@CROPS.entry("Four real seasons", "calibrated", FIT, FOUR_SEASONS, at="in DSSAT's data")
def field(sheet: Sheet) -> None:
    unseen = {name: _left_out(sheet, name, plant) for name, plant in sheet.runs.items()}
    sheet.runs.each(_bolls, list(sheet.runs.models.values()))  # This grows them all.

    seasons = {}
    for name, plant in sheet.runs.items():
        seasons[name] = _record_season(sheet, name, plant, unseen[name])
    weighings = pd.concat([bolls.weighed for bolls in seasons.values()], ignore_index=True)
    sheet.table = weighings[list(HEADINGS)].rename(columns=HEADINGS).round()

    panels = sheet.picture(10.5, 4.2).subplots(1, len(SEASONS), sharey=True)
    for axes, (name, bolls) in zip(panels, seasons.items(), strict=True):
        _draw_season(sheet, axes, name, bolls)
    panels[0].set_ylabel("bolls (g/m²)")
    key = panels[0].get_legend_handles_labels()
    place = sheet.worded("upper right", "outside lower left")
    panels[0].figure.legend(*key, loc=place, ncols=3)

    _judge(sheet, sheet.table)
    sheet.assumed = "the day of emergence, and each day's temperature from ten-day means"


def _judge_sizes(sheet: Sheet) -> None:
    humid = []
    dry = []
    for name, plant in sheet.runs.items():
        season = SEASONS[name]
        leaf_ratio = plant.crop["lai"].max() / season.lai
        stem_ratio = plant.crop["stem"].iloc[-1] / season.stem
        are_close = [abs(ratio - 1) <= 0.35 for ratio in (leaf_ratio, stem_ratio)]
        if season.humid:
            humid += are_close
        else:
            dry += are_close
    sheet.every("Humid seasons' peak leaf area and stems within 35%", humid)
    why = "The desert crops grew far more stem, and in 1999 more leaf, than ours."
    sheet.every("Arizona's within 35%", dry, why)


def _judge_first_positions(sheet: Sheet) -> None:
    kept = pd.concat(map(first_positions, sheet.runs))
    sheet.at_most("The share of first positions kept", round(kept.mean(), 2), 0.7)

    shares = [kept[kept.index.isin(nodes)].mean() for nodes in REAL_KEPT]
    low, middle, high = shares
    text = "Most are kept at nodes 7 to 11, between those below and above"
    ours = [shown(share, ".0%") for share in shares]
    sheet.claim(text, "", ours, middle > low and middle > high)


def _judge(sheet: Sheet, weighings: pd.DataFrame) -> None:
    last = weighings.groupby("season").last()
    errors = (last["fitted"] / last["real"] - 1).abs()
    sheet.every("Final bolls within 20%", errors <= 0.2)
    _judge_sizes(sheet)
    _judge_first_positions(sheet)

    # These are fits too, since the mechanisms were chosen with all four seasons in view.
    for what, rows in (("final bolls", last), ("all weighings", weighings)):
        ours = (rows["left out"] - rows["real"]).abs().mean()
        guess = (rows["others' mean"] - rows["real"]).abs().mean()
        text = f"With each season left out, mean error in {what} below that of the others' mean"
        sheet.claim(text, "", f"{ours:.0f} against {guess:.0f} g/m²", ours < guess)
