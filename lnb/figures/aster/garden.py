"""Figs 1 to 3: the garden plant, whose measurements the paper does not print."""

import numpy as np
import pandas as pd

from lnb.figures.aster.diagrams import (
    GROWTH,
    PAPER,
    UNUSED,
    Diagram,
    claim_midway,
    claim_rise_and_fall,
    diagram,
    draw_diagram,
    in_flower,
)
from lnb.figures.ledger import CHECK, RECOVERED, Sheet, shown
from lnb.figures.runs import Runs
from lnb.lsystem.machine.topology import tree
from lnb.models.aster import Aster
from lnb.models.aster.model import GARDEN_BARE, GARDEN_COUNTS
from lnb.models.aster.units import APEX, FIRST_INTERNODE, as_columns, branch_counts
from lnb.rendering.aster import along_axis
from lnb.rendering.palette import BLUE, GREEN

PRUNED = "every length and stage. This is the model, pruned to the counts in the text"
SWITCH = 51  # By then the model has the garden plant's 25 branches.


def _garden(**times: int) -> Runs:
    def make() -> dict[str, Aster]:
        return {
            label: Aster(switch=SWITCH, time=time, bare_internodes=GARDEN_BARE)
            for label, time in times.items()
        }

    return Runs(make, GROWTH, UNUSED)


def _has_sprouted(units: pd.DataFrame) -> pd.Series:
    return (units["TYPE"] == FIRST_INTERNODE) & (units["state"] != "bud")


def _pruned(model: Aster) -> pd.DataFrame:
    """The units that are left when the most vigorous branches make up the counts in the text."""
    plant = tree(model.word, "U")
    units = model.units
    at_switch = model.at(min(model.switch, model.time)).units
    vigour = np.zeros(len(units))
    vigour[_has_sprouted(units)] = at_switch["vigour"][_has_sprouted(at_switch)]

    sprouted = plant.starts_branch & (units["state"] != "bud").to_numpy()
    kept = plant.orders == 0
    for order, count in enumerate(GARDEN_COUNTS, start=1):
        is_candidate = sprouted & (plant.orders == order) & kept[plant.parents]
        starts = np.flatnonzero(is_candidate)
        by_vigour = np.argsort(-vigour[starts], kind="stable")
        strongest = starts[by_vigour[:count]]
        kept |= np.isin(plant.branches, strongest)
    kept[-1] = False  # The garden plant had no flower at its top.
    return units.iloc[np.flatnonzero(kept)]


def _first_order(units: pd.DataFrame) -> pd.DataFrame:
    """The length and the stage of each first-order branch."""
    own = units.query("order == 1")
    # LONG is the stage of an apex, and the length of any other unit.
    is_tip = own["TYPE"] == APEX
    lengths = own["LONG"].where(~is_tip, 0)
    stages = own["LONG"].where(is_tip, 0)
    parts = pd.DataFrame({"length_au": lengths, "stage": stages})
    return parts.groupby(own["branch"]).sum().reset_index()


@PAPER.entry("The garden plant, rebuilt from its counts", "reconstructed", CHECK, _garden(plant=54))
def fig1(sheet: Sheet) -> None:
    (model,) = sheet.runs
    units = _pruned(model)

    lines, apices = diagram(model, units.index)
    plant = Diagram(lines, apices.query("order < 2")).recorded(sheet)
    branches = sheet.record("branches", _first_order(units)[["branch", "length_au"]])
    counts = pd.DataFrame({"order": [1, 2, 3, 4], "branches_in_the_text": GARDEN_COUNTS})
    counts = sheet.record("counts", counts)

    panels = sheet.picture(9, 6).subplot_mosaic("dl;dc", width_ratios=[1.2, 1])
    draw_diagram(panels["d"], plant, size=0.6)
    along_axis(panels["l"], branches["length_au"], "length in the model", GREEN)
    bars = panels["c"].bar(["1st", "2nd", "3rd", "4th"], counts["branches_in_the_text"], color=BLUE)
    panels["c"].bar_label(bars)
    panels["c"].set(xlabel="branch order", ylabel="branches, as the text counts")

    ours = branch_counts(as_columns(units))
    sheet.equal("Branches by order, as pruned", GARDEN_COUNTS, ours, kind=RECOVERED)
    claim_rise_and_fall(sheet, branches["length_au"])
    sheet.assumed = PRUNED


def _draw_top(sheet: Sheet, model: Aster, units: pd.DataFrame, branches: pd.DataFrame) -> None:
    plant = diagram(model, units.index)
    axes = in_flower(sheet, model, plant, branches)
    third = plant.lines.query("branch == 3")["y1_au"]
    if len(third):
        axes.set_ylim(bottom=third.min() - 120)
    sheet.assumed = PRUNED


@PAPER.entry(
    "The top of the garden plant, as flowering starts", "reconstructed", CHECK, _garden(plant=54)
)
def fig2(sheet: Sheet) -> None:
    (model,) = sheet.runs
    units = _pruned(model)
    branches = sheet.record("branches", _first_order(units))
    _draw_top(sheet, model, units, branches)
    claim_midway(sheet, branches["stage"])


@PAPER.entry(
    "The top of the garden plant, with its first fruits", "reconstructed", CHECK, _garden(plant=57)
)
def fig3(sheet: Sheet) -> None:
    (model,) = sheet.runs
    earlier = sheet.runs.also("three iterations before", model, time=max(0, model.time - 3))
    units = _pruned(model)
    branches = sheet.record("branches", _first_order(units))
    _draw_top(sheet, model, units, branches)

    before = _first_order(_pruned(earlier)).set_index("branch")
    gains = branches.set_index("branch").sub(before, fill_value=0)
    third = len(gains) // 3
    for name, column in (("Growth in length", "length_au"), ("Gain in stage", "stage")):
        top = gains[column].tail(third).mean()
        base = gains[column].head(third).mean()
        text = f"{name} of the top third's branches, against the lowest third's"
        ours = f"{shown(top, '.1f')} against {shown(base, '.1f')}"
        sheet.claim(text, "more", ours, top > base)
