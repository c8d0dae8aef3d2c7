"""The menu of presets, which names one only while the model is exactly that."""

from collections.abc import Callable, Mapping
from typing import Any

from lnb.models.base import Model, declarations
from lnb.widgets.controls import Offers
from lnb.widgets.state import timeless

OWN_SETTINGS = "Your own settings"
OTHER_TIME = "A preset, at another time"


class PresetMenu:
    def __init__(self, kind: type[Model], load: Callable[[Mapping[str, Any]], None]) -> None:
        self._kind = kind
        self._load = load
        self._names = {title: name for name, title in kind.presets().items()}
        declared = declarations(kind)
        usual = {name: parameter.default_value for name, parameter in declared.items()}
        # Making each preset's model would compile its rules, which can wait until it is in use.
        self._timeless: dict[str, dict[str, Any]] = {}
        for preset in kind.preset_values().values():
            own = {name: declared[name].convert(value) for name, value in preset.values.items()}
            self._timeless[preset.title] = timeless(usual | own)
        self._made: dict[str, dict[str, Any]] = {}
        self.widget = Offers(self._chosen, tooltip="Preset")

    def parameters(self, title: str) -> dict[str, Any]:
        if title not in self._made:
            self._made[title] = self._kind.preset(self._names[title]).parameters
        return self._made[title]

    def show(self, values: Mapping[str, Any]) -> None:
        present = timeless(values)
        alike = [title for title, preset in self._timeless.items() if preset == present]
        exact = [title for title in alike if self.parameters(title) == values]
        other = OTHER_TIME if alike and not exact else OWN_SETTINGS
        chosen = exact[0] if exact else other
        self.widget.offer([*self._names, other], chosen)

    def _chosen(self) -> None:
        if self.widget.value in self._names:
            self._load(self.parameters(self.widget.value))
