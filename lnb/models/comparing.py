"""Several models that are shown together: their labels, and one unit of length for them all."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lnb.errors import LnbError
from lnb.models.appearance import METRES
from lnb.models.base import Model, require_model
from lnb.models.parameters import is_list, number_text

Several = Iterable[Model] | Mapping[Any, Model]
MOST_DIFFERENCES = 3  # That a label names.
LONGEST_VALUE = 20  # Characters.


def is_several(thing: object) -> bool:
    return isinstance(thing, Mapping) or is_list(thing)


def listed(several: Several, function: str) -> tuple[list[Model], list[str] | None]:
    """The models, and their labels if they were given any."""
    models = list(several.values() if isinstance(several, Mapping) else several)
    if not models:
        raise LnbError(f"lnb.{function} needs at least one model.")
    for model in models:
        require_model(model, function)
    return models, list(map(str, several)) if isinstance(several, Mapping) else None


def settings_of(model: Model) -> dict[str, Any]:
    """A #define stands under its own name, as in `with_changes`."""
    values = model.parameters
    defines = values.pop("defines", {})
    written = getattr(getattr(model, "loaded", None), "numbers", {})
    return {**written, **defines, **values}


def short_text(value: object) -> str:
    """Empty for a value that is too long for a label."""
    text = number_text(value) if isinstance(value, float) else str(value)
    return text if len(text) <= LONGEST_VALUE and "\n" not in text else ""


def _settings_to_compare(model: Model) -> dict[str, Any]:
    """Rules that differ only in their #define's numbers are the same rules."""
    settings = settings_of(model)
    if isinstance(rules := settings.get("rules"), str):
        settings["rules"] = re.sub(r"(?m)^(\s*#\s*define\s+\w+)\s+[-+\d.]+", r"\1", rules)
    return settings


def labels_of(models: Sequence[Model]) -> list[str]:
    """Each says how its model differs from the others."""
    settings = list(map(_settings_to_compare, models))
    has_kinds = len({type(model) for model in models}) > 1
    labels = []
    for model, own in zip(models, settings, strict=True):
        peers = [each for each, of in zip(settings, models, strict=True) if type(of) is type(model)]
        differing = [name for name in own if any(peer.get(name) != own[name] for peer in peers)]
        parts = [type(model).__name__] if has_kinds else []
        for name in differing:
            if text := short_text(own[name]):
                parts.append(f"{name} = {text}")
            elif peers[0].get(name) != own[name]:
                parts.append(f"other {name}")
        if len(parts) > MOST_DIFFERENCES:
            parts[MOST_DIFFERENCES:] = ["…"]
        labels.append(", ".join(parts) or type(model).__name__)
    counts = Counter(labels)
    return [
        f"{label} ({number})" if counts[label] > 1 else label
        for number, label in enumerate(labels, start=1)
    ]


def common_unit(models: Sequence[Model]) -> tuple[str, list[float]]:
    """A unit of length, and what each model's lengths must be multiplied by to be in it."""
    units = [model.appearance.unit for model in models]
    if len(set(units)) == 1:
        return units[0], [1.0] * len(units)
    if not set(units) <= METRES.keys():
        names = " and in ".join(dict.fromkeys(units))
        raise LnbError(f"These models measure in {names}, so they have no scale in common.")
    largest = max(units, key=METRES.__getitem__)
    return largest, [METRES[unit] / METRES[largest] for unit in units]
