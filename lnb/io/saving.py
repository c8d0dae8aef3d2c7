"""A model as readable JSON."""

import json
import os
import re
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from lnb.errors import LnbError, unknown
from lnb.io.arabidopsis_mtg import arabidopsis_from_mtg
from lnb.io.upgrading import upgraded_parameters
from lnb.io.writing import write_atomically
from lnb.models.base import Model, require_model
from lnb.models.catalogue import known_models, saved_name
from lnb.models.grown import Grown
from lnb.release import RELEASE
from lnb.support.text_files import as_path, decode, read_bytes

VERSION = 1
# Names that promise something other than JSON.
_OTHER_KINDS = {
    ".l", ".v", ".py", ".ipynb", ".html", ".csv", ".xlsx",
    ".png", ".svg", ".pdf", ".gif", ".glb", ".obj", ".ply", ".stl",
}  # fmt: skip


def savable(model: Model) -> dict[str, Any]:
    """The model's parameters, provided that they are data alone."""
    functions = model.parameters.get("functions", {})
    in_python = [name for name, body in functions.items() if callable(body)]
    senses = model.loaded.program.grammar.own_senses if isinstance(model, Grown) else {}
    if senses:
        raise LnbError(
            f"Python cannot be saved, and here it gives the sense {', '.join(senses)}. Keep the "
            "notebook or script that makes this model. Its tables and pictures can be exported."
        )
    if in_python:
        raise LnbError(
            f"A Python function cannot be saved, and {', '.join(in_python)} is one here. "
            "Give it as an expression or as points, or leave it out of `functions`."
        )
    return model.parameters


def as_code(model: Model) -> str:
    """The line of Python that makes the same model again."""
    savable(model)
    prefix = "lnb." if type(model).__module__.startswith("lnb.") else ""
    return f"{prefix}{model!r}"


def dumps(model: Model, explorer: Mapping[str, Any] | None = None) -> str:
    """Every parameter is written, so that a later change of a default cannot change the model.

    `explorer` holds what an explorer shows besides the model. `loads` passes over it.
    """
    kind = saved_name(model)
    entries = []
    for name, value in savable(model).items():
        entries.append(f"    {json.dumps(name)}: {json.dumps(value)}")

    lines = [
        "{",
        '  "format": "lnb",',
        f'  "version": {VERSION},',
        f'  "release": "{RELEASE}",',
        f'  "model": "{kind}",',
    ]
    if explorer:
        lines.append(f'  "explorer": {json.dumps(explorer)},')
    lines += ['  "parameters": {', ",\n".join(entries), "  }", "}"]
    return "\n".join(lines) + "\n"


def _read_saved(data: bytes, name: str) -> dict[str, Any]:
    """The file's JSON, once it is known to hold a version that we read, a model and parameters."""
    try:
        saved = json.loads(decode(data))
    except (ValueError, RecursionError) as error:
        raise LnbError(f"{name} is damaged, or is not JSON: {error}.") from None
    if not isinstance(saved, dict) or saved.get("format") != "lnb":
        raise LnbError(f"{name} was not written by lnb.save.")

    version = saved.get("version")
    if type(version) is int and version > VERSION:
        raise LnbError(
            f"{name} is of version {version}, and this lnb reads up to {VERSION}. Upgrade lnb."
        )
    has_version = type(version) is int and version > 0
    has_model = isinstance(saved.get("model"), str) and isinstance(saved.get("parameters"), dict)
    if not (has_version and has_model):
        raise LnbError(f"{name} is damaged: it needs a version, a model and its parameters.")
    return saved


def loads(data: bytes, name: str) -> Model:
    # lnb 0.1.0 would save JSON under any name.
    if name.lower().endswith(".mtg") and not data.startswith(b"{"):
        return arabidopsis_from_mtg(data, name)

    saved = _read_saved(data, name)
    kind = saved["model"]
    models = known_models(saved["parameters"])
    if kind not in models:
        hint = "If it is a model of your own, define its class first."
        raise LnbError(f"{name}: {unknown('model', kind, models)} {hint}")
    try:
        return models[kind](**upgraded_parameters(saved))
    except LnbError as error:
        raise LnbError(f"{name} is damaged: {error}") from None


def explorer_part(data: bytes) -> object:
    """What `dumps` was given as `explorer`, in a file that `loads` has taken."""
    try:
        return json.loads(decode(data)).get("explorer", {})
    except ValueError:  # It is an MTG.
        return {}


def _holds_something_else(path: Path) -> bool:
    if not os.path.isfile(path):  # noqa: PTH113 - Unlike Path's own, it never raises.
        return False
    text = decode(read_bytes(path)).strip()
    if not text:
        return False
    if re.search(r'"format"\s*:\s*"lnb"', text) and text.startswith("{"):
        return False
    return path.suffix.lower() != ".json" or text.startswith(("{", "["))


def save(model: Model, path: str | PathLike[str]) -> None:
    """Write a model's parameters to a JSON file, which opens in this and every later release.

    Parameters
    ----------
    model : Model
        Its `functions` must be expressions or points, not Python.
    path : str or path
        The file. One that holds anything but a saved model is not replaced.

    Examples
    --------
    >>> import lnb
    >>> lnb.save(lnb.Aster(switch=20), "aster.json")
    >>> lnb.load("aster.json")
    Aster(switch=20)
    """
    require_model(model, "save")
    target = as_path(path, 'lnb.save(model, "plant.json")')
    data = dumps(model).encode()
    suffix = target.suffix.lower()

    advice = "lnb.save writes JSON, so give it a new name that ends in .json."
    if _holds_something_else(target):
        raise LnbError(f"{target} is not a saved model, and is left as it is. {advice}")
    if suffix == ".mtg":
        raise LnbError(f"{advice} For an MTG file, use lnb.export.")
    write_atomically(target, data)
    if suffix in _OTHER_KINDS:
        warnings.warn(
            f"{target} holds JSON, despite its name. For other kinds, use lnb.export.", stacklevel=2
        )


def load(path: str | PathLike[str]) -> Model:
    """Open a model that `save` wrote, or an Arabidopsis from the MTG that `export` wrote.

    Parameters
    ----------
    path : str or path
        The file.

    Returns
    -------
    Model
        A model that grows the same plant as the one that was saved.

    Examples
    --------
    >>> import lnb
    >>> lnb.export(lnb.Arabidopsis(flowers=5), "plant.mtg")
    >>> lnb.load("plant.mtg")
    Arabidopsis(flowers=5)
    """
    source = as_path(path, 'lnb.load("plant.json")')
    return loads(read_bytes(source), str(path))
