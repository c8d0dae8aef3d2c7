"""A slider for each numeric #define of a model's rules."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from lnb.models.grown import Grown
from lnb.models.parameters import Integer
from lnb.widgets.controls import Slider
from lnb.widgets.define_ranges import MOST_SLIDERS, definition, range_of, users_own
from lnb.widgets.markup import dispose, styled
from lnb.widgets.parts import Makers, Part

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer


class Defines(dict[str, Slider]):
    """The sliders come and go as the rules are edited."""

    def __init__(self, explorer: "Explorer[Any]") -> None:
        super().__init__()
        self._explorer = explorer

    def controls(self) -> Makers:
        """A control for each #define by its name, and "defines" for all of the user's own."""
        model = self._explorer.model
        if not isinstance(model, Grown):
            return {}
        makers: dict[str, Callable[[], Part]] = {}
        for name in model.constants:
            if name not in model.parameters:
                makers[name] = partial(self._part_for, name)
        makers["defines"] = partial(self.part, self._users_own)
        return makers

    def _part_for(self, name: str) -> Part:
        return self.part(lambda: [name])

    def _users_own(self) -> list[str]:
        explorer = self._explorer
        return users_own(explorer.model, explorer.built_in.rules.default_value, self)

    def part(self, names: Callable[[], Sequence[str]], after: Sequence[w.Widget] = ()) -> Part:
        def update() -> None:
            wanted = names()
            if not (wanted or box.children or after):
                return  # Reading the constants may mean growing a cotton plant, which is slow.
            numbers = self._explorer.model.constants
            shown = [name for name in wanted if name in numbers][:MOST_SLIDERS]
            for name, slider in list(self.items()):
                low, high = slider.parameter.slider
                has_left = slider.widget in box.children and name not in shown
                if has_left or name not in numbers or not low <= numbers[name] <= high:
                    dispose(self.pop(name).widget)
            sliders = [self._slider(name, numbers[name]) for name in shown]
            box.children = [*sliders, *after]

        box = styled(w.HBox(), "lnb-pairs")
        return Part(box, update)

    def _slider(self, name: str, value: float) -> w.Widget:
        explorer = self._explorer
        if name not in self:
            kind = range_of(name, value, explorer.model.rules)
            self[name] = Slider(kind, partial(self._define, name), explorer.moving)
        self[name].show(value)
        return self[name].widget

    def _define(self, name: str, value: Any) -> None:
        """A slider rewrites its number in the text, so that what is shown is what runs."""
        explorer = self._explorer
        model: Grown = explorer.model
        pattern = definition(name)
        if explorer.state.settings.typed:
            explorer.tell("Mend the rules first, or press Undo.")
            explorer.parts.show_controls(model)
            return

        is_written_once = len(pattern.findall(model.rules)) == 1
        if name in model.defines or not is_written_once or not isinstance(value, float):
            explorer.change(defines={**model.defines, name: value})
            return

        text = repr(value)
        if isinstance(self[name].parameter, Integer):
            text = text.removesuffix(".0")
        rules = pattern.sub(lambda found: found["before"] + text, model.rules)
        explorer.change(rules=rules)
