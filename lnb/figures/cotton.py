"""The figure and tables of Hanan, Thornby & Adkins."""

import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.ledger import FIT, PREDICTION, RECOVERED, Kind, Paper, Sheet
from lnb.models.cotton import Cotton, calibration, crop
from lnb.models.cotton.model import SEASON
from lnb.models.cotton.treatments import TREATED_NODE, TREATMENT_NAMES
from lnb.rendering.palette import BLUE, GREEN, INK, RED
from lnb.rendering.plant import draw_plant

PAPER = Paper("cotton", "Hanan, Thornby & Adkins")
SILVA = Paper("cotton", "Silva et al. (2012)")

LARGE_ERROR = 0.15  # About three times the standard error of a real mean.
MISSES = {
    FIT: "After 100% on day 111 ours is too low. Our upper bolls are still filling then, and "
    "their branches have little in store.",
    PREDICTION: "After 25% on day 60 ours is too high. At first flower real plants lost as much "
    "to a quarter as to three quarters, and ours lose in step with the area.",
}
COUNT_MISSES = {
    "bolls": "Ours keep too many after 25% and 50% on day 60, and after 25% on day 85.",
    "nodes": "Real stems add more after 25% and 50% on day 60, and after 100% on day 85.",
}
NO_BETTER = {
    "boll mass": "Real yields differ so little from 25% to 75% that these hardly test a model.",
    "bolls": "Real plants lose bolls in step with their mass. After a partial cut ours keep more.",
}
KEY = "line: our model\npoints: real plants\nbars: ± 1 standard error"


@PAPER.entry("Two stages of the empirical template", "reconstructed", RECOVERED)
def fig1(sheet: Sheet) -> None:
    plants = [Cotton(physiology=False, time=day) for day in (76, SEASON)]
    for axes, plant in zip(sheet.picture(10.5, 5.6).subplots(1, 2), plants, strict=True):
        draw_plant(axes, plant, dark=True)
        axes.set_title(
            f"Day {plant.time}, fruiting branches at {plant.branch_scale:.0%} of their length"
        )
    branches = plants[1].branches
    vegetative = branches[branches["kind"] == "vegetative"]
    sheet.every(
        "Vegetative branches that repeat the main stem, and so bear bolls", vegetative["bolls"] > 0
    )
    sheet.equal("The boll load stops the main stem", True, plants[1].cutout)
    sheet.assumed = "every size, angle and outline"


@PAPER.entry("The treated branch after defoliation", "calibrated", FIT)
def table1(sheet: Sheet) -> None:
    ours = calibration.treated_branches()
    sheet.table = pd.DataFrame(
        {
            "leaves cut": TREATMENT_NAMES,
            "real (cm)": calibration.REAL_LENGTHS,
            "paper's model (cm)": calibration.PAPER_LENGTHS,
            "ours (cm)": ours["length_cm"].round(1).to_numpy(),
            "real nodes": calibration.REAL_NODES,
            "paper's nodes": calibration.PAPER_NODES,
            "our nodes": ours["nodes"].to_numpy(),
        }
    )
    rows = zip(TREATMENT_NAMES, calibration.PAPER_LENGTHS, sheet.table["ours (cm)"], strict=True)
    sheet.equal("Nodes", calibration.PAPER_NODES.tolist(), ours["nodes"].tolist())
    for name, paper, cm in rows:
        sheet.within(f"Length, {name} (10%)", paper, cm, calibration.TOLERANCE * paper)


@PAPER.entry("Boll mass with and without the main-stem leaf", "reconstructed", PREDICTION)
def table2(sheet: Sheet) -> None:
    intact, removed = calibration.treated_branches()["boll_mass_g"].round(1)[:2]
    sheet.table = pd.DataFrame(
        {
            "main-stem leaf": ["intact", "removed"],
            "printed as real (g)": calibration.REAL_LENGTHS[:2],
            "printed as model (g)": calibration.PAPER_LENGTHS[:2],
            "ours (g)": [intact, removed],
        }
    )
    why = (
        "The printed grams repeat Table 1's centimetres, so we take "
        "them for a misprint and do not fit them."
    )
    sheet.claim(
        "Removing the leaf makes the boll mass",
        "lower",
        f"{removed / intact:.0%} of intact",
        removed < intact,
        kind=FIT,  # The branch was calibrated to lose two of its nodes.
    )
    sheet.within("Boll mass when intact (10%)", 110.2, intact, 11.02, why)


@PAPER.entry("Which fruits are kept", "calibrated", FIT, at="Section 4")
def fruiting(sheet: Sheet) -> None:
    plant = Cotton()
    plants = {
        "Bolls served first": plant,
        "Internodes served first": crop.with_sinks_reversed(plant),
    }
    panels = sheet.picture(9, 5.6).subplots(1, 2, sharey=True)
    for axes, (title, each) in zip(panels, plants.items(), strict=True):
        fruits = each.fruits
        across = fruits["position"] + (0.16 * (fruits["side"] - 3)).where(fruits["side"] > 0, 0)
        shed = fruits["stage"] == "shed"
        areas = 8 + 18 * fruits["mass_g"][~shed]
        axes.scatter(
            across[~shed], fruits["node"][~shed], areas, GREEN, label="kept (area by mass)"
        )
        axes.scatter(across[shed], fruits["node"][shed], 30, RED, marker="x", label="shed")
        axes.set(
            title=f"{title}: {crop.fruiting(each).shed:.0%} shed",
            xlabel="position on the fruiting branch",
            xticks=range(1, fruits["position"].max() + 1),
            yticks=range(3, fruits["node"].max() + 1, 3),
        )
    panels[0].set_ylabel("main-stem node (3 to 5 bear vegetative branches)")
    panels[0].legend(loc="upper right")

    ours, other = map(crop.fruiting, plants.values())
    days = [plant.appears((TREATED_NODE, position)) or 0 for position in (1, 4)]
    interval, hot = (days[1] - days[0]) / 3, crop.fruiting(Cotton(temperature=33))
    (fewest, most), first = crop.SHED, crop.FIRST_POSITIONS

    def share(text: str, value: float, holds: bool, kind: Kind = FIT) -> None:
        sheet.claim(text, "", f"{value:.0%}", holds, kind=kind)

    share("Fruit shed (the aim: 40 to 75%)", ours.shed, fewest <= ours.shed <= most)
    share("Most of it is beyond the first position", ours.outer, ours.outer > 0.5)
    text = f"Yield at first positions (the aim: over {first:.0%})"
    share(text, ours.first_positions, ours.first_positions > first)
    sheet.claim(
        "Days between sites, about 6", "", f"{interval:.1f}", 5 <= interval <= 7, kind=RECOVERED
    )
    share("More is shed at 33 °C", hot.shed, hot.shed > ours.shed, RECOVERED)
    share("With the sinks in reverse order too little is shed", other.shed, other.shed < fewest)


def _beside_real(panels: list[Axes], ours: pd.DataFrame, measure: str, fitted: list[float]) -> None:
    """A panel for each stage."""
    real, error = crop.REAL[measure], crop.STANDARD_ERRORS[measure]
    for axes, (day, stage) in zip(panels, crop.STAGE_NAMES.items(), strict=True):
        axes.plot([0, *100 * ours.columns], [1, *ours.loc[day]], color=BLUE, lw=2)
        for share in crop.SHARES:
            face = INK if share in fitted else "white"
            axes.errorbar(100 * share, real[share][day], error, fmt="o", c=INK, mfc=face, capsize=3)
        axes.set(title=f"{stage.capitalize()}, day {day}", xlabel="leaf area cut (%)")
        axes.set(xticks=[0, 50, 100], xlim=(-5, 108))
    panels[0].set_ylabel(f"{measure}, over the control's")


def _against_guess(sheet: Sheet, name: str, error: float, guess: pd.DataFrame, how: str) -> None:
    guessed, text = crop.mean_error(guess, name), f"Mean error in {name} below that of {how}"
    why = NO_BETTER.get(name, "")
    sheet.claim(text, "", f"{error:.3f} against {guessed:.3f}", error < guessed, why)


@SILVA.entry("Yield after defoliation", "calibrated", PREDICTION, at="as in agridat")
def defoliation(sheet: Sheet) -> None:
    real, ours = crop.REAL["boll mass"], crop.relative_yields(Cotton(), crop.SHARES)
    panels = sheet.picture(10.5, 4.2).subplots(1, len(real), sharey=True)
    _beside_real(panels, ours, "boll mass", crop.FITTED_SHARES)
    panels[0].set_ylim(0, 1.15)
    panels[0].text(
        0, 0.04, KEY + "\n● used in the fit\n○ not used in it", size=9.5, linespacing=1.4
    )

    errors = (ours - real).abs().stack()
    levels_of: dict[Kind, list[float]] = {FIT: crop.FITTED_SHARES, PREDICTION: crop.HELD_OUT_SHARES}
    for kind, shares in levels_of.items():
        levels = " and ".join(f"{share:.0%}" for share in shares)
        sheet.at_most(f"Mean error at {levels}", round(crop.mean_error(ours[shares]), 3), 0.1, kind)
        close = errors.loc[:, list(shares)] <= LARGE_ERROR
        sheet.every(f"Yields at {levels} within {LARGE_ERROR}", close, MISSES[kind], kind)
    error, copied = crop.mean_error(ours[crop.HELD_OUT_SHARES]), crop.COPIED[crop.HELD_OUT_SHARES]
    _against_guess(sheet, "boll mass", error, copied, "copying the real 50% to 25% and 75%")
    bolls, real_bolls = crop.MEASURES["bolls"](Cotton()), crop.REAL_SIZES["bolls"]
    sheet.assumed = f"that our plant of {bolls} bolls responds as their plants of {real_bolls} did"
    table = pd.concat({"real": real.stack(), "ours": ours.stack().round(2)}, axis=1).reset_index()
    sheet.table = table.assign(fitted=table["share"].isin(crop.FITTED_SHARES))


@SILVA.entry("Bolls and nodes, never fitted", "calibrated", PREDICTION, at="as in agridat")
def counts(sheet: Sheet) -> None:
    control = Cotton()
    rows = sheet.picture(10.5, 6.4).subplots(2, len(crop.REAL), sharey="row")
    guesses = (crop.COPIED, "copying the fitted masses"), (crop.UNCHANGED, "guessing no change")
    for panels, name, (guess, how) in zip(rows, ("bolls", "nodes"), guesses, strict=True):
        ours = crop.relative_yields(control, crop.SHARES, name)
        _beside_real(panels, ours, name, fitted=[])
        close = (ours - crop.REAL[name]).abs().stack() <= 3 * crop.STANDARD_ERRORS[name]
        sheet.every(f"Counts of {name} within three standard errors", close, COUNT_MISSES[name])
        _against_guess(sheet, name, crop.mean_error(ours, name), guess, how)
        real, size = crop.REAL_SIZES[name], crop.MEASURES[name](control)
        sheet.within(f"The control's {name} (25%)", real, size, real / 4, "Our plant is larger.")
    rows[0, 0].text(0, 0.28, KEY, size=9.5, linespacing=1.4)
