"""Handing out the notebooks, and renewing them after an upgrade without losing anyone's work."""

import json
import stat
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from lnb.cli.released_notebooks import FINGERPRINTS
from lnb.errors import LnbError
from lnb.io.writing import write_atomically

# The first holds the solutions. The second is what a lesson writes, if it is run in a clone.
NOT_HANDED_OUT = "source", "my-files"
RECORD = ".lnb-handed-out.json"  # For each file in a folder, the fingerprint that it came with.
_AUTOMATIC = {
    "language_info", "display_name", "language", "widgets",
    "trusted", "execution", "collapsed", "scrolled", "outputs_hidden",
}  # fmt: skip


def _shipped_notebooks() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"


def _chosen(metadata: dict[str, Any]) -> dict[str, Any]:
    """The entries that a user set. Jupyter adds the others, and empty ones, by itself."""
    chosen = {}
    for key, value in metadata.items():
        if isinstance(value, dict):
            value = _chosen(value)
        is_empty = value in ("", [], {})
        is_default = (key, value) == ("editable", True)
        if key not in _AUTOMATIC and not is_empty and not is_default:
            chosen[key] = value
    return chosen


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:12]


def _form(cell: dict[str, Any]) -> tuple[Any, ...]:
    """All that a user may have set in a cell, besides its text."""
    return cell["cell_type"], _chosen(cell["metadata"]), cell.get("attachments") or 0


def _fingerprint(data: bytes) -> str:
    """Of a notebook's text, and then of its cell types and settings. Running it changes neither."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        notebook = json.loads(data)
        sources = ["".join(cell["source"]) for cell in notebook["cells"]]
        forms = [_form(cell) for cell in notebook["cells"]]
        settings = _chosen(notebook["metadata"])
        text = json.dumps(sources)
        rest = json.dumps([forms, settings], sort_keys=True)
        return f"{_digest(text.encode())}-{_digest(rest.encode())}"
    return _digest(data)


def _read_record(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / RECORD).read_bytes()))
    return {}


def _is_ours(target: Path, came_with: str | None) -> bool:
    """Whether it is still as we handed it out, and not made read-only or into a link."""
    if target.is_symlink() or not target.is_file():
        return False
    if not target.stat().st_mode & stat.S_IWUSR:
        return False
    return _fingerprint(target.read_bytes()) in (came_with, *FINGERPRINTS.split())


def _hand_out(target: Path, data: bytes, came_with: str | None) -> str | None:
    """Add or renew one file. Give its fingerprint, if that is now to be recorded."""
    newest = _fingerprint(data)
    if not (target.exists() or target.is_symlink()):
        target.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(target, data)
        return newest

    text_alone = newest.partition("-")[0]  # That is all that 0.2.0 recorded.
    if came_with in (newest, text_alone):
        return None
    if target.is_file() and _fingerprint(target.read_bytes()) == newest:
        return newest
    if _is_ours(target, came_with):
        write_atomically(target, data)
        print(f"Renewed {target}, which you had not changed.")
        return newest
    print(f"Kept your {target}. There is a newer one: rename yours and run this again.")
    return None


def copy_notebooks(folder: Path) -> None:
    """Add what the folder lacks, and renew what is out of date unless the user has changed it."""
    if folder.exists() and not folder.is_dir():
        raise LnbError(f"{folder} is a file. Name a folder for the notebooks.")

    source = _shipped_notebooks()
    before = _read_record(folder)
    record = dict(before)
    for notebook in sorted(source.rglob("*")):
        name = notebook.relative_to(source)
        private = any(part.startswith(".") or part in NOT_HANDED_OUT for part in name.parts)
        if private or notebook.suffix not in (".ipynb", ".csv"):
            continue
        key = name.as_posix()
        fingerprint = _hand_out(folder / name, notebook.read_bytes(), came_with=record.get(key))
        if fingerprint:
            record[key] = fingerprint

    if record != before:
        with suppress(LnbError):  # A folder that cannot be written can still be opened.
            write_atomically(folder / RECORD, json.dumps(record, indent=1).encode())
