"""A slider for each numeric #define of a model's rules."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from lnb.lsystem.language.expressions import NUMBER
from lnb.models.grown import Grown
from lnb.models.parameters import Integer, Number, Real
from lnb.widgets.controls import Slider, slider_step
from lnb.widgets.markup import dispose, styled
from lnb.widgets.parts import Makers, Part

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

MOST_SLIDERS = 24


def _definition(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?m)^([ \t]*#[ \t]*define[ \t]+{name}[ \t]+\(?)([-−+]?{NUMBER})")


def _is_written(name: str, value: float, rules: str) -> bool:
    written = _definition(name).search(rules)
    return bool(written and float(written[2]) == value)


def _guess_range(name: str, value: float, decimals: int) -> Number[Any]:
    """From 0 to twice the value. If a step would then skip its last digit, closer round it."""
    reach = (2 * abs(value) or 1) if decimals else max(2 * abs(value), 5)
    low, high = (-reach, reach) if value < 0 else (0, reach)
    if not decimals:
        return Integer(0, -(10**9), 10**9, slider=(int(low), int(high)), label=name, help="")
    if (step := slider_step(low, high)) > 1.5 * 10.0**-decimals:
        low, high = (round(value / step + side) * step for side in (-10, 10))
    return Real(0, -1e300, 1e300, slider=(low, high), label=name, help="")


class Defines(dict[str, Slider]):
    """The sliders come and go as the rules are edited."""

    def __init__(self, explorer: "Explorer[Any]") -> None:
        super().__init__()
        self._explorer = explorer

    def controls(self) -> Makers:
        """One for each by its name, and "defines" for all that are the user's own."""
        model = self._explorer.model
        if not isinstance(model, Grown):
            return {}
        names = [name for name in model.constants if name not in model.parameters]
        each = {name: partial(self.part, partial(list, [name])) for name in names}
        return {**each, "defines": partial(self.part, self._users_own)}

    def _users_own(self) -> list[str]:
        """Those that the user has added or set. Cotton's rules come with many more."""
        model: Grown = self._explorer.model
        built_in = self._explorer.built_in.rules.default_value
        if model.rules == built_in and not model.defines:
            return []
        return [
            name
            for name, value in model.constants.items()
            if _definition(name).search(model.rules)
            and (name in self or not _is_written(name, value, built_in))
        ]

    def part(self, names: Callable[[], Sequence[str]], after: Sequence[w.Widget] = ()) -> Part:
        def update() -> None:
            wanted = names()
            if not (wanted or box.children or after):  # Reading the constants may grow a cotton.
                return
            numbers = self._explorer.model.constants
            shown = [name for name in wanted if name in numbers][:MOST_SLIDERS]
            for name, slider in list(self.items()):
                low, high = slider.parameter.slider
                has_left = slider.widget in box.children and name not in shown
                if has_left or name not in numbers or not low <= numbers[name] <= high:
                    dispose(self.pop(name).widget)
            box.children = [*(self._slider(name, numbers[name]) for name in shown), *after]

        box = styled(w.HBox(), "lnb-pairs")
        return Part(box, update)

    def _slider(self, name: str, value: float) -> w.Widget:
        explorer = self._explorer
        if name not in self:
            written = _definition(name).search(explorer.model.rules)
            decimals = len(written[2].partition(".")[2]) if written else 0
            if value != int(value) or abs(value) >= 1e8 or (written and "." in written[2]):
                decimals = max(decimals, 1)
            kind = _guess_range(name, value, decimals)
            self[name] = Slider(kind, partial(self._define, name), explorer.moving)
        self[name].show(value)
        return self[name].widget

    def _define(self, name: str, value: Any) -> None:
        """A slider rewrites its number in the text, so that what is shown is what runs."""
        explorer = self._explorer
        model: Grown = explorer.model
        pattern = _definition(name)
        if explorer.state.settings.typed:
            explorer.tell("Mend the rules first, or press Undo.")
            explorer.parts.show_controls(model)
        elif (
            name in model.defines
            or len(pattern.findall(model.rules)) != 1
            or not isinstance(value, float)
        ):
            explorer.change(defines={**model.defines, name: value})
        else:
            whole = isinstance(self[name].parameter, Integer)
            text = repr(value).removesuffix(".0") if whole else repr(value)
            explorer.change(rules=pattern.sub(lambda found: found[1] + text, model.rules))
