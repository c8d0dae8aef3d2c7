"""Handing out the notebooks, and renewing them after an upgrade without losing anyone's work."""

import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from lnb.cli.released_notebooks import FINGERPRINTS
from lnb.errors import LnbError
from lnb.io.writing import write_atomically

RECORD = ".lnb-handed-out.json"  # For each file in a folder, the fingerprint that it came with.
_AUTOMATIC = {
    *("language_info", "display_name", "language", "widgets"),
    *("trusted", "execution", "collapsed", "scrolled", "outputs_hidden"),
}


def _shipped_notebooks() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"


def _chosen(metadata: dict[str, Any]) -> dict[str, Any]:
    """The entries that a user set. Jupyter adds the others, and empty ones, by itself."""
    entries = ((k, _chosen(v) if isinstance(v, dict) else v) for k, v in metadata.items())
    return {
        key: value
        for key, value in entries
        if key not in _AUTOMATIC
        and value not in ("", [], {})
        and (key, value) != ("editable", True)
    }


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:12]


def _fingerprint(data: bytes) -> str:
    """Of a notebook's text, and then of its cell types and settings. Running it changes neither."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        cells, settings = (json.loads(data)[part] for part in ("cells", "metadata"))
        text = ["".join(cell["source"]) for cell in cells]
        form = [(c["cell_type"], _chosen(c["metadata"]), c.get("attachments") or 0) for c in cells]
        parts = json.dumps(text), json.dumps([form, _chosen(settings)], sort_keys=True)
        return "-".join(_digest(part.encode()) for part in parts)
    return _digest(data)


def _read_record(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / RECORD).read_bytes()))
    return {}


def _is_ours(target: Path, came_with: str | None) -> bool:
    """Whether it is still as we handed it out, and not made read-only or into a link."""
    if target.is_symlink() or not target.is_file() or not target.stat().st_mode & 0o200:
        return False
    return _fingerprint(target.read_bytes()) in (came_with, *FINGERPRINTS.split())


def copy_notebooks(folder: Path) -> None:
    """Add what the folder lacks, and renew what is out of date unless the user has changed it."""
    if folder.exists() and not folder.is_dir():
        raise LnbError(f"{folder} is a file. Name a folder for the notebooks.")
    source, before = _shipped_notebooks(), _read_record(folder)
    record = dict(before)
    for notebook in sorted(source.rglob("*")):
        name = notebook.relative_to(source)
        # The assignments' sources hold the solutions.
        private = any(part.startswith(".") or part == "source" for part in name.parts)
        if private or notebook.suffix not in (".ipynb", ".csv"):
            continue
        target, data, key = folder / name, notebook.read_bytes(), name.as_posix()
        newest = _fingerprint(data)
        if not (target.exists() or target.is_symlink()):
            target.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(target, data)
        elif record.get(key) in (newest, newest.partition("-")[0]):  # 0.2.0 noted the text alone.
            continue
        elif target.is_file() and _fingerprint(target.read_bytes()) == newest:
            pass
        elif _is_ours(target, record.get(key)):
            write_atomically(target, data)
            print(f"Renewed {target}, which you had not changed.")
        else:
            print(f"Kept your {target}. There is a newer one: rename yours and run this again.")
            continue
        record[key] = newest
    if record != before:
        with suppress(LnbError):  # A folder that cannot be written can still be opened.
            write_atomically(folder / RECORD, json.dumps(record, indent=1).encode())
