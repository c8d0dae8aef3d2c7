"""The explorer for a user's own L-system."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import PurePath
from typing import Any

import ipywidgets as w

from lnb.errors import LnbError
from lnb.lsystem import cpfg
from lnb.lsystem.language.expressions import NUMBER
from lnb.lsystem.pasted import fractint
from lnb.models.parameters import Frozen, Integer, Number, Real
from lnb.models.playground import LSystem
from lnb.models.playground.understood import in_book_notation
from lnb.widgets.browser_scripts import Upload
from lnb.widgets.controls import Offers, Slider, slider_step
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.heading import Words
from lnb.widgets.inspector import Inspector
from lnb.widgets.markup import block, button, counted, dispose, side_by_side, stacked, styled
from lnb.widgets.organs import Coloring, Totals, parameters_of
from lnb.widgets.parts import Makers, Part

MOST_SLIDERS = 24


def _definition(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?m)^([ \t]*#[ \t]*define[ \t]+{name}[ \t]+\(?)([-−+]?{NUMBER})")


def _guess_range(name: str, value: float, decimals: int) -> Number[Any]:
    """From 0 to twice the value. If a step would then skip its last digit, closer round it."""
    reach = (2 * abs(value) or 1) if decimals else max(2 * abs(value), 5)
    low, high = (-reach, reach) if value < 0 else (0, reach)
    if not decimals:
        return Integer(0, -(10**9), 10**9, slider=(int(low), int(high)), label=name, help="")
    if (step := slider_step(low, high)) > 1.5 * 10.0**-decimals:
        low, high = (round(value / step + side) * step for side in (-10, 10))
    return Real(0, -1e300, 1e300, slider=(low, high), label=name, help="")


class PlaygroundExplorer(Explorer[LSystem]):
    main = ("rules", "open", "defines")
    hint = "Click an organ to see its module."
    aspect, lighting_kind = 0.95, Coloring
    lighting: Coloring

    def prepare(self) -> None:
        self.defines: dict[str, Slider] = {}
        self.understood = styled(w.HTML(), "lnb-understood", "lnb-scrolls")
        about = "Put them in the editor. Undo brings your text back."
        self.adopt = styled(button("Use these rules", about, self.guarded(self._adopt)), "lnb-cure")
        self.offer = styled(w.VBox([self.understood, self.adopt]), "lnb-offer")
        self.parts.add_remedy("understood", Part(self.offer, self._offer_rules), is_control=True)

    def _offer_rules(self) -> None:
        is_current = "rules" in self.controls and not self.state.settings.typed
        text = in_book_notation(self.model) if is_current else ""
        shown = block("Your text is understood as:") + block(text.strip(), "lnb-code")
        self.understood.value = shown if text else ""
        self.offer.layout.display = None if text else "none"

    def _adopt(self) -> None:
        if not self.state.settings.typed and (text := in_book_notation(self.model)):
            self.state.rest()  # So that the typing stays a step of its own for Undo.
            self.change(rules=text)

    def own_controls(self) -> Makers:
        names = [name for name in self._numbers() if name not in self.model.parameters]
        each: Makers = {name: partial(self._sliders, name) for name in names}
        each = {**each, "color": partial(Part, self.lighting.widget)}
        return {**each, "open": self._opener, "defines": self._sliders}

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
        unsaved = "Only the cell above is in the notebook. To share these rules, copy them there."
        return super().notes() + [unsaved] * (is_from_cell and is_edited)

    def time_range(self, span: float) -> tuple[float, float]:
        return 0, min(max(span, 1) + 2, self.timebar.parameter.high)

    def accompany(self, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """Follow the text: drop what it no longer defines, and take a newly written step count."""
        if "rules" not in changes:
            return changes
        model, text = self.model, changes["rules"]
        kept: dict[str, Any] = {
            key: Frozen((name, v) for name, v in getattr(model, key).items() if name in text)
            for key in ("defines", "functions")
        }
        names = [name.lower() for name in fractint.entries(text)]
        kept |= {"entry": model.entry if model.entry.lower() in names else ""}
        steps = model.written_steps(model.parameters | kept | {"rules": text})
        rewritten = {"time": steps} if steps != model.written_steps(model.parameters) else {}
        return {**changes, **kept, **rewritten}

    def in_brief(self, model: LSystem) -> str:
        return counted(len(model.word), "module")

    def words(self) -> Words:
        is_blank = self.scene and not len(self.plain_mesh(self.model).vertices)
        detail = "Nothing is drawn at this step." if is_blank else self._usual_turn()
        word = self.model.word
        charted = (part for part in self.parts.values() if isinstance(part, Totals))
        results = {
            part.column(self.model): part.in_words(self.model) for part in charted if self.is_small
        }
        results |= {name: f"{name}: {word.count(name):,}" for name, _ in word.alphabet.declared}
        return Words(self.in_brief(self.model), results, [detail])

    def _usual_turn(self) -> str:
        program, view = self.model.loaded.program, self.model.loaded.view
        turns = any((name, 0) in program.alphabet.kinds for name in "+-&^/\\")
        if not turns or view.cpfg or "angle" in program.settings:
            return ""
        return f"Each turn is {view.angle:g}°, as the rules have no line such as angle = 25."

    def _opener(self) -> Part:
        """The button for a file, and a menu of the entries if it is Fractint's."""

        def update() -> None:
            rules, names = self.model.rules, tuple(fractint.entries(self.model.rules))
            entries.offer(names, fractint.chosen(rules, self.model.entry) if names else "")
            entries.layout.display = None if len(names) > 1 else "none"

        entries = self.entries = Offers(
            lambda: self.change(entry=entries.value), description="entry"
        )
        about = "Choose a .l file, and the files that it uses"
        upload = Upload("Open rules", about, self._open, self.guarded)
        return Part(styled(w.HBox([upload, entries]), "lnb-actions"), update)

    def _numbers(self) -> dict[str, float]:
        return {**self.model.loaded.numbers, **self.model.defines}

    def _sliders(self, only: str = "") -> Part:
        """For one #define, or for them all and the seed."""
        box, seed = styled(w.HBox(), "lnb-pairs"), [] if only else [self.control("seed")]

        def update() -> None:
            numbers = self._numbers()
            for name, slider in list(self.defines.items()):
                low, high = slider.parameter.slider
                if name not in numbers or not low <= numbers[name] <= high:
                    dispose(self.defines.pop(name).widget)
            names = [name for name in numbers if only in ("", name)][:MOST_SLIDERS]
            box.children = [*(self._slider(name, numbers[name]) for name in names), *seed]

        return Part(box, update)

    def _slider(self, name: str, value: float) -> w.Widget:
        if name not in self.defines:
            written = _definition(name).search(self.model.rules)
            decimals = len(written[2].partition(".")[2]) if written else 0
            if value != int(value) or abs(value) >= 1e8 or (written and "." in written[2]):
                decimals = max(decimals, 1)
            kind = _guess_range(name, value, decimals)
            self.defines[name] = Slider(kind, partial(self._define, name), self.moving)
        self.defines[name].show(value)
        return self.defines[name].widget

    def _define(self, name: str, value: Any) -> None:
        """A slider rewrites its number in the text, so that what is shown is what runs."""
        model, pattern = self.model, _definition(name)
        if self.state.settings.typed:
            self.tell("Mend the rules first, or press Undo.")
            self.parts.show_controls(model)
        elif (
            name in model.defines
            or len(pattern.findall(model.rules)) != 1
            or not isinstance(value, float)
        ):
            self.change(defines={**model.defines, name: value})
        else:
            whole = isinstance(self.defines[name].parameter, Integer)
            text = repr(value).removesuffix(".0") if whole else repr(value)
            self.change(rules=pattern.sub(lambda found: found[1] + text, model.rules))

    def _open(self, files: Mapping[str, bytes]) -> None:
        rules = [
            name
            for name in files
            if PurePath(name).suffix.lower() in (".l", ".txt", ".lsys", ".lpy")
        ]
        rules = [name for name in rules if name not in ("panel.l", "description.txt")]
        if len(rules) != 1:
            raise LnbError(f"Choose one rule file (.l) with the files it uses, not {len(rules)}.")
        self.load(LSystem(**cpfg.gather(rules[0], files, files.get)).parameters)
