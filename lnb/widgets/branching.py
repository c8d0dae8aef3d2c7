"""The branching explorer."""

from collections.abc import Sequence
from functools import partial

import ipywidgets as w

from lnb.models.branching import Branching, systems
from lnb.models.branching.census import CYCLES
from lnb.models.branching.look import drawn_word
from lnb.widgets.explorer import Explorer
from lnb.widgets.folds import Tabs
from lnb.widgets.markup import block, button, counted, side_by_side, stacked, styled
from lnb.widgets.scene import Scene
from lnb.widgets.shapes import Dendrogram, Gallery, Neighbours, census_shapes


class BranchingExplorer(Explorer[Branching]):
    main = ("spread", "spiral")
    more = ("length_increment", "angle_increment")
    hint = "Click a rule to change it, or a small picture to load it."

    def build(self) -> Sequence[w.Widget]:
        self.rule_buttons = [
            button("", f"Change the successor of {triple}", partial(self._cycle_rule, place))
            for place, triple in enumerate(systems.TRIPLES)
        ]
        for each in self.rule_buttons:
            each.layout.flex = "0 0 47%"
        self.scene = Scene(
            "The pattern in 3D",
            1.1,
            self.picking(lambda at: self.tell(self.model.appearance.describe(at))),
        )
        self._facts = styled(w.HTML(), "lnb-word", "lnb-scrolls")
        self.pages: dict[str, Neighbours | Gallery | Dendrogram] = {
            "Mutate one rule": Neighbours(lambda rules: self.change(rules=rules)),
            "All shapes": Gallery(self._choose_shape),
            "Dendrogram": Dendrogram(self._choose_shape),
        }
        widgets = {title: page.widget for title, page in self.pages.items()}
        self.tabs = Tabs(widgets, self.guarded(self._show_page))
        self.add_class("lnb-branching")
        above = side_by_side(stacked(self.scene.widget), self._facts)
        return [stacked(above, styled(self.tabs.widget, "lnb-under"))]

    def time_range(self) -> tuple[float, float]:
        """Room for many more cycles would leave the paper's own figures small."""
        return 0, min(max(self.set_time, CYCLES) + 2, self.timebar.parameter.high)

    def _choose_shape(self, shape: int) -> None:
        firsts = census_shapes()[1]
        if 1 <= shape <= len(firsts):
            self.change(rules=firsts[shape - 1])

    def _show_page(self) -> None:
        self.pages[self.tabs.shown].show(self.model.rules)

    def notes(self) -> list[str]:
        model = self.model
        if not model.spread and not model.angle_increment:
            return [*model.notes, "With no spread, every branch lies along its mother."]
        if model.symbols > 2 or model.time < 8:
            return model.notes
        return ["This system is stuck, as most are: no rule that divides applies. Try one below."]

    def panel(self) -> list[w.Widget]:
        return [styled(w.HBox(self.rule_buttons), "lnb-rule-grid"), *super().panel()]

    def _cycle_rule(self, place: int) -> None:
        rules, options = self.model.rules, systems.SUCCESSORS
        following = options[(options.index(rules.split(".")[place]) + 1) % len(options)]
        self.change(rules=systems.with_rule(rules, place, following))

    def draw(self) -> None:
        model = self.model
        mesh, parts = self.plant(), model.rules.split(".")
        self.say(
            model.rules,
            f"{counted(model.symbols, 'symbol')} · small blue dots are 0, large orange ones 1",
        )
        for each, triple, successor in zip(self.rule_buttons, systems.TRIPLES, parts, strict=True):
            each.description = f"{triple} → {successor}"
            (each.add_class if successor in systems.DIVISIONS else each.remove_class)("lnb-divides")
        self.show_plant(mesh)
        word = drawn_word(model)
        formulas = model.recurrences or ["No recurrence was found."]
        text = f"{word[:300]} …" if len(word) > 300 else str(word)
        self._facts.value = "".join(map(block, formulas)) + block(text, "lnb-code lnb-quiet")
        self._show_page()
