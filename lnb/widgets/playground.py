"""The explorer for a user's own L-system."""

import re
from collections.abc import Mapping, Sequence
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
from lnb.widgets.browser_scripts import Upload
from lnb.widgets.controls import Slider
from lnb.widgets.explorer import Explorer
from lnb.widgets.markup import counted, dispose, escaped, stacked, styled
from lnb.widgets.scene import Scene

MOST_SLIDERS, SHOWN_MODULES = 24, 240


def _definition(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?m)^([ \t]*#[ \t]*define[ \t]+{name}[ \t]+\(?)([-−+]?{NUMBER})")


def _guess_range(name: str, value: float, whole: bool) -> Number[Any]:
    """From 0 to twice the value, in whole steps if it is written without a point."""
    reach = max(2 * abs(value), 5) if whole else 2 * abs(value) or 1
    low, high = (-reach, reach) if value < 0 else (0, reach)
    if whole:
        return Integer(0, -(10**9), 10**9, slider=(int(low), int(high)), label=name, help="")
    return Real(0, -1e300, 1e300, slider=(low, high), label=name, help="")


class PlaygroundExplorer(Explorer[LSystem]):
    main = ("rules", "seed")
    hint = "Click an organ to see its module."

    def build(self) -> Sequence[w.Widget]:
        self.add_class("lnb-wide")
        self.defines: dict[str, Slider] = {}
        self._sliders = styled(w.HBox(), "lnb-pairs")
        self.scene = Scene("The drawing", 1.05, self.picking(self._name_module))
        self.string = styled(w.HTML(), "lnb-word", "lnb-scrolls")
        self.upload = Upload(
            "Open rules", "Choose a .l file, and the files that it uses", self._open, self.guarded
        )
        self.entries = w.Dropdown(description="entry", layout={"width": "auto", "display": "none"})
        self.entries.observe(self._choose_entry, "value")
        self._listing = False
        return [stacked(self.scene.widget, self.string)]

    def panel(self) -> list[w.Widget]:
        return [self.controls["rules"].widget, self.entries, self._sliders]

    def actions(self) -> list[w.Widget]:
        return [self.upload]

    def time_range(self) -> tuple[float, float]:
        return 0, min(max(self.set_time, 1) + 2, self.timebar.parameter.high)

    def notes(self) -> list[str]:
        return [*self.model.notes, *([] if self.sketching else self.model.appearance.notes)]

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

    def draw(self) -> None:
        model = self.model
        self._offer_sliders()
        self._offer_entries()
        mesh, count = self.plant(), len(model.word)
        detail = self._usual_turn() if len(mesh.vertices) else "Nothing is drawn at this step."
        self.say(counted(count, "module"), detail)
        self.show_plant(mesh)
        self._show_string()

    def _usual_turn(self) -> str:
        program, view = self.model.loaded.program, self.model.loaded.view
        turns = any((name, 0) in program.alphabet.kinds for name in "+-&^/\\")
        if not turns or view.cpfg or "angle" in program.settings:
            return ""
        return f"Each turn is {view.angle:g}°, as the rules have no line such as angle = 25."

    def _offer_entries(self) -> None:
        names = tuple(fractint.entries(self.model.rules))
        self._listing = True
        if self.entries.options != names:
            self.entries.options = names
        self.entries.value = fractint.chosen(self.model.rules, self.model.entry) if names else None
        self.entries.layout.display = None if len(names) > 1 else "none"
        self._listing = False

    def _choose_entry(self, _: object) -> None:
        if not self._listing:
            self.change(entry=self.entries.value)

    def _offer_sliders(self) -> None:
        model = self.model
        numbers = dict(list({**model.loaded.numbers, **model.defines}.items())[:MOST_SLIDERS])
        for name, slider in list(self.defines.items()):
            low, high = slider.parameter.slider
            if name not in numbers or not low <= numbers[name] <= high:
                dispose(self.defines.pop(name).widget)
        for name, value in numbers.items():
            if name not in self.defines:
                written = _definition(name).search(model.rules)
                whole = (
                    value == int(value) and abs(value) < 1e8 and not (written and "." in written[2])
                )
                self.defines[name] = Slider(
                    _guess_range(name, value, whole), partial(self._define, name), self.moving
                )
            self.defines[name].show(value)
        shown = [*(self.defines[name] for name in numbers), self.controls["seed"]]
        self._sliders.children = [control.widget for control in shown]

    def _define(self, name: str, value: Any) -> None:
        """A slider rewrites its number in the text, so that what is shown is what runs."""
        model, pattern = self.model, _definition(name)
        if self.controls["rules"].widget.value != model.rules:
            self.tell("Mend the rules first, or press Reset.")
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
        with self.reporting():
            self._offer_sliders()

    def _show_string(self, marked: int = -1) -> None:
        word = self.model.word
        start, at = max(0, marked - 40), max(0, marked)
        before, chosen = str(word[start:at]), str(word[at : marked + 1])
        after = str(word[marked + 1 : start + SHOWN_MODULES])
        text = f"{escaped(before)}<mark>{escaped(chosen)}</mark>{escaped(after)}"
        more = " …" if len(word) > start + SHOWN_MODULES else ""
        self.string.value = f'<div class="lnb-code">{"… " if start else ""}{text}{more}</div>'

    def _name_module(self, position: int) -> None:
        model = self.model
        maker = model.derivation.maker(model.time, position)
        self.tell(f"{model.word[position]} is module {position + 1:,}, made by {maker}")
        self._show_string(position)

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
