"""Handing out the notebooks, and renewing them after an upgrade without losing anyone's work."""

import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from lnb.errors import LnbError

RECORD = ".lnb-handed-out.json"  # For each file in a folder, the fingerprint that it came with.
# What lnb 0.1.0 and 0.2.0 handed out. They kept no record, or only one of the text.
_EARLIER = """
02969aad344a-076247eec7c8 07704b78e880-076247eec7c8 096acaaca8a3 0c6fa94ffab6-b73fffb03ad8
1898f452b7f8-076247eec7c8 1a4666609468-178f8496309a 273cf1e3c8ff-b1495c08eca2
30900d85daff-1525c8d4f19e 3b7ebc468dc0-884628ce058e 3fa659ab72d6-d2105acd0307
48eba60d0b37-8615866fe76f 59a261d503c2-599b906e08b8 6e70fc032f15-95ca97fe2063
82b22310996a-a7849a5fe44c 865f5dc3265d-52bc68598066 872c2c74c303-3151e54799b7
87df00bebd4a-1e96b79e43a9 88858d5c2e02-73ddd1429fce 8af7bfeadabc-bfc85686b544
9986b51fabd7-5e3aabf4c4bc 9bc320c519f2-342251451ddb 9c8ed3fe3201-1e96b79e43a9
a3c11af732b5-a41e03a8a365 a93ff0d1c47b-e83a37759df7 ac20bedfa7f2-2833c7213f5f
add262d985a5-1a233e220f90 b4a8287f0f6e-076247eec7c8 bce6c810089c-5b05ba450e74
bd4820a8d08f-ce4dc3b3ecd1 c137cfc60980-81722c79de3e c9236f3dba16-dd83971c076e
ca434443cf9f-26a5aab3ef22 decc8d0851a3-e9b9d491526f e388182e765a-f4728f726b8e
ec778dbaa550-a9b096902609 fff45cb51842-079c347cce3e
"""
_AUTOMATIC = {
    *("language_info", "display_name", "language", "widgets"),
    *("trusted", "execution", "collapsed", "scrolled", "outputs_hidden"),
}


def _shipped_notebooks() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent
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


def _write(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.part")
    draft.write_bytes(data)
    draft.replace(target)


def _is_ours(target: Path, came_with: str | None) -> bool:
    """Whether it is still as we handed it out, and not made read-only or into a link."""
    if target.is_symlink() or not target.is_file() or not target.stat().st_mode & 0o200:
        return False
    return _fingerprint(target.read_bytes()) in (came_with, *_EARLIER.split())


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
            _write(target, data)
        elif record.get(key) in (newest, newest.partition("-")[0]):  # 0.2.0 noted the text alone.
            continue
        elif target.is_file() and _fingerprint(target.read_bytes()) == newest:
            pass
        elif _is_ours(target, record.get(key)):
            _write(target, data)
            print(f"Renewed {target}, which you had not changed.")
        else:
            print(f"Kept your {target}. There is a newer one: rename yours and run this again.")
            continue
        record[key] = newest
    if record != before:
        with suppress(OSError):  # A folder that cannot be written can still be opened.
            _write(folder / RECORD, json.dumps(record, indent=1).encode())
