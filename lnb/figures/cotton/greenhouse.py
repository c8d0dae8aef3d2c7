"""The cotton model beside the greenhouse plants that Silva et al. (2012) defoliated."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from lnb.figures.ledger import FIT, PREDICTION, Kind, Paper, Sheet
from lnb.figures.runs import Runs
from lnb.models.cotton import Cotton, crop
from lnb.rendering.crowding import WITHIN_AXES
from lnb.rendering.palette import BLUE, INK
from lnb.rendering.style import points

SILVA = Paper("cotton", "Silva et al. (2012)")
CONTROL = Runs(
    lambda: {"control": Cotton()},
    settings=("photosynthesis", "turnover", "shed_below", "cutout_load", "temperature"),
    fixed=("leaf_area_removed", "cut_day", "treatment"),  # The experiment sets these.
)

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


def _experiment(sheet: Sheet, measures: Sequence[str]) -> dict[str, pd.DataFrame]:
    """For each measure, a row per treatment, with our value and the real one over the control's."""
    (control,) = sheet.runs

    def treat(treatment: tuple[int, float]) -> Cotton:
        day, share = treatment
        label = f"{share:.0%} on day {day}"
        plant: Cotton = sheet.runs.also(label, control, leaf_area_removed=100 * share, cut_day=day)
        plant.share_start(control)
        plant.branches  # noqa: B018  # This grows it.
        return plant

    treatments = list(product(crop.STAGE_NAMES, crop.SHARES))
    plants = sheet.runs.each(treat, treatments)

    tables = {}
    for name in measures:
        measure = crop.MEASURES[name]
        of_control = measure(control)
        sheet.runs.require(of_control, f"a control plant with some {name}, to compare with")
        rows = []
        for (day, share), plant in zip(treatments, plants, strict=True):
            ours = measure(plant) / of_control
            real = crop.REAL[name][share][day]
            rows.append({"day": day, "share_cut": share, "ours_ratio": ours, "real_ratio": real})
        table = pd.DataFrame(rows)
        table["real_standard_error"] = crop.STANDARD_ERRORS[name]
        table["fitted"] = table["share_cut"].isin(crop.FITTED_SHARES) & (name == "boll mass")
        tables[name] = sheet.record("treatments", table, measure=name)
    return tables


def _beside_real(panels: list[Axes], table: pd.DataFrame, measure: str) -> None:
    """Draw a panel for each stage. Our line starts from the control, which has no cut."""
    for axes, (day, rows) in zip(panels, table.groupby("day"), strict=True):
        percents = 100 * rows["share_cut"]
        axes.plot([0, *percents], [1, *rows["ours_ratio"]], color=BLUE, lw=2)
        for percent, row in zip(percents, rows.to_dict("records"), strict=True):
            fill = INK if row["fitted"] else "white"
            error = row["real_standard_error"]
            axes.errorbar(percent, row["real_ratio"], error, fmt="o", c=INK, mfc=fill, capsize=3)

        stage = crop.STAGE_NAMES[int(str(day))]
        axes.set(title=f"{stage.capitalize()}, day {day}", xlabel="leaf area cut (%)")
        axes.set(xticks=[0, 50, 100], xlim=(-5, 108))
    panels[0].set_ylabel(f"{measure}, over the control's")


def _write_key(axes: Axes, x: float, y: float, key: str, **style: Any) -> None:
    axes.text(
        x, y, key, size=points(9.5), linespacing=1.4, in_layout=False, gid=WITHIN_AXES, **style
    )


def _errors(table: pd.DataFrame) -> pd.Series:
    return (table["ours_ratio"] - table["real_ratio"]).abs()


def _against_guess(sheet: Sheet, name: str, error: float, guess: pd.DataFrame, how: str) -> None:
    """Claim that the model's error is below that of a guess that needs no model."""
    guessed = crop.mean_error(guess, name)
    text = f"Mean error in {name} below that of {how}"
    why = NO_BETTER.get(name, "")
    sheet.claim(text, "", f"{error:.3f} against {guessed:.3f}", error < guessed, why)


@SILVA.entry("Yield after defoliation", "calibrated", PREDICTION, CONTROL, at="as in agridat")
def defoliation(sheet: Sheet) -> None:
    (control,) = sheet.runs
    table = _experiment(sheet, ["boll mass"])["boll mass"]

    panels = sheet.picture(10.5, 4.2).subplots(1, len(crop.STAGE_NAMES), sharey=True)
    _beside_real(panels, table, "boll mass")
    panels[0].set_ylim(0, max(1.15, 1.03 * table["ours_ratio"].max()))
    _write_key(panels[0], 0, 0.04, KEY + "\n● used in the fit\n○ not used in it")
    sheet.table = pd.DataFrame(
        {
            "day": table["day"],
            "share": table["share_cut"],
            "real": table["real_ratio"],
            "ours": table["ours_ratio"].round(2),
            "fitted": table["fitted"],
        }
    )

    levels_of: dict[Kind, list[float]] = {FIT: crop.FITTED_SHARES, PREDICTION: crop.HELD_OUT_SHARES}
    for kind, shares in levels_of.items():
        levels = " and ".join(f"{share:.0%}" for share in shares)
        errors = _errors(table[table["share_cut"].isin(shares)])
        sheet.at_most(f"Mean error at {levels}", round(errors.mean(), 3), 0.1, kind)
        text = f"Yields at {levels} within {LARGE_ERROR}"
        sheet.every(text, errors <= LARGE_ERROR, MISSES[kind], kind)

    error = _errors(table[~table["fitted"]]).mean()
    copied = crop.COPIED[crop.HELD_OUT_SHARES]
    _against_guess(sheet, "boll mass", error, copied, "copying the real 50% to 25% and 75%")

    bolls = crop.MEASURES["bolls"](control)
    real_bolls = crop.REAL_SIZES["bolls"]
    sheet.assumed = f"that our plant of {bolls} bolls responds as their plants of {real_bolls} did"


@SILVA.entry("Bolls and nodes, never fitted", "calibrated", PREDICTION, CONTROL, at="as in agridat")
def counts(sheet: Sheet) -> None:
    (control,) = sheet.runs
    tables = _experiment(sheet, ["bolls", "nodes"])

    rows = sheet.picture(10.5, 6.4).subplots(2, len(crop.STAGE_NAMES), sharey="row")
    for panels, (name, table) in zip(rows, tables.items(), strict=True):
        _beside_real(panels, table, name)
    first = rows[0, 0]
    _write_key(first, 0.045, 0.055, KEY, transform=first.transAxes)

    guesses = {
        "bolls": (crop.COPIED, "copying the fitted masses"),
        "nodes": (crop.UNCHANGED, "guessing no change"),
    }
    for name, table in tables.items():
        errors = _errors(table)
        is_close = errors <= 3 * table["real_standard_error"]
        sheet.every(f"Counts of {name} within three standard errors", is_close, COUNT_MISSES[name])

        guess, how = guesses[name]
        _against_guess(sheet, name, errors.mean(), guess, how)

        real = crop.REAL_SIZES[name]
        ours = crop.MEASURES[name](control)
        sheet.within(f"The control's {name} (25%)", real, ours, real / 4, "Our plant is larger.")
