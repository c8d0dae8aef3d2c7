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
MOST_DIFFERENCES = 3  # A label names no more than these.
LONGEST_VALUE = 20  # Characters.
_NUMERIC_DEFINE = re.compile(r"(?m)^(?P<start>\s*#\s*define\s+\w+)\s+[-+\d.]+")


def is_several(thing: object) -> bool:
    return isinstance(thing, Mapping) or is_list(thing)


def listed(several: Several, function: str) -> tuple[list[Model], list[str] | None]:
    """The models, and their labels if they were given any."""
    models = list(several.values() if isinstance(several, Mapping) else several)
    if not models:
        raise LnbError(f"lnb.{function} needs at least one model.")
    for model in models:
        require_model(model, function)
    if isinstance(several, Mapping):
        return models, [str(label) for label in several]
    return models, None


def settings_of(model: Model) -> dict[str, Any]:
    """A model's parameters, with each #define under its own name, as `with_changes` takes it."""
    values = model.parameters
    defines = values.pop("defines", {})
    loaded = getattr(model, "loaded", None)  # Only a model with rules has this.
    written = getattr(loaded, "numbers", {})
    return {**written, **defines, **values}


def short_text(value: object) -> str:
    """A value as a label shows it, or an empty string if it is too long."""
    text = number_text(value) if isinstance(value, float) else str(value)
    return text if len(text) <= LONGEST_VALUE and "\n" not in text else ""


def _settings_to_compare(model: Model) -> dict[str, Any]:
    """Rules count as the same if they differ only in the numbers of their #defines."""
    settings = settings_of(model)
    rules = settings.get("rules")
    if isinstance(rules, str):
        settings["rules"] = _NUMERIC_DEFINE.sub(r"\g<start>", rules)
    return settings


def _differences(own: Mapping[str, Any], peers: Sequence[Mapping[str, Any]]) -> list[str]:
    """A few words on each setting that is not the same in all the peers."""
    parts = []
    for name, value in own.items():
        if not any(peer.get(name) != value for peer in peers):
            continue
        text = short_text(value)
        if text:
            parts.append(f"{name} = {text}")
        elif peers[0].get(name) != value:
            parts.append(f"other {name}")
    return parts


def labels_of(models: Sequence[Model]) -> list[str]:
    """A label for each model, which says how it differs from the others."""
    settings = [_settings_to_compare(model) for model in models]
    by_kind: dict[type, list[dict[str, Any]]] = {}
    for model, own in zip(models, settings, strict=True):
        by_kind.setdefault(type(model), []).append(own)

    labels = []
    for model, own in zip(models, settings, strict=True):
        kind = type(model)
        parts = _differences(own, peers=by_kind[kind])
        if len(by_kind) > 1:
            parts.insert(0, kind.__name__)
        if len(parts) > MOST_DIFFERENCES:
            parts[MOST_DIFFERENCES:] = ["…"]
        labels.append(", ".join(parts) or kind.__name__)
    return _numbered_if_alike(labels)


def _numbered_if_alike(labels: Sequence[str]) -> list[str]:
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
    largest = max(units, key=lambda unit: METRES[unit])
    return largest, [METRES[unit] / METRES[largest] for unit in units]
