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
        usual = [*["preset"] * bool(presets), "time", *guide.added_controls(), *guide.main]
        wanted = [guide.short_names.get(x, x) for x in (usual if is_full else names or ())]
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
        elif changes := self._guide.menus().get(name, {}).get(value):
            state.change(changes)
        elif name in ("undo", "reset"):
            getattr(state, name)()

    def described(self) -> list[dict[str, Any]]:
        return [
            {**control, "is_folded": name in self._folded}
            for name in (*self._names, *self._folded)
            for control in self._describe(name)
        ]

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
            presets = type(guide.model).preset_values().values()
            defaults = {key: each.default_value for key, each in self._declared.items()}
            del defaults["time"]
            yield self._menu(name, {each.title: {**defaults, **each.values} for each in presets})
        elif name in guide.menus():
            yield self._menu(name, guide.menus()[name])
        elif (value := guide.model.constants.get(name)) is not None:
            kind = self._ranges.get(name)
            if kind is None or not kind.slider[0] <= value <= kind.slider[1]:
                kind = self._ranges[name] = range_of(name, value, guide.model.rules)
            yield _described(name, kind, value)

    def _menu(self, name: str, choices: Mapping[str, Values]) -> dict[str, Any]:
        """It names a choice only while the model has all that this sets, apart from the time."""
        values = self._state.settings.values

        def is_in_force(changes: Values) -> bool:
            names = changes.keys() - {"time"}
            return all(self._declared[x].convert(changes[x]) == values[x] for x in names)

        chosen = next((title for title in choices if is_in_force(choices[title])), OWN_SETTINGS)
        options = list(dict.fromkeys([*choices, chosen]))
        return {"name": name, "label": name, "kind": "menu", "options": options, "value": chosen}


def _described(
    name: str, parameter: Parameter[Any], value: Any, limits: tuple[float, float] | None = None
) -> dict[str, Any]:
    label = parameter.label or name.replace("_", " ")
    label += f" ({parameter.unit})" * bool(parameter.unit)
    control = {"name": name, "label": label, "value": value}
    control |= {"symbol": parameter.symbol, "help": parameter.help}
    if isinstance(parameter, Flag):
        return control | {"kind": "flag"}
    if isinstance(parameter, Choice):
        return control | {"kind": "menu", "options": list(parameter.options)}
    if not isinstance(parameter, Number):
        return control | {"kind": "text"}

    low, high = parameter.slider
    ends: list[float]
    if limits:
        ends = [floor(limits[0]), ceil(limits[1]), 1]
    elif parameter.log:
        ends = [log10(low), log10(high), 0.01]
    else:
        ends = [low, high, 1 if isinstance(parameter, Integer) else slider_step(low, high)]
    is_log = parameter.log and not limits
    return control | {"kind": "slider", "ends": ends, "is_log": is_log, "text": number_text(value)}
