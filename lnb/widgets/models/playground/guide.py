"""What an explorer says of a user's own L-system, and how its controls go together."""

from collections.abc import Mapping
from typing import Any

from lnb.lsystem.pasted import fractint
from lnb.models.parameters import Frozen
from lnb.models.playground import LSystem
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted


class PlaygroundGuide(Guide[LSystem]):
    main = ("rules", "open", "defines")

    def time_range(self, span: float) -> tuple[float, float]:
        return 0, min(max(span, 1) + 2, self.time_parameter.high)

    def accompany(self, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """Follow the text: drop what it no longer defines, and take a newly written step count."""
        if "rules" not in changes:
            return changes
        model = self.model
        text = changes["rules"]
        changes = super().accompany(changes)
        functions = {name: body for name, body in model.functions.items() if name in text}
        entries = [name.lower() for name in fractint.entries(text)]
        kept: dict[str, Any] = {
            "defines": changes["defines"],
            "functions": Frozen(functions),
            "entry": model.entry if model.entry.lower() in entries else "",
        }

        steps = model.written_steps(model.parameters | kept | {"rules": text})
        if steps != model.written_steps(model.parameters):
            return {**changes, **kept, "time": steps}
        return {**changes, **kept}

    def in_brief(self, model: LSystem) -> str:
        return counted(len(model.word), "module")

    def _usual_turn(self) -> str:
        program = self.model.loaded.program
        view = self.model.loaded.view
        turns = any((name, 0) in program.alphabet.kinds for name in "+-&^/\\")
        if not turns or view.cpfg or "angle" in program.settings:
            return ""
        return f"Each turn is {view.angle:g}°, as the rules have no line such as angle = 25."

    def words(self) -> Words:
        word = self.model.word
        counts = {name: f"{name}: {word.count(name):,}" for name, _ in word.alphabet.declared}
        return Words(self.in_brief(self.model), counts, [self._usual_turn()])
