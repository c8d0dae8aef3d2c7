"""The menu of presets, which names one only while the model is exactly that."""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as w

from lnb.models.base import Model, declarations

OWN_SETTINGS, OTHER_TIME = "Your own settings", "A preset, at another time"


class PresetMenu:
    def __init__(self, kind: type[Model], load: Callable[[Mapping[str, Any]], None]) -> None:
        self._kind, self._load, self._showing = kind, load, False
        self._names = {title: name for name, title in kind.presets().items()}
        declared = declarations(kind)
        usual = {name: parameter.default_value for name, parameter in declared.items()}
        # Making each preset's model would compile its rules, which can wait until it is in use.
        self._timeless = {
            preset.title: usual
            | {n: declared[n].convert(v) for n, v in preset.values.items()}
            | {"time": None}
            for preset in kind.preset_values().values()
        }
        self._made: dict[str, dict[str, Any]] = {}
        self.widget = w.Dropdown(
            options=[*self._names, OWN_SETTINGS],
            tooltip="Preset",
            layout={"width": "auto"},
        )
        self.widget.observe(self._chosen, "value")

    def parameters(self, title: str) -> dict[str, Any]:
        if title not in self._made:
            self._made[title] = self._kind.preset(self._names[title]).parameters
        return self._made[title]

    def show(self, values: dict[str, Any]) -> None:
        timeless = values | {"time": None}
        alike = [title for title, preset in self._timeless.items() if preset == timeless]
        exact = [title for title in alike if self.parameters(title) == values]
        other = OTHER_TIME if alike else OWN_SETTINGS
        self._showing = True
        with self.widget.hold_sync():
            if not exact and other not in self.widget.options:
                self.widget.options = [*self._names, other]
            self.widget.value = exact[0] if exact else other
        self._showing = False

    def _chosen(self, change: dict[str, Any]) -> None:
        if not self._showing and change["new"] in self._names:
            self._load(self.parameters(change["new"]))
