"""The menu of presets, which names one only while the model is exactly that."""

from collections.abc import Callable, Mapping
from typing import Any

from lnb.models.base import Model, declarations
from lnb.widgets.controls import Offers

OWN_SETTINGS, OTHER_TIME = "Your own settings", "A preset, at another time"


class PresetMenu:
    def __init__(self, kind: type[Model], load: Callable[[Mapping[str, Any]], None]) -> None:
        self._kind, self._load = kind, load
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
        self.widget = Offers(self._chosen, tooltip="Preset")

    def parameters(self, title: str) -> dict[str, Any]:
        if title not in self._made:
            self._made[title] = self._kind.preset(self._names[title]).parameters
        return self._made[title]

    def show(self, values: Mapping[str, Any]) -> None:
        timeless = {**values, "time": None}
        alike = [title for title, preset in self._timeless.items() if preset == timeless]
        exact = [title for title in alike if self.parameters(title) == values]
        other = OTHER_TIME if alike and not exact else OWN_SETTINGS
        self.widget.offer([*self._names, other], exact[0] if exact else other)

    def _chosen(self) -> None:
        if self.widget.value in self._names:
            self._load(self.parameters(self.widget.value))
