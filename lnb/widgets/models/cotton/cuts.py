"""The cotton explorer's buttons for the treatments, and its list of the cuts in force."""

from functools import partial
from typing import Any

import ipywidgets as w

from lnb.models.cotton import Cotton
from lnb.models.cotton.cuts import Cut
from lnb.models.cotton.tables import branch_name
from lnb.models.cotton.treatments import TREATMENT_NAMES, TREATMENTS, UNCUT
from lnb.widgets.browser_scripts import Removables
from lnb.widgets.explorer import Explorer
from lnb.widgets.markup import button, set_class, styled
from lnb.widgets.models.cotton.guide import in_force, is_cut
from lnb.widgets.parts import Part
from lnb.widgets.state import Values

TITLES = dict(zip(TREATMENTS, TREATMENT_NAMES, strict=True))


def treatment_buttons(explorer: Explorer[Cotton]) -> Part:
    def update() -> None:
        values = in_force(explorer.model.parameters)
        for name, each in buttons.items():
            if name == "control":
                set_class(each, "lnb-on", wanted=not is_cut(values))
            else:
                set_class(each, "lnb-on", wanted=name == values["treatment"])

    buttons = {"control": button("control", "Cut no leaf", partial(explorer.change, **UNCUT))}
    for name in ("ms", "ms+branch"):
        choose = partial(explorer.change, treatment=name)
        buttons[name] = button(TITLES[name], "Treat the marked branch", choose)
    row = [styled(each, "lnb-choice") for each in buttons.values()]
    return Part(w.HBox(row), update)


def _leaf_name(cut: Cut) -> str:
    _, node, position, *rest = cut
    if not position:
        return f"stem leaf {node}"
    side = rest[0] if rest else 0
    return f"leaf {position} of {branch_name(node, side)}"


def _entries(values: Values) -> dict[str, dict[str, Any]]:
    """Each cut in words, with the changes that take it back."""
    day = values["cut_day"]
    entries: dict[str, dict[str, Any]] = {}
    if values["treatment"] != "control":
        title = TITLES[values["treatment"]]
        entries[f"day {day}: {title} at node {values['treated_node']}"] = {"treatment": "control"}
    share = values["leaf_area_removed"]
    if share:
        entries[f"day {day}: {share:g}% of the leaf area"] = {"leaf_area_removed": 0}
    for cut in values["defoliation"]:
        others = tuple(other for other in values["defoliation"] if other != cut)
        entries[f"day {cut[0]}: {_leaf_name(cut)}"] = {"defoliation": others}
    return entries


def cut_list(explorer: Explorer[Cotton]) -> Part:
    def entries() -> dict[str, dict[str, Any]]:
        return _entries(in_force(explorer.model.parameters))

    def remove(text: str) -> None:
        changes = entries().get(text)
        if changes:  # It may have gone since it was clicked.
            explorer.change(**changes)

    def update() -> None:
        listed.items = list(entries())

    listed = Removables("Cuts", remove)
    return Part(listed, update)
