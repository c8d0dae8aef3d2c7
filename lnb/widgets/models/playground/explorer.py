"""The explorer for a user's own L-system."""

from collections.abc import Mapping
from functools import partial
from pathlib import PurePath

import ipywidgets as w

from lnb.errors import LnbError
from lnb.lsystem import cpfg
from lnb.lsystem.pasted import fractint
from lnb.models.playground import LSystem
from lnb.models.playground.understood import in_book_notation
from lnb.widgets.browser_scripts import Upload
from lnb.widgets.controls import Offers
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.heading import Words
from lnb.widgets.inspector import Inspector
from lnb.widgets.markup import block, button, side_by_side, stacked, styled
from lnb.widgets.models.playground.guide import PlaygroundGuide
from lnb.widgets.models.playground.totals import Coloring, Totals, parameters_of
from lnb.widgets.parts import Makers, Part

RULE_SUFFIXES = ".l", ".txt", ".lsys", ".lpy"
NOT_RULES = "panel.l", "description.txt"  # These come with cpfg's models.
UNSAVED = "Only the cell above is in the notebook. To share these rules, copy them there."


class PlaygroundExplorer(PlaygroundGuide, Explorer[LSystem]):
    hint = "Click an organ to see its module."
    aspect = 0.95
    lighting_kind = Coloring
    lighting: Coloring

    def prepare(self) -> None:
        self.understood = styled(w.HTML(), "lnb-understood", "lnb-scrolls")
        about = "Put them in the editor. Undo brings your text back."
        self.adopt = button("Use these rules", about, self.guarded(self._adopt))
        styled(self.adopt, "lnb-cure")
        self.offer = styled(w.VBox([self.understood, self.adopt]), "lnb-offer")
        self.parts.add_remedy("understood", Part(self.offer, self._offer_rules), is_control=True)

    def _offer_rules(self) -> None:
        is_current = "rules" in self.controls and not self.state.settings.typed
        text = in_book_notation(self.model) if is_current else ""
        shown = block("Your text is understood as:") + block(text.strip(), "lnb-code")
        self.understood.value = shown if text else ""
        self.offer.layout.display = None if text else "none"

    def _adopt(self) -> None:
        if self.state.settings.typed:
            return
        text = in_book_notation(self.model)
        if text:
            self.state.rest()  # So that the typing stays a step of its own for Undo.
            self.change(rules=text)

    def own_controls(self) -> Makers:
        color = partial(Part, self.lighting.widget)
        return {"color": color, "open": self._opener, "defines": self._all_sliders}

    def own_views(self) -> Makers:
        totals = {name: partial(Totals, self, name) for name in parameters_of(self.model)}
        totals.pop(PLANT, None)
        return {
            **totals,
            "word": partial(Inspector, self),
            "totals": partial(Totals, self, "totals"),
        }

    def stage(self) -> w.Widget:
        tabs = self.tabbed({"Word": self.view("word"), "Totals": self.view("totals")})
        return side_by_side(stacked(self.view(PLANT)), tabs)

    def notes(self) -> list[str]:
        is_from_cell = "lnb-from-cell" in self._dom_classes and "rules" in self.controls
        is_edited = self.model.rules != self.state.start.values["rules"]
        notes = super().notes()
        if is_from_cell and is_edited:
            notes.append(UNSAVED)
        return notes

    def words(self) -> Words:
        is_blank = self.scene and not len(self.plain_mesh(self.model).vertices)
        title, counts, details = super().words()
        if is_blank:
            details = ["Nothing is drawn at this step."]
        totals = {}
        for part in self.parts.values():
            if self.is_small and isinstance(part, Totals):
                column = part.column(self.model)
                totals[column] = part.in_words(self.model)
        return Words(title, {**totals, **counts}, details)

    def _opener(self) -> Part:
        """The button for a file, and a menu of the entries if it is Fractint's."""

        def update() -> None:
            rules = self.model.rules
            names = tuple(fractint.entries(rules))
            chosen = fractint.chosen(rules, self.model.entry) if names else ""
            entries.offer(names, chosen)
            entries.layout.display = None if len(names) > 1 else "none"

        entries: Offers = Offers(lambda: self.change(entry=entries.value), description="entry")
        self.entries = entries
        about = "Choose a .l file, and the files that it uses"
        upload = Upload("Open rules", about, self._open, self.guarded)
        return Part(styled(w.HBox([upload, entries]), "lnb-actions"), update)

    def _all_sliders(self) -> Part:
        seed = self.control("seed")
        return self.defines.part(lambda: list(self.model.constants), after=[seed])

    def _open(self, files: Mapping[str, bytes]) -> None:
        rules = [name for name in files if PurePath(name).suffix.lower() in RULE_SUFFIXES]
        rules = [name for name in rules if name not in NOT_RULES]
        if len(rules) != 1:
            raise LnbError(f"Choose one rule file (.l) with the files it uses, not {len(rules)}.")
        gathered = cpfg.gather(rules[0], files, files.get)
        self.load(LSystem(**gathered).parameters)
