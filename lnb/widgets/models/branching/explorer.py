"""The branching explorer."""

from collections.abc import Sequence
from functools import partial

import ipywidgets as w

from lnb.models.branching import Branching, systems
from lnb.models.branching.look import drawn_word
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import block, button, set_class, side_by_side, stacked, styled
from lnb.widgets.models.branching.guide import BranchingGuide
from lnb.widgets.models.branching.shapes import Dendrogram, Gallery, Neighbours, census_shapes
from lnb.widgets.parts import Makers, Part

SHOWN_MODULES = 300


def _key_to(formulas: Sequence[str]) -> str:
    key = "S(n) is the plant's shape at cycle n, and [ ] is a branch."
    if any("x(" in formula for formula in formulas):
        key += " x(n) is a part of its oldest branch."
    if any("y(" in formula for formula in formulas):
        key += " y(n) is the start of x(n)."
    return key


class BranchingExplorer(BranchingGuide, Explorer[Branching]):
    hint = "Click a rule to change it, or a small picture to load it."

    def own_controls(self) -> Makers:
        return {"rules": self._rule_buttons}

    def own_views(self) -> Makers:
        return {
            "word": self._word,
            "mutants": partial(Neighbours, lambda rules: self.change(rules=rules)),
            "shapes": partial(Gallery, self._choose_shape),
            "dendrogram": partial(Dendrogram, self._choose_shape),
        }

    def stage(self) -> w.Widget:
        names = {"Mutate one rule": "mutants", "All shapes": "shapes", "Dendrogram": "dendrogram"}
        tabs = self.tabbed({title: self.view(name) for title, name in names.items()})
        above = side_by_side(stacked(self.view(PLANT)), self.view("word"))
        return stacked(above, styled(tabs, "lnb-under"))

    def _rule_buttons(self) -> Part:
        buttons = [
            button("", f"Change the successor of {triple}", partial(self._cycle_rule, place))
            for place, triple in enumerate(systems.TRIPLES)
        ]

        def update() -> None:
            successors = self.model.rules.split(".")
            for each, triple, successor in zip(buttons, systems.TRIPLES, successors, strict=True):
                each.description = f"{triple} → {successor}"
                divides = successor in systems.DIVISIONS
                set_class(each, "lnb-divides", wanted=divides)

        return Part(styled(w.HBox(buttons), "lnb-rule-grid"), update)

    def _word(self) -> Part:
        def update() -> None:
            word = drawn_word(self.model)
            formulas = self.model.recurrences
            text = f"{word[:SHOWN_MODULES]} …" if len(word) > SHOWN_MODULES else str(word)
            lines = "".join(map(block, formulas or ["No recurrence was found."]))
            if formulas:
                lines += block(_key_to(formulas), "lnb-prose")
            box.value = lines + block(text, "lnb-code lnb-quiet")

        box = styled(w.HTML(), "lnb-word", "lnb-scrolls")
        return Part(box, update)

    def _choose_shape(self, shape: int) -> None:
        firsts = census_shapes().firsts
        if 1 <= shape <= len(firsts):
            self.change(rules=firsts[shape - 1])

    def _cycle_rule(self, place: int) -> None:
        rules = self.model.rules
        options = systems.SUCCESSORS
        present = options.index(rules.split(".")[place])
        following = options[(present + 1) % len(options)]
        self.change(rules=systems.with_rule(rules, place, following))
