"""The portable explorer's controls, as plain data made from the model's declarations."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil, floor, log10
from typing import Any

from lnb.models.base import Model, declarations
from lnb.models.grown import Grown
from lnb.models.parameters import Choice, Flag, Integer, Number, Parameter, Text, number_text
from lnb.widgets.controls import read_number
from lnb.widgets.define_ranges import MOST_SLIDERS, range_of, slider_step, users_own
from lnb.widgets.guide import Guide
from lnb.widgets.state import State, Values

OWN_SETTINGS = "Your own settings"


class Controls:
    def __init__(
        self, guide: Guide[Any], state: State, names: Sequence[str] | None, is_small: bool
    ) -> None:
        self._guide = guide
        self._state = state
        model: Model = guide.model
        self._declared = declarations(type(model))
        presets = type(model).presets()
        self._presets = {title: name for name, title in presets.items()}
        self._ranges: dict[str, Number[Any]] = {}  # Of #defines, which must stay put in a drag.

        is_full = names is None and not is_small
        if is_full:
            names = ["time", *guide.added_controls(), *guide.main]
            if presets:
                names = ["preset", *names]
        wanted = [guide.short_names.get(name, name) for name in names or ()]
        self._names = list(filter(self._is_offered, wanted))
        self._folded = list(filter(self._is_offered, guide.more)) if is_full else []
        self.missing = [] if is_full else [name for name in wanted if name not in self._names]

    def _is_offered(self, name: str) -> bool:
        model = self._guide.model
        if isinstance(model, Grown) and name not in self._declared and name in model.constants:
            return True
        is_parameter = isinstance(self._declared.get(name), Number | Flag | Choice | Text)
        is_defines = name == "defines" and isinstance(model, Grown)
        return is_parameter or is_defines or name in ("preset", *self._guide.menus())

    def apply(self, name: str, value: Any) -> None:
        state = self._state
        model = self._guide.model
        parameter = self._declared.get(name)
        if isinstance(value, str) and (isinstance(parameter, Number) or name in self._ranges):
            value = read_number(value)

        if isinstance(parameter, Text):
            state.offer_text({name: value}, step=name)
        elif parameter is not None:
            state.change({name: value}, step=name)
        elif name in self._ranges:
            state.change({"defines": {**model.defines, name: value}}, step=name)
        elif name == "preset" and value in self._presets:
            state.start_from(type(model).preset(self._presets[value]).parameters)
        elif name in self._guide.menus():
            changes = self._guide.menus()[name].get(value)
            if changes:
                state.change(changes)
        elif name == "undo":
            state.undo()
        elif name == "reset":
            state.reset()

    def described(self) -> list[dict[str, Any]]:
        controls = []
        for name in self._names + self._folded:
            for control in self._describe(name):
                controls.append({**control, "is_folded": name in self._folded})
        return controls

    def _describe(self, name: str) -> Iterator[dict[str, Any]]:
        guide = self._guide
        values, _, typed = self._state.settings
        if name == "defines":
            built_in = "" if "defines" in guide.main else guide.built_in.rules.default_value
            for each in users_own(guide.model, built_in, self._ranges)[:MOST_SLIDERS]:
                yield from self._describe(each)
        elif name in self._declared:
            value = {**guide.shown_values(values), **typed}[name]
            limits = self._state.time_limits if name == "time" else None
            yield _described(name, self._declared[name], value, limits)
        elif name == "preset":
            yield self._menu(name, self._preset_choices())
        elif name in guide.menus():
            yield self._menu(name, guide.menus()[name])
        elif name in guide.model.constants:
            value = guide.model.constants[name]
            yield _described(name, self._range_for(name, value), value)

    def _preset_choices(self) -> dict[str, Values]:
        defaults = {name: each.default_value for name, each in self._declared.items()}
        del defaults["time"]
        presets = type(self._guide.model).preset_values().values()
        return {preset.title: {**defaults, **preset.values} for preset in presets}

    def _range_for(self, name: str, value: float) -> Number[Any]:
        """A #define keeps its range for as long as its value is within it."""
        if name in self._ranges:
            low, high = self._ranges[name].slider
            if low <= value <= high:
                return self._ranges[name]
        self._ranges[name] = range_of(name, value, self._guide.model.rules)
        return self._ranges[name]

    def _menu(self, name: str, choices: Mapping[str, Values]) -> dict[str, Any]:
        """It names a choice only while the model has all that this sets, apart from the time."""
        values = self._state.settings.values

        def is_in_force(changes: Values) -> bool:
            for key in changes.keys() - {"time"}:
                wanted = self._declared[key].convert(changes[key])
                if wanted != values[key]:
                    return False
            return True

        in_force = (title for title in choices if is_in_force(choices[title]))
        chosen = next(in_force, OWN_SETTINGS)
        options = list(dict.fromkeys([*choices, chosen]))
        return {"name": name, "label": name, "kind": "menu", "options": options, "value": chosen}


def _described(
    name: str, parameter: Parameter[Any], value: Any, limits: tuple[float, float] | None = None
) -> dict[str, Any]:
    label = parameter.label or name.replace("_", " ")
    if parameter.unit:
        label += f" ({parameter.unit})"
    control = {
        "name": name,
        "label": label,
        "value": value,
        "symbol": parameter.symbol,
        "help": parameter.help,
    }
    if isinstance(parameter, Flag):
        return control | {"kind": "flag"}
    if isinstance(parameter, Choice):
        return control | {"kind": "menu", "options": list(parameter.options)}
    if not isinstance(parameter, Number):
        return control | {"kind": "text"}

    low, high = parameter.slider
    ends: list[float]  # The slider's two ends, and its step.
    if limits:
        first, last = limits
        ends = [floor(first), ceil(last), 1]
    elif parameter.log:
        ends = [log10(low), log10(high), 0.01]
    elif isinstance(parameter, Integer):
        ends = [low, high, 1]
    else:
        ends = [low, high, slider_step(low, high)]
    is_log = parameter.log and not limits
    return control | {"kind": "slider", "ends": ends, "is_log": is_log, "text": number_text(value)}
